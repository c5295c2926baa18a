//! A drawing: shapes with their styles, and how they are framed. Every output starts from one.

pub(crate) mod comb;
#[cfg(feature = "formats")]
mod export;
mod frame;
#[cfg(feature = "formats")]
mod labelled;
mod marks;
#[cfg(any(feature = "text", feature = "formats"))]
mod merge;
#[cfg(feature = "formats")]
mod offset;
mod resize;
#[cfg(feature = "formats")]
mod tally;
mod unit;

use kurbo::{Rect, Vec2};
use rustc_hash::{FxHashMap, FxHashSet};

#[cfg(feature = "formats")]
pub(crate) use export::{Crop, Export};
pub(crate) use frame::Frame;
use frame::Sizing;
#[cfg(feature = "formats")]
pub(crate) use labelled::{Named, by_label};
#[cfg(feature = "formats")]
pub use offset::Offset;
pub use resize::Resize;
pub use unit::Unit;

use crate::error::Result;
use crate::limits::Limit;
use crate::outline::{Curve, FillRule, Placed, Shape, check_tolerance};
use crate::paint::{Color, Group, Shared, Stroke, Style};

const SPANS: Limit = Limit::new(8_000_000, "spans fitted for a drawing");

/// The share of a tolerance that fitting splines may use. The stages after it get the rest.
pub(crate) const FIT_SHARE: f64 = 0.3;

/// In pixels. With a tolerance up to this, it makes no visible difference how a curve is approximated.
pub(crate) const UNSEEN: f64 = 0.005;

/// What turns line segments into pixel coverage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rasterizer {
    /// tiny-skia, oversampled 4×4. A glyph's pixels are within 20 levels of 255 of their true area.
    /// Strokes thinner than a pixel, which it cannot sample, are drawn with true area.
    #[default]
    TinySkia,
    /// Each pixel's true area, within 2 levels, also where contours overlap. It is the faster one.
    Exact,
}

/// Shapes with their styles, framed for output. Drawing units have y up.
///
/// By default a drawing shows all its shapes with a margin, on white, about 1024 pixels across.
///
/// ```
/// use fairline::{Color, Contour, Drawing, Style};
///
/// let egg = Contour::closed([(0.0, 0.0), (2.0, 1.5), (0.0, 5.0), (-2.0, 1.5)]).solve()?;
/// let image = Drawing::new().layer(egg, Style::fill(Color::rgb(0, 90, 160))).width(200).render()?;
/// assert_eq!(image.width(), 200);
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Drawing {
    pub(crate) layers: Vec<(Shape, Style)>,
    pub(crate) background: Color,
    pub(crate) rasterizer: Rasterizer,
    pub(crate) tolerance: Option<f64>,
    pub(crate) view: Option<Rect>,
    pub(crate) unit: Option<Unit>,
    pub(crate) dpi: Option<f64>,
    pub(crate) small_png: bool,
    /// Whether the view's top left corner stays on the picture's when a side is rounded up.
    pub(crate) is_page: bool,
    room: Option<Rect>,
    sizing: Sizing,
    fill_picture: bool,
    show_knots: bool,
    show_curvature: bool,
    #[cfg(feature = "formats")]
    pub(crate) cutting: export::Cutting,
    #[cfg(any(feature = "text", feature = "formats"))]
    merge_overlaps: bool,
}

/// A layer whose shape has been fitted with splines.
#[derive(Debug)]
pub(crate) struct Layer {
    pub(crate) placed: Vec<Placed>,
    pub(crate) fill_rule: FillRule,
    pub(crate) style: Style,
}

impl Layer {
    #[cfg(any(feature = "text", feature = "formats"))]
    fn is_stroked(&self) -> bool {
        self.style.stroke.as_ref().is_some_and(|stroke| stroke.color.is_visible())
    }

    /// Every curve, with the offset that puts it in its place.
    pub(crate) fn curves(&self) -> impl Iterator<Item = (&Curve, Vec2)> + Clone {
        self.placed.iter().flat_map(|part| part.curves.iter().map(|curve| (curve, part.offset)))
    }
}

impl Default for Drawing {
    fn default() -> Self {
        Self::new()
    }
}

