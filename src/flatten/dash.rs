//! Cutting a curve into dashes.

use kurbo::ParamCurveArclen;

use super::pen::Pen;
use crate::error::Result;
use crate::limits::DASHES;
use crate::outline::Span;

/// Gives a dash of no length a direction for its caps; in pixels.
const SHORTEST: f64 = 1e-4;

/// How well lengths along a curve are known, in pixels.
const ACCURACY: f64 = 1e-5;

/// Cuts curves, one after another, in the same memory.
#[derive(Default)]
pub(super) struct Dasher {
    lengths: Vec<f64>,
    dash: Vec<Span>,
    /// A dash at the start of a ring, which waits to be joined to one at its end.
    first: Vec<Span>,
    /// The dashes of this stroke so far.
    pub(super) count: f64,
}

impl Dasher {
    /// Visits each dash, with whether it is a whole ring.
    pub(super) fn cut(
        &mut self,
        spans: impl Iterator<Item = Span> + Clone,
        closed: bool,
        pen: &Pen,
        mut visit: impl FnMut(&[Span], bool) -> Result<()>,
    ) -> Result<()> {
        let Self { lengths, dash, first, count } = self;
        let length_of = |span: Span| {
            let chord = span.chord().length();
            if span.is_line() { chord } else { span.bezier().arclen(ACCURACY.max(1e-9 * chord)) }
        };
        lengths.clear();
        lengths.extend(spans.clone().map(length_of));
        // Dashes have even numbers, and gaps odd ones.
        let piece = |number: usize| pen.dashes[number % pen.dashes.len()].max(SHORTEST);
        let period: f64 = (0..2 * pen.dashes.len()).map(piece).sum();
        *count += lengths.iter().sum::<f64>() * pen.dashes.len() as f64 / period;
        DASHES.check(*count)?;

        let (mut number, mut left) = (0, piece(0) - pen.dash_offset.rem_euclid(period));
        while left <= 0.0 {
            number += 1;
            left += piece(number);
        }
        let opening = (closed && number % 2 == 0).then_some(number);
        dash.clear();
        first.clear();
        for (span, &length) in spans.zip(&*lengths) {
            let (mut from, mut done) = (0.0, 0.0);
            while left < length - done {
                done += left;
                let to = match span.is_line() {
                    true => done / length,
                    false => span.bezier().inv_arclen(done, ACCURACY.max(1e-9 * length)),
                };
                if number % 2 == 0 {
                    dash.extend((to > from).then(|| span.part(from, to)));
                    if opening == Some(number) {
                        std::mem::swap(dash, first);
                    } else {
                        visit(dash, false)?;
                    }
                    dash.clear();
                }
                number += 1;
                (from, left) = (to, piece(number));
            }
            left -= length - done;
            if number % 2 == 0 && from < 1.0 {
                dash.push(if from == 0.0 { span } else { span.part(from, 1.0) });
            }
        }
        dash.extend_from_slice(first);
        visit(dash, opening == Some(number))
    }
}
