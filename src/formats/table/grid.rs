//! The rows of a table, parsed, before any columns are chosen.

use std::cell::OnceCell;
use std::ops::Range;

use super::delimiter::Delimiter;
use super::form::Form;
use super::layout::{Kind, Layout};
use super::number::{self, Mark, Number};
use super::records::{self, Record};
use crate::drawing::Unit;
use crate::error::{Error, Result, Warning};
use crate::formats::decode::excerpt;
use crate::limits::{Limit, POINTS};

pub(super) const CELLS: Limit = Limit::new(40_000_000, "cells in a table");
const CLOSING_NOTE: &str = "taken to be among the closing notes";

/// Where each row is in its file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Places {
    /// Empty for JSON, whose rows are counted instead.
    lines: Vec<u32>,
}

impl Places {
    /// For a text whose lines are not the file's: takes the file's line for each of the text's.
    /// Without any, rows are counted instead.
    pub(crate) fn renumber(&mut self, lines: &[u32]) {
        self.lines =
            self.lines.iter().map_while(|&line| lines.get(line as usize - 1).copied()).collect();
    }

    pub(crate) fn line(&self, row: usize) -> Option<usize> {
        self.lines.get(row).map(|&line| line as usize)
    }

    pub(crate) fn name(&self, row: usize) -> String {
        self.line(row).map_or_else(|| format!("point {}", row + 1), |line| format!("line {line}"))
    }

    pub(crate) fn locate(&self, error: Error, row: usize) -> Error {
        match self.line(row) {
            Some(line) => error.at_index(row).at_line(line),
            None => error.at_index(row),
        }
    }
}

pub(crate) struct Grid<'a> {
    /// By column. A cell that is not a number is NaN.
    pub(crate) values: Vec<Vec<f64>>,
    pub(crate) places: Places,
    /// The rows that follow a blank line or the heading of a block.
    pub(crate) breaks: Vec<usize>,
    /// The rows that follow a comment.
    pub(crate) remarks: Vec<usize>,
    /// The unit that is written after the numbers.
    pub(crate) unit: Option<Unit>,
    pub(crate) warnings: Vec<Warning>,
    /// That the decimal mark cannot be told. It is raised last, since other faults outlast it.
    pub(super) ambiguity: Option<Error>,
    pub(super) layout: Layout,
    pub(crate) form: Form,
    /// Whether any number has a unit other than one of length.
    pub(super) has_symbols: bool,
    pub(super) rows: Vec<&'a str>,
    /// Where each cell is in its row, row after row. Only a wide table ever needs it.
    pub(super) cells: OnceCell<Vec<Range<u32>>>,
    /// The first row with each mark: sure point, sure comma, unsure point, unsure comma.
    marks: [Option<usize>; 4],
}

impl<'a> Grid<'a> {
    pub(super) fn parse(
        text: &'a str,
        delimiter: Option<char>,
        decimal: Option<char>,
        dates: bool,
    ) -> Result<Self> {
        let records = records::records(text, records::is_pairs(text));
        let read = |decimal| {
            let mut warnings = Vec::new();
            let layout = Layout::detect(
                records.clone(),
                delimiter.map(Delimiter::from),
                dates,
                &mut warnings,
            )?;
            let mut grid = Self {
                values: vec![Vec::new(); layout.numeric.len().max(layout.names.len())],
                places: Places::default(),
                breaks: Vec::new(),
                remarks: Vec::new(),
                unit: None,
                warnings,
                ambiguity: None,
                layout,
                form: Form::Text,
                has_symbols: false,
                rows: Vec::new(),
                cells: OnceCell::new(),
                marks: [None; 4],
            };
            grid.read_rows(records.clone().skip(grid.layout.preamble), decimal)?;
            if grid.rows.is_empty() {
                return Err(Error::invalid("no points: every row is a heading or a summary"));
            }
            grid.align_names()?;
            Ok::<_, Error>(grid)
        };
        let mut grid = read(decimal)?;
        if decimal.is_none()
            && let Some((mark, warning)) = grid.settle_decimal()
        {
            drop(grid);
            grid = read(Some(mark))?;
            grid.warnings.push(warning);
        }
        Ok(grid)
    }

