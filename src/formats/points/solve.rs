//! From a point file's contours to its shape, with warnings where that is not what the points show.

use super::PointFile;
use super::doubts::{Solved, place};
use super::settings::Settings;
use crate::error::{Error, Result, Warning};
use crate::formats::Imported;
use crate::outline::nesting::Nesting;
use crate::outline::{Contour, Curve, Shape};

/// Faults are listed for this many contours.
const MOST_FAULTS: usize = 5;
/// A guess between a polygon and a smooth curve is told for this many.
const MOST_GUESSES: usize = 2;

impl PointFile {
    /// With `nests`, a contour inside another is made a hole, whichever way it winds.
    pub(in crate::formats) fn solve(
        mut self,
        settings: &Settings,
        nests: bool,
    ) -> Result<Imported> {
        if settings.ends.is_some() && self.contours.iter().all(Contour::is_closed) {
            return Err(Error::invalid(
                "a closed curve has no ends: add `ShapeReader::closed(false)`",
            ));
        }
        let curves = (0..self.contours.len()).map(|at| self.curve(at, settings.smooth));
        let mut curves = curves.collect::<Result<Vec<_>>>()?;

        let spans = curves.iter().map(Curve::span_count).sum();
        let (mut faults, mut guesses) = (Vec::new(), Vec::new());
        for (at, curve) in curves.iter().enumerate() {
            let solved = Solved { file: &self, at, curve, settings };
            match solved.fault(spans) {
                Some(_) if faults.len() == MOST_FAULTS => {
                    faults.push("more contours have faults like these".into());
                    break;
                }
                Some(fault) => faults.push(fault),
                None if guesses.len() <= MOST_GUESSES => guesses.extend(solved.guess()),
                None => {}
            }
        }
        if let Some(last) = guesses.get_mut(MOST_GUESSES) {
            *last = "more contours could be drawn either way".into();
        }
        faults.append(&mut guesses);
        if curves.len() > 1 && nests {
            let nesting = Nesting::new(&curves)?;
            faults.extend(nesting.first_crossing().map(|(point, pair)| {
                let [a, b] = pair.map(|at| self.places.name(self.rows[at][0]));
                let point = place(point, &curves[pair[0]]);
                format!(
                    "the contours that start at {a} and {b} meet at {point}; any overlap is \
                     filled as one, and `Style::fill(Color::TRANSPARENT)` draws each outline"
                )
            }));
            nesting.orient(&mut curves);
        }
        self.warnings.extend(faults.into_iter().map(Warning::new));
        let shapes = vec![curves.into_iter().collect::<Shape>()];
        Ok(Imported { shapes, unit: self.unit, warnings: self.warnings })
    }

    fn curve(&self, at: usize, smooth: Option<f64>) -> Result<Curve> {
        let contour = &self.contours[at];
        if self.circles.contains(&at) {
            let circle = super::circle::through(contour.points());
            return circle.map_err(|error| self.places.locate(error, self.rows[at][0]));
        }
        let curve = smooth.map_or_else(|| contour.solve(), |distance| contour.smooth(distance));
        curve.map_err(|error| {
            let cause = match (self.contours.len(), contour.points().len()) {
                (1, 1) => "too few points: a curve needs two, and this is the only one".into(),
                (1, _) => return error,
                (_, 1) => {
                    "this point is alone in its contour; check its id, or see `ShapeReader::split`"
                        .into()
                }
                _ => format!("in the contour that starts here: {error}"),
            };
            self.places.locate(Error::invalid(cause), self.rows[at][0])
        })
    }
}
