//! `fairline diff`

use std::path::PathBuf;
use std::process::ExitCode;

use fairline::compare::{Allowance, Pixels};

use crate::console::{self, Outcome};

/// Compare two images
#[derive(clap::Args)]
pub struct Args {
    /// The reference image
    expected: PathBuf,
    /// The image to check
    actual: PathBuf,
    /// Write a PNG of the difference
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Count every bit
    #[arg(long, conflicts_with = "loose")]
    exact: bool,
    /// Accept the same drawing from another rasterizer
    #[arg(long)]
    loose: bool,
}

pub fn run(args: Args) -> Outcome {
    let allowance = match (args.exact, args.loose) {
        (true, _) => Allowance::exact(),
        (_, true) => Allowance::loose(),
        _ => Allowance::default(),
    };
    let comparison = allowance.compare(Pixels::open(args.expected)?, Pixels::open(args.actual)?);
    if let Some(path) = &args.output {
        console::write(path, |out| comparison.write_picture(out))?;
    }
    console::print(|out| Ok(writeln!(out, "{comparison}")?))?;
    Ok(ExitCode::from(u8::from(!comparison.is_match())))
}
