//! Colours and transparency, against the formula for one colour over another.

use fairline::kurbo::{Affine, Circle, Point, Shape as _};
use fairline::{Color, Drawing, OutlineMode, PixelFormat, Rasterizer, Shape, Style};

use crate::common::Random;
use crate::support::{self, PROMISES, shape_of, window};
use crate::truth;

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

/// Most of these are hidden by later ones, and many are cut by the edge of a window.
#[test]
fn a_heap_of_discs_is_painted_as_if_none_were_hidden() {
    let (mut random, at) = (Random(15), window(530, 270));
    let mut drawing = support::drawing(Shape::default(), Style::default(), at);
    let mut right = vec![paint([255; 4], 1.0); at.width * at.height];
    for index in 0..60 {
        let centre = (random.between(380.0, 560.0), random.between(-20.0, 120.0));
        let path = Circle::new(centre, random.between(3.0, 70.0)).to_path(1e-5);
        let [red, green, blue] = [(); 3].map(|()| random.between(0.0, 256.0) as u8);
        let color = Color::rgba(red, green, blue, [255, 128][index % 2]);
        let levels = truth::coverage(&truth::polygons(&path), truth::non_zero, at);
        for (pixel, level) in right.iter_mut().zip(levels).filter(|(_, level)| *level > 0.0) {
            *pixel = over(paint(color.to_rgba(), f64::from(level) / 255.0), *pixel);
        }
        // A transformed shape is drawn as the transformed path is.
        let map = Affine::new([0.0, 2.0, -3.0, 1.0, 5.0, 7.0]);
        let shape = Shape::from_path(&(map.inverse() * path), OutlineMode::Spline).unwrap();
        drawing = drawing.layer(shape.transformed(map).unwrap(), Style::fill(color));
    }
    let image = drawing.rasterizer(Rasterizer::Exact).render().unwrap();
    for (index, (pixel, right)) in image.data().chunks(3).zip(right).enumerate() {
        let is_near =
            pixel.iter().zip(right).all(|(&a, b)| (f64::from(a) - 255.0 * b).abs() <= 2.0);
        assert!(is_near, "pixel {index}: {pixel:?} is not {right:?}");
    }
}
