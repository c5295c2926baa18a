//! The drawing flags that `text` and `shape` share.

use std::path::{Path, PathBuf};

use fairline::kurbo::{Cap, Join, Rect};
use fairline::{Color, Drawing, FillRule, Format, Length, Rasterizer, Stroke, Style, Unit};

use crate::console::{self, Failure};
use crate::cut::CutArgs;
use crate::progress::write_with_progress;
use crate::values::{self, choice};

const FORMATS: &[(&str, Format)] = &[
    ("png", Format::Png),
    ("svg", Format::Svg),
    ("dxf", Format::Dxf),
    ("pdf", Format::Pdf),
    ("csv", Format::Csv),
];
const OVERLAPS: &[(&str, bool)] = &[("merge", true), ("keep", false)];
pub const RASTERIZERS: &[(&str, Rasterizer)] =
    &[("tiny-skia", Rasterizer::TinySkia), ("exact", Rasterizer::Exact)];
const FILL_RULES: &[(&str, FillRule)] = &[
    ("nonzero", FillRule::NonZero),
    ("evenodd", FillRule::EvenOdd),
    ("non-zero", FillRule::NonZero),
    ("even-odd", FillRule::EvenOdd),
];
const CAPS: &[(&str, Cap)] = &[("butt", Cap::Butt), ("round", Cap::Round), ("square", Cap::Square)];
const JOINS: &[(&str, Join)] =
    &[("miter", Join::Miter), ("round", Join::Round), ("bevel", Join::Bevel)];

#[derive(clap::Args)]
#[command(next_help_heading = "Drawing")]
pub struct DrawArgs {
    /// Write a .png, .svg, .dxf, .pdf or .csv file; - is standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// png, svg, dxf, pdf or csv, where the file's name does not tell
    #[arg(long, value_parser = choice(FORMATS), hide_possible_values = true)]
    format: Option<Format>,
    /// The part to draw, in drawing units, y up [default: all, with a margin]
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = values::rect, allow_hyphen_values = true)]
    view: Option<Rect>,
    /// Pixels per drawing unit
    #[arg(long, value_parser = values::positive, allow_hyphen_values = true, conflicts_with_all = ["width", "height"])]
    scale: Option<f64>,
    /// Fit the picture to this width
    #[arg(long, value_name = "PX", allow_hyphen_values = true)]
    width: Option<u32>,
    /// Fit the picture to this height
    #[arg(long, value_name = "PX", allow_hyphen_values = true)]
    height: Option<u32>,
    /// Pixels per inch, for a PNG that prints at true size
    #[arg(long, value_parser = values::positive, allow_hyphen_values = true)]
    pub dpi: Option<f64>,
    /// How long a drawing unit is: mm, cm, m, in, ft, pt, px and others
    #[arg(long, value_name = "UNIT")]
    pub units: Option<Unit>,
    /// The most that the output strays: pixels for PNG, else drawing units
    #[arg(long, value_name = "T", value_parser = values::positive, allow_hyphen_values = true)]
    tolerance: Option<f64>,
    /// What computes coverage: tiny-skia or exact
    #[arg(long, value_parser = choice(RASTERIZERS), default_value = "tiny-skia", hide_possible_values = true)]
    raster: Rasterizer,
    /// The colour inside: any in CSS, or none [default: black]
    #[arg(long, value_name = "COLOUR")]
    pub fill: Option<Color>,
    /// nonzero or evenodd
    #[arg(long, value_name = "RULE", value_parser = choice(FILL_RULES), hide_possible_values = true)]
    pub fill_rule: Option<FillRule>,
    /// The colour of a line along the outline
    #[arg(long, value_name = "COLOUR")]
    stroke: Option<Color>,
    /// In drawing units, or in pixels as in 2px [default: 1.5px]
    #[arg(long, value_name = "W", value_parser = values::length, allow_hyphen_values = true)]
    stroke_width: Option<Length>,
    /// The ends of a stroke
    #[arg(long, value_parser = choice(CAPS))]
    cap: Option<Cap>,
    /// The corners of a stroke
    #[arg(long, value_parser = choice(JOINS))]
    join: Option<Join>,
    /// The lengths of dashes and gaps, measured like the stroke width
    #[arg(long, value_name = "ON,OFF,...", value_parser = values::length, value_delimiter = ',', allow_hyphen_values = true)]
    dash: Vec<Length>,
    /// The colour behind, or none
    #[arg(long, value_name = "COLOUR", default_value = "white")]
    pub background: Color,
    /// Mark the input points, added knots and corners
    #[arg(long)]
    show_knots: bool,
    /// Draw a curvature comb
    #[arg(long)]
    show_curvature: bool,
    /// merge or keep, in strokes and cuts [default: merge for text, else keep]
    #[arg(long, value_name = "WHAT", value_parser = choice(OVERLAPS), hide_possible_values = true)]
    overlaps: Option<bool>,
    /// Compress a PNG harder, and more slowly
    #[arg(long)]
    small_png: bool,
    #[command(flatten)]
    pub cut: CutArgs,
}

/// A drawing with every flag applied, and what it was before its offset.
pub struct Prepared {
    pub drawing: Drawing,
    original: Drawing,
}

impl DrawArgs {
    /// Any stroke flag, or no fill, asks for a stroke.
    pub fn stroke_color(&self) -> Option<Color> {
        let shaped = self.stroke_width.is_some()
            || self.cap.is_some()
            || self.join.is_some()
            || !self.dash.is_empty();
        let unfilled = self.fill == Some(Color::TRANSPARENT);
        self.stroke.or((shaped || unfilled).then_some(Color::BLACK))
    }

