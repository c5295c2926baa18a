//! Straight lines that lie along one another, so that their ends do not meet.
//!
//! Sorting by direction, then across it, then along it brings such lines together.

use std::f64::consts::PI;

use kurbo::{Point, Vec2};
use rustc_hash::FxHashMap;

use crate::outline::exact::{Chain, Piece};
use crate::outline::label::Labels;

/// How far a line may be beside another, as a share of the longer one's length.
const ASIDE: f64 = 1e-5;

/// How far apart their directions may be, in radians.
const ASKEW: f64 = 1e-4;

struct Line {
    ends: [Point; 2],
    /// Its chain, and its place in that.
    place: (usize, usize),
    /// What it is being sorted by.
    key: f64,
}

/// Replaces the lines of open chains that overlap by more than `gap` with lines from each of their
/// ends to the next. Returns how many were replaced.
pub(super) fn resolve(chains: &mut Vec<Chain>, gap: f64) -> usize {
    let mut lines = open_lines(chains);
    let mut replaced = FxHashMap::default();
    // Directions wrap round at one radian, which no drawing favours.
    let direction = |line: &Line| (line.vector().atan2() - 1.0).rem_euclid(PI);
    for parallel in bunches(&mut lines, direction, ASKEW) {
        let longer = |a: Vec2, b: Vec2| if a.hypot2() < b.hypot2() { b } else { a };
        let longest = parallel.iter().map(Line::vector).fold(Vec2::ZERO, longer);
        let (origin, along) = (parallel[0].ends[0], longest.normalize());
        let across = |line: &Line| along.cross(line.ends[0].midpoint(line.ends[1]) - origin);
        for row in bunches(parallel, across, ASIDE * longest.length()) {
            for run in runs(row, |point| along.dot(point - origin), gap) {
                let Some(earliest) = run.iter().min_by_key(|line| line.place) else { continue };
                replaced.extend(run.iter().map(|line| (line.place, Vec::new())));
                replaced.insert(earliest.place, end_to_end(&run, earliest, chains));
            }
        }
    }
    let count = replaced.len();
    if count > 0 {
        *chains = spliced(std::mem::take(chains), replaced);
    }
    count
}

impl Line {
    fn vector(&self) -> Vec2 {
        self.ends[1] - self.ends[0]
    }

    fn is_in_line_with(&self, other: &Self, gap: f64) -> bool {
        let [long, short] = if self.vector().hypot2() < other.vector().hypot2() {
            [other, self]
        } else {
            [self, other]
        };
        let (along, most) = (long.vector().normalize(), gap.min(ASIDE * long.vector().length()));
        short.ends.iter().all(|&end| along.cross(end - long.ends[0]).abs() <= most)
    }
}

fn open_lines(chains: &[Chain]) -> Vec<Line> {
    let mut lines = Vec::new();
    for (index, chain) in chains.iter().enumerate().filter(|(_, chain)| !chain.closed) {
        for (at, piece) in chain.pieces.iter().enumerate() {
            if let Piece::Cubic(span) = piece
                && span.is_line()
            {
                lines.push(Line { ends: [span.start, span.end], place: (index, at), key: 0.0 });
            }
        }
    }
    lines
}

fn sort(lines: &mut [Line], key: impl Fn(&Line) -> f64) {
    lines.iter_mut().for_each(|line| line.key = key(line));
    lines.sort_by(|a, b| a.key.total_cmp(&b.key));
}

/// The groups of two or more lines whose keys are within `width` of the group's least.
fn bunches(mut lines: &mut [Line], key: impl Fn(&Line) -> f64, width: f64) -> Vec<&mut [Line]> {
    sort(lines, key);
    let mut bunches = Vec::new();
    while let Some(least) = lines.first().map(|line| line.key) {
        let others = lines[1..].iter().take_while(|line| line.key - least <= width).count();
        bunches.extend(lines.split_off_mut(..=others).filter(|_| others > 0));
    }
    bunches
}

/// The groups of two or more lines in a row, each of which overlaps one before it.
fn runs(row: &mut [Line], position: impl Fn(Point) -> f64, gap: f64) -> Vec<Vec<&Line>> {
    sort(row, |line| position(line.ends[0]).min(position(line.ends[1])));
    let reach = |line: &Line| position(line.ends[0]).max(position(line.ends[1]));
    let (mut runs, mut run, mut furthest) = (Vec::new(), vec![&row[0]], &row[0]);
    for line in &row[1..] {
        let overlaps = line.key + gap < reach(furthest) && line.is_in_line_with(furthest, gap);
        if !overlaps {
            runs.extend(Some(std::mem::take(&mut run)).filter(|run| run.len() > 1));
        }
        if !overlaps || reach(line) > reach(furthest) {
            furthest = line;
        }
        run.push(line);
    }
    runs.extend(Some(run).filter(|run| run.len() > 1));
    runs
}

/// Lines through all the ends of a run, since other chains may meet it at any of them. Each has
/// the labels of the lines that it lies along.
fn end_to_end(run: &[&Line], guide: &Line, chains: &[Chain]) -> Vec<(Piece, Labels)> {
    let mut ends: Vec<Point> = run.iter().flat_map(|line| line.ends).collect();
    let position = |end: &Point| guide.vector().dot(*end - guide.ends[0]);
    ends.sort_by(|a, b| position(a).total_cmp(&position(b)));
    let place = |end: &Point| ends.partition_point(|other| position(other) < position(end));
    let mut covers: Vec<_> =
        run.iter().map(|line| (line.ends.each_ref().map(place), line.place)).collect();
    covers.sort_by_key(|([a, b], _)| *a.min(b));
    // For each of the first few labels, how far lines that have it have reached.
    let (mut labels, mut reaches) =
        (vec![Labels::NONE; ends.len()], Vec::<(&Labels, usize)>::new());
    for ([a, b], (chain, piece)) in covers {
        let own = chains[chain].labels(piece);
        let known = reaches.iter().position(|(other, _)| *other == own);
        let at = known.unwrap_or(reaches.len()).min(Labels::MOST);
        reaches.extend((at == reaches.len()).then_some((own, 0)));
        for covered in &mut labels[a.min(b).max(reaches[at].1).min(a.max(b))..a.max(b)] {
            covered.include(own);
        }
        reaches[at].1 = reaches[at].1.max(a.max(b));
    }
    let line = |(pair, labels): (&[Point], Labels)| Some((Piece::line(pair[0], pair[1])?, labels));
    ends.windows(2).zip(labels).filter_map(line).collect()
}

/// Cuts the chains at each replaced piece, and makes a chain of each of its replacements.
fn spliced(
    chains: Vec<Chain>,
    mut replaced: FxHashMap<(usize, usize), Vec<(Piece, Labels)>>,
) -> Vec<Chain> {
    let mut all = Vec::new();
    for (index, chain) in chains.into_iter().enumerate() {
        let (mut kept, closed) = (Vec::new(), chain.closed);
        for (at, piece) in chain.into_labelled().enumerate() {
            if let Some(lines) = replaced.remove(&(index, at)) {
                all.extend(Chain::of(std::mem::take(&mut kept), false));
                all.extend(lines.into_iter().filter_map(|line| Chain::of([line], false)));
            } else {
                kept.push(piece);
            }
        }
        all.extend(Chain::of(kept, closed));
    }
    all
}
