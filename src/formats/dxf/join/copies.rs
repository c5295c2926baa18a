//! Chains that repeat others. Copies would cancel out in an even-odd fill.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use kurbo::{Point, Rect, Vec2};
use rustc_hash::FxHashMap;

use super::edge::{Edge, Step};
use super::rings;
use crate::error::Result;
use crate::outline::exact::{Chain, Piece};
use crate::outline::twins;

/// Keeps one of each chain that is drawn more than once in the same pieces, on the layers of them
/// all. Each comes with the number of entities in it, and that of the entities dropped is returned.
pub(super) fn merge<T>(
    chains: &mut Vec<(Chain, T)>,
    rounding: f64,
    entities: impl Fn(&T) -> usize,
) -> usize {
    let mut prints: Vec<(u64, usize)> = chains
        .iter()
        .enumerate()
        .map(|(at, (chain, _))| (fingerprint(chain, rounding), at))
        .collect();
    prints.sort_unstable();
    let (mut is_copy, mut dropped) = (vec![false; chains.len()], 0);
    for same in prints.chunk_by(|a, b| a.0 == b.0) {
        for &(_, copy) in &same[1..] {
            let (before, after) = chains.split_at_mut(copy);
            let (first, copied) = (&mut before[same[0].1], &after[0]);
            if !first.0.include_layers_of(&copied.0) {
                dropped += entities(&first.1).max(entities(&copied.1));
            }
            is_copy[copy] = true;
        }
    }
    let mut is_copy = is_copy.into_iter();
    chains.retain(|_| is_copy.next() == Some(false));
    dropped
}

/// Where two runs of edges take the same way between the same two forks, keeps the first. Left in,
/// they could be taken for a ring. Returns how many edges were dropped.
pub(super) fn merge_runs(edges: &mut Vec<Edge>, node_count: usize) -> Result<usize> {
    let runs = rings::open_paths(edges, &(0..edges.len()).collect::<Vec<_>>(), node_count);
    let forks = |run: &[Step]| {
        let ends = [run[0], run[run.len() - 1] ^ 1].map(|step| edges[step / 2].nodes[step % 2]);
        [ends[0].min(ends[1]), ends[0].max(ends[1])]
    };
    let mut counts = FxHashMap::<[usize; 2], usize>::default();
    runs.iter().for_each(|run| *counts.entry(forks(run)).or_default() += 1);
    let chain = |run: &Vec<Step>| {
        let parts = run.iter().filter_map(|step| {
            let mut part = edges[step / 2].chain.clone()?;
            (step % 2 == 1).then(|| part.reverse());
            Some(part.into_labelled())
        });
        Chain::of(parts.flatten(), false)
    };
    let rivals = runs.iter().filter(|run| counts[&forks(run)] > 1);
    let rivals: Vec<_> = rivals.filter_map(|run| Some((run, chain(run)?))).collect();
    let boxes: Vec<_> = rivals.iter().map(|(_, chain)| Some(chain.bounds())).collect();
    let twins = twins::find(&boxes, |at, tolerance| rivals[at].1.curve(tolerance, &mut 0))?;
    let pairs =
        twins.iter().enumerate().filter_map(|(at, twin)| Some((&rivals[at], &rivals[(*twin)?])));
    let pairs: Vec<_> = pairs.filter(|(copy, first)| forks(copy.0) == forks(first.0)).collect();

    let (mut is_copy, mut dropped) = (vec![false; edges.len()], 0);
    for ((run, copy), (first, _)) in pairs {
        let mut is_new = false;
        for step in *first {
            is_new |=
                edges[step / 2].chain.as_mut().is_some_and(|kept| kept.include_layers_of(copy));
        }
        run.iter().for_each(|step| is_copy[step / 2] = true);
        dropped += if is_new { 0 } else { run.len() };
    }
    let mut is_copy = is_copy.into_iter();
    edges.retain(|_| is_copy.next() == Some(false));
    Ok(dropped)
}

/// A number that is the same for copies of a chain, whichever way they run and wherever they start.
fn fingerprint(chain: &Chain, rounding: f64) -> u64 {
    let cell = |point: Point| {
        // The shift keeps round numbers away from the edges of cells.
        let Vec2 { x, y } = (point.to_vec2() / rounding + Vec2::new(0.382, 0.382)).floor();
        [x as i64, y as i64]
    };
    let of_piece = |piece: &Piece| {
        let lean = if let Piece::Arc(arc) = piece { arc.lean() } else { None };
        let Rect { x0, y0, x1, y1 } = piece.hull();
        let mut cells = match lean {
            Some(lean) => [(x0, y0), (x1, y1), (lean, 0.0), (0.0, 0.0)].map(|p| cell(p.into())),
            None => [0.0, 0.25, 0.75, 1.0].map(|u| cell(piece.point(u))),
        };
        if lean.is_none() && (cells[3], cells[2]) < (cells[0], cells[1]) {
            cells.reverse();
        }
        BuildHasherDefault::<DefaultHasher>::default().hash_one(cells)
    };
    chain.pieces.iter().map(of_piece).fold(0, u64::wrapping_add)
}
