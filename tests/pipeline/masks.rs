//! Glyph masks and pictures of glyphs, against true area.

use fairline::kurbo::{Affine, Vec2};
use fairline::{ErrorKind, Font, GlyphId, GlyphRasterizer, OutlineMode, Style};

use crate::common::Random;
use crate::support::{self, CFF, Fonts, OVERLAPPING, TRUETYPE, assert_true, mask_worst};
use crate::truth::{self, Window};

/// Draws each glyph in both outline modes, at a random subpixel offset.
fn check_masks(fonts: &Fonts, glyphs: impl IntoIterator<Item = GlyphId>, size: f64) {
    let modes = [OutlineMode::Spline, OutlineMode::Exact];
    let mut rasterizers = modes.map(|mode| GlyphRasterizer::new(&fonts.ours).outline(mode));
    let (mut random, mut most) = (Random(3), 0.0_f32);
    for glyph in glyphs {
        let offset = Vec2::new(random.between(-1.0, 1.0), random.between(-1.0, 1.0));
        let path = Affine::translate(offset) * fonts.true_path(glyph, size);
        let window = Window::round(&path, 1.0);
        let truth = truth::coverage(&truth::polygons(&path), truth::non_zero, window);
        for rasterizer in &mut rasterizers {
            let off = mask_worst(
                &rasterizer.rasterize_glyph(glyph, size, offset).unwrap(),
                &truth,
                window,
            );
            assert!(off <= 2.0, "{rasterizer:?}: {glyph:?} at {size} px is {off} levels off");
            most = most.max(off);
        }
    }
    println!("{} at {size} px: {most:.2} levels at worst", fonts.ours.name());
}

#[test]
fn ascii_masks_are_within_two_levels() {
    let heavy = Fonts::named(OVERLAPPING).weight(900.0);
    for fonts in [Fonts::named(TRUETYPE), Fonts::named(CFF), Fonts::named(OVERLAPPING), heavy] {
        for size in [4.0, 11.5, 16.0, 64.0] {
            check_masks(&fonts, fonts.glyphs('!'..='~'), size);
        }
        for size in [171.3, 256.0, 700.0, 1024.0] {
            check_masks(&fonts, fonts.glyphs("@4gÇ".chars()), size);
        }
    }
}

fn check_whole(fonts: &Fonts, sizes: &[f64]) {
    sizes
        .iter()
        .for_each(|&size| check_masks(fonts, (0..fonts.ours.glyph_count()).map(GlyphId), size));
}

#[test]
#[ignore = "slow without --release"]
fn whole_fonts_are_within_two_levels() {
    for name in [TRUETYPE, CFF, OVERLAPPING, "Lohit-Devanagari.ttf"] {
        check_whole(&Fonts::named(name), &[9.0, 16.0, 48.0, 64.0, 128.0]);
    }
    check_whole(&Fonts::named(OVERLAPPING).weight(900.0), &[16.0, 64.0, 256.0]);
}

#[test]
#[ignore = "needs Debian's fonts-noto-cjk, and is slow without --release"]
fn a_whole_cjk_font_is_within_two_levels() {
    check_whole(&Fonts::at("/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc"), &[16.0]);
}

#[test]
fn pictures_of_glyphs_keep_each_rasterizers_promise() {
    for fonts in [TRUETYPE, CFF, OVERLAPPING].map(Fonts::named) {
        for (size, every) in [(8.0, 1), (16.0, 1), (64.0, 2), (256.0, 9)] {
            for glyph in fonts.glyphs(('!'..='~').step_by(every)) {
                let path = fonts.true_path(glyph, size);
                let window = Window::round(&path, 1.0);
                let truth = truth::coverage(&truth::polygons(&path), truth::non_zero, window);
                let shape = fonts.ours.shape(glyph, size, OutlineMode::Spline).unwrap();
                let drawing = support::drawing(shape, Style::default(), window);
                assert_true(&drawing, &truth, (fonts.ours.name(), glyph, size));
            }
        }
    }
}

