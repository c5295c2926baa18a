//! The names of a face, its glyphs and its features.

use ttf_parser::name::{Name, Table};
use ttf_parser::{GlyphId, PlatformId, name_id};

use super::bytes::Bytes;
use super::charmap::from_mac;
use super::{Face, find_table};

/// How many glyph names are standard, and so not stored in a post table.
const STANDARD_NAMES: usize = 258;

impl Face {
    /// A string of the name table, in English if it is there.
    pub(super) fn string(&self, id: u16) -> Option<String> {
        string(self.table(b"name")?, id)
    }

    pub(crate) fn family(&self) -> Option<String> {
        self.string(name_id::TYPOGRAPHIC_FAMILY).or_else(|| self.string(name_id::FAMILY))
    }

    /// The full name, the PostScript name, the family with the style, and the family.
    pub(crate) fn names(&self, index: u32) -> Vec<String> {
        let face = ttf_parser::RawFace::parse(self.bytes(), index).ok();
        let Some(table) = face.and_then(|face| find_table(&face, b"name")) else {
            return Vec::new();
        };
        let either = |first, second| string(table, first).or_else(|| string(table, second));
        let family = either(name_id::TYPOGRAPHIC_FAMILY, name_id::FAMILY);
        let style = either(name_id::TYPOGRAPHIC_SUBFAMILY, name_id::SUBFAMILY);
        let both = family.as_ref().zip(style).map(|(family, style)| format!("{family} {style}"));
        let own = [name_id::FULL_NAME, name_id::POST_SCRIPT_NAME].map(|id| string(table, id));
        own.into_iter().chain([both, family]).flatten().collect()
    }

    /// The name of each glyph. ttf-parser would scan all the stored names for each.
    pub(crate) fn glyph_names(&self) -> &[Option<Box<str>>] {
        self.glyph_names.get_or_init(|| {
            let post = self.parsed().tables().post;
            let stored: Vec<&str> = post.iter().flat_map(|post| post.names()).collect();
            let numbers = self.table(b"post").filter(|post| post.u32(0) == Some(0x0002_0000));
            let from_post = |glyph: u16| {
                let numbers = numbers.filter(|post| Some(glyph.into()) < post.u16(32))?;
                match numbers.u16(34 + 2 * usize::from(glyph))?.checked_sub(STANDARD_NAMES) {
                    Some(index) => stored.get(index).copied(),
                    None => post?.glyph_name(GlyphId(glyph)),
                }
            };
            let cff = self.table(b"CFF ").and_then(ttf_parser::cff::Table::parse);
            let name =
                |glyph| from_post(glyph).or_else(|| cff.as_ref()?.glyph_name(GlyphId(glyph)));
            (0..self.glyph_count()).map(|glyph| Some(printable(name(glyph)?).into())).collect()
        })
    }

    /// The tags of the OpenType features, in order.
    pub(crate) fn features(&self) -> Vec<String> {
        let list = |table: &[u8]| {
            let at = table.u16(6).filter(|&at| at > 0)?;
            Some(table.part(at + 2, 6 * table.u16(at)?)?.chunks(6).map(tag).collect::<Vec<_>>())
        };
        let lists = [b"GSUB", b"GPOS"].into_iter().filter_map(|tag| list(self.table(tag)?));
        let mut tags: Vec<_> = lists.flatten().collect();
        tags.sort();
        tags.dedup();
        tags
    }
}

/// The tag at the start of a record.
pub(super) fn tag(record: &[u8]) -> String {
    printable(String::from_utf8_lossy(record.get(..4).unwrap_or(record)).trim_end())
}

fn string(table: &[u8], id: u16) -> Option<String> {
    const US_ENGLISH: u16 = 0x409;
    let is_mac = |name: &Name| name.platform_id == PlatformId::Macintosh && name.encoding_id == 0;
    let is_wide = |name: &Name| name.is_unicode() || name.platform_id == PlatformId::Windows;
    let names = Table::parse(table)?.names;
    let names = (0..names.len()).filter_map(|index| names.get(index));
    let name = names
        .filter(|name| name.name_id == id && (is_mac(name) || is_wide(name)))
        .min_by_key(|name| (name.language_id != US_ENGLISH, name.language_id != 0))?;
    let text: String = if is_mac(&name) {
        name.name.iter().map(|&code| from_mac(code, false)).collect()
    } else {
        let units = name.name.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair));
        String::from_utf16_lossy(&units.collect::<Vec<_>>())
    };
    Some(printable(text.trim())).filter(|text| !text.is_empty())
}

/// Names end up in one-line messages, so they lose their control characters.
fn printable(text: &str) -> String {
    text.chars().filter(|character| !character.is_control()).take(255).collect()
}
