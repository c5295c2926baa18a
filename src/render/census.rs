//! How large a document becomes once its references are expanded, found before usvg expands them.
//!
//! `use`, markers, patterns, clips, masks and filters all copy what they refer to, so a few lines
//! can stand for billions of shapes. Each element is counted once, which takes linear time.

use roxmltree::{Document, Node, NodeId};
use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::limits::Limit;
use crate::xml;

const ELEMENTS: Limit = Limit::new(750_000, "SVG elements, with references expanded");
const BYTES: Limit = Limit::new(64 << 20, "bytes of SVG attributes, with references expanded");
/// usvg compares each with all those before it.
const SERVERS: Limit =
    Limit::new(100_000, "distinct gradients, patterns, clips, masks and filters");

/// The bytes of path data that a letter is as costly as.
const LETTER: f64 = 256.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    elements: f64,
    bytes: f64,
    servers: f64,
    /// What an inherited paint or marker is applied to.
    shapes: f64,
    vertices: f64,
    depth: usize,
}

impl Cost {
    /// Adds the cost of a document, and refuses a sum that is past a limit.
    pub(super) fn spend(&mut self, other: Self) -> Result<()> {
        self.copy(other, 1.0);
        ELEMENTS.check(self.elements)?;
        BYTES.check(self.bytes)?;
        SERVERS.check(self.servers).map(drop)
    }

    fn copy(&mut self, other: Self, times: f64) {
        // Held below infinity, which times zero is not a number.
        let add = |own: &mut f64, more: f64| *own = (*own + times * more).min(1e100);
        add(&mut self.elements, other.elements);
        add(&mut self.bytes, other.bytes);
        add(&mut self.servers, other.servers);
        self.depth = self.depth.max(other.depth);
    }

    fn hold(&mut self, child: Self) {
        self.copy(child, 1.0);
        self.shapes = (self.shapes + child.shapes).min(1e100);
        self.vertices = (self.vertices + child.vertices).min(1e100);
    }
}

pub(super) fn cost(document: &Document) -> Result<Cost> {
    let mut census = Census { by_id: xml::ids(document), known: FxHashMap::default() };
    census.element(document.root_element(), 1)
}

pub(super) fn is_svg(node: Node) -> bool {
    node.is_element()
        && matches!(node.tag_name().namespace(), None | Some("http://www.w3.org/2000/svg"))
}

pub(super) fn href<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let links = node.attributes().filter(|found| found.name() == "href");
    links.min_by_key(|found| found.namespace().is_some()).map(|found| found.value().trim())
}

/// Each property of an element that has a `url(…)`, with what is between the brackets.
pub(super) fn urls<'a>(node: Node<'a, '_>) -> impl Iterator<Item = (&'a str, &'a str)> {
    let attributes = node.attributes().map(|found| (found.name(), found.value()));
    let chosen = attributes.filter(|&(name, value)| {
        !matches!(name, "d" | "points" | "href") && value.contains("url(")
    });
    let properties = chosen.flat_map(|(name, value)| {
        let parts = value.split(move |c| c == ';' && name == "style");
        parts.map(move |part| {
            part.split_once(':').filter(|_| name == "style").unwrap_or((name, part))
        })
    });
    properties.flat_map(|(name, value)| {
        let insides = value.split("url(").skip(1).filter_map(|rest| rest.split(')').next());
        insides.map(move |url| (name.trim(), url.trim().trim_matches(['"', '\'']).trim()))
    })
}

struct Census<'a, 'i> {
    by_id: FxHashMap<&'a str, Node<'a, 'i>>,
    /// The elements that are referred to. One that is being counted costs nothing, since usvg drops
    /// a reference that makes a circle.
    known: FxHashMap<NodeId, Cost>,
}

