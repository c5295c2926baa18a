//! Clipping contours to a window that a file sets: an SVG viewport, or a block's boundary in DXF.

use kurbo::{Affine, Rect, Vec2};

use super::chain::Chain;
use crate::error::Result;
use crate::limits::Limit;
use crate::outline::shape::{FillRule, Placed};
use crate::outline::{crop, union};

const TESTED: Limit =
    Limit::new(16_000_000, "lines and curves in clipping windows, counted once for each");

const SQUARE: Rect = Rect::new(0.0, 0.0, 1.0, 1.0);

/// As a share of the window. What is only this far outside it is on its edge.
const ROUNDING: f64 = 1e-9;

/// The tolerance for merging what is left of a fill, as a share of the window.
const MERGING: f64 = 1e-6;

/// Clips the contours of one file. Its limits hold for all the windows together, since windows can
/// be nested and repeated.
#[derive(Default)]
pub(crate) struct Clipper {
    tested: usize,
    spans: usize,
    merging: union::Budget,
}

impl Clipper {
    /// Whether the chains are all in the parallelogram to which `window` maps the unit square.
    pub(crate) fn are_within(&mut self, chains: &[Chain], window: Affine) -> Result<bool> {
        self.tested += chains.iter().map(|chain| chain.pieces.len()).sum::<usize>();
        if self.tested > TESTED.most {
            return Err(TESTED.exceeded());
        }
        let inward = window.inverse();
        Ok(chains.iter().all(|chain| is_within(chain, inward)))
    }

    /// What shows of some chains in such a window. With a fill rule, regions are closed along the
    /// window's edge; without one, lines are cut open there.
    pub(crate) fn clip(
        &mut self,
        chains: Vec<Chain>,
        window: Affine,
        fill: Option<FillRule>,
    ) -> Result<Vec<Chain>> {
        if !window.determinant().is_normal() {
            return Ok(Vec::new());
        } else if self.are_within(&chains, window)? {
            return Ok(chains);
        }
        let inward = window.inverse();
        let hull = |chain: &Chain| inward.transform_rect_bbox(chain.hull());
        let (mut kept, mut curves) = (Vec::new(), Vec::new());
        for chain in chains.into_iter().filter(|chain| SQUARE.overlaps(hull(chain))) {
            if fill.is_none() && is_within(&chain, inward) {
                kept.push(chain);
                continue;
            }
            let curve = chain.curve(ROUNDING * chain.hull().size().max_side(), &mut self.spans)?;
            let cut = if fill.is_some() && chain.closed { crop::pressed } else { crop::stretches };
            cut(&curve.transformed(inward), SQUARE, &mut curves);
        }
        let mut parts = vec![Placed { curves: curves.into(), offset: Vec2::ZERO }];
        if let Some(rule) = fill {
            // Pressing leaves lines that run to and fro along the edge.
            parts = union::merge(&[(&parts, rule)], MERGING, &mut self.merging)?;
        }
        let curves = parts.iter().flat_map(|part| part.curves.iter());
        kept.extend(curves.map(|curve| Chain::from_curve(&curve.transformed(window))));
        Ok(kept)
    }
}

/// `inward` maps the window to the unit square.
fn is_within(chain: &Chain, inward: Affine) -> bool {
    SQUARE.inflate(ROUNDING, ROUNDING).contains_rect(inward.transform_rect_bbox(chain.bounds()))
}
