//! What a document holds that usvg would pass over without a word.

use roxmltree::{Document, Node};

use super::census::{href, is_svg, urls};
use super::notes::{Notes, quoted};
use crate::error::Error;
use crate::xml;

/// Warns once of each kind of omission, with the line of the first.
pub(super) fn name(document: &Document, notes: &Notes) {
    let by_id = xml::ids(document);
    let mut kinds: Vec<(&str, Node, String, usize)> = Vec::new();
    for node in document.descendants().filter(|&node| is_svg(node)) {
        let mut add = |kind, note: &dyn Fn() -> String| match kinds
            .iter_mut()
            .find(|known| known.0 == kind)
        {
            Some((.., count)) => *count += 1,
            None => kinds.push((kind, node, note(), 1)),
        };
        let tag = node.tag_name().name();
        if let Some(why) = why_not_drawn(node) {
            add(why, &|| format!("<{tag}> is left out: {why}"));
        }
        let link = href(node).filter(|link| match tag {
            "image" | "feImage" => link.starts_with('#'),
            _ => !matches!(tag, "a" | "script"),
        });
        for url in urls(node).map(|(_, url)| url).chain(link) {
            match url.strip_prefix('#') {
                Some(id) if by_id.contains_key(id) => {}
                Some(_) => add("missing", &|| format!("no element has the id {}", quoted(url))),
                None => add("external", &|| {
                    format!("{} is left out: only an image may be in another file", quoted(url))
                }),
            }
        }
        let style = node.attribute("style").unwrap_or_default();
        if node.attribute("clip").is_some_and(|value| value != "auto") {
            add("clip", &|| "the property clip is ignored; clip-path does the same".into());
        }
        if node.attribute("vector-effect").unwrap_or(style).contains("non-scaling-stroke") {
            add("stroke", &|| {
                "non-scaling-stroke is ignored: the stroke grows with the scale".into()
            });
        }
    }
    for (_, node, note, count) in kinds {
        let more = if count > 1 { format!(" (the first of {count})") } else { String::new() };
        notes.add(format!("{}{more}", xml::locate(node, Error::invalid(note))));
    }
}

fn why_not_drawn(node: Node) -> Option<&'static str> {
    Some(match node.tag_name().name() {
        // A `switch` goes on to its next choice, which stands for it.
        "foreignObject" if node.has_attribute("requiredExtensions") => return None,
        "foreignObject" | "video" | "audio" | "iframe" | "canvas" => "HTML is not drawn",
        "script" => "scripts are not run",
        "animate" | "animateColor" | "animateMotion" | "animateTransform" | "set" => {
            "the picture is the one before any animation"
        }
        "flowRoot" | "meshgradient" | "meshGradient" | "mesh" | "hatch" | "solidcolor"
        | "solidColor" | "font" | "textArea" => "browsers do not draw it either",
        _ => return None,
    })
}
