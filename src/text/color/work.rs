//! The limits on a COLRv1 paint graph, checked before it is painted.
//!
//! Paints are shared, so a few bytes can stand for a tree that is endless or vast.

use read_fonts::tables::colr::{Colr, Paint};

use crate::error::{Error, Result};
use crate::limits::Limit;

const DEPTH: Limit = Limit::new(64, "nested paints in a colour glyph");
const PAINTS: Limit = Limit::new(16_384, "paints in a colour glyph");
const STOPS: Limit = Limit::new(262_144, "gradient stops in a colour glyph");

pub(super) fn check(colr: &Colr, root: Paint) -> Result<()> {
    let (mut pending, mut paints, mut stops) = (vec![(root, 1)], 0, 0);
    while let Some((paint, depth)) = pending.pop() {
        let (children, own_stops) = parts(colr, &paint).ok_or_else(broken)?;
        (paints, stops) = (paints + 1, stops + usize::from(own_stops));
        for (count, limit) in [(depth, DEPTH), (paints, PAINTS), (stops, STOPS)] {
            if count > limit.most {
                return Err(limit.exceeded());
            }
        }
        pending.extend(children.into_iter().map(|child| (child, depth + 1)));
    }
    Ok(())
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
