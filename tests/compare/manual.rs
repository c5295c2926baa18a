//! The command lines in `--help` and in the manual.

use crate::common::{Sandbox, project};
use crate::{STOP, case};

/// Runs each line that starts with `fairline diff`, and returns how many there were.
fn run_examples(text: &str) -> usize {
    let lines = text.lines().map(|line| line.trim_start_matches([' ', '$']));
    let examples: Vec<_> = lines.filter(|line| line.starts_with("fairline diff ")).collect();
    for example in &examples {
        let (sandbox, [expected, actual]) = (Sandbox::mixed(), case(STOP));
        ["expected.png", "freetype.png"].iter().for_each(|name| sandbox.copy(&expected, name));
        ["actual.png", "ours.png"].iter().for_each(|name| sandbox.copy(&actual, name));
        sandbox.copy(&project("tests/compare/fonts/base.ttf"), "old.ttf");
        sandbox.copy(&project("tests/compare/fonts/all-wrong.ttf"), "new.ttf");
        let words = example.split_whitespace().skip(1).take_while(|&word| word != "#");
        let run = sandbox.run(&Vec::from_iter(words.map(|word| word.trim_matches('\''))));
        assert!(matches!(run.code, Some(0 | 1)), "{example}: {run:?}");
        // The manual shows what follows a prompt.
        if text.contains(&format!("$ {example}\n")) {
            assert!(text.contains(&format!("$ {example}\n{}```", run.stdout)), "{run:?}");
        }
    }
    examples.len()
}

#[test]
fn help_is_short_and_ends_with_examples_that_run() {
    let help = Sandbox::new().ok(&["diff", "--help"]).stdout;
    assert!(help.lines().count() <= 60);
    assert!(help.lines().last().unwrap().trim().starts_with("fairline diff "));
    assert!(run_examples(&help) >= 4);
}

#[test]
fn the_examples_in_the_manual_run_and_print_what_it_shows() {
    let manual = std::fs::read_to_string(project("docs/regression-testing.md")).unwrap();
    assert!(run_examples(&manual) >= 6);
}
