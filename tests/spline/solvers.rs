//! Properties that hold the banded and the Gaussian solver together, and to the definition.

use fairline::kurbo::Vec2;
use fairline::spline::{CubicSpline, End, Solver};
use fairline::{Contour, Parameterization};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::common::Random;
use crate::{assert_near, spread};

fn ends<V: Copy>(given: V, degrees: f64) -> [End<V>; 6] {
    use End::{Angle, Natural, NotAKnot, Quadratic, SecondDerivative, Slope};
    [Natural, Slope(given), SecondDerivative(given), Angle(degrees), Quadratic, NotAKnot]
}

fn pairs<T: Copy>(starts: [T; 6], ends: [T; 6]) -> impl Iterator<Item = [T; 2]> {
    starts.into_iter().flat_map(move |start| ends.map(|end| [start, end]))
}

/// Steps of x over two decades, with a value each. Half the lists have at most four.
fn rows() -> impl Strategy<Value = Vec<(f64, f64)>> {
    let row = || ((-1.0..1.0).prop_map(|power| 10_f64.powf(power)), -5.0..5.0);
    prop_oneof![prop::collection::vec(row(), 2..5), prop::collection::vec(row(), 5..20)]
}

/// The derivatives 0 to 3 at the start and at the end of each span.
fn derivatives(spline: &CubicSpline) -> Vec<[[f64; 4]; 2]> {
    let at = |[a, b, c, d]: [f64; 4], t: f64| {
        [
            a + t * (b + t * (c + t * d)),
            b + t * (2.0 * c + 3.0 * t * d),
            2.0 * c + 6.0 * t * d,
            6.0 * d,
        ]
    };
    let spans = spline.coefficients().zip(spline.knots().windows(2));
    spans.map(|(terms, x)| [at(terms, 0.0), at(terms, x[1] - x[0])]).collect()
}

fn assert_meets_definition(spline: &CubicSpline, ends: Option<[End<f64>; 2]>, within: f64) {
    let spans = derivatives(spline);
    let last = spans.len() - 1;
    for joint in 0..last + usize::from(ends.is_none()) {
        assert_near(&spans[joint][1][..3], &spans[(joint + 1) % spans.len()][0][..3], within);
    }
    for (side, end) in ends.into_iter().flatten().enumerate() {
        let [_, slope, second, third] = spans[side * last][side];
        let (found, expected) = match end {
            End::Natural => (second, 0.0),
            End::Slope(given) => (slope, given),
            End::SecondDerivative(given) => (second, given),
            End::Angle(degrees) => (slope, degrees.to_radians().tan()),
            End::Quadratic => (third, 0.0),
            _ if last == 0 => (slope, (spans[0][1][0] - spans[0][0][0]) / width(spline)),
            _ => (third, spans[[1, last - 1][side]][0][3]),
        };
        assert_near(&[found], &[expected], within);
    }
}

fn width(spline: &CubicSpline) -> f64 {
    spline.knots()[1] - spline.knots()[0]
}

/// Long splines are solved in windows of 16384 knots, whose seams and ends must not show.
#[test]
fn a_long_spline_meets_the_definition_at_every_knot() {
    let mut random = Random(8);
    for spans in [5 * 16384 - 1, 5 * 16384, 5 * 16384 + 1, 5 * 16384 + 1075, 90_000] {
        let x: Vec<f64> = (0..=spans).map(|i| i as f64 + random.between(0.0, 0.9)).collect();
        let mut y: Vec<f64> = x.iter().map(|_| random.between(-1.0, 1.0)).collect();
        y[spans] = y[0];
        let builder = CubicSpline::through(&x, &y);
        assert_meets_definition(&builder.periodic().solve().unwrap(), None, 1e-10);
        for ends in [[End::Slope(2.0), End::NotAKnot], [End::Quadratic, End::Slope(-1.0)]] {
            let spline = builder.ends(ends[0], ends[1]).solve().unwrap();
            assert_meets_definition(&spline, Some(ends), 1e-10);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn functions_agree_under_every_end_condition(
        rows in rows(),
        offset in prop_oneof![Just(0.0), Just(1e5)],
        given in [-3.0..3.0, -3.0..3.0],
        degrees in [-80.0..80.0, -80.0..80.0],
    ) {
        let x: Vec<f64> = rows.iter().scan(offset, |x, row| { *x += row.0; Some(*x) }).collect();
        let mut y: Vec<f64> = rows.iter().map(|row| row.1).collect();
        let open = pairs(ends(given[0], degrees[0]), ends(given[1], degrees[1]));
        for ends in open.map(Some).chain([None]) {
            if ends.is_none() {
                y[rows.len() - 1] = y[0];
            }
            let builder = CubicSpline::through(&x, &y);
            let builder = ends.map_or(builder.periodic(), |[a, b]| builder.ends(a, b));
            let both = [Solver::Banded, Solver::Gauss].map(|s| builder.solver(s).solve().unwrap());
            let [banded, gauss] = both.each_ref().map(|spline| derivatives(spline).concat().concat());
            let within = 1e-10 * banded.iter().fold(1.0, |most: f64, d| most.max(d.abs()));
            assert_near(&gauss, &banded, within);
            both.iter().for_each(|spline| assert_meets_definition(spline, ends, within));
        }
    }

    #[test]
    fn contours_agree_with_corners_lines_and_ends(
        rows in rows(),
        marks in prop::collection::vec((0..20_usize, 0..3), 0..3),
        parameterization in prop::sample::select(
            &[Parameterization::Chord, Parameterization::Centripetal, Parameterization::Uniform][..]
        ),
        degrees in [-360.0..360.0, -360.0..360.0],
    ) {
        let given = degrees.map(Vec2::from_angle);
        let open = pairs(ends(given[0], degrees[0]), ends(given[1], degrees[1]));
        let open = open.map(|[start, end]| Contour::open(rows.clone()).ends(start, end));
        for contour in open.chain((rows.len() > 2).then(|| Contour::closed(rows.clone()))) {
            let contour = marks.iter().fold(contour, |contour, &(knot, kind)| match kind {
                0 => contour.corner(knot % rows.len()),
                1 => contour.straight(knot % (rows.len() - 1)),
                _ => contour.tangents(knot % rows.len(), given[0], given[1]),
            });
            let [banded, gauss] = [Solver::Banded, Solver::Gauss].map(|solver| {
                contour.clone().parameterization(parameterization).solver(solver).solve().unwrap()
            });
            let (spans, size) = (banded.span_count(), banded.bounds().size().max_side());
            for t in spread(0.0, spans as f64, 3 * spans) {
                prop_assert!(banded.point(t).distance(gauss.point(t)) <= 1e-10 * size);
            }
        }
    }
}
