//! Geometry as DXF and SVG files hold it. What is not a cubic becomes cubics only when the
//! tolerance is known, so a circle is round at any zoom.

mod arc;
mod nurbs;
mod rational;

use std::sync::Arc as Shared;

use kurbo::{Affine, ParamCurveExtrema, Point, Rect};

pub(super) use arc::Arc;
pub(super) use nurbs::Nurbs;
use rational::Rational;

use crate::error::Result;
use crate::limits::{self, POINTS};
use crate::outline::union::{part, turns};
use crate::outline::{Curve, Role, Shape, Source, Span};

#[derive(Clone, Debug)]
pub(super) enum Piece {
    Cubic(Span),
    Arc(Arc),
    Rational(Rational),
}

impl Piece {
    /// A line, unless it has no length.
    pub(super) fn line(start: Point, end: Point) -> Option<Self> {
        (start != end).then(|| Self::Cubic(Span::line(start, end)))
    }

    /// The point at a parameter from 0 to 1; at those two, exactly the ends.
    pub(super) fn point(&self, u: f64) -> Point {
        match self {
            Self::Cubic(span) => part(span, 0.0, u).end,
            Self::Arc(arc) => arc.point(u),
            Self::Rational(rational) => rational.point(u),
        }
    }

    fn reverse(&mut self) {
        match self {
            Self::Cubic(span) => *span = part(span, 1.0, 0.0),
            Self::Arc(arc) => *arc = arc.reversed(),
            Self::Rational(rational) => rational.reverse(),
        }
    }

    /// A box round the piece, not always the smallest.
    pub(super) fn hull(&self) -> Rect {
        match self {
            Self::Cubic(span) => span.hull(),
            Self::Arc(arc) => arc.bounds(),
            Self::Rational(rational) => rational.hull(),
        }
    }

    fn bounds(&self) -> Rect {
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
    fn approximate(&self, tolerance: f64, out: &mut Vec<Span>) -> Result<()> {
        match self {
            Self::Cubic(span) => out.push(*span),
            Self::Arc(arc) => arc.approximate(tolerance, out),
            Self::Rational(rational) => rational.approximate(tolerance, out)?,
        }
        Ok(())
    }

    /// Refuses a piece that is not finite, or is past the limit on coordinates.
    pub(super) fn check(&self) -> Result<()> {
        let Rect { x0, y0, x1, y1 } = self.hull();
        [self.point(0.5), Point::new(x0, y0), Point::new(x1, y1)]
            .into_iter()
            .try_for_each(limits::check_point)
    }
}

/// One or more pieces, each of which starts at or very near the end of the last.
#[derive(Clone, Debug)]
pub(super) struct Chain {
    pub(super) pieces: Vec<Piece>,
    pub(super) closed: bool,
}

impl Chain {
    pub(super) fn new(mut pieces: Vec<Piece>, closed: bool) -> Option<Self> {
        pieces.shrink_to_fit();
        (!pieces.is_empty()).then_some(Self { pieces, closed })
    }

    pub(super) fn ends(&self) -> [Point; 2] {
        [self.pieces[0].point(0.0), self.pieces[self.pieces.len() - 1].point(1.0)]
    }

    pub(super) fn reverse(&mut self) {
        self.pieces.reverse();
        self.pieces.iter_mut().for_each(Piece::reverse);
    }

    pub(super) fn hull(&self) -> Rect {
        self.pieces.iter().fold(self.pieces[0].hull(), |all, piece| all.union(piece.hull()))
    }

    /// `made` counts the spans of all the chains of a shape.
    fn curve(&self, tolerance: f64, made: &mut usize) -> Result<Curve> {
        let mut curve = Curve::with_capacity(self.pieces.len(), self.closed);
        let (mut spans, mut joints) = (Vec::with_capacity(self.pieces.len()), Vec::new());
        for piece in &self.pieces {
            joints.push(spans.len());
            piece.approximate(tolerance, &mut spans)?;
            POINTS.check((*made + spans.len()) as f64)?;
        }
        *made += spans.len();
        let count = spans.len();
        for &joint in &joints[usize::from(!self.closed)..] {
            weld(&mut spans, (joint + count - 1) % count, joint);
        }
        let (mut joints, mut before) = (joints.into_iter().peekable(), spans[count - 1]);
        for (index, span) in spans.iter().enumerate() {
            let role = match joints.next_if_eq(&index) {
                None => Role::Added,
                Some(_) if (index > 0 || self.closed) && turns(&before, span) => Role::Corner,
                Some(_) => Role::Smooth,
            };
            curve.push(role, *span);
            let next = spans.get(index + 1).or(spans.first().filter(|_| self.closed));
            if let Some(next) = next.filter(|next| next.start != span.end) {
                curve.push(Role::Corner, Span::line(span.end, next.start));
            }
            before = *span;
        }
        Ok(curve)
    }
}

/// Closes a gap between two spans by moving the end of a line, or else of a curve that is long
/// enough not to be bent by it. A gap that is left gets a line of its own.
fn weld(spans: &mut [Span], before: usize, after: usize) {
    const UNNOTICED: f64 = 1e-4;
    let (a, b) = (spans[before], spans[after]);
    let gap = a.end.distance(b.start);
    if gap == 0.0 {
        return;
    }
    if a.is_line() && gap < a.chord().length() {
        spans[before] = Span::line(a.start, b.start);
    } else if b.is_line() && gap < b.chord().length() {
        spans[after] = Span::line(a.end, b.end);
    } else if gap <= UNNOTICED * a.chord().length() {
        spans[before].end = b.start;
    }
}

/// The shape of checked chains.
pub(super) fn shape(chains: Vec<Chain>) -> Shape {
    let pieces = || chains.iter().flat_map(|chain| &chain.pieces);
    let ends = pieces().map(|piece| Rect::from_points(piece.point(0.0), piece.point(1.0)));
    let bounds = ends.reduce(|a, b| a.union(b)).map(|of_ends| {
        pieces().fold(of_ends, |all, piece| {
            if all.contains_rect(piece.hull()) { all } else { all.union(piece.bounds()) }
        })
    });
    Shape::from_source(Chains { chains, bounds })
}

#[derive(Debug)]
struct Chains {
    chains: Vec<Chain>,
    bounds: Option<Rect>,
}

impl Source for Chains {
    fn bounds(&self) -> Option<Rect> {
        self.bounds
    }

    fn curves(&self, tolerance: f64) -> Result<Shared<[Curve]>> {
        let mut made = 0;
        self.chains.iter().map(|chain| chain.curve(tolerance, &mut made)).collect()
    }
}

/// A cubic under an affine map.
pub(super) fn mapped(span: &Span, map: Affine) -> Span {
    let linear = map.with_translation(kurbo::Vec2::ZERO);
    span.map(|p| map * p, |v| (linear * v.to_point()).to_vec2())
}
