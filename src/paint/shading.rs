//! What a shape is filled or stroked with.

use std::sync::Arc;

use kurbo::{Affine, Circle, Point, Rect};

use super::color::Color;
use super::group::Group;
use super::shared::Shared;
use crate::outline::is_invertible;

/// What a gradient or an image does past its ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spread {
    /// It keeps the colour at the end.
    #[default]
    Pad,
    /// It starts again.
    Repeat,
    /// It runs back and forth.
    Reflect,
}

/// A colour, a gradient, an image or a pattern. It is placed in the coordinates of the shape that it
/// paints. Cloning it copies no pixels.
///
/// A gradient's stops are pairs of a position from 0 to 1 and a colour, in order. Colours between
/// them are mixed in sRGB with straight alpha, as in SVG. A paint with no stops, with a number that
/// is not finite, or with a singular transform draws nothing.
///
/// ```
/// use fairline::{Color, Paint, Spread, Style};
///
/// let stops = [(0.0, Color::rgb(0, 87, 183)), (1.0, Color::rgb(255, 215, 0))];
/// let style = Style::paint(Paint::linear((0.0, 0.0), (0.0, 10.0), stops).spread(Spread::Reflect));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Paint {
    /// The colour, or the one that stands for a shading in a format that has none.
    pub(crate) color: Color,
    pub(crate) shading: Option<Arc<Shading>>,
}

/// A paint whose colour depends on the place.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Shading {
    pub(crate) pattern: Pattern,
    pub(crate) spread: Spread,
    /// From its own coordinates to the shape's.
    pub(crate) transform: Affine,
    pub(crate) opacity: f64,
}

