//! `fairline interp`

mod ends;

pub use ends::{Ends, ends};

use crate::console::Outcome;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> Outcome {
    Err("`interp` is not built yet".into())
}
