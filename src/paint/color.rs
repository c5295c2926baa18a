//! Colours.

use std::str::FromStr;

use crate::error::Error;

/// An sRGB colour with straight (not premultiplied) alpha.
///
/// It parses from any CSS colour, such as `teal`, `#0af8` or `rgb(0 90 160 / 50%)`, and from `none`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color([u8; 4]);

impl Color {
    /// Opaque black.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// Opaque white.
    pub const WHITE: Self = Self::rgb(255, 255, 255);
    /// No colour at all.
    pub const TRANSPARENT: Self = Self::rgba(0, 0, 0, 0);

    /// An opaque colour.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue, 255])
    }

    /// A colour whose `alpha` runs from 0, transparent, to 255, opaque.
    pub const fn rgba(red: u8, green: u8, blue: u8, alpha: u8) -> Self {
        Self([red, green, blue, alpha])
    }

    /// Red, green, blue and alpha.
    pub const fn to_rgba(self) -> [u8; 4] {
        self.0
    }

    /// With its alpha multiplied by a number from 0 to 1.
    pub(crate) fn faded(self, opacity: f64) -> Self {
        let [red, green, blue, alpha] = self.0;
        Self([red, green, blue, (f64::from(alpha) * opacity).round() as u8])
    }

    pub(crate) fn is_grey(self) -> bool {
        self.0[0] == self.0[1] && self.0[1] == self.0[2]
    }

    pub(crate) fn is_visible(self) -> bool {
        self.0[3] > 0
    }
}

/// The light, from 0 to 1, that an sRGB level from 0 to 1 stands for.
pub(crate) fn linear_light(level: f64) -> f64 {
    if level <= 0.04045 { level / 12.92 } else { ((level + 0.055) / 1.055).powf(2.4) }
}

impl FromStr for Color {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.trim().eq_ignore_ascii_case("none") {
            return Ok(Self::TRANSPARENT);
        }
        let css = super::names::spelled_out(text);
        csscolorparser::parse(&css).map(|color| Self(color.to_rgba8())).map_err(|_| {
            Error::invalid(format!("{text:?} is not a CSS colour, such as teal, #08f or none"))
        })
    }
}
