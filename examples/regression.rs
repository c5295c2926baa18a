//! Checks a drawing against a reference image, as the body of a `#[test]` would.
//!
//! Run it with `cargo run --example regression`. Then make the size 64.1 to see a failure, and set
//! `FAIRLINE_UPDATE=1` to accept that.
//!
//! The reference is the glyph's true coverage, from fontTools' outline and shapely's areas.

use fairline::compare::{Allowance, assert_reference};
use fairline::kurbo::Rect;
use fairline::{Drawing, Font, OutlineMode, Rasterizer, Style};

const REFERENCE: &str = "examples/references/ampersand.png";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let font = Font::builtin();
    let glyph = font.glyph('&').ok_or("the font has no ampersand")?;
    let drawing = Drawing::new()
        .layer(font.shape(glyph, 64.0, OutlineMode::Spline)?, Style::default())
        .view(Rect::new(0.0, -4.0, 52.0, 52.0))
        .scale(1.0);

    assert_reference(&drawing.clone().rasterizer(Rasterizer::Exact).render()?, REFERENCE);

    // Another rasterizer anti-aliases differently, which the loose preset allows.
    let sampled = drawing.rasterizer(Rasterizer::TinySkia).render()?;
    Allowance::loose().assert_reference(&sampled, REFERENCE);

    println!("both drawings match {REFERENCE}");
    Ok(())
}
