//! Walking the elements that are drawn, with their transforms and inherited paint.

use std::collections::BTreeMap;

use kurbo::{Affine, Rect, Size};
use roxmltree::{Document, Node, NodeId};
use rustc_hash::FxHashMap;

use super::context::Context;
use super::faults::Faults;
use super::page::Page;
use super::servers::{Servers, linked};
use super::style::{self, EFFECTS, GEOMETRY, Properties};
use super::{lengths, shapes, xml};
use crate::error::{Error, Result};
use crate::formats::decode::excerpt;
use crate::formats::purpose;
use crate::limits::{Limit, POINTS};
use crate::outline::FillRule;
use crate::outline::exact::{Chain, Clipper, Piece};
use crate::paint::Color;
use crate::xml::cascade::Sheets;

const ELEMENTS: Limit = Limit::new(500_000, "SVG elements, with each use expanded");
const READ: Limit = Limit::new(512 << 20, "bytes of SVG attributes, with each use expanded");

const SVG: &str = "http://www.w3.org/2000/svg";

/// The elements that hold others, and those that show something but are not shapes.
const HOLDERS: [&str; 5] = ["svg", "g", "a", "switch", "use"];
const OTHERS: [&str; 4] = ["text", "image", "foreignObject", "flowRoot"];

/// In bytes; of a layer.
const LONGEST_NAME: usize = 1024;

/// A visible shape element.
pub(super) struct Figure<'a> {
    pub(super) chains: Vec<Chain>,
    /// Transparent if it is not filled. A gradient or pattern counts as grey.
    pub(super) fill: Color,
    pub(super) stroke: Color,
    /// Whether the fill, and whether the stroke, is a gradient or a pattern.
    pub(super) servers: [bool; 2],
    /// Where its element starts in the file, in bytes.
    pub(super) start: usize,
    pub(super) fill_rule: FillRule,
    pub(super) layer: Option<&'a str>,
    /// The dashes of its stroke.
    pub(super) pattern: Vec<f64>,
}

pub(super) struct Walker<'a, 'input> {
    pub(super) figures: Vec<Figure<'a>>,
    /// Counts, by kind.
    pub(super) left_out: BTreeMap<&'a str, usize>,
    sheets: Sheets<'a>,
    faults: &'a Faults,
    page: &'a Page,
    by_id: FxHashMap<&'a str, Node<'a, 'input>>,
    /// The elements that are being drawn, outermost first.
    open: Vec<NodeId>,
    clipper: Clipper,
    servers: Servers,
    elements: usize,
    bytes: usize,
    points: usize,
}

impl<'a, 'input> Walker<'a, 'input> {
    pub(super) fn walk(
        document: &'a Document<'input>,
        page: &'a Page,
        faults: &'a Faults,
    ) -> Result<Self> {
        let (figures, left_out, open) = Default::default();
        let sheets = Sheets::new(document, style::known, &|sheet, cause| faults.add(sheet, cause))?;
        let by_id = xml::ids(document);
        let mut walker = Self {
            figures,
            left_out,
            sheets,
            by_id,
            faults,
            page,
            open,
            clipper: Clipper::default(),
            servers: Servers::default(),
            elements: 0,
            bytes: 0,
            points: 0,
        };
        let context = Context::new(page.map, page.scales);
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
        let holds = HOLDERS.contains(&name) || (name == "symbol" && user.is_some());
        let shows = shapes::NAMES.contains(&name) || OTHERS.contains(&name);
        if !(holds || shows) || node.tag_name().namespace().is_some_and(|space| space != SVG) {
            return Ok(());
        }
        let (variables, first) = (self.sheets.variables.len(), self.figures.len());
        match self.context(node, &outer).map_err(located)? {
            None => self.skip("hidden elements"),
            Some((context, _)) if shows => self.figure(node, &context).map_err(located)?,
            Some((mut context, overflows)) => {
                let is_inner = matches!(name, "svg" | "symbol" | "use") && !self.open.is_empty();
                let viewport = is_inner.then(|| self.enter(node, user, &mut context)).flatten();
                self.open.push(node.id());
                self.children(node, context)?;
                self.open.pop();
                if let Some(window) = viewport.filter(|_| !overflows) {
                    self.clip(first, window).map_err(located)?;
                }
            }
        }
        self.sheets.variables.truncate(variables);
        Ok(())
    }

