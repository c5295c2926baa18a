//! Cubic spline interpolation.

pub(crate) mod banded;
mod ends;
mod value;

pub use ends::End;
pub use value::Value;
