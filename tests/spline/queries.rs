//! Extrapolation, batches, roots and extrema.

use fairline::spline::{CubicSpline, End, Extrapolation};

use crate::common::Random;
use crate::{assert_near, spread};

/// A not-a-knot spline through a cubic is that cubic.
fn through(f: impl Fn(f64) -> f64, x: &[f64], outside: Extrapolation) -> CubicSpline {
    let y: Vec<f64> = x.iter().map(|&x| f(x)).collect();
    let builder = CubicSpline::through(x, &y).ends(End::NotAKnot, End::NotAKnot);
    builder.extrapolation(outside).solve().unwrap()
}

#[test]
fn extrapolation_is_a_choice() {
    let cube = |outside| through(|x| x * x * x, &[1.0, 1.5, 2.5, 3.0], outside);
    for (outside, values, slopes, integral) in [
        (Extrapolation::Extend, [-8.0, 216.0], [12.0, 108.0], 320.0),
        (Extrapolation::Clamp, [1.0, 27.0], [0.0, 0.0], 3.0 + 20.0 + 81.0),
        (Extrapolation::Wrap, [8.0, 8.0], [12.0, 12.0], 4.0 * 20.0),
    ] {
        let spline = cube(outside);
        assert_near(&spline.values(&[-2.0, 6.0]).unwrap(), &values, 1e-10);
        assert_near(&spline.derivatives(&[-2.0, 6.0], 1).unwrap(), &slopes, 1e-10);
        let both_ways = [spline.integral(-2.0, 6.0).unwrap(), spline.integral(6.0, -2.0).unwrap()];
        assert_near(&both_ways, &[integral, -integral], 1e-10);
        assert!(spline.value(f64::NAN).is_err() && spline.value(f64::INFINITY).is_err());
    }
    let strict = cube(Extrapolation::Refuse);
    assert_eq!(strict.values(&[1.0, 3.0]).unwrap(), [1.0, 27.0]);
    assert!(strict.value(3.000001).unwrap_err().to_string().contains("outside"));
    assert!(strict.integral(0.0, 2.0).is_err());
    assert!(cube(Extrapolation::Extend).value(1e200).is_err());
    assert_eq!(strict.derivative(2.0, usize::MAX).unwrap(), 0.0);
}

#[test]
fn a_batch_in_any_order_gives_what_single_queries_do() {
    let (mut random, x) = (Random(1), spread(0.0, 300.0, 300));
    let spline = through(f64::sin, &x, Extrapolation::Extend);
    let shuffled: Vec<f64> = (0..500).map(|_| random.between(-5.0, 305.0)).collect();
    for at in [shuffled, x, spread(-3.0, 303.0, 5000), spread(0.0, 300.0, 6)] {
        let single: Vec<f64> = at.iter().map(|&x| spline.derivative(x, 3).unwrap()).collect();
        assert_eq!(spline.derivatives(&at, 3).unwrap(), single);
    }
}

#[test]
fn each_root_is_found_once_on_a_knot_or_between() {
    let roots = |f: fn(f64) -> f64, x: &[f64]| through(f, x, Extrapolation::Extend).roots();
    let three = |x| (x - 1.0) * (x - 2.0) * (x - 3.0);
    assert_near(&roots(three, &[-1.0, 0.0, 4.0, 5.0]), &[1.0, 2.0, 3.0], 1e-12);
    assert_eq!(roots(three, &[1.0, 1.3, 2.0, 3.0]), [1.0, 2.0, 3.0]);
    let mut random = Random(2);
    for _ in 0..200 {
        let mut x = [-1.0, 0.0, 1.0, 2.0, 3.0].map(|x| x + random.between(-0.3, 0.3));
        let touch = |x: f64| (x - 0.5) * (x - 0.5) * (x + 4.0);
        assert_near(&roots(touch, &x), &[0.5], 1e-12);
        x[2] = 0.5;
        assert_eq!(roots(touch, &x), [0.5]);
        assert_eq!(roots(|x| (x - 0.5).powi(3), &x), [0.5]);
        assert_eq!(roots(|x| (x - 0.5).powi(2) + 1e-9, &x), [0.0; 0]);
    }
    assert_eq!(roots(|_| 0.0, &[0.0, 1.0, 2.0]), [0.0, 1.0, 2.0]);
}

fn turns(spline: &CubicSpline) -> Vec<f64> {
    spline.extrema().iter().flat_map(|e| [e.x, e.y, f64::from(u8::from(e.is_maximum))]).collect()
}

#[test]
fn extrema_are_turns_and_not_pauses_or_ends() {
    let of = |f: fn(f64) -> f64, x: &[f64]| turns(&through(f, x, Extrapolation::Extend));
    for x in [[-3.0, -2.0, 0.3, 2.0, 2.2], [-1.7, -1.0, 0.0, 1.0, 1.9]] {
        assert_near(&of(|x| x * x * x - 3.0 * x, &x), &[-1.0, 2.0, 1.0, 1.0, -2.0, 0.0], 1e-12);
        assert_eq!(of(|x| x * x * x, &x), [0.0; 0]);
        assert_eq!(of(|_| 0.1, &x), [0.0; 0]);
    }
    let x = spread(0.0, 4.0, 4);
    let level_ends = CubicSpline::through(&x, &x).ends(End::Slope(0.0), End::Slope(0.0));
    assert_eq!(turns(&level_ends.solve().unwrap()), [0.0; 0]);
    let plateau = CubicSpline::through(&x, &[0.0, 2.0, 2.0, 2.0, 1.0]).monotone();
    assert_eq!(turns(&plateau.solve().unwrap()), [1.0, 2.0, 1.0]);
    let wave = CubicSpline::through(&x, &[1.0, 0.0, -1.0, 0.0, 1.0]).periodic();
    assert_near(&turns(&wave.solve().unwrap()), &[0.0, 1.0, 1.0, 2.0, -1.0, 0.0], 1e-12);
}
