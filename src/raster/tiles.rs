//! Coverage as the compositor takes it: tiles that are blank, solid, or on an edge.
//!
//! ```text
//!     · · ▒ ▒ ▒ · ·      · blank: skipped
//!     · ▒ █ █ █ ▒ ·      █ solid: filled
//!     · · ▒ ▒ ▒ · ·      ▒ edge: blended, with a level for each pixel
//! ```
//!
//! A window is narrow enough for a row of its tiles to be the bits of one word.

use kurbo::Rect;

use super::bits::{self, Ones};

pub(super) const TILE_WIDTH: usize = 16;
pub(super) const TILE_HEIGHT: usize = 4;

/// The widest window, in pixels. Of the 64 bits, three are left for margins.
pub(super) const WIDEST: usize = 61 * TILE_WIDTH;

/// The coverage of a tile, row by row.
pub(super) type Levels = [u8; TILE_WIDTH * TILE_HEIGHT];

/// A box of one or more tiles, counted from a window's top left corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Area {
    pub(super) left: usize,
    pub(super) top: usize,
    pub(super) right: usize,
    pub(super) bottom: usize,
}

impl Area {
    /// All of a window.
    pub(super) fn of(width: usize, height: usize) -> Self {
        let (right, bottom) = (width.div_ceil(TILE_WIDTH), height.div_ceil(TILE_HEIGHT));
        Self { left: 0, top: 0, right, bottom }
    }

    /// The tiles of `window` that `bounds` reaches.
    #[inline]
    pub(super) fn under(bounds: Rect, window: Rect) -> Option<Self> {
        let Rect { x0, y0, x1, y1 } = bounds;
        if !(x0 < window.x1 && y0 < window.y1 && x1 > window.x0 && y1 > window.y0) {
            return None;
        }
        let last = |end: f64, side: f64| (end as usize).min(side as usize - 1);
        Some(Self {
            left: (x0 - window.x0) as usize / TILE_WIDTH,
            top: (y0 - window.y0) as usize / TILE_HEIGHT,
            right: last(x1 - window.x0, window.width()) / TILE_WIDTH + 1,
            bottom: last(y1 - window.y0, window.height()) / TILE_HEIGHT + 1,
        })
    }

    /// The smallest part that holds all its tiles that are not `hidden`.
    #[inline]
    pub(super) fn shown(self, hidden: &[u64]) -> Option<Self> {
        let Some(rows) = hidden.get(self.top..self.bottom) else { return Some(self) };
        let own = bits::range(self.left, self.right);
        let columns = rows.iter().fold(0, |all, row| all | !row) & own;
        let last = columns.checked_ilog2()? as usize;
        let shows = |row: &u64| !row & own != 0;
        Some(Self {
            left: columns.trailing_zeros() as usize,
            top: self.top + rows.iter().position(shows)?,
            right: last + 1,
            bottom: self.top + rows.iter().rposition(shows)? + 1,
        })
    }

    /// Its width and height in pixels.
    #[inline]
    pub(super) fn size(self) -> [usize; 2] {
        [(self.right - self.left) * TILE_WIDTH, (self.bottom - self.top) * TILE_HEIGHT]
    }

    /// Its pixels in the picture. They may reach past the right and bottom of its `window`.
    #[inline]
    pub(super) fn pixels(self, window: Rect) -> Rect {
        let [x0, x1] = [self.left, self.right].map(|column| (column * TILE_WIDTH) as f64);
        let [y0, y1] = [self.top, self.bottom].map(|row| (row * TILE_HEIGHT) as f64);
        Rect::new(x0, y0, x1, y1) + window.origin().to_vec2()
    }
}

/// The tiles of one row that are solid, and those on an edge.
#[derive(Clone, Copy, Default)]
pub(super) struct Row {
    pub(super) solid: u64,
    pub(super) edges: u64,
}

/// The coverage of any number of fills, as a stack.
#[derive(Default)]
pub(super) struct Tiles {
    rows: Vec<Row>,
    /// Those of the edge tiles, in reading order.
    levels: Vec<Levels>,
}

/// Where one fill's coverage is in the [`Tiles`].
#[derive(Clone, Copy)]
pub(super) struct Cover {
    pub(super) area: Area,
    rows: usize,
    levels: usize,
}

impl Tiles {
    /// Starts a cover, to which each row of `area` must be added.
    pub(super) fn begin(&self, area: Area) -> Cover {
        Cover { area, rows: self.rows.len(), levels: self.levels.len() }
    }

