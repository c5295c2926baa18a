//! The points and settings that the page edits, and their curves.

use kurbo::{Point, Vec2};
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, positive};
use crate::formats::points::circle;
use crate::limits::{self, Limit};
use crate::outline::{Contour, Curve, Parameterization, Role, Span};
use crate::spline::{CubicSpline, End, Solver};

pub(super) const POINTS: Limit = Limit::new(50_000, "points in the editor");
const CONTOURS: Limit = Limit::new(5_000, "contours in the editor");

pub(super) const CHORD: &str = "chord";
pub(super) const NATURAL: &str = "natural";
const PERIODIC: &str = "periodic";

/// Settings are held as the command's flags spell them, and parsed where they are used.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(default)]
pub(super) struct Sketch {
    pub(super) contours: Vec<Draft>,
    /// Whether the points are y(x). Marks, and whether a contour is closed, then lie idle.
    pub(super) function: bool,
    pub(super) parameterization: String,
    pub(super) ends: [String; 2],
    pub(super) unit: Option<String>,
    /// The width of the cut, for which the contours are moved when they are exported.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) kerf: Option<f64>,
    /// Whether exports have arcs in place of splines.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(super) arcs: bool,
    /// Whether the marks were all found by rule, and none given. A table of y(x) then needs none.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub(super) guessed: bool,
}

/// A contour as it is edited, with any number of points.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct Draft {
    pub(super) closed: bool,
    /// Whether it is the true circle through its points.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) circle: bool,
    pub(super) points: Vec<Knot>,
}

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
pub(super) struct Knot {
    pub(super) x: f64,
    pub(super) y: f64,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) corner: bool,
    /// Whether the span after it is a line.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) straight: bool,
    /// Whether fitting put it there. This decides only its colour.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) added: bool,
}

impl Knot {
    pub(super) fn new(Point { x, y }: Point, role: Role, straight: bool) -> Self {
        Self { x, y, corner: role == Role::Corner, straight, added: role == Role::Added }
    }

    pub(super) fn point(&self) -> Point {
        Point::new(self.x, self.y)
    }
}

impl Draft {
    pub(super) fn is_marked(&self) -> bool {
        self.points.iter().any(|knot| knot.corner || knot.straight)
    }

    pub(super) fn contour(&self) -> Contour {
        let points = self.points.iter().map(Knot::point);
        let mut contour = if self.closed { Contour::closed(points) } else { Contour::open(points) };
        for (index, knot) in self.points.iter().enumerate() {
            if knot.corner {
                contour = contour.corner(index);
            }
            if knot.straight && (self.closed || index + 1 < self.points.len()) {
                contour = contour.straight(index);
            }
        }
        contour
    }
}

impl From<&Contour> for Draft {
    fn from(contour: &Contour) -> Self {
        let knot = |(index, &point): (usize, &Point)| {
            let role = if contour.is_corner(index) { Role::Corner } else { Role::Smooth };
            Knot::new(point, role, contour.is_straight(index))
        };
        let points = contour.points().iter().enumerate().map(knot).collect();
        Self { closed: contour.is_closed(), circle: false, points }
    }
}

impl Default for Sketch {
    fn default() -> Self {
        Self {
            contours: vec![Draft { closed: true, circle: false, points: Vec::new() }],
            function: false,
            parameterization: CHORD.into(),
            ends: [NATURAL.into(), NATURAL.into()],
            unit: None,
            kerf: None,
            arcs: false,
            guessed: false,
        }
    }
}

impl Sketch {
    /// Refuses a sketch that is too large, or whose settings mean nothing.
    pub(super) fn checked(self) -> Result<Self> {
        CONTOURS.check(self.contours.len() as f64)?;
        POINTS.check(self.point_count() as f64)?;
        self.parameterization()?;
        self.kerf.map(|kerf| positive("the kerf", kerf)).transpose()?;
        if self.function { self.function_ends().map(drop) } else { self.curve_ends().map(drop) }?;
        Ok(self)
    }

    pub(super) fn point_count(&self) -> usize {
        self.contours.iter().map(|draft| draft.points.len()).sum()
    }

