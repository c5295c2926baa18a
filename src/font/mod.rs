//! Fonts and their glyph outlines.

mod embolden;
mod face;
#[cfg(feature = "render")]
pub(crate) mod installed;
mod options;
mod scaler;
mod variations;
mod woff;

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use kurbo::{Affine, BezPath};
use read_fonts::model::Blob;

use crate::error::{Error, ErrorKind, Result, positive};
use crate::files;
use crate::outline::{OutlineMode, Shape};
use face::{Ends, Face};
pub use options::{Hinting, MaskKind, MaskOptions};
#[cfg(feature = "text")]
pub(crate) use scaler::PixelGrid;
pub(crate) use scaler::Scaler;
pub use variations::Axis;

/// The least and the most pixels per em.
const SIZES: [f64; 2] = [1e-6, 1e12];

/// A glyph's number in its font. The default is 0, `.notdef`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlyphId(pub u32);

/// A font's heights above the baseline, in font units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Metrics {
    /// The top of a line.
    pub ascent: f64,
    /// The bottom of a line, which is below zero.
    pub descent: f64,
    /// The space between the bottom of one line and the top of the next.
    pub line_gap: f64,
    /// The top of the capitals, if the font tells.
    pub cap_height: Option<f64>,
    /// The top of an `x`, if the font tells.
    pub x_height: Option<f64>,
}

/// One face of a font file, at one setting of its axes. Clones share its data.
///
/// It reads TrueType, OpenType and PostScript Type 1 fonts and collections, and with the `text`
/// feature WOFF and WOFF2. Opening reads only the headers; a glyph that is broken, or that has no
/// outline form, gives an error that names it when it is drawn.
///
/// ```
/// use fairline::{Font, OutlineMode};
///
/// let font = Font::open("fonts/Cantarell-Regular.otf")?;
/// let letter = font.shape(font.glyph('O').unwrap_or_default(), 64.0, OutlineMode::Spline)?;
/// assert_eq!(letter.curves(0.01)?.len(), 2);
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone)]
pub struct Font {
    pub(crate) face: Arc<Face>,
    /// Only once one has been set.
    axes: Option<Arc<[Axis]>>,
    file: Option<Arc<Path>>,
}

impl Font {
    /// DejaVu Sans, which is built into the library.
    pub fn builtin() -> Self {
        static BYTES: &[u8] = include_bytes!("../../fonts/DejaVuSans.ttf");
        Self::from_bytes(BYTES).expect("the built-in font is valid")
    }

