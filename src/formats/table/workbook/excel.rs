//! What .xlsx and .xls have in common: a cell names its text by a number, and only its format tells
//! a date from any other number.

use rustc_hash::FxHashMap;

use super::sheet::{Place, Sheet, cut, damaged};
use crate::error::Result;
use crate::formats::table::dates::{DAY, TimeScale};

/// What a number format shows.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Shown {
    Number,
    /// A date, a time of day, or both.
    Moment,
    Duration,
}

#[derive(Default)]
pub(super) struct Styles {
    /// The id of each style's number format.
    pub(super) formats: Vec<u16>,
    /// The formats that the workbook defines.
    defined: FxHashMap<u16, Shown>,
    /// Whether days count from 1904, as on the first Macs, and not from 1900.
    pub(super) from_1904: bool,
}

impl Styles {
    pub(super) fn define(&mut self, id: u16, code: &str) {
        self.defined.insert(id, shown_by(code));
    }

    /// Writes a number, or the date or time that its style shows, as ISO 8601 has it.
    pub(super) fn write(&self, out: &mut Sheet, at: Place, style: usize, days: f64) -> Result<()> {
        // The built-in formats are listed in ECMA-376, part 1, section 18.8.30.
        let built_in = |id| match id {
            46 => Shown::Duration,
            14..=22 | 27..=36 | 45 | 47 | 50..=58 => Shown::Moment,
            _ => Shown::Number,
        };
        let id = self.formats.get(style).copied().unwrap_or(0);
        let has_dates = match self.defined.get(&id).copied().unwrap_or_else(|| built_in(id)) {
            Shown::Number => return out.number(at, days),
            Shown::Moment => days >= 1.0,
            Shown::Duration => false,
        };
        // The day that is 1970-01-01. Excel's day 60 is a 29 February 1900 that never was.
        let epoch = match self.from_1904 {
            true => 24_107.0,
            false if days < 60.0 => 25_568.0,
            false => 25_569.0,
        };
        let scale = TimeScale { has_dates, has_times: !has_dates, day_first: None, zone: None };
        out.words(at, &scale.format(if has_dates { days - epoch } else { days * DAY }))
    }
}

/// What a format's code shows, going by its first section.
fn shown_by(code: &str) -> Shown {
    let mut letters = code.chars().map(|c| c.to_ascii_lowercase());
    while let Some(letter) = letters.next() {
        match letter {
            ';' => break,
            '"' => _ = letters.find(|&c| c == '"'),
            // These take the next character as it is.
            '\\' | '_' | '*' => _ = letters.next(),
            // Brackets hold a colour, a condition, a locale, or time that has elapsed.
            '[' => {
                let inside: String = letters.by_ref().take_while(|&c| c != ']').collect();
                if !inside.is_empty() && inside.chars().all(|c| "hms".contains(c)) {
                    return Shown::Duration;
                }
            }
            '0' | '#' | '?' => break,
            'y' | 'm' | 'd' | 'h' | 's' => return Shown::Moment,
            _ => {}
        }
    }
    Shown::Number
}

/// The texts that cells share, end to end.
#[derive(Default)]
pub(super) struct Strings {
    text: String,
    ends: Vec<u32>,
}

impl Strings {
    /// Adds a text, and gives its number. The limit on a workbook's size keeps both within 32 bits.
    pub(super) fn push(&mut self, text: &str) -> u32 {
        self.text += cut(text);
        self.ends.push(self.text.len() as u32);
        self.ends.len() as u32 - 1
    }

    pub(super) fn get(&self, number: u32) -> Result<&str> {
        let at = number as usize;
        let end = *self.ends.get(at).ok_or_else(|| damaged("a cell's text is missing"))?;
        let start = at.checked_sub(1).map_or(0, |before| self.ends[before]);
        Ok(&self.text[start as usize..end as usize])
    }
}

#[cfg(test)]
mod tests {
    use super::{Shown, shown_by};

    #[test]
    fn only_letters_that_stand_for_themselves_make_a_date() {
        let numbers =
            ["General", "0.00E+00", "0.0 \"mm\"", r"\m0", "0.0 mm", "[Red]0;d", "_s0", "@"];
        let moments = ["yyyy-mm-dd", "[$-409]h:mm AM/PM", "mm:ss.0", "\"on\" DD.MM.YY"];
        assert_eq!(numbers.map(shown_by), [Shown::Number; 8]);
        assert_eq!(moments.map(shown_by), [Shown::Moment; 4]);
        assert_eq!(["[h]:mm", "[Blue][ss].0"].map(shown_by), [Shown::Duration; 2]);
    }
}
