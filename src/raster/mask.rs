//! Coverage in memory.

/// A glyph's coverage: one byte a pixel, from 0 for none to 255 for full.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mask {
    pub(super) left: i32,
    pub(super) top: i32,
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) data: Vec<u8>,
}

impl Mask {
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

    /// The coverage by value, as [`data`](Self::data) gives it.
    pub fn into_data(self) -> Vec<u8> {
        self.data
    }
}

impl From<Mask> for image::GrayImage {
    fn from(Mask { width, height, data, .. }: Mask) -> Self {
        Self::from_raw(width, height, data).expect("a mask has a byte for each pixel")
    }
}
