//! DXF in: entities, blocks, layers, and the forms that a file takes.

use std::f64::consts::{PI, TAU};

use crate::common::{Sandbox, corpus};
use crate::support::*;

const TRIANGLE: &str = "0=LWPOLYLINE 70=1 10=0 20=0 10=2 20=0 10=0 20=1";

#[test]
fn the_bracket_is_a_plate_with_five_holes() {
    let part = traced(bracket(), "");
    let bolt = PI * 3.5 * 3.5;
    near(part.sizes(), [3800.0 + 50.0 * PI, 300.0 + 36.0 * PI, bolt, bolt, bolt, bolt]);
    part.says("entities not drawn: 1 TEXT");

    let filled = picture(&holding("in.dxf", bracket()), "shape in.dxf --scale 4 --raster exact");
    within(0.1, [ink(&filled) / 16.0], [3500.0 + 14.0 * PI - 4.0 * bolt]);
}

#[test]
fn a_circle_is_round_at_any_zoom_and_far_from_the_origin() {
    let sandbox = holding("in.dxf", dxf("0=CIRCLE 10=568000 20=5774000 40=5"));
    for tolerance in [1e-1, 1e-3, 1e-5, 1e-7] {
        let circle = csv(&sandbox, &format!("shape in.dxf --tolerance {tolerance}"));
        for side in circle.contours[0].windows(2) {
            let radii = [side[0], side[0].midpoint(side[1])];
            within(tolerance, radii.map(|p| p.distance((568e3, 5774e3).into())), [5.0; 2]);
        }
    }
}

#[test]
fn an_arc_runs_counter_clockwise_in_its_own_plane() {
    let arc = |more| traced(dxf(&format!("0=ARC 10=3 20=1 40=2 50=270 51=0 {more}")), "");
    near(arc("").bounds(), [3.0, -1.0, 5.0, 1.0]);
    near(arc("210=0 220=0 230=-1").bounds(), [-5.0, -1.0, -3.0, 1.0]);
    assert_eq!(traced(dxf("0=ARC 40=1 50=0 51=360"), "").closed(), [true]);
}

#[test]
fn a_tilted_circle_is_seen_from_above() {
    near(traced(dxf("0=CIRCLE 40=1 210=0 220=0.6 230=0.8"), "").bounds(), [-1.0, -0.8, 1.0, 0.8]);
}

#[test]
fn extrusion_turns_an_ellipse_round_but_does_not_move_it() {
    let quarter = format!("0=ELLIPSE 10=5 20=0 11=0 21=4 40=0.5 41=0 42={}", PI / 2.0);
    for (z, side) in [(1, -2.0), (-1, 2.0)] {
        traced(dxf(&format!("{quarter} 230={z}")), "")
            .follows(|t| (5.0 + side * (t * PI / 2.0).sin(), 4.0 * (t * PI / 2.0).cos()));
    }
    near(traced(dxf("0=ELLIPSE 11=2 40=0.5 41=0 42=6.2832"), "").areas(), [TAU]);
}

#[test]
fn bulges_are_arcs_in_both_kinds_of_polyline() {
    let light = "0=LWPOLYLINE 70=1 10=0 20=0 10=4 20=0 42=1 10=4 20=2 10=0 20=2 42=-1";
    let heavy = "0=POLYLINE 70=1 0=VERTEX 10=0 20=0 0=VERTEX 10=4 20=0 42=1 \
                 0=VERTEX 10=4 20=2 0=VERTEX 10=0 20=2 42=-1 0=SEQEND";
    for polyline in [light, heavy] {
        let shape = traced(dxf(polyline), "");
        near(shape.areas(), [8.0]);
        near(shape.bounds(), [0.0, 0.0, 5.0, 2.0]);
    }
    near(traced(dxf("0=LWPOLYLINE 70=1 10=0 20=0 42=1 10=2 20=0 42=1"), "").areas(), [PI]);
}

