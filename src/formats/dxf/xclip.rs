//! The boundaries that XCLIP puts on inserted blocks.
//!
//! An INSERT owns a dictionary, which owns another, which owns a SPATIAL_FILTER. Those three are in
//! the OBJECTS section, and each names its owner by a handle.

use kurbo::{Affine, Point};
use rustc_hash::FxHashMap;

use super::tags::Record;
use crate::error::Result;

#[derive(Clone, Copy)]
pub(super) enum Boundary {
    /// A parallelogram, as the map from the unit square to the block's coordinates.
    Window(Affine),
    /// Any other, which is not applied.
    Polygon,
}

#[derive(Default)]
pub(super) struct Clips {
    /// The owner of each dictionary that holds a filter.
    owners: FxHashMap<u64, u64>,
    filters: Vec<(u64, Boundary)>,
}

impl Clips {
    pub(super) fn add(&mut self, record: &Record<'_>) -> Result<()> {
        let Some(owner) = record.handle(330) else { return Ok(()) };
        if record.kind == "DICTIONARY" {
            let holds_filter =
                record.tags.iter().any(|tag| tag.code == 3 && tag.text() == b"SPATIAL");
            self.owners.extend(record.handle(5).filter(|_| holds_filter).map(|own| (own, owner)));
        } else if record.kind == "SPATIAL_FILTER" && record.integer(71, 1)? != 0 {
            self.filters.push((owner, boundary(record)?));
        }
        Ok(())
    }

    /// The boundaries, by the handle of their INSERT's own dictionary.
    pub(super) fn finish(self) -> FxHashMap<u64, Boundary> {
        let owned = |(holder, boundary)| Some((*self.owners.get(&holder)?, boundary));
        self.filters.iter().copied().filter_map(owned).collect()
    }
}

fn boundary(record: &Record<'_>) -> Result<Boundary> {
    // The first of two 3×4 matrices undoes the INSERT as it stood when it was clipped.
    let to_block = match record.numbers(40)?.last_chunk::<24>() {
        Some(m) => Affine::new([m[0], m[4], m[1], m[5], m[3], m[7]]),
        None => Affine::IDENTITY,
    };
    let mut points: Vec<Point> =
        record.groups([10, 20])?.into_iter().map(|[x, y]| Point::new(x, y)).collect();
    if points.len() > 2 && points.first() == points.last() {
        points.pop();
    }
    let [corner, along, across] = match points[..] {
        [a, b] => [a, Point::new(b.x, a.y), Point::new(a.x, b.y)],
        [a, b, c, d] if (b - a + (d - c)).length() <= 1e-9 * a.distance(c) => [a, b, d],
        _ => return Ok(Boundary::Polygon),
    };
    let (x, y) = (along - corner, across - corner);
    Ok(Boundary::Window(to_block * Affine::new([x.x, x.y, y.x, y.y, corner.x, corner.y])))
}
