//! From closed subpaths to the boundary of their ink.

use fearless_simd::Level;

use super::budget;
use super::cubics::Cubics;
use super::simple::{MOST_SPANS, Prover};
use super::sweep::{Boundary, Stretch, Sweep};
use crate::error::Result;
use crate::flatten::{Flattener, Polygons, Vertices};
use crate::outline::{FillRule, Span, Subpaths};

/// Resolves outlines, one after another, in the same memory.
pub(in crate::raster) struct Resolver {
    level: Level,
    prover: Prover,
    pub(in crate::raster) sweep: Sweep,
    polygons: Polygons,
    /// Where each span's edges end in the polygons.
    ends: Vec<usize>,
    /// For each edge that bounds the ink over its whole length, whether it runs against the boundary.
    whole: Vec<Option<bool>>,
}

impl Default for Resolver {
    fn default() -> Self {
        Self {
            level: Level::new(),
            prover: Prover::default(),
            sweep: Sweep::default(),
            polygons: Polygons::default(),
            ends: Vec::new(),
            whole: Vec::new(),
        }
    }
}

impl Resolver {
    /// Past this many spans, it is quicker to sweep only what each window shows.
    pub(in crate::raster) const MOST_SPANS: usize = MOST_SPANS;

    /// Replaces `out` with the boundary of what closed `subpaths` fill. Spans that are crossed become
    /// lines within `tolerance`. Returns whether any had to be looked for: if not, the result is as
    /// good at every scale.
    pub(in crate::raster) fn resolve(
        &mut self,
        subpaths: &Subpaths,
        rule: FillRule,
        tolerance: f64,
        out: &mut Cubics,
    ) -> Result<bool> {
        out.set(&subpaths.spans);
        if self.prover.orient(self.level, subpaths, rule, out) {
            return Ok(false);
        }
        self.swept(subpaths, rule, tolerance, out).map(|()| true)
    }

    fn swept(
        &mut self,
        subpaths: &Subpaths,
        rule: FillRule,
        tolerance: f64,
        out: &mut Cubics,
    ) -> Result<()> {
        let Self { sweep, polygons, ends, whole, .. } = self;
        let flattener = Flattener { tolerance, vertices: Vertices::Balanced, view: None };
        polygons.clear();
        ends.clear();
        for (spans, _) in subpaths.iter() {
            let first = ends.len();
            for span in spans {
                flattener.span(span, &mut polygons.points)?;
                ends.push(polygons.points.len());
            }
            polygons.close();
            // A polygon without area was dropped.
            ends[first..].iter_mut().for_each(|end| *end = polygons.points.len().min(*end));
        }
        budget::check(polygons)?;
        whole.clear();
        whole.resize(polygons.points.len(), None);
        out.reset(subpaths.spans[0].start);
        sweep.resolve(polygons, rule, &mut Sorter { whole, parts: out })?;

        let mut first = 0;
        for (span, &end) in subpaths.spans.iter().zip(&*ends) {
            let (points, whole) = (&polygons.points[first..end], &whole[first..end]);
            match whole {
                [Some(reversed), rest @ ..] if rest.iter().all(|&edge| edge == whole[0]) => {
                    out.push(span, *reversed);
                }
                _ => {
                    let starts = std::iter::once(&span.start).chain(points);
                    for ((&start, &end), whole) in starts.zip(points).zip(whole) {
                        whole.inspect(|&reversed| out.push(&Span::line(start, end), reversed));
                    }
                }
            }
            first = end;
        }
        Ok(())
    }
}

/// Notes the edges that are kept whole, and passes on the parts of the others.
struct Sorter<'a> {
    whole: &'a mut [Option<bool>],
    parts: &'a mut Cubics,
}

impl Boundary for Sorter<'_> {
    const NUMBERED: bool = true;

    fn stretch(&mut self, stretch: Stretch) {
        let Stretch { ink_below, rightward, edge, cut, between, .. } = stretch;
        for (index, [left, right]) in stretch.lines().enumerate() {
            if (index == 0 && cut[0]) || (index == between.len() && cut[1]) {
                self.parts.push(&Span::line(left, right), !ink_below);
            } else {
                let edge = if rightward { edge + index } else { edge - index };
                self.whole[edge] = Some(rightward != ink_below);
            }
        }
    }
}
