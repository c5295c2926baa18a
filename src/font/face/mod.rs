//! Everything that is asked of ttf-parser, and the mending of its answers.

mod bytes;
mod cff;
mod charmap;
mod charstring;
mod color;
mod dict;
mod names;
#[cfg(feature = "text")]
mod pairs;
mod pen;
mod truetype;
mod variations;

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use kurbo::{BezPath, Shape as _};
use ttf_parser::{FaceParsingError, GlyphId, RawFace, RawFaceTables, Tag};

use super::Metrics;
use crate::error::{Error, Result};
use crate::limits::Limit;
use bytes::Bytes;
use cff::Cff;
use charmap::Charmap;
use pen::PathSink;
use truetype::TrueType;

const FACES: Limit = Limit::new(1024, "faces in a collection");
const TABLES: Limit = Limit::new(256, "tables in a font");

/// A font file, unpacked if it was WOFF.
pub(crate) type FileBytes = Arc<Cow<'static, [u8]>>;

/// One face of a file, at one setting of its axes.
pub(crate) struct Face {
    cell: Cell,
    pub(crate) index: u32,
    glyph_names: OnceLock<Vec<Option<Box<str>>>>,
}

struct Source {
    bytes: FileBytes,
    /// Normalized, with 14 bits after the point. There are none at the default setting.
    coordinates: Vec<i16>,
    unit_axes: Option<Vec<u8>>,
}

struct Tables<'a> {
    directory: RawFace<'a>,
    parsed: ttf_parser::Face<'a>,
    outlines: Outlines<'a>,
    charmap: Option<Charmap<'a>>,
    has_other_forms: bool,
}

enum Outlines<'a> {
    TrueType(TrueType<'a>),
    Cff(Cff<'a>),
    None,
}

self_cell::self_cell!(
    struct Cell {
        owner: Source,
        #[covariant]
        dependent: Tables,
    }
);

impl Face {
    pub(super) fn parse(bytes: FileBytes, index: u32, mut coordinates: Vec<i16>) -> Result<Self> {
        if coordinates.iter().all(|&coordinate| coordinate == 0) {
            coordinates.clear();
        }
        let unit_axes = (!coordinates.is_empty()).then(|| variations::unit_axes(coordinates.len()));
        let source = Source { bytes, coordinates, unit_axes };
        let cell = Cell::try_new(source, |source| Tables::parse(source, index))?;
        Ok(Self { cell, index, glyph_names: OnceLock::new() })
    }

    fn tables(&self) -> &Tables<'_> {
        self.cell.borrow_dependent()
    }

    fn parsed(&self) -> &ttf_parser::Face<'_> {
        &self.tables().parsed
    }

    fn table(&self, tag: &[u8; 4]) -> Option<&[u8]> {
        find_table(&self.tables().directory, tag)
    }

    pub(crate) fn bytes(&self) -> &FileBytes {
        &self.cell.borrow_owner().bytes
    }

    pub(crate) fn coordinates(&self) -> &[i16] {
        &self.cell.borrow_owner().coordinates
    }

    pub(super) fn face_count(&self) -> u32 {
        ttf_parser::fonts_in_collection(self.bytes()).unwrap_or(1)
    }

    pub(super) fn format(&self) -> &'static str {
        match &self.tables().outlines {
            Outlines::TrueType(_) => "TrueType",
            Outlines::Cff(cff) if cff.is_cff2 => "CFF2",
            Outlines::Cff(_) => "CFF",
            Outlines::None => "bitmap",
        }
    }

    pub(super) fn glyph_count(&self) -> u16 {
        self.parsed().number_of_glyphs()
    }

    pub(super) fn glyph(&self, character: char) -> Option<u16> {
        self.tables().charmap.as_ref()?.glyph(character).filter(|&id| id < self.glyph_count())
    }

    pub(super) fn characters(&self) -> Vec<char> {
        let last = self.tables().charmap.as_ref().map_or('\0', Charmap::last);
        ('\0'..=last).filter(|&character| self.glyph(character).is_some()).collect()
    }

    pub(super) fn units_per_em(&self) -> f64 {
        self.parsed().units_per_em().into()
    }

    pub(super) fn weight(&self) -> f64 {
        self.parsed().weight().to_number().into()
    }

    pub(super) fn is_italic(&self) -> bool {
        self.parsed().is_italic() || self.parsed().is_oblique()
    }

    pub(super) fn metrics(&self) -> Metrics {
        let (face, em) = (self.parsed(), self.units_per_em());
        // Some fonts give the descent without its sign, and some give nothing.
        let (ascent, descent) = (f64::from(face.ascender()), -f64::from(face.descender()).abs());
        let (ascent, descent) =
            if ascent > 0.0 { (ascent, descent) } else { (0.8 * em, -0.2 * em) };
        let known = |height: Option<i16>| height.filter(|&height| height > 0).map(f64::from);
        Metrics {
            ascent,
            descent,
            line_gap: face.line_gap().max(0).into(),
            cap_height: known(face.capital_height()),
            x_height: known(face.x_height()),
        }
    }

    /// Unlike ttf-parser's, it is not rounded, and it allows for an origin that varies.
    pub(super) fn advance(&self, glyph: u16) -> f64 {
        let (face, id) = (self.parsed(), GlyphId(glyph));
        let plain = face.tables().hmtx.and_then(|table| table.advance(id)).unwrap_or(0);
        let change = match face.tables().hvar {
            Some(hvar) => hvar.advance_offset(id, face.variation_coordinates()),
            None => face.glyph_phantom_points(id).map(|points| points.right.x - points.left.x),
        };
        (f64::from(plain) + change.map_or(0.0, f64::from)).max(0.0)
    }

    pub(super) fn read_outline(&self, glyph: u16, path: &mut BezPath) -> Result<()> {
        let Tables { parsed, outlines, has_other_forms, .. } = self.tables();
        let mut pen = PathSink::new(path);
        match outlines {
            Outlines::TrueType(table) => table.draw(parsed, GlyphId(glyph), &mut pen)?,
            Outlines::Cff(table) => table.draw(GlyphId(glyph), &mut pen)?,
            Outlines::None => {}
        }
        if *has_other_forms && path.area() == 0.0 {
            if let Some(form) = self.undrawable(glyph, true) {
                let cause = format!("it has no outline, only {form}, which cannot be drawn");
                return Err(Error::unsupported(cause));
            }
            if self.layer_records(glyph).is_some() {
                return Err(Error::unsupported(
                    "it has no plain outline, only COLRv0 colour layers",
                ));
            }
        }
        Ok(())
    }
}

