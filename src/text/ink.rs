//! The shapes and groups that placed glyphs make. Each distinct glyph is read once.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

use kurbo::{Affine, BezPath, Shape as _, Vec2};
use rustc_hash::FxHashMap;

use super::color::ColorGlyph;
use super::masks::{Neighbours, Patch};
use super::member::Form;
use super::strokes::Retraced;
use super::{GLYPHS, PlacedGlyph, Typesetter};
use crate::error::{Error, Result, Warning};
use crate::font::GlyphId;
use crate::limits::Limit;
use crate::outline::Shape;
use crate::paint::Color;

const SPANS: Limit = Limit::new(2_000_000, "lines and curves in the distinct glyphs of a text");
const PAINTED_SPANS: Limit =
    Limit::new(4_000_000, "lines and curves in the distinct painted glyphs of a text");
const PAINTED: Limit = Limit::new(500_000, "shapes in the painted glyphs of a text");
const PIXELS: Limit = Limit::new(1 << 27, "pixels in the distinct bitmap glyphs of a text");

/// All that a text draws.
#[derive(Clone, Debug)]
pub(super) struct TextInk {
    /// From the bottom up. The first is all the plain glyphs.
    pub(super) layers: Vec<TextLayer>,
    /// The plain glyphs again, if they are to be painted through masks.
    pub(super) patches: Option<Vec<Patch>>,
    /// The glyphs of single-line fonts.
    pub(super) strokes: Shape,
    /// The distinct painted glyphs.
    pub(super) painted: Vec<PaintedGlyph>,
}

#[derive(Clone, Debug)]
pub(super) enum TextLayer {
    /// Without a colour, it has the text's.
    Filled(Shape, Option<Color>),
    /// One of the distinct painted glyphs, and where its origin is.
    Painted(usize, Vec2),
}

/// A COLRv1, SVG or bitmap glyph at one size.
#[derive(Clone, Debug)]
pub(super) struct PaintedGlyph {
    pub(super) first: PlacedGlyph,
    pub(super) glyph: ColorGlyph,
    /// From font units to pixels.
    pub(super) scale: Affine,
    /// In pixels: its plain outline, or else those of its parts. A bitmap has none.
    pub(super) outline: Shape,
}

/// What one glyph adds to a text.
enum Parts {
    Filled(Vec<(Shape, Option<Color>)>),
    Strokes(Shape),
    Painted(usize),
}

struct Reader<'a> {
    typesetter: &'a Typesetter,
    painted: Vec<PaintedGlyph>,
    /// The outlines that colour layers share.
    layers: FxHashMap<(usize, GlyphId, u64), Shape>,
    spans: usize,
    painted_spans: usize,
    pixels: usize,
    /// Why glyphs were drawn without their colours.
    faults: Vec<Error>,
    /// The fonts that look like single-line fonts, and were filled.
    doubtful: BTreeSet<usize>,
}

impl TextInk {
    pub(super) fn new(
        typesetter: &Typesetter,
        glyphs: &[PlacedGlyph],
    ) -> Result<(Self, Vec<Warning>)> {
        let empty = || Shape::default().fill_rule(typesetter.fill_rule);
        let (mut reader, mut known) = (Reader::new(typesetter)?, FxHashMap::default());
        let (mut layers, mut plain, mut strokes) = (Vec::new(), empty(), empty());
        let (mut filled_count, mut painted_count) = (0, 0);
        let mut neighbours = Neighbours::new(&typesetter.options);
        for placed in glyphs {
            let parts = match known.entry((placed.font, placed.glyph, placed.size.to_bits())) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(slot) => slot.insert(reader.parts(placed)?),
            };
            let at = placed.origin.to_vec2();
            match parts {
                Parts::Strokes(shape) => strokes.append(shape, at),
                &mut Parts::Painted(index) => {
                    let shapes = reader.painted[index].glyph.shapes;
                    painted_count = PAINTED.check((painted_count + shapes) as f64)?;
                    layers.push(TextLayer::Painted(index, at));
                }
                Parts::Filled(own) => {
                    filled_count = GLYPHS.check((filled_count + own.len()) as f64)?;
                    for (depth, (shape, color)) in own.iter().enumerate() {
                        match layers.last_mut() {
                            // Letters that join are filled as one, even with coloured marks between.
                            _ if depth == 0 && color.is_none() => {
                                plain.append(shape, at);
                                neighbours.iter_mut().for_each(|all| all.add(shape, at));
                            }
                            Some(TextLayer::Filled(top, same)) if same == color => {
                                top.append(shape, at)
                            }
                            _ => {
                                let mut top = empty();
                                top.append(shape, at);
                                layers.push(TextLayer::Filled(top, *color));
                            }
                        }
                    }
                }
            }
        }
        layers.insert(0, TextLayer::Filled(plain, None));
        strokes.hollow = true;
        let mut warnings = reader.warnings();
        if neighbours.is_some() && layers.len() > 1 {
            warnings.push(Warning::new(
                "colour glyphs are drawn with plain coverage, whatever the gamma and kind of mask",
            ));
        }
        let patches =
            neighbours.map(|all| all.draw(typesetter.options, typesetter.fill_rule)).transpose()?;
        Ok((Self { layers, patches, strokes, painted: reader.painted }, warnings))
    }
}

