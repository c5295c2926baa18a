//! HATCH, SOLID and text in DXF, and contours that are drawn twice.

use std::f64::consts::PI;

use crate::results::*;
use crate::support::*;

/// A HATCH with one boundary of these edges.
fn hatch(edges: &str) -> String {
    format!(" 0=HATCH 10=0 20=0 91=1 92=1 {edges} 97=0 75=0 76=1 98=1 10=99 20=99 ")
}

#[test]
fn a_contour_drawn_twice_in_different_pieces_counts_once() {
    measured_case("circle_over_arcs.dxf", "").has_area(1500.0 - 25.0 * PI).says("duplicate");
    let arcs = |cuts: &[i32]| {
        cuts.windows(2).map(|a| format!(" 0=ARC 40=2 50={} 51={}", a[0], a[1])).collect::<String>()
    };
    let bulged = "0=LWPOLYLINE 70=1 10=0 20=2 42=-1 10=0 20=-2 42=-1";
    for copy in [
        &arcs(&[0, 90, 180, 270, 360]),
        &arcs(&[0, 100, 360]),
        &arcs(&[5, 77, 365]),
        bulged,
        "0=ELLIPSE 21=2 40=1",
    ] {
        let found = measured(dxf(&format!("{} {copy}", arcs(&[0, 180, 360]))), "");
        near([found.has_area(4.0 * PI).length], [4.0 * PI]);
    }
    let split = "0=LWPOLYLINE 70=1 10=0 20=0 10=1 20=0 10=4 20=0 10=4 20=4 10=0 20=4";
    measured(dxf(&(rectangle([0.0, 0.0, 4.0, 4.0], "") + split)), "").has_area(16.0);
    // These have the same box, or nearly the same size, and are not the same.
    measured(dxf(&(rectangle([-1.0, -1.0, 1.0, 1.0], "") + "0=CIRCLE 40=1")), "")
        .has_area(4.0 - PI);
    measured(dxf("0=CIRCLE 40=100 0=CIRCLE 40=99.9"), "").has_area(19.99 * PI);
}

#[test]
fn the_boundaries_of_filled_areas_are_contours() {
    measured_case("hatch_only.dxf", "").has_area(700.0);
    for (entity, area, bounds) in [
        ("0=SOLID 10=0 20=0 11=4 21=0 12=0 22=2 13=4 23=2".into(), 8.0, [0.0, 0.0, 4.0, 2.0]),
        ("0=SOLID 10=0 20=0 11=4 21=0 12=0 22=2 230=-1".into(), 4.0, [-4.0, 0.0, 0.0, 2.0]),
        (
            hatch("72=1 10=1 20=0 11=-1 21=0 72=2 10=0 20=0 40=1 50=0 51=180 73=1"),
            PI / 2.0,
            [-1.0, 0.0, 1.0, 1.0],
        ),
        (
            hatch("72=2 10=0 20=0 40=1 50=0 51=180 73=0 72=1 10=-1 20=0 11=1 21=0"),
            PI / 2.0,
            [-1.0, -1.0, 1.0, 0.0],
        ),
        (
            hatch("72=3 10=0 20=0 11=0 21=2 40=0.5 50=0 51=360 73=1"),
            2.0 * PI,
            [-1.0, -2.0, 1.0, 2.0],
        ),
        (
            hatch(
                "72=4 94=2 73=0 74=0 95=6 96=3 40=0 40=0 40=0 40=1 40=1 40=1 10=0 20=0 10=1 20=2 10=2 20=0 72=1 10=2 20=0 11=0 21=0",
            ),
            4.0 / 3.0,
            [0.0, 0.0, 2.0, 1.0],
        ),
    ] {
        near(measured(dxf(&entity), "").has_area(area).bounds, bounds);
    }
}

#[test]
fn a_boundary_that_follows_outlines_counts_once() {
    let disc = hatch("72=2 10=0 20=0 40=2 50=0 51=360 73=1");
    let found = measured(dxf(&format!("{disc} 0=CIRCLE 40=2 8=A")), "");
    near([found.has_area(4.0 * PI).says("counts once").length], [4.0 * PI]);
    // Half of a plate is hatched, up to a line across it.
    let half = "0=SOLID 10=0 20=0 11=2 21=0 12=0 22=4 13=2 23=4";
    let plate = rectangle([0.0, 0.0, 4.0, 4.0], "") + &line((2.0, 0.0), (2.0, 4.0));
    measured(dxf(&(plate + half)), "").has_area(16.0);
    let engraved =
        dxf(&format!("{} 0=CIRCLE 40=2 8=CUT", disc.replace("HATCH", "HATCH 8=ENGRAVE")));
    assert_eq!(
        written_dxf(&holding("in", engraved), "shape in").summary(),
        "CIRCLE:ENGRAVE CIRCLE:CUT"
    );
}

#[test]
fn text_is_set_on_request_at_its_height_and_anchor() {
    let bounds = |entity: &str| measured(dxf(entity), "--text").bounds;
    let [left, bottom, right, top] = bounds("0=TEXT 10=5 20=7 40=10 1=H");
    near([bottom, top], [7.0, 17.0]);
    // The H of DejaVu Sans is 1493 units high and 1540 wide, with 201 clear on either side.
    let (side, width) = (2010.0 / 1493.0, 15400.0 / 1493.0);
    near([left, right], [5.0 + side, 5.0 + width - side]);
    let half = 0.5 * width - side;
    near(bounds("0=TEXT 40=10 1=H 72=1 73=2 10=9 11=0 21=0"), [-half, -5.0, half, 5.0]);
    near(bounds("0=TEXT 40=10 1=%%uH 50=90 41=2"), [-10.0, 2.0 * side, 0.0, 2.0 * (width - side)]);
    near(
        bounds(r"0=MTEXT 40=10 71=1 3={\fArial|b0;H} 1=\PH"),
        [side, -10.0 - 50.0 / 3.0, width - side, 0.0],
    );
    near(bounds(r"0=MTEXT 40=10 71=9 1=H\PH"), [side - width, 0.0, -side, 10.0 + 50.0 / 3.0]);

    near(bounds("0=MTEXT 40=10 71=2 41=90 1=H"), [-half, -10.0, half, 0.0]);

    let plate =
        dxf(&(rectangle([0.0, 0.0, 40.0, 20.0], "8=CUT") + "0=TEXT 8=NAME 10=5 20=5 40=10 1=L"));
    measured(&plate, "").says("1 TEXT; --text");
    let file = written_dxf(&holding("in", &plate), "shape in --text --kerf 1");
    assert_eq!(file.summary(), "LWPOLYLINE:NAME LWPOLYLINE:CUT");
    near([file.entities[0].numbers(20).into_iter().fold(99.0, f64::min)], [5.0]);
}
