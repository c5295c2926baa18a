//! Counts, lists and numbers, for messages.

use super::csv::Number;

/// A count with the words for one or for many.
pub(super) fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// The first items with commas between.
pub(super) fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    const MOST: usize = 30;
    let more = (items.len() > MOST).then(|| format!("and {} more", items.len() - MOST));
    let items: Vec<String> = items.take(MOST).chain(more).collect();
    if items.is_empty() { "none".into() } else { items.join(", ") }
}

/// A number, rounded at the place that leaves `size` with so many significant digits.
pub(crate) fn rounded(value: f64, digits: u8, size: f64) -> Number {
    let decimals =
        (f64::from(digits) - 1.0 - size.abs().log10().floor()).clamp(0.0, 120.0) as usize;
    Number(format!("{value:.decimals$}").parse().unwrap_or(value))
}
