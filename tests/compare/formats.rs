//! Image formats, sound and unsound.

use std::fs;

use fairline::compare::{Allowance, Pixels};
use image::DynamicImage;

use crate::common::{Sandbox, corpus};
use crate::{STOP, case, open};

/// Writes a PNG with a header of our own, and no regard for whether the rows fit it.
fn raw_png(
    (width, height): (u32, u32),
    [depth, color, interlace]: [u8; 3],
    chunks: &[(&[u8; 4], &[u8])],
    rows: &[u8],
) -> Vec<u8> {
    let header =
        [&width.to_be_bytes()[..], &height.to_be_bytes(), &[depth, color, 0, 0, interlace]]
            .concat();
    let mut zlib = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut zlib, rows).unwrap();
    let data = zlib.finish().unwrap();
    let mut png = b"\x89PNG\r\n\x1a\n".to_vec();
    for (kind, data) in
        [&[(b"IHDR", &header[..])], chunks, &[(b"IDAT", &data), (b"IEND", &[])]].concat()
    {
        let (body, mut crc) = ([kind, data].concat(), flate2::Crc::new());
        crc.update(&body);
        png.extend(
            [&(data.len() as u32).to_be_bytes()[..], &body, &crc.sum().to_be_bytes()].concat(),
        );
    }
    png
}

/// A PNG of 16-bit RGBA, in the seven passes of Adam7.
fn interlaced(image: &DynamicImage) -> Vec<u8> {
    let image = image.to_rgba16();
    let passes = [
        (0, 0, 8, 8),
        (4, 0, 8, 8),
        (0, 4, 4, 8),
        (2, 0, 4, 4),
        (0, 2, 2, 4),
        (1, 0, 2, 2),
        (0, 1, 1, 2),
    ];
    let mut rows = Vec::new();
    for (left, top, across, down) in passes.into_iter().filter(|pass| pass.0 < image.width()) {
        for y in (top..image.height()).step_by(down) {
            rows.push(0);
            let samples = (left..image.width()).step_by(across).flat_map(|x| image[(x, y)].0);
            rows.extend(samples.flat_map(u16::to_be_bytes));
        }
    }
    raw_png(image.dimensions(), [16, 6, 1], &[], &rows)
}

#[test]
fn the_same_pixels_are_equal_in_every_form_of_png() {
    // Black, a third grey and white, then a clear pixel.
    let palette: [(&[u8; 4], &[u8]); 2] =
        [(b"PLTE", &[9, 8, 7, 255, 255, 255, 85, 85, 85, 0, 0, 0]), (b"tRNS", &[0])];
    let forms = [
        raw_png((4, 1), [2, 3, 0], &palette, &[0, 0b11_10_01_00]),
        raw_png((4, 1), [2, 0, 0], &[(b"tRNS", &[0, 2])], &[0, 0b00_01_11_10]),
        raw_png((4, 1), [8, 4, 0], &[], &[0, 0, 255, 85, 255, 255, 255, 40, 0]),
        raw_png((4, 1), [16, 0, 0], &[(b"tRNS", &[1, 2])], &[0, 0, 0, 85, 85, 255, 255, 1, 2]),
        raw_png(
            (4, 1),
            [8, 2, 0],
            &[(b"tRNS", &[0, 1, 0, 2, 0, 3])],
            &[0, 0, 0, 0, 85, 85, 85, 255, 255, 255, 1, 2, 3],
        ),
    ];
    let right =
        image::GrayAlphaImage::from_raw(4, 1, vec![0, 255, 85, 255, 255, 255, 0, 0]).unwrap();
    for (index, form) in forms.iter().chain([&interlaced(&right.clone().into())]).enumerate() {
        let pixels = Pixels::from_bytes(form).unwrap();
        assert_eq!((pixels.width(), pixels.height()), (4, 1));
        assert!(Allowance::exact().compare(&right, pixels).is_match(), "form {index}");
    }
}

