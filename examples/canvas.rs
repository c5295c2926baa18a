//! Fills and strokes a shape on a canvas, and saves it as `sun.png`.
//!
//!     cargo run --example canvas

use fairline::kurbo::{Affine, Circle};
use fairline::{Canvas, Color, FillRule, Length, Paint, Stroke};

fn main() -> fairline::Result<()> {
    let mut canvas = Canvas::new(160, 160)?;
    let disc = Circle::new((80.0, 80.0), 60.0);
    let sunset = [(0.0, Color::rgb(255, 200, 60)), (1.0, Color::rgb(200, 30, 90))];
    let paint = Paint::linear((0.0, 20.0), (0.0, 140.0), sunset);
    canvas.fill(&disc, paint, FillRule::NonZero, Affine::IDENTITY)?;
    let pen = Stroke::new(Color::rgb(20, 40, 90)).width(Length::Units(6.0));
    canvas.stroke(&disc, &pen, Affine::IDENTITY)?;
    canvas.to_image().save("sun.png")
}
