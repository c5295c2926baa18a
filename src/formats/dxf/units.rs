//! The header's `$INSUNITS`.

use crate::drawing::Unit;

const CODES: [(i64, Unit); 13] = [
    (1, Unit::Inch),
    (2, Unit::Foot),
    (3, Unit::Mile),
    (4, Unit::Millimetre),
    (5, Unit::Centimetre),
    (6, Unit::Metre),
    (7, Unit::Kilometre),
    (9, Unit::Mil),
    (10, Unit::Yard),
    (12, Unit::Nanometre),
    (13, Unit::Micrometre),
    (14, Unit::Decimetre),
    (21, Unit::SurveyFoot),
];

/// The code of a unit. DXF has none for points and pixels, and 0 says "no unit".
pub(super) fn code(unit: Option<Unit>) -> i64 {
    CODES.iter().find(|(_, known)| Some(*known) == unit).map_or(0, |&(code, _)| code)
}

pub(super) fn unit(code: i64) -> Option<Unit> {
    CODES.iter().find(|&&(known, _)| known == code).map(|&(_, unit)| unit)
}
