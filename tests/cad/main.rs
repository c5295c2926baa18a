//! DXF and SVG in; SVG, DXF and CSV out; and the drawing flags. Right answers are closed forms.
//! `against_ezdxf.py` compares with another implementation.

#![cfg(feature = "cli")]

mod arcs;
mod browsers;
#[path = "../common/mod.rs"]
mod common;
mod dxf;
mod export;
mod fills;
mod flags;
mod join;
mod layers;
mod limits;
mod manual;
mod mistakes;
mod offsets;
mod overlaps;
mod results;
mod sheets;
mod sizes;
mod splines;
mod support;
mod svg;
