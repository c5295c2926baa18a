//! [Axes, named instances](https://learn.microsoft.com/typography/opentype/spec/fvar) and the
//! mapping from their values to normalized coordinates.

use ttf_parser::{GlyphId, NormalizedCoordinate, hvar};

use super::Face;
use super::bytes::Bytes;
use super::names::tag;
use crate::error::{Error, Result};
use crate::font::Axis;
use crate::limits::Limit;

/// ttf-parser holds no more.
const AXES: Limit = Limit::new(63, "axes in a font");
const INSTANCES: Limit = Limit::new(4096, "named instances in a font");

/// A normalized coordinate of 1.
pub(super) const ONE: f64 = 16384.0;

impl Face {
    /// The axes, each at its default.
    pub(crate) fn axes(&self) -> Vec<Axis> {
        let axis = |fvar: &[u8], index: usize| {
            let record = fvar.part(fvar.u16(4)? + index * fvar.u16(10)?, 20)?;
            let (tag, default) = (tag(record), record.fixed(8)?);
            let name = self.string(record.u16(18)? as u16).unwrap_or_else(|| tag.clone());
            let (min, max) = (record.fixed(4)?.min(default), record.fixed(12)?.max(default));
            Some(Axis { tag, name, min, default, max, value: default })
        };
        let all = |fvar: &[u8]| (0..fvar.u16(8)?).map(|index| axis(fvar, index)).collect();
        self.table(b"fvar").and_then(all).unwrap_or_default()
    }

    /// The name of each instance, and its value on each axis.
    pub(crate) fn instances(&self) -> Vec<(String, Vec<f64>)> {
        let instance = |fvar: &[u8], index: usize| {
            let (axes, size) = (fvar.u16(8)?, fvar.u16(14)?);
            let record = fvar.part(fvar.u16(4)? + axes * fvar.u16(10)? + index * size, size)?;
            let values = (0..axes).map(|axis| record.fixed(4 + 4 * axis)).collect::<Option<_>>()?;
            Some((self.string(record.u16(0)? as u16)?, values))
        };
        let Some(fvar) = self.table(b"fvar") else { return Vec::new() };
        (0..fvar.u16(12).unwrap_or(0)).filter_map(|index| instance(fvar, index)).collect()
    }

    /// The same face with each axis at its `value`.
    pub(crate) fn varied(&self, axes: &[Axis]) -> Result<Self> {
        let mut coordinates: Vec<f64> = axes.iter().map(normalized).collect();
        if let Some(avar) = self.table(b"avar") {
            remap(avar, &mut coordinates)
                .ok_or_else(|| Error::invalid("the avar table is broken"))?;
        }
        let coordinates = coordinates.iter().map(|value| value.clamp(-ONE, ONE) as i16).collect();
        Self::parse(self.bytes().clone(), self.index, coordinates)
    }
}

pub(super) fn check_limits(fvar: &[u8]) -> Result<()> {
    AXES.check(fvar.u16(8).unwrap_or(0) as f64)?;
    INSTANCES.check(fvar.u16(12).unwrap_or(0) as f64).map(drop)
}

fn normalized(&Axis { min, default, max, value, .. }: &Axis) -> f64 {
    let reach = if value < default { default - min } else { max - default };
    if reach > 0.0 { ((value - default) / reach * ONE).round() } else { 0.0 }
}

/// Applies an avar table of version 1 or 2. ttf-parser ignores the whole of version 2.
fn remap(avar: &[u8], coordinates: &mut [f64]) -> Option<()> {
    let mut at = 8;
    for axis in 0..avar.u16(6)? {
        let map = avar.part(at + 2, 4 * avar.u16(at)?)?;
        let pairs = map.chunks(4).map(|pair| pair.i16(0).zip(pair.i16(2)));
        let coordinate = coordinates.get_mut(axis)?;
        *coordinate = interpolate(&pairs.collect::<Option<Vec<_>>>()?, *coordinate).round();
        at += 2 + map.len();
    }
    if avar.u16(0)? < 2 || avar.u32(at + 4)? == 0 {
        return Some(());
    }
    // Version 2 keeps a delta for each axis just as HVAR keeps one for each glyph.
    const HEADER: usize = 20;
    let moved = |offset: usize| if offset == 0 { 0 } else { (offset + HEADER) as u32 };
    let header = [0x0001_0000, moved(avar.u32(at + 4)?), moved(avar.u32(at)?), 0, 0];
    let as_hvar = [header.map(u32::to_be_bytes).as_flattened(), avar].concat();
    let deltas = hvar::Table::parse(&as_hvar)?;
    let before: Vec<NormalizedCoordinate> =
        coordinates.iter().map(|&c| (c as i16).into()).collect();
    for (axis, coordinate) in (0..).zip(coordinates) {
        *coordinate += deltas.advance_offset(GlyphId(axis), &before).map_or(0.0, f64::from).round();
    }
    Some(())
}

fn interpolate(map: &[(f64, f64)], value: f64) -> f64 {
    let next = map.iter().position(|&(from, _)| from >= value).unwrap_or(map.len());
    match (next.checked_sub(1).map(|before| map[before]), map.get(next).copied()) {
        (Some((x0, y0)), Some((x1, y1))) => y0 + (y1 - y0) * (value - x0) / (x1 - x0),
        (Some((from, to)), None) | (None, Some((from, to))) => value - from + to,
        (None, None) => value,
    }
}

/// An fvar table whose axes are tagged by number and run from −1 to 1. Through it, ttf-parser takes
/// normalized coordinates as they are.
pub(super) fn unit_axes(count: usize) -> Vec<u8> {
    let header = [0x0001_0000, 0x0010_0002, (count as u32) << 16 | 20, 0];
    let axes = (0..count as u32).flat_map(|axis| [axis, 0xffff_0000, 0, 0x0001_0000, 0]);
    header.into_iter().chain(axes).flat_map(u32::to_be_bytes).collect()
}
