//! One line, cubic, arc or rational Bézier.

use kurbo::{ParamCurveExtrema, Point, Rect, Vec2};

use super::rational::{Control, Rational, hermite};
use crate::error::Result;
use crate::limits;
use crate::outline::arc::Arc;
use crate::outline::span::Span;

#[derive(Clone, Debug)]
pub(crate) enum Piece {
    Cubic(Span),
    Arc(Arc),
    Rational(Rational),
}

impl Piece {
    /// A line, unless it has no length.
    pub(crate) fn line(start: Point, end: Point) -> Option<Self> {
        (start != end).then(|| Self::Cubic(Span::line(start, end)))
    }

    /// The simplest piece that is a rational Bézier, unless that is a single point.
    pub(super) fn rational(origin: Point, controls: &[Control]) -> Option<Self> {
        let (first, last) = (controls[0], controls[controls.len() - 1]);
        if controls.iter().all(|control| control.at == first.at) {
            return None;
        } else if controls.len() == 2 {
            return Self::line(origin + first.at, origin + last.at);
        }
        let polynomial = controls.iter().all(|control| control.weight == first.weight);
        Some(if polynomial && controls.len() <= 4 {
            Self::Cubic(straightened(hermite(origin, controls)))
        } else {
            Self::Rational(Rational::new(origin, controls))
        })
    }

    pub(crate) fn is_line(&self) -> bool {
        matches!(self, Self::Cubic(span) if span.is_line())
    }

    pub(crate) fn is_line_or_circular(&self) -> bool {
        self.is_line() || matches!(self, Self::Arc(arc) if arc.is_circular())
    }

    pub(crate) fn cubic(&self) -> Option<Span> {
        if let Self::Cubic(span) = self { Some(*span) } else { None }
    }

    /// The point at a parameter from 0 to 1; at those two, exactly the ends.
    pub(crate) fn point(&self, u: f64) -> Point {
        match self {
            Self::Cubic(span) => span.part(0.0, u).end,
            Self::Arc(arc) => arc.point(u),
            Self::Rational(rational) => rational.point(u),
        }
    }

    pub(crate) fn reverse(&mut self) {
        match self {
            Self::Cubic(span) => *span = span.part(1.0, 0.0),
            Self::Arc(arc) => *arc = arc.reversed(),
            Self::Rational(rational) => rational.reverse(),
        }
    }

    /// A box round the piece, not always the smallest.
    pub(crate) fn hull(&self) -> Rect {
        match self {
            Self::Cubic(span) => span.hull(),
            Self::Arc(arc) => arc.bounds(),
            Self::Rational(rational) => rational.hull(),
        }
    }

    pub(crate) fn bounds(&self) -> Rect {
        /// How near the box of a rational curve is, as a share of its size.
        const PRECISION: f64 = 1e-11;
        match self {
            Self::Cubic(span) => {
                let local = Span { start: Point::ZERO, end: span.chord().to_point(), ..*span };
                local.bezier().bounding_box() + span.start.to_vec2()
            }
            Self::Arc(arc) => arc.bounds(),
            Self::Rational(rational) => rational.bounds(PRECISION * self.hull().size().max_side()),
        }
    }

    /// Adds one or more cubics within `tolerance` of the piece.
    pub(crate) fn approximate(&self, tolerance: f64, out: &mut Vec<Span>) -> Result<()> {
        match self {
            Self::Cubic(span) => out.push(*span),
            Self::Arc(arc) => arc.approximate(tolerance, out),
            Self::Rational(rational) => rational.approximate(tolerance, out)?,
        }
        Ok(())
    }

    /// Refuses a piece that is not finite, or is past the limit on coordinates.
    pub(crate) fn check(&self) -> Result<()> {
        let Rect { x0, y0, x1, y1 } = self.hull();
        [self.point(0.5), Point::new(x0, y0), Point::new(x1, y1)]
            .into_iter()
            .try_for_each(limits::check_point)
    }
}

/// A line, if the cubic is one but for its speed and for rounding, as in a SPLINE with straight sides.
fn straightened(span: Span) -> Span {
    let chord = span.chord();
    let rounding = 16.0 * f64::EPSILON * (span.start.to_vec2().length() + chord.length());
    let along = |v: Vec2| {
        v.cross(chord).abs() < rounding * chord.length()
            && (0.0..=3.0 * chord.hypot2()).contains(&v.dot(chord))
    };
    if along(span.leave) && along(span.arrive) { Span::line(span.start, span.end) } else { span }
}
