//! The symbols of units that follow numbers, as in `0.5 s`, or that fill a row under a header.

const PREFIXES: [&str; 10] = ["p", "n", "µ", "μ", "u", "m", "c", "k", "M", "G"];
const WITH_PREFIX: [&str; 20] = [
    "s", "g", "l", "L", "m", "A", "V", "W", "J", "N", "K", "Hz", "Pa", "bar", "Wh", "Ah", "Nm",
    "rad", "mol", "Ω",
];
const OTHERS: [&str; 27] = [
    "sec", "min", "h", "hr", "d", "day", "days", "yr", "°", "deg", "°C", "°F", "℃", "degC", "hPa",
    "psi", "lb", "lbf", "kgf", "rpm", "mph", "dB", "ppm", "ohm", "in", "ft", "px",
];

/// Whether a text is a unit, or a product or quotient of them such as `m/s²`.
pub(super) fn is_symbol(text: &str) -> bool {
    let is_simple = |part: &str| {
        let part = part.trim_end_matches(['²', '³', '2', '3']).trim_end_matches('^');
        let bare = PREFIXES.iter().filter_map(|prefix| part.strip_prefix(prefix));
        OTHERS.contains(&part) || bare.chain([part]).any(|bare| WITH_PREFIX.contains(&bare))
    };
    text.len() <= 12 && text.split(['/', '·', '*']).all(is_simple)
}

/// A cell's number and the unit after it, if it has one.
pub(super) fn split(cell: &str) -> Option<(&str, &str)> {
    let starts = cell.char_indices().filter(|&(_, c)| c.is_alphabetic() || matches!(c, '°' | '℃'));
    // The first letter may be that of an exponent.
    let mut splits = starts.take(2).map(|(at, _)| cell.split_at(at));
    splits.find(|&(digits, symbol)| {
        // `1A` and `2g` are more often the names of points.
        let is_apart =
            digits.ends_with(char::is_whitespace) || symbol.len() > 1 || "sVNK".contains(symbol);
        is_apart && is_symbol(symbol)
    })
}
