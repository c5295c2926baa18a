//! Small files that stand for vast jobs are refused, and name their limit.

use base64::prelude::{BASE64_STANDARD, Engine};
use fairline::render::{Svg, SvgReader};
use fairline::{ErrorKind, Format, Image, PixelFormat};

use crate::common::Sandbox;
use crate::support::page;

#[track_caller]
fn refused(content: &str, width: u32, words: &str) {
    let drawn = Svg::from_bytes(page(content).as_bytes())
        .and_then(|svg| svg.drawing().width(width).write(Format::Png, std::io::sink()));
    let error = drawn.expect_err(words);
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains(words), "{error}");
}

/// Definitions of which each refers to the one before, where `{}` stands for that one's id.
fn chain(count: usize, element: &str, inside: &str, user: &str) -> String {
    let link = |index: usize| {
        let inside = inside.replace("{}", &format!("#e{index}"));
        format!(r#"<{element} id="e{}" width="1" height="1">{inside}</{element}>"#, index + 1)
    };
    let user = user.replace("{}", &format!("#e{count}"));
    format!(
        r#"<defs><rect id="e0" width="9" height="9"/>{}</defs>{user}"#,
        (0..count).map(link).collect::<String>()
    )
}

#[test]
fn references_that_multiply_are_refused() {
    let square = |attribute: &str| format!(r#"<path d="M0 0h9v9H0z" {attribute}="url({{}})"/>"#);
    refused(
        &chain(12, "g", &r#"<use href="{}"/>"#.repeat(9), r#"<use href="{}"/>"#),
        32,
        "expanded",
    );
    for (element, attribute) in
        [("pattern", "fill"), ("mask", "mask"), ("clipPath", "clip-path"), ("marker", "marker-mid")]
    {
        refused(
            &chain(12, element, &square(attribute).repeat(9), &square(attribute)),
            32,
            "expanded",
        );
    }
    let rules: String =
        (0..30).map(|at| format!("#e{} path {{ marker: url(#e{at}) }}", at + 1)).collect();
    let markers = chain(30, "marker", r#"<path d="M0 0h9v9H0z"/>"#, &square("marker-mid"));
    refused(&format!("<style>{rules}</style>{markers}"), 32, "expanded");
}

#[test]
fn deep_nesting_is_refused_and_the_limit_itself_is_drawn() {
    let nested = |depth| {
        let [open, close] = [r#"<g opacity=".99"><rect width="1" height="1"/>"#, "</g>"]
            .map(|tag| tag.repeat(depth));
        open + &close
    };
    refused(&nested(5000), 32, "nested SVG elements");
    refused(&chain(5000, "g", r#"<use href="{}"/>"#, ""), 32, "nested SVG elements");
    refused(&chain(5000, "mask", r#"<g mask="url({})"/>"#, ""), 32, "nested SVG elements");
    Svg::from_bytes(page(&nested(198)).as_bytes()).unwrap().drawing().render().unwrap();
    let embed = |inner: String, _| {
        format!(
            r#"<image href="data:image/svg+xml;base64,{}"/>"#,
            BASE64_STANDARD.encode(page(&inner))
        )
    };
    refused(&(0..5).fold(String::new(), embed), 32, "SVG images inside one another");
}

#[test]
fn a_vast_image_is_refused_from_its_header() {
    let mut file = Vec::new();
    let mut writer = png::Encoder::new(&mut file, 20_000, 20_000).write_header().unwrap();
    writer.write_chunk(png::chunk::IDAT, &[0; 8]).unwrap();
    drop(writer);
    let image =
        format!(r#"<image href="data:image/png;base64,{}"/>"#, BASE64_STANDARD.encode(file));
    refused(&image, 32, "pixels in the images");
}

#[test]
fn vast_filters_are_refused_before_they_are_drawn() {
    let filter = r#"<filter id="f"><feGaussianBlur stdDeviation="1"/></filter>"#;
    let blurred = r#"<rect width="32" height="32" filter="url(#f)"/>"#;
    refused(&format!("{filter}{blurred}"), 20_000, "one filtered group");
    refused(&format!("{filter}{}", blurred.repeat(200)), 1000, "all the filtered groups");
    let slow = format!(
        r#"<filter id="f"><feConvolveMatrix order="99" kernelMatrix="{}"/></filter>"#,
        "1 ".repeat(9801)
    );
    refused(&format!("{slow}{blurred}"), 2000, "operations on pixels");
    let tile =
        r#"<pattern id="p" width="9999" height="9999"><rect width="9" height="9"/></pattern>"#;
    refused(&format!(r#"{filter}{tile}<g fill="url(#p)">{blurred}</g>"#), 32, "one filtered group");
}

#[test]
fn too_many_pattern_tiles_are_refused() {
    let own = |at| {
        format!(
            r#"<pattern id="p{at}" width="9999" height=".1" patternUnits="userSpaceOnUse"><rect width="1" height="1"/></pattern>
            <rect width="32" height="32" fill="url(#p{at})"/>"#
        )
    };
    refused(&(0..900).map(own).collect::<String>(), 320, "pattern tiles");
}

/// `leaf`, drawn `times` × `times` times.
fn repeated(leaf: &str, times: usize) -> String {
    let uses = |id: &str| format!(r##"<use href="#{id}"/>"##).repeat(times);
    format!(r#"<defs><g id="a">{leaf}</g><g id="b">{}</g></defs>{}"#, uses("a"), uses("b"))
}

#[test]
fn what_usvg_would_multiply_is_refused_before_it_is_parsed() {
    let squares = r#"<rect width="1" height="1"/>"#.repeat(2000);
    let letters = "a".repeat(20_000);
    for (content, words) in [
        (r#"<path d="M0 0a1e60 1e60 0 1 1 1e60 9"/>"#.into(), "points"),
        (r#"<path d="M0 0a1 1 0 1 1 1e60 9"/>"#.into(), "points"),
        (r#"<circle r="1e37"/>"#.repeat(9), "points"),
        (
            format!(r#"<svg viewBox="0 0 1e37 1e37">{}</svg>"#, r#"<circle r="99%"/>"#.repeat(9)),
            "points",
        ),
        (
            format!(
                r#"<g font-size="1e19">{}</g>"#,
                r#"<circle font-size="1e18em" r="1em"/>"#.repeat(9)
            ),
            "points",
        ),
        (repeated(&format!(r#"<path d="M0 0{}"/>"#, "h1v1".repeat(2000)), 50), "points"),
        (format!(r#"<g stroke-dasharray="{}">{squares}</g>"#, "1 ".repeat(50_000)), "expanded"),
        (format!(r#"<g style="font-family:{}">{squares}</g>"#, "a,".repeat(50_000)), "expanded"),
        (
            format!(r#"<g id="t">{letters}</g>"#)
                + &r##"<text><tref href="#t"/></text>"##.repeat(99),
            "lay out the text",
        ),
        (
            format!(
                r#"<linearGradient id="g" color-interpolation="linearRGB">{}</linearGradient>
                <g fill="url(#g)">{squares}</g>"#,
                (0..999).map(|at| format!(r#"<stop offset=".{at:03}"/>"#)).collect::<String>()
            ),
            "expanded",
        ),
        (
            format!(r#"<text xml:space="preserve">{}</text>"#, " ".repeat(300_000)),
            "lay out the text",
        ),
        (format!("<text>{}</text>", letters.repeat(3)), "lay out the text"),
        (format!("<text>{}</text>", "<tspan>a</tspan>b".repeat(5000)), "lay out the text"),
        (
            format!(
                r##"<path id="p" d="M0 0{}"/><text><textPath href="#p">{letters}</textPath></text>"##,
                "h1v1".repeat(200_000)
            ),
            "lay out the text",
        ),
    ] {
        refused(&content, 32, words);
    }
    // Each line of this text is shaped alone.
    let lines = r#"<tspan x="0" dy="1">ab</tspan>"#.repeat(3000);
    Svg::from_bytes(page(&format!("<text>{lines}</text>")).as_bytes()).unwrap();
}

#[test]
fn painting_the_same_pixels_without_end_is_refused() {
    let gradient = |stops: usize| {
        let stop = |at| format!(r#"<stop offset="{}"/>"#, at as f64 / stops as f64);
        let stops: String = (0..stops).map(stop).collect();
        format!(r#"<linearGradient id="g" gradientUnits="userSpaceOnUse">{stops}</linearGradient>"#)
    };
    let shaded = r#"<rect width="32" height="32" fill="url(#g)"/>"#;
    let dashed = r#"<path d="M0 0L32 32" stroke="red" stroke-dasharray=".001"/>"#;
    let filter = r#"<filter id="f"><feOffset/></filter>"#;
    for (content, words) in [
        (gradient(2) + &repeated(shaded, 50), "operations on pixels"),
        (gradient(20_000) + shaded, "operations on pixels"),
        (repeated(dashed, 30), "past the limit"),
    ] {
        refused(&content, 2000, words);
        refused(&format!(r#"{filter}<g filter="url(#f)">{content}</g>"#), 2000, words);
    }
    let row = |at: u32| format!("L{} {}", at * 7 % 32, at % 2 * 32);
    let crossed: String = (0..100_000).map(row).collect();
    refused(&format!(r#"{filter}<path filter="url(#f)" d="M0 0{crossed}"/>"#), 512, "filters");
}

#[test]
fn an_image_of_one_endless_row_is_refused() {
    let mut file = Vec::new();
    let row = Image::new(300_000, 1, PixelFormat::Grey, vec![0; 300_000]).unwrap();
    image::DynamicImage::from(row)
        .write_to(std::io::Cursor::new(&mut file), image::ImageFormat::Png)
        .unwrap();
    let url = format!("data:image/png;base64,{}", BASE64_STANDARD.encode(file));
    refused(&format!(r#"<image href="{url}"/>"#), 32, "on a side");
}

#[test]
fn a_file_that_is_linked_again_and_again_counts_each_time() {
    let sandbox = Sandbox::new();
    sandbox.write("junk", vec![b'x'; 1 << 20]);
    sandbox.write("a.svg", page(&r#"<image href="junk"/>"#.repeat(300)));
    sandbox.fails(&["render", "a.svg", "-o", "a.png"], &["a.svg", "bytes in the images"]);
}

#[test]
fn a_file_that_is_past_its_share_of_the_limits_is_drawn_alone() {
    let large = page(&repeated(r#"<rect width="32" height="32" fill="lime"/>"#, 70));
    let error = SvgReader::new().divide_limits(64).read(large.as_bytes()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);

    let sandbox = Sandbox::new();
    (0..64).for_each(|index| sandbox.write(&format!("in/{index}.svg"), page("")));
    sandbox.write("in/large.svg", large);
    let mut command = sandbox.command(&["render", "in", "-o", "out"]);
    let output = command.env("RAYON_NUM_THREADS", "64").output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    let picture = image::open(sandbox.path("out/large.png")).unwrap().into_rgba8();
    assert_eq!(picture[(9, 9)].0, [0, 255, 0, 255]);
}
