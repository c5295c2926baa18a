//! Cubic spline interpolation.

pub(crate) mod banded;
mod ends;
pub(crate) mod polynomial;
mod value;

pub use ends::End;
pub use value::Value;
