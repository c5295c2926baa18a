//! Which part of a drawing is shown, and how large.

use kurbo::{Point, Rect, Size, Vec2};

use super::{Drawing, Unit};
use crate::error::{Error, Result, positive};
use crate::flatten::ToPixels;
use crate::limits;

/// The longer side, in pixels, of a drawing that is given no size.
const DEFAULT_SIDE: f64 = 1024.0;

/// The room that the default view leaves for a curvature comb, as a share of the longer side.
pub(super) const COMB_REACH: f64 = 0.08;

#[derive(Clone, Copy, Debug)]
pub(super) enum Sizing {
    Unset,
    Scale(f64),
    Fit { width: Option<u32>, height: Option<u32> },
}

impl Sizing {
    pub(super) fn fit(self) -> [Option<u32>; 2] {
        match self {
            Self::Fit { width, height } => [width, height],
            Self::Unset | Self::Scale(_) => [None; 2],
        }
    }
}

/// The picture's place on the drawing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    /// The top left corner, in drawing units.
    pub(crate) origin: Point,
    /// Pixels per drawing unit.
    pub(crate) scale: f64,
    /// In whole pixels, at least one each way. It may be far too large to rasterize.
    pub(crate) size: Size,
}

impl Frame {
    pub(crate) fn to_pixels(self) -> ToPixels {
        ToPixels::flipped(self.origin, self.scale)
    }

    /// The picture's box in drawing units.
    pub(crate) fn view(&self) -> Rect {
        let Size { width, height } = self.size / self.scale;
        Rect::new(self.origin.x, self.origin.y - height, self.origin.x + width, self.origin.y)
    }
}

impl Drawing {
    pub(crate) fn frame(&self) -> Result<Frame> {
        let (area, margin) = match self.view {
            Some(view) => (checked(view)?, 0.0),
            None => self.default_view()?,
        };
        let dpi = self.dpi.map(|dpi| positive("the resolution", dpi)).transpose()?;
        let inches = self.unit.unwrap_or(Unit::Millimetre).millimetres() / Unit::Inch.millimetres();
        let frame = match (self.sizing, dpi) {
            (Sizing::Scale(scale), _) => self.scaled(area, margin, positive("the scale", scale)?),
            (Sizing::Fit { width, height }, _) => {
                let side = |name, pixels: Option<u32>| {
                    pixels.map(|p| positive(name, p.into())).transpose()
                };
                match (side("the width", width)?, side("the height", height)?) {
                    (Some(width), None) if self.is_page => {
                        self.scaled(area, margin, width / area.width())
                    }
                    (None, Some(height)) if self.is_page => {
                        self.scaled(area, margin, height / area.height())
                    }
                    (width, height) => fitted(area, margin, width, height),
                }
            }
            (Sizing::Unset, Some(dpi)) => self.scaled(area, margin, dpi * inches),
            (Sizing::Unset, None) if self.unit == Some(Unit::Pixel) && !self.fill_picture => {
                self.scaled(area, margin, 1.0)
            }
            (Sizing::Unset, None) if area.width() >= area.height() => {
                fitted(area, margin, Some(DEFAULT_SIDE), None)
            }
            (Sizing::Unset, None) => fitted(area, margin, None, Some(DEFAULT_SIDE)),
        };
        if !(1.0 / limits::COORDINATE..limits::COORDINATE).contains(&frame.scale) {
            let (scale, most) = (frame.scale, limits::COORDINATE);
            return Err(Error::limit(format!(
                "a scale of {scale:e} is past the limit of {most:e} either way"
            )));
        }
        Ok(frame)
    }

    /// What to do about a picture that is too large.
    pub(crate) fn advice_on_size(&self) -> String {
        let (Sizing::Unset, Some(dpi)) = (self.sizing, self.dpi) else {
            return "use a smaller size or a view".into();
        };
        let unit = self.unit.unwrap_or(Unit::Millimetre);
        format!(
            "it is true size at {dpi} dpi with a unit of 1 {unit}; `Drawing::unit` sets another"
        )
    }

