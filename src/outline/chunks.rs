//! Taking a curve apart at its knots, and putting it on other layers.

use super::curve::{Curve, Role};
use super::label::Labels;
use super::origin::Origin;

impl Curve {
    /// Each run of spans that have the same key, as an open curve; spans without a key are left out.
    /// A run may pass the start of a ring, and one that is the whole ring stays closed.
    pub(crate) fn chunks<K: PartialEq>(&self, key: impl Fn(usize) -> Option<K>) -> Vec<(K, Self)> {
        let count = self.span_count();
        let Some(change) = (1..count).find(|&span| key(span) != key(span - 1)) else {
            return key(0).map(|key| (key, self.clone())).into_iter().collect();
        };
        let first = if self.is_closed() && key(0) == key(count - 1) { change } else { 0 };
        let roles: Vec<Role> = self.knots().map(|(_, role)| role).collect();
        let spans: Vec<usize> = (first..count).chain(0..first).collect();
        let chunk = |run: &[usize]| {
            let (key, mut curve) = (key(run[0])?, Self::with_capacity(run.len(), false));
            for &span in run {
                curve.stand_for(self.origin(span));
                curve.push(roles[span], self.span(span));
            }
            Some((key, curve))
        };
        spans.chunk_by(|&a, &b| key(a) == key(b)).filter_map(chunk).collect()
    }

    /// The same curve with other labels.
    pub(crate) fn relabelled(&self, new: impl Fn(&Labels) -> Labels) -> Self {
        let mut curve = Self::with_capacity(self.span_count(), self.is_closed());
        for (index, (span, (_, role))) in self.spans().zip(self.knots()).enumerate() {
            let Origin { arc, labels } = self.origin(index);
            curve.stand_for(&Origin { arc: *arc, labels: new(labels) });
            curve.push(role, span);
        }
        curve
    }

    /// Whether it ends where it starts, be it closed or a mere line that is not filled.
    pub(crate) fn is_ring(&self) -> bool {
        self.span(0).start == self.span(self.span_count() - 1).end
    }
}
