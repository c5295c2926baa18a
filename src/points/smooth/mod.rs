//! Smoothing: a spline with few knots that stays near noisy points, and keeps their corners.

mod bspline;
mod run;
mod track;

use kurbo::Point;

use crate::error::{Result, positive};
use crate::outline::{Contour, Curve, Role, Span};
use run::Ends;
use track::{Cut, Track};

impl Contour {
    /// Fits a curve with few knots that passes within `distance` of every point.
    ///
    /// It is C2 except at marked corners, and at those that [`corners`](Self::corners) finds behind
    /// the noise. Where no curve with fewer knots comes close enough, it goes through the points.
    /// Other marks, the parameterization and end conditions play no part. A good `distance` is
    /// four times the standard deviation of the noise.
    ///
    /// ```
    /// use fairline::Contour;
    /// use fairline::kurbo::Vec2;
    ///
    /// let wobbly = (0..500).map(|i| {
    ///     let radius = if i % 2 == 0 { 9.98 } else { 10.02 };
    ///     (radius * Vec2::from_angle(f64::from(i) / 500.0 * std::f64::consts::TAU)).to_point()
    /// });
    /// assert!(Contour::closed(wobbly).smooth(0.1)?.span_count() <= 8);
    /// # Ok::<(), fairline::Error>(())
    /// ```
    pub fn smooth(&self, distance: f64) -> Result<Curve> {
        positive("the smoothing distance", distance)?;
        let contour = self.checked()?;
        let (points, closed) = (contour.points(), contour.is_closed());
        let cuts = contour.cuts_behind(distance);
        let mut curve = Curve::with_capacity(0, closed);
        let mut add = |points: &[Point], ends| {
            let fitted = run::fit(points, ends, distance).map(|spans| (spans, Role::Added));
            let (spans, role) = match fitted {
                Some(fitted) => fitted,
                None => (through(points, ends)?, Role::Smooth),
            };
            for (index, span) in spans.into_iter().enumerate() {
                let is_corner = index == 0 && matches!(ends, Ends::Pinned([true, _]));
                curve.push(if is_corner { Role::Corner } else { role }, span);
            }
            Ok::<_, crate::error::Error>(())
        };
        if closed && cuts.is_empty() {
            add(points, Ends::Periodic)?;
            return Ok(curve);
        }
        let wraps = cuts.first().filter(|_| closed);
        let stops =
            (!closed).then_some(None).into_iter().chain(cuts.iter().map(Some)).chain([wraps]);
        let stops: Vec<Option<&Cut>> = stops.collect();
        for pair in stops.windows(2) {
            let from = pair[0].map_or(0, |cut| cut.before);
            let to = pair[1].map_or(points.len(), |cut| cut.before);
            let inner = (from..if to > from { to } else { to + points.len() })
                .map(|i| points[i % points.len()]);
            let apex = |stop: Option<&Cut>| stop.map(|cut| cut.apex);
            let mut run: Vec<Point> =
                apex(pair[0]).into_iter().chain(inner).chain(apex(pair[1])).collect();
            run.dedup();
            add(&run, Ends::Pinned([pair[0].is_some(), pair[1].is_some()]))?;
        }
        Ok(curve)
    }

    /// The marked corners and those found behind noise of up to `distance`, in order.
    fn cuts_behind(&self, distance: f64) -> Vec<Cut> {
        let (points, closed) = (self.points(), self.is_closed());
        let marked = (0..points.len()).filter(|&i| self.is_corner(i));
        let mut cuts: Vec<Cut> = marked.map(|i| Cut { before: i, apex: points[i] }).collect();
        let track = Track::new(points, closed, distance);
        cuts.extend(track.corners(points, self.corner_rule(), distance));
        cuts.retain(|cut| closed || cut.before > 0 && cut.before < points.len() - 1);
        cuts.sort_by_key(|cut| cut.before);
        cuts.dedup_by_key(|cut| cut.before);
        cuts
    }
}

/// The spline through every point of a run.
fn through(points: &[Point], ends: Ends) -> Result<Vec<Span>> {
    let points = points.iter().copied();
    let contour =
        if ends == Ends::Periodic { Contour::closed(points) } else { Contour::open(points) };
    Ok(contour.solve()?.spans().collect())
}
