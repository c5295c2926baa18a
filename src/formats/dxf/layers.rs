//! The tables of layers and line types, and the labels that entities get from them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::names::Names;
use super::tags::Record;
use crate::formats::purpose;
use crate::outline::label::{Ink, Label, LineType, Look, Purpose};

/// The most parts in a pattern that AutoCAD allows.
const MOST_DASHES: usize = 12;

/// Why a layer is not shown. Only a frozen one hides the whole of a block inserted on it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Hidden {
    Off,
    Frozen,
    NotPlotted,
}

/// Where an entity gets its colour or its line type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum By<T> {
    #[default]
    Layer,
    Block,
    Own(T),
}

impl<T> By<T> {
    fn own(self) -> Option<T> {
        if let Self::Own(own) = self { Some(own) } else { None }
    }
}

/// An entity's layer, colour and line type. Names are given by their numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Attributes {
    pub(super) layer: usize,
    ink: By<Ink>,
    line_type: By<u32>,
}

pub(super) struct Layers {
    pub(super) names: Names,
    pub(super) line_type_names: Names,
    /// `$LTSCALE`
    pub(super) dash_scale: f64,
    hidden: FxHashMap<usize, Hidden>,
    looks: FxHashMap<usize, Attributes>,
    patterns: FxHashMap<u32, Vec<f64>>,
}

impl Layers {
    pub(super) fn new(names: Names, line_type_names: Names) -> Self {
        let (hidden, looks, patterns) = Default::default();
        Self { names, line_type_names, dash_scale: 1.0, hidden, looks, patterns }
    }

    /// Those of an entity, or with code 2 for the name, of a LAYER. A value that is no number is passed over.
    pub(super) fn attributes(&mut self, record: &Record<'_>, name: i16) -> Attributes {
        let layer =
            self.names.number(record.text(name).filter(|name| !name.is_empty()).unwrap_or(b"0"));
        let ink =
            match (record.integer(420, -1).unwrap_or(-1), record.integer(62, 256).unwrap_or(256)) {
                (color @ 0.., _) => Ink::Rgb([16, 8, 0].map(|shift| (color >> shift) as u8)).into(),
                (_, 0) => By::Block,
                (_, index) => u8::try_from(index.unsigned_abs())
                    .map_or(By::Layer, |index| Ink::Indexed(index).into()),
            };
        let line_type = match record.text(6).unwrap_or_default() {
            name if name.is_empty() || name.eq_ignore_ascii_case(b"ByLayer") => By::Layer,
            name if name.eq_ignore_ascii_case(b"ByBlock") => By::Block,
            name => By::Own(self.line_type_names.number(name) as u32),
        };
        Attributes { layer, ink, line_type }
    }

    pub(super) fn add_layer(&mut self, record: &Record<'_>) {
        let look = self.attributes(record, 2);
        self.looks.insert(look.layer, look);
        let reasons = [
            (record.integer(70, 0).is_ok_and(|flags| flags & 1 != 0), Hidden::Frozen),
            (record.integer(62, 7).is_ok_and(|colour| colour < 0), Hidden::Off),
            (record.integer(290, 1).is_ok_and(|plots| plots == 0), Hidden::NotPlotted),
        ];
        self.hidden
            .extend(reasons.iter().find(|(holds, _)| *holds).map(|&(_, why)| (look.layer, why)));
    }

    pub(super) fn add_line_type(&mut self, record: &Record<'_>) {
        let name = self.line_type_names.number(record.text(2).unwrap_or_default());
        let pattern = record.numbers(49).unwrap_or_default().into_iter().take(MOST_DASHES);
        self.patterns.insert(name as u32, pattern.map(|part| part.clamp(-1e30, 1e30)).collect());
    }

    pub(super) fn hidden(&self, layer: usize) -> Option<Hidden> {
        // AutoCAD never plots this layer, whatever the table says.
        let never = self.names.name(layer).eq_ignore_ascii_case("Defpoints");
        self.hidden.get(&layer).copied().or(never.then_some(Hidden::NotPlotted))
    }

    /// An entity's attributes inside a block whose INSERT has those of `insert`.
    pub(super) fn inherited(&self, own: Attributes, insert: Attributes) -> Attributes {
        fn resolve<T>(own: By<T>, insert: By<T>, of_layer: By<T>, same_layer: bool) -> By<T> {
            match (own, insert) {
                (By::Block, By::Layer) if !same_layer => of_layer,
                (By::Block, insert) => insert,
                (own, _) => own,
            }
        }
        let layer = if own.layer == 0 { insert.layer } else { own.layer };
        if own.ink != By::Block && own.line_type != By::Block {
            return Attributes { layer, ..own };
        }
        let (of_layer, same) =
            (self.looks.get(&insert.layer).copied().unwrap_or_default(), layer == insert.layer);
        Attributes {
            layer,
            ink: resolve(own.ink, insert.ink, of_layer.ink, same),
            line_type: resolve(own.line_type, insert.line_type, of_layer.line_type, same),
        }
    }

    /// A line is engraved if it is `lettering`, or if its layer's name or its dashes say so.
    /// `millimetre` is the length of one in drawing units.
    pub(super) fn label(&self, attributes: Attributes, lettering: bool, millimetre: f64) -> Label {
        let look = |Attributes { ink, line_type, .. }| {
            let line_type = line_type.own().map(|number| {
                let name = self.line_type_names.name(number as usize).to_owned();
                let pattern = match self.patterns.get(&number) {
                    Some(pattern) => pattern.iter().map(|part| part * self.dash_scale).collect(),
                    None if ["continuous", "solid"].contains(&&*name.to_lowercase()) => Vec::new(),
                    None => vec![6.0 * millimetre, -3.0 * millimetre],
                };
                Arc::new(LineType { name, pattern })
            });
            Look { ink: ink.own(), line_type }
        };
        let layer = self.names.name(attributes.layer).to_owned();
        let of_layer = look(self.looks.get(&attributes.layer).copied().unwrap_or_default());
        let label = Label { layer, of_layer, own: look(attributes), ..Label::default() };
        let is_dashed = label.pattern().iter().any(|&part| part < 0.0);
        let otherwise = if is_dashed || lettering { Purpose::Engrave } else { Purpose::Cut };
        Label { purpose: purpose::of_layer(&label.layer).unwrap_or(otherwise), ..label }
    }
}

impl From<Ink> for By<Ink> {
    fn from(ink: Ink) -> Self {
        Self::Own(ink)
    }
}