    fn read_rows(
        &mut self,
        mut records: impl Iterator<Item = Record<'a>> + Clone,
        decimal: Option<char>,
    ) -> Result<()> {
        let mut numbers = Vec::new();
        let (mut broken, mut remarked) = (false, false);
        // Text is a fault if rows follow it, and a note if none do, unless it could be one more row
        // and nothing sets it apart.
        let mut aside: Option<(Record, bool)> = None;
        let mut next_row = 0;
        while let Some(record) = records.next() {
            if record.is_blank() {
                broken = true;
                continue;
            } else if record.comment().is_some() {
                remarked = true;
                continue;
            }
            numbers.clear();
            let cells = self.layout.delimiter.cells(record.text).take(self.values.len() + 1);
            let date = |cell| (self.layout.dates && number::is_date(cell)).then_some(Number::DATE);
            numbers.extend(cells.map(|cell| number::parse(cell, decimal).or_else(|| date(cell))));
            let filled = |(column, &numeric): (usize, &bool)| {
                !numeric || numbers.get(column).is_some_and(Option::is_some)
            };
            let full = self.layout.numeric.iter().enumerate().all(filled);
            let kind = if full { Kind::Full } else { self.layout.kind(record.text) };
            if (!full || !self.layout.numeric[0]) && self.is_summary(record.text) {
                self.pass_over(record, "a summary");
            } else if matches!(kind, Kind::Full | Kind::Damaged) {
                // Figures in the notes after the rows, such as a date, look like damaged rows.
                let is_apart = (broken || aside.is_some()) && !self.rows.is_empty();
                if is_apart && record.line > next_row && self.layout.could_be_note(record.text) {
                    let Some(row) = records.clone().find(|later| self.layout.is_plain_row(later))
                    else {
                        self.pass_over(record, CLOSING_NOTE);
                        break;
                    };
                    next_row = row.line;
                }
                if let Some((text, _)) = aside {
                    return Err(self.not_a_row(text));
                }
                self.breaks.extend(std::mem::take(&mut broken).then_some(self.rows.len()));
                self.remarks.extend(std::mem::take(&mut remarked).then_some(self.rows.len()));
                self.push(record, &numbers).map_err(|error| error.at_line(record.line))?;
            } else if self.is_heading(record.text, kind, broken) {
                broken = true;
            } else {
                let could_be_row = kind == Kind::Doubtful && self.has_row_width(record.text);
                let is_apart = broken || aside.is_some();
                if could_be_row && is_apart {
                    self.pass_over(record, CLOSING_NOTE);
                }
                aside = aside.or(Some((record, could_be_row && !is_apart)));
            }
        }
        match aside {
            Some((text, true)) => Err(self.not_a_row(text)),
            _ => Ok(()),
        }
    }

    fn has_row_width(&self, text: &str) -> bool {
        self.layout.delimiter != Delimiter::Spaces
            && self.layout.delimiter.cells(text).count() == self.layout.numeric.len()
    }

    fn is_summary(&self, text: &str) -> bool {
        const WORDS: [&str; 8] =
            ["total", "totals", "sum", "summe", "mean", "average", "avg", "count"];
        let label = self.layout.delimiter.cells(text).next().unwrap_or("").trim_end_matches(':');
        WORDS.iter().any(|word| label.eq_ignore_ascii_case(word))
    }

    /// Whether text among the rows starts a new block.
    fn is_heading(&self, text: &str, kind: Kind, after_blank: bool) -> bool {
        let first = self.layout.delimiter.cells(text).next().unwrap_or("");
        let repeats_header = self.layout.names.first().is_some_and(|name| name == first);
        let surface = ["upper", "lower"].iter().any(|word| first.to_lowercase().starts_with(word));
        let titled = after_blank && (kind == Kind::Text || !self.has_row_width(text));
        titled || kind == Kind::Text && (repeats_header || surface)
    }

    fn pass_over(&mut self, record: Record, what: &str) {
        if self.warnings.len() < 10 {
            let (line, text) = (record.line, excerpt(record.text.trim()));
            self.warnings
                .push(Warning::new(format!("line {line}: {text} is {what}, and is left out")));
        }
    }

    fn not_a_row(&self, record: Record) -> Error {
        let text = excerpt(record.text.trim());
        Error::invalid(format!("{text} is not a row of numbers; start a comment with #"))
            .at_line(record.line)
    }

