//! Outlines that are filled as one, and what is kept of them from one window to the next.

use std::cell::LazyCell;
use std::sync::{Arc, OnceLock};

use kurbo::{Affine, Line, Rect, Vec2};

use super::coverage::{Coverage, Sampling, Wanted};
use super::exact::Cubics;
use super::exact::budget::Budget;
use super::tiles::Cover;
use crate::drawing::UNSEEN;
use crate::error::Result;
use crate::flatten::{Outlines, Part, Pen, Stroker, Stroking, ToPixels};
use crate::outline::{Curve, FillRule, Placed, Span, Subpaths};

/// The region that some curves fill, or that a pen along them covers.
#[derive(Clone)]
pub(super) struct Region {
    pub(super) placed: Vec<Placed>,
    /// Whether the open curves are taken, and whether the closed ones are.
    pub(super) takes: [bool; 2],
    pub(super) to_pixels: ToPixels,
    /// With a pen, the part of the picture in which the stroke must be right.
    pub(super) stroke: Option<(Pen, Rect)>,
    pub(super) rule: FillRule,
    pub(super) sampling: Sampling,
    /// In pixels.
    pub(super) tolerance: f64,
}

/// A region that is made ready when a window first shows it, which a hidden one never is.
pub(super) struct Fill {
    pub(super) region: Region,
    /// In pixels.
    pub(super) bounds: Rect,
    ready: OnceLock<Ready>,
}

enum Ready {
    /// In pixels.
    Boundary(Cubics),
    /// With an instance cache: the boundary of each distinct outline, where it is first used.
    Outlines(Box<Outlines>, Vec<OnceLock<Cubics>>),
}

/// One thread's memory for fills.
#[derive(Default)]
pub(super) struct Filler {
    pub(super) coverage: Coverage,
    pub(super) stroker: Stroker,
    pub(super) subpaths: Subpaths,
}

impl Fill {
    pub(super) fn new(region: Region, filler: &mut Filler) -> Result<Self> {
        let (bounds, ready) = match region.quick_bounds() {
            Some(bounds) => (bounds, OnceLock::new()),
            None => {
                let outlines = region.outlines(&mut filler.stroker)?;
                (outlines.bounds(), Ready::of(outlines).into())
            }
        };
        Ok(Self { bounds: bounds.inflate(region.tolerance, region.tolerance), region, ready })
    }

    pub(super) fn cover(&self, wanted: Wanted, filler: &mut Filler) -> Result<Cover> {
        let (outlines, instances) = match kept(&self.ready, || self.prepare(filler))? {
            Ready::Boundary(boundary) => return Ok(filler.coverage.of_boundary(boundary, wanted)),
            Ready::Outlines(outlines, instances) => (outlines, instances),
        };
        let Region { rule, sampling, .. } = self.region;
        let mut parts: Vec<_> = outlines.parts(wanted.pixels()).collect();
        let lone =
            if self.region.is_faceted() { Vec::new() } else { take_lone(outlines, &mut parts) };
        let mut others = Vec::with_capacity(lone.len());
        for part in lone {
            // Whichever thread comes first, the boundary is that of the outline's first use.
            let first = outlines.first_use(part);
            let boundary = kept(&instances[part.outline], || {
                let takes = [self.region.takes[0] && self.region.stroke.is_none(), true];
                gather(outlines.curves(first), takes, first.to_pixels, &mut filler.subpaths);
                self.resolve(first.bounds, filler)
            })?;
            others
                .push((boundary, Affine::translate(part.bounds.origin() - first.bounds.origin())));
        }
        outlines.flatten(&parts, wanted.pixels(), &mut filler.coverage.polygons)?;
        filler.coverage.of_polygons(rule, sampling, others, wanted)
    }

    /// Makes ready a region of one part and few spans.
    fn prepare(&self, filler: &mut Filler) -> Result<Ready> {
        let Region { placed, takes, to_pixels, stroke, .. } = &self.region;
        let is_dashed = stroke.as_ref().is_some_and(|(pen, _)| !pen.dashes.is_empty());
        if self.region.is_faceted() || is_dashed || !Coverage::suits_whole(0, self.bounds) {
            return self.region.outlines(&mut filler.stroker).map(Ready::of);
        }
        let Filler { stroker, subpaths, .. } = filler;
        subpaths.clear();
        if stroke.is_some() {
            self.region.stroke(stroker, &mut |ring| {
                subpaths.spans.extend_from_slice(ring);
                subpaths.finish(true);
            })?;
        } else {
            gather(&placed[0].curves, *takes, to_pixels.after(placed[0].offset), subpaths);
        }
        self.resolve(self.bounds, filler).map(Ready::Boundary)
    }

    /// The boundary of the filler's subpaths.
    fn resolve(
        &self,
        bounds: Rect,
        Filler { coverage, subpaths, .. }: &mut Filler,
    ) -> Result<Cubics> {
        let mut boundary = Cubics::default();
        coverage.resolve(
            subpaths,
            bounds,
            self.region.rule,
            self.region.tolerance,
            &mut boundary,
        )?;
        Ok(boundary)
    }
}

impl Ready {
    fn of(outlines: Outlines) -> Self {
        let instances = vec![OnceLock::new(); outlines.distinct()];
        Self::Outlines(Box::new(outlines), instances)
    }
}

