//! The group codes and values of a text or binary DXF file, gathered into records.

use super::space::{self, Space, Vec3};
use crate::error::{Error, Result};
use crate::formats::decode::excerpt;
use crate::limits::Limit;

const BINARY_MARK: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
const TAGS: Limit = Limit::new(16_000_000, "values in one DXF entity");

/// The other codes hold comments, extended data and the like: nothing that is drawn.
fn is_used(code: i16) -> bool {
    matches!(code, ..240 | 290 | 330 | 360 | 420)
}

/// A line of a text file, or a byte of a binary one.
#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    Line(u32),
    Byte(u32),
}

impl Place {
    pub(super) fn locate(self, error: Error) -> Error {
        match self {
            Self::Line(line) => error.at_line(line as usize),
            Self::Byte(_) if error.kind() == crate::error::ErrorKind::Limit => error,
            Self::Byte(_) => Error::invalid(format!("{self}: {error}")),
        }
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Byte(byte) => write!(f, "byte {byte}"),
        }
    }
}

#[derive(Clone, Copy)]
enum Value<'a> {
    Text(&'a [u8]),
    Number(f64),
}

#[derive(Clone, Copy)]
pub(super) struct Tag<'a> {
    pub(super) code: i16,
    value: Value<'a>,
    place: Place,
}

impl<'a> Tag<'a> {
    pub(super) fn text(&self) -> &'a [u8] {
        match self.value {
            Value::Text(text) => text,
            Value::Number(_) => b"",
        }
    }

    /// The value as a finite number. DXF has no thousands marks, so a comma is a decimal one.
    pub(super) fn number(&self) -> Result<f64> {
        let text = String::from_utf8_lossy(self.text());
        let number = match self.value {
            Value::Number(number) => Some(number),
            Value::Text(_) => text.parse().or_else(|_| text.replace(',', ".").parse()).ok(),
        };
        number.filter(|number| number.is_finite()).ok_or_else(|| {
            let found = number.map_or_else(|| quoted(self.text()), |number| number.to_string());
            let cause = format!("group code {} needs a finite number, not {found}", self.code);
            self.place.locate(Error::invalid(cause))
        })
    }
}

/// The start of some text, fit for a one-line message.
fn quoted(text: &[u8]) -> String {
    excerpt(&String::from_utf8_lossy(text))
}

/// A tag with code 0, and the tags up to the next such.
pub(super) struct Record<'a> {
    /// In upper case. It is empty for the tags before the first code 0.
    pub(super) kind: String,
    pub(super) place: Place,
    pub(super) tags: Vec<Tag<'a>>,
}

impl<'a> Record<'a> {
    fn find(&self, code: i16) -> Option<&Tag<'a>> {
        self.tags.iter().find(|tag| tag.code == code)
    }

    pub(super) fn text(&self, code: i16) -> Option<&'a [u8]> {
        self.find(code).map(Tag::text)
    }

    pub(super) fn number(&self, code: i16, default: f64) -> Result<f64> {
        self.find(code).map_or(Ok(default), Tag::number)
    }

    pub(super) fn integer(&self, code: i16, default: i32) -> Result<i64> {
        Ok(self.number(code, default.into())? as i64)
    }

    /// The last handle with this code.
    pub(super) fn handle(&self, code: i16) -> Option<u64> {
        let tag = self.tags.iter().rfind(|tag| tag.code == code)?;
        u64::from_str_radix(str::from_utf8(tag.text()).ok()?, 16).ok()
    }

    pub(super) fn point(&self, code: i16) -> Result<Vec3> {
        Ok([self.number(code, 0.0)?, self.number(code + 10, 0.0)?, self.number(code + 20, 0.0)?])
    }

    /// The entity's own coordinate system, which follows from its extrusion.
    pub(super) fn plane(&self) -> Result<Space> {
        let given = [self.number(210, 0.0)?, self.number(220, 0.0)?, self.number(230, 1.0)?];
        Ok(Space::of_extrusion(space::unit(given).unwrap_or(Space::WORLD.axes[2])))
    }

    /// The tags before `end`, as records that each start with `code`.
    pub(super) fn parts(&self, code: i16, end: usize) -> impl Iterator<Item = Self> {
        let parts = self.tags[..end].chunk_by(move |_, next| next.code != code);
        let record = |tags: &[Tag<'a>]| Self {
            kind: String::new(),
            place: tags[0].place,
            tags: tags.to_vec(),
        };
        parts.filter(move |tags| tags[0].code == code).map(record)
    }

    pub(super) fn numbers(&self, code: i16) -> Result<Vec<f64>> {
        self.tags.iter().filter(|tag| tag.code == code).map(Tag::number).collect()
    }

    /// Every group of values that starts with the first of `codes`. Those left out are zero.
    pub(super) fn groups<const N: usize>(&self, codes: [i16; N]) -> Result<Vec<[f64; N]>> {
        let mut groups: Vec<[f64; N]> = Vec::new();
        for tag in &self.tags {
            let Some(index) = codes.iter().position(|&code| code == tag.code) else { continue };
            groups.extend((index == 0).then_some([0.0; N]));
            if let Some(group) = groups.last_mut() {
                group[index] = tag.number()?;
            }
        }
        Ok(groups)
    }
}

