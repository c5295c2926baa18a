//! Placing every entity: blocks are expanded, and layers chosen.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::document::{Document, ENTITIES, Hidden};
use super::entity::{Content, Entity, Insert};
use super::space::Space;
use super::tags::Place;
use crate::error::{Error, Result};
use crate::limits::{Limit, POINTS};
use crate::outline::exact::{Chain, Piece};

const NESTING: Limit = Limit::new(100, "levels of nested blocks");

/// What some entities draw, and what they do not.
#[derive(Default)]
pub(super) struct Expanded<'a> {
    pub(super) chains: Vec<Chain>,
    /// Counts, by kind.
    pub(super) not_drawn: BTreeMap<&'a str, usize>,
    /// Counts, by layer, of entities left out because their layer is off or frozen.
    pub(super) hidden: BTreeMap<usize, usize>,
    /// Every layer that holds a figure.
    pub(super) layers: BTreeSet<usize>,
    pub(super) first_fault: Option<(Place, String)>,
    pub(super) faults: usize,
    pub(super) wide: usize,
}

/// Places `entities`: those on the `chosen` layers, or without a choice those that are shown.
pub(super) fn expand<'a>(
    document: &'a Document,
    entities: &'a [Entity],
    chosen: Option<&FxHashSet<usize>>,
) -> Result<Expanded<'a>> {
    let Cost { entities: count, points, .. } =
        cost(document, entities, 0, &mut FxHashMap::default())?;
    ENTITIES.check(count)?;
    POINTS.check(points)?;
    let mut expander = Expander { document, chosen, out: Expanded::default() };
    expander.place(entities, &Space::WORLD, 0)?;
    Ok(expander.out)
}

#[derive(Clone, Copy, Default)]
struct Cost {
    entities: f64,
    points: f64,
    depth: usize,
}

/// What expanding would make, found without doing it. A block being counted has `None` in `known`.
fn cost(
    document: &Document,
    entities: &[Entity],
    depth: usize,
    known: &mut FxHashMap<usize, Option<Cost>>,
) -> Result<Cost> {
    let mut total = Cost { entities: entities.len() as f64, ..Cost::default() };
    for Entity { content, place, .. } in entities {
        let insert = match content {
            Content::Insert(insert) => insert,
            Content::Figure(figure) => {
                total.points += figure.size() as f64;
                continue;
            }
            Content::Other(_) | Content::Faulty(_) => continue,
        };
        let Some(block) = document.blocks.get(&insert.block) else { continue };
        let each = match known.get(&insert.block) {
            Some(Some(cost)) => *cost,
            Some(None) => {
                let name = document.block_names.name(insert.block);
                return Err(
                    place.locate(Error::invalid(format!("the block {name:?} inserts itself")))
                );
            }
            None if depth == NESTING.most => return Err(place.locate(NESTING.exceeded())),
            None => {
                known.insert(insert.block, None);
                let each = cost(document, &block.entities, depth + 1, known)?;
                known.insert(insert.block, Some(each));
                each
            }
        };
        let copies: f64 = insert.array.iter().map(|&(count, _)| f64::from(count)).product();
        total.entities += copies * each.entities.max(1.0);
        total.points += copies * each.points;
        total.depth = total.depth.max(each.depth + 1);
        NESTING
            .check(total.depth as f64)
            .and(ENTITIES.check(total.entities))
            .map_err(|e| place.locate(e))?;
    }
    Ok(total)
}

struct Expander<'a, 'b> {
    document: &'a Document,
    chosen: Option<&'b FxHashSet<usize>>,
    out: Expanded<'a>,
}

impl<'a> Expander<'a, '_> {
    /// Entities on layer 0 of a block take on the layer of its INSERT, which is `inherited`.
    fn place(&mut self, entities: &'a [Entity], space: &Space, inherited: usize) -> Result<()> {
        for entity in entities {
            let layer = if entity.layer == 0 { inherited } else { entity.layer };
            if matches!(entity.content, Content::Figure(_)) {
                self.out.layers.insert(layer);
            }
            if !self.is_shown(entity, layer) {
                continue;
            }
            match &entity.content {
                _ if entity.invisible => self.skip("invisible"),
                Content::Other(kind) => self.skip(kind),
                Content::Faulty(cause) => self.fault(entity.place, || cause.clone()),
                Content::Insert(insert) => self.insert(insert, entity.place, space, layer)?,
                Content::Figure(figure) => {
                    let chains = figure.chains(space);
                    let mut pieces = chains.iter().flat_map(|chain| &chain.pieces);
                    pieces.try_for_each(Piece::check).map_err(|e| entity.place.locate(e))?;
                    if chains.is_empty() {
                        self.skip("of no length");
                    }
                    self.out.wide += usize::from(entity.wide);
                    self.out.chains.extend(chains);
                }
            }
        }
        Ok(())
    }

    fn is_shown(&mut self, entity: &Entity, layer: usize) -> bool {
        let is_insert = matches!(entity.content, Content::Insert(_));
        if let Some(chosen) = self.chosen {
            return is_insert || chosen.contains(&layer);
        }
        let hidden = self.document.hidden.get(&layer);
        let hidden = hidden.is_some_and(|&why| !is_insert || why == Hidden::Frozen);
        if hidden {
            *self.out.hidden.entry(layer).or_default() += 1;
        }
        !hidden
    }

    fn insert(&mut self, insert: &Insert, place: Place, space: &Space, layer: usize) -> Result<()> {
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
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column)))
        {
            let cell = array.at([f64::from(column) * across, f64::from(row) * up, 0.0]);
            self.place(
                &block.entities,
                &cell.scaled(insert.scale).at(block.base.map(|x| -x)),
                layer,
            )?;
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
