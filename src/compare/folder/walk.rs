//! Finding the images in a folder.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::error::{Error, Result};
use crate::limits::Limit;

/// Links to folders can multiply a small tree without end.
const FOLDER_ENTRIES: Limit = Limit::new(1_000_000, "files and folders in a folder of images");

/// Something in a folder, by its path from the top: an image, or what could not be looked at.
pub(in crate::compare) type Found = (PathBuf, Result<()>);

pub(in crate::compare) fn has_image_name(path: &Path) -> bool {
    let known = |extension: &std::ffi::OsStr| {
        ["png", "jpg", "jpeg", "webp", "bmp"]
            .iter()
            .any(|name| extension.eq_ignore_ascii_case(name))
    };
    path.extension().is_some_and(known)
}

/// Lists the images under `root`, following links, and leaving out the folder `other`.
pub(in crate::compare) fn images(root: &Path, other: &Path) -> Result<Vec<Found>> {
    fs::read_dir(root).map_err(|error| Error::from(error).in_file(root))?;
    let other = fs::canonicalize(other).ok();
    let is_other = |entry: &DirEntry| {
        entry.file_type().is_dir() && fs::canonicalize(entry.path()).ok() == other
    };
    let walk = WalkDir::new(root).min_depth(1).follow_links(true).into_iter();
    let mut found = Vec::new();
    for (count, entry) in walk.filter_entry(|entry| !is_other(entry)).enumerate() {
        if count >= FOLDER_ENTRIES.most {
            return Err(FOLDER_ENTRIES.exceeded().in_file(root));
        }
        if let Some((path, state)) = entry.map_or_else(|error| obstacle(root, error), image) {
            let state = state.map_err(|error| error.in_file(&path));
            found.push((path.strip_prefix(root).unwrap_or(&path).to_owned(), state));
        }
    }
    Ok(found)
}

fn image(entry: DirEntry) -> Option<Found> {
    let kind = entry.file_type();
    // Opening a pipe would wait for ever.
    let state = if kind.is_file() { Ok(()) } else { Err(Error::invalid("not a regular file")) };
    (!kind.is_dir() && has_image_name(entry.path())).then(|| (entry.into_path(), state))
}

/// A link back up the tree hides no image, and nor does a broken link without an image's name.
fn obstacle(root: &Path, error: walkdir::Error) -> Option<Found> {
    let path = error.path().unwrap_or(root).to_owned();
    let cause = error.into_io_error()?;
    let broken = path.is_symlink() && cause.kind() != io::ErrorKind::PermissionDenied;
    (!broken || has_image_name(&path)).then(|| (path, Err(cause.into())))
}
