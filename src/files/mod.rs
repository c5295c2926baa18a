//! Reading files within the size limit, and writing them whole or not at all.

mod draft;
pub(crate) mod walk;
mod write;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::Result;
use crate::limits::FILE_BYTES;
pub(crate) use write::write;

/// Reads a whole file. Errors name it.
pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        let file = File::open(path)?;
        let size = FILE_BYTES.check(file.metadata()?.len() as f64)?;
        read_from(file, size)
    };
    read().map_err(|error| error.in_file(path))
}

/// Reads a stream of about `expected` bytes to its end.
pub(crate) fn read_from(source: impl Read, expected: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected);
    source.take(FILE_BYTES.most as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > FILE_BYTES.most {
        return Err(FILE_BYTES.exceeded());
    }
    Ok(bytes)
}
