//! Layers, colours and line types, from DXF and SVG to DXF and SVG.

use std::f64::consts::PI;

use crate::common::Sandbox;
use crate::results::*;
use crate::support::*;

fn exported(content: impl AsRef<[u8]>, flags: &str) -> Written {
    written_dxf(&holding("in", content), &format!("shape in {flags}"))
}

/// The label of each group in an SVG file, and the paint of its first path.
fn groups(sandbox: &Sandbox, line: &str) -> Vec<[String; 3]> {
    let text = sandbox.ok(&words(&format!("{line} -o - --format svg"))).stdout;
    let document = roxmltree::Document::parse(&text).unwrap();
    let each = document.descendants().filter(|node| node.has_tag_name("g")).map(|group| {
        let label = group.attributes().find(|found| found.name() == "label").unwrap().value();
        let paint = |name| group.first_element_child().unwrap().attribute(name).unwrap_or("");
        [label, paint("fill"), paint("stroke")].map(String::from)
    });
    each.collect()
}

#[test]
fn layers_keep_their_colours_and_line_types_and_the_outline_is_cut_last() {
    let sandbox = case("cut_engrave.dxf");
    let file = written_dxf(&sandbox, "shape cut_engrave.dxf --resize 2");
    assert_eq!(file.summary(), "LINE:BEND CIRCLE:CUT LWPOLYLINE:ENGRAVE LWPOLYLINE:CUT");
    let looks = ["CUT", "ENGRAVE", "BEND"]
        .map(|name| [62, 6].map(|code| file.record("LAYER", name).text(code)));
    assert_eq!(looks, [["1", "Continuous"], ["5", "Continuous"], ["3", "DASHED"]]);
    assert_eq!(file.record("LTYPE", "DASHED").numbers(49), [2.54, -0.508]);
    let expected =
        [["BEND", "none", "#00ff00"], ["ENGRAVE", "none", "#0000ff"], ["CUT", "none", "#ff0000"]];
    assert_eq!(groups(&sandbox, "shape cut_engrave.dxf"), expected);

    sandbox.ok(&words("shape cut_engrave.dxf -o out.svg"));
    let again = written_dxf(&sandbox, "shape out.svg");
    assert_eq!(again.summary(), "LINE:BEND LWPOLYLINE:ENGRAVE CIRCLE:CUT LWPOLYLINE:CUT");
    assert_eq!(again.record("LAYER", "ENGRAVE").text(62), "5");
}

#[test]
fn each_piece_of_a_contour_keeps_its_own_layer() {
    let file =
        dxf("0=LINE 8=A 10=-1 11=1 0=ARC 8=B 40=1 50=0 51=90 0=ARC 8=B 62=4 40=1 50=90 51=180");
    measured(&file, "").has_area(PI / 2.0);
    for flags in ["", "--arcs", "--offset 0", "--overlaps merge", "--view -2,-1,0.9,2"] {
        let mut found: Vec<_> = exported(&file, flags)
            .entities
            .iter()
            .map(|e| format!("{}{}{}", e.0, e.text(8), e.text(62)))
            .collect();
        found.sort();
        assert_eq!(found, ["ARCB", "ARCB4", "LINEA"], "{flags}");
    }
}

#[test]
fn a_copy_on_another_layer_is_written_twice_and_filled_once() {
    let sandbox = case("same_on_two_layers.dxf");
    assert_eq!(
        written_dxf(&sandbox, "shape same_on_two_layers.dxf").summary(),
        "CIRCLE:ENGRAVE CIRCLE:CUT"
    );
    let drawn = picture(&sandbox, "shape same_on_two_layers.dxf --scale 2 --raster exact");
    within(1.0, [ink(&drawn)], [1600.0 * PI]);
    let in_pieces = dxf("0=CIRCLE 8=A 40=1 0=ARC 8=B 40=1 50=10 51=99 0=ARC 8=B 40=1 50=99 51=10");
    assert_eq!(exported(&in_pieces, "").summary(), "CIRCLE:A CIRCLE:B");
    let overlapping = exported(dxf("0=LINE 8=A 11=3 0=LINE 8=B 10=2 11=5"), "");
    let ends: Vec<_> =
        overlapping.entities.iter().map(|line| (line.text(8), line.numbers(10))).collect();
    assert_eq!(ends, [("A", vec![0.0, 2.0, 3.0]), ("B", vec![3.0]), ("B", vec![2.0])]);
}

