//! Circles, units, the kerf, and warnings of crossings.

use std::f64::consts::PI;

use fairline::kurbo::ParamCurve;
use serde_json::{Value, json};

use crate::client::{SQUARE, ask, beziers, contour, post, sketch, solve, upload};
use crate::common::{Sandbox, project};

/// A square plate of side 20, with a hole of radius 3 at (1, 2).
fn plate(settings: Value) -> Value {
    let corners = [[-10, -10], [10, -10], [10, 10], [-10, 10]];
    let corners = corners.map(|[x, y]| json!({"x": x, "y": y, "corner": true, "straight": true}));
    let mut hole = contour(true, &SQUARE.map(|[x, y]| [1.0 + 3.0 * x, 2.0 + 3.0 * y]));
    hole["circle"] = true.into();
    sketch(&[json!({"closed": true, "points": corners}), hole], settings)
}

fn assert_circle(curve: &Value, radius: f64) {
    for point in beziers(curve).iter().flat_map(|span| [0.0, 0.2, 0.5].map(|t| span.eval(t))) {
        assert!((point.distance((1.0, 2.0).into()) - radius).abs() < 1e-5, "{point}");
    }
}

#[test]
fn a_circle_is_true_on_the_page_in_its_file_and_in_the_command() {
    let plate = plate(json!({"unit": "in", "kerf": 0.5, "arcs": true}));
    assert_circle(&solve(&plate)["curves"][1], 3.0);
    let file = ask("export/points", json!({"sketch": plate})).bytes();
    let again = &upload("a.csv", &file).json()["sketch"];
    assert_eq!(ask("export/points", json!({"sketch": again})).bytes(), file);
    assert_eq!((&again["kerf"], &again["contours"][1]["circle"]), (&json!(0.5), &json!(true)));

    let sandbox = Sandbox::new();
    sandbox.write("a.csv", &file);
    let run = sandbox.ok(&["shape", "a.csv", "--stats", "--json"]);
    let stats: Value = serde_json::from_str(&run.stdout).unwrap();
    assert!((stats["area"].as_f64().unwrap() - (400.0 - 9.0 * PI)).abs() < 1e-6, "{stats}");
    assert_eq!(run.stderr, "");
    sandbox.ok(&["shape", "a.csv", "--kerf", "0.5", "--arcs", "-o", "a.dxf"]);
    assert_eq!(ask("export/dxf", json!({"sketch": plate})).text(), sandbox.read("a.dxf"));
    assert!(sandbox.read("a.dxf").contains("CIRCLE"));

    sandbox.write("a.csv", String::from_utf8(file).unwrap().replace("\n1,4,2,", "\n1,5,2,"));
    sandbox.fails(&["shape", "a.csv", "--stats"], &["a.csv: line 7", "evenly spaced"]);
}

#[test]
fn the_cut_runs_half_a_kerf_away_from_the_material() {
    let cut = |kerf: f64| ask("cut", json!({"sketch": plate(json!({"kerf": kerf}))}));
    let path = cut(1.0).json();
    let mut curves = path["curves"].as_array().unwrap().clone();
    curves.sort_by_key(|curve| curve["bounds"][2].as_f64().map(|right| right as i64));
    assert_circle(&curves[0], 2.5);
    assert!((curves[1]["bounds"][2].as_f64().unwrap() - 10.5).abs() < 1e-9);
    assert_eq!(cut(7.0).json()["warnings"].as_array().unwrap().len(), 1, "the hole is lost");
    cut(-1.0).assert_refused(422, "kerf");
}

#[test]
fn the_holes_of_a_dxf_stay_circles() {
    let bracket = std::fs::read(project("examples/data/bracket.dxf")).unwrap();
    let holes = String::from_utf8_lossy(&bracket).matches("\nCIRCLE").count();
    let opened = upload("bracket.dxf", bracket).json();
    let contours = opened["sketch"]["contours"].as_array().unwrap();
    assert!(holes > 0 && contours.iter().filter(|own| own["circle"] == true).count() >= holes);
}

#[test]
fn crossings_are_shown_where_the_command_warns_of_them() {
    let bow = [[0.0, 0.0], [6.0, 4.0], [6.0, 0.0], [0.0, 4.0]];
    let beside = SQUARE.map(|[x, y]| [x + 1.0, y]);
    for (contours, words) in [
        (vec![contour(true, &bow)], Some("crosses itself at (3, 2)")),
        (vec![contour(true, &SQUARE), contour(true, &beside)], Some("meet at (0.5, ")),
        (vec![contour(false, &bow)], None),
        (vec![contour(true, &SQUARE)], None),
    ] {
        let (sketch, sandbox) = (sketch(&contours, json!({})), Sandbox::new());
        sandbox.write("a.csv", ask("export/points", json!({"sketch": sketch})).bytes());
        let (said, solved) = (sandbox.ok(&["shape", "a.csv", "--stats"]).stderr, solve(&sketch));
        match words {
            Some(words) => {
                let shown = solved["crossings"][0]["text"].as_str().unwrap();
                assert!(said.contains(words) && shown.contains(words), "{said} {shown}");
            }
            None => assert!(!said.contains("crosses") && solved["crossings"] == json!([])),
        }
    }
}

#[test]
fn the_command_can_reword_what_the_page_is_told() {
    let editor = fairline::editor::Editor::new().wording(str::to_uppercase);
    let cut = |kerf: f64| post(&editor, "cut", json!({"sketch": plate(json!({"kerf": kerf}))}));
    cut(-1.0).assert_refused(422, "THE KERF");
    let warning = cut(7.0).json()["warnings"][0].to_string();
    assert!(warning.len() > 9 && warning == warning.to_uppercase());
}
