//! True pixel coverage, computed slowly and with none of the library's code. The benchmarks use it
//! too, and a test holds it against pictures from fontTools and shapely.
//!
//! Each row of pixels is cut into slabs in which no edges end or cross. In a slab the ink is a row
//! of trapezoids, whose areas have a closed form.

use fairline::kurbo::{Affine, BezPath, ParamCurve, PathSeg, Point};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen, pen::PathStyle};
use skrifa::{FontRef, GlyphId, MetadataProvider, raw::TableProvider};

/// How far, in pixels, a chord may be from its curve: a 40th of a level.
pub const CHORD_ERROR: f64 = 1e-4;

/// A slab this thin, in pixels, is not searched for crossings.
const THINNEST: f64 = 1e-5;

/// A box of whole pixels, y up.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub left: i32,
    pub top: i32,
    pub width: usize,
    pub height: usize,
}

impl Window {
    /// The pixels that hold a path, with `margin` more on each side.
    pub fn round(path: &BezPath, margin: f64) -> Self {
        let area = path.control_box().expand().inflate(margin, margin);
        let (width, height) = (area.width() as usize, area.height() as usize);
        Self { left: area.x0 as i32, top: area.y1 as i32, width, height }
    }
}

/// A glyph's outline at `size` pixels per em, unhinted and unrounded, by a reader that the library
/// does not use for its kind: ttf-parser for CFF, whose fractions skrifa drops, and otherwise skrifa.
pub fn glyph_path(font: &FontRef, glyph: u32, size: f64, location: LocationRef) -> BezPath {
    let mut pen = Pen(BezPath::new());
    if let Some(table) = font.table_data(skrifa::Tag::new(b"CFF ")).filter(|_| font.glyf().is_err())
    {
        let table = ttf_parser::cff::Table::parse(table.as_bytes()).unwrap();
        let drawn = table.outline(ttf_parser::GlyphId(glyph as u16), &mut pen);
        assert!(matches!(drawn, Ok(_) | Err(ttf_parser::CFFError::ZeroBBox)), "{drawn:?}");
    } else {
        let outline = font.outline_glyphs().get(GlyphId::new(glyph)).unwrap();
        let settings = DrawSettings::unhinted(Size::unscaled(), location);
        outline.draw(settings.with_path_style(PathStyle::HarfBuzz), &mut pen).unwrap();
    }
    Affine::scale(size / f64::from(font.head().unwrap().units_per_em())) * pen.0
}

/// A path's contours as dense polygons.
pub fn polygons(path: &BezPath) -> Vec<Vec<Point>> {
    let mut polygons: Vec<Vec<Point>> = Vec::new();
    for segment in path.segments() {
        if polygons.last().and_then(|polygon| polygon.last()) != Some(&segment.start()) {
            polygons.push(vec![segment.start()]);
        }
        let steps = if let PathSeg::Line(_) = segment {
            1
        } else {
            let c = segment.to_cubic();
            let bends = [(c.p2 - c.p1) - (c.p1 - c.p0), (c.p3 - c.p2) - (c.p2 - c.p1)];
            (0.75 * bends[0].length().max(bends[1].length()) / CHORD_ERROR).sqrt() as usize + 1
        };
        let inner = (1..steps).map(|i| segment.eval(i as f64 / steps as f64));
        polygons.last_mut().unwrap().extend(inner.chain([segment.end()]));
    }
    polygons
}

/// The coverage of each pixel of `window`, from 0 to 255 and unrounded, top row first. `is_ink` is
/// the fill rule, on winding numbers that are positive inside a counter-clockwise contour.
pub fn coverage(polygons: &[Vec<Point>], is_ink: fn(i32) -> bool, window: Window) -> Vec<f32> {
    let Window { left, top, width, height } = window;
    let local = |p: Point| Point::new(p.x - f64::from(left), f64::from(top) - p.y);
    let mut waiting = Vec::new();
    let mut cuts: Vec<f64> = (0..=height).map(|row| row as f64).collect();
    for polygon in polygons {
        for (&a, &b) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
            let (a, b) = (local(a), local(b));
            waiting.push(if a.y < b.y { Edge(a, b, 1) } else { Edge(b, a, -1) });
            cuts.push(a.y.clamp(0.0, height as f64));
        }
    }
    waiting.sort_by(|a, b| b.0.y.total_cmp(&a.0.y));
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();

    let (mut edges, mut levels) = (Vec::new(), Vec::with_capacity(width * height));
    let mut row = Row { changes: vec![0.0; width + 1], is_ink };
    for slab in cuts.windows(2) {
        while let Some(edge) = waiting.pop_if(|edge| edge.0.y <= slab[0]) {
            edges.push(edge);
        }
        edges.retain(|edge| edge.1.y > slab[0]);
        row.add_slab(&mut edges, slab[0], slab[1]);
        if slab[1].fract() == 0.0 {
            levels.extend(row.changes[..width].iter().scan(0.0, |area, change| {
                *area += change;
                Some((255.0 * *area) as f32)
            }));
            row.changes.fill(0.0);
        }
    }
    levels
}

