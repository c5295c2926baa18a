//! `CubicSpline`: known answers, end conditions and refusals.

use std::f64::consts::TAU;

use fairline::ErrorKind;
use fairline::kurbo::{Point, Vec2};
use fairline::spline::{Builder, CubicSpline, End, Solver, Value};

use crate::common::Random;
use crate::{assert_near, spread};

#[test]
#[allow(clippy::approx_constant)] // the published table has six digits
fn a_cosine_has_the_known_local_coefficients() {
    let (x, y) = (spread(0.0, 1.0, 4), [1.0, 0.707107, 0.0, -0.707107, -1.0]);
    let natural = [
        [-0.757358, 0.0, -6.62742],
        [-2.0, -4.97057, 6.62742],
        [-3.24264, 0.0, 6.62742],
        [-2.0, 4.97057, -6.62742],
    ];
    let level = [
        [0.0, -5.19332, 2.02812],
        [-2.21639, -3.67223, 4.89631],
        [-3.13445, 0.0, 4.89631],
        [-2.21639, 3.67223, 2.02812],
    ];
    for (end, expected) in [(End::Natural, natural), (End::Slope(0.0), level)] {
        for solver in [Solver::Banded, Solver::Gauss] {
            let spline =
                CubicSpline::through(&x, &y).ends(end, end).solver(solver).solve().unwrap();
            let found: Vec<f64> =
                spline.coefficients().flat_map(|[_, b, c, d]| [b, c, d]).collect();
            assert_near(&found, expected.as_flattened(), 1e-4);
            assert!(spline.coefficients().zip(y).all(|([a, ..], y)| a == y));
        }
    }
}

#[test]
fn five_points_have_the_known_powers_of_x() {
    let (x, y) = ([0.0, 1.0, 4.0, 5.0, 7.0], [2.0, 8.0, 4.0, 4.0, 6.0]);
    let spline = CubicSpline::through(&x, &y).solve().unwrap();
    let found: Vec<f64> =
        spline.power_coefficients().flat_map(|[a, b, c, d]| [d, c, b, a]).collect();
    let expected = [
        [-1.136, 0.0, 7.136, 2.0],
        [0.573, -5.126, 12.262, 0.291],
        [-0.514, 7.925, -39.945, 69.901],
        [-0.035, 0.728, -3.959, 9.924],
    ];
    assert_near(&found, expected.as_flattened(), 1e-3);
}

#[test]
fn a_position_over_time_is_the_same_in_every_type() {
    fn at<V: Value>(values: [V; 3]) -> V {
        CubicSpline::through(&[0.0, 0.5, 1.0], &values).solve().unwrap().value(0.75).unwrap()
    }
    let (places, [x, y]) = ([(0.0, 0.0), (-303.0, -572.0), (-250.0, -980.0)], [-309.875, -791.375]);
    assert!(at(places.map(Point::from)).distance(Point::new(x, y)) < 1e-12);
    assert!((at(places.map(Vec2::from)) - Vec2::new(x, y)).length() < 1e-12);
    assert_near(&at(places.map(|(x, y)| [y, x, x - y])), &[y, x, x - y], 1e-12);
    assert_near(&[at(places.map(|(x, _)| x))], &[x], 1e-12);
}

#[test]
fn clamped_and_periodic_splines_converge_as_the_fourth_power() {
    let f = |x: f64| (x + 1.0).sin().exp();
    let slope = End::Slope(1_f64.cos() * f(0.0));
    for periodic in [false, true] {
        let error = |spans: usize| {
            let x = spread(0.0, TAU, spans);
            let y: Vec<f64> = x.iter().map(|&x| f(x)).collect();
            let builder = CubicSpline::through(&x, &y);
            let builder = if periodic { builder.periodic() } else { builder.ends(slope, slope) };
            let spline = builder.solve().unwrap();
            let errors = spread(0.0, TAU, 8 * spans).into_iter();
            errors.map(|x| (spline.value(x).unwrap() - f(x)).abs()).fold(0.0, f64::max)
        };
        let orders = [64, 128, 256, 512].map(|spans| (error(spans) / error(2 * spans)).log2());
        assert_near(&orders, &[4.0; 4], 0.05);
    }
}

#[test]
fn quadratic_ends_reproduce_a_parabola_and_two_points_a_line() {
    let x = [-1.0, 0.5, 1.0, 4.0, 4.5];
    let y = x.map(|x| x * x - 3.0);
    for (count, expected) in [(2, -3.5), (3, 1.0), (5, 1.0)] {
        let builder = CubicSpline::through(&x[..count], &y[..count]);
        let spline = builder.ends(End::Quadratic, End::Quadratic).solve().unwrap();
        assert_near(&[spline.value(2.0).unwrap()], &[expected], 1e-12);
    }
}

