//! Which of the named fonts draws each character.

use fairline::text::Typesetter;
use fairline::{Font, GlyphId};

use crate::support::*;

const EMOJI: &str = "tests/text/fonts/installed/emoji.ttf";
const ANY: &str = "tests/text/fonts/installed/any.ttf";

fn fonts(typesetter: &Typesetter, text: &str) -> Vec<usize> {
    let layout = typesetter.layout(text).unwrap();
    assert!(layout.glyphs().iter().all(|own| own.glyph != GlyphId(0)), "{text}");
    layout.glyphs().iter().map(|own| own.font).collect()
}

#[test]
fn emoji_go_to_the_colour_font_and_text_to_the_plain_one_in_either_order() {
    let (plain, emoji) = (Font::builtin(), open(EMOJI));
    let plain_first = Typesetter::new(&plain).fallback(&emoji);
    let emoji_first = Typesetter::new(&emoji).fallback(&plain);
    for (text, is_emoji) in [
        ("😀", true),
        ("❤\u{fe0f}", true),
        ("😀\u{200d}👋", true),
        ("1\u{fe0f}\u{20e3}", true),
        ("😀\u{fe0e}", false),
        ("❤\u{fe0e}", false),
        // The emoji font's 1 is blank, its 2 is a part of a keycap, and its space is too wide.
        ("1", false),
        ("2", false),
        (" ", false),
    ] {
        assert_eq!(fonts(&plain_first, text), [usize::from(is_emoji)], "{text}");
        assert_eq!(fonts(&emoji_first, text), [usize::from(!is_emoji)], "{text}");
    }
    // A symbol that is text by default goes by the order of the fonts.
    assert_eq!([fonts(&plain_first, "❤"), fonts(&emoji_first, "❤")], [[0], [0]]);
}

#[test]
fn a_digit_that_no_font_has_ink_for_gets_a_warning() {
    let layout = Typesetter::new(&open(EMOJI)).layout("1 😀").unwrap();
    assert_eq!(layout.warnings().len(), 1);
    assert_mentions(&layout.warnings()[0], &["blank", "U+0031"]);
}

#[test]
fn a_glyph_that_one_font_cannot_draw_falls_to_the_next() {
    let symbols = open("tests/text/fonts/installed/symbols.ttf");
    let typesetter = Typesetter::new(&open(ANY)).fallback(&symbols);
    assert_eq!(fonts(&typesetter, "👋\u{2bd1}"), [0, 1]);
    assert_mentions(&typesetter.layout("\u{2bd1}").unwrap().warnings()[0], &["any.ttf", "u2BD1"]);
    // Without its colours, this emoji has no form.
    let bitmaps = Typesetter::new(&open("tests/text/fonts/colour/cbdt.ttf")).fallback(&open(TRAPS));
    assert_eq!(fonts(&bitmaps, "A"), [0]);
    assert_eq!(fonts(&bitmaps.clone().palette(None), "A"), [1]);
    assert_eq!(fonts(&bitmaps.outlines_only(true), "A"), [1]);
}

#[test]
fn the_library_uses_installed_fonts_only_when_asked() {
    let layout = Typesetter::new(&open(TRAPS)).layout("z").unwrap();
    assert_eq!((layout.fonts().len(), layout.glyphs()[0].glyph), (1, GlyphId(0)));
}
