//! The geometry of paths and basic shapes. See <https://www.w3.org/TR/SVG11/paths.html>.

use std::f64::consts::{PI, TAU};

use kurbo::{Affine, Cap, CubicBez, Point, Vec2};
use roxmltree::Node;
use svgtypes::{NumberListParser, PathParser, PathSegment};

use super::context::Context;
use super::faults::Faults;
use crate::error::Result;
use crate::limits::POINTS;
use crate::outline::arc::Arc;
use crate::outline::exact::{Chain, Piece};
use crate::outline::{Span, is_collinear};

pub(super) const NAMES: [&str; 7] =
    ["path", "rect", "circle", "ellipse", "line", "polyline", "polygon"];

/// The subpaths of one of the elements in [`NAMES`], in its context, and the dots that its stroke
/// makes of subpaths with no length. As in a browser, it is drawn up to its first error.
pub(super) fn chains(
    node: Node<'_, '_>,
    context: &Context<'_>,
    faults: &Faults,
) -> Result<[Vec<Chain>; 2]> {
    let given = |name| context.scales.attribute(node, name, faults);
    let number = |name| given(name).unwrap_or_default();
    let point = |x, y| Point::new(number(x), number(y));
    let radii = || {
        let [x, y] = ["rx", "ry"].map(|name| given(name).filter(|&radius| radius >= 0.0));
        Vec2::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0))
    };
    let mut pen = ChainBuilder { map: context.map, ..ChainBuilder::default() };
    match node.tag_name().name() {
        "path" => pen.path(node.attribute("d").unwrap_or_default())?,
        "circle" => pen.ellipse(point("cx", "cy"), Vec2::splat(number("r"))),
        "ellipse" => pen.ellipse(point("cx", "cy"), radii()),
        "rect" => pen.rect(point("x", "y"), point("width", "height").to_vec2(), radii()),
        "line" => {
            pen.move_to(point("x1", "y1"));
            pen.line_to(point("x2", "y2"));
        }
        name => pen.points(node.attribute("points").unwrap_or_default(), name == "polygon")?,
    }
    pen.finish(false);
    if let Some(cause) = pen.fault.take() {
        faults.add(node, || format!("{cause}; the shape is drawn up to there"));
    }
    let (chains, width) = (std::mem::take(&mut pen.chains), Vec2::splat(context.stroke_width));
    for dot in std::mem::take(&mut pen.dots) {
        match context.cap {
            Cap::Butt => {}
            Cap::Round => pen.ellipse(dot, 0.5 * width),
            Cap::Square => pen.rect(dot - 0.5 * width, width, Vec2::ZERO),
        }
    }
    Ok([chains, pen.chains])
}

/// Draws in user units, and stores what it draws under its map.
#[derive(Default)]
struct ChainBuilder {
    map: Affine,
    start: Point,
    at: Point,
    pieces: Vec<Piece>,
    chains: Vec<Chain>,
    /// Whether the subpath has a segment, if only one of no length.
    is_drawn: bool,
    dots: Vec<Point>,
    fault: Option<String>,
}

impl ChainBuilder {
    fn finish(&mut self, closed: bool) {
        // Relative moves add up to the start only within rounding.
        let size =
            self.start.to_vec2().length() + self.pieces.len() as f64 * self.at.to_vec2().length();
        let returned = self.at.distance(self.start) <= 4.0 * f64::EPSILON * size;
        if closed && !returned {
            self.line_to(self.start);
        }
        if (std::mem::take(&mut self.is_drawn) || closed) && self.pieces.is_empty() {
            self.dots.push(self.start);
        }
        if let Some(whole) = Arc::whole_of(&self.arcs()).filter(|_| returned) {
            self.pieces = vec![Piece::Arc(whole)];
        }
        self.chains.extend(Chain::new(std::mem::take(&mut self.pieces), closed || returned));
        self.at = self.start;
    }

