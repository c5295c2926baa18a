//! Line segments as CSV.
