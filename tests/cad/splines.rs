//! DXF's SPLINE, from control points and from fit points.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use fairline::kurbo::{CubicBez, ParamCurve, Point};

use crate::common::corpus;
use crate::support::*;

fn spline(more: &str, knots: &[f64], points: &[(f64, f64)]) -> String {
    let knots: String = knots.iter().map(|knot| format!(" 40={knot}")).collect();
    let points: String = points.iter().map(|(x, y)| format!(" 10={x} 20={y}")).collect();
    dxf(&format!("0=SPLINE {more} {knots} {points}"))
}

/// A basis function, by the recursion of Cox and de Boor.
fn basis(knots: &[f64], t: f64) -> f64 {
    let [first, .., last] = *knots else { unreachable!() };
    let degree = knots.len() - 2;
    if degree == 0 {
        return f64::from(first <= t && t < last);
    }
    let ramp = |rise: f64, run: f64| if run > 0.0 { rise / run } else { 0.0 };
    ramp(t - first, knots[degree] - first) * basis(&knots[..=degree], t)
        + ramp(last - t, last - knots[1]) * basis(&knots[1..], t)
}

const POINTS: [(f64, f64); 7] =
    [(0.0, 0.0), (1.0, 3.0), (3.0, 4.0), (4.0, -1.0), (6.0, 0.0), (7.0, 3.0), (9.0, 1.0)];

#[test]
fn control_points_are_evaluated_over_the_knot_domain_whatever_the_flags_say() {
    let knots: [&[f64]; 5] = [
        &[0.0, 0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 6.0],
        &[0.0, 0.0, 0.0, 1.0, 1.0, 2.5, 3.0, 4.0, 4.0, 4.0],
        &[-3.0, -2.0, -1.0, 0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0],
        &[0.0, 0.0, 0.0, 0.0, 2.0, 2.0, 2.0, 3.0, 3.0, 3.0, 3.0],
        &[0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.3, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0],
    ];
    for (knots, flags) in knots.into_iter().zip([0, 1, 3, 11, 8]) {
        for weights in [[1.0; 7], [1.0, 3.0, 0.5, 1.0, 8.0, 2.0, 0.7]] {
            let degree = knots.len() - POINTS.len() - 1;
            let stored: String = weights.iter().map(|weight| format!(" 41={weight}")).collect();
            let curve =
                traced(spline(&format!("70={flags} 71={degree} {stored}"), knots, &POINTS), "");
            assert_eq!(curve.closed(), [false]);
            let at = |share: f64| {
                let t = knots[degree] + share * (1.0 - 1e-12) * (knots[7] - knots[degree]);
                let pull = |i: usize| weights[i] * basis(&knots[i..i + degree + 2], t);
                let mean = |of: fn((f64, f64)) -> f64| {
                    (0..7).map(|i| pull(i) * of(POINTS[i])).sum::<f64>()
                        / (0..7).map(pull).sum::<f64>()
                };
                (mean(|p| p.0), mean(|p| p.1))
            };
            curve.follows(at);
            let last = curve.points().last().unwrap();
            near(
                [curve.contours[0][0].distance(at(0.0).into()), last.distance(at(1.0).into())],
                [0.0; 2],
            );
        }
    }
}

#[test]
fn a_rational_circle_is_a_circle_though_its_knots_are_off_by_rounding() {
    let weights = format!("41=1 41={FRAC_1_SQRT_2} ").repeat(4);
    let knots =
        [0.0, -1e-12, 0.0, 1.0, 1.0 + 1e-13, 2.0, 2.0 - 1e-9, 3.0, 3.0, 4.0, 4.0, 4.0 - 1e-13];
    let square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)];
    let square = square.map(|(x, y)| (f64::from(x), f64::from(y)));
    let circle = traced(spline(&format!("71=2 {weights} 41=1"), &knots, &square), "");
    assert_eq!(circle.closed(), [true]);
    circle.follows(|t| (2.0 * PI * t).sin_cos());
}

#[test]
fn one_period_of_a_ring_is_continued() {
    let square = [(0.0, 0.0), (2.0, 0.0), (2.0, 2.0), (0.0, 2.0)];
    // A uniform quadratic joins the middles of the sides with parabolas.
    let ring = traced(spline("70=3 71=2", &[0.0, 1.0, 2.0, 3.0, 4.0], &square), "");
    near(ring.areas(), [2.0 + 4.0 / 3.0]);
}

