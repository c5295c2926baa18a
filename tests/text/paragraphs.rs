//! Wrapping, justifying and tabs.

use fairline::text::{Align, Direction, Layout, PlacedGlyph, Typesetter};
use fairline::{Font, Style};

use crate::common::{Random, Sandbox};
use crate::support::*;

fn sans() -> Typesetter {
    Typesetter::new(&Font::builtin()).size(20.0)
}

/// Each glyph is 6 pixels wide, even a missing one.
fn boxes() -> Typesetter {
    Typesetter::new(&open(TRAPS)).size(10.0)
}

fn rows(layout: &Layout) -> Vec<Vec<f64>> {
    let rows = layout.glyphs().chunk_by(|a, b| a.origin.y == b.origin.y);
    rows.map(|row| row.iter().map(|own| (own.origin.x * 1e6).round() / 1e6).collect()).collect()
}

/// `text`, wrapped at the width of the longest of the lines of `broken`, is those lines.
#[track_caller]
fn assert_wraps(typesetter: Typesetter, text: &str, broken: &str) {
    let expected = typesetter.layout(broken).unwrap();
    let wrapped = typesetter.wrap(expected.width()).layout(text).unwrap();
    assert_eq!(wrapped.glyphs(), expected.glyphs());
    assert_eq!(wrapped.warnings(), expected.warnings());
}

#[test]
fn lines_break_where_unicode_allows() {
    assert_wraps(boxes(), "aa aa   aaa a\n\naa", "aa aa\naaa a\n\naa");
    assert_wraps(boxes(), "aa-aaa aa\u{200b}aa", "aa-\naaa\naaaa");
    assert_wraps(boxes(), "a aa\u{a0}aa", "a\naa\u{a0}aa");
    assert_wraps(boxes(), "aaa (a) a !", "aaa\n(a)\na !");
    // No line starts with a full stop or ends with an opening bracket.
    assert_wraps(boxes(), "世界世界世。世界「世界」", "世界世界\n世。世界\n「世界」");
    assert_wraps(boxes().letter_spacing(3.0), "aa aa aa", "aa aa\naa");
}

#[test]
fn a_soft_hyphen_shows_only_at_a_break_and_parts_a_ligature_there() {
    assert_wraps(sans(), "Do\u{ad}nau\u{ad}dampf", "Donau-\ndampf");
    assert_wraps(sans(), "the of\u{ad}fice", "the of-\nfice");
    assert_wraps(sans(), "of\u{ad}fice", "office");
    assert_wraps(sans(), "אבגד\u{ad}הוז", "אבגד-\nהוז");
}

#[test]
fn each_line_of_mixed_directions_is_ordered_by_itself() {
    let ltr = sans().direction(Direction::LeftToRight);
    assert_wraps(ltr, "one אבג דהו זחט two", "one אבג דהו\nזחט two");
    // The second line keeps its paragraph's direction, though it starts with a Latin letter.
    let expected = sans().direction(Direction::RightToLeft).layout("אבג דהו one\ntwo זחט").unwrap();
    let wrapped = sans().wrap(expected.width()).layout("אבג דהו one two זחט").unwrap();
    assert_eq!(wrapped.glyphs(), expected.glyphs());
}

#[test]
fn a_word_that_is_too_wide_is_broken_with_a_warning() {
    let layout = boxes().wrap(20.0).layout("a aaaaaaa a").unwrap();
    assert_eq!(rows(&layout).iter().map(Vec::len).collect::<Vec<_>>(), [1, 3, 3, 3]);
    assert_mentions(&layout.warnings()[0], &["broken between letters"]);
    assert_eq!(rows(&boxes().wrap(1.0).layout("aa a").unwrap()), [[0.0]; 3]);
    // A mark stays with its letter.
    let marked = sans().wrap(1.0).layout("q\u{301}q\u{301}").unwrap();
    assert_eq!(marked.glyphs().iter().filter(|own| own.origin.y > -10.0).count(), 2);
}

