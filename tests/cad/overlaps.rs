//! Merging overlaps.

use std::f64::consts::PI;

use fairline::kurbo::Point;

use crate::common::{Random, Sandbox};
use crate::export::values;
use crate::support::*;

fn merged(data: &str, flags: &str) -> Traced {
    traced(svg(&format!("<path d='{data}'/>")), &format!("--overlaps merge {flags}"))
}

fn circle(x: f64, y: f64, r: f64) -> String {
    format!("M{x} {y}m-{r} 0a{r} {r} 0 0 0 {0} 0a{r} {r} 0 0 0 -{0} 0z", 2.0 * r)
}

#[test]
fn two_circles_become_one_outline_that_stays_on_them() {
    let data = circle(0.0, 0.0, 1.0) + &circle(1.0, 0.0, 1.0);
    let lens = 2.0 * PI / 3.0 - 0.75_f64.sqrt();
    near(merged(&data, "").sizes(), [2.0 * PI - lens]);
    near([merged(&data, "--fill-rule evenodd").sizes().iter().sum()], [2.0 * (PI - lens)]);
    assert!(merged(&data, "").distance((0.5, 0.75_f64.sqrt())) <= TOLERANCE);
}

#[test]
fn shared_edges_copies_and_holes_are_resolved() {
    near(merged("M0 0h2v2h-2zM2 0h2v2h-2z", "").sizes(), [8.0]);
    near(merged(&circle(0.0, 0.0, 1.0).repeat(3), "").sizes(), [PI]);
    near(merged("M0 0h4v4h-4zM1 1h2v2h-2z", "").sizes(), [16.0]);
    near(merged("M0 0h4v4h-4zM1 1v2h2v-2z", "").sizes(), [16.0, 4.0]);
    near(merged("M0 0l2 2v-2l-2 2z", "").sizes(), [1.0, 1.0]);
}

#[test]
fn the_elements_of_an_svg_file_are_merged_with_one_another() {
    let file =
        svg("<path d='M0 0h4v4h-4zM1 1h2v2h-2z' fill-rule='evenodd'/><path d='M3.5 0v4h2v-4z'/>
         <path d='M5 0h2v4h-2z'/>");
    near(traced(file, "--overlaps merge").sizes(), [28.0, 4.0]);
}

#[test]
fn no_point_of_the_outline_of_random_discs_is_inside_one() {
    let mut random = Random(9);
    let mut disc = || {
        (Point::new(random.between(0.0, 4.0), random.between(0.0, 4.0)), random.between(0.3, 1.5))
    };
    let discs: Vec<(Point, f64)> = (0..10).map(|_| disc()).collect();
    let data: String = discs.iter().map(|(at, radius)| circle(at.x, -at.y, *radius)).collect();
    let outside = |point: Point| {
        discs.iter().map(|(at, radius)| at.distance(point) - radius).fold(f64::INFINITY, f64::min)
    };
    let outline = merged(&data, "");
    assert!(outline.points().all(|point| outside(point).abs() <= TOLERANCE));
    let tops = discs.iter().map(|&(at, radius)| at + (0.0, radius));
    assert!(
        tops.filter(|&top| outside(top) > -1e-12).all(|top| outline.distance(top) <= TOLERANCE)
    );
}

#[test]
fn text_is_merged_for_a_cutter_unless_asked_not_to_be() {
    let sandbox = Sandbox::new();
    // The cedilla is a contour of its own, and the letters are pushed into one another.
    for (text, kept) in [("Ç", 2), ("HHH --letter-spacing -16", 3)] {
        assert_eq!(csv(&sandbox, &format!("text {text}")).contours.len(), 1);
        assert_eq!(csv(&sandbox, &format!("text {text} --overlaps keep")).contours.len(), kept);
    }
    let area = csv(&sandbox, "text OO --letter-spacing -30").areas().iter().sum::<f64>().abs();
    let drawn = picture(&sandbox, "text OO --letter-spacing -30 --raster exact");
    within(0.5, [area], [ink(&drawn)]);
    let run = sandbox.ok(&words("text Ç -o - --format dxf"));
    assert!(values(&run.stdout, "0").contains(&"SPLINE"));
    assert_eq!(traced(run.stdout, "").closed(), [true]);
}

#[test]
fn a_stroke_in_a_picture_follows_the_merged_outline() {
    // The union of the squares has a perimeter of 24, and they have 32, crossing twice.
    let sandbox = holding("in.svg", svg("<path d='M0 0h4v4h-4zM2 2h4v4h-4z'/>"));
    let line = "shape in.svg --scale 10 --fill none --stroke-width 2px --raster exact --overlaps";
    within(0.5, [ink(&picture(&sandbox, &format!("{line} merge")))], [2.0 * 240.0]);
    within(0.5, [ink(&picture(&sandbox, &format!("{line} keep")))], [2.0 * 320.0 - 8.0]);
}

#[test]
fn stroked_text_is_merged_at_any_zoom() {
    // The second H begins at 0.752 - 0.2 + 0.098 em, within the first one's right stem.
    for size in [1e3, 1e9] {
        let (x, y) = (1331.0 / 2048.0 * size, 0.1 * size);
        let spacing = -410.0 / 2048.0 * size;
        let view = format!("{},{y},{},{}", x - 2.0, x + 2.0, y + 10.0);
        let line =
            format!("text HH --size {size} --letter-spacing {spacing} --view {view} --fill none");
        let drawn = |flags| ink(&picture(&Sandbox::new(), &format!("{line} {flags}")));
        within(0.5, [drawn("--overlaps keep"), drawn("")], [15.0, 0.0]);
    }
}
