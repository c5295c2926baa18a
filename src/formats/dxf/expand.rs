//! Placing every entity: blocks are expanded, and layers chosen.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::cost;
use super::document::Document;
use super::entity::{Content, Entity, Insert};
use super::layers::{Attributes, Hidden};
use super::plane::Scatter;
use super::space::Space;
use super::tags::Place;
use super::units;
use super::xclip::Boundary;
use crate::error::Result;
use crate::outline::exact::{Chain, Clipper, Piece};
use crate::outline::label::{Label, Labels};

/// What is to be drawn.
#[derive(Clone, Copy)]
pub(super) struct Wanted<'a> {
    /// Without a choice, those that are shown.
    pub(super) layers: Option<&'a FxHashSet<usize>>,
    pub(super) text: bool,
}

/// What some entities draw, and what they do not.
#[derive(Default)]
pub(super) struct Expanded<'a> {
    pub(super) chains: Vec<Chain>,
    /// Those of filled areas.
    pub(super) boundaries: Vec<Chain>,
    pub(super) scatter: Scatter,
    /// Counts, by kind.
    pub(super) not_drawn: BTreeMap<&'a str, usize>,
    /// Counts, by layer, of entities left out because their layer is hidden.
    pub(super) hidden: BTreeMap<usize, usize>,
    /// Every layer that holds a figure.
    pub(super) layers: BTreeSet<usize>,
    pub(super) first_fault: Option<(Place, String)>,
    pub(super) faults: usize,
    pub(super) wide: usize,
    /// How many inserts have an XCLIP boundary that was applied, and one that was not.
    pub(super) clipped: usize,
    pub(super) unclipped: usize,
    /// How many texts were not set, and the warnings of those that were.
    pub(super) unset: usize,
    pub(super) of_text: BTreeSet<String>,
}

/// Places `entities`, as they are seen from above once they are in `view`.
pub(super) fn expand<'a>(
    document: &'a Document,
    entities: &'a [Entity],
    wanted: Wanted<'_>,
    view: &Space,
) -> Result<Expanded<'a>> {
    cost::check(document, entities, wanted.text)?;
    let mut expander = Expander {
        document,
        wanted,
        labels: FxHashMap::default(),
        clipper: Clipper::default(),
        #[cfg(feature = "text")]
        lettering: Default::default(),
        out: Expanded::default(),
    };
    expander.place(entities, view, Attributes::default())?;
    Ok(expander.out)
}

struct Expander<'a, 'b> {
    document: &'a Document,
    wanted: Wanted<'b>,
    /// By an entity's attributes, and whether it is text.
    labels: FxHashMap<(Attributes, bool), Labels>,
    clipper: Clipper,
    #[cfg(feature = "text")]
    lettering: super::lettering::Lettering,
    out: Expanded<'a>,
}

