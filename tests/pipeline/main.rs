//! The pipeline, from outlines to pixels, held against closed forms and independent geometry.

#[path = "../common/mod.rs"]
mod common;
#[allow(dead_code, reason = "the benchmarks use the rest")]
#[path = "../common/truth.rs"]
mod truth;

mod canvas;
#[cfg(feature = "cli")]
mod command;
mod fitting;
mod flattening;
#[cfg(feature = "cli")]
mod limits;
mod masks;
mod painting;
mod polygons;
mod references;
mod scale;
mod strokes;
mod support;
