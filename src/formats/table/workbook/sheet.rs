//! What the readers of the three formats write to: a sheet's cells, as a table with tabs.

use std::fmt::{Display, Write};

use crate::error::{Error, Result};
use crate::formats::table::grid::CELLS;
use crate::formats::table::layout::COLUMNS;
use crate::limits::{Limit, POINTS};

pub(super) const UNPACKED: Limit = Limit::new(128 << 20, "bytes in an unpacked workbook");
pub(super) const SHEETS: Limit = Limit::new(1000, "sheets in a workbook");
pub(super) const TEXT: Limit = Limit::new(128 << 20, "bytes of text in a workbook's sheets");
const ROWS: Limit = Limit::new(POINTS.most, "rows in a sheet");
/// No number or name is longer than this, in characters.
const LONGEST_CELL: usize = 200;

/// A cell's row and column, from 0.
pub(super) type Place = (usize, usize);

/// What a reader of one format offers.
pub(super) trait Book {
    /// The name of each sheet, and whether it is hidden.
    fn sheets(&self) -> Vec<(String, bool)>;

    /// Hands the cells of the sheet with this number from 0 to `out`, row by row.
    fn read(&mut self, sheet: usize, out: &mut Sheet) -> Result<()>;
}

pub(super) fn damaged(cause: impl Display) -> Error {
    let cause = cut(&cause.to_string()).replace(char::is_control, " ");
    Error::invalid(format!("the workbook cannot be read ({cause}); save the sheet as CSV"))
}

/// As much of a cell's text as is kept.
pub(super) fn cut(text: &str) -> &str {
    let text = text.trim();
    text.char_indices().nth(LONGEST_CELL).map_or(text, |(end, _)| &text[..end])
}

/// A sheet's text, as it is written.
pub(super) struct Sheet {
    pub(super) text: String,
    /// The cell that the text has reached.
    place: Place,
    decimal: Option<char>,
    /// How long the text may become.
    room: usize,
}

impl Sheet {
    pub(super) fn new(decimal: Option<char>, room: usize) -> Self {
        Self { text: String::new(), place: (0, 0), decimal, room }
    }

    /// Refuses a sheet that reaches as far as a cell, or has so many cells that are not empty.
    pub(super) fn check((row, column): Place, cells: f64) -> Result<()> {
        ROWS.check(row as f64 + 1.0)?;
        COLUMNS.check(column as f64 + 1.0).map_err(|error| error.at_line(row + 1))?;
        CELLS.check(cells).map(drop)
    }

    pub(super) fn number(&mut self, place: Place, number: f64) -> Result<()> {
        self.move_to(place)?;
        if self.decimal == Some(',') {
            self.text += &format!("{number:?}").replace('.', ",");
        } else {
            _ = write!(self.text, "{number:?}");
        }
        // A whole number may be an id or a column's name.
        if self.text.ends_with(".0") || self.text.ends_with(",0") {
            self.text.truncate(self.text.len() - 2);
        }
        Ok(())
    }

    pub(super) fn words(&mut self, place: Place, text: &str) -> Result<()> {
        let text = cut(text);
        if !text.is_empty() {
            self.move_to(place)?;
            let plain = |c: char| if c.is_control() || c == '"' { ' ' } else { c };
            self.text.extend(text.chars().map(plain));
        }
        Ok(())
    }

    fn move_to(&mut self, place @ (row, column): Place) -> Result<()> {
        Self::check(place, 1.0)?;
        if !self.text.is_empty() && place <= self.place {
            return Err(damaged("its cells are out of order").at_line(row + 1));
        }
        let lines = row - self.place.0;
        let tabs = if lines > 0 { column } else { column - self.place.1 };
        if self.text.len() + lines + tabs > self.room {
            return Err(TEXT.exceeded());
        }
        self.text.extend(std::iter::repeat_n('\n', lines).chain(std::iter::repeat_n('\t', tabs)));
        self.place = place;
        Ok(())
    }
}
