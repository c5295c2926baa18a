//! The trials for each family, and what counts as right.

use std::f64::consts::TAU;

use fairline::kurbo::{Affine, Line, ParamCurve, ParamCurveNearest, Point, Vec2};
use fairline::{Contour, Corners, Curve};

use super::outlines::{Corner, Family, Outline, whole};
use crate::common::Random;

/// How an outline's points reach the user.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Exact,
    /// To two or three decimals.
    Rounded,
    /// The listed points with noise, smoothed.
    Noisy,
    /// Many points with noise, smoothed.
    Scanned,
    /// The boundary pixels of a picture, smoothed by one pixel.
    Traced,
}

pub const FORMS: [Form; 5] = [Form::Exact, Form::Rounded, Form::Noisy, Form::Scanned, Form::Traced];

pub struct Trial {
    pub outline: Outline,
    pub points: Vec<Point>,
    pub smooth: Option<f64>,
    form: Form,
    scale: f64,
}

impl Trial {
    /// `None` for the trace of an open outline.
    pub fn new(family: Family, form: Form, seed: u64) -> Option<Self> {
        let random = &mut Random(seed);
        let outline = family(random);
        let (mut scale, mut smooth) = (1.0, None);
        let mut points = match form {
            Form::Exact => outline.listed(),
            Form::Rounded => {
                let unit = [100.0, 1000.0][whole(random, 0, 1)];
                let round = |p: Point| ((p.to_vec2() * unit).round() / unit).to_point();
                outline.listed().into_iter().map(round).collect()
            }
            Form::Noisy | Form::Scanned => {
                let is_scan = form == Form::Scanned;
                let deviation =
                    if is_scan { random.between(0.01, 0.08) } else { random.between(0.002, 0.02) };
                let step = random.between(0.15, 0.5);
                smooth = Some(4.0 * deviation);
                let noisy = |point: Point| {
                    let size = deviation * (-2.0 * random.between(1e-12, 1.0).ln()).sqrt();
                    point + size * Vec2::from_angle(random.between(0.0, TAU))
                };
                (if is_scan { outline.scanned(step) } else { outline.listed() })
                    .into_iter()
                    .map(noisy)
                    .collect()
            }
            Form::Traced if !outline.closed => return None,
            Form::Traced => {
                (scale, smooth) = (random.between(3.0, 6.0), Some(1.0));
                outline.traced(scale, seed.is_multiple_of(2))
            }
        };
        if outline.closed {
            let start = whole(random, 0, points.len() - 1);
            points.rotate_left(start);
        }
        Some(Self { outline, points, smooth, form, scale })
    }

    pub fn contour(&self, points: &[Point]) -> Contour {
        let points = points.iter().copied();
        if self.outline.closed { Contour::closed(points) } else { Contour::open(points) }
    }

    pub fn curve(&self, points: &[Point]) -> Curve {
        let contour = self.contour(points).corners(Corners::Auto);
        self.smooth.map_or_else(|| contour.solve(), |distance| contour.smooth(distance)).unwrap()
    }

    /// What is wrong with the result, if anything.
    pub fn fault(&self) -> Option<String> {
        let (curve, grown) = (self.curve(&self.points), Affine::scale(self.scale));
        let distance = self.smooth.unwrap_or(0.0);
        // How near a corner must be found, and the least turn and arm for which it must be.
        let (near, least_turn, least_arm) = match self.form {
            Form::Exact | Form::Rounded => (0.05, 15.0, 0.0),
            Form::Noisy => (2.0 * distance, 15.0, 0.0),
            Form::Scanned | Form::Traced => (4.0 * distance, 30.0, 20.0 * distance / self.scale),
        };
        let is_plain = |corner: &&Corner| corner.turn > least_turn && corner.arm > least_arm;
        let is_at = |point: Point, corner: &Corner| {
            point.distance(grown * corner.at) <= near * if is_plain(&corner) { 1.0 } else { 4.0 }
        };
        let (wanted, found): (_, Vec<Point>) = (self.outline.corners(), curve.corners().collect());
        if let Some(point) =
            found.iter().find(|&&point| !wanted.iter().any(|corner| is_at(point, corner)))
        {
            return Some(format!("a false corner at {point:.2}"));
        }
        let is_missed = |corner: &&Corner| !found.iter().any(|&point| is_at(point, corner));
        if let Some(Corner { at, turn, .. }) = wanted.iter().filter(is_plain).find(is_missed) {
            return Some(format!("no corner at {:.2}, which turns by {turn:.0}°", grown * *at));
        }

        let mut truth: Vec<Point> = self.outline.truth(0.25).iter().map(|&p| grown * p).collect();
        truth.extend(self.outline.closed.then_some(truth[0]));
        let allowed = match self.form {
            Form::Exact | Form::Rounded => 0.25,
            Form::Noisy if self.outline.is_smooth() => 0.25 + distance,
            // A spline through points 45° apart on the largest arc is itself this far off.
            Form::Noisy => 2.0 * distance + 0.03,
            // The curve is within the distance of the points, and they of the outline.
            Form::Scanned | Form::Traced => 2.0 * distance,
        };
        let off = strays(&curve, &truth, allowed)?;
        // Across a wide gap in a smooth outline, no curve can do much better than the plain spline.
        if self.outline.is_smooth()
            && matches!(self.form, Form::Exact | Form::Rounded | Form::Noisy)
        {
            let clean =
                if self.form == Form::Noisy { &self.outline.listed() } else { &self.points };
            let plain = strays(&self.contour(clean).solve().unwrap(), &truth, 0.0).unwrap_or(0.0);
            if off <= allowed + 1.5 * plain {
                return None;
            }
        }
        Some(format!("{off:.3} from the outline, past {allowed:.3}"))
    }
}

/// The furthest that a curve is from a polyline, if that is past `allowed`.
pub fn strays(curve: &Curve, truth: &[Point], allowed: f64) -> Option<f64> {
    let (mut worst, mut last, count) = (allowed, 0, truth.len() - 1);
    for point in curve.beziers().flat_map(|span| (0..8).map(move |k| span.eval(f64::from(k) / 8.0)))
    {
        // The search starts where the last one ended, and stops at the first segment near enough.
        let mut least = (f64::INFINITY, last);
        for at in (0..count)
            .map(|k| (last + if k % 2 == 0 { k / 2 } else { count - k.div_ceil(2) }) % count)
        {
            let distance =
                Line::new(truth[at], truth[at + 1]).nearest(point, 0.0).distance_sq.sqrt();
            least = if distance < least.0 { (distance, at) } else { least };
            if distance <= worst {
                break;
            }
        }
        (worst, last) = (worst.max(least.0), least.1);
    }
    (worst > allowed).then_some(worst)
}
