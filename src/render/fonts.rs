//! The fonts of an SVG's text: the caller's, then the installed ones, then the built-in one.

use std::sync::{Arc, Mutex, PoisonError};

use fontdb::{Database, Family, ID, Query, Source};
use rustc_hash::FxHashMap;
use skrifa::{FontRef, MetadataProvider};
use usvg::{FontData, FontFamily, FontKey, FontResolver, FontStyle};

use super::notes::{Notes, quoted};
use crate::font::Font;
use crate::font::installed::{CATALOG, Entry};

/// The family of text that names none.
pub(super) const UNNAMED: &str = "fairline-default";

/// What outlasts one file.
#[derive(Clone, Debug, Default)]
pub(super) struct Fonts {
    given: Database,
    /// The installed faces that have been read.
    loaded: Arc<Mutex<FxHashMap<ID, Option<FontData>>>>,
}

impl Fonts {
    pub(super) fn add(&mut self, font: &Font) {
        self.given.load_font_source(source(font));
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Face {
    Given(ID),
    Installed(ID),
    Builtin,
}

/// The faces of one file. The installed fonts are not looked at until text needs one.
pub(super) struct Resolver<'a> {
    fonts: Option<&'a Fonts>,
    /// The caller's faces, then those of the file's `@font-face` rules.
    given: Database,
    notes: &'a Notes,
    /// A [`FontKey`] is a place in this list.
    faces: Mutex<Vec<Face>>,
}

impl<'a> Resolver<'a> {
    pub(super) fn new(fonts: Option<&'a Fonts>, notes: &'a Notes) -> Self {
        let given = fonts.map(|fonts| fonts.given.clone()).unwrap_or_default();
        Self { fonts, given, notes, faces: Mutex::default() }
    }

    /// Adds a face under the name that a style sheet gives it, and any weight and slant.
    pub(super) fn embed(
        &mut self,
        font: &Font,
        family: &str,
        weight: Option<u16>,
        italic: Option<bool>,
    ) {
        for id in self.given.load_font_source(source(font)) {
            let Some(mut face) = self.given.face(id).cloned() else { continue };
            self.given.remove_face(id);
            face.families = vec![(family.into(), fontdb::Language::English_UnitedStates)];
            face.weight = weight.map_or(face.weight, fontdb::Weight);
            let slant = |italic| if italic { fontdb::Style::Italic } else { fontdb::Style::Normal };
            face.style = italic.map_or(face.style, slant);
            self.given.push_face_info(face);
        }
    }

    /// The face of a family that suits `font` best, and the family's own name.
    fn find(&self, name: &str, font: &usvg::Font) -> Option<(Face, String)> {
        let mut given = self.given.faces().flat_map(|face| &face.families);
        if let Some((family, _)) = given.find(|(own, _)| own.eq_ignore_ascii_case(name)) {
            return Some((Face::Given(nearest(&self.given, family, font)?), family.clone()));
        }
        let entry = CATALOG.find(name, font.weight().into(), is_italic(font))?.entry;
        let family = entry.families[0].clone();
        let is_stretched = font.stretch() != usvg::FontStretch::Normal;
        let stretched = is_stretched.then(|| nearest(&CATALOG.database, &family, font)).flatten();
        Some((Face::Installed(stretched.unwrap_or(entry.id)), family))
    }

    fn key(&self, face: Face) -> FontKey {
        let mut faces = self.faces.lock().unwrap_or_else(PoisonError::into_inner);
        if !faces.contains(&face) {
            faces.push(face);
        }
        FontKey(faces.iter().take_while(|&&known| known != face).count() as u64)
    }
}

impl FontResolver for Resolver<'_> {
    fn select_font(&self, font: &usvg::Font) -> Option<FontKey> {
        let callers = &self.fonts?.given;
        let named: Vec<_> =
            font.families().iter().map(name).filter(|&name| name != UNNAMED).collect();
        if let Some((face, _)) = named.iter().find_map(|name| self.find(name, font)) {
            return Some(self.key(face));
        }
        let first = callers.faces().next().and_then(|face| face.families.first());
        let found = self.find(first.map_or("serif", |(family, _)| family), font);
        let (face, family) = found.unwrap_or_else(|| (Face::Builtin, Font::builtin().family()));
        if !named.is_empty() {
            let wanted = quoted(&named.join(", "));
            self.notes.add(format!(
                "the font {wanted} is not installed, so {family} stands in; `SvgReader::font` adds one"
            ));
        }
        Some(self.key(face))
    }

