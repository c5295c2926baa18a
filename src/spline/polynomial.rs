//! Polynomials of low degree, held as coefficients from the constant term up, and their real roots.

/// One more than the highest degree that [`roots`] takes.
const TERMS: usize = 6;

/// A few numbers in increasing order.
#[derive(Clone, Copy, Default)]
pub(crate) struct Roots {
    found: [f64; TERMS],
    count: usize,
}

impl Roots {
    fn push(&mut self, root: f64) {
        self.found[self.count] = root;
        self.count += 1;
    }
}

impl IntoIterator for Roots {
    type Item = f64;
    type IntoIter = std::iter::Take<std::array::IntoIter<f64, TERMS>>;

    fn into_iter(self) -> Self::IntoIter {
        self.found.into_iter().take(self.count)
    }
}

#[inline]
pub(crate) fn value(terms: &[f64], x: f64) -> f64 {
    terms.iter().rev().fold(0.0, |sum, term| sum * x + term)
}

/// The product of two polynomials, which must have at most `N` terms.
#[inline]
pub(crate) fn product<const N: usize>(a: &[f64], b: &[f64]) -> [f64; N] {
    let mut terms = [0.0; N];
    for (i, a) in a.iter().enumerate() {
        for (j, b) in b.iter().enumerate() {
            terms[i + j] += a * b;
        }
    }
    terms
}

/// The places between 0 and 1 where a polynomial changes sign.
///
/// It is monotone between the roots of its derivative, so each such stretch holds at most one.
/// Unlike the closed formulas, this loses nothing when the leading terms are nearly zero.
pub(crate) fn roots(terms: &[f64]) -> Roots {
    let mut found = Roots::default();
    let Some((constant, rest)) = terms.split_first() else { return found };
    if constant.abs() >= rest.iter().map(|term| term.abs()).sum() {
        return found;
    }
    let derivative: [f64; TERMS] =
        std::array::from_fn(|k| rest.get(k).map_or(0.0, |term| (k + 1) as f64 * term));
    let derivative = &derivative[..rest.len()];
    let (mut from, mut before) = (0.0, *constant);
    for to in roots(derivative).into_iter().chain([1.0]) {
        let after = value(terms, to);
        if after == 0.0 {
            continue;
        }
        if before != 0.0 && (before < 0.0) != (after < 0.0) {
            let sign = after.signum();
            found.push(crossing(from, to, |x| {
                (sign * value(terms, x), sign * value(derivative, x))
            }));
        }
        (from, before) = (to, after);
    }
    found
}

/// Where a rising function passes zero between `low` and `high`, which are at most 1 in size.
/// `function` gives its value and its slope.
///
/// This is Newton's method, with bisection whenever a step would leave the bracket.
pub(crate) fn crossing(mut low: f64, mut high: f64, function: impl Fn(f64) -> (f64, f64)) -> f64 {
    /// Enough for a triple root, where a step gains only a factor of 2/3.
    const STEPS: usize = 100;
    let mut x = 0.5 * (low + high);
    for _ in 0..STEPS {
        let (value, slope) = function(x);
        if value == 0.0 {
            break;
        }
        *(if value < 0.0 { &mut low } else { &mut high }) = x;
        let newton = x - value / slope;
        let next = if low < newton && newton < high { newton } else { 0.5 * (low + high) };
        if newton == x || next == x {
            break;
        }
        x = next;
    }
    x
}
