//! Text to records: lines, or the insides of `(x, y)` pairs.

use super::number;

/// What becomes one row of a table. It is empty for a blank line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Record<'a> {
    pub(super) line: usize,
    pub(super) text: &'a str,
}

impl<'a> Record<'a> {
    /// Whether it holds only separators, as a spreadsheet's empty row does.
    pub(super) fn is_blank(&self) -> bool {
        self.text.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '\u{1a}'))
    }

    /// The text after the sign of a comment, if it is one.
    pub(super) fn comment(&self) -> Option<&'a str> {
        let text = self.text.trim_start();
        let signed = text.starts_with(['#', '%', '!']) || text.starts_with("//");
        let fence = text.starts_with("```");
        (fence || signed && !number::is_spreadsheet_error(text))
            .then(|| text.trim_start_matches(['#', '%', '!', '/', '`']))
    }
}

const OPENING: [char; 3] = ['(', '[', '{'];
const CLOSING: [char; 3] = [')', ']', '}'];

/// The records of a text. With `pairs`, each innermost bracket is a record, and the end of a list
/// of them counts as a blank line.
pub(super) fn records(text: &str, pairs: bool) -> impl Iterator<Item = Record<'_>> + Clone {
    // A spreadsheet that has taken each line for one cell writes it in quotes.
    let rows = lines(text).filter(|line| has_digit(line.text)).take(200);
    let is_one_cell = rows.map(|line| unquoted(line.text)).all(|inside| inside.is_some());
    let mut lines = lines(text).map(move |line| Record {
        text: unquoted(line.text).filter(|_| is_one_cell).unwrap_or(line.text),
        ..line
    });
    let mut rest = Record { line: 0, text: "" };
    std::iter::from_fn(move || {
        if !pairs {
            return lines.next();
        }
        loop {
            let ends_list = rest.text.trim_start_matches([',', ' ']).starts_with(CLOSING);
            if ends_list {
                rest.text =
                    rest.text.trim_start_matches(|c| CLOSING.contains(&c) || c == ',' || c == ' ');
                return Some(Record { text: "", ..rest });
            }
            if let Some((inside, after)) = bracket(rest.text) {
                rest.text = after;
                return Some(Record { text: inside, ..rest });
            }
            // A pair that is never closed goes on as it is, and is then reported as a bad row.
            if let Some(open) = rest.text.rfind(OPENING).filter(|_| has_digit(rest.text)) {
                let text = &std::mem::take(&mut rest.text)[open..];
                return Some(Record { text, ..rest });
            }
            rest = lines.next()?;
            if rest.comment().is_some() || !holds_pair(rest.text) && !only_brackets(rest.text) {
                return Some(Record { text: std::mem::take(&mut rest.text), ..rest });
            }
        }
    })
}

fn unquoted(line: &str) -> Option<&str> {
    line.strip_prefix('"')?.strip_suffix('"').filter(|inside| !inside.contains('"'))
}

/// Whether most of a text's numbers stand in brackets, two or more together.
pub(super) fn is_pairs(text: &str) -> bool {
    let sample = lines(text).filter(|line| line.comment().is_none() && has_digit(line.text));
    let (mut pairs, mut others) = (0, 0);
    for Record { text, .. } in sample.take(200) {
        let brackets = std::iter::successors(bracket(text), |(_, after)| bracket(after));
        let numbers = |inside: &str| {
            inside.split([',', ';', ' ', '\t']).filter_map(|cell| number::parse(cell, None)).count()
        };
        match brackets.take(200).filter(|(inside, _)| numbers(inside) >= 2).count() {
            0 => others += 1,
            found => pairs += found,
        }
    }
    pairs > others
}

pub(super) fn has_digit(text: &str) -> bool {
    text.chars().any(char::is_numeric)
}

fn holds_pair(text: &str) -> bool {
    bracket(text).is_some_and(|(inside, _)| inside.contains([',', ';', ' ', '\t']))
}

fn only_brackets(text: &str) -> bool {
    text.contains(OPENING) && !has_digit(text) && bracket(text).is_none()
        || text.trim_start().starts_with(CLOSING)
}

/// The inside of the first innermost bracket, and the text after it.
fn bracket(text: &str) -> Option<(&str, &str)> {
    let first = text.find(OPENING)?;
    let close = first + text[first..].find(CLOSING)?;
    let open = text[..close].rfind(OPENING)?;
    Some((&text[open + 1..close], &text[close + 1..]))
}

/// Lines with any kind of line end. A quoted cell may go on over a few of them.
pub(super) fn lines(mut text: &str) -> impl Iterator<Item = Record<'_>> + Clone {
    let mut next_line = 1;
    let quotes = text.contains('"');
    std::iter::from_fn(move || {
        if text.is_empty() {
            return None;
        }
        let (line, mut end) = (next_line, line_end(text, 0));
        if quotes && let Some((later, more)) = end_of_quote(text, end) {
            (end, next_line) = (later, next_line + more);
        }
        let record = Record { line, text: &text[..end] };
        (text, next_line) = (&text[line_start(text, end)..], next_line + 1);
        Some(record)
    })
}

fn line_end(text: &str, from: usize) -> usize {
    let found = text.as_bytes()[from..].iter().position(|&byte| byte == b'\n' || byte == b'\r');
    found.map_or(text.len(), |length| from + length)
}

/// Where the line after the one that ends at `end` starts. CR CR LF, which comes of writing CR LF
/// in text mode on Windows, is one line end.
fn line_start(text: &str, end: usize) -> usize {
    let ending = ["\r\n", "\r\r\n"].into_iter().find(|ending| text[end..].starts_with(ending));
    (end + ending.map_or(1, str::len)).min(text.len())
}

/// If the first line leaves a quoted cell open: the end of the line that closes it, and how many
/// lines later that is.
fn end_of_quote(text: &str, mut end: usize) -> Option<(usize, usize)> {
    const MOST_LINES: usize = 20;
    const SEPARATORS: [char; 3] = [',', ';', '\t'];
    let odd = |text: &str| text.bytes().filter(|&byte| byte == b'"').count() % 2 == 1;
    let opens = |line: &str| {
        line.match_indices('"').any(|(at, _)| at == 0 || line[..at].ends_with(SEPARATORS))
    };
    if !odd(&text[..end]) || !opens(&text[..end]) {
        return None;
    }
    (1..=MOST_LINES).find_map(|more| {
        let start = line_start(text, end);
        end = line_end(text, start);
        odd(&text[start..end]).then_some((end, more))
    })
}
