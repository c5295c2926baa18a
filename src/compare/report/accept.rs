//! Making the actual images the references.

use std::fs;
use std::path::Path;

use image::ImageFormat;

use super::{Report, Source};
use crate::compare::decode::{ImageFile, is_standard};
use crate::compare::encode::write_anywhere;
use crate::compare::entry::{Entry, Status};
use crate::compare::folder::has_image_name;
use crate::compare::pixels::Pixels;
use crate::error::{Error, Result};

impl Report {
    /// Makes each changed or new image the reference, and replaces references that are damaged.
    ///
    /// Each file is replaced whole or not at all. Its entry becomes [`Status::Accepted`] or, without
    /// stopping the others, [`Status::Error`]. References that match, and orphans, are left alone,
    /// and so are fonts.
    pub fn accept(&mut self) {
        let Self { expected, actual, entries, source, .. } = self;
        for entry in entries.iter_mut().filter(|entry| entry.acceptable) {
            let outcome = match source {
                #[cfg(feature = "text")]
                Source::Fonts(_) => continue,
                Source::Files(kept) => accept_file(expected, actual, kept.actual()),
                Source::Folders(_) => ImageFile::read(&actual.join(&entry.name))
                    .and_then(|file| copy(&file, &expected.join(&entry.name))),
            };
            entry.settle(outcome, Status::Accepted);
        }
    }

    /// Removes each reference that has no image. Its entry becomes [`Status::Removed`] or
    /// [`Status::Error`].
    ///
    /// It refuses if the actual folder has no images, or could not all be read: every reference
    /// would then look like an orphan.
    pub fn remove_orphans(&mut self) -> Result<()> {
        let Self { expected, actual, entries, source: Source::Folders(folders), .. } = self else {
            return Ok(());
        };
        for entry in entries.iter_mut().filter(|entry| entry.status == Status::Missing) {
            if !folders.actual_is_whole {
                let cause = "it has no images or cannot all be read, so no orphan was removed";
                return Err(Error::invalid(cause).in_file(actual));
            }
            let outcome = remove(expected, &entry.name);
            let named = outcome.map_err(|error| error.in_file(expected.join(&entry.name)));
            entry.settle(named, Status::Removed);
        }
        Ok(())
    }
}

impl Entry {
    fn settle(&mut self, outcome: Result<()>, success: Status) {
        self.status = if outcome.is_ok() { success } else { Status::Error };
        self.error = outcome.err();
        (self.acceptable, self.remedy) = (false, None);
    }
}

/// Two files may be in different formats, and the actual one may have come through a pipe.
fn accept_file(expected: &Path, actual: &Path, kept: Option<&Pixels<'_>>) -> Result<()> {
    let refuse = |cause: &str| Err(Error::invalid(cause).in_file(expected));
    // A mistyped argument must not cost some other kind of file.
    if !has_image_name(expected) {
        return refuse(
            "a reference is only written to a .png, .jpg, .webp, .bmp, .gif or .tiff file",
        );
    }
    let wanted = ImageFormat::from_path(expected).ok();
    let on_disk = !is_standard(actual) && actual.is_file();
    let file = on_disk.then(|| ImageFile::read(actual)).transpose()?;
    match (file, kept) {
        (Some(file), _) if image::guess_format(&file.bytes).ok() == wanted => copy(&file, expected),
        (_, Some(image)) if wanted == Some(ImageFormat::Png) => {
            write_anywhere(expected, |out| image.write_png(out))
        }
        _ => refuse("the image is in another format, and can only be converted to PNG"),
    }
}

/// The file is decoded again, since it may have been rewritten after it was compared.
fn copy(file: &ImageFile, reference: &Path) -> Result<()> {
    file.decode()?;
    write_anywhere(reference, |out| Ok(out.write_all(&file.bytes)?))
}

fn remove(root: &Path, name: &Path) -> Result<()> {
    let folder = name.parent().unwrap_or(Path::new(""));
    if fs::canonicalize(root.join(folder))? != fs::canonicalize(root)?.join(folder) {
        return Err(Error::invalid(
            "not removed, since it is in a linked folder that others may use",
        ));
    }
    Ok(fs::remove_file(root.join(name))?)
}
