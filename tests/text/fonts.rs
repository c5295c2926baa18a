//! Opening fonts, choosing faces and axes, and asking about them. The figures are fontTools'.

use fairline::{Axis, Font, GlyphId, Metrics};

use crate::support::*;

#[test]
fn a_font_tells_its_names_metrics_and_coverage() {
    let font = Font::from_bytes(bytes(CANTARELL)).unwrap();
    assert_eq!((&*font.name(), &*font.family()), ("Cantarell Regular", "Cantarell"));
    assert_eq!((font.weight(), font.is_italic(), font.units_per_em()), (400.0, false, 1000.0));
    let Metrics { ascent, descent, line_gap, cap_height, x_height, .. } = font.metrics();
    assert_eq!([ascent, descent, line_gap], [983.0, -217.0, 0.0]);
    assert_eq!([cap_height, x_height], [Some(694.0), Some(482.0)]);
    assert_eq!((font.glyph_count(), font.characters().len()), (1322, 1223));
    assert!(font.features().contains(&"frac".into()));
    assert_eq!([font.palette_count(), open(COLOUR).palette_count()], [0, 2]);
}

#[test]
fn each_kind_of_outline_is_recognized() {
    let formats = [FLEX, CANTARELL, TRAPS_CFF2, BITMAP].map(|font| open(font).format());
    assert_eq!(formats, ["TrueType", "CFF", "CFF2", "bitmap"]);
}

#[test]
fn glyphs_go_by_character_name_and_id() {
    for font in [open(DEJAVU), open(CANTARELL)] {
        let glyph = font.glyph('Á').unwrap();
        assert_eq!(font.glyph_named("Aacute"), Some(glyph));
        assert_eq!(font.glyph_name(glyph), Some("Aacute"));
        assert_eq!((font.glyph('漢'), font.glyph_named("nothing")), (None, None));
    }
    assert_eq!(Font::builtin().advance(GlyphId(36)), 1401.0);
}

#[test]
fn faces_of_a_collection_go_by_index_or_name() {
    let font = open(COLLECTION);
    assert_eq!(font.faces(), ["Traps TrueType", "Traps CFF"]);
    assert_eq!((font.format(), font.face(1).unwrap().format()), ("TrueType", "CFF"));
    assert_eq!(font.face_named("traps-cff").unwrap().name(), "Traps CFF");
    assert_mentions(font.face(2).unwrap_err(), &["traps.ttc", "0 Traps TrueType, 1 Traps CFF"]);
    assert_mentions(font.face_named("Other").unwrap_err(), &["Other", "1 Traps CFF"]);
}

#[test]
fn axes_are_set_one_by_one_and_kept_in_range() {
    let font = open(FLEX).variation("wdth", 80.0).unwrap().variation("wght", 5000.0).unwrap();
    let axis = |tag| font.axes().into_iter().find(|axis| axis.tag == tag).unwrap();
    let Axis { min, default, max, value, .. } = axis("wdth");
    assert_eq!([min, default, max, value], [25.0, 100.0, 151.0, 80.0]);
    assert_eq!(axis("wght").value, 1000.0);
    assert_mentions(font.variation("wide", 1.0).unwrap_err(), &["wide", "wdth 25 to 151"]);
    assert_mentions(font.variation("wght", f64::NAN).unwrap_err(), &["NaN"]);
    assert_mentions(Font::builtin().variation("wght", 700.0).unwrap_err(), &["axes: none"]);
}

#[test]
fn instances_and_styles_set_axes() {
    let font = open(INTER);
    assert!(font.instances().contains(&"Semi Bold".into()));
    assert_eq!(font.instance("semibold").unwrap().weight(), 600.0);
    assert_mentions(font.instance("Plump").unwrap_err(), &["Plump", "Semi Bold"]);
    let styled = open(FLEX).styled(700.0, true).unwrap();
    assert_eq!((styled.weight(), styled.is_italic()), (700.0, true));
}

#[test]
fn an_unknown_family_lists_the_installed_ones() {
    let message = Font::installed("No Such Family", 400.0, false).unwrap_err().to_string();
    assert_mentions(&message, &["No Such Family", "installed: "]);
    let families = Font::installed_families();
    assert!(families.is_empty() || families.iter().any(|family| message.contains(family)));
}
