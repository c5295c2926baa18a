//! A group with a filter, which resvg draws whole.

use std::sync::{Mutex, PoisonError};

use kurbo::{Affine, CubicBez, Rect, Vec2};
use tiny_skia::Pixmap;
use usvg::Node;
use usvg::filtra_types::Primitive;

use crate::error::{Result, guarded};
use crate::limits::{FILTER_WORK, Limit};
use crate::outline::stretches;
use crate::paint::skia::{double, elements, rect, single};
use crate::paint::{Bitmap, Painter};

const BUFFERS: Limit = Limit::new(1 << 27, "pixels in the buffers of one filtered group");

/// resvg leaves out what lies more than twice the size of its pixmap away, though a blur may bring it
/// in. So a pixmap is larger than the part that is shown by this many pixels.
const MARGIN: f64 = 128.0;

/// The operations on a pixel that take as long as making a dash, or starting a filter primitive.
const STEP: f64 = 256.0;

#[derive(Debug)]
pub(super) struct Filtered {
    node: Node,
    /// In the coordinates round the group.
    bounds: Rect,
    /// resvg moves the node back by this much.
    origin: Vec2,
}

/// What resvg needs to draw something.
#[derive(Clone, Copy, Default)]
struct Needs {
    /// The most pixels that it holds at once.
    pixels: f64,
    work: f64,
}

impl Needs {
    fn then(self, next: Self) -> Self {
        Self { pixels: self.pixels.max(next.pixels), work: self.work + next.work }
    }

    /// With some buffers held all the while.
    fn holding(self, pixels: f64) -> Self {
        Self { pixels: self.pixels + pixels, work: self.work + pixels }
    }
}

impl Filtered {
    /// Nothing, if the group paints nothing.
    pub(super) fn new(node: &Node) -> Option<Self> {
        let Node::Group(group) = node else { return None };
        let own = rect(group.layer_bounding_box()?.to_rect());
        let origin = rect(node.abs_layer_bounding_box()?.to_rect()).origin().to_vec2();
        Some(Self {
            node: node.clone(),
            bounds: double(group.transform()).transform_rect_bbox(own),
            origin,
        })
    }

    /// The pixels that are drawn for the sake of those in `area`.
    fn drawn(&self, transform: Affine, area: Rect) -> Rect {
        let whole = transform.transform_rect_bbox(self.bounds).expand();
        area.inflate(MARGIN, MARGIN).intersect(whole).union(area)
    }

    fn needs(&self, transform: Affine, area: Rect) -> Needs {
        let drawn = self.drawn(transform, area);
        let reach = drawn.inflate(2.0 * drawn.width(), 2.0 * drawn.height());
        node_needs(&self.node, transform, [drawn.area(), reach.area()]).holding(drawn.area())
    }
}

impl Painter for Filtered {
    fn bounds(&self) -> Rect {
        self.bounds
    }

    fn work(&self, transform: Affine, area: Rect) -> Result<f64> {
        let Needs { pixels, work } = self.needs(transform, area);
        BUFFERS.check(pixels)?;
        FILTER_WORK.check(work).map(|_| work)
    }

    fn paint(&self, transform: Affine, area: Rect) -> Result<Bitmap> {
        // Large groups take turns, so that memory does not grow with the number of threads.
        static TURN: Mutex<()> = Mutex::new(());
        let is_large = self.needs(transform, area).pixels > (BUFFERS.most / 32) as f64;
        let _turn = is_large.then(|| TURN.lock().unwrap_or_else(PoisonError::into_inner));

        let drawn = self.drawn(transform, area);
        let pixmap = Pixmap::new(drawn.width() as u32, drawn.height() as u32);
        let mut pixmap = pixmap.ok_or_else(|| BUFFERS.exceeded())?;
        let transform =
            transform.pre_translate(self.origin).then_translate(-drawn.origin().to_vec2());
        guarded("resvg", || {
            resvg::render_node(&self.node, single(transform), &mut pixmap.as_mut())
        })?;

        let (mut data, [width, height]) = (pixmap.take(), [area.width(), area.height()]);
        let [left, top, length, stride] =
            [area.x0 - drawn.x0, area.y0 - drawn.y0, width, drawn.width()].map(|n| n as usize);
        for row in 0..height as usize {
            let start = 4 * ((top + row) * stride + left);
            data.copy_within(start..start + 4 * length, 4 * row * length);
        }
        data.truncate(4 * area.area() as usize);
        data.shrink_to_fit();
        Ok(Bitmap { width: width as u32, height: height as u32, data })
    }
}