    fn push(&mut self, record: Record<'a>, numbers: &[Option<Number>]) -> Result<()> {
        let (row, width) = (self.rows.len(), self.values.len());
        if row == POINTS.most {
            return Err(POINTS.exceeded());
        } else if row * width > CELLS.most {
            return Err(CELLS.exceeded());
        } else if numbers.get(width).is_some_and(Option::is_some) {
            return Err(Error::invalid(format!(
                "{} has more than the {width} cells of the other rows",
                excerpt(record.text.trim())
            )));
        }
        for (column, values) in self.values.iter_mut().enumerate() {
            values.push(numbers.get(column).copied().flatten().map_or(f64::NAN, |n| n.value));
        }
        let numeric = numbers.iter().zip(&self.layout.numeric).filter(|(_, numeric)| **numeric);
        for number in numeric.filter_map(|(number, _)| *number) {
            let slot = match number.mark {
                Mark::Unseen => None,
                Mark::Sure(mark) => Some(usize::from(mark == ',')),
                Mark::Unsure(mark) => Some(2 + usize::from(mark == ',')),
            };
            slot.into_iter().for_each(|slot| self.marks[slot] = self.marks[slot].or(Some(row)));
            if let (Some(before), Some(unit)) = (self.unit, number.unit)
                && before != unit
            {
                return Err(Error::invalid(format!(
                    "numbers in {unit} follow numbers in {before}"
                )));
            }
            self.unit = self.unit.or(number.unit);
            self.has_symbols |= number.has_symbol;
        }
        self.rows.push(record.text);
        self.places.lines.push(record.line as u32);
        Ok(())
    }

    /// Deals with a header that is shorter than the rows.
    fn align_names(&mut self) -> Result<()> {
        let (names, width) = (self.layout.names.len(), self.layout.numeric.len());
        let whole = || self.values.iter().flatten().all(|value| value.fract() == 0.0);
        if names > 0
            && width >= names + 2
            && self.layout.delimiter == Delimiter::Char(',')
            && whole()
        {
            return Err(self.places.locate(
                Error::invalid(format!(
                    "the header has {names} names but the rows have {width} cells; where numbers \
                     have decimal commas, separate them with semicolons"
                )),
                0,
            ));
        }
        // R and pandas leave the column of row names out of the header.
        if names > 0 && names + 1 == width && (self.is_counter(0) || !self.layout.numeric[0]) {
            self.layout.names.insert(0, String::new());
        }
        Ok(())
    }

    /// The decimal mark to read the table with again, if numbers such as `1,234` were misread.
    fn settle_decimal(&mut self) -> Option<(char, Warning)> {
        let [point, comma, unsure_point, unsure_comma] = self.marks;
        let (mark, row) = match (point, comma, unsure_point, unsure_comma) {
            (Some(_), None, _, Some(row)) => ('.', row),
            (None, Some(_), Some(row), _) => (',', row),
            (None, None, None, Some(row)) if self.layout.delimiter != Delimiter::Char(',') => {
                let place = self.places.name(row);
                self.warnings.push(Warning::new(format!(
                    "{place}: commas are read as decimal marks; use `TableReader::decimal('.')` if they \
                     separate thousands"
                )));
                return None;
            }
            (None, None, _, Some(row))
            | (Some(_), Some(_), Some(row), _)
            | (Some(_), Some(_), _, Some(row)) => {
                let cause = format!(
                    "{} can be read with a decimal point or a decimal comma; choose with `TableReader::decimal`",
                    excerpt(self.rows[row].trim())
                );
                self.ambiguity = Some(self.places.locate(Error::invalid(cause), row));
                return None;
            }
            _ => return None,
        };
        let (kind, other) = if mark == '.' { ("commas", ',') } else { ("points", '.') };
        let warning = Warning::new(format!(
            "{}: {kind} are read as separating thousands; `TableReader::decimal({other:?})` says otherwise",
            self.places.name(row)
        ));
        Some((mark, warning))
    }

    pub(crate) fn row_count(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn columns(&self) -> Range<usize> {
        0..self.values.len()
    }

    /// The start of the text above the rows, apart from a header that names x and y.
    pub(crate) fn title(&self) -> &str {
        &self.layout.title
    }

    pub(crate) fn warn(&mut self, message: impl Into<String>) {
        self.warnings.push(Warning::new(message));
    }

    /// A row as it is written, with single spaces.
    pub(crate) fn row(&self, row: usize) -> String {
        self.rows[row].split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// Whether a header must be taken with care, as a title of as many words looks just like one.
    pub(crate) fn is_spaced(&self) -> bool {
        self.layout.delimiter == Delimiter::Spaces
    }
}
