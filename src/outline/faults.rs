//! Where a curve crosses itself or strays.
