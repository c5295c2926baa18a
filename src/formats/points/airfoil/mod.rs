//! Airfoils. Selig's order runs from the trailing edge round the nose and back; Lednicer's gives two
//! counts, then each surface from the nose.

mod columns;
mod tail;

pub(super) use columns::side_by_side;

use kurbo::{Point, Rect};

use super::axes::Axes;
use super::settings::PointLayout;
use crate::error::{Error, Result};
use crate::formats::decode::excerpt;
use crate::formats::table::Grid;
use crate::limits::COORDINATE;
use crate::outline::distance_to_segment;
use crate::points::{Reading, Turns, angle};

/// A longer table is not tried as an airfoil, unless it is said to be one.
const MOST_ROWS: usize = 20_000;
/// With more stray points than this, the points are not an airfoil's.
const MOST_STRAYS: usize = 4;
/// Rounding may put neighbours out of order by this share of the chord.
const SLACK: f64 = 2e-3;

/// Points in Selig's order, each with its row.
pub(super) struct Airfoil {
    points: Vec<(Point, usize)>,
    notes: Vec<String>,
    /// Whether the file has a line of counts.
    is_counted: bool,
}

/// The airfoil in a table that is said to hold one.
pub(super) fn read(grid: &Grid, axes: &Axes) -> Result<Airfoil> {
    Airfoil::gather(grid, axes)?.filter(Airfoil::goes_there_and_back).ok_or_else(|| {
        Error::invalid("the points are not in the order of a Selig or Lednicer airfoil")
    })
}

/// The airfoil in a table, if that is what it holds.
pub(super) fn detect(grid: &Grid, axes: &Axes) -> Option<Airfoil> {
    if grid.row_count() > MOST_ROWS || axes.layout != PointLayout::Xy || !axes.are_all(grid) {
        return None;
    }
    let airfoil = read(grid, axes).ok()?;
    let title = grid.title().to_lowercase();
    let is_said = ["airfoil", "aerofoil", "naca"].iter().any(|word| title.contains(word));
    (is_said || airfoil.is_counted || airfoil.is_streamlined(!title.is_empty())).then_some(airfoil)
}

impl Airfoil {
    fn gather(grid: &Grid, axes: &Axes) -> Result<Option<Self>> {
        let mut airfoil = Self { points: Vec::new(), notes: Vec::new(), is_counted: false };
        for row in 0..grid.row_count() {
            let [x, y] = axes.columns.map(|column| coordinate(grid, row, column));
            match x?.zip(y?) {
                Some(point) => airfoil.points.push((point.into(), row)),
                None => airfoil.leave_out(grid, row, "has no ordinate"),
            }
        }
        if airfoil.points.len() < 6 {
            return Ok(None);
        }
        let counts = airfoil.take_counts(grid);
        airfoil.drop_far_points(grid);
        airfoil.join_surfaces(grid, counts);
        airfoil.points.dedup_by_key(|(point, _)| *point);
        (0..MOST_STRAYS).map_while(|_| airfoil.drop_spike(grid)).count();
        Ok(Some(airfoil).filter(|airfoil| airfoil.points.len() >= 5))
    }

    fn leave_out(&mut self, grid: &Grid, row: usize, why: &str) {
        let (place, text) = (grid.places.name(row), excerpt(&grid.row(row)));
        self.notes.push(format!("{place}: {text} {why}, and is left out of the airfoil"));
    }

    fn bounds(points: &[(Point, usize)]) -> Rect {
        let boxes = points.iter().map(|&(point, _)| Rect::from_points(point, point));
        boxes.reduce(|a, b| a.union(b)).unwrap_or_default()
    }

