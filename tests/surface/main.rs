//! The public surface, as released. These are users' programs: add to them, and change none.

#![cfg(feature = "editor")]

#[path = "../common/mod.rs"]
mod common;

mod canvas;
mod comparing;
mod cutting;
mod library;
mod masks;
mod points;
mod readme;
mod released;
mod render;
mod stages;
mod text;
