//! The geometry of an entity in its block, and the chains that it draws once it is placed.

use kurbo::{Point, Vec2};

use super::space::{self, Space, Vec3};
use super::tags::Record;
use crate::error::Result;
use crate::limits::Limit;
use crate::outline::Span;
use crate::outline::arc::Arc;
use crate::outline::exact::{Chain, Nurbs, Piece};
use crate::spline::banded::{Banded, Condition, Secant};

const DEGREE: Limit = Limit::new(32, "on the degree of a SPLINE");

/// A bulge below this is a straight line with rounding.
const LEAST_BULGE: f64 = 1e-12;

#[derive(Debug)]
pub(super) enum Figure {
    /// Straight lines through points in space.
    Lines {
        points: Vec<Vec3>,
        closed: bool,
    },
    /// Lines and arcs in a plane. A vertex is x, y and the bulge of the side after it.
    Polyline {
        plane: Box<Space>,
        vertices: Vec<Vec3>,
        closed: bool,
    },
    Ellipse(Box<Ellipse>),
    Spline {
        nurbs: Box<Nurbs>,
        points: Vec<Vec3>,
    },
    /// The chord-length cubic through distinct points. The tangents have length 1.
    Fitted {
        points: Vec<Vec3>,
        tangents: Box<[Option<Vec3>; 2]>,
        closed: bool,
    },
}

/// An arc of the unit circle in the plane of `plane`.
#[derive(Debug)]
pub(super) struct Ellipse {
    pub(super) plane: Space,
    pub(super) angles: [Vec2; 2],
    pub(super) sweep: f64,
}

impl Ellipse {
    /// The share of a turn from one angle counter-clockwise to another.
    pub(super) fn turns(start: f64, end: f64, turn: f64) -> f64 {
        /// A turn written with few digits, such as 6.2832, is a little more than a turn.
        const FEW_DIGITS: f64 = 1e-4;
        const ROUNDING: f64 = 1e-9;
        let turns = (end - start) / turn;
        let whole = (1.0..1.0 + FEW_DIGITS).contains(&turns)
            || (turns.round() != 0.0 && (turns - turns.round()).abs() < ROUNDING);
        if whole { 1.0 } else { turns.rem_euclid(1.0) }
    }
}

impl Figure {
    /// A spline that has only fit points. The inner error says why it makes no curve.
    pub(super) fn fitted(record: &Record<'_>, ring: bool) -> Result<Result<Self, String>> {
        /// Fit points nearer than this share of their extent are one point, written twice.
        const SAME: f64 = 1e-9;
        let mut points = record.groups([11, 21, 31])?;
        let distance = |a: Vec3, b: Vec3| space::length(std::array::from_fn(|k| a[k] - b[k]));
        let extent = points.iter().fold(0.0, |most, &point| distance(point, points[0]).max(most));
        points.dedup_by(|a, b| distance(*a, *b) <= SAME * extent);
        if let [first, .., last] = points[..]
            && ring
            && distance(first, last) <= SAME * extent
        {
            points.pop();
        }
        if points.len() < 2 {
            let cause = "a SPLINE has neither control points nor two distinct fit points";
            return Ok(Err(cause.into()));
        }
        let tangents = Box::new([record.point(12)?, record.point(13)?].map(space::unit));
        Ok(Ok(Self::Fitted { closed: ring && points.len() > 2, points, tangents }))
    }

    pub(super) fn checked_degree(record: &Record<'_>, degree: f64) -> Result<usize> {
        DEGREE.check(degree).map_err(|error| record.place.locate(error))
    }

    /// Visits points in `space` that lie in any plane that the figure lies in, and span it.
    pub(super) fn visit_points(&self, space: &Space, mut visit: impl FnMut(Vec3)) {
        let mut all = |space: &Space, points: &mut dyn Iterator<Item = Vec3>| {
            points.for_each(|point| visit(space.at(point).origin));
        };
        match self {
            Self::Lines { points, .. }
            | Self::Spline { points, .. }
            | Self::Fitted { points, .. } => {
                all(space, &mut points.iter().copied());
            }
            Self::Polyline { plane, vertices, .. } => {
                let bulging = sides(vertices, true).filter(|[from, _]| from[2] != 0.0);
                let beside = bulging.map(|[[x, y, _], to]| [x + y - to[1], y + to[0] - x, 0.0]);
                all(
                    &space.around(plane),
                    &mut vertices.iter().map(|&[x, y, _]| [x, y, 0.0]).chain(beside),
                );
            }
            Self::Ellipse(ellipse) => {
                let [x, y, _] = Space::WORLD.axes;
                all(&space.around(&ellipse.plane), &mut [[0.0; 3], x, y].into_iter());
            }
        }
    }

