//! Cutting cubics into steps: lines of less than a pixel each way.
//!
//! A step is so short that it touches at most 2×2 pixels, so its area needs no loop and no branch.
//! The number of steps in a span is the larger of two: that which keeps each under a pixel, from a
//! bound on the span's speed, and that which keeps them near the curve, from a bound on its second
//! derivative. The second, and the *balanced* vertices that make the steps enclose the curve's own
//! area, are derived in `flatten::segments`. Here they are worked out for sixteen spans at a time.

use std::f32::consts::{FRAC_1_SQRT_2, SQRT_2};

use fearless_simd::{Level, Simd, dispatch, f32x16, mask32x16, prelude::*};
use kurbo::Affine;

use super::cubics::{Block, Cubics, Map, Spans};
use super::lanes::{LANES, Stored, Vectors, indices, partners};
use crate::raster::bits::Ones;

/// The longest step along either axis. It is short of 1 by more than `f32` rounds at 8192.
const LONGEST: f32 = 0.995;

/// How far, in pixels, a step may stray from its curve. It strays to both sides within a pixel's
/// length, so the area that it can put in the wrong pixel is only about a fifth of this.
const STRAY: f32 = 0.012;

/// A span that is within this many pixels of its chord needs no balancing.
const FLAT: f32 = 0.002;

/// What balancing can add to a span's speed, in pixels.
const BALANCING: f32 = 0.05;

/// A horizontal line that is longer than this, in pixels, is added whole.
const LONG: f32 = 8.0;

/// Starting on a span costs about as much as one more step.
const START: f32 = 1.0;

/// The x and y at which steps start, then the x and y at which they end. Each is padded to whole
/// vectors.
pub(super) type Planes<'a> = [&'a [f32]; 4];

/// Steps in any order, with the same sense as [`Cubics`]. They know nothing of the pixel grid, and can
/// be drawn anywhere, at their scale or less.
#[derive(Default)]
pub(in crate::raster) struct Steps {
    /// Four planes of the same length.
    memory: Box<[f32]>,
    pub(super) count: usize,
    /// Long horizontal lines, which need no steps: the x at which each starts and ends, and its y. A span
    /// above the mask is one along its top.
    pub(super) horizontals: Vec<[f32; 3]>,
}

/// The polynomials of a block's spans, moved so that steps along them are balanced.
#[derive(Clone, Copy)]
struct Polynomials<S: Simd>([Vectors<S>; 4]);

impl<S: Simd> Polynomials<S> {
    #[inline(always)]
    fn at(&self, u: f32x16<S>) -> Vectors<S> {
        let [a, b, c, d] = self.0;
        a + (b + (c + d * u) * u) * u
    }
}

impl Steps {
    pub(super) fn clear(&mut self) {
        self.count = 0;
        self.horizontals.clear();
    }

