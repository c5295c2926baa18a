//! The boundaries of filled areas: HATCH, SOLID and TRACE.

use std::f64::consts::TAU;

use kurbo::Vec2;

use super::figure::{Ellipse, Figure};
use super::space::{self, Space};
use super::tags::Record;
use crate::error::Result;
use crate::outline::exact::{Chain, Nurbs};

/// Closed loops of figures in a plane.
#[derive(Debug)]
pub(super) struct Area {
    pub(super) plane: Space,
    pub(super) loops: Vec<Vec<Figure>>,
}

impl Area {
    /// The corners of a SOLID zigzag, and a triangle repeats its last one or leaves it out.
    pub(super) fn solid(record: &Record<'_>) -> Result<Self> {
        let last = if record.text(13).is_some() { 13 } else { 12 };
        let corner = |code| record.point(code).map(|[x, y, _]| [x, y, 0.0]);
        let points = [10, 11, last, 12].into_iter().map(corner).collect::<Result<_>>()?;
        let plane = record.plane()?.at([0.0, 0.0, record.number(30, 0.0)?]);
        Ok(Self { plane, loops: vec![vec![Figure::Lines { points, closed: true }]] })
    }

    /// The inner error says why the boundaries make no curve.
    pub(super) fn hatch(record: &Record<'_>) -> Result<Result<Self, String>> {
        const POLYLINE: i64 = 2;
        const ROUND_TEXT: i64 = 8;
        // The pattern and the seed points come after the boundaries, and use the same codes.
        let end = record.tags.iter().position(|tag| matches!(tag.code, 75 | 76 | 98));
        let mut loops = Vec::new();
        for path in record.parts(92, end.unwrap_or(record.tags.len())) {
            let flags = path.integer(92, 0)?;
            if flags & ROUND_TEXT != 0 {
                continue;
            } else if flags & POLYLINE != 0 {
                let (plane, vertices) = (Box::new(Space::WORLD), path.groups([10, 20, 42])?);
                loops.push(vec![Figure::Polyline { plane, vertices, closed: true }]);
                continue;
            }
            let edges = path
                .parts(72, path.tags.len())
                .map(|part| edge(&part))
                .collect::<Result<Vec<_>>>()?;
            match edges.into_iter().collect() {
                Ok(edges) => loops.push(edges),
                Err(cause) => return Ok(Err(format!("a HATCH cannot be drawn: {cause}"))),
            }
        }
        Ok(Ok(Self { plane: record.plane()?.at([0.0, 0.0, record.number(30, 0.0)?]), loops }))
    }

    /// Each loop in `space`. Files give edges in order, but not always the same way round.
    pub(super) fn chains(&self, space: &Space) -> Vec<Chain> {
        let space = space.around(&self.plane);
        let ring = |figures: &Vec<Figure>| {
            let mut edges: Vec<Chain> =
                figures.iter().flat_map(|figure| figure.chains(&space)).collect();
            if let [first, second, ..] = &mut edges[..] {
                let away = |end: usize| {
                    second
                        .ends()
                        .map(|to| to.distance(first.ends()[end]))
                        .into_iter()
                        .fold(f64::INFINITY, f64::min)
                };
                if away(0) < 0.5 * away(1) {
                    first.reverse();
                }
            }
            for index in 1..edges.len() {
                let (from, [start, end]) = (edges[index - 1].ends()[1], edges[index].ends());
                if from.distance(end) < from.distance(start) {
                    edges[index].reverse();
                }
            }
            let pieces: Vec<_> = edges.into_iter().flat_map(|edge| edge.pieces).collect();
            let is_flat = pieces.len() < 3 && pieces.iter().all(|piece| piece.is_line());
            Chain::new(pieces, true).filter(|_| !is_flat)
        };
        self.loops.iter().filter_map(ring).collect()
    }
}

fn edge(edge: &Record<'_>) -> Result<Result<Figure, String>> {
    Ok(Ok(match edge.integer(72, 0)? {
        1 => Figure::Lines { points: vec![edge.point(10)?, edge.point(11)?], closed: false },
        2 => arc(edge, Vec2::new(edge.number(40, 0.0)?, 0.0), 1.0)?,
        3 => arc(
            edge,
            Vec2::new(edge.number(11, 0.0)?, edge.number(21, 0.0)?),
            edge.number(40, 1.0)?,
        )?,
        4 => {
            let points = edge.groups([10, 20, 30])?;
            if points.is_empty() {
                return Figure::fitted(edge, false);
            }
            let degree = Figure::checked_degree(edge, edge.number(94, 3.0)?)?;
            let nurbs = Nurbs::new(degree, points.len(), edge.numbers(40)?, edge.numbers(42)?);
            return Ok(nurbs.map(|nurbs| Figure::Spline { nurbs: nurbs.into(), points }));
        }
        kind => return Ok(Err(format!("an edge is of the unknown type {kind}"))),
    }))
}

/// The angles of a clockwise edge are measured clockwise, and those of an ellipse are true angles.
fn arc(edge: &Record<'_>, major: Vec2, ratio: f64) -> Result<Figure> {
    let way = if edge.integer(73, 1)? == 0 { -1.0 } else { 1.0 };
    let minor = major.turn_90() * (way * ratio);
    let axes = [[major.x, major.y, 0.0], [minor.x, minor.y, 0.0], Space::WORLD.axes[2]];
    let (start, end) = (edge.number(50, 0.0)?, edge.number(51, 360.0)?);
    let angles = [start, end]
        .map(space::direction)
        .map(|to| Vec2::new(to.x * ratio.abs(), to.y).normalize());
    let sweep = match Ellipse::turns(start, end, 360.0) {
        whole @ (0.0 | 1.0) => TAU * whole,
        _ => (angles[1].atan2() - angles[0].atan2()).rem_euclid(TAU),
    };
    let sweep = if angles.iter().all(|angle| angle.is_finite()) { sweep } else { 0.0 };
    Ok(Figure::Ellipse(Box::new(Ellipse {
        plane: Space { axes, origin: edge.point(10)? },
        angles,
        sweep,
    })))
}
