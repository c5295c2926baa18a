//! The geometry of a stroke.

use kurbo::{Cap, Join};

/// A stroke's geometry, in pixels. Its numbers are finite, and its width is above zero.
#[derive(Clone, Debug)]
pub(crate) struct Pen {
    pub(crate) width: f64,
    pub(crate) cap: Cap,
    pub(crate) join: Join,
    /// The longest miter, in widths.
    pub(crate) miter_limit: f64,
    /// Whether a longer one is cut off there, and not bevelled.
    pub(crate) clips_miters: bool,
    /// None is negative, and their sum is above zero if there are any.
    pub(crate) dashes: Vec<f64>,
    pub(crate) dash_offset: f64,
}

impl Pen {
    /// The usual limit, as in SVG.
    pub(crate) const MITER_LIMIT: f64 = 4.0;

    /// How many half widths a stroke can reach from its curve. A square cap reaches √2.
    pub(crate) fn half_widths(join: Join, miter_limit: f64) -> f64 {
        let miter = if join == Join::Miter { miter_limit } else { 1.0 };
        miter.max(std::f64::consts::SQRT_2)
    }

    /// How far the stroke can reach from its curve. The corners of a clipped miter are up to a half
    /// width to the side of its limit.
    pub(crate) fn reach(&self) -> f64 {
        let beside = f64::from(u8::from(self.clips_miters));
        0.5 * self.width * (Self::half_widths(self.join, self.miter_limit) + beside)
    }
}
