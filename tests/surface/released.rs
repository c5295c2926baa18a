//! What the release drew rightly still passes `fairline diff` against today's picture.
//!
//! Its atlas, report, measurements and point table are read in the tests of each.

use std::path::Path;

use crate::common::{Sandbox, project};

#[test]
fn released_pictures_still_match() {
    let (sandbox, folder) = (Sandbox::new(), project("tests/surface/released"));
    let commands = std::fs::read_to_string(format!("{folder}/commands.txt")).unwrap();
    std::fs::create_dir(sandbox.path("today")).unwrap();
    for line in commands.lines().filter(|line| !line.starts_with('#')) {
        let (name, line) = line.split_once(' ').unwrap();
        let whole = |word: &str| {
            if Path::new(&project(word)).is_file() { project(word) } else { word.into() }
        };
        let words: Vec<_> =
            line.split(' ').map(whole).chain([format!("-otoday/{name}.png")]).collect();
        let run = sandbox.run(&Vec::from_iter(words.iter().map(String::as_str)));
        assert_eq!(run.code, Some(0), "{line}: {}", run.stderr);
    }
    let run = sandbox.run(&["diff", &folder, "today"]);
    assert_eq!(run.code, Some(0), "{}{}", run.stdout, run.stderr);
}
