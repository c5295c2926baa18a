//! The layers of an SVG file: those that it names, and its colours.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tone::{is_ink, rgb};
use super::walk::Figure;
use crate::formats::purpose;
use crate::outline::label::{Ink, Label, Labels, LineType, Look, Purpose};

const NAMES: [([u8; 3], &str); 7] = [
    ([0, 0, 0], "black"),
    ([255, 0, 0], "red"),
    ([0, 255, 0], "green"),
    ([0, 0, 255], "blue"),
    ([255, 255, 0], "yellow"),
    ([0, 255, 255], "cyan"),
    ([255, 0, 255], "magenta"),
];

/// Gives each colour a layer, within any layers that the file names.
pub(super) struct Labeller<'a> {
    /// The colours on each named layer, and on none.
    colors: FxHashMap<Option<&'a str>, FxHashSet<[u8; 3]>>,
    line_types: FxHashMap<Vec<u64>, Arc<LineType>>,
    known: FxHashMap<Key<'a>, Labels>,
}

/// A layer, a colour, another for the fill, and a pattern of dashes.
type Key<'a> = (Option<&'a str>, [u8; 3], Option<[u8; 3]>, Vec<u64>);

impl<'a> Labeller<'a> {
    pub(super) fn new(figures: &[Figure<'a>]) -> Self {
        let mut colors = FxHashMap::<_, FxHashSet<_>>::default();
        for figure in figures {
            let color = [figure.stroke, figure.fill].into_iter().find(|&color| is_ink(color));
            colors.entry(figure.layer).or_default().extend(color.map(rgb));
        }
        Self { colors, line_types: FxHashMap::default(), known: FxHashMap::default() }
    }

    /// Those of a figure's stroke if it is `stroked`, and otherwise of its fill.
    pub(super) fn labels(&mut self, figure: &Figure<'a>, stroked: bool, filled: bool) -> Labels {
        let color = if stroked { figure.stroke } else { figure.fill };
        let color = if is_ink(color) { rgb(color) } else { [0; 3] };
        let fill = (stroked && filled).then(|| rgb(figure.fill)).filter(|&fill| fill != color);
        let pattern = if stroked { &figure.pattern[..] } else { &[] };
        let bits: Vec<u64> = pattern.iter().map(|part| part.to_bits()).collect();
        let Self { colors, line_types, known } = self;
        let label = || {
            let own = &colors[&figure.layer];
            let is_only = own.iter().take(2).all(|other| *other == color);
            let named =
                NAMES.iter().find(|(known, _)| *known == color).map(|(_, name)| name.to_string());
            let named = named
                .unwrap_or_else(|| format!("rgb-{:02x}{:02x}{:02x}", color[0], color[1], color[2]));
            let (layer, otherwise) = match figure.layer {
                Some(layer) if is_only => (layer.to_owned(), Purpose::Cut),
                Some(layer) => (format!("{layer} {named}"), Purpose::Unknown),
                None if is_only && color == [0; 3] && colors.len() == 1 => {
                    ("0".into(), Purpose::Cut)
                }
                None => (named, Purpose::Unknown),
            };
            let name = format!("DASHED{}", line_types.len() + 1);
            let line_type = (!pattern.is_empty()).then(|| {
                let new = || Arc::new(LineType { name, pattern: pattern.to_vec() });
                line_types.entry(bits.clone()).or_insert_with(new).clone()
            });
            let otherwise = if line_type.is_some() { Purpose::Engrave } else { otherwise };
            let purpose = figure.layer.and_then(purpose::of_layer).unwrap_or(otherwise);
            let of_layer = Look { ink: Some(Ink::Rgb(color)), line_type: None };
            Label {
                layer,
                of_layer,
                own: Look { ink: None, line_type },
                fill,
                purpose,
                is_chosen: false,
            }
            .into()
        };
        known.entry((figure.layer, color, fill, bits.clone())).or_insert_with(label).clone()
    }
}