impl<'a> Tables<'a> {
    fn parse(source: &'a Source, index: u32) -> Result<Self> {
        let directory = directory(&source.bytes, index)?;
        let table = |tag| find_table(&directory, tag);
        let varied = |tag| source.unit_axes.as_ref().and_then(|_| table(tag));
        table(b"fvar").map_or(Ok(()), variations::check_limits)?;
        let mut parsed = ttf_parser::Face::from_raw_tables(RawFaceTables {
            head: table(b"head").or_else(|| table(b"bhed")).unwrap_or_default(),
            hhea: table(b"hhea").unwrap_or_default(),
            maxp: table(b"maxp").unwrap_or_default(),
            hmtx: table(b"hmtx"),
            glyf: table(b"glyf"),
            loca: table(b"loca"),
            os2: table(b"OS/2"),
            post: table(b"post"),
            fvar: source.unit_axes.as_deref(),
            gvar: varied(b"gvar"),
            hvar: varied(b"HVAR"),
            mvar: varied(b"MVAR"),
            svg: table(b"SVG "),
            sbix: table(b"sbix"),
            cbdt: table(b"CBDT"),
            cblc: table(b"CBLC"),
            ebdt: table(b"EBDT"),
            eblc: table(b"EBLC"),
            bdat: table(b"bdat"),
            bloc: table(b"bloc"),
            ..RawFaceTables::default()
        })
        .map_err(unreadable)?;
        for (axis, &coordinate) in (0..).zip(&source.coordinates) {
            parsed.set_variation(Tag(axis), f32::from(coordinate) / variations::ONE as f32);
        }
        let has_other_forms = color::TABLES.into_iter().any(|tag| table(tag).is_some());
        let outlines = Outlines::parse(source, &directory, &parsed, index)?;
        if matches!(outlines, Outlines::None) && !has_other_forms {
            return Err(Error::invalid("the font has no glyf, CFF or CFF2 table of outlines"));
        }
        parsed.tables().hmtx.ok_or_else(|| broken_table("hmtx"))?;
        let charmap = table(b"cmap").and_then(Charmap::parse);
        Ok(Self { directory, parsed, outlines, charmap, has_other_forms })
    }
}

