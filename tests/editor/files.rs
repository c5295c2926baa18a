//! Saving, and exports that match the command's.

use std::fs;

use fairline::editor::Editor;
use serde_json::{Value, json};

use crate::client::{SQUARE, WAVE, ask, circle, contour, get, post, sketch, solve};
use crate::common::{Sandbox, project};

const TRIANGLE: &str = "x,y\n0,0\n4,0\n1,3\n";

fn save(editor: &Editor, sketch: &Value, claim: Value) -> Value {
    post(editor, "save", json!({"sketch": sketch, "claim": claim})).json()
}

fn marked(mut contour: Value, point: usize, mark: &str) -> Value {
    contour["points"][point][mark] = true.into();
    contour
}

fn drawable() -> Vec<Value> {
    // Left to itself, `shape` would find this one's corners.
    let oblong = contour(true, &[[0.0, 0.0], [10.0, 0.0], [10.0, 1.0], [0.0, 1.0]]);
    let (wave, ring) = (contour(false, &WAVE), contour(true, &circle(7, 9.0)));
    let cornered = marked(marked(contour(true, &SQUARE), 1, "corner"), 2, "straight");
    vec![
        sketch(&[oblong], json!({})),
        sketch(&[ring.clone(), cornered], json!({"parameterization": "uniform", "unit": "in"})),
        sketch(&[contour(false, &WAVE)], json!({"ends": ["angle:-12.5", "not-a-knot"]})),
        sketch(
            &[ring, wave.clone()],
            json!({"parameterization": "centripetal", "ends": ["quadratic", "quadratic"]}),
        ),
        sketch(
            &[contour(true, &WAVE)],
            json!({"function": true, "ends": ["slope:-1", "second:2"]}),
        ),
        sketch(
            &[marked(wave, 2, "corner")],
            json!({"function": true, "ends": ["periodic", "periodic"], "unit": "mm"}),
        ),
    ]
}

#[test]
fn the_command_shown_draws_the_saved_file_as_the_exports_do() {
    for sketch in drawable() {
        let folder = Sandbox::new();
        save(&Editor::new().file(folder.path("points.csv")), &sketch, json!({}));
        let command = solve(&sketch)["command"].as_str().unwrap().to_owned();
        let formats =
            if sketch["function"] == true { &["png", "svg"][..] } else { &["png", "svg", "dxf"] };
        for format in formats {
            let line = command.replace("points.png", &format!("out.{format}"));
            folder.ok(&line.split(' ').skip(1).collect::<Vec<_>>());
            let export = ask(&format!("export/{format}"), json!({"sketch": sketch})).bytes();
            assert!(export == fs::read(folder.path(&format!("out.{format}"))).unwrap(), "{line}");
        }
    }
}

#[test]
fn the_command_draws_the_curve_that_the_page_shows() {
    for sketch in drawable().into_iter().filter(|sketch| sketch["function"] == false) {
        let (folder, solution) = (Sandbox::new(), solve(&sketch));
        save(&Editor::new().file(folder.path("points.csv")), &sketch, json!({}));
        let line = solution["command"].as_str().unwrap().replace("points.png", "out.csv");
        folder.ok(&line.split(' ').skip(1).collect::<Vec<_>>());
        let shown: Vec<_> = solution["curves"]
            .as_array()
            .unwrap()
            .iter()
            .flat_map(crate::client::beziers)
            .collect();
        for row in folder.read("out.csv").lines().skip(1) {
            let cells: Vec<f64> = row.split(',').map(|cell| cell.parse().unwrap()).collect();
            let distance = crate::opening::distance((cells[1], cells[2]).into(), &shown);
            assert!(distance < 1e-7, "{line}: {row} is {distance} off");
        }
    }
}

#[test]
fn a_saved_file_opens_as_it_was_and_saves_again_without_a_question() {
    let unfinished = [
        sketch(&[contour(true, &SQUARE[..1])], json!({})),
        sketch(&[contour(true, &SQUARE), contour(true, &[[0.1, 1e-30], [0.1, 1e-30]])], json!({})),
        sketch(&[contour(true, &SQUARE)], json!({"function": true})),
    ];
    let units = ["um", "cm", "m", "km", "mil", "ft", "yd", "pt"];
    let measured = units.map(|unit| sketch(&[contour(true, &SQUARE)], json!({"unit": unit})));
    for sketch in drawable().into_iter().chain(unfinished).chain(measured) {
        let folder = Sandbox::new();
        let editor = || Editor::new().file(folder.path("a.csv"));
        save(&editor(), &sketch, json!({}));
        let start = get(&editor(), "start").json();
        assert_eq!((&start["sketch"], &start["warnings"]), (&sketch, &json!([])));
        assert!(save(&editor(), &drawable()[1], start["file"].clone())["revision"].is_string());
    }
}

#[test]
fn the_stored_sample_opens() {
    let start = get(&Editor::new().file(project("tests/editor/hook.csv")), "start").json();
    let hook = contour(false, &[[0.0, 0.0], [10.0, 0.0], [14.5, 6.0], [8.0, 9.0]]);
    let settings =
        json!({"parameterization": "centripetal", "ends": ["natural", "angle:200"], "unit": "mm"});
    assert_eq!(
        start["sketch"],
        sketch(&[marked(marked(hook, 0, "straight"), 2, "corner")], settings)
    );
}

