//! [CFF and CFF2 outlines](https://learn.microsoft.com/typography/opentype/spec/cff2).
//!
//! ttf-parser has no bound on subroutine calls, so a few bytes can hang it. It also ignores font
//! matrices, and in CFF2 it gives every glyph the first font dictionary. So it is handed a table of
//! one glyph, whose subroutines are already written out, and it draws and blends that.

use kurbo::{Affine, Vec2};
use ttf_parser::{CFFError, GlyphId, NormalizedCoordinate, cff2};

use super::bytes::{Bytes, range_order};
use super::charstring::{self, Ending, broken};
use super::dict::{Dict, Index};
use super::pen::PathSink;
use crate::error::{Error, Result};

/// The most font dictionaries. CFF itself allows 256.
const DICTIONARIES: usize = 1024;

// The keys of dictionaries. Those of two bytes begin with 12.
const CHARSET: u16 = 15;
const CHARSTRINGS: u16 = 17;
const PRIVATE: u16 = 18;
const SUBROUTINES: u16 = 19;
const BLEND_INDEX: u16 = 22;
const STORE: u16 = 24;
const MATRIX: u16 = 0x0c07;
const DICTIONARY_ARRAY: u16 = 0x0c24;
const DICTIONARY_SELECT: u16 = 0x0c25;

/// A variation store with one entry of no regions. ttf-parser draws nothing without one.
const NO_VARIATIONS: &[u8] = &[0, 1, 0, 0, 0, 12, 0, 1, 0, 0, 0, 16, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

pub(super) struct Cff<'a> {
    pub(super) is_cff2: bool,
    pub(super) global_subroutines: Index<'a>,
    charstrings: Index<'a>,
    subfonts: Vec<Subfont<'a>>,
    /// Which glyphs belong to which subfont.
    select: Option<&'a [u8]>,
    /// Only if the font has its own.
    charset: Option<&'a [u8]>,
    store: &'a [u8],
    coordinates: Vec<NormalizedCoordinate>,
}

/// What a group of glyphs shares.
pub(super) struct Subfont<'a> {
    pub(super) subroutines: Index<'a>,
    pub(super) blend_index: usize,
    /// To font units.
    transform: Affine,
}

impl<'a> Cff<'a> {
    pub(super) fn parse(data: &'a [u8], units_per_em: f64, coordinates: &[i16]) -> Option<Self> {
        let is_cff2 = data.u8(0)? == 2;
        let index = |at| Index::parse(data, at, is_cff2);
        let (top, after) = if is_cff2 {
            (data.part(data.u8(2)?, data.u16(3)?)?, data.u8(2)? + data.u16(3)?)
        } else {
            let tops = index(index(data.u8(2)?)?.end)?;
            (tops.get(0)?, index(tops.end)?.end)
        };
        let top = Dict::parse(top)?;
        let subfont = |own: &Dict, outer| Subfont::parse(data, is_cff2, own, outer, units_per_em);
        let subfonts = match top.offset(DICTIONARY_ARRAY) {
            Some(at) => {
                let array = index(at).filter(|array| array.count <= DICTIONARIES)?;
                let each = |i| subfont(&Dict::parse(array.get(i)?)?, matrix(&top));
                (0..array.count).map(each).collect::<Option<_>>()?
            }
            None => vec![subfont(&top, None)?],
        };
        let store = match top.offset(STORE).filter(|_| is_cff2) {
            Some(at) => data.part(at + 2, data.u16(at)?)?,
            None => NO_VARIATIONS,
        };
        let store = if store.u16(6).unwrap_or(0) == 0 { NO_VARIATIONS } else { store };
        let coordinate = |axis| coordinates.get(axis).copied().unwrap_or(0_i16).into();
        Some(Self {
            is_cff2,
            global_subroutines: index(after)?,
            charstrings: index(top.offset(CHARSTRINGS)?)?,
            subfonts,
            select: top.offset(DICTIONARY_SELECT).and_then(|at| data.get(at..)),
            charset: top.offset(CHARSET).filter(|&at| at > 2).and_then(|at| data.get(at..)),
            store,
            coordinates: (0..store.u16(store.u32(2)?)?).map(coordinate).collect(),
        })
    }

    pub(super) fn draw(&self, glyph: GlyphId, pen: &mut PathSink) -> Result<()> {
        let Ending::Accented { base, accent, offset } =
            self.part(glyph.0.into(), Vec2::ZERO, pen)?
        else {
            return Ok(());
        };
        for (code, offset) in [(base, Vec2::ZERO), (accent, offset)] {
            let glyph =
                self.standard_glyph(code).ok_or_else(|| broken("a missing accent or base"))?;
            if let Ending::Accented { .. } = self.part(glyph, offset, pen)? {
                return Err(broken("nested accents"));
            }
        }
        Ok(())
    }

    fn part(&self, glyph: usize, offset: Vec2, pen: &mut PathSink) -> Result<Ending> {
        let found = self.charstrings.get(glyph).zip(self.subfont(glyph));
        let (program, subfont) = found.ok_or_else(|| broken("no charstring"))?;
        let mut table = self.table_start(program.len());
        let start = table.len();
        let ending = charstring::expand(self, subfont, program, &mut table)?;
        let end = (table.len() - start + 1) as u32;
        table[start - 4..start].copy_from_slice(&end.to_be_bytes());

        pen.transform = subfont.transform.pre_translate(offset);
        let table = cff2::Table::parse(&table).ok_or_else(|| broken("a bad variation store"))?;
        let drawn = table.outline(&self.coordinates, GlyphId(0), pen);
        pen.end_contour();
        match drawn {
            Ok(_) | Err(CFFError::ZeroBBox | CFFError::BboxOverflow) => Ok(ending),
            Err(CFFError::BlendRegionsLimitReached) => {
                Err(Error::unsupported("its CFF2 outline blends more than 64 regions"))
            }
            Err(CFFError::MissingMoveTo) => Err(broken("a contour with no start")),
            Err(_) => Err(broken("a wrong number of operands")),
        }
    }

