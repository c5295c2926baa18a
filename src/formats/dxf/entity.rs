//! From a record to an entity. The group codes are those of Autodesk's DXF Reference.

use std::f64::consts::TAU;

use kurbo::Vec2;

use super::figure::{Ellipse, Figure};
use super::hatch::Area;
use super::layers::Attributes;
use super::names::Names;
use super::space::{self, Space, Vec3};
use super::tags::{Place, Record};
use super::text::Text;
use crate::error::Result;
use crate::outline::exact::Nurbs;

#[derive(Debug)]
pub(super) struct Entity {
    pub(super) content: Content,
    pub(super) attributes: Attributes,
    pub(super) place: Place,
    pub(super) invisible: bool,
    /// Whether it is a polyline with a width, which is not drawn.
    pub(super) wide: bool,
}

#[derive(Debug)]
pub(super) enum Content {
    Figure(Figure),
    Area(Box<Area>),
    /// With the kind of its entity.
    Text(&'static str, Box<Text>),
    Insert(Box<Insert>),
    /// An entity of a kind that is not drawn.
    Other(String),
    /// An entity whose numbers make no curve, and why.
    Faulty(String),
}

#[derive(Debug)]
pub(super) struct Insert {
    pub(super) block: usize,
    /// At the insertion point, and rotated. The array is laid out in this space, unscaled.
    pub(super) space: Space,
    pub(super) scale: Vec3,
    /// The number of columns and of rows, each with their spacing.
    pub(super) array: [(u32, f64); 2],
    /// The handle of its dictionary, through which it may be clipped.
    pub(super) dictionary: Option<u64>,
}

impl Entity {
    /// A POLYLINE starts without vertices; see [`add_vertex`](Self::add_vertex).
    pub(super) fn new(
        record: &Record<'_>,
        blocks: &mut Names,
        attributes: Attributes,
    ) -> Result<Self> {
        let closed = || Ok::<_, crate::error::Error>(record.integer(70, 0)? & 1 != 0);
        let content = match record.kind.as_str() {
            "LINE" => {
                let points = vec![record.point(10)?, record.point(11)?];
                Content::Figure(Figure::Lines { points, closed: false })
            }
            "CIRCLE" | "ARC" => Content::Figure(Figure::Ellipse(circle(record)?.into())),
            "ELLIPSE" => Content::Figure(Figure::Ellipse(ellipse(record)?.into())),
            "LWPOLYLINE" => {
                let plane = record.plane()?.at([0.0, 0.0, record.number(38, 0.0)?]).into();
                let vertices = record.groups([10, 20, 42])?;
                Content::Figure(Figure::Polyline { plane, vertices, closed: closed()? })
            }
            "POLYLINE" => polyline(record, closed()?)?,
            "SPLINE" => spline(record)?,
            "INSERT" => Content::Insert(insert(record, blocks)?.into()),
            "SOLID" | "TRACE" => Content::Area(Area::solid(record)?.into()),
            "HATCH" => match Area::hatch(record)? {
                Ok(area) if area.loops.is_empty() => Content::Other("HATCH".into()),
                Ok(area) => Content::Area(area.into()),
                Err(cause) => Content::Faulty(cause),
            },
            "TEXT" => text("TEXT", Text::single_line(record, blocks)),
            "ATTRIB" if record.integer(70, 0).is_ok_and(|flags| flags & 1 == 0) => {
                text("ATTRIB", Text::single_line(record, blocks))
            }
            "MTEXT" => text("MTEXT", Text::paragraphs(record, blocks)),
            other => Content::Other(other.to_owned()),
        };
        let invisible = record.integer(60, 0).is_ok_and(|flag| flag == 1);
        let wide = record.kind.ends_with("POLYLINE") && has_width(record);
        Ok(Self { content, attributes, place: record.place, invisible, wide })
    }

