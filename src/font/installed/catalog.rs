//! The installed faces, and the way from a name to one of them.

use std::sync::{Arc, LazyLock};

use fontdb::Database;
use rustc_hash::FxHashMap;

use super::aliases::{Aliases, Candidate};
use super::entry::Entry;
use crate::font::simplified;

/// For each generic name, the families to try when the system names none that is installed.
const USUAL: [(&str, &[&str]); 8] = [
    ("sans-serif", &["DejaVu Sans", "Noto Sans", "Arial", "Helvetica", "Liberation Sans"]),
    ("serif", &["DejaVu Serif", "Noto Serif", "Times New Roman", "Times", "Liberation Serif"]),
    ("monospace", &["DejaVu Sans Mono", "Noto Sans Mono", "Courier New", "Liberation Mono"]),
    ("cursive", &["Comic Sans MS"]),
    ("fantasy", &["Impact"]),
    ("system-ui", &["Segoe UI", "Helvetica Neue"]),
    ("emoji", &["Noto Color Emoji", "Apple Color Emoji", "Segoe UI Emoji"]),
    ("math", &["Cambria Math", "STIX Two Math", "DejaVu Math TeX Gyre", "Noto Sans Math"]),
];

/// The fonts that were installed when it was first asked for.
pub(crate) static CATALOG: LazyLock<Catalog> = LazyLock::new(Catalog::of_system);

pub(crate) struct Catalog {
    /// Its generic families are those that the system resolves them to.
    pub(crate) database: Arc<Database>,
    /// In the order of their files' paths.
    pub(crate) entries: Vec<Entry>,
    /// The entries that have each simplified family name.
    families: FxHashMap<String, Vec<usize>>,
    aliases: Aliases,
}

/// What a name led to.
pub(crate) struct Found<'a> {
    pub(crate) entry: &'a Entry,
    pub(super) by: Route,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Route {
    Family,
    /// The name of one face, or of the named instance with this place in it.
    Face(Option<usize>),
    Alias,
}

impl Catalog {
    fn of_system() -> Self {
        let mut database = Database::new();
        database.load_system_fonts();
        let mut entries: Vec<_> =
            database.faces().filter_map(|face| Entry::read(&database, face)).collect();
        entries.sort_by(|a, b| (&a.file, a.index).cmp(&(&b.file, b.index)));
        let mut families = FxHashMap::<_, Vec<_>>::default();
        for (index, entry) in entries.iter().enumerate() {
            for name in &entry.families {
                families.entry(simplified(name)).or_default().push(index);
            }
        }
        let (database, aliases) = (Arc::new(database), Aliases::of_system());
        let mut catalog = Self { database, entries, families, aliases };
        let setters = [
            Database::set_sans_serif_family::<String>,
            Database::set_serif_family,
            Database::set_monospace_family,
            Database::set_cursive_family,
            Database::set_fantasy_family,
        ];
        for ((generic, _), set) in USUAL.into_iter().zip(setters) {
            if let Some(found) = catalog.find(generic, 400.0, false) {
                let family = found.entry.families[0].clone();
                set(Arc::make_mut(&mut catalog.database), family);
            }
        }
        catalog
    }

    pub(super) fn folders(&self) -> &[std::path::PathBuf] {
        &self.aliases.folders
    }

    /// The face for a family, a full name, a PostScript name or an alias, tried in that order.
    pub(crate) fn find(&self, name: &str, weight: f64, italic: bool) -> Option<Found<'_>> {
        let wanted = simplified(name);
        let nearest = |family: &str| {
            let faces = self.families.get(family)?.iter().map(|&index| &self.entries[index]);
            faces.min_by_key(|entry| entry.distance(weight, italic))
        };
        let by_face = || {
            let named = self.entries.iter().filter_map(|entry| {
                let own = entry.names.iter().find(|(own, _)| simplified(own) == wanted)?;
                Some(Found { entry, by: Route::Face(own.1) })
            });
            // A static face comes before an instance of the same name.
            named.min_by_key(|f| (f.by != Route::Face(None), f.entry.distance(weight, italic)))
        };
        let by_alias = || {
            let usable = |Candidate { family, is_strong }| {
                nearest(&family).filter(|entry| is_strong || self.has(entry, 'a'))
            };
            let entry = self.candidates(&[name], "en").into_iter().find_map(usable)?;
            Some(Found { entry, by: Route::Alias })
        };
        let by_family = nearest(&wanted).map(|entry| {
            // A variable font's legacy family, such as `Montserrat Thin`, names one of its instances.
            let is_legacy = weight == 400.0 && !italic && simplified(&entry.families[0]) != wanted;
            let mut named =
                entry.names.iter().filter(|(own, _)| is_legacy && simplified(own) == wanted);
            let instance = named.find_map(|own| own.1);
            Found { entry, by: instance.map_or(Route::Family, |_| Route::Face(instance)) }
        });
        by_family.or_else(by_face).or_else(by_alias)
    }

    /// The system's stand-ins for `names`. A generic name also gets the usual families, and last of
    /// all those of `sans-serif`.
    fn candidates(&self, names: &[&str], language: &str) -> Vec<Candidate> {
        let mut list = self.aliases.expand(names, language);
        for name in names {
            let generic = USUAL.iter().position(|(own, _)| simplified(own) == simplified(name));
            let Some(generic) = generic else { continue };
            let strong = |name: &&str| Candidate { family: simplified(name), is_strong: true };
            list.extend(USUAL[generic].1.iter().map(strong));
            if generic > 0 {
                list.extend(self.candidates(&[USUAL[0].0], language));
            }
        }
        list
    }

    /// Whether the system, or else its name, counts a family as `serif`, `monospace` or `sans-serif`.
    #[cfg(feature = "text")]
    pub(crate) fn generic(&self, family: &str) -> &'static str {
        let says = |word| family.contains(word);
        let kind = |own: &Candidate| USUAL[..3].iter().find(|all| simplified(all.0) == own.family);
        match self.aliases.expand(&[family], "en").iter().find_map(kind) {
            Some((generic, _)) => generic,
            None if says("Mono") => "monospace",
            None if says("Serif") && !says("Sans") => "serif",
            None => "sans-serif",
        }
    }

    /// For each entry, its place among the system's stand-ins for `names`. Other entries come last.
    pub(crate) fn preferences(&self, names: &[&str], language: &str) -> Vec<usize> {
        let mut places = vec![usize::MAX; self.entries.len()];
        for (place, candidate) in self.candidates(names, language).iter().enumerate().rev() {
            let faces = self.families.get(&candidate.family).into_iter().flatten();
            faces.for_each(|&index| places[index] = place);
        }
        places
    }

    /// Whether a face maps a character to a glyph. Its character map is read when first asked.
    pub(crate) fn has(&self, entry: &Entry, character: char) -> bool {
        let (ranges, code) = (entry.coverage(&self.database), u32::from(character));
        let after = ranges.partition_point(|&[first, _]| first <= code);
        ranges[..after].last().is_some_and(|&[_, last]| code <= last)
    }

    /// For each code point, whether any face has it.
    #[cfg(feature = "text")]
    pub(crate) fn whole_coverage(&self) -> Vec<bool> {
        let mut covered = vec![false; char::MAX as usize + 1];
        for &[first, last] in self.entries.iter().flat_map(|own| own.coverage(&self.database)) {
            covered.get_mut(first as usize..=last as usize).unwrap_or_default().fill(true);
        }
        covered
    }
}
