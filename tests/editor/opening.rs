//! Point files, glyphs, DXF and SVG as points to edit.

use std::fs;

use fairline::editor::Editor;
use fairline::formats::{ShapeReader, TableReader};
use fairline::kurbo::{CubicBez, ParamCurve, ParamCurveExtrema, ParamCurveNearest, Point};
use fairline::{Curve, Font, OutlineMode, Shape};
use serde_json::{Value, json};

use crate::client::{ask, beziers, get, post, solve, upload};
use crate::common::{Sandbox, corpus, project};

pub fn distance(point: Point, spans: &[CubicBez]) -> f64 {
    spans.iter().fold(f64::INFINITY, |least, span| {
        let is_near =
            span.bounding_box().inflate(least, least).contains(point) || least.is_infinite();
        if is_near { least.min(span.nearest(point, 1e-9).distance_sq.sqrt()) } else { least }
    })
}

/// How far a sketch's curves and some shapes are from each other, as a share of their size.
fn stray(sketch: &Value, shapes: &[Shape]) -> f64 {
    let bounds = shapes.iter().filter_map(Shape::bounds).reduce(|a, b| a.union(b)).unwrap();
    let (size, solution) = (bounds.size().max_side(), solve(sketch));
    assert_eq!(solution["problems"], json!([]));
    let ours: Vec<_> = solution["curves"].as_array().unwrap().iter().flat_map(beziers).collect();
    let curves: Vec<Curve> =
        shapes.iter().flat_map(|shape| shape.curves(1e-6 * size).unwrap()).collect();
    let theirs: Vec<_> = curves.iter().flat_map(Curve::beziers).collect();
    let farthest = |from: &[CubicBez], to: &[CubicBez]| {
        let some = from.iter().step_by(1 + from.len() / 200);
        let samples = some.flat_map(|span| [0.2, 0.45, 0.8].map(|u| span.eval(u)));
        samples.map(|point| distance(point, to)).fold(0.0, f64::max)
    };
    farthest(&ours, &theirs).max(farthest(&theirs, &ours)) / size
}

fn corners(contour: &Value) -> Vec<bool> {
    contour["points"].as_array().unwrap().iter().map(|point| point["corner"] == true).collect()
}

#[test]
fn a_point_file_comes_with_the_corners_that_shape_finds() {
    let opened =
        upload("plate.txt", "X [mm];Y [mm]\n0;0\n5;0\n10;0\n10;1,5\n5;1,5\n0;1,5\n").json();
    assert_eq!(corners(&opened["sketch"]["contours"][0]), [true, false, true, true, false, true]);
    assert_eq!((&opened["sketch"]["unit"], &opened["name"]), (&json!("mm"), &json!("plate.csv")));
    upload("<b>.csv", "x,y\n0,0\n1,nan\n2,1\n").assert_refused(422, "<b>.csv: line 3");
}

#[test]
fn the_reader_chooses_the_columns() {
    let folder = Sandbox::new();
    folder.write("a.csv", "a,b,c\n1,2,3\n4,8,6\n9,1,2\n");
    let reader = ShapeReader::new().table(TableReader::new().columns(["c", "a"]));
    let start = get(&Editor::new().file(folder.path("a.csv")).reader(reader), "start").json();
    let first = &start["sketch"]["contours"][0]["points"][0];
    assert_eq!([&first["x"], &first["y"]], [3.0, 1.0]);
}

#[test]
fn a_glyph_keeps_its_outline() {
    for font in [Font::builtin(), Font::open(project("fonts/Cantarell-Regular.otf")).unwrap()] {
        let editor = Editor::new().font(&font);
        for character in "ag8&@RSé,".chars() {
            let opened = post(&editor, "glyph", json!({"glyph": character})).json();
            let exact =
                font.shape(font.glyph(character).unwrap(), font.units_per_em(), OutlineMode::Exact);
            let stray = stray(&opened["sketch"], &[exact.unwrap()]);
            assert!(stray < 5e-4, "{character} of {}: {stray}", font.name());
        }
    }
    let glyph = |text| ask("glyph", json!({"glyph": text}));
    assert_eq!(corners(&glyph("L").json()["sketch"]["contours"][0]), [true; 6]);
    assert_eq!(glyph("ampersand").json(), glyph("&").json());
    glyph(" ").assert_refused(422, "no outline");
    glyph("漢").assert_refused(422, "has no glyph");
}

#[test]
fn dxf_and_svg_keep_their_outlines() {
    let lens = r#"<svg xmlns="http://www.w3.org/2000/svg"><circle r="3"/><path d="M9 0Q14 9 19 0Q14-9 9 0z"/>
        <path d="M30 0C50 20 50-20 30 0z"/><path d="M0 9C5 19 9 0 14 9" fill="none" stroke="red"/></svg>"#;
    let part = fs::read(project("examples/data/bracket.dxf")).unwrap();
    for (name, bytes) in [("a.svg", lens.as_bytes()), ("a.dxf", &part)] {
        let opened = upload(name, bytes).json();
        assert!(opened["warnings"].to_string().contains("now splines through points"));
        let stray =
            stray(&opened["sketch"], ShapeReader::new().read(bytes, name).unwrap().shapes());
        assert!(stray < 5e-4, "{name}: {stray}");
    }
}

#[test]
#[ignore = "needs FAIRLINE_CORPUS"]
fn every_corpus_file_opens_as_shape_draws_it() {
    let mut opened = 0;
    for (folder, bound) in [("points", 1e-8), ("dxf", 5e-4)] {
        for entry in walkdir::WalkDir::new(corpus(folder)).into_iter().map(Result::unwrap) {
            let (path, name) = (entry.path(), entry.file_name().to_str().unwrap());
            let Ok(file) = ShapeReader::new().open(path) else { continue };
            let sketch = &upload(name, fs::read(path).unwrap()).json()["sketch"];
            let stray = stray(sketch, file.shapes());
            assert!(stray < bound, "{name}: {stray}");
            opened += 1;
        }
    }
    assert!(opened > 20, "{opened}");
}
