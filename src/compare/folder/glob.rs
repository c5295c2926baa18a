//! Patterns that choose images by their paths.

use std::iter::Peekable;
use std::ops::RangeInclusive;
use std::str::Chars;

use crate::error::{Error, Result};
use crate::limits::Limit;

const NESTING: Limit = Limit::new(32, "braces inside one another in a pattern");

/// A pattern as a shell has them, except that `*` also matches `/`.
#[derive(Clone, Debug)]
pub(in crate::compare) struct Glob {
    parts: Vec<Part>,
    /// Whether it began with `./`, and so stands only for a path from the top.
    anchored: bool,
}

#[derive(Clone, Debug)]
enum Part {
    /// One character that is in the ranges or, if `negated`, is not.
    One {
        ranges: Vec<RangeInclusive<char>>,
        negated: bool,
    },
    Anything,
    Either(Vec<Vec<Part>>),
}

impl Glob {
    pub(in crate::compare) fn new(pattern: &str) -> Result<Self> {
        let rest = pattern.strip_prefix("./");
        let mut text = rest.unwrap_or(pattern).trim_end_matches('/').chars().peekable();
        let parts = sequence(&mut text, 0).map_err(|cause| {
            Error::invalid(format!("{pattern:?} is not a pattern of paths: {cause}"))
        })?;
        Ok(Self { parts, anchored: rest.is_some() })
    }

    /// Its text, if it has no wildcards. It can then match only a path that has it among its [`keys`].
    pub(super) fn literal(&self) -> Option<String> {
        let letter = |part: &Part| match part {
            Part::One { ranges, negated: false } => match &ranges[..] {
                [one] if one.start() == one.end() => Some(*one.start()),
                _ => None,
            },
            _ => None,
        };
        self.parts.iter().map(letter).collect()
    }

    /// Whether it matches a path with `/` between its parts, a folder on that path, or the file's name.
    pub(in crate::compare) fn matches(&self, path: &str) -> bool {
        let text: Vec<char> = path.chars().collect();
        let ends = |start: usize| {
            advance(&self.parts, &text, (0..=text.len()).map(|at| at == start).collect())
        };
        let name = text.iter().rposition(|&c| c == '/').filter(|_| !self.anchored);
        let is_whole = |(at, &ends): (usize, &bool)| ends && text.get(at).is_none_or(|&c| c == '/');
        ends(0).iter().enumerate().any(is_whole)
            || name.is_some_and(|slash| ends(slash + 1)[text.len()])
    }
}

/// The folders on a path, the path itself, and the file's name.
pub(super) fn keys(path: &str) -> impl Iterator<Item = &str> {
    let folders = path.match_indices('/').map(|(at, _)| &path[..at]);
    folders.chain([path]).chain(path.rsplit_once('/').map(|(_, name)| name))
}

/// From the places in `text` where `parts` may start to those where they may end. Following all at
/// once, as Thompson's construction does, keeps the time within the product of the two lengths.
fn advance(parts: &[Part], text: &[char], mut places: Vec<bool>) -> Vec<bool> {
    for part in parts {
        let Some(first) = places.iter().position(|&place| place) else { break };
        match part {
            Part::Anything => places[first..].fill(true),
            Part::One { ranges, negated } => {
                let fits = |c| ranges.iter().any(|range| range.contains(c)) != *negated;
                places.iter_mut().zip(text).for_each(|(place, c)| *place = *place && fits(c));
                places.pop();
                places.insert(0, false);
            }
            Part::Either(choices) => {
                let ends = choices.iter().map(|choice| advance(choice, text, places.clone()));
                let both = |a: Vec<bool>, b| a.into_iter().zip(b).map(|(a, b)| a || b).collect();
                places = ends.reduce(both).unwrap_or_default();
            }
        }
    }
    places
}

/// Reads to the end, or inside braces to the next comma or closing brace.
fn sequence(text: &mut Peekable<Chars<'_>>, depth: usize) -> Result<Vec<Part>> {
    let literal = |c| Part::One { ranges: vec![c..=c], negated: false };
    let mut parts = Vec::new();
    while let Some(c) = text.next_if(|c| depth == 0 || !matches!(c, ',' | '}')) {
        parts.push(match c {
            // `**/` is any folders, or none.
            '*' if text.next_if_eq(&'*').is_some() && text.next_if_eq(&'/').is_some() => {
                Part::Either(vec![Vec::new(), vec![Part::Anything, literal('/')]])
            }
            '*' => Part::Anything,
            '?' => Part::One { ranges: Vec::new(), negated: true },
            '[' => {
                class(text).ok_or_else(|| Error::invalid("a [ is unclosed, or runs backwards"))?
            }
            '{' => either(text, NESTING.check(depth as f64 + 1.0)?)?,
            '}' => return Err(Error::invalid("a } has no {")),
            '\\' if cfg!(windows) => literal('/'),
            '\\' => literal(text.next().ok_or_else(|| Error::invalid("it ends in a backslash"))?),
            c => literal(c),
        });
    }
    Ok(parts)
}

fn either(text: &mut Peekable<Chars<'_>>, depth: usize) -> Result<Part> {
    let mut choices = Vec::new();
    loop {
        choices.push(sequence(text, depth)?);
        if text.next().ok_or_else(|| Error::invalid("a { is unclosed"))? == '}' {
            return Ok(Part::Either(choices));
        }
    }
}

/// A `]` that comes first, and a `-` that comes first or last, stand for themselves.
fn class(text: &mut Peekable<Chars<'_>>) -> Option<Part> {
    let negated = text.next_if(|c| matches!(c, '!' | '^')).is_some();
    let mut ranges = Vec::new();
    while ranges.is_empty() || text.next_if_eq(&']').is_none() {
        let (first, mut ahead) = (text.next()?, text.clone());
        let is_range = ahead.next() == Some('-') && ahead.next() != Some(']');
        let last = if is_range { text.nth(1).filter(|&last| last >= first)? } else { first };
        ranges.push(first..=last);
    }
    Some(Part::One { ranges, negated })
}

#[cfg(test)]
mod tests {
    use super::Glob;

    #[test]
    fn patterns_match_paths_folders_and_names() {
        let paths = ["a.png", "sub/a.png", "sub/deep/é1.png", "[x]-.png"];
        for (pattern, right) in [
            ("a.png", [1, 1, 0, 0]),
            ("./a.png", [1, 0, 0, 0]),
            ("sub/", [0, 1, 1, 0]),
            ("su", [0, 0, 0, 0]),
            ("deep", [0, 0, 0, 0]),
            ("s*1.png", [0, 0, 1, 0]),
            ("sub/**/a.png", [0, 1, 0, 0]),
            ("**/deep", [0, 0, 1, 0]),
            ("?[0-9].png", [0, 0, 1, 0]),
            ("./[!a-z]*", [0, 0, 0, 1]),
            ("[[]x[]][a-].png", [0, 0, 0, 1]),
            ("./{a,sub/{a,b}}.png", [1, 1, 0, 0]),
            (&"*a".repeat(500), [0, 0, 0, 0]),
        ] {
            let glob = Glob::new(pattern).unwrap();
            assert_eq!(paths.map(|path| u8::from(glob.matches(path))), right, "{pattern}");
        }
        for wrong in ["[a", "[z-a]", "{a,b", "a}", &"{".repeat(99_999)] {
            assert!(Glob::new(wrong).is_err());
        }
    }
}
