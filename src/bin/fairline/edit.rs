//! `fairline edit`

use crate::console::Outcome;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> Outcome {
    Err("`edit` is not built yet".into())
}
