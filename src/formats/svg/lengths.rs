//! Lengths, transforms and viewports.

use kurbo::{Affine, Rect, Size, Vec2};
use roxmltree::Node;
use svgtypes::{Align, AspectRatio, Number, ViewBox};

use super::faults::Faults;

/// The usual size of text, in pixels.
pub(super) const MEDIUM: f64 = 16.0;

/// The direction of a length, which says what a percentage is of.
#[derive(Clone, Copy)]
pub(super) enum Axis {
    X,
    Y,
    Both,
}

/// What relative lengths are relative to, in user units.
#[derive(Clone, Copy)]
pub(super) struct Scales {
    pub(super) viewport: Size,
    /// The size of the element's text, and of the root's.
    pub(super) em: f64,
    pub(super) rem: f64,
    /// The page's size in pixels.
    pub(super) page: Size,
}

/// A number, and its unit in lower case.
pub(super) fn quantity(text: &str) -> Option<(f64, String)> {
    let text = text.trim();
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == '%');
    Some((number.parse::<Number>().ok()?.0, text[number.len()..].to_ascii_lowercase()))
}

impl Scales {
    pub(super) fn length(&self, text: &str, axis: Axis) -> Option<f64> {
        let (number, unit) = quantity(text)?;
        let pixels = match (&*unit, axis) {
            ("" | "px", _) => 1.0,
            ("in", _) => 96.0,
            ("cm", _) => 96.0 / 2.54,
            ("mm", _) => 96.0 / 25.4,
            ("q", _) => 24.0 / 25.4,
            ("pt", _) => 96.0 / 72.0,
            ("pc", _) => 16.0,
            ("em", _) => self.em,
            ("ex" | "ch", _) => 0.5 * self.em,
            ("rem", _) => self.rem,
            ("vw", _) => 0.01 * self.page.width,
            ("vh", _) => 0.01 * self.page.height,
            ("vmin", _) => 0.01 * self.page.min_side(),
            ("vmax", _) => 0.01 * self.page.max_side(),
            ("%", Axis::X) => 0.01 * self.viewport.width,
            ("%", Axis::Y) => 0.01 * self.viewport.height,
            ("%", Axis::Both) => 0.01 * self.viewport.to_vec2().length() / std::f64::consts::SQRT_2,
            _ => return None,
        };
        Some(number * pixels)
    }

    /// An attribute in user units. One that is not valid counts as absent.
    pub(super) fn attribute(&self, node: Node<'_, '_>, name: &str, faults: &Faults) -> Option<f64> {
        let text =
            node.attribute(name).map(str::trim).filter(|text| !["", "auto"].contains(text))?;
        let axis = match name {
            "r" => Axis::Both,
            _ if name.contains('x') || name == "width" => Axis::X,
            _ => Axis::Y,
        };
        let length = self.length(text, axis);
        if length.is_none() {
            faults.invalid(node, name, text);
        }
        length
    }

    /// The value of `font-size` in a child.
    pub(super) fn font_size(&self, text: &str) -> Option<f64> {
        let named = [
            ("xx-small", 9.0),
            ("x-small", 10.0),
            ("small", 13.0),
            ("medium", MEDIUM),
            ("large", 18.0),
            ("x-large", 24.0),
            ("xx-large", 32.0),
            ("smaller", self.em / 1.2),
            ("larger", self.em * 1.2),
        ];
        let of_text = Self { viewport: Size::new(self.em, self.em), ..*self };
        let named = named.into_iter().find(|(name, _)| text.eq_ignore_ascii_case(name));
        named
            .map(|(_, size)| size)
            .or_else(|| of_text.length(text, Axis::X))
            .filter(|&size| size >= 0.0)
    }

    /// The size in the `font` shorthand, where a plain number is a weight.
    pub(super) fn shorthand_size(&self, text: &str) -> Option<f64> {
        let words = text.split([' ', '/']).filter(|word| word.parse::<f64>().is_err());
        words.take(8).find_map(|word| self.font_size(word))
    }
}

/// CSS writes the same transforms with units.
pub(super) fn transform(text: &str) -> Option<Affine> {
    let plain =
        if text == "none" { String::new() } else { text.replace("px", "").replace("deg", "") };
    let svgtypes::Transform { a, b, c, d, e, f } = plain.parse().ok()?;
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