    fn select_fallback(
        &self,
        character: char,
        font: &usvg::Font,
        used: &[FontKey],
    ) -> Option<FontKey> {
        let given = &self.given;
        let is_new = |face: Face| !used.contains(&self.key(face));
        let maps = |bytes: &[u8], index| {
            FontRef::from_index(bytes, index)
                .is_ok_and(|own| own.charmap().map(character).is_some())
        };
        let of_given = given
            .faces()
            .map(|face| face.id)
            .find(|&id| given.with_face_data(id, maps) == Some(true) && is_new(Face::Given(id)));
        let installed = || {
            let names: Vec<_> = font.families().iter().map(name).chain(["sans-serif"]).collect();
            let places = CATALOG.preferences(&names, "en");
            let mut entries: Vec<(&Entry, _)> = CATALOG.entries.iter().zip(places).collect();
            let (weight, italic) = (font.weight().into(), is_italic(font));
            // Pictographs are emoji, and are wanted in colour.
            let wants_color = ('\u{1f300}'..'\u{20000}').contains(&character);
            entries.sort_by_cached_key(|&(entry, place)| {
                (entry.traits.has_color != wants_color, place, entry.distance(weight, italic))
            });
            let mut able = entries.iter().filter(|(entry, _)| CATALOG.has(entry, character));
            able.find_map(|(entry, _)| Some(Face::Installed(entry.id)).filter(|&face| is_new(face)))
        };
        let builtin =
            || Font::builtin().glyph(character).map(|_| Face::Builtin).filter(|&f| is_new(f));
        let found = of_given.map(Face::Given).or_else(installed).or_else(builtin);
        if found.is_none() {
            self.notes.add(format!("no font has {character:?} (U+{:04X})", u32::from(character)));
        }
        found.map(|face| self.key(face))
    }

    fn load(&self, FontKey(key): FontKey) -> Option<FontData> {
        let (given, loaded) = (&self.given, &self.fonts?.loaded);
        let face = *self.faces.lock().unwrap_or_else(PoisonError::into_inner).get(key as usize)?;
        match face {
            Face::Given(id) => match given.face_source(id)? {
                (Source::Binary(data), index) => Some(FontData { data, index }),
                _ => None,
            },
            Face::Installed(id) => {
                let copy = |bytes: &[u8], index| FontData::new(bytes.to_vec(), index);
                let mut loaded = loaded.lock().unwrap_or_else(PoisonError::into_inner);
                loaded
                    .entry(id)
                    .or_insert_with(|| CATALOG.database.with_face_data(id, copy))
                    .clone()
            }
            Face::Builtin => Some(FontData::new(Font::builtin().face.bytes().clone(), 0)),
        }
    }
}

fn source(font: &Font) -> Source {
    Source::Binary(Arc::new(font.face.bytes().clone()))
}

fn name(family: &FontFamily) -> &str {
    match family {
        FontFamily::Serif => "serif",
        FontFamily::SansSerif => "sans-serif",
        FontFamily::Cursive => "cursive",
        FontFamily::Fantasy => "fantasy",
        FontFamily::Monospace => "monospace",
        FontFamily::Named(name) => name,
    }
}

fn is_italic(font: &usvg::Font) -> bool {
    font.style() != FontStyle::Normal
}

/// The face of a family that CSS would choose.
fn nearest(database: &Database, family: &str, font: &usvg::Font) -> Option<ID> {
    database.query(&Query {
        families: &[Family::Name(family)],
        weight: fontdb::Weight(font.weight()),
        stretch: font.stretch().into(),
        style: font.style().into(),
    })
}
