//! What expanding blocks would make, found without doing it.

use rustc_hash::FxHashMap;

use super::document::{Document, ENTITIES};
use super::entity::{Content, Entity};
use super::figure::Figure;
use crate::error::{Error, Result};
use crate::limits::{Limit, POINTS};

const NESTING: Limit = Limit::new(100, "levels of nested blocks");

/// About how many points the outline of a letter has.
const PER_LETTER: usize = 20;

/// Refuses entities that would make too much, with their `text` if that is to be set.
pub(super) fn check(document: &Document, entities: &[Entity], text: bool) -> Result<()> {
    let Cost { entities, points, .. } =
        cost(document, entities, text, 0, &mut FxHashMap::default())?;
    ENTITIES.check(entities)?;
    POINTS.check(points).map(drop)
}

#[derive(Clone, Copy, Default)]
struct Cost {
    entities: f64,
    points: f64,
    depth: usize,
}

/// A block being counted has `None` in `known`.
fn cost(
    document: &Document,
    entities: &[Entity],
    text: bool,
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
            Content::Area(area) => {
                total.points += area.loops.iter().flatten().map(Figure::size).sum::<usize>() as f64;
                continue;
            }
            Content::Text(_, own) if text => {
                total.points += (PER_LETTER * (own.words.len() + 1)) as f64;
                continue;
            }
            Content::Text(..) | Content::Other(_) | Content::Faulty(_) => continue,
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
                let each = cost(document, &block.entities, text, depth + 1, known)?;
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