impl<'a> Reader<'a> {
    fn new(typesetter: &'a Typesetter) -> Result<Self> {
        typesetter.check_palette()?;
        let (painted, layers, faults, doubtful) = Default::default();
        Ok(Self {
            typesetter,
            painted,
            layers,
            spans: 0,
            painted_spans: 0,
            pixels: 0,
            faults,
            doubtful,
        })
    }

    fn parts(&mut self, placed: &PlacedGlyph) -> Result<Parts> {
        let member = &self.typesetter.fonts[placed.font];
        if !self.typesetter.single_line && member.retraced() == Retraced::Some {
            self.doubtful.insert(placed.font);
        }
        Ok(match member.form(self.typesetter.form_options(), placed.glyph, placed.size)? {
            Form::Outline(path) => Parts::Filled(vec![(self.filled(path)?, None)]),
            Form::StandIn(path, fault) => {
                self.faults.push(fault);
                Parts::Filled(vec![(self.filled(path)?, None)])
            }
            Form::Strokes(path) => Parts::Strokes(self.shape(&path)?),
            Form::Layers(layers) => {
                let layer =
                    |(glyph, color)| Ok((self.layer(&PlacedGlyph { glyph, ..*placed })?, color));
                Parts::Filled(layers.into_iter().map(layer).collect::<Result<_>>()?)
            }
            Form::Painted(glyph) => {
                self.painted_spans =
                    PAINTED_SPANS.check((self.painted_spans + glyph.spans) as f64)?;
                self.pixels = PIXELS.check((self.pixels + glyph.pixels) as f64)?;
                let scale = Affine::skew(self.typesetter.options.shear(), 0.0)
                    .pre_scale(placed.size / member.font.units_per_em());
                let outline =
                    match member.outline(self.typesetter.form_options(), placed.glyph, placed.size)
                    {
                        _ if glyph.is_bitmap => Shape::default(),
                        Ok(path) if !path.is_empty() => self.filled(path)?,
                        _ => glyph.group.outlines()?.transformed(scale)?,
                    };
                self.painted.push(PaintedGlyph { first: *placed, glyph, scale, outline });
                Parts::Painted(self.painted.len() - 1)
            }
        })
    }

    fn layer(&mut self, placed: &PlacedGlyph) -> Result<Shape> {
        let key = (placed.font, placed.glyph, placed.size.to_bits());
        if !self.layers.contains_key(&key) {
            let shape = self.filled(self.typesetter.fonts[placed.font].outline(
                self.typesetter.form_options(),
                placed.glyph,
                placed.size,
            )?)?;
            self.layers.insert(key, shape);
        }
        Ok(self.layers[&key].clone())
    }

    /// Glyphs that wind against each other would cancel where they overlap. TrueType winds
    /// clockwise and CFF the other way, and a mirrored component winds against its own font.
    fn filled(&mut self, path: BezPath) -> Result<Shape> {
        let is_against = (path.area() < 0.0) != (self.typesetter.font(0).format() == "TrueType");
        self.shape(&if is_against { path.reverse_subpaths() } else { path })
    }

    fn shape(&mut self, path: &BezPath) -> Result<Shape> {
        self.spans = SPANS.check((self.spans + path.elements().len()) as f64)?;
        Shape::from_path(path, self.typesetter.outline)
    }

    fn warnings(&self) -> Vec<Warning> {
        let stand_ins = self.faults.first().map(|first| match self.faults.len() - 1 {
            0 => format!("{first}; its plain outline stands in"),
            more => format!("{first}; plain outlines stand in for it and for {more} more"),
        });
        let doubts = self.doubtful.iter().map(|&font| {
            format!(
                "{} looks like a single-line font; `Typesetter::single_line(true)` keeps its paths open",
                self.typesetter.font(font).name()
            )
        });
        let too_thin =
            (self.typesetter.options.embolden > 0.0 && !self.painted.is_empty()).then(|| {
                "`MaskOptions::embolden` does not thicken COLRv1, SVG or bitmap glyphs".into()
            });
        stand_ins.into_iter().chain(doubts).chain(too_thin).map(Warning::new).collect()
    }
}
