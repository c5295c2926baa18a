//! Saving a drawing in the format that a file's name asks for.

use std::io::Write;
use std::path::Path;

use crate::drawing::Drawing;
use crate::error::{Error, Result};
use crate::files;

/// A file format for a [`Drawing`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The picture. It is written a few bands at a time, so it may be far larger than memory.
    Png,
}

impl Format {
    /// The format that a file's extension names, in any case. A file without one is PNG.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let extension = path.extension().map(|text| text.to_string_lossy().to_lowercase());
        match extension.as_deref() {
            None | Some("png") => Ok(Self::Png),
            Some(other) => {
                Err(Error::invalid(format!("cannot write .{other} files")).in_file(path))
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
        }
    }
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
