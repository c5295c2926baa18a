//! The boundary of the ink as loose cubic spans, laid out for vector instructions.

use fearless_simd::{Level, Simd, dispatch, f32x16, prelude::*};
use kurbo::{Affine, Point, Rect, Vec2};

use super::lanes::{LANES, Stored, Vectors, indices};
use super::sweep::{Boundary, Stretch};
use crate::outline::Span;

/// A vector's worth of [`Span`]s.
#[derive(Clone, Copy, Default)]
pub(super) struct Block {
    start: Stored,
    end: Stored,
    leave: Stored,
    arrive: Stored,
    /// The lanes that are part of the boundary, and those that run against it.
    pub(super) used: u16,
    pub(super) reversed: u16,
}

/// A block in registers.
#[derive(Clone, Copy)]
pub(super) struct Spans<S: Simd> {
    pub(super) start: Vectors<S>,
    pub(super) end: Vectors<S>,
    pub(super) leave: Vectors<S>,
    pub(super) arrive: Vectors<S>,
}

/// The coefficients of an [`Affine`].
pub(super) type Map = [f32; 6];

impl Block {
    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, simd: S) -> Spans<S> {
        Spans {
            start: Vectors::load(simd, &self.start),
            end: Vectors::load(simd, &self.end),
            leave: Vectors::load(simd, &self.leave),
            arrive: Vectors::load(simd, &self.arrive),
        }
    }

    #[inline(always)]
    pub(super) fn mapped<S: Simd>(&self, simd: S, map: &Map) -> Spans<S> {
        let Spans { start, end, leave, arrive } = self.load(simd);
        let offset = Vectors::splat(simd, map[4], map[5]);
        Spans {
            start: linear(map, start) + offset,
            end: linear(map, end) + offset,
            leave: linear(map, leave),
            arrive: linear(map, arrive),
        }
    }
}

#[inline(always)]
fn linear<S: Simd>(&[a, b, c, d, ..]: &Map, Vectors { x, y }: Vectors<S>) -> Vectors<S> {
    Vectors { x: x * a + y * c, y: x * b + y * d }
}

impl<S: Simd> Spans<S> {
    /// The least and the greatest coordinates of the Bézier control points.
    #[inline(always)]
    pub(super) fn hulls(&self) -> [Vectors<S>; 2] {
        let Self { start, end, leave, arrive } = *self;
        let (first, second) = (start + leave.scaled(1.0 / 3.0), end - arrive.scaled(1.0 / 3.0));
        [start.min(end).min(first.min(second)), start.max(end).max(first.max(second))]
    }

    /// The signed area between each span and its chord.
    #[inline(always)]
    pub(super) fn bulges(&self) -> f32x16<S> {
        let Self { start, end, leave, arrive } = *self;
        (leave - arrive).cross(end - start) * 0.1 - leave.cross(arrive) * (1.0 / 60.0)
    }

    /// The coefficients of `u²` and `u³`.
    #[inline(always)]
    pub(super) fn bends(&self) -> [Vectors<S>; 2] {
        let chord = self.end - self.start;
        let (early, late) = (chord - self.leave, self.arrive - chord);
        [early + early - late, late - early]
    }
}

/// Spans in any order, measured from an origin near them. With y down, one that goes right has the
/// ink below it, and one that goes left has it above.
#[derive(Clone, Default)]
pub(in crate::raster) struct Cubics {
    pub(super) blocks: Vec<Block>,
    count: usize,
    origin: Point,
}

impl Cubics {
    pub(in crate::raster) fn reset(&mut self, origin: Point) {
        self.clear();
        self.origin = origin;
    }

    pub(super) fn clear(&mut self) {
        self.blocks.clear();
        self.count = 0;
    }

    pub(in crate::raster) fn is_empty(&self) -> bool {
        self.blocks.iter().all(|block| block.used == 0)
    }

    pub(in crate::raster) fn bytes(&self) -> usize {
        size_of_val(&self.blocks[..])
    }

    /// Replaces the spans, each of which gets the lane of its index.
    pub(super) fn set(&mut self, spans: &[Span]) {
        self.reset(spans.first().map_or(Point::ZERO, |span| span.start));
        self.blocks.resize(spans.len().div_ceil(LANES), Block::default());
        for (block, spans) in self.blocks.iter_mut().zip(spans.chunks(LANES)) {
            for (lane, span) in spans.iter().enumerate() {
                put(block, lane, span, self.origin);
            }
            block.used = u16::MAX >> (LANES - spans.len());
        }
        self.count = spans.len();
    }

    #[inline]
    pub(super) fn push(&mut self, span: &Span, reversed: bool) {
        let lane = self.count % LANES;
        if lane == 0 {
            self.blocks.push(Block::default());
        }
        let block = &mut self.blocks[self.count / LANES];
        put(block, lane, span, self.origin);
        block.used |= 1 << lane;
        block.reversed |= u16::from(reversed) << lane;
        self.count += 1;
    }

