//! Merging overlaps.
