//! [From characters to glyphs](https://learn.microsoft.com/typography/opentype/spec/cmap).

use read_fonts::model::Font;
use read_fonts::model::charmap::EncodingKind;
use read_fonts::tables::cmap::{Cmap, CmapSubtable, EncodingRecord, PlatformId};
use read_fonts::{FontData, FontRead};

/// Mac OS Roman from 128 up.
const MAC_ROMAN: &str = "ÄÅÇÉÑÖÜáàâäãåçéèêëíìîïñóòôöõúùûü†°¢£§•¶ß®©™´¨≠ÆØ∞±≤≥¥µ∂∑∏π∫ªº\u{3a9}æø\
    ¿¡¬√ƒ≈∆«»…\u{a0}ÀÃÕŒœ–—“”‘’÷◊ÿŸ⁄€‹›ﬁﬂ‡·‚„‰ÂÊÁËÈÍÎÏÌÓÔ\u{f8ff}ÒÚÛÙıˆ˜¯˘˙˚¸˝˛ˇ";

/// From best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Encoding {
    AllPlanes,
    BasicPlane,
    /// Eight-bit codes, mostly moved up to U+F000.
    Symbol,
    MacRoman,
    MacTurkish,
}

/// The best of a font's character maps. ttf-parser would lose the glyphs past 32,767 in format 4,
/// and try the blocks of format 13 one by one.
pub(super) struct Charmap<'a> {
    subtable: CmapSubtable<'a>,
    encoding: Encoding,
}

impl<'a> Charmap<'a> {
    pub(super) fn parse(cmap: &'a [u8]) -> Option<Self> {
        use CmapSubtable::{Format0, Format4, Format6, Format10, Format12, Format13};
        let cmap = Cmap::read(FontData::new(cmap)).ok()?;
        let candidate = |record: &EncodingRecord| {
            let subtable = record.subtable(cmap.offset_data()).ok()?;
            let unicode = match subtable {
                Format0(_) | Format4(_) | Format6(_) => Encoding::BasicPlane,
                Format10(_) | Format12(_) | Format13(_) => Encoding::AllPlanes,
                _ => return None,
            };
            let encoding = match (record.platform_id(), record.encoding_id()) {
                (PlatformId::Unicode, _) | (PlatformId::Windows, 1 | 10) => unicode,
                (PlatformId::Windows, 0) => Encoding::Symbol,
                (PlatformId::Macintosh, 0) if subtable.language() == 18 => Encoding::MacTurkish,
                (PlatformId::Macintosh, 0) => Encoding::MacRoman,
                _ => return None,
            };
            Some(Self { subtable, encoding })
        };
        // Format 13 gives whole blocks a stand-in glyph, so any other comes first. Among equals the
        // last wins, as in FreeType, and that is the one for Windows.
        let candidates = cmap.encoding_records().iter().rev().filter_map(candidate);
        candidates.min_by_key(|map| (matches!(map.subtable, Format13(_)), map.encoding))
    }

    /// No later character has a glyph.
    pub(super) fn last(&self) -> char {
        if self.encoding == Encoding::AllPlanes { char::MAX } else { '\u{ffff}' }
    }

    pub(super) fn glyph(&self, character: char) -> Option<u16> {
        let code = u32::from(character);
        match self.encoding {
            Encoding::Symbol if code < 256 => self.find(code).or_else(|| self.find(0xf000 + code)),
            Encoding::MacRoman | Encoding::MacTurkish if code >= 128 => {
                let turkish = self.encoding == Encoding::MacTurkish;
                let code = (128..=255).find(|&code| from_mac(code, turkish) == character)?;
                self.find(code.into())
            }
            _ => self.find(code),
        }
    }

    fn find(&self, code: u32) -> Option<u16> {
        let glyph = self.subtable.map_codepoint(code)?.to_u32();
        glyph.try_into().ok().filter(|&glyph| glyph != 0)
    }
}

/// A PostScript font's glyph, by its name. Symbols with names of their own go by the font's 8-bit
/// codes, as in a TrueType symbol font.
pub(super) fn postscript_glyph(font: &Font, character: char) -> Option<u16> {
    let map = font.charmap();
    let by_code = || {
        let is_symbolic =
            character <= '\u{ff}' && ['A', 'a'].iter().all(|&c| map.map_unicode(c).is_none());
        let mut encodings = map.encodings().filter(|_| is_symbolic);
        let own = encodings.find(|encoding| encoding.kind() == EncodingKind::AdobeCustom)?;
        map.map_code(own, character.into())
    };
    map.map_unicode(character).or_else(by_code)?.to_u32().try_into().ok().filter(|&id| id != 0)
}

/// The character for a byte of Mac OS Roman, or of its Turkish variant.
pub(super) fn from_mac(code: u8, turkish: bool) -> char {
    let found = match code {
        ..128 => None,
        0xda..=0xdf if turkish => "ĞğİıŞş".chars().nth((code - 0xda).into()),
        0xf5 if turkish => Some('\u{f8a0}'),
        _ => MAC_ROMAN.chars().nth((code - 128).into()),
    };
    found.unwrap_or(code.into())
}
