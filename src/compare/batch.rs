//! Comparing two folders of images, two images, or two fonts.

use std::io;
use std::path::{Path, PathBuf};

use super::allowance::Allowance;
use super::decode::{ImageFile, is_standard};
use super::entry::Entry;
use super::folder::{Folders, Selection};
use super::grid::Threads;
use super::pair::Pair;
use super::report::{Report, Source};
use crate::error::{Error, Result, Warning};
use crate::files;

/// Two folders of images to compare by name, or two files: images or, with the `text` feature, fonts.
///
/// Two fonts are compared by what a reader would see: their characters, each glyph's picture and
/// advance, line metrics, kerning, marks and substitutions, at every named instance and the ends of
/// each axis. The entries of their report are the changes, worst first.
///
/// ```no_run
/// use fairline::compare::{Allowance, Batch};
///
/// let report = Batch::new("expected", "actual").allowance(Allowance::loose()).run()?;
/// for entry in report.entries().iter().filter(|entry| entry.status().is_failure()) {
///     println!("{entry}");
/// }
/// assert!(report.is_match(), "{report}");
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Batch {
    paths: [PathBuf; 2],
    allowance: Allowance,
    selection: Selection,
}

impl Batch {
    /// Folders are searched at any depth for PNG, JPEG, WebP, BMP, GIF and TIFF files. Of two files,
    /// one may be `-`, which is standard input.
    pub fn new(expected: impl Into<PathBuf>, actual: impl Into<PathBuf>) -> Self {
        let paths = [expected.into(), actual.into()];
        Self { paths, allowance: Allowance::default(), selection: Selection::default() }
    }

    /// How far images, or the pictures of glyphs, may differ. A file `allowances.ini` in the
    /// expected folder changes this for the images that it names.
    pub fn allowance(self, allowance: Allowance) -> Self {
        Self { allowance, ..self }
    }

    /// Keeps only the images that match this pattern, or another that was given.
    ///
    /// A pattern such as `serif/*` or `*-bold.png` is tried on an image's path within the folders,
    /// on its file name, and on the paths of the folders that it is in. `*` also matches `/`. A
    /// pattern that begins with `./` is not tried on the file name alone.
    pub fn filter(mut self, pattern: impl Into<String>) -> Self {
        self.selection.filters.push(pattern.into());
        self
    }

    /// Keeps only one of `count` shares of the images, numbered from 1.
    ///
    /// The name alone decides an image's share, so machines agree even if their folders do not.
    pub fn shard(mut self, number: u32, count: u32) -> Self {
        self.selection.shard = Some((number, count));
        self
    }

    /// Compares the images, in parallel.
    ///
    /// A file that cannot be read is an entry of the report. It is an error if a folder is missing,
    /// if the folders hold no image, or if the filters match none.
    pub fn run(self) -> Result<Report> {
        let Self { paths, allowance, selection } = self;
        let mut warnings = Vec::new();
        let (source, entries) = match paths.each_ref().map(|p| !is_standard(p) && p.is_dir()) {
            [true, true] => {
                let (folders, entries) =
                    Folders::compare(paths.clone(), allowance, &selection, &mut warnings)?;
                (Source::Folders(folders), entries)
            }
            [false, false] if selection.is_everything() => {
                compare_files(&paths, &allowance, &mut warnings)?
            }
            [false, false] => {
                if let Some(path) = paths.iter().find(|path| !is_standard(path) && !path.exists()) {
                    let cause = io::Error::new(io::ErrorKind::NotFound, "there is no such folder");
                    return Err(Error::from(cause).in_file(path));
                }
                return Err(Error::invalid("filters and shards need two folders, not two files"));
            }
            [first_is_folder, _] => {
                let (folder, file) =
                    (&paths[usize::from(!first_is_folder)], &paths[usize::from(first_is_folder)]);
                if !is_standard(file) {
                    file.metadata().map_err(|error| Error::from(error).in_file(file))?;
                }
                let (folder, file) = (folder.display(), file.display());
                return Err(Error::invalid(format!(
                    "{folder} is a folder and {file} is not: compare two images or two folders"
                )));
            }
        };
        let [expected, actual] = paths;
        Ok(Report { expected, actual, entries, source, warnings })
    }
}

fn compare_files(
    paths: &[PathBuf; 2],
    allowance: &Allowance,
    #[cfg_attr(not(feature = "text"), allow(unused_variables, clippy::ptr_arg))] warnings: &mut Vec<
        Warning,
    >,
) -> Result<(Source, Vec<Entry>)> {
    if paths.iter().all(|path| is_standard(path)) {
        return Err(Error::invalid("only one of the two files can be standard input"));
    }
    let files = paths.each_ref().map(|path| read(path));
    #[cfg(feature = "text")]
    if files.iter().flatten().any(|file| super::font::is_font(&file.bytes)) {
        let [old, new] = files;
        let compared = old.and_then(|old| Ok([old, new?])).and_then(|[old, new]| {
            super::font::Fonts::compare(
                [old.path, new.path],
                [old.bytes, new.bytes],
                allowance,
                warnings,
            )
        });
        return Ok(match compared {
            Ok((fonts, entries)) => (Source::Fonts(fonts), entries),
            Err(error) => {
                (Source::Files(super::pair::Kept::Nothing), vec![Entry::failed(&paths[1], error)])
            }
        });
    }
    let (entry, kept) = Pair(files).judge_and_keep(&paths[1], allowance, Threads::All);
    Ok((Source::Files(kept), vec![entry]))
}

fn read(path: &Path) -> Result<ImageFile> {
    if !is_standard(path) {
        return ImageFile::read(path);
    }
    let path = PathBuf::from("standard input");
    let bytes = files::read_from(io::stdin().lock(), 0).map_err(|error| error.in_file(&path))?;
    Ok(ImageFile { path, bytes })
}
