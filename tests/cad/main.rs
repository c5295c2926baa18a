//! DXF and SVG in; SVG, DXF and CSV out; and the drawing flags. Right answers are closed forms.
//! `against_ezdxf.py` compares with another implementation.

#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;
mod dxf;
mod export;
mod flags;
mod join;
mod limits;
mod manual;
mod mistakes;
mod overlaps;
mod splines;
mod support;
mod svg;
