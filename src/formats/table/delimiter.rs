//! Records to cells, and finding what separates them.

use super::number;
use super::records::Record;

/// What stands between cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Delimiter {
    Char(char),
    /// A comma and a space, between numbers that have decimal commas.
    CommaSpace,
    /// Any run of white space.
    Spaces,
}

impl From<char> for Delimiter {
    fn from(delimiter: char) -> Self {
        if delimiter == ' ' { Self::Spaces } else { Self::Char(delimiter) }
    }
}

impl Delimiter {
    /// The delimiter that makes rows of numbers from the most records, with the least left over.
    pub(super) fn detect(sample: &[Record], dates: bool) -> Self {
        let mut candidates = vec![Self::Char('\t'), Self::Char(';'), Self::Char('|')];
        let decimal_commas = |record: &Record| {
            let comma = |cell: &str| cell.contains(',') && number::parse(cell, None).is_some();
            Self::CommaSpace.cells(record.text).take(SAMPLE_CELLS).filter(|c| comma(c)).count() > 1
        };
        candidates.extend(sample.iter().any(decimal_commas).then_some(Self::CommaSpace));
        candidates.extend([Self::Char(','), Self::Spaces]);
        let best = candidates.into_iter().min_by_key(|candidate| candidate.misfit(sample, dates));
        best.unwrap_or(Self::Spaces)
    }

    /// How many records have fewer than two numbers, and how many oddities the others have.
    fn misfit(self, sample: &[Record], dates: bool) -> (usize, usize) {
        let (mut failed, mut odd, mut last_width) = (0, 0, None);
        for record in sample {
            let cells: Vec<&str> = self.cells(record.text).take(SAMPLE_CELLS).collect();
            let numbers = cells.iter().filter(|cell| number::is_value(cell, dates)).count();
            if numbers < 2 {
                failed += 1;
                continue;
            }
            let empty = cells.iter().filter(|cell| cell.is_empty()).count();
            // Tabs that only line the columns up come in runs of differing length.
            let ragged = last_width.replace(cells.len()).is_some_and(|last| last != cells.len());
            let padded = ragged && empty > 0 && self == Self::Char('\t');
            odd += cells.len() - numbers - empty + usize::from(padded);
        }
        (failed, odd)
    }

    /// The cells of a record, trimmed and without their quotes, up to a `# comment`.
    pub(super) fn cells(self, record: &str) -> impl Iterator<Item = &str> + Clone {
        let mut rest = Some(without_comment(record));
        std::iter::from_fn(move || {
            let text =
                rest?.trim_start_matches(|c: char| c.is_whitespace() && Self::Char(c) != self);
            if let Some((quoted, after)) = quoted(text) {
                rest = if self == Self::Spaces { Some(after) } else { self.cut(after).1 };
                return Some(quoted.trim());
            }
            let (cell, after) = self.cut(text);
            rest = after;
            (self != Self::Spaces || !cell.is_empty()).then(|| cell.trim_end())
        })
    }

    fn cut(self, text: &str) -> (&str, Option<&str>) {
        let found = match self {
            Self::Char(delimiter) => text.split_once(delimiter),
            Self::CommaSpace => text.split_once(", "),
            Self::Spaces => text.split_once(char::is_whitespace),
        };
        found.map_or((text, None), |(cell, after)| (cell, Some(after)))
    }
}

/// The cells of a record that detection looks at.
const SAMPLE_CELLS: usize = 64;

fn without_comment(record: &str) -> &str {
    let comment = record
        .match_indices('#')
        .map(|(at, _)| at)
        .find(|&at| record[..at].ends_with([' ', '\t']) && record[at + 1..].starts_with(' '));
    comment.filter(|_| !record.contains('"')).map_or(record, |at| &record[..at])
}

/// The inside of a quote that starts the text, and what follows it. `""` does not end it.
fn quoted(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix('"')?;
    let mut end = inside.find('"')?;
    while inside[end + 1..].starts_with('"') {
        end += 2 + inside[end + 2..].find('"')?;
    }
    Some((&inside[..end], &inside[end + 1..]))
}