    /// A point as the blocks hold it.
    pub(super) fn local(&self, point: Point) -> [f32; 2] {
        single(point - self.origin)
    }

    /// The map for the blocks that does what `transform` does to the spans they were made from.
    #[inline]
    pub(super) fn map(&self, transform: Affine) -> Map {
        transform.pre_translate(self.origin.to_vec2()).as_coeffs().map(|value| value as f32)
    }

    /// The smallest box that holds the spans under `transform`.
    pub(in crate::raster) fn bounds(&self, level: Level, transform: Affine) -> Rect {
        let [a, b, c, d, ..] = self.map(transform);
        let [x0, y0, x1, y1] =
            dispatch!(level, simd => self.extremes(simd, &[a, b, c, d, 0.0, 0.0]));
        Rect::new(x0.into(), y0.into(), x1.into(), y1.into()) + (transform * self.origin).to_vec2()
    }

    #[inline(always)]
    fn extremes<S: Simd>(&self, simd: S, map: &Map) -> [f32; 4] {
        let mut low = Vectors::splat(simd, f32::MAX, f32::MAX);
        let mut high = low.scaled(-1.0);
        for (block, first) in self.blocks.iter().zip((0..).step_by(LANES)) {
            let Spans { start, end, .. } = block.mapped(simd, map);
            let present = indices(simd).simd_lt((self.count - first) as f32);
            (low, high) = (
                low.min(start.min(end)).or(present, low),
                high.max(start.max(end)).or(present, high),
            );
        }
        let of_knots =
            [low.x.reduce_min(), low.y.reduce_min(), high.x.reduce_max(), high.y.reduce_max()];
        let [x0, y0, x1, y1] = of_knots;
        // Fonts put knots at the extremes, so a control point is seldom outside the knots' box.
        let mut bulges = false;
        for (block, first) in self.blocks.iter().zip((0..).step_by(LANES)) {
            let spans = block.mapped(simd, map);
            let ([least, most], present) =
                (spans.hulls(), indices(simd).simd_lt((self.count - first) as f32));
            let outside =
                least.x.simd_lt(x0) | least.y.simd_lt(y0) | most.x.simd_gt(x1) | most.y.simd_gt(y1);
            if (outside & present).any_true() {
                let (Spans { start, leave, .. }, [c, d]) = (spans, spans.bends());
                let [x0, x1] = turning(start.x, leave.x, c.x, d.x);
                let [y0, y1] = turning(start.y, leave.y, c.y, d.y);
                let (one, other) = (Vectors { x: x0, y: y0 }, Vectors { x: x1, y: y1 });
                (low, high) = (
                    low.min(one.min(other)).or(present, low),
                    high.max(one.max(other)).or(present, high),
                );
                bulges = true;
            }
        }
        if !bulges {
            return of_knots;
        }
        [low.x.reduce_min(), low.y.reduce_min(), high.x.reduce_max(), high.y.reduce_max()]
    }
}

/// Two values of `a + bu + cu² + du³` with `u` from 0 to 1, among which are any where it turns.
#[inline(always)]
fn turning<S: Simd>(a: f32x16<S>, b: f32x16<S>, c: f32x16<S>, d: f32x16<S>) -> [f32x16<S>; 2] {
    // This form of the quadratic formula also holds where `d` is zero.
    let q = -(c + (c * c - b * d * 3.0).max(0.0).sqrt().copysign(c));
    let zero = f32x16::splat(a.token(), 0.0);
    let (u, v) = (q / (d * 3.0), b / q);
    let u = (u.simd_gt(0.0) & u.simd_lt(1.0)).select(u, zero);
    let v = (v.simd_gt(0.0) & v.simd_lt(1.0)).select(v, zero);
    [a + u * (b + u * (c + u * d)), a + v * (b + v * (c + v * d))]
}

#[inline]
fn single(vector: Vec2) -> [f32; 2] {
    [vector.x as f32, vector.y as f32]
}

#[inline]
fn put(block: &mut Block, lane: usize, span: &Span, origin: Point) {
    let set = |to: &mut Stored, vector| [to[0][lane], to[1][lane]] = single(vector);
    set(&mut block.start, span.start - origin);
    set(&mut block.end, span.end - origin);
    set(&mut block.leave, span.leave);
    set(&mut block.arrive, span.arrive);
}

impl Boundary for Cubics {
    #[inline]
    fn stretch(&mut self, stretch: Stretch) {
        let reversed = !stretch.ink_below;
        stretch.lines().for_each(|[left, right]| self.push(&Span::line(left, right), reversed));
    }
}
