//! Files that ask for too much are refused, and large ones below the limits are read.

use std::f64::consts::TAU;

use fairline::kurbo::{Point, Vec2};

use crate::support::*;

/// Blocks `0` to `depth`, each but the first of which inserts the one before, `copies` times.
fn nested(depth: usize, copies: usize) -> String {
    let block = |level: usize| {
        let insert = format!("0=INSERT 2={} 10=1 ", level - 1).repeat(copies);
        format!("0=BLOCK 2={level} {insert} 0=ENDBLK ")
    };
    let blocks: String = (1..=depth).map(block).collect();
    let innermost = "0=BLOCK 2=0 0=CIRCLE 40=1 0=ENDBLK";
    dxf_of_blocks(&format!("{innermost} {blocks}"), &format!("0=INSERT 2={depth}"))
}

#[test]
fn a_block_that_inserts_itself_is_refused() {
    let blocks = "0=BLOCK 2=A 0=INSERT 2=B 0=ENDBLK 0=BLOCK 2=B 0=INSERT 2=A 0=ENDBLK";
    refused("a.dxf", dxf_of_blocks(blocks, "0=INSERT 2=A"), &["line", "\"A\" inserts itself"]);
}

#[test]
fn blocks_nest_to_the_limit() {
    near(traced(nested(99, 1), "").bounds(), [98.0, -1.0, 100.0, 1.0]);
    refused("a.dxf", nested(100, 1), &["limit of 100 levels"]);
    refused("a.dxf", nested(20_000, 1), &["limit of 100 levels"]);
}

#[test]
fn expansion_is_counted_before_it_is_done() {
    refused("a.dxf", nested(60, 2), &["limit of 1000000 DXF entities"]);
    let array = |side| format!("0=INSERT 2=B 70={side} 71={side} 44=1 45=1");
    for content in ["0=CIRCLE 40=1", ""] {
        let file = dxf_of_blocks(&format!("0=BLOCK 2=B {content} 0=ENDBLK"), &array(32767));
        refused("a.dxf", file, &["limit of 1000000 DXF entities"]);
    }
    let long = format!("0=BLOCK 2=B 0=LWPOLYLINE {} 0=ENDBLK", "10=0 20=0 10=1 20=1 ".repeat(500));
    refused("a.dxf", dxf_of_blocks(&long, &array(500)), &["limit of 4000000 points"]);
    let spline: String = (0..33).map(|x| format!("10={x} 20={} ", x % 2)).collect();
    let steep =
        dxf_of_blocks(&format!("0=BLOCK 2=B 0=SPLINE 71=32 {spline} 0=ENDBLK"), &array(100));
    refused("a.dxf", steep, &["limit of 4000000 points"]);
    refused("a.dxf", dxf("0=SPLINE 71=5000 10=0 20=0"), &["limit of 32", "degree"]);
}

#[test]
fn svg_that_expands_without_end_is_refused() {
    refused("a.svg", svg("<g id='a'><use href='#a'/></g>"), &["uses itself"]);
    refused("a.svg", svg(&"<g>".repeat(100_000)), &["limit of 200 levels"]);
    let level = |n: usize| format!("<g id='g{}'><use href='#g{n}'/><use href='#g{n}'/></g>", n + 1);
    let doubling: String = (0..60).map(level).collect();
    refused("a.svg", svg(&format!("<g id='g0'/>{doubling}")), &["limit of 500000 SVG elements"]);
    let entities = "<!DOCTYPE svg [<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]>";
    refused("a.svg", format!("{entities}{}", svg("&b;")), &["entity"]);
}

#[test]
fn crowded_ends_are_joined_without_losing_a_line() {
    const COUNT: u32 = 5000;
    let spoke = |index| Vec2::from_angle(TAU * f64::from(index) / f64::from(COUNT));
    for hub in [0.0, 1e-5] {
        let spokes = (0..COUNT).map(|i| line(Point::ZERO + hub * spoke(i), Point::ZERO + spoke(i)));
        let star = traced(dxf(&spokes.collect::<String>()), "");
        let sides = star.contours.iter().flat_map(|points| points.windows(2));
        assert_eq!(sides.filter(|side| side[0].distance(side[1]) > 0.9).count(), COUNT as usize);
    }
}

#[test]
fn loose_ends_at_the_centre_of_a_ring_leave_it_whole() {
    let corner = |index: u32| Vec2::from_angle(TAU * f64::from(index % 5000) / 5e3).to_point();
    let speck = |index: u32| line((0.0, f64::from(index) * 1e-8), (1e-4, f64::from(index) * 1e-8));
    let entities = (0..5000).map(|index| line(corner(index), corner(index + 1)) + &speck(index));
    let shape = traced(dxf(&entities.collect::<String>()), "--gap 1e-9");
    assert_eq!(shape.closed(), [vec![true], vec![false; 5000]].concat());
}

