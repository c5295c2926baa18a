//! A grid's columns: their names and meanings, and the faults in their cells.

use std::ops::Range;

use super::grid::Grid;
use super::header::{self, Meaning};
use super::{number, units};
use crate::error::{Error, Result};
use crate::formats::decode::excerpt;

impl<'a> Grid<'a> {
    pub(crate) fn is_numeric(&self, column: usize) -> bool {
        self.layout.numeric.get(column).is_some_and(|&numeric| numeric)
    }

    /// A column's name, which is empty without a header.
    pub(crate) fn name(&self, column: usize) -> &str {
        self.layout.names.get(column).map_or("", String::as_str)
    }

    /// How messages speak of a column.
    pub(crate) fn label(&self, column: usize) -> String {
        match self.name(column) {
            "" => format!("column {}", column + 1),
            name => format!("column {}", excerpt(name)),
        }
    }

    pub(crate) fn meaning(&self, column: usize) -> Option<Meaning> {
        let unnamed_first = column == 0 && self.name(0).is_empty() && !self.layout.names.is_empty();
        let meaning = header::meaning(self.name(column)).map(|(meaning, _)| meaning);
        meaning.or((unnamed_first && self.is_counter(0)).then_some(Meaning::Index))
    }

    /// The columns with a meaning; only those whose whole name has it, if there are any.
    pub(crate) fn named(&self, meaning: Meaning) -> Vec<usize> {
        let with = |exact| {
            let has =
                |&column: &usize| header::meaning(self.name(column)) == Some((meaning, exact));
            self.columns().filter(has).collect::<Vec<_>>()
        };
        Some(with(true)).filter(|found| !found.is_empty()).unwrap_or_else(|| with(false))
    }

    /// The column with this name in any case, with or without its unit, or this number from 1.
    pub(crate) fn find(&self, wanted: &str) -> Result<usize> {
        let wanted = wanted.trim();
        let same = |name: &str| name.trim().to_lowercase() == wanted.to_lowercase();
        let bare = |column| self.name(column).split(header::BRACKETS).next().unwrap_or("");
        let number = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        (self.columns().find(|&column| self.name(column) == wanted))
            .or_else(|| {
                self.columns().find(|&column| same(self.name(column)) || same(bare(column)))
            })
            .filter(|_| !wanted.is_empty())
            .or(number.filter(|number| self.columns().contains(number)))
            .ok_or_else(|| {
                let names = self.layout.names.iter().take(20).map(|name| excerpt(name) + ", ");
                let (names, count) = (names.collect::<String>(), self.values.len());
                Error::invalid(format!(
                    "no column {wanted:?}; `TableReader::columns` takes {names}1 to {count}"
                ))
            })
    }

    /// Whether a column counts up by one from 0 or 1, perhaps starting again now and then.
    pub(crate) fn is_counter(&self, column: usize) -> bool {
        let values = &self.values[column];
        let Some(&first) = values.first().filter(|&&first| first == 0.0 || first == 1.0) else {
            return false;
        };
        let steps = values.windows(2).filter(|pair| pair[1] == pair[0] + 1.0).count();
        let restarts = values[1..].iter().filter(|&&value| value == first).count();
        steps + restarts + 1 == values.len() && steps > restarts
    }

    pub(crate) fn text(&self, row: usize, column: usize) -> &'a str {
        /// Up to this column, a cell is cut out of its row again. Doing that for all the columns of a
        /// wide table would take the square of their number.
        const NEAR: usize = 32;
        let (text, width) = (self.rows[row], self.values.len());
        let cells =
            (NEAR..width).contains(&column).then(|| self.cells.get_or_init(|| self.index()));
        match cells.and_then(|cells| cells.get(row * width + column)) {
            Some(cell) => &text[cell.start as usize..cell.end as usize],
            None => self.layout.delimiter.cells(text).nth(column).unwrap_or(""),
        }
    }

    fn index(&self) -> Vec<Range<u32>> {
        let mut all = vec![0..0; self.rows.len() * self.values.len()];
        for (row, ranges) in self.rows.iter().zip(all.chunks_mut(self.values.len())) {
            let cells = self.layout.delimiter.cells(row).zip(ranges);
            for (cell, range) in cells.filter(|(cell, _)| !cell.is_empty()) {
                let start = (cell.as_ptr().addr() - row.as_ptr().addr()) as u32;
                *range = start..start + cell.len() as u32;
            }
        }
        all
    }

    /// Refuses a column in which any cell is not a number, or has another unit than those above it.
    pub(crate) fn check_numbers(&self, column: usize) -> Result<()> {
        if let Some(row) = self.values[column].iter().position(|value| value.is_nan()) {
            return Err(self.bad_cell(row, column));
        }
        let rows = 0..if self.has_symbols { self.row_count() } else { 0 };
        let mut symbols =
            rows.filter_map(|row| Some((row, units::split(self.text(row, column))?.1)));
        let Some((_, first)) = symbols.next() else { return Ok(()) };
        symbols.find(|&(_, symbol)| symbol != first).map_or(Ok(()), |(row, symbol)| {
            let cause =
                format!("in {}, numbers in {symbol} follow numbers in {first}", self.label(column));
            Err(self.places.locate(Error::invalid(cause), row))
        })
    }

    pub(crate) fn bad_cell(&self, row: usize, column: usize) -> Error {
        let (label, cell) = (self.label(column), self.text(row, column));
        let cause = if cell.is_empty() {
            format!("{label} is empty")
        } else if cell.starts_with('(') && cell.ends_with(')') {
            format!("{} in {label} is in brackets; write a negative number with -", excerpt(cell))
        } else if number::parse(cell, None).is_some() {
            format!(
                "{} in {label} has the wrong decimal mark; see `TableReader::decimal`",
                excerpt(cell)
            )
        } else {
            format!("{} in {label} {}", excerpt(cell), number::fault(cell))
        };
        self.places.locate(Error::invalid(cause), row)
    }
}
