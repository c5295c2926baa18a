//! An airfoil's contour: smooth but for its trailing edge, at which it must not cross itself.

use kurbo::Point;

use super::Airfoil;
use crate::formats::points::settings::Settings;
use crate::formats::table::Grid;
use crate::outline::crossings::{Crossing, SegmentTree};
use crate::outline::{Contour, Corners, Curve};

impl Airfoil {
    /// The contour, with the row of each of its points.
    pub(in crate::formats::points) fn contour(
        mut self,
        settings: &Settings,
        grid: &mut Grid,
    ) -> (Contour, Vec<usize>) {
        let closed = settings.closed.unwrap_or(true);
        let plain = |points: &[(Point, usize)]| {
            let contour =
                settings.contour(points.iter().map(|p| p.0).collect(), closed, Corners::None);
            if settings.corners == Some(Corners::Auto) {
                contour.corners(Corners::None)
            } else {
                contour
            }
        };
        let contour = if closed && settings.corners != Some(Corners::None) {
            self.untwist_tail(grid);
            self.keep_tail_apart(self.mark_tail(plain(&self.points)))
        } else {
            plain(&self.points)
        };
        self.notes.drain(..).for_each(|note| grid.warn(note));
        (contour, self.points.into_iter().map(|(_, row)| row).collect())
    }

    fn is_in_tail(&self, point: Point) -> bool {
        let bounds = Self::bounds(&self.points);
        point.x > bounds.x1 - 0.25 * bounds.width()
    }

    /// Where the points of the two surfaces themselves change sides near the tail, gives each
    /// surface the other's points from there on.
    fn untwist_tail(&mut self, grid: &Grid) {
        let points: Vec<Point> = self.points.iter().map(|&(point, _)| point).collect();
        let crossings = crossings(&Curve::polyline(&points, false));
        let in_tail = crossings.iter().filter(|crossing| self.is_in_tail(crossing.point));
        // Surfaces that share a point only touch.
        let rounding = 1e-9 * Self::bounds(&self.points).width();
        let is_twist =
            |crossing: &&Crossing| points.iter().all(|p| p.distance(crossing.point) > rounding);
        let foremost = in_tail.filter(is_twist).min_by(|a, b| a.point.x.total_cmp(&b.point.x));
        if let Some(&Crossing { spans: [there, back], .. }) = foremost {
            let place = grid.places.name(self.points[there].1);
            self.notes.push(format!("{place}: the surfaces cross near the trailing edge, so their points are exchanged from there on"));
            self.points[there + 1..=back].reverse();
            self.points.reverse();
        }
    }

    /// Makes the trailing edge a corner, or a cut through all the points that lie across it.
    fn mark_tail(&self, mut contour: Contour) -> Contour {
        let last = self.points.len() - 1;
        let is_across = |pair: &&[(Point, usize)]| {
            let step = pair[1].0 - pair[0].0;
            step.x.abs() <= 0.1 * step.y.abs()
        };
        let leading = self.points.windows(2).take_while(is_across).count();
        let trailing = self.points.windows(2).rev().take_while(is_across).count();
        for knot in (0..=leading).chain(last - trailing..=last) {
            contour = contour.corner(knot);
        }
        contour
    }

    /// Straightens the spans of the two surfaces where the spline takes one through the other.
    fn keep_tail_apart(&self, mut contour: Contour) -> Contour {
        /// Each round mends every crossing, but may bend the spans beside it into another.
        const ROUNDS: usize = 32;
        for _ in 0..ROUNDS {
            let Ok(curve) = contour.solve() else { break };
            let in_tail = crossings(&curve).into_iter().filter(|c| self.is_in_tail(c.point));
            let spans = in_tail.flat_map(|crossing| crossing.spans).chain(crossed_edge(&curve));
            let bent: Vec<usize> = spans.filter(|&span| !contour.is_straight(span)).collect();
            if bent.is_empty() {
                break;
            }
            contour = bent.into_iter().fold(contour, Contour::straight);
        }
        contour
    }
}

fn crossings(curve: &Curve) -> Vec<Crossing> {
    SegmentTree::new(curve, curve.span_count()).crossings(1000)
}

/// The two spans at a sharp trailing edge, if they leave it on the wrong sides of each other. Such a
/// loop can be too thin to find by its crossing.
fn crossed_edge(curve: &Curve) -> Vec<usize> {
    let spans = [0, curve.span_count() - 1];
    let [first, last] = spans.map(|span| curve.span(span));
    let is_sharp =
        first.chord().dot(last.chord()) < -0.5 * first.chord().length() * last.chord().length();
    let crossed = first.leave.cross(last.arrive) * first.chord().cross(last.chord()) < 0.0;
    if is_sharp && crossed { spans.to_vec() } else { Vec::new() }
}
