//! Comparing two folders of images, or two files.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use globset::{Glob, GlobSet};
use rayon::prelude::*;

use super::entry::{Entry, Status, text};
use super::pair::Pair;
use super::walk;
use crate::compare::allowance::Allowance;
use crate::compare::decode::ImageFile;
use crate::compare::grid::Threads;
use crate::compare::report::{Report, Source};
use crate::error::{Error, Result};
use crate::files;

/// Two folders of images to compare by name, or two files.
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
    pub(in crate::compare) expected: PathBuf,
    pub(in crate::compare) actual: PathBuf,
    pub(in crate::compare) allowance: Allowance,
    filters: Vec<String>,
    shard: Option<(u32, u32)>,
}

/// What each folder has under one name.
type Sides = [Option<Result<()>>; 2];

impl Batch {
    /// Folders are searched at any depth for `.png`, `.jpg`, `.jpeg`, `.webp` and `.bmp` files.
    /// Of two files, one may be `-`, which is standard input.
    pub fn new(expected: impl Into<PathBuf>, actual: impl Into<PathBuf>) -> Self {
        let (expected, actual) = (expected.into(), actual.into());
        Self { expected, actual, allowance: Allowance::default(), filters: Vec::new(), shard: None }
    }

    /// How far images may differ.
    pub fn allowance(self, allowance: Allowance) -> Self {
        Self { allowance, ..self }
    }

    /// Keeps only the images that match this pattern, or another that was given.
    ///
    /// A pattern such as `serif/*` or `*-bold.png` is tried on an image's path within the folders,
    /// on its file name, and on the paths of the folders that it is in. `*` also matches `/`.
    pub fn filter(mut self, pattern: impl Into<String>) -> Self {
        self.filters.push(pattern.into());
        self
    }

    /// Keeps only one of `count` shares of the images, numbered from 1.
    ///
    /// The name alone decides an image's share, so machines agree even if their folders do not.
    pub fn shard(self, number: u32, count: u32) -> Self {
        Self { shard: Some((number, count)), ..self }
    }

    /// Compares the images, in parallel.
    ///
    /// A file that cannot be read is an entry of the report. It is an error if a folder is missing,
    /// if the folders hold no image, or if the filters match none.
    pub fn run(self) -> Result<Report> {
        let paths = [&self.expected, &self.actual];
        match paths.map(|path| !is_standard(path) && path.is_dir()) {
            [true, true] => self.run_folders(),
            [false, false] => self.run_files(),
            [first_is_folder, _] => {
                let (folder, file) =
                    (paths[usize::from(!first_is_folder)], paths[usize::from(first_is_folder)]);
                if !is_standard(file) {
                    file.metadata().map_err(|error| Error::from(error).in_file(file))?;
                }
                let (folder, file) = (folder.display(), file.display());
                Err(Error::invalid(format!(
                    "{folder} is a folder and {file} is not: compare two images or two folders"
                )))
            }
        }
    }

    fn run_files(self) -> Result<Report> {
        if !self.filters.is_empty() || self.shard.is_some() {
            let absent = |path: &&PathBuf| !is_standard(path) && !path.exists();
            if let Some(path) = [&self.expected, &self.actual].into_iter().find(absent) {
                let cause = io::Error::new(io::ErrorKind::NotFound, "there is no such folder");
                return Err(Error::from(cause).in_file(path));
            }
            return Err(Error::invalid("filters and shards need two folders, not two files"));
        }
        if is_standard(&self.expected) && is_standard(&self.actual) {
            return Err(Error::invalid("only one of the two images can be standard input"));
        }
        let pair = Pair([read(&self.expected), read(&self.actual)]);
        let (entry, kept) = pair.judge_and_keep(&self.actual, &self.allowance, Threads::All);
        Ok(Report { batch: self, entries: vec![entry], source: Source::Files(kept) })
    }

