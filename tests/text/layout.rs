//! Lines, alignment and spacing. Each glyph of the font here is 0.6 em wide, and a line 1 em high.

use fairline::text::{self, Align, Direction, Layout, Typesetter};
use fairline::{ErrorKind, Font};

use crate::support::*;

fn boxes() -> Typesetter {
    Typesetter::new(&open(TRAPS)).size(10.0)
}

#[track_caller]
fn assert_origins(layout: fairline::Result<Layout>, expected: &[(f64, f64)]) {
    let round = |value: f64| (value * 1e9).round() / 1e9;
    let layout = layout.unwrap();
    let origins = layout.glyphs().iter().map(|own| (round(own.origin.x), round(own.origin.y)));
    assert_eq!(origins.collect::<Vec<_>>(), expected);
}

#[test]
fn glyphs_sit_at_fractional_positions() {
    assert_origins(boxes().size(7.0).layout("aaa"), &[(0.0, 0.0), (4.2, 0.0), (8.4, 0.0)]);
}

#[test]
fn every_kind_of_line_break_starts_a_line() {
    for end in ["\n", "\r\n", "\r", "\u{2028}"] {
        assert_origins(boxes().layout(&format!("a{end}{end}a")), &[(0.0, 0.0), (0.0, -20.0)]);
    }
    assert_origins(boxes().line_height(1.5).layout("a\na"), &[(0.0, 0.0), (0.0, -15.0)]);
}

#[test]
fn lines_align_within_the_longest() {
    let short_line_at = |x| [(0.0, 0.0), (6.0, 0.0), (x, -10.0)];
    assert_origins(boxes().layout("aa\na"), &short_line_at(0.0));
    assert_origins(boxes().align(Align::Center).layout("aa\na"), &short_line_at(3.0));
    assert_origins(boxes().align(Align::Right).layout("aa\na"), &short_line_at(6.0));
    let from_the_right = boxes().direction(Direction::RightToLeft);
    assert_origins(from_the_right.layout("aa\na"), &short_line_at(6.0));
    assert_origins(from_the_right.align(Align::Left).layout("aa\na"), &short_line_at(0.0));
}

#[test]
fn letter_spacing_goes_between_letters() {
    assert_origins(boxes().letter_spacing(-1.5).layout("aa"), &[(0.0, 0.0), (4.5, 0.0)]);
    assert_eq!(boxes().letter_spacing(2.0).layout("aaa").unwrap().width(), 22.0);
}

#[test]
fn letter_spacing_parts_ligatures_but_not_marks_or_arabic() {
    let plain = Typesetter::new(&Font::builtin());
    let spaced = plain.clone().letter_spacing(9.0);
    assert_eq!(spaced.layout("fi").unwrap().glyphs().len(), 2);
    for text in ["q\u{301}", "كتب"] {
        assert_eq!(spaced.layout(text).unwrap().glyphs(), plain.layout(text).unwrap().glyphs());
    }
}

#[test]
fn a_tab_goes_to_the_next_stop() {
    assert_origins(boxes().layout("a\ta\t\ta"), &[(0.0, 0.0), (48.0, 0.0), (144.0, 0.0)]);
}

#[test]
fn a_waterfall_stacks_its_sizes() {
    // One line's descent of 0.2 em meets the next one's ascent of 0.8 em.
    let layout = boxes().waterfall("aa", &[10.0, 20.0]);
    assert_eq!(layout.as_ref().unwrap().glyphs()[2].size, 20.0);
    assert_origins(layout, &[(0.0, 0.0), (6.0, 0.0), (0.0, -18.0), (12.0, -18.0)]);
    // Each size starts on a pixel's edge.
    assert_origins(boxes().waterfall("a", &[11.0, 20.0]), &[(0.0, 0.0), (0.0, -19.0)]);
}

#[test]
fn a_row_of_glyphs_is_not_shaped() {
    let font = Font::builtin();
    let glyphs = ['A', 'V'].map(|letter| font.glyph(letter).unwrap());
    let row = Typesetter::new(&font).glyph_row(&glyphs, &[2048.0]);
    assert_origins(row, &[(0.0, 0.0), (1401.0, 0.0)]);
}

#[test]
fn wrong_settings_are_refused() {
    for (typesetter, word) in [
        (boxes().size(0.0), "size"),
        (boxes().size(f64::NAN), "size"),
        (boxes().size(1e300), "limit"),
        (boxes().line_height(-1.0), "line height"),
        (boxes().letter_spacing(f64::NAN), "letter spacing"),
        (boxes().features("small caps"), "feature"),
        (boxes().language("a b"), "language"),
        (boxes().palette(Some(1)), "palette"),
    ] {
        assert_mentions(typesetter.layout("a").unwrap_err(), &[word]);
    }
}

#[test]
fn text_is_read_in_each_unicode_encoding() {
    let marked = "\u{feff}é\r\n😀\r\n";
    let encodings: [Vec<u8>; 5] = [
        marked.into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
    ];
    for bytes in encodings {
        assert_eq!(text::read(&bytes[..]).unwrap(), "é\r\n😀");
    }
    assert_mentions(
        text::read(&b"\xef\xbb\xbfone\ncaf\xe9"[..]).unwrap_err(),
        &["line 2", "UTF-8"],
    );
    assert_mentions(text::open("nowhere.txt").unwrap_err(), &["nowhere.txt"]);
}

#[test]
fn an_endless_text_is_refused() {
    assert_eq!(text::read(std::io::repeat(b'a')).unwrap_err().kind(), ErrorKind::Limit);
    assert_mentions(boxes().layout(&"a".repeat(1_000_001)).unwrap_err(), &["1000000 characters"]);
}
