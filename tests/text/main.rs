//! Fonts, text and atlases. The scripts in `fonts` say what is in the small fonts beside them.

#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/truth.rs"]
#[allow(dead_code, reason = "the rasterizers' tests use the rest")]
mod truth;

mod atlas;
mod colour;
mod command;
mod fallback;
mod faults;
mod fonts;
mod installed;
mod layout;
mod outlines;
mod paragraphs;
mod pictures;
mod shaping;
mod strokes;
mod support;
mod unicode;
