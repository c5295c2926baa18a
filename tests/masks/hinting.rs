//! Hinted masks and hinted text. The levels and advances are FreeType 2.13's.

use fairline::text::{Align, Layout, Typesetter};
use fairline::{Color, Font, GlyphRasterizer, Hinting, MaskKind, MaskOptions, Rasterizer, Style};

use crate::common::{Sandbox, project};
use crate::support::*;

const LIGHT: Hinting = Hinting::Light;
const FULL: Hinting = Hinting::Full;

fn hinted(hinting: Hinting) -> MaskOptions {
    MaskOptions::new().hinting(hinting)
}

fn set(text: &str, options: MaskOptions) -> Layout {
    Typesetter::new(&Font::builtin()).size(13.0).options(options).layout(text).unwrap()
}

fn pens(layout: &Layout) -> Vec<f64> {
    layout.glyphs().iter().map(|glyph| glyph.origin.x).collect()
}

#[test]
fn the_bars_of_an_e_are_where_freetype_puts_them() {
    let (dejavu, cantarell) =
        (Font::builtin(), Font::open(project("fonts/Cantarell-Regular.otf")).unwrap());
    for (font, hinting, column) in [
        (&dejavu, LIGHT, &[255, 8, 0, 0, 236, 28, 0, 8, 255][..]),
        (&dejavu, FULL, &[255, 0, 0, 0, 255, 0, 0, 0, 255]),
        (&cantarell, LIGHT, &[255, 3, 0, 0, 235, 27, 0, 0, 7, 255]),
        (&cantarell, FULL, &[239, 0, 0, 0, 239, 0, 0, 0, 235]),
    ] {
        let mut masks = GlyphRasterizer::new(font).options(hinted(hinting));
        // Other sizes come first, and must leave nothing behind.
        let mask = (1..=13).map(|size| masks.rasterize('E', size.into()).unwrap()).last().unwrap();
        assert_eq!(
            (mask.left(), mask.top(), mask.height() as usize),
            (1, column.len() as i32, column.len())
        );
        for (row, &level) in mask.data().chunks(mask.width() as usize).zip(column) {
            assert_near(row[4].into(), level.into(), 1.0);
        }
    }
}

#[test]
fn a_hinted_one_bit_letter_is_freetypes() {
    let mask = dejavu('a', 11.0, hinted(FULL).kind(MaskKind::Mono));
    assert_eq!(art(&mask), [".###.", "....#", ".####", "#...#", "#...#", ".####"]);
}

#[test]
fn light_hinting_keeps_the_spacing_and_full_hinting_takes_the_fonts_whole_advances() {
    assert_eq!(pens(&set("Eim AV", hinted(LIGHT))), pens(&set("Eim AV", MaskOptions::new())));
    // The kerning of A and V is -0.83.
    assert_eq!(pens(&set("Eim AV", hinted(FULL))), [0.0, 8.0, 12.0, 25.0, 29.0, 37.0]);
}

#[test]
fn hinted_text_stands_on_whole_pixels_however_it_is_laid_out() {
    let text = "One\tq\u{323}\u{301} two three four five six seven\neight";
    for align in [Align::Center, Align::Right, Align::Justify] {
        let typesetter =
            Typesetter::new(&Font::builtin()).align(align).wrap(100.5).letter_spacing(0.7);
        for hinting in [LIGHT, FULL] {
            let typesetter = typesetter.clone().line_height(1.23).options(hinted(hinting));
            let layout = typesetter.waterfall(text, &[9.0, 11.5, 14.0]).unwrap();
            assert!(layout.glyphs().iter().all(|glyph| glyph.origin.y.fract() == 0.0));
            assert_eq!(pens(&layout).iter().all(|x| x.fract() == 0.0), hinting == FULL);
        }
    }
}

#[test]
fn a_picture_holds_the_same_pixels_as_the_mask() {
    let grey = hinted(FULL);
    for options in [grey, grey.gamma(1.8), grey.kind(MaskKind::Mono), grey.kind(MaskKind::LcdBgr)] {
        let (mask, style) = (dejavu('g', 13.0, options), Style::fill(Color::WHITE));
        let drawing = set("g", options).drawing(style).background(Color::BLACK);
        let image = drawing.rasterizer(Rasterizer::Exact).render().unwrap();
        // With the default frame, the picture's pixels must be the text's.
        let channels = image.format().channels();
        let inked = |data: &[u8], channels: usize| -> Vec<[u8; 3]> {
            let pixels =
                data.chunks(channels).map(|own| [0, 1, 2].map(|at| own[at.min(channels - 1)]));
            pixels.filter(|own| own.iter().any(|&level| level > 6)).collect()
        };
        let (drawn, right) = (inked(image.data(), channels), inked(mask.data(), mask.channels()));
        assert_eq!(drawn.len(), right.len(), "{options:?}");
        for (&drawn, &right) in drawn.as_flattened().iter().zip(right.as_flattened()) {
            assert_near(drawn.into(), right.into(), 2.0);
        }
    }
}

#[test]
fn bold_advances_grow_with_the_stems_and_marks_stay_put() {
    let [plain, bold] = [0.0, 0.1].map(|ems| set("AVq\u{323}", MaskOptions::new().embolden(ems)));
    assert_near(bold.width() - plain.width(), 3.0 * 1.3, 1e-9);
    assert_near(pens(&bold)[2] - pens(&plain)[2], 2.0 * 1.3, 1e-9);
    assert_eq!(
        set("AV", MaskOptions::new().slant(12.0)).width(),
        set("AV", MaskOptions::new()).width()
    );
}

#[test]
fn a_bitmap_font_is_set_by_its_strikes_advances() {
    let layout = Typesetter::new(&open("strikes.otb")).size(8.0).layout("A\u{3000}A").unwrap();
    assert_eq!(pens(&layout), [0.0, 5.0, 13.0]);
}

#[test]
fn the_command_hints_and_names_the_flags_for_a_missing_style() {
    let sandbox = Sandbox::new();
    let levels = |flags: &[&str]| {
        sandbox.ok(&[&["text", "EEE", "--size", "13", "-o", "e.png"], flags].concat());
        let mut levels = image::open(sandbox.path("e.png")).unwrap().to_luma8().into_raw();
        levels.sort_unstable();
        levels.dedup();
        levels.len()
    };
    assert!(levels(&["--hinting", "full"]) < levels(&[]));
    assert_eq!(levels(&["--mono"]), 2);
    let run = sandbox.ok(&["text", "a", "--weight", "700", "--style", "italic", "-o", "a.png"]);
    assert_mentions(run.stderr, &["--embolden", "--slant"]);
    sandbox.fails(&["text", "a", "--lcd", "rgb", "-o", "a.dxf"], &["--lcd", "PNG"]);
    sandbox
        .fails(&["text", "a", "--lcd", "rgb", "--background", "none", "-o", "a.png"], &["opaque"]);
    sandbox.fails(&["text", "a", "--embolden", "1", "-o", "a.png"], &["0 to 0.25"]);
}
