//! Fonts that are broken, and glyphs that cannot be drawn.

use fairline::text::Typesetter;
use fairline::{ErrorKind, Font, GlyphId, GlyphRasterizer, OutlineMode};

use crate::common::Random;
use crate::support::*;

/// Where a table of a plain font file begins.
pub fn table(font: &[u8], tag: &[u8; 4]) -> usize {
    let record = font[12..].chunks(16).find(|record| record.starts_with(tag)).unwrap();
    u32::from_be_bytes(record[8..12].try_into().unwrap()) as usize
}

/// Where a character's outline begins, in a font with short offsets.
fn outline(font: &[u8], character: char) -> usize {
    let GlyphId(id) = Font::from_bytes(font.to_vec()).unwrap().glyph(character).unwrap();
    let at = table(font, b"loca") + 2 * id as usize;
    table(font, b"glyf") + 2 * usize::from(u16::from_be_bytes([font[at], font[at + 1]]))
}

#[test]
fn a_font_cut_short_anywhere_is_refused() {
    for file in [DEJAVU, CANTARELL, FLEX, WOFF, TRAPS_CFF2] {
        let whole = bytes(file);
        // The last three bytes may be padding.
        for length in [0, 3, 11, 40, 300, whole.len() / 2, whole.len() - 4] {
            let error = Font::from_bytes(whole[..length].to_vec()).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Invalid, "{file} at {length}: {error}");
        }
        let error = Font::from_bytes(whole[..whole.len() / 2].to_vec()).unwrap_err();
        assert_mentions(error, &["truncated"]);
    }
}

#[test]
fn a_web_font_that_claims_to_be_huge_is_refused() {
    // The size of the whole, and in WOFF the size of the first table.
    for (file, at) in [(WOFF, 16), (WOFF, 56), (FLEX, 16)] {
        let mut font = bytes(file);
        font[at] = 0xf0;
        assert_mentions(Font::from_bytes(font).unwrap_err(), &["limit", "unpacked web font"]);
    }
}

#[test]
fn a_broken_glyph_is_named_and_spares_the_others() {
    let mut font = bytes(TRAPS);
    let (simple, composite) = (outline(&font, 'i'), outline(&font, 'B'));
    font[simple + 12] = 0x70; // thousands of points
    font[composite + 13] = open(TRAPS).glyph('B').unwrap().0 as u8; // its own component
    let typesetter = Typesetter::new(&Font::from_bytes(font).unwrap());
    assert_mentions(typesetter.layout("i").unwrap_err(), &["glyph 7 (i)", "broken"]);
    assert_mentions(typesetter.layout("B").unwrap_err(), &["glyph 4 (B)", "nested components"]);
    assert!(typesetter.layout("aC").is_ok());
}

#[test]
fn a_glyph_without_an_outline_is_an_error_that_names_its_form() {
    for (file, character, form) in [
        (COLOUR, 'P', "COLRv1"),
        (COLOUR, 'S', "SVG"),
        (COLOUR, 'B', "bitmap"),
        (BITMAP, 'B', "bitmap"),
    ] {
        let (font, name) = (open(file), format!("({character})"));
        let in_text =
            Typesetter::new(&font).palette(None).layout(&character.to_string()).unwrap_err();
        let as_mask = GlyphRasterizer::new(&font).rasterize(character, 16.0).unwrap_err();
        for error in [in_text, as_mask] {
            assert_eq!(error.kind(), ErrorKind::Unsupported);
            assert_mentions(error, &[file, &name, form]);
        }
        assert!(Typesetter::new(&font).layout(" ").is_ok());
    }
    assert_mentions(
        GlyphRasterizer::new(&open(COLOUR)).rasterize('L', 9.0).unwrap_err(),
        &["COLRv0"],
    );
}

#[test]
fn an_id_past_the_last_glyph_is_refused() {
    let error = Font::builtin().shape(GlyphId(70_000), 16.0, OutlineMode::Spline).unwrap_err();
    assert_mentions(error, &["70000", "0 to 6252"]);
}

#[test]
fn damaged_fonts_never_panic() {
    let (mut random, mut drawn) = (Random(5), 0);
    for file in [TRAPS, TRAPS_CFF, TRAPS_CFF2, COLLECTION, WOFF, COLOUR] {
        let whole = bytes(file);
        for _ in 0..500 {
            let Ok(font) = Font::from_bytes(random.damage(&whole)) else { continue };
            let font = font.variation("wght", 700.0).unwrap_or(font);
            let (typesetter, mut masks) = (Typesetter::new(&font), GlyphRasterizer::new(&font));
            for character in "aBCLi".chars() {
                drawn += usize::from(typesetter.layout(&character.to_string()).is_ok());
                drawn += usize::from(masks.rasterize(character, 8.0).is_ok());
            }
        }
    }
    assert!(drawn > 10_000, "only {drawn} reached the end");
}
