//! Glyph masks: of new glyphs, at new sizes, and of both again.

use std::hint::black_box;

use crate::Result;
use crate::engines::{Engine, FAIRLINE, FAIRLINE_EXACT, FREETYPE, PEERS};
use crate::fonts::Sample;
use crate::timing::{best_of_turns, figure, time};
use crate::truth::{self, Errors, Window};

const SIZES: [f64; 4] = [16.0, 64.0, 256.0, 1024.0];
const HEADING: &str = "16 / 64 / 256 / 1024 px";

/// The most levels that a pixel of ours may be off.
const PROMISED: f32 = 2.0;

fn draw(engine: &mut Engine, size: f64) {
    engine(size, &mut |at, data, _| {
        black_box((at, data));
    });
}

fn row(figures: impl Iterator<Item = String>) -> String {
    figures.collect::<Vec<_>>().join(" / ")
}

/// Sizes that are spread over the octave round `size`, and are none of the `SIZES`. Each is a whole
/// number of 64ths, as FreeType needs.
fn octave(size: f64) -> impl Iterator<Item = f64> {
    const COUNT: u32 = 16;
    let power = |index: u32| (f64::from(index) + 0.5) / f64::from(COUNT) - 0.5;
    (0..COUNT).map(move |index| (64.0 * size * power(index).exp2()).round() / 64.0)
}

/// Glyphs that have been drawn before: at sizes never used, and at the same size again.
pub fn seen(sample: &Sample) -> Result<()> {
    let all: Vec<_> = [FAIRLINE].into_iter().chain(PEERS).collect();
    let mut engines: Vec<_> = all.iter().map(|(_, open)| open(sample)).collect();
    let errors = SIZES.map(|size| errors(sample, size * 1.125, &mut engines));
    let new = SIZES.map(|size| {
        best_of_turns(all.len(), |index| {
            // Only ours keeps anything for a size, so only ours must be opened again.
            if index == 0 {
                engines[0] = FAIRLINE.1(sample);
            }
            draw(&mut engines[index], size);
            let all = time(|| octave(size).for_each(|size| draw(&mut engines[index], size)));
            all / octave(size).count() as u32
        })
    });
    let again = SIZES
        .map(|size| best_of_turns(all.len(), |index| time(|| draw(&mut engines[index], size))));

    let each = 1e6 / sample.glyphs.len() as f64;
    println!(
        "\n| {} | New size, µs near {HEADING} | Same size again | Worst error |",
        sample.title
    );
    println!("|---|---|---|---|");
    for (index, (name, _)) in all.iter().enumerate() {
        let [new, again] =
            [&new, &again].map(|times| row(times.iter().map(|t| figure(t[index] * each))));
        let worst = row(errors.iter().map(|errors| format!("{:.1}", errors[index].worst)));
        println!("| {name} | {new} | {again} | {worst} |");
    }
    let lead = |times: &Vec<f64>| times[1..].iter().fold(f64::MAX, |a, &b| a.min(b)) / times[0];
    let [new, again] =
        [new, again].map(|times| row(times.iter().map(|t| format!("{:.1}", lead(t)))));
    println!("| Fastest peer ÷ Fairline | {new} | {again} | |");

    if errors.iter().any(|errors| errors[0].worst > PROMISED) {
        return Err(format!("a mask of ours is more than {PROMISED} levels off").into());
    }
    Ok(())
}

fn errors(sample: &Sample, size: f64, engines: &mut [Engine]) -> Vec<Errors> {
    let truths = sample.paths(size).into_iter().map(|path| {
        let window = Window::round(&path, 1.0);
        (truth::coverage(&truth::polygons(&path), truth::non_zero, window), window)
    });
    let truths: Vec<_> = truths.collect();
    let measure = |engine: &mut Engine| {
        let (mut errors, mut truths) = (Errors::default(), truths.iter());
        engine(size, &mut |at, data, channels| {
            let (truth, window) = truths.next().expect("one mask a glyph");
            let mask: Vec<u8> = data.chunks(channels).map(|pixel| pixel[channels - 1]).collect();
            errors.add(truth, *window, &mask, at);
        });
        assert!(truths.next().is_none(), "one mask a glyph");
        errors
    };
    engines.iter_mut().map(measure).collect()
}

/// Glyphs that have never been drawn: in a font that is open, and in one that is not.
pub fn unseen(sample: &Sample) -> Result<()> {
    const TEN_SIZES: [f64; 10] = [10.0, 12.0, 14.0, 16.0, 18.0, 20.0, 24.0, 32.0, 40.0, 48.0];
    let first = [FAIRLINE, FAIRLINE_EXACT, FREETYPE];
    let times = SIZES.map(|size| {
        best_of_turns(first.len(), |index| {
            let mut engine = first[index].1(sample);
            time(|| draw(&mut engine, size))
        })
    });
    let all: Vec<_> =
        first.into_iter().chain(PEERS.into_iter().filter(|peer| peer.0 != FREETYPE.0)).collect();
    let opening = best_of_turns(all.len(), |index| {
        time(|| {
            let mut engine = all[index].1(sample);
            TEN_SIZES.iter().for_each(|&size| draw(&mut engine, size));
        })
    });
    let mut engines: Vec<_> = all.iter().map(|(_, open)| open(sample)).collect();
    let errors = errors(sample, SIZES[0], &mut engines);

    let each = 1e6 / sample.glyphs.len() as f64;
    println!(
        "\n| {} | First mask, µs at {HEADING} | ÷ FreeType | New font, ms | Worst error at 16 px |",
        sample.title
    );
    println!("|---|---|---|---|---|");
    for (index, (name, _)) in all.iter().enumerate() {
        let known = || times.iter().filter(|_| index < first.len());
        let micros = row(known().map(|times| figure(times[index] * each)));
        let ratios = row(known().map(|times| format!("{:.1}", times[index] / times[2])));
        let (ms, worst) = (figure(opening[index] * 1e3), errors[index].worst);
        println!("| {name} | {micros} | {ratios} | {ms} | {worst:.1} |");
    }
    Ok(())
}

/// Only draws, for a profiler.
pub fn profile(sample: &Sample, job: &str, size: f64) {
    let open = if job == "exact" { FAIRLINE_EXACT.1 } else { FAIRLINE.1 };
    let (mut engine, start) = (open(sample), std::time::Instant::now());
    while start.elapsed().as_secs() < 1 {
        if job != "again" {
            engine = open(sample);
        }
        draw(&mut engine, size);
    }
}
