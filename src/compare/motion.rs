//! Telling content that has moved from content that has changed.
//!
//! To forgive each pixel that has its colour somewhere near would forgive a comma for a full stop.
//! So this is block matching, as in video coding, with marks for blocks: each mark of either image
//! must be found whole in the other, with the background around it, within the shift.

use std::cell::OnceCell;

use super::allowance::Allowance;
use super::patch::Patch;
use super::pixels::{Levels, contrast, distance};
use super::region::Region;
use super::sides::Sides;
use super::subpixel::{self, Move, REACH, Residual};

/// How far beyond a cell its marks are followed, in pixels.
const CONTEXT: usize = 6;

/// Moves are ranked on about this many of a mark's pixels.
const SAMPLES: usize = 96;

/// Its multiples are the most evenly spread that any number's are.
const GOLDEN: f32 = 0.618_034;

/// A mark that moves by a fraction of its own has the pick of many places, so it must fit better.
const ALONE: f32 = 0.6;

/// What a pixel of the actual image is to be compared with, now that its mark is found.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub(super) levels: Levels,
    pub(super) contrast: f32,
}

/// The search, for one cell after another.
pub(super) struct Motion<'a> {
    sides: &'a Sides<'a>,
    allowance: &'a Allowance,
    /// From the edge of a patch to its cell.
    border: usize,
    patches: [Patch; 2],
    /// Every move within the shift, shortest first.
    moves: Vec<(isize, isize)>,
    origins: Vec<Option<Origin>>,
    /// How each image's marks last moved by a fraction. A slanted stem alone does not tell.
    recent: [Move; 2],
}

impl<'a> Motion<'a> {
    pub(super) fn new(sides: &'a Sides<'a>, allowance: &'a Allowance, cell: u32) -> Self {
        let shift = allowance.shift as isize;
        let mut moves: Vec<_> =
            (-shift..=shift).flat_map(|y| (-shift..=shift).map(move |x| (x, y))).collect();
        moves.sort_by_key(|(x, y)| x * x + y * y);
        // There is room for a move, for another back, and for the blur.
        let border = CONTEXT + 2 * shift as usize + REACH + 1;
        let side = cell as usize + 2 * border;
        let (patches, origins) = ([side; 2].map(Patch::new), vec![None; side * side]);
        Self { sides, allowance, border, patches, moves, origins, recent: [[0.0; 2]; 2] }
    }

    /// Where a pixel of the last cell came from, unless it is part of something lost or gained.
    pub(super) fn origin(&self, column: u32, row: u32) -> Option<Origin> {
        self.origins[self.place(column, row)]
    }

    fn place(&self, column: u32, row: u32) -> usize {
        (self.border + row as usize) * self.patches[0].side + self.border + column as usize
    }

    /// Looks for everything that has changed in a cell.
    pub(super) fn search(&mut self, cell: Region) {
        let corner = [cell.x, cell.y].map(|at| i64::from(at) - self.border as i64);
        for (which, patch) in self.patches.iter_mut().enumerate() {
            patch.load(self.sides, which, corner.into(), &self.allowance.ignored);
        }
        let places = (0..cell.height).flat_map(|y| (0..cell.width).map(move |x| (x, y)));
        let places: Vec<_> = places.map(|(x, y)| self.place(x, y)).collect();
        let Self { allowance, patches: [expected, actual], moves, origins, border, recent, .. } =
            self;
        let (expected, actual, moves) = (&*expected, &*actual, &moves[..]);
        let is_changed = |&at: &usize| expected.levels[at] != actual.levels[at];
        let changed: Vec<_> = places.iter().copied().filter(is_changed).collect();
        origins.fill(None);
        for &at in &changed {
            origins[at] = Some(Origin { levels: actual.levels[at], contrast: 0.0 });
        }
        let mut lost = Vec::new();
        for (from, to, is_actual) in [(expected, actual, false), (actual, expected, true)] {
            let margin = *border - CONTEXT;
            let marks = from.marks(margin, allowance.flat);
            let mut all = marks.concat();
            all.sort_unstable();
            all.dedup();
            let recent = &mut recent[usize::from(is_actual)];
            let mut search = Search {
                recent: *recent,
                from,
                to,
                allowance,
                moves,
                all,
                usual: 0,
                fine: OnceCell::new(),
                margin,
            };
            search.usual = search.offset(search.best(&search.all));
            let mut is_plain = vec![true; origins.len()];
            for mark in &marks {
                mark.iter().for_each(|&at| is_plain[at] = false);
                if mark.iter().all(|&at| origins[at].is_none()) {
                    continue;
                }
                match search.find(mark) {
                    Found::Nowhere => lost.extend(mark),
                    Found::Nearly(offset) if is_actual => {
                        for &at in mark.iter().filter(|at| to.known[at.wrapping_add_signed(offset)])
                        {
                            let levels = to.levels[at.wrapping_add_signed(offset)];
                            let contrast = search.contrast(at, offset);
                            origins[at] = origins[at].and(Some(Origin { levels, contrast }));
                        }
                    }
                    _ => {}
                }
            }
            lost.extend(changed.iter().filter(|&&at| is_plain[at] && !search.has_colour(at)));
            *recent = search.fine.get().map_or(*recent, |fine| fine.0);
        }
        lost.into_iter().for_each(|at: usize| origins[at] = None);
    }
}

enum Found {
    /// With nothing left over that could add up to drift.
    Moved,
    /// At this offset, with each pixel within its allowance.
    Nearly(isize),
    Nowhere,
}

