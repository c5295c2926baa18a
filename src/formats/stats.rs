//! Measurements of the shapes in a file.

use std::io::{self, Write};
use std::sync::Arc;

use kurbo::{Affine, Point, Rect, Vec2};
use serde_json::json;

use super::wording::rounded;
use crate::drawing::{Drawing, Unit};
use crate::error::{ErrorKind, Result};
use crate::limits::POINTS;
use crate::outline::material::{Counts, material};
use crate::outline::nesting::Nesting;
use crate::outline::{Curve, FillRule, Placed, Shape, common_edges, union};

/// Measurements of shapes, in drawing units.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// The smallest box that holds the curves.
    pub bounds: Rect,
    /// The area inside closed curves, less the holes. Overlaps count once.
    pub area: f64,
    /// The length of all the curves.
    pub length: f64,
    /// The least radius of curvature and where it is, unless all is straight. Corners do not count.
    pub least_radius: Option<(f64, Point)>,
    /// Where a curve changes direction.
    pub corners: Vec<Point>,
    /// The number of curves.
    pub contours: usize,
    /// How many of them are open.
    pub open_contours: usize,
    /// The number of cubic spans in them.
    pub spans: usize,
}

impl Drawing {
    /// Measures the shapes. With [`cut_once`](Self::cut_once), an edge that two share adds to the
    /// length once.
    pub fn stats(&self) -> Result<Stats> {
        let shapes: Vec<Shape> = self.layers.iter().map(|(shape, _)| shape.clone()).collect();
        let mut stats = Stats::of(&shapes)?;
        if self.cutting.cut_once {
            let curves = true_curves(&shapes)?;
            let stretches =
                common_edges::divide(&curves.concat(), self.vector_tolerance(&self.frame()?))?;
            let once = stretches.iter().filter(|(is_shared, _)| !is_shared);
            stats.length = once.map(|(_, stretch)| stretch.length()).sum();
        }
        Ok(stats)
    }
}

impl Stats {
    pub(super) fn of(shapes: &[Shape]) -> Result<Self> {
        let bounds = shapes.iter().filter_map(Shape::bounds).reduce(|a, b| a.union(b));
        let mut stats = Self { bounds: bounds.unwrap_or_default(), ..Self::default() };
        let (mut inked, mut blank, mut outlines) = (Vec::new(), Vec::new(), Vec::new());
        let mut fills = Vec::new();
        let all = true_curves(shapes)?;
        let tolerance = merging_tolerance(&all, stats.bounds);
        for (shape, curves) in shapes.iter().zip(all.iter().cloned()) {
            if shape.blank || !shape.hollow {
                fills.push((
                    if shape.blank { Counts::Paper } else { Counts::Ink }(shape.fill_rule),
                    curves.clone(),
                ));
            }
            match (shape.blank, shape.hollow) {
                (true, _) => blank.push((curves, shape.fill_rule)),
                (false, true) => outlines.extend_from_slice(&curves),
                (false, false) => inked.push((curves, shape.fill_rule)),
            }
        }
        // Paper takes away only what is under it. Where that takes too long to find, all of it counts.
        if !blank.is_empty() {
            let rings =
                |curves: &[Curve]| curves.iter().filter(|c| c.is_closed()).cloned().collect();
            let fills: Vec<_> =
                fills.iter().map(|(counts, curves)| (*counts, rings(curves))).collect();
            if let Ok(rings) = material(&fills, tolerance, &mut union::Budget::default()) {
                return Ok(Self { area: rings.iter().map(Curve::area).sum(), ..stats }.with(&all));
            }
        }
        // A file with no fills holds cutting lines, of which an inner one makes a hole.
        if inked.is_empty() {
            inked.push((outlines.into(), FillRule::EvenOdd));
        }
        let area = |shapes| filled_area(shapes, tolerance);
        stats.area = (area(&inked)? - area(&blank)?).max(0.0);
        Ok(stats.with(&all))
    }

    /// Adds all that does not depend on how the curves are filled. It comes last, as it cannot fail.
    fn with(mut self, shapes: &[Arc<[Curve]>]) -> Self {
        shapes.iter().flat_map(|curves| curves.iter()).for_each(|curve| self.add(curve));
        self
    }

    fn add(&mut self, curve: &Curve) {
        let radii = self.least_radius.into_iter().chain(curve.least_radius());
        self.least_radius = radii.min_by(|a, b| a.0.total_cmp(&b.0));
        self.length += curve.length();
        self.corners.extend(curve.corners());
        self.contours += 1;
        self.open_contours += usize::from(!curve.is_closed());
        self.spans += curve.span_count();
    }

