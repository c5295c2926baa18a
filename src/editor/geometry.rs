//! What the page draws and asks about: curves, the comb, a second opinion, and where a click falls.

use kurbo::{Affine, CubicBez, Point, Rect, Vec2};
use serde::{Deserialize, Serialize};

use super::crossings::{self, Crossing};
use super::sketch::{Draft, Sketch};
use crate::drawing::{Drawing, comb};
use crate::error::{Error, Result, Warning, positive};
use crate::limits;
use crate::outline::nesting::Nesting;
use crate::outline::{Curve, Span};
use crate::spline::{Solver, gauss};

/// The pixels between the comb's teeth, and in its longest tooth.
const TEETH: (f64, f64) = (6.0, 56.0);
/// The places in each span at which the solvers' curves are compared.
const COMPARED: u32 = 32;

/// The canvas: the point at its centre, the pixels in a unit, and its size in pixels.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct View {
    x: f64,
    y: f64,
    scale_x: f64,
    scale_y: f64,
    width: u16,
    height: u16,
}

impl View {
    /// The maps to pixels from the centre, and back. Distances are measured there, since the two
    /// axes of y(x) may differ in scale.
    fn maps(&self) -> Result<[Affine; 2]> {
        let scale =
            Point::new(positive("a scale", self.scale_x)?, positive("a scale", self.scale_y)?);
        let (centre, inverse) =
            (Vec2::new(self.x, self.y), Point::new(1.0 / scale.x, 1.0 / scale.y));
        [centre.to_point(), scale, inverse].into_iter().try_for_each(limits::check_point)?;
        let stretch = |by: Point| Affine::scale_non_uniform(by.x, by.y);
        Ok([stretch(scale).pre_translate(-centre), stretch(inverse).then_translate(centre)])
    }
}

/// A curve for the canvas.
#[derive(Serialize)]
struct Path {
    /// x and y of the start, then of three points for each Bézier.
    path: Vec<f64>,
    closed: bool,
    bounds: [f64; 4],
    /// The direction at the start and at the end, in degrees.
    angles: [f64; 2],
}

impl From<&Curve> for Path {
    fn from(curve: &Curve) -> Self {
        let rest = curve.beziers().flat_map(|CubicBez { p1, p2, p3, .. }| [p1, p2, p3]);
        let path = [curve.point(0.0)].into_iter().chain(rest).flat_map(|p| [p.x, p.y]).collect();
        let angles = [0, curve.span_count()].map(|t| curve.tangent(t as f64).angle().to_degrees());
        let Rect { x0, y0, x1, y1 } = curve.bounds();
        Self { path, closed: curve.is_closed(), bounds: [x0, y0, x1, y1], angles }
    }
}

/// Why a contour makes no curve.
#[derive(Serialize)]
struct Problem {
    text: String,
    contour: usize,
    point: Option<usize>,
}

#[derive(Serialize)]
pub(super) struct Solution {
    /// One for each contour. Holes wind as `fairline shape` winds them, for a non-zero fill.
    curves: Vec<Option<Path>>,
    problems: Vec<Problem>,
    crossings: Vec<Crossing>,
    /// Rows of teeth, each tooth x and y of its foot and of its tip.
    comb: Vec<Vec<f64>>,
    bounds: Option<[f64; 4]>,
}

/// A contour's curve. An error names the contour, if there are several.
fn curve(sketch: &Sketch, index: usize, solver: Solver) -> Result<Curve> {
    sketch.curve(&sketch.contours[index], solver).map_err(|error| match sketch.contours.len() {
        1 => error,
        _ => error.in_file(format!("contour {}", index + 1)),
    })
}

/// The indices of the contours that have any points.
fn drawn(sketch: &Sketch) -> impl Iterator<Item = usize> {
    (0..sketch.contours.len()).filter(|&index| !sketch.contours[index].points.is_empty())
}

/// Every contour's curve, or the first reason why one has none.
pub(super) fn curves(sketch: &Sketch, solver: Solver) -> Result<Vec<Curve>> {
    drawn(sketch).map(|index| curve(sketch, index, solver)).collect()
}

/// Solves each contour that can be solved, with a comb if there is a view for it.
pub(super) fn solve(sketch: &Sketch, view: Option<&View>) -> Result<Solution> {
    let (mut owners, mut curves, mut problems) = (Vec::new(), Vec::new(), Vec::new());
    for contour in drawn(sketch) {
        match curve(sketch, contour, Solver::Banded) {
            Ok(curve) => {
                owners.push(contour);
                curves.push(curve);
            }
            Err(error) => {
                problems.push(Problem { text: error.to_string(), contour, point: error.index() });
            }
        }
    }
    let mut crossings = crossings::within(sketch, &owners, &curves);
    if curves.len() > 1 {
        let nesting = Nesting::new(&curves)?;
        crossings.extend(crossings::between(&nesting, &owners, &curves));
        nesting.orient(&mut curves);
    }
    let mut paths: Vec<_> = sketch.contours.iter().map(|_| None).collect();
    owners.into_iter().zip(&curves).for_each(|(owner, curve)| paths[owner] = Some(curve.into()));
    let bounds = curves.iter().map(Curve::bounds).reduce(|a, b| a.union(b));
    Ok(Solution {
        curves: paths,
        problems,
        crossings,
        comb: view.map_or(Ok(Vec::new()), |view| comb(&curves, view))?,
        bounds: bounds.map(|Rect { x0, y0, x1, y1 }| [x0, y0, x1, y1]),
    })
}

