//! A quick proof that closed subpaths neither cross nor touch, so that they need no sweep.
//!
//! Each span must advance along its chord, so that it has no loop. Two spans that share a knot must
//! lie on either side of a line through it. Any other two must have boxes that do not meet, or one
//! must miss the strip round the other's chord (Sederberg's fat line). Where a test fails, the spans
//! are halved a few times before the proof is given up.
//!
//! Then each subpath has one winding number outside it, which a ray from its first point finds.

use fearless_simd::{Level, Simd, dispatch, f32x16, prelude::*};
use kurbo::{Point, Vec2};

use super::cubics::{Block, Cubics, Spans};
use super::lanes::{LANES, Stored, Vectors};
use crate::outline::{FillRule, Span, Subpaths};
use crate::raster::bits::Ones;

/// With more spans than this, comparing all their boxes costs more than a sweep.
pub(super) const MOST_SPANS: usize = 4096;

/// The closer looks that the proof may take for each span, which cost about as much as a sweep.
const LOOKS: usize = 24;

/// How often a pair of spans may be halved.
const DEPTH: u32 = 12;

/// What the proof knows of a block's spans.
#[derive(Clone, Copy)]
struct Measures {
    low: Stored,
    high: Stored,
    /// The box round all of them: least x and y, then greatest.
    whole: [f32; 4],
    /// Each one's share of its subpath's signed area.
    areas: [f32; LANES],
    /// The lanes that may have a loop, and those that may cross the next lane's span.
    loops: u64,
    sharp: u64,
}

/// The proof's memory.
#[derive(Default)]
pub(super) struct Prover {
    measures: Vec<Measures>,
    /// For the last span of a subpath, its first. For the others, the next.
    successors: Vec<u32>,
}

impl Prover {
    /// If the subpaths are simple, marks in `cubics`, which holds their spans, those that bound the
    /// ink under `rule`, and which way.
    pub(super) fn orient(
        &mut self,
        level: Level,
        subpaths: &Subpaths,
        rule: FillRule,
        cubics: &mut Cubics,
    ) -> bool {
        subpaths.spans.len() <= MOST_SPANS
            && dispatch!(level, simd => {
                self.measure(simd, &cubics.blocks);
                self.are_simple(simd, subpaths, &cubics.blocks) && {
                    self.mark(simd, subpaths, rule, cubics);
                    true
                }
            })
    }

    #[inline(always)]
    fn measure<S: Simd>(&mut self, simd: S, blocks: &[Block]) {
        self.measures.clear();
        for (index, block) in blocks.iter().enumerate() {
            let (spans, next) =
                (block.load(simd), blocks.get(index + 1).unwrap_or(block).load(simd));
            let Spans { start, end, leave, arrive } = spans;
            let chord = end - start;
            let (along, square) = ([leave.dot(chord), arrive.dot(chord)], chord.dot(chord));
            let advances =
                along[0].min(along[1]).simd_ge(0.0) & (along[0] + along[1]).simd_lt(square * 3.0);

            // The line through the knot is square to the bisector of the two chords.
            let after = chord.successors(next.end - next.start);
            let length = square.sqrt();
            let bisector = chord * after.dot(after).sqrt() + after * length;
            let behind = least_reach(bisector, arrive, chord, leave);
            let (leave, arrive) = (leave.successors(next.leave), arrive.successors(next.arrive));
            let ahead = least_reach(bisector, leave, after, arrive);
            let opens = bisector.dot(after).simd_gt(after.dot(after) * length * 1e-4);
            let parted = behind.min(ahead).simd_ge(0.0) & opens;

            let [low, high] = spans.hulls();
            let whole = match blocks.len() {
                ..=2 => [f32::MIN, f32::MIN, f32::MAX, f32::MAX],
                _ => [
                    low.x.reduce_min(),
                    low.y.reduce_min(),
                    high.x.reduce_max(),
                    high.y.reduce_max(),
                ],
            };
            self.measures.push(Measures {
                low: low.stored(),
                high: high.stored(),
                whole,
                areas: (start.cross(chord) * 0.5 + spans.bulges()).to_array(),
                loops: !advances.to_bitmask() & u64::from(block.used),
                sharp: !parted.to_bitmask() & u64::from(block.used),
            });
        }
    }

