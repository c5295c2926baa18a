//! Each rasterizer, called in the fastest way that its interface offers.

use ab_glyph::Font as _;
use fairline::kurbo::{Affine, BezPath, PathEl, Rect};
use fairline::{Font, GlyphRasterizer, OutlineMode};
use freetype::face::LoadFlag;
use swash::scale::{Render, ScaleContext, Source, image::Image};

use crate::fonts::Sample;
use crate::truth::Window;

/// Takes a mask's place, its bytes, and the bytes to a pixel, of which the last is coverage.
pub type Sink<'a> = &'a mut dyn FnMut(Window, &[u8], usize);

/// Draws all of a sample's glyphs at a size.
pub type Engine<'a> = Box<dyn FnMut(f64, Sink) + 'a>;

pub type Opener = for<'a> fn(&'a Sample) -> Engine<'a>;

pub const FAIRLINE: (&str, Opener) = ("Fairline", |sample| fairline(sample, OutlineMode::Spline));
pub const FAIRLINE_EXACT: (&str, Opener) =
    ("Fairline, exact outlines", |sample| fairline(sample, OutlineMode::Exact));
const FONTDUE: (&str, Opener) = ("fontdue", fontdue);
pub const FREETYPE: (&str, Opener) = ("FreeType", freetype);
pub const PEERS: [(&str, Opener); 6] = [
    FONTDUE,
    FREETYPE,
    ("swash", swash),
    ("ab_glyph", ab_glyph),
    ("vello_cpu (to RGBA)", vello),
    ("tiny-skia", skia),
];

fn place(left: i32, top: i32, width: u32, height: u32) -> Window {
    Window { left, top, width: width as usize, height: height as usize }
}

fn fairline(sample: &Sample, mode: OutlineMode) -> Engine<'_> {
    let mut glyphs = GlyphRasterizer::new(&Font::from_bytes(sample.bytes).unwrap()).outline(mode);
    Box::new(move |size, sink| {
        for &(character, _) in &sample.glyphs {
            let mask = glyphs.rasterize(character, size).unwrap();
            sink(place(mask.left(), mask.top(), mask.width(), mask.height()), mask.data(), 1);
        }
    })
}

fn fontdue(sample: &Sample) -> Engine<'_> {
    let font = fontdue::Font::from_bytes(sample.bytes, Default::default()).unwrap();
    Box::new(move |size, sink| {
        for &(_, id) in &sample.glyphs {
            let (fontdue::Metrics { xmin, ymin, width, height, .. }, data) =
                font.rasterize_indexed(id, size as f32);
            sink(Window { left: xmin, top: ymin + height as i32, width, height }, &data, 1);
        }
    })
}

fn freetype(sample: &Sample) -> Engine<'_> {
    let face = freetype::Library::init().unwrap().new_memory_face2(sample.bytes, 0).unwrap();
    let flags = LoadFlag::NO_HINTING | LoadFlag::NO_BITMAP | LoadFlag::RENDER;
    Box::new(move |size, sink| {
        face.set_char_size(0, (64.0 * size).round() as isize, 72, 72).unwrap();
        for &(_, id) in &sample.glyphs {
            face.load_glyph(id.into(), flags).unwrap();
            let (slot, bitmap) = (face.glyph(), face.glyph().bitmap());
            let (width, height) = (bitmap.pitch() as u32, bitmap.rows() as u32);
            sink(place(slot.bitmap_left(), slot.bitmap_top(), width, height), bitmap.buffer(), 1);
        }
    })
}

fn swash(sample: &Sample) -> Engine<'_> {
    let font = swash::FontRef::from_index(sample.bytes, 0).unwrap();
    let (mut context, mut image) = (ScaleContext::new(), Image::new());
    Box::new(move |size, sink| {
        let mut scaler = context.builder(font).size(size as f32).hint(false).build();
        for &(_, id) in &sample.glyphs {
            image.clear();
            assert!(Render::new(&[Source::Outline]).render_into(&mut scaler, id, &mut image));
            let at = image.placement;
            sink(place(at.left, at.top, at.width, at.height), &image.data, 1);
        }
    })
}