#[test]
fn a_mask_is_the_same_cold_warm_and_uncached() {
    let font = Font::builtin();
    let (mut cached, mut uncached) =
        (GlyphRasterizer::new(&font), GlyphRasterizer::new(&font).cache_bytes(0));
    let cold = cached.rasterize('g', 300.0).unwrap();
    cached.rasterize('W', 20.0).unwrap();
    assert_eq!(cached.rasterize('g', 300.0).unwrap(), cold);
    assert_eq!(uncached.rasterize('g', 300.0).unwrap(), cold);
}

#[test]
fn a_space_is_empty_and_a_bad_size_is_refused() {
    let mut glyphs = GlyphRasterizer::new(&Font::builtin());
    let space = glyphs.rasterize(' ', 16.0).unwrap();
    assert_eq!((space.width(), space.height(), space.data().len()), (0, 0, 0));
    for size in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(glyphs.rasterize('a', size).unwrap_err().kind(), ErrorKind::Invalid);
    }
    for size in [1e5, 1e300] {
        assert_eq!(glyphs.rasterize('a', size).unwrap_err().kind(), ErrorKind::Limit);
    }
    assert!(glyphs.rasterize('a', 1e-300).unwrap().data().is_empty());
}

/// Outlines and steps are kept for ranges of sizes, so these are the ends of the ranges.
#[test]
fn both_ends_of_each_range_of_sizes_are_within_two_levels() {
    for fonts in [TRUETYPE, CFF, OVERLAPPING].map(Fonts::named) {
        for end in [2.0, 16.0 * std::f64::consts::SQRT_2, 48.0, 64.0, 128.0, 512.0] {
            for size in [end, end * (1.0 + 1e-12)] {
                check_masks(&fonts, fonts.glyphs("&4e".chars()), size);
            }
        }
    }
}

#[test]
fn a_mask_does_not_depend_on_what_was_drawn_before() {
    let (font, mut random) = (Fonts::named(OVERLAPPING).ours, Random(14));
    for mode in [OutlineMode::Spline, OutlineMode::Exact] {
        let mut used = GlyphRasterizer::new(&font).outline(mode);
        for character in "a4".chars().cycle().take(80) {
            let size = random.between(2.0, 7.5).exp2();
            let fresh =
                GlyphRasterizer::new(&font).outline(mode).rasterize(character, size).unwrap();
            assert!(used.rasterize(character, size).unwrap() == fresh, "{character} at {size} px");
        }
    }
}

/// The splines are within a level of the font's own curves, but they are not those curves.
#[test]
fn the_default_goes_through_the_splines() {
    let font = Font::builtin();
    let [spline, exact] = [OutlineMode::Spline, OutlineMode::Exact]
        .map(|mode| GlyphRasterizer::new(&font).outline(mode).rasterize('O', 500.0).unwrap());
    assert!(GlyphRasterizer::new(&font).rasterize('O', 500.0).unwrap() == spline);
    assert!(spline != exact);
}

#[test]
fn a_transformed_mask_is_within_two_levels() {
    let turned = Affine::rotate(0.5).then_translate((0.3, -70.6).into());
    for fonts in [TRUETYPE, OVERLAPPING].map(Fonts::named) {
        let mut glyphs = GlyphRasterizer::new(&fonts.ours);
        for map in
            [turned, Affine::FLIP_X, Affine::skew(0.3, 0.0), Affine::scale_non_uniform(60.0, 0.4)]
        {
            for glyph in fonts.glyphs("g4".chars()) {
                let path = map * fonts.true_path(glyph, 30.0);
                let window = Window::round(&path, 1.0);
                let truth = truth::coverage(&truth::polygons(&path), truth::non_zero, window);
                let mask = glyphs.rasterize_transformed(glyph, 30.0, map).unwrap();
                assert!(mask_worst(&mask, &truth, window) <= 2.0, "{map:?}");
            }
        }
        let mut under = |map| glyphs.rasterize_transformed(GlyphId(40), 30.0, map);
        assert!(under(Affine::scale(0.0)).unwrap().data().is_empty());
        assert!(under(Affine::scale(f64::NAN)).is_err() && under(Affine::scale(1e30)).is_err());
        assert!(under(Affine::translate((1e12, 0.0))).is_err());
    }
}