/// The search for one image's marks in the other.
struct Search<'a> {
    from: &'a Patch,
    to: &'a Patch,
    allowance: &'a Allowance,
    moves: &'a [(isize, isize)],
    /// The pixels of all the window's marks, and the move that best fits them: whole, and finer.
    all: Vec<usize>,
    usual: isize,
    fine: OnceCell<(Move, Residual)>,
    recent: Move,
    /// From the edge of a patch to the window.
    margin: usize,
}

impl Search<'_> {
    fn find(&self, mark: &[usize]) -> Found {
        let offsets = self.moves.iter().map(|&step| self.offset(step));
        let mut fitting = [self.usual].into_iter().chain(offsets).filter(|&offset| {
            mark.iter().all(|&at| self.is_alike(at, offset)) && self.is_free(mark, offset)
        });
        let is_flat = |offset| mark.iter().all(|&at| self.gap(at, offset) <= self.allowance.flat);
        match fitting.next() {
            Some(offset) if is_flat(offset) => Found::Moved,
            _ if self.allowance.edge > 0.0 && self.fits_between_pixels(mark) => Found::Moved,
            Some(offset) => Found::Nearly(offset),
            None => Found::Nowhere,
        }
    }

    /// Whether a pixel that is on no mark has its colour within reach.
    fn has_colour(&self, at: usize) -> bool {
        self.moves.iter().any(|&step| self.gap(at, self.offset(step)) <= self.allowance.flat)
    }

    fn offset(&self, (x, y): (isize, isize)) -> isize {
        y * self.from.side as isize + x
    }

    /// How much a pixel differs from the one that it would move to.
    fn gap(&self, at: usize, offset: isize) -> f32 {
        let there = at.wrapping_add_signed(offset);
        let is_known = self.from.known[at] && self.to.known[there];
        if is_known { distance(self.from.levels[at], self.to.levels[there]) } else { 0.0 }
    }

    fn contrast(&self, at: usize, offset: isize) -> f32 {
        self.from.contrast(at).min(self.to.contrast(at.wrapping_add_signed(offset)))
    }

    fn is_alike(&self, at: usize, offset: isize) -> bool {
        let (gap, allowance) = (self.gap(at, offset), self.allowance);
        gap <= allowance.flat
            || gap <= allowance.edge && gap <= allowance.for_pixel(self.contrast(at, offset))
    }

    /// Whether some of a mark's outline can still be seen after a move.
    fn is_in_sight(&self, mark: &[usize], offset: isize) -> bool {
        let seen = mark.iter().filter(|at| self.to.known[at.wrapping_add_signed(offset)]);
        contrast(seen.map(|&at| self.from.levels[at])) > self.allowance.flat
    }

    /// Whether a mark may claim a place. What has come there with its surroundings is taken, or a
    /// lost dot could pass for the one beside it.
    fn is_free(&self, mark: &[usize], offset: isize) -> bool {
        let is_taken =
            |at: &usize| self.is_alike(at.wrapping_add_signed(offset - self.usual), self.usual);
        self.is_in_sight(mark, offset) && (offset == self.usual || !mark.iter().all(is_taken))
    }

    /// The move with the least sum of absolute differences.
    fn best(&self, places: &[usize]) -> (isize, isize) {
        // A regular step could fall in the same column row after row.
        let step = (places.len() as f32 / SAMPLES as f32).max(1.0);
        let sample = |index: usize| (index as f32 + (index as f32 * GOLDEN).fract()) * step;
        let samples = (0..SAMPLES).filter_map(|index| places.get(sample(index) as usize));
        let samples: Vec<_> = samples.copied().collect();
        let mut best = (f32::MAX, (0, 0));
        for &step in self.moves {
            let offset = self.offset(step);
            let sum = samples.iter().try_fold(0.0, |sum, &at| {
                let there = self.to.levels[at.wrapping_add_signed(offset)];
                Some(sum + distance(self.from.levels[at], there)).filter(|&sum| sum < best.0)
            });
            best = sum.map_or(best, |sum| (sum, step));
        }
        best.1
    }

    /// Whether a mark has moved by part of a pixel, with its surroundings or alone.
    fn fits_between_pixels(&self, mark: &[usize]) -> bool {
        let (patches, Allowance { flat, shift, .. }) = ([self.from, self.to], self.allowance);
        let refined = |places| {
            let (x, y) = self.best(places);
            subpixel::refine(patches, places, [[x as f32, y as f32], self.recent], *shift as f32)
        };
        let contrast = |places: &[usize]| contrast(places.iter().map(|&at| self.from.levels[at]));
        let nearest = |[x, y]: Move| self.offset((x.round() as isize, y.round() as isize));
        let (usual, residual) = self.fine.get_or_init(|| {
            let (side, by) = (self.from.side, refined(&self.all));
            let span = self.margin - REACH..side - self.margin + REACH;
            let window = span.clone().flat_map(|y| span.clone().map(move |x| y * side + x));
            (by, Residual::new(patches, &Vec::from_iter(window), by))
        });
        if residual.is_aliasing(mark, contrast(&self.all), *flat) {
            return self.is_in_sight(mark, nearest(*usual));
        }
        let own = refined(mark);
        Residual::new(patches, mark, own).is_aliasing(mark, ALONE * contrast(mark), *flat)
            && self.is_free(mark, nearest(own))
    }
}
