//! Walking the elements that are drawn, with their transforms and inherited paint.

use std::collections::BTreeMap;

use kurbo::{Affine, Size};
use roxmltree::{Document, Node, NodeId};
use rustc_hash::FxHashMap;

use super::lengths::{self, Page, length};
use super::style::{EFFECTS, Properties, Sheets};
use super::{shapes, xml};
use crate::error::{Error, Result};
use crate::limits::{Limit, POINTS};
use crate::outline::FillRule;
use crate::outline::exact::{Chain, Piece};
use crate::paint::Color;

const ELEMENTS: Limit = Limit::new(500_000, "SVG elements, with each use expanded");
const READ: Limit = Limit::new(512 << 20, "bytes of SVG attributes, with each use expanded");

const SVG: &str = "http://www.w3.org/2000/svg";
const XLINK: &str = "http://www.w3.org/1999/xlink";

/// A visible shape element.
pub(super) struct Figure {
    pub(super) chains: Vec<Chain>,
    /// Transparent if it is not filled. A gradient or pattern counts as grey.
    pub(super) fill: Color,
    pub(super) stroke: Color,
    pub(super) fill_rule: FillRule,
}

/// What an element passes on to its children.
#[derive(Clone, Copy)]
struct Context<'a> {
    map: Affine,
    viewport: Size,
    fill: &'a str,
    stroke: &'a str,
    color: &'a str,
    fill_shows: bool,
    fill_rule: FillRule,
    visible: bool,
}

pub(super) struct Walker<'a, 'input> {
    pub(super) figures: Vec<Figure>,
    /// Counts, by kind.
    pub(super) left_out: BTreeMap<&'a str, usize>,
    sheets: Sheets<'a>,
    by_id: FxHashMap<&'a str, Node<'a, 'input>>,
    /// The elements that are being drawn, outermost first.
    open: Vec<NodeId>,
    elements: usize,
    bytes: usize,
    points: usize,
}

impl<'a, 'input> Walker<'a, 'input> {
    pub(super) fn walk(document: &'a Document<'input>, page: &Page) -> Result<Self> {
        let named =
            document.descendants().rev().filter_map(|node| Some((node.attribute("id")?, node)));
        let (figures, left_out, open) = Default::default();
        let (sheets, by_id) = (Sheets::new(document)?, named.collect());
        let mut walker =
            Self { figures, left_out, sheets, by_id, open, elements: 0, bytes: 0, points: 0 };
        let context = Context {
            map: page.map,
            viewport: page.size,
            fill: "black",
            stroke: "none",
            color: "black",
            fill_shows: true,
            fill_rule: FillRule::NonZero,
            visible: true,
        };
        walker.element(document.root_element(), context, None)?;
        Ok(walker)
    }

    fn skip(&mut self, kind: &'a str) {
        *self.left_out.entry(kind).or_default() += 1;
    }

    fn charge(&mut self, node: Node<'_, '_>) -> Result<()> {
        self.elements += 1;
        self.bytes += node.attributes().map(|attribute| attribute.value().len() + 8).sum::<usize>();
        if self.open.contains(&node.id()) {
            return Err(Error::invalid("an element uses itself"));
        }
        let counts = [(xml::DEPTH, self.open.len()), (ELEMENTS, self.elements), (READ, self.bytes)];
        let past = counts.into_iter().find(|(limit, count)| *count > limit.most);
        past.map_or(Ok(()), |(limit, _)| Err(limit.exceeded()))
    }

    /// `user` is the `use` element that refers to this one, if one does.
    fn element(
        &mut self,
        node: Node<'a, 'input>,
        outer: Context<'a>,
        user: Option<Node<'a, 'input>>,
    ) -> Result<()> {
        let located = |error| xml::locate(node, error);
        self.charge(node).map_err(located)?;
        let name = node.tag_name().name();
        let holds = matches!(name, "svg" | "g" | "a" | "switch" | "use")
            || (name == "symbol" && user.is_some());
        let shows = shapes::NAMES.contains(&name)
            || matches!(name, "text" | "image" | "foreignObject" | "flowRoot");
        if !(holds || shows) || node.tag_name().namespace().is_some_and(|space| space != SVG) {
            return Ok(());
        }
        let Some(mut context) = self.context(node, outer).map_err(located)? else {
            self.skip("hidden");
            return Ok(());
        };
        if shows {
            return self.figure(node, &context).map_err(located);
        }
        if matches!(name, "svg" | "symbol" | "use") && !self.open.is_empty() {
            enter(node, user, &mut context).map_err(located)?;
        }
        self.open.push(node.id());
        self.children(node, context)?;
        self.open.pop();
        Ok(())
    }

