//! Physical lengths of a drawing unit.

use std::str::FromStr;

use crate::error::Error;

/// How long one drawing unit is. It parses from its symbol: `nm`, `um`, `mm`, `cm`, `dm`, `m`, `km`,
/// `mil`, `in`, `ft`, `us-ft`, `yd`, `mi`, `pt` or `px`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// 0.001 mm.
    Micrometre,
    /// 1 mm.
    Millimetre,
    /// 10 mm.
    Centimetre,
    /// 1000 mm.
    Metre,
    /// 1000 m.
    Kilometre,
    /// A thousandth of an inch.
    Mil,
    /// 25.4 mm.
    Inch,
    /// 12 inches.
    Foot,
    /// 3 feet.
    Yard,
    /// A 72nd of an inch.
    Point,
    /// A 96th of an inch, as in CSS.
    Pixel,
    /// 0.000001 mm.
    Nanometre,
    /// 100 mm.
    Decimetre,
    /// 5280 feet.
    Mile,
    /// The United States survey foot, 1200/3937 m.
    SurveyFoot,
}

const UNITS: [(Unit, &str, f64); 15] = [
    (Unit::Micrometre, "um", 0.001),
    (Unit::Millimetre, "mm", 1.0),
    (Unit::Centimetre, "cm", 10.0),
    (Unit::Metre, "m", 1e3),
    (Unit::Kilometre, "km", 1e6),
    (Unit::Mil, "mil", 0.0254),
    (Unit::Inch, "in", 25.4),
    (Unit::Foot, "ft", 304.8),
    (Unit::Yard, "yd", 914.4),
    (Unit::Point, "pt", 25.4 / 72.0),
    (Unit::Pixel, "px", 25.4 / 96.0),
    (Unit::Nanometre, "nm", 1e-6),
    (Unit::Decimetre, "dm", 100.0),
    (Unit::Mile, "mi", 1_609_344.0),
    (Unit::SurveyFoot, "us-ft", 1.2e6 / 3937.0),
];

impl Unit {
    #[cfg(feature = "editor")]
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        UNITS.iter().map(|unit| unit.0)
    }

    /// The unit's length in millimetres.
    pub fn millimetres(self) -> f64 {
        UNITS[self as usize].2
    }
}

impl std::fmt::Display for Unit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(UNITS[*self as usize].1)
    }
}

impl FromStr for Unit {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let found = UNITS.iter().find(|(_, symbol, _)| text.trim().eq_ignore_ascii_case(symbol));
        found.map(|&(unit, ..)| unit).ok_or_else(|| {
            let known = UNITS.map(|(_, symbol, _)| symbol).join(", ");
            Error::invalid(format!("{text:?} is not one of the units {known}"))
        })
    }
}
