//! What the spans of a curve stand for. It goes with them through every stage, so that an arc can
//! be written as an arc again, on its own layer.

use super::arc::Arc;
use super::label::Labels;

/// What a run of spans was made from. The default is a plain spline on no layer.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Origin {
    /// The arc that the spans follow. They may cover only part of it, in either direction.
    pub(crate) arc: Option<Arc>,
    pub(crate) labels: Labels,
}

pub(super) static PLAIN: Origin = Origin { arc: None, labels: Labels::NONE };
