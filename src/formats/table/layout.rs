//! The shape of a table, from its first records: which columns are numbers, where the rows start,
//! and what the columns are called.

use super::delimiter::Delimiter;
use super::header::{self, BRACKETS, has_axes};
use super::records::{Record, has_digit};
use super::{number, units};
use crate::error::{Error, Result, Warning};
use crate::formats::decode::excerpt;
use crate::limits::Limit;

pub(super) const COLUMNS: Limit = Limit::new(16_384, "columns in a table");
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
    /// Whether dates and times count as numbers.
    pub(super) dates: bool,
    pub(super) names: Vec<String>,
    /// How many records come before the first row.
    pub(super) preamble: usize,
    /// The start of their text, apart from a header that names x and y.
    pub(super) title: String,
    /// About a line that looks like a header, but does not fit the columns.
    pub(super) unmatched: Option<Warning>,
}

impl Layout {
    pub(super) fn detect<'a>(
        records: impl Iterator<Item = Record<'a>> + Clone,
        delimiter: Option<Delimiter>,
        may_have_dates: bool,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self> {
        let with_digits = |record: &Record| record.comment().is_none() && has_digit(record.text);
        let sample: Vec<Record> = records.clone().filter(with_digits).take(SAMPLE).collect();
        let has_date = |record: &&Record| {
            let mut delimiters =
                delimiter.into_iter().chain([',', ';', '\t', '|', ' '].map(Delimiter::from));
            delimiters.any(|delimiter| delimiter.cells(record.text).take(20).any(number::is_date))
        };
        let dates = may_have_dates && 2 * sample.iter().filter(has_date).count() > sample.len();
        let delimiter = delimiter.unwrap_or_else(|| Delimiter::detect(&sample, dates));
        let numeric = numeric_columns(&sample, delimiter, dates)?;
        let (names, title) = (Vec::new(), String::new());
        let mut layout =
            Self { delimiter, numeric, dates, names, preamble: 0, title, unmatched: None };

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
        let is_number = |cell: &str| number::is_value(cell, self.dates);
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

    /// Whether a record has text in place of a number or, in a table set out with spaces, too few
    /// or too many numbers for a row.
    pub(super) fn could_be_note(&self, record: &str) -> bool {
        let cells = self.delimiter.cells(record);
        if self.delimiter != Delimiter::Spaces {
            let is_text = |cell: &str| {
                !cell.is_empty() && !number::is_missing(cell) && !number::is_value(cell, self.dates)
            };
            return cells.zip(&self.numeric).any(|(cell, &numeric)| numeric && is_text(cell));
        }
        let numbers =
            |most| cells.clone().take(most).filter(|c| number::is_value(c, self.dates)).count();
        let width = self.numeric.len();
        numbers(width) < 2 || numbers(usize::MAX) > width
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
        // `s,V` is a header, unless it stands under one.
        let is_under_header = |at: usize| {
            at > 0 && self.is_units(head[at].text, true) && self.could_be_header(&head[at - 1])
        };
        let header = axes.or_else(|| {
            (0..first).rev().find(|&at| self.could_be_header(&head[at]) && !is_under_header(at))
        });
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
        self.unmatched = self.unmatched_header(&head[..self.preamble]).filter(|_| axes.is_none());

        for (at, record) in head.iter().enumerate().take(self.preamble) {
            if Some(at) != axes && self.title.len() < 1000 && !record.is_blank() {
                self.title.extend(record.text.chars().take(200).chain([' ']));
            }
            let Some(kind) = self.kind_of(record) else { continue };
            if at >= after_header && self.is_units(record.text, true) {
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

    fn unmatched_header(&self, preamble: &[Record]) -> Option<Warning> {
        let columns = self.numeric.iter().filter(|&&numeric| numeric).count();
        let record =
            preamble.iter().rfind(|record| header::hints_at_order(record.text, columns))?;
        let (line, text, width) = (record.line, excerpt(record.text.trim()), self.numeric.len());
        Some(Warning::new(format!(
            "line {line}: {text} looks like a header, but its names do not match the {width} \
             columns and are not used; `TableReader::columns` chooses by number"
        )))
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
        let no_words = cells().all(|cell| fault(cell) || number::is_value(cell, self.dates));
        let labelled = !self.numeric[0];
        let spaced = self.delimiter == Delimiter::Spaces;
        cells().count() > 1
            && (no_words || !spaced && (labelled || self.kind(record) == Kind::Damaged))
    }

    fn could_be_header(&self, record: &Record) -> bool {
        let Some(names) = self.names_in(record).filter(|_| !self.is_units(record.text, false))
        else {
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

    /// A header is often typed by hand, and so is not always divided as its rows are.
    fn split_names(&self, text: &str) -> Vec<String> {
        let (spaced, width) = (self.delimiter == Delimiter::Spaces, self.numeric.len());
        let is_unit = |cell: &str| cell.starts_with(BRACKETS);
        let filled = |cell: &&str| !cell.is_empty();
        let by = |delimiter: Delimiter| join_names(delimiter.cells(text).filter(filled), is_unit);
        let own = match self.delimiter {
            Delimiter::Spaces => by(Delimiter::Spaces),
            delimiter => join_names(delimiter.cells(text), |_| false),
        };
        if !spaced && (own.len() >= width || has_axes(&own)) {
            return own;
        }
        let marked = [',', '\t', ';', '|'].map(|mark| by(Delimiter::Char(mark)));
        let gaps = text.split('\t').flat_map(|part| part.split("  ")).map(str::trim);
        let gaps = join_names(gaps.filter(filled), is_unit);
        let phrases =
            join_names(Delimiter::Spaces.cells(text), |c| is_unit(c) || header::is_suffix(c));
        // Any title can be cut up somehow, so the less likely ways must give coordinates.
        let likely = marked.into_iter().chain([gaps, by(Delimiter::Spaces)]);
        (likely.filter(|names| spaced || has_axes(names)))
            .chain(Some(phrases).filter(|names| has_axes(names)))
            .find(|names| names.len() == width)
            .unwrap_or(own)
    }

    /// Whether a record is a row of units, or the rule under a header. Only with `any` may they be
    /// units that are also the usual names of quantities.
    fn is_units(&self, record: &str, any: bool) -> bool {
        self.delimiter.cells(record).all(|cell| {
            let rule = cell.chars().all(|c| "-=:_°%".contains(c));
            let other = ["s", "deg", "rad"].contains(&cell) || any && units::is_symbol(cell);
            rule || other
                || cell.starts_with(BRACKETS)
                || header::unit(&format!("x {cell}")).is_some()
        })
    }

    fn add_units(&mut self, record: &str) {
        for (name, cell) in self.names.iter_mut().zip(self.delimiter.cells(record)) {
            let symbol =
                cell.trim_matches(|c: char| c.is_whitespace() || "()[]（）［］-=:_".contains(c));
            // The name may end in the unit already: `Time (s)`, `time_s` or `Time / s`.
            let before = name.trim_end_matches([')', ']', '）', '］', ' ']).strip_suffix(symbol);
            let has_it = before.is_some_and(|before| {
                !before.is_empty() && !before.ends_with(char::is_alphanumeric)
            });
            if !symbol.is_empty() && !has_it {
                *name += &format!(" [{symbol}]");
            }
        }
    }
}

/// The names in some cells. Those that `continues` picks out are joined to the name before them.
fn join_names<'a>(
    cells: impl Iterator<Item = &'a str>,
    continues: impl Fn(&str) -> bool,
) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for cell in cells.take(COLUMNS.most) {
        match names.last_mut() {
            Some(name) if continues(cell) => *name += &format!(" {cell}"),
            _ => names.push(cell.replace("\"\"", "\"").replace(char::is_control, " ")),
        }
    }
    while names.pop_if(|name| name.is_empty()).is_some() {}
    names
}

/// The columns that hold a number in most of the records that hold two or more.
fn numeric_columns(sample: &[Record], delimiter: Delimiter, dates: bool) -> Result<Vec<bool>> {
    let (mut counts, mut widths) = (Vec::<usize>::new(), Vec::new());
    for record in sample {
        let cells = || delimiter.cells(record.text);
        COLUMNS.check(cells().count() as f64).map_err(|error| error.at_line(record.line))?;
        let numbers: Vec<bool> = cells().map(|cell| number::is_value(cell, dates)).collect();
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
    let Some(record) = sample.get(sample.len() / 2) else {
        return Err(Error::invalid("no points: the table has no rows of numbers"));
    };
    Err(Error::invalid(lack_of_numbers(record.text.trim())).at_line(record.line))
}

/// Why a usual record is not a row. Another delimiter is advised only where none is to be seen.
fn lack_of_numbers(record: &str) -> String {
    let is_number = |cell: &str| number::parse(cell, None).is_some();
    let delimiters = ['\t', ';', '|', ',', ' '].map(Delimiter::from);
    let other = delimiters.into_iter().find_map(|delimiter| {
        let mut cells = delimiter.cells(record);
        cells.clone().find(|cell| is_number(cell))?;
        (cells.clone().find(|cell| number::is_date(cell)))
            .or_else(|| cells.find(|cell| !is_number(cell) && cell.contains(char::is_alphabetic)))
    });
    let cause = match other {
        Some(cell) => format!("{} {}", excerpt(cell), number::fault(cell)),
        None => format!(
            "this is {}; `TableReader::delimiter` names what separates them",
            excerpt(record)
        ),
    };
    format!("no points: a row needs two numbers, and {cause}")
}
