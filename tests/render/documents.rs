//! What an SVG document draws, and what it is said to leave out.

use base64::prelude::{BASE64_STANDARD, Engine};
use fairline::compare::Allowance;
use fairline::render::{Svg, SvgReader};
use fairline::{Font, Image, PixelFormat};

use crate::common::project;
use crate::support::{Pixel, distances, keep, look_alike, ours, page, pixels, resvg, sides, tree};

const LIME: Pixel = [0.0, 255.0, 0.0, 255.0];
const SQUARE: &str = r#"width="32" height="32""#;

fn draw(content: &str) -> Vec<Pixel> {
    pixels(&ours(page(content).as_bytes(), 32))
}

fn warnings(content: &str) -> Vec<String> {
    let svg = Svg::from_bytes(page(content).as_bytes()).unwrap();
    svg.warnings().iter().map(ToString::to_string).collect()
}

#[test]
fn filters_markers_and_nested_pictures_look_as_in_resvg() {
    let both = |file: &str| {
        // Wide enough for a filtered group to cross from one window into the next.
        let ours = ours(file.as_bytes(), 768);
        [resvg(&tree(file.as_bytes(), None), sides(&ours), 1), ours]
    };
    // resvg draws a rotated filter on a rotated grid of pixels, and resamples that. The grid starts
    // at the origin of the pixmap, so resvg's own edges change when that moves by whole pixels.
    let rotated = std::fs::read_to_string(project("tests/render/samples/effects.svg")).unwrap();
    let [theirs, ours] = both(&rotated);
    keep("effects", &[&theirs, &ours]);
    assert!(look_alike(&theirs, &ours));

    let [theirs, ours] = both(&rotated.replace("rotate(12 ", "rotate(0 "));
    let comparison = Allowance::loose().compare(&theirs, &ours);
    assert!(comparison.is_match(), "{comparison}");
}