#[test]
fn every_line_fits_and_could_take_no_further_word() {
    let (mut random, words) =
        (Random(16), ["AVA", "To", "office", "Wry,", "fluff", "I", "Yo.", "waffle"]);
    let text: Vec<_> = (0..120).map(|_| words[random.between(0.0, 8.0) as usize]).collect();
    for width in [70.0, 123.4, 300.0] {
        let mut lines = vec![text[0].to_owned()];
        for word in &text[1..] {
            let longer = format!("{} {word}", lines.last().unwrap());
            match sans().layout(&longer).unwrap().width() <= width {
                true => *lines.last_mut().unwrap() = longer,
                false => lines.push((*word).into()),
            }
        }
        let wrapped = sans().wrap(width).layout(&text.join(" ")).unwrap();
        assert_eq!(wrapped.glyphs(), sans().layout(&lines.join("\n")).unwrap().glyphs());
    }
}

#[test]
fn lines_align_and_justify_within_the_wrap_width() {
    let set = |align, text| rows(&boxes().wrap(34.0).align(align).layout(text).unwrap());
    assert_eq!(set(Align::Right, "aaa aaa"), [[16.0, 22.0, 28.0]; 2]);
    assert_eq!(set(Align::Center, "aaa"), [[8.0, 14.0, 20.0]]);
    assert_eq!(
        set(Align::Justify, "a a a a a"),
        [&[0.0, 8.0, 14.0, 22.0, 28.0][..], &[0.0, 6.0, 12.0]]
    );
    assert_eq!(set(Align::Justify, "世界世界世界"), [&[0.0, 7.0, 14.0, 21.0, 28.0][..], &[0.0]]);
    assert_eq!(set(Align::Justify, "אא א אא"), [&[0.0, 16.0, 22.0, 28.0][..], &[22.0, 28.0]]);
    assert_mentions(&boxes().align(Align::Justify).layout("a").unwrap().warnings()[0], &["wrap"]);
}

#[test]
fn a_width_that_is_not_reached_changes_nothing() {
    let picture = |typesetter: Typesetter| {
        typesetter.layout("One\n\ntwo three").unwrap().drawing(Style::default()).render().unwrap()
    };
    assert!(picture(sans()).data() == picture(sans().wrap(1e6)).data());
    for width in [0.0, f64::NAN, 1e200] {
        assert_mentions(sans().wrap(width).layout("a").unwrap_err(), &["wrap"]);
    }
}

#[test]
fn each_size_of_a_waterfall_is_wrapped_by_itself() {
    let layout = boxes().wrap(40.0).waterfall("aa aa", &[10.0, 20.0]).unwrap();
    assert_eq!(rows(&layout).iter().map(Vec::len).collect::<Vec<_>>(), [5, 2, 2]);
}

#[test]
fn tab_stops_count_from_the_right_in_a_line_that_reads_from_there() {
    let layout = boxes().layout("א\tאא\nאאא\tא").unwrap();
    let from_right = |own: &PlacedGlyph| (layout.width() - own.origin.x - 6.0).round();
    let places: Vec<_> = layout.glyphs().iter().map(from_right).collect();
    assert_eq!(places, [54.0, 48.0, 0.0, 48.0, 12.0, 6.0, 0.0]);
    assert_wraps(boxes(), "a\taa aa\ta", "a\taa\naa\ta");
}

#[test]
fn a_very_long_line_gets_a_note_that_names_the_flag() {
    let (sandbox, text) = (Sandbox::new(), "many words ".repeat(40));
    let run = |more: &[&str]| {
        sandbox.run(&[&["text", &text, "--view", "0,0,9,9", "-o", "a.png"], more].concat())
    };
    assert_mentions(run(&[]).stderr, &["note", "px wide", "--wrap"]);
    assert_eq!(run(&["--wrap", "900"]).stderr, "");
    sandbox.fails(&["text", &text.repeat(30), "-o", "a.png"], &["limit", "--wrap"]);
}

#[test]
fn a_file_in_windows_1252_is_read_with_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("old.txt", b"one\r\n\x93caf\xe9\x94 \x80\r\n");
    let run = sandbox.ok(&["text", "--file", "old.txt", "-o", "old.svg"]);
    assert_mentions(run.stderr, &["warning", "old.txt", "line 2", "Windows-1252"]);
    sandbox.ok(&["text", "one\n“café” €", "-o", "new.svg"]);
    assert_eq!(sandbox.read("old.svg"), sandbox.read("new.svg"));
}
