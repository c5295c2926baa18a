//! True arcs in what is written, arcs in place of splines and facets, and R12.

use std::f64::consts::{PI, TAU};

use fairline::kurbo::{Point, Vec2};

use crate::common::{Sandbox, project};
use crate::results::*;
use crate::support::*;

fn exported(entities: &str, flags: &str) -> Written {
    written_dxf(&holding("in", dxf(entities)), &format!("shape in {flags}"))
}

fn polygon(points: impl Iterator<Item = (f64, f64)>) -> String {
    points.fold("0=LWPOLYLINE 70=1".into(), |all, (x, y)| format!("{all} 10={x} 20={y}"))
}

fn oval(count: u32, a: f64, b: f64) -> impl Iterator<Item = (f64, f64)> {
    (0..count)
        .map(move |i| TAU * f64::from(i) / f64::from(count))
        .map(move |t| (a * t.cos(), b * t.sin()))
}

/// The angle at each vertex of a closed polyline, between the arcs that meet there.
fn kinks(polyline: &Record) -> Vec<f64> {
    let mut vertices: Vec<(Point, f64)> = Vec::new();
    for (code, value) in &polyline.1 {
        match (code, vertices.last_mut()) {
            (10, _) => vertices.push((Point::new(value.parse().unwrap(), 0.0), 0.0)),
            (20, Some(last)) => last.0.y = value.parse().unwrap(),
            (42, Some(last)) => last.1 = 2.0 * value.parse::<f64>().unwrap().atan(),
            _ => {}
        }
    }
    let kink = |at: usize| {
        let [a, b, c] = [0, 1, 2].map(|step| vertices[(at + step) % vertices.len()]);
        let turn = (c.0 - b.0).atan2() - b.1 - (b.0 - a.0).atan2() - a.1;
        Vec2::from_angle(turn).atan2().abs()
    };
    (0..vertices.len()).map(kink).collect()
}

#[test]
fn entities_come_out_as_they_went_in() {
    for (entity, codes) in [
        ("0=CIRCLE 10=20 20=30 40=4", &[10, 20, 40][..]),
        ("0=ARC 10=1 20=2 40=3 50=300 51=45", &[10, 20, 40, 50, 51]),
        ("0=ELLIPSE 10=1 20=2 11=3 21=4 40=0.5 41=1 42=2.5", &[10, 20, 11, 21, 40, 41, 42]),
        ("0=LWPOLYLINE 70=1 10=0 20=0 42=0.5 10=4 20=0 42=-0.25 10=4 20=9", &[70, 10, 20, 42]),
        ("0=LINE 10=1 20=2 11=3 21=4", &[10, 20, 11, 21]),
    ] {
        let file = exported(entity, "");
        assert_eq!(file.summary(), format!("{}:0", &words(entity)[0][2..]));
        for code in codes {
            let given =
                words(entity).into_iter().filter_map(|tag| tag.strip_prefix(&format!("{code}=")));
            within(
                1e-12,
                file.entities[0].numbers(*code),
                given.map(|v| v.parse().unwrap()).collect::<Vec<f64>>(),
            );
        }
    }
}

#[test]
fn a_stretched_and_mirrored_arc_is_an_arc_of_an_ellipse_in_dxf_and_svg() {
    let file = dxf_of_blocks(
        "0=BLOCK 2=B 0=ARC 40=1 50=30 51=300 0=ENDBLK",
        "0=INSERT 2=B 41=-1 42=3 50=20",
    );
    let sandbox = holding("in", file);
    assert_eq!(written_dxf(&sandbox, "shape in").summary(), "ELLIPSE:0");
    for format in ["dxf", "svg"] {
        let text = sandbox.ok(&words(&format!("shape in -o - --format {format}"))).stdout;
        assert!(!text.contains(" C"));
        traced(text, "").follows(|t| {
            let (at, turn) =
                (Vec2::from_angle((30.0 + 270.0 * t).to_radians()), Vec2::from_angle(PI / 9.0));
            (turn * -at.x + turn.turn_90() * (3.0 * at.y)).into()
        });
    }
}

#[test]
fn a_spline_ends_at_each_corner_and_never_mixes_its_knots() {
    assert_eq!(
        written_dxf(&case("leaf.csv"), "shape leaf.csv --corners 60").summary(),
        "SPLINE:0 SPLINE:0"
    );
    let smooth_joint =
        svg("<path d='M0 0C1 1 2 1 3 0S9 0 9 4S3 9 2 9' fill='none' stroke='black'/>");
    for (sandbox, line) in
        [(holding("in", smooth_joint), "shape in"), (Sandbox::new(), "text S&g8")]
    {
        for spline in
            written_dxf(&sandbox, line).entities.iter().filter(|entity| entity.0 == "SPLINE")
        {
            let knots = spline.numbers(40);
            let mut repeats: Vec<_> =
                knots[4..knots.len() - 4].chunk_by(|a, b| a == b).map(<[_]>::len).collect();
            repeats.dedup();
            assert!(matches!(repeats[..], [] | [1] | [3]), "{knots:?}");
        }
    }
}

