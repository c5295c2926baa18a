//! The layers and line types of a file that is being written, under names that DXF allows.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::formats::csv::Number;
use crate::outline::label::{Ink, Label, LineType, Look};

/// A table's entries, each under a name of its own.
struct Table<T> {
    entries: Vec<(String, T)>,
    /// By the name that an entry was given, in lower case.
    places: FxHashMap<String, usize>,
    taken: FxHashSet<String>,
}

impl<T> Table<T> {
    fn new() -> Self {
        Self { entries: Vec::new(), places: FxHashMap::default(), taken: FxHashSet::default() }
    }

    /// What DXF forbids in a name becomes `_`, so a name cannot start a tag or an escape.
    fn add(&mut self, given: &str, r12: bool, entry: impl FnOnce() -> T) {
        if self.places.contains_key(&given.to_lowercase()) {
            return;
        }
        let (longest, mut name) = (if r12 { 24 } else { 240 }, String::new());
        for character in given.trim().chars().take(longest) {
            let allowed = match r12 {
                true => character.is_ascii_alphanumeric() || "$-_".contains(character),
                false => !character.is_control() && !r#"<>/\":;?*|=,`^"#.contains(character),
            };
            match character {
                _ if allowed => name.push(character),
                '\u{a0}'..='\u{ffff}' if r12 => {
                    name += &format!("\\U+{:04X}", u32::from(character))
                }
                _ => name.push('_'),
            }
        }
        while name.is_empty() || !self.taken.insert(name.to_lowercase()) {
            name += &format!("_{}", self.entries.len());
        }
        self.places.insert(given.to_lowercase(), self.entries.len());
        self.entries.push((name, entry()));
    }

    fn name(&self, given: &str) -> &str {
        &self.entries[self.places[&given.to_lowercase()]].0
    }
}

pub(super) struct Layers {
    r12: bool,
    layers: Table<Look>,
    line_types: Table<Option<Arc<LineType>>>,
    has_true_color: bool,
    /// The tags of each label, since finding a colour's index is slow.
    tags: FxHashMap<*const Label, String>,
}

impl Layers {
    pub(super) fn new(r12: bool) -> Self {
        let mut all = Self {
            r12,
            layers: Table::new(),
            line_types: Table::new(),
            has_true_color: false,
            tags: FxHashMap::default(),
        };
        all.layers.add("0", r12, Look::default);
        let standard = ["ByBlock", "ByLayer", "Continuous"];
        standard[if r12 { 2 } else { 0 }..]
            .iter()
            .for_each(|name| all.line_types.add(name, r12, || None));
        all
    }

    pub(super) fn add(&mut self, label: &Arc<Label>) {
        if self.tags.contains_key(&Arc::as_ptr(label)) {
            return;
        }
        self.layers.add(&label.layer, self.r12, || label.of_layer.clone());
        if label.layer == "0" {
            self.layers.entries[0].1 = label.of_layer.clone();
        }
        for Look { ink, line_type } in [&label.of_layer, &label.own] {
            self.has_true_color |= ink.and_then(true_color).is_some();
            if let Some(line_type) = line_type {
                self.line_types.add(&line_type.name, self.r12, || Some(line_type.clone()));
            }
        }
        self.tags.insert(Arc::as_ptr(label), self.tags_of(label));
    }

    pub(super) fn len(&self) -> usize {
        self.layers.entries.len() + self.line_types.entries.len()
    }

    /// R2000 has neither Unicode nor colours outside its palette.
    pub(super) fn need_r2007(&self) -> bool {
        let layers = self.layers.entries.iter().map(|(name, _)| name);
        let mut names = layers.chain(self.line_types.entries.iter().map(|(name, _)| name));
        self.has_true_color || names.any(|name| !name.is_ascii())
    }

    /// The tags of each LTYPE record.
    pub(super) fn line_types(&self, scale: f64) -> Vec<String> {
        let record = |(name, line_type): &(String, Option<Arc<LineType>>)| {
            let pattern = line_type.as_ref().map_or(&[][..], |line_type| &line_type.pattern);
            let period = Number(scale * pattern.iter().map(|part| part.abs()).sum::<f64>());
            let plain = if self.r12 { "" } else { "|74=0" };
            let parts: String =
                pattern.iter().map(|part| format!("|49={}{plain}", Number(scale * part))).collect();
            format!("2={name}|70=0|3=|72=65|73={}|40={period}{parts}", pattern.len())
        };
        self.line_types.entries.iter().map(record).collect()
    }

    /// The tags of each LAYER record.
    pub(super) fn records(&self) -> Vec<String> {
        let record = |(name, look): &(String, Look)| {
            let ink = self.ink(look.ink.unwrap_or(Ink::BLACK));
            let line_type =
                look.line_type.as_ref().map_or("Continuous", |own| self.line_types.name(&own.name));
            format!("2={name}|70=0{ink}|6={line_type}")
        };
        self.layers.entries.iter().map(record).collect()
    }

    /// The tags that put an entity on its layer, with any look of its own.
    pub(super) fn tags(&self, label: Option<&Arc<Label>>) -> &str {
        label.and_then(|label| self.tags.get(&Arc::as_ptr(label))).map_or("8=0", |tags| tags)
    }

    fn tags_of(&self, label: &Label) -> String {
        let line_type = label
            .own
            .line_type
            .as_ref()
            .map(|own| format!("|6={}", self.line_types.name(&own.name)));
        let ink = label.own.ink.map(|ink| self.ink(ink));
        format!(
            "8={}{}{}",
            self.layers.name(&label.layer),
            line_type.unwrap_or_default(),
            ink.unwrap_or_default()
        )
    }

    fn ink(&self, ink: Ink) -> String {
        let exact = true_color(ink).filter(|_| !self.r12).map(|color| format!("|420={color}"));
        format!("|62={}{}", ink.index(), exact.unwrap_or_default())
    }
}

/// The 24 bits of a colour that the palette lacks.
fn true_color(ink: Ink) -> Option<u32> {
    let [red, green, blue] = ink.rgb();
    (Ink::Indexed(ink.index()).rgb() != ink.rgb())
        .then(|| u32::from_be_bytes([0, red, green, blue]))
}
