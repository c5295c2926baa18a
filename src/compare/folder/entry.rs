//! What became of one image in a batch.

use std::fmt::{self, Write};
use std::path::{Path, PathBuf};

use crate::compare::comparison::Summary;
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
    pub(in crate::compare) const ALL: [Self; 7] = {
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

/// One image of a [`Report`](super::Report). It prints as one line, whatever its name holds.
pub struct Entry {
    pub(in crate::compare) name: PathBuf,
    pub(in crate::compare) status: Status,
    pub(in crate::compare) summary: Option<Summary>,
    pub(in crate::compare) error: Option<Error>,
    /// Whether the actual image is sound, and its reference is not what it should be.
    pub(in crate::compare) acceptable: bool,
}

impl Entry {
    pub(in crate::compare) fn new(name: &Path, status: Status) -> Self {
        let acceptable = matches!(status, Status::Changed | Status::New);
        Self { name: name.to_owned(), status, summary: None, error: None, acceptable }
    }

    pub(in crate::compare) fn compared(name: &Path, summary: Summary) -> Self {
        let status = if summary.is_match() { Status::Same } else { Status::Changed };
        Self { summary: Some(summary), ..Self::new(name, status) }
    }

    pub(in crate::compare) fn failed(name: &Path, error: Error) -> Self {
        Self { error: Some(error), ..Self::new(name, Status::Error) }
    }

    /// The path within the two folders or, for a pair of files, the path of the actual one.
    pub fn name(&self) -> &Path {
        &self.name
    }

    /// What became of the image.
    pub fn status(&self) -> Status {
        self.status
    }

    /// What differs, or what went wrong, in one line.
    pub fn message(&self) -> String {
        match (&self.error, &self.summary, self.status) {
            (Some(error), ..) => printable(&error.to_string()),
            (_, Some(summary), _) => summary.to_string(),
            (.., Status::Missing | Status::Removed) => "no image for this reference".into(),
            (.., Status::Accepted) => "a new reference".into(),
            _ => "no reference for this image".into(),
        }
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
pub(in crate::compare) fn text(path: &Path) -> String {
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
pub(in crate::compare) fn printable(text: &str) -> String {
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
