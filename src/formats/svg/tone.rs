//! How dark a colour is on paper.

use crate::paint::Color;

/// The least level of a colour on white that is white, as CMYK leaves it; that is pale; and that may be
/// the colour of a page.
pub(super) const WHITE: u8 = 250;
pub(super) const PALE: u8 = 216;
pub(super) const LIGHT: u8 = 128;

/// The darkest channel of a colour over white paper.
pub(super) fn level(color: Color) -> u8 {
    let [red, green, blue, alpha] = color.to_rgba().map(u32::from);
    (255 - (255 - red.min(green).min(blue)) * alpha / 255) as u8
}

pub(super) fn is_ink(color: Color) -> bool {
    level(color) < WHITE
}

pub(super) fn rgb(color: Color) -> [u8; 3] {
    let [red, green, blue, _] = color.to_rgba();
    [red, green, blue]
}