    fn children(&mut self, node: Node<'a, 'input>, context: Context<'a>) -> Result<()> {
        let name = node.tag_name().name();
        if name == "use" {
            match linked(node, &self.by_id) {
                Some(used) => self.element(used, context, Some(node))?,
                None => self.skip("uses of something outside the file"),
            }
            return Ok(());
        }
        for child in node.children() {
            self.bytes += 8;
            let is_drawn = child.is_element() && is_supported(child);
            if is_drawn && !(name == "switch" && child.has_tag_name("foreignObject")) {
                self.element(child, context, None)?;
                if name == "switch"
                    && (HOLDERS.iter().chain(&shapes::NAMES).chain(&OTHERS))
                        .any(|kind| child.has_tag_name(*kind))
                {
                    break;
                }
            }
        }
        Ok(())
    }

    /// The context inside an element, unless it is not displayed, and whether what overflows it shows.
    fn context(
        &mut self,
        node: Node<'a, 'input>,
        outer: &Context<'a>,
    ) -> Result<Option<(Context<'a>, bool)>> {
        let properties = Properties::new(self.sheets.declarations(node)?);
        let is = |name, words: &[&str]| {
            properties
                .get(name, |text| Some(words.iter().any(|word| text.eq_ignore_ascii_case(word))))
        };
        if is("display", &["none"]) == Some(true) {
            return Ok(None);
        }
        let is_shape = shapes::NAMES.contains(&node.tag_name().name());
        for effect in EFFECTS.into_iter().chain(is_shape.then_some(GEOMETRY)) {
            if is(effect, &["none"]) == Some(false) {
                self.skip(effect);
            }
        }
        let mut context = outer.inside(&properties, |id| {
            let opacity = self.servers.opacity(id, &self.by_id);
            if opacity.is_none() {
                let id = excerpt(id);
                self.faults.add(node, || {
                    format!(
                        "the paint {id} is not among the file's colours, gradients and patterns"
                    )
                });
            }
            opacity
        });
        if self.open.is_empty() {
            context.scales.rem = context.scales.em;
        }
        // Inkscape marks its layers. Other programs make a group of each, of which only the name tells.
        let id = node.attribute("id").filter(|_| node.has_tag_name("g"));
        let name = node.attribute((xml::INKSCAPE, "label")).or(node.attribute("data-name")).or(id);
        let is_layer = node.attribute((xml::INKSCAPE, "groupmode")) == Some("layer")
            || self.open.len() == 1
                && id.is_some()
                && name.is_some_and(|name| {
                    !name.ends_with(char::is_numeric) && purpose::of_layer(name).is_some()
                });
        context.layer =
            name.filter(|name| is_layer && name.len() <= LONGEST_NAME).or(context.layer);
        let overflows = is("overflow", &["visible", "auto"]) == Some(true);
        for (name, value) in properties.invalid.take() {
            self.faults.invalid(node, name, value);
        }
        Ok(Some((context, overflows)))
    }

