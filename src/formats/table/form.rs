//! The forms that a table comes in. Each is turned into lines of cells before it is parsed.

use std::borrow::Cow;

use crate::error::Warning;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Form {
    #[default]
    Text,
    Sheet,
    Labelled,
    Json,
    /// Rings and lines of well-known text, whose sides are straight by definition.
    Wkt,
}

impl Form {
    /// Whether a blank line is the end of a list, and so beyond doubt.
    pub(crate) fn has_lists(self) -> bool {
        matches!(self, Self::Json | Self::Wkt)
    }
}

/// A file as the text of a table. Any but [`Form::Text`] has tabs between its cells.
#[derive(Default)]
pub(super) struct Source<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) form: Form,
    /// The file's line for each line of the text, where those differ.
    pub(super) lines: Option<Vec<u32>>,
    pub(super) warnings: Vec<Warning>,
}
