//! Glyphs of the [SVG table](https://learn.microsoft.com/typography/opentype/spec/svg).
//!
//! One document may hold thousands of glyphs in many megabytes. It is indexed once, and each glyph
//! is drawn from a small document of its own: its element, and those that it refers to.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use kurbo::Affine;
use read_fonts::TableProvider;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{ColorGlyph, Options, palette};
use crate::error::{Error, ErrorKind, Result};
use crate::font::{Font, GlyphId};
use crate::limits::Limit;
use crate::paint::{Color, Group, Item, Pattern};
use crate::render::fragment;
use crate::xml;

const BYTES: Limit = Limit::new(64 << 20, "bytes in an SVG document of a font");
const GLYPH_BYTES: Limit = Limit::new(4 << 20, "bytes in an SVG glyph");

/// About how much text a line or a curve of a path takes.
const BYTES_PER_SPAN: usize = 16;

/// The documents of one font that have been read.
#[derive(Default)]
pub(in crate::text) struct Documents(Mutex<Cache>);

#[derive(Default)]
struct Cache {
    by_address: FxHashMap<usize, Arc<Result<Document>>>,
    bytes: usize,
}

struct Document {
    text: String,
    /// Where the root's name ends, and where its start tag does.
    root: [usize; 2],
    root_attributes: Vec<String>,
    root_id: Option<String>,
    end_tag: String,
    by_id: FxHashMap<String, Range<usize>>,
    style_sheets: Vec<Range<usize>>,
}

impl Documents {
    pub(super) fn read(
        &self,
        font: &Font,
        glyph: GlyphId,
        options: Options,
    ) -> Option<Result<ColorGlyph>> {
        let data = font.face.model().tables().svg().ok()?.glyph_data(glyph.0.into())?;
        let draw = || {
            let document = self.get(data);
            let document = (*document).as_ref().map_err(in_document)?;
            let (id, em) = (format!("glyph{}", glyph.0), font.units_per_em());
            let Some(text) = document.glyph(&id, em, options.foreground)? else { return Ok(None) };
            let text = with_palette(&text, &palette(font, options.palette))
                .replace("context-fill-opacity", "1")
                .replace("context-fill", "currentColor");
            let picture = fragment(&text).map_err(|error| in_document(&error))?;
            let group = Group::new().group(picture).transform(Affine::FLIP_Y);
            let uses_foreground = text.to_ascii_lowercase().contains("currentcolor");
            let ([shapes, pixels], spans) = (tally(&group), text.len() / BYTES_PER_SPAN);
            Ok(Some(ColorGlyph { group, uses_foreground, is_bitmap: false, pixels, shapes, spans }))
        };
        draw().transpose()
    }

    fn get(&self, data: &[u8]) -> Arc<Result<Document>> {
        let mut cache = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = cache.by_address.get(&data.as_ptr().addr()) {
            return known.clone();
        }
        if cache.bytes > BYTES.most {
            *cache = Cache::default();
        }
        let document = Arc::new(Document::new(data));
        cache.bytes += (*document).as_ref().map_or(0, |document| document.text.len());
        cache.by_address.insert(data.as_ptr().addr(), document.clone());
        document
    }
}

fn in_document(error: &Error) -> Error {
    let cause = format!("its SVG document: {error}");
    if error.kind() == ErrorKind::Limit { Error::limit(cause) } else { Error::invalid(cause) }
}

/// The shapes of a group, and the pixels of the images that they are painted with.
fn tally(group: &Group) -> [usize; 2] {
    let own = |item: &Item| match item {
        Item::Group(inner) => tally(inner),
        Item::Shape(_, style) => match style.shading.as_ref().map(|shading| &shading.pattern) {
            Some(Pattern::Bitmap { bitmap, .. }) => [1, bitmap.data.len() / 4],
            _ => [1, 0],
        },
        Item::Painted(_) => [1, 0],
    };
    group.items.iter().map(own).fold([0; 2], |all, own| [all[0] + own[0], all[1] + own[1]])
}

