//! First masks with hinting, and distance fields.

use std::hint::black_box;

use fairline::{Font, GlyphId, GlyphRasterizer, Hinting, MaskKind, MaskOptions, OutlineMode};
use freetype::face::LoadFlag;
use swash::scale::{Render, ScaleContext, Source, image::Image};

use crate::fonts::Sample;
use crate::timing::{best_of_turns, figure, time};

const SIZES: [f64; 3] = [12.0, 16.0, 24.0];

const FIELD_SIZE: f64 = 32.0;
/// FreeType's default spread is 8 px each way.
const FIELD_RANGE: f64 = 16.0;

/// Draws each of a sample's glyphs at a size. No engine keeps a hinted glyph, so each mask is a
/// first one; each has opened the font, and keeps what it learns about the font as a whole.
type Job<'a> = Box<dyn FnMut(f64) + 'a>;

fn fairline(sample: &Sample, mode: OutlineMode, options: MaskOptions) -> Job<'_> {
    let font = Font::from_bytes(sample.bytes).unwrap();
    Box::new(move |size| {
        let mut glyphs = GlyphRasterizer::new(&font).outline(mode).options(options);
        for &(_, id) in &sample.glyphs {
            black_box(glyphs.rasterize_glyph(GlyphId(id.into()), size, (0.0, 0.0)).unwrap());
        }
    })
}

fn freetype(sample: &Sample, flags: LoadFlag, mode: freetype::RenderMode) -> Job<'_> {
    let face = freetype::Library::init().unwrap().new_memory_face2(sample.bytes, 0).unwrap();
    Box::new(move |size| {
        face.set_pixel_sizes(0, size as u32).unwrap();
        for &(_, id) in &sample.glyphs {
            face.load_glyph(id.into(), flags | LoadFlag::NO_BITMAP).unwrap();
            face.glyph().render_glyph(mode).unwrap();
        }
    })
}

fn swash(sample: &Sample) -> Job<'_> {
    let font = swash::FontRef::from_index(sample.bytes, 0).unwrap();
    let (mut context, mut image) = (ScaleContext::new(), Image::new());
    Box::new(move |size| {
        let mut scaler = context.builder(font).size(size as f32).hint(true).build();
        for &(_, id) in &sample.glyphs {
            image.clear();
            assert!(Render::new(&[Source::Outline]).render_into(&mut scaler, id, &mut image));
        }
    })
}

fn table(sample: &Sample, heading: &str, sizes: &[f64], mut jobs: Vec<(&str, Job)>) {
    let count = jobs.len();
    let times: Vec<_> =
        sizes.iter().map(|&size| best_of_turns(count, |at| time(|| jobs[at].1(size)))).collect();
    println!("\n| {} | {heading} |\n|---|---|", sample.title);
    for (at, (name, _)) in jobs.iter().enumerate() {
        let each = times.iter().map(|all| figure(all[at] * 1e6 / sample.glyphs.len() as f64));
        println!("| {name} | {} |", each.collect::<Vec<_>>().join(" / "));
    }
}

pub fn measure(sample: &Sample) {
    use OutlineMode::{Exact, Spline};
    use freetype::RenderMode::{Normal, Sdf};
    let [light, full] = [Hinting::Light, Hinting::Full].map(|own| MaskOptions::new().hinting(own));
    let automatic = LoadFlag::TARGET_LIGHT | LoadFlag::FORCE_AUTOHINT;
    let jobs = vec![
        ("Fairline, light", fairline(sample, Spline, light)),
        ("Fairline, light, exact outlines", fairline(sample, Exact, light)),
        ("FreeType, light", freetype(sample, automatic, Normal)),
        ("Fairline, full", fairline(sample, Spline, full)),
        ("Fairline, full, exact outlines", fairline(sample, Exact, full)),
        ("FreeType, full", freetype(sample, LoadFlag::DEFAULT, Normal)),
        ("swash, full", swash(sample)),
    ];
    table(sample, "A hinted first mask, µs at 12 / 16 / 24 px", &SIZES, jobs);

    let field = MaskOptions::new().range(FIELD_RANGE);
    let jobs = vec![
        ("Fairline, sdf", fairline(sample, Spline, field.kind(MaskKind::Sdf))),
        ("Fairline, msdf", fairline(sample, Spline, field.kind(MaskKind::Msdf))),
        ("FreeType, sdf", freetype(sample, LoadFlag::NO_HINTING, Sdf)),
    ];
    table(sample, "A distance field of range 16, µs at 32 px", &[FIELD_SIZE], jobs);
}
