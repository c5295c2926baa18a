//! End conditions.

/// What holds at one end of an open spline.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum End<V> {
    /// The second derivative is zero, as in a strip of wood whose end is free.
    #[default]
    Natural,
    /// The first derivative is given.
    Slope(V),
    /// The second derivative is given.
    SecondDerivative(V),
    /// The direction of travel is given, in degrees counter-clockwise from +x.
    Angle(f64),
    /// The end span has no cubic term.
    Quadratic,
    /// The last two spans are one cubic. This is SciPy's default.
    NotAKnot,
}
