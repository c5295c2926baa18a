//! LCD, one-bit and stroked masks, gamma, strikes, and artificial bold and slant.

use std::f64::consts::PI;

use fairline::{Font, GlyphRasterizer, Mask, MaskKind, MaskOptions};

use crate::common::project;
use crate::support::*;

fn of_kind(kind: MaskKind) -> MaskOptions {
    MaskOptions::new().kind(kind)
}

/// A box from (10, 0) to (60, 70).
fn block(options: MaskOptions) -> Mask {
    GlyphRasterizer::new(&open("two-cmaps.ttf")).options(options).rasterize('A', 100.0).unwrap()
}

#[test]
fn one_lit_stripe_shows_the_lcd_filter() {
    let green = boxes(&[[-2.0 / 3.0, 0.0, -1.0 / 3.0, 1.0]]);
    let rgb = green.mask(1.0, of_kind(MaskKind::LcdRgb)).unwrap();
    assert_eq!((place(&rgb), rgb.channels()), ((-2, 1, 3, 1), 3));
    assert_eq!(rgb.data(), [0, 0, 8, 77, 86, 77, 8, 0, 0]);
    let bgr = green.mask(1.0, of_kind(MaskKind::LcdBgr)).unwrap();
    assert_eq!(bgr.data(), [8, 0, 0, 77, 86, 77, 0, 0, 8]);
}

#[test]
fn an_lcd_glyph_keeps_its_ink_and_its_place() {
    let mask = block(of_kind(MaskKind::LcdRgb));
    assert_eq!(place(&mask), (9, 70, 52, 70));
    assert_eq!(mask.data()[..7], [0, 8, 85, 170, 247, 255, 255]);
    assert_near(ink(&mask) / 3.0, 3500.0, 1.0);
}

#[test]
fn thin_stems_and_dots_do_not_drop_out() {
    let mono = |parts: &[[f64; 4]]| boxes(parts).mask(1.0, of_kind(MaskKind::Mono)).unwrap();
    // A stem and a bar, each between two lines of centres, and a dot that is between both.
    let mask = mono(&[[0.6, 0.0, 0.8, 4.0], [0.6, 1.1, 4.0, 1.3], [3.1, 3.1, 3.2, 3.2]]);
    assert_eq!(art(&mask), ["#..#", "#...", "####", "#..."]);
    assert_eq!((place(&mask), mask.to_bits()), ((0, 4, 4, 4), vec![0x90, 0x80, 0xf0, 0x80]));
    // Nothing is added to a stem that has centres.
    assert_eq!(art(&mono(&[[0.4, 0.4, 2.4, 1.6]])), ["##", "##"]);
}

#[test]
fn every_letter_of_a_hairline_font_stays_in_one_piece() {
    let font = Font::open(project("fonts/Inter-roman.var.ttf")).unwrap().variation("wght", 100.0);
    let mut masks = GlyphRasterizer::new(&font.unwrap()).options(of_kind(MaskKind::Mono));
    for (character, size) in ('A'..='Z').flat_map(|own| [9.0, 12.0, 17.0].map(|size| (own, size))) {
        let mask = masks.rasterize(character, size).unwrap();
        let width = mask.width() as usize;
        let on = mask.data().iter().enumerate().filter(|(_, level)| **level == 255);
        let mut apart: Vec<_> = on.map(|(at, _)| (at % width, at / width)).collect();
        let mut reached = vec![apart.pop().unwrap()];
        while let Some((x, y)) = reached.pop() {
            reached
                .extend(apart.extract_if(.., |own| own.0.abs_diff(x) < 2 && own.1.abs_diff(y) < 2));
        }
        assert!(apart.is_empty(), "{character} at {size}: {:#?}", art(&mask));
    }
}

