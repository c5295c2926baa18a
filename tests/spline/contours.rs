//! Closed and open contours against geometry.

use fairline::kurbo::{Point, Vec2};
use fairline::spline::{End, Solver};
use fairline::{Contour, ErrorKind, Parameterization};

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
    for count in [3, 4, 5, 50, 1500, 20_000] {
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
