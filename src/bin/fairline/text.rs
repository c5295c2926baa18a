//! `fairline text`

use std::path::PathBuf;
use std::process::ExitCode;

use fairline::{Drawing, Font, OutlineMode, Shape, Unit};

use crate::console::{self, Outcome};
use crate::draw::DrawArgs;
use crate::values::{self, choice};

const OUTLINES: &[(&str, OutlineMode)] = &[
    ("spline", OutlineMode::Spline),
    ("exact", OutlineMode::Exact),
    ("points", OutlineMode::Points),
];

/// Draw text
#[derive(clap::Args)]
pub struct Args {
    /// The text
    text: String,
    /// A font file [default: the built-in DejaVu Sans]
    #[arg(long, value_name = "FILE")]
    font: Option<PathBuf>,
    /// Pixels per em
    #[arg(long, value_name = "PX", default_value = "64", value_parser = values::positive, allow_hyphen_values = true)]
    size: f64,
    /// How outlines go through the splines
    #[arg(long, value_parser = choice(OUTLINES), default_value = "spline")]
    outline: OutlineMode,
    #[command(flatten)]
    draw: DrawArgs,
}

pub fn run(args: Args) -> Outcome {
    let font = args.font.map_or_else(|| Ok(Font::builtin()), Font::open)?;
    let (mut line, mut pen) = (Shape::default(), 0.0);
    for character in args.text.chars() {
        let glyph = font.glyph(character).unwrap_or_else(|| {
            console::warn(format!("the font lacks {character:?} (U+{:04X})", u32::from(character)));
            Default::default()
        });
        line.append(&font.shape(glyph, args.size, args.outline)?, (pen, 0.0));
        pen += font.advance(glyph) * args.size / font.units_per_em();
    }
    let line = line.fill_rule(args.draw.fill_rule.unwrap_or_default());
    args.draw.write(Drawing::new().layer(line, args.draw.style()).unit(Unit::Pixel))?;
    Ok(ExitCode::SUCCESS)
}