    /// A CFF2 table up to its only charstring. The last four bytes are for that one's end.
    fn table_start(&self, program_size: usize) -> Vec<u8> {
        const HEADER: [u8; 5] = [2, 0, 5, 0, 12];
        const STORE_AT: usize = HEADER.len() + 12 + 4;
        let mut table = Vec::with_capacity(256 + self.store.len() + 2 * program_size);
        table.extend(HEADER);
        for (key, at) in [(STORE, STORE_AT), (CHARSTRINGS, STORE_AT + 2 + self.store.len())] {
            let [a, b, c, d] = (at as u32).to_be_bytes();
            table.extend([29, a, b, c, d, key as u8]);
        }
        table.extend([0; 4]); // no subroutines
        table.extend((self.store.len() as u16).to_be_bytes());
        table.extend(self.store);
        table.extend([0, 0, 0, 1, 4, 0, 0, 0, 1, 0, 0, 0, 0]);
        table
    }

    /// How many deltas follow each value in a blend.
    pub(super) fn regions(&self, blend_index: usize) -> Option<usize> {
        let store = self.store;
        let entry = store.u32(8 + 4 * blend_index).filter(|_| Some(blend_index) < store.u16(6))?;
        store.u16(entry + 4)
    }

    fn subfont(&self, glyph: usize) -> Option<&Subfont<'a>> {
        let Some(select) = self.select else { return self.subfonts.first() };
        let index = match select.u8(0)? {
            0 => select.u8(1 + glyph)?,
            3 => {
                let first = |range| select.u16(3 + 3 * range);
                select.u8(5 + 3 * range_of(glyph, select.u16(1)?, first)?)?
            }
            4 => {
                let first = |range| select.u32(5 + 6 * range);
                select.u16(9 + 6 * range_of(glyph, select.u32(1)?, first)?)?
            }
            _ => return None,
        };
        self.subfonts.get(index)
    }

    /// The glyph for a code of Adobe's standard encoding.
    fn standard_glyph(&self, code: u8) -> Option<usize> {
        // The codes that are in use have the string ids from 1 up.
        let used = |code: &u8| {
            matches!(code, 32..=126 | 161..=175 | 177..=180 | 182..=189 | 191 | 193..=200)
                || matches!(code, 202 | 203 | 205..=208 | 225 | 227 | 232..=235 | 241 | 245)
                || matches!(code, 248..=251)
        };
        let id = used(&code).then(|| (0..=code).filter(used).count())?;
        let Some(charset) = self.charset else { return Some(id) };
        // The format is also the number of bytes in the length of a range.
        let (format, mut glyph) = (charset.u8(0).filter(|&format| format <= 2)?, 1);
        for range in charset[1..].chunks_exact(2 + format).take(self.charstrings.count) {
            let more = range[2..].iter().fold(0, |sum, &byte| sum << 8 | usize::from(byte));
            let first = range.u16(0)?;
            if range_order(first, first + more, id).is_eq() {
                return Some(glyph + id - first);
            }
            glyph += more + 1;
        }
        None
    }
}

/// The last of `count` sorted ranges that starts at or before a glyph.
fn range_of(glyph: usize, count: usize, first: impl Fn(usize) -> Option<usize>) -> Option<usize> {
    let (mut low, mut high) = (0, count);
    while low + 1 < high {
        let middle = low.midpoint(high);
        if first(middle)? <= glyph { low = middle } else { high = middle }
    }
    Some(low)
}

fn matrix(dict: &Dict) -> Option<Affine> {
    dict.get(MATRIX)?.try_into().ok().map(Affine::new)
}

impl<'a> Subfont<'a> {
    fn parse(
        data: &'a [u8],
        is_cff2: bool,
        own: &Dict,
        outer: Option<Affine>,
        units_per_em: f64,
    ) -> Option<Self> {
        let (private, start) = match own.get(PRIVATE) {
            Some(&[size, at]) => {
                (Dict::parse(data.part(at as usize, size as usize)?)?, at as usize)
            }
            _ => (Dict::default(), 0),
        };
        let subroutines = match private.offset(SUBROUTINES) {
            Some(at) => Index::parse(data, start + at, is_cff2)?,
            None => Index::default(),
        };
        let to_em = outer.into_iter().chain(matrix(own)).reduce(|outer, own| outer * own);
        let transform = to_em.map_or(Affine::IDENTITY, |to_em| units_per_em * to_em);
        // A font writes 1/2048 with only a few digits.
        let snap = |value: f64| if (value - 1.0).abs() < 1e-4 { 1.0 } else { value };
        let transform = Affine::new(transform.as_coeffs().map(snap));
        let sane = transform.as_coeffs().iter().all(|value| value.abs() < 1e9);
        let blend_index = private.offset(BLEND_INDEX).filter(|_| is_cff2).unwrap_or(0);
        (sane && transform.determinant() != 0.0).then_some(Self {
            subroutines,
            blend_index,
            transform,
        })
    }
}