pub fn non_zero(winding: i32) -> bool {
    winding != 0
}

pub fn even_odd(winding: i32) -> bool {
    winding % 2 != 0
}

/// The upper end, the lower end, and what crossing the edge rightwards adds to the winding number.
struct Edge(Point, Point, i32);

impl Edge {
    fn x(&self, y: f64) -> f64 {
        self.0.x + (self.1.x - self.0.x) * ((y - self.0.y) / (self.1.y - self.0.y))
    }
}

struct Row {
    /// How much more each pixel is covered than the one to its left.
    changes: Vec<f64>,
    is_ink: fn(i32) -> bool,
}

impl Row {
    fn add_slab(&mut self, edges: &mut [Edge], top: f64, bottom: f64) {
        let middle = 0.5 * (top + bottom);
        edges.sort_by(|a, b| a.x(middle).total_cmp(&b.x(middle)));
        let cross =
            |pair: &[Edge]| [top, bottom].iter().any(|&y| pair[0].x(y) > pair[1].x(y) + 1e-7);
        if bottom - top > THINNEST && edges.windows(2).any(cross) {
            self.add_slab(edges, top, middle);
            return self.add_slab(edges, middle, bottom);
        }
        let mut winding = 0;
        for edge in edges {
            let gain =
                i32::from((self.is_ink)(winding + edge.2)) - i32::from((self.is_ink)(winding));
            winding += edge.2;
            if gain != 0 {
                self.add_right_of(edge.x(top), edge.x(bottom), f64::from(gain) * (bottom - top));
            }
        }
    }

    /// Adds what lies right of a side that runs from `a` to `b` across a slab of this `height`.
    fn add_right_of(&mut self, a: f64, b: f64, height: f64) {
        let integral = |t: f64| if t > 1.0 { t - 0.5 } else { 0.5 * t.max(0.0).powi(2) };
        let last = self.changes.len() - 1;
        let mut before = 0.0;
        for column in (a.min(b) as usize).min(last)..=(a.max(b) as usize + 1).min(last) {
            let (s, t) = (column as f64 + 1.0 - a, column as f64 + 1.0 - b);
            let share = if (s - t).abs() < 1e-7 {
                s.clamp(0.0, 1.0)
            } else {
                (integral(s) - integral(t)) / (s - t)
            };
            self.changes[column] += height * (share - before);
            before = share;
        }
    }
}

struct Pen(BezPath);

/// Both readers ask for the same calls, each through a trait of its own.
macro_rules! take_calls {
    ($calls:path) => {
        impl $calls for Pen {
            fn move_to(&mut self, x: f32, y: f32) {
                self.0.move_to((x, y));
            }

            fn line_to(&mut self, x: f32, y: f32) {
                self.0.line_to((x, y));
            }

            fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
                self.0.quad_to((x1, y1), (x, y));
            }

            fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
                self.0.curve_to((x1, y1), (x2, y2), (x, y));
            }

            fn close(&mut self) {
                self.0.close_path();
            }
        }
    };
}

take_calls!(OutlinePen);
take_calls!(ttf_parser::OutlineBuilder);

/// How far a mask is from the truth, in levels.
#[derive(Clone, Copy, Debug, Default)]
pub struct Errors {
    pub worst: f32,
    sum: f64,
    edge_pixels: usize,
}

impl Errors {
    /// Compares a mask that lies at `at` with the `truth` of `window`. Pixels of the window that the
    /// mask leaves out count as blank.
    pub fn add(&mut self, truth: &[f32], window: Window, mask: &[u8], at: Window) {
        for (index, &right) in truth.iter().enumerate() {
            let x = (index % window.width) as i32 + window.left - at.left;
            let y = (index / window.width) as i32 + at.top - window.top;
            let inside = (0..at.width as i32).contains(&x) && (0..at.height as i32).contains(&y);
            let level = if inside { mask[y as usize * at.width + x as usize] } else { 0 };
            let error = (f32::from(level) - right).abs();
            self.worst = self.worst.max(error);
            self.sum += f64::from(error);
            self.edge_pixels += usize::from(right > 0.01 && right < 254.99);
        }
    }

    /// The sum of all errors, for each pixel that the true outline passes through.
    pub fn mean(&self) -> f64 {
        self.sum / self.edge_pixels as f64
    }
}
