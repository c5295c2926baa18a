//! Every glyph of whole fonts against skrifa, and the places where ttf-parser alone goes wrong.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use fairline::kurbo::{Rect, Shape as _};
use fairline::{Curve, Font, GlyphId, OutlineMode};
use rayon::prelude::*;
use skrifa::instance::Size;
use skrifa::{FontRef, MetadataProvider};

use crate::common::{corpus, project};
use crate::support::*;
use crate::truth::glyph_path;

/// In font units. The two readers round differently as they vary a glyph.
const AGREEMENT: f64 = 0.1;

/// Compares each glyph's outline, direction, advance and characters, and returns what differs.
fn differences(file: &Path, setting: &[(&str, f32)]) -> Vec<String> {
    let mut data = std::fs::read(file).unwrap();
    if data.starts_with(b"wOF2") {
        data = wuff::decompress_woff2(&data).unwrap();
    }
    let theirs = FontRef::from_index(&data, 0).unwrap();
    let location = theirs.axes().location(setting.iter().copied());
    let metrics = theirs.glyph_metrics(Size::unscaled(), &location);
    let set = |font: Font, &(tag, value): &(&str, f32)| font.variation(tag, value.into()).unwrap();
    let ours = setting.iter().fold(Font::open(file).unwrap(), set);
    assert_eq!(ours.glyph_count(), metrics.glyph_count());

    let (size, worst) = (ours.units_per_em(), AtomicU64::new(0));
    // skrifa cuts fractional CFF coordinates, such as CFF2's blends, down to whole units.
    let allowed = if ours.format() == "CFF2" { 2_f64.sqrt() } else { AGREEMENT };
    let compare = |id| {
        let drawn = match ours.shape(GlyphId(id), size, OutlineMode::Exact) {
            Ok(shape) => path(&shape, 1e-3),
            Err(error) => return Some(error.to_string()),
        };
        let right = glyph_path(&theirs, id, size, (&location).into());
        let apart = distance(&drawn, &right, 10.0 * allowed);
        // The bits of positive floats are in the order of their values.
        worst.fetch_max(apart.to_bits(), Ordering::Relaxed);
        let turned = (drawn.area() - right.area()).abs() > allowed * right.perimeter(1.0);
        // skrifa rounds advances to whole units.
        let advance =
            f64::from(metrics.advance_width(id.into()).unwrap()) - ours.advance(GlyphId(id));
        (apart > allowed || turned || advance.abs() > 0.5 + AGREEMENT).then(|| {
            format!("glyph {id}: {apart} apart, turned {turned}, advance off by {advance}")
        })
    };
    let mut faults: Vec<_> = (0..ours.glyph_count()).into_par_iter().filter_map(compare).collect();
    let is_misread = |&(code, id): &(u32, skrifa::GlyphId)| {
        char::from_u32(code).is_some_and(|c| ours.glyph(c).unwrap_or_default().0 != id.to_u32())
    };
    let misread = theirs.charmap().mappings().filter(is_misread);
    faults.extend(misread.map(|(code, id)| format!("U+{code:04X} should be {id}")));
    let (count, worst) = (ours.glyph_count(), f64::from_bits(worst.into_inner()));
    println!("{} {setting:?}: {count} glyphs, at most {worst:.4} units apart", ours.name());
    faults
}

#[track_caller]
fn assert_agrees(font: &str, setting: &[(&str, f32)]) {
    let faults = differences(project(font).as_ref(), setting);
    assert!(faults.is_empty(), "{} faults: {:#?}", faults.len(), &faults[..faults.len().min(9)]);
}

#[test]
fn static_fonts_agree_with_skrifa() {
    for font in [DEJAVU, CANTARELL, AMIRI, LOHIT] {
        assert_agrees(font, &[]);
    }
}

#[test]
fn inter_agrees_with_skrifa_at_four_weights() {
    for weight in [100.0, 400.0, 633.0, 900.0] {
        assert_agrees(INTER, &[("wght", weight)]);
    }
}

#[test]
fn roboto_flex_agrees_with_skrifa_on_all_thirteen_axes() {
    let axes = open(FLEX).axes();
    assert_eq!(axes.len(), 13);
    assert_agrees(FLEX, &[]);
    assert_agrees(FLEX, &[("wght", 700.0), ("wdth", 80.0)]);
    for share in [0.0, 0.37, 1.0] {
        let along = |axis: &fairline::Axis| (axis.min + share * (axis.max - axis.min)) as f32;
        assert_agrees(FLEX, &axes.iter().map(|axis| (&*axis.tag, along(axis))).collect::<Vec<_>>());
    }
}

