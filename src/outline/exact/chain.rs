//! Contours of exact pieces, and how they become curves and come back from them.

use std::sync::Arc as Shared;

use kurbo::{Point, Rect};

use super::piece::Piece;
use crate::error::Result;
use crate::limits::POINTS;
use crate::outline::curve::{Curve, Role};
use crate::outline::label::Labels;
use crate::outline::origin::Origin;
use crate::outline::shape::{Shape, Source};
use crate::outline::span::Span;

/// One or more pieces, each of which starts at or very near the end of the last.
#[derive(Clone, Debug)]
pub(crate) struct Chain {
    pub(crate) pieces: Vec<Piece>,
    pub(crate) closed: bool,
    /// Those of the first piece, and of every piece unless `mixed` has one for each.
    labels: Labels,
    mixed: Vec<Labels>,
}

impl Chain {
    pub(crate) fn new(mut pieces: Vec<Piece>, closed: bool) -> Option<Self> {
        pieces.shrink_to_fit();
        (!pieces.is_empty()).then_some(Self {
            pieces,
            closed,
            labels: Labels::NONE,
            mixed: Vec::new(),
        })
    }

    /// The chain of pieces that each have their own labels.
    pub(crate) fn of(
        labelled: impl IntoIterator<Item = (Piece, Labels)>,
        closed: bool,
    ) -> Option<Self> {
        let (pieces, mut mixed): (Vec<_>, Vec<_>) = labelled.into_iter().unzip();
        let labels = mixed.first()?.clone();
        if mixed.iter().all(|other| *other == labels) {
            mixed = Vec::new();
        }
        Some(Self { labels, mixed, ..Self::new(pieces, closed)? })
    }

    /// What a curve stands for: its arcs are arcs again.
    pub(crate) fn from_curve(curve: &Curve) -> Self {
        let (mut pieces, mut mixed) = (Vec::new(), Vec::new());
        let (mut first, count) = (0, curve.span_count());
        while first < count {
            let origin = curve.origin(first);
            let run = (first..count).take_while(|&at| std::ptr::eq(curve.origin(at), origin));
            let spans: Vec<Span> = run.map(|at| curve.span(at)).collect();
            match origin.arc.and_then(|arc| arc.followed_by(&spans)) {
                Some(arc) => pieces.push(Piece::Arc(arc)),
                None => pieces.extend(spans.iter().copied().map(Piece::Cubic)),
            }
            mixed.resize(pieces.len(), origin.labels.clone());
            first += spans.len();
        }
        let labels = curve.origin(0).labels.clone();
        if mixed.iter().all(|other| *other == labels) {
            mixed = Vec::new();
        }
        Self { pieces, closed: curve.is_closed(), labels, mixed }
    }

    /// The chain as a mere line, which is not filled even if it ends where it starts.
    pub(crate) fn opened(self) -> Self {
        Self { closed: false, ..self }
    }

    /// Gives every piece these labels.
    pub(crate) fn labelled(self, labels: &Labels) -> Self {
        Self { labels: labels.clone(), mixed: Vec::new(), ..self }
    }

    pub(crate) fn labels(&self, piece: usize) -> &Labels {
        self.mixed.get(piece).unwrap_or(&self.labels)
    }

    /// Puts the chain on the layers of a copy too, and says whether any of them was new.
    pub(crate) fn include_layers_of(&mut self, copy: &Self) -> bool {
        let mut grows = false;
        for labels in self.mixed.iter_mut().chain([&mut self.labels]) {
            grows |= labels.include(&copy.labels);
        }
        grows
    }

    pub(crate) fn into_labelled(self) -> impl Iterator<Item = (Piece, Labels)> {
        let labels = self.mixed.into_iter().chain(std::iter::repeat(self.labels));
        self.pieces.into_iter().zip(labels)
    }

    pub(crate) fn ends(&self) -> [Point; 2] {
        [self.pieces[0].point(0.0), self.pieces[self.pieces.len() - 1].point(1.0)]
    }

    pub(crate) fn reverse(&mut self) {
        self.pieces.reverse();
        self.pieces.iter_mut().for_each(Piece::reverse);
        self.mixed.reverse();
        self.labels = self.labels(0).clone();
    }

    pub(crate) fn hull(&self) -> Rect {
        self.pieces.iter().fold(self.pieces[0].hull(), |all, piece| all.union(piece.hull()))
    }

    /// The smallest box that holds the chain.
    pub(crate) fn bounds(&self) -> Rect {
        smallest_box(self.pieces.iter()).unwrap_or_default()
    }

    /// `made` counts the spans of all the chains of a shape.
    pub(crate) fn curve(&self, tolerance: f64, made: &mut usize) -> Result<Curve> {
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
        let (mut joints, mut before) =
            (joints.into_iter().enumerate().peekable(), spans[count - 1]);
        let mut labels = &self.labels;
        for (index, span) in spans.iter().enumerate() {
            let joint = joints.next_if(|&(_, joint)| joint == index);
            if let Some((piece, _)) = joint {
                let arc = if let Piece::Arc(arc) = self.pieces[piece] { Some(arc) } else { None };
                labels = self.labels(piece);
                curve.stand_for(&Origin { arc, labels: labels.clone() });
            }
            let role = match joint {
                None => Role::Added,
                Some(_) if (index > 0 || self.closed) && before.turns_to(span) => Role::Corner,
                Some(_) => Role::Smooth,
            };
            curve.push(role, *span);
            let next = spans.get(index + 1).or(spans.first().filter(|_| self.closed));
            if let Some(next) = next.filter(|next| next.start != span.end) {
                curve.stand_for(&Origin { arc: None, labels: labels.clone() });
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
pub(crate) fn shape(chains: Vec<Chain>) -> Shape {
    let bounds = smallest_box(chains.iter().flat_map(|chain| &chain.pieces));
    Shape::from_source(Chains { chains, bounds })
}

fn smallest_box<'a>(pieces: impl Iterator<Item = &'a Piece> + Clone) -> Option<Rect> {
    let ends = pieces.clone().map(|piece| Rect::from_points(piece.point(0.0), piece.point(1.0)));
    Some(pieces.fold(ends.reduce(|a, b| a.union(b))?, |all, piece| {
        if all.contains_rect(piece.hull()) { all } else { all.union(piece.bounds()) }
    }))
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
