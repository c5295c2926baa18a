//! Fonts, text and atlases. `fonts/make.py` says what is in the small fonts beside these tests.

#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/truth.rs"]
#[allow(dead_code, reason = "the rasterizers' tests use the rest")]
mod truth;

mod atlas;
mod command;
mod faults;
mod fonts;
mod layout;
mod outlines;
mod pictures;
mod shaping;
mod support;
mod unicode;
