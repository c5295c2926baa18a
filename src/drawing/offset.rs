//! Moving a drawing's cut contours, to make up for the width of the cut.

use kurbo::Affine;

use super::Drawing;
use super::tally::{Tally, cut_layers};
use crate::error::{Error, Result, Warning};
use crate::limits::{COORDINATE, POINTS};
use crate::outline::exact::{self, Chain, Piece};
use crate::outline::material::{Counts, material};
use crate::outline::nesting::Nesting;
use crate::outline::offset::offset;
use crate::outline::union::Budget;
use crate::outline::{Curve, check_tolerance, common_edges};
use crate::paint::{Color, Stroke, Style};

/// The shares of the tolerance for fitting the shapes, for merging them, and for the offset itself.
/// The rest is left for the output.
const FIT_SHARE: f64 = 0.02;
const MERGE_SHARE: f64 = 0.08;
const OFFSET_SHARE: f64 = 0.4;

/// How far [`Drawing::offset`] moves the contours that are cut, and which those are.
#[derive(Clone, Debug)]
#[must_use]
pub struct Offset {
    distance: f64,
    engraved: Option<Vec<String>>,
}

impl Offset {
    /// Moves them this many drawing units away from the material, or into it if that is negative.
    pub fn by(distance: f64) -> Self {
        Self { distance, engraved: None }
    }

    /// Moves them half of the cut's `width` away from the material, so that parts and holes come
    /// out at their drawn size.
    pub fn kerf(width: f64) -> Self {
        Self::by(0.5 * width)
    }

    /// Leaves these layers where they are, and moves all others. Without this, the engraved layers
    /// are guessed from their names, line types and colours.
    pub fn engrave(self, layers: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { engraved: Some(layers.into_iter().map(Into::into).collect()), ..self }
    }
}

impl Drawing {
    /// Moves every closed contour that is cut. Open and engraved lines stay where they are.
    ///
    /// The result is the true offset within the [`tolerance`](Self::tolerance) in drawing units, so
    /// set that first. It is made of lines and arcs, is round at outer corners, and has no loops.
    /// The warnings say which layers were moved, and where a hole, a part or a neck has vanished.
    ///
    /// ```
    /// use fairline::{Contour, Corners, Drawing, Offset, Style};
    ///
    /// let square = Contour::closed([(0.0, 0.0), (9.0, 0.0), (9.0, 9.0), (0.0, 9.0)]);
    /// let drawing = Drawing::new().layer(square.corners(Corners::All).solve()?, Style::default());
    /// let (path, warnings) = drawing.offset(&Offset::kerf(1.0))?;
    /// assert!((path.stats()?.bounds.width() - 10.0).abs() < 1e-9 && warnings.is_empty());
    /// # Ok::<(), fairline::Error>(())
    /// ```
    pub fn offset(&self, by: &Offset) -> Result<(Self, Vec<Warning>)> {
        if by.distance.is_nan() || by.distance.abs() > COORDINATE {
            return Err(Error::invalid(format!(
                "the offset must be a number within ±{COORDINATE:e}"
            )));
        } else if by.distance == 0.0 || self.bounds().is_none() {
            return Ok((self.clone(), Vec::new()));
        }
        let tolerance = self.vector_tolerance(&self.frame()?);
        let reach = by.distance.abs();
        check_tolerance(FIT_SHARE * tolerance, self.bounds().map(|all| all.inflate(reach, reach)))?;
        let (mut fitted, mut spans) = (Vec::new(), 0);
        for (shape, _) in &self.layers {
            let parts = shape.fit(FIT_SHARE * tolerance)?;
            let curves =
                || parts.iter().flat_map(|part| part.curves.iter().map(|c| (c, part.offset)));
            spans = POINTS
                .check((spans + curves().map(|(c, _)| c.span_count()).sum::<usize>()) as f64)?;
            fitted.push(curves().map(|(c, at)| c.transformed(Affine::translate(at))).collect());
        }
        let is_cut = cut_layers(by.engraved.as_deref(), &fitted)?;

        let (mut result, mut tally) =
            (Self { layers: Vec::new(), ..self.clone() }, Tally::default());
        let (mut fitted, mut budget) = (fitted.into_iter(), Budget::adjustable());
        for run in self.layers.chunk_by(|a, b| a.1 == b.1) {
            let (mut cut, mut kept) = (Vec::new(), Vec::new());
            for ((shape, _), curves) in run.iter().zip(&mut fitted) {
                let rings = curves.iter().filter_map(|c| tally.sort_out(c, &is_cut, &mut kept));
                let counts = match (shape.hollow, shape.blank) {
                    (true, _) => Counts::Lines,
                    (false, true) => Counts::Paper(shape.fill_rule),
                    (false, false) => Counts::Ink(shape.fill_rule),
                };
                cut.push((counts, rings.collect::<Vec<_>>()));
            }
            cut.retain(|(_, rings)| !rings.is_empty());
            let mut chains = self.moved(&cut, by.distance, tolerance, &mut tally, &mut budget)?;
            chains.append(&mut kept);
            let mut shape = exact::shape(chains);
            shape.hollow = cut.iter().all(|(counts, _)| *counts == Counts::Lines);
            result.layers.push((shape, Style { group: None, ..run[0].1.clone() }));
        }
        if result.bounds().is_none() {
            let cause = format!("an offset of {} leaves nothing of the drawing", by.distance);
            return Err(Error::invalid(cause));
        }
        result.merge_overlaps = false;
        result.cutting.unspent *= 1.0 - FIT_SHARE - MERGE_SHARE - OFFSET_SHARE;
        Ok((result, tally.warnings(by.engraved.is_none(), by.distance, tolerance)))
    }