#[test]
#[ignore = "reads the corpus"]
fn each_pngsuite_image_equals_its_other_forms_and_no_other_pixels() {
    let files = fs::read_dir(corpus("pngsuite")).unwrap().map(|file| file.unwrap().path());
    let files: Vec<_> = files.filter(|path| path.extension().is_some_and(|e| e == "png")).collect();
    assert!(files.len() > 150);
    for path in files {
        let pixels = Pixels::open(&path).unwrap();
        let equals = |other: Pixels<'_>| Allowance::exact().compare(&pixels, other).is_match();
        let mut copy = open(&path).to_rgba16();
        assert!(equals(Pixels::from_bytes(&interlaced(&copy.clone().into())).unwrap()), "{path:?}");
        copy[(0, 0)][3] ^= 1;
        assert!(!equals((&copy).into()), "{path:?}");

        // The fourth letter of a name tells an interlaced image from its plain twin.
        let name = path.file_name().unwrap().to_str().unwrap();
        if &name[3..4] == "i" && !name.starts_with("bg") {
            let twin = path.with_file_name(format!("{}n{}", &name[..3], &name[4..]));
            assert!(equals(Pixels::open(twin).unwrap()), "{name}");
        }
    }
}

#[test]
fn exact_sees_the_last_of_16_bits_in_a_file() {
    let sandbox = Sandbox::new();
    sandbox.write("a.png", raw_png((1, 1), [16, 0, 0], &[], &[0, 128, 6]));
    sandbox.write("b.png", raw_png((1, 1), [16, 0, 0], &[], &[0, 128, 7]));
    let run = sandbox.diff(&["a.png", "b.png"], &["--exact"]);
    assert!(run.stdout.starts_with("changed: 1 pixel differs by 0.00389 of 255 levels, in 1x1 at"));
    sandbox.ok(&["diff", "a.png", "b.png"]);
}

#[test]
fn the_other_formats_are_read_whole_or_refused() {
    let (sandbox, [whole, no_stop]) = (Sandbox::new(), case(STOP));
    let page = open(&whole).to_rgb8();
    let mut jpeg = Vec::new();
    page.write_with_encoder(image::codecs::jpeg::JpegEncoder::new_with_quality(&mut jpeg, 100))
        .unwrap();
    sandbox.write("page.jpg", jpeg);
    page.save(sandbox.path("page.webp")).unwrap();
    for name in ["page.bmp", "page.gif", "page.tiff"] {
        page.save(sandbox.path(name)).unwrap();
    }
    for (name, flags) in [
        ("page.jpg", &[][..]),
        ("page.webp", &["--exact"]),
        ("page.bmp", &["--exact"]),
        ("page.gif", &["--exact"]),
        ("page.tiff", &["--exact"]),
    ] {
        assert_eq!(sandbox.diff(&[name, &whole], flags).code, Some(0), "{name}");
        assert!(sandbox.diff(&[name, &no_stop], flags).stdout.contains("3x2 at 222,19"), "{name}");
        let bytes = sandbox.bytes(name);
        sandbox.write("misnamed.png", &bytes);
        sandbox.ok(&["diff", "misnamed.png", name, "--exact"]);
        sandbox.write("cut", &bytes[..bytes.len() * 9 / 10]);
        sandbox.fails(&["diff", "cut", name], &["cut: ", "cut short"]);
    }
}

/// A big-endian TIFF whose pages are each one row of greys. The last points to `end`.
fn tiff(pages: &[&[u8]], end: u32) -> Vec<u8> {
    let mut file = b"MM\0*\0\0\0\x08".to_vec();
    for (index, greys) in pages.iter().enumerate() {
        let (width, data) = (greys.len() as u32, file.len() as u32 + 2 + 6 * 12 + 4);
        let tags = [(256_u16, width), (257, 1), (258, 8), (262, 1), (273, data), (279, width)];
        file.extend([0, 6]);
        for (tag, value) in tags {
            let short = (value as u16).to_be_bytes();
            file.extend([tag.to_be_bytes(), [0, 3], [0, 0], [0, 1], short, [0, 0]].concat());
        }
        file.extend(if index + 1 < pages.len() { data + width } else { end }.to_be_bytes());
        file.extend(*greys);
    }
    file
}

