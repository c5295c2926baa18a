//! SVG in. Its y axis points down, so what is at y = 1 in a file is at y = −1 in the drawing.

use std::f64::consts::{PI, TAU};
use std::io::Write;

use fairline::kurbo::{CubicBez, ParamCurve, QuadBez};

use crate::support::*;

fn path(data: &str) -> Traced {
    traced(svg(&format!(r#"<path fill="none" stroke="black" d="{data}"/>"#)), "")
}

/// The area that is inked within 12 units of the origin.
fn inked(content: &str, flags: &str) -> f64 {
    let line = format!("shape in.svg --view -12,-12,12,12 --scale 4 --raster exact {flags}");
    ink(&picture(&holding("in.svg", svg(content)), &line)) / 16.0
}

#[test]
fn basic_shapes_have_their_areas() {
    for (element, area, bounds) in [
        (r#"rect x="1" y="2" width="4" height="3""#, 12.0, [1.0, -5.0, 5.0, -2.0]),
        (r#"rect width="4" height="3" rx="1""#, 8.0 + PI, [0.0, -3.0, 4.0, 0.0]),
        (r#"rect width="4" height="2" rx="9""#, TAU, [0.0, -2.0, 4.0, 0.0]),
        (r#"circle cx="1" r="0.75pt""#, PI, [0.0, -1.0, 2.0, 1.0]),
        (r#"ellipse rx="2" ry="1""#, TAU, [-2.0, -1.0, 2.0, 1.0]),
        (r#"polygon points="0,0 4 0,0,3""#, 6.0, [0.0, -3.0, 4.0, 0.0]),
        (r#"polyline points="0,0 4,0 0,3""#, 6.0, [0.0, -3.0, 4.0, 0.0]),
        (r#"line x2="4" y2="3" stroke="black""#, 0.0, [0.0, -3.0, 4.0, 0.0]),
    ] {
        let shape = traced(svg(&format!("<{element}/>")), "");
        near(shape.sizes(), [area]);
        near(shape.bounds(), bounds);
    }
}

#[test]
fn smooth_commands_mirror_the_last_control_point() {
    let cubic = CubicBez::new((3.0, 0.0), (4.0, 1.0), (5.0, 2.0), (6.0, 0.0));
    path("M0 0C1 1 2 1 3 0S5-2 6 0").follows(|t| cubic.eval(t).into());
    path("m0 0c1 1 2 1 3 0s2-2 3 0").follows(|t| cubic.eval(t).into());
    let quadratic = QuadBez::new((2.0, 0.0), (3.0, 1.0), (4.0, 0.0));
    path("M0 0Q1 1 2 0t2 0").follows(|t| quadratic.eval(t).into());
    near(path("m1 1h2v2H1zl-1 0 0-1z").sizes(), [4.0, 0.5]);
}

#[test]
fn arcs_follow_their_flags_and_grow_to_fit() {
    for (flags, bounds) in [
        ("0 0", [0.0, -1.0, 1.0, 0.0]),
        ("1 0", [-1.0, -2.0, 1.0, 0.0]),
        ("1 1", [0.0, -1.0, 2.0, 1.0]),
    ] {
        near(path(&format!("M0 0A1 1 0 {flags} 1 1")).bounds(), bounds);
    }
    path("M-2 0a.2.1 0 014 0").follows(|t| (2.0 * (PI * t).cos(), (PI * t).sin()));
    path("M0-2A2 1 90 0 1 0 2").follows(|t| ((PI * t).sin(), 2.0 * (PI * t).cos()));
}

#[test]
fn transforms_uses_and_viewports_compose() {
    const BAR: &str = r#"<rect id="r" width="2" height="1"/>"#;
    for (content, bounds) in [
        (r#"<g transform="translate(5) rotate(90)">@</g>"#, [4.0, -2.0, 5.0, 0.0]),
        (r#"<g transform="scale(2)"><g transform="skewX(45)">@</g></g>"#, [0.0, -2.0, 6.0, 0.0]),
        (r#"<g style="transform: translate(1px, 0)">@</g>"#, [1.0, -1.0, 3.0, 0.0]),
        (r##"<defs>@</defs><use href="#r" x="3" transform="scale(2)"/>"##, [6.0, -2.0, 10.0, 0.0]),
        (r#"<svg x="1" width="8" height="8" viewBox="0 0 2 1">@</svg>"#, [1.0, -6.0, 9.0, -2.0]),
        (
            r##"<symbol id="s" viewBox="0 0 2 1">@</symbol><use href="#s" width="4" height="2"/>"##,
            [0.0, -2.0, 4.0, 0.0],
        ),
    ] {
        near(traced(svg(&content.replace('@', BAR)), "").bounds(), bounds);
    }
}

#[test]
fn each_element_is_filled_by_its_own_rule() {
    const NESTED: &str = r#"d="M0 0h4v4h-4zM1 1h2v2h-2z""#;
    for (content, flags, area) in [
        ("<path @/>", "", 16.0),
        ("<path @/>", "--fill-rule evenodd", 12.0),
        (r#"<path fill-rule="evenodd" @/>"#, "", 12.0),
        (r#"<g style="fill-rule:evenodd"><path @/></g>"#, "", 12.0),
        (r#"<style>g .a {fill-rule:evenodd}</style><g><path class="a" @/></g>"#, "", 12.0),
        (r#"<path fill-rule="evenodd" @/><rect x="1" y="1" width="2" height="1"/>"#, "", 14.0),
        (r#"<path @/><rect x="1" y="1" width="2" height="1" fill="white"/>"#, "", 14.0),
        (r#"<rect width="9" height="9" fill="white"/><path @/>"#, "", 16.0),
        (r#"<path fill="none" stroke="red" @/>"#, "--stroke-width 0.5", 12.0),
    ] {
        within(0.02, [inked(&content.replace('@', NESTED), flags)], [area]);
    }
}

#[test]
fn the_size_of_the_page_gives_the_unit() {
    for (page, width, code) in [
        (r#"width="100mm" height="50mm" viewBox="0 0 100 50""#, 10.0, 4),
        (r#"width="100mm" viewBox="0 0 400 200""#, 2.5, 4),
        (r#"width="2in" height="1in" viewBox="0 0 192 96""#, 10.0 / 96.0, 1),
        (r#"width="72pt" height="72pt" viewBox="0 0 72 72""#, 254.0 / 72.0, 4),
    ] {
        let file = format!(r#"<svg {page}><rect width="10" height="10"/></svg>"#);
        near(traced(&file, "").bounds(), [0.0, -width, width, 0.0]);
        let run = holding("in.svg", file).ok(&words("shape in.svg -o - --format dxf"));
        assert!(run.stdout.contains(&format!("$INSUNITS\n 70\n{code}\n")), "{page}");
    }
}

#[test]
fn all_that_is_left_out_is_reported() {
    let shape = traced(
        svg(r##"<circle r="1" fill="url(#g)" clip-path="url(#c)" stroke="black"/><text>A</text>
            <image href="a.png"/><use href="b.svg#b"/><circle r="9" display="none"/>"##),
        "",
    );
    near(shape.sizes(), [PI]);
    shape
        .says("clip-path (1), hidden elements (1), image (1), text (1), uses of something outside");
    shape.says("colours, gradients and patterns");
    shape.says("stroke widths");
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let text = String::from_utf8(sample("badge.svg")).unwrap();
    let expected = traced(&text, "");
    assert_eq!(expected.closed(), [true, true, true, true, true, true, false]);
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    let with_entity = text
        .replace("<svg ", "<!DOCTYPE svg [<!ENTITY three '3'>]><svg ")
        .replace(r#" r="3""#, r#" r="&three;""#);
    for (name, saved) in [
        ("a.svgz", gzip.finish().unwrap()),
        ("A.SVG", format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("a.svg", text.chars().map(|latin| latin as u8).collect()),
        ("a.svg", format!("\u{feff}\r\n{}", text.replace('\n', "\r\n")).into_bytes()),
        ("a.svg", with_entity.into_bytes()),
    ] {
        let found = csv(&holding(name, saved), &format!("shape {name} --tolerance 1e-6"));
        assert_eq!(found.contours, expected.contours);
    }
}

#[test]
fn a_broken_file_is_refused_with_its_line() {
    refused("a.svg", svg("\n<path d='M0 0L1 x'/>"), &["line 2", "path"]);
    refused("a.svg", svg("\n\n<circle r='wide'/>"), &["line 3", "r=\"wide\""]);
    refused("a.svg", svg("<polygon points='0 0 1 1 2'/>"), &["points"]);
    refused("a.svg", svg("<circle r='1e200'/>"), &["limit"]);
    refused("a.svg", svg("<g>"), &["broken XML"]);
    refused("a.svg", "<html/>", &["not svg"]);
    refused("a.svg", svg("<text>A</text>"), &["no paths or shapes", "text (1)"]);
}

#[test]
fn a_guess_at_the_encoding_is_told() {
    let file = |head: &str, name: &[u8]| {
        let start = "<svg xmlns='http://www.w3.org/2000/svg'>\n<rect width='1' height='1' id='";
        [head.as_bytes(), start.as_bytes(), name, b"'/></svg>"].concat()
    };
    let declaring = |encoding| format!("<?xml version='1.0' encoding='{encoding}'?>");
    for (bytes, said) in [
        (file("", b"\xe9"), Some(["line 2: the byte 0xe9 is not UTF-8", "read as windows-1252"])),
        (file(&declaring("UTF-8"), b"\xe9"), Some(["line 2: ", "not valid as UTF-8"])),
        (file("\u{feff}", b"\xe9"), Some(["line 2: ", "not valid as UTF-8"])),
        (file(&declaring("KOI8-R"), "é".as_bytes()), Some(["declares KOI8-R", "as UTF-8"])),
        (file(&declaring("KOI8-R"), b"\xe9"), None),
        (file(&declaring("KOI8-R"), b"e"), None),
        (file("", "é\u{fffd}".as_bytes()), None),
    ] {
        let sandbox = holding("a.svg", bytes);
        for command in ["shape", "render"] {
            let stderr = sandbox.ok(&[command, "a.svg", "-o", "a.png"]).stderr;
            let is_told = said.map_or(!stderr.contains("warning"), |words| {
                words.iter().all(|words| stderr.contains(words))
            });
            assert!(is_told, "{command}: {stderr:?}, not {said:?}");
        }
    }
}

#[test]
fn soft_paint_is_never_taken_as_solid_or_dropped_without_a_word() {
    let gradients = "<linearGradient id='faint'><stop style='stop-opacity:.5'/><stop stop-opacity='0'/>\
        </linearGradient><radialGradient id='shadow' href='#faint'/>\
        <linearGradient id='fade'><stop/><stop stop-opacity='0'/></linearGradient>";
    let solid = "1 shape has a gradient, a pattern or translucent paint, which is taken as solid; \
        the first is at line 2, column 1";
    for (paint, contours, said) in [
        ("fill='url(#shadow)' opacity='.44'", 1, "left out: nearly transparent shapes (1)"),
        ("fill='url(#fade)'", 2, solid),
        ("opacity='.6'", 2, solid),
        ("fill='#eee'", 2, "1 pale fill is taken as paper"),
    ] {
        let file = svg(&format!("{gradients}<circle r='2'/>\n<circle r='1' {paint}/>"));
        assert_eq!(traced(&file, "").contours.len(), contours, "{paint}");
        let stderr = holding("in.svg", file).ok(&words("shape in.svg -o a.dxf")).stderr;
        assert!(stderr.contains(said), "{paint}: {stderr}");
    }
    assert!(!traced(svg("<circle r='1' fill='grey'/>"), "").said.contains("solid"));
}
