//! Names and fallback, on a system whose fonts are those of `fonts/installed.py`. fontdb takes its
//! folders from fontconfig's file only on Linux.

#![cfg(target_os = "linux")]

use std::collections::BTreeSet;
use std::process::Command;

use fairline::Font;

use crate::common::{Run, Sandbox, project};
use crate::support::*;

/// Runs a command line, with `|` between its words, on a system that has these fontconfig rules.
fn run_with(rules: &str, line: &str) -> Run {
    let sandbox = Sandbox::new();
    let folder = project("tests/text/fonts/installed");
    let include = r#"<include prefix="relative">rules</include>"#;
    sandbox.write("fonts.conf", format!("<fontconfig><dir>{folder}</dir>{include}</fontconfig>"));
    sandbox.write("rules/10-own.conf", format!("<fontconfig>{rules}</fontconfig>"));
    sandbox.write("more/inter.ttf", bytes(INTER));
    sandbox.write("more/lohit.ttf", bytes(LOHIT));
    let mut words: Vec<_> = line.split('|').collect();
    words.extend(line.starts_with("text").then_some(["-o", "out.png"]).iter().flatten());
    let mut command = sandbox.command(&words);
    command.env("FONTCONFIG_FILE", sandbox.path("fonts.conf")).output().unwrap().into()
}

const MORE: &str = "<dir>more</dir>";

fn name(run: &Run) -> &str {
    run.stdout.lines().next().unwrap_or(&run.stderr).trim_start_matches("name").trim()
}

/// The installed fonts that a run's note names.
fn stand_ins(run: &Run) -> &str {
    assert_eq!(run.code, Some(0), "{}", run.stderr);
    let note = run.stderr.lines().find_map(|line| line.strip_prefix("note: installed fonts"));
    note.map_or("", |note| note.split([':', ';']).nth(1).unwrap().trim())
}

#[test]
fn every_kind_of_name_finds_its_face_and_a_family_its_regular_one() {
    for (asked, expected) in [
        ("Traps Code", "Regular"),
        ("trapscode|--style|italic", "Oblique"),
        ("Traps Code|--weight|300", "ExtraLight"),
        ("Traps Code Light", "ExtraLight"),
        ("Traps Code O", "Outline"),
        ("Traps Code Oblique", "Oblique"),
        ("TC-Outline", "Outline"),
    ] {
        let run = run_with("", &format!("font|{asked}"));
        assert_eq!(name(&run), format!("Traps Code {expected}"), "{asked}");
        assert!(!run.stderr.contains("note"), "{asked}: {}", run.stderr);
    }
    for asked in ["Inter Semi Bold", "Inter-SemiBold", "Inter_600wght"] {
        assert_mentions(run_with(MORE, &format!("font|{asked}")).stdout, &["set to 600"]);
    }
}

