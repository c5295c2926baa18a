//! A sketch as a point file, the command line that draws that file, and what the command draws.

use std::io::Write;
use std::path::Path;

use kurbo::Point;

use super::sketch::{CHORD, Draft, NATURAL, Sketch};
use super::{fit, geometry};
use crate::chart::Chart;
use crate::drawing::{Drawing, Offset, Unit};
use crate::error::{Error, Result, Warning};
use crate::formats::csv::Number;
use crate::formats::points::{self, PointFile};
use crate::formats::wording::rounded;
use crate::formats::{self, PointLayout, ShapeFile, ShapeReader, TableReader};
use crate::limits;
use crate::outline::{Contour, Corners, Shape};
use crate::output::Format;
use crate::paint::Style;
use crate::spline::Solver;

/// Starts a first line that records the settings, which the command takes from its flags.
const COMMENT: &str = "# fairline ";
const HEADER: &str = "contour,x";
/// Where x and y are among the columns of a file with marks.
const COLUMNS: [&str; 2] = ["2", "3"];

impl Sketch {
    /// Whether it is y(x) and has nothing else to keep, so that its file is a bare table.
    fn is_bare(&self) -> bool {
        let has_marks = !self.guessed && self.drawn().any(Draft::is_marked);
        self.function && self.unit.is_none() && self.drawn().count() == 1 && !has_marks
    }

    /// The flags for the settings that have an effect and are not the default.
    fn flags(&self) -> String {
        let mut flags = String::new();
        if !self.function && self.parameterization != CHORD {
            flags += &format!(" --param {}", self.parameterization);
        }
        let has_ends = self.function || self.drawn().any(|draft| !draft.closed);
        if has_ends && self.ends != [NATURAL; 2] {
            let same = self.ends[0] == self.ends[1] && !self.ends[0].contains(':');
            flags += &format!(
                " --ends {}",
                if same { self.ends[0].clone() } else { self.ends.join(",") }
            );
        }
        if let Some(kerf) = self.kerf.filter(|_| !self.function) {
            flags += &format!(" --kerf {}", Number(kerf));
        }
        if self.arcs && !self.function {
            flags += " --arcs";
        }
        flags
    }

