//! True area coverage.
//!
//! 1. [`Sweep`] finds the edges that bound the ink, whatever overlaps or crosses.
//! 2. [`Steps`] cuts that boundary into steps of less than a pixel each way.
//! 3. [`Cells::add`] finds, sixteen steps at a time and without a branch, how much each step changes
//!    the coverage from one row to the next in the six pixels that it can reach.
//! 4. [`Cells::rows`] adds those changes down each column.
//!
//! Summing down the columns, not along the rows, keeps every lane of a vector to itself. The changes
//! are integers, so what a column gains at the top of the ink it loses exactly at the bottom.

mod area;
pub(super) mod budget;
mod cells;
mod chain;
mod steps;
mod sweep;

pub(super) use cells::Cells;
pub(super) use steps::Steps;
pub(super) use sweep::{Boundary, Sweep};
