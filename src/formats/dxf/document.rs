//! The sections of a DXF file: what the header, the layers, the blocks and the entities say.

use encoding_rs::Encoding;
use rustc_hash::FxHashMap;

use super::entity::{Content, Entity};
use super::layers::Layers;
use super::names::Names;
use super::space::Vec3;
use super::tags::{Reader, Record};
use super::xclip::{Boundary, Clips};
use crate::error::{Error, Result};
use crate::limits::{Limit, POINTS};

pub(super) const ENTITIES: Limit = Limit::new(1_000_000, "DXF entities, with blocks expanded");

/// AutoCAD allows no more.
pub(super) const MOST_LAYOUTS: usize = 255;

#[derive(Default)]
pub(super) struct Block {
    pub(super) base: Vec3,
    pub(super) entities: Vec<Entity>,
    /// Whether its entities are in another file.
    pub(super) external: bool,
}

pub(super) struct Document {
    pub(super) layers: Layers,
    pub(super) block_names: Names,
    pub(super) blocks: FxHashMap<usize, Block>,
    pub(super) model: Vec<Entity>,
    pub(super) paper: Vec<Entity>,
    /// By the handle of an INSERT's dictionary.
    pub(super) clips: FxHashMap<u64, Boundary>,
    /// Whether those could not be read.
    pub(super) lost_objects: bool,
    pub(super) unit_code: i64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    /// Outside any section. Entities there are read, as fragments of files have them.
    None,
    Entities,
    Blocks,
    Other,
}

struct Parser {
    document: Document,
    section: Section,
    /// The block being read.
    block: Option<usize>,
    /// A POLYLINE that is taking vertices, and whether it is in paper space.
    polyline: Option<(Entity, bool)>,
    stored: usize,
    vertices: usize,
    /// Whether any INSERT has a dictionary, and so may be clipped.
    may_clip: bool,
}

impl Document {
    pub(super) fn parse(bytes: &[u8], encoding: Option<&'static Encoding>) -> Result<Self> {
        let [layer_names, line_type_names, block_names] = [(); 3].map(|()| Names::new(encoding));
        let (layers, (blocks, model, paper, clips)) =
            (Layers::new(layer_names, line_type_names), Default::default());
        let document = Self {
            layers,
            block_names,
            blocks,
            model,
            paper,
            clips,
            lost_objects: false,
            unit_code: 0,
        };
        let mut parser = Parser {
            document,
            section: Section::None,
            block: None,
            polyline: None,
            stored: 0,
            vertices: 0,
            may_clip: false,
        };
        let (mut reader, mut last) = (Reader::new(bytes), None);
        while let Some(record) = reader.record()? {
            last = Some(record.place);
            if parser.is_done_at(&record) {
                parser.section = Section::None;
                if parser.may_clip {
                    let clips = read_clips(&mut reader);
                    parser.document.lost_objects = clips.is_err();
                    parser.document.clips = clips.unwrap_or_default();
                }
                break;
            }
            parser.add(&record)?;
        }
        parser.end_polyline();
        match (last, parser.section) {
            (Some(place), Section::Entities | Section::Blocks) => {
                Err(place.locate(Error::invalid("the file is cut short: it ends inside a section")))
            }
            _ => Ok(parser.document),
        }
    }

    /// The entities of each layout. All but the first are stored as blocks.
    pub(super) fn layouts(&self) -> Vec<&[Entity]> {
        let name = |block: usize| self.block_names.name(block).to_lowercase();
        let mut others: Vec<usize> = self.blocks.keys().copied().collect();
        others.retain(|&block| {
            name(block).get(1..).is_some_and(|name| name.starts_with("paper_space"))
        });
        others.sort_unstable();
        let others = others.iter().map(|block| &self.blocks[block].entities[..]);
        [&self.paper[..]]
            .into_iter()
            .chain(others.filter(|entities| !entities.is_empty()))
            .collect()
    }
}

/// The XCLIP boundaries in the rest of a file.
fn read_clips(reader: &mut Reader<'_>) -> Result<FxHashMap<u64, Boundary>> {
    let mut clips = Clips::default();
    while let Some(record) = reader.record()? {
        clips.add(&record)?;
    }
    Ok(clips.finish())
}

fn section_name(record: &Record<'_>) -> Option<Vec<u8>> {
    let starts = matches!(record.kind.as_str(), "SECTION" | "");
    record.text(2).filter(|_| starts).map(<[u8]>::to_ascii_uppercase)
}