    /// The pieces of the subpath, if they are all arcs.
    fn arcs(&self) -> Vec<Arc> {
        let arc = |piece: &Piece| if let Piece::Arc(arc) = piece { Some(*arc) } else { None };
        self.pieces.iter().map(arc).collect::<Option<_>>().unwrap_or_default()
    }

    fn move_to(&mut self, to: Point) {
        self.finish(false);
        (self.start, self.at) = (to, to);
    }

    fn line_to(&mut self, to: Point) {
        self.pieces.extend(Piece::line(self.map * self.at, self.map * to));
        (self.at, self.is_drawn) = (to, true);
    }

    fn curve_to(&mut self, first: Point, second: Point, to: Point) {
        if [first, second].iter().all(|&control| control == self.at || control == to) {
            return self.line_to(to);
        }
        let span = Span::from_bezier(CubicBez::new(self.at, first, second, to));
        self.pieces.push(Piece::Cubic(span.transformed(self.map)));
        self.at = to;
    }

    /// The arc is circular once the ellipse is mapped to the unit circle, where it has a bulge.
    fn arc_to(&mut self, radii: Vec2, degrees: f64, large: bool, positive: bool, to: Point) {
        let ellipse = Affine::scale_non_uniform(radii.x.abs(), radii.y.abs())
            .then_rotate(degrees * (PI / 180.0));
        if self.at == to || !ellipse.determinant().is_normal() {
            return self.line_to(to);
        }
        let chord = ellipse.inverse() * (to - self.at).to_point();
        // Radii too small to span the chord grow until they just do, and so give half a turn.
        let sine = (0.5 * chord.to_vec2().length()).min(1.0);
        let sine = if sine > 1.0 - 4.0 * f64::EPSILON { 1.0 } else { sine };
        let small = sine / (1.0 + (1.0 - sine * sine).sqrt());
        let bulge = if large { 1.0 / small } else { small };
        let arc = Arc::bulged(Point::ZERO, chord, if positive { bulge } else { -bulge });
        let arc = arc.mapped(self.map * ellipse.then_translate(self.at.to_vec2()));
        self.pieces.push(Piece::Arc(arc.between(self.map * self.at, self.map * to)));
        self.at = to;
    }

    fn ellipse(&mut self, centre: Point, radii: Vec2) {
        if radii.x > 0.0 && radii.y > 0.0 {
            let axes = [Vec2::new(radii.x, 0.0), Vec2::new(0.0, radii.y)];
            let whole = Arc::new(centre, axes, [Vec2::new(1.0, 0.0); 2], TAU);
            self.pieces.push(Piece::Arc(whole.mapped(self.map)));
            self.finish(true);
        }
    }

    fn rect(&mut self, corner: Point, size: Vec2, radii: Vec2) {
        if size.x <= 0.0 || size.y <= 0.0 {
            return;
        }
        let (x, y) = (radii.x.min(0.5 * size.x), radii.y.min(0.5 * size.y));
        let (x, y) = if x > 0.0 && y > 0.0 { (x, y) } else { (0.0, 0.0) };
        let Vec2 { x: width, y: height } = size;
        self.move_to(corner + (x, 0.0));
        for (side_end, corner_end) in [
            ((width - x, 0.0), (width, y)),
            ((width, height - y), (width - x, height)),
            ((x, height), (0.0, height - y)),
            ((0.0, y), (x, 0.0)),
        ] {
            self.line_to(corner + side_end);
            self.arc_to(Vec2::new(x, y), 0.0, false, true, corner + corner_end);
        }
        self.finish(true);
    }

    fn points(&mut self, text: &str, closed: bool) -> Result<()> {
        let mut numbers = NumberListParser::from(text.trim());
        let mut count = 0;
        while let Some(x) = numbers.next() {
            let (Ok(x), Some(Ok(y))) = (x, numbers.next()) else {
                self.fault = Some(format!("the list of points is not valid after {count} of them"));
                break;
            };
            if count == 0 {
                self.move_to(Point::new(x, y))
            } else {
                self.line_to(Point::new(x, y))
            }
            count = POINTS.check(count as f64 + 1.0)?;
        }
        self.finish(closed && count > 0);
        Ok(())
    }