#[test]
fn a_block_passes_on_its_layer_and_where_asked_its_colour() {
    let block =
        "0=BLOCK 2=B 0=CIRCLE 40=1 62=0 0=CIRCLE 40=2 0=CIRCLE 40=3 8=OWN 420=1193046 0=ENDBLK";
    let file = exported(dxf_of_blocks(block, "0=INSERT 2=B 8=L 62=3"), "");
    let looks: Vec<_> = file.entities.iter().map(|e| [8, 420].map(|code| e.text(code))).collect();
    assert_eq!(looks, [["L", ""], ["L", ""], ["OWN", "1193046"]]);
    assert_eq!([file.entities[0].text(62), file.entities[1].text(62)], ["3", ""]);
}

#[test]
fn layers_that_do_not_plot_are_left_out_unless_chosen() {
    measured_case("noplot.dxf", "")
        .has_area(1e4)
        .says(r#"do not plot are not drawn: 1 on "Defpoints", 1 on "CONSTR""#);
    measured_case("noplot.dxf", "--layer constr").has_area(100.0 * PI);
}

#[test]
fn the_colours_of_an_svg_file_become_layers() {
    let file = svg(r##"<rect width="9" height="9" fill="none" stroke="red"/>
        <circle cx="3" cy="3" r="1" fill="#123456"/><path d="M5 5h2" stroke="blue"/>"##);
    let written = exported(&file, "");
    assert_eq!(written.summary(), "LINE:blue CIRCLE:rgb-123456 LWPOLYLINE:red");
    assert_eq!(written.record("LAYER", "red").text(62), "1");
    assert_eq!(written.record("LAYER", "rgb-123456").numbers(420), [f64::from(0x12_3456)]);
    let expected =
        [["red", "none", "#ff0000"], ["rgb-123456", "#123456", ""], ["blue", "none", "#0000ff"]];
    assert_eq!(groups(&holding("in", &file), "shape in"), expected);
}

#[test]
fn only_a_picture_loses_the_colours_and_is_pointed_to_render() {
    let sandbox = holding("in.svg", svg("<circle r='1' fill='red'/>"));
    let said = |output: &str| sandbox.ok(&["shape", "in.svg", "-o", output]).stderr;
    assert!(said("a.png").contains("colours") && said("a.png").contains("fairline render"));
    assert_eq!(said("a.svg"), "");
}

#[test]
fn names_stay_text_and_stay_apart() {
    let file = dxf(r#"0=CIRCLE 40=1 8=<a&"b"> 0=CIRCLE 40=2 8=|a&=b;| 0=CIRCLE 40=3 8=Löcher"#);
    assert_eq!(exported(&file, "").summary(), "CIRCLE:_a&_b__ CIRCLE:_a&_b___2 CIRCLE:Löcher");
    assert!(exported(&file, "--r12").summary().ends_with(r"CIRCLE:L\U+00F6cher"));
    let labels = groups(&holding("in", &file), "shape in").into_iter().map(|[label, ..]| label);
    assert_eq!(labels.collect::<Vec<_>>(), [r#"<a&"b">"#, "|a&=b;|", "Löcher"]);
}

#[test]
fn names_in_old_code_pages_are_read() {
    measured_case("mif.dxf", "--layer 中").has_area(25.0 * PI);
    measured_case("dos850.dxf", "--layer Löcher").has_area(25.0 * PI);
    measured(dxf(r"0=CIRCLE 40=1 8=\M+18A4F\M+18C60"), "--layer 外形").has_area(PI);
}

#[test]
fn every_contour_comes_after_those_inside_it() {
    let rings = "0=CIRCLE 40=9 0=CIRCLE 10=30 40=8 0=CIRCLE 40=3 0=CIRCLE 40=5 0=CIRCLE 10=30 40=1";
    let radii: Vec<f64> =
        exported(dxf(rings), "").entities.iter().flat_map(|e| e.numbers(40)).collect();
    assert_eq!(radii, [3.0, 5.0, 9.0, 1.0, 8.0]);
    let run = holding("in", dxf(rings)).ok(&words("shape in -o - --format svg"));
    near(traced(run.stdout, "").sizes(), radii.iter().map(|r| PI * r * r).collect::<Vec<_>>());
}
