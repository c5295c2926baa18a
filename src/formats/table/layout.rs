//! The shape of a table, from its first records: which columns are numbers, where the rows start,
//! and what the columns are called.

use super::delimiter::Delimiter;
use super::header::{self, BRACKETS, Meaning};
use super::number;
use super::records::{Record, has_digit};
use crate::error::{Error, Result, Warning};
use crate::formats::decode::excerpt;
use crate::limits::Limit;

const COLUMNS: Limit = Limit::new(16_384, "columns in a table");
/// How many records are looked at.
const SAMPLE: usize = 400;

/// What a record that is neither blank nor a comment turns out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// It has a number in every column of numbers.
    Full,
    /// A row with a bad or missing cell.
    Damaged,
    /// Words with a number among them: a title or note, or a badly damaged row.
    Doubtful,
    Text,
}

pub(super) struct Layout {
    pub(super) delimiter: Delimiter,
    /// For each column of a usual row, whether it holds numbers.
    pub(super) numeric: Vec<bool>,
    pub(super) names: Vec<String>,
    /// How many records come before the first row.
    pub(super) preamble: usize,
    /// The start of their text, apart from a header that names x and y.
    pub(super) title: String,
}

impl Layout {
    pub(super) fn detect<'a>(
        records: impl Iterator<Item = Record<'a>> + Clone,
        delimiter: Option<Delimiter>,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let with_digits = |record: &Record| record.comment().is_none() && has_digit(record.text);
        let sample: Vec<Record> = records.clone().filter(with_digits).take(SAMPLE).collect();
        let delimiter = delimiter.unwrap_or_else(|| Delimiter::detect(&sample));
        let numeric = numeric_columns(&sample, delimiter)?;
        let mut layout =
            Self { delimiter, numeric, names: Vec::new(), preamble: 0, title: String::new() };

