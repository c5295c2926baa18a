//! What a shift forgives, and what it must not.

use fairline::compare::{Allowance, Region};
use fairline::{Font, Image};
use image::{GrayImage, Luma, imageops};

use crate::common::{Random, Sandbox};
use crate::coverage::{Coverage, SCHEMES, TEXT, fonts_and_sizes};
use crate::{STOP, case, open};

fn passes(shift: u32, expected: &GrayImage, actual: &GrayImage) -> bool {
    let allowance = Allowance::default().shift(shift);
    let verdict = allowance.compare(expected, actual).is_match();
    assert_eq!(verdict, allowance.compare(actual, expected).is_match(), "it depends on the order");
    verdict
}

/// White, with black boxes of x, y, width and height.
fn page(width: u32, height: u32, boxes: &[[u32; 4]]) -> GrayImage {
    GrayImage::from_fn(width, height, |x, y| {
        let holds =
            |&[left, top, w, h]: &[u32; 4]| x >= left && y >= top && x < left + w && y < top + h;
        Luma([if boxes.iter().any(holds) { 0 } else { 255 }])
    })
}

/// Tries each face and size, in one scheme of colours after another, and lists the wrong verdicts.
fn wrong_verdicts(lightest: f64, cases: &[(&str, (f64, f64), u32, bool)]) -> Vec<String> {
    let (mut wrong, mut schemes) = (Vec::new(), SCHEMES.into_iter().cycle());
    for (font, size, label) in fonts_and_sizes().filter(|own| own.0.weight() >= lightest) {
        let whole = Coverage::moved(&font, size, TEXT, (0.0, 0.0));
        for (&(text, by, shift, right), scheme) in cases.iter().zip(&mut schemes) {
            let pair: [Image; 2] =
                [&whole, &Coverage::moved(&font, size, text, by)].map(|own| own.paint(scheme));
            let comparison = Allowance::default().shift(shift).compare(&pair[0], &pair[1]);
            if comparison.is_match() != right {
                wrong.push(format!("{label}, {text} by {by:?} of {shift}: {comparison}"));
            }
        }
    }
    wrong
}

