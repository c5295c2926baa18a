//! Knots, and the spline through them.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use kurbo::{Point, Vec2};

use super::corners::Corners;
use super::curve::{Curve, Role, is_collinear};
use super::parameterization::Parameterization;
use super::periodic::Periodic;
use super::span::Span;
use crate::error::{Error, Result};
use crate::limits::{self, POINTS};
use crate::spline::banded::{Banded, Condition, Secant};
use crate::spline::{End, Solver, direction, gauss};

/// What is asked of a knot, and of the span after it. The default is a smooth knot.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Mark {
    corner: bool,
    straight: bool,
    /// The knot is inside a straight side, and so is no corner although it joins two lines.
    in_side: bool,
    /// On arriving, and on leaving.
    tangents: [Option<Vec2>; 2],
}

/// A ring or a row of knots, which [`solve`](Self::solve) turns into a [`Curve`].
///
/// Knots are smooth (the curve is C2 there) unless marked. A ring of smooth knots is the closed
/// periodic spline. Marks name a knot by its position, from 0, in the points given.
///
/// ```
/// use fairline::Contour;
///
/// // A letter D: one straight side between two corners, and a spline round the rest.
/// let points = [(0.0, 2.0), (0.0, 0.0), (1.0, 0.3), (1.4, 1.0), (1.0, 1.7)];
/// let curve = Contour::closed(points).corner(0).corner(1).solve()?;
/// assert_eq!(curve.bounds().x0, 0.0);
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Contour {
    points: Arc<Vec<Point>>,
    marks: BTreeMap<usize, Mark>,
    closed: bool,
    parameterization: Parameterization,
    ends: [End<Vec2>; 2],
    solver: Solver,
    corners: Corners,
}

impl Contour {
    /// A ring through three or more points. The first may be repeated at the end, or not.
    pub fn closed(points: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        Self { closed: true, ..Self::open(points) }
    }

    /// A row through two or more points.
    pub fn open(points: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        Self {
            points: Arc::new(points.into_iter().map(Into::into).collect()),
            marks: BTreeMap::new(),
            closed: false,
            parameterization: Parameterization::default(),
            ends: [End::Natural; 2],
            solver: Solver::default(),
            corners: Corners::None,
        }
    }

    /// Chooses the parameterization. The default is by chord length.
    pub fn parameterization(self, parameterization: Parameterization) -> Self {
        Self { parameterization, ..self }
    }

    /// Sets the conditions at the ends of an open contour. The default is natural.
    ///
    /// Derivatives are by chord length under every parameterization, so a slope of length 1 is the
    /// usual choice, and the shape does not depend on the drawing's scale.
    pub fn ends(self, start: End<Vec2>, end: End<Vec2>) -> Self {
        Self { ends: [start, end], ..self }
    }

    /// Chooses the solver. The default is the banded one.
    pub fn solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// Chooses how corners are found, besides those that are marked. The default is
    /// [`Corners::None`].
    pub fn corners(self, corners: Corners) -> Self {
        Self { corners, ..self }
    }

    /// Makes a knot a corner. The spline has a natural end on each side of it.
    pub fn corner(mut self, knot: usize) -> Self {
        self.marks.entry(knot).or_default().corner = true;
        self
    }

    /// Makes the span after a knot a straight line. A smooth knot at either end of it leaves along
    /// the line.
    pub fn straight(mut self, knot: usize) -> Self {
        self.marks.entry(knot).or_default().straight = true;
        self
    }

    /// Gives the derivatives by chord length with which the curve reaches and leaves a knot.
    pub fn tangents(mut self, knot: usize, arrive: Vec2, leave: Vec2) -> Self {
        self.marks.entry(knot).or_default().tangents = [Some(arrive), Some(leave)];
        self
    }

    /// Gives the derivative on one side of a corner.
    pub(crate) fn tangent(mut self, corner: usize, leaving: bool, tangent: Vec2) -> Self {
        self.marks.entry(corner).or_default().tangents[usize::from(leaving)].get_or_insert(tangent);
        self
    }

