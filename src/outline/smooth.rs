//! Smoothing splines.
