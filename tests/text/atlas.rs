//! Atlases, read back from their files alone.

use std::collections::HashMap;
use std::path::Path;

use fairline::kurbo::Rect;
use fairline::text::{AtlasBuilder, Typesetter};
use fairline::{Font, Image};
use serde_json::Value;

use crate::common::{Sandbox, project};
use crate::support::*;

/// An atlas as a game would load it.
struct Loaded {
    json: Value,
    pages: Vec<image::GrayImage>,
}

fn number(record: &Value, key: &str) -> f64 {
    record[key].as_f64().unwrap_or_else(|| panic!("no {key} in {record}"))
}

fn cell(record: &Value) -> [i64; 7] {
    ["page", "x", "y", "width", "height", "left", "top"].map(|key| number(record, key) as i64)
}

impl Loaded {
    fn open(path: &Path) -> Self {
        let json: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        let page = |name: &Value| image::open(path.with_file_name(name.as_str().unwrap())).unwrap();
        let pages = json["pages"].as_array().unwrap().iter().map(|n| page(n).to_luma8()).collect();
        Self { json, pages }
    }

    fn build(builder: AtlasBuilder, characters: impl IntoIterator<Item = char>) -> (Self, Sandbox) {
        let sandbox = Sandbox::new();
        builder.build(characters).unwrap().save(sandbox.path("atlas")).unwrap();
        (Self::open(&sandbox.path("atlas.json")), sandbox)
    }

    fn list(&self, key: &str) -> &[Value] {
        self.json[key].as_array().unwrap()
    }

    /// Each character's record, and the pen's position for it.
    fn set(&self, text: &str) -> Vec<(&Value, f64)> {
        let (mut pen, mut before) = (0.0, 0);
        let place = |code: u32| {
            let pair =
                self.list("kerning").iter().find(|p| p["left"] == before && p["right"] == code);
            let glyph = self.list("glyphs").iter().find(|own| own["codepoint"] == code).unwrap();
            let at = pen + pair.map_or(0.0, |pair| number(pair, "amount"));
            (pen, before) = (at + number(glyph, "advance"), code);
            (glyph, at)
        };
        text.chars().map(u32::from).map(place).collect()
    }

    /// The most levels by which a line made of masks differs from a picture of `view`.
    fn difference(&self, text: &str, direct: &Image, view: Rect) -> u8 {
        let (steps, mut line) =
            (number(&self.json, "subpixels"), vec![255_u8; direct.data().len()]);
        for (glyph, pen) in self.set(text) {
            let step = (pen * steps).round() as usize;
            let (whole, shift) = (step / steps as usize, step % steps as usize);
            let [page, x, y, width, height, left, top] =
                cell(if shift == 0 { glyph } else { &glyph["shifted"][shift - 1] });
            for (row, column) in (0..height).flat_map(|row| (0..width).map(move |c| (row, c))) {
                let level = self.pages[page as usize][((x + column) as u32, (y + row) as u32)].0[0];
                let to = (view.y1 as i64 - top + row) * i64::from(direct.width())
                    + (whole as i64 + left + column - view.x0 as i64);
                line[to as usize] = line[to as usize].saturating_sub(level);
            }
        }
        line.iter().zip(direct.data()).map(|(a, b)| a.abs_diff(*b)).max().unwrap()
    }
}

const LINE: &str = "AVATAR, To Wavy jugs: 17.4% (Ty)";

#[test]
fn a_line_set_from_the_atlas_alone_matches_the_direct_rendering() {
    // At 128 px, DejaVu's 2048 units to the em put every pen on a sixteenth of a pixel.
    let typesetter = Typesetter::new(&Font::builtin()).size(128.0);
    let (atlas, _) = Loaded::build(AtlasBuilder::new(&typesetter).subpixels(16), LINE.chars());
    assert!(atlas.pages.len() > 1);
    let view = Rect::new(-8.0, -32.0, 2400.0, 110.0);
    let direct = picture(&typesetter.layout(LINE).unwrap(), view);
    assert!(ink(&direct) > 40_000.0);
    assert!(atlas.difference(LINE, &direct, view) <= 2);
}

