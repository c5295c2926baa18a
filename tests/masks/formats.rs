//! Each way in which a font can hold a glyph. The figures are fontTools' and FreeType's.

use std::sync::Arc;

use fairline::kurbo::{Rect, Shape as _};
use fairline::text::Typesetter;
use fairline::{ErrorKind, Font, GlyphId, GlyphRasterizer};

use crate::common::Random;
use crate::support::*;

/// A character's box and area in font units.
fn measure(font: &Font, character: char) -> (Rect, f64) {
    let path = font.path(font.glyph(character).unwrap(), 1000.0).unwrap();
    (path.bounding_box(), path.area().abs())
}

fn ink_at_100(font: &Font) -> f64 {
    ink(&GlyphRasterizer::new(font).rasterize('A', 100.0).unwrap())
}

#[test]
fn variable_components_take_their_own_axes_and_the_fonts() {
    let font = open("varc.ttf");
    assert_eq!(measure(&font, 'A'), (Rect::new(0.0, 0.0, 200.0, 700.0), 60_000.0));
    let wide = font.variation("wdth", 1.0).unwrap();
    assert_eq!(measure(&wide, 'A'), (Rect::new(0.0, 0.0, 300.0, 700.0), 100_000.0));
}

#[test]
fn truetype_outlines_may_be_cubic() {
    let font = open("cubic.ttf");
    assert_eq!(measure(&font, 'A'), (Rect::new(0.0, 0.0, 500.0, 300.0), 120_000.0));
    assert_eq!((font.metrics().ascent, font.advance(GlyphId(1))), (800.0, 600.0));
}

#[test]
fn cff2_may_blend_seventy_regions() {
    let font = open("cff2-70-regions.otf");
    assert_eq!(measure(&font, 'A').0, Rect::new(100.0, 0.0, 300.0, 700.0));
    let bold = font.variation("wght", 900.0).unwrap();
    assert_eq!(measure(&bold, 'A').0, Rect::new(100.0, 0.0, 580.0, 700.0));
}

#[test]
fn a_type_1_font_has_names_metrics_fractions_and_accents() {
    let font = open("type1.pfb");
    assert_eq!(
        (font.format(), &*font.name(), &*font.family()),
        ("Type 1", "Boxes Bold Italic", "Boxes")
    );
    assert_eq!((font.weight(), font.is_italic(), font.metrics().ascent), (700.0, true, 850.0));
    assert_eq!(font.glyph_named("Aacute"), font.glyph('Á'));
    assert_eq!(measure(&font, 'A').0, Rect::new(50.0, 0.0, 450.5, 700.0));
    assert_eq!(measure(&font, 'Á'), (Rect::new(50.0, 0.0, 450.5, 850.0), 290_350.0));
    let layout = Typesetter::new(&font).size(1000.0).layout("A A").unwrap();
    assert_near(layout.shape().bounds().unwrap().width(), 600.0 + 250.0 + 400.5, 1e-9);
    let cut = std::fs::read(small("type1.pfb")).unwrap()[..500].to_vec();
    assert_mentions(Font::from_bytes(cut).unwrap_err(), &["Type 1", "truncated"]);
}

#[test]
fn strokes_that_bytecode_places_are_in_their_places() {
    assert_near(ink_at_100(&open("tricky.ttf")), 1000.0, 0.5);
}

#[test]
fn the_character_map_for_windows_wins() {
    assert_near(ink_at_100(&open("two-cmaps.ttf")), 3500.0, 0.5);
}

#[test]
fn a_character_map_reaches_glyphs_past_32767() {
    let font = open("big4.ttf");
    let ids: Vec<_> = ('A'..='H').map(|character| font.glyph(character).unwrap().0).collect();
    assert_eq!(ids, [32990, 5, 32950, 9, 32970, 7, 32930, 11]);
}

