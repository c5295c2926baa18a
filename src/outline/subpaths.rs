//! Curves as plain spans in one buffer, for work that is done again and again in the same memory.

use kurbo::{CubicBez, PathEl, Point, Vec2};

use super::curve::{Curve, Role};
use super::span::Span;

/// Follows a path, element by element.
#[derive(Default)]
pub(super) struct Follower {
    start: Point,
    at: Point,
}

impl Follower {
    /// The span that an element draws. A move draws none.
    #[inline]
    pub(super) fn follow(&mut self, element: PathEl) -> Option<Span> {
        let Self { start, at } = *self;
        let span = match element {
            PathEl::MoveTo(to) => {
                *self = Self { start: to, at: to };
                return None;
            }
            PathEl::LineTo(to) => Span::line(at, to),
            PathEl::QuadTo(via, to) => {
                Span { start: at, end: to, leave: 2.0 * (via - at), arrive: 2.0 * (to - via) }
            }
            PathEl::CurveTo(a, b, to) => Span::from_bezier(CubicBez::new(at, a, b, to)),
            PathEl::ClosePath => Span::line(at, start),
        };
        self.at = span.end;
        Some(span)
    }
}

/// Rows and rings of spans. Each has at least one span, and each span starts where the last ended.
#[derive(Debug, Default)]
pub(crate) struct Subpaths {
    /// Those of the finished subpaths, then those of the one being added.
    pub(crate) spans: Vec<Span>,
    /// Where each finished subpath ends in `spans`, and whether it is closed.
    ends: Vec<(usize, bool)>,
}

impl Subpaths {
    pub(crate) fn clear(&mut self) {
        self.spans.clear();
        self.ends.clear();
    }

    /// Replaces the subpaths with others, span by span.
    pub(crate) fn map_from(&mut self, other: &Self, map: impl Fn(&Span) -> Span) {
        self.spans.clear();
        self.spans.extend(other.spans.iter().map(map));
        self.ends.clone_from(&other.ends);
    }

    fn unfinished(&self) -> usize {
        self.ends.last().map_or(0, |&(end, _)| end)
    }

    /// Ends the subpath being added, if it has any spans. A line closes any gap in a `closed` one.
    #[inline]
    pub(crate) fn finish(&mut self, closed: bool) {
        if let [first, .., last] | [first @ last] = self.spans[self.unfinished()..] {
            if closed && last.end != first.start {
                self.spans.push(Span::line(last.end, first.start));
            }
            self.ends.push((self.spans.len(), closed));
        }
    }

    /// Replaces the subpaths with those of a path, all closed if it is to be `filled`. Spans of no
    /// length are left out, but a subpath that has no others keeps one for a stroke's caps.
    #[inline]
    pub(crate) fn read(&mut self, path: impl IntoIterator<Item = PathEl>, filled: bool) {
        self.clear();
        let (mut follower, mut dot) = (Follower::default(), None);
        for element in path {
            let Some(span) = follower.follow(element) else {
                self.finish_read(dot.take(), filled);
                continue;
            };
            if span.start != span.end || !span.is_line() {
                self.spans.push(span);
            } else if !filled {
                dot = Some(span.start);
            }
            if matches!(element, PathEl::ClosePath) {
                self.finish_read(dot.take(), true);
            }
        }
        self.finish_read(dot, filled);
    }

    fn finish_read(&mut self, dot: Option<Point>, closed: bool) {
        if self.spans.len() == self.unfinished() {
            self.spans.extend(dot.map(|at| Span::line(at, at)));
        }
        self.finish(closed);
    }

    /// Each subpath's spans, and whether it is closed.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&[Span], bool)> {
        self.ranges().map(|(range, closed)| (&self.spans[range], closed))
    }

    /// Where each subpath is in `spans`, and whether it is closed.
    pub(crate) fn ranges(&self) -> impl Iterator<Item = (std::ops::Range<usize>, bool)> {
        self.ends
            .iter()
            .scan(0, |start, &(end, closed)| Some((std::mem::replace(start, end)..end, closed)))
    }

    /// The subpaths as curves.
    #[cfg(feature = "render")]
    pub(crate) fn curves(&self) -> impl Iterator<Item = Curve> {
        self.iter().map(|(spans, closed)| Curve::from_spans(spans, closed))
    }
}

impl Curve {
    /// A curve of one or more spans, which says nothing of its knots.
    pub(crate) fn from_spans(spans: &[Span], closed: bool) -> Self {
        let mut curve = Self::with_capacity(spans.len(), closed);
        spans.iter().for_each(|&span| curve.push(Role::Smooth, span));
        curve
    }
}

impl Span {
    /// The curvature at each end, which is not finite where the derivative is zero.
    #[inline]
    pub(crate) fn end_curvatures(&self) -> [f64; 2] {
        let curvature = |first: Vec2, second: Vec2| {
            first.cross(second) / (first.hypot2() * first.hypot2().sqrt())
        };
        let middle = 3.0 * self.chord() - self.leave - self.arrive;
        [curvature(self.leave, 2.0 * middle), curvature(self.arrive, -2.0 * middle)]
    }
}
