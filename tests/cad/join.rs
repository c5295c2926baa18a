//! Joining loose lines and arcs.

use std::f64::consts::{PI, TAU};

use fairline::kurbo::{Affine, Point, Vec2};

use crate::common::Random;
use crate::support::*;

const SQUARE: [(f64, f64); 5] = [(0.0, 0.0), (4.0, 0.0), (4.0, 4.0), (0.0, 4.0), (0.0, 0.0)];

fn lines(points: &[(f64, f64)]) -> String {
    points.windows(2).map(|side| line(side[0], side[1])).collect()
}

#[test]
fn shuffled_reversed_and_jittered_lines_make_one_ring() {
    let mut random = Random(4);
    for (count, jitter) in [(3, 0.0), (50, 1e-4), (2000, 1e-5), (8000, 1e-6)] {
        let mut sides = Vec::new();
        for index in 0..count {
            let mut ends = [index, index + 1].map(|corner| {
                let off =
                    Vec2::new(random.between(-jitter, jitter), random.between(-jitter, jitter));
                Point::ZERO
                    + 5.0 * Vec2::from_angle(TAU * f64::from(corner) / f64::from(count))
                    + off
            });
            ends.rotate_left(random.between(0.0, 2.0) as usize);
            sides.push((random.between(0.0, 1.0), line(ends[0], ends[1])));
        }
        sides.sort_by(|a, b| a.0.total_cmp(&b.0));
        let ring = traced(dxf(&sides.into_iter().map(|side| side.1).collect::<String>()), "");
        assert_eq!(ring.closed(), [true], "{count} lines");
        let area = 12.5 * f64::from(count) * (TAU / f64::from(count)).sin();
        within(1e-9 + 50.0 * jitter, ring.sizes(), [area]);
    }
}

#[test]
fn an_open_contour_is_stroked_and_reported_until_the_gap_is_allowed() {
    let file = dxf(&lines(&[&SQUARE[..4], &[(0.0, 0.5)]].concat()));
    let open = traced(&file, "");
    assert_eq!(open.closed(), [false]);
    open.says("1 contour stays open and is stroked, not filled");
    open.says("from (0, 0) to (0, 0.5)");
    let drawn = picture(&holding("in.dxf", &file), "shape in.dxf --scale 20 --raster exact");
    within(2.0, [ink(&drawn)], [1.5 * 20.0 * 15.5]);

    let closed = traced(&file, "--gap 0.6");
    near(closed.areas(), [16.0]);
    closed.says("the widest 5.0e-1");
}

#[test]
fn an_open_line_shows_both_on_the_fill_and_beside_it() {
    let sandbox = holding("in.dxf", dxf(&(lines(&SQUARE) + &line((2.0, 2.05), (6.0, 2.05)))));
    for raster in ["exact", "tiny-skia"] {
        let drawn =
            picture(&sandbox, &format!("shape in.dxf --view 0,0,8,4 --scale 10 --raster {raster}"));
        let probes = [(10, 19), (30, 19), (30, 10), (50, 19), (50, 10)];
        assert_eq!(probes.map(|(x, y)| drawn.get_pixel(x, y)[0]), [0, 255, 0, 0, 255]);
    }
}

#[test]
fn the_nearest_ends_are_joined_first() {
    // Two triangles, tip to tip. Each tip is open, and all four ends are within the gap.
    let left = lines(&[(-0.1, 0.01), (-5.0, 2.0), (-5.0, -2.0), (-0.1, -0.01)]);
    let right = lines(&[(0.1, 0.01), (5.0, 2.0), (5.0, -2.0), (0.1, -0.01)]);
    assert_eq!(traced(dxf(&(left + &right)), "--gap 1").closed(), [true, true]);
}

#[test]
fn spurs_and_lines_across_do_not_spoil_a_ring() {
    for extra in [line((4.0, 4.0), (6.0, 5.0)), line((0.0, 0.0), (4.0, 4.0))] {
        let shape = traced(dxf(&(extra + &lines(&SQUARE))), "");
        assert_eq!(shape.closed(), [false, true]);
        near(shape.sizes(), [0.0, 16.0]);
    }
}

#[test]
fn rings_that_touch_at_a_corner_stay_apart() {
    let other = lines(&SQUARE.map(|(x, y)| (x + 4.0, y + 4.0)));
    near(traced(dxf(&(lines(&SQUARE) + &other)), "").sizes(), [16.0, 16.0]);
}

