//! From the bytes of a file, in whichever form, to a grid.

use super::form::{Form, Source};
use super::{Grid, TableReader, json, labelled, wkt, workbook};
use crate::error::{Error, ErrorKind, Result};
use crate::formats::decode;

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
        if decode::is_dxf(bytes) || decode::is_svg(bytes) {
            return Err(Error::unsupported(
                "this is DXF or XML, not a table; `ShapeReader` reads DXF and SVG drawings",
            ));
        }
        decode::refuse_binary(bytes)?;
        let (text, guessed) = decode::decode(bytes, self.given_encoding()?);
        if text.trim().is_empty() {
            return Err(Error::invalid("no points: the file is empty"));
        }
        labelled::refuse_g_code(&text)?;
        let source = if let Some(source) = wkt::to_table(&text)? {
            source
        } else if let Some(source) = labelled::to_table(&text)? {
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
