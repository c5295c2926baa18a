//! How far two images may differ and still match.

use super::region::Region;

/// The least contrast that is an edge. A faint edge may be a line thinner than a pixel, which a
/// rasterizer gets wrong by as many levels as a thick one, so it has a share of the full allowance.
const FAINTEST_EDGE: f32 = 8.0;

/// The farthest that content may be allowed to move, in pixels. The search grows as its square.
pub(super) const MOST_SHIFT: u32 = 32;

/// How far two images may differ and still match.
///
/// Differences are in levels of 255, in the premultiplied channel that differs most. A pixel may
/// differ by half the contrast of the 3×3 pixels around it, taken in the image where that is less,
/// and held between [`flat`](Self::flat) and [`edge`](Self::edge). Differences within that still
/// count if they lean one way: see [`drift`](Self::drift).
///
/// | Preset | `flat` | `edge` | `drift` |
/// |---|---|---|---|
/// | [`default`](Self::default) | 2 | 16 | 4 |
/// | [`loose`](Self::loose) | 8 | 88 | 38 |
/// | [`exact`](Self::exact) | 0 | 0 | |
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Allowance {
    pub(super) flat: f32,
    pub(super) edge: f32,
    pub(super) drift: f32,
    pub(super) budget: Budget,
    pub(super) shift: u32,
    pub(super) ignored: Vec<Region>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Budget {
    Pixels(u64),
    Percent(f64),
}

impl Default for Allowance {
    /// Ignores rounding and anti-aliasing noise, and nothing else.
    fn default() -> Self {
        Self {
            flat: 2.0,
            edge: 16.0,
            drift: 4.0,
            budget: Budget::Pixels(0),
            shift: 0,
            ignored: Vec::new(),
        }
    }
}

impl Allowance {
    /// Every bit counts, of 8 or 16, except colour under zero alpha.
    pub fn exact() -> Self {
        Self { flat: 0.0, edge: 0.0, ..Self::default() }
    }

    /// Accepts the same drawing from another rasterizer, and still catches lost punctuation.
    pub fn loose() -> Self {
        // A rasterizer with four samples a side misplaces a level edge by up to an eighth of a
        // pixel, 32 levels, all along it. Where two edges meet in a pixel their errors add. A
        // hairline that is stepped along one axis, as tiny-skia's is, has a fifth less ink.
        Self { flat: 8.0, edge: 88.0, drift: 38.0, ..Self::default() }
    }

    /// The levels by which any pixel may differ. It raises `edge` to at least as many.
    pub fn flat(self, levels: f64) -> Self {
        let flat = levels.max(0.0) as f32;
        Self { flat, edge: self.edge.max(flat), ..self }
    }

    /// The most levels by which a pixel may differ where both images have an edge. Any edge, from a
    /// contrast of 8 levels, gets at least a quarter of this. It lowers `flat` to at most as many.
    pub fn edge(self, levels: f64) -> Self {
        let edge = levels.max(0.0) as f32;
        Self { edge, flat: self.flat.min(edge), ..self }
    }

    /// The most levels by which the pixels along a black and white edge may lean one way, on
    /// average, within any window of 48×48. Fainter edges get less, in proportion, down to half.
    ///
    /// Noise cancels in this average. An outline that has grown by a fiftieth of a pixel does not.
    pub fn drift(self, levels: f64) -> Self {
        Self { drift: levels.max(0.0) as f32, ..self }
    }

    /// The number of pixels that may differ by any amount. Different sizes fail all the same.
    pub fn budget(self, pixels: u64) -> Self {
        Self { budget: Budget::Pixels(pixels), ..self }
    }

    /// The [`budget`](Self::budget) as a percentage of the expected image's pixels, rounded down.
    pub fn budget_percent(self, percent: f64) -> Self {
        Self { budget: Budget::Percent(percent), ..self }
    }

    /// Forgives content that has moved by up to this many pixels across and down, and a width and
    /// height that differ by as many pixels of plain background. More than 32 counts as 32.
    ///
    /// Each mark, such as a letter, may move its own way, by whole pixels or by a fraction. It must
    /// keep its shape, so a full stop that is lost or has become a comma still fails.
    pub fn shift(self, pixels: u32) -> Self {
        Self { shift: pixels.min(MOST_SHIFT), ..self }
    }

    /// Adds a box in which nothing counts.
    pub fn ignore(mut self, region: Region) -> Self {
        self.ignored.push(region);
        self
    }

    /// What one pixel may differ by, amid this much contrast.
    pub(super) fn for_pixel(&self, contrast: f32) -> f32 {
        let least = if contrast >= FAINTEST_EDGE { self.edge / 4.0 } else { 0.0 };
        (contrast / 2.0).max(least).min(self.edge).max(self.flat)
    }

    /// The least `edge` under which [`for_pixel`](Self::for_pixel) reaches a difference.
    pub(super) fn edge_for(difference: f32, contrast: f32) -> f32 {
        match (difference <= contrast / 2.0, contrast >= FAINTEST_EDGE) {
            (true, _) => difference,
            (false, true) => 4.0 * difference,
            (false, false) => f32::INFINITY,
        }
    }

    /// How many pixels may differ in an image of this size.
    pub(super) fn budget_for(&self, image: Region) -> u64 {
        match self.budget {
            Budget::Pixels(pixels) => pixels,
            // The nudge keeps 0.29% of 10,000 from being 28.
            Budget::Percent(percent) => (image.area() as f64 * percent / 100.0 + 1e-6) as u64,
        }
    }

    /// What a pixel adds to the sum that a window may lean by.
    pub(super) fn for_drift(&self, contrast: f32) -> f32 {
        let least = if contrast >= FAINTEST_EDGE { 0.5 } else { 0.0 };
        (self.drift * (contrast / 255.0).max(least)).max(self.flat)
    }
}
