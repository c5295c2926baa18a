//! CFF programs that are damaged, or that take far more work than they draw.

use fairline::kurbo::Shape as _;
use fairline::text::Typesetter;
use fairline::{ErrorKind, GlyphId, GlyphRasterizer, Hinting, MaskOptions};

use crate::common::Sandbox;
use crate::support::*;

#[test]
fn a_damaged_program_is_an_error_and_not_a_bent_or_blank_glyph() {
    let font = open("damaged.otf");
    for (name, cause) in [
        ("empty", "cut short"),
        ("unended", "cut short"),
        ("unknown", "unknown operator 9"),
        ("escaped", "unknown operator 12 99"),
        ("odd", "wrong number of operands"),
        ("short", "wrong number of operands"),
        ("unmoved", "no start"),
        ("underflow", "missing operand"),
        ("stopped", "ends too soon"),
    ] {
        let glyph = font.glyph_named(name).unwrap();
        for hinting in [Hinting::None, Hinting::Light, Hinting::Full] {
            let mut masks =
                GlyphRasterizer::new(&font).options(MaskOptions::new().hinting(hinting));
            let error = masks.rasterize_glyph(glyph, 12.0, (0.0, 0.0)).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Invalid);
            assert_mentions(error, &["damaged.otf", name, cause]);
        }
    }
}

#[test]
fn arithmetic_accents_and_an_end_in_a_subroutine_are_no_damage() {
    let font = open("damaged.otf");
    for (name, area) in [("A", 1e4), ("computed", 1e4), ("called", 1e4), ("accented", 2e4)] {
        let path = font.path(font.glyph_named(name).unwrap(), 1000.0).unwrap();
        assert_eq!(path.area(), area, "{name}");
    }
}

#[test]
fn a_glyph_may_not_take_far_more_work_than_it_draws() {
    let error = open("idle.otf").path(GlyphId(1), 16.0).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_mentions(error, &["idle.otf", "8192 operations"]);
}

#[test]
fn a_bare_cff_font_is_checked_too() {
    let file = std::fs::read(small("damaged.otf")).unwrap();
    let record = file[12..].chunks(16).find(|record| record.starts_with(b"CFF ")).unwrap();
    let start = u32::from_be_bytes(record[8..12].try_into().unwrap()) as usize;
    let font = fairline::Font::from_bytes(file[start..].to_vec()).unwrap();
    let path = |name| font.path(font.glyph_named(name).unwrap(), 1000.0);
    assert_eq!(path("called").unwrap().area(), 1e4);
    assert_mentions(path("unended").unwrap_err(), &["cut short"]);
}

#[test]
fn a_job_stops_after_many_glyphs_that_are_past_a_limit() {
    let (sandbox, font) = (Sandbox::new(), small("idle.otf"));
    let expected = ["idle.otf", "limit of 64 glyphs"];
    sandbox.fails(&["text", "--font", &font, "--all-glyphs", "out"], &expected);
    sandbox.fails(&["atlas", "--font", &font, "--all"], &expected);
    let text = String::from_iter(open("idle.otf").characters());
    let typesetter = Typesetter::new(&open("idle.otf")).fallback(&fairline::Font::builtin());
    assert_mentions(typesetter.layout(&text).unwrap_err(), &expected);
    assert_mentions(&typesetter.layout("ABC").unwrap().warnings()[0], &["passed over"]);
}
