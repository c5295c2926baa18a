//! Lengths, transforms and viewports.

use kurbo::{Affine, Rect, Size, Vec2};
use roxmltree::Node;
use svgtypes::{Align, AspectRatio, Length, LengthUnit, ViewBox};

use crate::drawing::Unit;
use crate::error::{Error, Result};
use crate::formats::decode::excerpt;

pub(super) fn invalid(name: &str, value: &str) -> Error {
    Error::invalid(format!("{name}={} is not valid", excerpt(value)))
}

fn parsed(node: Node<'_, '_>, name: &str) -> Result<Option<Length>> {
    let text = node.attribute(name).map(str::trim).filter(|text| !["", "auto"].contains(text));
    text.map(|text| text.parse().map_err(|_| invalid(name, text))).transpose()
}

/// A length in user units. A percentage is of `viewport`, in the direction that the name implies.
pub(super) fn length(node: Node<'_, '_>, name: &str, viewport: Size) -> Result<Option<f64>> {
    /// The size of text is not followed; this is the usual one.
    const EM: f64 = 16.0;
    let whole = match name {
        "r" => viewport.to_vec2().length() / std::f64::consts::SQRT_2,
        _ if name.contains('x') || name == "width" => viewport.width,
        _ => viewport.height,
    };
    let pixels = |unit| match unit {
        LengthUnit::None | LengthUnit::Px => 1.0,
        LengthUnit::In => 96.0,
        LengthUnit::Cm => 96.0 / 2.54,
        LengthUnit::Mm => 96.0 / 25.4,
        LengthUnit::Pt => 96.0 / 72.0,
        LengthUnit::Pc => 16.0,
        LengthUnit::Ex => 0.5 * EM,
        LengthUnit::Percent => 0.01 * whole,
        _ => EM,
    };
    Ok(parsed(node, name)?.map(|length| length.number * pixels(length.unit)))
}

pub(super) fn transform(text: &str) -> Option<Affine> {
    let svgtypes::Transform { a, b, c, d, e, f } = text.parse().ok()?;
    Some(Affine::new([a, b, c, d, e, f]))
}

pub(super) fn view_box(node: Node<'_, '_>) -> Option<Rect> {
    let ViewBox { x, y, w, h } = node.attribute("viewBox")?.parse().ok()?;
    Some(Rect::from_origin_size((x, y), (w, h)))
}

/// The map that fits an element's `view` into a viewport, as its `preserveAspectRatio` asks.
pub(super) fn fit(node: Node<'_, '_>, view: Rect, size: Size) -> Affine {
    let asked = node.attribute("preserveAspectRatio").and_then(|text| text.parse().ok());
    let AspectRatio { align, slice, .. } = asked.unwrap_or_default();
    let (x, y) = (size.width / view.width(), size.height / view.height());
    let even = if slice { x.max(y) } else { x.min(y) };
    let (x, y) = if align == Align::None { (x, y) } else { (even, even) };
    let (right, down) = match align {
        Align::None | Align::XMinYMin => (0.0, 0.0),
        Align::XMidYMin => (0.5, 0.0),
        Align::XMaxYMin => (1.0, 0.0),
        Align::XMinYMid => (0.0, 0.5),
        Align::XMidYMid => (0.5, 0.5),
        Align::XMaxYMid => (1.0, 0.5),
        Align::XMinYMax => (0.0, 1.0),
        Align::XMidYMax => (0.5, 1.0),
        Align::XMaxYMax => (1.0, 1.0),
    };
    let spare = Vec2::new(
        right * (size.width - x * view.width()),
        down * (size.height - y * view.height()),
    );
    Affine::translate(-view.origin().to_vec2()).then_scale_non_uniform(x, y).then_translate(spare)
}

/// What the root element says of the coordinates inside it.
pub(super) struct Page {
    /// From user units, y down, to drawing units, y up. The origin stays where it is.
    pub(super) map: Affine,
    pub(super) unit: Unit,
    /// In user units.
    pub(super) size: Size,
}

impl Page {
    pub(super) fn new(root: Node<'_, '_>) -> Self {
        /// What browsers give a picture that has no size.
        const UNSIZED: Size = Size::new(300.0, 150.0);
        let side = |name| length(root, name, Size::ZERO).ok().flatten().filter(|&side| side > 0.0);
        let (width, height, view) = (side("width"), side("height"), view_box(root));
        let pixels = match (view, width, height) {
            (Some(view), Some(width), Some(height)) => {
                let [x, _, _, y, ..] = fit(root, view, Size::new(width, height)).as_coeffs();
                [x, y]
            }
            (Some(view), Some(width), None) => [width / view.width(); 2],
            (Some(view), None, Some(height)) => [height / view.height(); 2],
            _ => [1.0; 2],
        };
        let millimetres = pixels.map(|pixels| pixels * Unit::Pixel.millimetres());
        let stated = parsed(root, if width.is_some() { "width" } else { "height" }).ok().flatten();
        let unit = drawing_unit(stated.map(|length| length.unit), millimetres[0]);
        let [x, y] = millimetres
            .map(|length| if is(unit, length) { 1.0 } else { length / unit.millimetres() });

        // Fairline moves a drawing that is far from the origin, and says from where.
        let moved = root.attribute("data-fairline-origin").unwrap_or_default();
        let origin = svgtypes::PointsParser::from(moved).next().unwrap_or_default();
        let map = Affine::translate((origin.0, -origin.1)).then_scale_non_uniform(x, -y);
        let own_size = Size::new(width.unwrap_or(UNSIZED.width), height.unwrap_or(UNSIZED.height));
        Self { map, unit, size: view.map_or(own_size, |view| view.size()) }
    }
}

fn is(unit: Unit, millimetres: f64) -> bool {
    (millimetres / unit.millimetres() - 1.0).abs() < 1e-12
}

/// The user unit, if it is one that CAD programs know, and otherwise that of the page's size.
fn drawing_unit(stated: Option<LengthUnit>, millimetres: f64) -> Unit {
    use Unit::{Centimetre, Foot, Inch, Kilometre, Metre, Micrometre, Mil, Millimetre, Yard};
    let of_page = match stated {
        Some(LengthUnit::Mm | LengthUnit::Pt | LengthUnit::Pc) => Millimetre,
        Some(LengthUnit::Cm) => Centimetre,
        Some(LengthUnit::In) => Inch,
        _ => return Unit::Pixel,
    };
    let known = [Micrometre, Millimetre, Centimetre, Metre, Kilometre, Mil, Inch, Foot, Yard];
    known.into_iter().find(|&unit| is(unit, millimetres)).unwrap_or(of_page)
}