#[test]
fn a_blur_comes_in_from_beyond_the_page() {
    let file = page(
        r#"<filter id="f" x="-1" y="-1" width="2.33" height="3"><feGaussianBlur stdDeviation="20"/></filter>
        <rect x="-80" y="-40" width="62" height="112" filter="url(#f)"/>"#,
    );
    let wider = file.replace(SQUARE, r#"width="256" height="32" viewBox="-224 0 256 32""#);
    let [near, whole] =
        [(file, 32), (wider, 256)].map(|(file, width)| pixels(&ours(file.as_bytes(), width)));
    assert!(near[0][3] > 30.0 && (near[0][3] - whole[224][3]).abs() <= 1.0, "{:?}", near[0]);
}

#[test]
fn css_is_applied_as_a_browser_applies_it() {
    for (sheet, attributes) in [
        (":root { fill: lime }", ""),
        ("@import url(a?b;c); .a { --x: 1; fill: lime }", r#"class="b a""#),
        ("svg { --ink: lime } rect { fill: var(--ink, red) }", ""),
        ("@media screen { .a { fill: lime } } @media print { .a { fill: red } }", r#"class="a""#),
        (".a { fill: lime !important } #i { fill: red }", r#"class="a" id="i" style="fill: red""#),
        (".b { fill: red } .a { fill: lime } rect { fill: red }", r#"class="a b""#),
        ("", r#"fill="var(--none, lime)""#),
        ("", r#"style='font-family: "A &amp; B"; fill: light-dark(rgb(0, 255, 0), red)'"#),
        ("", r#"style="fill: lime; fill: color(no-such-space 1 0 0)""#),
        ("", r#"fill="hwb(120 0% 0%)""#),
    ] {
        let sheet =
            if sheet.is_empty() { String::new() } else { format!("<style>{sheet}</style>") };
        assert_eq!(
            draw(&format!("{sheet}<rect {SQUARE} {attributes}/>"))[99],
            LIME,
            "{sheet} {attributes}"
        );
    }
}

#[test]
fn the_shapes_of_a_clip_path_join_without_a_seam() {
    let clip = r#"<clipPath id="c"><rect width="10.5" height="32"/><path d="M10.5 0v32h30v-32z"/></clipPath>"#;
    let all = draw(&format!(r#"{clip}<rect {SQUARE} fill="lime" clip-path="url(#c)"/>"#));
    assert!(all.iter().all(|&pixel| pixel == LIME));
}

#[test]
fn rounding_in_a_control_point_does_not_fan_out_a_stroke() {
    let stroke =
        |data: &str| draw(&format!(r#"<path d="{data}" stroke="lime" stroke-width="9"/>"#));
    assert_eq!(stroke("M4 16C4 16.01 28 16 28 16"), stroke("M4 16H28"));
}

#[test]
fn an_entity_may_hold_elements() {
    let entity =
        r#"<!DOCTYPE svg [<!ENTITY a "<rect width='32' height='32' style='fill:lime'/>">]>"#;
    for content in ["&a;&a;", "<style>* { opacity: 1 }</style>&a;&a;"] {
        assert_eq!(pixels(&ours(format!("{entity}{}", page(content)).as_bytes(), 32))[99], LIME);
    }
}

#[test]
fn a_side_is_rounded_up_and_the_corner_stays() {
    let file = br#"<svg viewBox="0 0 10 7"><path d="M0 0h10v7H0z" fill="lime"/></svg>"#;
    let image = ours(file, 15);
    assert_eq!((sides(&image), pixels(&image)[0], pixels(&image)[150][3]), ([15, 11], LIME, 128.0));
    let poster = Svg::from_bytes(br#"<svg width="841mm" height="1mm"/>"#).unwrap();
    assert_eq!(sides(&poster.drawing().dpi(2540.0).render().unwrap()), [84_100, 100]);
}

#[test]
fn nothing_shows_outside_the_page() {
    let file = page(r#"<rect x="-99" y="-99" width="300" height="300" fill="lime"/>"#);
    let drawing = Svg::from_bytes(file.as_bytes()).unwrap().drawing().width(8).height(4);
    let row: Vec<f64> = pixels(&drawing.render().unwrap())[..8].iter().map(|own| own[3]).collect();
    assert_eq!(row, [0.0, 0.0, 255.0, 255.0, 255.0, 255.0, 0.0, 0.0]);
}

#[test]
fn text_is_set_in_a_given_or_embedded_font() {
    let file = std::fs::read(project("fonts/Cantarell-Regular.otf")).unwrap();
    let text =
        |family: &str| format!(r#"<text y="28" font-size="32" font-family="{family}">g</text>"#);
    let reader = SvgReader::new().font(&Font::from_bytes(file.clone()).unwrap());
    let given = reader.read(page(&text("Cantarell")).as_bytes()).unwrap();
    assert!(given.warnings().is_empty());
    let given = given.drawing().render().unwrap();

    // The same letter by way of our own reader of fonts.
    let font = Font::from_bytes(file.clone()).unwrap();
    let path = font.path(font.glyph('g').unwrap(), 32.0).unwrap().to_svg();
    let outline = page(&format!(r#"<path transform="matrix(1 0 0 -1 0 28)" d="{path}"/>"#));
    assert!(distances(&given, &ours(outline.as_bytes(), 32)).iter().all(|&own| own <= 2.0));

    let rule = format!(
        "@font-face {{ font-family: 'Own'; src: url(data:font/otf;base64,{}) }}",
        BASE64_STANDARD.encode(file)
    );
    assert_eq!(ours(page(&format!("<style>{rule}</style>{}", text("Own"))).as_bytes(), 32), given);
    let stand_in = reader.read(page(&text("No Such Family")).as_bytes()).unwrap();
    assert!(stand_in.warnings()[0].to_string().contains("Cantarell stands in"));
    assert_eq!(stand_in.drawing().render().unwrap(), given);
}

pub fn lime_png() -> Vec<u8> {
    let mut file = Vec::new();
    Image::new(1, 1, PixelFormat::Rgb, vec![0, 255, 0]).unwrap().write_png(&mut file).unwrap();
    file
}

#[test]
fn an_embedded_image_is_known_by_its_bytes() {
    let url = format!("data:image/jpeg;base64,{}", BASE64_STANDARD.encode(lime_png()));
    assert_eq!(draw(&format!(r#"<image {SQUARE} href="{url}"/>"#))[99], LIME);
}

#[test]
fn what_is_not_drawn_is_named() {
    let cut_short = BASE64_STANDARD.encode(&lime_png()[..45]);
    for (content, words) in [
        (
            "\n<foreignObject/><foreignObject/>",
            "line 2: <foreignObject> is left out: HTML is not drawn (the first of 2)",
        ),
        ("<style>\n\n* { fill: red }</style>\n<script/>", "line 4: <script>"),
        (r#"<image clip="rect(1, 2, 3, 4)"/>"#, "property clip"),
        ("<rect><animate/></rect>", "<animate>"),
        (r##"<use href="#gone"/>"##, "#gone"),
        (r#"<use href="other.svg#a"/>"#, "other.svg#a"),
        (r#"<rect style="fill: url(#gone)"/>"#, "#gone"),
        (r#"<path vector-effect="non-scaling-stroke"/>"#, "non-scaling-stroke"),
        (r#"<image href="a.png"/>"#, "\"a.png\" is left out"),
        (&format!(r#"<image href="data:image/png;base64,{cut_short}"/>"#), "cannot be decoded"),
        ("<style>@import 'a.css';</style>", "a.css"),
        ("<style>a:nth-child(2) { fill: red }</style>", "nth-child"),
        ("<style>@font-face { font-family: Far; src: url(far.woff) }</style>", "\"Far\""),
        ("<text y='9'>\u{10fffd}</text>", "U+10FFFD"),
    ] {
        let found = warnings(content);
        assert!(found.len() == 1 && found[0].contains(words), "{content}: {found:?}");
    }
    assert_eq!(warnings(r#"<title>A</title><metadata/><a href="b.html"><rect/></a>"#), [""; 0]);
}

#[test]
fn text_in_other_encodings_is_read() {
    let file = page(&format!(r#"<rect id="é" {SQUARE} fill="lime"/>"#));
    let wide: Vec<u8> = file.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = file.chars().map(|own| own as u8).collect();
    for bytes in [wide, latin, format!("\u{feff}\n{file}").into_bytes()] {
        assert_eq!(pixels(&ours(&bytes, 32))[99], LIME);
    }
}
