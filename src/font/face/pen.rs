//! From ttf-parser's drawing calls to a path.

use kurbo::{Affine, BezPath, PathEl, Point};

/// Closes every contour, and leaves out those of one point, which fonts use as anchors.
pub(super) struct PathSink<'a> {
    path: &'a mut BezPath,
    /// Where the open contour begins in the path.
    start: usize,
    pub(super) transform: Affine,
    /// How many contours ttf-parser has finished, kept or not.
    pub(super) finished: usize,
}

impl<'a> PathSink<'a> {
    pub(super) fn new(path: &'a mut BezPath) -> Self {
        path.truncate(0);
        Self { path, start: 0, transform: Affine::IDENTITY, finished: 0 }
    }

    pub(super) fn end_contour(&mut self) {
        match self.path.elements()[self.start..] {
            [] | [_] => self.path.truncate(self.start),
            [PathEl::MoveTo(from), PathEl::LineTo(to)] if from == to => {
                self.path.truncate(self.start);
            }
            _ => self.path.close_path(),
        }
        self.start = self.path.elements().len();
    }

    #[inline]
    fn point(&self, x: f32, y: f32) -> Point {
        self.transform * Point::new(x.into(), y.into())
    }
}

impl ttf_parser::OutlineBuilder for PathSink<'_> {
    fn move_to(&mut self, x: f32, y: f32) {
        self.end_contour();
        self.path.move_to(self.point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.point(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.point(x1, y1), self.point(x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.curve_to(self.point(x1, y1), self.point(x2, y2), self.point(x, y));
    }

    fn close(&mut self) {
        self.end_contour();
        self.finished += 1;
    }
}
