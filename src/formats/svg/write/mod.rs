//! SVG out, with true arcs, the splines' own Béziers, and a named group for each layer.

mod bitmap;
mod group;
mod paint;

use std::fmt;
use std::io::Write;

use kurbo::{Affine, Point, Rect, Vec2};
use paint::{Defs, Flat};
use rustc_hash::FxHashSet;

use crate::drawing::{Crop, Drawing, Export, Frame, Layer, Named, Unit};
use crate::error::Result;
use crate::formats::csv::Number;
use crate::outline::Curve;
use crate::outline::exact::Piece;
use crate::paint::Color;
use crate::xml::INKSCAPE;

/// Viewers compute in `f32`. A view this many times its own size from the origin is moved there.
const FAR: f64 = 256.0;

pub(crate) fn write(drawing: &Drawing, out: &mut dyn Write) -> Result<()> {
    let blended = group::with_background(drawing)?;
    let drawing = blended.as_ref().unwrap_or(drawing);
    let export = drawing.export(Crop::Keep)?;
    for stroke in export.layers.iter().filter_map(|layer| layer.style.stroke.as_ref()) {
        stroke.pen(export.frame.scale)?;
    }
    let marks = drawing.marks(&export.layers, &export.frame);
    let view = drawing.page(&export.frame);
    let far = view.origin().to_vec2().length() > FAR * view.size().max_side();
    let origin = if far { view.origin().to_vec2() } else { Vec2::ZERO };
    let space = Space {
        origin,
        view,
        scale: export.frame.scale,
        tolerance: drawing.vector_tolerance(&export.frame),
        depth: 0,
    };
    let mut writer = Writer { out, export: &export, space, defs: Defs::default(), is_mark: false };
    let painted = export.painted();
    writer.start(drawing, view, painted.iter().any(|(name, _)| name.is_some()))?;
    let mut ids = FxHashSet::from_iter(["background".to_owned()]);
    for group in painted.chunk_by(|a, b| a.0 == b.0) {
        if let (Some(name), _) = &group[0] {
            writer.start_group(name, group, &mut ids)?;
        }
        group.iter().try_for_each(|(_, layer)| writer.layer(layer))?;
        writer.out.write_all(if group[0].0.is_some() { b"</g>\n" } else { b"" })?;
    }
    writer.is_mark = true;
    marks.iter().try_for_each(|layer| writer.layer(layer))?;
    Ok(writeln!(writer.out, "</svg>")?)
}

/// The coordinates that are being written in, which have y up until they are printed.
#[derive(Clone, Copy)]
struct Space {
    /// The point that is printed as (0, 0).
    origin: Vec2,
    /// What can be seen.
    view: Rect,
    /// Pixels per unit.
    scale: f64,
    tolerance: f64,
    /// How many groups and patterns it is inside.
    depth: usize,
}

struct Writer<'a> {
    out: &'a mut dyn Write,
    export: &'a Export,
    space: Space,
    defs: Defs,
    /// Marks keep their curves, whatever is asked of the outlines.
    is_mark: bool,
}

