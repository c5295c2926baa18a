//! [TrueType outlines](https://learn.microsoft.com/typography/opentype/spec/glyf).
//!
//! ttf-parser draws the contours. The components are placed here, because it misreads scaled
//! offsets and matched points, passes over broken components, and has no bound on their number.

use kurbo::{Affine, Point, Vec2};
use ttf_parser::{Face, GlyphId};

use super::bytes::Bytes;
use super::pen::PathSink;
use crate::error::{Error, Result};
use crate::limits::Limit;

const COMPONENTS: Limit = Limit::new(4096, "components in a glyph");
const NESTING: Limit = Limit::new(30, "levels of nested components");
const POINTS: Limit = Limit::new(1 << 16, "points in a glyph");
/// Inferring a missing delta may scan all the points, so the work is at most points² × deltas.
const VARIATION_STEPS: Limit = Limit::new(1 << 30, "steps to vary a glyph");

// A component's flags.
const WORD_ARGUMENTS: usize = 0x0001;
const HAS_OFFSET: usize = 0x0002;
const HAS_SCALE: usize = 0x0008;
const HAS_MORE: usize = 0x0020;
const HAS_TWO_SCALES: usize = 0x0040;
const HAS_MATRIX: usize = 0x0080;
const LENDS_METRICS: usize = 0x0200;
const SCALED_OFFSET: usize = 0x0800;
const UNSCALED_OFFSET: usize = 0x1000;

pub(super) struct TrueType<'a> {
    pub(super) glyf: &'a [u8],
    pub(super) loca: &'a [u8],
    pub(super) long_offsets: bool,
    /// Only if an axis is away from its default.
    pub(super) gvar: Option<&'a [u8]>,
}

/// What ttf-parser draws in one call: a simple glyph, or a composite whose components vary.
struct Part {
    glyph: GlyphId,
    transform: Affine,
    contours: usize,
    varies: bool,
}

/// What has been found under one composite glyph.
#[derive(Default)]
struct Walk {
    parts: Vec<Part>,
    components: usize,
    points: usize,
    steps: f64,
    /// How many components ttf-parser would have misplaced.
    mended: usize,
}

struct Component {
    flags: usize,
    glyph: GlyphId,
    /// An offset, or the numbers of two points that must meet.
    arguments: [f64; 2],
    matrix: Affine,
}

fn broken() -> Error {
    Error::invalid("its outline in the glyf table is broken")
}

