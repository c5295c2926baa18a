//! What text looks like once it is drawn.

use fairline::kurbo::{Affine, BezPath, Rect};
use fairline::text::Typesetter;
use fairline::{Color, FillRule, Font, GlyphRasterizer, OutlineMode, Rasterizer, Style};
use skrifa::FontRef;
use skrifa::instance::LocationRef;

use crate::support::*;
use crate::truth::{self, Errors, Window};

const RASTERIZERS: [Rasterizer; 2] = [Rasterizer::TinySkia, Rasterizer::Exact];

#[test]
fn joined_scripts_have_the_true_coverage_of_their_union() {
    for (file, text) in [(LOHIT, "हिन्दी क्षत्रिय"), (AMIRI, "بسم الله"), (DEJAVU, "مستطيل")]
    {
        let layout = Typesetter::new(&open(file)).size(37.3).palette(None).layout(text).unwrap();
        let data = bytes(file);
        let font = FontRef::new(&data).unwrap();
        let outlines = layout.glyphs().iter().flat_map(|placed| {
            let own = truth::glyph_path(&font, placed.glyph.0, 37.3, LocationRef::default());
            Affine::translate(placed.origin.to_vec2()) * own
        });
        let whole: BezPath = outlines.collect();
        let window = Window::round(&whole, 1.0);
        let right = truth::coverage(&truth::polygons(&whole), truth::non_zero, window);
        let drawn = picture(&layout, whole.control_box().expand().inflate(1.0, 1.0));
        let mask: Vec<_> = drawn.data().iter().map(|level| 255 - level).collect();
        let mut errors = Errors::default();
        errors.add(&right, window, &mask, window);
        assert!(errors.worst <= 2.0, "{file}: {}", errors.worst);
    }
}

#[test]
fn bars_that_touch_or_overlap_show_no_seam() {
    // The CFF font's bars wind against the TrueType font's, as does `n`.
    let chain = Typesetter::new(&open(TRAPS_CFF)).fallback(&open(TRAPS)).size(17.3);
    for (typesetter, text) in [(Typesetter::new(&open(TRAPS)).size(17.3), "mmnm"), (chain, "mmnm")]
    {
        for rasterizer in RASTERIZERS {
            let drawing = typesetter.layout(text).unwrap().drawing(Style::default());
            let inside = drawing.rasterizer(rasterizer).view(Rect::new(2.0, 0.0, 40.0, 6.0));
            assert!(inside.render().unwrap().data().iter().all(|&level| level == 0));
        }
    }
}

#[test]
fn the_even_odd_rule_cuts_out_overlaps() {
    let typesetter = Typesetter::new(&open(TRAPS)).size(10.0).fill_rule(FillRule::EvenOdd);
    let image = picture(&typesetter.layout("mn").unwrap(), Rect::new(0.0, 0.0, 8.0, 1.0));
    assert_eq!(image.data(), [0, 0, 0, 0, 255, 255, 0, 0]);
}

#[test]
fn a_dot_that_winds_against_its_stem_is_kept() {
    let (font, area) = (open(TRAPS), 20.0 * 50.0 + 20.0 * 20.0);
    let layout = Typesetter::new(&font).size(100.0).layout("i").unwrap();
    for rasterizer in RASTERIZERS {
        let image = layout.drawing(Style::default()).rasterizer(rasterizer).render().unwrap();
        assert_eq!(ink(&image), area);
    }
    let mask = GlyphRasterizer::new(&font).rasterize('i', 100.0).unwrap();
    assert_eq!(mask.data().iter().map(|&level| f64::from(level) / 255.0).sum::<f64>(), area);
}

#[test]
fn ink_far_outside_the_line_is_not_cut_off() {
    let layout = Typesetter::new(&open(TRAPS)).size(10.0).layout("j").unwrap();
    assert_eq!(ink(&layout.drawing(Style::default()).render().unwrap()), 35.0 * 37.0);
}

#[test]
fn spaces_are_a_blank_picture() {
    for text in ["   ", "", "\n\t"] {
        let layout = Typesetter::new(&Font::builtin()).layout(text).unwrap();
        let image = layout.drawing(Style::default()).render().unwrap();
        assert!(ink(&image) == 0.0 && image.height() >= 64);
        assert!(f64::from(image.width()) >= layout.width());
    }
}

#[test]
fn colour_layers_take_their_palette_and_the_colour_of_the_text() {
    let text = Style::fill(Color::rgb(10, 20, 30));
    for (palette, middle, large) in [(0, [0, 0, 255], [255, 0, 0]), (1, [255, 255, 0], [0, 255, 0])]
    {
        let typesetter = Typesetter::new(&open(COLOUR)).size(5.0).palette(Some(palette));
        let drawing = typesetter.layout("LL").unwrap().drawing(text.clone());
        let image = drawing.view(Rect::new(0.0, 0.0, 6.0, 1.0)).render().unwrap();
        let row: Vec<_> = (0..6).map(|x| &pixel(&image, x, 0)[..3]).collect();
        assert_eq!(row, [[10, 20, 30], middle, large, [10, 20, 30], middle, large]);
    }
}

#[test]
fn a_later_colour_glyph_covers_an_earlier_one() {
    let typesetter = Typesetter::new(&open(COLOUR)).size(5.0).letter_spacing(-2.0);
    let image = picture(&typesetter.layout("LL").unwrap(), Rect::new(0.0, 0.0, 4.0, 2.0));
    let [red, blue] = [[255, 0, 0], [0, 0, 255]];
    let top: Vec<_> = (0..4).map(|x| &pixel(&image, x, 0)[..3]).collect();
    assert_eq!(top, [blue, blue, blue, red]);
    let typesetter = typesetter.letter_spacing(-4.0);
    let image = picture(&typesetter.layout("LL").unwrap(), Rect::new(-1.0, 0.0, 3.0, 2.0));
    let top: Vec<_> = (0..4).map(|x| &pixel(&image, x, 0)[..3]).collect();
    assert_eq!(top, [blue, blue, red, red]);
}

#[test]
fn only_the_points_mode_changes_the_shape_of_a_letter() {
    let outline = |mode| {
        let layout = Typesetter::new(&Font::builtin()).outline(mode).layout("Rg").unwrap();
        path(&layout.shape(), 0.01)
    };
    let exact = outline(OutlineMode::Exact);
    assert!(distance(&outline(OutlineMode::Spline), &exact, 1.0) <= 0.01);
    assert!(distance(&outline(OutlineMode::Points), &exact, 1.0) > 1.0);
}
