//! Resizing, converting units, and PDF at true size.

use std::io::Read;

use crate::common::Sandbox;
use crate::results::*;
use crate::support::*;

#[test]
fn geometry_is_resized_and_converted() {
    for (name, flags, size) in [
        ("inch_plate.dxf", "--to-units mm", [101.6, 50.8]),
        ("inch_plate.dxf", "--resize 2.5", [10.0, 5.0]),
        ("inch_plate.dxf", "--resize x5", [10.0, 5.0]),
        ("inch_plate.dxf", "--resize 100x10", [20.0, 10.0]),
        ("inch_plate.dxf", "--resize 180x --to-units mm", [180.0, 90.0]),
        ("inch_plate.dxf", "--units cm --to-units mm", [40.0, 20.0]),
        ("px_square.svg", "--to-units mm", [25.4, 25.4]),
        ("illustrator.svg", "--svg-dpi 72", [100.000_153; 2]),
    ] {
        let [x0, y0, x1, y1] = measured_case(name, flags).bounds;
        near([x1 - x0, y1 - y0], size);
    }
    let file = written_dxf(&case("inch_plate.dxf"), "shape inch_plate.dxf --to-units mm");
    assert!(file.text.contains("$INSUNITS\n 70\n4\n"));
    let [x0, _, x1, _] = csv(&Sandbox::new(), "text HI --resize 180x").bounds();
    near([x1 - x0], [180.0]);
    near(
        csv(&case("inch_plate.dxf"), "shape inch_plate.dxf --resize 40x --resample 6").bounds(),
        [0.0, 0.0, 40.0, 20.0],
    );
}

#[test]
fn a_size_that_may_not_be_meant_is_warned_of_with_the_right_flag() {
    measured_case("inch_plate.dxf", "--units mm").says("--to-units mm");
    assert_eq!(measured_case("inch_plate.dxf", "--units in").said, "");
    measured_case("illustrator.svg", "").says("100 mm; --svg-dpi 72");
    measured_case("leaf.csv", "--to-units in").says("converted from mm");
    for (flags, warns) in [
        ("--scale 2 -o a.dxf", true),
        ("--width 9 -o a.csv", true),
        ("--height 9 -o a.pdf", true),
        ("--scale 2 -o a.png", false),
    ] {
        let said = Sandbox::new().ok(&words(&format!("text I {flags}"))).stderr;
        assert_eq!(said.contains("--resize"), warns, "{flags}");
    }
    for (size, cause) in
        [("0", "above zero"), ("x", "180x"), ("-2x", "above zero"), ("1e200", "transform")]
    {
        Sandbox::new().fails(&["text", "I", "--resize", size, "-o", "a.dxf"], &[cause]);
    }
}

#[test]
fn a_pdf_is_at_true_size() {
    let sandbox = case("inch_plate.dxf");
    sandbox.ok(&words("shape inch_plate.dxf --view -1,-1,5,3 --fill none -o a.pdf"));
    let bytes = std::fs::read(sandbox.path("a.pdf")).unwrap();
    let text = String::from_utf8_lossy(&bytes);
    assert!(text.contains("/MediaBox [0 0 432 288]") && text.contains("/PrintScaling /None"));
    let stream = bytes.windows(7).position(|at| at == b"stream\n").unwrap() + 7;
    let mut content = String::new();
    flate2::read::ZlibDecoder::new(&bytes[stream..]).read_to_string(&mut content).unwrap();
    assert!(
        content.ends_with("72 72 m\n360 72 l\n360 216 l\n72 216 l\n72 72 l\nh\nS"),
        "{content}"
    );
    sandbox.fails(&words("shape inch_plate.dxf --resize 100 -o a.pdf"), &["5080 mm", "--resize"]);
}
