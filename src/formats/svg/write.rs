//! SVG out, with the splines' own Béziers.

use std::fmt;
use std::io::Write;

use kurbo::{Cap, Join, Point, Rect, Vec2};

use crate::drawing::{Crop, Drawing, Export, Frame, Layer, Unit};
use crate::error::Result;
use crate::formats::csv::Number;
use crate::outline::{Curve, FillRule};
use crate::paint::{Color, Stroke};

/// Viewers compute in `f32`. A view this many times its own size from the origin is moved there.
const FAR: f64 = 256.0;

pub(crate) fn write(drawing: &Drawing, out: &mut dyn Write) -> Result<()> {
    let export = drawing.export(Crop::Keep)?;
    if drawing.polyline {
        export.check_segments()?;
    }
    for stroke in export.layers.iter().filter_map(|layer| layer.style.stroke.as_ref()) {
        stroke.pen(export.frame.scale)?;
    }
    let marks = drawing.marks(&export.layers, &export.frame);
    let view = drawing.page(&export.frame);
    let far = view.origin().to_vec2().length() > FAR * view.size().max_side();
    let origin = if far { view.origin().to_vec2() } else { Vec2::ZERO };
    let mut writer = Writer { out, export: &export, origin, polyline: drawing.polyline };
    writer.start(drawing, view)?;
    export.layers.iter().try_for_each(|layer| writer.layer(layer))?;
    writer.polyline = false;
    marks.iter().try_for_each(|layer| writer.layer(layer))?;
    Ok(writeln!(writer.out, "</svg>")?)
}

struct Writer<'a> {
    out: &'a mut dyn Write,
    export: &'a Export,
    /// The point of the drawing that is the file's (0, 0).
    origin: Vec2,
    polyline: bool,
}

impl Writer<'_> {
    fn start(&mut self, drawing: &Drawing, view: Rect) -> Result<()> {
        let (per_unit, suffix) = page_unit(drawing, &self.export.frame);
        let [x, y, width, height] =
            [view.x0 - self.origin.x, self.origin.y - view.y1, view.width(), view.height()];
        let [across, down] = [width, height].map(|side| Number(side * per_unit));
        let [x, y, width, height] = [x, y, width, height].map(Number);
        let out = &mut *self.out;
        write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{across}{suffix}" "#)?;
        write!(out, r#"height="{down}{suffix}" viewBox="{x} {y} {width} {height}""#)?;
        if self.origin != Vec2::ZERO {
            let [x, y] = [self.origin.x, self.origin.y].map(Number);
            write!(out, r#" data-fairline-origin="{x} {y}""#)?;
        }
        // A cutter would cut round a rectangle, so the usual background is only a style.
        if drawing.background == Color::WHITE {
            return Ok(writeln!(out, r#" style="background-color:#ffffff">"#)?);
        }
        writeln!(out, ">")?;
        if drawing.background.is_visible() {
            let fill = Paint("fill", drawing.background);
            write!(out, r#"<rect id="background" x="{x}" y="{y}" "#)?;
            writeln!(out, r#"width="{width}" height="{height}"{fill}/>"#)?;
        }
        Ok(())
    }

    /// One path for the closed curves, and one for the open ones, which are never filled.
    fn layer(&mut self, layer: &Layer) -> Result<()> {
        for closed in [true, false] {
            let mut curves = layer.curves().filter(|(c, _)| c.is_closed() == closed).peekable();
            if curves.peek().is_none() {
                continue;
            }
            let fill = if closed { layer.style.fill } else { Color::TRANSPARENT };
            write!(self.out, "<path{}", Paint("fill", fill))?;
            if closed {
                let even_odd = layer.fill_rule == FillRule::EvenOdd;
                write!(
                    self.out,
                    r#" fill-rule="{}""#,
                    if even_odd { "evenodd" } else { "nonzero" }
                )?;
            }
            if !closed || layer.style.stroke.is_some() {
                self.stroke(&layer.style.open_stroke())?;
            }
            write!(self.out, r#" d=""#)?;
            for (index, (curve, offset)) in curves.enumerate() {
                self.out.write_all(if index == 0 { b"" } else { b"\n" })?;
                self.curve(curve, offset - self.origin)?;
            }
            writeln!(self.out, r#""/>"#)?;
        }
        Ok(())
    }

    fn stroke(&mut self, stroke: &Stroke) -> Result<()> {
        let scale = self.export.frame.scale;
        let width = Number(stroke.width.units(scale));
        write!(self.out, r#"{} stroke-width="{width}""#, Paint("stroke", stroke.color))?;
        let cap = match stroke.cap {
            Cap::Butt => "",
            Cap::Round => r#" stroke-linecap="round""#,
            Cap::Square => r#" stroke-linecap="square""#,
        };
        let join = match stroke.join {
            Join::Miter => "",
            Join::Round => r#" stroke-linejoin="round""#,
            Join::Bevel => r#" stroke-linejoin="bevel""#,
        };
        write!(self.out, "{cap}{join}")?;
        if !stroke.dashes.is_empty() {
            let dashes = stroke.dashes.iter().map(|dash| Number(dash.units(scale)).to_string());
            write!(self.out, r#" stroke-dasharray="{}""#, dashes.collect::<Vec<_>>().join(" "))?;
        }
        Ok(())
    }

    fn curve(&mut self, curve: &Curve, offset: Vec2) -> Result<()> {
        let at = |point: Point| Flipped(point + offset);
        write!(self.out, "M{}", at(curve.span(0).start))?;
        if self.polyline {
            let points = self.export.segments(curve, Vec2::ZERO)?;
            for &point in &points[1..points.len() - usize::from(curve.is_closed())] {
                write!(self.out, " L{}", at(point))?;
            }
        } else {
            for span in curve.spans() {
                if span.is_line() {
                    write!(self.out, " L{}", at(span.end))?;
                } else {
                    let bezier = span.bezier();
                    write!(self.out, " C{} {} {}", at(bezier.p1), at(bezier.p2), at(bezier.p3))?;
                }
            }
        }
        Ok(self.out.write_all(if curve.is_closed() { b" Z" } else { b"" })?)
    }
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

/// The attributes that give `fill` or `stroke` a colour.
struct Paint(&'static str, Color);

impl fmt::Display for Paint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, [red, green, blue, alpha]) = (self.0, self.1.to_rgba());
        if alpha == 0 {
            return write!(f, r#" {name}="none""#);
        }
        write!(f, r##" {name}="#{red:02x}{green:02x}{blue:02x}""##)?;
        if alpha < 255 {
            write!(f, r#" {name}-opacity="{:.4}""#, f64::from(alpha) / 255.0)?;
        }
        Ok(())
    }
}