#[test]
fn arcs_are_tangent_and_within_the_tolerance_over_five_decades() {
    let mut counts = Vec::new();
    for tolerance in [1e-1, 1e-2, 1e-3, 1e-4, 1e-5] {
        let file = exported("0=ELLIPSE 11=20 40=0.4", &format!("--arcs --tolerance {tolerance}"));
        assert_eq!(file.summary(), "LWPOLYLINE:0");
        assert!(kinks(&file.entities[0]).iter().all(|&kink| kink < 1e-5));
        counts.push(file.entities[0].numbers(10).len() as f64);
        // To first order, the distance from an ellipse is its equation over its gradient.
        for Point { x, y } in traced(&file.text, "").points() {
            let distance = (x * x / 400.0 + y * y / 64.0 - 1.0) / (x / 200.0).hypot(y / 32.0);
            assert!(distance.abs() <= tolerance, "{distance} at {tolerance}");
        }
    }
    within(1.5, [counts[4] / counts[1]], [10.0]);
}

#[test]
fn arcs_take_a_fifth_of_the_pieces_of_a_polyline() {
    let sandbox = holding("cam.csv", std::fs::read(project("examples/data/cam.csv")).unwrap());
    for line in ["shape cam.csv", "text Sphinx0859&@ --size 40 --units mm"] {
        let [arcs, lines] = ["--arcs", "--polyline"]
            .map(|flag| written_dxf(&sandbox, &format!("{line} {flag} --tolerance 0.01")));
        assert_eq!(arcs.summary(), lines.summary());
        let count = |file: &Written| {
            file.entities.iter().map(|entity| entity.numbers(10).len()).sum::<usize>()
        };
        assert!(
            5 * count(&arcs) <= count(&lines),
            "{line}: {} for {}",
            count(&arcs),
            count(&lines)
        );
    }
}

#[test]
fn a_cusp_and_a_loop_become_arcs_too() {
    for data in ["M0 0C9 9 0 9 9 0", "M0 0C15 9-6 9 9 0", "M0 0C9 9-9 9 0 0", "M0 0C9 0-4 0 5 0"] {
        let file = svg(&format!("<path d='{data}' fill='none' stroke='black'/>"));
        let arcs = written_dxf(&holding("in", &file), "shape in --arcs --tolerance 0.01").text;
        let [arcs, truth] =
            [arcs, file].map(|text| csv(&holding("in", text), "shape in --tolerance 1e-4"));
        assert!(truth.points().all(|point| arcs.distance(point) <= 0.0102), "{data}");
        assert!(arcs.points().all(|point| truth.distance(point) <= 0.0102), "{data}");
    }
}

#[test]
fn facets_are_refitted_and_polygons_are_not() {
    for flag in ["--arcs", "--smooth 0.05"] {
        let file = written_dxf(&case("faceted.dxf"), &format!("shape faceted.dxf {flag}"));
        assert_eq!(file.summary(), "CIRCLE:0");
        within(1e-9, file.entities[0].numbers(40), [10.0]);
        measured_case("faceted.dxf", flag).says("24 short lines");
        measured(dxf(&polygon(oval(12, 10.0, 10.0))), flag).has_area(300.0);
    }
    // A slot, whose straight sides stay straight.
    let end = |side: f64| {
        (0..=12)
            .map(move |i| Vec2::from_angle(PI * (f64::from(i) / 12.0 - 0.5)))
            .map(move |v| (side * (20.0 + 5.0 * v.x), side * 5.0 * v.y))
    };
    let slot = polygon(end(1.0).chain(end(-1.0)));
    within(1e-9, exported(&slot, "--arcs").entities[0].numbers(42), [1.0, 1.0]);
    let ellipse = measured(dxf(&polygon(oval(48, 20.0, 10.0))), "--arcs");
    within(0.01, [ellipse.area], [200.0 * PI]);
}

#[test]
fn r12_has_only_old_entities_and_the_same_geometry() {
    let file = written_dxf(&holding("in", sample("curves.dxf")), "shape in --r12 --tolerance 1e-4");
    assert!(file.text.contains("AC1009") && !file.text.contains("AcDb"));
    let old = ["LINE", "ARC", "CIRCLE", "POLYLINE", "VERTEX", "SEQEND"];
    assert!(file.entities.iter().all(|entity| old.contains(&&*entity.0)), "{}", file.summary());
    let [found, truth] =
        [file.text.into_bytes(), sample("curves.dxf")].map(|file| measured(file, ""));
    within(2e-3, [found.area, found.length], [truth.area, truth.length]);
}
