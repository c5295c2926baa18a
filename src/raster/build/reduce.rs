//! Making an image smaller with a box filter: each new pixel is the mean of the area that it covers.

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

/// The cells, of `old` in a row, that cell `index` of `new` covers, and its share in each.
fn shares(index: u32, new: u32, old: u32) -> impl Iterator<Item = (usize, f32)> {
    let [index, new, old] = [index, new, old].map(u64::from);
    let (start, end) = (index * old, (index + 1) * old);
    (start / new..end.div_ceil(new)).map(move |cell| {
        let common = end.min((cell + 1) * new) - start.max(cell * new);
        (cell as usize, common as f32 / old as f32)
    })
}
