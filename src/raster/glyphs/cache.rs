//! What is kept of each glyph, and for which sizes.

use std::f64::consts::SQRT_2;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::pipeline::{Outline, Small};
use crate::font::GlyphId;
use crate::outline::OutlineMode;

/// The default bound on the memory kept.
const MOST_BYTES: usize = 64 << 20;

/// Room for a font's printable ASCII.
const EXPECTED: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Glyph {
    Character(char),
    Id(GlyphId),
}

/// The sizes up to √2 to this power, and above those of the power before.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct HalfOctave(i32);

impl HalfOctave {
    /// That of a size above zero. All sizes up to 2 px share one.
    #[inline]
    pub(super) fn of(size: f64) -> Self {
        const FRACTION: u64 = (1 << 52) - 1;
        let below = size.to_bits() - 1;
        let upper = below & FRACTION >= SQRT_2.to_bits() & FRACTION;
        Self((2 * ((below >> 52) as i32 - 1023) + 1 + i32::from(upper)).max(2))
    }

    pub(super) fn largest(self) -> f64 {
        let power_of_two = f64::from_bits(((self.0 / 2 + 1023) as u64) << 52);
        if self.0 % 2 == 0 { power_of_two } else { power_of_two * SQRT_2 }
    }
}

/// The sizes that share their steps. One half octave is cut in two by the end of a range.
pub(super) type Class = (HalfOctave, Range);

/// The sizes up to 48 px, which is most text, or those up to 128, 512, 2048 px and so on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Range(HalfOctave);

impl Range {
    /// Stands for all ranges.
    const ALL: Self = Self(HalfOctave(0));

    const TEXT: (Self, f64) = (Self(HalfOctave(1)), 48.0);

    #[inline]
    pub(super) fn of(size: f64) -> Self {
        let HalfOctave(power) = HalfOctave::of(size);
        if size <= Self::TEXT.1 { Self::TEXT.0 } else { Self(HalfOctave((power + 1) / 4 * 4 + 2)) }
    }

    pub(super) fn largest(self) -> f64 {
        if self == Self::TEXT.0 { Self::TEXT.1 } else { self.0.largest() }
    }
}

pub(super) struct Cache {
    outlines: FxHashMap<(GlyphId, Range), Outline>,
    small: FxHashMap<(Glyph, Class), Small>,
    bytes: usize,
    pub(super) most_bytes: usize,
}

impl Default for Cache {
    fn default() -> Self {
        Self {
            outlines: FxHashMap::with_capacity_and_hasher(EXPECTED, FxBuildHasher),
            small: FxHashMap::with_capacity_and_hasher(EXPECTED, FxBuildHasher),
            bytes: 0,
            most_bytes: MOST_BYTES,
        }
    }
}

impl Cache {
    pub(super) fn clear(&mut self) {
        self.outlines.clear();
        self.small.clear();
        self.bytes = 0;
    }

    #[inline]
    pub(super) fn small(&self, glyph: Glyph, sizes: Class) -> Option<&Small> {
        self.small.get(&(glyph, sizes))
    }

    #[inline]
    pub(super) fn outline(
        &self,
        glyph: GlyphId,
        range: Range,
        mode: OutlineMode,
    ) -> Option<&Outline> {
        let unfitted =
            (mode != OutlineMode::Spline).then(|| self.outlines.get(&(glyph, Range::ALL)));
        unfitted.flatten().or_else(|| self.outlines.get(&(glyph, range)))
    }

    pub(super) fn keep_small(&mut self, glyph: Glyph, sizes: Class, small: Small) {
        if self.make_room(small.bytes()) {
            self.small.insert((glyph, sizes), small);
        }
    }

    pub(super) fn keep_outline(&mut self, glyph: GlyphId, range: Range, outline: Outline) {
        if self.make_room(outline.bytes()) {
            let range = if outline.suits_every_size { Range::ALL } else { range };
            self.outlines.insert((glyph, range), outline);
        }
    }

    /// Whether an entry of this size is to be kept.
    fn make_room(&mut self, bytes: usize) -> bool {
        if self.bytes + bytes > self.most_bytes {
            self.clear();
        }
        let fits = bytes <= self.most_bytes;
        self.bytes += if fits { bytes } else { 0 };
        fits
    }
}
