//! The kinds of font and the kinds of mask. `fonts/make.py` says what is in the small fonts, and
//! `against_freetype.py` compares whole fonts with FreeType, fontTools and shapely.

#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;

mod atlas;
mod charstrings;
mod fields;
mod formats;
mod hinting;
mod kinds;
mod support;
