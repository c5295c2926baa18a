//! Numbers as people and spreadsheets write them.

use std::borrow::Cow;

use super::dates::Moment;
use super::units;
use crate::drawing::Unit;

/// A cell read as a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Number {
    pub(super) value: f64,
    pub(super) mark: Mark,
    pub(super) unit: Option<Unit>,
    /// Whether a unit other than one of length follows it.
    pub(super) has_symbol: bool,
}

impl Number {
    /// What a date counts as until its column is read as a whole.
    pub(super) const DATE: Self =
        Self { value: f64::NAN, mark: Mark::Unseen, unit: None, has_symbol: false };
}

/// What a number shows of the file's decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mark {
    /// Nothing, as `12`.
    Unseen,
    /// That it is this one, as `0,5` or `1.234,5`.
    Sure(char),
    /// It was taken to be this one, but could separate thousands, as in `1,234`.
    Unsure(char),
}

/// Reads a finite number. Without a `decimal` mark, either is taken.
pub(super) fn parse(cell: &str, decimal: Option<char>) -> Option<Number> {
    if decimal != Some(',')
        && let Ok(value) = cell.parse::<f64>()
    {
        let mark = match cell.bytes().position(|byte| byte == b'.') {
            None => Mark::Unseen,
            Some(at) if cell.len() - at == 4 && is_grouped(unsigned(cell), '.') => {
                Mark::Unsure('.')
            }
            Some(_) => Mark::Sure('.'),
        };
        return value.is_finite().then_some(Number { value, mark, unit: None, has_symbol: false });
    }
    let cell = &without_symbol(cell);
    if !cell.chars().take(4).any(char::is_numeric) {
        return None;
    }
    let digits = cell.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let (digits, symbol) = units::split(cell).unwrap_or(cell.split_at(digits.len()));
    let unit = symbol.parse().ok();
    if unit.is_none() && !symbol.is_empty() && !units::is_symbol(symbol) {
        return None;
    }
    let text = plain(digits.trim_end_matches([',', ';']).trim_end());
    let (mark, thousands) = marks(unsigned(&text), decimal)?;
    let text = text.replace(|c| Some(c) == thousands, "").replace(',', ".");
    let value = text.parse().ok().filter(|value: &f64| value.is_finite())?;
    Some(Number { value, mark, unit, has_symbol: unit.is_none() && !symbol.is_empty() })
}

/// A cell without a sign of currency or percent: `-$9` and `-9 %` are both `-9`.
fn without_symbol(cell: &str) -> Cow<'_, str> {
    const CURRENCIES: [char; 5] = ['$', '€', '£', '¥', '₹'];
    let (sign, rest) = cell.split_at(cell.len() - unsigned(cell).len());
    match rest.strip_prefix(CURRENCIES) {
        Some(digits) => format!("{sign}{}", digits.trim_start()).into(),
        None => cell
            .strip_suffix(CURRENCIES)
            .or(cell.strip_suffix('%'))
            .unwrap_or(cell)
            .trim_end()
            .into(),
    }
}

/// Whether a cell is a date or a time of day, and not a number.
pub(super) fn is_date(cell: &str) -> bool {
    Moment::parse(cell).is_some() && parse(cell, None).is_none()
}

/// Whether a cell is a number, or a date where `dates` count as such.
pub(super) fn is_value(cell: &str, dates: bool) -> bool {
    parse(cell, None).is_some() || dates && Moment::parse(cell).is_some()
}

/// What a message says of a cell that is not a number.
pub(super) fn fault(cell: &str) -> &'static str {
    if is_date(cell) {
        "is a date or a time, which can only be the x of a function"
    } else {
        "is not a finite number"
    }
}

/// Whether a cell stands for a number that is missing or failed to compute.
pub(super) fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 8] = ["nan", "inf", "infinity", "∞", "na", "n/a", "null", "none"];
    let word = unsigned(cell);
    is_spreadsheet_error(cell) || WORDS.iter().any(|known| word.eq_ignore_ascii_case(known))
}

