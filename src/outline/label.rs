//! What a drawing says about a line besides its shape: its layer, colour and line type.

use std::sync::Arc;

pub(crate) use super::ink::Ink;

/// A named pattern of dashes.
#[derive(Debug, PartialEq)]
pub(crate) struct LineType {
    pub(crate) name: String,
    /// In drawing units: a dash is above zero, a gap below, and a dot is zero. It is empty if the
    /// line is solid.
    pub(crate) pattern: Vec<f64>,
}

/// A colour and a line type, where they are given.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Look {
    pub(crate) ink: Option<Ink>,
    pub(crate) line_type: Option<Arc<LineType>>,
}

/// What a cutter is to do along a line, as far as its file tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Purpose {
    #[default]
    Cut,
    Engrave,
    /// The line has only a colour, whose meaning is agreed outside the file.
    Unknown,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Label {
    pub(crate) layer: String,
    pub(crate) of_layer: Look,
    /// What overrides the layer's look.
    pub(crate) own: Look,
    /// The colour inside a contour, where that is not the colour of the line.
    pub(crate) fill: Option<[u8; 3]>,
    pub(crate) purpose: Purpose,
    /// Whether the user asked for its layer by name.
    pub(crate) is_chosen: bool,
}

impl Label {
    /// Whether it says no more than no label does: solid and black, on layer 0.
    pub(crate) fn is_default(&self) -> bool {
        let is_black = self.ink().is_none_or(|ink| ink.rgb() == [0; 3]);
        self.layer == "0" && is_black && self.pattern().is_empty() && self.fill.is_none()
    }

    pub(crate) fn ink(&self) -> Option<Ink> {
        self.own.ink.or(self.of_layer.ink)
    }

    pub(crate) fn pattern(&self) -> &[f64] {
        let line_type = self.own.line_type.as_ref().or(self.of_layer.line_type.as_ref());
        line_type.map_or(&[], |line_type| &line_type.pattern)
    }
}

/// The labels of a line: none, one, or one for each layer that it is drawn on. A line on two layers
/// is held once, so that the copies cannot cancel out in a fill, and is written twice.
#[derive(Clone, Debug, Default)]
pub(crate) struct Labels(Option<Arc<Vec<Arc<Label>>>>);

impl Labels {
    pub(crate) const NONE: Self = Self(None);

    /// More copies of a line than this are plain duplicates.
    pub(crate) const MOST: usize = 64;

    pub(crate) fn all(&self) -> &[Arc<Label>] {
        self.0.as_ref().map_or(&[], |all| all)
    }

    /// Adds those of `other` that are on further layers or in further colours, and says whether there were any.
    pub(crate) fn include(&mut self, other: &Self) -> bool {
        if self.0.is_none() {
            self.clone_from(other);
            return other.0.is_some();
        }
        let is_new = |label: &&Arc<Label>| {
            self.all().iter().all(|own| own.layer != label.layer || own.ink() != label.ink())
        };
        let new = other.all().iter().filter(is_new);
        let all: Self = self.all().iter().chain(new).take(Self::MOST).cloned().collect();
        let grows = all.all().len() > self.all().len();
        if grows {
            *self = all;
        }
        grows
    }

    /// Those that pass a test.
    pub(crate) fn only(&self, test: impl Fn(&Label) -> bool) -> Self {
        if self.all().iter().all(|label| test(label)) {
            return self.clone();
        }
        self.all().iter().filter(|label| test(label)).cloned().collect()
    }
}

impl PartialEq for Labels {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.all(), other.all()) || self.all() == other.all()
    }
}

impl From<Label> for Labels {
    fn from(label: Label) -> Self {
        Self::from_iter([Arc::new(label)])
    }
}

impl FromIterator<Arc<Label>> for Labels {
    fn from_iter<I: IntoIterator<Item = Arc<Label>>>(labels: I) -> Self {
        let all = Vec::from_iter(labels);
        Self((!all.is_empty()).then(|| Arc::new(all)))
    }
}
