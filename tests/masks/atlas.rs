//! Atlases of each kind, read back from their files.

use fairline::{MaskKind, MaskOptions};
use serde_json::{Value, json};

use crate::common::Sandbox;
use crate::support::*;

fn atlas(flags: &[&str]) -> (Sandbox, Value) {
    let sandbox = Sandbox::new();
    sandbox.ok(&[&["atlas"], flags].concat());
    let json = serde_json::from_str(&sandbox.read("atlas.json")).unwrap();
    (sandbox, json)
}

#[test]
fn a_page_holds_the_librarys_masks_and_only_plain_coverage_is_version_1() {
    let options = MaskOptions::new();
    for (flags, options, kind) in [
        (
            &["--field", "sdf", "--range", "6"][..],
            options.kind(MaskKind::Sdf).range(6.0),
            json!("sdf"),
        ),
        (&["--field", "msdf"], options.kind(MaskKind::Msdf), json!("msdf")),
        (
            &["--lcd", "bgr", "--gamma", "1.4"],
            options.kind(MaskKind::LcdBgr).gamma(1.4),
            json!("lcd-bgr"),
        ),
        (&["--mono", "--slant", "12"], options.kind(MaskKind::Mono).slant(12.0), Value::Null),
        (&["--stroke", "2", "--embolden", "0.04"], options.stroke(2.0).embolden(0.04), Value::Null),
    ] {
        let (sandbox, json) = atlas(&[flags, &["--chars", "AR", "--size", "20"]].concat());
        assert_eq!(
            (&json["kind"], &json["version"]),
            (&kind, &json!(2 - i32::from(kind.is_null())))
        );
        let (mask, cell) = (dejavu('R', 20.0, options), &json["glyphs"][1]);
        assert_eq!([&cell["left"], &cell["top"]], [mask.left(), mask.top()]);
        let [x, y, width, height] =
            ["x", "y", "width", "height"].map(|key| cell[key].as_u64().unwrap() as u32);
        let page = image::open(sandbox.path("atlas.png")).unwrap();
        assert_eq!(page.crop_imm(x, y, width, height).as_bytes(), mask.data(), "{flags:?}");
    }
}

#[test]
fn a_field_tells_its_range_in_both_kinds_of_metrics() {
    let (sandbox, json) = atlas(&["--chars", "A", "--field", "msdf", "--range", "6"]);
    assert_eq!(json["range"], 6.0);
    assert_mentions(
        sandbox.read("atlas.fnt"),
        &["\ndistanceField fieldType=msdf distanceRange=6\n"],
    );
}

#[test]
fn msdf_atlas_gens_layout_is_in_ems_with_y_up() {
    // Its A is a box from (0.1, 0) to (0.6, 0.7).
    let font = small("two-cmaps.ttf");
    let flags = [
        "--font",
        &font,
        "--chars",
        "A",
        "--size",
        "20",
        "--field",
        "sdf",
        "--json",
        "msdf-atlas-gen",
    ];
    let (_, json) = atlas(&flags);
    let page = json!({
        "type": "sdf", "distanceRange": 4, "distanceRangeMiddle": 0, "size": 20, "width": 32, "height": 32,
        "yOrigin": "bottom"
    });
    assert_eq!((&json["atlas"], &json["metrics"]["emSize"]), (&page, &json!(1.0)));
    let glyph = &json["glyphs"][0];
    assert_eq!(
        glyph["planeBounds"],
        json!({"left": 0.025, "bottom": -0.075, "right": 0.675, "top": 0.775})
    );
    assert_eq!(
        glyph["atlasBounds"],
        json!({"left": 1.5, "bottom": 13.5, "right": 14.5, "top": 30.5})
    );

    let (_, json) = atlas(&["--chars", " AV", "--field", "msdf", "--json", "msdf-atlas-gen"]);
    assert_eq!(json["glyphs"][0], json!({"unicode": 32, "advance": 651.0 / 2048.0}));
    let pair = json!({"unicode1": 65, "unicode2": 86, "advance": -131.0 / 2048.0});
    assert!(json["kerning"].as_array().unwrap().contains(&pair), "{}", json["kerning"]);
}

#[test]
fn full_hinting_gives_whole_advances_kerning_and_lines() {
    let (_, json) = atlas(&["--chars", "AVEim", "--size", "13", "--hinting", "full"]);
    let list = |key: &str, field: &str| -> Vec<f64> {
        json[key].as_array().unwrap().iter().map(|own| own[field].as_f64().unwrap()).collect()
    };
    assert_eq!(list("glyphs", "advance"), [9.0, 8.0, 9.0, 4.0, 13.0]);
    assert_eq!((list("kerning", "amount"), &json["line_height"]), (vec![-1.0; 2], &json!(15.0)));
}

#[test]
fn settings_that_contradict_are_refused_by_their_flags() {
    let sandbox = Sandbox::new();
    let fails = |flags: &str, words: &[&str]| {
        sandbox.fails(&format!("atlas --chars AB {flags}").split(' ').collect::<Vec<_>>(), words);
    };
    fails("--field msdf --alpha", &["--alpha", "three"]);
    fails("--hinting full --subpixels 4", &["--subpixels", "--hinting full"]);
    fails("--field sdf --range 1e9", &["range", "1024"]);
    fails("--field sdf --json msdf-atlas-gen --page-size 32", &["one page", "--page-size"]);
    assert!(!sandbox.path("atlas.png").exists());
}
