//! Draws a line of text to `glyphs.png`, and prints one glyph's mask.
//!
//!     cargo run --example glyphs [FONT]

use fairline::text::Typesetter;
use fairline::{Font, GlyphRasterizer, Style};

fn main() -> fairline::Result<()> {
    let font = match std::env::args_os().nth(1) {
        Some(path) => Font::open(path)?,
        None => Font::builtin(),
    };

    let layout = Typesetter::new(&font).size(96.0).layout("Fairline")?;
    layout.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    layout.drawing(Style::default()).save("glyphs.png")?;

    let mask = GlyphRasterizer::new(&font).rasterize('g', 24.0)?;
    let shade = |&coverage: &u8| ["  ", "░░", "▒▒", "▓▓", "██"][usize::from(coverage) / 52];
    for row in mask.data().chunks(mask.width().max(1) as usize) {
        println!("{}", row.iter().map(shade).collect::<String>());
    }
    Ok(())
}