    fn children(&mut self, node: Node<'a, 'input>, context: Context<'a>) -> Result<()> {
        let name = node.tag_name().name();
        if name == "use" {
            let link =
                node.attribute((XLINK, "href")).or(node.attribute("href")).unwrap_or_default();
            match link.trim().strip_prefix('#').and_then(|id| self.by_id.get(id)) {
                Some(&used) => self.element(used, context, Some(node))?,
                None => self.skip("use of something outside the file"),
            }
            return Ok(());
        }
        for child in node.children() {
            self.bytes += 8;
            let needs_more =
                child.has_attribute("requiredExtensions") || child.has_tag_name("foreignObject");
            if child.is_element() && !(name == "switch" && needs_more) {
                self.element(child, context, None)?;
                if name == "switch" && !matches!(child.tag_name().name(), "title" | "desc") {
                    break;
                }
            }
        }
        Ok(())
    }

    /// The context inside an element, unless it is not displayed.
    fn context(
        &mut self,
        node: Node<'a, 'input>,
        outer: Context<'a>,
    ) -> Result<Option<Context<'a>>> {
        let properties = self.sheets.properties(node)?;
        let is_zero = |value: &str| value.trim_end_matches('%').parse() == Ok(0.0);
        if properties.get("display") == Some("none")
            || properties.get("opacity").is_some_and(is_zero)
        {
            return Ok(None);
        }
        for effect in EFFECTS {
            if properties.get(effect).is_some_and(|value| value != "none") {
                self.skip(effect);
            }
        }
        let fill_rule =
            |value| if value == "evenodd" { FillRule::EvenOdd } else { FillRule::NonZero };
        Ok(Some(Context {
            map: outer.map * self.transform(node, &properties)?,
            viewport: outer.viewport,
            fill: properties.get("fill").unwrap_or(outer.fill),
            stroke: properties.get("stroke").unwrap_or(outer.stroke),
            color: properties.get("color").unwrap_or(outer.color),
            fill_shows: properties
                .get("fill-opacity")
                .map_or(outer.fill_shows, |value| !is_zero(value)),
            fill_rule: properties.get("fill-rule").map_or(outer.fill_rule, fill_rule),
            visible: properties.get("visibility").map_or(outer.visible, |value| value == "visible"),
        }))
    }

    fn transform(&mut self, node: Node<'_, '_>, properties: &Properties<'_>) -> Result<Affine> {
        let Some(text) = properties.get("transform").filter(|&text| text != "none") else {
            return Ok(Affine::IDENTITY);
        };
        // CSS writes the same transforms with units.
        match lengths::transform(&text.replace("px", "").replace("deg", "")) {
            Some(map) => Ok(map),
            None if node.attribute("transform").map(str::trim) == Some(text) => {
                Err(lengths::invalid("transform", text))
            }
            None => {
                self.skip("CSS transform");
                Ok(Affine::IDENTITY)
            }
        }
    }

    fn figure(&mut self, node: Node<'a, 'input>, context: &Context<'a>) -> Result<()> {
        let name = node.tag_name().name();
        let color = |paint: &str| {
            let paint =
                if paint.eq_ignore_ascii_case("currentColor") { context.color } else { paint };
            paint.parse().unwrap_or(Color::rgb(128, 128, 128))
        };
        self.bytes += context.fill.len() + context.stroke.len() + context.color.len();
        let fill = if context.fill_shows && name != "line" {
            color(context.fill)
        } else {
            Color::TRANSPARENT
        };
        let stroke = color(context.stroke);
        if !shapes::NAMES.contains(&name) {
            self.skip(name);
        } else if !context.visible || !(fill.is_visible() || stroke.is_visible()) {
            self.skip("hidden");
        } else if name == "rect"
            && node.attribute("id") == Some("background")
            && self.figures.is_empty()
        {
            self.skip("background");
        } else {
            let chains = shapes::chains(node, context.map, context.viewport)?;
            chains.iter().flat_map(|chain| &chain.pieces).try_for_each(Piece::check)?;
            self.points += chains.iter().map(|chain| chain.pieces.len() + 1).sum::<usize>();
            POINTS.check(self.points as f64)?;
            if !chains.is_empty() {
                self.figures.push(Figure { chains, fill, stroke, fill_rule: context.fill_rule });
            }
        }
        Ok(())
    }
}

/// Moves into a `use`, or into the viewport of a `symbol` or an inner `svg`.
fn enter(node: Node<'_, '_>, user: Option<Node<'_, '_>>, context: &mut Context<'_>) -> Result<()> {
    let viewport = context.viewport;
    let (x, y) = (length(node, "x", viewport)?, length(node, "y", viewport)?);
    context.map *= Affine::translate((x.unwrap_or(0.0), y.unwrap_or(0.0)));
    if node.tag_name().name() != "use" {
        let side = |name, whole| -> Result<f64> {
            let asked = length(user.unwrap_or(node), name, viewport)?;
            Ok(asked.or(length(node, name, viewport)?).unwrap_or(whole))
        };
        context.viewport =
            Size::new(side("width", viewport.width)?, side("height", viewport.height)?);
        if let Some(view) = lengths::view_box(node) {
            context.map *= lengths::fit(node, view, context.viewport);
            context.viewport = view.size();
        }
    }
    Ok(())
}