#[test]
fn at_any_size_the_line_is_within_half_a_subpixel() {
    let bold = open(INTER).variation("wght", 650.0).unwrap();
    for font in [open(CANTARELL), bold] {
        let typesetter = Typesetter::new(&font).size(21.5).features("-calt");
        let (atlas, _) = Loaded::build(AtlasBuilder::new(&typesetter).subpixels(8), ' '..='~');
        let (layout, view) = (typesetter.layout(LINE).unwrap(), Rect::new(-4.0, -8.0, 420.0, 24.0));
        for ((_, pen), placed) in atlas.set(LINE).iter().zip(layout.glyphs()) {
            assert!((pen - placed.origin.x).abs() < 1e-9);
        }
        // Half of an eighth of a pixel is 16 levels.
        assert!(atlas.difference(LINE, &picture(&layout, view), view) <= 16 + 2);
    }
}

#[test]
fn the_kerning_of_every_pair_is_the_shapers() {
    let letters = "AFLPTVWYafkorvy17.,-/\"„“ ";
    // Inter kerns a comma before a space only away from its default weight.
    for font in [open(DEJAVU), open(FLEX), open(INTER).variation("wght", 650.0).unwrap()] {
        let typesetter = Typesetter::new(&font).features("-liga,-calt");
        let (atlas, _) = Loaded::build(AtlasBuilder::new(&typesetter), letters.chars());
        assert!(atlas.list("kerning").len() > 50);
        for pair in letters.chars().flat_map(|a| letters.chars().map(move |b| format!("{a}{b}"))) {
            let shaped = typesetter.layout(&format!("{pair} H")).unwrap().glyphs()[1].origin.x;
            assert!((atlas.set(&pair)[1].1 - shaped).abs() < 1e-9, "{font:?}: {pair:?}");
        }
    }
}

#[test]
fn masks_keep_their_padding_on_every_page() {
    let builder = AtlasBuilder::new(&Typesetter::new(&Font::builtin())).padding(3).page_size(200);
    let (atlas, _) = Loaded::build(builder, '!'..='~');
    assert!(atlas.pages.len() > 2);
    let padded = |glyph| {
        let [page, x, y, width, height, ..] = cell(glyph).map(|value| value as f64);
        (page, Rect::new(x, y, x + width, y + height).inflate(3.0, 3.0))
    };
    let cells: Vec<_> = atlas.list("glyphs").iter().map(padded).collect();
    for (index, &(page, area)) in cells.iter().enumerate() {
        assert!(Rect::new(0.0, 0.0, 200.0, 200.0).contains_rect(area));
        assert!(
            cells[..index].iter().all(|own| own.0 != page || own.1.intersect(area).is_zero_area())
        );
    }
}

#[test]
fn the_fnt_file_says_what_the_json_does_in_whole_pixels() {
    let builder = AtlasBuilder::new(&Typesetter::new(&Font::builtin()).size(32.0));
    let (atlas, sandbox) = Loaded::build(builder, ' '..='~');
    let fnt = sandbox.read("atlas.fnt");
    let records = |kind: &str| -> Vec<HashMap<&str, i64>> {
        let lines = fnt.lines().filter(|line| line.split(' ').next() == Some(kind));
        let fields = lines.map(|line| line.split(' ').filter_map(|field| field.split_once('=')));
        fields
            .map(|all| all.filter_map(|(key, n)| Some((key, n.parse().ok()?))).collect())
            .collect()
    };
    // DejaVu's ascent is 1901 and its descent 483, of 2048.
    assert_eq!(["base", "lineHeight", "pages"].map(|key| records("common")[0][key]), [30, 37, 1]);
    assert!(fnt.contains("page id=0 file=\"atlas.png\"\nchars count=95\n"));
    for (record, glyph) in records("char").iter().zip(atlas.list("glyphs")) {
        let keys = ["page", "x", "y", "width", "height", "xoffset", "yoffset"];
        let mut fields = keys.map(|key| record[key]);
        fields[6] = 30 - fields[6];
        assert_eq!(fields, cell(glyph));
        assert_eq!(record["xadvance"], number(glyph, "advance").round() as i64);
    }
    let pairs = records("kerning");
    assert_eq!(records("kernings")[0]["count"], pairs.len() as i64);
    // A before V is −131 units.
    assert!(pairs.iter().any(|p| [p["first"], p["second"], p["amount"]] == [65, 86, -2]));
}

