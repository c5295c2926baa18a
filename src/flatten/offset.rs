//! The two edges of a stroke along one span, and round a point, as cubics.

use kurbo::{Point, Vec2};

use crate::outline::Span;

/// The most of a curve's radius that half a stroke's width may be, for its edges to be smooth.
const TIGHTEST: f64 = 0.8;

/// The edges at `radius` to either side of a span, first that which `turn_90` points away from, and
/// the span's unit tangents at its ends. There are none unless the span is gentle enough for each
/// edge to be one cubic.
///
/// An edge is the span plus `radius` times its unit normal. The normal is replaced with the cubic
/// that has its values and derivatives at the ends, so only that can be in error. The error is
/// sampled at three places: `tolerance` is an estimate, not a proven bound.
#[inline]
pub(super) fn edges(span: &Span, radius: f64, tolerance: f64) -> Option<([Span; 2], [Vec2; 2])> {
    let Span { start, end, leave, arrive } = *span;
    let chord = span.chord();
    // With every control vector ahead, and the ends within 45°, no cusp can hide between samples.
    let ahead = |v: Vec2| v.dot(chord) > 0.25 * chord.hypot2();
    let gentle = |v: Vec2| ahead(v) && v.cross(chord).abs() <= v.dot(chord);
    if !(gentle(leave) && gentle(arrive) && ahead(3.0 * chord - leave - arrive)) {
        return None;
    }
    // The unit tangent, its rate of turning, and the curvature times the radius.
    let [b, c, d] = span.coefficients();
    let samples = [0.0, 0.25, 0.5, 0.75, 1.0].map(|u| {
        let (first, second) = (b + u * (2.0 * c + 3.0 * u * d), 2.0 * c + 6.0 * u * d);
        let inverse = 1.0 / first.hypot2().sqrt();
        let rate = first.cross(second) * inverse * inverse;
        (first * inverse, rate, radius * rate * inverse)
    });
    let [(from, early, tight_from), .., (to, late, tight_to)] = samples;
    let tangents = Span {
        start: from.to_point(),
        end: to.to_point(),
        leave: from.turn_90() * early,
        arrive: to.turn_90() * late,
    };
    let is_near = |index: usize| {
        let (guess, right) = (tangents.point(0.25 * index as f64).to_vec2(), samples[index].0);
        // An error along the edge matters only as the edge bends away.
        radius * ((1.0 - guess.dot(right)).abs() + 2.0 * guess.cross(right).powi(2)) <= tolerance
    };
    let edge = |side: f64| Span {
        start: start + from.turn_90() * (side * radius),
        end: end + to.turn_90() * (side * radius),
        leave: leave * (1.0 - side * tight_from),
        arrive: arrive * (1.0 - side * tight_to),
    };
    (samples.iter().all(|sample| sample.2.abs() <= TIGHTEST) && (1..4).all(is_near))
        .then(|| ([edge(-1.0), edge(1.0)], [from, to]))
}

/// Adds the arc about `centre` that runs between two points, through a signed `angle`.
pub(super) fn arc(
    centre: Point,
    [from, to]: [Point; 2],
    angle: f64,
    tolerance: f64,
    out: &mut Vec<Span>,
) {
    /// A cubic over the angle θ is within this times `rθ⁶` of its arc.
    const ERROR: f64 = 1.0 / 54_000.0;
    const MOST_PIECES: f64 = 4096.0;
    let radius = from - centre;
    let density = (ERROR * radius.length() / tolerance).sqrt().cbrt();
    let count = (angle.abs() * density.max(0.64)).min(MOST_PIECES) as u32 + 1;
    let step = angle / f64::from(count);
    let speed = 4.0 * (0.25 * step).tan();
    let mut start = from;
    for index in 1..=count {
        let end = if index == count {
            to
        } else {
            let (sine, cosine) = (step * f64::from(index)).sin_cos();
            centre + radius * cosine + radius.turn_90() * sine
        };
        let [leave, arrive] = [start, end].map(|point| (point - centre).turn_90() * speed);
        out.push(Span { start, end, leave, arrive });
        start = end;
    }
}
