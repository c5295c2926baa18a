//! SVG output keeps the paints: resvg draws the written file as we draw the scene.

use fairline::compare::Allowance;
use fairline::kurbo::{Affine, BezPath, Circle, Rect};
use fairline::render::Svg;
use fairline::text::Typesetter;
use fairline::{
    Blend, Color, Drawing, Font, Format, GlyphId, Group, Image, Length, OutlineMode, Paint,
    PixelFormat, Rasterizer, Shape, Spread, Stroke, Style,
};

use crate::common::project;
use crate::groups::{BLENDS, blended};
use crate::support::{BLUE, RED, framed, keep, rect, resvg, sides, tree};

const STOPS: [(f64, Color); 3] = [(0.0, RED), (0.4, Color::rgba(0, 200, 0, 99)), (1.0, BLUE)];

/// Checks the file, and tells whether it has an image in it.
#[track_caller]
fn round_trip(name: &str, drawing: Drawing) -> bool {
    let mut file = Vec::new();
    drawing.write(Format::Svg, &mut file).unwrap();
    let ours = drawing.render().unwrap();
    let theirs = resvg(&tree(&file, None), sides(&ours), 1);
    // A gradient's jump is sampled once, where an image of it is averaged.
    let has_image = String::from_utf8_lossy(&file).contains("<image");
    let allowance = Allowance::loose().budget_percent(if has_image { 1.0 } else { 0.0 });
    let comparison = allowance.compare(&ours, &theirs);
    if !comparison.is_match() {
        keep(name, &[&ours, &theirs]);
    }
    assert!(comparison.is_match(), "{name}: {comparison}");
    has_image
}

fn outline(path: &str) -> Shape {
    Shape::from_path(&BezPath::from_svg(path).unwrap(), OutlineMode::Exact).unwrap()
}

fn paints() -> Vec<(&'static str, Paint, bool)> {
    let circle = |x, y, radius| Circle::new((x, y), radius);
    let levels = (0..64).flat_map(|at: u8| [at % 8 * 30, at / 8 * 30, 99, 255 - at]).collect();
    let image = Paint::image(&Image::new(8, 8, PixelFormat::Rgba, levels).unwrap());
    let tile = Group::new()
        .layer(rect(1.0, 2.0, 4.0, 5.0), Style::fill(BLUE))
        .layer(rect(5.0, 5.0, 12.0, 7.0), Style::fill(RED));
    let linear = Paint::linear((8.0, 4.0), (16.0, 10.0), STOPS).spread(Spread::Reflect);
    vec![
        ("linear", linear.transform(Affine::skew(0.3, 0.0)).opacity(0.8), false),
        ("radial", Paint::radial(circle(13.0, 14.0, 2.0), circle(16.0, 16.0, 12.0), STOPS), false),
        ("inward", Paint::radial(circle(16.0, 16.0, 12.0), circle(13.0, 14.0, 2.0), STOPS), false),
        ("pattern", Paint::pattern(tile, Rect::new(1.0, 2.0, 9.0, 8.0)), false),
        ("cone", Paint::radial(circle(6.0, 9.0, 2.0), circle(22.0, 19.0, 7.0), STOPS), true),
        ("sweep", Paint::sweep((16.0, 16.0), 20.0, 300.0, STOPS), true),
        ("image", image.clone().transform(Affine::scale(4.0)), true),
        ("sharp", image.clone().pixelated().transform(Affine::scale(4.0)), true),
        ("repeated", image.clone().spread(Spread::Repeat).transform(Affine::scale(2.0)), true),
        ("reflected", image.spread(Spread::Reflect), true),
    ]
}

#[test]
fn every_paint_is_kept_on_fills_and_strokes() {
    for (name, paint, needs_image) in paints() {
        let shape = || outline("M5 5H27V20Q16 34 5 20Z");
        let stroke = Stroke::new(RED).width(Length::Units(5.0));
        let fill = Style::paint(paint.clone()).stroke(stroke.clone()).stroke_behind(true);
        let edge = Style::fill(BLUE).stroke(stroke.paint(paint));
        let plain = framed(Group::new()).layer(shape(), fill).scale(4.0);
        assert_eq!(round_trip(name, plain), needs_image, "{name}");
        let moved = Group::new().layer(shape(), edge).transform(Affine::translate((1.0, -2.0)));
        round_trip(&format!("{name}-stroke"), framed(moved).scale(4.0));
    }
}

#[test]
fn every_blend_mode_is_kept() {
    let as_images =
        BLENDS.map(|blend| round_trip(&format!("{blend:?}"), framed(blended(blend)).scale(8.0)));
    assert_eq!(as_images.iter().filter(|&&is_image| is_image).count(), 5);
    for blend in [Blend::Difference, Blend::DestinationIn] {
        let over = Group::new().layer(rect(4.0, 4.0, 20.0, 20.0), Style::fill(RED)).blend(blend);
        round_trip("on the background", framed(over).background(Color::WHITE));
    }
}

#[test]
fn clips_masks_and_strokes_are_kept_far_from_the_origin_too() {
    let stroke = Stroke::new(BLUE).width(Length::Pixels(12.0)).miter_limit(9.0);
    let stroke = stroke.dashes([30.0, 3.0].map(Length::Units)).dash_offset(Length::Units(7.0));
    let fade = Paint::linear((0.0, 0.0), (0.0, 32.0), [(0.0, Color::WHITE), (1.0, RED)]);
    let mask = |paint| Group::new().layer(rect(0.0, 3.0, 32.0, 32.0), Style::paint(paint));
    let group = Group::new()
        .layer(outline("M10 4L14 22L18 4Z"), Style::fill(RED).stroke(stroke))
        .clip(outline("M0 0L40 9L9 40Z"))
        .luminance_mask(mask(fade.clone()))
        .alpha_mask(mask(fade.opacity(0.9)))
        .opacity(0.9)
        .transform(Affine::rotate(0.1));
    for far in [0.0, 1e7] {
        let view = Rect::new(far, far, far + 32.0, far + 32.0);
        let moved = group.clone().transform(Affine::translate((far, far)));
        assert!(!round_trip("clipped", framed(moved).view(view).scale(4.0)));
    }
}

#[test]
fn colour_glyphs_and_whole_pictures_are_kept() {
    let font = Font::open(project("tests/text/fonts/colour/paints.ttf")).unwrap();
    let glyphs: Vec<_> = (2..56).map(GlyphId).collect();
    let row = Typesetter::new(&font).glyph_row(&glyphs, &[48.0]).unwrap();
    round_trip("glyphs", row.drawing(Style::default()).scale(1.0).rasterizer(Rasterizer::Exact));
    let sampler = Svg::open(project("examples/data/harbour.svg")).unwrap();
    round_trip("harbour", sampler.drawing());
}
