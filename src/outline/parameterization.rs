//! The steps of a spline's parameter.

use kurbo::Vec2;

/// How far the spline's parameter advances from one knot to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parameterization {
    /// By the distance between them. This is the closest to the shape that was sampled.
    #[default]
    Chord,
    /// By the square root of the distance, which stays nearer to unevenly spaced points.
    Centripetal,
    /// By one.
    Uniform,
}

impl Parameterization {
    #[inline]
    pub(super) fn length(self, chord: Vec2) -> f64 {
        match self {
            Self::Chord => chord.length(),
            Self::Centripetal => chord.length().sqrt(),
            Self::Uniform => 1.0,
        }
    }
}
