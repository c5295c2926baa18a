//! The family substitutions of [fontconfig's files](https://www.freedesktop.org/software/fontconfig/fontconfig-user.html).
//!
//! A rule counts if it tests only the family and the language, and edits the family. Rules that
//! test what a name is *not* are left out: they turn every unknown name into `sans-serif`.

use std::env;
use std::path::{Path, PathBuf};

use roxmltree::{Document, Node, ParsingOptions};
use rustc_hash::FxHashSet;

use crate::files;
use crate::font::simplified;

/// What the prefix `xdg` stands for: a variable, or else a folder in the user's home.
const CONFIG: [&str; 2] = ["XDG_CONFIG_HOME", ".config"];
const DATA: [&str; 2] = ["XDG_DATA_HOME", ".local/share"];

/// A family to try, by its simplified name.
#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) family: String,
    /// A strong one comes before all weak ones, and need not cover the language.
    pub(super) is_strong: bool,
}

#[derive(Clone)]
enum Test {
    Family(String),
    FamilyContains(String),
    Language(String),
}

struct Edit {
    mode: String,
    binding: String,
    families: Vec<String>,
}

struct Rule {
    tests: Vec<Test>,
    edits: Vec<Edit>,
}

/// The system's rules, in the order that they apply. A system without fontconfig has none.
#[derive(Default)]
pub(super) struct Aliases {
    rules: Vec<Rule>,
    /// The folders that hold fonts.
    pub(super) folders: Vec<PathBuf>,
    read: FxHashSet<PathBuf>,
}

impl Aliases {
    pub(super) fn of_system() -> Self {
        let file = env::var_os("FONTCONFIG_FILE").unwrap_or_else(|| "fonts.conf".into());
        let (mut aliases, file) = (Self::default(), PathBuf::from(file));
        aliases.include(&if file.is_file() { file } else { configuration_folder().join(file) });
        aliases
    }

    /// The families to try in place of `families`, best first. `language` is as in `zh-tw`.
    pub(super) fn expand(&self, families: &[&str], language: &str) -> Vec<Candidate> {
        let own = |name: &&str| Candidate { family: simplified(name), is_strong: true };
        let mut list: Vec<_> = families.iter().map(own).collect();
        for rule in &self.rules {
            let mut matched = None;
            let passes = |test: &Test| {
                matched = match test {
                    Test::Family(name) => list.iter().position(|own| own.family == *name),
                    Test::FamilyContains(part) => list.iter().position(|o| o.family.contains(part)),
                    Test::Language(tag) => {
                        return language == tag || language.split('-').next() == Some(tag);
                    }
                };
                matched.is_some()
            };
            if rule.tests.iter().all(passes) {
                rule.edits.iter().for_each(|edit| edit.apply(&mut list, &mut matched));
            }
        }
        list.sort_by_key(|candidate| !candidate.is_strong);
        list
    }

    /// As fontconfig does, this passes over a file that it cannot read.
    fn include(&mut self, path: &Path) -> Option<()> {
        self.read.insert(path.canonicalize().ok()?).then_some(())?;
        if let Ok(entries) = path.read_dir() {
            let mut names: Vec<_> =
                entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect();
            names.retain(|n| n.starts_with(|c: char| c.is_ascii_digit()) && n.ends_with(".conf"));
            names.sort();
            names.iter().for_each(|name| _ = self.include(&path.join(name)));
            return Some(());
        }
        let text = String::from_utf8(files::read(path).ok()?).ok()?;
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        for node in Document::parse_with_options(&text, options).ok()?.root_element().children() {
            match node.tag_name().name() {
                "dir" => self.folders.extend(named_path(node, path, DATA)),
                "include" => _ = named_path(node, path, CONFIG).map(|file| self.include(&file)),
                "alias" => self.rules.extend(texts(node, "family").filter_map(|f| alias(node, f))),
                "match" => self.rules.extend(pattern_rule(node)),
                _ => {}
            }
        }
        Some(())
    }
}

