//! What became of one image in a batch.

use std::fmt::{self, Write};
use std::path::{Path, PathBuf};

use super::comparison::{Comparison, Summary};
use super::remedy::Remedy;
use crate::error::Error;

/// What became of one image. Failures sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Status {
    /// A file could not be read, or could not be accepted.
    Error,
    /// The image differs from its reference.
    Changed,
    /// The image has no reference.
    New,
    /// The reference has no image: it is an orphan.
    Missing,
    /// The image has just become the reference.
    Accepted,
    /// The orphan has just been removed.
    Removed,
    /// The image matches its reference.
    Same,
}

impl Status {
    pub(super) const ALL: [Self; 7] = {
        use Status::*;
        [Error, Changed, New, Missing, Accepted, Removed, Same]
    };

    /// Whether it fails the run.
    pub fn is_failure(self) -> bool {
        self <= Self::Missing
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Error => "error",
            Self::Changed => "changed",
            Self::New => "new",
            Self::Missing => "missing",
            Self::Accepted => "accepted",
            Self::Removed => "removed",
            Self::Same => "same",
        })
    }
}

/// One image of a [`Report`](super::Report), or one change between two fonts. It prints as one line, whatever its name holds.
pub struct Entry {
    pub(super) name: PathBuf,
    pub(super) status: Status,
    pub(super) summary: Option<Summary>,
    pub(super) remedy: Option<Remedy>,
    /// The message, where the summary does not give it.
    pub(super) words: Option<String>,
    pub(super) error: Option<Error>,
    /// Whether the actual image is sound, and its reference is not what it should be.
    pub(super) acceptable: bool,
}

impl Entry {
    pub(super) fn new(name: &Path, status: Status) -> Self {
        let acceptable = matches!(status, Status::Changed | Status::New);
        let name = name.to_owned();
        Self { name, status, summary: None, remedy: None, words: None, error: None, acceptable }
    }

    pub(super) fn identical(name: &Path, summary: Summary) -> Self {
        Self { summary: Some(summary), ..Self::new(name, Status::Same) }
    }

    pub(super) fn compared(name: &Path, comparison: &Comparison<'_>) -> Self {
        let status = if comparison.is_match() { Status::Same } else { Status::Changed };
        let (summary, remedy) = (Some(comparison.summary.clone()), Remedy::find(comparison));
        Self { summary, remedy, ..Self::new(name, status) }
    }

    pub(super) fn failed(name: &Path, error: Error) -> Self {
        Self { error: Some(error), ..Self::new(name, Status::Error) }
    }

    /// The path within the two folders or, for a pair of files, the path of the actual one. For
    /// fonts it is what changed, such as `kerning AV`.
    pub fn name(&self) -> &Path {
        &self.name
    }

    /// What became of the image.
    pub fn status(&self) -> Status {
        self.status
    }

    /// What differs, or what went wrong, in one line.
    pub fn message(&self) -> String {
        let words = self.words.clone().or_else(|| self.summary.as_ref().map(Summary::to_string));
        match (&self.error, words, self.status) {
            (Some(error), ..) => printable(&error.to_string()),
            (_, Some(words), _) => printable(&words),
            (.., Status::Missing | Status::Removed) => "no image for this reference".into(),
            (.., Status::Accepted) => "a new reference".into(),
            _ => "no reference for this image".into(),
        }
    }

    /// How many pixels have changed inside ignored boxes.
    pub fn ignored(&self) -> u64 {
        self.summary.as_ref().map_or(0, |summary| summary.ignored)
    }

    /// For an image that has changed, the [`Comparison::advice`].
    pub fn advice(&self) -> Option<String> {
        self.remedy.as_ref().map(Remedy::advice)
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.status {
            // The message names the file.
            Status::Error => write!(f, "{:8} {}", self.status, self.message()),
            status => write!(f, "{status:8} {}: {}", printable(&text(&self.name)), self.message()),
        }
    }
}

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Entry({self})")
    }
}

/// A path that reads the same on every system: `/` between parts, and `\xff` for a byte that is not
/// UTF-8, so that two such names stay apart.
pub(super) fn text(path: &Path) -> String {
    let mut text = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        text.push_str(&chunk.valid().replace(std::path::MAIN_SEPARATOR, "/"));
        for byte in chunk.invalid() {
            let _ = write!(text, "\\x{byte:02x}"); // a String cannot fail
        }
    }
    text
}

/// Spells out the characters that would steer a terminal, or that XML forbids.
pub(super) fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}
