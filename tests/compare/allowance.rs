//! What each threshold lets through, and what the result says.

use fairline::compare::{Allowance, Region};
use image::{GrayImage, ImageBuffer, Luma, Rgba, RgbaImage};

use crate::common::{Random, Sandbox};
use crate::{NOISE, STOP, case};

fn page(width: u32, height: u32) -> GrayImage {
    GrayImage::from_pixel(width, height, Luma([200]))
}

fn with(image: &GrayImage, pixels: &[(u32, u32, u8)]) -> GrayImage {
    let mut image = image.clone();
    pixels.iter().for_each(|&(x, y, grey)| image.put_pixel(x, y, Luma([grey])));
    image
}

/// Column 20 is halfway between `dark` on its left and 200 on its right.
fn edge(dark: u8) -> GrayImage {
    GrayImage::from_fn(40, 40, |x, _| {
        Luma([[dark, dark / 2 + 100, 200][x.clamp(19, 21) as usize - 19]])
    })
}

#[test]
fn a_pixel_may_differ_by_half_the_contrast_between_2_and_16_levels() {
    for (dark, allowed) in [(200, 2), (198, 2), (180, 10), (168, 16), (0, 16)] {
        let (plain, middle) = (edge(dark), dark / 2 + 100);
        let differing = |levels: u8| {
            Allowance::default()
                .compare(&plain, &with(&plain, &[(20, 16, middle - levels)]))
                .pixels()
        };
        assert_eq!([differing(allowed), differing(allowed + 1)], [0, 1], "{dark}");
    }
}

#[test]
fn drift_is_caught_where_no_pixel_is_past_its_allowance() {
    let plain = edge(0);
    let column =
        |grey: fn(u32) -> u8| with(&plain, &Vec::from_iter((0..40).map(|y| (20, y, grey(y)))));
    let (bolder, noisy) = (column(|_| 92), column(|y| [92, 108][y as usize % 2]));
    let comparison = Allowance::default().compare(&plain, &bolder);
    assert_eq!(Vec::from_iter(comparison.regions()), [Region::new(20, 0, 1, 40)]);
    assert!(Allowance::default().compare(&plain, &noisy).is_match());
    assert!(Allowance::default().drift(11.0).compare(&plain, &bolder).is_match());
}

#[test]
fn the_result_counts_measures_and_boxes_the_differences() {
    // Large enough to be compared in parallel.
    let plain = page(700, 500);
    let marked = with(&plain, &[(15, 15, 100), (17, 16, 150), (699, 499, 0), (300, 0, 201)]);
    let comparison = Allowance::default().compare(&plain, &marked);
    assert_eq!(
        (comparison.is_match(), comparison.pixels(), comparison.largest()),
        (false, 3, 200.0)
    );
    let regions = [Region::new(15, 15, 3, 2), Region::new(699, 499, 1, 1)];
    assert_eq!(Vec::from_iter(comparison.regions()), regions);
    let line = "3 pixels differ by up to 200 of 255 levels, in 3x2 at 15,15; 1x1 at 699,499";
    assert_eq!(comparison.to_string(), line);
}

#[test]
fn exact_counts_what_a_plain_loop_counts_outside_the_ignored_box() {
    let mut random = Random(3);
    let mut below = |most: u32| random.between(0.0, most.into()) as u32;
    for _ in 0..200 {
        let (width, height) = (1 + below(70), 1 + below(70));
        let marks: Vec<_> = (0..below(40)).map(|_| (below(width), below(height), 199)).collect();
        let (plain, marked) = (page(width, height), with(&page(width, height), &marks));
        let ignored = Region::new(below(width), below(height), below(40), below(40));
        let holds = |r: Region, x, y| {
            (r.x..r.x + r.width).contains(&x) && (r.y..r.y + r.height).contains(&y)
        };
        let comparison = Allowance::exact().ignore(ignored).compare(&plain, &marked);
        let counted =
            marked.enumerate_pixels().filter(|&(x, y, p)| p[0] != 200 && !holds(ignored, x, y));
        assert_eq!(comparison.pixels(), counted.clone().count() as u64);
        counted.for_each(|(x, y, _)| assert!(comparison.regions().any(|part| holds(part, x, y))));
    }
}