impl Drawing {
    /// An empty drawing.
    pub fn new() -> Self {
        Self {
            layers: Vec::new(),
            background: Color::WHITE,
            rasterizer: Rasterizer::default(),
            tolerance: None,
            view: None,
            unit: None,
            dpi: None,
            small_png: false,
            is_page: false,
            room: None,
            sizing: Sizing::Unset,
            fill_picture: false,
            show_knots: false,
            show_curvature: false,
            #[cfg(feature = "formats")]
            cutting: export::Cutting::DEFAULT,
            #[cfg(any(feature = "text", feature = "formats"))]
            merge_overlaps: false,
        }
    }

    /// Adds a shape on top of those before it.
    pub fn layer(mut self, shape: impl Into<Shape>, style: Style) -> Self {
        self.layers.push((shape.into(), style));
        self
    }

    /// Adds a group on top of what is there. PNG and SVG show it whole; the formats for cutters get
    /// the outlines of its shapes.
    pub fn group(self, group: Group) -> Self {
        self.shared_group(Shared::new(group))
    }

    pub(crate) fn shared_group(self, group: Shared<Group>) -> Self {
        self.layer(group.lazy_outlines(), Style { group: Some(group), ..Style::default() })
    }

    /// Sets the colour behind the shapes. The default is opaque white.
    pub fn background(self, background: Color) -> Self {
        Self { background, ..self }
    }

    /// Chooses the rasterizer. The default is tiny-skia.
    pub fn rasterizer(self, rasterizer: Rasterizer) -> Self {
        Self { rasterizer, ..self }
    }

    /// Sets the most that the output strays from the true outlines, all stages together: in pixels
    /// for a picture, and in drawing units for SVG, DXF and CSV.
    ///
    /// The default for a picture is 0.004 px, which is one level of 255. For the others it is a
    /// 100,000th of the drawing's size or 0.01 px, whichever is less. The number of segments grows
    /// as `1/√tolerance`.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Shows exactly this part of the drawing, with no margin.
    pub fn view(self, view: Rect) -> Self {
        Self { view: Some(view), ..self }
    }

    /// Makes the default view hold this box too, inked or not.
    #[cfg(feature = "text")]
    pub(crate) fn room_for(self, area: Rect) -> Self {
        Self { room: Some(self.room.map_or(area, |room| room.union(area))), ..self }
    }

    /// Sets the pixels per drawing unit, in place of a width or height.
    pub fn scale(self, scale: f64) -> Self {
        Self { sizing: Sizing::Scale(scale), ..self }
    }

    /// Fits the view to a width in pixels. With a height too, it is centred in that box.
    pub fn width(self, pixels: u32) -> Self {
        Self { sizing: Sizing::Fit { width: Some(pixels), height: self.sizing.fit()[1] }, ..self }
    }

    /// Fits the view to a height in pixels. With a width too, it is centred in that box.
    pub fn height(self, pixels: u32) -> Self {
        Self { sizing: Sizing::Fit { width: self.sizing.fit()[0], height: Some(pixels) }, ..self }
    }

    /// Says how long a drawing unit is, for outputs at true size. Without it, millimetres are
    /// assumed where a size is needed. A drawing in [`Unit::Pixel`] has a scale of 1 by default.
    pub fn unit(self, unit: Unit) -> Self {
        Self { unit: Some(unit), ..self }
    }

    /// Fits a drawing in [`Unit::Pixel`] to the default size, like any other.
    #[cfg(feature = "formats")]
    pub(crate) fn fill_picture(self) -> Self {
        Self { fill_picture: true, ..self }
    }

    /// Records this resolution in a PNG. Unless a scale, width or height is set, the picture then
    /// prints at true size.
    pub fn dpi(self, dpi: f64) -> Self {
        Self { dpi: Some(dpi), ..self }
    }

    /// Marks the input points (blue dots), added knots (small orange dots) and corners (red
    /// squares) in pictures and SVG.
    pub fn show_knots(self, show_knots: bool) -> Self {
        Self { show_knots, ..self }
    }

    /// Draws a curvature comb in pictures and SVG: teeth on the outside of each bend, as long as
    /// the bend is tight.
    pub fn show_curvature(self, show_curvature: bool) -> Self {
        Self { show_curvature, ..self }
    }