    /// Whether a scale, width or height was set.
    #[cfg(feature = "formats")]
    pub(crate) fn is_sized(&self) -> bool {
        !matches!(self.sizing, Sizing::Unset)
    }

    /// The box of a page that need not be whole pixels.
    #[cfg(feature = "formats")]
    pub(crate) fn page(&self, frame: &Frame) -> Rect {
        self.view.filter(|_| !self.is_sized()).unwrap_or(frame.view())
    }

    /// A box round everything, with some air, and a further margin in pixels.
    fn default_view(&self) -> Result<(Rect, f64)> {
        let mut margin: f64 = if self.show_knots { 6.0 } else { 2.0 };
        let mut all = self.room;
        for (shape, style) in &self.layers {
            let bounds =
                style.group.as_ref().map_or_else(|| Ok(shape.bounds()), |group| group.bounds())?;
            let Some(mut bounds) = bounds else { continue };
            if let Some(stroke) = &style.stroke {
                stroke.pen(1.0)?;
                let [units, pixels] = stroke.reach();
                (bounds, margin) = (bounds.inflate(units, units), margin.max(pixels));
            }
            all = Some(all.map_or(bounds, |all| all.union(bounds)));
        }
        let all = all.unwrap_or_default();
        limits::check_point(Point::new(all.x0, all.y0))?;
        limits::check_point(Point::new(all.x1, all.y1))?;
        // 4% of the longer side looks right, except round something long and thin like a line of text.
        let (long, short) = (all.size().max_side(), all.size().min_side());
        let air = if long > 0.0 { (0.04 * long).min((0.2 * short).max(0.005 * long)) } else { 1.0 };
        let air = air + if self.show_curvature { COMB_REACH * long } else { 0.0 };
        Ok((all.inflate(air, air), margin))
    }

    fn scaled(&self, area: Rect, margin: f64, scale: f64) -> Frame {
        if self.view.is_some() {
            let size = Size::new(whole(area.width() * scale), whole(area.height() * scale));
            return Frame { origin: Point::new(area.x0, area.y1), scale, size };
        }
        // The drawing's origin falls on a pixel corner, so that a baseline is sharp.
        let pixels = area.scale_from_origin(scale).inflate(margin, margin).expand();
        Frame {
            origin: Point::new(pixels.x0 / scale, pixels.y1 / scale),
            scale,
            size: pixels.size(),
        }
    }
}

fn checked(view: Rect) -> Result<Rect> {
    let Rect { x0, y0, x1, y1 } = view;
    if !(view.is_finite() && x0 < x1 && y0 < y1) {
        return Err(Error::invalid(format!(
            "the view {x0:?},{y0:?},{x1:?},{y1:?} must be finite, with X0 < X1 and Y0 < Y1"
        )));
    }
    limits::check_point(Point::new(x0, y0))?;
    limits::check_point(Point::new(x1, y1))?;
    Ok(view)
}

/// `area`, centred in a picture with the given sides. At least one is given.
fn fitted(area: Rect, margin: f64, width: Option<f64>, height: Option<f64>) -> Frame {
    let sides = [(width, area.width()), (height, area.height())];
    let margin = sides.iter().flat_map(|(side, _)| side).fold(margin, |m, side| m.min(side / 4.0));
    let scales =
        sides.map(|(side, extent)| side.map_or(f64::INFINITY, |s| (s - 2.0 * margin) / extent));
    let scale = scales[0].min(scales[1]);
    let [width, height] =
        sides.map(|(side, extent)| side.unwrap_or(whole(extent * scale + 2.0 * margin)));
    let spare = Vec2::new(width / scale - area.width(), area.height() - height / scale);
    Frame {
        origin: Point::new(area.x0, area.y1) - 0.5 * spare,
        scale,
        size: Size::new(width, height),
    }
}

/// The pixels that cover a length, not counting a sliver that is only rounding.
fn whole(pixels: f64) -> f64 {
    (pixels - 1e-3).ceil().max(1.0)
}
