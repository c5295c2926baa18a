//! The names of a face, its glyphs and its features.

use read_fonts::types::NameId;
use ttf_parser::name::{Name, Table};
use ttf_parser::{PlatformId, name_id};

use super::bytes::{Bytes, printable, tag};
use super::charmap::from_mac;
use super::{Face, find_table};

impl Face {
    /// A string of the name table, in English if it is there.
    pub(super) fn string(&self, id: u16) -> Option<String> {
        if self.parsed().is_some() {
            return string(self.table(b"name")?, id);
        }
        let name = self.model().names().get(NameId::new(id))?.english_or_first()?.name();
        Some(printable(&name.chars().collect::<String>()))
    }

    pub(crate) fn family(&self) -> Option<String> {
        self.string(name_id::TYPOGRAPHIC_FAMILY).or_else(|| self.string(name_id::FAMILY))
    }

    /// The full name, the PostScript name, the family with the style, and the family.
    pub(crate) fn names(&self, index: u32) -> Vec<String> {
        let face = ttf_parser::RawFace::parse(self.bytes(), index).ok();
        let string = |id| match &face {
            Some(face) => string(find_table(face, b"name")?, id),
            None => self.string(id).filter(|_| index == self.index),
        };
        let either = |first, second| string(first).or_else(|| string(second));
        let family = either(name_id::TYPOGRAPHIC_FAMILY, name_id::FAMILY);
        let style = either(name_id::TYPOGRAPHIC_SUBFAMILY, name_id::SUBFAMILY);
        let both = family.as_ref().zip(style).map(|(family, style)| format!("{family} {style}"));
        let own = [name_id::FULL_NAME, name_id::POST_SCRIPT_NAME].map(string);
        own.into_iter().chain([both, family]).flatten().collect()
    }

    /// The name of each glyph.
    pub(crate) fn glyph_names(&self) -> &[Option<Box<str>>] {
        self.glyph_names.get_or_init(|| {
            let names = self.model().glyph_names().take(self.glyph_count().into());
            names
                .map(|(_, name)| (!name.is_synthesized()).then(|| printable(name.as_str()).into()))
                .collect()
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