impl<'a> Outlines<'a> {
    fn parse(
        source: &Source,
        directory: &RawFace<'a>,
        parsed: &ttf_parser::Face,
        index: u32,
    ) -> Result<Self> {
        let (table, file) = (|tag| find_table(directory, tag), directory.data);
        let start =
            if file.starts_with(b"ttcf") { file.u32(12 + 4 * index as usize) } else { None };
        let prefers_cff = file.array(start.unwrap_or(0)) == Some(*b"OTTO");
        let cff = table(b"CFF2").or_else(|| table(b"CFF "));
        match (table(b"glyf"), cff) {
            (glyf, Some(cff)) if prefers_cff || glyf.is_none() => {
                let cff = Cff::parse(cff, parsed.units_per_em().into(), &source.coordinates);
                cff.map(Self::Cff).ok_or_else(|| broken_table("CFF"))
            }
            (Some(glyf), _) => {
                let head = table(b"head").unwrap_or_default();
                if head.u16(52) == Some(1) {
                    return Err(Error::unsupported("cubic curves in a glyf table cannot be read"));
                }
                let loca = parsed.tables().glyf.and(table(b"loca"));
                let gvar = table(b"gvar").filter(|_| !source.coordinates.is_empty());
                if gvar.is_some() && parsed.tables().gvar.is_none() {
                    return Err(broken_table("gvar"));
                }
                let loca = loca.ok_or_else(|| broken_table("loca"))?;
                Ok(Self::TrueType(TrueType {
                    glyf,
                    loca,
                    long_offsets: head.u16(50) == Some(1),
                    gvar,
                }))
            }
            (None, _) => Ok(Self::None),
        }
    }
}

/// A face's list of tables, all of which lie inside the file.
fn directory(file: &[u8], index: u32) -> Result<RawFace<'_>> {
    if file.starts_with(b"%!") || file.starts_with(&[0x80, 1]) {
        return Err(Error::unsupported(
            "PostScript Type 1 fonts cannot be read; convert to OpenType",
        ));
    }
    FACES.check(ttf_parser::fonts_in_collection(file).unwrap_or(1).into())?;
    let directory = RawFace::parse(file, index).map_err(unreadable)?;
    TABLES.check(directory.table_records.len().into())?;
    for record in directory.table_records {
        let is_whole = file.part(record.offset as usize, record.length as usize).is_some();
        // Tools that strip a signature often leave its entry.
        if !is_whole && record.length > 0 && record.tag != Tag::from_bytes(b"DSIG") {
            let tag = names::tag(&record.tag.to_bytes());
            let cause = format!("the font is truncated: its {tag} table ends outside the file");
            return Err(Error::invalid(cause));
        }
    }
    Ok(directory)
}

/// ttf-parser's own search misses tables whose list is not sorted.
fn find_table<'a>(directory: &RawFace<'a>, tag: &[u8; 4]) -> Option<&'a [u8]> {
    let record = directory.table_records.into_iter().find(|found| found.tag.to_bytes() == *tag)?;
    directory.data.part(record.offset as usize, record.length as usize)
}

fn broken_table(tag: &str) -> Error {
    Error::invalid(format!("the font's {tag} table is missing or broken"))
}

fn unreadable(cause: FaceParsingError) -> Error {
    match cause {
        FaceParsingError::UnknownMagic => {
            Error::invalid("not a TrueType, OpenType, WOFF or WOFF2 font")
        }
        FaceParsingError::NoHeadTable => broken_table("head"),
        FaceParsingError::NoHheaTable => broken_table("hhea"),
        FaceParsingError::NoMaxpTable => broken_table("maxp"),
        _ => Error::invalid("the font's list of tables is truncated or broken"),
    }
}