#[test]
fn gamma_raises_partial_coverage_only() {
    let levels = boxes(&[[0.0, 0.0, 1.2, 1.0]]).mask(1.0, MaskOptions::new().gamma(2.0)).unwrap();
    assert_eq!(levels.data(), [255, (255.0 * 0.2_f64.sqrt()).round() as u8]);
    let [plain, heavy] =
        [1.0, 1.8].map(|gamma| dejavu('a', 12.0, MaskOptions::new().slant(5.0).gamma(gamma)));
    for (&plain, &heavy) in plain.data().iter().zip(heavy.data()) {
        assert_near(heavy.into(), 255.0 * (f64::from(plain) / 255.0).powf(1.0 / 1.8), 0.5);
    }
}

#[test]
fn a_stroke_follows_the_edge_of_the_ink_and_not_the_overlaps() {
    // A band of 4 round a box of 50 by 70, with round corners outside and square ones inside.
    let (options, area) = (MaskOptions::new().stroke(4.0), 240.0 * 4.0 - 16.0 + 4.0 * PI);
    let halves = boxes(&[[10.0, 0.0, 40.0, 70.0], [30.0, 0.0, 60.0, 70.0]]);
    for mask in [block(options), halves.mask(1.0, options).unwrap()] {
        assert_eq!(place(&mask), (8, 72, 54, 74));
        assert_near(ink(&mask), area, 0.2);
    }
    let line = GlyphRasterizer::new(&open("stick.ttf")).options(options).rasterize('I', 100.0);
    assert_near(ink(&line.unwrap()), 70.0 * 4.0 + 4.0 * PI, 0.2);
}

#[test]
fn emboldening_grows_the_ink_whichever_way_it_winds() {
    let bold = MaskOptions::new().embolden(0.04);
    assert_eq!(place(&block(bold)), (10, 74, 54, 74));
    assert_near(ink(&block(bold)), 54.0 * 74.0, 0.1);
    // Its dot, of 20 by 20, winds against its stem, of 20 by 50.
    let font = Font::open(project("tests/text/fonts/traps.ttf")).unwrap();
    let mask = GlyphRasterizer::new(&font).options(bold).rasterize('i', 100.0).unwrap();
    assert_near(ink(&mask), 24.0 * 24.0 + 24.0 * 54.0, 0.1);
}

#[test]
fn slanting_leans_the_ink_and_keeps_its_area() {
    let mask = block(MaskOptions::new().slant(45.0));
    assert_eq!(place(&mask), (10, 70, 120, 70));
    assert_near(ink(&mask), 3500.0, 1.0);
    assert_eq!(mask.data()[..3], [0; 3]);
}

#[test]
fn a_bitmap_font_draws_each_strike_at_its_size() {
    let mut masks = GlyphRasterizer::new(&open("strikes.otb"));
    for _ in 0..2 {
        assert_eq!(masks.rasterize('A', 12.0).unwrap().data(), [0, 85, 170, 255]);
        let ring = masks.rasterize('A', 8.0).unwrap();
        assert_eq!(
            (place(&ring), art(&ring)),
            ((1, 3, 3, 3), vec!["###".into(), "#.#".into(), "###".into()])
        );
    }
    // Between sizes, the next larger strike is scaled.
    assert_near(ink(&masks.rasterize('A', 4.0).unwrap()), 2.0, 0.02);
}

#[test]
fn an_outline_font_uses_its_strikes_only_when_asked_and_only_at_their_sizes() {
    let area = |strikes, size| {
        let options = MaskOptions::new().strikes(strikes);
        ink(&GlyphRasterizer::new(&open("strikes.ttf"))
            .options(options)
            .rasterize('A', size)
            .unwrap())
    };
    assert_eq!([area(false, 8.0), area(true, 8.0), area(true, 10.0)], [16.0, 8.0, 25.0]);
}

#[test]
fn options_outside_their_ranges_are_errors() {
    let options = MaskOptions::new();
    for (wrong, word) in [
        (options.embolden(-0.1), "emboldening"),
        (options.slant(90.0), "slant"),
        (options.stroke(f64::INFINITY), "stroke"),
        (options.gamma(f64::NAN), "gamma"),
    ] {
        let mask = GlyphRasterizer::new(&Font::builtin()).options(wrong).rasterize('a', 12.0);
        assert_mentions(mask.unwrap_err(), &[word, "must be from"]);
    }
}
