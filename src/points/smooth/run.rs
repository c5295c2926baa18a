//! Fitting one run of noisy points, between two corners or all the way round.

use kurbo::{Point, Vec2};

use super::bspline::{LeastSquares, Sample};
use super::track::Track;
use crate::outline::{Span, distance_to_segment};

/// The weight of the samples of the track, which steady a span that has few points.
const STEADYING: f64 = 1e-4;

/// What the ends of a run are: joined to each other, or else each held in its own way.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum RunEnds {
    Periodic,
    Open([Hold; 2]),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hold {
    Free,
    /// At its point.
    Pinned,
    /// At its point, and with this derivative by length.
    Clamped(Vec2),
}

/// Few spans that pass within `distance` of every point, or `None` if it takes about as many spans
/// as there were points `given`.
///
/// It starts with the fewest spans possible, and halves those that miss a point.
pub(super) fn fit(
    points: &[Point],
    ends: RunEnds,
    distance: f64,
    given: usize,
) -> Option<Vec<Span>> {
    let (first, last) = (points[0], points[points.len() - 1]);
    let is_line = |point: &Point| distance_to_segment(*point, first, last) <= distance;
    let may_be_line = matches!(ends, RunEnds::Open(holds) if !holds.iter().any(|hold| matches!(hold, Hold::Clamped(_))));
    if may_be_line && first != last && points.iter().all(is_line) {
        return Some(vec![Span::line(first, last)]);
    }
    let mut fitter = Refinement::new(points, ends, distance)?;
    let spans = if ends == RunEnds::Periodic { 4 } else { 1 };
    let length = fitter.guide[fitter.guide.len() - 1].0;
    let mut breaks: Vec<f64> = (0..=spans).map(|k| length * k as f64 / spans as f64).collect();
    // Each round halves the spans that are at fault, so only a fault that halving cannot mend
    // lasts this long.
    for _ in 0..64 {
        let (spline, misses) = fitter.settle(&breaks);
        let worst = misses.iter().copied().fold(0.0, f64::max);
        if worst <= fitter.reach {
            let spans = fitter.spans(&spline, [first, last]);
            let overshoots =
                [spans[0].start.distance(first), spans[spans.len() - 1].end.distance(last)]
                    .map(|off| off > distance);
            return match ends {
                RunEnds::Open(holds) if overshoots.contains(&true) => {
                    let holds =
                        [0, 1].map(|end| if overshoots[end] { Hold::Pinned } else { holds[end] });
                    fit(points, RunEnds::Open(holds), distance, given)
                }
                _ => Some(spans),
            };
        }
        // Mending the worst spans often mends their neighbours, which is worth a round while
        // there are few.
        let bar = if breaks.len() < 40 { (0.5 * worst).max(fitter.reach) } else { fitter.reach };
        let halves = breaks.windows(2).zip(&misses).flat_map(|(span, &miss)| {
            [Some(span[0]), (miss > bar).then_some(0.5 * (span[0] + span[1]))]
        });
        breaks = halves.flatten().chain([length]).collect();
        if 4 * breaks.len() > 3 * given + 8 || !worst.is_finite() {
            break;
        }
    }
    None
}

/// Whether spans pass within `distance` of points that lie in order along them.
pub(super) fn passes(spans: &[Span], points: &[Point], distance: f64) -> bool {
    /// The chords of so many parts of a span are near enough to it for a first look.
    const PARTS: usize = 16;
    let parts = spans.len() * PARTS;
    let off = |part: usize, point: Point| {
        let (span, from) = (&spans[part % parts / PARTS], (part % PARTS) as f64);
        let [a, b] = [from, from + 1.0].map(|u| span.point(u / PARTS as f64));
        let along = ((point - a).dot(b - a) / (b - a).hypot2()).clamp(0.0, 1.0);
        span.point((from + along) / PARTS as f64).distance(point)
    };
    let mut last = parts;
    points.iter().all(|&point| {
        let found = (last - 2..last + 3 * PARTS).find(|&part| off(part, point) <= distance);
        found.inspect(|&part| last = part.max(parts)).is_some()
    })
}