#[test]
fn every_frame_of_a_gif_and_page_of_a_tiff_is_compared() {
    let gif = |greys: [u8; 3]| {
        let frame = |grey| image::RgbaImage::from_pixel(2, 1, image::Rgba([grey, grey, grey, 255]));
        let mut file = Vec::new();
        let frames = greys.map(|grey| image::Frame::new(frame(grey)));
        image::codecs::gif::GifEncoder::new(&mut file).encode_frames(frames).unwrap();
        file
    };
    let pages = |last: u8| tiff(&[&[9, 9], &[50, 50], &[last, last]], 0);
    for pair in
        [[gif([9, 50, 255]), gif([9, 50, 0])], [pages(255), pages(0)], [pages(7), gif([9, 50, 0])]]
    {
        let [expected, actual] = pair.map(|file| Pixels::from_bytes(&file).unwrap());
        let regions = Vec::from_iter(Allowance::exact().compare(expected, actual).regions());
        assert_eq!(regions, [fairline::compare::Region::new(0, 2, 2, 1)]);
    }
    let uneven = Pixels::from_bytes(&tiff(&[&[1], &[1, 2, 3]], 0)).unwrap();
    assert_eq!((uneven.width(), uneven.height()), (3, 2));
    let circle = Pixels::from_bytes(&tiff(&[&[1, 2]], 8)).unwrap_err();
    assert!(circle.to_string().contains("limit of 4096"));
}

#[test]
fn unsound_files_are_refused_with_their_cause() {
    let (sandbox, [whole, _]) = (Sandbox::new(), case(STOP));
    let bytes = fs::read(&whole).unwrap();
    let mut flipped = bytes.clone();
    flipped[200] ^= 1;
    let animation = raw_png((1, 1), [8, 0, 0], &[(b"acTL", &[0, 0, 0, 2, 0, 0, 0, 0])], &[0, 0]);
    let files: [(&[u8], &str); 8] = [
        (b"", "empty"),
        (b"<svg/>", "not a PNG"),
        (b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        (&bytes[..bytes.len() - 1], "cut short"),
        (&flipped, "damaged"),
        (&raw_png((9, 9), [8, 0, 0], &[], &[0; 10]), "cut short"),
        (&raw_png((0, 9), [8, 0, 0], &[], &[]), "no pixels"),
        (&animation, "animation"),
    ];
    for (content, cause) in files {
        sandbox.write("bad.png", content);
        sandbox.fails(&["diff", &whole, "bad.png"], &["bad.png", cause]);
        sandbox.fails(&["diff", "bad.png", "bad.png"], &["bad.png", cause]);
    }
    sandbox.fails(&["diff", "absent.png", &whole], &["absent.png"]);
}

#[test]
fn a_header_that_claims_an_enormous_picture_is_refused() {
    let sandbox = Sandbox::new();
    let png = |size, depth| raw_png(size, [depth, 6, 0], &[], &[0; 99]);
    let patched = |name: &str, patch: &dyn Fn(&mut [u8])| {
        image::RgbImage::new(8, 8).save(sandbox.path(name)).unwrap();
        let mut bytes = sandbox.bytes(name);
        patch(&mut bytes);
        bytes
    };
    let bmp =
        patched("a.bmp", &|bytes| bytes[18..26].copy_from_slice(&[0, 200, 0, 0, 0, 200, 0, 0]));
    let jpeg = patched("a.jpg", &|bytes| {
        let frame = bytes.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
        bytes[frame + 5..frame + 9].fill(200);
    });
    let files = [
        (png((100_000, 100_000), 8), "134217728 pixels"),
        (png((u32::MAX, u32::MAX), 16), "134217728 pixels"),
        (png((1, 100_000_000), 8), "262144 pixels on a side"),
        (png((11_000, 11_000), 16), "536870912 bytes"),
        (bmp, "134217728 pixels"),
        (jpeg, "134217728 pixels"),
    ];
    for (content, limit) in files {
        sandbox.write("huge", content);
        sandbox.fails(&["diff", "huge", "huge"], &["huge: ", "limit", limit]);
    }
}

#[test]
fn a_gif_frame_that_is_far_larger_than_its_picture_is_refused() {
    let gif = |side: u16| {
        let frame = |side: u16| {
            let side = side.to_le_bytes();
            [&b",\0\0\0\0"[..], &side, &side, b"\0\x02\x02\x44\x01\0"].concat()
        };
        let header = b"GIF89a\x01\0\x01\0\x80\0\0\0\0\0\xff\xff\xff";
        Pixels::from_bytes(&[&header[..], &frame(1), &frame(side), b";"].concat())
    };
    assert_eq!(gif(1).unwrap().height(), 2);
    assert_eq!(gif(u16::MAX).unwrap_err().kind(), fairline::ErrorKind::Limit);
}
