//! The main job on the command line.

use std::io::Read;
use std::process::Stdio;

use crate::common::{Sandbox, project};

#[test]
fn text_and_a_shape_are_drawn_and_compared() {
    let sandbox = Sandbox::new();
    sandbox.ok(&["text", "Fairline", "--size", "96", "-o", "expected.png"]);
    sandbox.ok(&["text", "Fairline", "--size", "96", "-o", "again.png"]);
    sandbox.ok(&["text", "Fairline", "--size", "96", "--outline", "points", "-o", "actual.png"]);
    sandbox.ok(&["shape", &project("examples/data/cam.csv"), "-o", "cam.png"]);
    assert_eq!(image::open(sandbox.path("cam.png")).unwrap().color(), image::ColorType::L8);

    sandbox.ok(&["diff", "expected.png", "again.png"]);
    assert_eq!(
        sandbox.run(&["diff", "expected.png", "actual.png", "-o", "diff.png"]).code,
        Some(1)
    );
    assert!(image::open(sandbox.path("diff.png")).is_ok());
    sandbox.fails(&["diff", "expected.png", "none.png"], &["none.png"]);
}

#[test]
fn a_view_at_the_command_line_matches_a_true_reference() {
    let sandbox = Sandbox::new();
    let view = ["--size", "64", "--view", "0,-16,66,50", "--raster", "exact", "-o", "at.png"];
    sandbox.ok(&[&["text", "@"], &view[..]].concat());
    let reference = project("tests/pipeline/true/DejaVuSans.ttf_0040_64_0,-16,66,50.png");
    sandbox.ok(&["diff", &reference, "at.png"]);
}

#[test]
fn every_help_fits_two_screens_and_ends_with_examples() {
    let sandbox = Sandbox::new();
    let mut commands = vec!["text", "shape", "interp", "atlas", "font", "diff", "completions"];
    commands.extend(cfg!(feature = "editor").then_some("edit"));
    for args in commands.iter().map(|name| vec![name, "--help"]).chain([vec!["--help"]]) {
        let help = sandbox.ok(&args).stdout;
        assert!(help.lines().count() <= 100, "{args:?}: {} lines", help.lines().count());
        let last = help.trim_end().rsplit("\n\n").next().unwrap();
        assert!(last.starts_with("Examples:") && last.contains("fairline "), "{args:?}: {last}");
    }
}

#[test]
fn completions_know_the_flags() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            Sandbox::new().ok(&["completions", shell]).stdout.contains("show-knots"),
            "{shell}"
        );
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&["text", "Fairline", "--size", "4000", "-o", "-"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 8]).unwrap();
    assert_eq!(child.wait_with_output().unwrap().stderr, b"");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    for format in ["png", "svg", "dxf", "csv"] {
        let args = ["text", "a", "--format", format, "-o", "/dev/full"];
        Sandbox::new().fails(&args, &["/dev/full", "No space"]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_killed_run_leaves_the_old_file_and_nothing_else() {
    let sandbox = Sandbox::new();
    sandbox.write("poster.png", "old");
    let mut child =
        sandbox.command(&["text", "@", "--size", "40000", "-o", "poster.png"]).spawn().unwrap();
    let io = format!("/proc/{}/io", child.id());
    while std::fs::read_to_string(&io).unwrap().contains("wchar: 0\n") {
        assert!(child.try_wait().unwrap().is_none(), "it ended before it wrote");
        std::thread::yield_now();
    }
    child.kill().unwrap();
    assert_eq!(child.wait().unwrap().code(), None, "it ended before it was killed");
    assert_eq!(sandbox.read("poster.png"), "old");
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 1);
}
