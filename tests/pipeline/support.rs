use fairline::kurbo::{Affine, BezPath, Point, Rect};
use fairline::{
    Canvas, Drawing, FillRule, Font, GlyphId, Image, Mask, OutlineMode, Rasterizer, Shape, Style,
};

use crate::common::project;
use crate::truth::{self, Errors, Window};

/// Each rasterizer, with the most levels that it may be off.
pub const PROMISES: [(Rasterizer, f32); 2] =
    [(Rasterizer::Exact, 2.0), (Rasterizer::TinySkia, 20.0)];

type Rule = (FillRule, fn(i32) -> bool);
/// Each fill rule, with the winding numbers that it inks.
pub const RULES: [Rule; 2] =
    [(FillRule::NonZero, truth::non_zero), (FillRule::EvenOdd, truth::even_odd)];

pub const TRUETYPE: &str = "DejaVuSans.ttf";
pub const CFF: &str = "Cantarell-Regular.otf";
pub const OVERLAPPING: &str = "Inter-roman.var.ttf";

/// A font as we read it and as skrifa does.
pub struct Fonts {
    pub ours: Font,
    bytes: Vec<u8>,
    location: skrifa::instance::Location,
}

impl Fonts {
    pub fn named(name: &str) -> Self {
        Self::at(&project(&format!("fonts/{name}")))
    }

    pub fn at(path: &str) -> Self {
        let (ours, bytes) = (Font::open(path).unwrap(), std::fs::read(path).unwrap());
        Self { ours, bytes, location: Default::default() }
    }

    pub fn weight(self, weight: f32) -> Self {
        use skrifa::MetadataProvider;
        let location = self.theirs().axes().location([("wght", weight)]);
        Self { ours: self.ours.variation("wght", weight.into()).unwrap(), location, ..self }
    }

    fn theirs(&self) -> skrifa::FontRef<'_> {
        skrifa::FontRef::from_index(&self.bytes, 0).unwrap()
    }

    pub fn glyphs(&self, text: impl Iterator<Item = char>) -> Vec<GlyphId> {
        text.map(|character| self.ours.glyph(character).unwrap()).collect()
    }

    pub fn true_path(&self, glyph: GlyphId, size: f64) -> BezPath {
        truth::glyph_path(&self.theirs(), glyph.0, size, (&self.location).into())
    }
}

pub fn path_of(polygons: &[Vec<Point>]) -> BezPath {
    let mut path = BezPath::new();
    for polygon in polygons {
        path.move_to(polygon[0]);
        polygon[1..].iter().for_each(|&point| path.line_to(point));
        path.close_path();
    }
    path
}

pub fn shape_of(polygons: &[Vec<Point>]) -> Shape {
    Shape::from_path(&path_of(polygons), OutlineMode::Exact).unwrap()
}

pub fn window(width: usize, height: usize) -> Window {
    Window { left: 0, top: height as i32, width, height }
}

/// A drawing of exactly these pixels.
pub fn drawing(shape: impl Into<Shape>, style: Style, at: Window) -> Drawing {
    let (left, top) = (f64::from(at.left), f64::from(at.top));
    let view = Rect::new(left, top - at.height as f64, left + at.width as f64, top);
    Drawing::new().layer(shape, style).view(view).scale(1.0)
}

/// The coverage in a black-on-white picture.
pub fn ink(image: &Image) -> Vec<u8> {
    image.data().iter().map(|grey| 255 - grey).collect()
}

/// The most levels by which a black-on-white picture is off.
pub fn worst(image: &Image, truth: &[f32]) -> f32 {
    assert_eq!(image.data().len(), truth.len());
    let errors = ink(image).into_iter().zip(truth).map(|(level, right)| f32::from(level) - right);
    errors.fold(0.0, |most, error| most.max(error.abs()))
}

/// The most levels by which a mask is off the `truth` of a window.
pub fn mask_worst(mask: &Mask, truth: &[f32], window: Window) -> f32 {
    let (width, height) = (mask.width() as usize, mask.height() as usize);
    let mut errors = Errors::default();
    errors.add(
        truth,
        window,
        mask.data(),
        Window { left: mask.left(), top: mask.top(), width, height },
    );
    errors.worst
}

/// Holds both rasterizers' pictures of a drawing to their promises.
#[track_caller]
pub fn assert_true(drawing: &Drawing, truth: &[f32], what: impl std::fmt::Debug) {
    for (rasterizer, promised) in PROMISES {
        let off = worst(&drawing.clone().rasterizer(rasterizer).render().unwrap(), truth);
        assert!(off <= promised, "{what:?}: {rasterizer:?} is {off} levels off");
    }
}

pub fn distance_to_segment(point: Point, a: Point, b: Point) -> f64 {
    let along = (point - a).dot(b - a) / (b - a).hypot2().max(f64::MIN_POSITIVE);
    (point - a - along.clamp(0.0, 1.0) * (b - a)).length()
}

/// What `draw` leaves on a blank mask.
pub fn mask_of(
    [width, height]: [u32; 2],
    draw: impl FnOnce(Canvas) -> fairline::Result<()>,
) -> Vec<u8> {
    let mut mask = vec![0; (width * height) as usize];
    draw(Canvas::from_mask(&mut mask, width, height, width as usize).unwrap()).unwrap();
    mask
}

/// The most levels by which a mask is off the true area of a path in its pixels, y down.
pub fn off_in_pixels(mask: &[u8], width: usize, path: &BezPath, is_ink: fn(i32) -> bool) -> f32 {
    let at = Window { left: 0, top: 0, width, height: mask.len() / width };
    let truth = truth::coverage(&truth::polygons(&(Affine::FLIP_Y * path)), is_ink, at);
    mask.iter()
        .zip(truth)
        .fold(0.0, |most, (&level, right)| most.max((f32::from(level) - right).abs()))
}
