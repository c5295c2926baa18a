//! Closed and open contours against geometry.

use fairline::kurbo::{CubicBez, ParamCurve, ParamCurveDeriv, Point, Vec2};
use fairline::spline::{End, Solver};
use fairline::{Contour, Curve, ErrorKind, Parameterization};

use crate::common::Random;
use crate::{assert_near, circle, spread};

#[test]
fn points_on_a_circle_stay_near_it() {
    for (count, within) in [(8, 1.16e-3), (16, 6.5e-5)] {
        let curve = Contour::closed(circle(count)).solve().unwrap();
        let places = spread(0.0, count as f64, 100 * count);
        let radii: Vec<f64> = places.iter().map(|&t| curve.point(t).to_vec2().length()).collect();
        assert_near(&radii, &vec![1.0; radii.len()], within);
    }
}

/// The wrap-around entries of the matrix are right only if no knot is special.
#[test]
fn a_ring_is_the_same_from_whichever_knot_it_starts() {
    let mut random = Random(4);
    for count in [3, 4, 5, 50, 1500, 20_000, 70_000] {
        let mut points = circle(count);
        points.iter_mut().for_each(|point| point.x *= random.between(1.0, 1.5));
        let curve = Contour::closed(points.clone()).solve().unwrap();
        let shift = count / 3;
        points.rotate_left(shift);
        let shifted = Contour::closed(points).solve().unwrap();
        for t in spread(0.0, count as f64, 4 * count) {
            assert!(shifted.point(t).distance(curve.point(t + shift as f64)) < 1e-12);
        }
    }
}

const RING: [(f64, f64); 7] =
    [(0.0, 0.0), (3.0, -1.0), (7.0, 0.5), (8.0, 4.0), (5.0, 5.0), (4.5, 3.0), (-1.0, 2.5)];

#[test]
fn a_ring_is_c2_by_chord_length_at_every_knot() {
    let spans: Vec<CubicBez> = Contour::closed(RING).solve().unwrap().beziers().collect();
    let derivatives = |span: &CubicBez, u: f64| {
        let (first, chord) = (span.deriv(), span.p0.distance(span.p3));
        let (speed, bend) = (first.eval(u), first.deriv().eval(u));
        [speed.x / chord, speed.y / chord, bend.x / chord / chord, bend.y / chord / chord]
    };
    for (before, after) in spans.iter().zip(spans.iter().cycle().skip(1)) {
        assert_near(&derivatives(before, 1.0), &derivatives(after, 0.0), 1e-13);
    }
}

/// The ring's spans from one knot on to another are the open spline with these ends.
#[track_caller]
fn assert_run(ring: &Curve, [from, to]: [usize; 2], [start, end]: [End<Vec2>; 2]) {
    let knots = (from..=to).map(|knot| RING[knot % RING.len()]);
    let open = Contour::open(knots).ends(start, end).solve().unwrap();
    for t in spread(0.0, (to - from) as f64, 50) {
        assert!(ring.point(from as f64 + t).distance(open.point(t)) < 1e-13, "at {t}");
    }
}

#[test]
fn corners_tangents_and_lines_cut_a_ring_into_open_runs() {
    let one_corner = Contour::closed(RING).corner(3).solve().unwrap();
    assert_run(&one_corner, [3, 10], [End::Natural; 2]);

    let (arrive, leave) = (Vec2::new(0.0, 1.5), Vec2::new(-0.6, 0.8));
    let marked = Contour::closed(RING).straight(0).tangents(3, arrive, leave).corner(5);
    let (ring, line) = (marked.solve().unwrap(), Point::from(RING[1]).to_vec2());
    assert!(ring.point(0.4).to_vec2().cross(line).abs() < 1e-15 && ring.curvature(0.4) == 0.0);
    assert_run(&ring, [1, 3], [End::Slope(line.normalize()), End::Slope(arrive)]);
    assert_run(&ring, [3, 5], [End::Slope(leave), End::Natural]);
    assert_run(&ring, [5, 7], [End::Natural, End::Slope(line.normalize())]);
    assert_eq!(ring.corners().collect::<Vec<_>>(), [RING[3].into(), RING[5].into()]);

    // A mark stays with its point when duplicates are merged.
    let doubled = Contour::closed(RING.iter().flat_map(|&point| [point; 2]).chain([RING[0]]));
    assert_eq!(doubled.straight(1).tangents(6, arrive, leave).corner(11).solve().unwrap(), ring);
}

#[test]
fn end_angles_are_exact_all_round_and_free_of_scale() {
    let looped = [(0.0, 0.0), (4.0, 1.0), (3.0, 3.0), (2.0, 1.0), (5.0, -1.0), (-1.0, -2.0)];
    for parameterization in
        [Parameterization::Chord, Parameterization::Centripetal, Parameterization::Uniform]
    {
        for (degrees, count) in (-360..=360).step_by(15).map(f64::from).zip([2, 3, 6].repeat(17)) {
            let solve = |scale: f64| {
                let points = looped[..count].iter().map(|(x, y)| (x * scale, y * scale));
                let contour = Contour::open(points).parameterization(parameterization);
                contour.ends(End::Angle(degrees), End::Angle(-3.0 * degrees)).solve().unwrap()
            };
            let (curve, last) = (solve(1.0), count as f64 - 1.0);
            for (t, degrees) in [(0.0, degrees), (last, -3.0 * degrees)] {
                assert!(
                    (curve.tangent(t) - Vec2::from_angle(degrees.to_radians())).length() < 1e-14
                );
            }
            for (scale, scaled) in [1e-6, 1e9].map(|scale| (scale, solve(scale))) {
                for t in spread(0.0, last, 17) {
                    let back = (scaled.point(t).to_vec2() / scale).to_point();
                    assert!(back.distance(curve.point(t)) < 1e-12);
                }
            }
        }
    }
}

#[test]
fn bad_contours_are_refused() {
    let message = |contour: Contour| contour.solve().unwrap_err().to_string();
    assert!(message(Contour::closed([(0.0, 0.0), (1.0, 1.0), (0.0, 0.0)])).contains("too few"));
    assert!(message(Contour::open([Point::new(1.0, 1.0); 5])).contains("too few"));
    assert!(message(Contour::open([(0.0, 0.0), (f64::NAN, 1.0)])).starts_with("point 2: "));
    let too_many = Contour::closed(circle(501)).solver(Solver::Gauss).solve();
    assert_eq!(too_many.unwrap_err().kind(), ErrorKind::Limit);
}
