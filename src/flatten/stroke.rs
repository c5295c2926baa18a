//! Strokes, expanded to outlines that are filled by the non-zero rule.
//!
//! The centre line is cut into pieces: curves that are gentle enough to have smooth edges, and lines.
//! The outline winds round exactly the union of a strip for each piece and a wedge for each join, as
//! long as the inner side of each join goes by way of the vertex. Where the stroke is wider than the
//! curve is tight, the strip is unfolded, so there are none of the holes that plain offsetting leaves.

use std::f64::consts::PI;

use kurbo::{Affine, Cap, Join, Point, Rect, Vec2};

use super::dash::Dasher;
use super::offset::{self, Strip};
use super::pen::Pen;
use super::pixels::ToPixels;
use super::segments::{Flattener, Vertices};
use crate::error::Result;
use crate::limits::SEGMENTS;
use crate::outline::{Span, stretches};

/// A stroke in its picture.
///
/// The pen is round in the shape's own coordinates. Unless the map to pixels keeps it so, the stroke
/// is made in those coordinates, scaled, and then squashed.
pub(crate) struct Stroking<'a> {
    pen: &'a Pen,
    before: ToPixels,
    after: Option<Affine>,
    view: Rect,
    /// Half of the whole: one half is for the centre line, and one for the edges round it.
    tolerance: f64,
    is_faceted: bool,
}

impl<'a> Stroking<'a> {
    /// `pen` is in pixels along the direction that the map stretches most. Inside `view` the outline
    /// is within `tolerance` of the true one.
    pub(crate) fn new(pen: &'a Pen, to_pixels: ToPixels, view: Rect, tolerance: f64) -> Self {
        let [most, least] = stretches(to_pixels.map);
        let after = (least < (1.0 - 1e-9) * most).then(|| to_pixels.map.pre_scale(1.0 / most));
        let (before, view) = match after {
            Some(after) => (
                ToPixels { map: Affine::scale(most), ..to_pixels },
                after.inverse().transform_rect_bbox(view),
            ),
            None => (to_pixels, view),
        };
        let view = view.inflate(pen.reach(), pen.reach());
        Self { pen, before, after, view, tolerance: 0.5 * tolerance, is_faceted: false }
    }

    /// Makes the outline of lines alone, along the flattened centre line.
    pub(crate) fn faceted(self, is_faceted: bool) -> Self {
        Self { is_faceted, ..self }
    }

    /// Adds the arc about `centre` that runs between two points, through a signed `angle`.
    fn arc(&self, centre: Point, ends: [Point; 2], angle: f64, out: &mut Vec<Span>) {
        let add = if self.is_faceted { offset::faceted_arc } else { offset::arc };
        add(centre, ends, angle, self.tolerance, out);
    }

    /// Whether a turn from one direction to the other moves the pen's edge within the tolerance.
    #[inline]
    fn is_negligible(&self, a: Vec2, b: Vec2) -> bool {
        0.5 * self.pen.width * a.cross(b).abs() <= self.tolerance * a.dot(b)
    }
}

/// Strokes curves, one after another, in the same memory.
#[derive(Default)]
pub(crate) struct Stroker {
    dasher: Dasher,
    edges: Edges,
}

impl Stroker {
    /// Starts a stroke, which has its own limits.
    pub(crate) fn begin(&mut self) {
        (self.dasher.count, self.edges.count) = (0.0, 0);
    }

    /// Gives `out` the rings, in pixels, of the stroke along a curve that is moved by `offset`.
    pub(crate) fn stroke(
        &mut self,
        spans: impl DoubleEndedIterator<Item = Span> + Clone,
        (closed, offset): (bool, Vec2),
        stroking: &Stroking,
        out: &mut dyn FnMut(&[Span]),
    ) -> Result<()> {
        let before = stroking.before.after(offset);
        let spans = spans.map(|span| before.span(&span));
        if stroking.pen.dashes.is_empty() {
            return self.edges.stroke(spans, closed, stroking, out);
        }
        self.dasher.cut(spans, closed, stroking.pen, |dash, closed| {
            self.edges.stroke(dash.iter().copied(), closed, stroking, out)
        })
    }
}

/// An end of a piece of the centre line.
#[derive(Clone, Copy)]
struct End {
    at: Point,
    /// The unit direction of travel.
    direction: Vec2,
    /// The piece's length if it is a line, and otherwise zero.
    line: f64,
}

/// The two edges of a stroke, as they grow.
#[derive(Default)]
struct Edges {
    sides: [Vec<Span>; 2],
    /// Where the first piece starts, and the last ends.
    ends: Option<[End; 2]>,
    /// Whether the pen's own join applies before the next piece. Otherwise the stroke is round there.
    corner: bool,
    /// The spans of this stroke's finished rings.
    count: usize,
    points: Vec<Point>,
}

/// The sides, as multiples of a direction's `turn_90`.
const SIDES: [f64; 2] = [-1.0, 1.0];

