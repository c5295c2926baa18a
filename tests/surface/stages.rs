//! Data flows one way: a stage imports only those that `lib.rs` declares before it, and no modules
//! import one another in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::Peekable;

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

/// A module's path, such as `["raster", "exact", "sweep"]`.
type Module = Vec<String>;

/// The paths in a source that start with `crate`, `super` or `self`, with braces multiplied out.
/// Those of re-exports, which may start with a child's name, are kept apart.
fn paths(source: &str, reexports: bool) -> Vec<Vec<String>> {
    let code = source.split("#[cfg(test)]\nmod ").next().unwrap().lines();
    let code = code.filter(|line| !line.trim_start().starts_with("//"));
    let code = code.collect::<Vec<_>>().join(" ").replace("::", ":");
    let mut tokens = code
        .split_inclusive(|c: char| !c.is_alphanumeric() && c != '_')
        .flat_map(|part| <[_; 2]>::from(part.split_at(part.floor_char_boundary(part.len() - 1))))
        .filter(|token| !token.trim().is_empty())
        .peekable();
    let (mut all, mut before) = (Vec::new(), "");
    while let Some(&token) = tokens.peek() {
        let is_rooted = ["crate", "super", "self"].contains(&token);
        if if reexports { before == "use" && !is_rooted } else { is_rooted && before != "in" } {
            tree(&mut tokens, Vec::new(), &mut all);
        } else {
            tokens.next();
        }
        before = token;
    }
    all.retain(|path| path.len() > 1);
    all
}

fn tree<'a>(
    tokens: &mut Peekable<impl Iterator<Item = &'a str>>,
    mut path: Vec<String>,
    all: &mut Vec<Vec<String>>,
) {
    while tokens.next_if_eq(&"{").is_none() {
        path.extend(tokens.next().map(str::to_owned));
        if tokens.next_if_eq(&":").is_none() {
            return all.push(path);
        }
    }
    while tokens.next_if_eq(&"}").is_none() {
        tree(tokens, path.clone(), all);
        while tokens.next_if(|&token| token != "," && token != "}").is_some() {}
        tokens.next_if_eq(&",");
    }
}

/// The module that defines what a path names.
fn resolve(
    reexports: &BTreeMap<Module, Vec<Vec<String>>>,
    from: &Module,
    path: &[String],
) -> Module {
    let mut at = from.clone();
    for name in path {
        let child = [&at[..], std::slice::from_ref(name)].concat();
        match name.as_str() {
            "crate" => at.clear(),
            "super" => drop(at.pop()),
            "self" => {}
            _ if reexports.contains_key(&child) => at = child,
            _ => {
                let offers = |own: &&Vec<String>| {
                    own.last() == Some(name)
                        && reexports.contains_key(&[&at[..], &own[..1]].concat())
                };
                let reexport = reexports[&at].iter().find(offers);
                return reexport.map_or(at.clone(), |own| resolve(reexports, &at, own));
            }
        }
    }
    at
}

/// A folder counts as one module to those beside it.
#[test]
fn no_modules_in_a_folder_import_one_another_in_a_circle() {
    let mut sources = BTreeMap::new();
    for file in walkdir::WalkDir::new(project("src")).into_iter().map(Result::unwrap) {
        let inside = file.path().strip_prefix(project("src")).unwrap();
        if inside.extension().is_some_and(|own| own == "rs") && !inside.starts_with("bin") {
            let names = inside.with_extension("");
            let names = names.iter().map(|name| name.to_str().unwrap().to_owned());
            let module: Module = names.filter(|name| name != "mod" && name != "lib").collect();
            sources.insert(module, std::fs::read_to_string(file.path()).unwrap());
        }
    }
    let reexports =
        sources.iter().map(|(own, source)| (own.clone(), paths(source, true))).collect();
    let mut imports = BTreeSet::new();
    for (from, source) in &sources {
        for to in paths(source, false).iter().map(|path| resolve(&reexports, from, path)) {
            if let Some(fork) = from.iter().zip(&to).position(|(a, b)| a != b) {
                imports.insert([from[..=fork].join("::"), to[..=fork].join("::")]);
            }
        }
    }
    assert!(imports.contains(&["raster::fill".into(), "raster::exact".into()]));
    // A scene is a recursive type: a group holds styles, and the paint of a pattern holds a group.
    assert!(imports.remove(&["paint::shading".into(), "paint::group".into()]));
    assert!(imports.remove(&["paint::style".into(), "paint::group".into()]));
    // An import is on no circle if nothing imports its start, or its end imports nothing.
    loop {
        let all = imports.clone();
        let has = |end: usize, module: &String| all.iter().any(|other| other[end] == *module);
        imports.retain(|[from, to]| has(1, from) && has(0, to));
        if imports.len() == all.len() {
            break;
        }
    }
    assert!(imports.is_empty(), "{imports:#?}");
}
