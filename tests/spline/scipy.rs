//! Agreement with SciPy, whose answers `make_fixtures.py` keeps in `scipy.json`.

use fairline::kurbo::{Point, Vec2};
use fairline::spline::{CubicSpline, End, Solver};
use fairline::{Contour, Curve, Parameterization};
use serde_json::Value;

use crate::assert_near;

const SOLVERS: [Solver; 2] = [Solver::Banded, Solver::Gauss];

fn cases(name: &str) -> Vec<Value> {
    let all: Value = serde_json::from_str(include_str!("scipy.json")).unwrap();
    let cases = all[name].as_array().unwrap().clone();
    assert!(cases.len() > 10);
    cases
}

fn numbers(list: &Value) -> Vec<f64> {
    serde_json::from_value(list.clone()).unwrap()
}

fn points(list: &Value) -> Vec<Point> {
    let pairs: Vec<(f64, f64)> = serde_json::from_value(list.clone()).unwrap();
    pairs.into_iter().map(Point::from).collect()
}

fn function(case: &Value, solver: Solver) -> CubicSpline {
    let (x, y, given) = (numbers(&case["x"]), numbers(&case["y"]), numbers(&case["given"]));
    let end = |side: usize| match case["kind"][side].as_str().unwrap() {
        "natural" => End::Natural,
        "not-a-knot" => End::NotAKnot,
        "slope" => End::Slope(given[side]),
        "second" => End::SecondDerivative(given[side]),
        other => panic!("{other}"),
    };
    let builder = CubicSpline::through(&x, &y).solver(solver);
    match case["kind"][0].as_str().unwrap() {
        "periodic" => builder.periodic(),
        "monotone" => builder.monotone(),
        _ => builder.ends(end(0), end(1)),
    }
    .solve()
    .unwrap()
}

#[test]
fn values_derivatives_and_integrals_agree_also_near_1e5() {
    for (case, solver) in cases("functions").iter().flat_map(|c| SOLVERS.map(|s| (c, s))) {
        let (spline, at) = (function(case, solver), numbers(&case["at"]));
        for order in 0..4 {
            let expected = numbers(&case["derivatives"][order]);
            assert_near(&spline.derivatives(&at, order).unwrap(), &expected, 1e-10);
        }
        let integrals: Vec<_> =
            at.windows(2).map(|x| spline.integral(x[0], x[1]).unwrap()).collect();
        assert_near(&integrals, &numbers(&case["integrals"]), 1e-10);
    }
}

#[test]
fn roots_and_extrema_agree() {
    for case in cases("functions") {
        let spline = function(&case, Solver::Banded);
        assert_near(&spline.roots(), &numbers(&case["roots"]), 1e-10);
        if let Some(expected) = case.get("extrema") {
            let found: Vec<f64> = spline.extrema().iter().map(|extremum| extremum.x).collect();
            assert_near(&found, &numbers(expected), 1e-10);
        }
    }
}

fn curve(case: &Value, points: Vec<Point>, solver: Solver) -> Curve {
    let contour = match case["ends"].as_str().unwrap() {
        "periodic" => Contour::closed(points),
        "natural" => Contour::open(points),
        _ => Contour::open(points).ends(End::NotAKnot, End::NotAKnot),
    };
    let parameterization = match case["parameterization"].as_str().unwrap() {
        "chord" => Parameterization::Chord,
        "centripetal" => Parameterization::Centripetal,
        _ => Parameterization::Uniform,
    };
    contour.parameterization(parameterization).solver(solver).solve().unwrap()
}

/// Four points fix a cubic, so the knots and the thirds of each span fix the whole curve.
#[track_caller]
fn assert_is_scipys(curve: &Curve, case: &Value, offset: Vec2) {
    let size = curve.bounds().size().max_side();
    let within = 1e-12 * size + f64::EPSILON * offset.length();
    let expected = [&case["points"], &case["thirds"][0], &case["thirds"][1]].map(points);
    assert_eq!(curve.span_count(), expected[1].len());
    for (third, points) in expected.iter().enumerate() {
        for (span, &point) in points.iter().enumerate() {
            let found = curve.point(span as f64 + third as f64 / 3.0) - offset;
            assert!(found.distance(point) <= within, "{found:?} is not {point:?}");
        }
    }
    assert_near(&[curve.length()], &[case["length"].as_f64().unwrap()], 1e-12 * size);
    assert_near(&[curve.area()], &[case["area"].as_f64().unwrap()], 1e-12 * size * size);
}

#[test]
fn contours_agree_to_1e_12_of_their_size() {
    for (case, solver) in cases("contours").iter().flat_map(|c| SOLVERS.map(|s| (c, s))) {
        assert_is_scipys(&curve(case, points(&case["points"]), solver), case, Vec2::ZERO);
    }
}

#[test]
fn far_from_the_origin_only_the_last_rounding_is_lost() {
    let offset = Vec2::new(568_000.0, 5_774_000.0);
    for (case, solver) in cases("contours").iter().flat_map(|c| SOLVERS.map(|s| (c, s))) {
        let moved = points(&case["points"]).into_iter().map(|point| point + offset).collect();
        assert_is_scipys(&curve(case, moved, solver), case, offset);
    }
}

#[test]
fn a_closing_point_may_be_repeated_or_rounded_and_duplicates_merge() {
    for case in cases("contours").iter().filter(|case| case["ends"] == "periodic") {
        let ring = points(&case["points"]);
        let closed_by = |error: Vec2| [&ring[..], &[ring[0] + error]].concat();
        let doubled = ring.iter().flat_map(|&point| [point, point]).chain([ring[0]; 2]).collect();
        for written in [
            closed_by(Vec2::ZERO),
            closed_by(Vec2::new(1e-15, -2e-15)),
            closed_by(Vec2::new(-5e-11, 5e-11)),
            doubled,
        ] {
            assert_is_scipys(&curve(case, written, Solver::Banded), case, Vec2::ZERO);
        }
    }
}
