//! The pictures that are drawn, and their true pixels.

use std::f64::consts::TAU;

use fairline::kurbo::{
    self, Affine, BezPath, Cap, Circle, Join, Point, Rect, Shape as _, StrokeOpts, Vec2,
};
use fairline::{Color, Contour, Drawing, Length, OutlineMode, Shape, Stroke, Style, Unit};

use crate::truth::{self, Window};
use crate::{Result, fonts};

pub type Maker = fn() -> Result<Scene>;

pub const SCENES: [(&str, Maker); 6] = [
    ("filled", || blobs("3,000 blobs, filled", None)),
    ("stroked", || blobs("3,000 blobs, stroked 2 px wide", Some(2.0))),
    ("map", map),
    ("distinct", || {
        page("5,000 distinct ideographs at 48 px", fonts::CASES[2].load_spaced(5000, 1)?)
    }),
    ("page", || page("5,000 letters at 48 px", fonts::CASES[0].load()?)),
    ("gear", gear),
];

/// The same picture on white, as a drawing and as paths. Both have y up.
pub struct Scene {
    pub title: &'static str,
    pub size: [u16; 2],
    pub drawing: Drawing,
    pub items: Vec<Item>,
}

pub struct Item {
    pub path: BezPath,
    pub color: Color,
    /// The width of a stroke with round joins, in place of a fill.
    pub stroke: Option<f64>,
}

impl Item {
    pub fn pen(&self) -> Option<Stroke> {
        Some(Stroke::new(self.color).width(Length::Units(self.stroke?)).join(Join::Round))
    }

    pub fn kurbo_pen(&self) -> Option<kurbo::Stroke> {
        Some(kurbo::Stroke::new(self.stroke?).with_caps(Cap::Butt))
    }

    fn style(&self) -> Style {
        self.pen()
            .map_or(Style::fill(self.color), |pen| Style::fill(Color::TRANSPARENT).stroke(pen))
    }
}

impl Scene {
    fn new(title: &'static str, size: [u16; 2]) -> Self {
        let view = Rect::new(0.0, 0.0, size[0].into(), size[1].into());
        Self {
            title,
            size,
            drawing: Drawing::new().view(view).unit(Unit::Pixel),
            items: Vec::new(),
        }
    }

    fn with(mut self, shape: Shape, items: Vec<Item>) -> Self {
        self.drawing = self.drawing.layer(shape, items[0].style());
        self.items.extend(items);
        self
    }

    /// The map from the paths to pixels.
    pub fn flip(&self) -> Affine {
        Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, self.size[1].into()])
    }

    /// Each pixel's unrounded RGB, with every item painted through its true area in turn.
    pub fn truth(&self) -> Vec<[f32; 3]> {
        let [width, height] = self.size.map(i32::from);
        let mut pixels = vec![[255.0; 3]; (width * height) as usize];
        for item in &self.items {
            let path = item.kurbo_pen().map_or(item.path.clone(), |pen| stroked(&item.path, &pen));
            let at = Window::round(&path, 1.0);
            let [red, green, blue, alpha] = item.color.to_rgba().map(f32::from);
            let levels = truth::coverage(&truth::polygons(&path), truth::non_zero, at);
            for (row, y) in levels.chunks(at.width).zip(height - at.top..) {
                for (level, x) in row.iter().zip(at.left..) {
                    if (0..width).contains(&x) && (0..height).contains(&y) {
                        let pixel = &mut pixels[(y * width + x) as usize];
                        for (old, new) in pixel.iter_mut().zip([red, green, blue]) {
                            *old += (new - *old) * level * alpha / 65025.0;
                        }
                    }
                }
            }
        }
        pixels
    }
}

