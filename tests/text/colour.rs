//! Colour glyphs. `fonts/colour.py` says what is in these fonts.

use fairline::kurbo::Rect;
use fairline::text::{GlyphImage, Typesetter};
use fairline::{Color, ErrorKind, Font, Format, GlyphId, Rasterizer, Style};

use crate::common::{Sandbox, project};
use crate::support::*;

const RED: [u8; 4] = [230, 51, 26, 255];

fn font(name: &str) -> Font {
    open(&format!("tests/text/fonts/colour/{name}.ttf"))
}

fn image(font: &Font, letter: char, size: f64) -> GlyphImage {
    let (typesetter, glyph) = (Typesetter::new(font).size(size), font.glyph(letter).unwrap());
    typesetter.glyph_image(glyph, (0.0, 0.0), Color::rgb(0, 99, 0)).unwrap()
}

/// The left, top, width and height.
fn place(image: &GlyphImage) -> [i32; 4] {
    [image.left(), image.top(), image.width() as i32, image.height() as i32]
}

/// The pixel whose bottom left corner is at `(x, y)` from the origin.
fn at(image: &GlyphImage, x: i32, y: i32) -> [u8; 4] {
    let index = (image.top() - 1 - y) * image.width() as i32 + x - image.left();
    image.data().as_chunks().0[index as usize]
}

#[track_caller]
fn assert_near(actual: [u8; 4], expected: [u8; 4], levels: u8) {
    assert!(actual.iter().zip(expected).all(|(a, b)| a.abs_diff(b) <= levels), "{actual:?}");
}

#[test]
fn gradients_transforms_clips_and_composite_modes_are_as_skia_draws_them() {
    let skia = image::open(project("tests/text/fonts/colour/paints.skia.png")).unwrap().into_rgb8();
    let typesetter = Typesetter::new(&font("paints"));
    for (index, rasterizer) in
        (0..54).flat_map(|i| [(i, Rasterizer::Exact), (i, Rasterizer::TinySkia)])
    {
        let layout = typesetter.glyph_row(&[GlyphId(index + 2)], &[40.0]).unwrap();
        let drawing = layout.drawing(Style::fill(Color::rgb(128, 64, 0))).rasterizer(rasterizer);
        let ours = drawing.view(Rect::new(-4.0, -4.0, 28.0, 28.0)).render().unwrap();
        let ours = image::DynamicImage::from(ours).into_rgb8();
        let difference = |(x, y, own): (u32, u32, &image::Rgb<u8>)| {
            let other = skia[(32 * (index % 9) + x, 32 * (index / 9) + y)];
            own.0.iter().zip(other.0).map(|(a, b)| a.abs_diff(b)).max().unwrap()
        };
        // Skia's own coverage of a slanted edge is up to a sixth off.
        let differences: Vec<_> = ours.enumerate_pixels().map(difference).collect();
        let counts = [4, 40].map(|most| differences.iter().filter(|&&own| own > most).count());
        assert!(counts[0] <= 60 && counts[1] <= 2, "p{index}: {counts:?}");
    }
}

#[test]
fn paints_vary_with_the_axes_and_take_the_palette() {
    let light = font("variable");
    for (weight, left) in [(400.0, 0), (650.0, 10), (900.0, 20)] {
        let image = image(&light.variation("wght", weight).unwrap(), 'A', 100.0);
        assert_eq!((place(&image), at(&image, left, 0)), ([left, 40, 40, 40], RED));
    }
    let second = Typesetter::new(&light).palette(Some(1));
    let image = second.glyph_image(light.glyph('A').unwrap(), (0.0, 0.0), Color::BLACK).unwrap();
    assert_eq!(at(&image, 5, 5), [255, 255, 0, 255]);
}

#[test]
fn a_vector_glyph_is_sharp_at_any_size() {
    for (name, expected) in [("variable", RED), ("svg", [26, 179, 77, 255])] {
        let layout = Typesetter::new(&font(name)).size(1e8).layout("A").unwrap();
        // The top edge of the box, which is 0.4 em high.
        let view = Rect::new(3e7, 4e7 - 1.0, 3e7 + 1.0, 4e7 + 1.0);
        let edge = image::DynamicImage::from(picture(&layout, view)).into_rgba8();
        assert_eq!(edge[(0, 0)].0, [255; 4]);
        assert_near(edge[(0, 1)].0, expected, 1);
    }
}

