//! Strokes, expanded to polygons that are filled by the non-zero rule.
//!
//! The polygon of a flattened curve winds round exactly the union of a rectangle for each segment
//! and a wedge for each join, as long as the inner side of each join goes by way of the vertex.
//! That stays true where the stroke is wider than the curve is tight, which is where strokers that
//! offset the Béziers leave holes.

use std::f64::consts::PI;

use kurbo::{Cap, Join, Point, Rect, Shape as _, Vec2};

use super::segments::{Flattener, Vertices};
use super::window::ToPixels;
use crate::error::Result;
use crate::limits::{DASHES, SEGMENTS};
use crate::outline::{Curve, OutlineMode, Placed, Span, Tracer};

/// A stroke's geometry, in pixels.
#[derive(Clone, Debug)]
pub(crate) struct Pen {
    pub(crate) width: f64,
    pub(crate) cap: Cap,
    pub(crate) join: Join,
    pub(crate) miter_limit: f64,
    pub(crate) clips_miters: bool,
    pub(crate) dashes: Vec<f64>,
    pub(crate) dash_offset: f64,
}

impl Pen {
    /// A miter longer than this many half widths is bevelled, as in SVG.
    pub(crate) const MITER_LIMIT: f64 = 4.0;

    /// How many half widths a stroke can reach from its curve. A square cap reaches √2.
    pub(crate) fn half_widths(join: Join, miter_limit: f64) -> f64 {
        let miter = if join == Join::Miter { miter_limit } else { 1.0 };
        miter.max(std::f64::consts::SQRT_2)
    }
}

/// The outline, in pixels but y up, of the stroke along those `placed` curves that are `chosen`.
/// Inside `view` it is within `tolerance` of the true one.
pub(crate) fn outline_stroke(
    placed: &[Placed],
    chosen: impl Fn(&Curve) -> bool,
    pen: &Pen,
    to_pixels: ToPixels,
    view: Rect,
    tolerance: f64,
) -> Result<Vec<Curve>> {
    let reach = 0.5 * pen.width * Pen::MITER_LIMIT;
    let view = Some(view.inflate(reach, reach));
    // Half of the tolerance is for the centre line, and half for the arcs round it.
    let flattener = Flattener { tolerance: 0.5 * tolerance, vertices: Vertices::OnCurve, view };
    let mut stroker = Stroker { pen, flattener, outlines: Vec::new(), segments: 0, dashes: 0.0 };
    for Placed { curves, offset } in placed {
        let to_pixels = to_pixels.after(*offset);
        for curve in curves.iter().filter(|curve| chosen(curve)) {
            let spans = curve.spans().map(|span| to_pixels.span(&span));
            if pen.dashes.is_empty() {
                stroker.stroke(spans, curve.is_closed())?;
            } else {
                stroker.dash(curve, to_pixels)?;
            }
        }
    }
    Ok(stroker.outlines)
}

struct Stroker<'a> {
    pen: &'a Pen,
    flattener: Flattener,
    outlines: Vec<Curve>,
    segments: usize,
    dashes: f64,
}

/// The flattened centre line. At a corner the pen's join applies; elsewhere the stroke is round.
#[derive(Default)]
struct Spine {
    points: Vec<Point>,
    corners: Vec<bool>,
}

