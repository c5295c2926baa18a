//! Installed Type 1 and bitmap fonts, which fontdb does not list. Each file is opened to learn its
//! names, so they are looked at only for a name that no other font has.

use std::collections::BTreeSet;
use std::path::Path;

use super::CATALOG;
use crate::font::{Font, simplified};

const EXTENSIONS: [&str; 4] = ["pfb", "pfa", "t1", "otb"];

pub(super) fn all() -> impl Iterator<Item = Font> {
    let is_other = |path: &Path| {
        path.extension().is_some_and(|own| EXTENSIONS.iter().any(|e| own.eq_ignore_ascii_case(e)))
    };
    let (mut pending, mut seen) = (CATALOG.folders().to_vec(), BTreeSet::new());
    let mut files = BTreeSet::new();
    while let Some(folder) = pending.pop() {
        let folder = folder.canonicalize().ok().filter(|real| seen.insert(real.clone()));
        for entry in folder.iter().flat_map(|folder| folder.read_dir()).flatten().flatten() {
            match entry.path() {
                path if is_other(&path) && path.is_file() => _ = files.insert(path),
                path if entry.file_type().is_ok_and(|kind| !kind.is_file()) => pending.push(path),
                _ => {}
            }
        }
    }
    files.into_iter().filter_map(|file| Font::open(file).ok())
}

/// The face of a family that is nearest to a weight and style, or else the face of that name.
pub(super) fn find(name: &str, weight: f64, italic: bool) -> Option<Font> {
    let wanted = simplified(name);
    let is_named = |font: &Font| {
        let rest = |own: &String| wanted.strip_prefix(&simplified(own));
        font.face.names(0).iter().any(|own| matches!(rest(own), Some("" | "regular")))
    };
    all().filter(is_named).min_by_key(|font| {
        let is_family = simplified(&font.family()) == wanted;
        (!is_family, font.is_italic() != italic, (font.weight() - weight).abs() as u32)
    })
}
