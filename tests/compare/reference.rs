//! `assert_reference`. It reads the environment, so most tests start this program again.

use std::process::Command;
use std::{env, fs, thread};

use fairline::compare::{Allowance, Pixels, assert_reference};
use fairline::{Font, GlyphRasterizer, Image, PixelFormat};

use crate::common::{Run, Sandbox};
use crate::{NOISE, STOP, case, open};

/// The other tests run this one with images and a reference of their own.
#[test]
fn threads_share_a_reference() {
    let [reference, image] = case(NOISE);
    let reference = env::var("TRIAL_REFERENCE").unwrap_or(reference);
    let images = env::var("TRIAL_IMAGES").unwrap_or(image);
    thread::scope(|scope| {
        for image in images.lines().cycle().take(8) {
            scope.spawn(|| assert_reference(Pixels::open(&*image).unwrap(), &reference));
        }
    });
}

/// Checks images against `references/page.png`, with the sandbox as the package's root.
fn trial(sandbox: &Sandbox, images: &[&str], variables: &[(&str, &str)]) -> Run {
    let mut command = Command::new(env::current_exe().unwrap());
    command.args(["--exact", "reference::threads_share_a_reference", "--nocapture"]);
    command.env_remove("CI").env_remove("FAIRLINE_UPDATE").envs(variables.iter().copied());
    command.env("CARGO_MANIFEST_DIR", sandbox.path("")).env("TRIAL_REFERENCE", "references/page");
    command.env("TRIAL_IMAGES", images.join("\n")).output().unwrap().into()
}

/// Opens and removes the file that a failure names after `label`.
fn evidence(run: &Run, label: &str) -> image::DynamicImage {
    let path = run.stderr.lines().find_map(|line| line.trim().strip_prefix(label)).unwrap().trim();
    let image = open(path);
    fs::remove_file(path).unwrap();
    image
}

const UPDATE: (&str, &str) = ("FAIRLINE_UPDATE", "1");

#[test]
fn a_failure_leaves_both_pictures_and_says_how_to_accept() {
    let (sandbox, [expected, actual]) = (Sandbox::new(), case(STOP));
    sandbox.copy(&expected, "references/page.png");
    let run = trial(&sandbox, &[&actual], &[]);
    assert_eq!(run.code, Some(101));
    for words in ["6 pixels differ", "FAIRLINE_UPDATE=1", file!()] {
        assert!(run.stderr.contains(words), "{}", run.stderr);
    }
    sandbox.diff(&case(STOP), &["-o", "diff.png"]);
    assert_eq!(evidence(&run, "actual:"), open(&actual));
    assert_eq!(evidence(&run, "difference:"), open(sandbox.path("diff.png")));
    assert_eq!(open(sandbox.path("references/page.png")), open(&expected));
}

#[test]
fn a_missing_reference_fails_until_it_is_accepted_outside_ci() {
    let (sandbox, [_, image]) = (Sandbox::new(), case("same-16-bit-copy"));
    let run = trial(&sandbox, &[&image], &[]);
    assert!(run.code == Some(101) && run.stderr.contains("is missing"), "{run:?}");
    assert_eq!(evidence(&run, "actual:"), open(&image));

    let run = trial(&sandbox, &[&image], &[UPDATE, ("CI", "true")]);
    assert!(run.code == Some(101) && run.stderr.contains("CI is set"), "{run:?}");
    assert!(!sandbox.path("references").exists());

    assert_eq!(trial(&sandbox, &[&image], &[UPDATE]).code, Some(0));
    assert_eq!(open(sandbox.path("references/page.png")), open(&image));
    assert_eq!(trial(&sandbox, &[&image], &[("CI", "true")]).code, Some(0));
}

#[test]
fn updating_replaces_only_a_reference_that_differs() {
    let (sandbox, [plain, noisy], [_, no_stop]) = (Sandbox::new(), case(NOISE), case(STOP));
    sandbox.copy(&plain, "references/page.png");
    for (image, kept) in [(&noisy, &plain), (&no_stop, &no_stop)] {
        assert_eq!(trial(&sandbox, &[image], &[UPDATE]).code, Some(0));
        assert_eq!(open(sandbox.path("references/page.png")), open(kept));
    }
}

#[test]
fn two_different_images_cannot_both_be_accepted_under_one_name() {
    let [one, other] = case(STOP);
    let run = trial(&Sandbox::new(), &[&one, &other], &[UPDATE]);
    assert!(run.code == Some(101) && run.stderr.contains("its own name"), "{run:?}");
}

#[test]
fn our_images_image_buffers_and_pixmaps_are_all_taken() {
    let sandbox = Sandbox::new();
    let reference = sandbox.path("teal.png");
    let buffer = image::RgbaImage::from_pixel(3, 2, image::Rgba([0, 100, 200, 51]));
    buffer.save(&reference).unwrap();
    let mut pixmap = tiny_skia::Pixmap::new(3, 2).unwrap();
    pixmap.fill(tiny_skia::Color::from_rgba8(0, 100, 200, 51));
    let ours = Image::new(3, 2, PixelFormat::Rgba, buffer.to_vec()).unwrap();
    let dynamic = image::DynamicImage::from(buffer.clone());
    let (deep, float) = (dynamic.to_rgba16(), image::DynamicImage::from(dynamic.to_rgba32f()));
    let images: [Pixels<'_>; 6] = [
        (&ours).into(),
        (&buffer).into(),
        (&pixmap).into(),
        (&dynamic).into(),
        (&deep).into(),
        (&float).into(),
    ];
    images.iter().for_each(|image| Allowance::exact().assert_reference(image, &reference));

    let mask = GlyphRasterizer::new(&Font::builtin()).rasterize('g', 16.0).unwrap();
    let grey =
        image::GrayImage::from_raw(mask.width(), mask.height(), mask.data().to_vec()).unwrap();
    assert!(Allowance::exact().compare(&mask, &grey).is_match());
}
