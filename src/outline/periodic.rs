//! A solved ring of smooth knots, in its compact form.

use std::sync::Arc;

use kurbo::{Point, Vec2};

use super::parameterization::Parameterization;
use super::span::Span;

/// The points, shared with the contour, and one derivative at each. For a large ring, touching new
/// memory costs more than the solve does, so the spans are not written out.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Periodic {
    pub(super) points: Arc<Vec<Point>>,
    /// One for each point, and then the first again.
    pub(super) slopes: Vec<Vec2>,
    pub(super) parameterization: Parameterization,
}

impl Periodic {
    #[inline]
    pub(super) fn span(&self, index: usize) -> Span {
        let (start, end) =
            (self.points[index], *self.points.get(index + 1).unwrap_or(&self.points[0]));
        let length = self.parameterization.length(end - start);
        let [leave, arrive] = [self.slopes[index] * length, self.slopes[index + 1] * length];
        Span { start, end, leave, arrive }
    }
}
