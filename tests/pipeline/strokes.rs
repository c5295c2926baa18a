//! Strokes, against the areas of the figures that they should cover.

use std::f64::consts::PI;

use fairline::kurbo::{BezPath, Cap, Circle, Join, Point, Shape as _};
use fairline::{Color, Length, OutlineMode, Rasterizer, Shape, Stroke, Style};

use crate::support::{self, assert_true, window};
use crate::truth;

fn pen(width: f64) -> Stroke {
    Stroke::new(Color::BLACK).width(Length::Pixels(width))
}

fn drawing(path: &BezPath, stroke: Stroke) -> fairline::Drawing {
    let shape = Shape::from_path(path, OutlineMode::Exact).unwrap();
    support::drawing(shape, Style::fill(Color::TRANSPARENT).stroke(stroke), window(100, 100))
}

/// The inked area in pixels.
fn area(path: &str, stroke: Stroke) -> f64 {
    let drawing = drawing(&BezPath::from_svg(path).unwrap(), stroke).rasterizer(Rasterizer::Exact);
    support::ink(&drawing.render().unwrap()).into_iter().map(f64::from).sum::<f64>() / 255.0
}

#[track_caller]
fn assert_near(found: f64, right: f64) {
    assert!((found - right).abs() < 0.25, "{found} is not {right}");
}

/// 50 px long.
const LINE: &str = "M20.3,20.1 l30,40";

#[test]
fn a_thin_line_keeps_its_weight() {
    for width in [0.05, 0.2, 0.5, 1.0, 3.0] {
        assert_near(area(LINE, pen(width).cap(Cap::Butt)), 50.0 * width);
    }
}

#[test]
fn a_level_hairline_keeps_its_weight_by_default() {
    for width in [0.02, 0.05, 0.2, 0.3, 0.9] {
        let line = BezPath::from_svg("M0,50.5 h100").unwrap();
        let darkest = support::ink(&drawing(&line, pen(width)).render().unwrap()).into_iter().max();
        assert!((f64::from(darkest.unwrap()) - 255.0 * width).abs() <= 1.0, "{width}: {darkest:?}");
    }
}

#[test]
fn caps_add_their_area() {
    for (cap, extra) in [(Cap::Butt, 0.0), (Cap::Square, 100.0), (Cap::Round, 25.0 * PI)] {
        assert_near(area(LINE, pen(10.0).cap(cap)), 500.0 + extra);
    }
}

#[test]
fn joins_add_their_area() {
    for (join, corner) in [(Join::Miter, 25.0), (Join::Bevel, 12.5), (Join::Round, 6.25 * PI)] {
        let elbow = area("M50,10 l30,40 l-40,30", pen(10.0).cap(Cap::Butt).join(join));
        assert_near(elbow, 1000.0 - 25.0 + corner);
    }
}

#[test]
fn dashes_cover_their_share() {
    let dashes = |lengths: [f64; 2]| lengths.map(Length::Pixels);
    assert_near(area(LINE, pen(2.0).cap(Cap::Butt).dashes(dashes([7.0, 3.0]))), 70.0);
    assert_near(area(LINE, pen(4.0).cap(Cap::Round).dashes(dashes([0.0, 12.0]))), 5.0 * 4.0 * PI);
}

#[test]
fn a_stroked_circle_is_a_ring_and_a_tight_one_a_disc() {
    let circle = |radius: f64| Circle::new(Point::new(50.2, 49.7), radius).to_path(1e-6);
    for (radius, width) in [(40.0, 0.3), (30.0, 12.0), (3.0, 40.0)] {
        let sides =
            [radius + 0.5 * width, radius - 0.5 * width].into_iter().filter(|&side| side > 0.0);
        let polygons: Vec<_> = sides.flat_map(|side| truth::polygons(&circle(side))).collect();
        let truth = truth::coverage(&polygons, truth::even_odd, window(100, 100));
        assert_true(&drawing(&circle(radius), pen(width)), &truth, (radius, width));
    }
}
