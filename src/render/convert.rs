//! From usvg's tree to a [`Group`].

use std::sync::Arc;

use kurbo::{Affine, PathEl, Point, Size};
use rustc_hash::FxHashMap;
use usvg::{BlendMode, ImageKind, ImageRendering, Node, PaintOrder, Tree};

use super::filter::Filtered;
use super::images::Images;
use super::notes::Notes;
use crate::error::{ErrorKind, Result};
use crate::limits::{GROUP_DEPTH, POINTS};
use crate::outline::{Curve, FillRule, Shape, Subpaths};
use crate::paint::skia::{self, double, rect};
use crate::paint::{Blend, Clip, Color, Group, Item, Length, Paint, Shared, Stroke, Style};

pub(super) struct Converter<'a> {
    images: &'a mut Images,
    notes: &'a Notes,
    /// By the address of usvg's gradient or pattern.
    pub(super) paints: FxHashMap<usize, Paint>,
    subpaths: Subpaths,
    points: usize,
    depth: usize,
}

impl<'a> Converter<'a> {
    pub(super) fn new(images: &'a mut Images, notes: &'a Notes) -> Self {
        let (paints, subpaths) = Default::default();
        Self { images, notes, paints, subpaths, points: 0, depth: 0 }
    }

    pub(super) fn page(&mut self, tree: &Tree) -> Result<Group> {
        Ok(Group { isolated: true, ..self.group(tree.root())? })
    }

    pub(super) fn group(&mut self, source: &usvg::Group) -> Result<Group> {
        self.depth = GROUP_DEPTH.check(self.depth as f64 + 1.0)?;
        let mut group = Group {
            items: Vec::with_capacity(source.children().len()),
            transform: double(source.transform()),
            opacity: source.opacity().get().into(),
            blend: blend(source.blend_mode()),
            isolated: source.isolate(),
            ..Group::new()
        };
        for node in source.children() {
            group.items.extend(match node {
                Node::Path(path) => self.path(path)?,
                Node::Group(inner) if inner.filters().is_empty() => {
                    Some(Item::Group(self.group(inner)?))
                }
                Node::Group(inner) => Filtered::new(node).map(|filtered| {
                    let items = vec![Item::Painted(Shared(Arc::new(filtered)))];
                    Item::Group(Group { items, blend: blend(inner.blend_mode()), ..Group::new() })
                }),
                Node::Text(text) => Some(Item::Group(self.group(text.flattened())?)),
                Node::Image(image) => self.image(image)?,
            });
        }
        self.add_clips(source.clip_path(), &mut group.clips)?;
        self.add_masks(source.mask(), &mut group.clips)?;
        self.depth -= 1;
        Ok(group)
    }

    fn path(&mut self, path: &usvg::Path) -> Result<Option<Item>> {
        if !path.is_visible() || (path.fill().is_none() && path.stroke().is_none()) {
            return Ok(None);
        }
        let fill = path.fill().map(|fill| self.paint(fill.paint(), fill.opacity())).transpose()?;
        let style = Style {
            stroke: path.stroke().map(|stroke| self.stroke(stroke)).transpose()?,
            stroke_behind: path.paint_order() == PaintOrder::StrokeAndFill,
            fills_open: true,
            is_crisp: !path.rendering_mode().use_shape_antialiasing(),
            ..Style::paint(fill.unwrap_or(Color::TRANSPARENT.into()))
        };
        let curves: Arc<[Curve]> =
            self.curves(path, Affine::IDENTITY, style.stroke.is_none())?.collect();
        let shape = (!curves.is_empty()).then(|| Shape::within(curves, rect(path.data().bounds())));
        Ok(shape.map(|shape| Item::Shape(shape.fill_rule(fill_rule(path)), style)))
    }

