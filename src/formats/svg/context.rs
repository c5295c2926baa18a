//! What an element inherits and passes on: its transform, its paint and its lengths.

use kurbo::{Affine, Cap};
use svgtypes::NumberListParser;

use super::lengths::{self, Axis, Scales};
use super::style::Properties;
use crate::outline::FillRule;
use crate::paint::Color;

/// A fill or a stroke, as far as it matters to outlines.
#[derive(Clone, Copy)]
enum Source {
    CurrentColor,
    Flat(Color),
    /// A gradient or a pattern, with its greatest opacity. It counts as grey.
    Server(f64),
}

/// The most dashes and gaps that a DXF line type can hold.
const MOST_DASHES: usize = 12;

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) map: Affine,
    pub(super) scales: Scales,
    /// The name of the layer that the element is in.
    pub(super) layer: Option<&'a str>,
    pub(super) fill_rule: FillRule,
    pub(super) visible: bool,
    pub(super) stroke_width: f64,
    pub(super) cap: Cap,
    dashes: [f64; MOST_DASHES],
    /// Of the fill and of the stroke.
    paints: [Source; 2],
    opacities: [f64; 2],
    /// That of the element and all those round it.
    opacity: f64,
    color: Color,
}

impl<'a> Context<'a> {
    pub(super) fn new(map: Affine, scales: Scales) -> Self {
        Self {
            map,
            scales,
            layer: None,
            fill_rule: FillRule::NonZero,
            visible: true,
            stroke_width: 1.0,
            cap: Cap::Butt,
            dashes: [0.0; MOST_DASHES],
            paints: [Color::BLACK, Color::TRANSPARENT].map(Source::Flat),
            opacities: [1.0; 2],
            opacity: 1.0,
            color: Color::BLACK,
        }
    }

    /// The context inside an element. `server` gives the opacity of the gradient or pattern with an id.
    pub(super) fn inside(
        &self,
        own: &Properties<'_>,
        server: impl Fn(&str) -> Option<f64>,
    ) -> Self {
        let em = own.get("font-size", |text| self.scales.font_size(text));
        let em = em.or_else(|| own.quiet("font", |text| self.scales.shorthand_size(text)));
        let scales = Scales { em: em.unwrap_or(self.scales.em), ..self.scales };
        let length = |text: &str| scales.length(text, Axis::Both).filter(|&length| length >= 0.0);
        let paint = |text: &str| match text {
            // Only a `use` gives these a meaning here, and it passes its own paint on.
            "context-fill" => Some(self.paints[0]),
            "context-stroke" => Some(self.paints[1]),
            _ => paint(text, &server),
        };
        let paint = |name, outer| own.get(name, paint).unwrap_or(outer);
        let share = |name, outer| own.get(name, share).unwrap_or(outer);
        let rules = [("nonzero", FillRule::NonZero), ("evenodd", FillRule::EvenOdd)];
        let caps = [("butt", Cap::Butt), ("round", Cap::Round), ("square", Cap::Square)];
        let shown = [("visible", true), ("hidden", false), ("collapse", false)];
        let dashes = own.quiet("stroke-dasharray", |text| {
            let parts = text.split([' ', ',']).filter(|part| !["", "none"].contains(part));
            let parts: Vec<f64> = parts.take(MOST_DASHES).map(length).collect::<Option<_>>()?;
            // An odd number of lengths is gone through twice.
            let mut twice = parts.iter().chain(if parts.len() % 2 == 1 { &parts[..] } else { &[] });
            Some(std::array::from_fn(|_| twice.next().copied().unwrap_or(0.0)))
        });
        Self {
            map: self.map * own.get("transform", lengths::transform).unwrap_or_default(),
            scales,
            layer: self.layer,
            fill_rule: own.keyword("fill-rule", &rules).unwrap_or(self.fill_rule),
            visible: own.keyword("visibility", &shown).unwrap_or(self.visible),
            stroke_width: own.get("stroke-width", length).unwrap_or(self.stroke_width),
            cap: own.keyword("stroke-linecap", &caps).unwrap_or(self.cap),
            dashes: dashes.unwrap_or(self.dashes),
            paints: [paint("fill", self.paints[0]), paint("stroke", self.paints[1])],
            opacities: [
                share("fill-opacity", self.opacities[0]),
                share("stroke-opacity", self.opacities[1]),
            ],
            opacity: self.opacity * share("opacity", 1.0),
            color: own.get("color", color).flatten().unwrap_or(self.color),
        }
    }

    /// The colours of the fill and of the stroke, with every opacity applied.
    pub(super) fn colors(&self) -> [Color; 2] {
        let shown = [1.0, f64::from(self.stroke_width > 0.0)];
        [0, 1].map(|which| {
            let color = match self.paints[which] {
                Source::CurrentColor => self.color,
                Source::Flat(color) => color,
                Source::Server(opacity) => {
                    Color::rgba(128, 128, 128, (255.0 * opacity).ceil() as u8)
                }
            };
            let [red, green, blue, alpha] = color.to_rgba();
            let alpha = f64::from(alpha) * self.opacities[which] * self.opacity * shown[which];
            Color::rgba(red, green, blue, alpha.ceil() as u8)
        })
    }

    /// Whether the fill, and whether the stroke, is a gradient or a pattern.
    pub(super) fn servers(&self) -> [bool; 2] {
        self.paints.map(|paint| matches!(paint, Source::Server(_)))
    }

    /// The stroke's dashes in drawing units, with gaps below zero. It is empty for a solid line.
    pub(super) fn pattern(&self) -> Vec<f64> {
        let scale = self.map.determinant().abs().sqrt().min(1e30);
        let pairs = self.dashes.chunks(2).filter(|pair| pair[1] > 0.0);
        pairs.flat_map(|pair| [scale * pair[0].min(1e30), -scale * pair[1].min(1e30)]).collect()
    }
}

/// An opacity, as a number or a percentage.
pub(super) fn share(text: &str) -> Option<f64> {
    let (number, whole) = text.strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
    let mut numbers = NumberListParser::from(number);
    let first = numbers.next()?.ok().filter(|_| numbers.next().is_none())?;
    Some((first / whole).clamp(0.0, 1.0))
}

/// The inner `None` is `currentColor`.
fn color(text: &str) -> Option<Option<Color>> {
    let text = text.split_once("icc-color").map_or(text, |(plain, _)| plain.trim_end());
    if text.eq_ignore_ascii_case("currentColor") {
        return Some(None);
    }
    // The parser takes hexadecimal digits without `#`, which browsers do not.
    text.parse().ok().filter(|_| !text.bytes().all(|byte| byte.is_ascii_hexdigit())).map(Some)
}

/// A reference to nothing gives the colour after it, or else no paint.
fn paint(text: &str, server: impl Fn(&str) -> Option<f64>) -> Option<Source> {
    let flat = |text| Some(color(text)?.map_or(Source::CurrentColor, Source::Flat));
    let Some((link, fallback)) = text.strip_prefix("url(").and_then(|rest| rest.split_once(')'))
    else {
        return flat(text);
    };
    match link.trim_matches([' ', '"', '\'']).strip_prefix('#').and_then(server) {
        Some(opacity) => Some(Source::Server(opacity)),
        None if fallback.trim().is_empty() => Some(Source::Flat(Color::TRANSPARENT)),
        None => flat(fallback.trim()),
    }
}
