//! Lists with straight sides, and lists of few points.

use std::f64::consts::{FRAC_PI_2, PI};

use fairline::formats::{ShapeFile, ShapeReader};
use fairline::kurbo::{Affine, PathEl, Point, Vec2};
use fairline::{Contour, Corners};

use crate::families::strays;
use crate::{assert_near, assert_says, curves, knots, read, read_with, rows, sample, warnings};

/// Arcs, each a centre, a radius and a range of quarter turns, joined by lines.
fn joined(arcs: &[((f64, f64), f64, [f64; 2])]) -> Vec<Point> {
    let arc = |&(centre, radius, [from, to]): &((f64, f64), f64, [f64; 2])| {
        let angle = move |step| FRAC_PI_2 * (from + (to - from) * f64::from(step) / 200.0);
        (0..=200).map(move |step| Point::from(centre) + radius * Vec2::from_angle(angle(step)))
    };
    let mut points: Vec<Point> = arcs.iter().flat_map(arc).collect();
    points.push(points[0]);
    points
}

fn plate([x0, y0, x1, y1]: [f64; 4], radius: f64) -> Vec<Point> {
    let centres = [(x1, y1), (x0, y1), (x0, y0), (x1, y0)];
    joined(&[0, 1, 2, 3].map(|i| (centres[i], radius, [i as f64, i as f64 + 1.0])))
}

fn lines(file: &ShapeFile) -> usize {
    curves(file)[0].to_path().iter().filter(|element| matches!(element, PathEl::LineTo(_))).count()
}

#[test]
fn smoothing_keeps_straight_sides() {
    let slot = joined(&[((60.0, 0.0), 8.0, [-1.0, 1.0]), ((0.0, 0.0), 8.0, [1.0, 3.0])]);
    // The boundary pixels of a plate from (36, 56) to (265, 215), with corners of radius 25.
    let traced = plate([61.0, 81.0, 240.0, 190.0], 25.0);
    for (name, distance, truth, within, sides) in [
        ("slot.csv", 0.05, &slot, 0.05, 2),
        ("rounded_plate.csv", 0.1, &plate([5.0, 5.0, 95.0, 55.0], 5.0), 0.1, 4),
        ("traced_plate_simple.csv", 1.0, &traced, 1.0, 4),
        ("traced_plate_all.csv", 1.0, &traced, 1.0, 4),
    ] {
        let file = read_with(ShapeReader::new().smooth(distance), sample(name));
        let curve = &curves(&file)[0];
        assert_eq!(strays(curve, truth, within), None, "{name}");
        assert_eq!(
            (curve.corners().count(), lines(&file), warnings(&file)),
            (0, sides, String::new()),
            "{name}"
        );
    }
    let plain = knots(&curves(&read(sample("slot.csv")))[0]);
    let curve = Contour::closed(plain).smooth(0.05).unwrap();
    assert_near(curve.area().abs(), 960.0 + 64.0 * PI, 1.0);
}

#[test]
fn a_gap_in_a_scan_is_a_side_only_if_the_curve_does_not_go_on() {
    let noisy = |points: Vec<Point>| crate::smoothing::noisy(&points, 0.01, 1);
    let slot = joined(&[((60.0, 0.0), 8.0, [-1.0, 1.0]), ((0.0, 0.0), 8.0, [1.0, 3.0])]);
    let flat = joined(&[((0.0, 0.0), 10.0, [0.0, 2.0])]);
    let circle = joined(&[((0.0, 0.0), 10.0, [0.0, 2.0]), ((0.0, 0.0), 10.0, [2.0, 4.0])]);
    let missed = joined(&[((0.0, 0.0), 10.0, [0.0, 2.0]), ((0.0, 0.0), 10.0, [2.0, 3.7])]);
    for (points, truth) in [(&slot, &slot), (&flat, &flat), (&missed, &circle)] {
        let contour = Contour::closed(noisy(points[..points.len() - 1].to_vec()));
        assert_eq!(strays(&contour.corners(Corners::Auto).smooth(0.06).unwrap(), truth, 0.1), None);
    }
}

#[test]
fn a_trace_that_is_not_smoothed_is_told() {
    for name in ["traced_plate_all.csv", "traced_plate_simple.csv"] {
        let told = warnings(&read(sample(name)));
        assert_says(&told, &["pixels", "smooth(1)"]);
        assert_eq!(told.lines().count(), 1);
    }
    let finger = |i: i32| {
        [(0, 0), (3, 0), (3, 3), (6, 3)].map(|(x, y)| Point::new((6 * i + x).into(), y.into()))
    };
    let fingers: Vec<Point> =
        (0..30).flat_map(finger).chain([(180.0, -50.0), (0.0, -50.0)].map(Point::from)).collect();
    assert_eq!(warnings(&read(rows(&fingers))), "");
}

#[test]
fn a_link_is_two_arcs_and_two_lines() {
    let truth = joined(&[((70.0, 0.0), 8.0, [-1.0, 1.0]), ((0.0, 0.0), 20.0, [1.0, 3.0])]);
    let file = read(sample("link.csv"));
    assert_eq!((strays(&curves(&file)[0], &truth, 0.05), lines(&file)), (None, 2));
}

#[test]
fn an_uneven_wave_has_no_corner() {
    let file = read_with(ShapeReader::new().closed(false), sample("uneven_wave.csv"));
    assert_eq!(file.stats().unwrap().corners, []);
}

#[test]
fn few_points_are_wholly_one_or_the_other_and_one_line_says_which() {
    let rhombus = [(30.0, 0.0), (0.0, 20.0), (-30.0, 0.0), (0.0, -20.0)].map(Point::from);
    let turned = rhombus.map(|point| Affine::rotate(0.1_f64.to_radians()) * point);
    for (text, corners) in [
        (rows(&rhombus).into_bytes(), 4),
        (rows(&turned).into_bytes(), 4),
        (sample("fin4.csv"), 4),
        (sample("bracket7.csv"), 7),
        (sample("squircle8.csv"), 0),
        (sample("plot5.geojson"), 0),
    ] {
        let file = read(&text);
        assert_eq!(
            (file.stats().unwrap().corners.len(), file.warnings().len()),
            (corners, 1),
            "{corners}"
        );
        let words = if corners > 0 {
            ["as a polygon", "Corners::None"]
        } else {
            ["as a smooth curve", "Corners::All"]
        };
        assert_says(&warnings(&file), &words);
    }
}