#[test]
#[ignore = "reads FAIRLINE_CORPUS"]
fn the_corpus_fonts_agree_with_skrifa() {
    let mut faults = Vec::new();
    for entry in corpus("text-rendering-tests/fonts").read_dir().unwrap() {
        let file = entry.unwrap().path();
        let name = file.file_name().unwrap().to_string_lossy();
        // The SVG fonts have glyphs without outlines. SFNTOne has both kinds of outline, and skrifa
        // takes the kind that the suite calls wrong. FDArrayTest65535 repeats FDArrayTest257.
        if ["README", "TestSVG", "SFNTOne", "65535"].iter().any(|part| name.contains(part)) {
            continue;
        }
        let axes = Font::open(&file).unwrap().axes();
        for share in [0.0, 0.37, 1.0].into_iter().take(1 + 2 * axes.len()) {
            let along = |axis: &fairline::Axis| (axis.min + share * (axis.max - axis.min)) as f32;
            let setting: Vec<_> = axes.iter().map(|axis| (&*axis.tag, along(axis))).collect();
            let found = differences(&file, &setting);
            faults.extend(found.iter().take(3).map(|fault| format!("{name} {share}: {fault}")));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

/// The box of each contour of a character, in font units. Each must be closed.
fn boxes(font: &Font, character: char) -> Vec<[f64; 4]> {
    let shape = font.shape(font.glyph(character).unwrap(), 1000.0, OutlineMode::Spline).unwrap();
    let curves = shape.curves(1e-3).unwrap();
    assert!(curves.iter().all(Curve::is_closed));
    let sides = |Rect { x0, y0, x1, y1 }| [x0, y0, x1, y1].map(|side| (side * 1e6).round() / 1e6);
    curves.iter().map(Curve::bounds).map(sides).collect()
}

#[test]
fn the_side_bearing_places_a_glyph() {
    assert_eq!(boxes(&open(TRAPS), 'A'), [[100.0, 0.0, 500.0, 400.0]]);
}

#[test]
fn components_go_by_scaled_offsets_and_matched_points() {
    assert_eq!(boxes(&open(TRAPS), 'B'), [[100.0, 200.0, 300.0, 400.0]]);
    assert_eq!(boxes(&open(TRAPS), 'C'), [[0.0, 0.0, 400.0, 400.0], [400.0, 400.0, 600.0, 600.0]]);
}

#[test]
fn a_contour_of_one_point_is_dropped() {
    assert_eq!(boxes(&open(TRAPS), 'D'), [[0.0, 0.0, 400.0, 400.0]]);
    assert_eq!(boxes(&open(DEJAVU), 'u').len(), 1);
}

#[test]
fn cff_glyphs_follow_the_font_matrix_with_accents_and_division() {
    let font = open(TRAPS_CFF);
    // The matrix slants by one in four.
    assert_eq!(boxes(&font, 'a'), [[0.0, 0.0, 500.0, 400.0]]);
    assert_eq!(boxes(&font, 'B'), [[225.0, 500.0, 350.0, 600.0], [0.0, 0.0, 500.0, 400.0]]);
    assert_eq!(boxes(&font, 'C'), boxes(&font, 'a'));
}

#[test]
fn cff2_contours_are_closed_and_vary_through_avar2() {
    let font = open(TRAPS_CFF2);
    let wide = |width| [[0.0, 0.0, width, 400.0]];
    assert_eq!(boxes(&font, 'a'), wide(100.0));
    assert_eq!(boxes(&font.variation("wght", 900.0).unwrap(), 'a'), wide(500.0));
    assert_eq!(boxes(&font.instance("half way").unwrap(), 'a'), wide(300.0));
    assert_eq!(boxes(&font.variation("BOLD", 0.25).unwrap(), 'a'), wide(200.0));
}

#[test]
fn a_web_font_has_the_glyphs_of_the_font_inside() {
    for character in "aABCDij".chars() {
        assert_eq!(boxes(&open(WOFF), character), boxes(&open(TRAPS), character));
    }
}
