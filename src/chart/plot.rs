//! A series on the page: its line and its marks.

use std::f64::consts::TAU;

use kurbo::{Circle, Point, Rect, Shape as _, Vec2};

use super::axis::Axis;
use crate::error::Result;
use crate::outline::{Curve, OutlineMode, Role, Shape, Span};
use crate::spline::piece::Piece;

/// Pieces narrower than this are gathered into columns of this width: a pixel at the default size.
const COLUMN: f64 = 0.5;

/// The area that the data are drawn in, and its axes.
pub(super) struct Plot {
    pub(super) area: Rect,
    pub(super) x: Axis,
    pub(super) y: Axis,
}

/// The values at which a piece starts, turns and ends, in order. They include its least and greatest.
pub(super) fn levels(piece: &Piece<f64>) -> impl Iterator<Item = f64> {
    [0.0].into_iter().chain(piece.turns()).chain([1.0]).map(|u| piece.value(u))
}

impl Plot {
    pub(super) fn across(&self, x: f64) -> f64 {
        self.area.x0 + self.x.share(x) * self.area.width()
    }

    pub(super) fn up(&self, y: f64) -> f64 {
        self.area.y0 + self.y.share(y) * self.area.height()
    }

    /// The line of one or more pieces. Each is drawn as the cubic that it is, except that a crowd of
    /// them in one column is drawn as the range that it covers. The line thus has a few spans for each
    /// column at most, and no spike is lost.
    pub(super) fn line(&self, pieces: impl Iterator<Item = Piece<f64>>) -> Curve {
        let mut pen = CurveBuilder { curve: Curve::with_capacity(0, false), at: None };
        let mut crowd: Option<Crowd> = None;
        for piece in pieces {
            let span = self.span(&piece);
            if let Some(full) = crowd.take_if(|crowd| span.end.x - crowd.start.x >= COLUMN) {
                full.draw(&mut pen);
            }
            if span.chord().x >= COLUMN {
                pen.draw(span);
            } else {
                let crowd = crowd.get_or_insert_with(|| Crowd::at(span.start));
                levels(&piece).for_each(|y| crowd.add(Point::new(span.end.x, self.up(y))));
            }
        }
        crowd.into_iter().for_each(|last| last.draw(&mut pen));
        pen.curve
    }

    fn span(&self, piece: &Piece<f64>) -> Span {
        let [a, b, c, d] = piece.terms;
        let start = Point::new(self.across(piece.from), self.up(a));
        let end = Point::new(self.across(piece.to), self.up(piece.value(1.0)));
        let rate = |rise: f64| Vec2::new(end.x - start.x, self.y.extent(rise) * self.area.height());
        Span { start, end, leave: rate(b), arrive: rate(b + 2.0 * c + 3.0 * d) }
    }

    /// The points to mark. In a long series, those packed too close to tell apart are left to the line.
    pub(super) fn marks(&self, x: &[f64], y: &[f64]) -> Vec<Point> {
        const FEW: usize = 300;
        const ROOM: f64 = 2.0;
        let apart = |i: usize| {
            i + 1 < x.len() && self.x.extent(x[i + 1] - x[i]) * self.area.width() >= ROOM
        };
        let shown = (0..x.len()).filter(|&i| x.len() <= FEW || apart(i) || apart(i.max(1) - 1));
        shown.map(|i| Point::new(self.across(x[i]), self.up(y[i]))).collect()
    }
}

/// Draws spans one after another, with a line across any jump between them.
struct CurveBuilder {
    curve: Curve,
    at: Option<Point>,
}

impl CurveBuilder {
    fn draw(&mut self, mut span: Span) {
        const INVISIBLE: f64 = 1e-3;
        match self.at {
            Some(at) if at.distance(span.start) > INVISIBLE => {
                self.curve.push(Role::Corner, Span::line(at, span.start));
            }
            Some(at) => span.start = at,
            None => {}
        }
        self.curve.push(Role::Smooth, span);
        self.at = Some(span.end);
    }
}

/// What the line does within one column.
struct Crowd {
    start: Point,
    lowest: Point,
    highest: Point,
    end: Point,
}

impl Crowd {
    fn at(start: Point) -> Self {
        Self { start, lowest: start, highest: start, end: start }
    }

    fn add(&mut self, point: Point) {
        if point.y < self.lowest.y {
            self.lowest = point;
        } else if point.y > self.highest.y {
            self.highest = point;
        }
        self.end = point;
    }

    fn draw(self, pen: &mut CurveBuilder) {
        let mut stops = [self.start, self.lowest, self.highest, self.end];
        stops[1..3].sort_by(|a, b| a.x.total_cmp(&b.x));
        for (index, pair) in stops.windows(2).enumerate() {
            if pair[0] != pair[1] || (index == 2 && pen.at.is_none()) {
                pen.draw(Span::line(pair[0], pair[1]));
            }
        }
    }
}

/// The marker of a series, round the origin. They differ so that a chart can be read in grey.
pub(super) fn marker(series: usize, radius: f64) -> Result<Shape> {
    // The corners, the turn at which the first lies, and the size at which it looks as heavy as a disc.
    const POLYGONS: [(usize, f64, f64); 4] =
        [(4, 0.125, 1.25), (3, 0.25, 1.4), (4, 0.0, 1.3), (3, 0.75, 1.4)];
    let Some(polygon) = (series % (POLYGONS.len() + 1)).checked_sub(1) else {
        return Shape::from_path(
            &Circle::new(Point::ZERO, radius).to_path(1e-3),
            OutlineMode::Exact,
        );
    };
    let (corners, first, size) = POLYGONS[polygon];
    let corner = |i: usize| Vec2::from_angle(TAU * (first + i as f64 / corners as f64));
    let points: Vec<Point> = (0..corners).map(|i| (corner(i) * size * radius).to_point()).collect();
    Ok(Curve::polyline(&points, true).into())
}
