//! From a point file's contours to its shape, with warnings where that is not what the points show.

use kurbo::Point;

use super::PointFile;
use crate::error::{Error, Result, Warning};
use crate::formats::wording::rounded;
use crate::formats::{Imported, ShapeReader};
use crate::outline::crossings::SegmentTree;
use crate::outline::nesting::Nesting;
use crate::outline::{Contour, Corners, Curve, Shape};
use crate::points::swing;

/// Faults are listed for this many contours.
const MOST_FAULTS: usize = 5;

impl PointFile {
    pub(crate) fn solve(mut self, reader: &ShapeReader) -> Result<Imported> {
        if reader.ends.is_some() && self.contours.iter().all(Contour::is_closed) {
            return Err(Error::invalid("a closed curve has no ends: add --open"));
        }
        let curves = (0..self.contours.len()).map(|at| self.curve(at, reader.smooth));
        let mut curves = curves.collect::<Result<Vec<_>>>()?;

        let spans = curves.iter().map(Curve::span_count).sum();
        let fault = |(at, curve)| {
            let solved = Solved { file: &self, at, curve, reader };
            solved.crossing(spans).or_else(|| solved.swing()).or_else(|| solved.doubt())
        };
        let mut found = curves.iter().enumerate().filter_map(fault);
        let mut faults: Vec<String> = found.by_ref().take(MOST_FAULTS).collect();
        faults.extend(found.next().map(|_| "more contours have faults like these".into()));
        if curves.len() > 1 && reader.fill_rule.is_none() {
            let nesting = Nesting::new(&curves)?;
            faults.extend(nesting.first_crossing().map(|(point, pair)| {
                let [a, b] = pair.map(|at| self.places.name(self.rows[at][0]));
                let point = place(point, &curves[pair[0]]);
                format!(
                    "the contours that start at {a} and {b} meet at {point}; any overlap is \
                     filled as one, and --fill none draws each outline"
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
        let curve = smooth.map_or_else(|| contour.solve(), |distance| contour.smooth(distance));
        curve.map_err(|error| {
            let cause = match (self.contours.len(), contour.points().len()) {
                (1, 1) => "too few points: a curve needs two, and this is the only one".into(),
                (1, _) => return error,
                (_, 1) => "this point is alone in its contour; check its id, or see --split".into(),
                _ => format!("in the contour that starts here: {error}"),
            };
            self.places.locate(Error::invalid(cause), self.rows[at][0])
        })
    }
}

/// One of a file's contours, with its curve.
struct Solved<'a> {
    file: &'a PointFile,
    at: usize,
    curve: &'a Curve,
    reader: &'a ShapeReader,
}

impl Solved<'_> {
    const REMEDY: &'static str = "mark a corner, add points, or try --corners all (a polygon), \
        --corners DEGREES or --param centripetal";

    fn points(&self) -> &[Point] {
        self.file.contours[self.at].points()
    }

    fn is_auto(&self) -> bool {
        self.file.contours[self.at].corner_rule() == Corners::Auto
    }

    /// The line of the input point that is nearest to a point.
    fn line(&self, point: Point) -> String {
        let distances = self.points().iter().map(|knot| knot.distance_squared(point));
        let nearest = distances.zip(&self.file.rows[self.at]).min_by(|a, b| a.0.total_cmp(&b.0));
        self.file.places.name(nearest.map_or(0, |(_, &row)| row))
    }

    /// `spans` counts those of all the file's curves.
    fn crossing(&self, spans: usize) -> Option<String> {
        let crossing = |curve: &Curve| SegmentTree::new(curve, spans).first_crossing();
        let (point, closed) = (crossing(self.curve)?, self.curve.is_closed());
        let mut points = self.points().to_vec();
        points.dedup();
        let is_ring = points.pop_if(|last| *last == self.points()[0]).is_some();
        let remedy = match crossing(&Curve::polyline(&points, closed || is_ring)) {
            // An open curve has no inside to spoil, and may loop or come back to its start.
            _ if !closed && is_ring => return None,
            Some(_) if !closed => return None,
            _ if self.reader.smooth.is_some() => "try another --smooth distance",
            Some(_) => "so do its points: check their order, or use --open, or --smooth for noise",
            None => Self::REMEDY,
        };
        let (line, point) = (self.line(point), place(point, self.curve));
        Some(format!("{line}: the curve crosses itself at {point}; {remedy}"))
    }

    fn swing(&self) -> Option<String> {
        let (point, distance) =
            swing(self.curve, self.is_auto()).filter(|_| self.reader.smooth.is_none())?;
        let (line, point) = (self.line(point), place(point, self.curve));
        let (distance, remedy) = (rounded(distance, 3, distance), Self::REMEDY);
        Some(format!(
            "{line}: the curve swings {distance} away from its points, at {point}; {remedy}"
        ))
    }

    /// Where the points could well have been meant otherwise.
    fn doubt(&self) -> Option<String> {
        let (points, spans) = (self.points(), self.curve.span_count());
        let is_closed_unasked = self.curve.is_closed() && self.reader.closed.is_none();
        let doubt = if self.reader.smooth.is_some() {
            (points.len() >= 100 && 2 * spans > points.len()).then(|| {
                format!("smoothing leaves {spans} spans; if that is noise, use a larger --smooth distance")
            })?
        } else if is_closed_unasked && points.len() > 4 && points.is_sorted_by(|a, b| a.x < b.x) {
            "x only rises from here, and the curve is closed back to here; --open leaves it open"
                .into()
        } else if self.curve.is_closed()
            && self.is_auto()
            && spans <= 4
            && self.curve.corners().next().is_none()
        {
            format!(
                "the {spans} points from here make a round curve; --corners all makes a polygon"
            )
        } else {
            return None;
        };
        Some(format!("{}: {doubt}", self.line(points[0])))
    }
}

fn place(point: Point, curve: &Curve) -> String {
    let size = curve.bounds().size().max_side();
    format!("({}, {})", rounded(point.x, 5, size), rounded(point.y, 5, size))
}
