//! The ZIP archive that holds an .xlsx or .ods workbook.

use std::io::{Cursor, Read};

use encoding_rs::{Encoding, UTF_8};
use rustc_hash::FxHashMap;
use zip::ZipArchive;

use super::sheet::{UNPACKED, damaged};
use crate::error::Result;
use crate::formats::decode::excerpt;
use crate::limits::Limit;

pub(super) const PARTS: Limit = Limit::new(10_000, "parts in a workbook");

pub(super) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// The number of each part, by its [`key`].
    parts: FxHashMap<String, usize>,
    /// How much may still be unpacked. A part that is read twice counts twice.
    room: u64,
}

/// Writers differ in the case of a part's name, and in its slashes.
fn key(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches('/').to_ascii_lowercase()
}

impl<'a> Archive<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self> {
        // Opening takes memory for each entry of the directory, so they are counted first.
        const ENTRY: &[u8] = b"PK\x01\x02";
        PARTS.check(bytes.windows(ENTRY.len()).filter(|&start| start == ENTRY).count() as f64)?;
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut parts = FxHashMap::default();
        for at in 0..zip.len() {
            let part = zip.by_index_raw(at).map_err(damaged)?;
            parts.insert(key(&String::from_utf8_lossy(part.name_raw())), at);
        }
        Ok(Self { zip, parts, room: UNPACKED.most as u64 })
    }

    /// The number of the part with this name.
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.parts.get(&key(name)).copied()
    }

    /// The text of the part with this name, which is empty if there is none.
    pub(super) fn text_of(&mut self, name: &str) -> Result<String> {
        self.find(name).map_or(Ok(String::new()), |part| self.text(part))
    }

    pub(super) fn text(&mut self, part: usize) -> Result<String> {
        let (mut part, mut bytes) = (self.zip.by_index(part).map_err(damaged)?, Vec::new());
        // The size that the archive states need not be true.
        let size = match part.size() {
            stated if stated > self.room => stated,
            _ => part.by_ref().take(self.room + 1).read_to_end(&mut bytes).map_err(|error| {
                damaged(format!("{}: {error}", excerpt(&String::from_utf8_lossy(part.name_raw()))))
            })? as u64,
        };
        self.room = self.room.checked_sub(size).ok_or_else(|| UNPACKED.exceeded())?;
        match Encoding::for_bom(&bytes) {
            Some((encoding, _)) if encoding != UTF_8 => Ok(encoding.decode(&bytes).0.into_owned()),
            marked => {
                bytes.drain(..marked.map_or(0, |(_, length)| length));
                String::from_utf8(bytes).map_err(damaged)
            }
        }
    }
}