    fn figure(&mut self, node: Node<'a, 'input>, context: &Context<'a>) -> Result<()> {
        let (name, [fill, stroke]) = (node.tag_name().name(), context.colors());
        let fill = if name == "line" { Color::TRANSPARENT } else { fill };
        if !shapes::NAMES.contains(&name) {
            self.skip(name);
            return Ok(());
        } else if !context.visible || !(fill.is_visible() || stroke.is_visible()) {
            self.skip("hidden elements");
            return Ok(());
        }
        let [chains, dots] = shapes::chains(node, context, self.faults)?;
        let mut pieces = chains.iter().chain(&dots).flat_map(|chain| &chain.pieces);
        pieces.try_for_each(Piece::check)?;
        self.count(&chains)?;
        self.count(&dots)?;
        // This is how Fairline writes a page that has a colour.
        let is_page = |(chain, page): (&Chain, Rect)| {
            chain.hull().intersect(page).area() > 0.999 * page.area()
        };
        let is_named = name == "rect" && node.attribute("id") == Some("background");
        if is_named
            && self.figures.is_empty()
            && chains.first().zip(self.page.area).is_some_and(is_page)
        {
            self.skip("backgrounds");
            return Ok(());
        }
        let (layer, fill_rule, pattern) = (context.layer, context.fill_rule, context.pattern());
        let (servers, start) = (context.servers(), node.range().start);
        let own = Figure { chains, fill, stroke, servers, start, fill_rule, layer, pattern };
        let dots = Figure {
            chains: dots,
            fill: stroke,
            stroke: Color::TRANSPARENT,
            servers: [servers[1], false],
            start,
            fill_rule: FillRule::NonZero,
            layer,
            pattern: Vec::new(),
        };
        let is_drawn = |figure: &Figure<'_>| {
            !figure.chains.is_empty() && (figure.fill.is_visible() || figure.stroke.is_visible())
        };
        self.figures.extend([own, dots].into_iter().filter(is_drawn));
        Ok(())
    }

    fn count(&mut self, chains: &[Chain]) -> Result<()> {
        self.points += chains.iter().map(|chain| chain.pieces.len() + 1).sum::<usize>();
        POINTS.check(self.points as f64).map(drop)
    }

    /// Moves into a `use`, or into the viewport of a `symbol` or an inner `svg`. Of those two it returns
    /// the map from the unit square to the viewport.
    fn enter(
        &self,
        node: Node<'_, '_>,
        user: Option<Node<'_, '_>>,
        context: &mut Context<'_>,
    ) -> Option<Affine> {
        let scales = context.scales;
        let length = |node, name| scales.attribute(node, name, self.faults);
        context.map *=
            Affine::translate((length(node, "x").unwrap_or(0.0), length(node, "y").unwrap_or(0.0)));
        if node.tag_name().name() == "use" {
            return None;
        }
        let side = |name| {
            user.and_then(|user| scales.attribute(user, name, self.faults))
                .or_else(|| length(node, name))
        };
        let (width, height) = (side("width"), side("height"));
        let size = Size::new(
            width.unwrap_or(scales.viewport.width),
            height.unwrap_or(scales.viewport.height),
        );
        let window = context.map * Affine::scale_non_uniform(size.width, size.height);
        context.scales.viewport = size;
        if let Some(view) = lengths::view_box(node) {
            context.map *= lengths::fit(node, view, size);
            context.scales.viewport = view.size();
        }
        // A page with no size is as large as a browser's window.
        (self.page.area.is_some() || width.and(height).is_some()).then_some(window)
    }

    /// Clips the figures from `first` on to a viewport.
    fn clip(&mut self, first: usize, window: Affine) -> Result<()> {
        for mut figure in self.figures.split_off(first) {
            if !self.clipper.are_within(&figure.chains, window)? {
                let fill = figure.fill.is_visible().then_some(figure.fill_rule);
                if fill.is_some() {
                    figure.chains = shapes::closed(figure.chains, figure.stroke.is_visible());
                }
                figure.chains = self.clipper.clip(figure.chains, window, fill)?;
                self.count(&figure.chains)?;
                self.skip("parts of shapes outside an inner viewport");
            }
            self.figures.extend((!figure.chains.is_empty()).then_some(figure));
        }
        Ok(())
    }
}

/// Whether an element's conditions hold in a browser that is set to English.
fn is_supported(node: Node<'_, '_>) -> bool {
    let is_english =
        |tag: &str| tag.trim().split('-').next().is_some_and(|tag| tag.eq_ignore_ascii_case("en"));
    let languages = node.attribute("systemLanguage");
    !node.has_attribute("requiredExtensions")
        && languages.is_none_or(|all| all.split(',').any(is_english))
}
