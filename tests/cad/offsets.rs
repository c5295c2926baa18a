//! Kerf, offsets and shared edges. `against_shapely.py` compares harder shapes with another program.

use std::f64::consts::PI;

use fairline::kurbo::Vec2;

use crate::common::{Random, Sandbox};
use crate::results::*;
use crate::support::*;

fn polygon(points: &[(f64, f64)]) -> String {
    dxf(&points
        .iter()
        .fold("0=LWPOLYLINE 70=1".into(), |all: String, (x, y)| format!("{all} 10={x} 20={y}")))
}

const DUMBBELL: [(f64, f64); 12] = [
    (0.0, 0.0),
    (10.0, 0.0),
    (10.0, 4.5),
    (20.0, 4.5),
    (20.0, 0.0),
    (30.0, 0.0),
    (30.0, 10.0),
    (20.0, 10.0),
    (20.0, 5.5),
    (10.0, 5.5),
    (10.0, 10.0),
    (0.0, 10.0),
];

#[test]
fn a_kerf_grows_the_part_and_shrinks_its_holes_whichever_way_they_run() {
    for (x0, x1) in [(0.0, 40.0), (40.0, 0.0)] {
        let plate = dxf(&(rectangle([x0, 0.0, x1, 20.0], "") + "0=CIRCLE 10=9 20=9 40=4"));
        measured(&plate, "--kerf 1").has_area(860.0 + 0.25 * PI - 12.25 * PI);
        measured(&plate, "--offset -1").has_area(38.0 * 18.0 - 25.0 * PI);
        let file = written_dxf(&holding("in", &plate), "shape in --kerf 1");
        assert_eq!(file.summary(), "CIRCLE:0 LWPOLYLINE:0");
        assert_eq!(file.entities[0].numbers(40), [3.5]);
        within(1e-12, file.entities[1].numbers(42), [(PI / 8.0).tan(); 4]);
    }
}

#[test]
fn an_arc_that_is_used_up_leaves_a_sharp_corner() {
    let rounded = svg("<rect width='20' height='10' rx='2'/>");
    measured(&rounded, "--offset -1").has_area(144.0 - 4.0 + PI);
    measured(&rounded, "--offset -2").has_area(96.0);
    within(1e-6, [measured(&rounded, "--offset -3").length], [36.0]);
}

#[test]
fn every_point_of_an_offset_is_at_its_distance() {
    let mut random = Random(5);
    let corner =
        |i: u32| (random.between(4.0, 10.0) * Vec2::from_angle(f64::from(i) * PI / 20.0)).into();
    let star = polygon(&(0..40).map(corner).collect::<Vec<_>>());
    for (sandbox, line) in
        [(holding("in", star), "shape in"), (Sandbox::new(), "text &g --size 40")]
    {
        let outline = csv(&sandbox, &format!("{line} --tolerance 1e-3"));
        for distance in [-1.2_f64, 0.3, 2.5] {
            let moved = csv(&sandbox, &format!("{line} --offset {distance} --tolerance 0.01"));
            assert!(moved.closed().iter().all(|&closed| closed));
            let points: Vec<_> = moved
                .contours
                .iter()
                .flat_map(|c| c.windows(2))
                .flat_map(|s| [s[0], s[0].midpoint(s[1])])
                .collect();
            within(
                0.011,
                points.iter().map(|&point| outline.distance(point)).collect::<Vec<_>>(),
                vec![distance.abs(); points.len()],
            );
        }
    }
}

