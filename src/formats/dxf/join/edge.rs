//! The edges of the graph whose nodes are the ends of chains.

use kurbo::{Rect, Vec2};

use crate::outline::exact::Chain;

/// An open chain, or without one a bridge over a gap.
pub(super) struct Edge {
    pub(super) nodes: [usize; 2],
    pub(super) chain: Option<Chain>,
    /// Its place among the chains of the file.
    pub(super) order: usize,
    /// Roughly.
    pub(super) length: f64,
    /// The directions in which it sets out from its two ends.
    pub(super) headings: [Vec2; 2],
}

/// An edge from one of its ends: twice its index, and one more if it is followed backwards.
pub(super) type Step = usize;

impl Edge {
    /// An edge whose nodes are yet to be set.
    pub(super) fn new(chain: Chain, order: usize) -> Self {
        /// A little way along, so that a line and an arc that share a tangent are told apart.
        const ALONG: f64 = 0.01;
        let (first, last) = (&chain.pieces[0], &chain.pieces[chain.pieces.len() - 1]);
        let headings =
            [first.point(ALONG) - first.point(0.0), last.point(1.0 - ALONG) - last.point(1.0)];
        Self { nodes: [0; 2], length: length(&chain), chain: Some(chain), order, headings }
    }

    pub(super) fn bridge(nodes: [usize; 2], across: Vec2) -> Self {
        Self { nodes, chain: None, order: usize::MAX, length: 0.0, headings: [across, -across] }
    }
}

/// Without squares, which underflow in a tiny drawing.
pub(super) fn diagonal(rect: Rect) -> f64 {
    rect.width().hypot(rect.height())
}

/// Roughly.
pub(super) fn length(chain: &Chain) -> f64 {
    chain.pieces.iter().map(|piece| diagonal(piece.hull())).sum()
}