impl Region {
    /// Whether its curves must become line segments: for tiny-skia, or because they are to show.
    fn is_faceted(&self) -> bool {
        self.sampling != Sampling::Area || self.tolerance > UNSEEN
    }

    /// Adds the crossings of the spans' chords to a budget. A stroke has four for each.
    pub(super) fn spend(&self, budget: &mut Budget, view: Rect) -> Result<()> {
        let curves = self
            .placed
            .iter()
            .flat_map(|part| part.curves.iter().map(|curve| (curve, part.offset)));
        let count = curves.clone().map(|(curve, _)| curve.span_count()).sum();
        let firsts = LazyCell::new(|| {
            let firsts = curves.scan(0, |first, (curve, offset)| {
                Some((std::mem::replace(first, *first + curve.span_count()), curve, offset))
            });
            firsts.collect::<Vec<_>>()
        });
        let chord = |index: usize| {
            let (first, curve, offset) = firsts[firsts.partition_point(|own| own.0 <= index) - 1];
            let span = self.to_pixels.after(offset).span(&curve.span(index - first));
            Line::new(span.start, span.end)
        };
        budget.add(
            (count, chord),
            view,
            self.sampling.weight() * if self.stroke.is_some() { 4.0 } else { 1.0 },
        )
    }

    /// A box round the region, if it is one part of few spans.
    fn quick_bounds(&self) -> Option<Rect> {
        let [Placed { curves, offset }] = &self.placed[..] else { return None };
        if !Coverage::suits_whole(span_count(curves), Rect::ZERO) {
            return None;
        }
        let hull = curves.iter().map(Curve::hull).reduce(|a, b| a.union(b))?;
        let reach = self.stroke.as_ref().map_or(0.0, |(pen, _)| pen.reach());
        Some(self.to_pixels.after(*offset).rect(hull).inflate(reach, reach))
    }

    fn outlines(&self, stroker: &mut Stroker) -> Result<Outlines> {
        if self.stroke.is_none() {
            return Ok(Outlines::new(&self.placed, self.to_pixels, self.tolerance, self.takes[0]));
        }
        let mut rings = Vec::new();
        self.stroke(stroker, &mut |ring| rings.push(Curve::from_spans(ring, true)))?;
        let placed = [Placed { curves: Arc::from(rings), offset: Vec2::ZERO }];
        Ok(Outlines::new(&placed, Affine::IDENTITY.into(), 0.5 * self.tolerance, false))
    }

    fn stroke(&self, stroker: &mut Stroker, out: &mut dyn FnMut(&[Span])) -> Result<()> {
        let Some((pen, view)) = &self.stroke else { return Ok(()) };
        let stroking =
            Stroking::new(pen, self.to_pixels, *view, self.tolerance).faceted(self.is_faceted());
        stroker.begin();
        for Placed { curves, offset } in &self.placed {
            for curve in curves.iter().filter(|curve| self.takes[usize::from(curve.is_closed())]) {
                stroker.stroke(curve.spans(), (curve.is_closed(), *offset), &stroking, out)?;
            }
        }
        Ok(())
    }
}

/// What a cell holds, which is made first if need be. Two threads may both make it: one that waited
/// for the other could be waiting for a task of its own.
fn kept<T>(cell: &OnceLock<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(known) => Ok(known),
        None => make().map(|made| cell.get_or_init(|| made)),
    }
}

fn span_count(curves: &[Curve]) -> usize {
    curves.iter().map(Curve::span_count).sum()
}

/// Replaces `out` with the curves that are taken, in pixels and closed.
fn gather(curves: &[Curve], takes: [bool; 2], to_pixels: ToPixels, out: &mut Subpaths) {
    out.clear();
    for curve in curves.iter().filter(|curve| takes[usize::from(curve.is_closed())]) {
        out.spans.extend(curve.spans().map(|span| to_pixels.span(&span)));
        out.finish(true);
    }
}

/// Takes from `parts` those that can be resolved whole, and overlap no other.
fn take_lone<'a>(outlines: &Outlines, parts: &mut Vec<&'a Part>) -> Vec<&'a Part> {
    /// With more neighbours than this for each part, few would be alone.
    const CROWD: usize = 64;
    let suits = |part: &Part| Coverage::suits_whole(span_count(outlines.curves(part)), part.bounds);
    parts.sort_unstable_by(|a, b| a.bounds.x0.total_cmp(&b.bounds.x0));
    let mut lone: Vec<bool> = parts.iter().map(|part| suits(part)).collect();
    let mut budget = CROWD * parts.len();
    for (i, Part { bounds, .. }) in parts.iter().enumerate() {
        let neighbours = (i + 1..parts.len()).take_while(|&j| parts[j].bounds.x0 < bounds.x1);
        for j in neighbours {
            if parts[j].bounds.y0 < bounds.y1 && bounds.y0 < parts[j].bounds.y1 {
                (lone[i], lone[j]) = (false, false);
            }
            let Some(rest) = budget.checked_sub(1) else { return Vec::new() };
            budget = rest;
        }
    }
    let mut lone = lone.into_iter();
    parts.extract_if(.., |_| lone.next() == Some(true)).collect()
}