#[test]
fn svg_glyphs_share_documents_and_take_the_palette_and_the_text_colour() {
    let font = font("svg");
    let shared = image(&font, 'A', 10.0);
    assert_eq!(place(&shared), [0, 6, 6, 6]);
    assert_near(at(&shared, 1, 1), [26, 179, 77, 255], 1);
    assert_eq!([at(&shared, 5, 1), at(&shared, 1, 5)], [[1, 2, 3, 255], [0, 99, 0, 255]]);
    assert_eq!(at(&shared, 5, 5)[3], 0);
    // An eighth of the way from red to blue.
    assert_near(at(&image(&font, 'B', 10.0), 0, 0), [223, 0, 32, 255], 1);
    // A view box scales and moves a glyph, and does not clip it.
    let whole = image(&font, 'C', 10.0);
    assert_eq!((place(&whole), at(&whole, -2, -2)), ([-2, 2, 6, 4], [0, 128, 128, 255]));
    assert_eq!(place(&image(&font, ' ', 10.0)), [0; 4]);
    assert_mentions(Typesetter::new(&font).layout("D").unwrap_err(), &["svg.ttf", "(D)", "SVG"]);
}

#[test]
fn a_bitmap_comes_from_the_smallest_strike_that_is_large_enough() {
    let (font, red, blue) = (font("sbix"), [255, 0, 0, 255], [0, 0, 255, 255]);
    for (tenth, colour) in [(1, red), (2, red), (3, blue), (40, blue)] {
        let image = image(&font, 'A', 10.0 * f64::from(tenth));
        assert_eq!(place(&image), [1, 3, 5, 5].map(|tenths| tenths * tenth));
        assert_eq!([at(&image, tenth, 0), at(&image, 6 * tenth - 1, -2 * tenth)], [colour; 2]);
    }
    assert_mentions(Typesetter::new(&font).layout("J").unwrap_err(), &["(J)", "jpg"]);
}

#[test]
fn a_bitmap_is_exact_at_its_own_size_and_averaged_below_it() {
    let font = font("cbdt");
    let own = image(&font, 'A', 100.0);
    assert_eq!(place(&own), [10, 70, 80, 80]);
    let pixels = [(10, 69), (10, 0), (11, 0)].map(|(x, y)| at(&own, x, y));
    assert_eq!(pixels, [[255, 0, 0, 255], [0, 0, 0, 255], [255; 4]]);
    // Black and white columns make grey, and no moiré.
    for size in [10.0, 17.0, 23.0] {
        let small = image(&font, 'A', size);
        for x in small.left() + 1..small.left() + small.width() as i32 - 1 {
            assert_near(at(&small, x, 0), [128, 128, 128, 255], 16);
        }
    }
}

#[test]
fn a_scaled_bitmap_gains_no_dark_specks() {
    for size in [60.0, 170.0] {
        let layout = Typesetter::new(&font("sbix")).size(size).layout("N").unwrap();
        let picture = image::DynamicImage::from(layout.drawing(Style::default()).render().unwrap());
        // No pixel of the bitmap has less red than 140.
        let least = picture.into_rgb8().pixels().map(|own| own[0]).min().unwrap();
        assert!((120..220).contains(&least), "{least}");
    }
}

#[test]
fn a_painted_space_is_blank() {
    let layout = Typesetter::new(&open(NABLA)).layout(" ").unwrap();
    assert!(layout.warnings().is_empty() && layout.shape().bounds().is_none());
}

#[test]
fn a_paint_graph_that_is_endless_or_vast_is_refused() {
    let typesetter = Typesetter::new(&font("endless"));
    for (letter, limit) in
        [("C", "64 nested"), ("D", "64 nested"), ("W", "16384 paints"), ("S", "stops")]
    {
        let error = typesetter.layout(letter).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert_mentions(error, &["endless.ttf", limit]);
    }
}

#[test]
fn a_plain_outline_stands_in_for_broken_paint_with_a_warning() {
    let mut font = bytes(COLOUR);
    let palettes = crate::faults::table(&font, b"CPAL");
    font[palettes + 3] = 0; // no colours in a palette
    let layout = Typesetter::new(&Font::from_bytes(font).unwrap()).size(10.0).layout("Q").unwrap();
    assert_mentions(&layout.warnings()[0], &["(Q)", "CPAL", "plain outline"]);
    assert_eq!(layout.shape().bounds(), Some(Rect::new(0.0, 0.0, 4.0, 4.0)));
}

#[test]
fn svg_output_keeps_the_paints_and_a_cutter_gets_outlines() {
    let written = |name, glyph| {
        let layout = Typesetter::new(&font(name)).glyph_row(&[GlyphId(glyph)], &[50.0]).unwrap();
        let mut file = Vec::new();
        layout.drawing(Style::default()).write(Format::Svg, &mut file).unwrap();
        String::from_utf8(file).unwrap()
    };
    for (file, element) in
        [(written("paints", 3), "<radialGradient"), (written("svg", 3), "<linearGradient")]
    {
        assert!(file.contains(element) && !file.contains("<image"), "{file}");
    }
    assert_mentions(written("cbdt", 2), &["<image", "data:image/png"]);

    let (sandbox, path) =
        (Sandbox::new(), |name| project(&format!("tests/text/fonts/colour/{name}.ttf")));
    sandbox.ok(&["text", "A", "--font", &path("variable"), "-o", "a.dxf"]);
    assert_eq!(sandbox.read("a.dxf").matches("LWPOLYLINE").count(), 1);
    sandbox.ok(&["text", "A", "--font", &path("variable"), "--stroke", "red", "-o", "a.dxf"]);
    assert_eq!(sandbox.read("a.dxf").matches("LWPOLYLINE").count(), 1);
    sandbox
        .fails(&["text", "A", "--font", &path("cbdt"), "-o", "a.dxf"], &["(A)", "only a bitmap"]);
}

