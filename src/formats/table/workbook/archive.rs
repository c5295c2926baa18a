//! The ZIP archive that holds an .xlsx or .ods workbook.

use std::io::{self, Cursor, Read, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::damaged;
use crate::error::Result;
use crate::limits::Limit;

pub(super) const UNPACKED: Limit = Limit::new(128 << 20, "bytes in an unpacked workbook");
const PARTS: Limit = Limit::new(10_000, "parts in a workbook");

/// An archive that is known to unpack within the limit.
pub(super) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
}

impl<'a> Archive<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let (mut room, mut names) = (UNPACKED.most as u64, Vec::new());
        for at in 0..PARTS.check(zip.len() as f64)? {
            let part = zip.by_index(at).map_err(damaged)?;
            names.push(String::from_utf8_lossy(part.name_raw()).into_owned());
            // The size that the archive states need not be true.
            let size = match part.size() {
                stated if stated > room => stated,
                _ => io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?,
            };
            room = room.checked_sub(size).ok_or_else(|| UNPACKED.exceeded())?;
        }
        Ok(Self { zip, names })
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.names().any(|own| own == name)
    }

    pub(super) fn part(&mut self, name: &str) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.zip.by_name(name).map_err(damaged)?.read_to_end(&mut bytes).map_err(damaged)?;
        Ok(bytes)
    }

    /// The bytes of an archive like this one, with some parts added or replaced.
    pub(super) fn with(&mut self, parts: &[(&str, String)]) -> Result<Vec<u8>> {
        let mut out = ZipWriter::new(Cursor::new(Vec::new()));
        for (at, name) in self.names.iter().enumerate() {
            if parts.iter().all(|(new, _)| new != name) {
                out.raw_copy_file(self.zip.by_index(at).map_err(damaged)?).map_err(damaged)?;
            }
        }
        let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        for (name, text) in parts {
            out.start_file(*name, stored).map_err(damaged)?;
            out.write_all(text.as_bytes())?;
        }
        Ok(out.finish().map_err(damaged)?.into_inner())
    }
}
