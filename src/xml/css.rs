//! Splitting CSS into rules and declarations, so that a fault in one costs no other.
//! See <https://www.w3.org/TR/css-syntax-3/#error-handling>.

use simplecss::Declaration;

/// The text up to the first of `ends` that is outside strings, comments and brackets; that byte, if
/// any; and the rest.
fn until<'a>(text: &'a str, ends: &[u8]) -> (&'a str, Option<u8>, &'a str) {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 0, 0_usize);
    while let Some(&byte) = bytes.get(at) {
        if depth == 0 && ends.contains(&byte) {
            return (&text[..at], Some(byte), &text[at + 1..]);
        }
        at += 1;
        match byte {
            b'\\' => at += 1,
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            b'/' if bytes.get(at) == Some(&b'*') => {
                at = text[at + 1..].find("*/").map_or(text.len(), |length| at + length + 3);
            }
            b'"' | b'\'' => {
                while let Some(&inner) = bytes.get(at) {
                    at += if inner == b'\\' { 2 } else { 1 };
                    if inner == byte || inner == b'\n' {
                        break;
                    }
                }
            }
            _ => {}
        }
    }
    (text, None, "")
}

/// The parts between separators.
pub(crate) fn split(mut text: &str, separator: u8) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let part;
        (part, _, text) =
            Some(text).filter(|text| !text.is_empty()).map(|text| until(text, &[separator]))?;
        Some(trimmed(part))
    })
}

/// Without the spaces and comments at either end.
fn trimmed(mut text: &str) -> &str {
    loop {
        text = text.trim().trim_start_matches("<!--").trim_start_matches("-->").trim_start();
        text = if let Some(rest) = text.strip_prefix("/*") {
            rest.split_once("*/").map_or("", |(_, after)| after)
        } else if let Some((before, _)) = text.strip_suffix("*/").and_then(|t| t.rsplit_once("/*"))
        {
            before
        } else {
            return text;
        };
    }
}

/// What stands before each block of a style sheet, and the inside of that block. A statement that
/// ends with `;`, such as `@import`, has an empty block.
pub(crate) fn rules(mut text: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        text = text.trim_start();
        let (prelude, end, rest) = until(text, b"{;");
        let mut block = "";
        text = rest;
        if end? == b'{' {
            (block, _, text) = until(rest, b"}");
        }
        Some((trimmed(prelude), block))
    })
}

pub(crate) fn declarations(block: &str) -> impl Iterator<Item = Declaration<'_>> {
    split(block, b';').filter_map(|text| {
        let (name, value) = text.split_once(':')?;
        let marked = value
            .rsplit_once('!')
            .filter(|(_, mark)| mark.trim().eq_ignore_ascii_case("important"));
        let value = trimmed(marked.map_or(value, |(value, _)| value));
        Some(Declaration { name: trimmed(name), value, important: marked.is_some() })
    })
}