#[test]
fn control_points_without_knots_are_clamped() {
    let bezier = CubicBez::new(POINTS[0], POINTS[1], POINTS[2], POINTS[3]);
    traced(spline("", &[], &POINTS[..4]), "").follows(|t| bezier.eval(t).into());
}

#[test]
fn a_spline_that_makes_no_curve_is_named() {
    refused("a.dxf", spline("71=3", &[0.0, 1.0], &POINTS), &["line 6", "2 knots and needs 11"]);
    refused("a.dxf", spline("71=1", &[0.0, 0.0, 2.0, 1.0, 1.0], &POINTS[..3]), &["knot 4"]);
    refused("a.dxf", spline("71=2 41=1 41=-1 41=1", &[], &POINTS[..3]), &["weight"]);
    refused("a.dxf", dxf("0=SPLINE 11=1 21=1 11=1 21=1"), &["two distinct fit points"]);
}

#[test]
fn open_fit_points_are_natural_and_a_zero_tangent_is_no_tangent() {
    // Equal chords make x linear, and y the natural spline through 0, 1, 0.
    for tangents in ["", "12=0 22=0 32=0 13=0 23=0 33=0"] {
        let file = dxf(&format!("0=SPLINE 11=-1 21=0 11=0 21=1 11=1 21=0 {tangents}"));
        traced(file, "").follows(|t| (t - 1.0, 1.5 * t - 0.5 * t.powi(3)));
    }
}

#[test]
fn tangents_clamp_fit_points_at_unit_speed() {
    let bezier = CubicBez::new((0.0, 0.0), (0.0, 1.0), (3.0, 1.0), (3.0, 0.0));
    traced(dxf("0=SPLINE 11=0 21=0 11=3 21=0 12=0 22=5 13=0 23=-1"), "")
        .follows(|t| bezier.eval(t).into());
}

#[test]
fn closed_fit_points_are_periodic() {
    // By symmetry the slope at each of four points on a unit circle is 1.5 for each span.
    let quarter = CubicBez::new((1.0, 0.0), (1.0, 0.5), (0.5, 1.0), (0.0, 1.0));
    for repeat in ["", "11=1 21=1e-13"] {
        let file = format!("0=SPLINE 70=1 11=1 21=0 11=0 21=1 11=-1 21=0 11=0 21=-1 {repeat}");
        let ring = traced(dxf(&file), "");
        assert_eq!(ring.closed(), [true]);
        ring.follows(|t| quarter.eval(t).into());
        ring.follows(|t| (quarter.eval(t).x, -quarter.eval(t).y));
    }
}

#[test]
#[ignore = "needs FAIRLINE_CORPUS"]
fn fit_points_give_the_curves_that_autocad_stored() {
    let text =
        String::from_utf8_lossy(&std::fs::read(corpus("dxf/trimesh_ae.r2000a.dxf")).unwrap())
            .replace('\r', "");
    let lines: Vec<&str> = text.lines().map(str::trim).collect();
    let all: Vec<&[&str]> = lines.chunks_exact(2).collect();
    let starts = (0..all.len()).filter(|&at| all[at] == ["0", "SPLINE"]);
    let controls = |tags: &[&[&str]], without: &[&str]| -> Vec<Point> {
        let kept = tags.iter().filter(|tag| !without.contains(&tag[0]));
        let kept: String = kept.map(|tag| format!(" {}={}", tag[0], tag[1])).collect();
        let sandbox = holding("in.dxf", dxf(&format!("0=SPLINE {kept}")));
        sandbox.ok(&words("shape in.dxf -o out.svg"));
        let beziers = crate::export::paths(&sandbox.read("out.svg")).remove(0);
        beziers.segments().map(|s| s.to_cubic()).flat_map(|c| [c.p0, c.p1, c.p2, c.p3]).collect()
    };
    assert_eq!(starts.clone().count(), 3);
    for start in starts {
        let tags = all[start + 1..].split(|tag| tag[0] == "0").next().unwrap();
        let (stored, fitted) = (controls(tags, &[]), controls(tags, &["10", "20", "30", "40"]));
        assert_eq!(stored.len(), fitted.len());
        let apart = stored.iter().zip(fitted).map(|(a, b)| a.distance(b)).fold(0.0, f64::max);
        println!("control points are within {apart:e}");
        assert!(apart <= 1e-9);
    }
}
