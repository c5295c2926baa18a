//! The forms that a table comes in. Each is turned into lines of cells before it is parsed.

use std::borrow::Cow;

use super::{Grid, TableReader, json, labelled, wkt, workbook};
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::formats::decode;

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

impl TableReader {
    /// Hands `user` the rows of a file. With `dates`, a column of those counts as one of numbers.
    pub(crate) fn with_grid<T>(
        &self,
        bytes: &[u8],
        dates: bool,
        user: impl FnOnce(Grid) -> Result<T>,
    ) -> Result<T> {
        if let Some(mark) = self.decimal.filter(|mark| !matches!(mark, '.' | ',')) {
            return Err(Error::invalid(format!("the decimal mark is . or , and not {mark:?}")));
        }
        let (Source { text, form, lines, warnings }, guessed) = self.source(bytes, dates)?;
        let delimiter = if form == Form::Text { self.delimiter } else { Some('\t') };
        let mut grid = Grid::parse(&text, delimiter, self.decimal, dates).map_err(|error| {
            match warnings.first() {
                Some(choice) if form == Form::Sheet && error.kind() == ErrorKind::Invalid => {
                    Error::invalid(format!("{error} ({choice})"))
                }
                _ => error,
            }
        })?;
        grid.form = form;
        grid.warnings.splice(0..0, warnings);
        if let Some(lines) = lines {
            grid.places.renumber(&lines);
        }
        if self.delimiter.is_some() && form != Form::Text {
            grid.warn("`TableReader::delimiter` does not apply to this kind of file");
        }
        if self.sheet.is_some() && form != Form::Sheet {
            grid.warn("`TableReader::sheet` does not apply, since this is not a workbook");
        }
        if let Some(column) = grid.columns().find(|&c| guessed && !grid.name(c).is_ascii()) {
            grid.warn(format!(
                "the name of {} is read as Windows-1252; `TableReader::encoding` names another code page",
                grid.label(column)
            ));
        }
        grid.warnings.extend(grid.layout.unmatched.take().filter(|_| self.columns.is_empty()));
        let ambiguity = grid.ambiguity.take();
        let read = user(grid)?;
        ambiguity.map_or(Ok(read), Err)
    }

    /// The source, and whether its code page is a guess.
    fn source<'a>(&self, bytes: &'a [u8], dates: bool) -> Result<(Source<'a>, bool)> {
        if decode::is_workbook(bytes) {
            // A table that is too large is refused, and not passed over for another sheet.
            let is_table = |text: &str| {
                let fault = Grid::parse(text, Some('\t'), self.decimal, dates).err();
                fault.is_none_or(|error| error.kind() == ErrorKind::Limit)
            };
            let (text, choice) =
                workbook::to_table(bytes, self.sheet.as_deref(), self.decimal, is_table)?;
            let warnings = choice.into_iter().collect();
            return Ok((
                Source { text: text.into(), form: Form::Sheet, lines: None, warnings },
                false,
            ));
        }
        decode::refuse_binary(bytes)?;
        let (text, guessed) = decode::decode(bytes, self.given_encoding()?);
        if text.trim().is_empty() {
            return Err(Error::invalid("no points: the file is empty"));
        }
        labelled::refuse_g_code(&text)?;
        let source =
            if let Some(source) = wkt::to_table(&text)?.or_else(|| labelled::to_table(&text)) {
                source
            } else if let Some(table) = json::to_table(&text)? {
                Source {
                    text: table.into(),
                    form: Form::Json,
                    lines: Some(Vec::new()),
                    warnings: Vec::new(),
                }
            } else {
                Source { text, ..Source::default() }
            };
        Ok((source, guessed))
    }
}
