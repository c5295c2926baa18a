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
    #[cfg(feature = "text")]
    Fonts(super::font::Fonts),
}

impl Report {
    /// Whether no entry is a failure.
    pub fn is_match(&self) -> bool {
        !self.entries.iter().any(|entry| entry.status.is_failure())
    }

    /// The images in order of name, or the changes between two fonts from the worst down.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// What was not compared, or not used, and why.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether the batch was two fonts, and both could be read.
    pub fn is_of_fonts(&self) -> bool {
        !matches!(self.source, Source::Files(_) | Source::Folders(_))
    }

    /// The comparison, if the batch was two images and both could be read. For two fonts it shows
    /// the worst change.
    pub fn comparison(&self) -> Option<&Comparison<'static>> {
        match &self.source {
            Source::Files(Kept::Both(comparison)) => Some(comparison),
            #[cfg(feature = "text")]
            Source::Fonts(fonts) => fonts.worst.as_deref(),
            _ => None,
        }
    }

    /// Writes the picture of each changed image of two folders as `NAME.diff.png` in a third, and
    /// removes any that an earlier run left there for an image that has not changed.
    ///
    /// For two fonts it writes the worst 1000 changes as `0001-NAME.diff.png` and so on, in place of
    /// any such files.
    ///
    /// A picture that cannot be written does not stop the others.
    pub fn write_pictures(&self, folder: impl AsRef<Path>) -> Result<()> {
        let folder = folder.as_ref();
        let folders = match &self.source {
            Source::Folders(folders) => folders,
            #[cfg(feature = "text")]
            Source::Fonts(fonts) => return self.write_samples(fonts, folder),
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

    #[cfg(feature = "text")]
    fn write_samples(&self, fonts: &super::font::Fonts, folder: &Path) -> Result<()> {
        let named = |error| Error::from(error).in_file(folder);
        fs::create_dir_all(folder).map_err(named)?;
        for file in fs::read_dir(folder).map_err(named)?.flatten() {
            let name = file.file_name().to_string_lossy().into_owned();
            let rank = name.strip_suffix(".diff.png").and_then(|name| name.split_once('-'));
            if rank.is_some_and(|(rank, _)| rank.len() == 4 && rank.parse::<u16>().is_ok()) {
                fs::remove_file(file.path()).map_err(named)?;
            }
        }
        let write = |(index, entry): (usize, &Entry)| {
            let Some(comparison) = fonts.comparison(index) else { return Ok(()) };
            let name = entry.name.to_string_lossy();
            let words = name.split(|c: char| !c.is_ascii_alphanumeric() && c != '+' && c != '_');
            let mut name = Vec::from_iter(words.filter(|word| !word.is_empty())).join("-");
            name.truncate(100);
            let path = folder.join(format!("{:04}-{name}.diff.png", index + 1));
            write_anywhere(&path, |out| comparison.write_picture(out))
        };
        self.entries.par_iter().enumerate().map(write).reduce(|| Ok(()), Result::and)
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
        match &self.source {
            #[cfg(feature = "text")]
            Source::Fonts(fonts) if self.is_match() => return write!(f, "{}: same", fonts.extent),
            #[cfg(feature = "text")]
            Source::Fonts(fonts) => f.write_str(&fonts.extent)?,
            _ => write!(f, "{total} image{}", if total == 1 { "" } else { "s" })?,
        }
        let counts = Status::ALL.map(|status| (status, self.count(status)));
        for (index, (status, count)) in counts.into_iter().filter(|&(_, n)| n > 0).enumerate() {
            let plural = if status == Status::Error && count > 1 { "s" } else { "" };
            write!(f, "{} {count} {status}{plural}", if index == 0 { ':' } else { ',' })?;
        }
        Ok(())
    }
}