#[test]
fn text_may_move_by_whole_pixels_but_keeps_its_punctuation() {
    let wrong = wrong_verdicts(
        200.0,
        &[
            (TEXT, (1.0, -1.0), 1, true),
            (TEXT, (-2.0, 1.0), 3, true),
            (TEXT, (2.0, 0.0), 1, false),
            ("Fig, 8 Ws", (0.0, 0.0), 3, false),
            ("Fig, 8 Ws", (1.0, 1.0), 1, false),
            ("Fig, 8 Ws,", (0.0, 0.0), 1, false),
            ("Fig, 8 Ws,", (0.0, -1.0), 2, false),
            ("Fig, 8 Ws,", (1.0, 0.0), 4, false),
        ],
    );
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn text_may_move_by_part_of_a_pixel_but_keeps_its_punctuation() {
    // The manual says what is not promised for lighter faces.
    let wrong = wrong_verdicts(
        400.0,
        &[
            (TEXT, (0.5, 0.0), 1, true),
            (TEXT, (-0.3, 0.7), 1, true),
            (TEXT, (1.5, 0.5), 2, true),
            (TEXT, (0.06, 0.0), 1, true),
            ("Fig, 8 Ws", (0.5, 0.25), 1, false),
            ("Fig, 8 Ws,", (0.3, 0.0), 1, false),
        ],
    );
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn noise_passes_and_weight_fails_as_they_do_without_a_shift() {
    let draw = |by| Coverage::moved(&Font::builtin(), 17.0, TEXT, by);
    let passes = |changed: Coverage| {
        let pair = [draw((0.0, 0.0)), changed].map(|own| own.paint(SCHEMES[0]));
        Allowance::default().shift(1).compare(&pair[0], &pair[1]).is_match()
    };
    assert!(passes(draw((1.0, 0.0)).noisy(&mut Random(1))));
    assert!(!passes(draw((1.0, 0.0)).on_edges(|| 10.0)));
}

#[test]
fn marks_move_apart_and_a_frame_stretches() {
    let frame = |bottom: u32| [[2, 2, 60, 1], [2, bottom, 60, 1], [2, 2, 1, bottom - 2]];
    let before = page(70, 50, &[&frame(40)[..], &[[20, 20, 2, 9], [26, 20, 3, 3]]].concat());
    let after = page(70, 50, &[&frame(42)[..], &[[18, 21, 2, 9], [27, 18, 3, 3]]].concat());
    assert!(passes(2, &before, &after) && !passes(1, &before, &after));
}

#[test]
fn a_lost_dot_is_not_taken_for_its_neighbour() {
    let line = |left: u32, dots: u32| {
        let dots = (0..dots).map(|dot| [left + 4 + 3 * dot, 12, 2, 2]);
        page(40, 20, &Vec::from_iter(dots.chain([[left, 4, 2, 10]])))
    };
    for moved in [0, 1, 2] {
        assert!(passes(3, &line(4, 3), &line(4 + moved, 3)));
        assert!(!passes(3, &line(4, 3), &line(4 + moved, 2)), "{moved}");
    }
    // Nor has one at the border moved out of sight.
    assert!(!passes(3, &page(20, 20, &[[0, 9, 2, 2]]), &page(20, 20, &[])));
}

#[test]
fn a_size_may_differ_by_that_much_plain_background() {
    let text = open(&case(STOP)[0]).to_luma8();
    let padded = |[left, top, right, bottom]: [u32; 4], boxes: &[[u32; 4]]| {
        let mut padded = page(320 + left + right, 48 + top + bottom, boxes);
        imageops::replace(&mut padded, &text, left.into(), top.into());
        padded
    };
    for margins in [[0, 0, 2, 0], [0, 2, 0, 0], [1, 1, 1, 1]] {
        assert!(
            passes(2, &text, &padded(margins, &[])) && !passes(1, &text, &padded(margins, &[]))
        );
    }
    for ink in [[0, 48, 320, 1], [300, 49, 1, 1], [0, 48, 320, 2]] {
        assert!(!passes(2, &text, &padded([0, 0, 0, 2], &[ink])), "{ink:?}");
    }
    assert!(!passes(2, &text, &padded([0, 1, 0, 0], &[[0, 0, 320, 1]])));
}

#[test]
fn a_picture_that_fills_its_frame_may_move() {
    let mut random = Random(5);
    let scene = GrayImage::from_fn(60, 60, |_, _| Luma([random.between(0.0, 255.0) as u8]));
    let view = |x, y| imageops::crop_imm(&scene, x, y, 50, 50).to_image();
    assert!(passes(2, &view(3, 3), &view(5, 2)) && !passes(1, &view(3, 3), &view(5, 2)));
    let mut spotted = view(5, 2);
    spotted[(20, 20)][0] ^= 0x80;
    assert!(!passes(2, &view(3, 3), &spotted));
    let masked = Allowance::exact().shift(2).ignore(Region::new(18, 18, 6, 6));
    assert!(masked.compare(&view(3, 3), &spotted).is_match());
}

#[test]
fn the_command_forgives_a_row_and_still_fails_the_other_cases() {
    let sandbox = Sandbox::new();
    for (name, code) in [
        ("differs-one-more-row", 0),
        ("same-edge-noise-text", 0),
        (STOP, 1),
        ("differs-comma-to-full-stop", 1),
        ("differs-faint-hairline-gone", 1),
        ("differs-flat-colour-shift", 1),
        ("differs-white-on-clear-gone", 1),
    ] {
        for shift in ["1", "5"] {
            let run = sandbox.diff(&case(name), &["--shift", shift, "-o", "diff.png"]);
            assert_eq!(run.code, Some(code), "{name} {shift}: {run:?}");
        }
    }
    sandbox.fails(&["diff", "a.png", "b.png", "--shift", "33"], &["limit of 32"]);
}