struct Refinement {
    /// The points, from `origin`.
    samples: Vec<Sample>,
    /// The track, with the length along it as the parameter.
    guide: Vec<(f64, Vec2)>,
    origin: Point,
    ends: RunEnds,
    /// The distance, less a little for moving the ends onto their corners.
    reach: f64,
}

impl Refinement {
    fn new(points: &[Point], ends: RunEnds, distance: f64) -> Option<Self> {
        let (origin, periodic) = (points[0], ends == RunEnds::Periodic);
        // An outline that is hardly larger than the noise still needs a track to follow.
        let extent = points.iter().map(|point| point.distance(origin)).fold(0.0, f64::max);
        let Track { centres, starts } = Track::new(points, distance.min(extent / 12.0));
        let (before, after) =
            if periodic { (None, centres[0]) } else { (Some(origin), points[points.len() - 1]) };
        let mut guide: Vec<(f64, Vec2)> = Vec::with_capacity(centres.len() + 2);
        for node in before.iter().chain(&centres).chain([&after]).map(|&node| node - origin) {
            guide.push((guide.last().map_or(0.0, |&(t, last)| t + (node - last).length()), node));
        }
        let length = guide[guide.len() - 1].0;
        let mut samples = Vec::with_capacity(points.len());
        for (at, run) in (usize::from(!periodic)..).zip(starts.windows(2)) {
            let (t, centre) = guide[at];
            let along = guide[at + 1].1 - guide[at.saturating_sub(1)].1;
            let along = along / along.length().max(f64::MIN_POSITIVE);
            samples.extend(points[run[0]..run[1]].iter().map(|&point| {
                let t = t + (point - origin - centre).dot(along);
                let t = if periodic { t.rem_euclid(length) } else { t.max(0.0).min(length) };
                Sample { point: point - origin, t, weight: 1.0 }
            }));
        }
        (length > 0.0).then_some(Self { samples, guide, origin, ends, reach: 0.999 * distance })
    }

    /// The best spline with these spans, and how far each span misses its furthest point.
    ///
    /// Least squares leaves out the odd point that a slightly different curve would reach, so
    /// while only a few are missed, they are given more weight.
    fn settle(&mut self, breaks: &[f64]) -> (LeastSquares, Vec<f64>) {
        self.samples.iter_mut().for_each(|sample| sample.weight = 1.0);
        let (count, mut best) = (self.samples.len(), None::<(LeastSquares, Vec<f64>, f64)>);
        let first_boost = (count / breaks.len()) as f64 / 30.0;
        for round in 1.. {
            let samples = self.samples.iter().copied().chain(self.steadying(breaks));
            let spline = LeastSquares::fit(
                breaks,
                self.ends == RunEnds::Periodic,
                samples,
                &self.pins(breaks),
            );
            let (mut misses, missed) = self.project(&spline);
            self.add_swings(&spline, breaks, &mut misses);
            let worst = misses.iter().copied().fold(0.0, f64::max);
            if best.as_ref().is_none_or(|best| worst < best.2) {
                best = Some((spline, misses, worst));
            }
            let is_near = missed.len() <= 2 + count / 200 && worst < 2.0 * self.reach;
            let is_far = worst > 8.0 * self.reach && count > 10_000;
            if missed.is_empty() || is_far || round >= if is_near { 10 } else { 2 } {
                break;
            }
            for at in missed.into_iter().filter(|_| is_near) {
                let weight = &mut self.samples[at].weight;
                *weight = (2.0 * *weight).max(first_boost);
            }
        }
        let (spline, misses, _) = best.expect("the loop runs once or more");
        (spline, misses)
    }

    /// Four light samples of the track in each span.
    fn steadying(&self, breaks: &[f64]) -> impl Iterator<Item = Sample> {
        let inner = breaks.windows(2).flat_map(|span| {
            [0.125, 0.375, 0.625, 0.875].map(|u| span[0] + u * (span[1] - span[0]))
        });
        inner.map(|t| {
            let next = self.guide.partition_point(|node| node.0 < t).clamp(1, self.guide.len() - 1);
            let ((from, a), (to, b)) = (self.guide[next - 1], self.guide[next]);
            Sample { point: a.lerp(b, (t - from) / (to - from)), t, weight: STEADYING }
        })
    }

