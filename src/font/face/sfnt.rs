//! The [directory and headers](https://learn.microsoft.com/typography/opentype/spec/otff) of a
//! TrueType or OpenType font.

use ttf_parser::{FaceParsingError, RawFace, RawFaceTables, Tag};

use super::bytes::{self, Bytes};
use super::charmap::Charmap;
use crate::error::{Error, Result};
use crate::limits::Limit;

const FACES: Limit = Limit::new(1024, "faces in a collection");
const TABLES: Limit = Limit::new(256, "tables in a font");
const AXES: Limit = Limit::new(256, "axes in a font");
const INSTANCES: Limit = Limit::new(4096, "named instances in a font");

pub(super) struct Sfnt<'a> {
    directory: RawFace<'a>,
    /// `None` if the font has only the extended headers, such as MAXP, which ttf-parser lacks.
    pub(super) parsed: Option<ttf_parser::Face<'a>>,
    pub(super) charmap: Option<Charmap<'a>>,
    /// Whether the face calls itself CFF, which decides when it has both kinds of outline.
    pub(super) prefers_cff: bool,
}

impl<'a> Sfnt<'a> {
    pub(super) fn parse(file: &'a [u8], index: u32) -> Result<Self> {
        let directory = directory(file, index)?;
        let table = |tag| find_table(&directory, tag);
        if let Some(fvar) = table(b"fvar") {
            AXES.check(fvar.u16(8).unwrap_or(0) as f64)?;
            INSTANCES.check(fvar.u16(12).unwrap_or(0) as f64)?;
        }
        let is_extended = [b"MAXP", b"HHEA", b"GLYF"].into_iter().any(|tag| table(tag).is_some());
        let parsed = if is_extended { None } else { Some(headers(&directory)?) };
        let start =
            if file.starts_with(b"ttcf") { file.u32(12 + 4 * index as usize) } else { None };
        let prefers_cff = file.array(start.unwrap_or(0)) == Some(*b"OTTO");
        let charmap = table(b"cmap").and_then(Charmap::parse);
        Ok(Self { directory, parsed, charmap, prefers_cff })
    }

    pub(super) fn table(&self, tag: &[u8; 4]) -> Option<&'a [u8]> {
        find_table(&self.directory, tag)
    }

    /// Whether any of these tables is there and holds something.
    pub(super) fn has_any(&self, tags: &[&[u8; 4]]) -> bool {
        let mut records = self.directory.table_records.into_iter();
        records.any(|record| record.length > 0 && tags.contains(&&record.tag.to_bytes()))
    }
}

fn headers<'a>(directory: &RawFace<'a>) -> Result<ttf_parser::Face<'a>> {
    let table = |tag| find_table(directory, tag);
    let tables = RawFaceTables {
        head: table(b"head").or_else(|| table(b"bhed")).unwrap_or_default(),
        hhea: table(b"hhea").unwrap_or_default(),
        maxp: table(b"maxp").unwrap_or_default(),
        hmtx: table(b"hmtx"),
        glyf: table(b"glyf"),
        loca: table(b"loca"),
        // ttf-parser negates usWinDescent, which overflows at this one value.
        os2: table(b"OS/2").filter(|os2| os2.u16(76) != Some(0x8000)),
        post: table(b"post"),
        ..RawFaceTables::default()
    };
    let face = ttf_parser::Face::from_raw_tables(tables).map_err(unreadable)?;
    face.tables().hmtx.ok_or_else(|| broken_table("hmtx"))?;
    Ok(face)
}

/// A face's list of tables, all of which lie inside the file.
fn directory(file: &[u8], index: u32) -> Result<RawFace<'_>> {
    FACES.check(ttf_parser::fonts_in_collection(file).unwrap_or(1).into())?;
    let directory = RawFace::parse(file, index).map_err(unreadable)?;
    TABLES.check(directory.table_records.len().into())?;
    for record in directory.table_records {
        let is_whole = file.part(record.offset as usize, record.length as usize).is_some();
        // Tools that strip a signature often leave its entry.
        if !is_whole && record.length > 0 && record.tag != Tag::from_bytes(b"DSIG") {
            let tag = bytes::tag(&record.tag.to_bytes());
            let cause = format!("the font is truncated: its {tag} table ends outside the file");
            return Err(Error::invalid(cause));
        }
    }
    Ok(directory)
}

/// ttf-parser's own search misses tables whose list is not sorted.
pub(super) fn find_table<'a>(directory: &RawFace<'a>, tag: &[u8; 4]) -> Option<&'a [u8]> {
    let record = directory.table_records.into_iter().find(|found| found.tag.to_bytes() == *tag)?;
    directory.data.part(record.offset as usize, record.length as usize)
}

pub(super) fn broken_table(tag: &str) -> Error {
    Error::invalid(format!("the font's {tag} table is missing or broken"))
}

fn unreadable(cause: FaceParsingError) -> Error {
    match cause {
        FaceParsingError::UnknownMagic => {
            Error::invalid("not a TrueType, OpenType, WOFF, WOFF2 or Type 1 font")
        }
        FaceParsingError::NoHeadTable => broken_table("head"),
        FaceParsingError::NoHheaTable => broken_table("hhea"),
        FaceParsingError::NoMaxpTable => broken_table("maxp"),
        _ => Error::invalid("the font's list of tables is truncated or broken"),
    }
}