    /// The curves of a path under `transform`, all closed if it is only `filled`.
    pub(super) fn curves(
        &mut self,
        path: &usvg::Path,
        transform: Affine,
        filled: bool,
    ) -> Result<impl Iterator<Item = Curve>> {
        self.points = POINTS.check((self.points + path.data().len()) as f64)?;
        let width = path.stroke().map_or(0.0, |stroke| stroke.width().get().into());
        let mut from = Point::ZERO;
        let elements = skia::elements(path.data()).map(|element| {
            let own = without_hooks(element, from, width);
            from = element.end_point().unwrap_or(from);
            transform * own
        });
        self.subpaths.read(elements, filled);
        Ok(self.subpaths.curves())
    }

    fn stroke(&mut self, source: &usvg::Stroke) -> Result<Stroke> {
        let units = |length: f32| Length::Units(length.into());
        Ok(Stroke::new(Color::BLACK)
            .paint(self.paint(source.paint(), source.opacity())?)
            .with_skia_style(&source.to_tiny_skia())
            .width(units(source.width().get()))
            .dashes(source.dasharray().unwrap_or_default().iter().copied().map(units))
            .dash_offset(units(source.dashoffset())))
    }

    fn image(&mut self, image: &usvg::Image) -> Result<Option<Item>> {
        let area = Size::new(image.size().width().into(), image.size().height().into()).to_rect();
        let file = match image.kind() {
            _ if !image.is_visible() => return Ok(None),
            ImageKind::SVG(tree) => {
                let mut page = self.page(tree)?;
                page.clips.push(Clip::Coverage(Shape::of_box(area)));
                return Ok(Some(Item::Group(page)));
            }
            ImageKind::PNG(file)
            | ImageKind::JPEG(file)
            | ImageKind::GIF(file)
            | ImageKind::WEBP(file) => file,
        };
        let paint = match self.images.paint(file) {
            Err(error) if error.kind() != ErrorKind::Limit => {
                self.notes.add(format!("a bitmap glyph is left out: {error}"));
                return Ok(None);
            }
            paint => paint?,
        };
        use ImageRendering::{CrispEdges, OptimizeSpeed, Pixelated};
        let is_sharp = matches!(image.rendering_mode(), OptimizeSpeed | CrispEdges | Pixelated);
        let paint = if is_sharp { paint.pixelated() } else { paint };
        Ok(Some(Item::Shape(Shape::of_box(area), Style::paint(paint))))
    }
}

/// Puts a control point on its end of the curve, if only a file's rounding keeps it off. The curve
/// hooks there, and the true outline of a stroke of some `width` would fan out. A browser's does not.
fn without_hooks(element: PathEl, from: Point, width: f64) -> PathEl {
    let PathEl::CurveTo(a, b, to) = element else { return element };
    let nearest = (1e-6 * from.distance_squared(to)).min((width / 8.0).powi(2));
    let snap = |own: Point, end: Point| if own.distance_squared(end) < nearest { end } else { own };
    PathEl::CurveTo(snap(a, from), snap(b, to), to)
}

pub(super) fn fill_rule(path: &usvg::Path) -> FillRule {
    match path.fill().map(usvg::Fill::rule) {
        Some(usvg::FillRule::EvenOdd) => FillRule::EvenOdd,
        _ => FillRule::NonZero,
    }
}

fn blend(mode: BlendMode) -> Blend {
    match mode {
        BlendMode::Normal => Blend::Normal,
        BlendMode::Multiply => Blend::Multiply,
        BlendMode::Screen => Blend::Screen,
        BlendMode::Overlay => Blend::Overlay,
        BlendMode::Darken => Blend::Darken,
        BlendMode::Lighten => Blend::Lighten,
        BlendMode::ColorDodge => Blend::ColorDodge,
        BlendMode::ColorBurn => Blend::ColorBurn,
        BlendMode::HardLight => Blend::HardLight,
        BlendMode::SoftLight => Blend::SoftLight,
        BlendMode::Difference => Blend::Difference,
        BlendMode::Exclusion => Blend::Exclusion,
        BlendMode::Hue => Blend::Hue,
        BlendMode::Saturation => Blend::Saturation,
        BlendMode::Color => Blend::Color,
        BlendMode::Luminosity => Blend::Luminosity,
        BlendMode::PlusLighter => Blend::Plus,
    }
}
