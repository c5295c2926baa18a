//! The choice of how a contour's corners are found. The `points` stage finds them.

use std::str::FromStr;

use crate::error::Error;

/// Which points are made corners. It parses from `auto`, `none`, `all` or a number of degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Corners {
    /// Those whose turn stands out from its neighbours'. A long gap between two closely sampled
    /// arcs also becomes a straight line, as the side of a slot.
    Auto,
    /// None but those that are marked.
    None,
    /// All of them, which makes a polygon.
    All,
    /// Those at which the direction changes by this many degrees or more.
    Angle(f64),
}

impl Corners {
    pub(super) fn check(self) -> Result<Self, Error> {
        match self {
            Self::Angle(degrees) if !(0.0..=180.0).contains(&degrees) => {
                Err(Error::invalid(format!("a corner turns by 0 to 180 degrees, not {degrees}")))
            }
            _ => Ok(self),
        }
    }
}

impl FromStr for Corners {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match (text, text.parse()) {
            ("auto", _) => Ok(Self::Auto),
            ("none", _) => Ok(Self::None),
            ("all", _) => Ok(Self::All),
            (_, Ok(degrees)) => Self::Angle(degrees).check(),
            _ => Err(Error::invalid("it must be auto, none, all or a number of degrees")),
        }
    }
}
