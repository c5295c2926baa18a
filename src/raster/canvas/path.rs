//! From a caller's path to its coverage in each window of a canvas.

use std::cell::Cell;

use kurbo::{Affine, Line, PathEl, Rect, Vec2};

use super::pixels::Pixels;
use crate::error::{Error, Result};
use crate::flatten::{Flattener, Pen, Stroking, ToPixels, Vertices};
use crate::limits::check_point;
use crate::outline::{FillRule, Span, Subpaths, bounding_box, check_tolerance, control_points};
use crate::raster::compose::{Compositor, TALLEST, windows};
use crate::raster::coverage::{Coverage, Sampling, Wanted};
use crate::raster::exact::Cubics;
use crate::raster::exact::budget::Budget;
use crate::raster::fill::Filler;
use crate::raster::surface::Surface;
use crate::raster::tiles::{Area, Cover, WIDEST};

/// How a path is drawn.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub(super) transform: Affine,
    pub(super) pen: Option<&'a Pen>,
    pub(super) rule: FillRule,
    pub(super) sampling: Sampling,
}

/// Paints a cover.
pub(super) type Painting<'a> =
    &'a mut dyn FnMut(&mut Compositor, Cover, &mut Surface) -> Result<()>;

/// One thread's memory for paths.
#[derive(Default)]
struct Memory {
    /// The path as it was given, and then what each band shows of its outline.
    given: Subpaths,
    boundary: Cubics,
}

/// A shape's path. kurbo cuts a circle into as many curves as its size asks for, so that is checked.
pub(super) fn elements(
    shape: &impl kurbo::Shape,
    tolerance: f64,
) -> Result<impl Iterator<Item = PathEl>> {
    if shape.as_path_slice().is_none() {
        let bounds = shape.bounding_box();
        if !bounds.is_finite() {
            return Err(Error::invalid("the shape has a number that is not finite"));
        }
        check_tolerance(tolerance, Some(bounds))?;
    }
    Ok(shape.path_elements(tolerance))
}

impl Job<'_> {
    pub(super) fn draw(
        &self,
        path: impl Iterator<Item = PathEl>,
        tolerance: f64,
        pixels: &mut Pixels,
        compositor: &mut Compositor,
        paint: Painting,
    ) -> Result<()> {
        thread_local!(static KEPT: Cell<Option<Box<Memory>>> = const { Cell::new(None) });
        let mut memory = KEPT.try_with(Cell::take).ok().flatten().unwrap_or_default();
        let mut checked = Ok(());
        let path = path.enumerate().map_while(|(index, element)| {
            checked =
                control_points(element).try_for_each(check_point).map_err(|e| e.at_index(index));
            checked.is_ok().then_some(element)
        });
        memory.given.read(path, self.pen.is_none());
        checked?;
        self.outline(&memory.given, pixels.view(), tolerance, &mut compositor.filler)?;
        self.cover(&mut memory, tolerance, pixels, compositor, paint)?;
        let _ = KEPT.try_with(|kept| kept.set(Some(memory)));
        Ok(())
    }

    /// Leaves the closed outline, in pixels, in the filler.
    fn outline(
        &self,
        given: &Subpaths,
        view: Rect,
        tolerance: f64,
        filler: &mut Filler,
    ) -> Result<()> {
        let (Filler { stroker, subpaths, .. }, to_pixels) =
            (filler, ToPixels::from(self.transform));
        let Some(pen) = self.pen else {
            subpaths.map_from(given, |span| to_pixels.span(span));
            return Ok(());
        };
        check_tolerance(
            tolerance,
            Some(to_pixels.rect(hull(&given.spans)).inflate(pen.width, pen.width)),
        )?;
        let stroking = Stroking::new(pen, to_pixels, view, tolerance);
        stroker.begin();
        subpaths.clear();
        given.iter().try_for_each(|(spans, closed)| {
            stroker.stroke(spans.iter().copied(), (closed, Vec2::ZERO), &stroking, &mut |ring| {
                subpaths.spans.extend_from_slice(ring);
                subpaths.finish(true);
            })
        })
    }

    fn cover(
        &self,
        Memory { given: in_band, boundary }: &mut Memory,
        tolerance: f64,
        pixels: &mut Pixels,
        compositor: &mut Compositor,
        paint: Painting,
    ) -> Result<()> {
        let Filler { coverage, subpaths, .. } = &mut compositor.filler;
        let bounds = hull(&subpaths.spans).inflate(tolerance, tolerance);
        let reached = pixels.reached(bounds);
        if subpaths.spans.is_empty() || reached.is_zero_area() {
            return Ok(());
        }
        let is_whole =
            self.sampling == Sampling::Area && Coverage::suits_whole(subpaths.spans.len(), bounds);
        if is_whole {
            coverage.resolve(subpaths, bounds, self.rule, tolerance, boundary)?;
        } else {
            check_tolerance(tolerance, Some(bounds))?;
            let chord =
                |index: usize| Line::new(subpaths.spans[index].start, subpaths.spans[index].end);
            Budget::default().add(
                (subpaths.spans.len(), chord),
                reached,
                self.sampling.weight(),
            )?;
        }
        for window in windows(reached, WIDEST, TALLEST) {
            let Some(area) = Area::under(bounds, window) else { continue };
            let wanted = Wanted { window, area, hidden: &[] };
            let Filler { coverage, subpaths, .. } = &mut compositor.filler;
            let cover = if is_whole {
                coverage.of_boundary(boundary, wanted)
            } else {
                let view = wanted.pixels();
                if window.x0 == reached.x0 {
                    keep_shown(subpaths, Rect { x1: f64::INFINITY, ..view }, in_band);
                }
                let flattener =
                    Flattener { tolerance, vertices: Vertices::Balanced, view: Some(view) };
                coverage.polygons.clear();
                for (spans, _) in in_band.iter() {
                    spans
                        .iter()
                        .try_for_each(|span| flattener.span(span, &mut coverage.polygons.points))?;
                    coverage.polygons.close_within(bounds, view);
                }
                coverage.of_polygons(self.rule, self.sampling, [], wanted)?
            };
            pixels.lend(window, compositor, |compositor, surface| {
                paint(compositor, cover, surface)
            })?;
            compositor.filler.coverage.tiles.release(cover);
        }
        Ok(())
    }
}

fn hull(spans: &[Span]) -> Rect {
    bounding_box(spans.iter().flat_map(|span| {
        let kurbo::CubicBez { p0, p1, p2, p3 } = span.bezier();
        [p0, p1, p2, p3]
    }))
}

/// Replaces `out` with `all`, in which each run of spans that stays out of `view` is one line.
fn keep_shown(all: &Subpaths, view: Rect, out: &mut Subpaths) {
    out.clear();
    for (spans, _) in all.iter() {
        let mut run: Option<Rect> = None;
        for span in spans {
            let (own, newest) = (span.hull(), out.spans.len().wrapping_sub(1));
            let longer = run.map(|run| run.union(own)).filter(|longer| !longer.overlaps(view));
            run = longer.or((!own.overlaps(view)).then_some(own));
            match longer {
                Some(_) => out.spans[newest] = Span::line(out.spans[newest].start, span.end),
                None => out.spans.push(*span),
            }
        }
        out.finish(true);
    }
}