#[test]
fn the_frame_of_a_spline_fitted_polyline_is_not_drawn() {
    let fitted = "0=POLYLINE 70=4 0=VERTEX 70=16 10=9 20=9 0=VERTEX 70=8 10=0 20=0 \
                  0=VERTEX 70=8 10=1 20=1 0=SEQEND";
    near(traced(dxf(fitted), "").bounds(), [0.0, 0.0, 1.0, 1.0]);
}

#[test]
fn inserts_nest_mirror_and_repeat() {
    let blocks = format!(
        "0=BLOCK 2=Inner 10=1 20=0 {TRIANGLE} 0=ENDBLK \
         0=BLOCK 2=Outer 0=INSERT 2=INNER 10=10 41=-2 0=ENDBLK"
    );
    let insert = |more| traced(dxf_of_blocks(&blocks, &format!("0=INSERT 2=outer {more}")), "");
    near(insert("").bounds(), [8.0, 0.0, 12.0, 1.0]);
    near(insert("").areas(), [-2.0]);
    near(insert("10=1 230=-1").bounds(), [-13.0, 0.0, -9.0, 1.0]);
    // An array turns with its insert, and its spacing is not scaled.
    let array = insert("50=90 42=3 70=3 71=2 44=10 45=5");
    near(array.sizes(), [6.0; 6]);
    near(array.bounds(), [-8.0, 8.0, 0.0, 32.0]);
}

#[test]
fn a_stretched_block_turns_circles_into_ellipses() {
    let file = dxf_of_blocks("0=BLOCK 2=B 0=CIRCLE 40=1 0=ENDBLK", "0=INSERT 2=B 41=3");
    traced(file, "").follows(|t| (3.0 * (TAU * t).cos(), (TAU * t).sin()));
}

#[test]
fn layers_are_chosen_by_name_and_hidden_ones_are_reported() {
    assert_eq!(traced(bracket(), "--layer outline").contours.len(), 1);
    // The bolt holes are on layer 0 of a block that is inserted on HOLES.
    assert_eq!(traced(bracket(), "--layer HOLES").contours.len(), 5);
    assert_eq!(traced(bracket(), "--layer HOLES --layer OUTLINE").contours.len(), 6);
    holding("in.dxf", bracket())
        .fails(&words("shape in.dxf --layer CUT -o a.png"), &["\"CUT\"", "OUTLINE", "HOLES"]);

    traced(sample("curves.dxf"), "").says("off or frozen are not drawn: 1 on \"Guides\"");
    near(traced(sample("curves.dxf"), "--layer guides").bounds(), [0.0, 0.0, 7.0, 5.0]);
}

#[test]
fn layer_names_follow_the_code_page() {
    let file = |page: &str, name: &[u8]| {
        let header = format!("0=SECTION 2=HEADER 9=$DWGCODEPAGE 3={page} 0=ENDSEC");
        let text = dxf_with(&header, "0=CIRCLE 40=2 0=CIRCLE 40=1 8=@");
        let (before, after) = text.split_once('@').unwrap();
        [before.as_bytes(), name, after.as_bytes()].concat()
    };
    for (page, name, flags) in [
        ("ANSI_1251", &b"\xd0\xe5\xe7"[..], "--layer Рез"),
        ("ANSI_1252", b"\xd0\xe5\xe7", "--layer Рез --encoding windows-1251"),
        ("ANSI_1252", "Рез".as_bytes(), "--layer рез"),
        ("ANSI_1252", br"\U+0420\U+0435\U+0437", "--layer Рез"),
        ("ANSI_932", b"\x8a\x4f\x8c\x60", "--layer 外形"),
    ] {
        near(traced(file(page, name), flags).areas(), [PI]);
    }
}