#[test]
fn an_atlas_holds_colour_glyphs_beside_white_plain_ones() {
    let (sandbox, colour) = (Sandbox::new(), project("tests/text/fonts/colour/variable.ttf"));
    let fonts = ["atlas", "--font", &colour, "--font", &project(TRAPS), "--size", "10", "--chars"];
    assert_eq!(sandbox.ok(&[&fonts[..], &["Aa"]].concat()).stderr, "");
    let json: serde_json::Value = serde_json::from_str(&sandbox.read("atlas.json")).unwrap();
    assert_eq!((json["version"].as_u64(), json["kind"].as_str()), (Some(2), Some("color")));
    let page = image::open(sandbox.path("atlas.png")).unwrap().into_rgba8();
    for (index, is_color, expected) in [(0, Some(true), RED), (1, None, [255; 4])] {
        let glyph = &json["glyphs"][index];
        let [x, y, place @ ..] = ["x", "y", "left", "top", "width", "height"]
            .map(|key| glyph[key].as_u64().unwrap() as u32);
        assert_eq!((glyph["color"].as_bool(), place), (is_color, [0, 4, 4, 4]));
        assert_eq!([page[(x, y)].0, page[(x + 3, y + 3)].0], [expected; 2]);
        assert_eq!(page[(x + 4, y)][3], 0);
    }
    assert_mentions(sandbox.read("atlas.fnt"), &["alphaChnl=0 redChnl=0"]);
    // Without its colours, the first font cannot draw the letter.
    sandbox.ok(&[&fonts[..], &["A", "--field", "sdf"]].concat());
    assert!(!sandbox.read("atlas.json").contains("color"));
}

#[test]
fn a_glyph_folder_has_the_colours() {
    let (sandbox, font) = (Sandbox::new(), project("tests/text/fonts/colour/cbdt.ttf"));
    assert!(
        !sandbox.ok(&["text", "--font", &font, "--all-glyphs", "out"]).stderr.contains("warning")
    );
    let picture = image::open(sandbox.path("out/A_.png")).unwrap().into_rgb8();
    // Half of a square of 0.8 em, at 64 pixels to the em.
    let red = picture.pixels().filter(|own| own[0] > 200 && own[2] < 128).count();
    assert!(red.abs_diff(1311) < 80, "{red}");
}

#[test]
fn a_stroke_behind_the_fill_leaves_the_fill_whole() {
    let sandbox = Sandbox::new();
    let red = |more: &[&str]| {
        let flags = ["text", "Caption", "--size", "48", "--fill", "red", "--background", "black"];
        sandbox.ok(&[&flags[..], more, &["-o", "a.png"]].concat());
        let picture = image::open(sandbox.path("a.png")).unwrap().into_rgb8();
        picture.pixels().filter(|own| own.0 == [255, 0, 0]).count()
    };
    let stroke = ["--stroke", "black", "--stroke-width", "5"];
    let (plain, behind) = (red(&[]), red(&[&stroke[..], &["--stroke-behind"]].concat()));
    assert!(red(&stroke) < plain / 10 && behind.abs_diff(plain) < plain / 50, "{plain} {behind}");
}

#[test]
fn a_painted_glyph_is_stroked_and_a_bitmap_gets_a_warning() {
    let sandbox = Sandbox::new();
    let draw = |name: &str, more: &[&str]| {
        let font = project(&format!("tests/text/fonts/colour/{name}.ttf"));
        let flags = ["text", "A", "--font", &font, "--size", "100", "--view", "-20,-20,100,100"];
        let told = sandbox.ok(&[&flags[..], more, &["-o", "a.png"]].concat()).stderr;
        let picture = image::open(sandbox.path("a.png")).unwrap().into_rgb8();
        (picture.pixels().filter(|own| own.0 == [0, 255, 255]).count(), told)
    };
    // The glyph is a square of 40 pixels.
    let stroke = ["--stroke", "cyan", "--stroke-width", "4", "--join", "miter"];
    assert_eq!(draw("variable", &stroke), (44 * 44 - 36 * 36, String::new()));
    let behind = [&stroke[..], &["--stroke-behind"]].concat();
    assert_eq!(draw("variable", &behind), (44 * 44 - 40 * 40, String::new()));
    assert_mentions(draw("cbdt", &stroke).1, &["warning", "no outline to stroke"]);
    assert_eq!(draw("cbdt", &[]).1, "");
    assert_mentions(draw("variable", &["--embolden", "0.04"]).1, &["--embolden does not"]);
    assert_mentions(draw("variable", &["--mono"]).1, &["plain coverage"]);
}
