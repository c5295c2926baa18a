//! Saving a drawing in the format that a file's name asks for.

use std::io::Write;
use std::path::Path;

use crate::drawing::Drawing;
#[cfg(feature = "formats")]
use crate::error::Warning;
use crate::error::{Error, Result};
use crate::files;
#[cfg(feature = "formats")]
use crate::formats::{ShapeFile, csv, dxf, pdf, svg};

/// A file format for a [`Drawing`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The picture. It is written a few bands at a time, so it may be far larger than memory.
    Png,
    /// The splines' own Béziers, at true size unless a scale, width or height is set.
    #[cfg(feature = "formats")]
    Svg,
    /// Lines, arcs and splines, each on its layer, with inner contours first. The version is R2000,
    /// or R2007 if the layers' names or colours need it.
    #[cfg(feature = "formats")]
    Dxf,
    /// The line segments, as rows of `contour,x,y`. A closed contour repeats its first point.
    #[cfg(feature = "formats")]
    Csv,
    /// One page that holds the drawing at true size.
    #[cfg(feature = "formats")]
    Pdf,
    /// DXF R12, for old software. It has no unit, and splines and ellipses become tangent arcs.
    #[cfg(feature = "formats")]
    DxfR12,
}

impl Format {
    /// The format that a file's extension names, in any case. A file without one is PNG.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        const KNOWN: &str =
            if cfg!(feature = "formats") { ".png, .pdf, .svg, .dxf and .csv" } else { ".png" };
        let path = path.as_ref();
        let extension = path.extension().map(|text| text.to_string_lossy().to_lowercase());
        match extension.as_deref() {
            None | Some("png") => Ok(Self::Png),
            #[cfg(feature = "formats")]
            Some("svg") => Ok(Self::Svg),
            #[cfg(feature = "formats")]
            Some("dxf") => Ok(Self::Dxf),
            #[cfg(feature = "formats")]
            Some("csv") => Ok(Self::Csv),
            #[cfg(feature = "formats")]
            Some("pdf") => Ok(Self::Pdf),
            Some(other) => {
                Err(Error::invalid(format!("cannot write .{other} files, only {KNOWN}"))
                    .in_file(path))
            }
        }
    }
}

impl Drawing {
    /// Writes the drawing to a file, whole or not at all, in the [`Format`] that its extension names.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let format = Format::from_path(&path)?;
        files::write(path.as_ref(), |out| self.write(format, out))
    }

    /// Writes the drawing to a stream.
    pub fn write(&self, format: Format, out: impl Write) -> Result<()> {
        self.write_with_progress(format, out, |_, _| {})
    }

    /// Like [`write`](Self::write), and tells `progress` how many of how many rows of a PNG are done.
    pub fn write_with_progress(
        &self,
        format: Format,
        mut out: impl Write,
        mut progress: impl FnMut(u64, u64),
    ) -> Result<()> {
        match format {
            Format::Png => self.write_png(&mut out, &mut progress),
            #[cfg(feature = "formats")]
            Format::Svg => buffered(out, |out| svg::write(self, out)),
            #[cfg(feature = "formats")]
            Format::Dxf => buffered(out, |out| dxf::write(self, out)),
            #[cfg(feature = "formats")]
            Format::Csv => buffered(out, |out| csv::write(self, out)),
            #[cfg(feature = "formats")]
            Format::Pdf => buffered(out, |out| pdf::write(self, out)),
            #[cfg(feature = "formats")]
            Format::DxfR12 => buffered(out, |out| dxf::write_r12(self, out)),
        }
    }
}

#[cfg(feature = "formats")]
impl ShapeFile {
    /// The [`warnings`](Self::warnings) that hold for one format: an SVG file's colours are lost in
    /// a PNG, but are layers in DXF, SVG and PDF.
    pub fn warnings_for(&self, format: Format) -> Vec<Warning> {
        match format {
            Format::Png => {
                self.warnings_with(false, "; `render::Svg` draws the file as a browser does")
            }
            Format::Csv => self.warnings().to_vec(),
            Format::Svg | Format::Dxf | Format::DxfR12 | Format::Pdf => {
                self.warnings_with(true, "")
            }
        }
    }
}

#[cfg(feature = "formats")]
fn buffered(out: impl Write, content: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
    let mut out = std::io::BufWriter::new(out);
    content(&mut out)?;
    Ok(out.flush()?)
}

/// Replaces the file at `path` with what `content` writes. If that fails, or the process is
/// killed, the file stays as it was.
///
/// This is how every `save` in the library writes.
pub fn write_file(
    path: impl AsRef<Path>,
    content: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    files::write(path.as_ref(), content)
}