    fn run_folders(self) -> Result<Report> {
        let chosen = self.chooser()?;
        if let Some((number, count)) = self.shard.filter(|&(i, n)| i == 0 || i > n) {
            return Err(Error::invalid(format!(
                "there is no shard {number} of {count}: count from 1"
            )));
        }
        let (expected, actual) = rayon::join(
            || walk::images(&self.expected, &self.actual),
            || walk::images(&self.actual, &self.expected),
        );
        let (expected, actual) = (expected?, actual?);
        let actual_is_whole = !actual.is_empty() && actual.iter().all(|(_, state)| state.is_ok());
        let mut names = BTreeMap::<PathBuf, Sides>::new();
        for (side, found) in [expected, actual].into_iter().enumerate() {
            for (name, state) in found {
                names.entry(name).or_default()[side] = Some(state);
            }
        }
        // A folder that cannot be read may hide images of any name.
        names.retain(|name, _| chosen(name) || !walk::has_image_name(name));
        if names.is_empty() {
            return Err(self.nothing_found());
        }
        let mine: Vec<_> = names.into_iter().filter(|(name, _)| self.is_in_shard(name)).collect();
        let entries = mine.into_par_iter().map(|(name, sides)| self.judge(&name, sides)).collect();
        Ok(Report { batch: self, entries, source: Source::Folders { actual_is_whole } })
    }

    fn judge(&self, name: &Path, sides: Sides) -> Entry {
        match sides {
            [Some(Err(error)), _] | [_, Some(Err(error))] => Entry::failed(name, error),
            [_, None] => Entry::new(name, Status::Missing),
            [Some(_), Some(_)] => self.with_pair(name, |pair| pair.judge(name, &self.allowance)),
            [None, Some(_)] => self.with_pair(name, |Pair([_, actual])| {
                match actual.and_then(|file| file.decode()) {
                    Ok(_) => Entry::new(name, Status::New),
                    Err(error) => Entry::failed(name, error),
                }
            }),
        }
    }

    /// See [`Pair::in_turn`].
    pub(in crate::compare) fn with_pair<T>(&self, name: &Path, work: impl FnOnce(Pair) -> T) -> T {
        Pair::in_turn([&self.expected.join(name), &self.actual.join(name)], work)
    }

    fn chooser(&self) -> Result<impl Fn(&Path) -> bool + use<>> {
        let globs = self.filters.iter().map(|pattern| Glob::new(pattern.trim_end_matches('/')));
        let set = globs.collect::<Result<Vec<_>, _>>().and_then(GlobSet::new);
        let set = set.map_err(|error| Error::invalid(error.to_string()))?;
        Ok(move |name: &Path| {
            let mut forms = name.ancestors().chain(name.file_name().map(Path::new));
            set.is_empty() || forms.any(|form| !form.as_os_str().is_empty() && set.is_match(form))
        })
    }

    /// FNV-1a, which is fixed for good, unlike the standard hasher. Its low bits are its weak ones.
    fn is_in_shard(&self, name: &Path) -> bool {
        let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        self.shard.is_none_or(|(number, count)| {
            let hash = text(name).bytes().fold(0xcbf2_9ce4_8422_2325, step);
            (hash >> 32) as u32 % count + 1 == number
        })
    }

    fn nothing_found(&self) -> Error {
        let (expected, actual) = (self.expected.display(), self.actual.display());
        let kind = match &self.filters[..] {
            [] => "(PNG, JPEG, WebP or BMP)".into(),
            filters => format!("that match {}", filters.join(" or ")),
        };
        Error::invalid(format!("no images {kind} in {expected} or {actual}"))
    }
}

pub(in crate::compare) fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn read(path: &Path) -> Result<ImageFile> {
    if !is_standard(path) {
        return ImageFile::read(path);
    }
    let path = PathBuf::from("standard input");
    let bytes = files::read_from(io::stdin().lock(), 0).map_err(|error| error.in_file(&path))?;
    Ok(ImageFile { path, bytes })
}