impl Document {
    fn new(data: &[u8]) -> Result<Self> {
        let (text, _) = xml::text(data)?;
        BYTES.check(text.len() as f64)?;
        let tree = xml::parse(&text)?;
        let text = tree.input_text();
        let root = tree.root_element();
        let (mut by_id, mut style_sheets) = (FxHashMap::default(), Vec::new());
        for node in root.descendants().skip(1) {
            if let Some(id) = node.attribute("id") {
                by_id.entry(id.to_owned()).or_insert(node.range());
            }
            style_sheets.extend(node.has_tag_name("style").then(|| node.range()));
        }
        let (start, whole) = (root.range().start, &text[root.range()]);
        let name =
            whole.split(|c: char| c.is_whitespace() || "/>".contains(c)).next().unwrap_or_default();
        let content = root.first_child().map_or(root.range().end, |child| child.range().start);
        Ok(Self {
            root: [start + name.len(), content.max(start + name.len())],
            root_attributes: root.attributes().map(|own| own.name().to_owned()).collect(),
            root_id: root.attribute("id").map(str::to_owned),
            end_tag: format!("</{}>", name.trim_start_matches('<')),
            by_id,
            style_sheets,
            text: text.to_owned(),
        })
    }

    /// A document that draws only the element with this id, if there is one, in a viewport of one em.
    fn glyph(&self, id: &str, em: f64, foreground: Color) -> Result<Option<String>> {
        let [name_end, content] = self.root;
        let mut out = self.text[..name_end].to_owned();
        for (name, value) in
            [("width", em.to_string()), ("height", em.to_string()), ("color", css(foreground))]
        {
            if !self.root_attributes.iter().any(|own| own == name) {
                out += &format!(" {name}=\"{value}\"");
            }
        }
        if self.root_id.as_deref() == Some(id) {
            GLYPH_BYTES.check(self.text.len() as f64)?;
            return Ok(Some(out + &self.text[name_end..]));
        }
        let Some(own) = self.by_id.get(id) else { return Ok(None) };
        out += &self.text[name_end..content];
        out += "<defs>";
        self.needed(own)?.into_iter().for_each(|range| out += &self.text[range]);
        Ok(Some(format!("{out}</defs><use href=\"#{id}\"/>{}", self.end_tag)))
    }

    /// The style sheets, an element, and all that they refer to, each once.
    fn needed(&self, own: &Range<usize>) -> Result<Vec<Range<usize>>> {
        let mut ranges = self.style_sheets.clone();
        ranges.push(own.clone());
        let (mut seen, mut next, mut bytes) = (FxHashSet::from_iter([own.start]), 0, 0);
        while let Some(range) = ranges.get(next).cloned() {
            bytes = GLYPH_BYTES.check((bytes + range.len()) as f64)?;
            let is_end = |c: char| c.is_whitespace() || "\"')&".contains(c);
            let ids =
                self.text[range].split('#').skip(1).filter_map(|rest| rest.split(is_end).next());
            let targets = ids.filter_map(|id| self.by_id.get(id));
            ranges.extend(targets.filter(|target| seen.insert(target.start)).cloned());
            next += 1;
        }
        ranges.sort_by_key(|range| range.start);
        ranges.dedup_by(|inner, outer| inner.end <= outer.end);
        Ok(ranges)
    }
}

fn css(color: Color) -> String {
    format!("#{:08x}", u32::from_be_bytes(color.to_rgba()))
}

/// Puts a palette's colour, or else the default, in place of each `var(--color0, default)`.
fn with_palette(text: &str, palette: &[Color]) -> String {
    let (mut out, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("var(") {
        let mut depth = 1;
        let closes = |character| {
            depth += i32::from(character == '(') - i32::from(character == ')');
            depth == 0
        };
        let Some((arguments, tail)) = after.split_once(closes) else { break };
        let (name, default) = arguments.split_once(',').unwrap_or((arguments, "black"));
        let entry =
            name.trim().strip_prefix("--color").and_then(|number| number.parse::<usize>().ok());
        out += before;
        out += &entry
            .and_then(|entry| palette.get(entry))
            .map_or(default.trim().into(), |&own| css(own));
        rest = tail;
    }
    out + rest
}
