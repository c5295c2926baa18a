//! The command lines in the manual and in `--help` run, and print what is shown.

use std::fs;

use crate::assert_near;
use crate::command::numbers;
use crate::common::{Sandbox, project};

fn run(line: &str) -> String {
    let sandbox = Sandbox::new();
    for file in ["examples/data/spring.csv", "examples/data/hook.csv"] {
        sandbox.write(file, fs::read(project(file)).unwrap());
    }
    let args: Vec<&str> = line.split_whitespace().collect();
    let run = sandbox.ok(&args);
    let output = args.iter().skip_while(|&&arg| arg != "-o").nth(1);
    assert!(output.map_or(!run.stdout.is_empty(), |file| sandbox.path(file).exists()), "{line}");
    run.stdout
}

#[test]
fn the_manual_shows_what_its_commands_print() {
    let manual = fs::read_to_string(project("docs/interpolation.md")).unwrap();
    let examples: Vec<&str> = manual.split("$ fairline ").skip(1).collect();
    assert!(examples.len() >= 5);
    for example in examples {
        let (line, shown) = example.split("```").next().unwrap().split_once('\n').unwrap();
        let printed = run(line);
        assert_eq!(printed.lines().next(), shown.lines().next());
        assert_near(&numbers(&printed), &numbers(shown), 1e-12);
    }
}

#[test]
fn help_is_short_and_ends_with_examples_that_run() {
    let help = run("interp --help");
    assert!(help.lines().count() <= 60);
    let (_, examples) = help.split_once("Examples:\n").unwrap();
    assert!(examples.lines().count() >= 4);
    for line in examples.lines() {
        run(line.strip_prefix("  fairline ").unwrap());
    }
}