        let mut rows = 0;
        let head = records.take(100 * SAMPLE).take_while(|record| {
            rows += usize::from(layout.kind_of(record) == Some(Kind::Full));
            rows <= 4
        });
        let head: Vec<Record> = head.collect();
        layout.read_head(&head, warnings);
        Ok(layout)
    }

    fn kind_of(&self, record: &Record) -> Option<Kind> {
        (!record.is_blank() && record.comment().is_none()).then(|| self.kind(record.text))
    }

    pub(super) fn kind(&self, record: &str) -> Kind {
        let mut cells = self.delimiter.cells(record);
        let cells = self.numeric.iter().map(|&numeric| (numeric, cells.next().unwrap_or("")));
        let cells: Vec<&str> = cells.filter(|&(numeric, _)| numeric).map(|cell| cell.1).collect();
        let is_number = |cell: &str| number::parse(cell, None).is_some();
        let is_word = |cell: &str| cell.contains(char::is_alphabetic) && !is_number(cell);
        let is_fault = |cell: &str| number::is_missing(cell) || !is_word(cell);
        let wordy = self.delimiter.cells(record).count() > self.numeric.len()
            && cells.iter().any(|cell| !is_fault(cell));
        if cells.iter().all(|cell| is_number(cell)) {
            Kind::Full
        } else if !cells.iter().any(|cell| has_digit(cell) || number::is_missing(cell)) {
            Kind::Text
        } else if cells.iter().all(|cell| is_fault(cell)) || is_number(cells[0]) && !wordy {
            Kind::Damaged
        } else if cells.iter().any(|cell| is_number(cell)) {
            Kind::Doubtful
        } else {
            Kind::Text
        }
    }

    /// Whether a record of a table set out with spaces has too few or too many numbers for a row.
    pub(super) fn could_be_note(&self, record: &str) -> bool {
        let cells = self.delimiter.cells(record);
        let numbers =
            |most| cells.clone().take(most).filter_map(|c| number::parse(c, None)).count();
        let width = self.numeric.len();
        self.delimiter == Delimiter::Spaces && (numbers(width) < 2 || numbers(usize::MAX) > width)
    }

    pub(super) fn is_plain_row(&self, record: &Record) -> bool {
        self.kind_of(record) == Some(Kind::Full) && !self.could_be_note(record.text)
    }

    /// Finds the header and the first row among the first records.
    fn read_head(&mut self, head: &[Record], warnings: &mut Vec<Warning>) {
        let is_full = |record: &Record| self.kind_of(record) == Some(Kind::Full);
        let first = head.iter().position(|record| is_full(record) && !self.is_odd(record.text));
        let first = first.or(head.iter().position(is_full)).unwrap_or(0);
        let with_axes =
            |at: &usize| self.names_in(&head[*at]).is_some_and(|names| has_axes(&names));
        // A few lines of figures may stand above a header that names x and y. Where it follows a
        // blank line and three rows, it more likely starts a second block.
        let below = (first..head.len()).take(3).filter(|&at| head[at].comment().is_none());
        let axes = (0..first).rev().chain(below).find(with_axes);
        let header = axes.or_else(|| (0..first).rev().find(|&at| self.could_be_header(&head[at])));
        self.names = header.and_then(|at| self.names_in(&head[at])).unwrap_or_default();

        let after_header = header.map_or(0, |at| at + 1);
        let is_row = |record: &Record| match self.kind_of(record) {
            Some(Kind::Damaged | Kind::Doubtful) if axes.is_some() => true,
            Some(Kind::Damaged) => self.is_damaged_first_row(record.text),
            Some(Kind::Full) => axes.is_some() || !self.is_odd(record.text),
            _ => false,
        };
        let start = (after_header..head.len()).find(|&at| is_row(&head[at]));
        self.preamble = start.unwrap_or(first);

        for (at, record) in head.iter().enumerate().take(self.preamble) {
            if Some(at) != axes && self.title.len() < 1000 && !record.is_blank() {
                self.title.extend(record.text.chars().take(200).chain([' ']));
            }
            let Some(kind) = self.kind_of(record) else { continue };
            if at >= after_header && self.is_units(record.text) {
                self.add_units(record.text);
            }
            let worded = record.text.trim_start().starts_with(char::is_alphabetic);
            let plainly_title = worded && (axes.is_some() || self.delimiter == Delimiter::Spaces);
            if kind != Kind::Text && Some(at) != axes && !plainly_title {
                let taken = if Some(at) == header { "the header" } else { "a title" };
                let (line, text) = (record.line, excerpt(record.text.trim()));
                warnings.push(Warning::new(format!("line {line}: {text} is taken as {taken}")));
            }
        }
    }

    /// Whether a record of numbers is longer than a row, as the grid line of an MSES airfoil is.
    fn is_odd(&self, record: &str) -> bool {
        let extra = self.delimiter.cells(record).nth(self.numeric.len());
        self.delimiter == Delimiter::Spaces
            && extra.is_some_and(|c| number::parse(c, None).is_some())
    }

    /// Tells `1.0 ......` and `nan,2` from the count `61` and the title `2412 airfoil`.
    fn is_damaged_first_row(&self, record: &str) -> bool {
        let cells = || self.delimiter.cells(record);
        let fault = |cell: &str| number::is_missing(cell) || !cell.contains(char::is_alphabetic);
        let no_words = cells().all(|cell| fault(cell) || number::parse(cell, None).is_some());
        let labelled = !self.numeric[0];
        let spaced = self.delimiter == Delimiter::Spaces;
        cells().count() > 1
            && (no_words || !spaced && (labelled || self.kind(record) == Kind::Damaged))
    }

    fn could_be_header(&self, record: &Record) -> bool {
        let Some(names) = self.names_in(record).filter(|_| !self.is_units(record.text)) else {
            return false;
        };
        let spaced = self.delimiter == Delimiter::Spaces;
        let known = names.iter().any(|name| header::meaning(name).is_some());
        let named = |(column, &numeric): (usize, &bool)| {
            !numeric || column == 0 || names.get(column).is_some_and(|name| !name.is_empty())
        };
        let words = match self.kind_of(record) {
            None => known || !spaced,
            Some(kind) => {
                kind == Kind::Text || kind == Kind::Doubtful && !spaced && !has_digit(&names[0])
            }
        };
        words
            && self.numeric.iter().enumerate().all(named)
            && (!spaced || names.len() == self.numeric.len())
    }

    /// The names that a record would give the columns.
    fn names_in(&self, record: &Record) -> Option<Vec<String>> {
        let whole = self.split_names(record.text);
        let names = match record.comment() {
            Some(_) if whole.len() == self.numeric.len() && whole[0] == "#" => whole,
            Some(comment) => self.split_names(comment),
            None => whole,
        };
        // Prose may mention x and y too.
        let loose = self.delimiter == Delimiter::Spaces || record.comment().is_some();
        let fits = !loose || names.len() <= self.numeric.len();
        (names.len() > 1 && fits).then_some(names)
    }

    fn split_names(&self, text: &str) -> Vec<String> {
        let spaced = self.delimiter == Delimiter::Spaces;
        // The header of a table that is set out with spaces may have commas or tabs all the same.
        let own = [',', '\t'].map(Delimiter::Char).into_iter().find(|own| {
            spaced && own.cells(text).filter(|c| !c.is_empty()).count() == self.numeric.len()
        });
        let delimiter = own.unwrap_or(self.delimiter);
        let mut names: Vec<String> = Vec::new();
        for cell in delimiter.cells(text).take(COLUMNS.most) {
            match names.last_mut() {
                Some(name) if spaced && cell.starts_with(BRACKETS) => *name += &format!(" {cell}"),
                _ if spaced && cell.is_empty() => {}
                _ => names.push(cell.replace("\"\"", "\"").replace(char::is_control, " ")),
            }
        }
        while names.pop_if(|name| name.is_empty()).is_some() {}
        names
    }

    /// Whether a record is a row of units, or the rule under a header.
    fn is_units(&self, record: &str) -> bool {
        self.delimiter.cells(record).all(|cell| {
            let rule = cell.chars().all(|c| "-=:_°%".contains(c));
            let other = ["s", "deg", "rad"].contains(&cell);
            rule || other
                || cell.starts_with(BRACKETS)
                || header::unit(&format!("x {cell}")).is_some()
        })
    }

    fn add_units(&mut self, record: &str) {
        for (name, cell) in self.names.iter_mut().zip(self.delimiter.cells(record)) {
            let symbol = cell.trim_matches(|c: char| !c.is_alphabetic());
            if !symbol.is_empty() {
                *name += &format!(" [{symbol}]");
            }
        }
    }
}

