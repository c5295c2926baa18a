//! From data and choices to a spline.

use super::banded::{Banded, Secant};
use super::cubic::{CubicSpline, Extrapolation};
use super::ends::{Condition, End};
use super::value::{self, Value};
use super::{gauss, monotone};
use crate::error::{Error, Result};

/// The largest x or y. Sums of a few of them, as in the equations, then stay finite.
const LARGEST: f64 = 1e300;

/// How the spline's equations are solved. Both give the same spline, up to rounding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// A tridiagonal system, cyclic if the spline is periodic, in O(n) time and memory. A
    /// long one is solved on all cores, with the same result for any number of them.
    #[default]
    Banded,
    /// A second opinion: all 4(n − 1) equations, by Gaussian elimination with partial pivoting. It
    /// refuses more than 500 points.
    Gauss,
}

#[derive(Clone, Copy, Debug)]
enum Kind<V> {
    Open([End<V>; 2]),
    Periodic,
    Monotone,
}

/// Data and choices, which [`solve`](Self::solve) turns into a [`CubicSpline`].
///
/// Of [`ends`](Self::ends), [`periodic`](Self::periodic) and [`monotone`](Self::monotone), the last
/// one called holds.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Builder<'a, V> {
    x: &'a [f64],
    y: &'a [V],
    kind: Kind<V>,
    solver: Solver,
    extrapolation: Option<Extrapolation>,
}

impl<V: Value> CubicSpline<V> {
    /// Starts a spline through two or more values `y`, at increasing `x`. Its ends are natural
    /// unless others are chosen.
    pub fn through<'a>(x: &'a [f64], y: &'a [V]) -> Builder<'a, V> {
        let kind = Kind::Open([End::Natural; 2]);
        Builder { x, y, kind, solver: Solver::default(), extrapolation: None }
    }
}

impl<V: Value> Builder<'_, V> {
    /// Sets the condition at each end.
    pub fn ends(self, start: End<V>, end: End<V>) -> Self {
        Self { kind: Kind::Open([start, end]), ..self }
    }

    /// Makes the first and second derivatives at the end equal to those at the start. The last value
    /// must repeat the first, to a billionth of the values' range.
    pub fn periodic(self) -> Self {
        Self { kind: Kind::Periodic, ..self }
    }

    /// Keeps each span between its two values, as SciPy's `PchipInterpolator` does. The second
    /// derivative then jumps at the knots. There are no equations, so the solver plays no part.
    pub fn monotone(self) -> Self {
        Self { kind: Kind::Monotone, ..self }
    }

    /// Chooses the solver. The default is the banded one.
    pub fn solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// Chooses what lies outside the knots. By default a periodic spline wraps, and others extend.
    pub fn extrapolation(self, extrapolation: Extrapolation) -> Self {
        Self { extrapolation: Some(extrapolation), ..self }
    }

    /// Solves the spline. If one point is at fault, [`Error::index`] says which.
    pub fn solve(&self) -> Result<CubicSpline<V>> {
        self.check()?;
        let (x, spans) = (self.x, self.x.len() - 1);
        let periodic = matches!(self.kind, Kind::Periodic);
        let mut y = self.y.to_vec();
        if periodic {
            check_closure(&y)?;
            y[spans] = y[0];
        }
        let secant = |i: usize| Secant::new(x[i + 1] - x[i], y[i], y[i + 1]);
        let slopes = match self.kind {
            Kind::Open([start, end]) => {
                let start = start.condition(secant(0).slope)?;
                self.slopes(&y, secant, Some([start, end.condition(secant(spans - 1).slope)?]))?
            }
            Kind::Periodic => self.slopes(&y, secant, None)?,
            Kind::Monotone => monotone::slopes(spans, secant),
        };
        if !slopes.iter().all(|&slope| value::is_finite(slope)) {
            return Err(Error::limit("the spline is too steep for 64-bit numbers; rescale x or y"));
        }
        let usual = if periodic { Extrapolation::Wrap } else { Extrapolation::Extend };
        let extrapolation = self.extrapolation.unwrap_or(usual);
        Ok(CubicSpline { x: x.to_vec(), y, slopes, periodic, extrapolation })
    }

    fn slopes(
        &self,
        y: &[V],
        secant: impl Fn(usize) -> Secant<V> + Sync,
        ends: Option<[Condition<V>; 2]>,
    ) -> Result<Vec<V>> {
        if self.solver == Solver::Gauss {
            gauss::check(y.len())?;
            let lengths: Vec<f64> = self.x.windows(2).map(|pair| pair[1] - pair[0]).collect();
            return Ok(gauss::slopes(&lengths, y, ends));
        }
        let mut banded = Banded::default();
        banded.solve(y.len() - 1, secant, ends);
        Ok(banded.slopes)
    }

    fn check(&self) -> Result<()> {
        let (count, values) = (self.x.len(), self.y.len());
        if count != values {
            return Err(Error::invalid(format!("there are {count} values of x and {values} of y")));
        }
        if count < 2 {
            let cause = format!("too few points: a spline needs 2, and this has {count}");
            return Err(Error::invalid(cause));
        }
        let mut before = f64::NEG_INFINITY;
        for (index, (&x, y)) in self.x.iter().zip(self.y).enumerate() {
            let usable = |number: f64| number.abs() <= LARGEST;
            if !(x > before && usable(x) && (0..V::COUNT).all(|k| usable(y.at(k)))) {
                return Err(fault(before, x, *y).at_index(index));
            }
            before = x;
        }
        Ok(())
    }
}

/// Why a point that follows `before` cannot be used.
#[cold]
fn fault<V: Value>(before: f64, x: f64, y: V) -> Error {
    if !(x.is_finite() && value::is_finite(y)) {
        Error::invalid(format!("({x:?}, {y:?}) holds a number that is not finite"))
    } else if x == before {
        Error::invalid(format!("x = {x:?} is repeated; x must increase"))
    } else if x < before {
        Error::invalid(format!("x = {x:?} comes after {before:?}; x must increase"))
    } else {
        Error::limit(format!("({x:?}, {y:?}) is past the limit of {LARGEST:e} on a spline's data"))
    }
}

/// Refuses values whose last is not their first, computed or printed a second time.
fn check_closure<V: Value>(y: &[V]) -> Result<()> {
    const OF_RANGE: f64 = 1e-9;
    const OF_MAGNITUDE: f64 = 8.0 * f64::EPSILON;
    let (first, last) = (y[0], y[y.len() - 1]);
    let magnitude = (0..V::COUNT).map(|k| first.at(k).abs()).fold(0.0, f64::max);
    let closes = |k: usize| {
        let gap = (last.at(k) - first.at(k)).abs();
        gap <= OF_MAGNITUDE * magnitude
            || y.iter().any(|other| gap <= OF_RANGE * (other.at(k) - first.at(k)).abs())
    };
    if (0..V::COUNT).all(closes) {
        return Ok(());
    }
    let cause = format!(
        "a periodic spline needs its first and last values equal, and they are {first:?} and \
         {last:?}; end with the first value again, one period on"
    );
    Err(Error::invalid(cause).at_index(y.len() - 1))
}
