//! What is known of an installed face without opening it as a [`Font`].

use std::path::PathBuf;
use std::sync::OnceLock;

use fontdb::{Database, FaceInfo, ID, Source, Style};
use skrifa::raw::TableProvider;
use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider, Tag};

use crate::error::Result;
use crate::font::Font;

const FAMILIES: [StringId; 3] =
    [StringId::TYPOGRAPHIC_FAMILY_NAME, StringId::FAMILY_NAME, StringId::WWS_FAMILY_NAME];
const OWN_NAMES: [StringId; 3] =
    [StringId::FULL_NAME, StringId::POSTSCRIPT_NAME, StringId::COMPATIBLE_FULL_NAME];

/// The words of a style's name that say only that it is the regular one.
const REGULAR: [&str; 6] = ["regular", "book", "roman", "normal", "plain", "standard"];

/// Named instances past this many are not known by name.
const INSTANCES: usize = 256;

pub(crate) struct Entry {
    pub(crate) id: ID,
    pub(crate) file: PathBuf,
    pub(crate) index: u32,
    /// In every language. The first is the typographic family.
    pub(crate) families: Vec<String>,
    /// The names of this face alone. Those of a named instance come with its place in the font.
    pub(super) names: Vec<(String, Option<usize>)>,
    /// The least and the most. They differ in a variable font.
    weights: [f64; 2],
    /// From 1 to 9, where 5 is normal.
    width: u16,
    style: Style,
    has_slant_axis: bool,
    /// How many words, such as `Outline`, set the style apart from the regular one.
    qualifiers: usize,
    revision: i32,
    pub(crate) traits: Traits,
    /// The first and last character of each range, in order.
    coverage: OnceLock<Vec<[u32; 2]>>,
}

/// What tells which text a face is made for.
#[cfg_attr(not(feature = "text"), expect(dead_code))]
pub(crate) struct Traits {
    pub(crate) has_color: bool,
    pub(crate) is_monospaced: bool,
    /// The OpenType scripts that it has shaping rules for.
    pub(crate) scripts: Vec<Tag>,
    /// The first 32 code page bits of the OS/2 table.
    pub(crate) code_pages: u32,
}

impl Entry {
    pub(super) fn read(database: &Database, face: &FaceInfo) -> Option<Self> {
        let read = |bytes: &[u8], index| Self::new(&FontRef::from_index(bytes, index).ok()?, face);
        database.with_face_data(face.id, read)?
    }

    fn new(font: &FontRef, face: &FaceInfo) -> Option<Self> {
        let (Source::File(file) | Source::SharedFile(file, _)) = &face.source else { return None };
        let all = |ids: [StringId; 3]| {
            let strings = ids.into_iter().flat_map(|id| font.localized_strings(id));
            strings.map(|name| name.to_string().trim().to_owned())
        };
        let mut families = Vec::new();
        for name in face.families.iter().map(|(name, _)| name.clone()).chain(all(FAMILIES)) {
            if !name.is_empty() && !name.contains(char::is_control) && !families.contains(&name) {
                families.push(name);
            }
        }
        let style = english(font, StringId::TYPOGRAPHIC_SUBFAMILY_NAME)
            .or_else(|| english(font, StringId::SUBFAMILY_NAME))
            .unwrap_or_default();
        let family = families.first()?;
        let own = all(OWN_NAMES).chain([format!("{family} {style}")]).map(|name| (name, None));
        let names = own.chain(instance_names(font, family)).collect();

        // Some fonts set no flag for their slant, and tell it only by name.
        let style = style.to_lowercase();
        let named = [("italic", Style::Italic), ("oblique", Style::Oblique)];
        let named = named.into_iter().find(|(word, _)| style.contains(word));
        let axis = |tag| font.axes().get_by_tag(Tag::new(tag));
        let weights = axis(b"wght").map(|axis| [axis.min_value(), axis.max_value()]);
        Some(Self {
            id: face.id,
            file: file.clone(),
            index: face.index,
            families,
            names,
            weights: weights.unwrap_or([face.weight.0.into(); 2]).map(f64::from),
            width: face.stretch.to_number(),
            style: named.map_or(face.style, |(_, style)| style),
            has_slant_axis: axis(b"ital").or(axis(b"slnt")).is_some(),
            qualifiers: style.split([' ', '-']).filter(|word| !REGULAR.contains(word)).count(),
            revision: font.head().map_or(0, |head| head.font_revision().to_bits()),
            traits: Traits::new(font, face),
            coverage: OnceLock::new(),
        })
    }

