//! Paints, groups and SVG pictures. Right answers are closed forms, and resvg's pictures.

#![cfg(feature = "cli")]

mod command;
#[path = "../common/mod.rs"]
mod common;
mod documents;
mod export;
mod groups;
mod icons;
mod limits;
mod paints;
mod suite;
mod support;