impl TrueType<'_> {
    pub(super) fn draw(&self, face: &Face, glyph: GlyphId, pen: &mut PathSink) -> Result<()> {
        let (data, mut walk) = (self.data(glyph).ok_or_else(broken)?, Walk::default());
        if !is_composite(data) {
            let Some(part) = self.simple(glyph, data, &mut walk)? else { return Ok(()) };
            return part.draw(face, self.bearing_shift(face, glyph), pen);
        }
        let metrics = self.collect(glyph, 0, &mut walk)?;
        let shift = self.bearing_shift(face, metrics);
        walk.parts.iter().try_for_each(|part| part.draw(face, shift, pen))
    }

    /// A glyph's bytes, which are none for a blank one.
    fn data(&self, glyph: GlyphId) -> Option<&[u8]> {
        offset_range(self.loca, self.long_offsets, glyph).and_then(|range| match range {
            range if range.start == range.end => Some(&[][..]),
            range => self.glyf.get(range),
        })
    }

    /// How many sets of deltas move a glyph.
    fn delta_sets(&self, glyph: GlyphId) -> usize {
        let count = |gvar: &[u8]| {
            let range = offset_range(gvar.get(20..)?, gvar.u16(14)? & 1 == 1, glyph)?;
            Some(gvar.get(gvar.u32(16)?..)?.get(range)?.u16(0)? & 0x0fff)
        };
        self.gvar.and_then(count).unwrap_or(0)
    }

    /// The side bearing in hmtx, and not the coordinates in glyf, says where the origin is.
    fn bearing_shift(&self, face: &Face, glyph: GlyphId) -> f64 {
        let left = self.data(glyph).and_then(|data| data.i16(2));
        let bearing = face.tables().hmtx.and_then(|table| table.side_bearing(glyph));
        let moved = self.gvar.and_then(|_| face.glyph_phantom_points(glyph));
        bearing.zip(left).map_or(0.0, |(bearing, left)| f64::from(bearing) - left)
            - moved.map_or(0.0, |points| points.left.x.into())
    }

    fn simple(&self, glyph: GlyphId, data: &[u8], walk: &mut Walk) -> Result<Option<Part>> {
        let contours = if data.is_empty() { 0 } else { data.u16(0).ok_or_else(broken)? };
        if contours == 0 {
            return Ok(None);
        }
        let points = data.u16(8 + 2 * contours).ok_or_else(broken)? + 1;
        let sets = self.delta_sets(glyph);
        walk.points += points;
        walk.steps += (points as f64).powi(2) * sets as f64;
        POINTS.check(walk.points as f64)?;
        VARIATION_STEPS.check(walk.steps)?;
        // ttf-parser is silent about a glyph of one point.
        let contours = if points == 1 { 0 } else { contours };
        Ok(Some(Part { glyph, transform: Affine::IDENTITY, contours, varies: sets > 0 }))
    }

    /// Adds a glyph's parts to the walk, and returns the glyph whose metrics it has.
    fn collect(&self, glyph: GlyphId, depth: usize, walk: &mut Walk) -> Result<GlyphId> {
        let data = self.data(glyph).ok_or_else(broken)?;
        if !is_composite(data) {
            let part = self.simple(glyph, data, walk)?;
            walk.parts.extend(part);
            return Ok(glyph);
        }
        NESTING.check((depth + 1) as f64)?;
        let (first, mended, sets) = (walk.parts.len(), walk.mended, self.delta_sets(glyph));
        let (mut at, mut metrics) = (10, glyph);
        loop {
            let component = Component::read(data, &mut at).ok_or_else(broken)?;
            walk.components = COMPONENTS.check((walk.components + 1) as f64)?;
            let own = walk.parts.len();
            let lender = self.collect(component.glyph, depth + 1, walk)?;
            if component.flags & LENDS_METRICS != 0 {
                metrics = lender;
            }
            walk.mended += usize::from(component.is_misread());
            let (before, parts) = walk.parts[first..].split_at_mut(own - first);
            let transform =
                component.matrix.then_translate(self.offset(&component, before, parts)?);
            parts.iter_mut().for_each(|part| part.transform = transform * part.transform);
            if component.flags & HAS_MORE == 0 {
                break;
            }
        }
        if sets > 0 {
            // Only ttf-parser knows how far the components move, so it must draw them together.
            if walk.mended > mended {
                return Err(varied_placement());
            }
            let contours = walk.parts.drain(first..).map(|part| part.contours).sum();
            walk.parts.push(Part { glyph, transform: Affine::IDENTITY, contours, varies: true });
        }
        Ok(metrics)
    }

    /// Where a component made of `parts` goes, after those `before` it.
    fn offset(&self, component: &Component, before: &[Part], parts: &[Part]) -> Result<Vec2> {
        let [first, second] = component.arguments;
        if component.flags & HAS_OFFSET != 0 {
            let [a, b, c, d, ..] = component.matrix.as_coeffs();
            let [x, y] = if component.is_misread() { [a.hypot(c), b.hypot(d)] } else { [1.0; 2] };
            return Ok(Vec2::new(first * x, second * y));
        }
        if before.iter().chain(parts).any(|part| part.varies) {
            return Err(varied_placement());
        }
        let points = self.point(before, first as usize).zip(self.point(parts, second as usize));
        let (fixed, moving) = points.ok_or_else(|| {
            Error::unsupported("a point-matched component names a point that is in no contour")
        })?;
        Ok(fixed - component.matrix * moving)
    }

    /// The point with a given number among simple glyphs, on the curve or off it.
    fn point(&self, parts: &[Part], mut number: usize) -> Option<Point> {
        for part in parts {
            let data = self.data(part.glyph)?;
            let end = 10 + 2 * data.u16(0)?;
            let count = data.u16(end - 2)? + 1;
            if number < count {
                let packed = data.get(end + 2 + data.u16(end)?..)?;
                return Some(part.transform * unpack_point(packed, count, number)?);
            }
            number -= count;
        }
        None
    }
}

fn varied_placement() -> Error {
    Error::unsupported("point-matched components and scaled component offsets cannot be varied")
}