#[test]
fn what_vanishes_is_reported_with_its_place() {
    let plate = rectangle([-5.0, -5.0, 35.0, 15.0], "");
    for kerf in [2, 3] {
        let holed = dxf(&format!("{plate} 0=CIRCLE 10=7 20=3 40=1"));
        let found = measured(holed, &format!("--kerf {kerf}"));
        let half = 0.5 * f64::from(kerf);
        found.has_area(800.0 + 120.0 * half + PI * half * half).says("a hole vanishes at (7, 3)");
    }
    measured(polygon(&DUMBBELL), "--offset -0.6").says("a neck vanishes").says("at (15, 5)");
    assert_eq!(measured(polygon(&DUMBBELL), "--offset -0.4").said, "");
    let as_hole =
        polygon(&DUMBBELL).replacen("0\nLWPOLYLINE", &(tags(&plate) + "0\nLWPOLYLINE"), 1);
    measured(as_hole, "--kerf 1.2").says("a neck or gap vanishes").says("at (15, 5)");
    let slotted = [
        (0.0, 0.0),
        (20.0, 0.0),
        (20.0, 4.9),
        (10.0, 4.9),
        (10.0, 5.1),
        (20.0, 5.1),
        (20.0, 10.0),
        (0.0, 10.0),
    ];
    measured(polygon(&slotted), "--kerf 0.5").says("a narrow slot vanishes at (15");
    let parts = dxf(&format!("{plate} 0=CIRCLE 10=50 20=3 40=1"));
    measured(parts, "--offset -2").says("a part vanishes at (50, 3)");
    holding("in", dxf("0=CIRCLE 40=1"))
        .fails(&words("shape in --offset -1 -o a.dxf"), &["leaves nothing"]);
}