    /// Reads a font file. Of a collection, this is the first face.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let font = Self::from_bytes(files::read(path)?).map_err(|error| error.in_file(path))?;
        Ok(Self { file: Some(path.into()), ..font })
    }

    /// Reads a font from the bytes of a font file.
    pub fn from_bytes(bytes: impl Into<Cow<'static, [u8]>>) -> Result<Self> {
        Self::from_blob(match bytes.into() {
            Cow::Borrowed(bytes) => bytes.into(),
            Cow::Owned(bytes) => bytes.into(),
        })
    }

    /// Reads a font from bytes that others hold too, such as a file mapped into memory. They are
    /// not copied, unless they are WOFF or WOFF2 and must be unpacked.
    ///
    /// ```
    /// let bytes = std::sync::Arc::new(std::fs::read("fonts/Cantarell-Regular.otf")?);
    /// assert_eq!(fairline::Font::from_shared(bytes.clone())?.family(), "Cantarell");
    /// # Ok::<(), fairline::Error>(())
    /// ```
    pub fn from_shared(bytes: Arc<dyn AsRef<[u8]> + Send + Sync>) -> Result<Self> {
        Self::from_blob(bytes.into())
    }

    fn from_blob(bytes: Blob) -> Result<Self> {
        let face = Face::parse(woff::unpack(bytes)?, 0)?;
        Ok(Self { face: Arc::new(face), axes: None, file: None })
    }

    /// The full names of the faces in the font's file. Only a collection has more than one.
    pub fn faces(&self) -> Vec<String> {
        (0..self.face.face_count()).map(|index| self.face_name(index)).collect()
    }

    /// One of the [`faces`](Self::faces) in the same file, counted from 0.
    pub fn face(&self, index: u32) -> Result<Self> {
        if index >= self.face.face_count() {
            return Err(self.no_face(&index.to_string()));
        }
        let face = Face::parse(self.face.bytes().clone(), index);
        let face = Arc::new(face.map_err(|error| self.blame(error))?);
        Ok(Self { face, axes: None, file: self.file.clone() })
    }

    /// The face in the same file that has a full, PostScript or family name. Case and spaces do not
    /// matter.
    pub fn face_named(&self, name: &str) -> Result<Self> {
        let wanted = simplified(name);
        let rank = |index| self.face.names(index).iter().position(|own| simplified(own) == wanted);
        let best =
            (0..self.face.face_count()).filter_map(|index| Some((rank(index)?, index))).min();
        self.face(best.ok_or_else(|| self.no_face(&format!("{name:?}")))?.1)
    }

    /// The face's full name, such as `DejaVu Sans Bold`.
    pub fn name(&self) -> String {
        self.face_name(self.face.index)
    }

    /// The name of the face's family, such as `DejaVu Sans`.
    pub fn family(&self) -> String {
        self.face.family().unwrap_or_else(|| self.name())
    }

    /// The kind of outlines, for people: `TrueType`, `CFF`, `CFF2`, `Type 1`, or `bitmap` if there
    /// are none.
    pub fn format(&self) -> &'static str {
        self.face.format()
    }

    /// The tags of the font's OpenType features, such as `liga`, in order.
    pub fn features(&self) -> Vec<String> {
        self.face.features()
    }

    /// How many palettes a colour font has.
    pub fn palette_count(&self) -> u16 {
        self.face.palettes()
    }

    /// The font units in an em.
    pub fn units_per_em(&self) -> f64 {
        self.face.units_per_em()
    }

    /// The heights of a line and of letters.
    pub fn metrics(&self) -> Metrics {
        self.face.metrics()
    }

    /// Every character that has a glyph, in order.
    pub fn characters(&self) -> Vec<char> {
        self.face.characters()
    }

    /// How many glyphs there are. Their ids run from 0.
    pub fn glyph_count(&self) -> u32 {
        self.face.glyph_count().into()
    }

    /// The glyph for a character, if the font has one.
    pub fn glyph(&self, character: char) -> Option<GlyphId> {
        self.face.glyph(character).map(|id| GlyphId(id.into()))
    }

    /// The glyph with a name such as `Aacute`, if the font has one.
    pub fn glyph_named(&self, name: &str) -> Option<GlyphId> {
        let found = self.face.glyph_names().iter().position(|own| own.as_deref() == Some(name));
        found.map(|id| GlyphId(id as u32))
    }

    /// A glyph's name. Many fonts keep none.
    pub fn glyph_name(&self, glyph: GlyphId) -> Option<&str> {
        self.face.glyph_names().get(glyph.0 as usize)?.as_deref().filter(|name| !name.is_empty())
    }

    /// How far a glyph moves the pen, in font units.
    pub fn advance(&self, glyph: GlyphId) -> f64 {
        self.checked(glyph).map_or(0.0, |id| self.face.advance(id))
    }

    /// A glyph's outline at `size` pixels per em, with its origin at (0, 0).
    pub fn shape(&self, glyph: GlyphId, size: f64, mode: OutlineMode) -> Result<Shape> {
        Shape::from_path(&self.path(glyph, size)?, mode)
    }

    /// A glyph's own lines and Béziers at `size` pixels per em, unhinted, with y up and the origin at
    /// (0, 0). Every contour is closed, and the fill rule is non-zero.
    pub fn path(&self, glyph: GlyphId, size: f64) -> Result<BezPath> {
        self.scaled_path(glyph, size, Ends::Closed)
    }

    /// As [`path`](Self::path), but no line is added to close a contour. Single-line fonts for
    /// engraving are meant to be read so.
    pub fn open_path(&self, glyph: GlyphId, size: f64) -> Result<BezPath> {
        self.scaled_path(glyph, size, Ends::Open)
    }

    fn scaled_path(&self, glyph: GlyphId, size: f64, ends: Ends) -> Result<BezPath> {
        let (mut path, scale) = (BezPath::new(), check_size(size)? / self.units_per_em());
        let read = self.face.read_outline(self.checked(glyph)?, size, ends, &mut path);
        read.map_err(|cause| self.in_glyph(glyph, &cause))?;
        path.apply_affine(Affine::scale(scale));
        Ok(path)
    }

    /// Replaces `path` with a glyph's outline in font units, every contour closed.
    pub(crate) fn read_outline(&self, glyph: GlyphId, path: &mut BezPath) -> Result<()> {
        let read = self.face.read_outline(self.checked(glyph)?, f64::INFINITY, Ends::Closed, path);
        read.map_err(|cause| self.in_glyph(glyph, &cause))
    }

    pub(crate) fn checked(&self, GlyphId(id): GlyphId) -> Result<u16> {
        let last = self.glyph_count() - 1;
        if id > last {
            return Err(
                self.refuse(format!("there is no glyph {id}; the font's ids are 0 to {last}"))
            );
        }
        Ok(id as u16)
    }

    /// A glyph as messages name it.
    pub(crate) fn describe(&self, glyph: GlyphId) -> String {
        match self.glyph_name(glyph) {
            Some(name) => format!("glyph {} ({name})", glyph.0),
            None => format!("glyph {}", glyph.0),
        }
    }

    #[cold]
    pub(crate) fn in_glyph(&self, glyph: GlyphId, error: &Error) -> Error {
        let cause = format!("{}: {error}", self.describe(glyph));
        self.blame(match error.kind() {
            ErrorKind::Limit => Error::limit(cause),
            ErrorKind::Unsupported => Error::unsupported(cause),
            _ => Error::invalid(cause),
        })
    }

    pub(crate) fn blame(&self, error: Error) -> Error {
        match &self.file {
            Some(file) => error.in_file(file),
            None => error,
        }
    }

    pub(crate) fn refuse(&self, cause: String) -> Error {
        self.blame(Error::invalid(cause))
    }

    fn face_name(&self, index: u32) -> String {
        self.face.names(index).into_iter().next().unwrap_or_else(|| "unnamed".into())
    }

    fn no_face(&self, wanted: &str) -> Error {
        let faces = self.faces().into_iter().enumerate();
        let faces: Vec<_> = faces.map(|(index, name)| format!("{index} {name}")).collect();
        self.refuse(format!("there is no face {wanted}; the file's faces: {}", listed(&faces)))
    }
}

impl std::fmt::Debug for Font {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Font")
            .field("name", &self.name())
            .field("file", &self.file)
            .field("coordinates", &self.face.model().normalized_coords())
            .finish_non_exhaustive()
    }
}

/// Passes a number of pixels per em through if it is within the limits.
pub(crate) fn check_size(size: f64) -> Result<f64> {
    let [least, most] = SIZES;
    if !(least..=most).contains(&positive("the size", size)?) {
        let limit = format!("the limit of {least:e} to {most:e} pixels per em");
        return Err(Error::limit(format!("a size of {size:e} is past {limit}")));
    }
    Ok(size)
}

/// A name without its case, spaces and hyphens.
fn simplified(name: &str) -> String {
    name.chars().filter(|c| !matches!(c, ' ' | '-' | '_')).flat_map(char::to_lowercase).collect()
}

/// Names for a message, as many as one line bears.
pub(crate) fn listed(names: &[String]) -> String {
    const MOST: usize = 40;
    match names.len() {
        0 => "none".into(),
        1..=MOST => names.join(", "),
        count => format!("{} and {} more", names[..MOST].join(", "), count - MOST),
    }
}
