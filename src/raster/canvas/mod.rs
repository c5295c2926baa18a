//! Any path, drawn at once into pixels that may be the caller's.

mod path;
mod pixels;
mod skia;

use kurbo::{Affine, PathEl, Rect};

use super::build::Builder;
use super::compose::{Compositor, TALLEST, WIDEST, check_crossings, windows};
use super::coverage::Sampling;
use super::exact::budget::Budget;
use super::image::Image;
use super::picture::DEFAULT_TOLERANCE;
use super::scene::hull;
use super::surface::Surface;
use super::tiles::Cover;
use crate::drawing::{FIT_SHARE, Rasterizer};
use crate::error::Result;
use crate::flatten::Pen;
use crate::limits::check_transform;
use crate::outline::{FillRule, is_invertible, stretches};
use crate::paint::{Color, Group, Paint, Shading, Stroke};
use path::Job;
use pixels::Pixels;

/// In pixels: how near a circle's or a group's curves are to the true ones, and the lines to those.
const TOLERANCES: [f64; 2] = [FIT_SHARE * DEFAULT_TOLERANCE, (1.0 - FIT_SHARE) * DEFAULT_TOLERANCE];

/// Pixels on which paths are filled and stroked, with y down and true area coverage.
///
/// The pixels are premultiplied RGBA, as in tiny-skia, or the one byte of a mask. They are the
/// canvas's own or are borrowed. Each call draws at once, on the calling thread. Its working memory
/// belongs to the thread, so a canvas is cheap to make, and filling or stroking in a plain colour
/// allocates nothing once that memory has grown.
///
/// A path or a transform with a number that is not finite is an error, and draws nothing. A singular
/// transform draws nothing, and is no error.
///
/// ```
/// use fairline::kurbo::{Affine, Circle};
/// use fairline::{Canvas, Color, FillRule, Length, Stroke};
///
/// let mut canvas = Canvas::new(64, 64)?;
/// let disc = Circle::new((32.0, 32.0), 20.0);
/// canvas.fill(&disc, Color::rgb(0, 90, 160), FillRule::NonZero, Affine::IDENTITY)?;
/// canvas.stroke(&disc, &Stroke::new(Color::BLACK).width(Length::Units(2.0)), Affine::IDENTITY)?;
/// assert_eq!(canvas.data()[4 * (64 * 32 + 32)..][..4], [0, 90, 160, 255]);
/// # Ok::<(), fairline::Error>(())
/// ```
pub struct Canvas<'a> {
    pixels: Pixels<'a>,
    rasterizer: Rasterizer,
}

impl Canvas<'static> {
    /// A canvas with transparent RGBA pixels of its own.
    pub fn new(width: u32, height: u32) -> Result<Self> {
        Pixels::new(width, height).map(Self::over)
    }
}

impl<'a> Canvas<'a> {
    /// A canvas on premultiplied RGBA pixels, whose rows start `stride` bytes apart. Bytes between
    /// the rows are left alone. A side of zero, or too few bytes, is an error.
    pub fn from_rgba(data: &'a mut [u8], width: u32, height: u32, stride: usize) -> Result<Self> {
        Pixels::borrowed(data, [width, height], stride, 4).map(Self::over)
    }

    /// The same on a mask of one byte a pixel, which takes the alpha of what is drawn.
    pub fn from_mask(data: &'a mut [u8], width: u32, height: u32, stride: usize) -> Result<Self> {
        Pixels::borrowed(data, [width, height], stride, 1).map(Self::over)
    }

    fn over(pixels: Pixels<'a>) -> Self {
        Self { pixels, rasterizer: Rasterizer::Exact }
    }

    /// Chooses the rasterizer. The default is [`Rasterizer::Exact`].
    #[must_use]
    pub fn rasterizer(self, rasterizer: Rasterizer) -> Self {
        Self { rasterizer, ..self }
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.pixels.size[0]
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.pixels.size[1]
    }

    /// The pixels, top row first, as they are held.
    pub fn data(&self) -> &[u8] {
        self.pixels.data()
    }