impl<'a> Expander<'a, '_> {
    /// `of_insert` holds the attributes of the INSERT that the entities are in.
    fn place(
        &mut self,
        entities: &'a [Entity],
        space: &Space,
        of_insert: Attributes,
    ) -> Result<()> {
        for entity in entities {
            let attributes = self.document.layers.inherited(entity.attributes, of_insert);
            let is_text = matches!(entity.content, Content::Text(..));
            if matches!(entity.content, Content::Figure(_) | Content::Area(_))
                || is_text && self.wanted.text
            {
                self.out.layers.insert(attributes.layer);
            }
            if !self.is_shown(entity, attributes.layer) {
                continue;
            }
            match &entity.content {
                _ if entity.invisible => self.skip("invisible"),
                Content::Other(kind) => self.skip(kind),
                Content::Faulty(cause) => self.fault(entity.place, || cause.clone()),
                Content::Insert(insert) => self.insert(insert, entity.place, space, attributes)?,
                Content::Figure(figure) => {
                    figure.visit_points(space, |point| self.out.scatter.add(point));
                    self.out.wide += usize::from(entity.wide);
                    self.add(figure.chains(space), entity, attributes)?;
                }
                Content::Area(area) => {
                    for figure in area.loops.iter().flatten() {
                        figure.visit_points(&space.around(&area.plane), |point| {
                            self.out.scatter.add(point)
                        });
                    }
                    self.add(area.chains(space), entity, attributes)?;
                }
                #[cfg(feature = "text")]
                Content::Text(_, text) if self.wanted.text => {
                    let set = self.lettering.set(text, space.around(&text.plane).seen_plane());
                    let (chains, warnings) = set.map_err(|error| entity.place.locate(error))?;
                    self.out.of_text.extend(warnings.iter().map(ToString::to_string));
                    self.add(chains, entity, attributes)?;
                }
                Content::Text(kind, _) => {
                    self.out.unset += 1;
                    self.skip(kind);
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, chains: Vec<Chain>, entity: &Entity, attributes: Attributes) -> Result<()> {
        let mut pieces = chains.iter().flat_map(|chain| &chain.pieces);
        pieces.try_for_each(Piece::check).map_err(|error| entity.place.locate(error))?;
        if chains.is_empty() {
            self.skip("of no length");
        }
        let (document, is_text) = (self.document, matches!(entity.content, Content::Text(..)));
        let labels = self.labels.entry((attributes, is_text)).or_insert_with(|| {
            let unit = units::unit(document.unit_code).map_or(1.0, |unit| unit.millimetres());
            let label = document.layers.label(attributes, is_text, 1.0 / unit);
            Label { is_chosen: self.wanted.layers.is_some(), ..label }.into()
        });
        let Expanded { chains: lines, boundaries, .. } = &mut self.out;
        let all = if matches!(entity.content, Content::Area(_)) { boundaries } else { lines };
        all.extend(chains.into_iter().map(|chain| chain.labelled(labels)));
        Ok(())
    }

    fn is_shown(&mut self, entity: &Entity, layer: usize) -> bool {
        let is_insert = matches!(entity.content, Content::Insert(_));
        if let Some(chosen) = self.wanted.layers {
            return is_insert || chosen.contains(&layer);
        }
        let hidden = self.document.layers.hidden(layer);
        let hidden = hidden.is_some_and(|why| !is_insert || why == Hidden::Frozen);
        if hidden {
            *self.out.hidden.entry(layer).or_default() += 1;
        }
        !hidden
    }

    fn insert(
        &mut self,
        insert: &Insert,
        place: Place,
        space: &Space,
        attributes: Attributes,
    ) -> Result<()> {
        let name = self.document.block_names.name(insert.block);
        let Some(block) = self.document.blocks.get(&insert.block) else {
            self.fault(place, || format!("the block {name:?} is inserted but not defined"));
            return Ok(());
        };
        if block.external && block.entities.is_empty() {
            self.fault(place, || format!("the block {name:?} is in another file"));
            return Ok(());
        }
        let (array, [(columns, across), (rows, up)]) = (space.around(&insert.space), insert.array);
        let boundary =
            insert.dictionary.and_then(|handle| self.document.clips.get(&handle)).copied();
        self.out.clipped += usize::from(matches!(boundary, Some(Boundary::Window(_))));
        self.out.unclipped += usize::from(matches!(boundary, Some(Boundary::Polygon)));
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let cell = array.at([f64::from(column) * across, f64::from(row) * up, 0.0]);
            let inner = cell.scaled(insert.scale).at(block.base.map(|x| -x));
            let firsts = [self.out.chains.len(), self.out.boundaries.len()];
            self.place(&block.entities, &inner, attributes)?;
            if let Some(Boundary::Window(window)) = boundary {
                for (all, first) in
                    [&mut self.out.chains, &mut self.out.boundaries].into_iter().zip(firsts)
                {
                    let shown =
                        self.clipper.clip(all.split_off(first), inner.seen_plane() * window, None);
                    all.extend(shown.map_err(|error| place.locate(error))?);
                }
            }
        }
        Ok(())
    }

    fn skip(&mut self, kind: &'a str) {
        *self.out.not_drawn.entry(kind).or_default() += 1;
    }

    fn fault(&mut self, place: Place, cause: impl FnOnce() -> String) {
        self.out.first_fault.get_or_insert_with(|| (place, cause()));
        self.out.faults += 1;
    }
}