    fn take_counts(&mut self, grid: &Grid) -> Option<Point> {
        let ((counts, row), rest) = (self.points[0], Self::bounds(&self.points[1..]));
        let is_count = |number: f64| number >= 2.0 && number.fract() == 0.0;
        let nose_follows = self.points[1].0.x - rest.x0 < 0.02 * rest.width();
        let stands_apart = counts.y > rest.y1 + rest.height()
            || nose_follows && (counts.y > rest.y1 || grid.breaks.contains(&(row + 1)));
        let near_total = (counts.x + counts.y) / self.points.len() as f64;
        self.is_counted = is_count(counts.x)
            && is_count(counts.y)
            && stands_apart
            && (rest.width() < 2.0 || (0.5..2.0).contains(&near_total));
        self.is_counted.then(|| self.points.remove(0).0)
    }

    /// Leaves out points that are half a chord or more from all the others.
    fn drop_far_points(&mut self, grid: &Grid) {
        let inner = |coordinate: fn(&(Point, usize)) -> f64| {
            let mut sorted: Vec<f64> = self.points.iter().map(coordinate).collect();
            sorted.sort_by(f64::total_cmp);
            let spared = (sorted.len() / 10).min(MOST_STRAYS);
            (sorted[spared], sorted[sorted.len() - 1 - spared])
        };
        let ((x0, x1), (y0, y1)) = (inner(|p| p.0.x), inner(|p| p.0.y));
        let near = Rect::new(x0, y0, x1, y1).inflate(0.5 * (x1 - x0), 0.5 * (x1 - x0));
        let far: Vec<_> = self.points.extract_if(.., |(point, _)| !near.contains(*point)).collect();
        for (_, row) in far {
            self.leave_out(grid, row, "is a stray point");
        }
    }

    /// Puts two surfaces that run the same way end to end. The counts are checked, not trusted.
    fn join_surfaces(&mut self, grid: &Grid, counts: Option<Point>) {
        let chord = Self::bounds(&self.points).width();
        let step = |at: usize| self.points[at].0.x - self.points[at - 1].0.x;
        let count = self.points.len();
        let jump = (2..count.saturating_sub(1)).find(|&at| {
            let spans = |from: usize, to: usize| self.points[from].0.x - self.points[to].0.x;
            [step(at), spans(0, at - 1), spans(at, count - 1)]
                .iter()
                .all(|s| s * step(at).signum() > 0.8 * chord)
        });
        let Some(second) = jump else { return };
        if let Some(Point { x, y }) =
            counts.filter(|c| (c.x, c.y) != (second as f64, (count - second) as f64))
        {
            self.notes.push(format!(
                "{}: the counts are {x} and {y}, but the surfaces have {second} and {} points, all \
                 of which are used",
                grid.places.name(0),
                count - second
            ));
        }
        let from_nose = if step(second) < 0.0 { 0..second } else { second..count };
        self.points[from_nose].reverse();
    }

    /// Leaves out the point that the outline makes the sharpest detour for, if there is one.
    fn drop_spike(&mut self, grid: &Grid) -> Option<()> {
        /// The least that a detour adds to the turning, in degrees.
        const DETOUR: f64 = 40.0;
        let chord = Self::bounds(&self.points).width();
        let point = |at: usize| self.points.get(at).map(|&(point, _)| point);
        let turn = |[a, b, c]: [usize; 3]| {
            Some(angle(point(b)? - point(a)?, point(c)? - point(b)?).abs().to_degrees())
        };
        let turning = |path: &[usize]| {
            path.windows(3).filter_map(|at| turn([at[0], at[1], at[2]])).sum::<f64>()
        };
        let detours = (1..self.points.len().saturating_sub(1)).filter_map(|c| {
            let (a, b, d, e) = (c.wrapping_sub(2), c - 1, c + 1, c + 2);
            let without = turning(&[a, b, d, e]);
            let added = turning(&[a, b, c, d, e]) - without;
            let is_off = distance_to_segment(point(c)?, point(b)?, point(d)?) > SLACK * chord;
            // Beside an end, a right angle is the corner of a blunt edge.
            let is_edge = point(a).and(point(e)).is_none() && turn([b, c, d])? < 120.0;
            (is_off && !is_edge && added > DETOUR.max(without)).then_some((added, c))
        });
        let (_, at) = detours.max_by(|a, b| a.0.total_cmp(&b.0))?;
        let (_, row) = self.points.remove(at);
        self.leave_out(grid, row, "is a stray point");
        Some(())
    }