    fn path(&mut self, data: &str) -> Result<()> {
        // The last control point of the segment before, if that was a cubic, or a quadratic.
        let mut controls = (None, None);
        for (index, segment) in
            PathParser::from(if data.trim() == "none" { "" } else { data }).enumerate()
        {
            POINTS.check(index as f64 + 1.0)?;
            match segment {
                Ok(segment) => controls = self.segment(segment, controls),
                Err(error) => {
                    let cause = error.to_string();
                    self.fault =
                        Some(format!("the path's data is not valid: {}", cause.escape_debug()));
                    break;
                }
            }
        }
        Ok(())
    }

    fn segment(
        &mut self,
        segment: PathSegment,
        (cubic, quadratic): (Option<Point>, Option<Point>),
    ) -> (Option<Point>, Option<Point>) {
        let from = self.at;
        let at = |abs: bool, x: f64, y: f64| if abs { Point::new(x, y) } else { from + (x, y) };
        let mirrored =
            |control: Option<Point>| control.map_or(from, |control| from + (from - control));
        let mut quad_to = |control: Point, to: Point| {
            self.curve_to(from.lerp(control, 2.0 / 3.0), to.lerp(control, 2.0 / 3.0), to);
            (None, Some(control))
        };
        match segment {
            PathSegment::Quadratic { abs, x1, y1, x, y } => {
                return quad_to(at(abs, x1, y1), at(abs, x, y));
            }
            PathSegment::SmoothQuadratic { abs, x, y } => {
                return quad_to(mirrored(quadratic), at(abs, x, y));
            }
            PathSegment::CurveTo { abs, x1, y1, x2, y2, x, y } => {
                self.curve_to(at(abs, x1, y1), at(abs, x2, y2), at(abs, x, y));
                return (Some(at(abs, x2, y2)), None);
            }
            PathSegment::SmoothCurveTo { abs, x2, y2, x, y } => {
                self.curve_to(mirrored(cubic), at(abs, x2, y2), at(abs, x, y));
                return (Some(at(abs, x2, y2)), None);
            }
            PathSegment::MoveTo { abs, x, y } => self.move_to(at(abs, x, y)),
            PathSegment::LineTo { abs, x, y } => self.line_to(at(abs, x, y)),
            PathSegment::HorizontalLineTo { abs, x } => {
                self.line_to(Point::new(at(abs, x, 0.0).x, from.y))
            }
            PathSegment::VerticalLineTo { abs, y } => {
                self.line_to(Point::new(from.x, at(abs, 0.0, y).y))
            }
            PathSegment::EllipticalArc { abs, rx, ry, x_axis_rotation, large_arc, sweep, x, y } => {
                self.arc_to(Vec2::new(rx, ry), x_axis_rotation, large_arc, sweep, at(abs, x, y));
            }
            PathSegment::ClosePath { .. } => self.finish(true),
        }
        (None, None)
    }
}

/// Whether a subpath is all on one straight line, and so encloses nothing.
pub(super) fn is_flat(chain: &Chain) -> bool {
    let points = chain.pieces.iter().flat_map(|piece| [piece.point(0.0), piece.point(1.0)]);
    chain.pieces.iter().all(Piece::is_line) && is_collinear(points)
}

/// The subpaths as a fill closes them. One that encloses nothing is kept, open, only if it is `stroked`.
pub(super) fn closed(chains: Vec<Chain>, stroked: bool) -> Vec<Chain> {
    let close = |mut chain: Chain| {
        if is_flat(&chain) {
            return stroked.then(|| chain.opened());
        } else if !chain.closed {
            let [start, end] = chain.ends();
            chain.pieces.extend(Piece::line(end, start));
            chain.closed = true;
        }
        Some(chain)
    };
    chains.into_iter().filter_map(close).collect()
}
