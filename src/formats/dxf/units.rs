//! The header's `$INSUNITS`.

use crate::drawing::Unit;

const CODES: [(i64, Unit); 9] = [
    (1, Unit::Inch),
    (2, Unit::Foot),
    (4, Unit::Millimetre),
    (5, Unit::Centimetre),
    (6, Unit::Metre),
    (7, Unit::Kilometre),
    (9, Unit::Mil),
    (10, Unit::Yard),
    (13, Unit::Micrometre),
];

/// The code of a unit. DXF has none for points and pixels, and 0 says "no unit".
pub(super) fn code(unit: Option<Unit>) -> i64 {
    CODES.iter().find(|(_, known)| Some(*known) == unit).map_or(0, |&(code, _)| code)
}
