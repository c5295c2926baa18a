//! `--smooth`

use fairline::formats::ShapeReader;
use fairline::kurbo::{Point, Vec2};
use fairline::{Contour, Corners, Curve};

use crate::common::Random;
use crate::{
    RECTANGLE, assert_near, assert_says, curves, distance, ellipse, gear, read_with, rows, sampled,
    warnings,
};

/// Adds normal noise to each coordinate.
pub fn noisy(points: &[Point], deviation: f64, seed: u64) -> Vec<Point> {
    let mut random = Random(seed);
    let mut noise = || {
        let size = (-2.0 * random.between(1e-12, 1.0).ln()).sqrt();
        deviation * size * Vec2::from_angle(random.between(0.0, std::f64::consts::TAU))
    };
    points.iter().map(|&point| point + noise()).collect()
}

/// The smoothed curve, once it is seen to pass within `reach` of every point.
#[track_caller]
fn smoothed(points: &[Point], closed: bool, reach: f64) -> Curve {
    let given = points.iter().copied();
    let contour = if closed { Contour::closed(given) } else { Contour::open(given) };
    let curve = contour.corners(Corners::Auto).smooth(reach).unwrap();
    let furthest = points.iter().map(|&point| distance(&curve, point)).fold(0.0, f64::max);
    assert!(furthest <= reach, "{furthest} is past {reach}");
    curve
}

#[test]
fn a_noisy_ellipse_needs_at_most_40_spans() {
    let truth = ellipse(2000, 100.0, 60.0);
    for (seed, reach) in (0..20).zip([0.05, 0.2, 1.0, 4.0].into_iter().cycle()) {
        let curve = smoothed(&noisy(&truth, reach / 4.0, seed), true, reach);
        assert!(curve.is_closed() && curve.span_count() <= 40, "{} spans", curve.span_count());
        assert_eq!(curve.corners().count(), 0);
        assert!(truth.iter().step_by(20).all(|&point| distance(&curve, point) < reach));
        for knot in (0..curve.span_count()).map(|knot| knot as f64) {
            assert_near(curve.curvature(knot - 1e-9), curve.curvature(knot), 1e-7);
        }
    }
}

#[test]
fn corners_are_found_behind_the_noise() {
    for (seed, wanted) in (0..8).zip([RECTANGLE.map(Point::from).to_vec(), gear(10)].iter().cycle())
    {
        let curve = smoothed(&noisy(&sampled(wanted, 0.03), 0.01, seed), true, 0.04);
        assert_eq!(curve.corners().count(), wanted.len());
        assert!(curve.span_count() <= 2 * wanted.len() + 4, "{} spans", curve.span_count());
        assert!(wanted.iter().all(|&corner| curve.corners().any(|at| at.distance(corner) < 0.06)));
    }
}

#[test]
fn tight_bends_are_not_corners() {
    let flower = crate::round(2000, |a| Vec2::from_angle(a) * (10.0 + 3.0 * (5.0 * a).cos()));
    for seed in 0..3 {
        assert_eq!(smoothed(&noisy(&flower, 0.0125, seed), true, 0.05).corners().count(), 0);
    }
}

#[test]
fn a_marked_corner_stays_where_it_is() {
    let points = noisy(&ellipse(400, 10.0, 6.0), 0.01, 3);
    let curve = Contour::closed(points.clone()).corner(70).smooth(0.05).unwrap();
    assert_eq!(curve.point(0.0), points[70]);
}

#[test]
fn open_curves_and_far_ones() {
    let wave: Vec<Point> =
        (0..500).map(|i| f64::from(i) / 50.0).map(|x| Point::new(x, x.sin())).collect();
    let curve = smoothed(&noisy(&wave, 0.01, 4), false, 0.04);
    assert!(!curve.is_closed() && curve.span_count() <= 16, "{} spans", curve.span_count());

    let far: Vec<Point> =
        ellipse(1000, 5.0, 3.0).iter().map(|&p| p + Vec2::new(568e3, 5774e3)).collect();
    assert!(smoothed(&noisy(&far, 0.01, 5), true, 0.04).span_count() <= 40);
}

#[test]
fn any_points_are_passed_within_any_distance() {
    let mut random = Random(6);
    for round in 0..300 {
        let count = random.between(3.0, 40.0) as usize;
        let points =
            noisy(&ellipse(count, 1.0, 0.5), 10_f64.powf(random.between(-3.0, 0.0)), round);
        smoothed(&points, round % 2 == 0, 10_f64.powf(random.between(-4.0, 1.0)));
    }
    assert!(Contour::closed(RECTANGLE).smooth(0.0).is_err());
}

#[test]
fn a_distance_below_the_noise_is_told() {
    let file = read_with(
        ShapeReader::new().smooth(0.001),
        rows(&noisy(&ellipse(200, 10.0, 6.0), 0.02, 7)),
    );
    assert!(curves(&file)[0].span_count() > 100);
    assert_says(&warnings(&file), &["larger `ShapeReader::smooth` distance"]);
}
