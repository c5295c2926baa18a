//! Telling the boundary of a region of pixels from an outline that was drawn.

use std::f64::consts::FRAC_PI_4;

use super::turns::Turns;

/// The fewest steps, each a turn one way between two the other way, that make a staircase.
const LEAST_STEPS: usize = 8;
/// How far a turn may be from a multiple of 45°, in radians.
const ROUNDING: f64 = 0.03;
/// A traced outline is at least this many pixels long.
const LEAST_PIXELS: f64 = 60.0;

impl Turns {
    /// The size of a pixel, if the points follow a grid in small steps to the left and right.
    pub(crate) fn pixel(&self) -> Option<f64> {
        let off_grid =
            |turn: &f64| (turn - (turn / FRAC_PI_4).round() * FRAC_PI_4).abs() > ROUNDING;
        if self.turns().iter().any(off_grid) {
            return None;
        }
        let turning = self.turns().iter().filter(|turn| turn.abs() > ROUNDING);
        let left: Vec<bool> = turning.map(|&turn| turn > 0.0).collect();
        let steps = left.windows(3).filter(|at| at[0] != at[1] && at[1] != at[2]).count();
        let pixel = self.chords().iter().copied().fold(f64::INFINITY, f64::min);
        let is_long = self.chords().iter().sum::<f64>() > LEAST_PIXELS * pixel;
        (steps >= LEAST_STEPS.max(left.len() / 5) && is_long).then_some(pixel)
    }
}
