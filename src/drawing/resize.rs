//! Changing the size of a drawing's geometry, or its unit.

use std::str::FromStr;

use kurbo::Affine;

use super::{Drawing, Unit};
use crate::error::{Error, Result, positive};
use crate::paint::{Group, Shared};

/// A new size for a drawing, whose proportions are kept. It parses from a factor such as `2.5`, a
/// width such as `180x`, a height such as `x40`, or a box such as `180x40`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Resize {
    /// So many times as large.
    Factor(f64),
    /// So many drawing units wide.
    Width(f64),
    /// So many drawing units high.
    Height(f64),
    /// As large as fits this width and height.
    Within(f64, f64),
}

impl FromStr for Resize {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = |part: &str| {
            let wrong = format!(
                "{text:?} is not a factor such as 2, a width such as 180x, or a height such as x40"
            );
            positive("a size", part.trim().parse().map_err(|_| Error::invalid(wrong))?)
        };
        Ok(match text.trim().split_once(['x', 'X', '×']) {
            None => Self::Factor(number(text)?),
            Some((width, "")) => Self::Width(number(width)?),
            Some(("", height)) => Self::Height(number(height)?),
            Some((width, height)) => Self::Within(number(width)?, number(height)?),
        })
    }
}

impl Drawing {
    /// Scales the shapes about the origin. Arcs stay arcs. The view, the tolerance and the widths of
    /// strokes are not scaled: they apply to the result.
    pub fn resize(self, size: Resize) -> Result<Self> {
        let bounds = self.bounds().unwrap_or_default();
        let to = |name: &str, wanted: f64, side: f64| {
            positive(&format!("the new {name}"), wanted)?;
            if side > 0.0 {
                Ok(wanted / side)
            } else {
                Err(Error::invalid(format!("the drawing has no {name} to resize")))
            }
        };
        self.scaled_by(match size {
            Resize::Factor(factor) => positive("the factor", factor)?,
            Resize::Width(width) => to("width", width, bounds.width())?,
            Resize::Height(height) => to("height", height, bounds.height())?,
            Resize::Within(width, height) => {
                to("width", width, bounds.width())?.min(to("height", height, bounds.height())?)
            }
        })
    }

    /// Converts the coordinates to another unit, so that the shapes keep their true size. A drawing
    /// without a [`unit`](Self::unit) is taken to be in millimetres.
    pub fn to_unit(self, unit: Unit) -> Result<Self> {
        let factor = self.unit.unwrap_or(Unit::Millimetre).millimetres() / unit.millimetres();
        self.unit(unit).scaled_by(factor)
    }

    fn scaled_by(mut self, factor: f64) -> Result<Self> {
        let map = Affine::scale(factor);
        for (shape, style) in &mut self.layers {
            *shape = shape.transformed(map)?;
            if let Some(group) = &mut style.group {
                *group = Shared::new(Group::new().group(Group::clone(group)).transform(map));
            }
        }
        self.room = self.room.map(|room| room.scale_from_origin(factor));
        #[cfg(feature = "formats")]
        {
            self.cutting.dash_scale *= factor;
        }
        Ok(self)
    }
}
