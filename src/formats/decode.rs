//! Bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

pub(super) use crate::error::excerpt;
use crate::error::{Error, Result};

/// The encoding with this WHATWG label.
pub(super) fn encoding(label: &str) -> Result<&'static Encoding> {
    let known = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    known(label).or_else(|| known(&label.replace(['-', '_'], ""))).ok_or_else(|| {
        Error::invalid(format!(
            "{label:?} is not an encoding; try utf-8, utf-16, windows-1252 or shift_jis"
        ))
    })
}

/// A file's text, and whether its code page is a guess.
///
/// A byte-order mark settles the encoding, then `given`. Otherwise it is UTF-16 if every other
/// byte is zero, UTF-8 if it is valid as such, and else Windows-1252.
pub(super) fn decode<'a>(
    bytes: &'a [u8],
    given: Option<&'static Encoding>,
) -> (Cow<'a, str>, bool) {
    let (marked, mark) = Encoding::for_bom(bytes).unzip();
    let bytes = &bytes[mark.unwrap_or(0)..];
    match marked.or(given).or_else(|| unmarked_utf16(bytes)) {
        Some(encoding) => (encoding.decode_without_bom_handling(bytes).0, false),
        None => match UTF_8.decode_without_bom_handling_and_without_replacement(bytes) {
            Some(text) => (text, false),
            None => (WINDOWS_1252.decode_without_bom_handling(bytes).0, true),
        },
    }
}

fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(512);
    let mostly = |high: usize| {
        2 * pairs().filter(|pair| pair[high] == 0 && pair[1 - high] != 0).count() > pairs().len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(high, _)| mostly(high)).map(|found| found.1)
}

/// Whether a file is in one of the two containers that spreadsheet programs write: ZIP, or the
/// compound file of older Office programs.
pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

pub(super) fn is_dxf(bytes: &[u8]) -> bool {
    let head = head(bytes);
    let lines = || head.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty());
    bytes.starts_with(b"AutoCAD Binary DXF")
        || !is_binary(bytes) && lines().zip(lines().skip(1)).any(|tag| tag == ("0", "SECTION"))
}

pub(super) fn is_svg(bytes: &[u8]) -> bool {
    let head = head(bytes);
    head.trim_start().starts_with('<') && (head.contains("<svg") || head.contains("<?xml"))
}

/// As much of a file's text as it takes to tell its format.
fn head(bytes: &[u8]) -> Cow<'_, str> {
    decode(&bytes[..bytes.len().min(4096)], None).0
}

/// Refuses files that people take for tables or drawings, but that are not text.
pub(super) fn refuse_binary(bytes: &[u8]) -> Result<()> {
    const PICTURE: &str = "a picture, not a list of points or a drawing";
    const FONT: &str = "a binary file (a font), not a table; fonts are for drawing text";
    const OTHER: &str = "a binary file (such as a font or an image), not a table";
    const KINDS: [(&[u8], &str); 11] = [
        (b"\x89PNG", PICTURE),
        (b"\xff\xd8\xff", PICTURE),
        (b"II*\0", PICTURE),
        (b"MM\0*", PICTURE),
        (b"%PDF-", "a PDF file; export the drawing as SVG or DXF"),
        (b"\x1f\x8b", "compressed with gzip; unpack it first"),
        (b"\x00\x01\x00\x00", FONT),
        (b"OTTO\0", FONT),
        (b"ttcf\0", FONT),
        (b"wOFF", FONT),
        (b"wOF2", FONT),
    ];
    let drawing = bytes.starts_with(b"AC10") && bytes.get(6) == Some(&0);
    let known = KINDS.iter().find(|(start, _)| bytes.starts_with(start)).map(|kind| kind.1);
    let known = known.or(drawing.then_some("a DWG file; save the drawing as DXF"));
    match known.or_else(|| is_binary(bytes).then_some(OTHER)) {
        Some(kind) => Err(Error::unsupported(format!("this is {kind}"))),
        None => Ok(()),
    }
}

/// Whether a file starts with more control characters than text has. A tenth of random bytes are.
fn is_binary(bytes: &[u8]) -> bool {
    let (head, _) = decode(&bytes[..bytes.len().min(1024)], None);
    let controls = head.chars().filter(|c| c.is_ascii_control() && !c.is_whitespace()).count();
    controls > 2 + head.chars().count() / 20
}
