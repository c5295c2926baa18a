//! The text of an XML file, which may be compressed with gzip.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};
use crate::limits::Limit;

pub(super) const EXPANDED: Limit =
    Limit::new(256 << 20, "bytes of SVG, decompressed or with entities expanded");

/// The text, and a warning if its encoding is a guess or some bytes are not valid in it.
pub(crate) fn text(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<String>)> {
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(decode(bytes));
    }
    let mut plain = Vec::new();
    let mut stream = flate2::read::GzDecoder::new(bytes).take(EXPANDED.most as u64 + 1);
    stream.read_to_end(&mut plain).map_err(|e| Error::invalid(format!("broken gzip data: {e}")))?;
    if plain.len() > EXPANDED.most {
        return Err(EXPANDED.exceeded());
    }
    let (text, warning) = decode(&plain);
    Ok((text.into_owned().into(), warning))
}

/// Follows <https://www.w3.org/TR/xml/#sec-guessing>. Editors leave stale declarations behind, so
/// what is valid as UTF-8 is taken as that.
fn decode(bytes: &[u8]) -> (Cow<'_, str>, Option<String>) {
    let marked = match bytes {
        [1..=255, 0, ..] => Some(UTF_16LE),
        [0, 1..=255, ..] => Some(UTF_16BE),
        _ => Encoding::for_bom(bytes).map(|(encoding, _)| encoding),
    };
    let encoding = match (marked, str::from_utf8(bytes), declared(bytes)) {
        (None, Ok(text), declared) => {
            let stale = declared.filter(|&declared| declared != UTF_8 && !text.is_ascii());
            let warning = |declared: &'static Encoding| {
                let name = declared.name();
                format!("the file declares {name}, but is valid as UTF-8 and is read as that")
            };
            return (text.into(), stale.map(warning));
        }
        (None, Err(fault), None) => {
            let at = fault.valid_up_to();
            let warning = format!(
                "line {}: the byte {:#04x} is not UTF-8 and the file declares no known encoding, \
                 so all of it is read as windows-1252",
                last_line(&bytes[..at]),
                bytes[at]
            );
            return (WINDOWS_1252.decode(bytes).0, Some(warning));
        }
        (Some(encoding), ..) | (None, _, Some(encoding)) => encoding,
    };
    let (text, _, has_faults) = encoding.decode(bytes);
    let warning = text.find(char::REPLACEMENT_CHARACTER).filter(|_| has_faults).map(|at| {
        let (line, name) = (last_line(&text.as_bytes()[..at]), encoding.name());
        format!("line {line}: bytes that are not valid as {name} are read as U+FFFD")
    });
    (text, warning)
}

fn last_line(text: &[u8]) -> usize {
    1 + text.iter().filter(|&&byte| byte == b'\n').count()
}

fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, value) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let label = value.split(['"', '\'']).nth(1)?;
    Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding::output_encoding)
}
