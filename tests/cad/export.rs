//! SVG, DXF and CSV out.

use std::f64::consts::TAU;

use fairline::kurbo::{Affine, BezPath, PathSeg, Vec2};
use fairline::{Contour, Curve, Drawing, Format, Style, Unit};

use crate::common::Sandbox;
use crate::support::*;

/// The paths of an SVG file, with y up.
pub fn paths(text: &str) -> Vec<BezPath> {
    let document = roxmltree::Document::parse(text).unwrap();
    let data = document.descendants().filter_map(|node| node.attribute("d"));
    data.map(|data| Affine::FLIP_Y * BezPath::from_svg(data).unwrap()).collect()
}

fn root_attribute(text: &str, name: &str) -> String {
    roxmltree::Document::parse(text).unwrap().root_element().attribute(name).unwrap().to_owned()
}

/// The values of a group code among the entities of a DXF file.
pub fn values<'a>(text: &'a str, code: &str) -> Vec<&'a str> {
    let entities = text.split("ENTITIES\n").nth(1).unwrap().split("  0\nENDSEC").next().unwrap();
    let lines: Vec<&str> = entities.lines().map(str::trim).collect();
    lines.chunks(2).filter(|tag| tag[0] == code).map(|tag| tag[1]).collect()
}

fn egg() -> Curve {
    Contour::closed([(0.0, 0.0), (2.0, 1.5), (0.1, 5.0), (-2.0, 1.0 / 3.0)]).solve().unwrap()
}

