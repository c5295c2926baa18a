//! Splines as tangent arcs, for machines that know only lines and arcs.
//!
//! Each smooth run of the curve is sampled densely, and a search finds few arcs that stay near the
//! chords between the samples.

mod bend;
mod samples;
mod search;

pub(crate) use bend::{Bend, angle};

use super::exact::Chain;
use super::span::Span;
use crate::error::Result;
use crate::limits::POINTS;

/// The shares of the tolerance for cubics in place of ellipses and rational splines, and for the
/// chords between samples. The arcs get the rest.
const CUBIC_SHARE: f64 = 0.01;
const CHORD_SHARE: f64 = 0.03;

/// In radians, about 2°. A sharper joint is a corner, and no arc passes over it.
const LARGEST_KINK: f64 = 0.035;

/// In radians, about 30°. At a sharper corner the arcs need not keep the curve's direction.
const SHARP: f64 = 0.5;

impl Chain {
    /// The chain as lines and circular arcs, within `tolerance` both ways. Those that it has stay as
    /// they are. The number of new arcs grows as `1/∛tolerance`.
    pub(crate) fn to_arcs(&self, tolerance: f64) -> Result<Self> {
        let (mut done, mut first) = (Vec::new(), 0);
        while let Some(piece) = self.pieces.get(first) {
            let labels = self.labels(first);
            if piece.is_line_or_circular() {
                done.push((piece.clone(), labels.clone()));
                first += 1;
                continue;
            }
            let (mut spans, start) = (Vec::new(), first);
            while let Some(piece) = self.pieces.get(first)
                && !piece.is_line_or_circular()
                && self.labels(first) == labels
            {
                piece.approximate(CUBIC_SHARE * tolerance, &mut spans)?;
                first += 1;
            }
            // The directions of the pieces before and after these, as short lines.
            let count = self.pieces.len();
            let outside = [(start + count - 1, start > 0, 0.999), (first, first < count, 0.0)].map(
                |(at, is_there, u)| {
                    let piece = &self.pieces[at % count];
                    (is_there || self.closed)
                        .then(|| Span::line(piece.point(u), piece.point(u + 0.001)))
                },
            );
            let turn =
                |a: &Span, b: &Span| angle(a.end_directions()[1], b.end_directions()[0]).abs();
            let mut from = 0;
            for run in spans.chunk_by(|a, b| turn(a, b) <= LARGEST_KINK) {
                let before = spans[..from].last().copied().or(outside[0]);
                from += run.len();
                let after = spans.get(from).copied().or(outside[1]);
                let turns = [
                    before.map(|span| turn(&span, &run[0])),
                    after.map(|span| turn(&run[run.len() - 1], &span)),
                ];
                let free = turns.map(|turn| turn.is_none_or(|turn| turn > SHARP));
                let samples = samples::samples(run, CHORD_SHARE * tolerance)?;
                let bends =
                    search::fit(&samples, free, (1.0 - CUBIC_SHARE - CHORD_SHARE) * tolerance);
                done.extend(bends.iter().filter_map(Bend::piece).map(|p| (p, labels.clone())));
                POINTS.check(done.len() as f64)?;
            }
        }
        Ok(Self::of(done, self.closed).unwrap_or_else(|| self.clone()))
    }
}
