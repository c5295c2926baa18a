//! Finding the fonts that are installed.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use fontdb::{Database, FaceInfo, Family, Query, Source, Style, Weight};

use super::{Font, listed, simplified};
use crate::error::{Error, Result};

impl Font {
    /// The installed font of a family that is nearest to a `weight` (400 is regular, 700 bold) and
    /// style. A variable font has its axes set to them.
    ///
    /// Case and spaces in the name do not matter. It may also be `serif`, `sans-serif`, `monospace`,
    /// or the PostScript name of one face.
    pub fn installed(family: &str, weight: f64, italic: bool) -> Result<Self> {
        let style = if italic { Style::Italic } else { Style::Normal };
        let nearest = |name: &str| {
            let (families, weight) = (&[Family::Name(name)], Weight(weight as u16));
            database().face(database().query(&Query {
                families,
                weight,
                style,
                ..Query::default()
            })?)
        };
        let (wanted, families) = (simplified(family), Self::installed_families());
        let named = families.iter().find(|name| simplified(name) == wanted);
        if let Some(face) =
            named.map(String::as_str).into_iter().chain(generic(&wanted)).find_map(nearest)
        {
            return open(face)?.styled(weight, italic);
        }
        let face = database().faces().find(|face| simplified(&face.post_script_name) == wanted);
        open(face.ok_or_else(|| unknown(family, families))?)
    }

    /// The names of the installed families, in order.
    pub fn installed_families() -> Vec<String> {
        let names = database().faces().flat_map(|face| &face.families).map(|(name, _)| name);
        names.collect::<BTreeSet<_>>().into_iter().cloned().collect()
    }
}

fn database() -> &'static Database {
    static DATABASE: OnceLock<Database> = OnceLock::new();
    DATABASE.get_or_init(|| {
        let mut database = Database::new();
        database.load_system_fonts();
        database
    })
}

/// The families to try for a generic name: the system's choice, which need not be installed, and
/// then the usual ones.
fn generic(name: &str) -> Vec<&'static str> {
    let (family, usual) = match name {
        "serif" => (&Family::Serif, ["DejaVu Serif", "Noto Serif", "Times New Roman"]),
        "sansserif" => (&Family::SansSerif, ["DejaVu Sans", "Noto Sans", "Arial"]),
        "monospace" => (&Family::Monospace, ["DejaVu Sans Mono", "Noto Sans Mono", "Courier New"]),
        _ => return Vec::new(),
    };
    [database().family_name(family)].into_iter().chain(usual).collect()
}

fn open(face: &FaceInfo) -> Result<Font> {
    let font = match &face.source {
        Source::File(path) | Source::SharedFile(path, _) => Font::open(path),
        Source::Binary(bytes) => Font::from_bytes((**bytes).as_ref().to_vec()),
    };
    font?.face(face.index)
}

/// Lists the families, with those first that share the most pairs of letters with the one wanted.
fn unknown(family: &str, mut families: Vec<String>) -> Error {
    let wanted = simplified(family);
    families.sort_by_cached_key(|name| {
        let name = simplified(name);
        let is_shared = |pair: &&[u8]| name.as_bytes().windows(2).any(|other| other == *pair);
        std::cmp::Reverse(wanted.as_bytes().windows(2).filter(is_shared).count())
    });
    let families = listed(&families);
    Error::invalid(format!(
        "no font file or installed family is named {family:?}; installed: {families}"
    ))
}