    /// The control points that the ends fix, each with its number.
    fn pins(&self, breaks: &[f64]) -> Vec<(usize, Vec2)> {
        let RunEnds::Open([start, end]) = self.ends else { return Vec::new() };
        let (spans, mut pins) = (breaks.len() - 1, Vec::new());
        for (hold, point, controls, width) in [
            (start, self.guide[0].1, [0, 1], breaks[1] - breaks[0]),
            (
                end,
                self.guide[self.guide.len() - 1].1,
                [spans + 2, spans + 1],
                breaks[spans - 1] - breaks[spans],
            ),
        ] {
            pins.extend((hold != Hold::Free).then_some((controls[0], point)));
            if let Hold::Clamped(tangent) = hold {
                pins.push((controls[1], point + tangent * (width / 3.0)));
            }
        }
        pins
    }

    /// Moves each sample's parameter towards its nearest point on the spline. Gives the largest
    /// distance in each span, and the samples that are out of reach.
    fn project(&mut self, spline: &LeastSquares) -> (Vec<f64>, Vec<usize>) {
        let (mut misses, mut missed) = (vec![0.0; spline.cubics().len()], Vec::new());
        let mut guess = 0;
        for (at, sample) in self.samples.iter_mut().enumerate() {
            let (mut span, u) = spline.locate(sample.t, guess);
            let (point, derivative) = spline.at(span, u);
            let mut miss = (sample.point - point).length();
            // A small step, so that a poor early fit does not scramble the order of the points.
            let step = (sample.point - point).dot(derivative) / derivative.length_squared();
            let t = spline.within(sample.t + step.clamp(-self.reach, self.reach));
            let (moved_span, u) = spline.locate(t, span);
            let moved_miss = (sample.point - spline.at(moved_span, u).0).length();
            if moved_miss < miss {
                (span, miss) = (moved_span, moved_miss);
                sample.t = if miss < 3.0 * self.reach { t } else { sample.t };
            }
            let miss = if miss.is_nan() { f64::INFINITY } else { miss };
            misses[span] = miss.max(misses[span]);
            missed.extend((miss > self.reach).then_some(at));
            guess = span;
        }
        (misses, missed)
    }

    /// Counts a span as a miss if it swings away from a track that is fine enough to show it.
    fn add_swings(&self, spline: &LeastSquares, breaks: &[f64], misses: &mut [f64]) {
        /// In distances: the longest step of such a track, and the most that the two may be apart.
        const STEP: f64 = 6.0;
        const APART: f64 = 1.5;
        for (at, sample) in self.steadying(breaks).enumerate() {
            let (span, u) = spline.locate(sample.t, at / 4);
            let next = self.guide.partition_point(|node| node.0 < sample.t);
            let steps =
                self.guide[next.saturating_sub(3)..(next + 3).min(self.guide.len())].windows(2);
            if steps.clone().all(|step| step[1].0 - step[0].0 < STEP * self.reach) {
                let point = spline.at(span, u).0.to_point();
                let off = |step: &[(f64, Vec2)]| {
                    distance_to_segment(point, step[0].1.to_point(), step[1].1.to_point())
                };
                let apart = steps.map(off).fold(f64::INFINITY, f64::min);
                misses[span] = misses[span].max(apart / APART);
            }
        }
    }

    fn spans(&self, spline: &LeastSquares, corners: [Point; 2]) -> Vec<Span> {
        let span = |&[a, b, c, d]: &[Vec2; 4]| Span {
            start: self.origin + a,
            end: self.origin + (a + b + c + d),
            leave: b,
            arrive: b + 2.0 * c + 3.0 * d,
        };
        let mut spans: Vec<Span> = spline.cubics().iter().map(span).collect();
        let last = spans.len() - 1;
        match self.ends {
            RunEnds::Periodic => spans[last].end = spans[0].start,
            RunEnds::Open([start, end]) => {
                spans[0].start = if start == Hold::Free { spans[0].start } else { corners[0] };
                spans[last].end = if end == Hold::Free { spans[last].end } else { corners[1] };
            }
        }
        spans
    }
}