    #[inline(always)]
    fn are_simple<S: Simd>(&mut self, simd: S, subpaths: &Subpaths, blocks: &[Block]) -> bool {
        let (spans, Self { measures, successors }) = (&subpaths.spans, self);
        let mut looks = Looks(LOOKS * spans.len());
        successors.clear();
        successors.extend(1..=spans.len() as u32);
        for (range, _) in subpaths.ranges() {
            let (first, last) = (range.start, range.end - 1);
            successors[last] = first as u32;
            // The search for boxes that meet passes over each lane's neighbour.
            let neighbour = spans.get(last + 1);
            if range.len() < 3
                || !looks.joined(&spans[last], &spans[first], DEPTH)
                || neighbour.is_some_and(|next| !looks.apart(&spans[last], next, DEPTH))
            {
                return false;
            }
        }
        for (index, own) in measures.iter().enumerate() {
            let span = |lane: usize| index * LANES + lane;
            let mut sharp = Ones(own.sharp).map(span).filter(|&i| successors[i] as usize == i + 1);
            if own.loops != 0 || !sharp.all(|i| looks.joined(&spans[i], &spans[i + 1], DEPTH)) {
                return false;
            }
            for (later, other) in measures.iter().enumerate().skip(index) {
                let ([x0, y0, x1, y1], theirs) = (own.whole, other.whole);
                if x0 > theirs[2] || y0 > theirs[3] || x1 < theirs[0] || y1 < theirs[1] {
                    continue;
                }
                // Pairs are collected first, so that no branch in this loop depends on the boxes.
                let (mut meets, mut any) = ([0_u16; LANES], 0_u64);
                let (low, high) =
                    (Vectors::load(simd, &other.low), Vectors::load(simd, &other.high));
                let beyond = u64::from(blocks[later].used);
                let passed = LANES * (later - index).min(2);
                for lane in 0..blocks[index].used.count_ones() as usize {
                    let from = Vectors::broadcast(simd, &own.low, lane % LANES);
                    let to = Vectors::broadcast(simd, &own.high, lane % LANES);
                    let across = from.x.simd_le(high.x) & low.x.simd_le(to.x);
                    let bits = (across & from.y.simd_le(high.y) & low.y.simd_le(to.y)).to_bitmask();
                    let bits = bits & beyond & (u64::MAX << (lane + 2) >> passed);
                    meets[lane % LANES] = bits as u16;
                    any |= u64::from(bits != 0) << lane;
                }
                for lane in Ones(any) {
                    for j in Ones(meets[lane].into()).map(|lane| later * LANES + lane) {
                        let i = span(lane);
                        if successors[j] as usize != i && !looks.apart(&spans[i], &spans[j], DEPTH)
                        {
                            return false;
                        }
                    }
                }
            }
        }
        true
    }

    #[inline(always)]
    fn mark<S: Simd>(&self, simd: S, subpaths: &Subpaths, rule: FillRule, cubics: &mut Cubics) {
        let spans = &subpaths.spans;
        for (range, _) in subpaths.ranges() {
            let (point, mut outside) = (spans[range.start].start, 0);
            let [x, y] = cubics.local(point);
            for (index, Measures { low, high, .. }) in self.measures.iter().enumerate() {
                let (low, high) = (Vectors::load(simd, low), Vectors::load(simd, high));
                let met = low.x.simd_le(x) & low.y.simd_le(y) & high.y.simd_ge(y);
                let others = met.to_bitmask()
                    & u64::from(!lanes_of(&range, index) & lanes_of(&(0..spans.len()), index));
                for lane in Ones(others) {
                    outside += winding(&spans[index * LANES + lane], point, DEPTH);
                }
            }
            let area: f32 = range.clone().map(|i| self.measures[i / LANES].areas[i % LANES]).sum();
            let ink_inside = rule.is_inside(outside + if area > 0.0 { 1 } else { -1 });
            for index in range.start / LANES..range.end.div_ceil(LANES) {
                let (block, lanes) = (&mut cubics.blocks[index], lanes_of(&range, index));
                if ink_inside == rule.is_inside(outside) {
                    block.used &= !lanes;
                } else if ink_inside != (area > 0.0) {
                    block.reversed |= lanes;
                }
            }
        }
    }
}

