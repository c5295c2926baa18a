//! A chart's layout. Lengths are in units of which the usual page has 800 × 500, with y up.

use kurbo::{Cap, Join, Point, Rect, Size};

use super::axis::Axis;
use super::lettering::{Label, Lettering};
use super::plot::{self, Plot};
use crate::drawing::Drawing;
use crate::error::{Result, Warning};
use crate::outline::{Curve, Shape};
use crate::paint::{Color, Length, Stroke, Style};

const USUAL_SIZE: Size = Size::new(800.0, 500.0);
const LEAST_SIZE: Size = Size::new(520.0, 320.0);
const MARGIN: f64 = 18.0;
const TITLE_SIZE: f64 = 17.0;
const LABEL_SIZE: f64 = 14.0;
const SMALL_SIZE: f64 = 12.0;
/// The room for a line of labels or of the legend.
const LINE: f64 = 21.0;
const TICK_LENGTH: f64 = 5.0;
const MARK_RADIUS: f64 = 3.4;

const INK: Color = Color::rgb(34, 34, 34);
const GRID: Color = Color::rgb(226, 226, 226);
/// After Okabe and Ito's colours for colour-blind readers, with violet and brown for their pale yellow.
const COLORS: [Color; 9] = [
    Color::rgb(0, 114, 178),
    Color::rgb(213, 94, 0),
    Color::rgb(0, 158, 115),
    Color::rgb(204, 121, 167),
    Color::rgb(230, 159, 0),
    Color::rgb(86, 180, 233),
    Color::rgb(51, 51, 51),
    Color::rgb(112, 72, 168),
    Color::rgb(140, 86, 50),
];

/// The pixels to a unit. Lettering goes by the picture's area, unless that would crowd a short side.
pub(super) fn scale(pixels: Size) -> f64 {
    let most = (pixels.width / LEAST_SIZE.width).min(pixels.height / LEAST_SIZE.height);
    (pixels.area() / USUAL_SIZE.area()).sqrt().min(most)
}

/// A page that is filled from its edges inwards.
pub(super) struct Page {
    drawing: Drawing,
    lettering: Lettering,
    /// What is not yet taken.
    free: Rect,
}

impl Page {
    pub(super) fn new(size: Size, lettering: Lettering) -> Self {
        let all = size.to_rect();
        Self { drawing: Drawing::new().view(all), lettering, free: all.inset(-MARGIN) }
    }

    pub(super) fn title(&mut self, text: &str) -> Result<()> {
        if !text.is_empty() {
            let label = self.lettering.set(text, TITLE_SIZE, self.free.width())?;
            self.lettering.place(&label, 0.5, (self.free.center().x, self.free.y1 - 0.4 * LINE));
            self.free.y1 -= 1.4 * LINE;
        }
        Ok(())
    }

    pub(super) fn axis_labels(&mut self, x: &str, y: &str) -> Result<()> {
        let x = self.lettering.set(x, LABEL_SIZE, 0.8 * self.free.width())?;
        let y = self.lettering.set(y, LABEL_SIZE, 0.85 * self.free.height())?;
        let Rect { x0, y0, .. } = self.free;
        self.free.x0 += if y.width > 0.0 { 1.1 * LINE } else { 0.0 };
        self.free.y0 += if x.width > 0.0 { LINE } else { 0.0 };
        // Tick labels will push the plot up and to the right by about a line.
        let centre = self.free.center() + (0.7 * LINE, 0.5 * LINE);
        self.lettering.place(&x, 0.5, (centre.x, y0 + 0.3 * LINE));
        self.lettering.place_upright(&y, (x0 + 0.3 * LINE, centre.y))
    }

    /// A legend along the top, in columns of one width. It takes at most a third of the height.
    pub(super) fn legend(&mut self, names: &[&str], marked: bool) -> Result<()> {
        const SAMPLE: f64 = 26.0;
        const INDENT: f64 = SAMPLE + 7.0;
        const GAP: f64 = 20.0;
        const NARROWEST: f64 = 120.0;
        let most_rows = (self.free.height() / 3.0 / LINE) as usize;
        let most_columns = (self.free.width() / NARROWEST) as usize;
        let least_columns = names.len().div_ceil(most_rows).min(most_columns);
        let room = (self.free.width() + GAP) / least_columns as f64 - INDENT - GAP;
        let labels = self.lettering.set_apart(names, SMALL_SIZE, room)?;
        let width = INDENT + widest(&labels) + GAP;
        let columns =
            (((self.free.width() + GAP) / width) as usize).clamp(least_columns, names.len());
        let rows = names.len().div_ceil(columns).min(most_rows);
        let columns = columns.min(names.len().div_ceil(rows));
        let left = self.free.center().x - 0.5 * (columns as f64 * width - GAP);
        for (series, label) in labels.iter().enumerate().take(rows * columns) {
            let x = left + (series % columns) as f64 * width;
            let y = self.free.y1 - ((series / columns) as f64 + 0.3) * LINE;
            let marks = Vec::from_iter(marked.then_some(Point::new(x + 0.5 * SAMPLE, y)));
            self.series(series, segment((x, y), (x + SAMPLE, y)), &marks)?;
            self.lettering.place(label, 0.0, (x + INDENT, y));
        }
        if rows * columns < names.len() {
            let (shown, all) = (rows * columns, names.len());
            let warning = format!("the legend has room for only {shown} of the {all} series");
            self.lettering.warnings.push(Warning::new(warning));
        }
        self.free.y1 -= (rows as f64 + 0.2) * LINE;
        Ok(())
    }