#[test]
fn outlines_that_are_too_tangled_are_not_merged() {
    for (count, bar, cause) in [
        (600, "M@ -1h.5v1001h-.5zM-1 @h1001v.5h-1001z", "crossings"),
        (1200, "M@ 0h5000v1h-5000z", "crossings"),
        (3000, "M0 @h5000v1.5h-5000z", "run sideways"),
    ] {
        let bars: String = (0..count).map(|at| bar.replace('@', &at.to_string())).collect();
        holding("in.svg", svg(&format!("<path d='{bars}'/>")))
            .fails(&words("shape in.svg --overlaps merge -o a.dxf"), &["limit", cause]);
    }
}

#[test]
fn thousands_of_copies_merge_into_one() {
    let copies = svg(&format!("<path d='{}'/>", "M0 0h1v1h-1z".repeat(20_000)));
    near(traced(copies, "--overlaps merge").sizes(), [1.0]);
}

#[test]
fn names_from_a_file_cannot_break_a_message_or_an_export() {
    let sandbox = holding("in.dxf", dxf("0=CIRCLE 40=1 8=</svg>\x1b[2J 0=\x1b[2J"));
    let run = sandbox.run(&words("shape in.dxf --layer other -o a.svg"));
    assert!(run.stderr.contains(r#""</svg>\u{1b}[2J""#), "{}", run.stderr);
    let run = sandbox.ok(&words("shape in.dxf -o - --format svg"));
    assert!(!run.stderr.contains('\x1b') && !run.stdout.contains("[2J"), "{run:?}");

    let run = sandbox.ok(&["text", "</svg><a>&\n0\nEOF", "-o", "-", "--format", "svg"]);
    let document = roxmltree::Document::parse(&run.stdout).unwrap();
    let mut elements = document.descendants().filter(roxmltree::Node::is_element).skip(1);
    assert!(elements.all(|element| element.has_tag_name("path")));
}

/// `2^doublings` copies of an element. With a `step`, they stand that far apart in a grid.
fn repeated(element: &str, doublings: u32, step: u32) -> String {
    let level = |n: u32| {
        let (axis, by) = (["x", "y"][n as usize % 2], step << (n / 2));
        format!("<g id='g{}'><use href='#g{n}'/><use href='#g{n}' {axis}='{by}'/></g>", n + 1)
    };
    let levels: String = (0..doublings).map(level).collect();
    svg(&format!("<defs><g id='g0'>{element}</g>{levels}</defs><use href='#g{doublings}'/>"))
}

#[test]
fn the_limits_on_merging_hold_for_all_the_shapes_together() {
    let crescent = "<path d='M0 0A5 5 0 1 0 0 8A4.5 4.5 0 0 1 0 0z'/>";
    let stacked = holding("in.svg", repeated(crescent, 12, 0));
    let cause = "limit of 2000000 segments in outlines that overlap";
    stacked.fails(&words("shape in.svg --overlaps merge -o a.dxf"), &[cause, "larger --tolerance"]);
    // Measuring has a tolerance of its own, so that advice would not help.
    stacked.fails(&words("shape in.svg --stats"), &[&format!("{cause}\n")]);
    // A grating of n bars has 4n² crossings, so each is within the limit and their sum is not.
    let grating = |bars: u32, x: i32| {
        let bar = |at| format!("M{at} -1h.5v{0}h-.5zM-1 {at}h{0}v.5h-{0}z", bars + 1);
        format!("<path transform='translate({x})' d='{}'/>", (0..bars).map(bar).collect::<String>())
    };
    holding("in.svg", svg(&(grating(60, -100) + &grating(498, 0))))
        .fails(&words("shape in.svg --overlaps merge -o a.dxf"), &["limit of 1000000 crossings"]);
}

#[test]
fn the_areas_of_many_circles_add_up() {
    let run =
        holding("in.svg", repeated("<circle r='1'/>", 10, 3)).ok(&words("shape in.svg --json"));
    let stats: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    within(1e-4, [stats["area"].as_f64().unwrap()], [512.0 * TAU]);
}

#[test]
fn clipping_is_counted_over_all_the_viewports() {
    let zigzag = format!("<path d='M0 0{}'/>", "l1 1l-1 -1.0001".repeat(500));
    let copies = repeated(&zigzag, 7, 0);
    let inner = "<svg viewBox='-9 -9 99 99' width='99' height='99' x='-9' y='-9'>".repeat(150);
    let nested = svg(&format!("{inner}{copies}{}", "</svg>".repeat(150)));
    refused("a.svg", nested, &["limit of 16000000 lines and curves in clipping windows"]);
}

#[test]
fn fitting_is_counted_over_all_the_shapes() {
    holding("in.svg", repeated("<circle r='1'/>", 16, 0))
        .fails(&words("shape in.svg --tolerance 1e-13 -o a.dxf"), &["limit of 8000000 spans"]);
}
