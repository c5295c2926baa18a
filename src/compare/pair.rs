//! Reading, decoding and comparing two files, with a bound on the memory that all threads use.

use std::io;
use std::path::Path;
use std::sync::{Condvar, Mutex, PoisonError};

use super::allowance::Allowance;
use super::comparison::{Comparison, Summary};
use super::decode::{DECODING_BYTES, ImageFile};
use super::entry::{Entry, Status};
use super::grid::Threads;
use super::pixels::Pixels;
use crate::error::{ErrorKind, Result};
use crate::limits::FILE_BYTES;

/// Decoding less than this is over before another thread has woken.
const FEW_BYTES: usize = 1 << 18;

/// The expected file and the actual one, or why they could not be read.
pub(super) struct Pair(pub(super) [Result<ImageFile>; 2]);

/// What could be decoded of a pair.
#[derive(Debug)]
pub(super) enum Kept {
    Both(Box<Comparison<'static>>),
    Actual(Pixels<'static>),
    Nothing,
}

impl Kept {
    pub(super) fn actual(&self) -> Option<&Pixels<'static>> {
        match self {
            Self::Both(comparison) => Some(&comparison.actual),
            Self::Actual(image) => Some(image),
            Self::Nothing => None,
        }
    }
}

impl Pair {
    /// Reads the files, and runs `work` when there is memory to decode them.
    ///
    /// `work` must keep to [`Threads::One`]. A thread that waited for other tasks would take up
    /// another pair meanwhile, and could then wait here for memory that it holds itself.
    pub(super) fn in_turn<T>(paths: [&Path; 2], work: impl FnOnce(Self) -> T) -> T {
        static FILES: Memory = Memory::new(FILE_BYTES.most);
        static IMAGES: Memory = Memory::new(DECODING_BYTES.most);
        let size = |path: &Path| path.metadata().map_or(0, |found| found.len());
        let sizes = paths.map(|path| size(path).min(FILE_BYTES.most as u64) as usize);
        let _files = FILES.lease(sizes.iter().sum());
        let pair = Self(paths.map(ImageFile::read));
        let _images = IMAGES.lease(pair.cost());
        work(pair)
    }

    /// The entry for these files. Identical files are decoded once, to see that they are sound.
    pub(super) fn judge(self, name: &Path, allowance: &Allowance) -> Entry {
        if let [Ok(expected), Ok(actual)] = &self.0
            && expected.bytes == actual.bytes
        {
            return match actual.decode() {
                Ok(image) => Entry::identical(name, Summary::identical(&image)),
                Err(error) if error.kind() == ErrorKind::Unsupported => {
                    let words = Some("the files are identical".into());
                    Entry { words, ..Entry::new(name, Status::Same) }
                }
                Err(error) => Entry::failed(name, error),
            };
        }
        self.judge_and_keep(name, allowance, Threads::One).0
    }

    /// The entry for these files, and what could be decoded.
    pub(super) fn judge_and_keep(
        self,
        name: &Path,
        allowance: &Allowance,
        threads: Threads,
    ) -> (Entry, Kept) {
        match self.decode(threads) {
            (Ok(expected), Ok(actual)) => {
                let comparison = allowance.compare_on(threads, [expected, actual]);
                (Entry::compared(name, &comparison), Kept::Both(comparison.into()))
            }
            (Err(error), Ok(actual)) => {
                use ErrorKind::{Invalid, Io};
                let acceptable = matches!(error.kind(), Invalid | Io(io::ErrorKind::NotFound));
                (Entry { acceptable, ..Entry::failed(name, error) }, Kept::Actual(actual))
            }
            (_, Err(error)) => (Entry::failed(name, error), Kept::Nothing),
        }
    }

    pub(super) fn compare(self, allowance: &Allowance) -> Result<Comparison<'static>> {
        let (expected, actual) = self.decode(Threads::One);
        Ok(allowance.compare_on(Threads::One, [expected?, actual?]))
    }

    fn decode(self, threads: Threads) -> (Result<Pixels<'static>>, Result<Pixels<'static>>) {
        let at_once = threads == Threads::All && self.cost() > FEW_BYTES;
        let [expected, actual] = self.0.map(|file| move || file?.decode());
        if at_once { rayon::join(expected, actual) } else { (expected(), actual()) }
    }

    fn cost(&self) -> usize {
        self.0.iter().flatten().map(ImageFile::cost).sum()
    }
}

/// Bytes that threads share. A job larger than all of them runs alone.
struct Memory {
    most: usize,
    used: Mutex<usize>,
    freed: Condvar,
}

struct Lease<'a>(&'a Memory, usize);

impl Memory {
    const fn new(most: usize) -> Self {
        Self { most, used: Mutex::new(0), freed: Condvar::new() }
    }

    fn lease(&self, bytes: usize) -> Lease<'_> {
        let used = self.used.lock().unwrap_or_else(PoisonError::into_inner);
        let used = self.freed.wait_while(used, |used| *used > 0 && *used + bytes > self.most);
        *used.unwrap_or_else(PoisonError::into_inner) += bytes;
        Lease(self, bytes)
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        let Self(memory, bytes) = *self;
        *memory.used.lock().unwrap_or_else(PoisonError::into_inner) -= bytes;
        memory.freed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn leases_fit_together_or_run_alone() {
        let memory = Memory::new(100);
        std::thread::scope(|scope| {
            for bytes in [30, 60, 60, 250] {
                let memory = &memory;
                scope.spawn(move || {
                    for _ in 0..50 {
                        let _lease = memory.lease(bytes);
                        std::thread::yield_now();
                        let used = *memory.used.lock().unwrap();
                        assert!(used <= 100 || used == bytes, "{used}");
                    }
                });
            }
        });
        assert_eq!(*memory.used.lock().unwrap(), 0);
    }
}
