//! Drawing with both renderers, and looking at pixels.

use fairline::kurbo::{Rect, Shape as _};
use fairline::render::Svg;
use fairline::{Color, Drawing, Group, Image, OutlineMode, PixelFormat, Rasterizer, Shape};

pub const RED: Color = Color::rgb(255, 0, 0);
pub const BLUE: Color = Color::rgb(0, 0, 255);

/// The side of the square that scenes are drawn in, in units and in pixels.
pub const SIDE: f64 = 32.0;

pub fn rect(x0: f64, y0: f64, x1: f64, y1: f64) -> Shape {
    Shape::from_path(&Rect::new(x0, y0, x1, y1).to_path(0.0), OutlineMode::Exact).unwrap()
}

pub fn all() -> Shape {
    rect(0.0, 0.0, SIDE, SIDE)
}

pub fn framed(group: Group) -> Drawing {
    let drawing = Drawing::new().group(group).view(Rect::new(0.0, 0.0, SIDE, SIDE)).scale(1.0);
    drawing.background(Color::TRANSPARENT).rasterizer(Rasterizer::Exact)
}

/// A document of 32×32 pixels.
pub fn page(content: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="32" height="32">{content}</svg>"#)
}

pub fn ours(svg: &[u8], width: u32) -> Image {
    Svg::from_bytes(svg).unwrap().drawing().width(width).render().unwrap()
}

/// Red, green, blue and alpha in levels of 255, premultiplied.
pub type Pixel = [f64; 4];

pub fn premultiplied([red, green, blue, alpha]: Pixel) -> Pixel {
    [red * alpha / 255.0, green * alpha / 255.0, blue * alpha / 255.0, alpha]
}

pub fn pixels(image: &Image) -> Vec<Pixel> {
    let rgba = image::DynamicImage::from(image.clone()).into_rgba8();
    rgba.pixels().map(|pixel| premultiplied(pixel.0.map(f64::from))).collect()
}

/// Checks each pixel against a function of its centre, with y up, wherever that has a value.
#[track_caller]
pub fn assert_shows(group: Group, levels: f64, truth: impl Fn(f64, f64) -> Option<Pixel>) {
    let mut checked = 0;
    for (index, found) in pixels(&framed(group).render().unwrap()).into_iter().enumerate() {
        let (x, y) = (index as f64 % SIDE + 0.5, SIDE - 0.5 - (index as f64 / SIDE).floor());
        let Some(wanted) = truth(x, y) else { continue };
        assert!(distance(found, wanted) <= levels, "({x}, {y}) is {found:?}, not {wanted:?}");
        checked += 1;
    }
    assert!(checked > 500);
}

pub fn distance(a: Pixel, b: Pixel) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

/// The distance between two pictures' pixels, one by one.
pub fn distances(a: &Image, b: &Image) -> Vec<f64> {
    assert_eq!((a.width(), a.height()), (b.width(), b.height()));
    pixels(a).into_iter().zip(pixels(b)).map(|(a, b)| distance(a, b)).collect()
}

/// Whether two pictures differ by no more than anti-aliasing. No pixel may differ by more than 8
/// levels plus three quarters of the contrast of the 3×3 pixels round it, in the picture where that
/// is greater. So an edge may be off by part of a pixel, but no line, however thin, may be missing.
pub fn look_alike(a: &Image, b: &Image) -> bool {
    let (width, height, both) = (a.width() as usize, a.height() as usize, [pixels(a), pixels(b)]);
    let contrast = |own: &[Pixel], x: usize, y: usize| {
        let rows = y.saturating_sub(1)..height.min(y + 2);
        let near = rows.flat_map(|y| &own[y * width..][x.saturating_sub(1)..width.min(x + 2)]);
        let pairs = near.clone().flat_map(|&a| near.clone().map(move |&b| distance(a, b)));
        pairs.fold(0.0, f64::max)
    };
    sides(a) == sides(b)
        && (0..width * height).all(|at| {
            let excess = distance(both[0][at], both[1][at]) - 8.0;
            excess <= 0.0
                || both.iter().any(|own| excess <= 0.75 * contrast(own, at % width, at / width))
        })
}

pub fn mean_distance(a: &Image, b: &Image) -> f64 {
    distances(a, b).iter().sum::<f64>() / f64::from(a.width() * a.height())
}

pub fn tree(svg: &[u8], folder: Option<&std::path::Path>) -> usvg::Tree {
    let options = usvg::Options { resources_dir: folder.map(Into::into), ..Default::default() };
    usvg::Tree::from_data(svg, &options, &usvg::Resolvers::default()).unwrap()
}

/// resvg's picture of a width and height, as the mean of `samples`×`samples` for each pixel.
pub fn resvg(tree: &usvg::Tree, [width, height]: [u32; 2], samples: u32) -> Image {
    let mut large = tiny_skia::Pixmap::new(width * samples, height * samples).unwrap();
    let scale = (width * samples) as f32 / tree.size().width();
    resvg::render(tree, tiny_skia::Transform::from_scale(scale, scale), &mut large.as_mut());
    let mut sums = vec![[0_u32; 4]; (width * height) as usize];
    for (y, row) in (0..).zip(large.data().chunks(4 * large.width() as usize)) {
        let cells = &mut sums[(y / samples * width) as usize..];
        for (sum, run) in cells.iter_mut().zip(row.as_chunks::<4>().0.chunks(samples as usize)) {
            for &[red, green, blue, alpha] in run {
                let [a, b, c, d] = *sum;
                *sum = [a + red as u32, b + green as u32, c + blue as u32, d + alpha as u32];
            }
        }
    }
    let straight = |[red, green, blue, alpha]: [u32; 4]| {
        let share =
            |part: u32, whole: u32| (255.0 * part as f64 / whole.max(1) as f64).round() as u8;
        [
            share(red, alpha),
            share(green, alpha),
            share(blue, alpha),
            share(alpha, 255 * samples * samples),
        ]
    };
    Image::new(width, height, PixelFormat::Rgba, sums.into_iter().flat_map(straight).collect())
        .unwrap()
}

pub fn sides(image: &Image) -> [u32; 2] {
    [image.width(), image.height()]
}

/// Keeps pictures to look at, if `FAIRLINE_MISSES` names a folder.
pub fn keep(name: &str, images: &[&Image]) {
    let Some(folder) = std::env::var_os("FAIRLINE_MISSES") else { return };
    for (index, image) in images.iter().enumerate() {
        let name = format!("{}.{index}.png", name.replace('/', "_"));
        image.save(std::path::Path::new(&folder).join(name)).unwrap();
    }
}
