//! Slips on the command line: each costs no file, and gets one line that helps.

use crate::common::{Run, Sandbox, project};
use crate::support::*;

const POINTS: &str = "x,y\n0,0\n1,2\n2,1\n";

#[test]
fn no_subcommand_overwrites_its_input() {
    let font = std::fs::read(project("fonts/Cantarell-Regular.otf")).unwrap();
    let mut cases = vec![
        ("a.csv", POINTS.into(), "shape a.csv -o a.csv"),
        ("a.dxf", bracket().into(), "shape a.dxf -o ./a.dxf"),
        ("a.csv", POINTS.into(), "interp a.csv -o a.csv"),
        ("a.csv", POINTS.into(), "text --file a.csv -o a.csv"),
        ("font", font, "text a --font font -o font"),
        ("ui.json", "{}".into(), "atlas --file ui.json -o ui"),
        ("ui.json", "{}".into(), "atlas --file ui.json -o ui.png"),
    ];
    cases.extend(cfg!(feature = "editor").then(|| ("a", POINTS.into(), "edit a -o a --no-open")));
    for (name, content, line) in cases {
        let sandbox = holding(name, &content);
        sandbox.fails(&words(line), &[name, "not overwritten"]);
        assert_eq!(std::fs::read(sandbox.path(name)).unwrap(), content);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_input_is_known_through_a_link_and_as_standard_input() {
    let sandbox = holding("a.csv", POINTS);
    std::os::unix::fs::symlink("a.csv", sandbox.path("b.csv")).unwrap();
    sandbox.fails(&words("shape a.csv -o b.csv"), &["b.csv", "not overwritten"]);
    let file = std::fs::File::open(sandbox.path("a.csv")).unwrap();
    let run = Run::from(sandbox.command(&words("shape - -o a.csv")).stdin(file).output().unwrap());
    assert!(run.stderr.contains("not overwritten"), "{run:?}");
    assert_eq!(sandbox.read("a.csv"), POINTS);
}

#[test]
fn a_wrong_argument_gets_one_line_with_the_way_out() {
    let sandbox = holding("a.csv", POINTS);
    for (line, advice) in [
        ("text Hi --color red", "try --fill"),
        ("shape a.csv --size 500", "try --width"),
        ("diff a b --size 5", "diff --help"),
        ("text Hi --zzz", "text --help"),
        ("text Hi --fil red", "'--fill'"),
        ("text -a", "'-- -a'"),
        ("text Hello out.png", "-o out.png"),
        ("shape a.csv a.png", "-o a.png"),
        ("text Hello world.", "quotes"),
        ("text Hi --raster best", "tiny-skia, exact"),
        ("shape", "<FILE>"),
        ("txt", "'text'"),
        ("text Hi -o out/", "out/: this names a folder"),
        ("shape a.csv --corners all --units km --dpi 300 -o a.png", "a unit of 1 km; --units"),
    ] {
        sandbox.fails(&words(line), &[advice]);
    }
    let bare = sandbox.run(&[]);
    assert!(bare.code == Some(2) && bare.stderr.contains("Commands:"), "{bare:?}");
}

#[test]
fn ink_in_the_colour_of_the_background_is_warned_of() {
    for (flags, warns) in [
        ("--fill white -o a.png", true),
        ("--background black -o a.svg", true),
        ("--fill none --stroke white -o a.png", true),
        ("--fill white --stroke red -o a.png", false),
        ("--fill white --background none -o a.png", false),
        ("--fill white -o a.dxf", false),
    ] {
        let said = Sandbox::new().ok(&words(&format!("text Hi {flags}"))).stderr;
        assert_eq!(said.contains("--background"), warns, "{flags}");
    }
}