/// The lanes of a block that hold these spans.
#[inline]
fn lanes_of(spans: &std::ops::Range<usize>, block: usize) -> u16 {
    let lane = |span: usize| span.saturating_sub(block * LANES).min(LANES);
    crate::raster::bits::range(lane(spans.start), lane(spans.end)) as u16
}

/// How far along `direction` the least of a span's control points is from one of its ends, at which
/// the derivative is `near`.
#[inline(always)]
fn least_reach<S: Simd>(
    direction: Vectors<S>,
    near: Vectors<S>,
    chord: Vectors<S>,
    far: Vectors<S>,
) -> f32x16<S> {
    direction.dot(near).min(direction.dot(chord) * 3.0 - direction.dot(far))
}

/// The closer looks that are left.
struct Looks(usize);

impl Looks {
    /// Whether two spans are sure not to meet.
    fn apart(&mut self, a: &Span, b: &Span, depth: u32) -> bool {
        let Some(rest) = self.0.checked_sub(1) else { return false };
        self.0 = rest;
        if misses_strip(a, b) || misses_strip(b, a) || !a.hull().overlaps(b.hull()) {
            return true;
        }
        let size = |span: &Span| if span.is_line() { 0.0 } else { span.chord().hypot2() };
        let (larger, smaller) = if size(a) > size(b) { (a, b) } else { (b, a) };
        depth > 0
            && !larger.is_line()
            && larger.halves().iter().all(|half| self.apart(half, smaller, depth - 1))
    }

    /// Whether `a` and `b`, which starts at its end, are sure to meet only there.
    fn joined(&mut self, a: &Span, b: &Span, depth: u32) -> bool {
        let (before, after) = (a.chord(), b.chord());
        let bisector = before * after.hypot2().sqrt() + after * before.hypot2().sqrt();
        let keeps_to_its_side = |near: Vec2, chord: Vec2, far: Vec2| {
            let along = bisector.dot(chord);
            along > 0.0 && bisector.dot(near) >= 0.0 && 3.0 * along >= bisector.dot(far)
        };
        if keeps_to_its_side(a.arrive, before, a.leave)
            && keeps_to_its_side(b.leave, after, b.arrive)
        {
            return true;
        }
        let ([far_a, near_a], [near_b, far_b]) = (a.halves(), b.halves());
        depth > 0
            && self.apart(&far_a, b, depth)
            && self.apart(&near_a, &far_b, depth)
            && self.joined(&near_a, &near_b, depth - 1)
    }
}

/// Whether `other` lies wholly to one side of the strip along the chord of `span` that holds it.
#[inline]
fn misses_strip(span: &Span, other: &Span) -> bool {
    let chord = span.chord();
    // Neither end's derivative moves a cubic by more than 4/27 of itself, nor both by more than a
    // quarter of the larger.
    let (first, second) = (0.25 * chord.cross(span.leave), -0.25 * chord.cross(span.arrive));
    let (start, end) = (chord.cross(other.start - span.start), chord.cross(other.end - span.start));
    let inner = [start + chord.cross(other.leave) / 3.0, end - chord.cross(other.arrive) / 3.0];
    let low = |a: f64, b: f64| if a < b { a } else { b };
    let high = |a: f64, b: f64| if a > b { a } else { b };
    low(low(start, end), low(inner[0], inner[1])) > high(high(first, second), 0.0)
        || high(high(start, end), high(inner[0], inner[1])) < low(low(first, second), 0.0)
}

/// What a span adds to the winding number of a point that is not on it, by a ray to the left.
fn winding(span: &Span, point: Point, depth: u32) -> i32 {
    if depth > 0 && !span.is_line() && span.hull().overlaps((point, point).into()) {
        return span.halves().iter().map(|half| winding(half, point, depth - 1)).sum();
    }
    let upward = i32::from(span.start.y > point.y) - i32::from(span.end.y > point.y);
    let is_left = f64::from(upward) * span.chord().cross(point - span.start) > 0.0;
    if is_left { upward } else { 0 }
}
