//! What a column's name says about it.

use crate::drawing::Unit;

/// What a column is for, going by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    X,
    Y,
    Z,
    Time,
    Angle,
    Radius,
    /// How far a cam's follower is above the base circle.
    Lift,
    /// It counts the rows.
    Index,
    /// It says which contour a point is on.
    Contour,
    /// It identifies either points or contours; only its values can tell which.
    Id,
    Corner,
    Straight,
    Closed,
}

/// Names, in lower case and with their words run together.
const NAMES: [(Meaning, &str); 13] = [
    (Meaning::X, "x xs lon long lng longitude east easting points0 rechtswert"),
    (Meaning::Y, "y ys lat latitude north northing points1 hochwert"),
    (Meaning::Z, "z zs points2"),
    (Meaning::Time, "t time"),
    (Meaning::Angle, "angle theta phi θ φ deg degrees camangle winkel"),
    (Meaning::Radius, "r radius rho ρ"),
    (
        Meaning::Lift,
        "lift camlift valvelift tappetlift followerlift rise displacement followerdisplacement hub",
    ),
    (
        Meaning::Index,
        "i idx index indices n no nr num number # № row pt point pointid pointno \
                      pointindex coordid vertex vertexid vertexindex node seq order unnamed0",
    ),
    (
        Meaning::Contour,
        "contour contourid ring ringid loop loopid path pathid curve curveid \
                        polygon polygonid poly outline",
    ),
    (Meaning::Id, "id fid name label shape part group layer object feature specimen profile"),
    (Meaning::Corner, "corner corners iscorner sharp issharp cusp"),
    (Meaning::Straight, "straight"),
    (Meaning::Closed, "closed isclosed"),
];

/// Words that add nothing to a name, as in `X coord`.
const FILLERS: [&str; 8] =
    ["coordinate", "coords", "coord", "position", "pos", "values", "value", "val"];

/// A name's meaning, and whether the whole name has it (`X [mm]`) or only a word in it (`x_err`).
pub(crate) fn meaning(name: &str) -> Option<(Meaning, bool)> {
    let find = |word: &str| {
        NAMES.iter().find(|(_, names)| names.split(' ').any(|name| name == word)).map(|row| row.0)
    };
    let mut words = words(name.split(BRACKETS).next().unwrap_or(name));
    if words.len() > 1 {
        words
            .pop_if(|last| last.parse::<Unit>().is_ok() || ["deg", "rad"].contains(&last.as_str()));
    }
    let whole = words.concat();
    let bare =
        FILLERS.iter().find_map(|word| whole.strip_suffix(word).or(whole.strip_prefix(word)));
    if let Some(found) = find(&whole).or_else(|| find(bare?)) {
        return Some((found, true));
    }
    let axis = |found: &Meaning| matches!(found, Meaning::X | Meaning::Y | Meaning::Z);
    let id = words.last().is_some_and(|last| last == "id").then_some(Meaning::Id);
    id.or_else(|| words.iter().filter_map(|word| find(word)).find(axis)).map(|found| (found, false))
}

/// Whether names include a pair of coordinates.
pub(super) fn has_axes(names: &[String]) -> bool {
    let has = |wanted| names.iter().any(|name| meaning(name).is_some_and(|m| m.0 == wanted));
    has(Meaning::X) && (has(Meaning::Y) || has(Meaning::Z))
        || has(Meaning::Angle) && (has(Meaning::Radius) || has(Meaning::Lift))
}

/// Whether a name is that of an airfoil's upper or lower surface, as `y_upper` or `yl`.
pub(crate) fn is_surface(name: &str) -> bool {
    const WORDS: &str = "upper lower yu yl yo zu zl yup ylo ylow yupper ylower extrados intrados";
    let words = words(name);
    let is_known = |word: &str| WORDS.split(' ').any(|known| known == word);
    is_known(&words.concat()) || words.iter().any(|word| is_known(word))
}

/// Whether a line speaks of x and y, and would be misread by taking the first two of so many
/// columns of numbers.
pub(super) fn hints_at_order(line: &str, columns: usize) -> bool {
    let words = words(line);
    let place = |axis| words.iter().position(|word| meaning(word) == Some((axis, true)));
    place(Meaning::X).zip(place(Meaning::Y)).is_some_and(|(x, y)| y < x || columns > 2)
}

/// Whether a word belongs to the name before it, as in `Point No` and `X mm`.
pub(super) fn is_suffix(word: &str) -> bool {
    let word = word.trim_end_matches('.').to_lowercase();
    let others = ["id", "no", "nr", "number", "name", "#", "axis", "deg", "rad"];
    FILLERS.iter().chain(&others).any(|known| *known == word) || word.parse::<Unit>().is_ok()
}

/// The unit of length at the end of a name, as in `X [mm]` or `x_m`.
pub(crate) fn unit(name: &str) -> Option<Unit> {
    match words(name).as_slice() {
        [_, .., last] => match last.as_str() {
            "inch" | "inches" => Some(Unit::Inch),
            "µm" | "μm" => Some(Unit::Micrometre),
            "metres" | "meters" => Some(Unit::Metre),
            "feet" => Some(Unit::Foot),
            // Pixels in a digitized outline say nothing of its size.
            symbol => symbol.parse().ok().filter(|&unit| unit != Unit::Pixel),
        },
        _ => None,
    }
}

pub(super) const BRACKETS: [char; 4] = ['(', '[', '（', '［'];

/// The words of a name in lower case: `posX_2` has `pos`, `x` and `2`.
fn words(name: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut last = ' ';
    for c in name.chars().take(100) {
        let kept = c.is_alphanumeric() || matches!(c, '#' | '№');
        if !kept || last.is_lowercase() && c.is_uppercase() || last.is_numeric() != c.is_numeric() {
            words.push(String::new());
        }
        if let Some(word) = words.last_mut().filter(|_| kept) {
            word.extend(c.to_lowercase());
        }
        last = c;
    }
    words.retain(|word| !word.is_empty());
    words
}