impl Shading {
    /// Whether it draws nothing, wherever it is put.
    pub(crate) fn is_void(&self) -> bool {
        !is_invertible(self.transform)
            || match &self.pattern {
                Pattern::Gradient(gradient, stops) => !gradient.is_finite() || stops.is_empty(),
                Pattern::Bitmap { .. } => false,
                Pattern::Tiles(_, tile) => !tile.is_finite() || tile.size().min_side() <= 0.0,
            }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Pattern {
    Gradient(Gradient, Ramp),
    /// Each pixel is a unit square, and the first row lies along the x axis.
    Bitmap {
        bitmap: Shared<Bitmap>,
        smooth: bool,
    },
    /// The part of a group inside a box, repeated.
    Tiles(Shared<Group>, Rect),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Gradient {
    Linear([Point; 2]),
    Radial([Circle; 2]),
    /// Round a centre, between two angles in degrees.
    Sweep(Point, [f64; 2]),
}

impl Gradient {
    fn is_finite(&self) -> bool {
        match self {
            Self::Linear(ends) => ends.iter().all(|end| end.is_finite()),
            Self::Radial(circles) => circles.iter().all(Circle::is_finite),
            Self::Sweep(centre, angles) => {
                centre.is_finite() && angles.iter().all(|a| a.is_finite())
            }
        }
    }
}

/// A gradient's stops.
pub(crate) type Ramp = Vec<(f64, Color)>;

/// Premultiplied RGBA pixels, row after row. There is at least one.
pub(crate) struct Bitmap {
    pub(crate) width: u32,
    pub(crate) height: u32,
    pub(crate) data: Vec<u8>,
}

impl Bitmap {
    /// The box that its pixels fill.
    pub(crate) fn area(&self) -> Rect {
        Rect::new(0.0, 0.0, self.width.into(), self.height.into())
    }

    /// From RGBA pixels with straight alpha.
    pub(crate) fn from_straight(width: u32, height: u32, mut data: Vec<u8>) -> Self {
        for [red, green, blue, alpha] in
            data.as_chunks_mut().0.iter_mut().filter(|pixel| pixel[3] < 255)
        {
            let color = tiny_skia::ColorU8::from_rgba(*red, *green, *blue, *alpha).premultiply();
            (*red, *green, *blue) = (color.red(), color.green(), color.blue());
        }
        Self { width, height, data }
    }
}

impl std::fmt::Debug for Bitmap {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Bitmap({}×{})", self.width, self.height)
    }
}

impl From<Color> for Paint {
    fn from(color: Color) -> Self {
        Self { color, shading: None }
    }
}

impl Paint {
    /// A gradient along the line from `start` to `end`.
    pub fn linear(
        start: impl Into<Point>,
        end: impl Into<Point>,
        stops: impl IntoIterator<Item = (f64, Color)>,
    ) -> Self {
        Self::gradient(Gradient::Linear([start.into(), end.into()]), stops)
    }

    /// A gradient through the circles from `start` to `end`. For the usual kind, `start` has the same
    /// centre and a radius of 0.
    pub fn radial(
        start: Circle,
        end: Circle,
        stops: impl IntoIterator<Item = (f64, Color)>,
    ) -> Self {
        Self::gradient(Gradient::Radial([start, end]), stops)
    }

    /// A gradient round `centre`, between two angles in degrees. Angles run from 0 on the x axis to
    /// 360, by way of the y axis at 90.
    pub fn sweep(
        centre: impl Into<Point>,
        start: f64,
        end: f64,
        stops: impl IntoIterator<Item = (f64, Color)>,
    ) -> Self {
        Self::gradient(Gradient::Sweep(centre.into(), [start, end]), stops)
    }

    /// The part of `group` inside `tile`, repeated in both directions.
    pub fn pattern(group: Group, tile: Rect) -> Self {
        Self::shaded(Color::BLACK, Pattern::Tiles(Shared::new(group), tile)).spread(Spread::Repeat)
    }

    pub(crate) fn bitmap(bitmap: Bitmap) -> Self {
        Self::shaded(Color::BLACK, Pattern::Bitmap { bitmap: Shared::new(bitmap), smooth: true })
    }

    fn gradient(gradient: Gradient, stops: impl IntoIterator<Item = (f64, Color)>) -> Self {
        let mut ramp: Ramp = stops.into_iter().collect();
        if !ramp.iter().all(|(at, _)| at.is_finite()) {
            ramp.clear();
        }
        let strongest = ramp.iter().rev().map(|stop| stop.1).max_by_key(|color| color.to_rgba()[3]);
        Self::shaded(strongest.unwrap_or(Color::TRANSPARENT), Pattern::Gradient(gradient, ramp))
    }

    fn shaded(color: Color, pattern: Pattern) -> Self {
        let shading =
            Shading { pattern, spread: Spread::Pad, transform: Affine::IDENTITY, opacity: 1.0 };
        Self { color, shading: Some(Arc::new(shading)) }
    }

    /// Chooses what a gradient or an image does past its ends. The default is [`Spread::Pad`].
    pub fn spread(self, spread: Spread) -> Self {
        self.with(|shading| shading.spread = spread)
    }

    /// Moves the paint by `transform`, after any that it has.
    pub fn transform(self, transform: Affine) -> Self {
        self.with(|shading| shading.transform = transform * shading.transform)
    }

    /// Multiplies the paint's alpha by a number from 0 to 1.
    pub fn opacity(mut self, opacity: f64) -> Self {
        let opacity = unit(opacity);
        self.color = self.color.faded(opacity);
        self.with(|shading| shading.opacity *= opacity)
    }

    /// Shows an image's pixels as sharp squares, where the default is to smooth them.
    pub fn pixelated(self) -> Self {
        self.with(|shading| {
            if let Pattern::Bitmap { smooth, .. } = &mut shading.pattern {
                *smooth = false;
            }
        })
    }

    fn with(mut self, change: impl FnOnce(&mut Shading)) -> Self {
        if let Some(shading) = &mut self.shading {
            change(Arc::make_mut(shading));
        }
        self
    }
}

/// The nearest number from 0 to 1. NaN gives 0.
pub(super) fn unit(value: f64) -> f64 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}