    /// About what its chains cost, in points. Halving a Bézier takes time in the square of its degree.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Lines { points, .. } | Self::Fitted { points, .. } => points.len(),
            Self::Spline { nurbs, points } => points.len() * nurbs.degree().div_ceil(3).pow(2),
            Self::Polyline { vertices, .. } => vertices.len(),
            Self::Ellipse(_) => 1,
        }
    }

    /// The figure in `space`, seen from above. There is no chain if it is a single point.
    pub(super) fn chains(&self, space: &Space) -> Vec<Chain> {
        let seen = |points: &[Vec3]| points.iter().map(|&p| space.seen(p)).collect::<Vec<_>>();
        let (pieces, closed) = match self {
            Self::Spline { nurbs, points } => return nurbs.chains(&seen(points)),
            Self::Lines { points, closed } => {
                let lines = sides(points, *closed)
                    .filter_map(|[a, b]| Piece::line(space.seen(a), space.seen(b)));
                (lines.collect(), *closed)
            }
            Self::Polyline { plane, vertices, closed } => {
                let map = space.around(plane).seen_plane();
                let side = |[[x, y, bulge], [to_x, to_y, _]]: [Vec3; 2]| {
                    let (start, end) = (Point::new(x, y), Point::new(to_x, to_y));
                    if bulge.abs() < LEAST_BULGE || start == end {
                        return Piece::line(map * start, map * end);
                    }
                    Some(Piece::Arc(Arc::bulged(start, end, bulge).mapped(map)))
                };
                (sides(vertices, *closed).filter_map(side).collect(), *closed)
            }
            Self::Ellipse(ellipse) => {
                let Ellipse { plane, angles, sweep } = &**ellipse;
                let axes = [plane.axes[0], plane.axes[1]].map(|axis| space.seen_vector(axis));
                let arc = Arc::new(space.seen(plane.origin), axes, *angles, *sweep);
                let drawn = *sweep > 0.0 && axes != [Vec2::ZERO; 2];
                (
                    drawn.then_some(Piece::Arc(arc)).into_iter().collect(),
                    *sweep >= std::f64::consts::TAU,
                )
            }
            Self::Fitted { points, tangents, closed } => {
                (fitted(points, **tangents, *closed, space), *closed)
            }
        };
        // A closed polyline of two points goes there and back, and encloses nothing.
        let mut pieces: Vec<Piece> = pieces;
        let flat = closed
            && matches!(&pieces[..], [Piece::Cubic(a), Piece::Cubic(b)] if a.is_line() && b.is_line());
        pieces.truncate(pieces.len() - usize::from(flat));
        Chain::new(pieces, closed && !flat).into_iter().collect()
    }
}

fn sides(points: &[Vec3], closed: bool) -> impl Iterator<Item = [Vec3; 2]> {
    let ends = points.iter().skip(1).chain(points.first().filter(|_| closed));
    points.iter().zip(ends).map(|(&start, &end)| [start, end])
}

/// A spline is linear in its points, so it can be solved as seen, with the chords' true lengths.
fn fitted(points: &[Vec3], tangents: [Option<Vec3>; 2], closed: bool, space: &Space) -> Vec<Piece> {
    let sides: Vec<[Vec3; 2]> = sides(points, closed).collect();
    let secant = |index: usize| {
        let [from, to] = sides[index];
        let chord = std::array::from_fn(|k| to[k] - from[k]);
        Secant::new(space::length(chord), Vec2::ZERO, space.seen_vector(chord))
    };
    let mut solver = Banded::<Vec2>::default();
    match tangents {
        [None, None] if sides.len() == 1 => {
            return Piece::line(space.seen(points[0]), space.seen(points[1])).into_iter().collect();
        }
        [None, None] if closed => solver.solve(sides.len(), secant, None),
        [start, end] => {
            let given = if closed { [start.or(end), end.or(start)] } else { [start, end] };
            let clamped = |tangent| Condition::Slope(space.seen_vector(tangent));
            let ends = given.map(|t| t.map_or(Condition::natural(), clamped));
            solver.solve(sides.len(), secant, Some(ends));
        }
    }
    let piece = |(index, slopes): (usize, &[Vec2])| {
        let ([start, end], length) = (sides[index].map(|p| space.seen(p)), secant(index).length);
        Piece::Cubic(Span { start, end, leave: slopes[0] * length, arrive: slopes[1] * length })
    };
    solver.slopes.windows(2).enumerate().map(piece).collect()
}
