//! Line charts of splines.

mod axis;
mod lettering;
mod page;
mod plot;
mod time_axis;

use kurbo::Size;

use crate::drawing::{Drawing, Unit};
use crate::error::{Error, Result, Warning, positive};
use crate::font::Font;
use crate::formats::TimeScale;
use crate::limits::Limit;
use crate::spline::CubicSpline;
use crate::text::Typesetter;
use axis::Axis;
use lettering::Lettering;
use page::Page;

const SERIES: Limit = Limit::new(100, "series in a chart");
/// The largest value on an axis. Its range, with some air, then stays finite.
const LARGEST: f64 = 1e305;

/// Splines as smooth lines through their marked points, with axes, round ticks and a legend.
///
/// The time to draw it grows in step with the number of points, but the drawing holds only a few
/// curves for each pixel across.
///
/// ```
/// use fairline::chart::Chart;
/// use fairline::spline::CubicSpline;
///
/// let level = CubicSpline::through(&[0.0, 3.0, 6.0, 12.0], &[1.2, 3.9, 2.5, 1.4]).solve()?;
/// let chart = Chart::new().series("Harbour", &level).x_label("Hour").y_label("Level (m)");
/// let (drawing, _warnings) = chart.size(400, 250).draw()?;
/// assert_eq!(drawing.render()?.width(), 400);
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Chart<'a> {
    series: Vec<(String, &'a CubicSpline)>,
    title: String,
    x_label: String,
    y_label: String,
    time_scale: Option<TimeScale>,
    order: usize,
    size: [u32; 2],
    typesetter: Typesetter,
}

impl Default for Chart<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Chart<'a> {
    /// A chart of 1600 × 1000 pixels, with no series and no labels.
    pub fn new() -> Self {
        Self {
            series: Vec::new(),
            title: String::new(),
            x_label: String::new(),
            y_label: String::new(),
            time_scale: None,
            order: 0,
            size: [1600, 1000],
            typesetter: Typesetter::new(&Font::builtin()),
        }
    }

    /// Adds a line, with its name for the legend.
    pub fn series(mut self, name: impl Into<String>, spline: &'a CubicSpline) -> Self {
        self.series.push((name.into(), spline));
        self
    }

    /// Sets a title above the chart.
    pub fn title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Names the x axis.
    pub fn x_label(self, label: impl Into<String>) -> Self {
        Self { x_label: label.into(), ..self }
    }

    /// Marks the x axis with the dates or times that its numbers stand for.
    pub fn time_scale(self, scale: TimeScale) -> Self {
        Self { time_scale: Some(scale), ..self }
    }

    /// Names the y axis.
    pub fn y_label(self, label: impl Into<String>) -> Self {
        Self { y_label: label.into(), ..self }
    }

    /// Draws the derivative of this order, without marks, in place of the values.
    pub fn derivative(self, order: usize) -> Self {
        Self { order, ..self }
    }

    /// Sets the size in pixels. Lettering and lines grow with it.
    pub fn size(self, width: u32, height: u32) -> Self {
        Self { size: [width, height], ..self }
    }

    /// Letters the chart with these fonts and settings, at the chart's own sizes. The default is the
    /// built-in font.
    pub fn typesetter(self, typesetter: Typesetter) -> Self {
        Self { typesetter, ..self }
    }

    /// Lays the chart out. The warnings name characters that the fonts lack, and series that the
    /// legend has no room for.
    pub fn draw(&self) -> Result<(Drawing, Vec<Warning>)> {
        let [x, y] = self.ranges()?;
        let [width, height] = self.size.map(f64::from);
        let pixels = Size::new(positive("the width", width)?, positive("the height", height)?);
        let scale = page::scale(pixels);

        let mut page = Page::new(pixels / scale, Lettering::new(self.typesetter.clone()));
        page.title(&self.title)?;
        let names: Vec<&str> = self.series.iter().map(|(name, _)| name.as_str()).collect();
        page.legend(&names, self.order == 0)?;
        page.axis_labels(&self.x_label, &self.y_label)?;
        let least_step = self.least_x_step();
        let across = |parts| match self.time_scale {
            Some(scale) => Axis::tight(x, parts, least_step)
                .with_ticks(|range| time_axis::ticks(range, parts, scale)),
            None => Axis::tight(x, parts, least_step),
        };
        let plot = page.axes(across, y)?;
        for (index, (_, spline)) in self.series.iter().enumerate() {
            let line = plot.line(spline.pieces().map(|piece| piece.derivative(self.order)));
            let marked = if self.order == 0 { spline.knots() } else { &[] };
            page.series(index, line, &plot.marks(marked, &spline.values(marked)?))?;
        }
        let (drawing, warnings) = page.finish();
        Ok((drawing.unit(Unit::Pixel).scale(scale).small_png(true), warnings))
    }

    /// 1 where x is a count or a year, whose ticks should not fall on fractions.
    fn least_x_step(&self) -> f64 {
        let is_whole = |knots: &[f64]| knots.len() > 2 && knots.iter().all(|x| x.fract() == 0.0);
        if self.series.iter().all(|(_, spline)| is_whole(spline.knots())) { 1.0 } else { 0.0 }
    }

    /// The least and greatest x, and y, that the lines reach.
    fn ranges(&self) -> Result<[[f64; 2]; 2]> {
        if SERIES.check(self.series.len() as f64)? == 0 {
            return Err(Error::invalid("a chart needs at least one series"));
        }
        let [mut x, mut y] = [[f64::INFINITY, f64::NEG_INFINITY]; 2];
        for piece in self.series.iter().flat_map(|(_, spline)| spline.pieces()) {
            x = [x[0].min(piece.from), x[1].max(piece.to)];
            for level in plot::levels(&piece.derivative(self.order)) {
                if level.is_nan() || level.abs() > LARGEST {
                    let cause =
                        format!("the line is past the limit of {LARGEST:e} on a chart's axis");
                    return Err(Error::limit(cause));
                }
                y = [y[0].min(level), y[1].max(level)];
            }
        }
        Ok([x, y])
    }
}