    /// Makes the span after a knot part of a straight side, which `goes_on` from the span before.
    pub(crate) fn side(mut self, knot: usize, goes_on: bool) -> Self {
        self.marks.entry(knot).or_default().in_side = goes_on;
        self.straight(knot)
    }

    /// The spline through a [`checked`](Self::checked) contour, with only the corners that are marked.
    pub(crate) fn interpolate(&self) -> Result<Curve> {
        if self.solver == Solver::Gauss {
            gauss::check(self.points.len())?;
        }
        Ok(self.spline())
    }

    /// The contour with enough points, all of them finite and distinct.
    pub(crate) fn checked(&self) -> Result<Cow<'_, Self>> {
        self.check()?;
        let knots = self.distinct();
        let (least, kind) = if self.closed { (3, "a closed") } else { (2, "an open") };
        if knots.points.len() < least {
            let found = knots.points.len();
            return Err(Error::invalid(format!(
                "too few points: {kind} curve needs {least} distinct points, and this has {found}"
            )));
        }
        Ok(knots)
    }

    pub(crate) fn points(&self) -> &[Point] {
        &self.points
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.closed
    }

    pub(crate) fn is_corner(&self, knot: usize) -> bool {
        self.mark(knot).corner
    }

    /// Whether the span after a knot is marked straight.
    pub(crate) fn is_straight(&self, knot: usize) -> bool {
        self.mark(knot).straight
    }

    /// Whether the marks let the curve change direction at a knot.
    pub(crate) fn bends_at(&self, knot: usize) -> bool {
        self.role(knot) == Role::Corner
    }

    /// The derivatives that are given for arriving at a knot, and for leaving it.
    pub(crate) fn tangents_at(&self, knot: usize) -> [Option<Vec2>; 2] {
        self.mark(knot).tangents
    }

    pub(crate) fn has_marks(&self) -> bool {
        !self.marks.is_empty()
    }

    pub(crate) fn corner_rule(&self) -> Corners {
        self.corners
    }

    fn check(&self) -> Result<()> {
        self.corners.check()?;
        POINTS.check(self.points.len() as f64)?;
        for (index, &point) in self.points.iter().enumerate() {
            limits::check_point(point).map_err(|error| error.at_index(index))?;
        }
        for (&index, mark) in &self.marks {
            if index >= self.points.len() {
                let count = self.points.len();
                return Err(Error::invalid(format!(
                    "knot {index} is marked, but there are {count}"
                )));
            }
            for tangent in mark.tangents.iter().flatten() {
                limits::check_point(tangent.to_point()).map_err(|error| error.at_index(index))?;
            }
        }
        let usable = |end: &End<Vec2>| match *end {
            End::Slope(v) | End::SecondDerivative(v) => limits::check_point(v.to_point()).is_ok(),
            End::Angle(degrees) => degrees.is_finite(),
            End::Natural | End::Quadratic | End::NotAKnot => true,
        };
        if !self.ends.iter().all(usable) {
            return Err(Error::invalid("an end condition is not a finite number"));
        }
        Ok(())
    }

    /// The contour with repeated points merged, and their marks with them.
    fn distinct(&self) -> Cow<'_, Self> {
        let rounding = rounding(&self.points);
        let same = |a: Point, b: Point| (a.x - b.x).abs().max((a.y - b.y).abs()) <= rounding;
        let closes = |points: &[Point]| match points {
            [first, .., last] => self.closed && same(*first, *last),
            _ => false,
        };
        if !closes(&self.points) && !self.points.windows(2).any(|pair| same(pair[0], pair[1])) {
            return Cow::Borrowed(self);
        }

        let mut points: Vec<Point> = Vec::with_capacity(self.points.len());
        let mut moved = Vec::new();
        let mut marks = self.marks.iter().peekable();
        for (index, &point) in self.points.iter().enumerate() {
            if points.last().is_none_or(|&last| !same(last, point)) {
                points.push(point);
            }
            if let Some((_, &mark)) = marks.next_if(|&(&marked, _)| marked == index) {
                moved.push((points.len() - 1, mark));
            }
        }
        while closes(&points) {
            points.pop();
        }
        let mut marks = BTreeMap::<usize, Mark>::new();
        for (index, mark) in moved {
            let repeats_first = index >= points.len();
            let merged = marks.entry(if repeats_first { 0 } else { index }).or_default();
            merged.corner |= mark.corner;
            merged.straight |= mark.straight && !repeats_first;
            merged.tangents = [0, 1].map(|side| merged.tangents[side].or(mark.tangents[side]));
        }
        Cow::Owned(Self { points: Arc::new(points), marks, ..*self })
    }

    fn mark(&self, knot: usize) -> Mark {
        self.marks.get(&(knot % self.points.len())).copied().unwrap_or_default()
    }

    /// The point of a knot; a ring's knots may be counted for a second round.
    #[inline]
    fn point(&self, knot: usize) -> Point {
        self.points[if knot < self.points.len() { knot } else { knot - self.points.len() }]
    }

    fn spline(&self) -> Curve {
        let count = self.points.len();
        let mut run = Run::new(self.parameterization, self.solver);
        let cuts = self.cuts();
        if cuts.is_empty() {
            run.find_slopes(count, |i| self.point(i), None);
            let (points, slopes) = (self.points.clone(), run.banded.slopes);
            return Curve::periodic(Periodic {
                points,
                slopes,
                parameterization: self.parameterization,
            });
        }
        let mut curve = Curve::with_capacity(count, self.closed);
        // A ring's last run goes on past the last knot to the first cut. Its spans from knot 0 on
        // must come first, so it is solved before the others.
        let mut spans_of = |from: usize, to: usize, each: &mut dyn FnMut(usize, Span)| {
            if self.is_straight(from) {
                return each(from, Span::line(self.point(from), self.point(to)));
            }
            let ends = [self.condition(from, true), self.condition(to, false)];
            let spans = run.solve(to - from, |i| self.point(from + i), Some(ends));
            (from..).zip(spans).for_each(|(knot, span)| each(knot, span));
        };
        let mut push = |knot: usize, span| curve.push(self.role(knot), span);
        let mut tail = Vec::new();
        if self.closed {
            spans_of(cuts[cuts.len() - 1], cuts[0] + count, &mut |knot, span| {
                if knot < count { tail.push((knot, span)) } else { push(knot, span) }
            });
        }
        for pair in cuts.windows(2) {
            spans_of(pair[0], pair[1], &mut push);
        }
        tail.into_iter().for_each(|(knot, span)| push(knot, span));
        curve
    }

    /// The knots, in order, at which the system of equations falls apart into open runs.
    fn cuts(&self) -> Vec<usize> {
        let count = self.points.len();
        let mut cuts = if self.closed { Vec::new() } else { vec![0, count - 1] };
        for (&knot, mark) in &self.marks {
            cuts.push(knot);
            cuts.extend(mark.straight.then_some((knot + 1) % count));
        }
        cuts.sort_unstable();
        cuts.dedup();
        cuts
    }

    fn role(&self, knot: usize) -> Role {
        let mark = self.mark(knot);
        let bends =
            matches!(mark.tangents, [Some(a), Some(b)] if a.cross(b) != 0.0 || a.dot(b) < 0.0);
        let between_lines =
            mark.straight && !mark.in_side && self.mark(knot + self.points.len() - 1).straight;
        if mark.corner || bends || between_lines { Role::Corner } else { Role::Smooth }
    }

    /// The condition on a curved run that leaves, or arrives at, a cut.
    fn condition(&self, knot: usize, leaving: bool) -> Condition<Vec2> {
        let count = self.points.len();
        let mark = self.mark(knot);
        if let Some(tangent) = mark.tangents[usize::from(leaving)] {
            return Condition::Slope(tangent);
        }
        if !self.closed && (knot == 0 || knot == count - 1) {
            return match self.ends[usize::from(!leaving)] {
                End::Natural => Condition::natural(),
                End::Slope(slope) => Condition::Slope(slope),
                End::SecondDerivative(second) => Condition::SecondDerivative(second),
                End::Angle(degrees) => Condition::Slope(direction(degrees)),
                End::Quadratic => Condition::Quadratic,
                End::NotAKnot => Condition::NotAKnot,
            };
        }
        if mark.corner {
            return Condition::natural();
        }
        let line = (if leaving { knot + count - 1 } else { knot }) % count;
        Condition::Slope((self.point(line + 1) - self.point(line)).normalize())
    }
}

