//! The one way in for any file that holds a shape.

use std::io::Read;
use std::path::Path;

use kurbo::Vec2;

use super::points::{PointLayout, Split};
use super::stats::{self, Stats};
use super::{Imported, TableReader, decode, dxf, svg};
use crate::drawing::{Drawing, Unit};
use crate::error::{Result, Warning};
use crate::files;
use crate::limits::POINTS;
use crate::outline::{Corners, Curve, FillRule, Parameterization, Shape};
use crate::paint::Style;
use crate::spline::End;

/// Reads a shape from a point table, an airfoil, a DXF file or an SVG file, whichever it is.
///
/// Points become closed splines that keep their corners, and an inner contour becomes a hole. A
/// setting that does not apply to the kind of file gives a [`Warning`].
///
/// ```
/// use fairline::Style;
/// use fairline::formats::ShapeReader;
///
/// let text = "X [mm];Y [mm]\n0;0\n10;0\n10;1,5\n0;1,5\n";
/// let plate = ShapeReader::new().read(text.as_bytes(), "plate.csv")?;
/// assert_eq!(plate.stats()?.area, 15.0);
/// let image = plate.drawing(Style::default()).dpi(300.0).render()?;
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ShapeReader {
    pub(super) table: TableReader,
    pub(super) layout: Option<PointLayout>,
    pub(super) split: Split,
    pub(super) closed: Option<bool>,
    pub(super) corners: Option<Corners>,
    pub(super) parameterization: Option<Parameterization>,
    pub(super) ends: Option<[End<Vec2>; 2]>,
    pub(super) smooth: Option<f64>,
    pub(super) sort: bool,
    pub(super) base_radius: Option<f64>,
    pub(super) fill_rule: Option<FillRule>,
    layers: Vec<String>,
    gap: Option<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Points,
    Dxf,
    Svg,
}

impl ShapeReader {
    /// A reader that works everything out from the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how a table is read. Its columns are x, y and perhaps one that marks corners. Its
    /// encoding also serves for DXF.
    pub fn table(self, table: TableReader) -> Self {
        Self { table, ..self }
    }

    /// Says what the two columns of a table mean.
    pub fn layout(self, layout: PointLayout) -> Self {
        Self { layout: Some(layout), ..self }
    }

    /// Says what divides a table's rows into contours.
    pub fn split(self, split: Split) -> Self {
        Self { split, ..self }
    }

    /// Says whether the curves through points are closed. By default they are, unless their points
    /// lie on one line or a column `closed` says otherwise.
    pub fn closed(self, closed: bool) -> Self {
        Self { closed: Some(closed), ..self }
    }

    /// Chooses how corners are found among points. The default is [`Corners::Auto`], unless a
    /// column marks them.
    pub fn corners(self, corners: Corners) -> Self {
        Self { corners: Some(corners), ..self }
    }

    /// Chooses the parameterization of the curves through points.
    pub fn parameterization(self, parameterization: Parameterization) -> Self {
        Self { parameterization: Some(parameterization), ..self }
    }

    /// Sets the conditions at the ends of open curves, as [`Contour::ends`](crate::Contour::ends).
    pub fn ends(self, start: End<Vec2>, end: End<Vec2>) -> Self {
        Self { ends: Some([start, end]), ..self }
    }

    /// Passes within `distance` of the points, as [`Contour::smooth`](crate::Contour::smooth).
    pub fn smooth(self, distance: f64) -> Self {
        Self { smooth: Some(distance), ..self }
    }

    /// Puts each contour's points in order along their outline, for rows that are in no order.
    pub fn sort(self, sort: bool) -> Self {
        Self { sort, ..self }
    }

    /// Reads the columns as a cam's angle and its lift above a base circle of this radius.
    pub fn base_radius(self, radius: f64) -> Self {
        Self { base_radius: Some(radius), ..self }
    }

    /// Fills the contours by this rule, as they wind in the file.
    pub fn fill_rule(self, fill_rule: FillRule) -> Self {
        Self { fill_rule: Some(fill_rule), ..self }
    }

    /// Reads only these layers of a DXF file, also if they are off or frozen.
    pub fn layers(self, layers: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { layers: layers.into_iter().map(Into::into).collect(), ..self }
    }

    /// Joins loose ends in a DXF file that are at most this far apart.
    pub fn gap(self, gap: f64) -> Self {
        Self { gap: Some(gap), ..self }
    }

