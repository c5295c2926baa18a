//! Making an image smaller with a triangle filter, row by row.
//!
//! The result has pixels half as wide as the picture's, and is sampled bilinearly. The two triangles
//! together have the variance of a box one pixel wide, so they come near each pixel's true mean.

use crate::paint::Bitmap;

/// The pixels of `bitmap` at a size that is no larger than its own.
pub(super) fn reduce(bitmap: &Bitmap, [width, height]: [u32; 2]) -> Vec<u8> {
    let rows: Vec<_> = bitmap.data.chunks_exact(4 * bitmap.width as usize).collect();
    let mut mixed = vec![0.0_f32; rows[0].len()];
    let mut out = Vec::with_capacity(4 * width as usize * height as usize);
    for y in 0..height {
        mixed.fill(0.0);
        for (row, share) in shares(y, height, bitmap.height) {
            mixed.iter_mut().zip(rows[row]).for_each(|(sum, &own)| *sum += share * f32::from(own));
        }
        for x in 0..width {
            let mut pixel = [0.5; 4];
            for (column, share) in shares(x, width, bitmap.width) {
                pixel
                    .iter_mut()
                    .zip(&mixed[4 * column..])
                    .for_each(|(sum, own)| *sum += share * own);
            }
            out.extend(pixel.map(|level| level as u8));
        }
    }
    out
}

/// The cells, of `old` in a row, that are near cell `index` of `new`, and the share of each. The row
/// is mirrored at its ends, so that the cells there count for as much as the others.
fn shares(index: u32, new: u32, old: u32) -> impl Iterator<Item = (usize, f32)> {
    let (reach, old) = (f64::from(old) / f64::from(new), i64::from(old));
    let middle = (f64::from(index) + 0.5) * reach - 0.5;
    let cells = (middle - reach).ceil() as i64..(middle + reach) as i64 + 1;
    let weight = move |cell: i64| (reach - (cell as f64 - middle).abs()).max(0.0);
    let mirrored = move |cell: i64| cell.max(-1 - cell).min(2 * old - 1 - cell).clamp(0, old - 1);
    let whole: f64 = cells.clone().map(weight).sum();
    cells.map(move |cell| (mirrored(cell) as usize, (weight(cell) / whole) as f32))
}
