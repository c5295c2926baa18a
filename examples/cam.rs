//! Reads a cam's profile, checks that a roller can follow it, and writes it for a cutter.
//!
//!     cargo run --example cam -- [PROFILE [OUT.dxf]]

use fairline::formats::ShapeReader;
use fairline::{Style, Unit};

/// A roller cannot follow a hollow that is tighter than itself, and wears a tight nose.
const ROLLER_RADIUS: f64 = 8.0;

fn main() -> fairline::Result<()> {
    let mut args = std::env::args().skip(1);
    let profile = args.next().unwrap_or_else(|| "examples/data/cam.csv".into());
    let output = args.next().unwrap_or_else(|| "cam.dxf".into());

    let cam = ShapeReader::new().open(profile)?;
    cam.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    let unit = cam.unit().unwrap_or(Unit::Millimetre);

    let stats = cam.stats()?;
    println!("area {:.1} {unit}², perimeter {:.1} {unit}", stats.area, stats.length);
    if let Some((radius, at)) = stats.least_radius {
        let verdict = if radius > ROLLER_RADIUS { "wide enough" } else { "too tight" };
        println!("least radius {radius:.2} {unit} at {at:.2}: {verdict} for the roller");
    }
    cam.drawing(Style::default()).unit(unit).save(&output)?;
    println!("wrote {output}");
    Ok(())
}