    /// Reads a file.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<ShapeFile> {
        let path = path.as_ref();
        self.import(files::read(path)?, path).map_err(|error| error.in_file(path))
    }

    /// Reads a stream to its end. Messages call it `name`.
    pub fn read(&self, source: impl Read, name: impl AsRef<Path>) -> Result<ShapeFile> {
        let file = files::read_from(source, 0).and_then(|bytes| self.import(bytes, name.as_ref()));
        file.map_err(|error| error.in_file(name))
    }

    /// Whether a file is a table or an airfoil, and so one for [`points`](Self::points).
    #[cfg(feature = "editor")]
    pub(crate) fn holds_points(bytes: &[u8], file: &Path) -> Result<bool> {
        Ok(Kind::of(bytes, file)? == Kind::Points)
    }

    fn import(&self, bytes: Vec<u8>, file: &Path) -> Result<ShapeFile> {
        let kind = Kind::of(&bytes, file)?;
        let Imported { mut shapes, unit, mut warnings } = match kind {
            Kind::Dxf => dxf::read(&bytes, &self.layers, self.table.given_encoding()?, self.gap)?,
            Kind::Svg => svg::read(&bytes)?,
            Kind::Points => {
                let points = self.points(&bytes)?;
                drop(bytes);
                points.solve(self)?
            }
        };
        if let Some(rule) = self.fill_rule {
            shapes.iter_mut().for_each(|shape| shape.fill_rule = rule);
        }
        warnings.extend(self.idle_settings(kind));
        Ok(ShapeFile { shapes, unit, warnings: super::in_file(warnings, file) })
    }

    fn idle_settings(&self, kind: Kind) -> impl Iterator<Item = Warning> {
        let (points, smooths) = (kind == Kind::Points, self.smooth.is_some());
        let settings = [
            ("TableReader::columns", !self.table.columns.is_empty(), points),
            ("TableReader::delimiter", self.table.delimiter.is_some(), points),
            ("TableReader::decimal", self.table.decimal.is_some(), points),
            ("TableReader::sheet", self.table.sheet.is_some(), points),
            ("ShapeReader::layout", self.layout.is_some(), points),
            ("ShapeReader::split", self.split != Split::Auto, points),
            ("ShapeReader::closed", self.closed.is_some(), points),
            ("ShapeReader::corners", self.corners.is_some(), points),
            ("ShapeReader::smooth", smooths, points),
            ("ShapeReader::sort", self.sort, points),
            ("ShapeReader::base_radius", self.base_radius.is_some(), points),
            ("ShapeReader::parameterization", self.parameterization.is_some(), points && !smooths),
            ("ShapeReader::ends", self.ends.is_some(), points && !smooths),
            ("ShapeReader::layers", !self.layers.is_empty(), kind == Kind::Dxf),
            ("ShapeReader::gap", self.gap.is_some(), kind == Kind::Dxf),
        ];
        let what = match kind {
            Kind::Points if smooths => "smoothed points",
            Kind::Points => "a list of points",
            Kind::Dxf => "DXF",
            Kind::Svg => "SVG",
        };
        let idle = settings.into_iter().filter(|&(_, given, applies)| given && !applies);
        idle.map(move |(name, ..)| Warning::new(format!("`{name}` does not apply to {what}")))
    }
}

impl Kind {
    /// By the content; or by the extension, so that a damaged file gets its own reader's error.
    fn of(bytes: &[u8], file: &Path) -> Result<Self> {
        let extension = file.extension().map(|text| text.to_string_lossy().to_lowercase());
        let named = match extension.as_deref() {
            Some("dxf") => Self::Dxf,
            Some("svg" | "svgz") => Self::Svg,
            _ => Self::Points,
        };
        if named == Self::Svg && bytes.starts_with(b"\x1f\x8b") {
            return Ok(named);
        }
        if bytes.starts_with(b"AutoCAD Binary DXF") {
            return Ok(Self::Dxf);
        }
        if decode::is_workbook(bytes) {
            return Ok(Self::Points);
        }
        decode::refuse_binary(bytes)?;
        let (head, _) = decode::decode(&bytes[..bytes.len().min(4096)], None);
        let lines = || head.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty());
        let has_section = lines().zip(lines().skip(1)).any(|tag| tag == ("0", "SECTION"));
        Ok(if has_section {
            Self::Dxf
        } else if head.trim_start().starts_with('<')
            && (head.contains("<svg") || head.contains("<?xml"))
        {
            Self::Svg
        } else {
            named
        })
    }
}

/// What a [`ShapeReader`] found in a file.
#[derive(Clone, Debug)]
pub struct ShapeFile {
    shapes: Vec<Shape>,
    unit: Option<Unit>,
    warnings: Vec<Warning>,
}

impl ShapeFile {
    /// One shape, or for SVG one for each element that is drawn.
    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }

    /// The unit of length, if the file names one.
    pub fn unit(&self) -> Option<Unit> {
        self.unit
    }

    /// What was guessed or left out, and where a curve is not what its points suggest.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// A drawing of the shapes, in the file's unit.
    pub fn drawing(&self, style: Style) -> Drawing {
        let layer = |drawing: Drawing, shape: &Shape| drawing.layer(shape.clone(), style.clone());
        let mut drawing = self.shapes.iter().fold(Drawing::new().fill_picture(), layer);
        drawing.unit = self.unit;
        drawing
    }

    /// Measures the shapes.
    pub fn stats(&self) -> Result<Stats> {
        Stats::of(&self.shapes)
    }

    /// Replaces each curve by straight lines through `count` points at equal distances along it.
    pub fn resample(mut self, count: usize) -> Result<Self> {
        let mut total = 0.0;
        for shape in &mut self.shapes {
            let curves = stats::true_curves(shape)?;
            total += count as f64 * curves.len() as f64;
            POINTS.check(total)?;
            let lines =
                |curve: &Curve| Ok(Curve::polyline(&curve.resample(count)?, curve.is_closed()));
            shape.replace(curves.iter().map(lines).collect::<Result<_>>()?);
        }
        Ok(self)
    }
}
