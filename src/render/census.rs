//! How large a document becomes once its references are expanded, found before usvg expands them.
//!
//! `use`, markers, patterns, clips, masks and filters all copy what they refer to, so a few lines
//! can stand for billions of shapes. Each element is counted once, which takes linear time. So is
//! whatever else makes usvg work far longer than a file's length suggests.

use roxmltree::{Document, Node, NodeId};
use rustc_hash::FxHashMap;
use svgtypes::{Length, LengthListParser, LengthUnit};

use super::arcs;
use crate::error::Result;
use crate::limits::{Limit, POINTS};
use crate::xml;

const ELEMENTS: Limit = Limit::new(750_000, "SVG elements, with references expanded");
const BYTES: Limit = Limit::new(64 << 20, "bytes of SVG attributes, with references expanded");
/// usvg compares each with all those before it.
const SERVERS: Limit =
    Limit::new(100_000, "distinct gradients, patterns, clips, masks and filters");
const TEXT_STEPS: Limit = Limit::new(1 << 23, "steps to lay out the text of an SVG file");

/// usvg parses an inherited value again for each shape. Up to this length, that is part of a shape's
/// own cost.
const SHORT_VALUE: usize = 256;

/// About how many comparisons take as long as shaping a letter, which is one step.
const COMPARISONS: f64 = 256.0;

/// The bytes of path data that a letter is as costly as.
const LETTER: f64 = 256.0;

/// The same for a gradient's stop, which is far smaller than a shape.
const STOP: f64 = 8.0;

/// A gradient in linear light is drawn with this many stops for each of its own.
pub(super) const LINEAR_STEPS: u32 = 32;

/// A vertex hardly takes fewer bytes of path data than this.
const VERTEX: f64 = 4.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    elements: f64,
    bytes: f64,
    servers: f64,
    /// At least this many lines and curves are made of its paths.
    segments: f64,
    text_steps: f64,
    /// What an inherited paint or marker is applied to.
    shapes: f64,
    vertices: f64,
    depth: usize,
}

impl Cost {
    /// Adds the cost of a document, and refuses a sum that is past a limit. Those on memory are
    /// divided by `divisor`.
    pub(super) fn spend(&mut self, other: Self, divisor: usize) -> Result<()> {
        self.copy(other, 1.0);
        ELEMENTS.divided(divisor).check(self.elements)?;
        BYTES.divided(divisor).check(self.bytes)?;
        POINTS.divided(divisor).check(self.segments)?;
        TEXT_STEPS.check(self.text_steps)?;
        SERVERS.check(self.servers).map(drop)
    }

