//! How a shape is filled and stroked.

use std::cell::Cell;
use std::sync::Arc;

use kurbo::{Cap, Join};

use super::color::Color;
use super::group::Group;
use super::shading::{Paint, Shading};
use super::shared::Shared;
use crate::error::{Error, Result, positive};
use crate::flatten::Pen;
use crate::outline::Shape;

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

    #[cfg(any(feature = "text", feature = "formats"))]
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
    /// With `shading`, the parts of a [`Paint`].
    pub(crate) color: Color,
    pub(crate) shading: Option<Arc<Shading>>,
    pub(crate) width: Length,
    pub(crate) cap: Cap,
    pub(crate) join: Join,
    pub(crate) miter_limit: f64,
    /// Whether a miter past the limit is cut off there, as SVG 2's `miter-clip`, and not bevelled.
    pub(crate) clips_miters: bool,
    pub(crate) dashes: Vec<Length>,
    pub(crate) dash_offset: Length,
}

impl Stroke {
    /// A solid stroke 1.5 pixels wide, with butt caps and miter joins.
    pub fn new(color: Color) -> Self {
        Self {
            color,
            shading: None,
            width: Length::Pixels(1.5),
            cap: Cap::Butt,
            join: Join::Miter,
            miter_limit: Pen::MITER_LIMIT,
            clips_miters: false,
            dashes: Vec::new(),
            dash_offset: Length::Units(0.0),
        }
    }

    /// Paints it with a gradient, an image or a pattern, in place of its colour.
    pub fn paint(self, paint: impl Into<Paint>) -> Self {
        let Paint { color, shading } = paint.into();
        Self { color, shading, ..self }
    }

    /// Sets the width.
    pub fn width(self, width: Length) -> Self {
        Self { width, ..self }
    }

    /// Sets the shape of open ends and of the ends of dashes.
    pub fn cap(self, cap: Cap) -> Self {
        Self { cap, ..self }
    }

    /// Sets the shape of corners.
    pub fn join(self, join: Join) -> Self {
        Self { join, ..self }
    }

    /// Bevels a miter that is longer than this many times the width. The default is 4.
    pub fn miter_limit(self, miter_limit: f64) -> Self {
        Self { miter_limit, ..self }
    }

    /// Sets the lengths of dashes and gaps in turn.
    pub fn dashes(self, dashes: impl IntoIterator<Item = Length>) -> Self {
        Self { dashes: dashes.into_iter().collect(), ..self }
    }

    /// Starts each curve this far into its dashes.
    pub fn dash_offset(self, dash_offset: Length) -> Self {
        Self { dash_offset, ..self }
    }

    /// How far it can reach from its curve: so many drawing units, and so many pixels.
    pub(crate) fn reach(&self) -> [f64; 2] {
        let half_widths = Pen::half_widths(self.join, self.miter_limit);
        match self.width {
            Length::Units(width) => [0.5 * half_widths * width.abs(), 0.0],
            Length::Pixels(width) => [0.0, 0.5 * half_widths * width.abs()],
        }
    }

    /// Lends [`Self::pen`], with its dashes in memory that the thread keeps.
    pub(crate) fn with_pen(&self, scale: f64, work: impl FnOnce(&Pen) -> Result<()>) -> Result<()> {
        thread_local!(static KEPT: Cell<Vec<f64>> = const { Cell::new(Vec::new()) });
        let pen = self.pen_in(scale, KEPT.try_with(Cell::take).unwrap_or_default())?;
        work(&pen)?;
        let _ = KEPT.try_with(|kept| kept.set(pen.dashes));
        Ok(())
    }

    /// The stroke's checked geometry in pixels.
    pub(crate) fn pen(&self, scale: f64) -> Result<Pen> {
        self.pen_in(scale, Vec::new())
    }

    fn pen_in(&self, scale: f64, mut dashes: Vec<f64>) -> Result<Pen> {
        let width = positive("the stroke width", self.width.pixels(scale))?;
        dashes.clear();
        dashes.extend(self.dashes.iter().map(|dash| dash.pixels(scale)));
        if dashes.iter().any(|&dash| dash < 0.0) {
            return Err(Error::invalid("a dash length is negative"));
        }
        if !dashes.is_empty() {
            positive("the sum of the dash lengths", dashes.iter().sum())?;
        }
        let Self { cap, join, miter_limit, clips_miters, .. } = *self;
        let dash_offset = self.dash_offset.pixels(scale);
        if !(miter_limit >= 1.0 && miter_limit.is_finite()) {
            let cause =
                format!("the miter limit must be a finite number from 1 up, not {miter_limit}");
            return Err(Error::invalid(cause));
        }
        if !dash_offset.is_finite() {
            return Err(Error::invalid("the dash offset is not a finite number"));
        }
        Ok(Pen { width, cap, join, miter_limit, clips_miters, dashes, dash_offset })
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
    /// With `shading`, the parts of a [`Paint`].
    pub(crate) fill: Color,
    pub(crate) shading: Option<Arc<Shading>>,
    pub(crate) stroke: Option<Stroke>,
    pub(crate) stroke_behind: bool,
    /// Whether the fill closes open curves, as in SVG. They then get no stroke of their own.
    pub(crate) fills_open: bool,
    /// Whether each pixel is all or nothing, by its centre, as SVG's `crispEdges` asks.
    pub(crate) is_crisp: bool,
    /// What a picture shows in place of the shape, which is then only the group's outlines.
    pub(crate) group: Option<Shared<Group>>,
}

impl Default for Style {
    fn default() -> Self {
        Self::fill(Color::BLACK)
    }
}

impl Style {
    /// A fill, which may be [`Color::TRANSPARENT`], and no stroke.
    pub fn fill(fill: Color) -> Self {
        Self::paint(fill)
    }

    /// A fill with a gradient, an image or a pattern, and no stroke.
    pub fn paint(paint: impl Into<Paint>) -> Self {
        let Paint { color: fill, shading } = paint.into();
        Self {
            fill,
            shading,
            stroke: None,
            stroke_behind: false,
            fills_open: false,
            is_crisp: false,
            group: None,
        }
    }

    /// Adds a stroke over the fill.
    pub fn stroke(self, stroke: Stroke) -> Self {
        Self { stroke: Some(stroke), ..self }
    }

    /// Paints the stroke first, so that the fill hides its inner half, as round a caption.
    pub fn stroke_behind(self, stroke_behind: bool) -> Self {
        Self { stroke_behind, ..self }
    }

    /// The style of a shape whose file paints it only as an outline, or as paper.
    pub(crate) fn of(&self, shape: &Shape) -> Self {
        let fill = match (shape.blank && self.fill.is_visible(), shape.hollow) {
            (true, _) => Color::WHITE,
            (false, true) => Color::TRANSPARENT,
            (false, false) => self.fill,
        };
        let shading = self.shading.clone().filter(|_| !shape.blank && !shape.hollow);
        let stroke = self.stroke.clone().or_else(|| shape.hollow.then(|| self.open_stroke()));
        Self { fill, shading, stroke, group: self.group.clone(), ..*self }
    }

    /// The stroke along open curves.
    pub(crate) fn open_stroke(&self) -> Stroke {
        self.stroke
            .clone()
            .unwrap_or_else(|| Stroke { shading: self.shading.clone(), ..Stroke::new(self.fill) })
    }
}