impl Parser {
    /// Nothing in the last sections is drawn, so a fault in them does no harm.
    fn is_done_at(&self, record: &Record<'_>) -> bool {
        let name = section_name(record).unwrap_or_default();
        let late = matches!(&name[..], b"OBJECTS" | b"THUMBNAILIMAGE" | b"ACDSDATA");
        record.kind == "EOF" || (late && self.document.model.len() + self.document.paper.len() > 0)
    }

    fn add(&mut self, record: &Record<'_>) -> Result<()> {
        if let ("VERTEX", Some((polyline, _))) = (record.kind.as_str(), &mut self.polyline) {
            self.vertices = POINTS.check(self.vertices as f64 + 1.0)?;
            return polyline.add_vertex(record);
        }
        self.end_polyline();
        match record.kind.as_str() {
            "SECTION" | "" => {
                self.block = None;
                self.section = match section_name(record).as_deref() {
                    Some(b"ENTITIES") => Section::Entities,
                    Some(b"BLOCKS") => Section::Blocks,
                    Some(_) => Section::Other,
                    None => Section::None,
                };
                self.header(record);
            }
            "ENDSEC" => (self.section, self.block) = (Section::None, None),
            "LAYER" if record.text(2).is_some() => {
                self.count()?;
                self.document.layers.add_layer(record);
            }
            "LTYPE" => {
                self.count()?;
                self.document.layers.add_line_type(record);
            }
            "BLOCK" => self.start_block(record)?,
            "ENDBLK" => self.block = None,
            "SEQEND" | "LAYER" => {}
            _ if self.block.is_some()
                || matches!(self.section, Section::None | Section::Entities) =>
            {
                self.entity(record)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn header(&mut self, record: &Record<'_>) {
        for pair in record.tags.windows(2).filter(|pair| pair[0].code == 9) {
            match pair[0].text() {
                b"$INSUNITS" => self.document.unit_code = pair[1].number().unwrap_or(0.0) as i64,
                b"$LTSCALE" => {
                    let scale = pair[1].number().ok().filter(|scale| (1e-30..1e30).contains(scale));
                    self.document.layers.dash_scale = scale.unwrap_or(1.0);
                }
                b"$DWGCODEPAGE" => {
                    self.document.layers.names.set_code_page(pair[1].text());
                    self.document.layers.line_type_names.set_code_page(pair[1].text());
                    self.document.block_names.set_code_page(pair[1].text());
                }
                _ => {}
            }
        }
    }

    fn count(&mut self) -> Result<()> {
        self.stored = ENTITIES.check(self.stored as f64 + 1.0).map_err(|_| ENTITIES.exceeded())?;
        Ok(())
    }

    fn start_block(&mut self, record: &Record<'_>) -> Result<()> {
        const EXTERNAL: i64 = 4 | 8;
        self.count()?;
        let name =
            self.document.block_names.number(record.text(2).or(record.text(3)).unwrap_or_default());
        let external = record.integer(70, 0).is_ok_and(|flags| flags & EXTERNAL != 0);
        let block = Block { base: record.point(10)?, entities: Vec::new(), external };
        self.document.blocks.insert(name, block);
        self.block = Some(name);
        Ok(())
    }

    fn entity(&mut self, record: &Record<'_>) -> Result<()> {
        self.count()?;
        let Document { layers, block_names, .. } = &mut self.document;
        let entity = Entity::new(record, block_names, layers.attributes(record, 8))?;
        self.may_clip |=
            matches!(&entity.content, Content::Insert(insert) if insert.dictionary.is_some());
        let on_paper = record.integer(67, 0).is_ok_and(|flag| flag == 1);
        if record.kind == "POLYLINE" {
            self.polyline = Some((entity, on_paper));
        } else {
            self.store(entity, on_paper);
        }
        Ok(())
    }

    fn end_polyline(&mut self) {
        if let Some((polyline, on_paper)) = self.polyline.take() {
            self.store(polyline, on_paper);
        }
    }

    fn store(&mut self, entity: Entity, on_paper: bool) {
        let Document { blocks, model, paper, .. } = &mut self.document;
        match self.block {
            Some(block) => blocks.entry(block).or_default().entities.push(entity),
            None if on_paper => paper.push(entity),
            None => model.push(entity),
        }
    }
}
