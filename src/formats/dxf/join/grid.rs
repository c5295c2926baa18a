//! Nodes in a grid of squares, of which only those that hold any are stored.

use std::iter::successors;

use kurbo::Point;
use rustc_hash::FxHashMap;

/// How many nodes of a square are looked at. This bounds the work in a crowd.
const CROWD: usize = 32;

/// Four squares hold all that is within half a side of a point.
pub(super) struct Grid {
    pub(super) side: f64,
    /// The last entry of each square.
    squares: FxHashMap<[i64; 2], u32>,
    /// A node, and the entry before it in its square.
    entries: Vec<(u32, Option<u32>)>,
}

impl Grid {
    pub(super) fn new(side: f64, nodes: usize) -> Self {
        let squares = FxHashMap::with_capacity_and_hasher(nodes, Default::default());
        Self { side, squares, entries: Vec::with_capacity(nodes) }
    }

    pub(super) fn insert(&mut self, square: [i64; 2], node: usize) {
        let before = self.squares.insert(square, self.entries.len() as u32);
        self.entries.push((node as u32, before));
    }

    pub(super) fn square(&self, square: [i64; 2]) -> impl Iterator<Item = usize> {
        let entries =
            successors(self.squares.get(&square).copied(), |&at| self.entries[at as usize].1);
        entries.take(CROWD).map(|at| self.entries[at as usize].0 as usize)
    }

    /// Whether any square holds more than two nodes.
    pub(super) fn is_crowded(&self) -> bool {
        let has_one_before = |entry: u32| self.entries[entry as usize].1.is_some();
        self.entries.iter().any(|&(_, before)| before.is_some_and(has_one_before))
    }

    pub(super) fn around(&self, point: Point) -> impl Iterator<Item = usize> {
        let [x, y] = [point.x, point.y].map(|at| (at / self.side).round() as i64);
        [[x - 1, y - 1], [x, y - 1], [x - 1, y], [x, y]].into_iter().flat_map(|at| self.square(at))
    }
}
