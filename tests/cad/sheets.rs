//! What surrounds the parts in a DXF file: frames, holding tabs, planes, layouts and clipping.

use std::f64::consts::PI;

use crate::results::*;
use crate::support::*;

#[test]
fn a_frame_is_warned_of_and_left_out_on_request() {
    measured_case("framed.dxf", "").says("frame").says("--drop-frame");
    measured_case("framed.dxf", "--drop-frame").has_area(4000.0 - 100.0 * PI);
    let (sheet, disc) = (rectangle([-50.0, -40.0, 50.0, 40.0], ""), "0=CIRCLE 40=9");
    measured(dxf(&format!("{sheet} {disc} 0=CIRCLE 40=1")), "").says("--drop-frame");
    measured(dxf(&(rectangle([-9.0, -9.0, 288.0, 201.0], "") + disc)), "").says("--drop-frame");
    assert_eq!(measured(dxf(&format!("{sheet} {disc}")), "").said, "", "a plate with a hole");
    let double = format!("{sheet} {} {disc}", rectangle([-48.0, -38.0, 48.0, 38.0], ""));
    measured(dxf(&double), "--drop-frame").has_area(81.0 * PI);
    measured(dxf(disc), "--drop-frame").says("no frame");
}

#[test]
fn holding_tabs_stay_open_and_slips_are_closed() {
    let opens =
        ["", "--gap 0", "--gap 0.31"].map(|flags| measured_case("microtabs.dxf", flags).open);
    assert_eq!(opens, [3, 3, 1]);
    measured_case("microtabs.dxf", "").says("2 gaps are taken for holding tabs");
    let ring = |ends: &str| {
        dxf(&format!(
            "0=LWPOLYLINE 10=1500 20=0 10=3000 20=0 10=3000 20=1500 10=0 20=1500 10=0 20=0 {ends}"
        ))
    };
    for (end, flags, open) in [
        ("10=1499.8 20=0", "", 1),
        ("10=1499.99 20=0", "", 0),
        ("10=1500 20=0.2", "", 0),
        ("10=1499.99 20=0", "--gap 0", 1),
        ("10=1500 20=0", "--gap 0", 0),
    ] {
        assert_eq!(measured(ring(end), flags).open, open, "{end} {flags}");
    }
    holding("in", ring("")).fails(&words("shape in --gap -1 --stats"), &["gap"]);
}

#[test]
fn a_flat_drawing_is_found_in_any_plane() {
    near(
        measured_case("xz_plane.dxf", "").has_area(1000.0 - 25.0 * PI).says("plane").bounds,
        [0.0, 0.0, 40.0, 25.0],
    );
    measured(dxf("0=CIRCLE 40=1 210=1 220=0 230=0"), "").has_area(PI);
    measured(dxf("0=CIRCLE 40=1 210=1 220=1 230=0 30=7"), "").has_area(PI);
    let tilted = dxf("0=CIRCLE 40=1 210=0 220=0.6 230=0.8");
    measured(&tilted, "").has_area(0.8 * PI).says("--face-on");
    measured(&tilted, "--face-on").has_area(PI);
    assert_eq!(measured(dxf("0=CIRCLE 40=1 30=5 0=CIRCLE 40=2 30=9"), "").said, "");
}

#[test]
fn a_later_layout_is_drawn_if_nothing_else_is_and_otherwise_counted() {
    measured_case("layout2.dxf", "").has_area(25.0 * PI).says("layout 2");
    let both = dxf_of_blocks("0=BLOCK 2=*Paper_Space0 0=CIRCLE 40=5 0=ENDBLK", "0=CIRCLE 40=1");
    measured(both, "").has_area(PI).says("1 in paper space");
}

#[test]
fn xclip_is_applied_or_reported() {
    measured_case("xclip.dxf", "").has_area(25.0 * PI).says("XCLIP");
    let clipped = |boundary: &str| {
        let objects = format!(
            "0=SECTION 2=OBJECTS 0=DICTIONARY 5=B 330=A 3=SPATIAL 0=SPATIAL_FILTER 330=B {boundary} 0=ENDSEC 0=EOF"
        );
        let file = dxf_of_blocks(
            "0=BLOCK 2=B 0=CIRCLE 40=1 0=ENDBLK",
            "0=INSERT 2=B 360=A 10=7 41=2 42=2",
        );
        measured(file.replace("0\nEOF\n", &tags(&objects)), "")
    };
    let half = clipped("10=0 20=-5 10=5 20=5");
    near(half.bounds, [7.0, -2.0, 9.0, 2.0]);
    near([half.length], [2.0 * PI]);
    clipped("10=0 20=0 10=5 20=0 10=0 20=5").has_area(4.0 * PI).says("drawn whole");
}