    fn subcommand(&self) -> &'static str {
        if self.function { "interp" } else { "shape" }
    }

    /// The command line that draws the file called `name` as Export PNG does.
    pub(super) fn command(&self, name: &str) -> String {
        let is_open = self.drawn().next().is_some() && self.drawn().all(|draft| !draft.closed);
        let reading = match self.function {
            true if !self.is_bare() && self.point_count() > 0 => {
                format!(" --columns {}", COLUMNS.join(","))
            }
            false if is_open => " --open".into(),
            _ => String::new(),
        };
        let picture = Path::new(name).with_extension("png");
        let picture = picture.file_name().unwrap_or_default().to_string_lossy();
        let (subcommand, flags) = (self.subcommand(), self.flags());
        format!("fairline {subcommand} {}{reading}{flags} -o {}", quoted(name), quoted(&picture))
    }

    /// The point file. Points that make no curve are kept like any others.
    pub(super) fn to_file(&self) -> Result<Vec<u8>> {
        if self.point_count() == 0 {
            return Err(Error::invalid("there are no points"));
        }
        let (mut out, flags) = (Vec::new(), self.flags());
        if self.function || !flags.is_empty() {
            writeln!(out, "{COMMENT}{}{flags}", self.subcommand())?;
        }
        let knots = || self.drawn().flat_map(|draft| &draft.points);
        knots().try_for_each(|knot| limits::check_point(knot.point()))?;
        if self.is_bare() {
            writeln!(out, "x,y")?;
            knots().try_for_each(|knot| writeln!(out, "{},{}", Number(knot.x), Number(knot.y)))?;
        } else {
            let contours: Vec<Contour> = self.drawn().map(Draft::contour).collect();
            let circles: Vec<bool> = self.drawn().map(|draft| draft.circle).collect();
            points::write(&contours, &circles, self.unit()?, &mut out)?;
        }
        Ok(out)
    }

    fn unit(&self) -> Result<Option<Unit>> {
        self.unit.as_deref().map(str::parse).transpose()
    }

    /// The sketch in a file of any kind that `fairline shape` reads.
    pub(super) fn from_file(
        bytes: &[u8],
        name: &Path,
        reader: &ShapeReader,
    ) -> Result<(Self, Vec<Warning>)> {
        if let Some(own) = Self::from_own_file(bytes) {
            return Ok((own, Vec::new()));
        }
        let read = || {
            let (sketch, warnings) = if ShapeReader::holds_points(bytes, name)? {
                Self::from_points(reader.points(bytes)?, name)
            } else {
                Self::from_outlines(&reader.read(bytes, name)?, name)?
            };
            let sketch = sketch.checked()?;
            Ok((sketch.clone().with_comment(bytes).unwrap_or(sketch), warnings))
        };
        read().map_err(|error: Error| error.in_file(name))
    }

    fn new(contours: Vec<Draft>, unit: Option<Unit>) -> Self {
        // A table's header cannot say that its unit is a pixel.
        let unit = unit.filter(|&unit| unit != Unit::Pixel).map(|unit| unit.to_string());
        Self { contours, unit, ..Self::default() }
    }

    /// The points, with the corners that `fairline shape` finds among them.
    fn from_points(file: PointFile, name: &Path) -> (Self, Vec<Warning>) {
        let draft = |raw: &Contour| Draft::from(raw.resolved().as_deref().unwrap_or(raw));
        let mut sketch = Self::new(drafts(&file, draft), file.unit);
        sketch.guessed = sketch.drawn().any(Draft::is_marked)
            && !file.contours.iter().any(|raw| Draft::from(raw).is_marked());
        (sketch, formats::in_file(file.warnings, name))
    }

    fn from_outlines(file: &ShapeFile, name: &Path) -> Result<(Self, Vec<Warning>)> {
        let (contours, tolerance) = fit::drafts(file.shapes())?;
        let (name, tolerance) = (name.display(), rounded(tolerance, 2, tolerance));
        let fitted = Warning::new(format!(
            "{name}: its curves are now splines through points, within about {tolerance}"
        ));
        Ok((Self::new(contours, file.unit()), [file.warnings(), &[fitted]].concat()))
    }

    /// The sketch in a file that is just as [`to_file`](Self::to_file) would write it.
    fn from_own_file(bytes: &[u8]) -> Option<Self> {
        [COMMENT, HEADER].iter().find(|start| bytes.starts_with(start.as_bytes()))?;
        let file =
            ShapeReader::new().layout(PointLayout::Xy).corners(Corners::None).points(bytes).ok()?;
        let sketch = Self::new(drafts(&file, |raw| raw.into()), file.unit).with_comment(bytes)?;
        let lines = bytes.iter().filter(|&&byte| byte != b'\r');
        sketch.to_file().ok()?.iter().eq(lines).then_some(sketch)
    }

    /// Takes the settings from a file's first line, if that has any; `None` if they are wrong.
    fn with_comment(mut self, bytes: &[u8]) -> Option<Self> {
        let line = bytes.split(|&byte| byte == b'\n').next()?;
        if let Some(comment) = line.strip_prefix(COMMENT.as_bytes()) {
            let words: Vec<&str> = str::from_utf8(comment).ok()?.split_whitespace().collect();
            let value = |flag| words.windows(2).find(|pair| pair[0] == flag).map(|pair| pair[1]);
            let ends = value("--ends").unwrap_or(NATURAL);
            self.ends =
                <[&str; 2]>::from(ends.split_once(',').unwrap_or((ends, ends))).map(Into::into);
            self.parameterization = value("--param").unwrap_or(CHORD).into();
            self.kerf = value("--kerf").map(str::parse).transpose().ok()?;
            self.arcs = words.contains(&"--arcs");
            self.function = words.first() == Some(&"interp");
        }
        self.checked().ok()
    }

    /// What `fairline shape` makes of the point file, and what it says of the kerf.
    pub(super) fn drawing(&self) -> Result<(Drawing, Vec<Warning>)> {
        let [start, end] = self.curve_ends()?;
        let mut reader = ShapeReader::new().parameterization(self.parameterization()?);
        if self.drawn().any(|draft| !draft.closed) {
            reader = reader.ends(start, end);
        }
        let drawing = reader.read(&*self.to_file()?, "the points")?.drawing(Style::default());
        drawing.arcs(self.arcs).offset(&Offset::kerf(self.kerf.unwrap_or(0.0)))
    }

    /// What the [`command`](Self::command) writes for the point file. For y(x) that is a chart,
    /// which has no DXF, so DXF holds the curve alone.
    pub(super) fn export(&self, format: Format) -> Result<Vec<u8>> {
        let (curves, file) = (geometry::curves(self, Solver::Banded)?, self.to_file()?);
        let drawing = match self.drawn().next().filter(|_| self.function) {
            None => self.drawing()?.0,
            Some(_) if format == Format::Dxf => {
                let mut drawing = Drawing::new().layer(Shape::from_iter(curves), Style::default());
                drawing.unit = self.unit()?;
                drawing
            }
            Some(draft) => {
                let columns = if self.is_bare() { &[][..] } else { &COLUMNS };
                let table = TableReader::new()
                    .columns(columns.iter().copied())
                    .read(&*file, "the points")?;
                let [x, y] = [0, 1].map(|column| table.columns()[column].name());
                let spline = self.spline(draft, Solver::Banded)?;
                Chart::new().x_label(x).y_label(y).series(y, &spline).draw()?.0
            }
        };
        let mut out = Vec::new();
        drawing.write(format, &mut out)?;
        Ok(out)
    }
}

