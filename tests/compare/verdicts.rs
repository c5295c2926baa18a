//! Pairs whose right verdict is known from how they were made.

use fairline::compare::Allowance;
use fairline::kurbo::{BezPath, Circle, PathEl, Rect, Shape};
use fairline::text::Typesetter;
use fairline::{Color, Font, Image, Length, PixelFormat, Rasterizer, Stroke, Style};

use crate::common::{Random, Sandbox, project};

const TEXT: &str = "Fig, 8 Ws.";
const SIZES: [f64; 5] = [9.0, 12.0, 17.0, 28.0, 48.0];

/// Ink and background, with straight alpha.
const SCHEMES: [[[u8; 4]; 2]; 7] = [
    [[0, 0, 0, 255], [255, 255, 255, 255]],
    [[230, 230, 210, 255], [16, 24, 64, 255]],
    [[200, 40, 40, 255], [40, 150, 60, 255]],
    [[255, 230, 0, 255], [255, 255, 255, 255]],
    [[110, 110, 110, 255], [190, 190, 190, 255]],
    [[255, 255, 255, 255], [255, 255, 255, 0]],
    [[20, 60, 220, 128], [20, 60, 220, 0]],
];

/// The strictest preset that passes a pair.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Passes {
    Default,
    Loose,
    Neither,
}

/// Ink from 0 to 1 in each pixel.
#[derive(Clone)]
struct Coverage {
    width: usize,
    ink: Vec<f64>,
}

impl Coverage {
    fn text(font: &Font, size: f64, text: &str, rasterizer: Rasterizer) -> Self {
        Self::styled(font, size, text, rasterizer, Style::default())
    }

    fn styled(font: &Font, size: f64, text: &str, rasterizer: Rasterizer, style: Style) -> Self {
        let layout = Typesetter::new(font).size(size).layout(text).unwrap();
        let view = Rect::from_origin_size((-2.3, -0.4 * size), (6.0 * size, 1.5 * size));
        let drawing = layout.drawing(style).view(view).rasterizer(rasterizer);
        let image = drawing.render().unwrap();
        let greys = image.data().iter().step_by(image.format().channels());
        let ink = greys.map(|&grey| 1.0 - f64::from(grey) / 255.0).collect();
        Self { width: image.width() as usize, ink }
    }

