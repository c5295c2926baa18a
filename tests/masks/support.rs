//! The test fonts, and ways to measure masks.

use fairline::kurbo::{BezPath, Shape as _};
use fairline::{Font, GlyphRasterizer, Mask, MaskOptions, OutlineMode, Shape};

use crate::common::project;

/// The path of one of the small fonts beside these tests.
pub fn small(name: &str) -> String {
    project(&format!("tests/masks/fonts/{name}"))
}

pub fn open(name: &str) -> Font {
    Font::open(small(name)).unwrap()
}

/// A character of the built-in font.
pub fn dejavu(character: char, size: f64, options: MaskOptions) -> Mask {
    GlyphRasterizer::new(&Font::builtin()).options(options).rasterize(character, size).unwrap()
}

/// One shape of boxes, each from its left and bottom to its right and top.
pub fn boxes(all: &[[f64; 4]]) -> Shape {
    let ring =
        |&[x0, y0, x1, y1]: &[f64; 4]| fairline::kurbo::Rect::new(x0, y0, x1, y1).to_path(0.0);
    Shape::from_path(&all.iter().flat_map(ring).collect::<BezPath>(), OutlineMode::Spline).unwrap()
}

/// The left, top, width and height.
pub fn place(mask: &Mask) -> (i32, i32, u32, u32) {
    (mask.left(), mask.top(), mask.width(), mask.height())
}

/// The rows of a one-bit mask as text.
pub fn art(mask: &Mask) -> Vec<String> {
    let sign = |level: &u8| match level {
        0 => '.',
        255 => '#',
        _ => '?',
    };
    mask.data().chunks(mask.width() as usize).map(|row| row.iter().map(sign).collect()).collect()
}

/// The area of the ink, in pixels.
pub fn ink(mask: &Mask) -> f64 {
    mask.data().iter().map(|&level| f64::from(level)).sum::<f64>() / 255.0
}

#[track_caller]
pub fn assert_near(value: f64, right: f64, allowed: f64) {
    assert!((value - right).abs() <= allowed, "{value} should be {right}, within {allowed}");
}

#[track_caller]
pub fn assert_mentions(message: impl ToString, words: &[&str]) {
    let message = message.to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}
