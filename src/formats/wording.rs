//! Counts and lists, for messages.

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
