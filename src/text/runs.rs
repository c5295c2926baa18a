//! Cutting text into paragraphs, and a line into runs of one direction and script.

use std::ops::Range;

use unicode_bidi::{Level, ParagraphBidiInfo};
use unicode_script::{Script, UnicodeScript};

/// Which way a line reads as a whole. Each word in it keeps its own direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// As its first letter does.
    #[default]
    Auto,
    /// From the left.
    LeftToRight,
    /// From the right.
    RightToLeft,
}

/// A stretch of a line that is shaped as one. A tab is a run by itself.
#[derive(Clone, Debug)]
pub(super) struct Run {
    pub(super) range: Range<usize>,
    pub(super) right_to_left: bool,
    /// Digits and punctuation alone have none.
    pub(super) script: Option<Script>,
}

/// The text between two of Unicode's mandatory line breaks, with the direction of each character.
pub(super) struct Paragraph<'a>(ParagraphBidiInfo<'a>);

impl<'a> Paragraph<'a> {
    pub(super) fn all(text: &'a str, direction: Direction) -> impl Iterator<Item = Self> {
        const BREAKS: [char; 7] = ['\n', '\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'];
        let level = match direction {
            Direction::Auto => None,
            Direction::LeftToRight => Some(Level::ltr()),
            Direction::RightToLeft => Some(Level::rtl()),
        };
        let parts = text.split("\r\n").flat_map(|part| part.split(BREAKS));
        parts.map(move |part| Self(ParagraphBidiInfo::new(part, level)))
    }

    pub(super) fn text(&self) -> &'a str {
        self.0.text
    }

    pub(super) fn is_right_to_left(&self) -> bool {
        self.0.paragraph_level.is_rtl()
    }

    /// The runs of one of its lines, from left to right.
    pub(super) fn runs(&self, line: Range<usize>) -> Vec<Run> {
        let mut runs = Vec::new();
        if line.is_empty() {
            return runs;
        }
        // unicode-bidi would copy the whole paragraph's levels for each line.
        let part = ParagraphBidiInfo {
            text: &self.0.text[line.clone()],
            original_classes: self.0.original_classes[line.clone()].to_vec(),
            levels: self.0.levels[line.clone()].to_vec(),
            ..self.0
        };
        let (levels, ranges) = part.visual_runs(0..line.len());
        for Range { start, end } in ranges {
            let (first, right_to_left) = (runs.len(), levels[start].is_rtl());
            let range = line.start + start..line.start + end;
            split_by_script(self.0.text, Run { range, right_to_left, script: None }, &mut runs);
            if right_to_left {
                runs[first..].reverse();
            }
        }
        runs
    }
}

/// Characters that scripts share stay with the letters before them, or else with those after.
fn split_by_script(line: &str, mut run: Run, runs: &mut Vec<Run>) {
    let (start, mut after_tab) = (run.range.start, false);
    for (at, character) in line[run.range.clone()].char_indices() {
        let (at, own) = (start + at, script(character));
        let differs = own.zip(run.script).is_some_and(|(own, current)| {
            own != current && !character.script_extension().contains_script(current)
        });
        if at > run.range.start && (differs || after_tab || character == '\t') {
            runs.push(Run { range: run.range.start..at, ..run });
            (run.range.start, run.script) = (at, None);
        }
        (run.script, after_tab) = (run.script.or(own), character == '\t');
    }
    runs.push(run);
}

/// The script that a character belongs to, if it belongs to one.
pub(super) fn script(character: char) -> Option<Script> {
    match character.script() {
        Script::Common | Script::Inherited | Script::Unknown => None,
        // OpenType has one script for both, and fonts kern between them.
        Script::Hiragana => Some(Script::Katakana),
        script => Some(script),
    }
}

/// Whether a script's letters join, so that space between them would break its words.
pub(super) fn is_cursive(script: Script) -> bool {
    use Script::{Adlam, Arabic, Hanifi_Rohingya, Mandaic, Mongolian, Nko, Phags_Pa, Syriac};
    matches!(
        script,
        Adlam | Arabic | Hanifi_Rohingya | Mandaic | Mongolian | Nko | Phags_Pa | Syriac
    )
}

/// Whether a character is meant to be unseen, so that a font need not have it. These are Unicode's
/// default ignorable code points.
pub(super) fn is_ignorable(character: char) -> bool {
    matches!(
        u32::from(character),
        0xad | 0x34f | 0x61c | 0x17b4 | 0x17b5 | 0x180b..=0x180f | 0x200b..=0x200f | 0x202a..=0x202e
            | 0x2060..=0x206f | 0xfe00..=0xfe0f | 0xfeff | 0x1d173..=0x1d17a | 0xe0000..=0xe0fff
    )
}
