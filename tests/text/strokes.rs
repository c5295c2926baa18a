//! Single-line fonts.

use fairline::kurbo::{PathEl, Rect};
use fairline::text::{Layout, Typesetter};

use crate::common::{Sandbox, project};
use crate::support::*;

const STICK: &str = "tests/text/fonts/stick.ttf";
const OPEN: &str = "tests/text/fonts/single-line.otf";

/// The number of spans of each curve, and whether it is closed.
fn curves(layout: &Layout) -> Vec<(usize, bool)> {
    let curves = layout.shape().curves(0.01).unwrap();
    let is_closed =
        |own: &fairline::Curve| own.to_path().iter().any(|part| part == PathEl::ClosePath);
    curves.iter().map(|own| (own.span_count(), is_closed(own))).collect()
}

#[test]
fn retraced_strokes_are_drawn_once() {
    for flag in [false, true] {
        let layout =
            Typesetter::new(&open(STICK)).size(100.0).single_line(flag).layout("LIH").unwrap();
        assert_eq!(curves(&layout), [2, 1, 1, 1, 1].map(|spans| (spans, false)));
        assert!(layout.warnings().is_empty());
    }
    // A line 70 pixels long and 1.5 wide.
    let one = Typesetter::new(&open(STICK)).size(100.0).layout("I").unwrap();
    assert!((ink(&picture(&one, Rect::new(0.0, -5.0, 60.0, 75.0))) - 105.0).abs() < 0.5);
}

#[test]
fn open_paths_stay_open_when_asked_and_else_get_advice() {
    let typesetter = Typesetter::new(&open(OPEN));
    let closed = typesetter.layout("LI").unwrap();
    assert_eq!(curves(&closed), [(3, true), (1, false)]);
    assert_mentions(&closed.warnings()[0], &["single-line"]);
    assert_eq!(
        curves(&typesetter.single_line(true).layout("LI").unwrap()),
        [(2, false), (1, false)]
    );
}

#[test]
fn a_cutter_gets_each_stroke() {
    let sandbox = Sandbox::new();
    let strokes = |text, font, more: &[&str]| {
        let run =
            sandbox.ok(&[&["text", text, "--font", &project(font), "-o", "s.dxf"], more].concat());
        assert_eq!(run.stderr, "");
        sandbox.read("s.dxf").lines().filter(|line| matches!(*line, "LINE" | "LWPOLYLINE")).count()
    };
    assert_eq!([strokes("LIH", STICK, &[]), strokes("LI", OPEN, &["--single-line"])], [5, 2]);
}