#[test]
fn an_angle_is_a_slope_or_a_direction() {
    let x = [0.0, 2.0, 3.0];
    let spline = CubicSpline::through(&x, &[0.0, 1.0, 5.0]);
    let spline = spline.ends(End::Angle(45.0), End::Angle(-60.0)).solve().unwrap();
    assert_near(&spline.derivatives(&[0.0, 3.0], 1).unwrap(), &[1.0, -3_f64.sqrt()], 1e-14);

    let places = [[0.0, 0.0], [6.0, 8.0], [6.0, 10.0]];
    let path = CubicSpline::through(&x, &places).ends(End::Angle(180.0), End::Angle(-90.0));
    let velocities = path.solve().unwrap().derivatives(&[0.0, 3.0], 1).unwrap();
    assert_near(velocities.as_flattened(), &[-5.0, 0.0, 0.0, -2.0], 1e-14);
}

#[test]
fn periodic_values_may_differ_by_rounding_at_any_scale() {
    let x = spread(0.0, TAU, 8);
    for scale in [1e-30, 1.0, 1e30] {
        let mut y: Vec<f64> = x.iter().map(|x| scale * x.sin()).collect();
        assert_ne!(y[0], y[8]);
        let spline = CubicSpline::through(&x, &y).periodic().solve().unwrap();
        assert_eq!(spline.value(TAU).unwrap(), 0.0);
        y[8] = 1e-7 * scale;
        assert_refused(CubicSpline::through(&x, &y).periodic(), "first and last values", Some(8));
    }
}

#[test]
fn a_monotone_spline_stays_between_its_values() {
    let mut random = Random(5);
    let x: Vec<f64> = (0..200).map(|i| f64::from(i) + random.between(0.0, 0.99)).collect();
    let y: Vec<f64> = x.iter().map(|_| random.between(-2.0, 2.0).round().powi(5)).collect();
    let spline = CubicSpline::through(&x, &y).monotone().solve().unwrap();
    for (x, y) in x.windows(2).zip(y.windows(2)) {
        let values = spline.values(&spread(x[0], x[1], 32)).unwrap();
        let forward = if y[0] <= y[1] { 1.0 } else { -1.0 };
        assert!(values.windows(2).all(|v| forward * (v[1] - v[0]) >= -1e-12), "{values:?}");
    }
}

#[test]
fn the_size_of_the_numbers_changes_nothing() {
    let (x, y) = ([0.0, 1.0, 4.0, 5.0, 7.0], [2.0, 8.0, 4.0, 4.0, 6.0]);
    let value = |across: f64, up: f64| {
        let (x, y) = (x.map(|x| x * across), y.map(|y| y * up));
        let spline =
            CubicSpline::through(&x, &y).ends(End::NotAKnot, End::Natural).solve().unwrap();
        spline.value(2.5 * across).unwrap() / up
    };
    let scaled = [value(1e-200, 1.0), value(1e200, 1.0), value(1e-290, 1e-290), value(1.0, 1e290)];
    assert_near(&scaled, &[value(1.0, 1.0); 4], 1e-12);
}

#[track_caller]
fn assert_refused<V: Value>(builder: Builder<V>, words: &str, index: Option<usize>) {
    let error = builder.solve().unwrap_err();
    assert!(error.to_string().contains(words), "{error}");
    assert_eq!(error.index(), index);
}

#[test]
fn bad_data_are_refused_with_the_point_at_fault() {
    let (through, good) = (CubicSpline::through, [0.0, 1.0, 2.0]);
    assert_refused(through(&[], &[]), "too few", None);
    assert_refused(through(&[1.0], &[1.0]), "too few", None);
    assert_refused(through(&good, &[1.0, 2.0]), "3 values of x and 2 of y", None);
    assert_refused(through(&[0.0, 1.0, 1.0], &good), "repeated", Some(2));
    assert_refused(through(&[0.0, -1.0, 1.0], &good), "must increase", Some(1));
    assert_refused(through(&[f64::NAN, 1.0, 2.0], &good), "not finite", Some(0));
    assert_refused(through(&good, &[0.0, f64::INFINITY, 2.0]), "not finite", Some(1));
    assert_refused(through(&good, &[0.0, 1e308, 2.0]), "limit", Some(1));
    assert_refused(through(&[0.0, 1e-300, 1.0], &[0.0, 1e300, 0.0]), "too steep", None);
    assert_refused(through(&good, &good).ends(End::Slope(f64::NAN), End::Natural), "finite", None);
    for vertical in [90.0, -90.0, 270.0, 450.0] {
        let builder = through(&good, &good).ends(End::Natural, End::Angle(vertical));
        assert_refused(builder, "Contour::open", None);
    }
    let in_space = CubicSpline::through(&good, &[[0.0; 3]; 3]);
    assert_refused(in_space.ends(End::Angle(0.0), End::Natural), "3 dimensions", None);
}

#[test]
fn the_gaussian_solver_takes_500_points_and_no_more() {
    let x = spread(0.0, 50.0, 500);
    let y: Vec<f64> = x.iter().map(|x| x.sin()).collect();
    let solve = |n: usize, solver| CubicSpline::through(&x[..n], &y[..n]).solver(solver).solve();
    let [gauss, banded] = [Solver::Gauss, Solver::Banded].map(|solver| solve(500, solver).unwrap());
    assert_near(&gauss.derivatives(&x, 1).unwrap(), &banded.derivatives(&x, 1).unwrap(), 1e-12);
    assert_eq!(solve(501, Solver::Gauss).unwrap_err().kind(), ErrorKind::Limit);
}