    /// Exact along each of 64 strips in a row of pixels.
    fn disc(radius: f64, width: usize) -> Self {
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

    fn centre(width: usize) -> (f64, f64) {
        (width as f64 / 2.0 + 0.3, width as f64 / 2.0 + 0.2)
    }

    /// As tiny-skia draws it by itself, with 4×4 samples.
    fn plain_skia(path: &BezPath, width: usize, height: usize) -> Self {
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
    fn on_edges(&self, mut levels: impl FnMut() -> f64) -> Self {
        let mut changed = self.clone();
        for ink in changed.ink.iter_mut().filter(|ink| 0.0 < **ink && **ink < 1.0) {
            *ink = (*ink + levels() / 255.0).clamp(0.0, 1.0);
        }
        changed
    }

    fn noisy(&self, random: &mut Random) -> Self {
        self.on_edges(|| random.between(-12.0, 12.0))
    }

    fn paint(&self, [ink, background]: [[u8; 4]; 2]) -> Image {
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

/// Checks the verdicts in every scheme of colours. The images take turns at being the reference.
#[track_caller]
fn check(label: &str, mut pair: [&Coverage; 2], right: &[Passes]) {
    for scheme in SCHEMES {
        let [expected, actual] = &pair.map(|coverage| coverage.paint(scheme));
        let default = Allowance::default().compare(expected, actual);
        let loose = Allowance::loose().compare(expected, actual);
        let verdict = match (default.is_match(), loose.is_match()) {
            (true, true) => Passes::Default,
            (false, true) => Passes::Loose,
            (false, false) => Passes::Neither,
            (true, false) => panic!("{label}: the loose preset is the stricter"),
        };
        assert!(right.contains(&verdict), "{label} {scheme:?}: {default}; loosely, {loose}");
        pair.reverse();
    }
}

fn fonts_and_sizes() -> impl Iterator<Item = (Font, f64, String)> {
    let open = |name: &str| Font::open(project(&format!("fonts/{name}"))).unwrap();
    let inter = |weight| open("Inter-roman.var.ttf").variation("wght", weight).unwrap();
    let fonts = [open("DejaVuSans.ttf"), open("Cantarell-Regular.otf"), inter(200.0), inter(900.0)];
    fonts.into_iter().flat_map(|font| {
        SIZES.map(|size| (font.clone(), size, format!("{} {} {size}", font.name(), font.weight())))
    })
}

#[test]
fn the_eleven_cases_get_the_verdicts_in_their_names() {
    let files = std::fs::read_dir(project("tests/compare/cases")).unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let names: Vec<_> =
        names.filter_map(|name| Some(name.strip_suffix(".actual.png")?.to_owned())).collect();
    assert_eq!(names.len(), 11);
    for name in names {
        let run = Sandbox::new().diff(&crate::case(&name), &[]);
        assert_eq!(run.code, Some(name.starts_with("differs").into()), "{name}: {run:?}");
    }
}

#[test]
fn text_gets_the_same_verdicts_in_other_fonts_sizes_and_colours() {
    let mut random = Random(1);
    for (font, size, label) in fonts_and_sizes() {
        let draw = |text: &str| Coverage::text(&font, size, text, Rasterizer::Exact);
        let (whole, no_stop) = (draw(TEXT), draw(TEXT.trim_end_matches('.')));
        let mut hairline = whole.clone();
        hairline.ink[2..whole.width - 2].fill(0.15);
        let mut moved = whole.clone();
        moved.ink.rotate_right(1);
        let changes = [
            ("noise", whole.noisy(&mut random), Passes::Default),
            ("10 levels bolder", whole.on_edges(|| 10.0), Passes::Loose),
            ("no stop, amid noise", no_stop.noisy(&mut random), Passes::Neither),
            ("no stop", no_stop, Passes::Neither),
            ("comma for stop", draw(&TEXT.replace('.', ",")), Passes::Neither),
            ("hairline", hairline, Passes::Neither),
            ("moved", moved, Passes::Neither),
        ];
        for (kind, changed, right) in changes {
            check(&format!("{label}, {kind}"), [&whole, &changed], &[right]);
        }
    }
}

#[test]
fn the_loose_preset_accepts_tiny_skia_against_exact_but_not_lost_punctuation() {
    for (font, size, label) in fonts_and_sizes() {
        let exact = Coverage::text(&font, size, TEXT, Rasterizer::Exact);
        let skia = |text: &str| Coverage::text(&font, size, text, Rasterizer::TinySkia);
        check(&label, [&exact, &skia(TEXT)], &[Passes::Default, Passes::Loose]);
        check(&label, [&exact, &skia(TEXT.trim_end_matches('.'))], &[Passes::Neither]);
        check(&label, [&exact, &skia(&TEXT.replace('.', ","))], &[Passes::Neither]);
    }
}

#[test]
fn the_loose_preset_accepts_tiny_skia_against_exact_for_lines_thinner_than_a_pixel() {
    for width in [0.1, 0.15, 0.22, 0.4] {
        let stroke = Stroke::new(Color::BLACK).width(Length::Pixels(width));
        let style = Style::fill(Color::TRANSPARENT).stroke(stroke);
        let draw = |text, by| Coverage::styled(&Font::builtin(), 40.0, text, by, style.clone());
        let (exact, label) = (draw(TEXT, Rasterizer::Exact), format!("{width} px"));
        let skia = draw(TEXT, Rasterizer::TinySkia);
        check(&label, [&exact, &skia], &[Passes::Default, Passes::Loose]);
    }
}

#[test]
fn an_outline_that_grows_by_less_than_the_edge_allowance_is_caught() {
    let mut random = Random(2);
    for radius in [6.0, 11.5, 20.0, 57.0] {
        let disc = |growth| Coverage::disc(radius + growth, 2 * radius as usize + 12);
        let (plain, label) = (disc(0.0), format!("radius {radius}"));
        check(&label, [&plain, &plain.noisy(&mut random)], &[Passes::Default]);
        check(&label, [&plain, &disc(0.005)], &[Passes::Default]);
        check(&label, [&plain, &disc(0.04)], &[Passes::Loose]);
        check(&label, [&plain, &disc(-0.04)], &[Passes::Loose]);
        check(&label, [&plain, &disc(0.3)], &[Passes::Neither]);
    }
}

#[test]
fn the_loose_preset_accepts_tiny_skia_without_oversampling() {
    for radius in [6.0, 20.0, 57.0] {
        let width = 2 * radius as usize + 12;
        let circle = Circle::new(Coverage::centre(width), radius).to_path(1e-4);
        let pair = [&Coverage::disc(radius, width), &Coverage::plain_skia(&circle, width, width)];
        check(&format!("radius {radius}"), pair, &[Passes::Default, Passes::Loose]);
    }
}