    /// Adds the next edge tile of a row, if it `is_edge`. This has no branch to mispredict.
    #[inline(always)]
    pub(super) fn push_levels(&mut self, levels: Levels, is_edge: bool) {
        self.levels.push(levels);
        self.levels.truncate(self.levels.len() - usize::from(!is_edge));
    }

    #[inline(always)]
    pub(super) fn push_row(&mut self, solid: u64, edges: u64) {
        self.rows.push(Row { solid, edges });
    }

    /// Adds a cover from the levels of all the pixels of `area`, row after row.
    pub(super) fn push_mask(&mut self, area: Area, hidden: &[u64], mask: &[u8]) -> Cover {
        let (cover, across) = (self.begin(area), area.right - area.left);
        let rows = mask.as_chunks::<TILE_WIDTH>().0.chunks_exact(TILE_HEIGHT * across);
        for (lines, row) in rows.zip(area.top..) {
            let (mut solid, mut edges) = (0, 0);
            for column in Ones(bits::range(area.left, area.right) & !hidden.get(row).unwrap_or(&0))
            {
                let lines: [_; TILE_HEIGHT] =
                    std::array::from_fn(|row| lines[row * across + column - area.left]);
                let words = lines.map(u128::from_ne_bytes);
                if words == [u128::MAX; _] {
                    solid |= 1 << column;
                } else if words != [0; _] {
                    edges |= 1 << column;
                    self.levels.extend_from_slice(lines.as_flattened().as_chunks().0);
                }
            }
            self.push_row(solid, edges);
        }
        cover
    }

    /// Drops a cover and all that came after it.
    pub(super) fn release(&mut self, cover: Cover) {
        self.rows.truncate(cover.rows);
        self.levels.truncate(cover.levels);
    }

    /// The memory taken by a cover and all that came after it.
    pub(super) fn bytes_since(&self, cover: Cover) -> usize {
        size_of_val(&self.rows[cover.rows..]) + size_of_val(&self.levels[cover.levels..])
    }

    /// A cover's rows, from the top of its area, and the levels of its edge tiles and any after them.
    #[inline]
    pub(super) fn get(&self, Cover { area, rows, levels }: Cover) -> (&[Row], &[Levels]) {
        (&self.rows[rows..][..area.bottom - area.top], &self.levels[levels..])
    }

    /// Cuts a cover after so many `rows`. With the two parts comes the box round the first one's ink.
    pub(super) fn split(&self, cover: Cover, rows: usize) -> (Cover, Option<Cover>, Option<Area>) {
        let Area { top, bottom, .. } = cover.area;
        let cut = bottom.min(top + rows);
        let first = Cover { area: Area { bottom: cut, ..cover.area }, ..cover };
        let (own, _) = self.get(first);
        let edges: u32 = own.iter().map(|row| row.edges.count_ones()).sum();
        let (rows, levels) = (cover.rows + own.len(), cover.levels + edges as usize);
        let rest =
            (cut < bottom).then_some(Cover { area: Area { top: cut, ..cover.area }, rows, levels });
        let inked = own.iter().fold(0, |all, row| all | row.solid | row.edges);
        let (left, last) = (inked.trailing_zeros() as usize, inked.checked_ilog2());
        (first, rest, last.map(|last| Area { left, right: last as usize + 1, ..first.area }))
    }

    /// Visits the rows of pixels in the top left `width` by `height` of a cover's area.
    #[inline]
    pub(super) fn rows(
        &self,
        cover: Cover,
        [width, height]: [usize; 2],
        mut visit: impl FnMut(usize, &[u8]),
    ) {
        let mut lines = [[[0; TILE_WIDTH]; 64]; TILE_HEIGHT];
        let (rows, levels) = self.get(cover);
        let (mut levels, mut before) = (levels.iter(), Row::default());
        for (&row, top) in rows.iter().zip((0..height).step_by(TILE_HEIGHT)) {
            // Only what differs from the row of tiles above is written.
            for column in Ones((before.edges | (before.solid ^ row.solid)) & !row.edges) {
                let level = if row.solid >> column & 1 == 1 { 255 } else { 0 };
                lines.iter_mut().for_each(|line| line[column % 64] = [level; _]);
            }
            for (column, levels) in Ones(row.edges).zip(&mut levels) {
                let own = levels.as_chunks().0;
                lines.iter_mut().zip(own).for_each(|(line, &own)| line[column % 64] = own);
            }
            for (line, y) in lines.iter().zip(top..height) {
                visit(y, &line[cover.area.left..].as_flattened()[..width]);
            }
            before = row;
        }
    }
}