fn has_axes(names: &[String]) -> bool {
    let has = |axis| names.iter().any(|name| header::meaning(name).is_some_and(|m| m.0 == axis));
    has(Meaning::X) && (has(Meaning::Y) || has(Meaning::Z))
}

/// The columns that hold a number in most of the records that hold two or more.
fn numeric_columns(sample: &[Record], delimiter: Delimiter) -> Result<Vec<bool>> {
    let (mut counts, mut widths) = (Vec::<usize>::new(), Vec::new());
    for record in sample {
        let cells = || delimiter.cells(record.text);
        COLUMNS.check(cells().count() as f64).map_err(|error| error.at_line(record.line))?;
        let numbers: Vec<bool> = cells().map(|cell| number::parse(cell, None).is_some()).collect();
        if numbers.iter().filter(|&&number| number).count() >= 2 {
            counts.resize(counts.len().max(numbers.len()), 0);
            counts
                .iter_mut()
                .zip(numbers)
                .for_each(|(count, number)| *count += usize::from(number));
            let filled = cells().enumerate().filter(|(_, cell)| !cell.is_empty());
            widths.push(filled.last().map_or(0, |(column, _)| column + 1));
        }
    }
    widths.sort_unstable();
    counts.truncate(widths.get(widths.len().saturating_sub(1) / 2).copied().unwrap_or(0));
    let numeric: Vec<bool> = counts.iter().map(|count| 2 * count >= widths.len()).collect();
    if numeric.iter().filter(|&&numeric| numeric).count() >= 2 {
        return Ok(numeric);
    }
    Err(match sample.get(sample.len() / 2) {
        None => Error::invalid("no points: the table has no rows of numbers"),
        Some(record) => Error::invalid(format!(
            "no points: a row needs two numbers, and this is {}; --delimiter names what separates \
             them",
            excerpt(record.text.trim())
        ))
        .at_line(record.line),
    })
}