    /// This drawing's outlines in red over another, such as an [`offset`](Self::offset) over its
    /// original, whose black turns grey. The frame is this drawing's.
    pub fn over(mut self, original: &Self) -> Self {
        const GREY: Color = Color::rgb(190, 190, 190);
        const RED: Color = Color::rgb(213, 30, 0);
        for (shape, style) in &mut self.layers {
            let stroke = Stroke { color: RED, ..style.open_stroke() };
            (shape.blank, *style) = (false, Style::fill(Color::TRANSPARENT).stroke(stroke));
        }
        let faded = original.layers.iter().cloned().map(|(shape, style)| {
            let fill = if style.fill == Color::BLACK { GREY } else { style.fill };
            (shape, Style { fill, ..style })
        });
        self.layers.splice(..0, faded);
        self
    }

    /// The offset of the material that some shapes make together.
    fn moved(
        &self,
        cut: &[(Counts, Vec<Curve>)],
        distance: f64,
        tolerance: f64,
        tally: &mut Tally,
        budget: &mut Budget,
    ) -> Result<Vec<Chain>> {
        let rings = material(cut, MERGE_SHARE * tolerance, budget)?;
        let moved = offset(&rings, distance, OFFSET_SHARE * tolerance, budget)?;
        let mut chains = moved.rings;
        tally.losses.extend(moved.losses);
        // Overlapping fills are meant as one. But parts that are drawn as touching, or whose paths
        // touch, have become one region and must still come apart.
        let is_drawn = |counts: Counts| counts == Counts::Lines || cut.len() == 1;
        let drawn = cut.iter().filter(|(counts, _)| is_drawn(*counts) && !self.merge_overlaps);
        let drawn: Vec<Curve> = drawn.flat_map(|(_, rings)| rings.clone()).collect();
        if drawn.len() > 1 {
            let crossing = Nesting::new(&drawn).ok().and_then(|nesting| nesting.first_crossing());
            tally.meetings.extend(crossing.map(|(point, _)| point));
            chains.extend(partings(&drawn, FIT_SHARE * tolerance, distance)?);
            if distance > 0.0 {
                chains.extend(partings(&moved.raw, FIT_SHARE * tolerance, 0.0)?);
            }
        }
        Ok(chains)
    }
}

/// The edges that two rings share, each once, and with `beyond` added to its ends.
fn partings(rings: &[Curve], tolerance: f64, beyond: f64) -> Result<impl Iterator<Item = Chain>> {
    let stretches = common_edges::divide(rings, 4.0 * tolerance)?.into_iter();
    let shared = stretches.filter(|(is_shared, edge)| *is_shared && !edge.is_closed());
    Ok(shared.filter_map(move |(_, edge)| {
        let (chain, last) = (Chain::from_curve(&edge), edge.span_count() as f64);
        let ([start, end], labels) = (chain.ends(), chain.labels(0).clone());
        let before = Piece::line(start - beyond.max(0.0) * edge.tangent(0.0), start);
        let after = Piece::line(end, end + beyond.max(0.0) * edge.tangent(last));
        let pieces = before.into_iter().chain(chain.pieces).chain(after).collect();
        Some(Chain::new(pieces, false)?.labelled(&labels))
    }))
}