impl Edit {
    /// `matched` is the place of the family that the rule tested for, and moves with it.
    fn apply(&self, list: &mut Vec<Candidate>, matched: &mut Option<usize>) {
        let is_strong = match &*self.binding {
            "same" => matched.is_some_and(|at| list[at].is_strong),
            binding => binding == "strong",
        };
        let range = match (&*self.mode, *matched) {
            ("prepend", Some(at)) => at..at,
            ("append", Some(at)) => at + 1..at + 1,
            ("assign" | "delete", Some(at)) => at..at + 1,
            ("prepend" | "prepend_first", _) => 0..0,
            ("append" | "append_last", _) => list.len()..list.len(),
            _ => 0..list.len(),
        };
        let moved = |at| if range.start <= at { at + self.families.len() } else { at };
        *matched = matched.filter(|_| range.is_empty()).map(moved);
        let new = |family: &String| Candidate { family: family.clone(), is_strong };
        list.splice(range, self.families.iter().map(new));
    }
}

fn configuration_folder() -> PathBuf {
    let given = env::var_os("FONTCONFIG_PATH").and_then(|all| env::split_paths(&all).next());
    given.unwrap_or_else(|| "/etc/fonts".into())
}

/// The path in an element of the file `from`.
fn named_path(node: Node, from: &Path, [variable, usual]: [&str; 2]) -> Option<PathBuf> {
    let name = node.text()?.trim();
    Some(match (name.strip_prefix("~/"), node.attribute("prefix")) {
        (Some(rest), _) => env::home_dir()?.join(rest),
        (_, Some("xdg")) => {
            let given = env::var_os(variable).filter(|folder| !folder.is_empty());
            given.map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(usual)))?.join(name)
        }
        (_, Some("relative")) => from.with_file_name(name),
        _ => configuration_folder().join(name),
    })
}

fn children<'a, 'b>(node: Node<'a, 'b>, tag: &'static str) -> impl Iterator<Item = Node<'a, 'b>> {
    node.children().filter(move |child| child.has_tag_name(tag))
}

/// The simplified text of each child with this tag.
fn texts(node: Node, tag: &'static str) -> impl Iterator<Item = String> {
    children(node, tag).filter_map(|child| Some(simplified(child.text()?.trim())))
}

fn tests(node: Node) -> Option<Vec<Test>> {
    let test = |node: Node| {
        let value = children(node, "string").next()?.text()?.trim();
        match (node.attribute("name")?, node.attribute("compare").unwrap_or("eq")) {
            ("family", "eq") => Some(Test::Family(simplified(value))),
            ("family", "contains") => Some(Test::FamilyContains(simplified(value))),
            ("lang", "eq" | "contains") => Some(Test::Language(value.to_lowercase())),
            _ => None,
        }
    };
    children(node, "test").map(test).collect()
}

fn alias(node: Node, family: String) -> Option<Rule> {
    let modes = [("prefer", "prepend"), ("accept", "append"), ("default", "append_last")];
    let edit = |(tag, mode): (_, &str)| Edit {
        mode: mode.into(),
        binding: node.attribute("binding").unwrap_or_default().into(),
        families: children(node, tag).flat_map(|list| texts(list, "family")).collect(),
    };
    let tests = [tests(node)?, vec![Test::Family(family)]].concat();
    Some(Rule { tests, edits: modes.map(edit).into() })
}

fn pattern_rule(node: Node) -> Option<Rule> {
    let edit = |node: Node| Edit {
        mode: node.attribute("mode").unwrap_or("assign").into(),
        binding: node.attribute("binding").unwrap_or_default().into(),
        families: texts(node, "string").collect(),
    };
    let edits = children(node, "edit").filter(|edit| edit.attribute("name") == Some("family"));
    let rule = Rule { tests: tests(node)?, edits: edits.map(edit).collect() };
    let is_for_patterns = node.attribute("target").is_none_or(|target| target == "pattern");
    (is_for_patterns && !rule.edits.is_empty() && !rule.tests.is_empty()).then_some(rule)
}
