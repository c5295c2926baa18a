//! Fonts and their glyph outlines.

mod face;

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use kurbo::{Affine, BezPath};

use crate::error::{Error, Result, positive};
use crate::files;
use crate::outline::{OutlineMode, Shape};
use face::Face;

/// A glyph's number in its font. The default is 0, `.notdef`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlyphId(pub u32);

/// One face of a font file. Clones share its data.
#[derive(Clone)]
pub struct Font {
    face: Arc<Face>,
    file: Option<Arc<PathBuf>>,
}

impl Font {
    /// DejaVu Sans, which is built into the library.
    pub fn builtin() -> Self {
        let face = Face::parse(Cow::Borrowed(include_bytes!("../../fonts/DejaVuSans.ttf")));
        Self { face: Arc::new(face.expect("the built-in font is valid")), file: None }
    }

    /// Reads a font file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let font = Self::from_bytes(files::read(path)?).map_err(|error| error.in_file(path))?;
        Ok(Self { file: Some(Arc::new(path.to_owned())), ..font })
    }

    /// Reads a font from the bytes of a font file.
    pub fn from_bytes(bytes: impl Into<Cow<'static, [u8]>>) -> Result<Self> {
        Ok(Self { face: Arc::new(Face::parse(bytes.into())?), file: None })
    }

    /// The glyph for a character, if the font has one.
    pub fn glyph(&self, character: char) -> Option<GlyphId> {
        self.face.glyph(character)
    }

    /// The font units in an em.
    pub fn units_per_em(&self) -> f64 {
        self.face.units_per_em()
    }

    /// How far a glyph moves the pen, in font units.
    pub fn advance(&self, glyph: GlyphId) -> f64 {
        self.face.advance(glyph)
    }

    /// A glyph's outline at `size` pixels per em, with its origin at (0, 0).
    pub fn shape(&self, glyph: GlyphId, size: f64, mode: OutlineMode) -> Result<Shape> {
        let mut path = BezPath::new();
        self.read_outline(glyph, &mut path)?;
        path.apply_affine(Affine::scale(positive("the size", size)? / self.units_per_em()));
        Shape::from_path(&path, mode)
    }

    /// Replaces `path` with a glyph's outline in font units, every contour closed.
    pub(crate) fn read_outline(&self, glyph: GlyphId, path: &mut BezPath) -> Result<()> {
        self.face.read_outline(glyph, path).map_err(|error| self.blame(error))
    }

    fn blame(&self, error: Error) -> Error {
        match &self.file {
            Some(file) => error.in_file(&**file),
            None => error,
        }
    }
}

impl std::fmt::Debug for Font {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Font").field("file", &self.file).finish_non_exhaustive()
    }
}
