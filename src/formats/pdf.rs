//! PDF out: one page that holds the drawing at true size, for printing a template.

use std::collections::BTreeSet;
use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use kurbo::{Cap, Join, Point};
use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref};

use crate::drawing::{Crop, Drawing, Export, Layer, Unit};
use crate::error::{Error, Result};
use crate::outline::{Curve, FillRule};
use crate::paint::{Color, Stroke};

/// The sides of a page that PDF viewers accept, in points: up to 200 inches.
const SIDES: std::ops::RangeInclusive<f64> = 1e-3..=14_400.0;

/// In points. Arcs become cubics this near to them, which is finer than `f32` on a large page.
const ARC_TOLERANCE: f64 = 1e-4;

pub(crate) fn write(drawing: &Drawing, out: &mut dyn Write) -> Result<()> {
    let export = drawing.export(Crop::Keep)?;
    let (view, unit) = (drawing.page(&export.frame), drawing.unit.unwrap_or(Unit::Millimetre));
    let scale = unit.millimetres() / Unit::Point.millimetres();
    let size = view.size() * scale;
    if !SIDES.contains(&size.max_side()) {
        let [side, most] = [size.max_side(), *SIDES.end()].map(|s| s * Unit::Point.millimetres());
        return Err(Error::limit(format!(
            "a page of {side:.1e} mm is past the limit of a PDF page, which is up to {most:.0} mm; \
             the unit is 1 {unit}, and `Drawing::unit`, `Drawing::resize` or `Drawing::view` can change its size"
        )));
    }
    let (content, alphas) = (Content::new(), BTreeSet::new());
    let mut page = Page { export: &export, origin: view.origin(), scale, content, alphas };
    let [width, height] = [size.width as f32, size.height as f32];
    if drawing.background.is_visible() && drawing.background != Color::WHITE {
        page.color(drawing.background, false);
        page.content.rect(0.0, 0.0, width, height).fill_nonzero();
    }
    for (_, layer) in export.painted() {
        page.layer(&layer)?;
    }
    drawing.marks(&export.layers, &export.frame).iter().try_for_each(|marks| page.layer(marks))?;

    let [catalog, tree, sheet, stream] = [1, 2, 3, 4].map(Ref::new);
    let mut pdf = Pdf::new();
    // Viewers shrink a page to fit the paper unless they are asked not to.
    pdf.catalog(catalog)
        .pages(tree)
        .viewer_preferences()
        .pair(Name(b"PrintScaling"), Name(b"None"));
    pdf.pages(tree).kids([sheet]).count(1);
    let mut entry = pdf.page(sheet);
    entry.parent(tree).media_box(Rect::new(0.0, 0.0, width, height)).contents(stream);
    let mut resources = entry.resources();
    let mut states = resources.ext_g_states();
    for &alpha in &page.alphas {
        let (name, share) = (format!("A{alpha}"), f32::from(alpha) / 255.0);
        states
            .insert(Name(name.as_bytes()))
            .dict()
            .pair(Name(b"ca"), share)
            .pair(Name(b"CA"), share);
    }
    states.finish();
    resources.finish();
    entry.finish();
    let mut packed = ZlibEncoder::new(Vec::new(), Compression::fast());
    packed.write_all(&page.content.finish())?;
    pdf.stream(stream, &packed.finish()?).filter(Filter::FlateDecode);
    Ok(out.write_all(&pdf.finish())?)
}

struct Page<'a> {
    export: &'a Export,
    /// The point of the drawing at the page's lower left corner.
    origin: Point,
    /// Points per drawing unit.
    scale: f64,
    content: Content,
    /// The opacities in use, each of which needs a graphics state.
    alphas: BTreeSet<u8>,
}

impl Page<'_> {
    fn layer(&mut self, layer: &Layer) -> Result<()> {
        let style = &layer.style;
        if style.fill.is_visible() && layer.curves().any(|(curve, _)| curve.is_closed()) {
            self.color(style.fill, false);
            self.path(layer, Curve::is_closed)?;
            match layer.fill_rule {
                FillRule::NonZero => self.content.fill_nonzero(),
                FillRule::EvenOdd => self.content.fill_even_odd(),
            };
        }
        let stroke = style.open_stroke();
        let is_stroked = |curve: &Curve| style.stroke.is_some() || !curve.is_closed();
        if stroke.color.is_visible() && layer.curves().any(|(curve, _)| is_stroked(curve)) {
            self.pen(&stroke)?;
            self.path(layer, is_stroked)?;
            self.content.stroke();
        }
        Ok(())
    }

    fn color(&mut self, color: Color, of_stroke: bool) {
        let [red, green, blue, _] = color.to_rgba().map(|level| f32::from(level) / 255.0);
        let alpha = color.to_rgba()[3];
        if alpha < u8::MAX || !self.alphas.is_empty() {
            self.alphas.insert(alpha);
            self.content.set_parameters(Name(format!("A{alpha}").as_bytes()));
        }
        match of_stroke {
            true => self.content.set_stroke_rgb(red, green, blue),
            false => self.content.set_fill_rgb(red, green, blue),
        };
    }

    fn pen(&mut self, stroke: &Stroke) -> Result<()> {
        let pen = stroke.pen(self.export.frame.scale)?;
        let per_pixel = self.scale / self.export.frame.scale;
        let points = |pixels: f64| (pixels * per_pixel).clamp(-1e9, 1e9) as f32;
        self.color(stroke.color, true);
        self.content
            .set_line_width(points(pen.width))
            .set_miter_limit(pen.miter_limit.min(1e9) as f32);
        self.content
            .set_dash_pattern(pen.dashes.iter().copied().map(points), points(pen.dash_offset));
        self.content.set_line_cap(match pen.cap {
            Cap::Butt => LineCapStyle::ButtCap,
            Cap::Round => LineCapStyle::RoundCap,
            Cap::Square => LineCapStyle::ProjectingSquareCap,
        });
        self.content.set_line_join(match pen.join {
            Join::Miter => LineJoinStyle::MiterJoin,
            Join::Round => LineJoinStyle::RoundJoin,
            Join::Bevel => LineJoinStyle::BevelJoin,
        });
        Ok(())
    }

    fn path(&mut self, layer: &Layer, chosen: impl Fn(&Curve) -> bool) -> Result<()> {
        let (origin, scale) = (self.origin, self.scale);
        let at =
            |point: Point| [point.x - origin.x, point.y - origin.y].map(|at| (at * scale) as f32);
        for (curve, offset) in
            self.export.in_order(layer.curves().filter(|(curve, _)| chosen(curve)))
        {
            let mut spans = Vec::new();
            for piece in self.export.pieces(curve, offset)? {
                piece.approximate(ARC_TOLERANCE / scale, &mut spans)?;
            }
            let [x, y] = at(curve.span(0).start + offset);
            self.content.move_to(x, y);
            for span in spans {
                let bezier = span.bezier();
                let [[x1, y1], [x2, y2], [x, y]] = [bezier.p1, bezier.p2, bezier.p3].map(at);
                match span.is_line() {
                    true => self.content.line_to(x, y),
                    false => self.content.cubic_to(x1, y1, x2, y2, x, y),
                };
            }
            if curve.is_ring() {
                self.content.close_path();
            }
        }
        Ok(())
    }
}
