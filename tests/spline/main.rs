//! Splines: functions, contours, their measurements, and `fairline interp`.

#[path = "../common/mod.rs"]
mod common;

#[cfg(feature = "cli")]
mod charts;
#[cfg(feature = "cli")]
mod command;
mod contours;
mod dates;
mod functions;
#[cfg(feature = "cli")]
mod manual;
mod measures;
mod queries;
mod scipy;
mod solvers;

use std::f64::consts::TAU;

use fairline::kurbo::Point;

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], within: f64) {
    let near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= within);
    assert!(near && found.len() == expected.len(), "{found:?} is not {expected:?} ± {within:e}");
}

/// Evenly spaced points on the unit circle.
fn circle(count: usize) -> Vec<Point> {
    let angles = (0..count).map(|i| TAU * i as f64 / count as f64);
    angles.map(|angle| Point::new(angle.cos(), angle.sin())).collect()
}

/// `steps + 1` evenly spaced numbers.
fn spread(from: f64, to: f64, steps: usize) -> Vec<f64> {
    (0..=steps).map(|i| from + (to - from) * i as f64 / steps as f64).collect()
}
