//! A picture's scene tree, in pixels.

use std::sync::{Arc, Mutex, PoisonError};

use kurbo::{Affine, Rect};

use super::fill::Fill;
use super::shader::Shader;
use crate::error::Result;
use crate::paint::{Bitmap, Blend, Color, Painter, Shared};

pub(super) struct Node {
    /// It changes no pixel outside this box.
    pub(super) bounds: Rect,
    pub(super) content: Content,
}

pub(super) enum Content {
    Pass(Box<Pass>),
    Layer(Box<Layer>),
    Painted(Box<Painted>),
}

/// A paint pass: one fill in one ink.
pub(super) struct Pass {
    pub(super) fill: Fill,
    /// If present, each pixel gets the lesser of the two coverages.
    pub(super) within: Option<Box<Fill>>,
    pub(super) ink: Ink,
}

pub(super) enum Ink {
    Color(Color),
    Shader(Box<Shader>),
}

/// Nodes that are painted on pixels of their own, which are then clipped and blended.
pub(super) struct Layer {
    pub(super) nodes: Vec<Node>,
    pub(super) clips: Vec<Clip>,
    pub(super) opacity: f64,
    pub(super) blend: Blend,
}

pub(super) enum Clip {
    Coverage(Box<Fill>),
    /// Nodes, and the level that each of their premultiplied pixels stands for.
    Mask(Vec<Node>, fn([u8; 4]) -> u8),
}

/// The work of a [`Painter`], which is held only while the picture's rows pass through it.
pub(super) struct Painted {
    pub(super) painter: Shared<dyn Painter>,
    pub(super) to_pixels: Affine,
    pub(super) pixels: Mutex<Option<Arc<Bitmap>>>,
}

impl Painted {
    /// Its pixels in the node's `bounds`.
    pub(super) fn pixels(&self, bounds: Rect) -> Result<Arc<Bitmap>> {
        let mut kept = self.pixels.lock().unwrap_or_else(PoisonError::into_inner);
        match &*kept {
            Some(pixels) => Ok(pixels.clone()),
            None => Ok(kept.insert(self.painter.paint(self.to_pixels, bounds)?.into()).clone()),
        }
    }
}

/// A box round all the nodes, or one of no area.
pub(super) fn hull(nodes: &[Node]) -> Rect {
    nodes.iter().map(|node| node.bounds).reduce(|a, b| a.union(b)).unwrap_or_default()
}

/// Drops the painted pixels that end above row `y`.
pub(super) fn release_above(nodes: &[Node], y: f64) {
    for Node { bounds, content } in nodes.iter().filter(|node| node.bounds.y0 < y) {
        match content {
            Content::Painted(painted) if bounds.y1 <= y => {
                *painted.pixels.lock().unwrap_or_else(PoisonError::into_inner) = None;
            }
            Content::Layer(layer) => release_above(&layer.nodes, y),
            Content::Pass(_) | Content::Painted(_) => {}
        }
    }
}
