//! Drawings whose ink is known, to be painted in any colours.

use fairline::kurbo::{BezPath, PathEl, Rect};
use fairline::text::Typesetter;
use fairline::{Font, Image, PixelFormat, Rasterizer, Style};

use crate::common::{Random, project};

pub const TEXT: &str = "Fig, 8 Ws.";
pub const SIZES: [f64; 5] = [9.0, 12.0, 17.0, 28.0, 48.0];

/// Ink and background, with straight alpha.
pub const SCHEMES: [[[u8; 4]; 2]; 7] = [
    [[0, 0, 0, 255], [255, 255, 255, 255]],
    [[230, 230, 210, 255], [16, 24, 64, 255]],
    [[200, 40, 40, 255], [40, 150, 60, 255]],
    [[255, 230, 0, 255], [255, 255, 255, 255]],
    [[110, 110, 110, 255], [190, 190, 190, 255]],
    [[255, 255, 255, 255], [255, 255, 255, 0]],
    [[20, 60, 220, 128], [20, 60, 220, 0]],
];

/// Ink from 0 to 1 in each pixel.
#[derive(Clone)]
pub struct Coverage {
    pub width: usize,
    pub ink: Vec<f64>,
}

impl Coverage {
    pub fn text(font: &Font, size: f64, text: &str, rasterizer: Rasterizer) -> Self {
        Self::styled(font, size, text, rasterizer, Style::default(), (0.0, 0.0))
    }

    /// Text moved right and down by some pixels.
    pub fn moved(font: &Font, size: f64, text: &str, by: (f64, f64)) -> Self {
        Self::styled(font, size, text, Rasterizer::Exact, Style::default(), by)
    }

    pub fn styled(
        font: &Font,
        size: f64,
        text: &str,
        rasterizer: Rasterizer,
        style: Style,
        (right, down): (f64, f64),
    ) -> Self {
        let layout = Typesetter::new(font).size(size).layout(text).unwrap();
        let view =
            Rect::from_origin_size((-2.3 - right, down - 0.4 * size), (6.0 * size, 1.5 * size));
        let drawing = layout.drawing(style).view(view).rasterizer(rasterizer);
        let image = drawing.render().unwrap();
        let greys = image.data().iter().step_by(image.format().channels());
        let ink = greys.map(|&grey| 1.0 - f64::from(grey) / 255.0).collect();
        Self { width: image.width() as usize, ink }
    }

    /// Exact along each of 64 strips in a row of pixels.
    pub fn disc(radius: f64, width: usize) -> Self {
        let centre = Self::centre(width);
        let pixel = |index: usize| {
            let (x, y) = ((index % width) as f64 - centre.0, (index / width) as f64 - centre.1);
            let strip = |strip| {
                let down = y + (f64::from(strip) + 0.5) / 64.0;
                let half = (radius * radius - down * down).max(0.0).sqrt();
                (half.min(x + 1.0) - x.max(-half)).max(0.0) / 64.0
            };
            (0..64).map(strip).sum()
        };
        Self { width, ink: (0..width * width).map(pixel).collect() }
    }

    pub fn centre(width: usize) -> (f64, f64) {
        (width as f64 / 2.0 + 0.3, width as f64 / 2.0 + 0.2)
    }

    /// As tiny-skia draws it by itself, with 4×4 samples.
    pub fn plain_skia(path: &BezPath, width: usize, height: usize) -> Self {
        let mut builder = tiny_skia::PathBuilder::new();
        fairline::kurbo::flatten(path, 0.001, |element| match element {
            PathEl::MoveTo(to) => builder.move_to(to.x as f32, to.y as f32),
            PathEl::LineTo(to) => builder.line_to(to.x as f32, to.y as f32),
            _ => builder.close(),
        });
        let mut mask = tiny_skia::Mask::new(width as u32, height as u32).unwrap();
        let (rule, transform) = Default::default();
        mask.fill_path(&builder.finish().unwrap(), rule, true, transform);
        Self { width, ink: mask.data().iter().map(|&ink| f64::from(ink) / 255.0).collect() }
    }

    /// Adds some levels to each partly covered pixel.
    pub fn on_edges(&self, mut levels: impl FnMut() -> f64) -> Self {
        let mut changed = self.clone();
        for ink in changed.ink.iter_mut().filter(|ink| 0.0 < **ink && **ink < 1.0) {
            *ink = (*ink + levels() / 255.0).clamp(0.0, 1.0);
        }
        changed
    }

    pub fn noisy(&self, random: &mut Random) -> Self {
        self.on_edges(|| random.between(-12.0, 12.0))
    }

    pub fn paint(&self, [ink, background]: [[u8; 4]; 2]) -> Image {
        let pixel = |&share: &f64| {
            [0, 1, 2, 3].map(|c| {
                (share * f64::from(ink[c]) + (1.0 - share) * f64::from(background[c]) + 0.5) as u8
            })
        };
        let (width, height) = (self.width as u32, (self.ink.len() / self.width) as u32);
        let data = self.ink.iter().flat_map(pixel).collect();
        Image::new(width, height, PixelFormat::Rgba, data).unwrap()
    }
}

pub fn fonts_and_sizes() -> impl Iterator<Item = (Font, f64, String)> {
    let open = |name: &str| Font::open(project(&format!("fonts/{name}"))).unwrap();
    let inter = |weight| open("Inter-roman.var.ttf").variation("wght", weight).unwrap();
    let fonts = [open("DejaVuSans.ttf"), open("Cantarell-Regular.otf"), inter(200.0), inter(900.0)];
    fonts.into_iter().flat_map(|font| {
        SIZES.map(|size| (font.clone(), size, format!("{} {} {size}", font.name(), font.weight())))
    })
}
