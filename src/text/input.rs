//! Text from files and streams.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::WINDOWS_1252;

use super::CHARACTERS;
use crate::error::{Error, Result, Warning};

/// Reads a text file, as [`read`] does. Errors name it.
pub fn open(path: impl AsRef<Path>) -> Result<String> {
    File::open(&path).map_err(Error::from).and_then(read).map_err(|error| error.in_file(path))
}

/// Reads text in UTF-8, or in UTF-16 or UTF-32 with a byte-order mark, or else in Windows-1252. The
/// line break that ends the last line is dropped.
pub fn read(source: impl Read) -> Result<String> {
    decode(source).map(|(text, _)| text)
}

/// Reads text as [`read`] does, with a warning if its encoding is a guess.
pub fn decode(source: impl Read) -> Result<(String, Option<Warning>)> {
    // No character takes more than four bytes, nor does the mark.
    let (most, mut bytes) = (4 * (CHARACTERS.most + 1), Vec::new());
    if source.take(most as u64 + 1).read_to_end(&mut bytes)? > most {
        return Err(CHARACTERS.exceeded());
    }
    let (mut text, mut warning) = (String::new(), None);
    let whole = match &bytes[..] {
        [0xff, 0xfe, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes, &mut text),
        [0, 0, 0xfe, 0xff, rest @ ..] => utf32(rest, u32::from_be_bytes, &mut text),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes, &mut text),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes, &mut text),
        [0xef, 0xbb, 0xbf, rest @ ..] => utf8(rest, &mut text),
        all if utf8(all, &mut text) => true,
        all => {
            let line = 1 + text.matches('\n').count();
            let guess = format!("line {line} is not UTF-8, so the text is read as Windows-1252");
            warning = Some(Warning::new(guess));
            text = WINDOWS_1252.decode_without_bom_handling(all).0.into_owned();
            true
        }
    };
    // A zero byte is the sign of UTF-16 without a mark, or of a file that is no text at all.
    if let Some(fault) = text.find('\0').or((!whole).then_some(text.len())) {
        let line = 1 + text[..fault].matches('\n').count();
        return Err(Error::invalid("the text is not valid Unicode; save it as UTF-8").at_line(line));
    }
    let line = text.strip_suffix('\n').unwrap_or(&text);
    Ok((line.strip_suffix('\r').unwrap_or(line).to_owned(), warning))
}

/// Decodes as far as it can, and tells whether that was to the end.
fn utf8(bytes: &[u8], text: &mut String) -> bool {
    text.extend(bytes.utf8_chunks().next().map(|chunk| chunk.valid()));
    text.len() == bytes.len()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16, text: &mut String) -> bool {
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    text.extend(char::decode_utf16(units).map_while(Result::ok));
    2 * text.encode_utf16().count() == bytes.len()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32, text: &mut String) -> bool {
    text.extend(bytes.as_chunks().0.iter().map_while(|&four| char::from_u32(unit(four))));
    4 * text.chars().count() == bytes.len()
}
