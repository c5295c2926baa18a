//! A beam search for few tangent arcs along a row of samples.
//!
//! Every arc ends on a sample, but need not have the curve's direction there. Arcs that weave across
//! the curve use both sides of the tolerance, and are up to 1.45 times as long as those of biarcs.
//! Round n holds the furthest places that n arcs reach, one for each amount of weaving. A biarc can
//! always bring such a path back to the curve's direction, so the search never gets stuck.

use kurbo::Vec2;

use super::bend::{Bend, angle};
use super::samples::{Sample, follow};

/// Where the two arcs of a biarc may meet, as shares of the way, in the order in which they are tried.
const JOINTS: [f64; 5] = [0.5, 0.35, 0.65, 0.2, 0.8];

/// Where an arc may end, as shares of the furthest that it can reach.
const ENDS: [f64; 7] = [1.0, 0.95, 0.89, 0.82, 0.74, 0.65, 0.55];

/// The best arcs of length l cross the curve at an angle of about 10 × tolerance / l. Paths are told
/// apart by that factor, in this many steps of this size to either side.
const WEAVES: i32 = 5;
const WEAVE: f64 = 2.2;

/// In radians. An arc that arrives this near to a direction has it.
const TANGENT: f64 = 1e-6;

/// The end of a path of arcs.
#[derive(Clone, Copy)]
struct Path {
    sample: usize,
    heading: Vec2,
    /// Its last arcs, and the kept path that they follow.
    bends: [Option<Bend>; 2],
    before: Option<usize>,
}

/// Arcs from the first sample to the last. At an end that is `free`, as at a corner, they need not
/// have the curve's direction.
pub(super) fn fit(samples: &[Sample], free: [bool; 2], tolerance: f64) -> Vec<Bend> {
    let search = Search { samples, free_end: free[1], tolerance };
    let start = Path { sample: 0, heading: samples[0].leave, bends: [None; 2], before: None };
    let (mut kept, mut weaving) = (Vec::new(), Vec::new());
    // The paths that end in the curve's direction, in this round and the two after it.
    let mut aligned = [Some(start), None, None];
    if let Some(first) = search.biarc(&start).filter(|_| free[0]) {
        let step =
            WEAVE * tolerance / (0.7 * samples[first.sample].point.distance(samples[0].point));
        let turned = |weave: i32| Vec2::from_angle(start.heading.atan2() + step * f64::from(weave));
        weaving.extend((-WEAVES..=WEAVES).map(|weave| Path { heading: turned(weave), ..start }));
    }
    loop {
        let (first, mut reached) = (kept.len(), Vec::new());
        kept.extend(aligned[0].into_iter().chain(weaving));
        if let Some(done) = kept[first..].iter().find(|path| path.sample + 1 == samples.len()) {
            let paths = std::iter::successors(Some(done), |path| kept.get(path.before?));
            let mut bends: Vec<Bend> =
                paths.flat_map(|path| path.bends.into_iter().rev().flatten()).collect();
            bends.reverse();
            return bends;
        }
        let furthest = (first..kept.len()).max_by_key(|&at| kept[at].sample);
        for (at, path) in kept.iter().enumerate().skip(first) {
            let from_here = |next: Path| Path { before: Some(at), ..next };
            reached.extend(search.arcs(path).map(from_here));
            let is_aligned = at == first && aligned[0].is_some();
            let biarc = search.finish(path).or_else(|| match is_aligned {
                // The chord to the next sample always fits. Only a cusp needs it.
                true => search.biarc(path).or(Some(search.chord(path))),
                false => search.biarc(Some(path).filter(|_| Some(at) == furthest)?),
            });
            aligned[2] =
                aligned[2].into_iter().chain(biarc.map(from_here)).max_by_key(|path| path.sample);
        }
        weaving = search.best(reached);
        aligned = [aligned[1], aligned[2], None];
    }
}

struct Search<'a> {
    samples: &'a [Sample],
    free_end: bool,
    tolerance: f64,
}

