//! A square of one image, and the marks in it.

use super::pixels::{Levels, contrast, distance};
use super::region::Region;
use super::sides::Sides;

/// A square of pixels, row by row. A place is an index, so a move is a difference of indices.
pub(super) struct Patch {
    pub(super) side: usize,
    pub(super) levels: Vec<Levels>,
    /// Nothing is known of what is ignored, or of what has moved out of sight.
    pub(super) known: Vec<bool>,
}

/// The pixels along one unbroken outline, inside and outside it: a letter, a dot, or as much of a
/// large shape as a window shows. They are in reading order.
pub(super) type Mark = Vec<usize>;

impl Patch {
    pub(super) fn new(side: usize) -> Self {
        Self { side, levels: vec![[0.0; 4]; side * side], known: vec![true; side * side] }
    }

    /// Loads one of the two images, with its pixel at `left`, `top` in the first place.
    pub(super) fn load(
        &mut self,
        sides: &Sides<'_>,
        which: usize,
        (left, top): (i64, i64),
        ignored: &[Region],
    ) {
        let [own, other] = [which, 1 - which].map(|which| sides.images[which].size());
        // Where the sizes differ, the larger image may add only background.
        let in_sight = |at: i64, own: u32, other| own != other || (0..own.into()).contains(&at);
        let rows = self.levels.chunks_mut(self.side).zip(self.known.chunks_mut(self.side));
        for ((levels, known), y) in rows.zip(top..) {
            sides.load(which, left, y, levels);
            for (known, x) in known.iter_mut().zip(left..) {
                *known = in_sight(x, own.0, other.0) && in_sight(y, own.1, other.1);
            }
            for part in ignored.iter().filter(|p| (p.y.into()..p.bottom().into()).contains(&y)) {
                let column = |x: u32| (i64::from(x) - left).clamp(0, self.side as i64) as usize;
                known[column(part.x)..column(part.right())].fill(false);
            }
        }
    }

    /// The widest range of any channel over a pixel and its neighbours.
    pub(super) fn contrast(&self, place: usize) -> f32 {
        let rows = [place - self.side, place, place + self.side];
        contrast(rows.into_iter().flat_map(|at| self.levels[at - 1..=at + 1].iter().copied()))
    }

    /// The marks in the window that lies `margin` pixels inside the patch.
    ///
    /// This labels the connected components of the crack edges: the borders between neighbouring
    /// pixels that differ by more than `flat`. So it needs no idea of which colour is the ink, and one
    /// pixel of background keeps two letters apart.
    pub(super) fn marks(&self, margin: usize, flat: f32) -> Vec<Mark> {
        let (side, window) = (self.side, margin..self.side - margin);
        let is_crack = |a: usize, b: usize| {
            self.known[a] && self.known[b] && distance(self.levels[a], self.levels[b]) > flat
        };
        // A corner goes by the pixel below it on the right.
        let corners = window.clone().skip(1);
        let corners = corners.clone().flat_map(|y| corners.clone().map(move |x| y * side + x));
        let mut unseen = vec![false; self.levels.len()];
        corners.clone().for_each(|corner| unseen[corner] = true);
        let mut marks = Vec::new();
        let mut frontier = Vec::new();
        for start in corners {
            let mut mark = Mark::new();
            frontier.push(start);
            while let Some(at) = frontier.pop() {
                if !std::mem::take(&mut unseen[at]) {
                    continue;
                }
                let (left, above, both) = (at - 1, at - side, at - side - 1);
                let cracks = [
                    (both, above, above),
                    (both, left, left),
                    (above, at, at + 1),
                    (left, at, at + side),
                ];
                for (a, b, next) in cracks.into_iter().filter(|&(a, b, _)| is_crack(a, b)) {
                    mark.extend([a, b]);
                    frontier.push(next);
                }
            }
            if !mark.is_empty() {
                mark.sort_unstable();
                mark.dedup();
                marks.push(mark);
            }
        }
        marks
    }
}
