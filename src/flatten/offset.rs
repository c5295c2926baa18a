//! The two edges of a stroke along one span, and round a point, as cubics.

use kurbo::{Point, Vec2};

use crate::outline::Span;

/// The stroke along one span.
pub(super) struct Strip {
    /// First the edge that `turn_90` points away from.
    pub(super) edges: [Span; 2],
    /// The span's unit tangents at its ends.
    pub(super) tangents: [Vec2; 2],
    pub(super) fold: Option<Fold>,
}

/// Where a stroke is wider than its curve is tight, the normals cross, and the inner edge runs
/// backwards. The strip then has a second fan past the crossing, which must be wound as the first is.
///
/// ```text
///       ╭───────╮    the curve
///        ╲     ╱
///         ╲   ╱
///           ╳        the apex
///         ╱   ╲
///        ╰─────╯     the inner edge
/// ```
pub(super) struct Fold {
    /// Which edge is the inner one.
    pub(super) side: usize,
    /// Where the normals at the span's ends cross.
    apex: Point,
    /// The centres of curvature at its ends, if they are far enough apart to matter. The normals
    /// between sweep part of the triangle that these make with the apex.
    centres: Option<[Point; 2]>,
}

impl Fold {
    /// Adds what stands for the inner `edge`.
    pub(super) fn add(&self, edge: Span, out: &mut Vec<Span>) {
        let (Span { start, end, leave, arrive }, apex) = (edge, self.apex);
        let across = [Span::line(start, apex), Span::line(apex, end)];
        out.extend(across);
        out.extend([Span { start: end, end: start, leave: -arrive, arrive: -leave }, across[0]]);
        if let Some([a, b]) = self.centres {
            out.extend([Span::line(apex, a), Span::line(a, b), Span::line(b, apex)]);
        }
        out.push(across[1]);
    }
}

/// The strip to `radius` on either side of a span. If the span is not gentle enough for each edge to
/// be one cubic, the result is the number of pieces to try, which is two or more.
///
/// An edge is the span plus `radius` times its unit normal. The normal is replaced with the cubic
/// that has its values and derivatives at the ends, so only that can be in error. The error is
/// sampled at three places: `tolerance` is an estimate, not a proven bound.
#[inline]
pub(super) fn strip(span: &Span, radius: f64, tolerance: f64) -> Result<Strip, u32> {
    const SAMPLES: usize = 5;
    let Span { start, end, leave, arrive } = *span;
    let chord = span.chord();
    // With every control vector ahead, and the ends within 45°, no cusp can hide between samples.
    let ahead = |v: Vec2| v.dot(chord) > 0.25 * chord.hypot2();
    let gentle = |v: Vec2| ahead(v) && v.cross(chord).abs() <= v.dot(chord);
    if !(gentle(leave) && gentle(arrive) && ahead(3.0 * chord - leave - arrive)) {
        return Err(2);
    }
    // The unit tangent, its rate of turning, and the curvature times the radius.
    let [b, c, d] = span.coefficients();
    let (mut units, mut rates, mut tight) = ([Vec2::ZERO; SAMPLES], [0.0; SAMPLES], [0.0; SAMPLES]);
    for index in 0..SAMPLES {
        let u = 0.25 * index as f64;
        let (first, second) = (b + u * (2.0 * c + 3.0 * u * d), 2.0 * c + 6.0 * u * d);
        let inverse = 1.0 / first.hypot2().sqrt();
        (units[index], rates[index]) = (first * inverse, first.cross(second) * inverse * inverse);
        tight[index] = radius * rates[index] * inverse;
    }
    let ([from, .., to], [early, .., late], [tight_from, .., tight_to]) = (units, rates, tight);
    let tangents = Span {
        start: from.to_point(),
        end: to.to_point(),
        leave: from.turn_90() * early,
        arrive: to.turn_90() * late,
    };
    let mut error = 0.0;
    for (index, &right) in units.iter().enumerate().take(SAMPLES - 1).skip(1) {
        let guess = tangents.point(0.25 * index as f64).to_vec2();
        // An error along the edge matters only as the edge bends away.
        let own = radius * ((1.0 - guess.dot(right)).abs() + 2.0 * guess.cross(right).powi(2));
        error = if own > error { own } else { error };
    }
    if error > tolerance {
        // It falls with the fourth power of the length.
        return Err(((error / tolerance).sqrt().sqrt() + 1.3).min(16.0) as u32);
    }
    let edge = |side: f64| Span {
        start: start + from.turn_90() * (side * radius),
        end: end + to.turn_90() * (side * radius),
        leave: leave * (1.0 - side * tight_from),
        arrive: arrive * (1.0 - side * tight_to),
    };
    let mut strip = Strip { edges: [edge(-1.0), edge(1.0)], tangents: [from, to], fold: None };

    // A fan that is too small to see needs no care.
    let (least, most) = tight.iter().fold((f64::MAX, f64::MIN), |(a, b), &t| (a.min(t), b.max(t)));
    let (tightest, sine) = (most.max(-least), from.cross(to));
    let past = radius - radius / tightest;
    if tightest <= 1.0 || past * past * tightest * chord.length() <= tolerance * radius {
        return Ok(strip);
    }
    if least.abs().min(most.abs()) < 1.0 || least * most < 0.0 || sine == 0.0 {
        return Err(2);
    }
    let apex = start + from.turn_90() * (chord.dot(to) / sine);
    let a = start + from.turn_90() * (radius / tight_from);
    let b = end + to.turn_90() * (radius / tight_to);
    let (side, area) = (usize::from(most > 0.0), (a - apex).cross(b - apex));
    // The second side is reversed when the outline is closed.
    let centres = if (area > 0.0) == (side == 0) { [a, b] } else { [b, a] };
    strip.fold =
        Some(Fold { side, apex, centres: (area.abs() > 0.25 * tolerance).then_some(centres) });
    Ok(strip)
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

/// The same as chords.
pub(super) fn faceted_arc(
    centre: Point,
    [from, to]: [Point; 2],
    angle: f64,
    tolerance: f64,
    out: &mut Vec<Span>,
) {
    /// Enough for a radius of a billion pixels.
    const MOST_CHORDS: f64 = 1e6;
    // A chord over the angle θ is at most rθ²/8 from its arc.
    let radius = from - centre;
    let count =
        (angle.abs() * (radius.length() / (8.0 * tolerance)).sqrt()).ceil().min(MOST_CHORDS);
    let inner = (1..count as u32).map(|index| {
        let (sine, cosine) = (angle * f64::from(index) / count).sin_cos();
        centre + radius * cosine + radius.turn_90() * sine
    });
    let ends = inner.chain([to]);
    out.extend(ends.scan(from, |start, end| Some(Span::line(std::mem::replace(start, end), end))));
}