/// `room` is the most pixels of a layer without a filter, and of one with a filter.
fn node_needs(node: &Node, transform: Affine, room: [f64; 2]) -> Needs {
    let area = |own: Option<usvg::Rect>, transform: Affine| {
        own.map_or(0.0, |own| transform.transform_rect_bbox(rect(own)).expand().area())
    };
    match node {
        Node::Group(group) => group_needs(group, transform, room),
        Node::Text(text) => group_needs(text.flattened(), transform, room),
        Node::Image(image) => {
            let own = f64::from(image.size().width()) * f64::from(image.size().height());
            match image.kind() {
                usvg::ImageKind::SVG(tree) => {
                    group_needs(tree.root(), transform, room).holding(room[0])
                }
                _ => Needs {
                    pixels: own,
                    work: own + room[0].min(area(Some(image.bounding_box()), transform)),
                },
            }
        }
        Node::Path(path) => {
            let paints =
                [path.fill().map(usvg::Fill::paint), path.stroke().map(usvg::Stroke::paint)];
            let covered = area(path.stroke_bounding_box(), transform).min(room[0]);
            let shading: f64 = paints.into_iter().flatten().map(pixel_work).sum();
            let work = covered * shading + outline_work(path, transform, room[0].sqrt());
            let own = Needs { pixels: 0.0, work };
            paints.into_iter().flatten().fold(own, |all, paint| {
                let usvg::Paint::Pattern(pattern) = paint else { return all };
                let transform = transform * double(pattern.transform());
                let tile = area(Some(pattern.rect().to_rect()), transform);
                all.then(group_needs(pattern.root(), transform, [tile, room[1]]).holding(tile))
            })
        }
    }
}

/// The operations for each pixel of a path's bounding box.
fn pixel_work(paint: &usvg::Paint) -> f64 {
    // tiny-skia searches the stops one by one, for several pixels at once.
    let gradient = |own: &usvg::BaseGradient| 1.0 + own.stops().len() as f64 / 8.0;
    match paint {
        // Most of the box is filled in runs or not at all.
        usvg::Paint::Color(_) => 1.0 / 16.0,
        usvg::Paint::LinearGradient(own) => gradient(own),
        usvg::Paint::RadialGradient(own) => gradient(own),
        usvg::Paint::Pattern(_) => 1.0,
    }
}

/// The operations for tiny-skia to scan a path's edges, in a layer of about `side` pixels a side.
fn outline_work(path: &usvg::Path, transform: Affine, side: f64) -> f64 {
    /// It makes no more dashes than this of one path.
    const MOST_DASHES: f64 = 1e6;
    /// Each row of pixels is scanned four times.
    const SCANS: f64 = 4.0;
    let (mut length, mut rows) = (0.0, 0.0);
    for segment in kurbo::segments(elements(path.data())) {
        let CubicBez { p0, p1, p2, p3 } = segment.to_cubic();
        for [from, to] in [[p0, p1], [p1, p2], [p2, p3]] {
            length += from.distance(to);
            rows += ((transform * to).y - (transform * from).y).abs().min(side);
        }
    }
    let mut dashes = 0.0;
    if let Some(stroke) = path.stroke() {
        if let Some(pattern) = stroke.dasharray() {
            let period: f64 = pattern.iter().copied().map(f64::from).sum();
            dashes = (length / period * pattern.len() as f64 / 2.0).min(MOST_DASHES);
        }
        let width = f64::from(stroke.width().get()) * stretches(transform)[0];
        rows = 2.0 * (rows + dashes * width.min(side));
    }
    // The edges on a scanline are kept in order by insertion, and any two of them may cross.
    let on_scanline = rows / side.max(1.0);
    SCANS * rows + on_scanline.powi(2) + STEP * dashes
}

fn group_needs(group: &usvg::Group, outer: Affine, mut room: [f64; 2]) -> Needs {
    let transform = outer * double(group.transform());
    let mut layer = 0.0;
    if group.should_isolate() {
        let Some(own) = group.layer_bounding_box() else { return Needs::default() };
        let own = transform.transform_rect_bbox(rect(own.to_rect())).expand().area();
        layer = own.min(room[usize::from(!group.filters().is_empty())]);
        room[0] = layer;
    }
    let children = group.children().iter().map(|child| node_needs(child, transform, room));
    let mut all = children.fold(Needs::default(), Needs::then);
    let clips =
        std::iter::successors(group.clip_path(), |clip| clip.clip_path()).map(|clip| clip.root());
    let masks = std::iter::successors(group.mask(), |mask| mask.mask()).map(|mask| mask.root());
    let covers = clips.chain(masks).map(|root| group_needs(root, transform, room));
    all = all.then(covers.fold(Needs::default(), |all, own| all.then(own).holding(layer)));
    for filter in group.filters() {
        // A result is held until its last use, and one step has few inputs unless it is a merge.
        let inputs = filter.nodes().iter().map(|node| node.inputs.len()).max().unwrap_or(0);
        let buffers = (filter.nodes().len() / 2).max(inputs) + 1;
        all = all.then(Needs { pixels: layer * buffers as f64, work: 0.0 });
        for node in filter.nodes() {
            let steps = match &node.primitive {
                Primitive::Image(root) => {
                    all = all.then(
                        group_needs(root, transform, [layer; 2]).holding(layer * buffers as f64),
                    );
                    1.0
                }
                Primitive::ConvolveMatrix(matrix) => 1.0 + matrix.kernel.len() as f64 / 4.0,
                Primitive::Turbulence(noise) => 4.0 * f64::from(noise.num_octaves.clamp(1, 24)),
                _ => 2.0 * node.inputs.len().max(1) as f64,
            };
            all.work += layer * steps + STEP;
        }
    }
    all.holding(layer)
}