#[test]
fn engraved_and_open_lines_stay_where_they_are() {
    let sandbox = case("cut_engrave.dxf");
    let xs = |flags: &str| {
        let file = written_dxf(&sandbox, &format!("shape cut_engrave.dxf --kerf 2 {flags}"));
        let least = |layer| {
            file.entities
                .iter()
                .filter(|e| e.text(8) == layer)
                .flat_map(|e| e.numbers(10))
                .fold(99.0, f64::min)
        };
        ["CUT", "ENGRAVE", "BEND"].map(least)
    };
    near(xs(""), [-1.0, 60.0, 50.0]);
    near(xs("--engrave none"), [-1.0, 61.0, 50.0]);
    near(xs("--engrave cut"), [0.0, 59.0, 50.0]);
    measured_case("cut_engrave.dxf", "--kerf 2")
        .says(r#"moved: "CUT"; taken as engraved, and not moved: "BEND", "ENGRAVE""#);
    let file =
        written_dxf(&case("same_on_two_layers.dxf"), "shape same_on_two_layers.dxf --kerf 2");
    let radii: Vec<_> =
        file.entities.iter().map(|circle| (circle.text(8), circle.numbers(40)[0])).collect();
    assert_eq!(radii, [("ENGRAVE", 20.0), ("CUT", 21.0)]);
    holding("in", bracket().replace("TEXT", "LINE"))
        .ok(&words("shape in --kerf 1 --engrave holes -o a.dxf"));
    holding("in", dxf("0=CIRCLE 40=1"))
        .fails(&words("shape in --kerf 1 --engrave X -o a.dxf"), &["\"x\"", "\"0\""]);
}

#[test]
fn in_an_svg_file_the_colour_round_the_outside_is_cut() {
    let file = svg(
        "<g fill='none' stroke='red'><circle r='9'/><circle r='2'/><circle cx='5' r='1' stroke='blue'/></g>",
    );
    let written = written_dxf(&holding("in", file), "shape in --kerf 1");
    assert_eq!(
        written.entities.iter().flat_map(|e| e.numbers(40)).collect::<Vec<_>>(),
        [1.0, 1.5, 9.5]
    );
    measured(svg("<circle r='9'/><circle r='2' fill='white'/>"), "--kerf 1").has_area(88.0 * PI);
    measured(svg("<circle r='9'/><circle r='9' fill='none' stroke='red'/>"), "--kerf 2")
        .has_area(100.0 * PI);
}

#[test]
fn a_perforated_plate_and_islands_in_its_holes_are_offset() {
    let block = "0=BLOCK 2=B 0=CIRCLE 40=1 0=ENDBLK";
    let holes = "0=INSERT 2=B 10=2 20=2 70=20 71=20 44=3 45=3 0=CIRCLE 10=2 20=2 40=0.5";
    let plate = dxf_of_blocks(block, &(rectangle([0.0, 0.0, 61.0, 61.0], "") + holes));
    // Flattened at this tolerance, the holes alone would be past the limit on merging.
    measured(plate, "--kerf 0.2 --tolerance 1e-6")
        .has_area(3721.0 + 24.4 + (0.01 + 0.36 - 400.0 * 0.81) * PI);
}

#[test]
fn the_kerf_is_in_the_new_unit_and_size() {
    near(
        measured_case("inch_plate.dxf", "--to-units mm --resize 200x --kerf 2").bounds,
        [-1.0, -1.0, 201.0, 101.0],
    );
}

#[test]
fn a_picture_shows_the_offset_over_the_original() {
    let line = "shape in --offset 5 --show-original --view -20,-20,20,20 --scale 1 --stroke-width 4px --stroke none";
    let drawn = picture(&holding("in", dxf("0=CIRCLE 40=10")), line);
    let probes = [20, 31, 35, 39].map(|x| drawn.get_pixel(x, 20).0);
    assert_eq!(probes, [[190, 190, 190, 255], [255; 4], [213, 30, 0, 255], [255; 4]]);
}

#[test]
fn an_edge_that_two_parts_share_is_cut_once_on_request() {
    let lengths = ["", "--cut-once"].map(|flag| measured_case("shared_edge.dxf", flag).length);
    near(lengths, [320.0, 290.0]);
    let half_discs = "0=LWPOLYLINE 70=1 10=-1 20=0 42=1 10=1 20=0 0=LWPOLYLINE 70=1 10=-2 20=0 10=-1 20=0 42=1 10=1 20=0 10=2 20=0 10=2 20=-2 10=-2 20=-2";
    let staggered = rectangle([0.0, 0.0, 4.0, 4.0], "") + &rectangle([4.0, 1.0, 6.0, 9.0], "");
    let engraved = rectangle([0.0, 0.0, 4.0, 4.0], "") + "0=LINE 8=ENGRAVE 10=1 11=2";
    let tangent = rectangle([0.0, 0.0, 4.0, 4.0], "") + "0=CIRCLE 10=5 20=2 40=1";
    for (entities, length) in [
        (half_discs, 12.0 + PI),
        (&staggered, 33.0),
        (&engraved, 17.0),
        (&tangent, 16.0 + 2.0 * PI),
    ] {
        let sandbox = holding("in", dxf(entities));
        let lines = csv(&sandbox, "shape in --cut-once --tolerance 1e-5");
        let sides = lines.contours.iter().flat_map(|points| points.windows(2));
        near([sides.map(|side| side[0].distance(side[1])).sum()], [length]);
    }
}

#[test]
fn parts_that_touch_still_come_apart_after_a_kerf() {
    let found = measured_case("shared_edge.dxf", "--kerf 1");
    near([found.says("touch").length], [260.0 + PI + 31.0]);
    // These are one kerf apart, so their paths fall together.
    let apart = dxf(&(rectangle([0.0, 0.0, 4.0, 4.0], "") + &rectangle([5.0, 0.0, 9.0, 4.0], "")));
    near([measured(apart, "--kerf 1").length], [28.0 + 2.0 * PI]);
}

#[test]
fn wrong_values_are_refused_in_one_line() {
    for (flags, cause) in [
        ("--kerf -1", "--offset"),
        ("--kerf 1 --offset 1", "cannot be used"),
        ("--offset nan", "finite"),
        ("--offset 1e300", "within"),
        ("--offset 1e30", "limit"),
        ("--engrave A", "--kerf"),
        ("--arcs --polyline", "cannot be used"),
        ("--arcs --tolerance 1e-13", "limit"),
    ] {
        Sandbox::new().fails(&words(&format!("text O {flags} -o a.dxf")), &[cause]);
    }
}

#[test]
fn a_long_list_of_layers_says_how_many_it_leaves_out() {
    let circles: String = (0..35).map(|n| format!("0=CIRCLE 8=L{n} 10={} 40=1 ", 3 * n)).collect();
    holding("in.dxf", dxf(&circles))
        .fails(&words("shape in.dxf --kerf 0.1 --engrave x -o a.dxf"), &["and 5 more"]);
}

#[test]
fn a_stray_line_names_its_layer_and_chosen_layers_need_no_warning() {
    let plate = dxf("0=CIRCLE 8=Outline 40=9 0=CIRCLE 8=Holes 40=1 0=LINE 8=Center 10=-12 11=12");
    let all = traced(&plate, "--kerf 0.2");
    all.says(r#"on the layer "Center""#);
    all.says("--layer chooses");
    all.says(r#"the layers "Holes", "Outline" are all taken as cut"#);
    assert_eq!(traced(&plate, "--kerf 0.2 --layer Outline --layer Holes").said, "");
}
