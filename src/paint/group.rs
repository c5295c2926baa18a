//! The scene tree.

use std::fmt::Debug;

use kurbo::{Affine, Rect};

use super::blend::Blend;
use super::shading::{Bitmap, unit};
use super::shared::Shared;
use super::style::Style;
use crate::error::Result;
use crate::limits::GROUP_DEPTH;
use crate::outline::{Shape, is_invertible};

/// Shapes and other groups that are painted together, and then clipped, faded and blended as one.
///
/// A group is isolated: the blend modes of the groups inside it see only what it holds. Its clips
/// and masks are in the coordinates of its contents, and move with them. While a picture is drawn,
/// a group takes memory only for the window being painted.
///
/// ```
/// use fairline::kurbo::{Circle, Shape as _};
/// use fairline::{Color, Drawing, Group, OutlineMode, Shape, Style};
///
/// let disc = |x| Shape::from_path(&Circle::new((x, 0.0), 1.0).to_path(1e-6), OutlineMode::Exact);
/// let lens = Group::new().layer(disc(0.0)?, Style::fill(Color::BLACK)).clip(disc(1.0)?);
/// let image = Drawing::new().group(lens.opacity(0.5)).render()?;
/// assert_eq!(image.data().iter().min(), Some(&127));
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Group {
    pub(crate) items: Vec<Item>,
    /// From the coordinates of its contents to those round it.
    pub(crate) transform: Affine,
    pub(crate) clips: Vec<Clip>,
    pub(crate) opacity: f64,
    pub(crate) blend: Blend,
    /// A plain group of an SVG file is not: blend modes reach through it.
    pub(crate) isolated: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Item {
    Shape(Shape, Style),
    Group(Group),
    Painted(Shared<dyn Painter>),
}

/// What a group's alpha is multiplied by.
#[derive(Clone, Debug)]
pub(crate) enum Clip {
    Coverage(Shape),
    /// The whole pixels that a box touches, so that the edge of a page is not smoothed twice.
    Page(Rect),
    Mask(Group, MaskChannel),
}

/// Which number a mask takes from each of its pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MaskChannel {
    Alpha,
    Luminance,
    /// The luminance of the colour in linear light.
    LinearLuminance,
}

/// A part of a scene that something else paints, as resvg does a filter.
pub(crate) trait Painter: Debug + Send + Sync {
    /// A box outside which it paints nothing.
    fn bounds(&self) -> Rect;

    /// Refuses at once what [`paint`](Self::paint) would take too much memory for. Otherwise it is
    /// the time that it would take, in plain operations on one pixel.
    fn work(&self, transform: Affine, area: Rect) -> Result<f64>;

    /// Its pixels in `area`, a box of whole pixels, to which `transform` maps it.
    fn paint(&self, transform: Affine, area: Rect) -> Result<Bitmap>;
}

impl Default for Group {
    fn default() -> Self {
        Self::new()
    }
}

impl Group {
    /// An empty group.
    pub fn new() -> Self {
        Self {
            items: Vec::new(),
            transform: Affine::IDENTITY,
            clips: Vec::new(),
            opacity: 1.0,
            blend: Blend::Normal,
            isolated: true,
        }
    }

    /// Adds a shape on top of what it holds.
    pub fn layer(mut self, shape: impl Into<Shape>, style: Style) -> Self {
        self.items.push(Item::Shape(shape.into(), style));
        self
    }

    /// Adds a group on top of what it holds.
    pub fn group(mut self, group: Self) -> Self {
        self.items.push(Item::Group(group));
        self
    }

    /// Moves the group by `transform`, after any that it has. Under one that is singular or not
    /// finite, it draws nothing.
    pub fn transform(self, transform: Affine) -> Self {
        Self { transform: transform * self.transform, ..self }
    }

    /// Multiplies the group's alpha by a number from 0 to 1.
    pub fn opacity(self, opacity: f64) -> Self {
        Self { opacity: self.opacity * unit(opacity), ..self }
    }

    /// Chooses how the group is combined with what lies under it.
    pub fn blend(self, blend: Blend) -> Self {
        Self { blend, ..self }
    }

    /// Keeps only the part inside `shape`, and inside any earlier clips.
    pub fn clip(mut self, shape: impl Into<Shape>) -> Self {
        self.clips.push(Clip::Coverage(shape.into()));
        self
    }

    /// Multiplies the group's alpha by that of `mask`.
    pub fn alpha_mask(mut self, mask: Self) -> Self {
        self.clips.push(Clip::Mask(mask, MaskChannel::Alpha));
        self
    }

    /// Multiplies the group's alpha by the luminance of `mask` on black, as SVG's masks do.
    pub fn luminance_mask(mut self, mask: Self) -> Self {
        self.clips.push(Clip::Mask(mask, MaskChannel::Luminance));
        self
    }

    /// The group's transform, unless it leaves nothing to draw.
    pub(crate) fn placed(&self, outer: Affine) -> Option<Affine> {
        Some(outer * self.transform).filter(|&transform| is_invertible(transform))
    }

    /// A box round all that the group paints, in the coordinates round it. Strokes whose width is in
    /// pixels are not allowed for.
    pub(crate) fn bounds(&self) -> Result<Option<Rect>> {
        self.bounds_under(Affine::IDENTITY, 0)
    }

    fn bounds_under(&self, outer: Affine, depth: usize) -> Result<Option<Rect>> {
        GROUP_DEPTH.check(depth as f64)?;
        let Some(transform) = self.placed(outer) else { return Ok(None) };
        let place = |bounds: Rect| transform.transform_rect_bbox(bounds);
        let mut all: Option<Rect> = None;
        for item in &self.items {
            let bounds = match item {
                Item::Shape(shape, style) => {
                    let reach = style.stroke.as_ref().map_or(0.0, |stroke| stroke.reach()[0]);
                    shape.bounds().map(|bounds| place(bounds.inflate(reach, reach)))
                }
                Item::Group(group) => group.bounds_under(transform, depth + 1)?,
                Item::Painted(painter) => Some(place(painter.bounds())),
            };
            all = all.into_iter().chain(bounds).reduce(|a, b| a.union(b));
        }
        for clip in &self.clips {
            let kept = match clip {
                Clip::Coverage(shape) => shape.bounds().map(place),
                Clip::Page(page) => Some(place(*page)),
                Clip::Mask(mask, _) => mask.bounds_under(transform, depth + 1)?,
            };
            all = all.zip(kept).filter(|(a, b)| a.overlaps(*b)).map(|(a, b)| a.intersect(b));
        }
        Ok(all)
    }
}
