//! What the user has said about a point file. The rest is worked out from the file.

use kurbo::{Point, Vec2};

use crate::formats::table::TableReader;
use crate::outline::{Contour, Corners, Parameterization};
use crate::spline::End;

/// What the two columns of a point file mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PointLayout {
    /// x and y, in order along the outline.
    Xy,
    /// x and y of an airfoil, in Selig's or Lednicer's order.
    Airfoil,
    /// An angle in degrees, and a radius.
    Polar,
    /// An angle in radians, and a radius.
    PolarRadians,
}

/// What divides the rows of a point file into contours.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Split {
    /// An id column, or else blank lines other than those in the middle of an outline.
    #[default]
    Auto,
    /// Nothing: all the rows make one contour.
    None,
    /// Every blank line.
    Blocks,
    /// The column with this name, or this number from 1.
    Column(String),
}

/// Each field has a setter of the same name in `ShapeReader`.
#[derive(Clone, Debug, Default)]
pub(in crate::formats) struct Settings {
    pub(in crate::formats) table: TableReader,
    pub(in crate::formats) layout: Option<PointLayout>,
    pub(in crate::formats) split: Split,
    pub(in crate::formats) closed: Option<bool>,
    pub(in crate::formats) corners: Option<Corners>,
    pub(in crate::formats) parameterization: Option<Parameterization>,
    pub(in crate::formats) ends: Option<[End<Vec2>; 2]>,
    pub(in crate::formats) smooth: Option<f64>,
    pub(in crate::formats) sort: bool,
    pub(in crate::formats) base_radius: Option<f64>,
}

impl Settings {
    /// A contour with these settings. Its rule for corners is `default`, unless another is set.
    pub(super) fn contour(&self, points: Vec<Point>, closed: bool, default: Corners) -> Contour {
        let contour = if closed { Contour::closed(points) } else { Contour::open(points) };
        let contour = contour.parameterization(self.parameterization.unwrap_or_default());
        let contour = contour.corners(self.corners.unwrap_or(default));
        match self.ends {
            Some([start, end]) => contour.ends(start, end),
            None => contour,
        }
    }
}