impl Writer<'_> {
    fn start(&mut self, drawing: &Drawing, view: Rect, has_layers: bool) -> Result<()> {
        let (per_unit, suffix) = page_unit(drawing, &self.export.frame);
        let [x, y, width, height] = [
            view.x0 - self.space.origin.x,
            self.space.origin.y - view.y1,
            view.width(),
            view.height(),
        ];
        let [across, down] = [width, height].map(|side| Number(side * per_unit));
        let [x, y, width, height] = [x, y, width, height].map(Number);
        let out = &mut *self.out;
        write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{across}{suffix}" "#)?;
        write!(out, r#"height="{down}{suffix}" viewBox="{x} {y} {width} {height}""#)?;
        if has_layers {
            write!(out, r#" xmlns:inkscape="{INKSCAPE}""#)?;
        }
        if self.space.origin != Vec2::ZERO {
            let [x, y] = [self.space.origin.x, self.space.origin.y].map(Number);
            write!(out, r#" data-fairline-origin="{x} {y}""#)?;
        }
        // A cutter would cut round a rectangle, so the usual background is only a style.
        if drawing.background == Color::WHITE {
            return Ok(writeln!(out, r#" style="background-color:#ffffff">"#)?);
        }
        writeln!(out, ">")?;
        if drawing.background.is_visible() {
            let fill = Flat("fill", drawing.background);
            write!(out, r#"<rect id="background" x="{x}" y="{y}" "#)?;
            writeln!(out, r#"width="{width}" height="{height}"{fill}/>"#)?;
        }
        Ok(())
    }

    /// Illustrator names a layer by its `id`, which allows few characters, and Inkscape by its label.
    fn start_group(
        &mut self,
        name: &str,
        group: &[Named],
        ids: &mut FxHashSet<String>,
    ) -> Result<()> {
        let mut id = name.replace(|c: char| !c.is_alphanumeric() && c != '-', "_");
        if !id.starts_with(char::is_alphabetic) {
            id.insert(0, '_');
        }
        while !ids.insert(id.clone()) {
            id += &format!("-{}", ids.len());
        }
        let label = escaped(name).unwrap_or_else(|| id.clone());
        // Each path has its own paint. This is for programs that colour a layer by its group.
        let color = match &group[0].1.style.stroke {
            Some(stroke) if group.iter().all(|(_, own)| own.style.stroke.is_some()) => {
                Flat("stroke", stroke.color)
            }
            _ => Flat("fill", group[0].1.style.fill),
        };
        Ok(writeln!(
            self.out,
            r#"<g id="{id}" inkscape:groupmode="layer" inkscape:label="{label}"{color}>"#
        )?)
    }

    /// One path for the closed curves, and one for the open ones, which are never filled.
    fn layer(&mut self, layer: &Layer) -> Result<()> {
        if let Some(group) = &layer.style.group {
            return self.group(group);
        } else if self.layer_with_bitmaps(layer)? {
            return Ok(());
        }
        // Open lines are cut first, unless a fill would then hide them.
        let is_filled = layer.style.fill.is_visible();
        for closed in [is_filled, !is_filled] {
            let curves = layer
                .curves()
                .filter(|(curve, _)| (curve.is_closed() || layer.style.fills_open) == closed);
            let is_plain = self.is_mark || self.space.depth > 0;
            let curves = if is_plain { curves.collect() } else { self.export.in_order(curves) };
            if curves.is_empty() {
                continue;
            }
            let attributes = self.attributes(layer, closed)?;
            write!(self.out, "<path{attributes}")?;
            self.path_data(curves)?;
        }
        Ok(())
    }

    /// Ends a `path` element with its curves.
    fn path_data<'c>(&mut self, curves: impl IntoIterator<Item = (&'c Curve, Vec2)>) -> Result<()> {
        write!(self.out, r#" d=""#)?;
        for (index, (curve, offset)) in curves.into_iter().enumerate() {
            self.out.write_all(if index == 0 { b"" } else { b"\n" })?;
            self.curve(curve, offset - self.space.origin)?;
        }
        Ok(writeln!(self.out, r#""/>"#)?)
    }

    fn curve(&mut self, curve: &Curve, offset: Vec2) -> Result<()> {
        /// An arc is given by its ends, which say little about one of half a turn or more.
        const LARGEST_TURN: f64 = 2.1;
        write!(self.out, "M{}", Flipped(curve.span(0).start + offset))?;
        let pieces = match self.is_mark {
            true => {
                curve.spans().map(|span| Piece::Cubic(span.map(|p| p + offset, |v| v))).collect()
            }
            false => self.export.pieces(curve, offset)?,
        };
        // Closing a ring draws its last line.
        let closing = self.export.cutting.polyline && !self.is_mark && curve.is_closed();
        for piece in &pieces[..pieces.len().saturating_sub(usize::from(closing))] {
            match piece {
                Piece::Arc(arc) => {
                    let ([major, minor], steps) =
                        (arc.axes().0, (arc.turn().abs() / LARGEST_TURN).ceil());
                    let (radii, tilt) = match arc.is_circular() {
                        true => ([arc.radius(); 2], 0.0),
                        false => ([major.length(), minor.length()], -major.atan2().to_degrees()),
                    };
                    let ([rx, ry], tilt, sweep) =
                        (radii.map(Number), Number(tilt), u8::from(arc.turn() < 0.0));
                    for step in 1..=steps as u32 {
                        let to = Flipped(arc.point(f64::from(step) / steps));
                        write!(self.out, " A{rx} {ry} {tilt} 0 {sweep} {to}")?;
                    }
                }
                Piece::Cubic(span) if !span.is_line() => {
                    let bezier = span.bezier();
                    let [a, b, to] = [bezier.p1, bezier.p2, bezier.p3].map(Flipped);
                    write!(self.out, " C{a} {b} {to}")?;
                }
                line => write!(self.out, " L{}", Flipped(line.point(1.0)))?,
            }
        }
        Ok(self.out.write_all(if curve.is_closed() { b" Z" } else { b"" })?)
    }
}

/// A name as the text of an attribute, if XML can hold it.
fn escaped(name: &str) -> Option<String> {
    let each = name.chars().map(|character| match character {
        '&' | '<' | '>' | '"' | '\'' => Some(format!("&#{};", u32::from(character))),
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => None,
        _ => Some(character.into()),
    });
    each.collect()
}

/// How large a drawing unit is on the page, and in which of SVG's units.
fn page_unit(drawing: &Drawing, frame: &Frame) -> (f64, &'static str) {
    match (drawing.is_sized(), drawing.dpi, drawing.unit.unwrap_or(Unit::Millimetre)) {
        (true, Some(dpi), _) => (frame.scale / dpi, "in"),
        (true, None, _) => (frame.scale, ""),
        (false, _, Unit::Pixel) => (1.0, ""),
        (false, _, Unit::Point) => (1.0, "pt"),
        (false, _, Unit::Inch) => (1.0, "in"),
        (false, _, Unit::Centimetre) => (1.0, "cm"),
        (false, _, unit) => (unit.millimetres(), "mm"),
    }
}

/// A point with y down.
struct Flipped(Point);

impl fmt::Display for Flipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", Number(self.0.x), Number(-self.0.y))
    }
}

impl Space {
    /// The attribute, if any is needed, for a `map` from coordinates that are printed as they are.
    fn transform(&self, name: &str, map: Affine) -> String {
        let map = Affine::FLIP_Y * map.then_translate(-self.origin);
        let [a, b, c, d, e, f] = map.as_coeffs().map(Number);
        match map == Affine::IDENTITY {
            true => String::new(),
            false => format!(r#" {name}="matrix({a} {b} {c} {d} {e} {f})""#),
        }
    }
}
