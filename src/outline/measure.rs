//! Measuring a curve.