impl Search<'_> {
    /// The furthest sample for which `to` gives a path. The distance is doubled until that fails and
    /// then bisected, so a sample is looked at about log n times.
    fn furthest(&self, from: usize, to: impl Fn(usize) -> Option<Path>) -> Option<Path> {
        let count = self.samples.len();
        let (mut good, mut bad, mut best) = (from, count, None);
        // The last twentieth is not worth finding.
        while good + 1 + (good - from) / 20 < bad || (bad == count && good + 1 < bad) {
            let doubled = (2 * good - from).max(from + 16).min(count - 1);
            let sample = if bad == count { doubled } else { (good + bad) / 2 };
            match to(sample) {
                None => bad = sample,
                found => (good, best) = (sample, found),
            }
        }
        best
    }

    fn step(&self, from: &Path, sample: usize, bends: &[Bend], heading: Vec2) -> Option<Path> {
        let path =
            Path { sample, heading, bends: [0, 1].map(|at| bends.get(at).copied()), before: None };
        follow(bends, &self.samples[from.sample..=sample], self.tolerance).then_some(path)
    }

    /// Some ways to go on with one arc.
    fn arcs(&self, from: &Path) -> impl Iterator<Item = Path> {
        let to = move |sample: usize| {
            let bend = Bend::leaving(
                self.samples[from.sample].point,
                from.heading,
                self.samples[sample].point,
            );
            self.step(from, sample, &[bend], bend.arrive)
        };
        let reach = self.furthest(from.sample, to).map_or(0, |path| path.sample - from.sample);
        let ends = ENDS.into_iter().map(move |share| from.sample + (share * reach as f64) as usize);
        ends.filter_map(to).filter(|path| match &self.samples[path.sample..] {
            [last] => self.free_end || angle(path.heading, last.arrive).abs() <= TANGENT,
            _ => true,
        })
    }

    /// Two arcs that end in the curve's direction (K. M. Bolton, "Biarc curves", 1975).
    fn biarc_to(&self, from: &Path, sample: usize) -> Option<Path> {
        let (start, Sample { point: end, arrive, leave }) =
            (self.samples[from.sample].point, &self.samples[sample]);
        let chord = *end - start;
        // Every biarc between the two ends has its joint on this arc.
        let joints = Bend::new(start, *end, angle(from.heading, chord) + angle(chord, *arrive));
        JOINTS.into_iter().find_map(|share| {
            let joint = joints.point(share);
            let second = Bend::new(joint, *end, 2.0 * angle(*end - joint, *arrive));
            self.step(from, sample, &[Bend::leaving(start, from.heading, joint), second], *leave)
        })
    }

    fn biarc(&self, from: &Path) -> Option<Path> {
        self.furthest(from.sample, |sample| self.biarc_to(from, sample))
    }

    fn finish(&self, from: &Path) -> Option<Path> {
        self.biarc_to(from, self.samples.len() - 1)
    }

    fn chord(&self, from: &Path) -> Path {
        let (sample, next) = (from.sample + 1, &self.samples[from.sample + 1]);
        let bends = [Some(Bend::new(self.samples[from.sample].point, next.point, 0.0)), None];
        Path { sample, heading: next.leave, bends, before: None }
    }

    /// The furthest of some paths for each amount of weaving.
    fn best(&self, mut paths: Vec<Path>) -> Vec<Path> {
        let lengths =
            paths.iter().flat_map(|path| path.bends[0]).map(|bend| bend.start.distance(bend.end));
        let step = WEAVE * self.tolerance / lengths.fold(0.0, f64::max);
        let weave = |path: &Path| {
            let across = angle(self.samples[path.sample].leave, path.heading);
            ((across / step).round() as i32).clamp(-WEAVES - 1, WEAVES + 1)
        };
        paths.sort_by_cached_key(|path| (weave(path), usize::MAX - path.sample));
        paths.dedup_by_key(|path| weave(path));
        paths
    }
}