#[test]
fn a_plain_table_is_saved_over_without_a_question() {
    for table in [TRIANGLE, "0 0\n4 0\n1 3", "X;Y;Corner\r\n0;0;1\r\n4;0;\r\n1;3;0\r\n", "\n"] {
        let folder = Sandbox::new();
        folder.write("a.csv", table);
        let editor = Editor::new().file(folder.path("a.csv"));
        let claim = get(&editor, "start").json()["file"].clone();
        let saved = save(&editor, &sketch(&[contour(true, &SQUARE)], json!({})), claim);
        assert!(saved["revision"].is_string(), "{table:?}: {saved}");
        assert!(folder.read("a.csv").starts_with("contour,x,y,corner"));
    }
}

#[test]
fn a_file_that_holds_more_is_replaced_only_on_request() {
    for table in [
        "x,y,pressure\n0,0,7\n4,0,8\n1,3,5\n",
        "0,0,7\n4,0,8\n1,3,5\n",
        "# Measured on Monday\nx,y\n0,0\n4,0\n1,3\n",
        "x,y\n0,0\n4,0\n1,3\nsee drawing 12\n",
        "span,height\n0,0\n4,0\n1,3\n",
        "angle,radius\n0,1\n120,2\n240,1\n",
        "contour,x,y,corner,straight,closed\nlid,0,0,0,0,1\nlid,4,0,0,0,1\nlid,1,3,0,0,1\n",
        "[[0,0],[4,0],[1,3]]",
    ] {
        let folder = Sandbox::new();
        folder.write("a.txt", table);
        let editor = Editor::new().file(folder.path("a.txt"));
        let start = get(&editor, "start").json();
        let answer = save(&editor, &start["sketch"], start["file"].clone());
        assert!(answer["question"].as_str().unwrap().contains("more than plain points"), "{table}");
        assert_eq!(folder.read("a.txt"), table);
        save(&editor, &start["sketch"], json!({"replace": true}));
        assert!(folder.read("a.txt").starts_with("contour,x,y,corner"));
    }
}

#[test]
fn a_file_that_the_page_has_not_seen_is_not_replaced() {
    let folder = Sandbox::new();
    folder.write("a.csv", TRIANGLE);
    let editor = Editor::new().file(folder.path("a.csv"));
    let start = get(&editor, "start").json();
    let question = |claim| save(&editor, &start["sketch"], claim)["question"].to_string();

    let unrelated = json!({"revision": start["file"]["revision"], "unrelated": true});
    assert!(question(unrelated).contains("did not come from it"));
    assert!(question(json!({})).contains("did not come from it"));
    let mut permissions = fs::metadata(folder.path("a.csv")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("a.csv"), permissions).unwrap();
    assert!(question(start["file"].clone()).contains("read-only"));
    assert_eq!(folder.read("a.csv"), TRIANGLE);

    fs::remove_file(folder.path("a.csv")).unwrap();
    folder.write("a.csv", TRIANGLE.replace('4', "5"));
    assert!(question(start["file"].clone()).contains("has changed"));
    assert_eq!(folder.read("a.csv"), TRIANGLE.replace('4', "5"));
}

#[test]
fn a_dxf_file_is_never_written_and_the_output_takes_its_points() {
    let (folder, part) = (Sandbox::new(), fs::read(project("examples/data/bracket.dxf")).unwrap());
    folder.write("part.DXF", &part);
    let editor = Editor::new().file(folder.path("part.DXF"));
    let start = get(&editor, "start").json();
    assert_eq!((&start["file"], &start["name"]), (&Value::Null, &json!("part.csv")));
    post(&editor, "save", json!({"sketch": start["sketch"], "claim": {"replace": true}}))
        .assert_refused(422, "no file was named");

    let editor = editor.output(folder.path("out.csv"));
    let saved = save(&editor, &sketch(&[contour(true, &SQUARE)], json!({})), json!({}));
    assert_eq!(fs::read(folder.path("part.DXF")).unwrap(), part);
    let start = get(&editor, "start").json();
    assert_eq!(start["sketch"]["contours"], json!([contour(true, &SQUARE)]));
    assert_eq!(start["file"]["revision"], saved["revision"]);
}

#[test]
fn a_workbook_is_never_replaced_by_a_table() {
    let folder = Sandbox::new();
    folder.write("part.xlsx", fs::read(project("tests/points/samples/points.xlsx")).unwrap());
    let editor = Editor::new().file(folder.path("part.xlsx"));
    let start = get(&editor, "start").json();
    assert_eq!((&start["file"], &start["name"]), (&Value::Null, &json!("part.csv")));
    post(&editor, "save", json!({"sketch": start["sketch"], "claim": {"replace": true}}))
        .assert_refused(422, "no file was named");
}

#[test]
fn a_save_that_fails_leaves_the_file() {
    let folder = Sandbox::new();
    folder.write("a.csv", TRIANGLE);
    let editor = Editor::new().file(folder.path("a.csv"));
    for (points, cause) in [(&[][..], "no points"), (&[[1e200, 0.0]], "limit")] {
        let request = json!({"sketch": sketch(&[contour(true, points)], json!({})), "claim": {"replace": true}});
        post(&editor, "save", request).assert_refused(422, cause);
        assert_eq!(folder.read("a.csv"), TRIANGLE);
    }
}

#[cfg(unix)]
#[test]
fn names_in_the_command_are_quoted() {
    let command =
        |name| ask("solve", json!({"sketch": {}, "name": name})).json()["command"].clone();
    assert_eq!(command("data/cam.csv"), "fairline shape data/cam.csv -o cam.png");
    assert_eq!(command("-a.csv"), "fairline shape ./-a.csv -o ./-a.png");
    assert_eq!(command("it's $a.csv"), r"fairline shape 'it'\''s $a.csv' -o 'it'\''s $a.png'");
}
