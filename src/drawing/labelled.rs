//! Sorting a drawing's curves by the layers of the file that they came from.

use std::borrow::Cow;
use std::sync::Arc;

use kurbo::{Affine, Vec2};
use rustc_hash::FxHashMap;

use super::{Export, Layer};
use crate::outline::label::{Label, Purpose};
use crate::outline::{Curve, Placed};
use crate::paint::{Color, Length, Stroke, Style};

/// The stretches of a curve, each with one label. What is on several layers comes once for each.
pub(crate) fn by_label(curve: &Curve) -> Vec<(Option<&Arc<Label>>, Cow<'_, Curve>)> {
    let labels = |span: usize| &curve.origin(span).labels;
    let spans = || 0..curve.span_count();
    let mut all: Vec<_> = if spans().all(|span| labels(span) == labels(0)) {
        let each =
            labels(0).all().iter().map(Some).chain(labels(0).all().is_empty().then_some(None));
        each.map(|label| (label, Cow::Borrowed(curve))).collect()
    } else {
        let copies = spans().map(|span| labels(span).all().len()).max().unwrap_or(0);
        let label =
            |copy, span| Some(labels(span).all().get(copy)).filter(|l| copy == 0 || l.is_some());
        let stretches = (0..copies).flat_map(|copy| curve.chunks(|span| label(copy, span)));
        stretches.map(|(label, stretch)| (label, Cow::Owned(stretch))).collect()
    };
    // A part is engraved before it is cut loose.
    all.sort_by_key(|(label, _)| label.is_none_or(|label| label.purpose != Purpose::Engrave));
    all
}

/// Curves that are painted alike, and the name of the layer that they are on.
pub(crate) type Named = (Option<String>, Layer);

impl Export {
    /// What SVG and PDF paint, from the bottom up.
    ///
    /// Black ink takes the colour of a curve's layer. One path has one colour, so a shape whose
    /// curves differ in layer or colour is not filled, unless its style asks for some other fill.
    pub(crate) fn painted(&self) -> Vec<Named> {
        let are_lines = |a: &Layer, b: &Layer| {
            !a.style.fill.is_visible() && a.style.group.is_none() && a.style == b.style
        };
        let mut painted = Vec::new();
        for run in self.layers.chunk_by(are_lines) {
            let placed = run.iter().flat_map(|layer| layer.placed.clone()).collect();
            let layer = Layer { placed, fill_rule: run[0].fill_rule, style: run[0].style.clone() };
            let (fill, shading) = (layer.style.fill, &layer.style.shading);
            let is_plain = shading.is_none()
                && [Color::BLACK, Color::WHITE, Color::TRANSPARENT].contains(&fill);
            let mut labels =
                layer.curves().flat_map(|(curve, _)| by_label(curve)).map(|(label, _)| label);
            let first = labels.next().flatten().cloned();
            let is_one = labels.all(|label| label == first.as_ref());
            drop(labels);
            match first.filter(|label| !label.is_default()) {
                _ if !is_one && is_plain => painted.extend(self.lines(&layer)),
                Some(label) if is_one => {
                    let style = self.style(&layer.style, &label);
                    painted.push((Some(label.layer.clone()), Layer { style, ..layer }));
                }
                _ => painted.push((None, layer)),
            }
        }
        painted
    }

    /// A layer of lines for each label. The file's layer with the largest contour comes last.
    fn lines(&self, layer: &Layer) -> Vec<Named> {
        let mut groups: Vec<(Option<&Arc<Label>>, Vec<Curve>)> = Vec::new();
        let mut places = FxHashMap::default();
        let mut ranks = FxHashMap::<Option<&str>, (bool, u64)>::default();
        for (curve, offset) in self.in_order(layer.curves()) {
            for (label, stretch) in by_label(curve) {
                let rank = ranks.entry(label.map(|label| &*label.layer)).or_default();
                let is_cut = label.is_none_or(|label| label.purpose != Purpose::Engrave);
                let area = if curve.is_closed() { curve.area().abs() } else { 0.0 };
                *rank = (is_cut, area.to_bits()).max(*rank);
                let at = *places.entry(label.map(Arc::as_ptr)).or_insert(groups.len());
                groups.extend((at == groups.len()).then(|| (label, Vec::new())));
                groups[at].1.push(stretch.transformed(Affine::translate(offset)));
            }
        }
        groups.sort_by_key(|(label, _)| {
            let name = label.map(|label| &*label.layer);
            (ranks[&name], name)
        });
        let lines = Style::fill(Color::TRANSPARENT).stroke(layer.style.open_stroke());
        let named = |(label, curves): (Option<&Arc<Label>>, Vec<Curve>)| {
            let style = label.map_or_else(|| lines.clone(), |label| self.style(&lines, label));
            let placed = vec![Placed { curves: curves.into(), offset: Vec2::ZERO }];
            (
                label.map(|label| label.layer.clone()),
                Layer { placed, fill_rule: layer.fill_rule, style },
            )
        };
        groups.into_iter().map(named).collect()
    }

    /// A style with a label's colours in place of black, and with its dashes.
    fn style(&self, style: &Style, label: &Label) -> Style {
        let ink = label.ink().map_or([0; 3], |ink| ink.rgb());
        let paint = |own: Color, [red, green, blue]: [u8; 3]| {
            if own == Color::BLACK { Color::rgb(red, green, blue) } else { own }
        };
        let mut painted =
            Style { fill: paint(style.fill, label.fill.unwrap_or(ink)), ..style.clone() };
        if style.stroke.is_some() || label.fill.is_some() || !label.pattern().is_empty() {
            let stroke = style.open_stroke();
            let dashes = match &stroke.dashes[..] {
                [] => dashes(label.pattern(), self.cutting.dash_scale),
                own => own.to_vec(),
            };
            painted.stroke = Some(Stroke { color: paint(stroke.color, ink), dashes, ..stroke });
        }
        painted
    }
}

/// A line type's pattern as dashes and gaps in turn. A dot becomes a short dash.
fn dashes(pattern: &[f64], scale: f64) -> Vec<Length> {
    const DOT: f64 = 0.03;
    let period: f64 = pattern.iter().map(|part| part.abs()).sum();
    if !pattern.iter().any(|&part| part < 0.0) || !(scale * period).is_normal() {
        return Vec::new();
    }
    let mut lengths = vec![0.0];
    for &part in pattern {
        if (part < 0.0) != (lengths.len() % 2 == 0) {
            lengths.push(0.0);
        }
        let last = lengths.len() - 1;
        lengths[last] += if part == 0.0 { DOT * period } else { part.abs() };
    }
    lengths.resize(lengths.len().next_multiple_of(2), 0.0);
    lengths.into_iter().map(|length| Length::Units(scale * length)).collect()
}
