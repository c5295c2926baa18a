//! Closed polygons, and clipping them and lines to a box in `f64`.

use kurbo::{Line, Point, Rect};

/// Closed polygons in one buffer. Each closes from its last point to its first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Polygons {
    /// The finished polygons, then the one being added.
    pub(crate) points: Vec<Point>,
    ends: Vec<usize>,
    spare: Vec<Point>,
}

impl Polygons {
    pub(crate) fn clear(&mut self) {
        self.points.clear();
        self.ends.clear();
    }

    fn unfinished(&self) -> usize {
        self.ends.last().copied().unwrap_or(0)
    }

    /// Ends the polygon being added. One without area, of fewer than three points, is dropped.
    pub(crate) fn close(&mut self) {
        if self.points.len() >= self.unfinished() + 3 {
            self.ends.push(self.points.len());
        } else {
            self.points.truncate(self.unfinished());
        }
    }

    /// Ends the polygon being added, which lies inside `bounds`, and keeps the part inside `view`.
    ///
    /// Where it leaves the view it follows the view's edge instead (Sutherland–Hodgman), so every
    /// point inside keeps its winding number.
    pub(crate) fn close_within(&mut self, bounds: Rect, view: Rect) {
        if bounds.y0 < view.y0 {
            self.cut(|p| view.y0 - p.y, |p| Point::new(p.x, view.y0));
        }
        if bounds.y1 > view.y1 {
            self.cut(|p| p.y - view.y1, |p| Point::new(p.x, view.y1));
        }
        if bounds.x0 < view.x0 {
            self.cut(|p| view.x0 - p.x, |p| Point::new(view.x0, p.y));
        }
        if bounds.x1 > view.x1 {
            self.cut(|p| p.x - view.x1, |p| Point::new(view.x1, p.y));
        }
        self.close();
    }

    /// Cuts off the part of the unfinished polygon whose distance `beyond` a line is positive.
    fn cut(&mut self, beyond: impl Fn(Point) -> f64, onto_line: impl Fn(Point) -> Point) {
        let start = self.unfinished();
        let Some(&(mut before)) = self.points[start..].last() else { return };
        self.spare.clear();
        self.spare.extend(self.points.drain(start..));
        for &point in &self.spare {
            let (was, is) = (beyond(before), beyond(point));
            if (was > 0.0) != (is > 0.0) {
                // From the nearer end, which may be nearer by many orders of magnitude.
                let crossing = if was.abs() < is.abs() {
                    before.lerp(point, was / (was - is))
                } else {
                    point.lerp(before, is / (is - was))
                };
                self.points.push(onto_line(crossing));
            }
            if is <= 0.0 {
                self.points.push(point);
            }
            before = point;
        }
    }

    /// Replaces `part` with the part inside `view` of these polygons, which lie inside `bounds`.
    pub(crate) fn clip(&self, bounds: Rect, view: Rect, part: &mut Self) {
        part.clear();
        for polygon in self.iter() {
            part.points.extend_from_slice(polygon);
            part.close_within(bounds, view);
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[Point]> {
        let starts = [0].into_iter().chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, &end)| &self.points[start..end])
    }

    /// The edge that starts at a point.
    pub(crate) fn edge(&self, point: usize) -> Line {
        let polygon = self.ends.partition_point(|&end| end <= point);
        let first = self.ends[..polygon].last().copied().unwrap_or(0);
        let next = if point + 1 < self.ends[polygon] { point + 1 } else { first };
        Line::new(self.points[point], self.points[next])
    }

    pub(crate) fn edges(&self) -> impl Iterator<Item = [Point; 2]> {
        self.iter().flat_map(|polygon| {
            let closing = [polygon[polygon.len() - 1], polygon[0]];
            polygon.windows(2).map(|pair| [pair[0], pair[1]]).chain([closing])
        })
    }
}
