//! Three sets of icons from npm, beside resvg. `FAIRLINE_ICONS` names their `node_modules`.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::support::{distances, keep, look_alike, ours, resvg, sides, tree};

const SETS: [&str; 3] = ["lucide-static/icons", "@twemoji/svg", "flag-icons/flags"];

fn files(set: &str) -> Vec<PathBuf> {
    let folder =
        Path::new(&std::env::var_os("FAIRLINE_ICONS").expect("set FAIRLINE_ICONS")).join(set);
    let names = fairline::render::files_in(&folder).unwrap();
    names.into_iter().map(|name| folder.join(name.unwrap())).collect()
}

#[test]
#[ignore = "reads the icon sets"]
fn icons_look_as_they_do_in_resvg() {
    let mut counts = [0, 0];
    for set in SETS {
        let differs = |file: &&PathBuf| {
            let bytes = std::fs::read(file).unwrap();
            let ours = ours(&bytes, 128);
            let theirs = resvg(&tree(&bytes, None), sides(&ours), 1);
            let differs = !look_alike(&theirs, &ours);
            if differs {
                keep(&file.display().to_string(), &[&theirs, &ours]);
            }
            differs
        };
        let files = files(set);
        let matched = files.len() - files.par_iter().filter(differs).count();
        println!("{set}: {matched} of {} look alike", files.len());
        counts = [counts[0] + matched, counts[1] + files.len()];
    }
    assert!(counts[1] > 5000 && 100 * counts[0] >= 98 * counts[1]);
}

/// The truth is resvg's own picture at 32 times the size, averaged. Every twentieth icon is measured.
#[test]
#[ignore = "reads the icon sets"]
fn small_icons_are_truer_than_in_resvg() {
    println!("| Set | px | Mean error, ours / resvg | Worst pixel, ours / resvg | Ours is truer |");
    for (set, width) in SETS.into_iter().flat_map(|set| [(set, 16), (set, 24)]) {
        let errors = |file: &PathBuf| {
            let bytes = std::fs::read(file).unwrap();
            let (ours, tree) = (ours(&bytes, width), tree(&bytes, None));
            let [theirs, truth] = [1, 32].map(|samples| resvg(&tree, sides(&ours), samples));
            let [ours, theirs] = [ours, theirs].map(|own| distances(&own, &truth));
            let mean = |all: &[f64]| all.iter().sum::<f64>() / all.len() as f64;
            let worst = |all: &[f64]| all.iter().copied().fold(0.0, f64::max);
            [
                mean(&ours),
                mean(&theirs),
                worst(&ours),
                worst(&theirs),
                (mean(&ours) <= mean(&theirs)).into(),
            ]
        };
        let all: Vec<[f64; 5]> = files(set).par_iter().step_by(20).map(errors).collect();
        let [a, b, c, d, share] =
            [0, 1, 2, 3, 4].map(|at| all.iter().map(|own| own[at]).sum::<f64>() / all.len() as f64);
        println!(
            "| {set} | {width} | {a:.2} / {b:.2} | {c:.0} / {d:.0} | {:.0}% of {} |",
            100.0 * share,
            all.len()
        );
        assert!(a < b && c < d);
    }
}