#[test]
fn colour_counts_as_far_as_it_shows() {
    let dot = |rgba| RgbaImage::from_pixel(1, 1, Rgba(rgba));
    let largest = |a, b| Allowance::exact().compare(&dot(a), &dot(b)).largest().round();
    assert_eq!(largest([9, 8, 7, 0], [200, 0, 50, 0]), 0.0);
    assert_eq!(largest([255, 255, 255, 255], [255, 255, 255, 0]), 255.0);
    assert_eq!(largest([0, 0, 0, 255], [0, 0, 0, 0]), 255.0);
    assert_eq!(largest([0, 0, 100, 51], [0, 0, 200, 51]), 20.0);
}

#[test]
fn exact_sees_the_last_of_16_bits_in_each_channel_under_any_alpha() {
    let row = |pixel: &dyn Fn(u16) -> [u16; 4]| {
        ImageBuffer::from_fn(65534, 1, |x, _| Rgba(pixel(x as u16 + 1)))
    };
    for (channel, alpha) in [(0, 1), (1, 777), (2, 65535), (3, 0)] {
        let step = |step| {
            row(&|sample| {
                let mut pixel = [40000, 40000, 40000, alpha];
                pixel[channel] = sample + step;
                pixel
            })
        };
        assert_eq!(Allowance::exact().compare(&step(0), &step(1)).pixels(), 65534);
        assert!(Allowance::default().compare(&step(0), &step(1)).is_match());
    }
}

#[test]
fn different_sizes_fail_whatever_is_allowed() {
    let all = Allowance::loose().flat(255.0).budget(u64::MAX).ignore(Region::new(0, 0, 99, 99));
    let (wide, tall) = (page(5, 2), page(3, 4));
    let comparison = all.compare(&wide, &tall);
    assert_eq!((comparison.is_match(), comparison.pixels()), (false, 2 * 2 + 3 * 2));
    assert!(comparison.to_string().starts_with("sizes differ (expected 5x2, actual 3x4)"));
}

#[test]
fn each_flag_moves_the_verdict_at_its_boundary() {
    let hairline = "differs-faint-hairline-gone";
    let runs: [(&str, &[&str], i32); 14] = [
        (NOISE, &["--exact"], 1),
        (NOISE, &["--edge", "11"], 1),
        (NOISE, &["--exact", "--flat", "12"], 0),
        (hairline, &["--flat", "24"], 1),
        (hairline, &["--flat", "25"], 0),
        (STOP, &["--budget", "5"], 1),
        (STOP, &["--budget", "6"], 0),
        (STOP, &["--budget", "0.039%"], 1),
        (STOP, &["--budget", "0.0391%"], 0),
        (STOP, &["--ignore", "222,19,2,2"], 1),
        (STOP, &["--ignore", "222,19,2,2", "--ignore", "224,19,9999,2"], 0),
        ("differs-disc-grown-0.3px", &["--edge", "128"], 1),
        ("differs-disc-grown-0.3px", &["--edge", "128", "--drift", "64"], 0),
        ("same-16-bit-copy", &["--exact"], 0),
    ];
    for (name, flags, code) in runs {
        let run = Sandbox::new().diff(&case(name), flags);
        assert_eq!(run.code, Some(code), "{name} {flags:?}: {run:?}");
    }
}

#[test]
fn wrong_flags_are_refused() {
    let [expected, actual] = &case(STOP);
    let runs: [(&[&str], &str); 11] = [
        (&["--flat", "nan"], "finite"),
        (&["--edge", "-1"], "0 to 255"),
        (&["--flat", "9", "--edge", "8"], "--edge"),
        (&["--budget", "-1"], "--budget"),
        (&["--budget", "101%"], "100%"),
        (&["--ignore", "1,2,3"], "4 numbers"),
        (&["--ignore", "1,2,0,4"], "at least 1"),
        (&["--shard", "0/4"], "from 1"),
        (&["--shard", "1/2"], "two folders"),
        (&["-o", "diff.svg"], "PNG"),
        (&["--json", "-o", "-"], "standard output"),
    ];
    for (flags, word) in runs {
        Sandbox::new().fails(&[&["diff", expected, actual], flags].concat(), &[word]);
    }
}

