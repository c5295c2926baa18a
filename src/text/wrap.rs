//! Breaking a paragraph into lines, first fit, where
//! [Unicode's line breaking algorithm](https://www.unicode.org/reports/tr14/) allows.
//!
//! The widths of the paragraph shaped as one line tell roughly where each line ends. A line is then
//! shaped by itself, since a break can undo a ligature or a kerning pair, and is kept only if it
//! really fits. Each line takes a bounded number of tries, so time is linear in the text.

use super::Typesetter;
use super::fallback::FontChain;
use super::line::{Item, Line, ROUNDING, next_tab_stop};
use super::runs::Paragraph;
use crate::error::Result;

const SOFT_HYPHEN: char = '\u{ad}';

/// The most ends that are tried for one line.
const TRIES: usize = 6;

/// How many of those may seem to be too far, by at most an em.
const HOPEFUL_TRIES: usize = 2;

/// A paragraph to wrap at one size. The vectors have an element for each byte, and one for the end.
pub(super) struct Wrapper<'a> {
    typesetter: &'a Typesetter,
    paragraph: &'a Paragraph<'a>,
    size: f64,
    width: f64,
    /// The width of the cluster that begins here.
    advances: Vec<f64>,
    begins_cluster: Vec<bool>,
    may_break: Vec<bool>,
}

impl<'a> Wrapper<'a> {
    /// `whole` is the paragraph shaped as one line.
    pub(super) fn new(
        typesetter: &'a Typesetter,
        paragraph: &'a Paragraph,
        whole: &Line,
        size: f64,
        width: f64,
    ) -> Self {
        let (text, mut gap) = (paragraph.text(), 0.0);
        let mut advances = vec![0.0; text.len() + 1];
        let [mut begins_cluster, mut may_break] = [(); 2].map(|()| vec![false; text.len() + 1]);
        for item in &whole.items {
            match item {
                Item::Gap => gap = typesetter.letter_spacing,
                Item::Glyph(shaped) => {
                    advances[shaped.cluster] += shaped.advance * size + std::mem::take(&mut gap);
                    begins_cluster[shaped.cluster] = true;
                }
                Item::Stretch | Item::Tab => {}
            }
        }
        unicode_linebreak::linebreaks(text).for_each(|(at, _)| may_break[at] = true);
        // Unicode forbids a break after a Hebrew letter and any hyphen, even one that asks for it.
        for end in text.match_indices(SOFT_HYPHEN).map(|(at, own)| at + own.len()) {
            may_break[end] |= text[end..].starts_with(char::is_alphabetic);
        }
        (begins_cluster[text.len()], may_break[text.len()]) = (true, true);
        Self { typesetter, paragraph, size, width, advances, begins_cluster, may_break }
    }

    /// Adds the lines, and tells whether a word was too wide and had to be broken between letters.
    pub(super) fn wrap(&self, chain: &mut FontChain, lines: &mut Vec<Line>) -> Result<bool> {
        let (mut start, mut broke_word) = (0, false);
        loop {
            let mut found = self.longest(chain, start, &self.ends(start, false))?;
            if found.is_none() {
                broke_word = true;
                found = self.longest(chain, start, &self.ends(start, true))?;
            }
            let (mut line, end) = match found {
                Some(found) => found,
                None => {
                    let rest = &self.begins_cluster[start + 1..];
                    let end = start + 1 + rest.iter().position(|&begins| begins).unwrap_or(0);
                    // The spaces after a letter that is too wide do not start the next line.
                    let text = self.paragraph.text();
                    let end = text.len() - text[end..].trim_start_matches(hangs).len();
                    (self.line(chain, start, end)?, end)
                }
            };
            let is_wrapped = end < self.paragraph.text().len();
            line.is_wrapped = is_wrapped;
            lines.push(line);
            if !is_wrapped {
                return Ok(broke_word);
            }
            start = end;
        }
    }

    /// The places where a line from `start` may end and about fit, in order.
    fn ends(&self, start: usize, within_words: bool) -> Vec<usize> {
        let text = self.paragraph.text();
        let (mut ends, mut pen, mut inked, mut hopeful) = (Vec::new(), 0.0, 0.0, 0);
        for (at, character) in text[start..].char_indices() {
            pen = match character {
                '\t' => next_tab_stop(self.typesetter, self.size, pen),
                _ => pen + self.advances[start + at],
            };
            inked = if hangs(character) { inked } else { pen };
            if inked > self.width + self.size || hopeful == HOPEFUL_TRIES {
                break;
            }
            let end = start + at + character.len_utf8();
            if self.may_break[end] || within_words && self.begins_cluster[end] {
                ends.push(end);
                hopeful += usize::from(inked > self.width);
            }
        }
        ends.extend((start == text.len()).then_some(start));
        ends
    }

    /// The longest line from `start` to one of `ends` that fits, and its end.
    fn longest(
        &self,
        chain: &mut FontChain,
        start: usize,
        ends: &[usize],
    ) -> Result<Option<(Line, usize)>> {
        for &end in ends.iter().rev().take(TRIES) {
            let line = self.line(chain, start, end)?;
            if line.width(self.typesetter, self.size) <= self.width * (1.0 + ROUNDING) {
                return Ok(Some((line, end)));
            }
        }
        Ok(None)
    }

    /// A line without the spaces at its end, and with a hyphen in place of a soft one.
    fn line(&self, chain: &mut FontChain, start: usize, end: usize) -> Result<Line> {
        let text = self.paragraph.text();
        let broken = text[start..end].strip_suffix(SOFT_HYPHEN).filter(|_| end < text.len());
        let kept = broken.unwrap_or(text[start..end].trim_end_matches(hangs));
        let mut line =
            Line::shape(chain, self.paragraph, start..start + kept.len(), broken.is_some())?;
        chain.fit(self.size, line.glyphs())?;
        Ok(line)
    }
}

/// Whether a character takes no room at the end of a line.
fn hangs(character: char) -> bool {
    const NO_BREAK: [char; 3] = ['\u{a0}', '\u{2007}', '\u{202f}'];
    character == '\u{200b}' || character.is_whitespace() && !NO_BREAK.contains(&character)
}