#[test]
fn aliases_are_followed_as_fontconfig_does_with_a_note() {
    let alias = |binding, from, how, to: &str| {
        let to: String = to.split(',').map(|own| format!("<family>{own}</family>")).collect();
        format!(r#"<alias binding="{binding}"><family>{from}</family><{how}>{to}</{how}></alias>"#)
    };
    let rules = [
        MORE.into(),
        alias("weak", "Arial", "default", "sans-serif"),
        alias("same", "Helvetica", "accept", "Arial"),
        alias("same", "Arial", "accept", "Absent,Traps Code"),
        alias("weak", "Verdana", "default", "sans-serif"),
        // The first has no Latin letters.
        alias("weak", "sans-serif", "prefer", "Traps Sans JP,Inter"),
        alias("weak", "sans-serif", "prefer", "Traps Code"),
    ];
    // `fc-match` gives the same families.
    let (code, inter) = ("Traps Code Regular", "Inter");
    for (asked, expected) in
        [("Arial", code), ("Helvetica", code), ("Verdana", inter), ("sans-serif", inter)]
    {
        let run = run_with(&rules.concat(), &format!("font|{asked}"));
        assert_eq!(name(&run), expected, "{asked}");
        assert_mentions(run.stderr, &["note", asked, expected]);
    }
}

#[test]
fn an_unknown_name_gets_the_five_nearest() {
    let run = run_with("", "font|Traps Cod");
    assert_eq!(run.code, Some(2));
    let nearest: Vec<_> = run.stderr.split_once("installed: ").unwrap().1.split(", ").collect();
    assert_eq!((nearest[0], nearest.len()), ("Traps Code", 5));
}

#[test]
fn installed_fonts_are_chosen_by_script_and_language() {
    for (line, expected) in [
        ("世界|--language|ja", "Traps Sans JP"),
        ("世界|--language|zh-Hant", "Traps Sans TC"),
        ("世界|--language|zh_HK", "Traps Sans TC"),
        // Kana tell the language.
        ("世界あ。", "Traps Sans JP"),
        ("世", "Traps Sans SC"),
        // One font for the whole word, and for its punctuation.
        ("a。世界", "Traps Sans Mini SC"),
        ("世们|--language|ja", "Traps Sans JP, Traps Sans Mini SC"),
        // The font that can shape the script.
        ("कि", "Lohit Devanagari"),
        // The first font that has it cannot draw it.
        ("\u{2bd1}", "Traps Symbols"),
        ("Plain text ❤", ""),
    ] {
        let run = run_with(MORE, &format!("text|{line}"));
        assert_eq!(stand_ins(&run), expected, "{line}");
        assert!(!run.stderr.contains("warning"), "{line}: {}", run.stderr);
    }
}

#[test]
fn emoji_prefer_an_installed_colour_font_unless_text_is_asked_for() {
    for (line, expected) in [
        ("👋", "Traps Emoji"),
        ("😀", "Traps Emoji"),
        ("❤\u{fe0f}", "Traps Emoji"),
        ("😀\u{fe0e}", ""),
        ("👋\u{fe0e}", "Sans"),
        ("😀|--palette|none", ""),
        ("😀👋|--format|dxf", "Sans"),
    ] {
        assert_eq!(stand_ins(&run_with("", &format!("text|{line}"))), expected, "{line}");
    }
}

#[test]
fn named_fonts_stand_alone_unless_fallback_is_asked_for() {
    let named = run_with("", "text|世|--font|Traps Code");
    assert_mentions(&named.stderr, &["warning", "U+4E16", "--fallback installed"]);
    let forbidden = run_with("", "text|世|--fallback|none");
    assert_mentions(&forbidden.stderr, &["warning", "U+4E16"]);
    let asked = run_with("", "text|世|--font|Traps Code|--fallback|installed");
    assert_eq!([&named, &forbidden, &asked].map(stand_ins), ["", "", "Traps Sans SC"]);
    let atlas = run_with("", "atlas|--chars|a世😀");
    assert_eq!(stand_ins(&atlas), "Traps Sans SC, Traps Emoji");
    assert_mentions(run_with("", "text|\u{10fffd}\u{10fffc}").stderr, &["warning", "U+10FFFC"]);
}

/// To open the configuration, which is a pipe that nothing writes to, would block.
#[test]
fn text_that_needs_no_fallback_reads_no_list_of_fonts() {
    let sandbox = Sandbox::new();
    assert!(Command::new("mkfifo").arg(sandbox.path("fonts.conf")).status().unwrap().success());
    let mut command = Command::new("timeout");
    command.args([
        "60",
        env!("CARGO_BIN_EXE_fairline"),
        "text",
        "Ça va? ☺ Да\u{2003}\u{200b}שלום",
        "-o",
    ]);
    command.arg(sandbox.path("out.png")).env("FONTCONFIG_FILE", sandbox.path("fonts.conf"));
    assert!(command.status().unwrap().success());
}

#[test]
#[ignore = "compares the fonts of this machine with fontconfig's tools"]
fn names_agree_with_fc_list_and_fc_match() {
    let ask =
        |tool, args: &[&str]| Run::from(Command::new(tool).args(args).output().unwrap()).stdout;
    let listed =
        ask("fc-list", &["-f", "%{file}|%{index}|%{family}|%{fullname},%{postscriptname}\n"]);
    let rows = listed.lines().map(|line| line.split('|').collect::<Vec<_>>());
    let rows: Vec<_> = rows
        .filter(|row| {
            [".ttf", ".otf", ".ttc", ".pfb", ".t1"].iter().any(|end| row[0].ends_with(end))
        })
        .collect();
    let names = |column: usize| -> BTreeSet<_> {
        rows.iter().flat_map(|row| row[column].split(',')).filter(|own| !own.is_empty()).collect()
    };
    let (families, faces) = (names(2), names(3));
    let face = |file: &str, index: &str| {
        Font::open(file).unwrap().face(index.parse::<u32>().unwrap() & 0xffff).unwrap()
    };
    // A face may be installed in two formats, whose full names differ.
    let kind = |font: &Font| (font.family(), font.is_italic(), font.weight() > 550.0);
    let is_same =
        |a: &Font, b: &Font| a.name() == b.name() || a.format() != b.format() && kind(a) == kind(b);
    let aliases = ["Arial", "Helvetica", "Times", "Times New Roman", "Courier New", "Verdana"];
    let generics = ["sans", "sans-serif", "serif", "monospace", "cursive", "system-ui"];
    for &name in families.iter().chain(&aliases).chain(&generics) {
        let matched = ask("fc-match", &["-f", "%{file}|%{index}", &name.replace('-', "\\-")]);
        let (file, index) = matched.split_once('|').unwrap();
        let [ours, theirs] = [Font::installed(name, 400.0, false).unwrap(), face(file, index)];
        assert!(is_same(&ours, &theirs), "{name}: {ours:?}, {theirs:?}");
    }
    for name in faces.difference(&families) {
        let found = Font::installed(name, 400.0, false).unwrap();
        let mut owners = rows.iter().filter(|row| row[3].split(',').any(|own| own == *name));
        assert!(owners.any(|row| is_same(&face(row[0], row[1]), &found)), "{name}: {found:?}");
    }
    println!("{} families and {} full and PostScript names", families.len(), faces.len());
    assert!(families.len() > 3);
}