impl Edges {
    fn stroke(
        &mut self,
        spans: impl DoubleEndedIterator<Item = Span> + Clone,
        closed: bool,
        stroking: &Stroking,
        out: &mut dyn FnMut(&[Span]),
    ) -> Result<()> {
        let Some(start) = spans.clone().next().map(|span| span.start) else { return Ok(()) };
        self.sides.iter_mut().for_each(Vec::clear);
        self.ends = None;
        let spans = spans.filter(|span| span.end_directions()[0] != Vec2::ZERO);
        let turns = |a: &Span, b: &Span| {
            !stroking.is_negligible(a.end_directions()[1], b.end_directions()[0])
        };
        let outer = spans.clone().next_back().zip(spans.clone().next());
        let sharp_ends = !closed || outer.is_some_and(|(last, first)| turns(&last, &first));
        let (mut spans, mut sharp_start) = (spans.peekable(), sharp_ends);
        while let Some(span) = spans.next() {
            let sharp_end = spans.peek().map_or(sharp_ends, |next| turns(&span, next));
            self.corner |= sharp_start;
            self.add_span(&span, [sharp_start, sharp_end], 0, stroking)?;
            sharp_start = sharp_end;
        }

        let is_ring = closed && self.ends.is_some();
        let dot = End { at: start, direction: Vec2::new(1.0, 0.0), line: 0.0 };
        let [first, last] = self.ends.unwrap_or([dot; 2]);
        if is_ring {
            self.corner = sharp_ends;
            let starts = self.join(last, first, stroking);
            for (side, start) in self.sides.iter_mut().zip(starts) {
                side[0] = moved(&side[0], start, side[0].end);
            }
        }
        let [left, right] = &mut self.sides;
        right.reverse();
        for Span { start, end, leave, arrive } in right.iter_mut() {
            (*start, *end, *leave, *arrive) = (*end, *start, -*arrive, -*leave);
        }
        if !is_ring {
            cap(last.at, last.direction, stroking, left);
            left.append(right);
            cap(first.at, -first.direction, stroking, left);
        }
        for ring in [left, right].into_iter().filter(|ring| !ring.is_empty()) {
            self.count += ring.len();
            if let Some(after) = stroking.after {
                ring.iter_mut().for_each(|span| *span = span.transformed(after));
            }
            out(ring);
        }
        Ok(())
    }

    /// Cuts a span until each piece has smooth edges or is flat. Flat ones grow ever shorter toward
    /// each `sharp` end, so that a cap or a join there has the curve's direction and not a chord's.
    fn add_span(
        &mut self,
        span: &Span,
        sharp: [bool; 2],
        depth: u32,
        stroking: &Stroking,
    ) -> Result<()> {
        /// This many halvings take any span that `f64` can place down to the tolerance.
        const MOST_DEPTH: u32 = 48;
        /// A direction is no better known after more halvings than this.
        const MOST_GRADED: u32 = 20;
        if self.count + self.sides[0].len() + self.sides[1].len() > SEGMENTS.most {
            return Err(SEGMENTS.exceeded());
        }
        let Stroking { pen, view, tolerance, is_faceted, .. } = *stroking;
        if span.is_line() || depth == MOST_DEPTH || !view.overlaps(span.hull()) {
            self.add_line(span, stroking);
            return Ok(());
        }
        let strip =
            if is_faceted { Err(2) } else { offset::strip(span, 0.5 * pen.width, tolerance) };
        let count = match strip {
            Ok(Strip { edges, tangents: [from, to], fold }) => {
                let end = |at, direction| End { at, direction, line: 0.0 };
                self.add(edges, [end(span.start, from), end(span.end, to)], stroking);
                if let Some(fold) = fold
                    && let Some(edge) = self.sides[fold.side].pop()
                {
                    fold.add(edge, &mut self.sides[fold.side]);
                }
                return Ok(());
            }
            Err(count) => count,
        };
        // The bound of `segments`, for one step.
        let [_, c, d] = span.coefficients();
        let is_flat = c.hypot2().max((c + 3.0 * d).hypot2()) <= (4.0 * tolerance).powi(2);
        let directions = span.end_directions();
        let askew =
            |end: usize| sharp[end] && !stroking.is_negligible(directions[end], span.chord());
        if (is_flat || is_faceted) && (depth >= MOST_GRADED || !(askew(0) || askew(1))) {
            self.points.clear();
            self.points.push(span.start);
            let flattener = Flattener { tolerance, vertices: Vertices::OnCurve, view: Some(view) };
            flattener.span(span, &mut self.points)?;
            for index in 1..self.points.len() {
                self.add_line(&Span::line(self.points[index - 1], self.points[index]), stroking);
            }
            return Ok(());
        }
        let at = |index: u32| f64::from(index) / f64::from(count);
        (0..count).try_for_each(|index| {
            let sharp = [sharp[0] && index == 0, sharp[1] && index + 1 == count];
            self.add_span(&span.part(at(index), at(index + 1)), sharp, depth + 1, stroking)
        })
    }

