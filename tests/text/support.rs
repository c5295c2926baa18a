//! The test fonts, and ways to measure outlines and pictures.

use fairline::kurbo::{BezPath, ParamCurve, ParamCurveExtrema, ParamCurveNearest, Point, Rect};
use fairline::text::Layout;
use fairline::{Curve, Font, Image, Rasterizer, Shape, Style};

use crate::common::project;

pub const DEJAVU: &str = "fonts/DejaVuSans.ttf";
pub const CANTARELL: &str = "fonts/Cantarell-Regular.otf";
pub const INTER: &str = "fonts/Inter-roman.var.ttf";
pub const FLEX: &str = "fonts/RobotoFlex-latin.woff2";
pub const AMIRI: &str = "fonts/AmiriQuranColored.ttf";
pub const NABLA: &str = "fonts/Nabla-latin.woff";
pub const LOHIT: &str = "fonts/Lohit-Devanagari.ttf";

pub const TRAPS: &str = "tests/text/fonts/traps.ttf";
pub const TRAPS_CFF: &str = "tests/text/fonts/traps.otf";
pub const TRAPS_CFF2: &str = "tests/text/fonts/cff2.otf";
pub const COLLECTION: &str = "tests/text/fonts/traps.ttc";
pub const WOFF: &str = "tests/text/fonts/traps.woff";
pub const COLOUR: &str = "tests/text/fonts/colour.ttf";
pub const BITMAP: &str = "tests/text/fonts/bitmap.ttf";

pub fn open(font: &str) -> Font {
    Font::open(project(font)).unwrap()
}

pub fn bytes(font: &str) -> Vec<u8> {
    std::fs::read(project(font)).unwrap()
}

/// A shape's splines as one path.
pub fn path(shape: &Shape, tolerance: f64) -> BezPath {
    shape.curves(tolerance).unwrap().iter().flat_map(Curve::to_path).collect()
}

/// How far either path strays from the other, or infinity if that is more than `reach`.
pub fn distance(a: &BezPath, b: &BezPath, reach: f64) -> f64 {
    strays(a, b, reach).max(strays(b, a, reach))
}

fn strays(from: &BezPath, to: &BezPath, reach: f64) -> f64 {
    let targets: Vec<_> =
        to.segments().map(|own| (own.bounding_box().inflate(reach, reach), own)).collect();
    let nearest = |point: Point| {
        let near = targets.iter().filter(|(area, _)| area.contains(point));
        near.map(|(_, own)| own.nearest(point, 1e-6).distance_sq).fold(f64::INFINITY, f64::min)
    };
    // A contour of one point has no ink, and readers differ on whether to report it.
    let segments = from.segments().filter(|own| own.bounding_box().size().max_side() > 0.0);
    let samples = segments.flat_map(|own| [0.0, 0.3, 0.7].map(|t| own.eval(t)));
    let worst = samples.map(nearest).fold(0.0, f64::max).sqrt();
    if worst <= reach { worst } else { f64::INFINITY }
}

/// A part of a layout, in black on white with exact coverage.
pub fn picture(layout: &Layout, view: Rect) -> Image {
    layout.drawing(Style::default()).rasterizer(Rasterizer::Exact).view(view).render().unwrap()
}

pub fn pixel(image: &Image, x: u32, y: u32) -> &[u8] {
    let channels = image.format().channels();
    &image.data()[(y * image.width() + x) as usize * channels..][..channels]
}

/// The area of the ink in a grey picture, in pixels.
pub fn ink(image: &Image) -> f64 {
    image.data().iter().map(|&level| f64::from(255 - level)).sum::<f64>() / 255.0
}

#[track_caller]
pub fn assert_mentions(message: impl ToString, words: &[&str]) {
    let message = message.to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}