#[test]
fn a_failure_names_its_check_and_the_least_settings_that_pass() {
    let (sandbox, disc) = (Sandbox::new(), "differs-disc-grown-0.3px");
    let runs: [(&str, &[&str], &str, &str); 7] = [
        ("differs-faint-hairline-gone", &[], "the pixel check", "--budget"),
        ("differs-one-more-row", &[], "the size check", "--shift 1"),
        (NOISE, &["--flat", "0", "--edge", "0", "--budget", "7"], "the pixel", "--budget"),
        (NOISE, &["--exact"], "the pixel", "--"),
        (NOISE, &["--edge", "9", "--budget", "100"], "the pixel check", "--edge"),
        (disc, &["--edge", "128"], "the drift check", "--budget"),
        (disc, &[], "the pixel", "--budget"),
    ];
    for (name, flags, check, setting) in runs {
        let line = sandbox.diff(&case(name), flags).stdout;
        let (failed, ways) = line.trim_end().split_once(" failed; it would pass with ").unwrap();
        assert!(failed.contains(check) && ways.contains(setting), "{line}");
        for way in ways.split(", or with ") {
            let settings: Vec<_> = way.split(" and ").filter_map(|s| s.split_once(' ')).collect();
            let code = |lowered: Option<usize>| {
                let kept = flags.chunks(2).filter(|old| !way.contains(old[0])).flatten();
                let mut all: Vec<_> = kept.map(ToString::to_string).collect();
                for (index, (flag, value)) in settings.iter().enumerate() {
                    let value = value.parse::<u64>().unwrap() - u64::from(lowered == Some(index));
                    all.push(format!("{flag}={value}"));
                }
                sandbox.diff(&case(name), &Vec::from_iter(all.iter().map(String::as_str))).code
            };
            assert_eq!(code(None), Some(0), "{line}");
            (0..settings.len()).for_each(|index| assert_eq!(code(Some(index)), Some(1), "{line}"));
        }
    }
}

#[test]
fn advice_starts_with_the_preset_and_never_turns_the_comparison_off() {
    let sandbox = Sandbox::new();
    let draw = |raster| {
        sandbox.ok(&["text", "Hello, world.", "--raster", raster, "-o", &format!("{raster}.png")])
    };
    draw("exact");
    draw("tiny-skia");
    let pair = ["exact.png", "tiny-skia.png"];
    let line = sandbox.diff(&pair, &[]).stdout;
    assert!(line.contains("would pass with --loose, or") && line.contains("--drift"), "{line}");
    assert_eq!(sandbox.diff(&pair, &["--loose"]).code, Some(0));
    let json = sandbox.diff(&pair, &["--json"]).json();
    assert_eq!(json["images"][0]["passes_with"][0], serde_json::json!({ "loose": true }));

    for (name, level) in [("black.png", 0), ("grey.png", 99), ("dark.png", 5)] {
        image::GrayImage::from_pixel(9, 9, [level].into()).save(sandbox.path(name)).unwrap();
    }
    let against_black = |name| sandbox.diff(&["black.png", name], &[]).stdout;
    assert!(against_black("grey.png").ends_with("the pixel check failed\n"));
    assert!(against_black("dark.png").ends_with("pass with --loose, or with --flat 5\n"));
}

#[test]
fn changes_in_an_ignored_box_are_reported_as_ignored() {
    let line = |region| Sandbox::new().diff(&case(STOP), &["--ignore", region]).stdout;
    assert_eq!(line("200,0,50,40"), "same: 6 changed pixels are ignored\n");
    assert!(line("222,19,1,1").contains("at 222,19; 1 changed pixel is ignored; the pixel check"));
}