    /// The style that the flags ask for.
    pub fn style(&self) -> Style {
        let style = Style::fill(self.fill.unwrap_or(Color::BLACK));
        let Some(color) = self.stroke_color() else { return style };
        let stroke = Stroke::new(color).dashes(self.dash.iter().copied());
        let stroke = with(stroke, self.stroke_width, Stroke::width);
        style.stroke(with(with(stroke, self.cap, Stroke::cap), self.join, Stroke::join))
    }

    /// Applies the flags that concern the whole drawing.
    pub fn frame(&self, drawing: Drawing) -> Drawing {
        with(
            self.placed(with(drawing, self.units, Drawing::unit)),
            self.tolerance,
            Drawing::tolerance,
        )
    }

    /// Applies those and the flags for cutters, for an output in `format` or for none.
    pub fn prepare(&self, drawing: Drawing, format: Option<Format>) -> Result<Prepared, Failure> {
        self.warn_of_idle_flags(format);
        let original = self.placed(self.cut.sized(with(drawing, self.units, Drawing::unit))?);
        // A picture's tolerance is in pixels, and that of an offset is not.
        let in_units = self.tolerance.filter(|_| format != Some(Format::Png));
        let moved = self.cut.moved(&with(original.clone(), in_units, Drawing::tolerance))?;
        Ok(Prepared { drawing: with(moved, self.tolerance, Drawing::tolerance), original })
    }

    fn warn_of_idle_flags(&self, format: Option<Format>) {
        use Format::{Csv, Dxf, DxfR12, Pdf, Png, Svg};
        let is = |formats: &[Format]| format.is_some_and(|format| formats.contains(&format));
        let sizes = [
            ("--scale", self.scale.is_some()),
            ("--width", self.width.is_some()),
            ("--height", self.height.is_some()),
            ("--dpi", self.dpi.is_some()),
        ];
        for (flag, _) in sizes.iter().filter(|(_, given)| *given && !is(&[Png, Svg])) {
            console::warn(format!(
                "{flag} only sizes a PNG or an SVG, and has no effect here; --resize changes the size of the geometry"
            ));
        }
        let is_seen = is(&[Png, Svg, Pdf]) || format.is_none();
        for (given, applies, what) in [
            (
                self.show_knots || self.show_curvature,
                is_seen,
                "knots and curvature are shown only in PNG and SVG, and in PDF",
            ),
            (self.cut.show_original, is_seen, "--show-original applies only to PNG, SVG and PDF"),
            (self.cut.arcs, !is(&[Csv]), "CSV holds only line segments, so it has no arcs"),
            (self.cut.r12, is(&[Dxf, DxfR12]), "--r12 applies only to DXF"),
        ] {
            if given && !applies {
                console::warn(what);
            }
        }
    }

    fn placed(&self, mut drawing: Drawing) -> Drawing {
        drawing = with(drawing, self.view, Drawing::view);
        drawing = with(drawing, self.scale, Drawing::scale);
        drawing = with(drawing, self.width, Drawing::width);
        drawing = with(drawing, self.height, Drawing::height);
        drawing = with(drawing, self.dpi, Drawing::dpi);
        drawing = with(drawing, self.overlaps, Drawing::merge_overlaps);
        drawing
            .rasterizer(self.raster)
            .background(self.background)
            .show_knots(self.show_knots)
            .show_curvature(self.show_curvature)
            .small_png(self.small_png)
    }

    /// The format of a file, by `--format` or by its name.
    pub fn format(&self, path: &Path) -> fairline::Result<Format> {
        let format = self.format.map_or_else(|| Format::from_path(path), Ok)?;
        Ok(if self.cut.r12 && format == Format::Dxf { Format::DxfR12 } else { format })
    }

    fn path(&self) -> Result<&Path, Failure> {
        Ok(self
            .output
            .as_deref()
            .ok_or("nowhere to draw: name a file with -o, such as -o out.png")?)
    }

    /// Applies every flag to a drawing, and writes it to `-o`.
    pub fn write(&self, drawing: Drawing) -> Result<(), Failure> {
        self.save(self.prepare(drawing, Some(self.format(self.path()?)?))?)
    }

    /// Writes a drawing to `-o`.
    pub fn save(&self, Prepared { mut drawing, original }: Prepared) -> Result<(), Failure> {
        let path = self.path()?;
        let format = self.format(path)?;
        if self.cut.show_original && matches!(format, Format::Png | Format::Svg | Format::Pdf) {
            drawing = drawing.over(&original);
        }
        let written = write_with_progress(&drawing, format, path);
        if written.is_ok() && matches!(format, Format::Png | Format::Svg | Format::Pdf) {
            self.warn_of_lost_ink();
        }
        written
    }

    /// Says so if a picture's only ink is the colour of its background.
    pub fn warn_of_lost_ink(&self) {
        let inks = [Some(self.fill.unwrap_or(Color::BLACK)), self.stroke_color()];
        let mut inks =
            inks.into_iter().flatten().filter(|&ink| ink != Color::TRANSPARENT).peekable();
        if inks.peek().is_some() && inks.all(|ink| ink == self.background) {
            console::warn(
                "the ink is the colour of the background; --background sets another, or none",
            );
        }
    }
}

/// Applies a builder's setter if its flag was given.
pub fn with<B, T>(builder: B, value: Option<T>, set: impl FnOnce(B, T) -> B) -> B {
    match value {
        Some(value) => set(builder, value),
        None => builder,
    }
}