#[test]
fn binary_files_are_read() {
    near(traced(sample("binary.dxf"), "").areas(), [32.0 + TAU, PI]);
    // After R12 a group code takes two bytes.
    let parts: [&[u8]; 3] =
        [b"AutoCAD Binary DXF\r\n\x1a\0\0\0CIRCLE\0\x28\0", &2_f64.to_le_bytes(), b"\0\0EOF\0"];
    near(traced(parts.concat(), "").areas(), [4.0 * PI]);
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let text = bracket();
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let expected = traced(&text, "").contours;
    for saved in [
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.replace('\n', " \t\n").into_bytes(),
        text.replace('.', ",").into_bytes(),
        text.replace("3 mm steel", "3 mm\nsteel").into_bytes(),
        text.replace("  0\nEOF\n", "").into_bytes(),
        format!("\u{feff}999\nA comment\n{text}\x1a").into_bytes(),
        utf16(&format!("\u{feff}{text}")),
        utf16(&text),
    ] {
        let found = csv(&holding("IN.DXF", saved), "shape IN.DXF --tolerance 1e-6");
        assert_eq!(found.contours, expected);
    }
}

#[test]
fn all_that_is_not_drawn_is_reported() {
    let others = "0=TEXT 0=HATCH 0=TEXT 0=POLYLINE 70=64 0=SEQEND 0=CIRCLE 40=0 0=CIRCLE 40=5 60=1 \
                  0=CIRCLE 40=9 67=1 0=INSERT 2=lost";
    let shape = traced(dxf(&format!("{TRIANGLE} 43=0.1 {others}")), "");
    near(shape.areas(), [1.0]);
    shape.says("1 HATCH, 1 POLYLINE mesh, 2 TEXT, 1 in paper space, 1 invisible, 1 of no length");
    shape.says("\"lost\" is inserted but not defined");
    shape.says("1 polyline has a width");
    traced(dxf("0=CIRCLE 40=9 67=1"), "").says("paper space is drawn");
}

#[test]
fn a_broken_file_is_refused_with_its_line() {
    refused("a.dxf", dxf("0=CIRCLE 40=nan"), &["line 8", "40", "finite"]);
    refused("a.dxf", dxf("0=CIRCLE 40=big"), &["line 8", "\"big\""]);
    refused("a.dxf", dxf("0=CIRCLE 40=1e200"), &["line 6", "limit"]);
    refused("a.dxf", tags("0=SECTION 2=ENTITIES 0=CIRCLE 40=1"), &["line 6", "cut short"]);
    refused("a.dxf", &sample("binary.dxf")[..100], &["byte", "cut short"]);
    refused("a.dxf", "x,y\n1,2\n", &["line 1", "group code"]);
    refused("a.dxf", dxf("0=TEXT"), &["no lines, arcs or splines", "1 TEXT"]);
}

#[test]
#[ignore = "needs FAIRLINE_CORPUS"]
fn the_corpus_keeps_its_closed_and_open_contours() {
    // These record how entities are joined today. `against_ezdxf.py` checks the geometry.
    for (name, closed, open) in [
        ("cadquery_gear.dxf", 2, 0),
        ("cadquery_rational_spline.dxf", 1, 0),
        ("dxf-parser_arc1.dxf", 0, 1),
        ("dxf-parser_splines.dxf", 0, 2),
        ("dxf_array-rotated.dxf", 6, 0),
        ("dxf_issue21.dxf", 3, 0),
        ("dxf_issue42.dxf", 15, 0),
        ("dxf_squircle2.dxf", 1, 0),
        ("dxf_viewer_spline.dxf", 0, 2),
        ("trimesh_125_cycloidal.DXF", 23, 0),
        ("trimesh_ae.r12a.dxf", 4, 5),
        ("trimesh_ae.r2000a.dxf", 4, 5),
        ("trimesh_ae.r2000b.dxf", 4, 5),
    ] {
        let sandbox = Sandbox::new();
        std::fs::copy(corpus("dxf").join(name), sandbox.path(name)).unwrap();
        let found = csv(&sandbox, &format!("shape {name}")).closed();
        let count = |kind| found.iter().filter(|&&closed| closed == kind).count();
        assert_eq!([count(true), count(false)], [closed, open], "{name}");
    }
}
