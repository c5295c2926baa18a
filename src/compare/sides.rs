//! Two images laid over one another, with their top left corners together.

use super::pixels::{Levels, Pixels, Rgba8, premultiplied};
use super::region::Region;

/// The expected and the actual image.
pub(super) struct Sides<'a> {
    pub(super) images: [&'a Pixels<'a>; 2],
    /// What is compared: all of both images if their sizes are near enough, or else what they share.
    pub(super) bounds: Option<Region>,
    /// What lies beyond the edge of an image.
    background: Levels,
}

impl<'a> Sides<'a> {
    pub(super) fn new(images: [&'a Pixels<'a>; 2], shift: u32) -> Self {
        let [expected, actual] = images.map(Pixels::bounds);
        let bounds = if size_gap(images.map(Pixels::size)) <= shift {
            Some(expected.union(actual)).filter(|both| both.area() > 0)
        } else {
            expected.intersection(actual)
        };
        let background = if shift > 0 { background(images).map(f32::from) } else { [0.0; 4] };
        Self { images, bounds, background }
    }

    /// Fills `out` with one image's pixels from `x`, `y` rightwards.
    pub(super) fn load(&self, side: usize, x: i64, y: i64, out: &mut [Levels]) {
        let image = self.images[side];
        let columns = [0, image.width.into()].map(|at: i64| (at - x).clamp(0, out.len() as i64));
        let inside = columns[0] as usize..columns[1] as usize;
        if inside.is_empty() || !(0..image.height.into()).contains(&y) {
            return out.fill(self.background);
        }
        out[..inside.start].fill(self.background);
        out[inside.end..].fill(self.background);
        image.load(x.max(0) as u32, y as u32, &mut out[inside]);
    }

    /// Equality of byte slices is `memcmp`, which uses the widest vectors that the machine has.
    pub(super) fn are_stored_alike(&self, area: Region) -> bool {
        let ([expected, actual], count) = (self.images, area.width as usize);
        let holds = |image: &&Pixels| image.bounds().intersection(area) == Some(area);
        let alike = |y| expected.bytes(area.x, y, count) == actual.bytes(area.x, y, count);
        expected.layout == actual.layout
            && self.images.iter().all(holds)
            && (area.y..area.bottom()).all(alike)
    }
}

/// By how many pixels the widths or the heights differ.
pub(super) fn size_gap([expected, actual]: [(u32, u32); 2]) -> u32 {
    expected.0.abs_diff(actual.0).max(expected.1.abs_diff(actual.1))
}

/// The commonest colour along the borders of the images, premultiplied.
pub(super) fn background(images: [&Pixels<'_>; 2]) -> Rgba8 {
    let mut colors = Vec::new();
    for image in images.into_iter().filter(|image| image.bounds().area() > 0) {
        let (right, bottom) = (image.width - 1, image.height - 1);
        let level = (0..=right).flat_map(|x| [(x, 0), (x, bottom)]);
        let border = level.chain((0..=bottom).flat_map(|y| [(0, y), (right, y)]));
        colors.extend(border.map(|(x, y)| premultiplied(image.pixel(x, y))));
    }
    colors.sort_unstable();
    let commonest = colors.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
    commonest.map(|run| run[0]).unwrap_or_default()
}
