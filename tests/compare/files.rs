//! `fairline diff` on two files.

use std::fs::{self, File};

use crate::common::{Run, Sandbox};
use crate::{NOISE, STOP, case, open};

#[test]
fn the_verdict_is_one_line() {
    let line = |name| Sandbox::new().diff(&case(name), &[]).stdout;
    assert_eq!(
        line(STOP),
        "changed: 6 pixels differ by up to 255 of 255 levels, in 3x2 at 222,19; the pixel check \
         failed; it would pass with --budget 6\n"
    );
    assert_eq!(line(NOISE), "same: 870 pixels vary within the allowance\n");
    assert_eq!(line("same-rgba-copy"), "same: no pixels differ\n");
    assert!(line("differs-one-more-row").contains("expected 320x48, actual 320x49"));
}

#[test]
fn an_image_comes_from_standard_input_and_the_picture_goes_to_standard_output() {
    let (sandbox, [expected, actual]) = (Sandbox::new(), case(STOP));
    let mut command = sandbox.command(&["diff", &expected, "-", "-o", "-"]);
    let output = command.stdin(File::open(&actual).unwrap()).output().unwrap();
    sandbox.diff(&case(STOP), &["-o", "diff.png"]);
    assert_eq!(output.stdout, sandbox.bytes("diff.png"));
    let run = Run::from(output);
    assert!(run.code == Some(1) && run.stderr.contains("6 pixels differ"), "{}", run.stderr);
    sandbox.fails(&["diff", "-", "-"], &["only one"]);
}

#[test]
fn a_closed_pipe_is_an_error_that_costs_no_file() {
    let sandbox = Sandbox::mixed();
    for flags in [&[][..], &["--json"], &["--report", "-"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = sandbox.command(&["diff", "expected", "actual", "--junit", "junit.xml"]);
        let run = Run::from(command.args(flags).stdout(writer).output().unwrap());
        assert!(matches!(run.code, Some(1 | 2)) && !run.stderr.contains("panic"), "{run:?}");
        assert!(sandbox.read("junit.xml").ends_with("</testsuites>\n"));
        fs::remove_file(sandbox.path("junit.xml")).unwrap();
    }
}

#[test]
fn no_output_replaces_an_input_and_a_failed_run_replaces_nothing() {
    let (sandbox, [expected, actual]) = (Sandbox::new(), case(STOP));
    sandbox.copy(&expected, "a.png");
    sandbox.fails(&["diff", "a.png", &actual, "-o", "./a.png"], &["not overwritten"]);
    sandbox.fails(&["diff", "absent.png", &actual, "-o", "a.png"], &["absent.png"]);
    sandbox.write("notes.txt", "notes");
    sandbox.fails(&["diff", "notes.txt", &actual, "--accept"], &["notes.txt"]);
    assert_eq!(sandbox.bytes("a.png"), fs::read(&expected).unwrap());
    assert_eq!(sandbox.read("notes.txt"), "notes");
}

#[test]
fn accepting_copies_the_file_or_converts_it_to_png() {
    let (sandbox, [expected, actual]) = (Sandbox::new(), case(STOP));
    sandbox.ok(&["diff", "new/a.png", &expected, "--accept"]);
    assert_eq!(sandbox.bytes("new/a.png"), fs::read(&expected).unwrap());
    open(&actual).save(sandbox.path("b.bmp")).unwrap();
    assert!(sandbox.ok(&["diff", "new/a.png", "b.bmp", "--accept"]).stdout.starts_with("accepted"));
    assert_eq!(open(sandbox.path("new/a.png")).to_luma8(), open(&actual).to_luma8());
    sandbox.fails(&["diff", "b.bmp", &expected, "--accept"], &["b.bmp", "another format"]);
}

#[test]
fn outputs_get_their_folders_and_keep_to_their_kinds() {
    let (sandbox, [expected, actual]) = (Sandbox::new(), case(STOP));
    let flags = ["-o", "a/b/diff.png", "--report", "c/r.HTM", "--junit", "d/j.xml"];
    assert_eq!(sandbox.diff(&case(STOP), &flags).code, Some(1));
    assert!(flags.iter().skip(1).step_by(2).all(|name| sandbox.path(name).is_file()));
    sandbox.write("font.ttf", "font");
    for (flag, kind) in [("-o", "PNG"), ("--report", ".html"), ("--junit", ".xml")] {
        sandbox.fails(&["diff", &expected, &actual, flag, "font.ttf"], &["font.ttf", kind]);
    }
    assert_eq!(sandbox.read("font.ttf"), "font");
    sandbox.fails(&["diff", "old", "new", "--filter", "x"], &["old: there is no such folder"]);
}