    fn copy(&mut self, other: Self, times: f64) {
        // Held below infinity, which times zero is not a number.
        let add = |own: &mut f64, more: f64| *own = (*own + times * more).min(1e100);
        add(&mut self.elements, other.elements);
        add(&mut self.bytes, other.bytes);
        add(&mut self.servers, other.servers);
        add(&mut self.segments, other.segments);
        add(&mut self.text_steps, other.text_steps);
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

/// The attributes of an element, with the declarations of its `style` in place of that.
fn properties<'a>(node: Node<'a, '_>) -> impl Iterator<Item = (&'a str, &'a str)> {
    let attributes = node.attributes().map(|found| (found.name(), found.value()));
    let chosen = attributes.filter(|(name, _)| !matches!(*name, "d" | "points" | "href"));
    chosen.flat_map(|(name, value)| {
        let (is_style, plain) = (name == "style", (name != "style").then_some((name, value)));
        let declarations = if is_style { value } else { "" }.split(';');
        let declared = declarations.filter_map(|part| part.split_once(':'));
        declared.map(|(name, value)| (name.trim(), value)).chain(plain)
    })
}

/// Each property of an element that has a `url(…)`, with what is between the brackets.
pub(super) fn urls<'a>(node: Node<'a, '_>) -> impl Iterator<Item = (&'a str, &'a str)> {
    properties(node).filter(|(_, value)| value.contains('(')).flat_map(|(name, value)| {
        let insides = value.split("url(").skip(1).filter_map(|rest| rest.split(')').next());
        insides.map(move |url| (name, url.trim().trim_matches(['"', '\'']).trim()))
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
            // Counting a `tref` takes as long as usvg would, so it must not go on past a limit.
            TEXT_STEPS.check(cost.text_steps)?;
        }
        match (node.tag_name().name(), href(node)) {
            ("text", _) => self.add_text(node, &mut cost),
            ("a" | "tref", _) | (_, None) => {}
            (_, Some(link)) => cost.hold(self.target(link, depth)?.1),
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
        let is_inherited = |name: &str| {
            ["fill", "stroke", "font", "marker"].iter().any(|own| name.starts_with(own))
        };
        for (_, value) in properties(node).filter(|(name, _)| is_inherited(name)) {
            cost.bytes += value.len().saturating_sub(SHORT_VALUE) as f64 * cost.shapes;
        }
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
                let is_linear = |own| properties(own).any(|(_, value)| value.trim() == "linearRGB");
                let parts = if target.ancestors().any(is_linear) { LINEAR_STEPS } else { 1 };
                let bytes = STOP * f64::from(parts) * copy.elements;
                copy = Cost { elements: 0.0, bytes, ..copy };
            }
            cost.copy(copy, times);
        }
        Ok(())
    }

    /// Adds the letters of a `text` element. usvg shapes a whole chunk, which runs from one absolute
    /// position to the next, once for each span in it, and then searches it for each letter.
    fn add_text(&self, text: Node<'a, 'i>, cost: &mut Cost) {
        let space = (roxmltree::NS_XML_URI, "space");
        let mut around = text.ancestors().chain(text.descendants());
        let keeps_spaces = around.any(|node| node.attribute(space) == Some("preserve"));
        let count = |node: Node| match node.text().filter(|_| node.is_text()) {
            Some(own) if keeps_spaces => own.chars().count() as f64,
            own => own.unwrap_or_default().trim().chars().count() as f64,
        };
        let steps = |[spans, letters]: [f64; 2]| (spans + letters / COMPARISONS) * letters;
        let (mut chunk, mut on_path) = ([0.0; 2], 0.0);
        for node in text.descendants() {
            let tag = node.tag_name().name();
            let target = href(node).and_then(|url| self.by_id.get(url.strip_prefix('#')?));
            if node.has_attribute("x") || node.has_attribute("y") || tag == "textPath" {
                cost.text_steps += steps(std::mem::take(&mut chunk));
            }
            let letters = match (tag, target) {
                ("tref", Some(target)) => {
                    // usvg searches the document for the target.
                    let before = target.id().get() as usize + target.descendants().len();
                    cost.text_steps += before as f64 / COMPARISONS.sqrt();
                    if cost.bytes > BYTES.most as f64 || cost.text_steps > TEXT_STEPS.most as f64 {
                        return;
                    }
                    target.descendants().map(count).sum()
                }
                ("textPath", Some(path)) => {
                    on_path = path.attribute("d").map_or(0, str::len) as f64 / VERTEX;
                    0.0
                }
                _ => count(node),
            };
            cost.bytes += LETTER * letters;
            // Each letter is tried on each segment of its path.
            cost.text_steps += letters * on_path / COMPARISONS;
            chunk = [chunk[0] + letters.min(1.0), chunk[1] + letters];
        }
        cost.text_steps += steps(chunk);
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

/// A length, to within its unit's factor. One in `%` or `em` is a multiple of a `reference`.
fn resolved(Length { number, unit }: Length, reference: impl FnOnce() -> f64) -> f64 {
    match unit {
        LengthUnit::Percent => 0.01 * number.abs() * reference(),
        LengthUnit::Em | LengthUnit::Ex => number.abs() * reference(),
        _ => number.abs(),
    }
}

/// The largest of the viewports and font sizes round a node.
fn largest_reference(node: Node) -> f64 {
    let around: Vec<_> = node.ancestors().collect();
    let sizes = around.into_iter().rev().flat_map(properties);
    let sizes =
        sizes.filter(|(name, _)| matches!(*name, "viewBox" | "width" | "height" | "font-size"));
    let lengths = sizes.flat_map(|(_, value)| LengthListParser::from(value).map_while(Result::ok));
    lengths.fold(1.0, |largest, length| resolved(length, || largest).max(largest))
}

/// Without its children and references.
fn own_cost(node: Node) -> Cost {
    let mut cost = Cost { elements: 1.0, ..Cost::default() };
    for attribute in node.attributes() {
        let length = attribute.value().len() as f64;
        // An image is decoded only once.
        cost.bytes += if attribute.name() == "href" { length / 16.0 } else { length };
        if matches!(attribute.name(), "d" | "points") {
            cost.vertices = length / VERTEX;
        }
        if attribute.name() == "d" {
            let is_command = |byte: &u8| byte.is_ascii_alphabetic() && !b"aAeE".contains(byte);
            let commands = attribute.value().bytes().filter(is_command).count();
            cost.segments = commands as f64 + arcs::in_path(attribute.value());
        }
    }
    match node.tag_name().name() {
        "path" | "rect" | "circle" | "ellipse" | "line" | "polyline" | "polygon" => {
            let radii = properties(node).filter(|(name, _)| matches!(*name, "r" | "rx" | "ry"));
            let radii = radii.filter_map(|(_, value)| value.trim().parse().ok());
            let radii = radii.map(|radius| resolved(radius, || largest_reference(node)));
            cost.segments += radii.map(arcs::in_turn).fold(0.0, f64::max);
            (cost.shapes, cost.vertices) = (1.0, cost.vertices.max(cost.segments).max(4.0));
        }
        "text" | "tspan" | "textPath" | "tref" | "a" => cost.shapes = 1.0,
        "linearGradient" | "radialGradient" | "pattern" | "clipPath" | "mask" | "filter"
        | "svg" | "symbol" => cost.servers = 1.0,
        _ => {}
    }
    cost
}