    /// Gives the rest of the page to axes. `x` makes one in so many parts, and `y` is a range.
    pub(super) fn axes(&mut self, x: impl Fn(usize) -> Axis, y: [f64; 2]) -> Result<Plot> {
        const BESIDE: f64 = TICK_LENGTH + 4.0;
        let mut area = Rect { y0: self.free.y0 + LINE + TICK_LENGTH, ..self.free };
        let y = Axis::enclosing(y, ((area.height() / 50.0) as usize).clamp(5, 20));
        let y_labels = self.tick_labels(&y)?;
        area.x0 += widest(&y_labels) + BESIDE;
        let (x, x_labels) = self.uncrowded(x, &mut area)?;
        let plot = Plot { area, x, y };

        let (mut grid, mut frame) = (Vec::new(), Vec::new());
        for (tick, label) in plot.x.ticks.iter().zip(&x_labels) {
            let x = plot.across(tick.value);
            grid.push(segment((x, area.y0), (x, area.y1)));
            frame.push(segment((x, area.y0), (x, area.y0 - TICK_LENGTH)));
            self.lettering.place(label, 0.5, (x, area.y0 - BESIDE - 0.5 * SMALL_SIZE));
        }
        for (tick, label) in plot.y.ticks.iter().zip(&y_labels) {
            let y = plot.up(tick.value);
            grid.push(segment((area.x0, y), (area.x1, y)));
            frame.push(segment((area.x0, y), (area.x0 - TICK_LENGTH, y)));
            self.lettering.place(label, 1.0, (area.x0 - BESIDE, y));
        }
        let corners = [(area.x0, area.y1), (area.x0, area.y0), (area.x1, area.y0)];
        frame.push(Curve::polyline(&corners.map(Point::from), false));
        self.stroke(grid.into_iter().collect(), Stroke::new(GRID), 0.8);
        self.stroke(frame.into_iter().collect(), Stroke::new(INK), 1.0);
        Ok(plot)
    }

    /// The x axis with the most ticks whose labels stand apart. `area` shrinks to keep them on the page.
    fn uncrowded(
        &mut self,
        in_parts: impl Fn(usize) -> Axis,
        area: &mut Rect,
    ) -> Result<(Axis, Vec<Label>)> {
        /// With fewer, a round step could leave a single tick.
        const LEAST_PARTS: usize = 6;
        let mut parts = ((area.width() / 60.0) as usize).clamp(LEAST_PARTS, 30);
        loop {
            let mut axis = in_parts(parts);
            let width = widest(&self.tick_labels(&axis)?);
            let step = axis.extent(axis.ticks[1].value - axis.ticks[0].value) * area.width();
            let stride = ((width + 1.5 * SMALL_SIZE) / step).ceil() as usize;
            if stride == 1 || parts == LEAST_PARTS {
                axis.ticks = axis.ticks.into_iter().step_by(stride).collect();
                let spare = |share: f64| share * area.width() - 0.5 * width + 0.5 * MARGIN;
                let first = spare(axis.share(axis.ticks[0].value)) + area.x0 - MARGIN;
                let last = spare(1.0 - axis.share(axis.ticks[axis.ticks.len() - 1].value));
                (area.x0, area.x1) = (area.x0 - first.min(0.0), area.x1 + last.min(0.0));
                let labels = self.tick_labels(&axis)?;
                return Ok((axis, labels));
            }
            parts -= 1;
        }
    }

    fn tick_labels(&mut self, axis: &Axis) -> Result<Vec<Label>> {
        let room = 0.25 * USUAL_SIZE.width;
        axis.ticks.iter().map(|tick| self.lettering.set(&tick.label, SMALL_SIZE, room)).collect()
    }

    /// A line and its marks, in the colour and with the marker of a series. Many marks are smaller.
    pub(super) fn series(&mut self, series: usize, line: Curve, marks: &[Point]) -> Result<()> {
        let color = COLORS[series % COLORS.len()];
        self.stroke(line.into(), Stroke::new(color).cap(Cap::Round).join(Join::Round), 1.6);
        let radius = MARK_RADIUS * (40.0 / marks.len() as f64).sqrt().clamp(0.5, 1.0);
        let (marker, mut all) = (plot::marker(series, radius)?, Shape::default());
        marks.iter().for_each(|mark| all.append(&marker, mark.to_vec2()));
        self.drawing.layers.push((all, Style::fill(color)));
        Ok(())
    }

    fn stroke(&mut self, shape: Shape, stroke: Stroke, width: f64) {
        let style = Style::fill(Color::TRANSPARENT).stroke(stroke.width(Length::Units(width)));
        self.drawing.layers.push((shape, style));
    }

    pub(super) fn finish(self) -> (Drawing, Vec<Warning>) {
        (self.drawing.layer(self.lettering.ink, Style::fill(INK)), self.lettering.warnings)
    }
}

fn widest(labels: &[Label]) -> f64 {
    labels.iter().map(|label| label.width).fold(0.0, f64::max)
}

fn segment(from: (f64, f64), to: (f64, f64)) -> Curve {
    Curve::polyline(&[from.into(), to.into()], false)
}