#[test]
fn the_stored_sample_is_still_what_is_written() {
    let stored = Loaded::open(project("tests/text/sample/atlas.json").as_ref());
    assert_eq!(stored.json["version"], 1);
    let typesetter = Typesetter::new(&Font::builtin()).size(16.0);
    let (fresh, _) = Loaded::build(AtlasBuilder::new(&typesetter).subpixels(2), "AV\" ".chars());
    assert_eq!(fresh.json, stored.json);
    let view = Rect::new(-2.0, -2.0, 14.0, 14.0);
    assert!(stored.difference("A", &picture(&typesetter.layout("A").unwrap(), view), view) <= 2);
}

#[test]
fn the_stored_samples_of_version_2_are_still_what_is_written() {
    let colour = project("tests/text/fonts/colour/variable.ttf");
    for (name, flags) in [
        ("field", ["--field", "msdf", "--chars", "AV"]),
        ("colour", ["--font", &colour, "--chars", "A"]),
    ] {
        let (sandbox, json) = (Sandbox::new(), format!("{name}.json"));
        sandbox.ok(&[&["atlas", "--size", "16", "-o", name], &flags[..]].concat());
        let stored = |kind| project(&format!("tests/text/sample/{name}.{kind}"));
        let old = Loaded::open(stored("json").as_ref()).json;
        assert_eq!(old["version"], 2);
        assert_eq!(Loaded::open(&sandbox.path(&json)).json, old);
        sandbox.ok(&["diff", &stored("png"), &format!("{name}.png")]);
    }
}

#[test]
fn a_fonts_name_stays_text_in_the_json_and_the_fnt_file() {
    let wide = |name: &str| Vec::from_iter(name.encode_utf16().flat_map(u16::to_be_bytes));
    let (old, new, mut font) = (wide("DejaVu Sans"), wide("a\" b=\\<&\n}."), bytes(DEJAVU));
    for at in 0..font.len() {
        if font[at..].starts_with(&old) {
            font[at..][..old.len()].copy_from_slice(&new);
        }
    }
    let typesetter = Typesetter::new(&Font::from_bytes(font).unwrap());
    let (atlas, sandbox) = Loaded::build(AtlasBuilder::new(&typesetter), ['A']);
    assert_eq!(atlas.json["font"], "a\" b=\\<&}.");
    assert!(sandbox.read("atlas.fnt").starts_with("info face=\"a' b=\\<&}.\" size=64 "));
}

#[test]
fn alpha_pages_are_white_with_the_same_coverage() {
    let builder = AtlasBuilder::new(&Typesetter::new(&Font::builtin())).kerning(false);
    let (grey, _) = Loaded::build(builder.clone(), "AV".chars());
    let (_, sandbox) = Loaded::build(builder.alpha(true), "AV".chars());
    let page = image::open(sandbox.path("atlas.png")).unwrap().to_rgba8();
    assert!(page.pixels().map(|own| own.0).eq(grey.pages[0].iter().map(|&a| [255, 255, 255, a])));
    assert!(grey.list("kerning").is_empty());
}

#[test]
fn what_cannot_go_in_is_named() {
    let builder = AtlasBuilder::new(&Typesetter::new(&open(COLOUR)).palette(None));
    let atlas = builder.clone().build("QSz".chars()).unwrap();
    let warnings: String = atlas.warnings().iter().map(ToString::to_string).collect();
    assert_mentions(warnings, &["(S)", "SVG", "'z' (U+007A)"]);
    assert_mentions(builder.clone().build(['z']).unwrap_err(), &["empty", "U+007A"]);
    assert_mentions(builder.page_size(16).build(['Q']).unwrap_err(), &["'Q'", "page of 16"]);
}