    pub(super) fn add_vertex(&mut self, record: &Record<'_>) -> Result<()> {
        /// The flag of a control point of a spline-fitted polyline; the others are on the curve.
        const FRAME: i64 = 16;
        let [x, y, z] = record.point(10)?;
        match &mut self.content {
            _ if record.integer(70, 0)? & FRAME != 0 => {}
            Content::Figure(Figure::Lines { points, .. }) => points.push([x, y, z]),
            Content::Figure(Figure::Polyline { vertices, .. }) => {
                vertices.push([x, y, record.number(42, 0.0)?]);
                self.wide |= has_width(record);
            }
            _ => {}
        }
        Ok(())
    }
}

/// Text is seldom wanted, so a fault in it does not refuse the file.
fn text(kind: &'static str, read: Result<Text>) -> Content {
    read.map_or_else(|_| Content::Other(kind.into()), |text| Content::Text(kind, text.into()))
}

fn has_width(record: &Record<'_>) -> bool {
    let mut widths = record.tags.iter().filter(|tag| matches!(tag.code, 40 | 41 | 43));
    widths.any(|tag| tag.number().is_ok_and(|width| width > 0.0))
}

fn circle(record: &Record<'_>) -> Result<Ellipse> {
    let radius = record.number(40, 0.0)?.abs();
    let (start, end) = match record.kind.as_str() {
        "ARC" => (record.number(50, 0.0)?, record.number(51, 360.0)?),
        _ => (0.0, 360.0),
    };
    Ok(Ellipse {
        plane: record.plane()?.at(record.point(10)?).scaled([radius; 3]),
        angles: [start, end].map(space::direction),
        sweep: TAU * Ellipse::turns(start, end, 360.0),
    })
}

/// Unlike a circle's, an ellipse's points are in its block's own coordinates.
fn ellipse(record: &Record<'_>) -> Result<Ellipse> {
    let (major, normal, ratio) =
        (record.point(11)?, record.plane()?.axes[2], record.number(40, 1.0)?);
    let minor = space::cross(normal, major).map(|part| part * ratio);
    let (start, end) = (record.number(41, 0.0)?, record.number(42, TAU)?);
    Ok(Ellipse {
        plane: Space { axes: [major, minor, normal], origin: record.point(10)? },
        angles: [start, end].map(Vec2::from_angle),
        sweep: if start == end { TAU } else { TAU * Ellipse::turns(start, end, TAU) },
    })
}

fn polyline(record: &Record<'_>, closed: bool) -> Result<Content> {
    const IN_SPACE: i64 = 8;
    const MESH: i64 = 16 | 64;
    let flags = record.integer(70, 0)?;
    Ok(if flags & MESH != 0 {
        Content::Other("POLYLINE mesh".into())
    } else if flags & IN_SPACE != 0 {
        Content::Figure(Figure::Lines { points: Vec::new(), closed })
    } else {
        let plane = record.plane()?.at([0.0, 0.0, record.number(30, 0.0)?]).into();
        Content::Figure(Figure::Polyline { plane, vertices: Vec::new(), closed })
    })
}

fn spline(record: &Record<'_>) -> Result<Content> {
    let mut points = record.groups([10, 20, 30])?;
    if points.is_empty() {
        return Ok(
            Figure::fitted(record, is_ring(record)?)?.map_or_else(Content::Faulty, Content::Figure)
        );
    }
    let (mut knots, mut weights) = (record.numbers(40)?, record.numbers(41)?);
    let degree = match (record.integer(71, 0)?, knots.len().saturating_sub(points.len() + 1)) {
        (1.., _) => record.number(71, 0.0)?,
        (_, 0) => (points.len() - 1).min(3) as f64,
        (_, implied) => implied as f64,
    };
    let degree = Figure::checked_degree(record, degree)?;
    if is_ring(record)? && knots.len() == points.len() + 1 && points.len() > degree {
        // One period only is stored, and the spline is to be continued both ways.
        let (count, period) = (points.len(), knots[points.len()] - knots[0]);
        let after: Vec<f64> = knots[1..=degree].iter().map(|knot| knot + period).collect();
        let before = knots[count - degree..count].iter().map(|knot| knot - period);
        knots = before.chain(knots.iter().copied()).chain(after).collect();
        points.extend_from_within(..degree);
        weights.extend_from_within(..degree.min(weights.len()));
    }
    Ok(match Nurbs::new(degree, points.len(), knots, weights) {
        Ok(nurbs) => Content::Figure(Figure::Spline { nurbs: nurbs.into(), points }),
        Err(cause) => Content::Faulty(format!("a SPLINE cannot be drawn: {cause}")),
    })
}

fn is_ring(spline: &Record<'_>) -> Result<bool> {
    const CLOSED_OR_PERIODIC: i64 = 1 | 2;
    Ok(spline.integer(70, 0)? & CLOSED_OR_PERIODIC != 0)
}

fn insert(record: &Record<'_>, blocks: &mut Names) -> Result<Insert> {
    let repeats = |count, spacing| -> Result<(u32, f64)> {
        let spacing = record.number(spacing, 0.0)?;
        let count = if spacing == 0.0 { 1.0 } else { record.number(count, 1.0)? };
        Ok(((count as u32).max(1), spacing))
    };
    // AutoCAD takes a scale of zero for 1.
    let scale = |code| record.number(code, 1.0).map(|scale| if scale == 0.0 { 1.0 } else { scale });
    Ok(Insert {
        block: blocks.number(record.text(2).unwrap_or_default()),
        space: record.plane()?.at(record.point(10)?).rotated(record.number(50, 0.0)?),
        scale: [scale(41)?, scale(42)?, scale(43)?],
        array: [repeats(70, 44)?, repeats(71, 45)?],
        dictionary: record.handle(360),
    })
}