fn comb(curves: &[Curve], view: &View) -> Result<Vec<Vec<f64>>> {
    let ([to_pixels, to_units], (spacing, longest)) = (view.maps()?, TEETH);
    let curves: Vec<Curve> = curves.iter().map(|curve| curve.transformed(to_pixels)).collect();
    let canvas = Rect::from_center_size(Point::ZERO, (view.width.into(), view.height.into()));
    let placed = curves.iter().map(|curve| (curve, Vec2::ZERO));
    let rows = comb::teeth(placed, canvas.inflate(longest, longest), spacing, longest);
    let numbers = |tooth: kurbo::Line| [tooth.p0.x, tooth.p0.y, tooth.p1.x, tooth.p1.y];
    Ok(rows.iter().map(|row| row.iter().flat_map(|&t| numbers(to_units * t)).collect()).collect())
}

/// The path of the cutting tool, and what the command would say of it.
#[derive(Serialize)]
pub(super) struct Cut {
    curves: Vec<Path>,
    pub(super) warnings: Vec<String>,
}

impl Cut {
    pub(super) fn new(drawing: Result<(Drawing, Vec<Warning>)>) -> Self {
        /// How near the canvas follows the path, as a share of its size.
        const TOLERANCE: f64 = 1e-6;
        let cut = drawing.and_then(|(drawing, warnings)| {
            let size = drawing.bounds().map_or(1.0, |bounds| bounds.size().max_side());
            let layers = drawing.fit(TOLERANCE * size, None)?;
            let curves =
                layers.iter().flat_map(|layer| layer.curves()).map(|(curve, _)| curve.into());
            Ok(Self {
                curves: curves.collect(),
                warnings: warnings.iter().map(Warning::to_string).collect(),
            })
        });
        cut.unwrap_or_else(|error| Self { curves: Vec::new(), warnings: vec![error.to_string()] })
    }
}

/// The Gaussian solver's curves, and their largest distance from the banded solver's.
#[derive(Default, Serialize)]
pub(super) struct Opinion {
    curves: Vec<Path>,
    difference: Option<f64>,
    problem: Option<String>,
}

pub(super) fn second_opinion(sketch: &Sketch) -> Opinion {
    // The solver's own limit is for each contour, and many large ones would take minutes.
    if let Err(error) = gauss::check(sketch.point_count()) {
        return Opinion { problem: Some(error.to_string()), ..Opinion::default() };
    }
    let mut opinion = Opinion::default();
    for draft in sketch.drawn() {
        let Ok(banded) = sketch.curve(draft, Solver::Banded) else { continue };
        match sketch.curve(draft, Solver::Gauss) {
            Ok(gauss) => {
                let distances = banded.spans().zip(gauss.spans()).map(|(a, b)| distance(&a, &b));
                opinion.difference = distances.chain(opinion.difference).reduce(f64::max);
                opinion.curves.push(Path::from(&gauss));
            }
            Err(error) => opinion.problem = Some(error.to_string()),
        }
    }
    opinion
}

/// The largest distance between two spans with the same ends. Their difference is evaluated as a
/// span of its own, since it is far smaller than the rounding of their points.
fn distance(a: &Span, b: &Span) -> f64 {
    let (leave, arrive) = (a.leave - b.leave, a.arrive - b.arrive);
    let gap = Span { start: Point::ZERO, end: Point::ZERO, leave, arrive };
    let at = |step: u32| gap.point(f64::from(step) / f64::from(COMPARED)).to_vec2().length();
    (1..COMPARED).map(at).fold(0.0, f64::max)
}

/// Where on a curve a point is wanted.
#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Place {
    Near {
        x: f64,
        y: f64,
    },
    /// Halfway along the span after the point with this index.
    After(usize),
}

/// A point on a curve, and the index that it takes among the contour's points.
#[derive(Serialize)]
pub(super) struct Insertion {
    x: f64,
    y: f64,
    index: usize,
}

pub(super) fn insertion(
    sketch: &Sketch,
    contour: usize,
    place: &Place,
    view: &View,
) -> Result<Insertion> {
    let draft = sketch.contours.get(contour).ok_or_else(|| Error::invalid("no such contour"))?;
    let curve = curve(sketch, contour, Solver::Banded)?;
    let (indices, last) = (knot_indices(draft, &curve), curve.span_count() - 1);
    let t = match *place {
        Place::Near { x, y } => {
            let ([to_pixels, _], near) = (view.maps()?, Point::new(x, y));
            limits::check_point(near)?;
            curve.transformed(to_pixels).nearest(to_pixels * near)
        }
        Place::After(point) => {
            let span = indices.partition_point(|&index| index <= point).saturating_sub(1);
            span.min(last) as f64 + 0.5
        }
    };
    let Point { x, y } = curve.point(t);
    let index = indices.get((t as usize).min(last) + 1).copied().unwrap_or(draft.points.len());
    Ok(Insertion { x, y, index })
}

/// For each of a curve's knots, its index among the points, of which repeated ones are no knots.
fn knot_indices(draft: &Draft, curve: &Curve) -> Vec<usize> {
    let mut points = draft.points.iter().enumerate();
    // The last knot of periodic y(x) takes the first one's y, and so may be at no point exactly.
    let mut find = |knot| points.find(|(_, given)| given.point() == knot).map(|(index, _)| index);
    curve.knots().map(|(knot, _)| find(knot).unwrap_or(draft.points.len() - 1)).collect()
}
