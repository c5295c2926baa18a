//! Small files that stand for vast jobs are refused, and name their limit.

use base64::prelude::{BASE64_STANDARD, Engine};
use fairline::render::Svg;
use fairline::{ErrorKind, Format};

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
