//! The types that a spline can interpolate.

use kurbo::{Point, Vec2};

/// A value with a fixed number of coordinates: `f64`, `[f64; N]`, [`Point`] or [`Vec2`].
///
/// The trait is sealed.
pub trait Value: Copy + std::fmt::Debug + Send + Sync + Coordinates {}

/// Public only in name: its module is private, which seals [`Value`].
pub trait Coordinates {
    const COUNT: usize;
    fn from_fn(coordinate: impl FnMut(usize) -> f64) -> Self;
    fn at(&self, index: usize) -> f64;
}

#[inline]
pub(super) fn is_finite<V: Value>(value: V) -> bool {
    (0..V::COUNT).all(|k| value.at(k).is_finite())
}

impl Value for f64 {}

impl Coordinates for f64 {
    const COUNT: usize = 1;

    #[inline]
    fn from_fn(mut coordinate: impl FnMut(usize) -> f64) -> Self {
        coordinate(0)
    }

    #[inline]
    fn at(&self, _: usize) -> f64 {
        *self
    }
}

impl<const N: usize> Value for [f64; N] {}

impl<const N: usize> Coordinates for [f64; N] {
    const COUNT: usize = N;

    #[inline]
    fn from_fn(coordinate: impl FnMut(usize) -> f64) -> Self {
        std::array::from_fn(coordinate)
    }

    #[inline]
    fn at(&self, index: usize) -> f64 {
        self[index]
    }
}

macro_rules! planar_value {
    ($($name:ty),*) => {$(
        impl Value for $name {}

        impl Coordinates for $name {
            const COUNT: usize = 2;

            #[inline]
            fn from_fn(mut coordinate: impl FnMut(usize) -> f64) -> Self {
                Self::new(coordinate(0), coordinate(1))
            }

            #[inline]
            fn at(&self, index: usize) -> f64 {
                if index == 0 { self.x } else { self.y }
            }
        }
    )*};
}

planar_value!(Point, Vec2);
