//! From the readers' drawing calls to a path.

use kurbo::{Affine, BezPath, PathEl, Point, Vec2};
use read_fonts::ps::charstring::CommandSink;
use read_fonts::types::Fixed;

/// What becomes of a contour that ends away from its start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ends {
    /// A line joins the two, as every format asks.
    Closed,
    /// They stay apart, as single-line fonts for engraving mean them to.
    Open,
}

/// Builds a path. It leaves out the contours of one point, which fonts use as anchors.
pub(super) struct PathSink<'a> {
    path: &'a mut BezPath,
    /// Where the current contour begins in the path.
    start: usize,
    pub(super) ends: Ends,
    pub(super) shift: Vec2,
    /// How many contours the reader has finished, kept or not.
    pub(super) finished: usize,
}

impl<'a> PathSink<'a> {
    pub(super) fn new(path: &'a mut BezPath, ends: Ends) -> Self {
        path.truncate(0);
        Self { path, start: 0, ends, shift: Vec2::ZERO, finished: 0 }
    }

    #[inline]
    fn point(&self, x: f32, y: f32) -> Point {
        Point::new(x.into(), y.into()) + self.shift
    }

    /// Adds a segment, unless a broken font has begun no contour for it.
    #[inline]
    fn push(&mut self, segment: PathEl) {
        if self.path.elements().len() > self.start {
            // Unlike `push`, this is inlined.
            self.path.extend([segment]);
        }
    }

    #[inline]
    fn begin_contour(&mut self, at: Point) {
        self.end_contour();
        self.path.move_to(at);
    }

    fn end_contour(&mut self) {
        match self.path.elements()[self.start..] {
            [] => return,
            [_] => self.path.truncate(self.start),
            [PathEl::MoveTo(from), PathEl::LineTo(to)] if from == to => {
                self.path.truncate(self.start);
            }
            [first, .., last] => {
                if self.ends == Ends::Closed || first.end_point() == last.end_point() {
                    self.path.close_path();
                }
            }
        }
        self.start = self.path.elements().len();
    }
}

/// ttf-parser and skrifa ask for the same five calls, each through a trait of its own.
macro_rules! take_drawing_calls {
    ($calls:path) => {
        impl $calls for PathSink<'_> {
            fn move_to(&mut self, x: f32, y: f32) {
                self.begin_contour(self.point(x, y));
            }

            fn line_to(&mut self, x: f32, y: f32) {
                self.push(PathEl::LineTo(self.point(x, y)));
            }

            fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
                self.push(PathEl::QuadTo(self.point(x1, y1), self.point(x, y)));
            }

            fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
                self.push(PathEl::CurveTo(
                    self.point(x1, y1),
                    self.point(x2, y2),
                    self.point(x, y),
                ));
            }

            fn close(&mut self) {
                self.end_contour();
                self.finished += 1;
            }
        }
    };
}

take_drawing_calls!(ttf_parser::OutlineBuilder);
take_drawing_calls!(skrifa::PathSink);

/// Takes a charstring's points with their fractions, and applies the font matrix.
pub(super) struct CharstringSink<'a, 'b> {
    pub(super) sink: &'a mut PathSink<'b>,
    pub(super) matrix: Affine,
}

impl CharstringSink<'_, '_> {
    #[inline]
    fn point(&self, x: Fixed, y: Fixed) -> Point {
        let value = |number: Fixed| f64::from(number.to_bits()) / 65536.0;
        self.matrix * Point::new(value(x), value(y))
    }
}

impl CommandSink for CharstringSink<'_, '_> {
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        self.sink.begin_contour(self.point(x, y));
    }

    fn line_to(&mut self, x: Fixed, y: Fixed) {
        self.sink.push(PathEl::LineTo(self.point(x, y)));
    }

    fn curve_to(&mut self, x1: Fixed, y1: Fixed, x2: Fixed, y2: Fixed, x: Fixed, y: Fixed) {
        self.sink.push(PathEl::CurveTo(self.point(x1, y1), self.point(x2, y2), self.point(x, y)));
    }

    fn close(&mut self) {
        self.sink.end_contour();
    }

    fn finish(&mut self) {
        self.sink.end_contour();
    }
}
