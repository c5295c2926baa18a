//! The picture of a comparison.

use fairline::compare::{Allowance, assert_reference};
use image::{Rgb, RgbImage, Rgba, RgbaImage};

use crate::common::Sandbox;
use crate::{case, open};

const GAINED: Rgb<u8> = Rgb([0, 90, 200]);
const LOST: Rgb<u8> = Rgb([245, 130, 0]);

fn places(picture: &RgbImage, color: Rgb<u8>) -> Vec<(u32, u32)> {
    let found = picture.enumerate_pixels().filter(|(.., pixel)| **pixel == color);
    // The captions, with their key to the colours, are above this row.
    found.map(|(x, y, _)| (x, y)).filter(|&(_, y)| y >= 28).collect()
}

#[test]
fn lost_and_gained_ink_are_coloured_and_ringed_on_any_background() {
    let (black, white, clear) = ([0, 0, 0, 255], [255; 4], [0; 4]);
    for (ink, paper) in [(black, white), (white, black), (white, clear), (black, clear)] {
        let dot =
            |at| RgbaImage::from_fn(400, 300, |x, y| Rgba(if (x, y) == at { ink } else { paper }));
        let mut png = Vec::new();
        Allowance::default()
            .compare(&dot((50, 60)), &dot((250, 160)))
            .write_picture(&mut png)
            .unwrap();
        let picture = image::load_from_memory(&png).unwrap().to_rgb8();
        let ([(x, y)], [gained]) = (&places(&picture, LOST)[..], &places(&picture, GAINED)[..])
        else {
            panic!("{ink:?} on {paper:?}");
        };
        assert_eq!(*gained, (x + 200, y + 100));
        for (x, y) in [(*x, *y), *gained] {
            let ring = [(x - 8, y), (x + 8, y), (x, y - 8), (x, y + 8)];
            assert!(ring.iter().all(|&at| picture[at][0] < 100) && picture[(x + 4, y)][0] == 255);
        }
    }
}

#[test]
fn sixteen_bits_are_shown_by_their_top_eight() {
    let deep = image::ImageBuffer::from_pixel(9, 9, Rgb([0x10f0_u16, 0x8001, 0xe020]));
    let mut png = Vec::new();
    Allowance::exact().compare(&deep, &deep).write_picture(&mut png).unwrap();
    assert_eq!(image::load_from_memory(&png).unwrap().to_rgb8()[(20, 40)], Rgb([0x10, 0x80, 0xe0]));
}

#[test]
fn a_large_picture_is_whole_or_stops_when_its_file_is_full() {
    let plain = image::GrayImage::from_fn(800, 700, |_, y| image::Luma([(y % 200) as u8]));
    let comparison = Allowance::default().compare(&plain, &plain);
    let mut png = Vec::new();
    comparison.write_picture(&mut png).unwrap();
    let picture = image::load_from_memory(&png).unwrap().to_luma8();
    for left in [12, picture.width() - 812] {
        assert!(image::imageops::crop_imm(&picture, left, 28, 800, 700).to_image() == plain);
    }
    assert!(comparison.write_picture(&mut [0; 500][..]).is_err());
}

/// These references only record how the pictures look today.
#[test]
fn pictures_look_as_recorded() {
    let runs: [(&str, &[&str]); 4] = [
        ("white-on-clear-gone", &[]),
        ("comma-to-full-stop", &["--ignore", "250,4,60,30"]),
        ("disc-grown-0.3px", &[]),
        ("one-more-row", &[]),
    ];
    for (name, flags) in runs {
        let sandbox = Sandbox::new();
        sandbox.diff(&case(&format!("differs-{name}")), &[flags, &["-o", "diff.png"]].concat());
        assert_reference(&open(sandbox.path("diff.png")), format!("tests/compare/recorded/{name}"));
    }
}
