//! `fairline diff` on two fonts. `fonts/make.py` builds each with one known fault.

use std::fs;

use crate::common::{Run, Sandbox, project};

fn font(name: &str) -> String {
    project(&format!("tests/compare/fonts/{name}"))
}

fn against_base(name: &str) -> Run {
    Sandbox::new().diff(&[font("base.ttf"), font(name)], &["--json"])
}

#[test]
fn a_font_that_is_only_stored_differently_is_the_same() {
    for name in ["base.ttf", "reordered.woff2", "spelled-out.ttf", "rounded.ttf"] {
        let run = against_base(name);
        assert_eq!((run.code, run.each("status")), (Some(0), vec!["same".into()]), "{run:?}");
    }
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.diff(&[font("base.ttf"), font("rounded.ttf")], &["--exact"]).code, Some(1));
    assert_eq!(against_base("moved.ttf").code, Some(1));
    let web = ["ttf", "woff"].map(|own| project(&format!("tests/text/fonts/traps.{own}")));
    assert_eq!(sandbox.diff(&web, &[]).code, Some(0));
}

#[test]
fn each_fault_is_one_change_that_says_what_happened() {
    for (file, name, words) in [
        ("added", "character U+0042 B", "only the actual font has it"),
        ("wider", "glyph U+0061 a", "its advance goes from 500 to 520 units, at all 4 settings"),
        ("taller", "line metrics", "win ascent 800 → 850"),
        ("at-bold", "glyph U+0057 W", "only at Bold"),
        ("at-thin", "glyph U+0057 W", "only at wght=100"),
        ("ligature-dented", "glyph #15(fi)", "of its ink differs"),
        ("initial-dented", "glyph #19(ب with init)", "of its ink differs"),
        ("heavy-dented", "glyph #21(T)", "of its ink differs"),
        ("pair", "kerning AV", "from -120 to -60 units"),
        ("pair-unencoded", "kerning /#15(fi) /#16(a with smcp)", "from 30 to 35 units"),
        ("pair-at-black", "kerning To", "from -65 to -55 units, only at Bold"),
        ("anchor", "marks o U+0301", "by 40 units"),
        ("anchor-on-mark", "marks U+0301 U+0301", "by 10 units"),
        ("anchor-in-ligature", "marks ل U+0301 ب", "by 20 units"),
        ("no-ligature", "ligature fi", "from [#15] to [f i], at all 4 settings"),
        ("no-small-caps", "substitution a", "with smcp"),
        ("no-serbian", "substitution б", "in SRB"),
        ("context", "substitution iof", "likewise lof"),
    ] {
        let run = against_base(&format!("{file}.ttf"));
        assert_eq!((run.code, run.each("name")), (Some(1), vec![name.into()]), "{run:?}");
        assert!(run.each("message")[0].contains(words), "{run:?}");
        let back =
            Sandbox::new().diff(&[font(&format!("{file}.ttf")), font("base.ttf")], &["--json"]);
        assert_eq!((back.code, back.each("name").len()), (Some(1), 1), "{back:?}");
    }
}

#[test]
fn faults_with_several_effects_lead_with_the_worst() {
    for (file, name, words) in [
        ("one-is-l", "glyph U+0031 1", "it now has the glyph of U+006C l"),
        ("variant", "glyph U+0061 U+FE00", "it now has the glyph of U+0061 a"),
        ("class", "kerning AW", "from -60 to 0 units"),
        ("pair-in-turkish", "kerning AV", "from -120 to 0 units in TRK"),
    ] {
        let run = against_base(&format!("{file}.ttf"));
        assert!(run.each("name")[0] == name && run.each("message")[0].contains(words), "{run:?}");
    }
}

#[test]
fn colour_glyphs_are_compared_in_every_palette() {
    let run = Sandbox::new().diff(&[font("red-blue.ttf"), font("red-green.ttf")], &["--json"]);
    assert_eq!(run.each("name"), ["glyph U+0041 A"]);
    assert!(run.each("message")[0].ends_with("only at palette 1"));
    assert_eq!(against_base("red-blue.ttf").each("name"), ["glyph U+0041 A", "palette 1"]);
}

#[test]
fn a_vast_glyph_is_drawn_small() {
    // Its glyphs are up to 4096 ems wide.
    let run = against_base("vast.ttf");
    assert_eq!(run.code, Some(1), "{run:?}");
    let json = run.json();
    let sizes = json["images"].as_array().unwrap().iter().filter_map(|image| {
        image["actual"]["width"].as_u64().zip(image["actual"]["height"].as_u64())
    });
    let pixels: Vec<u64> = sizes.map(|(width, height)| width * height).collect();
    assert!(pixels.len() > 20 && pixels.iter().all(|&own| own < 300_000), "{pixels:?}");
}

#[test]
fn the_plain_glyphs_of_a_colour_font_are_compared_as_outlines() {
    // A move of one unit is forgiven only in outlines.
    let run = Sandbox::new().diff(&[font("rounded.ttf"), font("red-blue.ttf")], &["--json"]);
    assert_eq!(run.each("name"), ["glyph U+0041 A", "palette 1"]);
}

#[test]
fn every_output_lists_the_changes_worst_first() {
    let (sandbox, fonts) = (Sandbox::new(), [font("base.ttf"), font("all-wrong.ttf")]);
    sandbox.write("out/0009-stale.diff.png", "");
    sandbox.write("out/notes.png", "");
    let run =
        sandbox.diff(&fonts, &["--json", "--junit", "j.xml", "--report", "r.html", "-o", "out"]);
    assert_eq!(run.each("status"), ["missing", "changed", "changed", "new"]);
    let (xml, html) = (sandbox.read("j.xml"), sandbox.read("r.html"));
    let xml = roxmltree::Document::parse(&xml).unwrap();
    let cases = xml.descendants().filter(|node| node.has_tag_name("testcase"));
    assert_eq!(Vec::from_iter(cases.filter_map(|case| case.attribute("name"))), run.each("name"));
    assert!(html.find("character U+0057 W") < html.find("glyph U+006F o"));
    assert_eq!(html.matches("data:image/png").count(), 3 * 4);
    assert_eq!(fs::read_dir(sandbox.path("out")).unwrap().count(), 4 + 1);
    sandbox.diff(&fonts, &["-o", "worst.png"]);
    assert_eq!(sandbox.bytes("worst.png"), sandbox.bytes("out/0001-character-U+0057-W.diff.png"));
}

#[test]
fn what_cannot_be_compared_is_an_error_that_names_its_file() {
    let (sandbox, base) = (Sandbox::new(), font("base.ttf"));
    sandbox.copy(&base, "old.ttf");
    sandbox.write("cut.ttf", &fs::read(&base).unwrap()[..900]);
    sandbox.fails(&["diff", "cut.ttf", &base], &["cut.ttf", "truncated"]);
    sandbox.fails(&["diff", &base, &crate::case(crate::STOP)[0]], &[".png", "not a TrueType"]);
    sandbox.fails(&["diff", &base, "absent.ttf"], &["absent.ttf"]);
    sandbox.fails(&["diff", "old.ttf", &font("wider.ttf"), "--accept"], &["copy it"]);
    assert_eq!(sandbox.bytes("old.ttf"), fs::read(&base).unwrap());
}
