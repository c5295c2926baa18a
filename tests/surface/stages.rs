//! Data flows one way: a stage imports only those that `lib.rs` declares before it.

use crate::common::project;

#[test]
fn no_stage_imports_a_later_one() {
    let library = std::fs::read_to_string(project("src/lib.rs")).unwrap();
    let declared = |line: &'_ str| {
        Some(line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';')?.to_owned())
    };
    let stages: Vec<String> = library.lines().filter_map(declared).collect();
    let mut imports = 0;
    for file in walkdir::WalkDir::new(project("src")).into_iter().map(Result::unwrap) {
        let inside = file.path().strip_prefix(project("src")).unwrap().with_extension("");
        let Some(own) = stages.iter().position(|stage| inside.starts_with(stage)) else { continue };
        if file.path().extension().is_none_or(|extension| extension != "rs") {
            continue;
        }
        let source = std::fs::read_to_string(file.path()).unwrap();
        let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
        for path in code.flat_map(|line| line.split("crate::").skip(1)) {
            let name = path.split(|c: char| !c.is_alphanumeric()).next().unwrap();
            let used = stages.iter().position(|stage| stage == name);
            assert!(used.is_some_and(|used| used <= own), "{inside:?} imports crate::{path}");
            imports += 1;
        }
    }
    assert!(imports > 100);
}