fn is_composite(data: &[u8]) -> bool {
    data.first().is_some_and(|&high| high >= 0x80)
}

/// A glyph's entry in an array of offsets, as in loca and gvar.
fn offset_range(offsets: &[u8], long: bool, glyph: GlyphId) -> Option<std::ops::Range<usize>> {
    let offset = |i| if long { offsets.u32(4 * i) } else { Some(2 * offsets.u16(2 * i)?) };
    Some(offset(usize::from(glyph.0))?..offset(usize::from(glyph.0) + 1)?)
}

/// One of `count` points, from their flags, x steps and y steps.
fn unpack_point(packed: &[u8], count: usize, number: usize) -> Option<Point> {
    const REPEATS: usize = 0x08;
    let (mut flags, mut at) = (Vec::new(), 0);
    while flags.len() < count {
        let flag = packed.u8(at)?;
        let repeats = if flag & REPEATS == 0 { 0 } else { packed.u8(at + 1)? };
        at += 1 + usize::from(flag & REPEATS != 0);
        flags.extend(std::iter::repeat_n(flag, repeats + 1));
    }
    let mut coordinate = |short: usize, same_or_positive: usize| {
        let mut sum = 0.0;
        for (index, flag) in flags.iter().enumerate() {
            let (step, size) = match (flag & short != 0, flag & same_or_positive != 0) {
                (true, true) => (packed.u8(at)? as f64, 1),
                (true, false) => (-(packed.u8(at)? as f64), 1),
                (false, true) => (0.0, 0),
                (false, false) => (packed.i16(at)?, 2),
            };
            at += size;
            sum += if index <= number { step } else { 0.0 };
        }
        Some(sum)
    };
    Some(Point::new(coordinate(0x02, 0x10)?, coordinate(0x04, 0x20)?))
}

impl Part {
    fn draw(&self, face: &Face, shift: f64, pen: &mut PathSink) -> Result<()> {
        let (tables, before) = (face.tables(), pen.finished);
        let glyf = tables.glyf.ok_or_else(broken)?;
        pen.transform = self.transform.then_translate(Vec2::new(shift, 0.0));
        // What these return does not tell a broken glyph from a whole one. The contours do.
        match tables.gvar.filter(|_| self.varies) {
            Some(gvar) => gvar.outline(glyf, face.variation_coordinates(), self.glyph, pen),
            None => glyf.outline(self.glyph, pen),
        };
        match (pen.finished - before == self.contours, self.varies) {
            (true, _) => Ok(()),
            (false, true) => Err(Error::invalid("its data in the glyf or gvar table is broken")),
            (false, false) => Err(broken()),
        }
    }
}

impl Component {
    fn read(data: &[u8], at: &mut usize) -> Option<Self> {
        let (flags, glyph) = (data.u16(*at)?, GlyphId(data.u16(*at + 2)? as u16));
        let size = 1 + (flags & WORD_ARGUMENTS);
        let argument = |at| match (size, flags & HAS_OFFSET != 0) {
            (2, true) => data.i16(at),
            (2, false) => Some(data.u16(at)? as f64),
            (_, true) => Some(f64::from(*data.get(at)? as i8)),
            (_, false) => Some(data.u8(at)? as f64),
        };
        let arguments = [argument(*at + 4)?, argument(*at + 4 + size)?];
        *at += 4 + 2 * size;
        let mut next = || {
            *at += 2;
            Some(data.i16(*at - 2)? / 16384.0)
        };
        let matrix = if flags & HAS_MATRIX != 0 {
            Affine::new([next()?, next()?, next()?, next()?, 0.0, 0.0])
        } else if flags & HAS_TWO_SCALES != 0 {
            Affine::scale_non_uniform(next()?, next()?)
        } else if flags & HAS_SCALE != 0 {
            Affine::scale(next()?)
        } else {
            Affine::IDENTITY
        };
        Some(Self { flags, glyph, arguments, matrix })
    }

    /// Whether it is placed by matched points, or by an offset that its matrix scales.
    fn is_misread(&self) -> bool {
        let scaled = self.flags & (SCALED_OFFSET | UNSCALED_OFFSET) == SCALED_OFFSET;
        self.flags & HAS_OFFSET == 0 || (scaled && self.matrix != Affine::IDENTITY)
    }
}
