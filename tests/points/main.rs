//! Point files: tables, airfoils, corners, smoothing, and `fairline shape`.
#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;

mod airfoils;
mod command;
mod contours;
mod corners;
mod corpus;
mod families;
mod forms;
mod sides;
mod smoothing;
mod tables;
mod workbooks;

use std::f64::consts::{PI, TAU};

use fairline::Curve;
use fairline::formats::{ShapeFile, ShapeReader};
use fairline::kurbo::{Point, Vec2};

const RECTANGLE: [(f64, f64); 4] = [(0.0, 0.0), (10.0, 0.0), (10.0, 1.0), (0.0, 1.0)];

fn read(text: impl AsRef<[u8]>) -> ShapeFile {
    read_with(ShapeReader::new(), text)
}

#[track_caller]
fn read_with(reader: ShapeReader, text: impl AsRef<[u8]>) -> ShapeFile {
    let text = text.as_ref();
    let failed = |error| panic!("{error} in {}", String::from_utf8_lossy(text));
    reader.read(text, "in").unwrap_or_else(failed)
}

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(common::project(&format!("tests/points/samples/{name}"))).unwrap()
}

fn curves(file: &ShapeFile) -> Vec<Curve> {
    file.shapes()[0].curves(1e-3).unwrap()
}

/// The start of each span.
fn knots(curve: &Curve) -> Vec<Point> {
    curve.beziers().map(|bezier| bezier.p0).collect()
}

fn warnings(file: &ShapeFile) -> String {
    file.warnings().iter().map(|warning| format!("{warning}\n")).collect()
}

#[track_caller]
fn assert_says(message: &str, words: &[&str]) {
    assert!(words.iter().all(|word| message.contains(word)), "{words:?} are not in {message:?}");
}

#[track_caller]
fn assert_near(found: f64, wanted: f64, within: f64) {
    assert!((found - wanted).abs() <= within, "{found} is not within {within} of {wanted}");
}

fn rows(points: &[Point]) -> String {
    points.iter().map(|Point { x, y }| format!("{x},{y}\n")).collect()
}

/// A point for each of `count` equal steps of the angle.
fn round(count: usize, point: impl Fn(f64) -> Vec2) -> Vec<Point> {
    (0..count).map(|i| point(TAU * i as f64 / count as f64).to_point()).collect()
}

fn ellipse(count: usize, a: f64, b: f64) -> Vec<Point> {
    round(count, |angle| Vec2::new(a * angle.cos(), b * angle.sin()))
}

/// Points about `step` apart along the sides of a polygon, its corners among them.
fn sampled(corners: &[impl Into<Point> + Copy], step: f64) -> Vec<Point> {
    let side = |i: usize| {
        let (from, to): (Point, Point) =
            (corners[i].into(), corners[(i + 1) % corners.len()].into());
        let count = (from.distance(to) / step).ceil();
        (0..count as usize).map(move |k| from + (to - from) * (k as f64 / count))
    };
    (0..corners.len()).flat_map(side).collect()
}

/// The corners of a gear with straight flanks.
fn gear(teeth: usize) -> Vec<Point> {
    let tooth = |i: usize| {
        [(0.0, 8.0), (0.15, 10.0), (0.45, 10.0), (0.6, 8.0)].map(|(share, radius)| {
            (radius * Vec2::from_angle(TAU * (i as f64 + share) / teeth as f64)).to_point()
        })
    };
    (0..teeth).flat_map(tooth).collect()
}

fn distance(curve: &Curve, point: Point) -> f64 {
    curve.point(curve.nearest(point)).distance(point)
}

#[track_caller]
fn refusal(reader: ShapeReader, text: impl AsRef<[u8]>) -> String {
    reader.read(text.as_ref(), "in").unwrap_err().to_string()
}

#[track_caller]
fn assert_is_the_ellipse(file: &ShapeFile) {
    let stats = file.stats().unwrap();
    assert_near(stats.bounds.width(), 60.0, 0.01);
    assert_near(stats.bounds.height(), 40.0, 0.01);
    assert_near(stats.area, 600.0 * PI, 0.3);
    assert_eq!(stats.corners, []);
}
