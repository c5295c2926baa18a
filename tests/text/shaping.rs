//! Which glyphs a text becomes, and where they go.

use fairline::Font;
use fairline::text::{Direction, Layout, Typesetter};

use crate::support::*;

/// A typesetter whose pixels are font units.
fn in_units(font: &Font) -> Typesetter {
    Typesetter::new(font).size(font.units_per_em())
}

/// Each glyph's id and origin must be those that HarfBuzz 15 gives.
#[track_caller]
fn assert_shapes(typesetter: Typesetter, text: &str, expected: &[(u32, i32, i32)]) {
    let layout = typesetter.layout(text).unwrap();
    let whole = |value: f64| value.round() as i32;
    let glyphs = layout.glyphs().iter().map(|g| (g.glyph.0, whole(g.origin.x), whole(g.origin.y)));
    assert_eq!(glyphs.collect::<Vec<_>>(), expected);
    assert_eq!(layout.warnings(), []);
}

fn ids(layout: &Layout) -> Vec<u32> {
    layout.glyphs().iter().map(|placed| placed.glyph.0).collect()
}

fn fonts(layout: &Layout) -> Vec<usize> {
    layout.glyphs().iter().map(|placed| placed.font).collect()
}

#[test]
fn kerning_and_ligatures_are_on_until_turned_off() {
    let sans = || in_units(&Font::builtin());
    assert_shapes(sans(), "AVA", &[(36, 0, 0), (57, 1270, 0), (36, 2540, 0)]);
    assert_shapes(sans().features("-kern"), "AVA", &[(36, 0, 0), (57, 1401, 0), (36, 2802, 0)]);
    assert_shapes(sans(), "offic", &[(82, 0, 0), (5044, 1253, 0), (70, 3233, 0)]);
    assert_shapes(sans().features("liga=0"), "off", &[(82, 0, 0), (73, 1253, 0), (73, 1974, 0)]);
}

#[test]
fn features_and_languages_choose_letterforms() {
    let fraction = [(1018, 0, 0), (1037, 278, 0), (1009, 448, 0)];
    assert_shapes(in_units(&open(CANTARELL)).features("frac"), "1/2", &fraction);
    assert_shapes(in_units(&Font::builtin()), "б", &[(966, 0, 0)]);
    assert_shapes(in_units(&Font::builtin()).language("sr"), "б", &[(5040, 0, 0)]);
}

#[test]
fn marks_sit_on_their_letter() {
    let expected = [(84, 0, 0), (724, 1160, -429), (690, 1135, 0)];
    assert_shapes(in_units(&Font::builtin()), "q\u{301}\u{323}", &expected);
}

#[test]
fn arabic_joins_and_reads_from_the_right() {
    let salam = [(1390, 0, 0), (5366, 1268, 0), (5293, 2490, 0)];
    assert_shapes(in_units(&Font::builtin()), "سلام", &salam);
    let bismi =
        [(79, 76, 0), (1008, 0, 0), (81, 390, 0), (920, 565, 0), (79, 723, 0), (912, 856, 0)];
    assert_shapes(in_units(&open(AMIRI)), "بِسْمِ", &bismi);
}

#[test]
fn devanagari_is_reordered_and_forms_conjuncts() {
    let hindi = [(368, 0, 0), (362, 266, 0), (541, 793, 0), (343, 1187, 0), (369, 1728, 0)];
    assert_shapes(in_units(&open(LOHIT)), "हिन्दी", &hindi);
    let kshatriya = [(520, 0, 0), (368, 657, 0), (593, 923, 0), (352, 1462, 0)];
    assert_shapes(in_units(&open(LOHIT)), "क्षत्रिय", &kshatriya);
}

#[test]
fn advances_and_kerning_follow_the_axes() {
    let black = open(INTER).variation("wght", 900.0).unwrap();
    let expected = [(456, 0, 0), (504, 2900, 0), (933, 4508, 0), (612, 6164, 0)];
    assert_shapes(in_units(&black), "Wave", &expected);
}

#[test]
fn mixed_directions_follow_the_bidirectional_algorithm() {
    let font = Font::builtin();
    let seen = |direction, text: &str, from_the_left: &[char]| {
        let layout = Typesetter::new(&font).direction(direction).layout(text).unwrap();
        let expected: Vec<_> = from_the_left.iter().map(|&c| font.glyph(c).unwrap().0).collect();
        assert_eq!(ids(&layout), expected, "{text}");
    };
    let (alef, bet) = ('\u{5d0}', '\u{5d1}');
    seen(Direction::Auto, "a \u{5d0}\u{5d1} 12", &['a', ' ', '1', '2', ' ', bet, alef]);
    // Brackets are mirrored, so they still face inwards.
    seen(Direction::Auto, "\u{5d0}(\u{5d1})ab", &['a', 'b', '(', bet, ')', alef]);
    seen(Direction::RightToLeft, "ab!", &['!', 'a', 'b']);
    seen(Direction::LeftToRight, "\u{5d0}\u{5d1}!", &[bet, alef, '!']);
    seen(Direction::Auto, "\u{202e}abc\u{202c}d", &['c', 'b', 'a', 'd']);
}

#[test]
fn each_script_is_shaped_by_the_first_font_that_has_it() {
    let chain = Typesetter::new(&open(CANTARELL)).fallback(&open(LOHIT)).fallback(&open(DEJAVU));
    let layout = chain.layout("aहिन्दीسلام").unwrap();
    assert_eq!(fonts(&layout), [0, 1, 1, 1, 1, 1, 2, 2, 2]);
    assert_eq!(ids(&layout)[1..], [368, 362, 541, 343, 369, 1390, 5366, 5293]);
    assert_eq!(layout.warnings(), []);
    // Fonts with other units to the em come out at the same size.
    let hindi = layout.glyphs()[6].origin.x - layout.glyphs()[1].origin.x;
    assert!((hindi - 64.0 * 1994.0 / 1024.0).abs() < 1e-9);
}

#[test]
fn a_letter_and_its_mark_come_from_one_font() {
    let chain = Typesetter::new(&open(TRAPS)).fallback(&open(DEJAVU));
    assert_eq!(fonts(&chain.layout("aj\u{323}a").unwrap()), [0, 1, 1, 0]);
}

#[test]
fn a_missing_character_is_notdef_with_a_warning_that_names_it() {
    let layout = Typesetter::new(&Font::builtin()).layout("a漢漢").unwrap();
    assert_eq!(ids(&layout), [68, 0, 0]);
    assert_eq!(layout.warnings().len(), 1);
    assert_mentions(&layout.warnings()[0], &["'漢' (U+6F22)", ".notdef"]);
}

#[test]
fn invisible_characters_need_no_glyph() {
    let layout = Typesetter::new(&open(TRAPS)).layout("\u{feff}a\u{200b}\u{ad}a\u{fe0f}").unwrap();
    assert_eq!((layout.glyphs().len(), layout.warnings()), (2, &[][..]));
}

#[test]
fn an_unknown_feature_lists_the_known_ones() {
    let layout = Typesetter::new(&Font::builtin()).features("smcp").layout("a").unwrap();
    assert_mentions(&layout.warnings()[0], &["smcp", "liga"]);
}
