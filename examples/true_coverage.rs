//! A tiny-skia program, and the lines that give it true coverage.
//!
//!     cargo run --release --example true_coverage

use fairline::Canvas;
use fairline::tiny_skia::{FillRule, Paint, PathBuilder, Pixmap, Transform};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // A wedge that narrows to nothing, 200 pixels long and 1 high, has an area of 100.
    let mut wedge = PathBuilder::new();
    wedge.move_to(0.0, 2.0);
    wedge.line_to(200.0, 2.0);
    wedge.line_to(200.0, 3.0);
    let wedge = wedge.finish().ok_or("the path is empty")?;
    let (paint, rule, transform) = (Paint::default(), FillRule::Winding, Transform::identity());

    let mut before = Pixmap::new(200, 5).ok_or("the pixmap has no size")?;
    before.fill_path(&wedge, &paint, rule, transform, None);

    let mut after = Pixmap::new(200, 5).ok_or("the pixmap has no size")?;
    Canvas::from_pixmap(&mut after).fill_path(&wedge, &paint, rule, transform)?;

    for (name, pixmap) in [("tiny-skia", before), ("Fairline", after)] {
        let alphas = pixmap.pixels()[400..600].iter().map(|pixel| f64::from(pixel.alpha()));
        let errors =
            alphas.zip(0..).map(|(alpha, x)| (alpha - 255.0 * (f64::from(x) + 0.5) / 200.0).abs());
        println!("{name}: the worst pixel is {:.1} levels off", errors.fold(0.0, f64::max));
    }
    Ok(())
}
