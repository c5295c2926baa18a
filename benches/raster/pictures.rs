//! Whole pictures: a page of text, and one shape of many points.

use std::f64::consts::TAU;

use fairline::kurbo::{Affine, BezPath, Point, Rect, Vec2};
use fairline::{Color, Contour, Drawing, Format, OutlineMode, Rasterizer, Shape, Style, Unit};
use rayon::ThreadPoolBuilder;
use vello_cpu::{Pixmap, RenderContext, Resources};

use crate::timing::{best_of_turns, figure, time};
use crate::truth::{self, Errors, Window};
use crate::{Result, fonts};

const SIDE: u16 = 4096;

/// The same picture, for us and as paths with their places.
struct Scene {
    title: &'static str,
    drawing: Drawing,
    paths: Vec<BezPath>,
    places: Vec<(usize, Vec2)>,
}

impl Scene {
    fn new(
        title: &'static str,
        shape: Shape,
        paths: Vec<BezPath>,
        places: Vec<(usize, Vec2)>,
    ) -> Self {
        let view = Rect::new(0.0, 0.0, SIDE.into(), SIDE.into());
        let drawing = Drawing::new().layer(shape, Style::default()).view(view).unit(Unit::Pixel);
        Self { title, drawing, paths, places }
    }

    fn page() -> Result<Self> {
        let paths = fonts::CASES[0].load()?.paths(48.0);
        let shapes = paths.iter().map(|path| Shape::from_path(path, OutlineMode::Spline));
        let shapes = shapes.collect::<fairline::Result<Vec<_>>>()?;
        let at =
            |i: usize| Vec2::new(20.0 + 50.37 * (i % 80) as f64, 4030.0 - 63.71 * (i / 80) as f64);
        let places: Vec<_> = (0..5000).map(|i| (i % paths.len(), at(i))).collect();
        let mut page = Shape::default();
        places.iter().for_each(|&(glyph, at)| page.append(&shapes[glyph], at));
        Ok(Self::new("5,000 glyphs at 48 px", page, paths, places))
    }

    fn gear() -> Result<Self> {
        let points = (0..100_000).map(|i| {
            let angle = TAU * f64::from(i) / 1e5;
            let radius = 1700.0 + 200.0 * (7.0 * angle).sin() + 60.0 * (180.0 * angle).sin();
            Point::new(2048.0, 2048.0) + radius * Vec2::from_angle(angle)
        });
        let curve = Contour::closed(points).solve()?;
        let paths = vec![curve.to_path()];
        Ok(Self::new("100,000 points", curve.into(), paths, vec![(0, Vec2::ZERO)]))
    }

    fn vello(&self, context: &mut RenderContext, resources: &mut Resources, out: &mut Pixmap) {
        context.reset();
        for &(path, at) in &self.places {
            context.set_transform(Affine::new([1.0, 0.0, 0.0, -1.0, at.x, f64::from(SIDE) - at.y]));
            context.fill_path(&self.paths[path]);
        }
        context.flush();
        context.render(out, resources);
    }

    fn measure(&self) -> Result<()> {
        let pool = |threads| ThreadPoolBuilder::new().num_threads(threads).build();
        let (one, two) = (pool(1)?, pool(2)?);
        let exact = self.drawing.clone().rasterizer(Rasterizer::Exact);
        let clear = exact.clone().background(Color::TRANSPARENT);
        let jobs = [
            ("`exact`, one thread", &exact, &one),
            ("`exact`, two threads", &exact, &two),
            ("`exact`, one thread, with alpha", &clear, &one),
            ("default, one thread", &self.drawing, &one),
            ("default, two threads", &self.drawing, &two),
        ];
        let (mut context, mut resources) = (RenderContext::new(SIDE, SIDE), Resources::new());
        let mut pixmap = Pixmap::new(SIDE, SIDE);
        let times = best_of_turns(jobs.len() + 2, |index| match jobs.get(index) {
            Some((_, drawing, pool)) => pool.install(|| time(|| drawing.render())),
            None if index > jobs.len() => one.install(|| {
                time(|| self.vello(&mut context, &mut resources, &mut Pixmap::new(SIDE, SIDE)))
            }),
            None => one.install(|| time(|| self.vello(&mut context, &mut resources, &mut pixmap))),
        });

        let window = Window { left: 0, top: SIDE.into(), width: SIDE.into(), height: SIDE.into() };
        let placed = |&(path, at): &(usize, Vec2)| {
            truth::polygons(&(Affine::translate(at) * &self.paths[path]))
        };
        let polygons: Vec<_> = self.places.iter().flat_map(placed).collect();
        let truth = truth::coverage(&polygons, truth::non_zero, window);
        let report = |name: &str, seconds: f64, mask: Vec<u8>| {
            let mut errors = Errors::default();
            errors.add(&truth, window, &mask, window);
            println!(
                "| {name} | {} | {:.1} | {:.1} |",
                figure(seconds * 1e3),
                errors.mean(),
                errors.worst
            );
            errors.worst
        };
        println!("\n| {}, {SIDE}×{SIDE} | ms | Mean error | Worst error |", self.title);
        println!("|---|---|---|---|");
        for ((name, drawing, _), &seconds) in jobs.iter().zip(&times) {
            let image = drawing.render()?;
            let ink = |pixel: &[u8]| pixel.get(1).copied().unwrap_or(255 - pixel[0]);
            let worst = report(
                name,
                seconds,
                image.data().chunks(image.format().channels()).map(ink).collect(),
            );
            if worst > if name.contains("exact") { 2.0 } else { 20.0 } {
                return Err(format!("{name}: a pixel is {worst} levels off").into());
            }
        }
        for (name, &seconds) in ["the same RGBA", "new RGBA"].iter().zip(&times[jobs.len()..]) {
            let alpha = pixmap.data().iter().map(|pixel| pixel.a).collect();
            report(&format!("vello_cpu, one thread, to {name} pixels"), seconds, alpha);
        }

        for (name, drawing) in
            [("PNG", &self.drawing), ("small PNG", &self.drawing.clone().small_png(true))]
        {
            let mut file = Vec::new();
            let write = |_| {
                file.clear();
                time(|| drawing.write(Format::Png, &mut file))
            };
            let seconds = one.install(|| best_of_turns(1, write))[0];
            let (ms, kilobytes) = (figure(seconds * 1e3), file.len() / 1000);
            println!("| default, one thread, to a {name} of {kilobytes} kB | {ms} | | |");
        }
        Ok(())
    }
}

pub fn run() -> Result<()> {
    Scene::page()?.measure()?;
    Scene::gear()?.measure()
}

/// Only draws, so that a profiler can tell tiny-skia's share of the time from ours.
pub fn tiny_skia_pipeline(scene: &str) -> Result<()> {
    let scene = if scene == "page" { Scene::page()? } else { Scene::gear()? };
    let one = ThreadPoolBuilder::new().num_threads(1).build()?;
    Ok(one.install(|| (0..20).try_for_each(|_| scene.drawing.render().map(drop)))?)
}