    /// Adds a span's chord, if it has a direction.
    fn add_line(&mut self, span: &Span, stroking: &Stroking) {
        if span.chord().hypot2() >= f64::MIN_POSITIVE {
            let line = span.chord().hypot2().sqrt();
            let direction = span.chord() / line;
            let aside = direction.turn_90() * (0.5 * stroking.pen.width);
            let edge = |side: f64| Span::line(span.start + side * aside, span.end + side * aside);
            let edges = [edge(SIDES[0]), edge(SIDES[1])];
            self.add(edges, [span.start, span.end].map(|at| End { at, direction, line }), stroking);
        }
    }

    #[inline]
    fn add(&mut self, mut edges: [Span; 2], [start, end]: [End; 2], stroking: &Stroking) {
        if let Some([_, last]) = self.ends {
            let goes_on =
                start.line == 0.0 && stroking.is_negligible(last.direction, start.direction);
            let starts = match goes_on {
                true => [
                    self.sides[0][self.sides[0].len() - 1].end,
                    self.sides[1][self.sides[1].len() - 1].end,
                ],
                false => self.join(last, start, stroking),
            };
            edges = [
                moved(&edges[0], starts[0], edges[0].end),
                moved(&edges[1], starts[1], edges[1].end),
            ];
        }
        self.sides[0].push(edges[0]);
        self.sides[1].push(edges[1]);
        self.ends = Some([self.ends.map_or(start, |[first, _]| first), end]);
        self.corner = false;
    }

    /// Takes both edges from one piece to the next, and returns where they go on from.
    fn join(&mut self, last: End, next: End, stroking: &Stroking) -> [Point; 2] {
        let Stroking { pen, tolerance, .. } = *stroking;
        let (at, a, b, radius) = (next.at, last.direction, next.direction, 0.5 * pen.width);
        let (sine, cosine) = (a.cross(b), a.dot(b));
        let join = if self.corner { pen.join } else { Join::Round };
        // The miter's length in half widths, squared.
        let stretch = 2.0 / (1.0 + cosine).max(0.0);
        let between_lines = last.line.min(next.line);
        let take = |side: f64, out: &mut Vec<Span>| {
            let (from, to) = (a.turn_90() * (side * radius), b.turn_90() * (side * radius));
            let miter = at + (from + to) * (0.5 * stretch);
            let is_inner = side * sine > 0.0;
            let is_mitered = stretch <= (1.0 + tolerance / radius).powi(2)
                || (join == Join::Miter && stretch <= pen.miter_limit.powi(2));
            // The inner side may cut across only where both strips reach past the cut.
            let meet = if is_inner {
                cosine > 0.0 && radius * sine.abs() <= 0.75 * between_lines
            } else {
                is_mitered && between_lines > 0.0
            };
            let newest = out.len() - 1;
            if meet || stroking.is_negligible(a, b) {
                out[newest] = moved(&out[newest], out[newest].start, miter);
                return miter;
            }
            let ends = [out[newest].end, at + to];
            if is_inner {
                push_lines([ends[0], at, ends[1]], out);
            } else if is_mitered {
                push_lines([ends[0], miter, ends[1]], out);
            } else if join == Join::Round {
                stroking.arc(at, ends, -side * sine.abs().atan2(cosine), out);
            } else if join == Join::Miter && pen.clips_miters {
                let outward = (a - b).normalize();
                let along = (pen.miter_limit * radius - from.dot(outward)) / a.dot(outward);
                push_lines([ends[0], ends[0] + along * a, ends[1] - along * b, ends[1]], out);
            } else {
                push_lines(ends, out);
            }
            ends[1]
        };
        [take(SIDES[0], &mut self.sides[0]), take(SIDES[1], &mut self.sides[1])]
    }
}

/// Adds the cap at an end of the centre line that faces `outward`.
fn cap(at: Point, outward: Vec2, stroking: &Stroking, out: &mut Vec<Span>) {
    let radius = 0.5 * stroking.pen.width;
    let [from, to] = SIDES.map(|side| at + outward.turn_90() * (side * radius));
    match stroking.pen.cap {
        Cap::Butt => push_lines([from, to], out),
        Cap::Square => push_lines([from, from + outward * radius, to + outward * radius, to], out),
        Cap::Round => stroking.arc(at, [from, to], PI, out),
    }
}

fn push_lines<const COUNT: usize>(points: [Point; COUNT], out: &mut Vec<Span>) {
    out.extend(points.windows(2).map(|ends| Span::line(ends[0], ends[1])));
}

/// A span with its ends moved a little, or, if it is a line, along itself.
#[inline]
fn moved(span: &Span, start: Point, end: Point) -> Span {
    if span.is_line() { Span::line(start, end) } else { Span { start, end, ..*span } }
}