impl<'a, 'i> Census<'a, 'i> {
    fn element(&mut self, node: Node<'a, 'i>, depth: usize) -> Result<Cost> {
        let deep = || xml::locate(node, xml::DEPTH.exceeded());
        if depth > xml::DEPTH.most {
            return Err(deep());
        }
        let mut cost = own_cost(node);
        for child in node.children().filter(|&child| is_svg(child)) {
            cost.hold(self.element(child, depth + 1)?);
        }
        if let Some(link) = href(node).filter(|_| node.tag_name().name() != "a") {
            cost.hold(self.target(link, depth)?.1);
        }
        self.add_references(node, &mut cost, depth, true)?;
        cost.depth += 1;
        if cost.depth > xml::DEPTH.most { Err(deep()) } else { Ok(cost) }
    }

    /// Adds what the properties of `node` refer to. Unless it `is_own`, only the inherited ones.
    fn add_references(
        &mut self,
        node: Node<'a, 'i>,
        cost: &mut Cost,
        depth: usize,
        is_own: bool,
    ) -> Result<()> {
        for (property, url) in urls(node) {
            let times = match property {
                "fill" | "stroke" | "marker-start" | "marker-end" => cost.shapes,
                "marker" | "marker-mid" => cost.vertices,
                _ if is_own => 1.0,
                _ => continue,
            };
            let (Some(target), mut copy) = self.target(url, depth)? else { continue };
            let in_user_space = target.attributes().any(|found| found.value() == "userSpaceOnUse");
            match target.tag_name().name() {
                // Its clip is made once for each shape.
                "marker" => cost.servers += cost.shapes,
                // usvg shares these between their users.
                "clipPath" if target.attribute("clipPathUnits") != Some("objectBoundingBox") => {
                    copy.servers = 0.0
                }
                _ if in_user_space => copy.servers = 0.0,
                _ => {}
            }
            if target.tag_name().name().ends_with("Gradient") {
                // A stop is far smaller than a shape.
                copy = Cost { elements: 0.0, bytes: 8.0 * copy.elements, ..copy };
            }
            cost.copy(copy, times);
        }
        Ok(())
    }

    fn target(&mut self, url: &str, depth: usize) -> Result<(Option<Node<'a, 'i>>, Cost)> {
        let Some(&node) = url.strip_prefix('#').and_then(|id| self.by_id.get(id)) else {
            return Ok((None, Cost::default()));
        };
        if let Some(&known) = self.known.get(&node.id()) {
            return Ok((Some(node), known));
        }
        self.known.insert(node.id(), Cost::default());
        let mut cost = self.element(node, depth + 1)?;
        // These inherit from where they stand, and not from their user.
        if matches!(node.tag_name().name(), "pattern" | "marker" | "mask") {
            for ancestor in node.ancestors().skip(1) {
                self.add_references(ancestor, &mut cost, depth + 1, false)?;
            }
        }
        self.known.insert(node.id(), cost);
        Ok((Some(node), cost))
    }
}

/// Without its children and references.
fn own_cost(node: Node) -> Cost {
    let mut cost = Cost { elements: 1.0, ..Cost::default() };
    for attribute in node.attributes() {
        let length = attribute.value().len() as f64;
        // An image is decoded only once.
        cost.bytes += if attribute.name() == "href" { length / 16.0 } else { length };
        if matches!(attribute.name(), "d" | "points") {
            // A vertex hardly takes fewer bytes than this.
            cost.vertices = length / 4.0;
        }
    }
    match node.tag_name().name() {
        "path" | "rect" | "circle" | "ellipse" | "line" | "polyline" | "polygon" => {
            (cost.shapes, cost.vertices) = (1.0, cost.vertices.max(4.0));
        }
        "text" | "tspan" | "textPath" | "a" => {
            let texts = node.children().filter(Node::is_text).filter_map(|text| text.text());
            cost.bytes +=
                LETTER * texts.map(|text| text.trim().chars().count()).sum::<usize>() as f64;
            cost.shapes = 1.0;
        }
        "linearGradient" | "radialGradient" | "pattern" | "clipPath" | "mask" | "filter"
        | "svg" | "symbol" => cost.servers = 1.0,
        _ => {}
    }
    cost
}
