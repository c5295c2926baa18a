//! The two containers of CFF and CFF2 tables.

use std::ops::Range;

use super::bytes::Bytes;

/// An array of byte strings.
#[derive(Default)]
pub(super) struct Index<'a> {
    pub(super) count: usize,
    /// Where it ends in its table.
    pub(super) end: usize,
    offset_size: usize,
    offsets: &'a [u8],
    data: &'a [u8],
}

impl<'a> Index<'a> {
    pub(super) fn parse(table: &'a [u8], at: usize, is_cff2: bool) -> Option<Self> {
        let (count, at) = if is_cff2 { (table.u32(at)?, at + 4) } else { (table.u16(at)?, at + 2) };
        if count == 0 {
            return Some(Self { end: at, ..Self::default() });
        }
        let offset_size = table.u8(at).filter(|size| (1..=4).contains(size))?;
        let offsets = table.part(at + 1, count.checked_add(1)?.checked_mul(offset_size)?)?;
        let index = Self { count, offset_size, offsets, ..Self::default() };
        let start = at + 1 + offsets.len();
        let data = table.part(start, index.offset(count)?)?;
        Some(Self { data, end: start + data.len(), ..index })
    }

    pub(super) fn get(&self, item: usize) -> Option<&'a [u8]> {
        (item < self.count).then(|| self.data.get(self.offset(item)?..self.offset(item + 1)?))?
    }

    fn offset(&self, item: usize) -> Option<usize> {
        let bytes = self.offsets.part(item * self.offset_size, self.offset_size)?;
        bytes.iter().fold(0_usize, |sum, &byte| sum << 8 | usize::from(byte)).checked_sub(1)
    }
}

/// Lists of numbers by key.
#[derive(Default)]
pub(super) struct Dict {
    numbers: Vec<f64>,
    entries: Vec<(u16, Range<usize>)>,
}

impl Dict {
    pub(super) fn parse(data: &[u8]) -> Option<Self> {
        u16::try_from(data.len()).ok()?;
        let (mut dict, mut at, mut first) = (Self::default(), 0, 0);
        while let Some(&byte) = data.get(at) {
            let (number, size) = match byte {
                29 => (i32::from_be_bytes(data.array(at + 1)?).into(), 5),
                30 => decimal(&data[at + 1..])?,
                28 | 32..=254 => number(&data[at..])?,
                _ => {
                    let key = if byte == 12 { data.u16(at)? as u16 } else { byte.into() };
                    dict.entries.push((key, first..dict.numbers.len()));
                    first = dict.numbers.len();
                    at += 1 + usize::from(byte == 12);
                    continue;
                }
            };
            dict.numbers.push(number);
            at += size;
        }
        Some(dict)
    }

    pub(super) fn get(&self, key: u16) -> Option<&[f64]> {
        let (_, range) = self.entries.iter().find(|entry| entry.0 == key)?;
        self.numbers.get(range.clone())
    }

    pub(super) fn offset(&self, key: u16) -> Option<usize> {
        self.get(key)?.last().map(|&number| number as u32 as usize)
    }
}

/// The number at the start of `data`, and its size in bytes.
pub(super) fn number(data: &[u8]) -> Option<(f64, usize)> {
    let first = f64::from(*data.first()?);
    Some(match data[0] {
        28 => (data.i16(1)?, 3),
        32..=246 => (first - 139.0, 1),
        247..=250 => ((first - 247.0) * 256.0 + data.u8(1)? as f64 + 108.0, 2),
        251..=254 => ((251.0 - first) * 256.0 - data.u8(1)? as f64 - 108.0, 2),
        255 => (data.fixed(1)?, 5),
        _ => return None,
    })
}

/// A number written with one character to each half byte, and its size with the byte before it.
fn decimal(data: &[u8]) -> Option<(f64, usize)> {
    const SIGNS: [&str; 15] =
        ["0", "1", "2", "3", "4", "5", "6", "7", "8", "9", ".", "e", "e-", "?", "-"];
    let halves = data.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    let count = halves.clone().position(|half| half == 15)?;
    let text: String = halves.take(count).map(|half| SIGNS[usize::from(half)]).collect();
    Some((text.parse().unwrap_or(0.0), count / 2 + 2))
}
