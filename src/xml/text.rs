//! The text of an XML file, which may be compressed with gzip.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};
use crate::limits::Limit;

pub(super) const EXPANDED: Limit =
    Limit::new(256 << 20, "bytes of SVG, decompressed or with entities expanded");

pub(crate) fn text(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(decode(bytes));
    }
    let mut plain = Vec::new();
    let mut stream = flate2::read::GzDecoder::new(bytes).take(EXPANDED.most as u64 + 1);
    stream.read_to_end(&mut plain).map_err(|e| Error::invalid(format!("broken gzip data: {e}")))?;
    if plain.len() > EXPANDED.most {
        return Err(EXPANDED.exceeded());
    }
    Ok(decode(&plain).into_owned().into())
}

/// Follows <https://www.w3.org/TR/xml/#sec-guessing>. Editors leave stale declarations behind, so
/// what is valid as UTF-8 is taken as that.
fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let encoding = match bytes {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => declared(bytes).unwrap_or(WINDOWS_1252),
    };
    // A byte-order mark overrides it.
    encoding.decode(bytes).0
}

fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, value) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let label = value.split(['"', '\'']).nth(1)?;
    Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding::output_encoding)
}