/// Whether text starts as `#DIV/0!` does, which is not a comment.
pub(super) fn is_spreadsheet_error(text: &str) -> bool {
    const ERRORS: [&str; 7] = ["#DIV/0!", "#N/A", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];
    ERRORS.iter().any(|error| text.starts_with(error))
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['-', '+']).unwrap_or(text)
}

/// The text in ASCII, with the sign in front and `e` before the exponent.
fn plain(text: &str) -> String {
    let ascii = |c: char| match c {
        '−' | '–' | '‐' | '‑' => '-',
        '\u{a0}' | '\u{2009}' | '\u{202f}' | '\'' | '’' => '_',
        ' ' if text.contains(',') => '_',
        'd' | 'D' => 'e',
        '！'..='～' => char::from((c as u32 - '！' as u32) as u8 + b'!'),
        other => other,
    };
    let text: String = text.chars().map(ascii).collect();
    text.strip_suffix('-').map_or_else(|| text.clone(), |digits| format!("-{digits}"))
}

/// The decimal mark of a number without a sign, and the thousands separator in it.
fn marks(text: &str, decimal: Option<char>) -> Option<(Mark, Option<char>)> {
    let other = |mark| if mark == ',' { '.' } else { ',' };
    let last = text.chars().rfind(|c| matches!(c, ',' | '.'));
    let mark = match (decimal, last) {
        (Some(given), _) => given,
        (None, Some(last)) if text.matches(last).count() > 1 => other(last),
        (None, Some(last)) if is_grouped(text, last) => return Some((Mark::Unsure(last), None)),
        (None, last) => last.unwrap_or('.'),
    };
    let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
    let separators = [other(mark), '_'];
    let thousands = whole.chars().find(|c| separators.contains(c));
    let sound = !fraction.contains(separators) && thousands.is_none_or(|c| is_grouped(whole, c));
    sound.then_some((last.map_or(Mark::Unseen, |_| Mark::Sure(mark)), thousands))
}

/// Whether these are digits in threes, as `12,345,678`.
fn is_grouped(text: &str, separator: char) -> bool {
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    text.split_once(separator).is_some_and(|(head, rest)| {
        (1..=3).contains(&head.len())
            && digits(head)
            && !head.starts_with('0')
            && rest.split(separator).all(|group| group.len() == 3 && digits(group))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings() {
        let value = |cell| parse(cell, None).map(|number| number.value);
        for cell in ["-1234.5", "-1234,5", "-1,234.5", "-1.234,5", "−1\u{a0}234,5", "1'234.5-"] {
            assert_eq!(value(cell), Some(-1234.5), "{cell}");
        }
        for cell in [".5", ",5", "5e-1", "5,0E-01", "5.0D-1", "０．５", "0.5 mm", "+0.5;"] {
            assert_eq!(value(cell), Some(0.5), "{cell}");
        }
        for cell in ["", "nan", "1e999", "1,2,3", "1.2.2024", "12,34.5", "(2)", "1 2", "3rd", "-1-"]
        {
            assert_eq!(value(cell), None, "{cell}");
        }
    }

    #[test]
    fn three_digits_after_a_mark_can_be_read_two_ways() {
        let mark = |cell| parse(cell, None).unwrap().mark;
        assert_eq!([mark("1,250"), mark("-1.250")], [Mark::Unsure(','), Mark::Unsure('.')]);
        assert_eq!([mark("0,250"), mark("1250.250")], [Mark::Sure(','), Mark::Sure('.')]);
        assert_eq!(parse("1,250", Some('.')).unwrap().value, 1250.0);
        assert_eq!(parse("1.250", Some(',')).unwrap().value, 1250.0);
        assert_eq!(parse("1.25", Some(',')), None);
    }
}