    /// A copy of the pixels: RGBA with straight alpha, or grey for a mask.
    pub fn to_image(&self) -> Image {
        self.pixels.to_image()
    }

    /// Sets every pixel.
    pub fn clear(&mut self, color: Color) {
        self.pixels.clear(color);
    }

    /// Fills a shape under `transform`, which moves the paint too. Open contours are closed.
    pub fn fill(
        &mut self,
        shape: &impl kurbo::Shape,
        paint: impl Into<Paint>,
        rule: FillRule,
        transform: Affine,
    ) -> Result<()> {
        let Some(scale) = scale_of(transform)? else { return Ok(()) };
        let (Paint { color, shading }, sampling) =
            (paint.into(), Sampling::of(self.rasterizer, None));
        let path = path::elements(shape, TOLERANCES[0] / scale)?;
        self.paint(path, Job { transform, pen: None, rule, sampling }, color, shading.as_deref())
    }

    /// Strokes a shape under `transform`. [`Length::Units`](crate::Length::Units) are the shape's.
    /// Under a transform that stretches unevenly, so is the pen, and a length in pixels holds along
    /// the direction that is stretched most.
    pub fn stroke(
        &mut self,
        shape: &impl kurbo::Shape,
        stroke: &Stroke,
        transform: Affine,
    ) -> Result<()> {
        let Some(scale) = scale_of(transform)? else { return Ok(()) };
        let path = path::elements(shape, TOLERANCES[0] / scale)?;
        stroke.with_pen(scale, |pen| {
            self.paint(
                path,
                self.stroke_job(pen, transform),
                stroke.color,
                stroke.shading.as_deref(),
            )
        })
    }

    /// Draws a group under `transform`. This is the way to clips, masks and blend modes. It is also
    /// quicker than single calls for many opaque shapes, since what they hide is not drawn.
    pub fn draw(&mut self, group: &Group, transform: Affine) -> Result<()> {
        scale_of(transform)?;
        let (view, mut nodes) = (self.pixels.view(), Vec::new());
        Compositor::with(|compositor| {
            Builder::new(compositor, view, TOLERANCES, self.rasterizer)
                .group(group, transform, &mut nodes)?;
            check_crossings(&nodes, view, &mut Budget::default())?;
            windows(self.pixels.reached(hull(&nodes)), WIDEST, TALLEST).try_for_each(|window| {
                self.pixels.lend(window, compositor, |compositor, surface| {
                    compositor.paint(&nodes, surface)
                })
            })
        })
    }

    fn stroke_job<'p>(&self, pen: &'p Pen, transform: Affine) -> Job<'p> {
        let [most, least] = stretches(transform);
        let sampling = Sampling::of(self.rasterizer, Some(pen.width * least / most));
        Job { transform, pen: Some(pen), rule: FillRule::NonZero, sampling }
    }

    fn paint(
        &mut self,
        path: impl Iterator<Item = PathEl>,
        job: Job,
        color: Color,
        shading: Option<&Shading>,
    ) -> Result<()> {
        let (view, rasterizer) = (self.pixels.view(), self.rasterizer);
        Compositor::with(|compositor| {
            let ink = Builder::new(compositor, view, TOLERANCES, rasterizer).ink(
                color,
                shading,
                job.transform,
            )?;
            let mut paint = |compositor: &mut Compositor, cover: Cover, surface: &mut Surface| {
                ink.as_ref().map_or(Ok(()), |ink| compositor.ink(ink, cover, surface))
            };
            job.draw(path, TOLERANCES[1], &mut self.pixels, compositor, &mut paint)
        })
    }
}

impl std::fmt::Debug for Canvas<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Rect { x1, y1, .. } = self.pixels.view();
        write!(f, "Canvas({x1}×{y1}, {:?})", self.rasterizer)
    }
}

/// The most that a transform stretches a length, unless it is singular.
fn scale_of(transform: Affine) -> Result<Option<f64>> {
    check_transform(transform)?;
    Ok(is_invertible(transform).then(|| stretches(transform)[0]))
}
