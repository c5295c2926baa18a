//! `fairline shape`

use std::f64::consts::{PI, TAU};
use std::fs::{self, File};

use fairline::kurbo::{Point, Vec2};
use serde_json::Value;

use crate::common::{Run, Sandbox, project};
use crate::{assert_near, assert_says, ellipse, rows};

/// A folder with the project's example files in their usual place.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    for file in fs::read_dir(project("examples/data")).unwrap().map(Result::unwrap) {
        let name = format!("examples/data/{}", file.file_name().display());
        sandbox.write(&name, fs::read(file.path()).unwrap());
    }
    sandbox
}

fn shape(sandbox: &Sandbox, line: &str) -> Run {
    sandbox.ok(&["shape"].into_iter().chain(line.split_whitespace()).collect::<Vec<_>>())
}

fn json(sandbox: &Sandbox, line: &str) -> Value {
    serde_json::from_str(&shape(sandbox, &format!("{line} --json")).stdout).unwrap()
}

fn points(csv: &str) -> Vec<Point> {
    let point = |row: &str| {
        let cells: Vec<f64> = row.split(',').map(|cell| cell.parse().unwrap()).collect();
        Point::new(cells[1], cells[2])
    };
    csv.strip_prefix("contour,x,y\n").unwrap().lines().map(point).collect()
}

#[test]
fn the_examples_in_the_help_and_the_manual_run() {
    let sandbox = sandbox();
    let manual = fs::read_to_string(project("docs/shapes.md")).unwrap();
    let help = shape(&sandbox, "--help").stdout;
    assert!(help.lines().count() <= 80 && help.lines().last().unwrap().contains("fairline shape"));
    for text in [&help, &manual] {
        let lines = text.lines().filter(|line| line.starts_with("  "));
        let commands: Vec<_> =
            lines.filter_map(|line| line.trim().strip_prefix("fairline shape ")).collect();
        assert!(commands.len() >= 4);
        for line in commands {
            let said = shape(&sandbox, line).stderr;
            assert!(said.is_empty() || line.contains(".dxf --kerf"), "{line}: {said}");
        }
    }
    let printed = shape(&sandbox, "examples/data/plate.csv --stats").stdout;
    assert!(printed.lines().all(|line| manual.contains(line)), "{printed}");
}

#[test]
fn stats_of_a_circle_and_the_stored_format() {
    let sandbox = Sandbox::new();
    sandbox.write("circle.txt", rows(&ellipse(400, 3.0, 3.0)));
    let stats = json(&sandbox, "circle.txt");
    for (name, wanted, within) in
        [("area", 9.0 * PI, 1e-7), ("length", 3.0 * TAU, 1e-7), ("least_radius", 3.0, 1e-3)]
    {
        assert_near(stats[name].as_f64().unwrap(), wanted, within);
    }
    sandbox.write("triangle.csv", "x_mm,y_mm\n0,0\n4,0\n0,3\n");
    let stored: Value = serde_json::from_str(include_str!("stats-1.json")).unwrap();
    assert_eq!(json(&sandbox, "triangle.csv"), stored);
}

#[test]
fn stats_of_dxf_and_svg_whatever_their_names() {
    let sandbox = Sandbox::new();
    let circles =
        ["5", "2"].map(|radius| format!("0\nCIRCLE\n8\nR{radius}\n10\n0\n20\n0\n40\n{radius}\n"));
    sandbox.write(
        "washer",
        format!("0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n", circles.concat()),
    );
    let svg = |body: &str| format!("<svg xmlns='http://www.w3.org/2000/svg'>{body}</svg>");
    sandbox.write(
        "overlap",
        svg("<rect width='4' height='4'/><rect x='2' y='2' width='4' height='4'/>"),
    );
    sandbox.write("cut", svg("<g fill='none' stroke='black'><circle r='5'/><circle r='2'/></g>"));
    sandbox.write("white", svg("<circle r='5'/><circle r='2' fill='white'/>"));
    for (line, area) in [
        ("washer", 21.0 * PI),
        ("washer --layer R2", 4.0 * PI),
        ("overlap", 28.0),
        ("cut", 21.0 * PI),
        ("white", 21.0 * PI),
    ] {
        assert_near(json(&sandbox, line)["area"].as_f64().unwrap(), area, 1e-6);
    }
    assert_says(
        &shape(&sandbox, "washer --sort --stats").stderr,
        &["--sort does not apply to DXF"],
    );
}

