//! The shapes that a file holds.

use std::path::{Path, PathBuf};

use super::Imported;
use super::stats::{self, Stats};
use super::svg::LostPaint;
use crate::drawing::{Drawing, Unit};
use crate::error::{Result, Warning};
use crate::limits::POINTS;
use crate::outline::{Curve, Shape};
use crate::paint::Style;

/// What a [`ShapeReader`](super::ShapeReader) found in a file.
#[derive(Clone, Debug)]
pub struct ShapeFile {
    shapes: Vec<Shape>,
    unit: Option<Unit>,
    /// Those about lost paint come last.
    warnings: Vec<Warning>,
    lost_paint: LostPaint,
    name: PathBuf,
}

impl ShapeFile {
    pub(super) fn new(imported: Imported, lost_paint: LostPaint, name: &Path) -> Self {
        let Imported { shapes, unit, mut warnings } = imported;
        warnings.extend(lost_paint.notes(false).map(Warning::new));
        Self {
            shapes,
            unit,
            warnings: super::in_file(warnings, name),
            lost_paint,
            name: name.into(),
        }
    }

    /// The warnings for an output that keeps colours as `layers` or does not, with some `advice` after
    /// those about lost paint.
    pub(crate) fn warnings_with(&self, layers: bool, advice: &str) -> Vec<Warning> {
        let others = &self.warnings[..self.warnings.len() - self.lost_paint.notes(false).count()];
        let lost = self.lost_paint.notes(layers).map(|note| Warning::new(note + advice));
        [others, &super::in_file(lost.collect(), &self.name)].concat()
    }

    /// One shape, or for SVG one for each element that is drawn.
    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// The unit of length, if the file names one.
    pub fn unit(&self) -> Option<Unit> {
        self.unit
    }

    /// What was guessed or left out, and where a curve is not what its points suggest.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// A drawing of the shapes, in the file's unit.
    pub fn drawing(&self, style: Style) -> Drawing {
        let layer = |drawing: Drawing, shape: &Shape| drawing.layer(shape.clone(), style.clone());
        let mut drawing = self.shapes.iter().fold(Drawing::new().fill_picture(), layer);
        drawing.unit = self.unit;
        drawing
    }

    /// Measures the shapes.
    pub fn stats(&self) -> Result<Stats> {
        Stats::of(&self.shapes)
    }

    /// Replaces each curve by straight lines through `count` points at equal distances along it.
    pub fn resample(mut self, count: usize) -> Result<Self> {
        let mut total = 0.0;
        let all = stats::true_curves(&self.shapes)?;
        for (shape, curves) in self.shapes.iter_mut().zip(all) {
            total += count as f64 * curves.len() as f64;
            POINTS.check(total)?;
            let lines = |curve: &Curve| {
                let lines = Curve::polyline(&curve.resample(count)?, curve.is_closed());
                Ok(lines.relabelled(|_| curve.origin(0).labels.clone()))
            };
            shape.replace(curves.iter().map(lines).collect::<Result<_>>()?);
        }
        Ok(self)
    }
}