    /// The two surfaces, which share the foremost point.
    fn surfaces(&self) -> [&[(Point, usize)]; 2] {
        let x = |at: &usize| self.points[*at].0.x;
        let nose = (0..self.points.len()).min_by(|a, b| x(a).total_cmp(&x(b))).unwrap_or(0);
        [&self.points[..=nose], &self.points[nose..]]
    }

    fn goes_there_and_back(&self) -> bool {
        let bounds = Self::bounds(&self.points);
        let ([there, back], chord) = (self.surfaces(), bounds.width());
        let ends = [there[0].0, back[back.len() - 1].0];
        there.is_sorted_by(|a, b| b.0.x <= a.0.x + SLACK * chord)
            && back.is_sorted_by(|a, b| a.0.x <= b.0.x + SLACK * chord)
            && ends.iter().all(|end| bounds.x1 - end.x < 0.15 * chord)
            && there.len().min(back.len()) >= 3
            && bounds.height() < chord
    }

    /// Whether it is slim, far thinner near its tail than near its nose, and smooth in between.
    fn is_streamlined(&self, is_titled: bool) -> bool {
        let bounds = Self::bounds(&self.points);
        let station = |share: f64| bounds.x0 + share * bounds.width();
        let thickness = |x: f64| {
            let [there, back] = self.surfaces().map(|surface| {
                let holds = |pair: &&[(Point, usize)]| (pair[0].0.x < x) != (pair[1].0.x < x);
                let [a, b] = surface.windows(2).find(holds).map(|pair| [pair[0].0, pair[1].0])?;
                Some(a.lerp(b, (x - a.x) / (b.x - a.x)).y)
            });
            Some((there? - back?).abs())
        };
        let points: Vec<Point> = self.points.iter().map(|&(point, _)| point).collect();
        let turns = Turns::new(&points, false);
        // A title makes an airfoil likely, and its nose may be given by few points.
        let sides = station(if is_titled { 0.1 } else { 0.04 })..station(0.9);
        let is_kink = |(point, turn): (&Point, &f64)| {
            sides.contains(&point.x) && turn.abs().to_degrees() > 25.0
        };
        let has_corner = || {
            // A few points may be read as a polygon for the sake of the nose alone.
            let is_plain = |at: usize| {
                sides.contains(&points[at].x) && turns.turns()[at].abs().to_degrees() > 10.0
            };
            Reading::new(&points, &turns, None).corners().any(is_plain)
        };
        let tapers = thickness(station(0.95))
            .zip(thickness(station(0.05)))
            .is_some_and(|(tail, nose)| tail < 0.6 * nose);
        tapers
            && bounds.height() < 0.5 * bounds.width()
            && !points.iter().zip(turns.turns()).any(is_kink)
            && (is_titled || !has_corner())
    }
}

/// A number, also in the brackets that NACA tables put round a rounded one, or `None` for their row
/// of dots.
fn coordinate(grid: &Grid, row: usize, column: usize) -> Result<Option<f64>> {
    let value = grid.values[column][row];
    if value.abs() <= COORDINATE {
        return Ok(Some(value));
    }
    let cell = grid.text(row, column);
    let bracketed =
        cell.strip_prefix('(').and_then(|cell| cell.strip_suffix(')')?.parse::<f64>().ok());
    match bracketed.filter(|value| value.abs() <= COORDINATE) {
        None if cell.len() < 2 || cell.contains(|c| !".-…".contains(c)) => {
            Err(grid.bad_cell(row, column))
        }
        value => Ok(value),
    }
}