fn ab_glyph(sample: &Sample) -> Engine<'_> {
    let font = ab_glyph::FontRef::try_from_slice(sample.bytes).unwrap();
    let mut data = Vec::new();
    Box::new(move |size, sink| {
        let scale = size as f32 * font.height_unscaled() / font.units_per_em().unwrap();
        for &(_, id) in &sample.glyphs {
            let outline = font.outline_glyph(ab_glyph::GlyphId(id).with_scale(scale)).unwrap();
            let area = outline.px_bounds();
            let (width, height) = (area.width() as u32, area.height() as u32);
            data.resize((width * height) as usize, 0);
            outline
                .draw(|x, y, level| data[(y * width + x) as usize] = (level * 255.0 + 0.5) as u8);
            sink(place(area.min.x as i32, -area.min.y as i32, width, height), &data, 1);
        }
    })
}

/// A path rasterizer's paths, read when first wanted and kept for every size.
struct Paths<P>(Vec<(Rect, P)>);

impl<P> Paths<P> {
    /// The size at which they are kept.
    const SIZE: f64 = 1024.0;

    /// Each path, with its mask's place and its map to the mask's pixels.
    fn at(
        &mut self,
        sample: &Sample,
        size: f64,
        convert: fn(BezPath) -> P,
    ) -> impl Iterator<Item = (Window, Affine, &P)> {
        if self.0.is_empty() {
            let paths = sample.paths(Self::SIZE).into_iter();
            self.0.extend(paths.map(|path| (path.control_box(), convert(path))));
        }
        let scale = size / Self::SIZE;
        self.0.iter().map(move |(bounds, path)| {
            let area = bounds.scale_from_origin(scale).expand();
            let at =
                place(area.x0 as i32, area.y1 as i32, area.width() as u32, area.height() as u32);
            (at, Affine::new([scale, 0.0, 0.0, -scale, -area.x0, area.y1]), path)
        })
    }
}

fn vello(sample: &Sample) -> Engine<'_> {
    use vello_cpu::{Pixmap, RenderContext, ResetOptions, Resources};
    let mut paths = Paths(Vec::new());
    let (mut context, mut resources) = (RenderContext::new(1, 1), Resources::new());
    let mut pixmap = Pixmap::new(1, 1);
    Box::new(move |size, sink| {
        for (at, map, path) in paths.at(sample, size, |path| path) {
            let (width, height) = (at.width as u16, at.height as u16);
            context.reset_with(ResetOptions { size: Some((width, height)), ..Default::default() });
            pixmap.resize(width, height);
            context.set_transform(map);
            context.fill_path(path);
            context.flush();
            context.render(&mut pixmap, &mut resources);
            sink(at, pixmap.data_as_u8_slice(), 4);
        }
    })
}

fn skia(sample: &Sample) -> Engine<'_> {
    let mut paths = Paths(Vec::new());
    Box::new(move |size, sink| {
        for (at, map, path) in paths.at(sample, size, skia_path) {
            let mut mask = tiny_skia::Mask::new(at.width as u32, at.height as u32).unwrap();
            let [a, b, c, d, e, f] = map.as_coeffs().map(|value| value as f32);
            let map = tiny_skia::Transform::from_row(a, b, c, d, e, f);
            mask.fill_path(path, tiny_skia::FillRule::Winding, true, map);
            sink(at, mask.data(), 1);
        }
    })
}

pub fn skia_path(path: BezPath) -> tiny_skia::Path {
    let mut out = tiny_skia::PathBuilder::new();
    for element in path {
        match element {
            PathEl::MoveTo(a) => out.move_to(a.x as f32, a.y as f32),
            PathEl::LineTo(a) => out.line_to(a.x as f32, a.y as f32),
            PathEl::QuadTo(a, b) => out.quad_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32),
            PathEl::CurveTo(a, b, c) => {
                out.cubic_to(
                    a.x as f32, a.y as f32, b.x as f32, b.y as f32, c.x as f32, c.y as f32,
                );
            }
            PathEl::ClosePath => out.close(),
        }
    }
    out.finish().unwrap()
}
