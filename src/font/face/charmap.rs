//! [From characters to glyphs](https://learn.microsoft.com/typography/opentype/spec/cmap).

use ttf_parser::PlatformId;
use ttf_parser::cmap::{Format, Subtable, Table};

use super::bytes::{Bytes, range_order};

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

/// The best of a font's character maps.
pub(super) struct Charmap<'a> {
    subtable: Subtable<'a>,
    data: &'a [u8],
    encoding: Encoding,
}

impl<'a> Charmap<'a> {
    pub(super) fn parse(cmap: &'a [u8]) -> Option<Self> {
        let subtables = Table::parse(cmap)?.subtables;
        let candidate = |index: u16| {
            let subtable = subtables.get(index)?;
            let data = cmap.get(cmap.u32(8 + 8 * usize::from(index))?..)?;
            let encoding = match (subtable.format, subtable.platform_id, subtable.encoding_id) {
                (Format::UnicodeVariationSequences(_) | Format::MixedCoverage, ..) => return None,
                _ if subtable.is_unicode() && data.u16(0)? >= 10 => Encoding::AllPlanes,
                _ if subtable.is_unicode() => Encoding::BasicPlane,
                (_, PlatformId::Windows, 0) => Encoding::Symbol,
                (_, PlatformId::Macintosh, 0) if data.u16(4)? == 18 => Encoding::MacTurkish,
                (_, PlatformId::Macintosh, 0) => Encoding::MacRoman,
                _ => return None,
            };
            Some(Self { subtable, data, encoding })
        };
        // Format 13 gives whole blocks a stand-in glyph, so any other comes first.
        (0..subtables.len())
            .filter_map(candidate)
            .min_by_key(|map| (map.is_by_block(), map.encoding))
    }

    fn is_by_block(&self) -> bool {
        matches!(self.subtable.format, Format::ManyToOneRangeMappings(_))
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
        let glyph = if self.is_by_block() {
            // ttf-parser would try the blocks one by one.
            let order =
                |block: &[u8]| Some(range_order(block.u32(0)?, block.u32(4)?, code as usize));
            self.data.search((16, self.data.u32(12)?, 12), order)?.u32(8)?.try_into().ok()?
        } else {
            self.subtable.glyph_index(code)?.0
        };
        (glyph != 0).then_some(glyph)
    }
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
