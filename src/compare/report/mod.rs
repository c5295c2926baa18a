//! The result of a batch.

mod accept;
#[cfg(feature = "formats")]
mod html;
#[cfg(feature = "formats")]
mod json;
#[cfg(feature = "formats")]
mod junit;

use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::comparison::Comparison;
use super::encode::write_anywhere;
use super::entry::{Entry, Status};
use super::folder::Folders;
use super::pair::Kept;
use crate::error::{Error, Result, Warning};

/// The result of a [`Batch`](super::Batch). It prints as one line of counts.
#[derive(Debug)]
#[must_use]
pub struct Report {
    pub(super) expected: PathBuf,
    pub(super) actual: PathBuf,
    pub(super) warnings: Vec<Warning>,
    pub(super) entries: Vec<Entry>,
    pub(super) source: Source,
}

#[derive(Debug)]
pub(super) enum Source {
    /// The images are kept, since a pipe cannot be read twice.
    Files(Kept),
    Folders(Folders),
}

impl Report {
    /// Whether no entry is a failure.
    pub fn is_match(&self) -> bool {
        !self.entries.iter().any(|entry| entry.status.is_failure())
    }

    /// The images, in order of name.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// What was not compared, or not used, and why.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The comparison, if the batch was two files and both could be read.
    pub fn comparison(&self) -> Option<&Comparison<'static>> {
        match &self.source {
            Source::Files(Kept::Both(comparison)) => Some(comparison),
            _ => None,
        }
    }

    /// Writes the picture of each changed image of two folders as `NAME.diff.png` in a third, and
    /// removes any that an earlier run left there for an image that has not changed.
    ///
    /// A picture that cannot be written does not stop the others.
    pub fn write_pictures(&self, folder: impl AsRef<Path>) -> Result<()> {
        let folder = folder.as_ref();
        let folders = match &self.source {
            Source::Folders(folders) => folders,
            Source::Files(_) => {
                let cause = "two images have one picture: write it from the comparison";
                return Err(Error::invalid(cause));
            }
        };
        self.check_picture_folder(folder)?;
        let write = |entry: &Entry| {
            let mut path = folder.join(&entry.name);
            if path.extension().is_some_and(|extension| extension == "png") {
                path.set_extension("");
            }
            path.add_extension("diff.png");
            if entry.status != Status::Changed {
                let _ = fs::remove_file(path); // there is usually none
                return Ok(());
            }
            folders.with_pair(&entry.name, |pair, allowance| {
                let comparison = pair.compare(allowance)?;
                let written = write_anywhere(&path, |out| comparison.write_picture(out));
                written.map_err(|error| error.in_file(&path))
            })
        };
        self.entries.par_iter().map(write).reduce(|| Ok(()), Result::and)
    }

    fn check_picture_folder(&self, folder: &Path) -> Result<()> {
        let named = |error| Error::from(error).in_file(folder);
        let absolute = std::path::absolute(folder).map_err(named)?;
        let nearest = absolute.ancestors().find_map(|part| fs::canonicalize(part).ok());
        let holds = |root: &Path| {
            nearest.as_ref().zip(fs::canonicalize(root).ok()).is_some_and(|(a, b)| a.starts_with(b))
        };
        if holds(&self.expected) || holds(&self.actual) {
            let cause =
                "pictures inside a compared folder would count as images: put them beside it";
            return Err(Error::invalid(cause).in_file(folder));
        }
        fs::create_dir_all(folder).map_err(named)
    }

    pub(super) fn count(&self, status: Status) -> usize {
        self.entries.iter().filter(|entry| entry.status == status).count()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let total = self.entries.len();
        write!(f, "{total} image{}", if total == 1 { "" } else { "s" })?;
        let counts = Status::ALL.map(|status| (status, self.count(status)));
        for (index, (status, count)) in counts.into_iter().filter(|&(_, n)| n > 0).enumerate() {
            let plural = if status == Status::Error && count > 1 { "s" } else { "" };
            write!(f, "{} {count} {status}{plural}", if index == 0 { ':' } else { ',' })?;
        }
        Ok(())
    }
}