/// The distance below which two of these points are the same point, computed twice.
fn rounding(points: &[Point]) -> f64 {
    /// Covers a closing point that was summed up step by step, or printed to 10 digits.
    const OF_EXTENT: f64 = 1e-9;
    /// A few units in the last place, for small shapes far from the origin.
    const OF_MAGNITUDE: f64 = 4.0 * f64::EPSILON;
    let Some(&first) = points.first() else { return 0.0 };
    let reach = |v: Vec2| v.x.abs().max(v.y.abs());
    let extent = points.iter().fold(0.0, |most: f64, &point| most.max(reach(point - first)));
    let magnitude = reach(first.to_vec2()) + extent;
    (OF_EXTENT * extent).max(OF_MAGNITUDE * magnitude).max(1.0 / limits::COORDINATE)
}

/// Solves runs of smooth knots, one after another, in the same memory.
#[derive(Default)]
pub(super) struct Run {
    parameterization: Parameterization,
    solver: Solver,
    banded: Banded<Vec2>,
}

impl Run {
    fn new(parameterization: Parameterization, solver: Solver) -> Self {
        Self { parameterization, solver, banded: Banded::default() }
    }

    /// Leaves the derivative at each knot in `banded.slopes`.
    fn find_slopes(
        &mut self,
        spans: usize,
        point: impl Fn(usize) -> Point + Sync,
        ends: Option<[Condition<Vec2>; 2]>,
    ) {
        let parameterization = self.parameterization;
        let secant = |i: usize| {
            let chord = point(i + 1) - point(i);
            Secant::new(parameterization.length(chord), Vec2::ZERO, chord)
        };
        let by_parameter = |condition, span: usize| {
            let speed = secant(span).slope.length();
            match condition {
                Condition::Slope(v) => Condition::Slope(v * speed),
                Condition::SecondDerivative(v) => Condition::SecondDerivative(v * speed * speed),
                other => other,
            }
        };
        let scaled =
            ends.map(|[start, end]| [by_parameter(start, 0), by_parameter(end, spans - 1)]);
        match self.solver {
            Solver::Banded => self.banded.solve(spans, secant, scaled),
            Solver::Gauss => {
                let lengths: Vec<f64> = (0..spans).map(|i| secant(i).length).collect();
                let values: Vec<Vec2> = (0..=spans).map(|i| point(i).to_vec2()).collect();
                self.banded.slopes = gauss::slopes(&lengths, &values, scaled);
            }
        }
    }

    /// The spans from `point(0)` to `point(spans)`: periodic without `ends`, whose derivatives are
    /// by chord length.
    pub(super) fn solve(
        &mut self,
        spans: usize,
        point: impl Fn(usize) -> Point + Copy + Sync,
        ends: Option<[Condition<Vec2>; 2]>,
    ) -> impl Iterator<Item = Span> {
        self.find_slopes(spans, point, ends);
        let parameterization = self.parameterization;
        let free = |end: &Condition<Vec2>| match *end {
            Condition::Slope(_) => false,
            Condition::SecondDerivative(second) => second == Vec2::ZERO,
            Condition::Quadratic | Condition::NotAKnot => true,
        };
        // Points along a side give exact lines, which exports then write as lines.
        let line = ends.is_some_and(|ends| ends.iter().all(free))
            && (spans == 1 || is_collinear((0..=spans).map(point)));
        self.banded.slopes.windows(2).enumerate().map(move |(i, slopes)| {
            let (start, end) = (point(i), point(i + 1));
            if line {
                return Span::line(start, end);
            }
            let length = parameterization.length(end - start);
            Span { start, end, leave: slopes[0] * length, arrive: slopes[1] * length }
        })
    }
}