    /// Less for a face that is nearer to a weight and style. The order is
    /// [that of CSS](https://www.w3.org/TR/css-fonts-4/#font-style-matching): width, slant, weight.
    /// Of faces that tie, the one with the plainest name wins, and then, as in fontconfig, the newest.
    pub(crate) fn distance(&self, weight: f64, italic: bool) -> impl Ord + use<> {
        let width = (self.width > 5, self.width.abs_diff(5));
        let slant = match (italic, self.style) {
            (false, Style::Normal) | (true, Style::Italic) => 0,
            (_, Style::Oblique) => 1,
            _ if self.has_slant_axis => 2,
            _ => 3,
        };
        let [least, most] = self.weights;
        let own = weight.max(least).min(most);
        let side = match weight {
            _ if own == weight => 0,
            400.0..=500.0 if (weight..=500.0).contains(&own) => 0,
            ..=500.0 => 1 + u8::from(own > weight),
            _ => 1 + u8::from(own < weight),
        };
        let weight = (side, (own - weight).abs() as u32, least < most);
        (width, slant, weight, self.qualifiers, std::cmp::Reverse(self.revision))
    }

    /// The first and last character of each range that the face has glyphs for.
    pub(super) fn coverage(&self, database: &Database) -> &[[u32; 2]] {
        let read = |bytes: &[u8], index| {
            let mut ranges: Vec<[u32; 2]> = Vec::new();
            for (code, glyph) in FontRef::from_index(bytes, index).ok()?.charmap().mappings() {
                match ranges.last_mut() {
                    _ if glyph.to_u32() == 0 => {}
                    Some([_, last]) if *last + 1 == code => *last = code,
                    _ => ranges.push([code; 2]),
                }
            }
            ranges.sort_unstable();
            Some(ranges)
        };
        let ranges = || database.with_face_data(self.id, read).flatten().unwrap_or_default();
        self.coverage.get_or_init(ranges)
    }

    pub(super) fn open(&self) -> Result<Font> {
        Font::open(&self.file)?.face(self.index)
    }
}

impl Traits {
    fn new(font: &FontRef, face: &FaceInfo) -> Self {
        let lists = [
            font.gsub().ok().and_then(|table| table.script_list().ok()),
            font.gpos().ok().and_then(|table| table.script_list().ok()),
        ];
        let records = lists.iter().flatten().flat_map(|list| list.script_records());
        let has = |tag| font.table_data(Tag::new(tag)).is_some();
        Self {
            has_color: [b"COLR", b"SVG ", b"CBDT", b"sbix"].into_iter().any(has),
            is_monospaced: face.monospaced,
            scripts: records.map(|record| record.script_tag()).collect(),
            code_pages: font.os2().ok().and_then(|os2| os2.ul_code_page_range_1()).unwrap_or(0),
        }
    }
}

fn english(font: &FontRef, id: StringId) -> Option<String> {
    font.localized_strings(id).english_or_first().map(|name| name.to_string())
}

/// Each named instance's full name, and the PostScript names that it has or that Adobe's technical
/// note 5902 derives for it, such as `Inter-Bold` and `Inter_700wght`.
fn instance_names(font: &FontRef, family: &str) -> Vec<(String, Option<usize>)> {
    let prefix = english(font, StringId::VARIATIONS_POSTSCRIPT_NAME_PREFIX);
    let (prefix, mut names) = (prefix.as_deref().unwrap_or(family), Vec::new());
    for (index, instance) in font.named_instances().iter().take(INSTANCES).enumerate() {
        let style = english(font, instance.subfamily_name_id()).unwrap_or_default();
        let mut by_axes = prefix.to_owned();
        for (axis, value) in font.axes().iter().zip(instance.user_coords()) {
            if value != axis.default_value() {
                by_axes += &format!("_{value}{}", axis.tag());
            }
        }
        let own = instance.postscript_name_id().and_then(|id| english(font, id));
        let all = [format!("{family} {style}"), format!("{prefix}-{style}"), by_axes];
        names.extend(all.into_iter().chain(own).map(|name| (name, Some(index))));
    }
    names
}
