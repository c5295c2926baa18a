//! Glyph masks, warm and cold.

use std::hint::black_box;

use crate::Result;
use crate::engines::{Engine, FAIRLINE, FAIRLINE_EXACT, FONTDUE, FREETYPE, PEERS};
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

pub fn warm(sample: &Sample) -> Result<()> {
    let all: Vec<_> = [FAIRLINE].into_iter().chain(PEERS).collect();
    let mut engines: Vec<_> = all.iter().map(|(_, open)| open(sample)).collect();
    let errors = SIZES.map(|size| errors(sample, size, &mut engines));
    let times = SIZES.map(|size| {
        let mut lengths = Vec::new();
        engines[0](size, &mut |_, data, _| lengths.push(data.len()));
        let fill = || lengths.iter().for_each(|&length| drop(black_box(vec![255_u8; length])));
        best_of_turns(all.len() + 1, |index| match engines.get_mut(index) {
            Some(engine) => time(|| draw(engine, size)),
            None => time(fill),
        })
    });

    let each = 1e6 / sample.glyphs.len() as f64;
    let micros = |index: usize| row(times.iter().map(|times| figure(times[index] * each)));
    println!("\n| {} | µs a glyph at {HEADING} | Mean error | Worst error |", sample.title);
    println!("|---|---|---|---|");
    for (index, (name, _)) in all.iter().enumerate() {
        let mean = row(errors.iter().map(|errors| format!("{:.1}", errors[index].mean())));
        let worst = row(errors.iter().map(|errors| format!("{:.1}", errors[index].worst)));
        println!("| {name} | {} | {mean} | {worst} |", micros(index));
    }
    println!("| Memory fill | {} | | |", micros(all.len()));
    let lead =
        |times: &Vec<f64>| times[1..all.len()].iter().fold(f64::MAX, |a, &b| a.min(b)) / times[0];
    println!(
        "| Fastest peer ÷ Fairline | {} | | |",
        row(times.iter().map(|t| format!("{:.1}", lead(t))))
    );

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

pub fn cold(sample: &Sample) -> Result<()> {
    let first = [FAIRLINE, FAIRLINE_EXACT, FREETYPE];
    let times = SIZES.map(|size| {
        best_of_turns(first.len(), |index| {
            let mut engine = first[index].1(sample);
            time(|| draw(&mut engine, size))
        })
    });
    let all = [FAIRLINE, FAIRLINE_EXACT, FREETYPE, FONTDUE];
    let opening =
        best_of_turns(all.len(), |index| time(|| draw(&mut all[index].1(sample), SIZES[0])));

    let each = 1e6 / sample.glyphs.len() as f64;
    println!(
        "\n| {} | µs for a first mask at {HEADING} | ÷ FreeType | ms to open and draw 94 at 16 px |",
        sample.title
    );
    println!("|---|---|---|---|");
    for (index, (name, _)) in all.iter().enumerate() {
        let known = || times.iter().filter(|_| index < first.len());
        let micros = row(known().map(|times| figure(times[index] * each)));
        let ratios = row(known().map(|times| format!("{:.1}", times[index] / times[2])));
        println!("| {name} | {micros} | {ratios} | {} |", figure(opening[index] * 1e3));
    }
    Ok(())
}
