//! One of a typesetter's fonts, and the form in which it draws each glyph.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use kurbo::{Affine, BezPath};

use super::color::{self, ColorGlyph, Documents};
use super::runs::is_ignorable;
use super::strokes::{Retraced, is_retraced, strokes};
use crate::error::{Error, Result};
use crate::font::{Font, GlyphId, MaskOptions, Scaler};
use crate::outline::OutlineMode;
use crate::paint::Color;

#[derive(Clone)]
pub(super) struct Member {
    pub(super) font: Font,
    has_color: bool,
    retraced: Arc<OnceLock<Retraced>>,
    documents: Arc<Documents>,
    /// The last one used, since setting one up runs the font's programs.
    scaler: Arc<Mutex<Option<Arc<Scaler>>>>,
}

/// The settings of a typesetter that decide a glyph's form.
#[derive(Clone, Copy)]
pub(super) struct FormOptions {
    pub(super) palette: Option<u16>,
    pub(super) outline: OutlineMode,
    pub(super) outlines_only: bool,
    pub(super) single_line: bool,
    pub(super) mask: MaskOptions,
}

/// A glyph as it is drawn. Paths are in pixels.
pub(super) enum Form {
    Outline(BezPath),
    /// The plain outline of a glyph whose colour form cannot be drawn, with the reason.
    StandIn(BezPath, Error),
    /// Lines that are never filled.
    Strokes(BezPath),
    /// COLRv0's glyphs from the bottom up, each with its colour unless that is the text's.
    Layers(Vec<(GlyphId, Option<Color>)>),
    Painted(ColorGlyph),
}

impl Member {
    pub(super) fn new(font: &Font) -> Self {
        let (retraced, documents, scaler) = Default::default();
        Self { font: font.clone(), has_color: font.face.has_color(), retraced, documents, scaler }
    }

    pub(super) fn has_color(&self) -> bool {
        self.has_color
    }

    /// The characters of `text` that it has no glyph for.
    pub(super) fn lacking(&self, text: &str) -> impl Iterator<Item = char> {
        text.chars().filter(|&c| self.font.glyph(c).is_none() && !is_ignorable(c))
    }

    pub(super) fn retraced(&self) -> Retraced {
        *self.retraced.get_or_init(|| Retraced::of(&self.font))
    }

    /// A glyph at `size` pixels per em. Where its colours leave that to the text, it is black.
    pub(super) fn form(&self, options: FormOptions, glyph: GlyphId, size: f64) -> Result<Form> {
        let font = &self.font;
        let Some(palette) = options.palette.filter(|_| self.has_color) else {
            return self.plain(options, glyph, size);
        };
        let palette = if palette < font.palette_count() { palette } else { 0 };
        let layers = font.face.layers(font.checked(glyph)?, palette);
        let layers = layers.map_err(|error| font.in_glyph(glyph, &error))?;
        if !layers.is_empty() {
            let color = |[red, green, blue, alpha]: [u8; 4]| Color::rgba(red, green, blue, alpha);
            let layer = |(id, rgba): (u16, Option<_>)| (GlyphId(id.into()), rgba.map(color));
            return Ok(Form::Layers(layers.into_iter().map(layer).collect()));
        }
        let plain = || self.outline(options, glyph, size).ok().filter(|path| !path.is_empty());
        if let Some(path) = options.outlines_only.then(plain).flatten() {
            return Ok(Form::Outline(path));
        }
        match self.painted(options, glyph, size, Color::BLACK) {
            Ok(Some(own)) if own.is_bitmap && options.outlines_only => {
                Err(font.in_glyph(glyph, &Error::unsupported("it has no outline, only a bitmap")))
            }
            Ok(Some(own)) => Ok(Form::Painted(own)),
            // An SVG document need not draw every glyph of its range.
            Ok(None) if font.face.color_form(glyph.0 as u16).is_some() => {
                Ok(Form::Outline(plain().unwrap_or_default()))
            }
            Ok(None) => self.plain(options, glyph, size),
            Err(error) => match plain() {
                Some(path) => Ok(Form::StandIn(path, error)),
                None => Err(error),
            },
        }
    }

    /// A glyph's colour form, if it has one and the typesetter has a palette.
    pub(super) fn painted(
        &self,
        options: FormOptions,
        glyph: GlyphId,
        size: f64,
        foreground: Color,
    ) -> Result<Option<ColorGlyph>> {
        let Some(palette) = options.palette else { return Ok(None) };
        let options = color::Options { palette, foreground, size, outline: options.outline };
        ColorGlyph::read(&self.font, &self.documents, glyph, options)
    }

    /// A glyph's plain outline, hinted, emboldened and slanted as the typesetter asks.
    pub(super) fn outline(
        &self,
        options: FormOptions,
        glyph: GlyphId,
        size: f64,
    ) -> Result<BezPath> {
        self.scaler(size, options.mask)?.path(glyph)
    }

    pub(super) fn scaler(&self, size: f64, options: MaskOptions) -> Result<Arc<Scaler>> {
        let mut last = self.scaler.lock().unwrap_or_else(PoisonError::into_inner);
        Ok(match &*last {
            Some(own) if own.size() == size && own.options() == options => own.clone(),
            _ => last.insert(Arc::new(Scaler::new(&self.font, size, options)?)).clone(),
        })
    }

    fn plain(&self, options: FormOptions, glyph: GlyphId, size: f64) -> Result<Form> {
        let (font, em) = (&self.font, self.font.units_per_em());
        let is_strokes = match self.retraced() {
            _ if options.single_line => true,
            Retraced::All => true,
            Retraced::Some => is_retraced(&font.path(glyph, em)?),
            Retraced::None => false,
        };
        Ok(match is_strokes {
            true => Form::Strokes(
                Affine::skew(options.mask.shear(), 0.0).pre_scale(size / em)
                    * strokes(font, glyph, options.single_line)?,
            ),
            false => Form::Outline(self.outline(options, glyph, size)?),
        })
    }
}

impl Form {
    pub(super) fn is_color(&self) -> bool {
        matches!(self, Self::Layers(_) | Self::Painted(_))
    }

    /// About how much work it took to read, in lines and curves.
    pub(super) fn cost(&self) -> usize {
        /// A bitmap's pixels are decoded this many times as fast as lines are read.
        const PIXELS_PER_SPAN: usize = 16;
        match self {
            Self::Outline(path) | Self::StandIn(path, _) | Self::Strokes(path) => {
                path.elements().len()
            }
            Self::Layers(layers) => layers.len(),
            Self::Painted(own) => own.spans + own.shapes + own.pixels / PIXELS_PER_SPAN,
        }
    }

    pub(super) fn is_blank(&self) -> bool {
        match self {
            Self::Outline(path) | Self::StandIn(path, _) | Self::Strokes(path) => path.is_empty(),
            Self::Layers(_) => false,
            Self::Painted(own) => own.group.bounds().is_ok_and(|ink| ink.is_none()),
        }
    }
}
