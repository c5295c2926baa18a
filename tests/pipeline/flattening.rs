//! The segments stay within the tolerance of the curve, whatever its shape.

use fairline::kurbo::{BezPath, CubicBez, ParamCurve, ParamCurveDeriv, Point, Shape as _};
use fairline::{Curve, ErrorKind, OutlineMode, Shape};

use crate::common::Random;
use crate::support::distance_to_segment;

fn hard_cubics() -> [(&'static str, CubicBez); 5] {
    let cubic = |points: [(f64, f64); 4]| CubicBez::new(points[0], points[1], points[2], points[3]);
    [
        ("arc", cubic([(1.0, 0.0), (1.0, 0.55), (0.55, 1.0), (0.0, 1.0)])),
        ("loop", cubic([(0.0, 0.0), (1.5, 1.0), (-0.5, 1.0), (1.0, 0.0)])),
        ("cusp", cubic([(0.0, 0.0), (1.0, 1.0), (0.0, 1.0), (1.0, 0.0)])),
        ("S", cubic([(0.0, 0.0), (0.3, 1.0), (0.7, -1.0), (1.0, 0.0)])),
        ("there and back", cubic([(0.0, 0.0), (2.0, 0.0), (-1.0, 0.0), (1.0, 0.0)])),
    ]
}

fn curve(cubic: CubicBez) -> Curve {
    let path: BezPath = cubic.to_path(0.0);
    Shape::from_path(&path, OutlineMode::Exact).unwrap().curves(1.0).unwrap().remove(0)
}

/// The largest distance from the cubic to the segments, at eight samples for each of them.
fn deviation(cubic: CubicBez, points: &[Point]) -> f64 {
    let velocity = cubic.deriv();
    let (mut before, mut most) = (0.0, 0.0_f64);
    for pair in points.windows(2) {
        // Vertices lie on the curve, at a whole number of steps along some half, quarter, ... of it.
        let t =
            parameter_of(pair[1], before, |t| (cubic.eval(t), velocity.eval(t).to_vec2().length()));
        for sample in 1..8 {
            let point = cubic.eval(before + (t - before) * f64::from(sample) / 8.0);
            most = most.max(distance_to_segment(point, pair[0], pair[1]));
        }
        before = t;
    }
    assert!(before > 1.0 - 1e-9, "the segments end at {before}");
    most
}

/// The first parameter after `t` at which the curve reaches `target`. Each step is too short to pass
/// it, as the hard cubics' speed changes by less than 40 a unit of parameter.
fn parameter_of(target: Point, mut t: f64, at: impl Fn(f64) -> (Point, f64)) -> f64 {
    loop {
        let (point, speed) = at(t);
        let distance = point.distance(target);
        if distance < 1e-14 {
            return t;
        }
        t += 2.0 * distance / (speed + (speed * speed + 80.0 * distance).sqrt());
        assert!(t < 1.0 + 1e-6, "{target:?} is not on the curve");
    }
}

#[test]
fn segments_keep_the_tolerance_over_ten_decades() {
    for (name, cubic) in hard_cubics() {
        for tolerance in (0..=10).map(|decade| 10_f64.powi(-decade)) {
            let off = deviation(cubic, &curve(cubic).flatten(tolerance).unwrap());
            assert!(off <= tolerance + 2e-14, "{name}: {off:e} at {tolerance:e}");
        }
    }
}

#[test]
fn random_cubics_keep_the_tolerance() {
    let mut random = Random(1);
    for _ in 0..300 {
        let mut point = || Point::new(random.between(0.0, 1.0), random.between(0.0, 1.0));
        let cubic = CubicBez::new(point(), point(), point(), point());
        let tolerance = 10_f64.powf(random.between(-6.0, -1.0));
        let off = deviation(cubic, &curve(cubic).flatten(tolerance).unwrap());
        assert!(off <= tolerance, "{cubic:?}: {off:e} at {tolerance:e}");
    }
}

#[test]
fn a_hundredth_of_the_tolerance_takes_ten_times_the_segments() {
    for (name, cubic) in hard_cubics() {
        let counts = [1e-5, 1e-7, 1e-9].map(|t| curve(cubic).flatten(t).unwrap().len() as f64);
        for pair in counts.windows(2) {
            assert!((8.5..=10.5).contains(&(pair[1] / pair[0])), "{name}: {counts:?}");
        }
    }
}

#[test]
fn a_tolerance_that_cannot_be_kept_is_refused() {
    let arc = curve(hard_cubics()[0].1);
    for tolerance in [0.0, -1.0, f64::NAN] {
        assert_eq!(arc.flatten(tolerance).unwrap_err().kind(), ErrorKind::Invalid);
    }
    assert_eq!(arc.flatten(1e-300).unwrap_err().kind(), ErrorKind::Limit);
}
