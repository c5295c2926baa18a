//! The records of an .xls file, in Microsoft's Binary Interchange File Format ([MS-XLS], section
//! 2.1.4). Each has a type, a length and a body.
//!
//! [MS-XLS]: https://learn.microsoft.com/en-us/openspecs/office_file_formats/ms-xls/

use encoding_rs::Encoding;

use super::sheet::damaged;
use crate::error::Result;

/// The type of a record that holds the rest of a long one.
const CONTINUE: u16 = 0x3c;

/// A place in a stream of records.
pub(super) struct Records<'a> {
    /// What is still unread of this record.
    pub(super) body: &'a [u8],
    /// The records after it.
    pub(super) rest: &'a [u8],
    /// The code page of Excel 5 and 95. Later versions have Unicode.
    pub(super) code_page: Option<&'static Encoding>,
}

impl<'a> Records<'a> {
    /// Moves to the next record, and gives its type.
    pub(super) fn next(&mut self) -> Result<u16> {
        let early = || damaged("it ends early");
        let (&[a, b, c, d], rest) = self.rest.split_first_chunk().ok_or_else(early)?;
        (self.body, self.rest) =
            rest.split_at_checked(u16::from_le_bytes([c, d]).into()).ok_or_else(early)?;
        Ok(u16::from_le_bytes([a, b]))
    }

    /// Whether this record has more, which may be in one that continues it.
    pub(super) fn has_more(&mut self) -> Result<bool> {
        while self.body.is_empty() && self.rest.starts_with(&CONTINUE.to_le_bytes()) {
            self.next()?;
        }
        Ok(!self.body.is_empty())
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.body.split_off(..count).ok_or_else(|| damaged("a record is too short"))
    }

    pub(super) fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        self.has_more()?;
        let taken = self.take(N)?;
        Ok(std::array::from_fn(|at| taken[at]))
    }

    pub(super) fn byte(&mut self) -> Result<u8> {
        self.bytes().map(u8::from_le_bytes)
    }

    pub(super) fn word(&mut self) -> Result<u16> {
        self.bytes().map(u16::from_le_bytes)
    }

    pub(super) fn long(&mut self) -> Result<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    /// A string of so many characters (section 2.5.293).
    pub(super) fn string(&mut self, length: impl Into<usize>) -> Result<String> {
        const WIDE: u8 = 1;
        const PHONETIC: u8 = 4;
        const FORMATTED: u8 = 8;
        let length = length.into();
        if let Some(code_page) = self.code_page {
            return Ok(code_page.decode_without_bom_handling(self.take(length)?).0.into());
        } else if length == 0 && self.body.is_empty() {
            // Some writers leave out the flags of an empty string.
            return Ok(String::new());
        }
        let mut flags = self.byte()?;
        let runs = if flags & FORMATTED == 0 { 0 } else { self.word()? };
        let phonetic = if flags & PHONETIC == 0 { 0 } else { self.long()? };
        let mut units = Vec::new();
        while units.len() < length {
            // Where the characters go on in another record, their width is given again.
            if self.body.is_empty() {
                flags = self.byte()?;
            } else if flags & WIDE == 0 {
                units.push(self.byte()?.into());
            } else {
                units.push(self.word()?);
            }
        }
        let mut unused = (4 * usize::from(runs)).saturating_add(phonetic as usize);
        while unused > 0 && self.has_more()? {
            unused -= self.take(unused.min(self.body.len()))?.len();
        }
        Ok(String::from_utf16_lossy(&units))
    }
}
