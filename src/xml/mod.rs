//! From bytes to an XML tree, within limits. Nothing outside the bytes is ever read.

pub(crate) mod cascade;
pub(crate) mod css;
mod text;

use roxmltree::{Document, Node, ParsingOptions};
use rustc_hash::FxHashMap;
use text::EXPANDED;
pub(crate) use text::text;

use crate::error::{Error, Result};
use crate::limits::Limit;

#[cfg(feature = "formats")]
pub(crate) const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";

pub(crate) const DEPTH: Limit = Limit::new(200, "levels of nested SVG elements");
const NODES: Limit = Limit::new(2_000_000, "XML nodes in an SVG file");
const ATTRIBUTES: Limit = Limit::new(500, "attributes on an SVG element");

pub(crate) fn parse(text: &str) -> Result<Document<'_>> {
    // XML allows nothing before its declaration, but files have blank lines there.
    let text = if text.trim_start().starts_with("<?xml") { text.trim_start() } else { text };
    check_entities(text)?;
    check_tags(text.as_bytes())?;
    let options =
        ParsingOptions { allow_dtd: true, nodes_limit: NODES.most as u32, entity_resolver: None };
    Document::parse_with_options(text, options).map_err(|error| match error {
        roxmltree::Error::NodesLimitReached => NODES.exceeded(),
        _ => Error::invalid(format!(
            "broken XML: {}",
            error.to_string().replace(char::is_control, " ")
        )),
    })
}

/// The first element with each `id`.
pub(crate) fn ids<'a, 'i>(document: &'a Document<'i>) -> FxHashMap<&'a str, Node<'a, 'i>> {
    document.descendants().rev().filter_map(|node| Some((node.attribute("id")?, node))).collect()
}

/// Names the line of an element in an error.
pub(crate) fn locate(node: Node<'_, '_>, error: Error) -> Error {
    error.at_line(node.document().text_pos_at(node.range().start).row as usize)
}

/// Drawing programs declare entities for namespaces and styles. Those are allowed that hold no
/// other entities, and do not add up to too much.
fn check_entities(text: &str) -> Result<()> {
    const DECLARED: Limit = Limit::new(1000, "XML entities in an SVG file");
    let mut longest = 0;
    for (index, (at, _)) in text.match_indices("<!ENTITY").enumerate() {
        let quoted = text[at..].find(['"', '\'']).map_or("'", |quote| &text[at + quote..]);
        let value = quoted[1..].split(&quoted[..1]).next().unwrap_or_default();
        if index == DECLARED.most {
            return Err(DECLARED.exceeded());
        } else if value.match_indices('&').count() > value.matches("&#").count() {
            return Err(Error::unsupported("an XML entity holds other entities"));
        }
        check_tags(value.as_bytes())?;
        longest = longest.max(value.len());
    }
    EXPANDED.check(longest as f64 * text.matches('&').count() as f64).map(drop)
}

/// The parser recurses into elements and compares each attribute with those before it.
fn check_tags(mut text: &[u8]) -> Result<()> {
    let after = |text: &'_ [u8], end: &[u8]| {
        text.windows(end.len()).position(|at| at == end).map_or(text.len(), |at| at + end.len())
    };
    let mut depth = 0_usize;
    while !text.is_empty() {
        text = &text[after(text, b"<")..];
        let length = match text {
            [b'!', b'-', b'-', rest @ ..] => 3 + after(rest, b"-->"),
            [b'!', b'[', ..] => after(text, b"]]>"),
            [b'?', ..] => after(text, b"?>"),
            [b'/', ..] => {
                depth = depth.saturating_sub(1);
                0
            }
            _ => {
                let (mut at, mut attributes) = (0, 0);
                while let Some(&byte) = text.get(at).filter(|byte| !b"<>".contains(byte)) {
                    at += 1;
                    if matches!(byte, b'"' | b'\'') {
                        at += after(&text[at..], &[byte]);
                        attributes += 1;
                    }
                }
                ATTRIBUTES.check(attributes.into())?;
                depth += usize::from(!text.starts_with(b"!") && !text[..at].ends_with(b"/"));
                at
            }
        };
        if depth > DEPTH.most {
            return Err(DEPTH.exceeded());
        }
        text = &text[length..];
    }
    Ok(())
}
