//! [WOFF](https://www.w3.org/TR/WOFF/) and [WOFF2](https://www.w3.org/TR/WOFF2/).

use read_fonts::model::Blob;

use crate::error::{Error, Result};

/// The font inside a web font file. Any other file is passed through.
pub(super) fn unpack(file: Blob) -> Result<Blob> {
    if file.starts_with(b"wOFF") || file.starts_with(b"wOF2") {
        inflate(&file).map(Blob::from)
    } else {
        Ok(file)
    }
}

#[cfg(not(feature = "text"))]
fn inflate(_: &[u8]) -> Result<Vec<u8>> {
    Err(Error::unsupported("WOFF and WOFF2 fonts need the crate's `text` feature"))
}

#[cfg(feature = "text")]
fn inflate(file: &[u8]) -> Result<Vec<u8>> {
    use crate::limits::Limit;
    /// wuff keeps the same limit for WOFF2, but has none for WOFF.
    const UNPACKED_BYTES: Limit = Limit::new(128 << 20, "bytes in an unpacked web font");
    const TABLES: Limit = Limit::new(2048, "tables in a web font");

    let field = |at: usize| {
        file.get(at..).and_then(<[u8]>::first_chunk).map_or(0, |&bytes| u32::from_be_bytes(bytes))
    };
    let tables = TABLES.check((field(12) >> 16).into())?;
    UNPACKED_BYTES.check(field(16).into())?;
    let (name, unpacked) = if file.starts_with(b"wOFF") {
        // An entry has a stored and an original size, and either may be what is copied.
        let size = |table: usize| f64::from(field(52 + 20 * table).max(field(56 + 20 * table)));
        UNPACKED_BYTES.check((0..tables).map(size).sum())?;
        ("WOFF", wuff::decompress_woff1(file))
    } else {
        ("WOFF2", wuff::decompress_woff2(file))
    };
    unpacked.map_err(|_| Error::invalid(format!("the {name} font is truncated or broken")))
}
