//! Gradients and patterns, which SVG calls paint servers. Only their opacity matters to outlines.

use std::cell::RefCell;

use roxmltree::{Node, NodeId};
use rustc_hash::FxHashMap;

use super::context::share;
use crate::xml::css;

const XLINK: &str = "http://www.w3.org/1999/xlink";

/// A gradient may take its stops from another, through this many links.
const MOST_LINKS: usize = 16;

/// The element that another's `href` refers to, if it is in the file.
pub(super) fn linked<'a, 'i>(
    node: Node<'_, '_>,
    by_id: &FxHashMap<&str, Node<'a, 'i>>,
) -> Option<Node<'a, 'i>> {
    let link = node.attribute((XLINK, "href")).or(node.attribute("href"))?;
    by_id.get(link.trim().strip_prefix('#')?).copied()
}

/// The greatest opacity of each gradient's own stops, if it has any. Each is found once.
#[derive(Default)]
pub(super) struct Servers(RefCell<FxHashMap<NodeId, Option<f64>>>);

impl Servers {
    /// The greatest opacity of the gradient or pattern with an id. A pattern counts as opaque.
    pub(super) fn opacity(&self, id: &str, by_id: &FxHashMap<&str, Node<'_, '_>>) -> Option<f64> {
        let server = *by_id.get(id)?;
        let kind = server.tag_name().name();
        if !kind.ends_with("radient") {
            return (kind == "pattern").then_some(1.0);
        }
        let of_stops = |node: Node<'_, '_>| {
            let stops = node.children().filter(|child| child.has_tag_name("stop"));
            *self
                .0
                .borrow_mut()
                .entry(node.id())
                .or_insert_with(|| stops.map(stop_opacity).reduce(f64::max))
        };
        let links = std::iter::successors(Some(server), |&node| linked(node, by_id));
        Some(links.take(MOST_LINKS).find_map(of_stops).unwrap_or(1.0))
    }
}

fn stop_opacity(stop: Node<'_, '_>) -> f64 {
    let style = css::declarations(stop.attribute("style").unwrap_or_default());
    let of_style = style.filter(|found| found.name == "stop-opacity").last();
    of_style
        .map(|found| found.value)
        .or(stop.attribute("stop-opacity"))
        .and_then(share)
        .unwrap_or(1.0)
}
