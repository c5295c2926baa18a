//! An atlas's metrics in the JSON layout of [msdf-atlas-gen](https://github.com/Chlumsky/msdf-atlas-gen),
//! which many engines read. Lengths are in ems, and y is up both in a glyph and in the page.

use serde::Serialize;
use serde_json::Value;

use super::{Atlas, Entry};
use crate::font::MaskKind;

#[derive(Serialize)]
pub(super) struct Json {
    atlas: Page,
    name: String,
    metrics: Metrics,
    glyphs: Vec<Glyph>,
    kerning: Vec<Kerning>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Page {
    r#type: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    distance_range: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    distance_range_middle: Option<u8>,
    size: Value,
    width: u32,
    height: u32,
    y_origin: &'static str,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Metrics {
    em_size: f64,
    line_height: f64,
    ascender: f64,
    descender: f64,
    underline_y: f64,
    underline_thickness: f64,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Glyph {
    unicode: u32,
    advance: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    plane_bounds: Option<Bounds>,
    #[serde(skip_serializing_if = "Option::is_none")]
    atlas_bounds: Option<Bounds>,
}

#[derive(Serialize)]
struct Bounds {
    left: f64,
    bottom: f64,
    right: f64,
    top: f64,
}

#[derive(Serialize)]
struct Kerning {
    unicode1: u32,
    unicode2: u32,
    advance: f64,
}

impl Json {
    pub(super) fn new(atlas: &Atlas) -> Self {
        let (typesetter, side) = (&atlas.settings.typesetter, atlas.packing.side);
        let (font, size, options) = (typesetter.font(0), typesetter.size, typesetter.options);
        let distance_range = options.kind.is_field().then_some(options.range);
        let page = Page {
            r#type: match options.kind {
                MaskKind::Sdf => "sdf",
                MaskKind::Msdf => "msdf",
                MaskKind::Mono => "hardmask",
                _ => "softmask",
            },
            distance_range: distance_range.map(number),
            distance_range_middle: distance_range.map(|_| 0),
            size: number(size),
            width: side,
            height: side,
            y_origin: "bottom",
        };
        let [ascender, descender, line_height] = atlas.heights.map(|pixels| pixels / size);
        let underline = font.face.model().style_metrics().underline;
        let [top, thickness] = underline
            .map_or([0.0; 2], |line| [line.position, line.thickness].map(|units| units.to_f64()))
            .map(|units| units / font.units_per_em());
        let metrics = Metrics {
            em_size: 1.0,
            line_height,
            ascender,
            descender,
            underline_y: top - 0.5 * thickness,
            underline_thickness: thickness,
        };
        let kerning = atlas.kerning.iter().map(|pair| Kerning {
            unicode1: pair.left.into(),
            unicode2: pair.right.into(),
            advance: pair.amount / size,
        });
        let glyphs = atlas.entries.iter().map(|entry| Glyph::new(atlas, entry)).collect();
        Self { atlas: page, name: font.name(), metrics, glyphs, kerning: kerning.collect() }
    }
}

/// A whole number is written without a point, since some engines read it into an integer.
fn number(value: f64) -> Value {
    if value.fract() == 0.0 { (value as u64).into() } else { value.into() }
}

impl Glyph {
    fn new(atlas: &Atlas, entry: &Entry) -> Self {
        let typesetter = &atlas.settings.typesetter;
        let (mask, place) =
            (&atlas.masks[entry.first_mask], atlas.packing.places[entry.first_mask]);
        // A field's box runs through the centres of its outer pixels, so that filtering stays inside.
        let inset = if typesetter.options.kind.is_field() { 0.5 } else { 0.0 };
        let bounds = |left: f64, top: f64, unit: f64| {
            (mask.width() > 0).then(|| Bounds {
                left: (left + inset) / unit,
                bottom: (top - f64::from(mask.height()) + inset) / unit,
                right: (left + f64::from(mask.width()) - inset) / unit,
                top: (top - inset) / unit,
            })
        };
        Self {
            unicode: entry.character.into(),
            advance: entry.advance / typesetter.size,
            plane_bounds: bounds(mask.left().into(), mask.top().into(), typesetter.size),
            atlas_bounds: bounds(place.x.into(), (atlas.packing.side - place.y).into(), 1.0),
        }
    }
}
