//! What the name of a layer says about its lines.

use crate::outline::label::Purpose;

/// How words for cutting begin, and words for marking or folding, in a few languages.
const CUT: &[&str] = &["cut", "schneid", "schnitt", "découp", "decoup", "corte", "taglio"];
const ENGRAVE: &[&str] = &[
    "engrav",
    "etch",
    "mark",
    "scor",
    "scrib",
    "raster",
    "text",
    "label",
    "note",
    "annot",
    "dim",
    "bend",
    "fold",
    "crease",
    "grav",
    "grabad",
    "incis",
    "bieg",
    "falz",
    "pliage",
    "гравир",
];

pub(super) fn of_layer(name: &str) -> Option<Purpose> {
    let name = name.to_lowercase();
    let says = |stems: &[&str]| {
        let mut words = name.split(|character: char| !character.is_alphabetic());
        words.any(|word| stems.iter().any(|stem| word.starts_with(stem)))
    };
    if says(CUT) {
        Some(Purpose::Cut)
    } else {
        (says(ENGRAVE) || name.contains("engrav")).then_some(Purpose::Engrave)
    }
}
