//! Writing small drawings, and measuring what the command makes of them.

use fairline::kurbo::{Line, ParamCurveNearest, Point, Rect};

use crate::common::{Sandbox, project};

/// The tolerance that [`traced`] asks for.
pub const TOLERANCE: f64 = 1e-6;

/// A DXF file from tags written as `code=value`, with spaces between.
pub fn tags(tags: &str) -> String {
    tags.split_whitespace().map(|tag| tag.replacen('=', "\n", 1) + "\n").collect()
}

/// A DXF file of the sections in `before`, and these entities.
pub fn dxf_with(before: &str, entities: &str) -> String {
    tags(&format!("{before} 0=SECTION 2=ENTITIES {entities} 0=ENDSEC 0=EOF"))
}

pub fn dxf(entities: &str) -> String {
    dxf_with("", entities)
}

pub fn dxf_of_blocks(blocks: &str, entities: &str) -> String {
    dxf_with(&format!("0=SECTION 2=BLOCKS {blocks} 0=ENDSEC"), entities)
}

pub fn line(from: impl Into<Point>, to: impl Into<Point>) -> String {
    let (from, to) = (from.into(), to.into());
    format!(" 0=LINE 10={} 20={} 11={} 21={} ", from.x, from.y, to.x, to.y)
}

pub fn svg(content: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg">{content}</svg>"#)
}

pub fn sample(name: &str) -> Vec<u8> {
    std::fs::read(project(&format!("tests/cad/samples/{name}"))).unwrap()
}

pub fn bracket() -> String {
    std::fs::read_to_string(project("examples/data/bracket.dxf")).unwrap()
}

/// A folder with one file in it.
pub fn holding(name: &str, content: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(name, content);
    sandbox
}

pub fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

/// The contours of a CSV file, and what the command said.
#[derive(Debug)]
pub struct Traced {
    pub contours: Vec<Vec<Point>>,
    pub said: String,
}

/// Runs a command line with CSV as its output.
#[track_caller]
pub fn csv(sandbox: &Sandbox, line: &str) -> Traced {
    let run = sandbox.ok(&words(&format!("{line} -o - --format csv")));
    let mut rows = run.stdout.lines();
    assert_eq!(rows.next(), Some("contour,x,y"));
    let mut contours: Vec<Vec<Point>> = Vec::new();
    for row in rows {
        let [contour, x, y] = row.split(',').collect::<Vec<_>>()[..] else { panic!("{row}") };
        if contour == contours.len().to_string() {
            contours.push(Vec::new());
        }
        assert_eq!(contour.parse(), Ok(contours.len() - 1), "contours count up from 0");
        contours.last_mut().unwrap().push(Point::new(x.parse().unwrap(), y.parse().unwrap()));
    }
    Traced { contours, said: run.stderr }
}

/// The segments of a DXF or SVG file, within [`TOLERANCE`].
#[track_caller]
pub fn traced(content: impl AsRef<[u8]>, flags: &str) -> Traced {
    csv(&holding("in", content), &format!("shape in --tolerance {TOLERANCE} {flags}"))
}

/// Checks that a DXF or SVG file is refused, in one line with these words.
#[track_caller]
pub fn refused(name: &str, content: impl AsRef<[u8]>, causes: &[&str]) {
    let sandbox = holding(name, content);
    sandbox.fails(&["shape", name, "-o", "out.png"], &[causes, &[name]].concat());
    assert!(!sandbox.path("out.png").exists());
}

impl Traced {
    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.contours.iter().flatten().copied()
    }

    pub fn closed(&self) -> Vec<bool> {
        self.contours.iter().map(|points| points.first() == points.last()).collect()
    }

    /// The area of each contour, above zero if it runs counter-clockwise.
    pub fn areas(&self) -> Vec<f64> {
        let area = |p: &Vec<Point>| {
            p.windows(2).map(|side| 0.5 * (side[0] - p[0]).cross(side[1] - p[0])).sum::<f64>()
        };
        self.contours.iter().map(area).collect()
    }

    pub fn sizes(&self) -> Vec<f64> {
        self.areas().into_iter().map(f64::abs).collect()
    }

    pub fn bounds(&self) -> [f64; 4] {
        let boxes = self.points().map(|point| Rect::from_points(point, point));
        let Rect { x0, y0, x1, y1 } = boxes.reduce(|a, b| a.union(b)).unwrap();
        [x0, y0, x1, y1]
    }

    pub fn distance(&self, point: impl Into<Point>) -> f64 {
        let point = point.into();
        let sides = self.contours.iter().flat_map(|points| points.windows(2));
        let squares = sides.map(|s| Line::new(s[0], s[1]).nearest(point, 0.0).distance_sq);
        squares.fold(f64::INFINITY, f64::min).sqrt()
    }

    /// Checks that the segments pass within [`TOLERANCE`] of a curve, over parameters from 0 to 1.
    #[track_caller]
    pub fn follows(&self, curve: impl Fn(f64) -> (f64, f64)) {
        for t in (0..=97).map(|step| f64::from(step) / 97.0) {
            let distance = self.distance(curve(t));
            assert!(distance <= TOLERANCE, "{distance} from {:?}, at {t}", curve(t));
        }
    }

    #[track_caller]
    pub fn says(&self, words: &str) {
        assert!(self.said.contains(words), "{:?} lacks {words:?}", self.said);
    }
}

/// Checks lengths or areas that were measured on segments within [`TOLERANCE`] of a small shape.
#[track_caller]
pub fn near(found: impl AsRef<[f64]>, expected: impl AsRef<[f64]>) {
    within(300.0 * TOLERANCE, found, expected);
}

#[track_caller]
pub fn within(most: f64, found: impl AsRef<[f64]>, expected: impl AsRef<[f64]>) {
    let (found, expected) = (found.as_ref(), expected.as_ref());
    let close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= most);
    assert!(close && found.len() == expected.len(), "{found:?} is not {expected:?}");
}

/// Runs a command line with `out.png` as its output.
#[track_caller]
pub fn picture(sandbox: &Sandbox, line: &str) -> image::RgbaImage {
    sandbox.ok(&words(&format!("{line} -o out.png")));
    image::open(sandbox.path("out.png")).unwrap().into_rgba8()
}

/// The area, in pixels, that is black on white.
pub fn ink(picture: &image::RgbaImage) -> f64 {
    picture.pixels().map(|pixel| f64::from(255 - pixel[0]) / 255.0).sum()
}
