//! `fairline render`

use std::io::Write;

use crate::common::{Run, Sandbox, project};
use crate::documents::lime_png;
use crate::support::page;

const FLAG: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" width="30" height="20" viewBox="0 0 3 2">
<path d="M0 0h3v1H0z" fill="#0057b7"/><path d="M0 1h2v1H0z" fill="gold"/></svg>"##;

fn picture(sandbox: &Sandbox, name: &str) -> image::RgbaImage {
    image::open(sandbox.path(name)).unwrap().into_rgba8()
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn flags_frame_the_page() {
    let sandbox = Sandbox::new();
    sandbox.write("a.svg", FLAG);
    let (blue, gold, none) = ([0, 0x57, 0xb7, 255], [255, 215, 0, 255], [0; 4]);
    for (flags, size, first, last) in [
        ("", (30, 20), blue, none),
        ("--width 100", (100, 67), blue, none),
        ("--height 10 --raster tiny-skia", (15, 10), blue, none),
        ("--scale 2 --background red", (60, 40), blue, [255, 0, 0, 255]),
        ("--dpi 192", (60, 40), blue, none),
        ("--width 30 --height 30", (30, 30), none, none),
        ("--view 0,5,10,20 --scale 2", (20, 30), blue, gold),
    ] {
        let line = format!("render a.svg -o a.png {flags}");
        assert_eq!(sandbox.ok(&line.split_whitespace().collect::<Vec<_>>()).stderr, "");
        let image = picture(&sandbox, "a.png");
        let corners = (image[(0, 0)].0, image[(size.0 - 1, size.1 - 1)].0);
        assert_eq!((image.dimensions(), corners), (size, (first, last)), "{flags}");
    }
}

#[test]
fn compressed_standard_input_goes_to_standard_output() {
    let sandbox = Sandbox::new();
    sandbox.write("a.svgz", gzip(FLAG));
    sandbox.ok(&["render", "a.svgz", "-o", "a.png"]);
    let input = std::fs::File::open(sandbox.path("a.svgz")).unwrap();
    let output = sandbox.command(&["render", "-", "-o", "-"]).stdin(input).output().unwrap();
    assert_eq!(output.stdout, std::fs::read(sandbox.path("a.png")).unwrap());
}

#[test]
fn one_bad_file_does_not_stop_a_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("in/a.b.svg", FLAG);
    sandbox.write("in/broken.svg", "<svg>\n<g></svg>");
    sandbox.write("in/deep/c.SVGZ", gzip(FLAG));
    sandbox.write("in/faulty.svg", page(r#"<path d="M0 0h9v9 L x"/>"#));
    sandbox.write("in/notes.txt", "");
    sandbox.write("a.b.svg", FLAG);
    let Run { code, stderr, .. } = sandbox.run(&["render", "in", "a.b.svg", "-o", "out"]);
    assert_eq!((code, stderr.lines().count()), (Some(2), 4), "{stderr}");
    for words in ["error: in/broken.svg", "warning: in/faulty.svg", "already the picture", "3 of 5"]
    {
        assert!(stderr.contains(words), "{stderr}");
    }
    assert_eq!(picture(&sandbox, "out/a.b.png"), picture(&sandbox, "out/deep/c.png"));
    assert!(sandbox.path("out/faulty.png").exists() && !sandbox.path("out/broken.png").exists());
}

#[test]
fn links_are_followed_only_inside_the_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("secret.png", lime_png());
    sandbox.write("in/pictures/a b.png", lime_png());
    let image = |href: &str| page(&format!(r#"<image width="32" height="32" href="{href}"/>"#));
    sandbox.write("in/inner.svg", image("pictures/a b.png"));
    let absolute = sandbox.path("secret.png").display().to_string();
    let mut cases = vec![
        ("pictures/a%20b.png", ""),
        ("pictures/../pictures/a b.png", ""),
        ("../secret.png", "outside"),
        ("%2e%2e/secret.png", "outside"),
        ("../no-such-file.png", "outside"),
        (&absolute, "outside"),
        ("https://example.invalid/a.png", "network"),
        ("pictures", "not a plain file"),
        ("inner.svg", "cannot link"),
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(&absolute, sandbox.path("in/link.png")).unwrap();
        cases.push(("link.png", "outside"));
    }
    for (href, words) in cases {
        sandbox.write("in/a.svg", image(href));
        let stderr = sandbox.ok(&["render", "in/a.svg", "-o", "a.png"]).stderr;
        assert!(
            stderr.contains(words) && stderr.is_empty() == words.is_empty(),
            "{href}: {stderr}"
        );
        assert_eq!(
            picture(&sandbox, "a.png")[(9, 9)].0[3],
            if words.is_empty() { 255 } else { 0 },
            "{href}"
        );
    }
}

#[test]
fn mistakes_are_named_and_leave_the_old_picture() {
    let sandbox = Sandbox::new();
    for (name, content) in [
        ("a.svg", FLAG),
        ("page.html", "<html/>"),
        ("empty.svg", ""),
        ("flat.svg", r#"<svg width="0" height="9"/>"#),
        ("old.png", "old"),
    ] {
        sandbox.write(name, content);
    }
    for (line, words) in [
        ("a.svg", "-o"),
        ("gone.svg -o old.png", "gone.svg"),
        ("page.html -o old.png", "page.html: line 1: the outermost element is not svg"),
        ("empty.svg -o old.png", "empty.svg: it is empty"),
        ("- -o old.png", "standard input: it is empty"),
        ("flat.svg -o old.png", "above zero"),
        ("a.svg --scale 1e6 -o old.png", "a.svg: the picture is too large"),
        ("a.svg --width 0 -o old.png", "--width"),
        ("a.svg flat.svg -o old.png", "need a folder"),
        ("a.svg -o a.dxf", "fairline shape"),
    ] {
        sandbox.fails(&format!("render {line}").split(' ').collect::<Vec<_>>(), &[words]);
    }
    assert_eq!(sandbox.read("old.png"), "old");
}

#[test]
fn a_slip_on_the_command_line_gets_advice_that_is_safe_to_follow() {
    let sandbox = Sandbox::new();
    ["a.dxf", "b.dxf", "words.txt"].iter().for_each(|name| sandbox.write(name, "0\nEOF\n"));
    for (line, words) in [
        ("shape a.dxf b.dxf", "one file at a time"),
        ("shape a.dxf new.dxf -o c.dxf", "one file at a time"),
        ("shape a.dxf new.dxf", "use -o new.dxf"),
        ("diff a.png b.png a.dxf", "two files"),
        ("atlas own.woff2", "--font own.woff2"),
        ("text Hi own.woff2 -o a.png", "--font own.woff2"),
        ("atlas words.txt", "--file words.txt"),
        ("a.dxf", "read by `fairline shape`"),
        ("a.svg", "`fairline render` or `fairline shape`"),
        ("a.ttf", "`fairline font`"),
        ("render a.dxf -o a.png", "it is not SVG; such a file is read by `fairline shape`"),
        ("text Hi --bold", "try --weight bold"),
        ("render a.svg -w 64", "try --width"),
        ("shape a.dxf --kerf 0.2mm", "without a unit"),
        ("text a --size 12pt", "without a unit"),
    ] {
        sandbox.fails(&line.split(' ').collect::<Vec<_>>(), &[words]);
    }
}

#[test]
fn the_manuals_command_lines_run() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "examples/data/harbour.svg",
        std::fs::read(project("examples/data/harbour.svg")).unwrap(),
    );
    sandbox.write("icons/a.svg", FLAG);
    sandbox.ok(&["render", "icons", "--width", "24", "-o", "expected"]);
    let manual = std::fs::read_to_string(project("docs/svg.md")).unwrap();
    let lines: Vec<_> = manual.lines().filter_map(|line| line.strip_prefix("fairline ")).collect();
    assert!(lines.len() >= 4);
    for line in lines {
        sandbox.ok(&line.split_whitespace().collect::<Vec<_>>());
    }
}