    #[inline]
    pub(super) fn planes(&self) -> Planes<'_> {
        let (stride, used) = (self.memory.len() / 4, self.count.next_multiple_of(LANES));
        let plane = |index: usize| &self.memory[index * stride..][..used];
        [plane(0), plane(1), plane(2), plane(3)]
    }

    #[inline(always)]
    fn planes_mut(&mut self) -> [&mut [f32]; 4] {
        let stride = self.memory.len() / 4;
        let (starts, ends) = self.memory.split_at_mut(2 * stride);
        let ((x0, y0), (x1, y1)) = (starts.split_at_mut(stride), ends.split_at_mut(stride));
        [x0, y0, x1, &mut y1[..stride]]
    }

    /// Replaces the steps with those of `cubics` under `transform`.
    pub(in crate::raster) fn set(&mut self, level: Level, cubics: &Cubics, transform: Affine) {
        self.clear();
        self.cut(level, &cubics.blocks, &cubics.map(transform), None, usize::MAX);
    }

    /// A copy with no room to spare.
    pub(in crate::raster) fn compacted(&self) -> Self {
        Self { memory: self.planes().concat().into(), count: self.count, horizontals: Vec::new() }
    }

    pub(in crate::raster) fn bytes(&self) -> usize {
        size_of_val(&*self.memory)
    }

    /// Adds the steps of blocks until there are `enough`, and returns the other blocks. With the
    /// `size` of a mask, it leaves out spans that are wholly outside it.
    #[inline(never)]
    pub(super) fn cut<'a>(
        &mut self,
        level: Level,
        mut blocks: &'a [Block],
        map: &Map,
        size: Option<[f32; 2]>,
        enough: usize,
    ) -> &'a [Block] {
        let mirrors = map[0] * map[3] < map[1] * map[2];
        dispatch!(level, simd => {
            while let [block, rest @ ..] = blocks
                && self.count < enough
            {
                let reversed = if mirrors { !block.reversed } else { block.reversed };
                let spans = turned(block.mapped(simd, map), mask32x16::from_bitmask(simd, reversed.into()));
                let shown = u64::from(block.used) & self.shown(&spans, block.used.into(), size);
                if shown != 0 {
                    self.cut_block(simd, &spans, shown);
                }
                blocks = rest;
            }
        });
        blocks
    }

    /// The lanes that need steps. A vertical line has no area below it.
    #[inline(always)]
    fn shown<S: Simd>(&mut self, spans: &Spans<S>, used: u64, size: Option<[f32; 2]>) -> u64 {
        let [low, high] = spans.hulls();
        let Some([width, height]) = size else { return low.x.simd_lt(high.x).to_bitmask() };
        let across = low.x.max(0.0).simd_lt(high.x.min(width));
        let inside = (across & low.y.simd_lt(height)).to_bitmask();
        let horizontal = (high.y.simd_le(0.0)
            | (low.y.simd_eq(high.y) & (high.x - low.x).simd_gt(LONG)))
        .to_bitmask();
        if used & inside & horizontal != 0 {
            let ([start, y], end) = (spans.start.stored(), spans.end.x.to_array());
            let line = |lane: usize| [start[lane], end[lane], y[lane].max(0.0)];
            self.horizontals.extend(Ones(used & inside & horizontal).map(line));
        }
        inside & !horizontal
    }

    /// Adds one step for each span that is short and flat enough, and returns the other lanes.
    ///
    /// A spline for a small glyph has spans far shorter than a pixel. Two of those share their
    /// balanced vertex: the knot between them moves out until their chords enclose their area.
    #[inline(always)]
    fn cut_short<S: Simd>(
        &mut self,
        spans: &Spans<S>,
        shown: u64,
        bend: f32x16<S>,
        speed: f32x16<S>,
    ) -> u64 {
        let (simd, Spans { start, end, .. }) = (bend.token(), *spans);
        let short = shown & speed.simd_lt(1.0 - BALANCING).to_bitmask();
        if short.count_ones() < 4 {
            return shown;
        }
        let (chord, able) = (end - start, short & bend.simd_le(6.0 * STRAY).to_bitmask());
        let (leads, follows) = (end.equals(start.partners()), start.equals(end.partners()));
        let meet = ((leads ^ follows) & chord.dot(chord.partners()).simd_gt(0.0)).to_bitmask();
        let paired = meet & able & ((able & 0x5555) << 1 | (able & 0xaaaa) >> 1);
        let (across, area) = (chord + chord.partners(), spans.bulges() + partners(spans.bulges()));
        let shift =
            Vectors { x: across.y, y: -across.x } * ((area + area) / across.dot(across).max(1e-20));
        let is_paired = mask32x16::from_bitmask(simd, paired);
        let (start, end) = (
            (start + shift).or(is_paired & follows, start),
            (end + shift).or(is_paired & leads, end),
        );

        let single = paired | (short & bend.simd_le(8.0 * FLAT).to_bitmask());
        let is_single = mask32x16::from_bitmask(simd, single);
        self.reserve(LANES);
        self.push_vector(start.compress(is_single), end.compress(is_single));
        self.count -= LANES - single.count_ones() as usize;
        shown & !single
    }

    #[inline(always)]
    fn cut_block<S: Simd>(&mut self, simd: S, spans: &Spans<S>, shown: u64) {
        let Spans { start, end, leave, arrive } = *spans;
        let [c, d] = spans.bends();
        let (zero, one) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 1.0));
        // The largest second derivative, and a bound on the first from the control points of its
        // two halves.
        let late = c + d.scaled(3.0);
        let bend = c.dot(c).max(late.dot(late)).sqrt() * 2.0;
        let inner = (leave + c.scaled(0.5)).reach().max((arrive - late.scaled(0.5)).reach());
        let speed = leave.reach().max(arrive.reach()).max(inner) * (1.0 / LONGEST);

        let shown = self.cut_short(spans, shown, bend, speed);
        if shown == 0 {
            return;
        }

        // A curve's first and last steps are 1/√2 as long as the others.
        let curved = bend.simd_gt(8.0 * FLAT);
        let spare = curved.select(one * (2.0 - SQRT_2), zero);
        let of_curve = (bend * (1.0 / (12.0 * STRAY))).sqrt().max(speed + BALANCING).max(0.5);
        let counts = (curved.select(of_curve, speed) + spare).floor() + 1.0;
        let is_shown = mask32x16::from_bitmask(simd, shown);
        let counts = is_shown.select(counts, zero);
        let (most, all) = (counts.reduce_max(), counts.reduce_sum());

        // Spans of like length go side by side, each in its lane. Otherwise one fills all lanes.
        let abreast = most * LANES as f32 <= all + START * shown.count_ones() as f32;
        let counts = if abreast { one * most } else { counts.max(1.0) };
        self.reserve(if abreast { most as usize * LANES } else { all as usize });
        let step = one / (counts - spare);
        let phase = curved.select(step * (FRAC_1_SQRT_2 - 1.0), zero);
        let shift = curved.select(step * step * (1.0 / 6.0), zero);
        let polynomials = Polynomials([start - c * shift, leave - d * (shift * 3.0), c, d]);
        if abreast {
            let mut from = start;
            for index in 1..most as usize {
                let to = polynomials.at(phase + step * index as f32).or(is_shown, start);
                self.push_vector(from, to);
                from = to;
            }
            return self.push_vector(from, end.or(is_shown, start));
        }

        let [a, b, c, d] = polynomials.0;
        let stored: [Stored; 6] =
            [a.stored(), b.stored(), c.stored(), d.stored(), start.stored(), end.stored()];
        let (steps, phases) = (step.to_array(), phase.to_array());
        let counts = counts.to_int::<fearless_simd::i32x16<S>>().to_array();
        let (mut first, are_few) = (self.count, most <= (LANES / 2 + 1) as f32);
        let [x0, y0, x1, y1] = self.planes_mut();
        for lane in Ones(shown).map(|lane| lane % LANES) {
            let [a, b, c, d, start, end] = &stored;
            let polynomial = Polynomials([
                Vectors::broadcast(simd, a, lane),
                Vectors::broadcast(simd, b, lane),
                Vectors::broadcast(simd, c, lane),
                Vectors::broadcast(simd, d, lane),
            ]);
            let last = first + counts[lane] as usize - 1;
            (x0[first], y0[first]) = (start[0][lane], start[1][lane]);
            let mut numbers = indices(simd) + 1.0;
            // Each vertex ends one step and starts the next. Those past the last are overwritten.
            loop {
                let Vectors { x, y } = polynomial.at(numbers * steps[lane] + phases[lane]);
                if are_few {
                    let (x, y) = (x.split().0, y.split().0);
                    x.store_slice(&mut x0[first + 1..][..LANES / 2]);
                    y.store_slice(&mut y0[first + 1..][..LANES / 2]);
                    x.store_slice(&mut x1[first..][..LANES / 2]);
                    y.store_slice(&mut y1[first..][..LANES / 2]);
                    break;
                }
                x.store_slice(&mut x0[first + 1..][..LANES]);
                y.store_slice(&mut y0[first + 1..][..LANES]);
                x.store_slice(&mut x1[first..][..LANES]);
                y.store_slice(&mut y1[first..][..LANES]);
                (first, numbers) = (first + LANES, numbers + LANES as f32);
                if first >= last {
                    break;
                }
            }
            (x1[last], y1[last]) = (end[0][lane], end[1][lane]);
            first = last + 1;
        }
        self.count = first;
    }

    #[inline(always)]
    fn reserve(&mut self, more: usize) {
        let needed = self.count + more + 2 * LANES;
        if self.memory.len() / 4 < needed {
            self.grow(2 * needed);
        }
    }

    #[cold]
    fn grow(&mut self, stride: usize) {
        let (mut memory, old) = (vec![0.0; 4 * stride], self.memory.len() / 4);
        for (plane, new) in memory.chunks_mut(stride).enumerate() {
            new[..old].copy_from_slice(&self.memory[plane * old..][..old]);
        }
        self.memory = memory.into();
    }

    #[inline(always)]
    fn push_vector<S: Simd>(&mut self, from: Vectors<S>, to: Vectors<S>) {
        let lanes = self.count..self.count + LANES;
        let [x0, y0, x1, y1] = self.planes_mut();
        from.x.store_slice(&mut x0[lanes.clone()]);
        from.y.store_slice(&mut y0[lanes.clone()]);
        to.x.store_slice(&mut x1[lanes.clone()]);
        to.y.store_slice(&mut y1[lanes]);
        self.count += LANES;
    }
}

/// The spans, with the `reversed` ones run the other way.
#[inline(always)]
fn turned<S: Simd>(spans: Spans<S>, reversed: mask32x16<S>) -> Spans<S> {
    let Spans { start, end, leave, arrive } = spans;
    Spans {
        start: end.or(reversed, start),
        end: start.or(reversed, end),
        leave: arrive.scaled(-1.0).or(reversed, leave),
        arrive: leave.scaled(-1.0).or(reversed, arrive),
    }
}