/// The outline of a stroke round closed contours. That of curves is kurbo's. kurbo leaves holes where
/// lines are shorter than the pen is wide, so polygons get a strip for each side and a sector for each
/// corner, all wound the same way.
fn stroked(path: &BezPath, pen: &kurbo::Stroke) -> BezPath {
    const TOLERANCE: f64 = 2e-4;
    if path.segments().any(|segment| segment.as_line().is_none()) {
        return kurbo::stroke(path, pen, &StrokeOpts::default(), TOLERANCE);
    }
    let (mut outline, radius) = (BezPath::new(), 0.5 * pen.width);
    for ring in truth::polygons(path) {
        let sides = ring.windows(2).map(|ends| (ends[0], ends[1] - ends[0]));
        let sides: Vec<_> = sides.filter(|(_, side)| *side != Vec2::ZERO).collect();
        for (&(_, before), &(at, side)) in sides.iter().zip(sides.iter().cycle().skip(1)) {
            let strip = Rect::new(0.0, -radius, side.length(), radius).to_path(TOLERANCE);
            outline.extend(Affine::rotate(side.atan2()).then_translate(at.to_vec2()) * strip);
            let turn = before.cross(side).atan2(before.dot(side));
            let start = if turn > 0.0 { -before.turn_90() } else { side.turn_90() }.atan2();
            outline
                .extend(Circle::new(at, radius).segment(0.0, start, turn.abs()).to_path(TOLERANCE));
        }
    }
    outline
}

/// Knuth's linear congruential generator.
struct Random(u64);

impl Random {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        low + (high - low) * (self.0 >> 11) as f64 / (1_u64 << 53) as f64
    }

    fn color(&mut self, alpha: u8) -> Color {
        let [red, green, blue] = [(); 3].map(|()| self.between(0.0, 256.0) as u8);
        Color::rgba(red, green, blue, alpha)
    }
}

/// Splines through nine points, 6 to 120 px in radius, of which every other one is translucent.
fn blobs(title: &'static str, stroke: Option<f64>) -> Result<Scene> {
    let (mut scene, mut random) = (Scene::new(title, [1600, 1200]), Random(1));
    for index in 0..3000 {
        let centre = Point::new(random.between(0.0, 1600.0), random.between(0.0, 1200.0));
        let radius = random.between(6.0, 120.0);
        let point = |i| {
            centre + radius * random.between(0.6, 1.0) * Vec2::from_angle(TAU * f64::from(i) / 9.0)
        };
        let curve = Contour::closed((0..9).map(point)).solve()?;
        let item =
            Item { path: curve.to_path(), color: random.color([255, 128][index % 2]), stroke };
        scene = scene.with(curve.into(), vec![item]);
    }
    Ok(scene)
}

/// The countries of npm's @svg-maps/world, each filled and outlined.
fn map() -> Result<Scene> {
    let file = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../target/npm/node_modules/@svg-maps/world/world.svg"
    );
    let text = std::fs::read_to_string(file).map_err(|error| format!("{file}: {error}"))?;
    let (mut scene, mut random) =
        (Scene::new("A world map of 256 countries", [2020, 1332]), Random(2));
    for data in text.split("\td=\"").skip(1).filter_map(|rest| rest.split('"').next()) {
        let path = scene.flip() * Affine::scale(2.0) * BezPath::from_svg(data)?;
        let shape = Shape::from_path(&path, OutlineMode::Exact)?;
        for (color, stroke) in [(random.color(255), None), (Color::BLACK, Some(1.0))] {
            scene = scene.with(shape.clone(), vec![Item { path: path.clone(), color, stroke }]);
        }
    }
    Ok(scene)
}

fn black(path: BezPath) -> Item {
    Item { path, color: Color::BLACK, stroke: None }
}

fn page(title: &'static str, sample: fonts::Sample) -> Result<Scene> {
    let paths = sample.paths(48.0);
    let shapes = paths.iter().map(|path| Shape::from_path(path, OutlineMode::Spline));
    let shapes = shapes.collect::<fairline::Result<Vec<_>>>()?;
    let (mut page, mut items) = (Shape::default(), Vec::new());
    for index in 0..5000 {
        let at =
            Vec2::new(20.0 + 50.37 * (index % 80) as f64, 4030.0 - 63.71 * (index / 80) as f64);
        page.append(&shapes[index % paths.len()], at);
        items.push(black(Affine::translate(at) * &paths[index % paths.len()]));
    }
    Ok(Scene::new(title, [4096; 2]).with(page, items))
}

fn gear() -> Result<Scene> {
    let points = (0..100_000).map(|i| {
        let angle = TAU * f64::from(i) / 1e5;
        let radius = 1700.0 + 200.0 * (7.0 * angle).sin() + 60.0 * (180.0 * angle).sin();
        Point::new(2048.0, 2048.0) + radius * Vec2::from_angle(angle)
    });
    let curve = Contour::closed(points).solve()?;
    let items = vec![black(curve.to_path())];
    Ok(Scene::new("A spline through 100,000 points", [4096; 2]).with(curve.into(), items))
}
