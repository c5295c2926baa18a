//! Sixteen points or vectors at a time.

use std::ops::{Add, Mul, Sub};

use fearless_simd::{Simd, f32x16, mask32x16, prelude::*, u64x8};

pub(super) const LANES: usize = 16;

/// Sixteen x, then sixteen y, in memory.
pub(super) type Stored = [[f32; LANES]; 2];

/// The same in registers.
#[derive(Clone, Copy)]
pub(super) struct Vectors<S: Simd> {
    pub(super) x: f32x16<S>,
    pub(super) y: f32x16<S>,
}

impl<S: Simd> Vectors<S> {
    #[inline(always)]
    pub(super) fn load(simd: S, [x, y]: &Stored) -> Self {
        Self { x: f32x16::load_array_ref(simd, x), y: f32x16::load_array_ref(simd, y) }
    }

    #[inline(always)]
    pub(super) fn splat(simd: S, x: f32, y: f32) -> Self {
        Self { x: f32x16::splat(simd, x), y: f32x16::splat(simd, y) }
    }

    /// One lane of `stored` in every lane.
    #[inline(always)]
    pub(super) fn broadcast(simd: S, stored: &Stored, lane: usize) -> Self {
        Self::splat(simd, stored[0][lane], stored[1][lane])
    }

    #[inline(always)]
    pub(super) fn stored(self) -> Stored {
        [self.x.to_array(), self.y.to_array()]
    }

    #[inline(always)]
    pub(super) fn dot(self, other: Self) -> f32x16<S> {
        self.x * other.x + self.y * other.y
    }

    #[inline(always)]
    pub(super) fn cross(self, other: Self) -> f32x16<S> {
        self.x * other.y - self.y * other.x
    }

    #[inline(always)]
    pub(super) fn min(self, other: Self) -> Self {
        Self { x: self.x.min(other.x), y: self.y.min(other.y) }
    }

    #[inline(always)]
    pub(super) fn max(self, other: Self) -> Self {
        Self { x: self.x.max(other.x), y: self.y.max(other.y) }
    }

    /// The larger of the lengths along the two axes.
    #[inline(always)]
    pub(super) fn reach(self) -> f32x16<S> {
        self.x.abs().max(self.y.abs())
    }

    #[inline(always)]
    pub(super) fn scaled(self, by: f32) -> Self {
        Self { x: self.x * by, y: self.y * by }
    }

    /// These where `chosen`, and `others` elsewhere.
    #[inline(always)]
    pub(super) fn or(self, chosen: mask32x16<S>, others: Self) -> Self {
        Self { x: chosen.select(self.x, others.x), y: chosen.select(self.y, others.y) }
    }

    /// Each even lane changes places with the next.
    #[inline(always)]
    pub(super) fn partners(self) -> Self {
        Self { x: partners(self.x), y: partners(self.y) }
    }

    #[inline(always)]
    pub(super) fn equals(self, other: Self) -> mask32x16<S> {
        self.x.simd_eq(other.x) & self.y.simd_eq(other.y)
    }

    /// The `chosen` lanes, moved to the front.
    #[inline(always)]
    pub(super) fn compress(self, chosen: mask32x16<S>) -> Self {
        Self { x: self.x.compress(chosen), y: self.y.compress(chosen) }
    }

    /// Each lane's successor. That of the last is the first of `next`.
    #[inline(always)]
    pub(super) fn successors(self, next: Self) -> Self {
        Self { x: self.x.slide::<1>(next.x), y: self.y.slide::<1>(next.y) }
    }
}

impl<S: Simd> Add for Vectors<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl<S: Simd> Sub for Vectors<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl<S: Simd> Mul<f32x16<S>> for Vectors<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, by: f32x16<S>) -> Self {
        Self { x: self.x * by, y: self.y * by }
    }
}

/// Each even lane changes places with the next.
#[inline(always)]
pub(super) fn partners<S: Simd>(values: f32x16<S>) -> f32x16<S> {
    let pairs: u64x8<S> = values.bitcast();
    (pairs << 32 | pairs >> 32).bitcast()
}

/// 0, 1, 2 and so on.
#[inline(always)]
pub(super) fn indices<S: Simd>(simd: S) -> f32x16<S> {
    const INDICES: [f32; LANES] =
        [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];
    f32x16::load_array(simd, INDICES)
}