#[test]
fn duplicates_do_not_cancel_out() {
    let backwards: Vec<_> = SQUARE.into_iter().rev().collect();
    let polyline = "0=LWPOLYLINE 70=1 10=4 20=4 10=0 20=4 10=0 20=0 10=4 20=0";
    for copy in [&lines(&backwards), polyline] {
        let shape = traced(dxf(&(lines(&SQUARE) + copy)), "");
        near(shape.sizes(), [16.0]);
        shape.says("4 duplicate entities are left out");
    }
    near(traced(dxf("0=CIRCLE 40=1 0=CIRCLE 40=1 230=-1"), "").sizes(), [PI]);
}

#[test]
fn two_arcs_between_the_same_ends_are_a_ring() {
    near(traced(dxf("0=ARC 40=1 50=0 51=180 0=ARC 40=1 50=180 51=0"), "").areas(), [PI]);
}

#[test]
fn lines_arcs_and_splines_join_one_another() {
    let shape = traced(sample("curves.dxf"), "");
    assert_eq!(shape.closed(), [true, true, true, false]);
    // A quarter disc, and under it a circular segment with a chord of 2 and a height of 1/4.
    let (radius, angle) = (2.125_f64, 4.0 * 0.25_f64.atan());
    near(&shape.sizes()[..2], [PI + 0.5 * radius.powi(2) * (angle - angle.sin()), 1.25 * PI]);
}

#[test]
fn lines_that_overlap_along_a_side_close_it() {
    let rest = [(4.0, 0.0), (4.0, 4.0), (0.0, 4.0), (0.0, 0.0)];
    let sides: [&[(f64, f64)]; 3] = [
        &[(0.0, 2.4), (1.6, 4.0)],
        &[(4.0, 1.0), (0.0, 3.0), (0.5, 0.7)],
        &[(0.0, 2.0), (3.0, 1.0), (1.5, 4.0), (2.0, 3.5)],
    ];
    for (side, degrees) in sides.iter().flat_map(|s| [0.0, 30.0, 90.0, 180.0].map(|d| (s, d))) {
        let turn = Affine::rotate(f64::to_radians(degrees)).then_translate((700.0, -30.0).into());
        // Files often have six decimals.
        let place = |point: (f64, f64)| {
            let Point { x, y } = turn * Point::from(point);
            ((x * 1e6).round() / 1e6, (y * 1e6).round() / 1e6)
        };
        let parts = side.iter().map(|&(from, to)| line(place((from, 0.0)), place((to, 0.0))));
        let shape = traced(dxf(&(parts.collect::<String>() + &lines(&rest.map(place)))), "");
        assert_eq!(shape.closed(), [true], "{side:?} at {degrees}");
        near(shape.sizes(), [16.0]);
        shape.says(&format!("{} lines overlap", side.len()));
    }
}

#[test]
fn a_polyline_that_runs_past_its_start_is_closed() {
    let file = dxf("0=LWPOLYLINE 10=1 20=0 10=4 20=0 10=4 20=4 10=0 20=4 10=0 20=0 10=3 20=0");
    let shape = traced(file, "");
    assert_eq!(shape.closed(), [true]);
    near(shape.sizes(), [16.0]);
}

#[test]
fn lines_side_by_side_and_parts_that_touch_are_not_overlaps() {
    let apart =
        traced(dxf(&(line((0.0, 0.0), (3.0, 0.0)) + &line((1.0, 0.001), (4.0, 0.001)))), "");
    assert_eq!(apart.contours.iter().map(Vec::len).collect::<Vec<_>>(), [2, 2]);
    let other = lines(&SQUARE.map(|(x, y)| (x + 4.0, y + 1.0)));
    near(traced(dxf(&(lines(&SQUARE) + &other)), "").sizes(), [16.0, 16.0]);
}

#[test]
fn a_drawing_whose_squares_underflow_is_joined() {
    let tiny = SQUARE.map(|(x, y)| (x * 1e-259, y * 1e-259));
    let file = fairline::formats::ShapeReader::new().read(dxf(&lines(&tiny)).as_bytes(), "a.dxf");
    let curves = file.unwrap().shapes()[0].curves(1e-260).unwrap();
    assert!(curves.len() == 1 && curves[0].is_closed());
}
