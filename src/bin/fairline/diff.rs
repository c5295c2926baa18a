//! `fairline diff`

use crate::console::Outcome;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: Args) -> Outcome {
    Err("`diff` is not built yet".into())
}
