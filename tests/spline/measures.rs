//! Measurements of curves, against closed forms and dense sampling.

use std::f64::consts::{PI, TAU};

use fairline::kurbo::{ParamCurve, Point, Rect, Vec2};
use fairline::spline::End;
use fairline::{Contour, Curve};

use crate::common::Random;
use crate::{assert_near, circle, spread};

/// One span with the given derivatives, by a parameter from 0 to 1.
fn span(from: (f64, f64), to: (f64, f64), leave: (f64, f64), arrive: (f64, f64)) -> Curve {
    let slope = |v| End::Slope(Vec2::from(v) / Point::from(from).distance(to.into()));
    Contour::open([from, to]).ends(slope(leave), slope(arrive)).solve().unwrap()
}

#[test]
fn a_parabola_has_its_closed_forms() {
    // y = x², from x = −1 to 2.
    let curve = span((-1.0, 1.0), (2.0, 4.0), (3.0, -6.0), (3.0, 12.0));
    let arc = |x: f64| 0.5 * x * (2.0 * x).hypot(1.0) + 0.25 * (2.0 * x).asinh();
    assert_near(&[curve.length(), curve.area()], &[arc(2.0) - arc(-1.0), 4.5], 1e-12);
    assert_near(&[curve.curvature(2.0 / 3.0)], &[2.0 / 5_f64.powf(1.5)], 1e-13);
    assert!((curve.tangent(0.5) - Vec2::new(1.0, 1.0).normalize()).length() < 1e-14);
    let (radius, place) = curve.least_radius().unwrap();
    assert_near(&[radius, place.x, place.y, curve.bounds().y0], &[0.5, 0.0, 0.0, 0.0], 1e-12);
    assert_near(&[curve.point(curve.nearest((3.0, 0.0))).x], &[1.0], 1e-12);
    assert_eq!([curve.nearest((9.0, 9.0)), curve.nearest((-5.0, 1.0))], [1.0, 0.0]);
    let along: Vec<f64> = curve.resample(40).unwrap().iter().map(|point| arc(point.x)).collect();
    assert_near(&along, &spread(arc(-1.0), arc(2.0), 39), 1e-12);
}

#[test]
#[cfg(feature = "formats")]
fn a_curve_too_small_to_square_is_still_measured() {
    // y = x² from x = 0 to 1, and the chord that closes it.
    let length = 0.5 * 5_f64.sqrt() + 0.25 * 2_f64.asinh() + 2_f64.sqrt();
    for scale in [1e-150, 1e-170, 1e-290, 1e-310] {
        let path = format!("<path transform='scale({scale:e})' d='M0 0Q.5 0 1 1Z'/>");
        let svg = format!("<svg xmlns='http://www.w3.org/2000/svg'>{path}</svg>");
        let file = fairline::formats::ShapeReader::new().read(svg.as_bytes(), "t.svg").unwrap();
        let curve = &file.shapes()[0].curves(1.0).unwrap()[0];
        let found = [curve.length() / scale, curve.tangent(0.5).x.abs()];
        assert_near(&found, &[length, 0.5_f64.sqrt()], 1e-9);
    }
}

#[test]
fn a_cusp_has_its_length_and_no_radius() {
    // (s², s³), from s = −a to 1.
    for a in [1.0, 0.37, 0.004] {
        let w = 1.0 + a;
        let curve = span(
            (a * a, -a * a * a),
            (1.0, 1.0),
            (-2.0 * a * w, 3.0 * a * a * w),
            (2.0 * w, 3.0 * w),
        );
        let arc = |s: f64| ((4.0 + 9.0 * s * s).powf(1.5) - 8.0) / 27.0;
        assert_near(&[curve.length()], &[arc(a) + arc(1.0)], 1e-12);
        assert!(curve.least_radius().unwrap().0 < 1e-12);
    }
}

#[test]
fn a_dense_ring_measures_as_a_circle_at_any_size() {
    for radius in [1e-60, 1.0, 1e90] {
        let points = circle(2000).into_iter().map(|p| (p.x * radius, -p.y * radius));
        let curve = Contour::closed(points).solve().unwrap();
        assert_near(&[curve.length() / radius, curve.area() / radius / radius], &[TAU, -PI], 1e-11);
        let least = curve.least_radius().unwrap().0;
        assert_near(&[curve.curvature(-7.3) * radius, least / radius], &[-1.0, 1.0], 1e-5);
        let places = curve.resample(7).unwrap().into_iter();
        let found: Vec<f64> = places.flat_map(|p| [p.x / radius, -p.y / radius]).collect();
        assert_near(&found, &circle(7).iter().flat_map(|p| [p.x, p.y]).collect::<Vec<_>>(), 1e-11);
    }
}

#[test]
fn a_rectangle_has_four_corners_and_no_radius() {
    let points = [(0.0, 0.0), (4.0, 0.0), (10.0, 0.0), (10.0, 1.0), (0.0, 1.0)];
    let curve = (0..5).fold(Contour::closed(points), Contour::corner).solve().unwrap();
    assert_near(&[curve.length(), curve.area()], &[22.0, 10.0], 1e-14);
    assert_eq!(curve.corners().collect::<Vec<_>>(), [0, 2, 3, 4].map(|i| Point::from(points[i])));
    assert_eq!((curve.least_radius(), curve.curvature(2.0)), (None, 0.0));
    assert!(curve.resample(4).unwrap()[3].distance(Point::new(4.5, 1.0)) < 1e-13);
    assert!(curve.resample(1).is_err() && curve.resample(usize::MAX).is_err());
}

#[test]
fn no_sample_of_a_wild_curve_beats_the_exact_answers() {
    let mut random = Random(6);
    let mut point = || Point::new(random.between(-1.0, 1.0), random.between(-1.0, 1.0));
    for _ in 0..40 {
        let curve = Contour::closed([(); 6].map(|()| point())).solve().unwrap();
        let places = spread(0.0, 6.0, 12_000);
        let samples: Vec<Point> = places.iter().map(|&t| curve.point(t)).collect();

        let target = point();
        let nearest = samples.iter().map(|sample| sample.distance(target)).fold(9.0, f64::min);
        assert!(curve.point(curve.nearest(target)).distance(target) <= nearest + 1e-14);

        let sharpest = places.iter().map(|&t| curve.curvature(t).abs()).fold(0.0, f64::max);
        let (radius, place) = curve.least_radius().unwrap();
        assert!(radius * sharpest <= 1.0 + 1e-9);
        assert_near(&[radius * curve.curvature(curve.nearest(place)).abs()], &[1.0], 1e-6);

        let sampled =
            samples.iter().fold(Rect::from_points(samples[0], samples[0]), |r, &p| r.union_pt(p));
        let sides = |r: Rect| [r.x0, r.y0, r.x1, r.y1];
        assert_near(&sides(curve.bounds()), &sides(sampled), 1e-6);
        for (span, bezier) in curve.beziers().enumerate() {
            assert!(bezier.eval(0.3).distance(curve.point(span as f64 + 0.3)) < 1e-14);
        }
    }
}
