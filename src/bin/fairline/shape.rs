//! `fairline shape`

use std::path::PathBuf;
use std::process::ExitCode;

use fairline::{Contour, Drawing};

use crate::console::Outcome;
use crate::draw::DrawArgs;
use crate::values;

/// Draw a smooth shape through a list of points
#[derive(clap::Args)]
pub struct Args {
    /// A table with the header x,y
    file: PathBuf,
    /// Leave the curve open
    #[arg(long)]
    open: bool,
    #[command(flatten)]
    draw: DrawArgs,
}

pub fn run(args: Args) -> Outcome {
    let text = std::fs::read_to_string(&args.file)?;
    let rows = text.lines().skip(1).map(|row| values::numbers(row).map(|[x, y]| (x, y)));
    let points = rows.collect::<Result<Vec<_>, _>>()?;
    let curve = if args.open { Contour::open(points) } else { Contour::closed(points) }.solve()?;
    args.draw.write(Drawing::new().layer(curve, args.draw.style()))?;
    Ok(ExitCode::SUCCESS)
}