pub(super) struct Reader<'a> {
    bytes: &'a [u8],
    at: usize,
    line: u32,
    /// The bytes in a group code, if the file is binary.
    code_size: Option<usize>,
    /// The tag that starts the next record.
    next: Option<Tag<'a>>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        let (at, code_size) = match bytes.strip_prefix(BINARY_MARK) {
            // R12 has codes of one byte. A file starts with code 0, or with a comment, code 999.
            Some([0, 0, ..] | [0xe7, 3, ..]) => (BINARY_MARK.len(), Some(2)),
            Some(_) => (BINARY_MARK.len(), Some(1)),
            None => (if bytes.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 }, None),
        };
        let start = Tag { code: 0, value: Value::Text(b""), place: Place::Line(1) };
        Self { bytes, at, line: 0, code_size, next: Some(start) }
    }

    pub(super) fn record(&mut self) -> Result<Option<Record<'a>>> {
        let Some(first) = self.next.take() else { return Ok(None) };
        let name = &first.text()[..first.text().len().min(40)];
        let kind = name.escape_ascii().to_string().to_ascii_uppercase();
        let mut record = Record { kind, place: first.place, tags: Vec::new() };
        let mut after_words = false;
        while record.kind != "EOF" {
            let tag = match self.code_size {
                Some(size) => self.binary_tag(size)?,
                None => self.text_tag(after_words)?,
            };
            let Some(tag) = tag else { break };
            after_words = matches!(tag.code, 1 | 3 | 4 | 300..=309 | 999 | 1000);
            if tag.code == 0 {
                self.next = Some(tag);
                break;
            } else if is_used(tag.code) {
                TAGS.check(record.tags.len() as f64 + 1.0).map_err(|e| first.place.locate(e))?;
                record.tags.push(tag);
            }
        }
        Ok(Some(record))
    }

    fn line(&mut self) -> Option<&'a [u8]> {
        let rest = self.bytes.get(self.at..).filter(|rest| !rest.is_empty())?;
        let length = rest.iter().position(|b| matches!(b, b'\n' | b'\r')).unwrap_or(rest.len());
        self.at += length
            + match rest[length..] {
                [b'\r', b'\r', b'\n', ..] => 3,
                [b'\r', b'\n', ..] => 2,
                _ => 1,
            };
        self.line += 1;
        Some(rest[..length].trim_ascii())
    }

    /// Free text may have line breaks in it, so `after_words` the next code is looked for.
    fn text_tag(&mut self, after_words: bool) -> Result<Option<Tag<'a>>> {
        while let Some(line) = self.line() {
            match str::from_utf8(line).ok().and_then(|code| code.parse().ok()) {
                Some(code) => {
                    let value = self.line().map(Value::Text);
                    return Ok(value.map(|value| Tag {
                        code,
                        value,
                        place: Place::Line(self.line),
                    }));
                }
                None if after_words || matches!(line, b"" | b"\x1a") => {}
                None => {
                    let cause = format!("{} is not a DXF group code", quoted(line));
                    return Err(Place::Line(self.line).locate(Error::invalid(cause)));
                }
            }
        }
        Ok(None)
    }

    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let taken = *self.bytes.get(self.at..)?.first_chunk()?;
        self.at += N;
        Some(taken)
    }

    fn binary_tag(&mut self, code_size: usize) -> Result<Option<Tag<'a>>> {
        let place = Place::Byte(self.at as u32);
        let code = match (code_size == 1).then(|| self.take()) {
            None | Some(Some([255])) => self.take().map(i16::from_le_bytes),
            Some(short) => short.map(|[code]| code.into()),
        };
        let Some(code) = code else { return Ok(None) };
        if !(0..=1071).contains(&code) {
            return Err(place.locate(Error::invalid(format!("{code} is not a DXF group code"))));
        }
        Ok(self.binary_value(code).map(|value| Tag { code, value, place }))
    }

    fn binary_value(&mut self, code: i16) -> Option<Value<'a>> {
        Some(Value::Number(match code {
            10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
                f64::from_le_bytes(self.take()?)
            }
            60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
                i16::from_le_bytes(self.take()?).into()
            }
            90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(self.take()?).into(),
            160..=169 => i64::from_le_bytes(self.take()?) as f64,
            290..=299 => u8::from_le_bytes(self.take()?).into(),
            310..=319 | 1004 => {
                let [length] = self.take()?;
                self.at += usize::from(length);
                0.0
            }
            _ => {
                let rest = self.bytes.get(self.at..)?;
                let length = rest.iter().position(|&byte| byte == 0)?;
                self.at += length + 1;
                return Some(Value::Text(rest[..length].trim_ascii()));
            }
        }))
    }
}
