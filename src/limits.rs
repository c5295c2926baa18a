//! Limits on the size of a job. One that concerns a single reader stands beside that reader.
//! `docs/limits.md` lists them all.

use crate::error::{Error, Result};

/// The most of something that a job may ask for.
#[derive(Clone, Copy)]
pub(crate) struct Limit {
    pub(crate) most: usize,
    what: &'static str,
}

impl Limit {
    pub(crate) const fn new(most: usize, what: &'static str) -> Self {
        Self { most, what }
    }

    /// One of some equal shares of the limit.
    #[cfg(feature = "render")]
    pub(crate) fn divided(self, divisor: usize) -> Self {
        Self { most: self.most / divisor, ..self }
    }

    /// Passes a count through if it is within the limit. It takes a float, so that a count can be
    /// checked before it is known to fit an integer.
    pub(crate) fn check(self, count: f64) -> Result<usize> {
        if count <= self.most as f64 {
            return Ok(count as usize);
        }
        let count = if count < 1e15 { format!("{count:.0}") } else { format!("{count:.1e}") };
        Err(Error::limit(format!("{count} is past the limit of {} {}", self.most, self.what)))
    }

    /// The error for a job that is known only to be past the limit.
    pub(crate) fn exceeded(self) -> Error {
        Error::limit(format!("past the limit of {} {}", self.most, self.what))
    }
}

// Files.
pub(crate) const FILE_BYTES: Limit = Limit::new(256 << 20, "bytes in a file");

// Geometry.
pub(crate) const POINTS: Limit = Limit::new(4_000_000, "points");
pub(crate) const SEGMENTS: Limit = Limit::new(16_000_000, "line segments");
pub(crate) const CROSSINGS: Limit =
    Limit::new(160_000_000, "crossings in a picture or a glyph, which count thrice for true area");
pub(crate) const OVERLAP_WORK: Limit =
    Limit::new(200_000_000, "edges visited for overlaps in one part of a picture or in a glyph");
pub(crate) const DASHES: Limit = Limit::new(200_000, "dashes");

// Pictures.
pub(crate) const GROUP_DEPTH: Limit = Limit::new(256, "groups inside one another");
pub(crate) const PASSES: Limit = Limit::new(1_500_000, "fills and strokes in a picture");
pub(crate) const PAINT_PIXELS: Limit =
    Limit::new(1 << 25, "pixels in the pattern tiles and reduced images of a picture");
pub(crate) const FILTERED_PIXELS: Limit =
    Limit::new(1 << 27, "pixels in all the filtered groups of a picture");
pub(crate) const FILTER_WORK: Limit =
    Limit::new(1 << 32, "operations on pixels in the filters of a picture");
pub(crate) const PICTURE_SIDE: Limit = Limit::new(1 << 18, "pixels on a side of a picture");
pub(crate) const STREAMED_PIXELS: Limit = Limit::new(u32::MAX as usize, "pixels in a picture");
pub(crate) const IMAGE_PIXELS: Limit = Limit::new(1 << 27, "pixels in an image held in memory");
pub(crate) const MASK_SIDE: Limit = Limit::new(8192, "pixels on a side of a glyph mask");

/// The largest coordinate. Products of three lengths, as in a curvature, then stay finite.
pub(crate) const COORDINATE: f64 = 1e100;

/// Refuses a point that is not finite, or is past [`COORDINATE`].
#[inline]
pub(crate) fn check_point(point: kurbo::Point) -> Result<()> {
    let kurbo::Point { x, y } = point;
    if x.abs() <= COORDINATE && y.abs() <= COORDINATE {
        Ok(())
    } else if point.is_finite() {
        Err(Error::limit(format!(
            "({x:e}, {y:e}) is past the limit of {COORDINATE:e} on coordinates"
        )))
    } else {
        Err(Error::invalid(format!("({x}, {y}) is not a pair of finite numbers")))
    }
}

/// Refuses a transform that is not finite.
pub(crate) fn check_transform(transform: kurbo::Affine) -> Result<()> {
    match transform.is_finite() {
        true => Ok(()),
        false => {
            Err(Error::invalid(format!("the transform {:?} is not finite", transform.as_coeffs())))
        }
    }
}
