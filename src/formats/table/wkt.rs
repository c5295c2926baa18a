//! Well-known text, the geometry of GIS programs and databases (OGC 06-103r4, section 7).

use std::fmt::Write;

use super::form::{Form, Source};
use super::records::lines;
use crate::error::{Error, Result};
use crate::formats::decode::excerpt;
use crate::limits::POINTS;

const STRAIGHT: [&str; 10] = [
    "polygon",
    "multipolygon",
    "linestring",
    "multilinestring",
    "linearring",
    "triangle",
    "geometrycollection",
    "polyhedralsurface",
    "point",
    "multipoint",
];
const CURVED: [&str; 5] =
    ["circularstring", "compoundcurve", "curvepolygon", "multicurve", "multisurface"];
/// A geometry must start within so many bytes for a text to be taken as WKT.
const HEAD: usize = 4096;

/// The type of geometry that a text starts with, whether its third number is a measure and not a
/// height, and the text from its first bracket.
fn keyword(text: &str) -> Option<(&'static str, bool, &str)> {
    /// No type's name, with its suffix and spaces, is longer.
    const LONGEST: usize = 40;
    let open = text.bytes().take(LONGEST).position(|byte| byte == b'(')?;
    let (name, body) = text.split_at(open);
    STRAIGHT.iter().chain(&CURVED).find_map(|&kind| {
        name.get(..kind.len()).filter(|start| start.eq_ignore_ascii_case(kind))?;
        let suffix = name[kind.len()..].trim().to_ascii_lowercase();
        ["", "z", "m", "zm"].contains(&suffix.as_str()).then(|| (kind, suffix == "m", body))
    })
}

/// Where the first geometry starts that a text has in its first `most` bytes.
fn find(text: &str, most: usize) -> Option<usize> {
    let starts = text.char_indices().take_while(|&(at, _)| at < most);
    let is_word = |&(at, c): &(usize, char)| {
        c.is_ascii_alphabetic() && !text[..at].ends_with(char::is_alphanumeric)
    };
    starts.filter(is_word).map(|(at, _)| at).find(|&at| keyword(&text[at..]).is_some())
}

/// The table of the geometries in a text, which may be a column of a CSV file; or `None` if it is
/// some other kind of text. A blank line ends each ring.
pub(super) fn to_table(text: &str) -> Result<Option<Source<'static>>> {
    // `Point(1, 2)` is how programs print a pair, and `Polygon (rev 2)` is a title.
    let is_wkt =
        find(text, HEAD).and_then(|at| keyword(&text[at..])).is_some_and(|(_, _, body)| {
            let first = body.trim_start_matches(|c: char| c == '(' || c.is_whitespace());
            let mut numbers = first.split([',', ')']).next().unwrap_or("").split_whitespace();
            let is_empty = first.get(..5).is_some_and(|word| word.eq_ignore_ascii_case("empty"));
            is_empty
                || keyword(first).is_some()
                || numbers.next().is_some_and(|x| x.parse::<f64>().is_ok())
                    && numbers.next().is_some_and(|y| y.parse::<f64>().is_ok())
        });
    if !is_wkt {
        return Ok(None);
    }
    let mut writer = Writer {
        text,
        rows: String::new(),
        starts: Vec::new(),
        has_z: false,
        has_sides: false,
        points: 0,
    };
    let mut at = 0;
    while let Some(start) = find(&text[at..], usize::MAX) {
        at = writer.geometry(at + start)?;
    }
    let Writer { rows, starts, has_z, has_sides, .. } = writer;
    let mut ends = lines(text)
        .map(|line| (line.line as u32, offset(text, line.text) + line.text.len()))
        .peekable();
    let line = |start: usize| {
        while ends.next_if(|&(_, end)| end < start).is_some() {}
        ends.peek().map_or(1, |&(line, _)| line)
    };
    let lines = Some([0].into_iter().chain(starts).map(line).collect());
    let text = format!("x\ty{}\n{rows}", if has_z { "\tz" } else { "" }).into();
    Ok(Some(Source {
        text,
        form: if has_sides { Form::Wkt } else { Form::Labelled },
        lines,
        warnings: Vec::new(),
    }))
}

fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

struct Writer<'a> {
    text: &'a str,
    rows: String,
    /// Where in the text each line of the rows comes from.
    starts: Vec<usize>,
    has_z: bool,
    has_sides: bool,
    points: usize,
}

impl Writer<'_> {
    /// Writes the geometry that starts at a place, and gives the place after it.
    fn geometry(&mut self, start: usize) -> Result<usize> {
        let (mut depth, mut kind, mut is_measured) = (0_usize, "", false);
        let mut at = start;
        while let Some(length) = self.text[at..].find(['(', ')', ',']) {
            let (item, mark) =
                (self.text[at..at + length].trim(), self.text.as_bytes()[at + length]);
            let place = offset(self.text, item);
            if mark == b'(' && !item.is_empty() {
                (kind, is_measured, _) = keyword(&self.text[place..])
                    .ok_or_else(|| self.fault(item, "is not a type of geometry"))?;
                if CURVED.contains(&kind) {
                    let cause = format!(
                        "WKT with arcs ({}) is not read; export it as DXF, or as straight lines",
                        kind.to_uppercase()
                    );
                    return Err(self.locate(Error::unsupported(cause), place));
                }
            } else if !item.is_empty() && !item.to_ascii_lowercase().ends_with("empty") {
                self.position(item, is_measured)?;
                if mark == b')' && !kind.ends_with("point") {
                    self.has_sides = true;
                    self.rows.push('\n');
                    self.starts.push(place);
                }
            }
            at += length + 1;
            depth = match mark {
                b'(' => depth + 1,
                b')' if depth <= 1 => return Ok(at),
                b')' => depth - 1,
                _ => depth,
            };
        }
        Err(self.locate(Error::invalid("a bracket of this WKT geometry is never closed"), start))
    }

    fn position(&mut self, item: &str, is_measured: bool) -> Result<()> {
        let parse = |cell: &str| cell.parse().ok().filter(|number: &f64| number.is_finite());
        let numbers: Option<Vec<f64>> = item.split_whitespace().take(5).map(parse).collect();
        let (x, y, z) = match numbers.as_deref() {
            Some(&[x, y]) => (x, y, None),
            Some(&[x, y, z] | &[x, y, z, _]) => (x, y, (!is_measured).then_some(z)),
            _ => return Err(self.fault(item, "is not a position of two to four finite numbers")),
        };
        self.points += 1;
        if self.points > POINTS.most {
            return Err(self.locate(POINTS.exceeded(), offset(self.text, item)));
        }
        self.has_z |= z.is_some();
        _ = write!(self.rows, "{x:?}\t{y:?}");
        _ = z.map(|z| write!(self.rows, "\t{z:?}"));
        self.rows.push('\n');
        self.starts.push(offset(self.text, item));
        Ok(())
    }

    fn fault(&self, item: &str, cause: &str) -> Error {
        self.locate(
            Error::invalid(format!("{} in this WKT {cause}", excerpt(item))),
            offset(self.text, item),
        )
    }

    fn locate(&self, error: Error, place: usize) -> Error {
        let before = lines(self.text).take_while(|line| offset(self.text, line.text) <= place);
        error.at_line(before.last().map_or(1, |line| line.line))
    }
}
