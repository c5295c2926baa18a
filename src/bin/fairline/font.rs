//! `fairline font`

use crate::console::Outcome;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> Outcome {
    Err("`font` is not built yet".into())
}
