//! What is done to coverage for a particular screen: the LCD filter, and gamma.

use kurbo::Rect;

use crate::font::{MaskKind, MaskOptions};
use crate::raster::mask::Mask;

/// FreeType's default filter, in 256ths. It spreads a stripe's coverage over its neighbours so that
/// the three colours get nearly equal shares, which hides the fringes.
const FILTER: [u32; 5] = [8, 77, 86, 77, 8];

pub(in crate::raster) struct Tone {
    kind: MaskKind,
    /// What each level becomes, unless the gamma is 1.
    levels: Option<[u8; 256]>,
}

impl Tone {
    pub(in crate::raster) fn new(&MaskOptions { kind, gamma, .. }: &MaskOptions) -> Self {
        let raised = |level| (255.0 * (level as f64 / 255.0).powf(gamma.recip())).round() as u8;
        Self { kind, levels: (gamma != 1.0).then(|| std::array::from_fn(raised)) }
    }

    /// Finishes coverage that has a column for each channel.
    pub(in crate::raster) fn apply(&self, coverage: Mask) -> Mask {
        let mut mask = match self.kind {
            MaskKind::LcdRgb | MaskKind::LcdBgr => lcd(&coverage, self.kind == MaskKind::LcdBgr),
            _ => coverage,
        };
        if let Some(levels) = &self.levels {
            mask.data.iter_mut().for_each(|level| *level = levels[usize::from(*level)]);
        }
        mask
    }
}

/// Red, green and blue coverage from the coverage of `stripes`, which are a third of a pixel wide.
fn lcd(stripes: &Mask, is_bgr: bool) -> Mask {
    let (count, reach) = (stripes.width() as usize, FILTER.len() / 2);
    if count == 0 {
        return Mask::default();
    }
    let left = (stripes.left() - reach as i32).div_euclid(3);
    let margin = (stripes.left() - 3 * left) as usize;
    let width = (margin + count + reach).div_ceil(3);
    let mut padded = vec![0; 3 * width + 2 * reach];
    let mut data = Vec::with_capacity(3 * width * stripes.height() as usize);
    for row in stripes.data().chunks(count) {
        padded[margin + reach..][..count].copy_from_slice(row);
        data.extend(padded.windows(FILTER.len()).map(|near| {
            let weighted =
                near.iter().zip(FILTER).map(|(&level, weight)| u32::from(level) * weight);
            ((weighted.sum::<u32>() + 128) >> 8) as u8
        }));
    }
    if is_bgr {
        data.chunks_mut(3).for_each(<[u8]>::reverse);
    }
    let origin = (f64::from(left), f64::from(-stripes.top()));
    Mask::within(Rect::from_origin_size(origin, (width as f64, f64::from(stripes.height()))), data)
}
