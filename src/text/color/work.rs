//! The limits on a COLRv1 paint graph, checked before it is painted.
//!
//! Paints are shared, so a few bytes can stand for a tree that is endless or vast.

use std::collections::hash_map::Entry;

use kurbo::BezPath;
use read_fonts::tables::colr::{Colr, Paint};
use rustc_hash::FxHashMap;

use crate::error::{Error, ErrorKind, Result};
use crate::font::{Font, GlyphId};
use crate::limits::Limit;

const DEPTH: Limit = Limit::new(64, "nested paints in a colour glyph");
const PAINTS: Limit = Limit::new(16_384, "paints in a colour glyph");
const STOPS: Limit = Limit::new(262_144, "gradient stops in a colour glyph");
pub(super) const SPANS: Limit = Limit::new(500_000, "lines and curves in a colour glyph");

pub(super) fn check(font: &Font, colr: &Colr, root: Paint) -> Result<()> {
    // skrifa reads the outline of every layer to measure the glyph, and nothing can stop it.
    let (mut layers, mut spans) = (FxHashMap::default(), 0);
    let (mut pending, mut paints, mut stops) = (vec![(root, 1)], 0, 0);
    while let Some((paint, depth)) = pending.pop() {
        let (children, own_stops) = parts(colr, &paint).ok_or_else(broken)?;
        (paints, stops) = (paints + 1, stops + usize::from(own_stops));
        let layer = match &paint {
            Paint::Glyph(own) => Some(GlyphId(own.glyph_id().to_u32())),
            Paint::Glyph2(own) => Some(GlyphId(own.glyph_id().to_u32())),
            _ => None,
        };
        if let Some(layer) = layer {
            spans += match layers.entry(layer) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(slot) => *slot.insert(outline(font, layer)?.elements().len()),
            };
        }
        for (count, limit) in [(depth, DEPTH), (paints, PAINTS), (stops, STOPS), (spans, SPANS)] {
            if count > limit.most {
                return Err(limit.exceeded());
            }
        }
        pending.extend(children.into_iter().map(|child| (child, depth + 1)));
    }
    Ok(())
}

/// The outline of a layer, in font units.
pub(super) fn outline(font: &Font, layer: GlyphId) -> Result<BezPath> {
    font.path(layer, font.units_per_em()).or_else(|error| match error.kind() {
        // An empty outline is refused if its glyph has colours too, as a painted space does.
        ErrorKind::Unsupported => Ok(BezPath::new()),
        ErrorKind::Limit => {
            Err(Error::limit(format!("its layer, {}, is past a limit", font.describe(layer))))
        }
        _ => Err(Error::invalid(format!("its layer, {}, is broken", font.describe(layer)))),
    })
}

pub(super) fn broken() -> Error {
    Error::invalid("its paint in the COLR table is broken")
}

/// The paints that a paint is made of, and its gradient stops.
fn parts<'a>(colr: &Colr<'a>, paint: &Paint<'a>) -> Option<(Vec<Paint<'a>>, u16)> {
    macro_rules! by_kind {
        (gradients: $($gradient:ident)*, wrappers: $($wrapper:ident)*) => {
            match paint {
                $(Paint::$gradient(own) => return Some((vec![], own.color_line().ok()?.num_stops())),)*
                $(Paint::$wrapper(own) => vec![own.paint().ok()?],)*
                Paint::Solid(_) | Paint::VarSolid(_) => vec![],
                Paint::ColrGlyph(own) => vec![colr.v1_base_glyph(own.glyph_id().into())?.0],
                Paint::Composite(own) => vec![own.backdrop_paint().ok()?, own.source_paint().ok()?],
                Paint::ColrLayers(own) => {
                    let layers = (own.first_layer_index() as usize..).take(own.num_layers().into());
                    layers.map(|layer| Some(colr.v1_layer(layer)?.0)).collect::<Option<_>>()?
                }
            }
        };
    }
    let children = by_kind!(
        gradients: LinearGradient VarLinearGradient RadialGradient VarRadialGradient SweepGradient
            VarSweepGradient,
        wrappers: Glyph Glyph2 Transform VarTransform Translate VarTranslate Scale VarScale
            ScaleAroundCenter VarScaleAroundCenter ScaleUniform VarScaleUniform
            ScaleUniformAroundCenter VarScaleUniformAroundCenter Rotate VarRotate RotateAroundCenter
            VarRotateAroundCenter Skew VarSkew SkewAroundCenter VarSkewAroundCenter
    );
    Some((children, 0))
}
