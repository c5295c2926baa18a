//! The warnings of one file.

use std::sync::{Mutex, PoisonError};

use crate::error::Warning;

/// Past this many different warnings, the rest are only counted.
const MOST: usize = 20;

/// usvg's callbacks add to them through a shared reference.
#[derive(Default)]
pub(super) struct Notes(Mutex<(Vec<String>, usize)>);

impl Notes {
    /// Adds a warning, unless it is there already.
    pub(super) fn add(&self, note: String) {
        let (notes, more) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match notes.contains(&note) {
            true => {}
            false if notes.len() < MOST => notes.push(note),
            false => *more += 1,
        }
    }

    pub(super) fn into_warnings(self) -> Vec<Warning> {
        let (notes, more) = self.0.into_inner().unwrap_or_else(PoisonError::into_inner);
        let rest = (more > 0).then(|| format!("{more} more things are left out"));
        notes.into_iter().chain(rest).map(Warning::new).collect()
    }
}

/// A link or a name from a file, quoted, and cut short only if it is very long.
pub(super) fn quoted(text: &str) -> String {
    match text.char_indices().nth(100) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}
