//! Cubic spans to line segments, with a proven bound.
//!
//! Let `M` be the largest `|B″|` on a span. `B″` is linear, so `M` is found at one of the ends.
//! Over a step `h` of the parameter, a chord and the curve differ at the fraction `s` of the step
//! by `s(1−s)h²/2 · B″(ξ)` for some `ξ` in the step, and so by at most `h²M/8`. That holds for
//! loops, cusps and S-shapes alike, since it never looks at the curve's direction.

use kurbo::{Point, Rect};

use crate::error::Result;
use crate::limits::SEGMENTS;
use crate::outline::{Curve, Span, check_tolerance};

/// Where the ends of the segments go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Vertices {
    /// On the curve, as a cutter or a table wants them.
    OnCurve,
    /// Just outside it, so that the segments enclose the curve's own area.
    ///
    /// A chord lies inside the curve by `h²/12 · B″` on average, so each inner vertex moves out by
    /// that much, and the bound falls to `h²M/12`. The span's ends stay put. A first step of `a·h`
    /// then gains the area `a/24` and loses `a³/12`, in the same units, so it is `h/√2` long, as is
    /// the last.
    Balanced,
}

/// A span that needs more steps than this is halved, so that each half gets its own step and can be
/// culled on its own.
const MOST_STEPS: f64 = 32.0;

/// Up to this bend, a span is within the tolerance of its chord.
const STRAIGHT: f64 = 8.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Flattener {
    pub(crate) tolerance: f64,
    pub(crate) vertices: Vertices,
    /// A piece that is wholly beyond one side of this becomes its chord, which is beyond it too.
    pub(crate) view: Option<Rect>,
}

impl Flattener {
    /// Adds the vertices of a span after its start.
    #[inline]
    pub(crate) fn span(&self, span: &Span, out: &mut Vec<Point>) -> Result<()> {
        self.pieces(span, &mut |piece, bend| {
            self.push_vertices(piece, bend, out);
            if out.len() > SEGMENTS.most { Err(SEGMENTS.exceeded()) } else { Ok(()) }
        })
    }

    /// All the vertices of a curve. A closed curve ends with its first.
    pub(crate) fn curve(&self, curve: &Curve) -> Result<Vec<Point>> {
        let mut points = Vec::with_capacity(self.count([curve])? + 1);
        points.push(curve.span(0).start);
        curve.spans().try_for_each(|span| self.span(&span, &mut points))?;
        Ok(points)
    }

    /// About how many segments these curves need, if that is within the limit.
    pub(crate) fn count<'a>(&self, curves: impl IntoIterator<Item = &'a Curve>) -> Result<usize> {
        let mut count = 0;
        for span in curves.into_iter().flat_map(Curve::spans) {
            self.pieces(&span, &mut |_, bend| {
                count += chords(bend);
                if count > SEGMENTS.most { Err(SEGMENTS.exceeded()) } else { Ok(()) }
            })?;
        }
        Ok(count)
    }

    /// Visits the span in pieces of few steps, each with its bend: `M` in units of the tolerance.
    #[inline]
    fn pieces(&self, span: &Span, visit: &mut impl FnMut(&Span, f64) -> Result<()>) -> Result<()> {
        let [_, c, d] = span.coefficients();
        let (start, end) = (c.hypot2(), (c + 3.0 * d).hypot2());
        let square = if start > end { start } else { end };
        if square <= (0.5 * STRAIGHT * self.tolerance).powi(2) {
            return visit(span, 0.0);
        }
        let bend = square.sqrt() * (2.0 / self.tolerance);
        if bend > STRAIGHT * MOST_STEPS * MOST_STEPS {
            self.halves(span, visit)
        } else {
            visit(span, bend)
        }
    }

    fn halves(&self, span: &Span, visit: &mut impl FnMut(&Span, f64) -> Result<()>) -> Result<()> {
        if self.view.is_some_and(|view| !view.overlaps(span.hull())) {
            return visit(span, 0.0);
        }
        span.halves().iter().try_for_each(|half| self.pieces(half, visit))
    }

    #[inline]
    fn push_vertices(&self, span: &Span, bend: f64, out: &mut Vec<Point>) {
        use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};
        if bend > STRAIGHT {
            let [mut b, c, d] = span.coefficients();
            let mut origin = span.start;
            let (inner, step, first) = match self.vertices {
                Vertices::OnCurve => {
                    let count = chords(bend) as i32;
                    (count - 1, 1.0 / f64::from(count), 1.0)
                }
                Vertices::Balanced => {
                    let steps = (bend * (1.0 / 12.0)).sqrt();
                    let inner = ((steps + (2.0 - SQRT_2)) as i32).max(1);
                    let step = 1.0 / (f64::from(inner) + (SQRT_2 - 1.0));
                    // B − h²/12·B″ is another cubic.
                    origin -= c * (step * step * (1.0 / 6.0));
                    b -= d * (step * step * 0.5);
                    (inner, step, FRAC_1_SQRT_2)
                }
            };
            out.extend((0..inner).map(|i| {
                let u = (f64::from(i) + first) * step;
                origin + u * (b + u * (c + u * d))
            }));
        }
        out.push(span.end);
    }
}

/// The number of equal steps whose chords are within the tolerance.
fn chords(bend: f64) -> usize {
    (bend / STRAIGHT).sqrt() as usize + 1
}

impl Curve {
    /// The curve as line segments between points on it. A closed curve ends with its first point.
    ///
    /// No point of the segments is further than `tolerance` from the curve, nor the other way
    /// round. This is guaranteed, not estimated. The count grows as `1/√tolerance`.
    pub fn flatten(&self, tolerance: f64) -> Result<Vec<Point>> {
        check_tolerance(tolerance, Some(self.bounds()))?;
        Flattener { tolerance, vertices: Vertices::OnCurve, view: None }.curve(self)
    }
}