    /// Writes a line for each measurement, to about seven digits.
    pub fn write_text(&self, unit: Option<Unit>, mut out: impl Write) -> Result<()> {
        const LISTED_CORNERS: usize = 8;
        let Self { bounds, contours, open_contours, spans, .. } = self;
        let [unit, squared] =
            ["", "²"].map(|power| unit.map_or(String::new(), |u| format!(" {u}{power}")));
        let number = |value: f64| rounded(value, 7, value);
        let coordinate = |value| rounded(value, 7, bounds.size().max_side());
        let place = |point: &Point| format!("({}, {})", coordinate(point.x), coordinate(point.y));
        let (low, high) = (place(&bounds.origin()), place(&Point::new(bounds.x1, bounds.y1)));
        let radius = self.least_radius.map_or("none: all is straight".into(), |(radius, at)| {
            format!("{}{unit} at {}", rounded(radius, 5, radius), place(&at))
        });
        let listed: Vec<String> = self.corners.iter().take(LISTED_CORNERS).map(place).collect();
        let more = if self.corners.len() > listed.len() { " ..." } else { "" };
        let at = if listed.is_empty() { "" } else { " at " };

        writeln!(out, "contours      {contours} ({open_contours} open)")?;
        writeln!(out, "spans         {spans}")?;
        writeln!(out, "bounds        {low} to {high}")?;
        writeln!(
            out,
            "size          {} x {}{unit}",
            coordinate(bounds.width()),
            coordinate(bounds.height())
        )?;
        writeln!(out, "area          {}{squared}", number(self.area))?;
        writeln!(out, "length        {}{unit}", number(self.length))?;
        writeln!(out, "least radius  {radius}")?;
        Ok(writeln!(out, "corners       {}{at}{}{more}", self.corners.len(), listed.join(" "))?)
    }

    /// Writes one JSON object, with full precision.
    pub fn write_json(&self, unit: Option<Unit>, mut out: impl Write) -> Result<()> {
        let Rect { x0, y0, x1, y1 } = self.bounds;
        let stats = json!({
            "version": 1,
            "unit": unit.map(|unit| unit.to_string()),
            "contours": self.contours,
            "open_contours": self.open_contours,
            "spans": self.spans,
            "bounds": [x0, y0, x1, y1],
            "area": self.area,
            "length": self.length,
            "least_radius": self.least_radius.map(|(radius, _)| radius),
            "least_radius_at": self.least_radius.map(|(_, at)| [at.x, at.y]),
            "corners": self.corners.iter().map(|at| [at.x, at.y]).collect::<Vec<_>>(),
        });
        serde_json::to_writer(&mut out, &stats).map_err(io::Error::from)?;
        Ok(writeln!(out)?)
    }
}

/// A tolerance that is a share of the size of `bounds`, and that `f64` can keep there.
fn tolerance(share: f64, bounds: Rect) -> f64 {
    let reach = bounds.union_pt(Point::ZERO).size().max_side();
    (share * bounds.size().max_side()).max(16.0 * f64::EPSILON * reach).max(f64::MIN_POSITIVE)
}

/// The tolerance for finding overlaps. Each step to a coarser one needs a third of the segments.
fn merging_tolerance(shapes: &[Arc<[Curve]>], bounds: Rect) -> f64 {
    /// So many segments are merged in about half a second.
    const QUICK: f64 = 500_000.0;
    let is_quick = |&tolerance: &f64| {
        shapes.iter().map(|curves| union::segment_count(curves, tolerance)).sum::<f64>() <= QUICK
    };
    let [fine, medium, coarse] = [1e-7, 1e-6, 1e-5].map(|share| tolerance(share, bounds));
    [fine, medium].into_iter().find(is_quick).unwrap_or(coarse)
}

/// The curves of each shape, so near to any arcs and rational splines that their curvature is right
/// too. If that takes more spans than a job may have, they are only within a millionth.
pub(super) fn true_curves(shapes: &[Shape]) -> Result<Vec<Arc<[Curve]>>> {
    match fitted(shapes, 1e-10) {
        Err(error) if error.kind() == ErrorKind::Limit => fitted(shapes, 1e-6),
        curves => curves,
    }
}

/// The curves of each shape, within a `share` of its size.
fn fitted(shapes: &[Shape], share: f64) -> Result<Vec<Arc<[Curve]>>> {
    let mut spans = 0;
    let fit = |shape: &Shape| {
        let placed = shape.fit(tolerance(share, shape.bounds().unwrap_or_default()))?;
        let curves = placed.iter().flat_map(|part| part.curves.iter().map(|c| (c, part.offset)));
        spans += curves.clone().map(|(curve, _)| curve.span_count()).sum::<usize>();
        POINTS.check(spans as f64)?;
        Ok(match &placed[..] {
            [Placed { curves, offset: Vec2::ZERO }] => curves.clone(),
            _ => curves.map(|(curve, at)| curve.transformed(Affine::translate(at))).collect(),
        })
    };
    shapes.iter().map(fit).collect()
}

/// The area that some shapes fill together. Merging them is slow, and needed only if curves cross.
fn filled_area(shapes: &[(Arc<[Curve]>, FillRule)], tolerance: f64) -> Result<f64> {
    let Some((first, rule)) = shapes.first() else { return Ok(0.0) };
    if shapes.len() == 1 {
        let nesting = Nesting::new(first)?;
        if !nesting.has_crossing() {
            return Ok(nesting.area(*rule));
        }
    }
    let place = |curves: &Arc<[Curve]>| [Placed { curves: curves.clone(), offset: Vec2::ZERO }];
    let placed: Vec<_> = shapes.iter().map(|(curves, rule)| (place(curves), *rule)).collect();
    let parts: Vec<_> = placed.iter().map(|(placed, rule)| (&placed[..], *rule)).collect();
    union::area(&parts, tolerance)
}