impl Stroker<'_> {
    fn dash(&mut self, curve: &Curve, to_pixels: ToPixels) -> Result<()> {
        /// Gives a dash of no length a direction for its caps; in pixels.
        const SHORTEST: f64 = 1e-4;
        let ToPixels { origin, scale } = to_pixels;
        let map = kurbo::Affine::translate(-origin.to_vec2()).then_scale_non_uniform(scale, -scale);
        let path = curve.transformed(map).to_path();
        let pattern: Vec<f64> = self.pen.dashes.iter().map(|dash| dash.max(SHORTEST)).collect();
        let period = 2.0 * pattern.iter().sum::<f64>() / pattern.len() as f64;
        self.dashes += path.perimeter(1.0) / period;
        DASHES.check(self.dashes)?;
        let mut dashes = Vec::new();
        Tracer::default().trace(
            kurbo::dash(path.iter(), 0.0, &pattern),
            OutlineMode::Exact,
            0.0,
            &mut dashes,
        );
        dashes.iter().try_for_each(|dash| self.stroke(dash.spans(), dash.is_closed()))
    }

    fn stroke(
        &mut self,
        spans: impl DoubleEndedIterator<Item = Span> + Clone,
        closed: bool,
    ) -> Result<()> {
        let mut spine = self.spine(spans, closed)?;
        if spine.points.len() < 2 {
            return Ok(());
        }
        let mut outline = Vec::with_capacity(2 * spine.points.len());
        for side in 0..2 {
            self.side(&spine, closed, &mut outline)?;
            if closed || side == 1 {
                self.segments = SEGMENTS.check((self.segments + outline.len()) as f64)?;
                outline.iter_mut().for_each(|point| point.y = -point.y);
                self.outlines.push(Curve::polyline(&outline, true));
                outline.clear();
            }
            spine.points.reverse();
            spine.corners.reverse();
        }
        Ok(())
    }

    fn spine(
        &self,
        spans: impl DoubleEndedIterator<Item = Span> + Clone,
        closed: bool,
    ) -> Result<Spine> {
        let mut spine = Spine::default();
        let (Some(first), Some(last)) = (spans.clone().next(), spans.clone().next_back()) else {
            return Ok(spine);
        };
        let turns =
            |a: &Span, b: &Span| !self.is_negligible(a.end_directions()[1], b.end_directions()[0]);
        let mut sharp_start = !closed || turns(&last, &first);
        spine.points.push(first.start);
        spine.corners.push(sharp_start);
        let mut spans = spans.peekable();
        while let Some(span) = spans.next() {
            let sharp_end = spans.peek().map_or(spine.corners[0], |next| turns(&span, next));
            self.graded(&span, [sharp_start, sharp_end], 0, &mut spine.points)?;
            spine.corners.resize(spine.points.len() - 1, false);
            spine.corners.push(sharp_end);
            sharp_start = sharp_end;
        }
        spine.drop_repeats(closed);
        Ok(spine)
    }

    /// Whether a turn from one direction to the other moves the pen's edge within the tolerance.
    fn is_negligible(&self, a: Vec2, b: Vec2) -> bool {
        0.5 * self.pen.width * a.cross(b).abs() <= self.flattener.tolerance * a.dot(b)
    }

    /// Flattens a span in ever shorter steps toward each `sharp` end, so that a cap or a join there
    /// has the curve's direction and not a chord's.
    fn graded(
        &self,
        span: &Span,
        sharp: [bool; 2],
        depth: u32,
        out: &mut Vec<Point>,
    ) -> Result<()> {
        const MOST_DEPTH: u32 = 20;
        let directions = span.end_directions();
        let askew = |end: usize| sharp[end] && !self.is_negligible(directions[end], span.chord());
        if depth == MOST_DEPTH || !(askew(0) || askew(1)) {
            return self.flattener.span(span, out);
        }
        let [first, second] = span.halves();
        self.graded(&first, [sharp[0], false], depth + 1, out)?;
        self.graded(&second, [false, sharp[1]], depth + 1, out)
    }

    /// Adds one side of the stroke and, if it is open, the cap at its far end.
    fn side(&self, spine: &Spine, closed: bool, out: &mut Vec<Point>) -> Result<()> {
        let Spine { points, corners } = spine;
        let (count, radius) = (points.len(), 0.5 * self.pen.width);
        let step = |i: usize| points[(i + 1) % count] - points[i % count];
        let normal = |along: Vec2| along.normalize().turn_90() * -radius;
        if !closed {
            out.push(points[0] + normal(step(0)));
        }
        for i in if closed { 0..count } else { 1..count - 1 } {
            let join = if corners[i] { self.pen.join } else { Join::Round };
            self.join(points[i], [step(i + count - 1), step(i)], join, out)?;
        }
        if !closed {
            let (end, normal) = (points[count - 1], normal(step(count - 2)));
            out.push(end + normal);
            match self.pen.cap {
                Cap::Butt => {}
                Cap::Square => {
                    out.extend([normal, -normal].map(|side| end + side + normal.turn_90()))
                }
                Cap::Round => self.arc(end, normal, PI, out)?,
            }
        }
        Ok(())
    }

    fn join(&self, at: Point, steps: [Vec2; 2], join: Join, out: &mut Vec<Point>) -> Result<()> {
        let radius = 0.5 * self.pen.width;
        let [a, b] = steps.map(Vec2::normalize);
        let [from, to] = [a, b].map(|along| along.turn_90() * -radius);
        let (sine, cosine) = (a.cross(b), a.dot(b));
        let miter = (from + to) / (1.0 + cosine);
        // The miter's length in half widths, squared.
        let stretch = 2.0 / (1.0 + cosine).max(0.0);
        if sine < 0.0 {
            // The inner side may cut across only where both rectangles reach past the cut.
            let shorter = steps[0].length().min(steps[1].length());
            if cosine > 0.0 && radius * -sine <= 0.75 * shorter {
                out.push(at + miter);
            } else {
                out.extend([at + from, at, at + to]);
            }
        } else if stretch <= (1.0 + self.flattener.tolerance / radius).powi(2)
            || (join == Join::Miter && stretch <= Pen::MITER_LIMIT.powi(2))
        {
            out.push(at + miter);
        } else {
            out.push(at + from);
            if join == Join::Round {
                self.arc(at, from, sine.abs().atan2(cosine), out)?;
            }
            out.push(at + to);
        }
        Ok(())
    }

    /// Adds the inner vertices of an arc that turns the radius `from` through `angle`.
    fn arc(&self, centre: Point, from: Vec2, angle: f64, out: &mut Vec<Point>) -> Result<()> {
        // A chord over the angle θ is at most rθ²/8 from its arc.
        let steps = (angle * (from.length() / (8.0 * self.flattener.tolerance)).sqrt()).ceil();
        SEGMENTS.check(out.len() as f64 + steps)?;
        out.extend((1..steps as usize).map(|i| {
            let (sine, cosine) = (angle * i as f64 / steps).sin_cos();
            centre + from * cosine + from.turn_90() * sine
        }));
        Ok(())
    }
}

impl Spine {
    /// Leaves every step with a direction.
    fn drop_repeats(&mut self, closed: bool) {
        let mut kept = 0;
        for index in 1..self.points.len() {
            if (self.points[index] - self.points[kept]).hypot2() >= f64::MIN_POSITIVE {
                kept += 1;
                (self.points[kept], self.corners[kept]) = (self.points[index], self.corners[index]);
            } else {
                self.corners[kept] |= self.corners[index];
            }
        }
        let count = kept + usize::from(!closed);
        self.points.truncate(count);
        self.corners.truncate(count);
    }
}
