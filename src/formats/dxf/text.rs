//! TEXT, ATTRIB and MTEXT: their plain words, and where those go.

use super::names::Names;
use super::space::{self, Space, Vec3};
use super::tags::Record;
use crate::error::Result;

/// Words in a plane whose origin is their anchor, and in whose units capitals are 1 high.
#[derive(Debug)]
#[cfg_attr(not(feature = "text"), expect(dead_code, reason = "nothing can set it"))]
pub(super) struct Text {
    pub(super) words: String,
    pub(super) plane: Space,
    /// Where the anchor is: from 0 at the left to 1 at the right, and from 0 at the last baseline to
    /// 1 at the top of the first line's capitals.
    pub(super) anchor: [f64; 2],
    /// From baseline to baseline.
    pub(super) pitch: f64,
    pub(super) width: Width,
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "text"), expect(dead_code, reason = "nothing can set it"))]
pub(super) enum Width {
    Natural,
    /// Lines are broken to fit this width.
    Wrapped(f64),
    /// The words are stretched to this width, or scaled to it both ways.
    Stretched(f64),
    Scaled(f64),
}

/// MTEXT's usual distance between baselines, in heights of a capital.
const PITCH: f64 = 5.0 / 3.0;

impl Text {
    pub(super) fn single_line(record: &Record<'_>, names: &Names) -> Result<Self> {
        /// How far descenders reach below the baseline.
        const DESCENT: f64 = 0.3;
        let (height, stretch) = (record.number(40, 1.0)?, record.number(41, 1.0)?);
        let across = record.integer(72, 0)?;
        let up = record.integer(if record.kind == "TEXT" { 73 } else { 74 }, 0)?;
        let first = record.point(10)?;
        let second = if record.text(11).is_some() { record.point(11)? } else { first };
        let (run, rise) = (second[0] - first[0], second[1] - first[1]);
        let length = run.hypot(rise) / height;
        let (origin, degrees, width) = match across {
            3 if length > 0.0 => {
                (first, rise.atan2(run).to_degrees(), Width::Scaled(length / stretch))
            }
            5 if length > 0.0 => {
                (first, rise.atan2(run).to_degrees(), Width::Stretched(length / stretch))
            }
            _ => (
                if (across, up) == (0, 0) { first } else { second },
                record.number(50, 0.0)?,
                Width::Natural,
            ),
        };
        let anchor = match (across, up) {
            (4, _) => [0.5; 2],
            _ => [[0.0, 0.5, 1.0].get(across as usize), [0.0, -DESCENT, 0.5, 1.0].get(up as usize)]
                .map(|share| share.copied().unwrap_or(0.0)),
        };
        let mirrors = record.integer(71, 0)?;
        let [x, y] = [2, 4].map(|bit| if mirrors & bit == 0 { height } else { -height });
        let slant = record.number(51, 0.0)?.to_radians().tan().clamp(-12.0, 12.0);
        let letters = Space {
            axes: [[x * stretch, 0.0, 0.0], [x * slant, y, 0.0], [0.0, 0.0, 1.0]],
            ..Space::WORLD
        };
        let plane = record.plane()?.at(origin).rotated(degrees).around(&letters);
        let words = symbols(&names.decode(record.text(1).unwrap_or_default()));
        Ok(Self { words, plane, anchor, pitch: PITCH, width })
    }

    /// Unlike that of TEXT, the place of MTEXT is in its block's own coordinates.
    pub(super) fn paragraphs(record: &Record<'_>, names: &Names) -> Result<Self> {
        let height = record.number(40, 1.0)?;
        let mut plane = record.plane()?.rotated(record.number(50, 0.0)?);
        if let Some(along) = space::unit(record.point(11)?) {
            let normal: Vec3 = plane.axes[2];
            plane.axes = [along, space::cross(normal, along), normal];
        }
        let plane = Space { origin: record.point(10)?, ..plane }.scaled([height; 3]);
        let corner = record.integer(71, 1)?.clamp(1, 9) - 1;
        let anchor = [0.5 * (corner % 3) as f64, 1.0 - 0.5 * (corner / 3) as f64];
        let parts = record.tags.iter().filter(|tag| tag.code == 3).map(|tag| tag.text());
        let bytes: Vec<u8> = parts.chain(record.text(1)).flatten().copied().collect();
        let width =
            Some(record.number(41, 0.0)? / height).filter(|width| (1.0..1e9).contains(width));
        Ok(Self {
            words: symbols(&unformatted(&names.decode(&bytes))),
            plane,
            anchor,
            pitch: PITCH * record.number(44, 1.0)?.clamp(0.25, 4.0),
            width: width.map_or(Width::Natural, Width::Wrapped),
        })
    }
}

/// Replaces `%%d` and its like, and drops the codes for underlining.
fn symbols(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("%%") {
        plain += before;
        let number = after.get(..3).and_then(|digits| digits.parse::<u8>().ok());
        let (symbol, length) = match after.chars().next().map(|code| code.to_ascii_lowercase()) {
            _ if number.is_some() => (number.map(char::from), 3),
            Some('d') => (Some('°'), 1),
            Some('p') => (Some('±'), 1),
            Some('c') => (Some('Ø'), 1),
            Some('%') => (Some('%'), 1),
            Some('u' | 'o' | 'k') => (None, 1),
            _ => (Some('%'), 0),
        };
        plain.extend(symbol);
        rest = &after[length..];
    }
    (plain + rest).replace("^J", "\n").replace("^I", " ").replace("^ ", "^")
}

/// MTEXT without its codes for fonts, sizes and colours. A stacked fraction is written on one line.
fn unformatted(text: &str) -> String {
    let (mut plain, mut characters) = (String::new(), text.chars());
    while let Some(character) = characters.next() {
        match (character, (character == '\\').then(|| characters.next()).flatten()) {
            ('{' | '}', _) | (_, Some('L' | 'l' | 'O' | 'o' | 'K' | 'k')) => {}
            (_, Some('P' | 'N' | 'X')) => plain.push('\n'),
            (_, Some('~')) => plain.push('\u{a0}'),
            (_, Some('S')) => {
                let stack: String = characters.by_ref().take_while(|&c| c != ';').collect();
                plain +=
                    stack.replace("^ ", "^").trim_matches('^').replace(['^', '#'], "/").as_str();
            }
            (_, Some('A' | 'C' | 'c' | 'F' | 'f' | 'H' | 'Q' | 'T' | 'W' | 'p')) => {
                characters.find(|&c| c == ';');
            }
            (character, escaped) => plain.push(escaped.unwrap_or(character)),
        }
    }
    plain
}
