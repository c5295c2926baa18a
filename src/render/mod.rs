//! SVG pictures, drawn as a browser draws them.
//!
//! ```
//! use fairline::render::Svg;
//!
//! let flag = br##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 3 2">
//!     <path d="M0 0h3v1H0z" fill="#0057b7"/> <path d="M0 1h3v1H0z" fill="gold"/> </svg>"##;
//! let image = Svg::from_bytes(flag)?.drawing().width(300).render()?;
//! assert_eq!((image.height(), &image.data()[..4]), (200, &[0, 0x57, 0xb7, 255][..]));
//! # Ok::<(), fairline::Error>(())
//! ```
//!
//! usvg parses the file and sets its text, and resvg draws the groups that have a filter. All else
//! becomes a [`Group`]. Nothing is fetched from a network.

// xml ── styles ── census ── usvg ── convert ── Group
//                            │        │
//                     fonts, links   paint, clip, images, filter
mod arcs;
mod census;
mod clip;
mod convert;
mod filter;
mod fonts;
mod images;
mod links;
mod notes;
mod omissions;
mod paint;
mod parse;
mod styles;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use kurbo::{Affine, Rect, Size};

use crate::drawing::{Drawing, Rasterizer, Unit};
use crate::error::{Result, Warning};
use crate::files::{self, walk};
use crate::font::Font;
use crate::limits::FILE_BYTES;
use crate::paint::{Clip, Color, Group, Shared};
use fonts::Fonts;
use parse::Parser;

/// Reads SVG files with fonts of the caller's. It can be shared between threads.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SvgReader {
    fonts: Fonts,
    /// How many files are read at once, if several are.
    divisor: usize,
}

impl SvgReader {
    /// A reader that sets text in the installed fonts.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the faces of a font's file, which go before installed ones of the same family. The
    /// first that is added also stands in for any family that is not found.
    pub fn font(mut self, font: &Font) -> Self {
        self.fonts.add(font);
        self
    }

    /// Divides the limits on a file's bytes, elements and images by `divisor`, so that as many files
    /// can be read at once in the memory that one may take. A file that is then refused with
    /// [`ErrorKind::Limit`](crate::ErrorKind::Limit) may still be read alone.
    pub fn divide_limits(self, divisor: usize) -> Self {
        Self { divisor, ..self }
    }

    fn parser<'a>(&'a self, folder: Option<&'a Path>) -> Parser<'a> {
        Parser::new(Some(&self.fonts), folder, self.divisor.max(1))
    }

    /// Reads an `.svg` or `.svgz` file, and the images that it links to in its own folder and below.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Svg> {
        let path = path.as_ref();
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let parser = self.parser(Some(folder.unwrap_or(".".as_ref())));
        let length = path.metadata().map_or(0, |found| found.len());
        let share = FILE_BYTES.divided(self.divisor.max(1));
        share.check(length as f64).map_err(|error| error.in_file(path))?;
        Svg::new(parser, &files::read(path)?).map_err(|error| error.in_file(path))
    }

    /// Reads an SVG from a stream to its end. It has no folder, so no linked file is read.
    pub fn read(&self, source: impl std::io::Read) -> Result<Svg> {
        Svg::new(self.parser(None), &files::read_from(source, 0)?)
    }
}

/// An SVG picture that has been read. It has no resolution, and cloning it copies no geometry.
#[derive(Clone, Debug)]
pub struct Svg {
    page: Shared<Group>,
    size: Size,
    warnings: Arc<[Warning]>,
}

impl Svg {
    /// Reads a file as [`SvgReader::open`] does.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        SvgReader::new().open(path)
    }

    /// Reads the bytes of an `.svg` or `.svgz` file. No linked file is read.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        SvgReader::new().read(bytes)
    }

    fn new(parser: Parser, bytes: &[u8]) -> Result<Self> {
        let (mut page, size, warnings) = parser.read(bytes)?;
        // So that the error of usvg's `f32` does not round a side up to one more pixel.
        let side = |side: f64| if side.fract() == 0.0 { side } else { side * (1.0 - 1.2e-7) };
        let size = Size::new(side(size.width), side(size.height));
        page.clips.push(Clip::Page(size.to_rect()));
        let upright = Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, size.height]);
        Ok(Self { page: Shared::new(page.transform(upright)), size, warnings: warnings.into() })
    }

    /// The size of the page in CSS pixels, of which an inch has 96.
    pub fn size(&self) -> Size {
        self.size
    }

    /// What the file holds and the picture does not show. usvg names faulty values itself, through
    /// the `log` crate.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The page as part of a larger drawing. It has y up, and lies between (0, 0) and its
    /// [`size`](Self::size).
    pub fn group(&self) -> Group {
        Group::clone(&self.page)
    }

    /// The page at its own size, on a transparent background, with [`Rasterizer::Exact`]. Its
    /// coordinates are those of [`group`](Self::group). Given only a width or a height, the other
    /// side is rounded up, and the top left corner stays in place.
    pub fn drawing(&self) -> Drawing {
        let page: Rect = self.size.to_rect();
        let mut drawing = Drawing::new().view(page).unit(Unit::Pixel);
        drawing.is_page = true;
        drawing
            .shared_group(self.page.clone())
            .background(Color::TRANSPARENT)
            .rasterizer(Rasterizer::Exact)
    }
}

/// The `.svg` and `.svgz` files in a folder and below it, in order, each by its path from that
/// folder. One that cannot be read, or a folder that cannot be listed, comes as an error.
pub fn files_in(folder: impl AsRef<Path>) -> Result<Vec<Result<PathBuf>>> {
    let kinds = walk::Kinds { images: "svg svgz", skipped: "" };
    let mut found = walk::list(folder.as_ref(), None, kinds)?.images;
    found.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(found.into_iter().map(|(path, state)| state.map(|()| path)).collect())
}

/// What an SVG document draws, with y down and not clipped to its page. It gets no files or fonts.
#[cfg(feature = "text")]
pub(crate) fn fragment(svg: &str) -> Result<Group> {
    Parser::new(None, None, 1).read(svg.as_bytes()).map(|(group, ..)| group)
}
