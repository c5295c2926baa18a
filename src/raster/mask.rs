//! Coverage in memory.

use kurbo::Rect;

/// A glyph's coverage: one byte a pixel, from 0 for none to 255 for full. The other
/// [kinds](crate::MaskKind) hold distances, or three bytes a pixel.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mask {
    pub(super) left: i32,
    pub(super) top: i32,
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) data: Vec<u8>,
}

impl Mask {
    /// The mask of a box of whole pixels, with y down.
    pub(crate) fn within(bounds: Rect, data: Vec<u8>) -> Self {
        let (width, height) = (bounds.width() as u32, bounds.height() as u32);
        Self { left: bounds.x0 as i32, top: -bounds.y0 as i32, width, height, data }
    }

    /// The pixels from the glyph's origin right to the mask's left edge.
    pub fn left(&self) -> i32 {
        self.left
    }

    /// The pixels from the baseline up to the mask's top edge.
    pub fn top(&self) -> i32 {
        self.top
    }

    /// The width in pixels; 0 for a glyph without ink.
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The height in pixels; 0 for a glyph without ink.
    pub fn height(&self) -> u32 {
        self.height
    }

    /// The coverage, top row first, with no padding.
    pub fn data(&self) -> &[u8] {
        &self.data
    }

    /// The bytes for each pixel: 3 for an LCD mask or a multi-channel field that has any ink, and
    /// otherwise 1.
    pub fn channels(&self) -> usize {
        self.data.len().checked_div(self.width as usize * self.height as usize).unwrap_or(1)
    }

    /// One bit a pixel, set where the level is above half. The leftmost pixel of a byte is its highest
    /// bit, and each row starts a new byte. Of three channels, the median counts.
    pub fn to_bits(&self) -> Vec<u8> {
        let levels = self.clone().into_levels();
        let byte =
            |eight: &[u8]| (0..).zip(eight).map(|(at, level)| (level & 0x80) >> at).sum::<u8>();
        levels.chunks(self.width.max(1) as usize).flat_map(|row| row.chunks(8).map(byte)).collect()
    }

    /// One level for each pixel.
    fn into_levels(self) -> Vec<u8> {
        match self.channels() {
            1 => self.data,
            _ => self.data.as_chunks().0.iter().copied().map(median).collect(),
        }
    }

    /// The coverage by value, as [`data`](Self::data) gives it.
    pub fn into_data(self) -> Vec<u8> {
        self.data
    }
}

/// Three channels become their median.
impl From<Mask> for image::GrayImage {
    fn from(mask: Mask) -> Self {
        Self::from_raw(mask.width, mask.height, mask.into_levels())
            .expect("there is a level for each pixel")
    }
}

pub(super) fn median([a, b, c]: [u8; 3]) -> u8 {
    a.min(b).max(a.max(b).min(c))
}