    /// Writes only the boundary of what is filled in SVG, DXF and CSV, so that a cutter does not
    /// slice through it, and strokes only that boundary in a picture. Curves stay curves.
    /// Successive layers of the same style become one.
    #[cfg(any(feature = "text", feature = "formats"))]
    pub fn merge_overlaps(self, merge_overlaps: bool) -> Self {
        Self { merge_overlaps, ..self }
    }

    /// The box round every shape, without strokes.
    pub(crate) fn bounds(&self) -> Option<Rect> {
        self.layers.iter().filter_map(|(shape, _)| shape.bounds()).reduce(|a, b| a.union(b))
    }

    /// The layers, fitted with their share of a `tolerance` in drawing units. Parts that cannot show
    /// in a `picture` are left out.
    pub(crate) fn fit(&self, tolerance: f64, picture: Option<&Frame>) -> Result<Vec<Layer>> {
        /// In pixels; more than a knot's mark reaches.
        const MARGIN: f64 = 16.0;
        let is_unmarked = picture.is_some() && !self.show_knots && !self.show_curvature;
        // Other knots would move a sample here and there, or show, and stored pictures must still match.
        let quick = is_unmarked
            && self.rasterizer == Rasterizer::Exact
            && self.tolerance.is_none_or(|tolerance| tolerance <= UNSEEN);
        // A picture shows a group itself, and needs its outlines only to mark them.
        let is_needed = |style: &Style| !is_unmarked || style.group.is_none();
        let needed = self.layers.iter().filter(|(_, style)| is_needed(style));
        let bounds = needed.filter_map(|(shape, _)| shape.bounds()).reduce(|a, b| a.union(b));
        check_tolerance(tolerance, bounds)?;
        // Colour text has the same glyphs in many layers.
        let (mut fitted, mut counted, mut spans) = (FxHashMap::default(), FxHashSet::default(), 0);
        let fit = |(shape, style): &(Shape, Style)| {
            let style = style.of(shape);
            // A comb's teeth are scaled to the whole drawing.
            let near = picture.filter(|_| !self.show_curvature).map(|frame| {
                let [units, pixels] = style.stroke.as_ref().map_or([0.0; 2], Stroke::reach);
                let reach = tolerance + units + (MARGIN + pixels) / frame.scale;
                frame.view().inflate(reach, reach)
            });
            let known = fitted.len();
            let placed = match is_needed(&style) {
                true => shape.fit_sharing(FIT_SHARE * tolerance, near, quick, &mut fitted)?,
                false => Vec::new(),
            };
            if fitted.len() > known {
                let new = placed.iter().filter(|part| counted.insert(part.curves.as_ptr()));
                spans +=
                    new.flat_map(|part| part.curves.iter()).map(Curve::span_count).sum::<usize>();
                SPANS.check(spans as f64).map_err(|_| SPANS.exceeded())?;
            }
            Ok(Layer { placed, fill_rule: shape.fill_rule, style })
        };
        self.layers.iter().map(fit).collect()
    }

    /// The layers and marks of a picture, and what is left of its `tolerance` in pixels.
    pub(crate) fn picture_layers(
        &self,
        tolerance: f64,
        frame: &Frame,
    ) -> Result<(Vec<Layer>, f64)> {
        let mut layers = self.fit(tolerance / frame.scale, Some(frame))?;
        let marks = self.marks(&layers, frame);
        #[cfg(any(feature = "text", feature = "formats"))]
        if self.merge_overlaps && layers.iter().any(Layer::is_stroked) {
            let mut layers = self.merge_stroked(layers, frame, tolerance / frame.scale)?;
            layers.extend(marks);
            return Ok((layers, (1.0 - FIT_SHARE - merge::MERGE_SHARE) * tolerance));
        }
        layers.extend(marks);
        Ok((layers, (1.0 - FIT_SHARE) * tolerance))
    }

    /// The marks that were asked for, to go over the fitted `layers`.
    pub(crate) fn marks(&self, layers: &[Layer], frame: &Frame) -> Vec<Layer> {
        let comb = self.show_curvature.then(|| comb::layers(layers, frame));
        let knots = self.show_knots.then(|| marks::knots(layers, frame));
        comb.into_iter().chain(knots).flatten().collect()
    }
}
