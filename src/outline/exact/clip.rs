//! Clipping contours to a window that a file sets: an SVG viewport, or a block's boundary in DXF.

use kurbo::{Affine, Rect, Vec2};

use super::chain::Chain;
use crate::error::Result;
use crate::outline::shape::{FillRule, Placed};
use crate::outline::{crop, union};

const SQUARE: Rect = Rect::new(0.0, 0.0, 1.0, 1.0);

/// As a share of the window. What is only this far outside it is on its edge.
const ROUNDING: f64 = 1e-9;

/// Whether a chain is all in the parallelogram to which `window` maps the unit square.
pub(crate) fn is_within(chain: &Chain, window: Affine) -> bool {
    let local = window.inverse().transform_rect_bbox(chain.bounds());
    SQUARE.inflate(ROUNDING, ROUNDING).contains_rect(local)
}

/// What shows of some chains in such a window. With a
/// fill rule, regions are closed along the window's edge; without one, lines are cut open there.
pub(crate) fn clip(
    chains: Vec<Chain>,
    window: Affine,
    fill: Option<FillRule>,
) -> Result<Vec<Chain>> {
    if !window.determinant().is_normal() {
        return Ok(Vec::new());
    }
    let inward = window.inverse();
    let hull = |chain: &Chain| inward.transform_rect_bbox(chain.hull());
    let is_inside = |chain: &Chain| is_within(chain, window);
    if chains.iter().all(is_inside) {
        return Ok(chains);
    }
    let (mut kept, mut curves, mut spans) = (Vec::new(), Vec::new(), 0);
    for chain in chains.into_iter().filter(|chain| SQUARE.overlaps(hull(chain))) {
        if fill.is_none() && is_inside(&chain) {
            kept.push(chain);
            continue;
        }
        let curve = chain.curve(ROUNDING * chain.hull().size().max_side(), &mut spans)?;
        let cut = if fill.is_some() && chain.closed { crop::pressed } else { crop::stretches };
        cut(&curve.transformed(inward), SQUARE, &mut curves);
    }
    let mut parts = vec![Placed { curves: curves.into(), offset: Vec2::ZERO }];
    if let Some(rule) = fill {
        // Pressing leaves lines that run to and fro along the edge.
        parts = union::merge(&[(&parts, rule)], 1e-6)?;
    }
    let curves = parts.iter().flat_map(|part| part.curves.iter());
    kept.extend(curves.map(|curve| Chain::from_curve(&curve.transformed(window))));
    Ok(kept)
}
