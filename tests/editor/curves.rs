//! The geometry that the page is given.

use fairline::kurbo::{ParamCurve, ParamCurveArea, Point};
use serde_json::{Value, json};

use crate::client::{SQUARE, WAVE, ask, beziers, circle, contour, points, sketch, solve, view};

#[test]
fn a_closed_curve_is_the_periodic_spline() {
    // Through four points of a circle, the periodic spline's slope is 3/2 at each.
    let solution = solve(&sketch(&[contour(true, &SQUARE)], json!({})));
    let spans = beziers(&solution["curves"][0]);
    assert_eq!(spans.len(), 4);
    assert!(spans[0].p1.distance(Point::new(1.0, 0.5)) < 1e-15);
    assert!(spans[0].p2.distance(Point::new(0.5, 1.0)) < 1e-15);
}

#[test]
fn a_function_reproduces_a_cubic_from_its_end_conditions() {
    let cubic = contour(true, &[-1.0, 0.5, 1.0, 3.0].map(|x| [x, x * x * x]));
    for ends in [["not-a-knot"; 2], ["slope:3", "second:18"]] {
        let solution =
            solve(&sketch(std::slice::from_ref(&cubic), json!({"function": true, "ends": ends})));
        let spans = beziers(&solution["curves"][0]);
        assert_eq!(spans.len(), 3);
        for Point { x, y } in spans.iter().map(|span| span.eval(0.3)) {
            assert!((y - x * x * x).abs() < 1e-13, "{ends:?}");
        }
    }
}

#[test]
fn ends_take_their_angles() {
    for function in [false, true] {
        let settings = json!({"function": function, "ends": ["angle:30", "angle:-75"]});
        let angles = &solve(&sketch(&[contour(false, &WAVE)], settings))["curves"][0]["angles"];
        assert!(points(angles)[0].distance(Point::new(30.0, -75.0)) < 1e-12);
    }
}

#[test]
fn a_hole_winds_against_its_outline() {
    let rings = [contour(true, &circle(8, 1.0)), contour(true, &circle(8, 3.0))];
    let solution = solve(&sketch(&rings, json!({})));
    let area =
        |at: usize| beziers(&solution["curves"][at]).iter().map(|b| b.signed_area()).sum::<f64>();
    assert!(area(0) < -3.0 && area(1) > 27.0);
}

#[test]
fn points_that_make_no_curve_are_named_and_spare_the_rest() {
    let contours = [contour(true, &SQUARE), contour(true, &[]), contour(true, &SQUARE[..2])];
    let too_few = sketch(&contours, json!({}));
    let solution = solve(&too_few);
    assert_eq!(beziers(&solution["curves"][0]).len(), 4);
    assert_eq!(solution["problems"].as_array().unwrap().len(), 1);
    assert_eq!(solution["problems"][0]["contour"], 2);
    ask("export/svg", json!({"sketch": too_few})).assert_refused(422, "contour 3: too few points");

    let problem = &solve(&sketch(&contours[..1], json!({"function": true})))["problems"][0];
    assert_eq!(problem["point"], 1);
    assert!(problem["text"].as_str().unwrap().contains("x must increase"));
}

#[test]
fn settings_that_mean_nothing_are_refused() {
    for (settings, word) in [
        (json!({"parameterization": "x\ny"}), "parameterization"),
        (json!({"ends": ["slope:1", "natural"]}), "slope:1"),
        (json!({"function": true, "ends": ["periodic", "natural"]}), "periodic"),
    ] {
        let sketch = sketch(&[contour(false, &WAVE)], settings);
        ask("export/points", json!({"sketch": sketch})).assert_refused(422, word);
    }
}

#[test]
fn the_comb_of_a_circle_is_a_larger_circle() {
    let ring = sketch(&[contour(true, &circle(100, 2.0))], json!({}));
    let solution = ask("solve", json!({"sketch": ring, "name": "", "comb": view(100.0)})).json();
    let teeth = points(&solution["comb"][0]);
    assert!(teeth.len() > 400);
    for tooth in teeth.chunks(2) {
        let [foot, tip] = [0, 1].map(|end| tooth[end].to_vec2().length());
        assert!((foot - 2.0).abs() < 1e-6 && (tip - 2.56).abs() < 1e-3, "{foot} {tip}");
    }
}

#[test]
fn the_two_solvers_differ_by_rounding_alone() {
    let opinion = |points: &[[f64; 2]], function| {
        let sketch = sketch(&[contour(true, points)], json!({"function": function}));
        ask("gauss", json!({"sketch": sketch})).json()
    };
    for function in [false, true] {
        let opinion = opinion(&WAVE, function);
        let difference = opinion["difference"].as_f64().unwrap();
        assert!(difference > 0.0 && difference < 1e-14, "{difference}");
        assert_eq!(beziers(&opinion["curves"][0]).len(), if function { 4 } else { 5 });
    }
    assert!(
        opinion(&circle(501, 1.0), false)["problem"].as_str().unwrap().contains("limit of 500")
    );
}

#[test]
fn an_inserted_point_is_on_the_curve_and_in_its_turn() {
    let insert = |points: &[[f64; 2]], place: Value| {
        let sketch = sketch(&[contour(true, points)], json!({}));
        let request = json!({"sketch": sketch, "contour": 0, "place": place, "view": view(50.0)});
        let found = ask("insert", request).json();
        let [x, y] = ["x", "y"].map(|axis| (found[axis].as_f64().unwrap() * 1e9).round() / 1e9);
        (found["index"].as_u64().unwrap(), x, y)
    };
    // The middle of the Bézier (1, 0), (1, ½), (½, 1), (0, 1).
    let half = 11.0 / 16.0;
    assert_eq!(insert(&SQUARE, json!({"near": {"x": -0.7, "y": 0.7}})), (2, -half, half));
    assert_eq!(insert(&SQUARE, json!({"after": 3})), (4, half, -half));
    let repeated = [0, 0, 1, 1, 2, 3].map(|index| SQUARE[index]);
    assert_eq!(insert(&repeated, json!({"near": {"x": -0.7, "y": 0.7}})), (4, -half, half));
    assert_eq!(insert(&repeated, json!({"after": 1})), (2, half, half));
}
