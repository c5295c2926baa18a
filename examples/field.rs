//! Magnifies distance fields as a shader would: one channel above, and three below.
//!
//!     cargo run --example field -- field.png

use fairline::{Font, GlyphRasterizer, Image, Mask, MaskKind, MaskOptions, PixelFormat};

const SIZE: f64 = 20.0;
const RANGE: f64 = 4.0;
const ZOOM: f64 = 8.0;

/// The distance inside the outline, in the field's pixels, at a place right of and above the pen.
fn distance(field: &Mask, x: f64, y: f64) -> f64 {
    let (x, y) = (x - f64::from(field.left()) - 0.5, f64::from(field.top()) - y - 0.5);
    let (width, height) = (f64::from(field.width()), f64::from(field.height()));
    if !(0.0..width - 1.0).contains(&x) || !(0.0..height - 1.0).contains(&y) {
        return -RANGE;
    }
    // Interpolate each channel, and then take the median.
    let [a, b, c] = [0, 1, 2].map(|channel| {
        let level = |right, down| {
            let pixel = (y as usize + down) * width as usize + x as usize + right;
            f64::from(field.data()[pixel * field.channels() + channel % field.channels()])
        };
        let row = |down| level(0, down) + (level(1, down) - level(0, down)) * x.fract();
        row(0) + (row(1) - row(0)) * y.fract()
    });
    (a.min(b).max(a.max(b).min(c)) / 255.0 - 0.5) * RANGE
}

fn main() -> fairline::Result<()> {
    let font = Font::open("fonts/Inter-roman.var.ttf")?.variation("wght", 700.0)?;
    let (text, cell, mut pixels) = ("EK4&", (SIZE * ZOOM) as u32, Vec::new());
    for kind in [MaskKind::Sdf, MaskKind::Msdf] {
        let options = MaskOptions::new().kind(kind).range(RANGE);
        let mut glyphs = GlyphRasterizer::new(&font).options(options);
        let fields = text.chars().map(|character| glyphs.rasterize(character, SIZE));
        let fields = fields.collect::<Result<Vec<_>, _>>()?;
        for y in (0..cell).map(|row| 0.86 * SIZE - f64::from(row) / ZOOM) {
            for field in &fields {
                pixels.extend((0..cell).map(|column| {
                    let inside = distance(field, f64::from(column) / ZOOM - 2.0, y);
                    (255.0 * (0.5 - inside * ZOOM)) as u8
                }));
            }
        }
    }
    let path = std::env::args().nth(1).unwrap_or_else(|| "field.png".into());
    Image::new(cell * text.len() as u32, 2 * cell, PixelFormat::Grey, pixels)?.save(path)
}