#[test]
fn resampled_points_are_at_equal_distances_along_the_curve() {
    let sandbox = Sandbox::new();
    let uneven = crate::round(200, |a| 2.0 * Vec2::from_angle(a + 0.5 * a.sin()));
    sandbox.write("circle.csv", rows(&uneven));
    let printed = shape(&sandbox, "circle.csv --resample 12").stdout;
    let (found, wanted) = (points(&printed), ellipse(12, 2.0, 2.0));
    assert_eq!((found.len(), found[0]), (13, found[12]));
    found
        .iter()
        .zip(wanted)
        .for_each(|(point, wanted)| assert_near(point.distance(wanted), 0.0, 1e-6));
    shape(&sandbox, "circle.csv --resample 12 -o out.csv");
    assert_eq!(sandbox.read("out.csv"), printed);
}

#[test]
fn two_points_give_a_line() {
    let sandbox = Sandbox::new();
    sandbox.write("two.csv", "0,0\n3,4\n");
    let mut command = sandbox.command(&["shape", "-", "--resample", "3"]);
    let run =
        Run::from(command.stdin(File::open(sandbox.path("two.csv")).unwrap()).output().unwrap());
    assert_eq!(run.stdout, "contour,x,y\n0,0,0\n0,1.5,2\n0,3,4\n");
    shape(&sandbox, "two.csv -o line.png");
    let picture = image::open(sandbox.path("line.png")).unwrap().into_luma8();
    let ink: f64 = picture.pixels().map(|pixel| 1.0 - f64::from(pixel.0[0]) / 255.0).sum();
    // A stroke of 1.5 px, along a diagonal of about 1200 px.
    assert_near(ink, 1800.0, 100.0);
}

#[test]
fn an_open_curve_leaves_and_arrives_at_its_angles() {
    let sandbox = sandbox();
    for param in ["chord", "centripetal", "uniform"] {
        let line = format!(
            "examples/data/hook.csv --open --ends angles:30,-90 --param {param} --resample 20000"
        );
        let found = points(&shape(&sandbox, &line).stdout);
        assert_near((found[1] - found[0]).angle().to_degrees(), 30.0, 0.05);
        assert_near((found[19_999] - found[19_998]).angle().to_degrees(), -90.0, 0.05);
    }
}

#[test]
fn a_shape_far_from_the_origin_is_as_accurate() {
    let sandbox = Sandbox::new();
    // Sixty-fourths are exact at both places.
    let near: Vec<Point> =
        ellipse(17, 320.0, 200.0).iter().map(|p| (p.round().to_vec2() / 64.0).to_point()).collect();
    let far: Vec<Point> =
        near.iter().map(|&point| point + Vec2::new(568_000.0, 5_774_000.0)).collect();
    let [near, far] = [near, far].map(|points| {
        sandbox.write("in.csv", rows(&points));
        let stats = json(&sandbox, "in.csv --raster exact --width 300 -o out.png");
        (stats, image::open(sandbox.path("out.png")).unwrap().into_luma8())
    });
    for name in ["area", "length", "least_radius"] {
        assert_near(far.0[name].as_f64().unwrap(), near.0[name].as_f64().unwrap(), 1e-12);
    }
    assert_eq!(far.1.dimensions(), near.1.dimensions());
    assert!(far.1.iter().zip(near.1.iter()).all(|(a, b)| a.abs_diff(*b) <= 1));
}

#[test]
fn the_scan_keeps_its_three_corners() {
    let stats = json(&sandbox(), "examples/data/scan.csv --smooth 0.4");
    assert_eq!(stats["corners"].as_array().unwrap().len(), 3);
}

#[test]
fn mistakes_get_one_line() {
    let sandbox = sandbox();
    sandbox.write("kept.png", "old");
    for (flags, words) in [
        ("", "-o"),
        ("--stats -o -", "standard output"),
        ("-o kept.bmp", ".bmp"),
        ("-o kept.png --corners 200", "0 to 180"),
        ("-o kept.png --smooth -1", "above zero"),
        ("-o kept.png --ends natural", "--open"),
        ("-o kept.png --open --ends periodic", "closed"),
        ("-o kept.png --columns x,w", "no column \"w\""),
        ("-o kept.png --split part", "no column \"part\""),
        ("-o kept.png --resample 1", "2 or more"),
        ("-o kept.png --resample 99999999999", "limit"),
    ] {
        let args = ["shape", "examples/data/cam.csv"].into_iter().chain(flags.split_whitespace());
        sandbox.fails(&args.collect::<Vec<_>>(), &[words]);
    }
    sandbox.fails(&["shape", "missing.csv", "-o", "kept.png"], &["missing.csv"]);
    assert_eq!(sandbox.read("kept.png"), "old");
}