fn written(drawing: &Drawing, format: Format) -> String {
    let mut bytes = Vec::new();
    drawing.write(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn drawing(curve: Curve) -> Drawing {
    Drawing::new().layer(curve, Style::default())
}

#[test]
fn csv_has_full_precision_and_repeats_the_start_of_a_ring() {
    let entities = "0=LWPOLYLINE 70=1 10=0 20=0 10=0.30000000000000004 20=1e-9 10=-0 20=2";
    let sandbox = holding("in.dxf", dxf(&format!("{entities} {}", line((5.0, 5.0), (6.0, -7.5)))));
    sandbox.ok(&words("shape in.dxf -o out.CSV"));
    let rows = "contour,x,y\n0,0,0\n0,0.30000000000000004,1e-9\n0,0,2\n0,0,0\n1,5,5\n1,6,-7.5\n";
    assert_eq!(sandbox.read("out.CSV"), rows);
}

#[test]
fn svg_holds_the_splines_own_beziers() {
    let path = paths(&written(&drawing(egg()), Format::Svg)).remove(0);
    assert_eq!(
        path.segments().collect::<Vec<_>>(),
        egg().beziers().map(PathSeg::Cubic).collect::<Vec<_>>()
    );
    let path = paths(&written(&drawing(egg()).polyline(true), Format::Svg)).remove(0);
    assert!(path.segments().all(|segment| matches!(segment, PathSeg::Line(_))));
}

#[test]
fn svg_is_at_true_size() {
    let sandbox = holding("mm.dxf", bracket());
    sandbox.write("in.dxf", sample("curves.dxf"));
    for (flags, width) in [
        ("mm.dxf", "80mm"),
        ("in.dxf", "80in"),
        ("mm.dxf --units cm", "80cm"),
        ("mm.dxf --units m", "80000mm"),
        ("mm.dxf --width 400", "400"),
    ] {
        let run = sandbox.ok(&words(&format!("shape {flags} --view 0,0,80,50 -o - --format svg")));
        assert_eq!(root_attribute(&run.stdout, "width"), width);
        assert_eq!(root_attribute(&run.stdout, "viewBox"), "0 -50 80 50");
    }
}

#[test]
fn svg_carries_the_paint() {
    let flags = "--fill #ff000080 --stroke teal --stroke-width 2 --cap round --join bevel \
                 --dash 3,1 --background gold -o - --format svg";
    let run = holding("in.dxf", bracket()).ok(&words(&format!("shape in.dxf {flags}")));
    let expected = r##"<path fill="#ff0000" fill-opacity="0.5020" fill-rule="evenodd" stroke="#008080" stroke-width="2" stroke-linecap="round" stroke-linejoin="bevel" stroke-dasharray="3 1""##;
    assert!(run.stdout.contains(expected) && run.stdout.contains("#ffd700"), "{}", run.stdout);
}

#[test]
fn dxf_holds_a_smooth_ring_as_one_spline_with_simple_knots() {
    let text = written(&drawing(egg()).unit(Unit::Inch), Format::Dxf);
    assert!(text.contains("$INSUNITS\n 70\n1\n"));
    assert_eq!(values(&text, "0"), ["SPLINE"]);
    assert_eq!([values(&text, "10").len(), values(&text, "40").len()], [4 + 3, 4 + 7]);
    traced(text, "").follows(|t| egg().point(4.0 * t).into());
}

#[test]
fn dxf_holds_polylines_on_request_and_for_lines_and_arcs() {
    let sandbox = holding("in.dxf", bracket());
    let kinds = |line: &str| {
        let text = sandbox.ok(&words(&format!("{line} -o - --format dxf"))).stdout;
        (values(&text, "0").join(" "), values(&text, "70").join(" "))
    };
    assert_eq!(kinds("shape in.dxf --layer OUTLINE").0, "LWPOLYLINE");
    assert_eq!(kinds("shape in.dxf --layer OUTLINE --polyline"), ("LWPOLYLINE".into(), "1".into()));
    assert_eq!(kinds("text LO").0, "LWPOLYLINE SPLINE SPLINE");
    assert_eq!(kinds("text LO --polyline").0, "LWPOLYLINE LWPOLYLINE LWPOLYLINE");
}

#[test]
fn a_spline_too_long_for_one_entity_is_several_that_join_again() {
    let corner = |index: u32| Vec2::from_angle(TAU * f64::from(index) / 25e3).to_point();
    let text =
        written(&drawing(Contour::closed((0..25_000).map(corner)).solve().unwrap()), Format::Dxf);
    assert_eq!(values(&text, "72"), ["10007", "10007", "5007"]);
    near(traced(text, "").areas(), [TAU / 2.0]);
}

#[test]
fn what_is_written_reads_back_the_same_also_far_from_the_origin() {
    let far = "0=CIRCLE 10=568000 20=5774000 40=5".to_owned();
    for file in [bracket().into_bytes(), sample("curves.dxf"), dxf(&far).into_bytes()] {
        let (sandbox, expected) = (holding("in.dxf", &file), traced(&file, ""));
        for output in ["out.svg", "out.dxf", "out.svg --polyline", "out.dxf --polyline"] {
            sandbox.ok(&words(&format!("shape in.dxf --tolerance 1e-6 -o {output}")));
            let found = traced(sandbox.read(&output[..7]), "");
            // Inner contours are written first, and DXF has no clockwise arcs.
            let sorted = |traced: &Traced| {
                let mut all: Vec<_> = traced.sizes().into_iter().zip(traced.closed()).collect();
                all.sort_by(|a, b| a.0.total_cmp(&b.0));
                all.into_iter().unzip::<_, _, Vec<_>, Vec<_>>()
            };
            assert_eq!(sorted(&found).1, sorted(&expected).1, "{output}");
            near(sorted(&found).0, sorted(&expected).0);
            within(3.0 * TOLERANCE, found.bounds(), expected.bounds());
        }
    }
}

#[test]
fn a_view_cuts_curves_open_and_adds_no_edge() {
    let arc = traced(dxf("0=CIRCLE 40=1 0=CIRCLE 10=9 40=1"), "--view 0,-2,2,2");
    assert_eq!(arc.closed(), [false]);
    near(arc.bounds(), [0.0, -1.0, 1.0, 1.0]);
    assert!(arc.points().all(|point| (point.to_vec2().length() - 1.0).abs() <= TOLERANCE));
}

#[test]
fn a_failed_export_leaves_the_old_file() {
    let sandbox = holding("in.dxf", bracket());
    for name in ["old.csv", "old.dxf", "old.svg", "old.png", "old.pdf"] {
        sandbox.write(name, "old");
        sandbox.fails(
            &["shape", "in.dxf", "--layer", "HOLES", "--tolerance", "1e-300", "-o", name],
            &["limit"],
        );
        assert_eq!(sandbox.read(name), "old");
    }
    sandbox.fails(&words("text A -o a.eps"), &["a.eps", ".svg, .dxf and .csv"]);
}

#[test]
fn save_goes_by_the_extension() {
    let sandbox = Sandbox::new();
    for (name, format) in [("a.svg", Format::Svg), ("a.DXF", Format::Dxf), ("a.csv", Format::Csv)] {
        assert_eq!(Format::from_path(name).unwrap(), format);
        drawing(egg()).save(sandbox.path(name)).unwrap();
        assert_eq!(sandbox.read(name), written(&drawing(egg()), format));
    }
}
