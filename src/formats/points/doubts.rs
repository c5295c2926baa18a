//! Warnings where a contour's curve may not be the shape that its points were meant to show.

use kurbo::Point;

use super::PointFile;
use super::settings::Settings;
use crate::formats::wording::rounded;
use crate::outline::crossings::SegmentTree;
use crate::outline::{Contour, Corners, Curve, bounding_box};
use crate::points::swing::{Swing, swing, swing_from, wild_swing};
use crate::points::{Reading, Turns};

const POLYGON: &str = "`ShapeReader::corners(Corners::All)`";
const REMEDY: &str = "mark a corner, add points, or try `ShapeReader::corners(Corners::All)` (a \
    polygon), `ShapeReader::corners(DEGREES)` or \
    `ShapeReader::parameterization(Parameterization::Centripetal)`";
/// A guessed curve that swings this share of its size from the polygon through its points is told.
const NOTICEABLE: f64 = 0.01;
/// A ring of more points than this is not in doubt as a whole.
const FEW: usize = 24;
/// A smoothed curve is compared with the polygon through at most this many points.
const MOST_COMPARED: usize = 200;

/// A point of a curve, with as many digits as tell it from the rest.
pub(crate) fn place(point: Point, curve: &Curve) -> String {
    let size = curve.bounds().size().max_side();
    format!("({}, {})", rounded(point.x, 5, size), rounded(point.y, 5, size))
}

/// One of a file's contours, with its curve.
pub(super) struct Solved<'a> {
    pub(super) file: &'a PointFile,
    pub(super) at: usize,
    pub(super) curve: &'a Curve,
    pub(super) settings: &'a Settings,
}

impl Solved<'_> {
    /// What is probably wrong. `spans` counts those of all the file's curves.
    pub(super) fn fault(&self, spans: usize) -> Option<String> {
        let staircase = || self.staircase().filter(|_| self.is_guessed());
        staircase()
            .or_else(|| self.crossing(spans))
            .or_else(|| self.wild_swing())
            .or_else(|| self.oddity())
    }

    /// Which of a polygon and a smooth curve was chosen, where that matters.
    pub(super) fn guess(&self) -> Option<String> {
        if !self.is_guessed() {
            return None;
        }
        let (contour, curve) = (self.contour().checked().ok()?, self.curve);
        let (points, count) = (contour.points(), contour.points().len());
        if curve.spans().all(|span| span.is_line()) {
            let in_doubt = curve.is_closed()
                && count <= FEW
                && Reading::new(points, &Turns::new(points, true), None).in_doubt;
            return in_doubt.then(|| {
                format!(
                    "{}: the {count} points from here are drawn as a polygon; \
                     `ShapeReader::corners(Corners::None)` makes a smooth curve",
                    self.line(points[0])
                )
            });
        }
        let least = NOTICEABLE * bounding_box(points.iter().copied()).size().max_side();
        let found = match self.settings.smooth {
            None => swing(curve, least),
            Some(_) if count > MOST_COMPARED => None,
            Some(distance) => swing_from(curve, points, least.max(distance)),
        };
        let how = if curve.corners().next().is_none() {
            "a smooth curve"
        } else {
            "a curve with corners"
        };
        let (line, swing) = self.told(found?);
        // Without the search for corners, straight sides would be lost too.
        let is_plain =
            curve.corners().next().is_none() && !curve.spans().any(|span| span.is_line());
        let keep = if is_plain {
            "if that is meant, `ShapeReader::corners(Corners::None)` says so; "
        } else {
            ""
        };
        Some(format!(
            "{line}: the {count} points are drawn as {how}, which {swing}; {keep}{POLYGON} makes a polygon"
        ))
    }

    fn contour(&self) -> &Contour {
        &self.file.contours[self.at]
    }

    fn points(&self) -> &[Point] {
        self.contour().points()
    }

    /// Whether nothing says that a curve is wanted, or where its corners are.
    fn is_guessed(&self) -> bool {
        let Settings { ends, parameterization, base_radius, .. } = self.settings;
        self.contour().corner_rule() == Corners::Auto
            && ends.is_none()
            && parameterization.is_none()
            && base_radius.is_none()
    }

    /// The line of the input point that is nearest to a point.
    fn line(&self, point: Point) -> String {
        let distances = self.points().iter().map(|knot| knot.distance_squared(point));
        let nearest = distances.zip(&self.file.rows[self.at]).min_by(|a, b| a.0.total_cmp(&b.0));
        self.file.places.name(nearest.map_or(0, |(_, &row)| row))
    }

    /// The line nearest to a swing, and the words for it.
    fn told(&self, (point, distance): Swing) -> (String, String) {
        let (distance, place) = (rounded(distance, 3, distance), place(point, self.curve));
        (
            self.line(point),
            format!("swings {distance} away from the lines between its points, at {place}"),
        )
    }

    fn staircase(&self) -> Option<String> {
        let contour = self.contour().checked().ok().filter(|_| self.settings.smooth.is_none())?;
        let pixel = Turns::new(contour.points(), contour.is_closed()).pixel()?;
        Some(format!(
            "{}: the points from here go in steps, as along the pixels of a picture; \
             `ShapeReader::smooth({})` takes the steps out",
            self.line(contour.points()[0]),
            rounded(pixel, 2, pixel)
        ))
    }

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
            Some(_) if self.settings.smooth.is_some() && !self.settings.sort => {
                "try another `ShapeReader::smooth` distance, or `ShapeReader::sort(true)` if the \
                 points are in no order"
            }
            _ if self.settings.smooth.is_some() => "try another `ShapeReader::smooth` distance",
            Some(_) if self.settings.sort => "sorting found no one outline through the points",
            Some(_) => {
                "so do its points: check their order, or use `ShapeReader::sort(true)` if they are \
                 in none, `ShapeReader::closed(false)` for an open curve, or `ShapeReader::smooth` \
                 for noise"
            }
            None => REMEDY,
        };
        let (line, point) = (self.line(point), place(point, self.curve));
        Some(format!("{line}: the curve crosses itself at {point}; {remedy}"))
    }

    fn wild_swing(&self) -> Option<String> {
        let is_asked_for = self.settings.smooth.is_none() && !self.is_guessed();
        let (line, swing) = self.told(is_asked_for.then(|| wild_swing(self.curve))??);
        Some(format!("{line}: the curve {swing}; {REMEDY}"))
    }

    /// Where a setting looks to be missing or too small.
    fn oddity(&self) -> Option<String> {
        let (points, spans) = (self.points(), self.curve.span_count());
        let is_closed_unasked = self.curve.is_closed() && self.settings.closed.is_none();
        let doubt = if self.settings.smooth.is_some() {
            (points.len() >= 100 && 2 * spans > points.len()).then(|| {
                format!(
                    "smoothing leaves {spans} spans; if that is noise, use a larger \
                     `ShapeReader::smooth` distance"
                )
            })?
        } else if is_closed_unasked && points.len() > 4 && points.is_sorted_by(|a, b| a.x < b.x) {
            "x only rises from here, and the curve is closed back to here; \
             `ShapeReader::closed(false)` leaves it open"
                .into()
        } else {
            return None;
        };
        Some(format!("{}: {doubt}", self.line(points[0])))
    }
}
