//! Colours and transparency, against the formula for one colour over another.

use fairline::kurbo::Point;
use fairline::{Color, Drawing, PixelFormat, Shape, Style};

use crate::support::{self, PROMISES, shape_of, window};

/// A bar from the left of a row to `right`.
fn bar(right: f64) -> Shape {
    shape_of(&[[(0.0, 0.0), (right, 0.0), (right, 1.0), (0.0, 1.0)].map(Point::from).to_vec()])
}

/// Premultiplied RGBA from 0 to 1.
type Paint = [f64; 4];

fn paint([red, green, blue, alpha]: [u8; 4], coverage: f64) -> Paint {
    [red, green, blue, 255].map(|value| f64::from(value) * f64::from(alpha) * coverage / 65025.0)
}

fn over(top: Paint, bottom: Paint) -> Paint {
    std::array::from_fn(|i| top[i] + bottom[i] * (1.0 - top[3]))
}

/// Draws each colour as a bar that ends in the middle of a pixel, each shorter than the last.
fn check(background: Color, inks: &[Color], format: PixelFormat) {
    let end = |layer: usize| 37.5 - 19.0 * layer as f64;
    let first = support::drawing(bar(end(0)), Style::fill(inks[0]), window(60, 1));
    let add =
        |drawing: Drawing, layer: usize| drawing.layer(bar(end(layer)), Style::fill(inks[layer]));
    let drawing = (1..inks.len()).fold(first.background(background), add);
    for (rasterizer, _) in PROMISES {
        let image = drawing.clone().rasterizer(rasterizer).render().unwrap();
        assert_eq!(image.format(), format);
        for (x, pixel) in image.data().chunks(format.channels()).enumerate() {
            let found = match *pixel {
                [grey] => [grey, grey, grey, 255],
                [grey, alpha] => [grey, grey, grey, alpha],
                [red, green, blue] => [red, green, blue, 255],
                _ => pixel.try_into().unwrap(),
            };
            let layer = |i: usize| paint(inks[i].to_rgba(), (end(i) - x as f64).clamp(0.0, 1.0));
            let right = (0..inks.len())
                .fold(paint(background.to_rgba(), 1.0), |all, i| over(layer(i), all));
            let near =
                paint(found, 1.0).iter().zip(right).all(|(a, b)| (a - b).abs() <= 1.5 / 255.0);
            assert!(near, "{rasterizer:?}, pixel {x}: {found:?} is not {right:?}");
        }
    }
}

#[test]
fn one_ink_blends_linearly_in_the_smallest_format() {
    check(Color::WHITE, &[Color::BLACK], PixelFormat::Grey);
    check(Color::BLACK, &[Color::rgb(200, 200, 200)], PixelFormat::Grey);
    check(Color::TRANSPARENT, &[Color::WHITE], PixelFormat::GreyAlpha);
    check(Color::rgb(250, 240, 10), &[Color::rgba(0, 90, 160, 128)], PixelFormat::Rgb);
    check(Color::rgba(9, 0, 200, 90), &[Color::rgb(255, 30, 0)], PixelFormat::Rgba);
}

#[test]
fn layers_are_painted_in_order() {
    let inks = [Color::rgb(255, 30, 0), Color::rgba(0, 90, 160, 128)];
    check(Color::WHITE, &inks, PixelFormat::Rgb);
    check(Color::TRANSPARENT, &inks, PixelFormat::Rgba);
}
