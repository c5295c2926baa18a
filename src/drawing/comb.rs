//! The curvature comb: teeth across a curve, each as long as the curve is tight there.

use kurbo::{Line, Point, Rect, Vec2};

use super::frame::COMB_REACH;
use super::{Frame, Layer};
use crate::outline::{Curve, FillRule, Placed, Role, Span};
use crate::paint::{Color, Length, Stroke, Style};

/// The pixels between teeth.
const SPACING: f64 = 6.0;

/// Teeth stand further apart where there would be more than this.
const MOST_TEETH: f64 = 20_000.0;

/// The teeth along those parts of `curves` (each with its offset) that are in `view`, in rows that
/// end at corners. They stand about `spacing` apart, point away from the centre of curvature, and
/// are at most `longest`.
///
/// Length is in proportion to curvature, with one scale for all. The tightest fiftieth of the teeth
/// are cut short, so that one cusp does not flatten the rest.
pub(crate) fn teeth<'a>(
    curves: impl Iterator<Item = (&'a Curve, Vec2)> + Clone,
    view: Rect,
    spacing: f64,
    longest: f64,
) -> Vec<Vec<Line>> {
    let mut total = 0.0;
    for (curve, offset) in curves.clone() {
        for span in curve.spans() {
            visible(&span, view - offset, 0, &mut |piece| total += piece.map_or(0.0, length));
        }
    }
    let mut comb =
        Comb { rows: vec![Vec::new()], spacing: spacing.max(total / MOST_TEETH), due: 0.0 };
    for (curve, offset) in curves {
        let first_row = comb.rows.len() - 1;
        let mut ring = curve.is_closed();
        for (span, (_, role)) in curve.spans().zip(curve.knots()) {
            if role == Role::Corner {
                ring = false;
                comb.end_row();
            }
            visible(&span, view - offset, 0, &mut |piece| match piece {
                Some(piece) => comb.add(piece, offset),
                None => {
                    ring = false;
                    comb.end_row();
                }
            });
        }
        let row = &mut comb.rows[first_row];
        row.extend(row.first().copied().filter(|_| ring));
        comb.end_row();
    }
    comb.rows.pop();

    let mut bends: Vec<f64> = comb.rows.iter().flatten().map(|(_, bend)| bend.length()).collect();
    bends.sort_by(f64::total_cmp);
    // A curve whose radius is hundreds of views is as good as straight.
    let least = 0.01 / view.size().max_side();
    let full = bends.get(bends.len() * 49 / 50).map_or(least, |bend| bend.max(least));
    let tooth = |&(foot, bend): &(Point, Vec2)| {
        Line::new(foot, foot - bend * (longest / full.max(bend.length())))
    };
    comb.rows.iter().map(|row| row.iter().map(tooth).collect()).collect()
}

struct Comb {
    /// Points of the curves, with the curvature there as a vector to the centre's side.
    rows: Vec<Vec<(Point, Vec2)>>,
    spacing: f64,
    /// The distance to the next tooth.
    due: f64,
}

impl Comb {
    fn end_row(&mut self) {
        if self.rows.last().is_some_and(|row| !row.is_empty()) {
            self.rows.push(Vec::new());
        }
    }

    fn add(&mut self, span: &Span, offset: Vec2) {
        let length = length(span);
        while self.due < length {
            let u = self.due / length;
            let along = span.derivative(u);
            let turn = along.cross(span.second_derivative(u)) / along.hypot2();
            let bend = along.turn_90() / along.hypot2() * turn;
            if let (true, Some(row)) = (bend.is_finite(), self.rows.last_mut()) {
                row.push((span.point(u) + offset, bend));
            }
            self.due += self.spacing;
        }
        self.due -= length;
    }
}

/// Near enough to the span's length to space teeth by.
fn length(span: &Span) -> f64 {
    (span.leave.length() + 4.0 * span.derivative(0.5).length() + span.arrive.length()) / 6.0
}

/// Visits a span in pieces no larger than the view, with `None` for those straight or out of sight.
fn visible(span: &Span, view: Rect, depth: u32, visit: &mut impl FnMut(Option<&Span>)) {
    let hull = span.hull();
    if span.is_line() || !hull.overlaps(view) || depth > f64::MANTISSA_DIGITS {
        visit(None);
    } else if hull.size().max_side() <= view.size().max_side() {
        visit(Some(span));
    } else {
        span.halves().iter().for_each(|half| visible(half, view, depth + 1, visit));
    }
}

/// The comb of every layer: its teeth, and a line along their tips.
pub(super) fn layers(layers: &[Layer], frame: &Frame) -> Vec<Layer> {
    let view = frame.view();
    let longest = COMB_REACH / (1.0 + 2.0 * COMB_REACH) * view.size().max_side();
    let curves = layers.iter().flat_map(Layer::curves);
    let rows = teeth(curves, view.inflate(longest, longest), SPACING / frame.scale, longest);
    let teeth = rows.iter().flatten().filter(|tooth| tooth.p0 != tooth.p1);
    let teeth = teeth.map(|tooth| Curve::polyline(&[tooth.p0, tooth.p1], false));
    let tips = rows
        .iter()
        .filter(|row| row.len() > 1)
        .map(|row| Curve::polyline(&row.iter().map(|tooth| tooth.p1).collect::<Vec<_>>(), false));
    let layer = |curves: Vec<Curve>, color, pixels| Layer {
        placed: vec![Placed { curves: curves.into(), offset: Vec2::ZERO }],
        fill_rule: FillRule::NonZero,
        style: Style::fill(Color::TRANSPARENT)
            .stroke(Stroke::new(color).width(Length::Pixels(pixels)).join(kurbo::Join::Round)),
    };
    vec![
        layer(teeth.collect(), Color::rgb(86, 180, 233), 0.8),
        layer(tips.collect(), Color::rgb(0, 158, 115), 1.2),
    ]
}
