//! `fairline text`, `fairline font` and `fairline atlas`.

use std::collections::BTreeSet;
use std::fs;

use fairline::text::{Align, Direction, Layout, Typesetter};
use fairline::{Font, Style};

use crate::common::{Run, Sandbox, project};
use crate::support::*;

/// A folder with the project's fonts where the examples look for them, and the small ones beside.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    for font in [DEJAVU, CANTARELL, INTER, FLEX, AMIRI, LOHIT, NABLA] {
        sandbox.write(font, bytes(font));
    }
    for font in [TRAPS, COLLECTION, COLOUR] {
        sandbox.write(font.rsplit('/').next().unwrap(), bytes(font));
    }
    sandbox
}

/// Cuts a command line at the spaces that are not between double quotes.
fn words(line: &str) -> Vec<&str> {
    let cut = |(index, part)| {
        if index % 2 == 1 { vec![part] } else { str::split_whitespace(part).collect() }
    };
    line.split('"').enumerate().flat_map(cut).collect()
}

fn drawn(sandbox: &Sandbox, line: &str) -> Vec<u8> {
    sandbox.ok(&words(&format!("text {line} -o out.png")));
    image::open(sandbox.path("out.png")).unwrap().into_bytes()
}

fn file_names(sandbox: &Sandbox, folder: &str) -> BTreeSet<String> {
    let entries = sandbox.path(folder).read_dir().unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn every_example_in_the_help_and_the_manual_runs_without_a_warning() {
    let sandbox = sandbox();
    sandbox.write("poem.txt", "Two roads\ndiverged\n");
    sandbox.write("old.otf", bytes(TRAPS_CFF));
    sandbox.write("new.otf", bytes(TRAPS_CFF));
    let mut pages = fs::read_to_string(project("docs/text.md")).unwrap();
    pages += &fs::read_to_string(project("docs/masks.md")).unwrap();
    for command in ["text", "font", "atlas"] {
        let help = sandbox.ok(&[command, "--help"]).stdout;
        assert!(help.lines().count() <= 80, "{command}: {help}");
        assert!(help.trim_end().lines().last().unwrap().starts_with("  fairline "));
        pages += &help;
    }
    let examples = pages.lines().filter(|line| line.starts_with("  "));
    let examples: Vec<_> =
        examples.filter_map(|line| line.trim().strip_prefix("fairline ")).collect();
    assert!(examples.len() > 20);
    for example in examples {
        let run = sandbox.ok(&words(example));
        assert!(!run.stderr.contains("warning"), "{example}: {}", run.stderr);
    }
}

#[test]
fn the_help_lists_the_common_flags_first() {
    let help = Sandbox::new().ok(&["text", "--help"]).stdout;
    let flags = help.split_whitespace().skip_while(|&word| word != "Options:");
    let first: Vec<_> = flags.filter(|word| word.starts_with("--")).take(3).collect();
    assert_eq!(first, ["--output", "--font", "--size"]);
}

#[test]
fn a_likely_slip_gets_a_hint() {
    let sandbox = Sandbox::new();
    sandbox.write("poem.txt", "Two roads");
    assert_mentions(sandbox.ok(&words("text poem.txt -o out.png")).stderr, &["--file", "--font"]);
    assert_eq!(sandbox.ok(&words("text other.txt -o out.png")).stderr, "");
}

#[test]
fn flags_mean_what_the_library_means() {
    let sandbox = sandbox();
    let text = "Wafi б!\nx";
    let sans = Typesetter::new(&Font::builtin());
    let bold = Typesetter::new(&open(INTER).variation("wght", 700.0).unwrap());
    for (flags, typesetter) in [
        ("--size 20 --align right", sans.clone().size(20.0).align(Align::Right)),
        ("--line-height 2 --letter-spacing -1", sans.clone().line_height(2.0).letter_spacing(-1.0)),
        (
            "--features -liga,-kern --language sr",
            sans.clone().features("-liga,-kern").language("sr"),
        ),
        ("--direction rtl", sans.direction(Direction::RightToLeft)),
        ("--font fonts/Inter-roman.var.ttf --var wght=700", bold.clone()),
        ("--font fonts/Inter-roman.var.ttf --weight bold", bold.clone()),
        ("--font fonts/Inter-roman.var.ttf --instance Bold", bold),
        ("--font traps.ttc --face 1", Typesetter::new(&open(TRAPS_CFF))),
        ("--font traps.ttc --face TrapsCFF", Typesetter::new(&open(TRAPS_CFF))),
        (
            "--font traps.ttf --font fonts/DejaVuSans.ttf",
            Typesetter::new(&open(TRAPS)).fallback(&open(DEJAVU)),
        ),
    ] {
        let image = typesetter.layout(text).unwrap().drawing(Style::default()).render().unwrap();
        assert!(drawn(&sandbox, &format!("\"{text}\" {flags}")) == image.data(), "{flags}");
    }
}

#[test]
fn text_comes_from_a_file_standard_input_or_a_list_of_glyphs() {
    let sandbox = Sandbox::new();
    let expected = drawn(&sandbox, "HIÁß");
    sandbox.write("text.txt", "\u{feff}HIÁß\r\n");
    assert!(drawn(&sandbox, "--file text.txt") == expected);
    assert!(drawn(&sandbox, "--glyphs 43-44,Aacute,U+DF") == expected);
    let mut piped = sandbox.command(&["text", "-", "-o", "-", "--format", "png"]);
    let output = piped.stdin(fs::File::open(sandbox.path("text.txt")).unwrap()).output().unwrap();
    assert!(image::load_from_memory(&output.stdout).unwrap().into_bytes() == expected);
}

#[test]
fn warnings_name_what_was_not_as_asked() {
    let sandbox = sandbox();
    for (line, expected) in [
        ("漢 --fallback none", "U+6F22"),
        ("\"\"", "empty"),
        // With --font, the built-in font is not a fallback.
        ("z --font traps.ttf", "U+007A"),
        ("a --font fonts/Inter-roman.var.ttf --var wght=2000", "100 to 900"),
        ("a --font traps.ttf --weight bold", "400, not 700"),
        ("a --font traps.ttf --style italic", "not italic"),
    ] {
        let run = sandbox.ok(&words(&format!("text {line} -o out.png")));
        assert_mentions(run.stderr, &["warning", expected]);
    }
}

#[test]
fn errors_are_one_line_and_leave_the_output_alone() {
    let sandbox = sandbox();
    sandbox.write("out.png", "as it was");
    sandbox.write("short.ttf", &bytes(DEJAVU)[..9000]);
    sandbox.write("page.ttf", "<!DOCTYPE html><title>404</title>");
    sandbox.write("empty.ttf", "");
    for (line, expected) in [
        ("text a --font missing.ttf", &["missing.ttf"][..]),
        ("text a --font short.ttf", &["short.ttf", "truncated"]),
        ("text a --font page.ttf", &["page.ttf", "not a TrueType"]),
        ("text a --font empty.ttf", &["empty.ttf"]),
        ("text a --font NoSuchFamily", &["NoSuchFamily", "installed"]),
        ("text a --font fonts/Inter-roman.var.ttf --var wdth=80", &["wdth", "wght 100 to 900"]),
        ("text a --var wght", &["wght=700"]),
        ("text S --font colour.ttf --palette none", &["(S)", "SVG"]),
        ("text a --size 0", &["--size"]),
        ("text a --size -3", &["--size"]),
        ("text a --size nan", &["--size"]),
        ("text a --size 1e9", &["limit"]),
        ("text a --size 1e300", &["limit"]),
        ("text --file missing.txt", &["missing.txt"]),
        ("text --glyphs 9999", &["9999", "0 to 6252"]),
        ("text --glyphs nothing", &["nothing"]),
        ("text --glyphs U+6F22", &["U+6F22"]),
        (&format!("text --glyphs {}0", "0-65535,".repeat(10_000)), &["limit"]),
        ("text a --wrap 1e300", &["wrap"]),
        ("text a --embolden 1", &["0 to 0.25"]),
        ("text a --slant 90", &["-60 to 60"]),
        ("text a --gamma 9", &["0.25 to 4"]),
        ("text a --size 1e5 --mono", &["limit"]),
        ("text a --size 20000 --lcd rgb", &["limit"]),
        ("atlas --field sdf --range 1e9", &["0.5 to 1024"]),
        ("atlas --stroke 1e9", &["0 to 1024"]),
        ("atlas --size 1e9", &["limit"]),
        ("atlas --page-size 99999", &["limit"]),
        ("atlas --padding 4000000000", &["padding"]),
        ("atlas --subpixels 0", &["subpixels"]),
    ] {
        sandbox.fails(&words(&format!("{line} -o out.png")), expected);
    }
    assert_eq!(sandbox.read("out.png"), "as it was");
}

/// fontdb takes its folders from fontconfig's file only on Linux.
#[cfg(target_os = "linux")]
#[test]
fn installed_fonts_go_by_family_weight_and_style() {
    let sandbox = sandbox();
    // One family of three faces, told apart by their weight class and their italic flag.
    for (name, weight, italic) in [("plain", 400_u16, 0), ("bold", 700, 0), ("italic", 400, 1)] {
        let mut font = bytes(TRAPS);
        let os2 = crate::faults::table(&font, b"OS/2");
        font[os2 + 4..os2 + 6].copy_from_slice(&weight.to_be_bytes());
        font[os2 + 63] = italic;
        sandbox.write(&format!("fonts/{name}.ttf"), font);
    }
    let folder = sandbox.path("fonts");
    sandbox
        .write("fonts.conf", format!("<fontconfig><dir>{}</dir></fontconfig>", folder.display()));
    let run = |line| {
        let mut command = sandbox.command(&words(line));
        Run::from(command.env("FONTCONFIG_FILE", sandbox.path("fonts.conf")).output().unwrap())
    };
    assert_mentions(run("font --installed").stdout, &["Cantarell\n", "Lohit Devanagari\n"]);
    assert_mentions(run("font cantarell").stdout, &["Cantarell Regular"]);
    assert_mentions(run("font TrapsTrueType").stdout, &["weight 400, upright"]);
    assert_mentions(run("font TrapsTrueType --weight 800").stdout, &["weight 700, upright"]);
    assert_mentions(run("font TrapsTrueType --style italic").stdout, &["weight 400, italic"]);
    assert_mentions(run("font sans-serif").stdout, &["DejaVu Sans"]);
    assert_mentions(run("font Inter --weight 650").stdout, &["set to 650"]);
    assert_mentions(run("font Cantarel").stderr, &["installed: Cantarell, "]);
}

#[test]
fn font_prints_faces_axes_metrics_and_coverage() {
    let sandbox = sandbox();
    let flex = sandbox.ok(&["font", FLEX]).stdout;
    assert_mentions(flex, &["wdth  25 to 151, default 100", "2048", "Latin", "U+0020-007E"]);
    let collection = sandbox.ok(&["font", "traps.ttc"]).stdout;
    assert_mentions(collection, &["1  Traps CFF", "ascent        800"]);
    assert_mentions(sandbox.ok(&["font", "--glyphs"]).stdout, &["\n36\tA\t1401\tU+0041\n"]);
}

#[test]
fn glyph_folders_have_safe_names_and_show_what_changed() {
    let sandbox = sandbox();
    sandbox.ok(&words("text --font traps.ttf --all-glyphs old"));
    let names = file_names(&sandbox, "old");
    let folded: BTreeSet<_> = names.iter().map(|name| name.to_lowercase()).collect();
    assert_eq!(folded.len() as u32, open(TRAPS).glyph_count());
    for name in ["a.png", "A_.png", "_notdef.png", "_con.png", "_.%2Fup.png"] {
        assert!(names.contains(name), "{names:?}");
    }

    // A new version, in which `A` has a side bearing of 120 and not 100.
    let mut font = bytes(TRAPS);
    let bearing = crate::faults::table(&font, b"hmtx") + 8;
    assert_eq!(std::mem::replace(&mut font[bearing + 1], 120), 100);
    sandbox.write("new.ttf", font);
    sandbox.ok(&words("text --font new.ttf --all-glyphs new"));
    let report = fairline::compare::Batch::new(sandbox.path("old"), sandbox.path("new")).run();
    let report = report.unwrap();
    let changed = report.entries().iter().filter(|entry| entry.status().is_failure());
    assert_eq!(changed.map(|entry| entry.name()).collect::<Vec<_>>(), ["A_.png"]);
}

#[test]
fn a_glyph_folder_warns_of_pictures_from_another_font() {
    let sandbox = sandbox();
    let run = || sandbox.ok(&words("text --font traps.ttf --all-glyphs out")).stderr;
    sandbox.write("out/notes.txt", "");
    assert!(!(run() + &run()).contains("not from this font"));
    ["out/gone.png", "out/lost.png"].iter().for_each(|name| sandbox.write(name, "old"));
    assert_mentions(run(), &["2 PNG files not from this font", "gone.png"]);
    assert_eq!(sandbox.read("out/gone.png"), "old");
}

#[test]
fn a_glyph_folder_names_the_glyphs_that_it_leaves_out() {
    let (sandbox, draw) = (Sandbox::new(), |glyph: &Layout| glyph.drawing(Style::default()));
    let warnings = Typesetter::new(&open(COLOUR))
        .palette(None)
        .save_glyphs(sandbox.path("out"), draw)
        .unwrap();
    assert_mentions(format!("{warnings:?}"), &["(L)", "(P)", "(S)", "(B)"]);
    assert_eq!(file_names(&sandbox, "out").len() as u32, open(COLOUR).glyph_count() - 4);
}

#[test]
fn atlas_gathers_its_characters_and_lists_its_files() {
    let sandbox = Sandbox::new();
    sandbox.write("more.txt", "zz\n");
    let run =
        sandbox.ok(&words("atlas --chars ba --ranges U+31,U+30-31,U+30 --file more.txt -o a.png"));
    assert_eq!(run.stdout, "a.png\na.json\na.fnt\n");
    let json: serde_json::Value = serde_json::from_str(&sandbox.read("a.json")).unwrap();
    let glyphs = json["glyphs"].as_array().unwrap().iter();
    assert_eq!(glyphs.map(|own| own["character"].as_str().unwrap()).collect::<String>(), "01abz");
}
