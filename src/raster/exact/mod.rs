//! True area coverage.
//!
//! This is the signed-area accumulation buffer of libart, FreeType and font-rs, with two changes.
//! Overlaps are resolved first, so that a pixel gets its coverage and not its mean winding number.
//! And the sums run down the columns, not along the rows, which keeps every lane of a vector to
//! itself.
//!
//! 1. [`Resolver`] finds the [`Cubics`] that bound the ink. Most outlines are proven free of overlaps
//!    (`simple`) and keep their own spans. The others go through the [`Sweep`]. The result holds for
//!    any size and position.
//! 2. [`Steps`] cuts those cubics, at their size in pixels, into lines of less than a pixel each way.
//! 3. [`Cells::add`] finds, sixteen steps at a time and without a branch, how much each step changes
//!    the coverage from one row to the next in the six pixels that it can reach (`area`).
//! 4. [`Cells`] adds those changes down each column, into a small mask or into tiles (`grid`).
//!
//! The changes are integers, so what a column gains at the top of the ink it loses exactly at the
//! bottom, and the order of the steps makes no difference.

mod area;
pub(super) mod budget;
mod cells;
mod chain;
mod cubics;
mod grid;
mod lanes;
mod resolve;
mod simple;
mod steps;
mod sweep;

pub(super) use cells::{Cells, NARROW};
pub(super) use cubics::Cubics;
pub(super) use resolve::Resolver;
pub(super) use steps::Steps;
