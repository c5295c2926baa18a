//! resvg's test suite. A case passes if its picture and the expected one [`look_alike`].

use std::path::Path;

use fairline::render::Svg;
use fairline::{Image, PixelFormat};
use rayon::prelude::*;

use crate::common::{Sandbox, corpus};
use crate::support::{keep, look_alike, mean_distance, resvg, sides, tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Passes,
    /// It matches resvg's picture drawn four times as large and averaged, and is nearer to that
    /// than the expected picture is.
    Truer,
    /// It has an enlarged image, which we filter bilinearly and the expected picture bicubically. It
    /// matches resvg's picture with our filter. SVG allows both, and this is not counted as a pass.
    OtherFilter,
    /// resvg misses too.
    BothMiss,
    Misses,
}

/// Our verdict, and whether resvg passes.
fn judge(case: &Path, name: &str, sandbox: &Sandbox) -> (Verdict, bool) {
    let expected = image::open(case.with_extension("png")).unwrap().into_rgba8();
    let (width, height) = expected.dimensions();
    let expected = Image::new(width, height, PixelFormat::Rgba, expected.into_raw()).unwrap();
    // The suite keeps its images above its cases, where no link may lead.
    let bytes = std::fs::read(case).unwrap();
    let text = String::from_utf8(bytes.clone()).map(|text| text.replace("../../../resources/", ""));
    let copy = name.replace('/', "_");
    sandbox.write(&copy, text.map_or(bytes.clone(), String::into_bytes));

    let tree = std::panic::catch_unwind(|| tree(&bytes, case.parent())).ok();
    let theirs = |samples| tree.as_ref().map(|tree| resvg(tree, sides(&expected), samples));
    let resvg_passes = theirs(1).is_some_and(|image| look_alike(&expected, &image));
    let ours = Svg::open(sandbox.path(&copy)).and_then(|svg| svg.drawing().width(width).render());
    let missed = if resvg_passes { Verdict::Misses } else { Verdict::BothMiss };
    let Ok(ours) = ours.inspect_err(|error| println!("{error}")) else {
        return (missed, resvg_passes);
    };
    if look_alike(&expected, &ours) {
        return (Verdict::Passes, resvg_passes);
    }
    let truth = resvg_passes.then(|| theirs(4)).flatten().unwrap_or(expected.clone());
    keep(name, &[&expected, &ours, &truth]);
    let is_truer = resvg_passes
        && look_alike(&truth, &ours)
        && mean_distance(&truth, &ours) < mean_distance(&truth, &expected);
    let bilinear = || {
        let options = usvg::Options {
            resources_dir: case.parent().map(Into::into),
            image_rendering: usvg::ImageRendering::Smooth,
            ..Default::default()
        };
        resvg(
            &usvg::Tree::from_data(&bytes, &options, &Default::default()).unwrap(),
            sides(&expected),
            1,
        )
    };
    let verdict = match is_truer {
        true => Verdict::Truer,
        false if resvg_passes && look_alike(&bilinear(), &ours) => Verdict::OtherFilter,
        false => missed,
    };
    (verdict, resvg_passes)
}

#[test]
#[ignore = "reads the corpus"]
fn the_suite_passes_wherever_resvg_does() {
    let (root, sandbox) = (corpus("svg-suite/tests"), Sandbox::new());
    for resource in std::fs::read_dir(corpus("svg-suite/resources")).unwrap().map(Result::unwrap) {
        std::fs::copy(resource.path(), sandbox.path("").join(resource.file_name())).unwrap();
    }
    let names = fairline::render::files_in(&root).unwrap().into_iter().map(Result::unwrap);
    let names: Vec<String> = names.map(|name| name.display().to_string()).collect();
    let verdicts: Vec<_> =
        names.par_iter().map(|name| judge(&root.join(name), name, &sandbox)).collect();
    let mut misses: Vec<_> =
        verdicts.iter().zip(&names).filter(|(own, _)| own.0 != Verdict::Passes).collect();
    misses.sort();
    misses.iter().for_each(|((verdict, _), name)| println!("{verdict:?}: {name}"));
    let (passed, all) = (names.len() - misses.len(), names.len());
    println!(
        "{passed} of {all} pass; resvg passes {}",
        verdicts.iter().filter(|own| own.1).count()
    );
    assert!(all >= 560 && 100 * passed >= 95 * all);
    assert!(misses.iter().all(|((verdict, _), _)| *verdict != Verdict::Misses));
}
