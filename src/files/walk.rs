//! Finding the images in a folder.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::limits::Limit;

/// Links to folders can multiply a small tree without end.
const FOLDER_ENTRIES: Limit = Limit::new(1_000_000, "files and folders in a folder of images");

/// Extensions with spaces between: of the files that are wanted, and of those worth a mention.
#[derive(Clone, Copy)]
pub(crate) struct Kinds {
    pub(crate) images: &'static str,
    pub(crate) skipped: &'static str,
}

/// What a folder holds, by paths from its top.
#[derive(Default)]
pub(crate) struct Listing {
    /// The images, and what could not be looked at.
    pub(crate) images: Vec<(PathBuf, Result<()>)>,
    /// The pictures and fonts in other formats.
    pub(crate) skipped: Vec<PathBuf>,
}

pub(crate) fn has_extension(path: &Path, list: &str) -> bool {
    path.extension().is_some_and(|own| list.split(' ').any(|name| own.eq_ignore_ascii_case(name)))
}

/// Lists what is under `root`, following links, and leaving out the folder `other`.
pub(crate) fn list(root: &Path, other: Option<&Path>, kinds: Kinds) -> Result<Listing> {
    let named = |error| Error::from(error).in_file(root);
    fs::read_dir(root).map_err(named)?;
    let other = other.and_then(|other| fs::canonicalize(other).ok());
    let (mut listing, mut count) = (Listing::default(), 0);
    // The real paths of the folders from the top down to the current one.
    let mut above = Vec::new();
    let mut pending = vec![(PathBuf::new(), 0)];
    while let Some((folder, depth)) = pending.pop() {
        above.truncate(depth);
        let mut visit = || -> Result<()> {
            let real = fs::canonicalize(root.join(&folder))?;
            // A link back up the tree hides no image.
            if above.contains(&real) || depth > 0 && other.as_ref() == Some(&real) {
                return Ok(());
            }
            above.push(real);
            for entry in fs::read_dir(root.join(&folder))?.take(FOLDER_ENTRIES.most + 1 - count) {
                count += 1;
                pending.extend(listing.add(&folder, &entry?, kinds).map(|name| (name, depth + 1)));
            }
            Ok(())
        };
        if let Err(error) = visit() {
            listing.images.push((folder.clone(), Err(error.in_file(root.join(folder)))));
        }
        if count > FOLDER_ENTRIES.most {
            return Err(FOLDER_ENTRIES.exceeded().in_file(root));
        }
    }
    Ok(listing)
}

impl Listing {
    /// Notes a file, or returns the name of a folder.
    fn add(&mut self, folder: &Path, entry: &fs::DirEntry, kinds: Kinds) -> Option<PathBuf> {
        let (name, path) = (folder.join(entry.file_name()), entry.path());
        let followed = |kind: fs::FileType| match kind.is_symlink() {
            true => path.metadata().map(|found| found.file_type()),
            false => Ok(kind),
        };
        let state = match entry.file_type().and_then(followed) {
            Ok(kind) if kind.is_dir() => return Some(name),
            // It may be a folder of images.
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => Err(error.into()),
            _ if !has_extension(&name, kinds.images) => {
                self.skipped.extend(has_extension(&name, kinds.skipped).then_some(name));
                return None;
            }
            Ok(kind) if kind.is_file() => Ok(()),
            // Opening a pipe would wait for ever.
            Ok(_) => Err(Error::invalid("not a regular file")),
            Err(error) => Err(error.into()),
        };
        self.images.push((name, state.map_err(|error| error.in_file(path))));
        None
    }
}
