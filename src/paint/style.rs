//! How a shape is filled and stroked.

use kurbo::{Cap, Join};

use crate::error::{Error, Result, positive};
use crate::flatten::Pen;
use crate::outline::Shape;
use crate::paint::Color;

/// A length along or across a stroke.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Length {
    /// In drawing units: it grows with the scale.
    Units(f64),
    /// In pixels, whatever the scale.
    Pixels(f64),
}

impl Length {
    pub(crate) fn pixels(self, scale: f64) -> f64 {
        match self {
            Self::Units(units) => units * scale,
            Self::Pixels(pixels) => pixels,
        }
    }

    #[cfg(feature = "formats")]
    pub(crate) fn units(self, scale: f64) -> f64 {
        match self {
            Self::Units(units) => units,
            Self::Pixels(pixels) => pixels / scale,
        }
    }
}

/// A line along a shape's curves. It is expanded to an outline, so a thin one keeps its true weight.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Stroke {
    pub(crate) color: Color,
    pub(crate) width: Length,
    pub(crate) cap: Cap,
    pub(crate) join: Join,
    pub(crate) dashes: Vec<Length>,
}

impl Stroke {
    /// A solid stroke 1.5 pixels wide, with butt caps and miter joins.
    pub fn new(color: Color) -> Self {
        Self {
            color,
            width: Length::Pixels(1.5),
            cap: Cap::Butt,
            join: Join::Miter,
            dashes: Vec::new(),
        }
    }

    /// Sets the width.
    pub fn width(self, width: Length) -> Self {
        Self { width, ..self }
    }

    /// Sets the shape of open ends and of the ends of dashes.
    pub fn cap(self, cap: Cap) -> Self {
        Self { cap, ..self }
    }

    /// Sets the shape of corners. A miter longer than four times the width is bevelled.
    pub fn join(self, join: Join) -> Self {
        Self { join, ..self }
    }

    /// Sets the lengths of dashes and gaps in turn.
    pub fn dashes(self, dashes: impl IntoIterator<Item = Length>) -> Self {
        Self { dashes: dashes.into_iter().collect(), ..self }
    }

    /// The stroke's checked geometry in pixels.
    pub(crate) fn pen(&self, scale: f64) -> Result<Pen> {
        let width = positive("the stroke width", self.width.pixels(scale))?;
        let dashes: Vec<f64> = self.dashes.iter().map(|dash| dash.pixels(scale)).collect();
        if dashes.iter().any(|&dash| dash < 0.0) {
            return Err(Error::invalid("a dash length is negative"));
        }
        if !dashes.is_empty() {
            positive("the sum of the dash lengths", dashes.iter().sum())?;
        }
        Ok(Pen { width, cap: self.cap, join: self.join, dashes })
    }
}

/// How a shape is painted. The default is a black fill.
///
/// Only closed curves are filled. So that open curves are never lost, a style without a stroke draws
/// them as a plain [`Stroke`] in the colour of the fill, or in a picture, where they cross their own
/// shape's fill, in that of the background.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Style {
    pub(crate) fill: Color,
    pub(crate) stroke: Option<Stroke>,
}

impl Default for Style {
    fn default() -> Self {
        Self::fill(Color::BLACK)
    }
}

impl Style {
    /// A fill, which may be [`Color::TRANSPARENT`], and no stroke.
    pub fn fill(fill: Color) -> Self {
        Self { fill, stroke: None }
    }

    /// Adds a stroke over the fill.
    pub fn stroke(self, stroke: Stroke) -> Self {
        Self { stroke: Some(stroke), ..self }
    }

    /// The style of a shape whose file paints it only as an outline, or as paper.
    pub(crate) fn of(&self, shape: &Shape) -> Self {
        let fill = match (shape.blank && self.fill.is_visible(), shape.hollow) {
            (true, _) => Color::WHITE,
            (false, true) => Color::TRANSPARENT,
            (false, false) => self.fill,
        };
        Self { fill, stroke: self.stroke.clone().or(shape.hollow.then(|| self.open_stroke())) }
    }

    /// The stroke along open curves.
    pub(crate) fn open_stroke(&self) -> Stroke {
        self.stroke.clone().unwrap_or_else(|| Stroke::new(self.fill))
    }
}