fn drafts(file: &PointFile, draft: impl Fn(&Contour) -> Draft) -> Vec<Draft> {
    let each = file.contours.iter().enumerate();
    each.map(|(at, raw)| Draft { circle: file.circles.contains(&at), ..draft(raw) }).collect()
}

/// Whether a file holds nothing that saving its points again would lose: it is the editor's own, or
/// it has only rows of x, y and perhaps a corner mark, under at most those names.
pub(super) fn is_only_points(bytes: &[u8], reader: &ShapeReader) -> bool {
    if Sketch::from_own_file(bytes).is_some() {
        return true;
    }
    let (Ok(text), Ok(file)) = (str::from_utf8(bytes), reader.points(bytes)) else { return false };
    let text = text.trim_start_matches('\u{feff}').to_lowercase();
    let cells =
        |line| str::split(line, [',', ';', ' ', '\t']).filter(|cell| !cell.is_empty()).collect();
    let mut rows = text.lines().map(cells).filter(|row: &Vec<&str>| !row.is_empty()).peekable();
    let header = rows.next_if(|row| *row == ["x", "y"] || *row == ["x", "y", "corner"]);
    let width = header.map_or(2, |header| header.len());
    let point = |row: Vec<&str>| match row[..] {
        [x, y, ..] if row.len() <= width => Some(Point::new(x.parse().ok()?, y.parse().ok()?)),
        _ => None,
    };
    rows.map(point).eq(file.contours.iter().flat_map(Contour::points).map(|&point| Some(point)))
}

/// A file's name as one word for a shell, and not a flag.
fn quoted(name: &str) -> String {
    let name = if name.starts_with('-') { format!("./{name}") } else { name.into() };
    let is_plain =
        |c: char| c.is_alphanumeric() || "./_-+:".contains(c) || c == std::path::MAIN_SEPARATOR;
    if name.chars().all(is_plain) {
        name
    } else if cfg!(windows) {
        format!("\"{name}\"")
    } else {
        format!("'{}'", name.replace('\'', r"'\''"))
    }
}
