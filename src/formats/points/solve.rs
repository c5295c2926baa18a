//! From a point file's contours to its shape, with warnings where that is not what the points show.

use kurbo::Point;

use super::PointFile;
use crate::error::{Error, Result, Warning};
use crate::formats::csv::Rounded;
use crate::formats::{Imported, ShapeReader};
use crate::outline::faults::{self, Chain};
use crate::outline::nesting::Nesting;
use crate::outline::{Contour, Curve, Shape};

/// Faults are listed for this many contours, and counted for the rest.
const MOST_FAULTS: usize = 5;

impl PointFile {
    pub(crate) fn solve(mut self, reader: &ShapeReader) -> Result<Imported> {
        if reader.ends.is_some() && self.contours.iter().all(Contour::is_closed) {
            return Err(Error::invalid("a closed curve has no ends: add --open"));
        }
        let solve = |(contour, rows): (&Contour, &Vec<usize>)| {
            let curve = reader.smooth.map_or_else(|| contour.solve(), |d| contour.smooth(d));
            curve.map_err(|error| match self.contours.len() {
                1 => error,
                _ => self.places.locate(error, rows[0]),
            })
        };
        let mut curves =
            self.contours.iter().zip(&self.rows).map(solve).collect::<Result<Vec<_>>>()?;

        let spans = curves.iter().map(Curve::span_count).sum();
        let faults = curves
            .iter()
            .enumerate()
            .filter_map(|(at, curve)| self.fault(at, curve, spans, reader));
        let mut faults: Vec<String> = faults.collect();
        if faults.len() > MOST_FAULTS {
            let more = faults.split_off(MOST_FAULTS).len();
            faults.push(format!("there are faults like these in {more} more of the contours"));
        }
        if curves.len() > 1 && reader.fill_rule.is_none() {
            let nesting = Nesting::new(&curves)?;
            faults.extend(nesting.first_crossing().map(|(point, pair)| {
                let [a, b] = pair.map(|at| self.places.name(self.rows[at][0]));
                let point = place(point, &curves[pair[0]]);
                format!(
                    "the contours that start at {a} and {b} meet at {point}, and are filled as one; \
                     --fill none draws each outline"
                )
            }));
            nesting.orient(&mut curves);
        }
        self.warnings.extend(faults.into_iter().map(Warning::new));
        let shapes = vec![curves.into_iter().collect::<Shape>()];
        Ok(Imported { shapes, unit: self.unit, warnings: self.warnings })
    }

    /// What is most wrong with one of the curves, which have `spans` spans in all.
    fn fault(
        &self,
        at: usize,
        curve: &Curve,
        spans: usize,
        reader: &ShapeReader,
    ) -> Option<String> {
        let points = self.contours[at].points();
        let line = |point: Point| {
            let distance = |knot: &usize| points[*knot].distance_squared(point);
            let nearest = (0..points.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
            self.places.name(self.rows[at][nearest.unwrap_or(0)])
        };
        let crossing = |curve: &Curve| Chain::new(curve, spans).first_crossing();
        let remedy = match reader.smooth {
            Some(_) => "try another --smooth distance",
            None => "mark a corner, add points, or try --corners DEGREES or --param centripetal",
        };
        // An open curve may loop: it has no inside to spoil.
        if let Some(point) = curve.is_closed().then(|| crossing(curve)).flatten() {
            let mut ring = points.to_vec();
            ring.dedup();
            ring.pop_if(|last| *last == points[0]);
            let remedy = match reader.smooth.is_none()
                && crossing(&Curve::polyline(&ring, true)).is_some()
            {
                true => {
                    "so do its points: check their order, or use --smooth if they are noisy, or --open"
                }
                false => remedy,
            };
            return Some(format!(
                "{}: the curve crosses itself at {}; {remedy}",
                line(point),
                place(point, curve)
            ));
        }
        if let Some((point, distance)) = faults::swing(curve).filter(|_| reader.smooth.is_none()) {
            let (line, distance, point) =
                (line(point), Rounded::new(distance, 1e3 * distance), place(point, curve));
            return Some(format!(
                "{line}: the curve swings {distance} away from its points, at {point}; {remedy}"
            ));
        }
        let is_graph = points.len() > 4 && points.is_sorted_by(|a, b| a.x < b.x);
        (is_graph && curve.is_closed() && reader.closed.is_none()).then(|| {
            format!("{}: x only rises, and the curve is closed back to its start; --open leaves it open", line(points[points.len() - 1]))
        })
    }
}

fn place(point: Point, curve: &Curve) -> String {
    let size = curve.bounds().size().max_side();
    format!("({}, {})", Rounded::new(point.x, 10.0 * size), Rounded::new(point.y, 10.0 * size))
}
