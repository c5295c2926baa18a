//! Whole pictures, by each engine.

use fairline::{Canvas, Color, Drawing, FillRule, Rasterizer};
use rayon::ThreadPoolBuilder;

use crate::Result;
use crate::engines::skia_path;
use crate::scenes::Scene;
use crate::timing::{best_of_turns, figure, time};

/// Draws the scene, and shows its pixels and the bytes to each.
type Engine<'a> = Box<dyn FnMut(&mut (dyn FnMut(&[u8], usize) + Send)) + Send + 'a>;

type Opener = for<'a> fn(&'a Scene) -> Engine<'a>;

/// Each engine's name on the command line and in the table, and its threads.
const ENGINES: [(&str, &str, usize, Opener); 7] = [
    ("exact", "`Drawing`, exact", 1, |scene| {
        drawing(scene.drawing.clone().rasterizer(Rasterizer::Exact))
    }),
    ("exact2", "the same, two threads", 2, |scene| {
        drawing(scene.drawing.clone().rasterizer(Rasterizer::Exact))
    }),
    ("canvas", "`Canvas`", 1, canvas),
    ("vello", "vello_cpu", 1, vello),
    ("default", "`Drawing`, default", 1, |scene| drawing(scene.drawing.clone())),
    ("default2", "the same, two threads", 2, |scene| drawing(scene.drawing.clone())),
    ("skia", "tiny-skia", 1, skia),
];

fn drawing<'a>(drawing: Drawing) -> Engine<'a> {
    Box::new(move |show| {
        let image = drawing.render().unwrap();
        show(image.data(), image.format().channels());
    })
}

fn canvas(scene: &Scene) -> Engine<'_> {
    let mut canvas = Canvas::new(scene.size[0].into(), scene.size[1].into()).unwrap();
    Box::new(move |show| {
        canvas.clear(Color::WHITE);
        for item in &scene.items {
            match item.pen() {
                Some(pen) => canvas.stroke(&item.path, &pen, scene.flip()).unwrap(),
                None => {
                    canvas.fill(&item.path, item.color, FillRule::NonZero, scene.flip()).unwrap()
                }
            }
        }
        show(canvas.data(), 4);
    })
}

fn vello(scene: &Scene) -> Engine<'_> {
    use vello_cpu::color::{AlphaColor, palette::css::WHITE};
    use vello_cpu::{Pixmap, RenderContext, Resources, kurbo::Rect};
    let [width, height] = scene.size;
    let (mut context, mut resources) = (RenderContext::new(width, height), Resources::new());
    let mut pixmap = Pixmap::new(width, height);
    Box::new(move |show| {
        context.reset();
        context.set_paint(WHITE);
        context.fill_rect(&Rect::new(0.0, 0.0, width.into(), height.into()));
        context.set_transform(scene.flip());
        for item in &scene.items {
            let [red, green, blue, alpha] = item.color.to_rgba();
            context.set_paint(AlphaColor::from_rgba8(red, green, blue, alpha));
            match item.kurbo_pen() {
                Some(pen) => {
                    context.set_stroke(pen);
                    context.stroke_path(&item.path);
                }
                None => context.fill_path(&item.path),
            }
        }
        context.flush();
        context.render(&mut pixmap, &mut resources);
        show(pixmap.data_as_u8_slice(), 4);
    })
}

fn skia(scene: &Scene) -> Engine<'_> {
    use tiny_skia::{FillRule, LineJoin, Paint, Pixmap, Stroke, Transform};
    let paths: Vec<_> =
        scene.items.iter().map(|item| skia_path(scene.flip() * &item.path)).collect();
    let mut pixmap = Pixmap::new(scene.size[0].into(), scene.size[1].into()).unwrap();
    Box::new(move |show| {
        pixmap.fill(tiny_skia::Color::WHITE);
        for (item, path) in scene.items.iter().zip(&paths) {
            let (mut paint, [red, green, blue, alpha]) = (Paint::default(), item.color.to_rgba());
            paint.set_color_rgba8(red, green, blue, alpha);
            match item.stroke {
                Some(width) => {
                    let pen = Stroke {
                        width: width as f32,
                        line_join: LineJoin::Round,
                        ..Stroke::default()
                    };
                    pixmap.stroke_path(path, &paint, &pen, Transform::identity(), None);
                }
                None => {
                    pixmap.fill_path(path, &paint, FillRule::Winding, Transform::identity(), None)
                }
            }
        }
        show(pixmap.data(), 4);
    })
}

pub fn measure(scene: &Scene) -> Result<()> {
    let pools = [
        ThreadPoolBuilder::new().num_threads(1).build()?,
        ThreadPoolBuilder::new().num_threads(2).build()?,
    ];
    let mut engines = ENGINES.map(|(.., open)| open(scene));
    let times = best_of_turns(engines.len(), |index| {
        let engine = &mut engines[index];
        pools[ENGINES[index].2 - 1].install(|| time(|| engine(&mut |_, _| {})))
    });

    let truth = scene.truth();
    println!(
        "\n| {}, {}×{} | ms | Worst error | Pixels over 2 levels off |",
        scene.title, scene.size[0], scene.size[1]
    );
    println!("|---|--:|--:|--:|");
    for ((engine, seconds), (_, name, ..)) in engines.iter_mut().zip(times).zip(ENGINES) {
        engine(&mut |data, channels| {
            let error = |(pixel, right): (&[u8], &[f32; 3])| {
                let errors =
                    (0..3).map(|i| (f32::from(pixel[i.min(channels - 1)]) - right[i]).abs());
                errors.fold(0.0, f32::max)
            };
            let errors = data.chunks(channels).zip(&truth).map(error);
            let (worst, over) =
                (errors.clone().fold(0.0, f32::max), errors.filter(|&e| e > 2.0).count());
            println!("| {name} | {} | {worst:.1} | {over} |", figure(seconds * 1e3));
        });
    }
    Ok(())
}

/// Only draws, for a profiler.
pub fn profile(scene: &Scene, engine: &str) -> Result<()> {
    let (_, _, threads, open) =
        ENGINES.iter().find(|known| known.0 == engine).ok_or("no such engine")?;
    let (mut engine, start) = (open(scene), std::time::Instant::now());
    let mut best = f64::MAX;
    ThreadPoolBuilder::new().num_threads(*threads).build()?.install(|| {
        while start.elapsed().as_secs() < 1 {
            best = best.min(time(|| engine(&mut |_, _| {})).as_secs_f64());
        }
    });
    println!("{} ms", figure(best * 1e3));
    Ok(())
}
