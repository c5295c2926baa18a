//! The entities that hold a contour.

use std::f64::consts::{PI, TAU};
use std::io;

use kurbo::Point;

use super::bspline::BSpline;
use super::file::{Version, Writer};
use crate::formats::csv::Number;
use crate::outline::Span;
use crate::outline::arc::Arc;
use crate::outline::exact::Piece;

/// A SPLINE counts its knots in 16 bits, so a longer curve becomes several.
const MOST_SPANS: usize = 10_000;

/// Whether two pieces in a row go into one entity. A spline ends at a corner, since readers that
/// sample it would cut the corner off.
fn share_an_entity(a: &Piece, b: &Piece) -> bool {
    match (a, b) {
        _ if a.is_line_or_circular() || b.is_line_or_circular() => {
            a.is_line_or_circular() && b.is_line_or_circular()
        }
        (Piece::Cubic(a), Piece::Cubic(b)) => !a.turns_to(b),
        _ => false,
    }
}

/// A number without the last digits, which converting it has spoiled: 4, and not 3.9999999999999996.
fn tidy(value: f64, size: f64) -> Number {
    let scale = 10_f64.powf(12.0 - size.abs().log10().ceil());
    let rounded = (value * scale).round() / scale;
    Number(if (rounded - value).abs() <= 16.0 * f64::EPSILON * size.abs() {
        rounded
    } else {
        value
    })
}

impl Writer<'_> {
    /// `layer` holds the tags of its layer and look. A `polyline` stays one also if it is one line.
    pub(super) fn contour(
        &mut self,
        pieces: &[Piece],
        ring: bool,
        layer: &str,
        polyline: bool,
    ) -> io::Result<()> {
        let mut pieces = pieces.to_vec();
        let seam = pieces.windows(2).position(|pair| !share_an_entity(&pair[0], &pair[1]));
        if let (Some(seam), [first, .., last]) = (seam, &pieces[..])
            && ring
            && share_an_entity(last, first)
        {
            pieces.rotate_left(seam + 1);
        }
        for run in pieces.chunk_by(share_an_entity) {
            match run {
                [Piece::Arc(arc)] if !arc.is_circular() => self.ellipse(arc, layer)?,
                // The centre of a very flat arc is too far away to say where its ends are.
                [Piece::Arc(arc)] if arc.turn().abs() > 1e-3 => self.arc(arc, layer)?,
                [line] if line.is_line() && !polyline => {
                    self.entity("LINE", layer, "AcDbLine")?;
                    self.point_in_space(10, line.point(0.0))?;
                    self.point_in_space(11, line.point(1.0))?;
                }
                _ if run[0].is_line_or_circular() => {
                    self.polyline(run, ring && seam.is_none(), layer)?
                }
                _ => {
                    let spans: Vec<Span> = run.iter().filter_map(Piece::cubic).collect();
                    spans.chunks(MOST_SPANS).try_for_each(|spans| self.spline(spans, layer))?;
                }
            }
        }
        Ok(())
    }

    fn centre(&mut self, arc: &Arc) -> io::Result<()> {
        let (centre, size) = (arc.centre(), arc.radius() + arc.centre().to_vec2().length());
        self.point_in_space(10, Point::new(tidy(centre.x, size).0, tidy(centre.y, size).0))
    }

    /// An arc in DXF runs counter-clockwise.
    fn arc(&mut self, arc: &Arc, layer: &str) -> io::Result<()> {
        let arc = if arc.turn() < 0.0 { arc.reversed() } else { *arc };
        self.entity(if arc.is_whole() { "CIRCLE" } else { "ARC" }, layer, "AcDbCircle")?;
        self.centre(&arc)?;
        self.tag(40, tidy(arc.radius(), arc.radius()))?;
        if !arc.is_whole() {
            self.class("AcDbArc")?;
            for (code, end) in [(50, 0.0), (51, 1.0)] {
                let degrees = tidy((arc.point(end) - arc.centre()).atan2().to_degrees(), 99.0).0;
                self.tag(code, Number(degrees.rem_euclid(360.0)))?;
            }
        }
        Ok(())
    }

    fn ellipse(&mut self, arc: &Arc, layer: &str) -> io::Result<()> {
        let arc = if arc.turn() < 0.0 { arc.reversed() } else { *arc };
        let ([major, minor], start) = arc.axes();
        let start = if arc.is_whole() { 0.0 } else { start.rem_euclid(TAU) };
        let end = start + arc.turn();
        let [x, y] = [major.x, major.y].map(|part| tidy(part, major.length()).0);
        self.entity("ELLIPSE", layer, "AcDbEllipse")?;
        self.centre(&arc)?;
        self.point_in_space(11, Point::new(x, y))?;
        self.tags("210=0|220=0|230=1")?;
        self.tag(40, tidy(minor.length() / major.length(), minor.length() / major.length()))?;
        self.tag(41, Number(start))?;
        self.tag(42, Number(if end > TAU { end - TAU } else { end }))
    }

    fn polyline(&mut self, pieces: &[Piece], closed: bool, layer: &str) -> io::Result<()> {
        let mut vertices = Vec::with_capacity(pieces.len() + 1);
        for piece in pieces {
            let turn = if let Piece::Arc(arc) = piece { arc.turn() } else { 0.0 };
            // A bulge is the tangent of a quarter of the turn, and has no value for a whole one.
            let starts = if turn.abs() > 1.5 * PI { &[0.0, 0.5][..] } else { &[0.0] };
            let bulge = (0.25 * turn / starts.len() as f64).tan();
            vertices.extend(starts.iter().map(|&u| (piece.point(u), tidy(bulge, bulge).0)));
        }
        vertices.extend(pieces.last().filter(|_| !closed).map(|last| (last.point(1.0), 0.0)));
        let (is_r12, closed) = (self.version == Version::R12, u8::from(closed));
        if is_r12 {
            self.tags(&format!("0=POLYLINE|{layer}|66=1|10=0|20=0|30=0|70={closed}"))?;
        } else {
            self.entity("LWPOLYLINE", layer, "AcDbPolyline")?;
            self.tags(&format!("90={}|70={closed}", vertices.len()))?;
        }
        for (point, bulge) in vertices {
            if is_r12 {
                self.entity("VERTEX", layer, "")?;
            }
            self.point(10, point)?;
            if bulge != 0.0 {
                self.tag(42, Number(bulge))?;
            }
        }
        if is_r12 { self.entity("SEQEND", layer, "") } else { Ok(()) }
    }

    /// A ring ends on its first control point, but is not flagged as closed: some readers answer
    /// that flag by wrapping the control points round, which changes the curve.
    fn spline(&mut self, spans: &[Span], layer: &str) -> io::Result<()> {
        let BSpline { knots, points } = BSpline::new(spans);
        self.entity("SPLINE", layer, "AcDbSpline")?;
        self.tags("210=0|220=0|230=1|70=8|71=3")?;
        self.tags(&format!("72={}|73={}|74=0|42=1e-10|43=1e-10", knots.len(), points.len()))?;
        knots.into_iter().try_for_each(|knot| self.tag(40, Number(knot)))?;
        points.into_iter().try_for_each(|point| self.point_in_space(10, point))
    }
}
