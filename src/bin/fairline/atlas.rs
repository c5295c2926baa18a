//! `fairline atlas`

use crate::console::Outcome;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> Outcome {
    Err("`atlas` is not built yet".into())
}
