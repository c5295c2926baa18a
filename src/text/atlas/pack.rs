//! Packing rectangles into square pages: tallest first, in rows.

use std::cmp::Reverse;

/// A mask's top left pixel.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    pub(super) page: usize,
    pub(super) x: u32,
    pub(super) y: u32,
}

#[derive(Debug)]
pub(super) struct Packing {
    pub(super) side: u32,
    pub(super) pages: usize,
    pub(super) places: Vec<Place>,
}

impl Packing {
    /// Each size must fit a page of `side` with its padding.
    pub(super) fn new(sizes: &[(u32, u32)], padding: u32, side: u32) -> Self {
        let mut order: Vec<_> = (0..sizes.len()).filter(|&index| sizes[index].0 > 0).collect();
        order.sort_by_key(|&index| Reverse((sizes[index].1, sizes[index].0)));
        let largest = order.iter().map(|&i| sizes[i].0.max(sizes[i].1) + 2 * padding).max();
        let smaller = std::iter::successors(Some(side / 2), |side| Some(side / 2));
        smaller
            .take_while(|&side| side >= largest.unwrap_or(1))
            .map(|side| Self::in_rows(sizes, &order, padding, side))
            .take_while(|packing| packing.pages == 1)
            .last()
            .unwrap_or_else(|| Self::in_rows(sizes, &order, padding, side))
    }

    fn in_rows(sizes: &[(u32, u32)], order: &[usize], padding: u32, side: u32) -> Self {
        let mut places = vec![Place::default(); sizes.len()];
        let (mut next, mut row_height) = (Place::default(), 0);
        for &index in order {
            let (width, height) = (sizes[index].0 + 2 * padding, sizes[index].1 + 2 * padding);
            if next.x + width > side {
                (next.x, next.y, row_height) = (0, next.y + row_height, 0);
            }
            if next.y + height > side {
                (next, row_height) = (Place { page: next.page + 1, x: 0, y: 0 }, 0);
            }
            places[index] = Place { x: next.x + padding, y: next.y + padding, ..next };
            next.x += width;
            row_height = row_height.max(height);
        }
        Self { side, pages: next.page + 1, places }
    }
}