#[test]
fn a_truetype_font_may_have_all_65535_glyphs() {
    // The tables of two-cmaps.ttf stay where they are, but loca and hmtx move to the end and grow.
    let mut font = std::fs::read(small("two-cmaps.ttf")).unwrap();
    let record = |font: &[u8], tag: &[u8]| {
        12 + 16 * font[12..].chunks(16).position(|own| own.starts_with(tag)).unwrap()
    };
    let field =
        |font: &[u8], at: usize| u32::from_be_bytes(font[at..at + 4].try_into().unwrap()) as usize;
    for tag in [b"loca", b"hmtx"] {
        let at = record(&font, tag);
        let mut table = font[field(&font, at + 8)..][..field(&font, at + 12)].to_vec();
        table.extend(table[table.len() - 2..].repeat(65535 - 3));
        let place = [font.len(), table.len()].map(|number| (number as u32).to_be_bytes());
        font[at + 8..at + 16].copy_from_slice(place.as_flattened());
        font.extend(table);
    }
    let maxp = field(&font, record(&font, b"maxp") + 8);
    font[maxp + 4..maxp + 6].fill(255);
    let font = Font::from_bytes(font).unwrap();
    assert_eq!((font.glyph_count(), measure(&font, 'A').1), (65535, 350_000.0));
}

#[test]
fn endless_subroutines_are_refused() {
    let error = open("bomb.otf").path(GlyphId(1), 16.0).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_mentions(error, &["bomb.otf", "(A)", "operations"]);
}

#[test]
fn an_empty_glyph_is_a_blank_unless_a_strike_has_its_ink() {
    for font in [open("strikes.ttf"), open("strikes.otb")] {
        let mut masks = GlyphRasterizer::new(&font);
        assert_eq!(masks.rasterize('\u{3000}', 12.0).unwrap().width(), 0);
        assert!(Typesetter::new(&font).layout("A\u{3000}").unwrap().warnings().is_empty());
        let twice = masks.rasterize('B', 12.0).unwrap();
        assert_eq!((twice.left(), twice.top(), twice.width()), (0, 3, 4));
        assert_eq!(twice.data(), [0, 85, 0, 0, 170, 255, 0, 85, 0, 0, 170, 255]);
    }
}

#[test]
fn single_line_glyphs_can_be_read_open() {
    let svg = |font: &Font, character| {
        font.open_path(font.glyph(character).unwrap(), 1000.0).unwrap().to_svg()
    };
    assert_eq!(svg(&open("single-line.otf"), 'L'), "M100,700 L100,0 L500,0");
    assert_eq!(svg(&open("stick.ttf"), 'I'), "M300,0 L300,700");
    let font = Font::open(crate::common::project("fonts/Cantarell-Regular.otf")).unwrap();
    assert_eq!(svg(&font, 'O'), font.path(font.glyph('O').unwrap(), 1000.0).unwrap().to_svg());
}

#[test]
fn shared_bytes_are_held_and_not_copied() {
    let bytes = Arc::new(std::fs::read(small("two-cmaps.ttf")).unwrap());
    let font = Font::from_shared(bytes.clone()).unwrap();
    assert!(Arc::strong_count(&bytes) > 1);
    assert_near(ink_at_100(&font), 3500.0, 0.5);
    drop(font);
    assert_eq!(Arc::strong_count(&bytes), 1);
}

#[test]
fn damaged_fonts_never_panic() {
    let (mut random, mut drawn) = (Random(7), 0);
    for name in ["varc.ttf", "cubic.ttf", "type1.pfb", "strikes.otb", "tricky.ttf"] {
        let whole = std::fs::read(small(name)).unwrap();
        for _ in 0..500 {
            let Ok(font) = Font::from_bytes(random.damage(&whole)) else { continue };
            let font = font.variation("wdth", 0.7).unwrap_or(font);
            drawn += usize::from(Typesetter::new(&font).layout("AB").is_ok());
        }
    }
    assert!(drawn > 1000, "only {drawn} reached the end");
}