    /// The contours that have any points.
    pub(super) fn drawn(&self) -> impl Iterator<Item = &Draft> {
        self.contours.iter().filter(|draft| !draft.points.is_empty())
    }

    pub(super) fn parameterization(&self) -> Result<Parameterization> {
        match self.parameterization.as_str() {
            CHORD => Ok(Parameterization::Chord),
            "centripetal" => Ok(Parameterization::Centripetal),
            "uniform" => Ok(Parameterization::Uniform),
            other => Err(Error::invalid(format!("{other:?} is not a parameterization"))),
        }
    }

    pub(super) fn curve_ends(&self) -> Result<[End<Vec2>; 2]> {
        let [start, end] = self.ends.each_ref().map(|text| condition(text, |_| None));
        Ok([start?, end?])
    }

    /// The conditions of y(x), or `None` if it is periodic.
    fn function_ends(&self) -> Result<Option<[End<f64>; 2]>> {
        if self.ends == [PERIODIC; 2] {
            return Ok(None);
        }
        let [start, end] = self.ends.each_ref().map(|text| condition(text, Some));
        Ok(Some([start?, end?]))
    }

    /// y(x) through a contour's points.
    pub(super) fn spline(&self, draft: &Draft, solver: Solver) -> Result<CubicSpline> {
        if self.drawn().nth(1).is_some() {
            return Err(Error::invalid(
                "y(x) takes one contour: remove the others, or draw a curve",
            ));
        }
        let (x, y): (Vec<_>, Vec<_>) = draft.points.iter().map(|knot| (knot.x, knot.y)).unzip();
        let builder = CubicSpline::through(&x, &y).solver(solver);
        match self.function_ends()? {
            Some([start, end]) => builder.ends(start, end).solve(),
            None => builder.periodic().solve(),
        }
    }

    /// The curve of one of the contours.
    pub(super) fn curve(&self, draft: &Draft, solver: Solver) -> Result<Curve> {
        if self.function {
            return graph(&self.spline(draft, solver)?);
        }
        if draft.circle {
            return circle::through(draft.contour().points());
        }
        let [start, end] = self.curve_ends()?;
        let contour = draft.contour().parameterization(self.parameterization()?);
        contour.ends(start, end).solver(solver).solve()
    }
}

/// One end's condition. `derivative` turns a number into a derivative, where one can be.
fn condition<V>(text: &str, derivative: fn(f64) -> Option<V>) -> Result<End<V>> {
    let (kind, number) = text.split_once(':').map_or((text, None), |(kind, n)| (kind, Some(n)));
    let end = match (kind, number.map(str::parse::<f64>)) {
        (NATURAL, None) => Some(End::Natural),
        ("not-a-knot", None) => Some(End::NotAKnot),
        ("quadratic", None) => Some(End::Quadratic),
        ("angle", Some(Ok(degrees))) => Some(End::Angle(degrees)),
        ("slope", Some(Ok(slope))) => derivative(slope).map(End::Slope),
        ("second", Some(Ok(second))) => derivative(second).map(End::SecondDerivative),
        _ => None,
    };
    end.ok_or_else(|| Error::invalid(format!("{text:?} is not an end condition for this curve")))
}

/// The graph of y(x), which is exactly a curve whose x runs at a constant rate in each span.
fn graph(spline: &CubicSpline) -> Result<Curve> {
    let x = spline.knots();
    let (y, slopes) = (spline.values(x)?, spline.derivatives(x, 1)?);
    let mut curve = Curve::with_capacity(x.len() - 1, false);
    for i in 1..x.len() {
        let [start, end] = [i - 1, i].map(|k| Point::new(x[k], y[k]));
        let [leave, arrive] = [i - 1, i].map(|k| (end.x - start.x) * Vec2::new(1.0, slopes[k]));
        for (index, point) in [(i - 1, start), (i, end), (i - 1, start + leave), (i, end - arrive)]
        {
            limits::check_point(point).map_err(|error| error.at_index(index))?;
        }
        curve.push(Role::Smooth, Span { start, end, leave, arrive });
    }
    Ok(curve)
}
