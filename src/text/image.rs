//! One glyph as RGBA pixels.

use kurbo::{Affine, Rect, Vec2};

use super::{Layout, PlacedGlyph, Typesetter};
use crate::drawing::Rasterizer;
use crate::error::Result;
use crate::font::{GlyphId, MaskKind, check_size};
use crate::limits::{MASK_SIDE, check_point};
use crate::paint::{Color, Style};
use crate::raster::Mask;

/// A glyph's pixels in colour, for a texture or a screen. [`Typesetter::glyph_image`] makes one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct GlyphImage(pub(super) Mask);

impl GlyphImage {
    /// The pixels from the glyph's origin right to the image's left edge.
    pub fn left(&self) -> i32 {
        self.0.left()
    }

    /// The pixels from the baseline up to the image's top edge.
    pub fn top(&self) -> i32 {
        self.0.top()
    }

    /// The width in pixels; 0 for a glyph without ink.
    pub fn width(&self) -> u32 {
        self.0.width()
    }

    /// The height in pixels; 0 for a glyph without ink.
    pub fn height(&self) -> u32 {
        self.0.height()
    }

    /// Red, green, blue and straight (not premultiplied) alpha, top row first, with no padding.
    pub fn data(&self) -> &[u8] {
        self.0.data()
    }
}

impl Typesetter {
    /// Draws a glyph of the first font at the typesetter's size and with its palette, with exact
    /// coverage. The origin is `offset` pixels right of and above a pixel's corner.
    ///
    /// A plain glyph is drawn in the `foreground` colour, and so is any part of a colour glyph that
    /// the font leaves to the text.
    ///
    /// ```
    /// use fairline::text::Typesetter;
    /// use fairline::{Color, Font};
    ///
    /// let font = Font::open("fonts/AmiriQuranColored.ttf")?;
    /// let (typesetter, glyph) = (Typesetter::new(&font).size(48.0), font.glyph('۝').unwrap());
    /// let image = typesetter.glyph_image(glyph, (0.0, 0.0), Color::BLACK)?;
    /// assert!(image.data().chunks(4).any(|pixel| pixel[0] != pixel[1]));
    /// # Ok::<(), fairline::Error>(())
    /// ```
    pub fn glyph_image(
        &self,
        glyph: GlyphId,
        offset: impl Into<Vec2>,
        foreground: Color,
    ) -> Result<GlyphImage> {
        self.image_of(0, glyph, offset.into(), foreground)
    }

    pub(super) fn image_of(
        &self,
        font: usize,
        glyph: GlyphId,
        offset: Vec2,
        foreground: Color,
    ) -> Result<GlyphImage> {
        let placed =
            PlacedGlyph { font, glyph, size: check_size(self.size)?, origin: offset.to_point() };
        check_point(placed.origin)?;
        let layout = Layout::new(
            self.clone().options(self.options.kind(MaskKind::Grey)),
            vec![placed],
            0.0,
            Rect::ZERO,
            Vec::new(),
        )?;
        let Some(view) = layout.bounds().map(|ink| ink.expand()).filter(|view| view.area() > 0.0)
        else {
            return Ok(GlyphImage::default());
        };
        MASK_SIDE.check(view.size().max_side())?;
        let drawing = layout.drawing(Style::fill(foreground)).view(view);
        let image =
            drawing.background(Color::TRANSPARENT).rasterizer(Rasterizer::Exact).render()?;
        let data = image::DynamicImage::from(image).into_rgba8().into_raw();
        Ok(GlyphImage(Mask::within(Affine::FLIP_Y.transform_rect_bbox(view), data)))
    }
}
