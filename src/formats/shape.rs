//! The one way in for any file that holds a shape.

use std::io::Read;
use std::path::Path;

use kurbo::Vec2;

use super::points::{self, PointLayout, Split};
use super::shape_file::ShapeFile;
use super::{Imported, TableReader, decode, dxf, svg};
use crate::error::{Result, Warning};
use crate::files;
use crate::outline::{Corners, FillRule, Parameterization};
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
    points: points::Settings,
    fill_rule: Option<FillRule>,
    dxf: dxf::Settings,
    svg_dpi: Option<f64>,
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
    pub fn table(mut self, table: TableReader) -> Self {
        self.points.table = table;
        self
    }

    /// Says what the two columns of a table mean.
    pub fn layout(mut self, layout: PointLayout) -> Self {
        self.points.layout = Some(layout);
        self
    }

    /// Says what divides a table's rows into contours.
    pub fn split(mut self, split: Split) -> Self {
        self.points.split = split;
        self
    }

    /// Says whether the curves through points are closed. By default they are, unless their points
    /// lie on one line or a column `closed` says otherwise.
    pub fn closed(mut self, closed: bool) -> Self {
        self.points.closed = Some(closed);
        self
    }

    /// Chooses how corners are found among points. The default is [`Corners::Auto`], unless a
    /// column marks them.
    pub fn corners(mut self, corners: Corners) -> Self {
        self.points.corners = Some(corners);
        self
    }

    /// Chooses the parameterization of the curves through points.
    pub fn parameterization(mut self, parameterization: Parameterization) -> Self {
        self.points.parameterization = Some(parameterization);
        self
    }

    /// Sets the conditions at the ends of open curves, as [`Contour::ends`](crate::Contour::ends).
    pub fn ends(mut self, start: End<Vec2>, end: End<Vec2>) -> Self {
        self.points.ends = Some([start, end]);
        self
    }

    /// Passes within `distance` of the points, as [`Contour::smooth`](crate::Contour::smooth). In a DXF
    /// file, the points are the ends of the short lines that [`refit`](Self::refit) replaces.
    pub fn smooth(mut self, distance: f64) -> Self {
        self.points.smooth = Some(distance);
        self
    }

    /// Puts each contour's points in order along their outline, for rows that are in no order.
    pub fn sort(mut self, sort: bool) -> Self {
        self.points.sort = sort;
        self
    }

    /// Reads the columns as a cam's angle and its lift above a base circle of this radius.
    pub fn base_radius(mut self, radius: f64) -> Self {
        self.points.base_radius = Some(radius);
        self
    }

    /// Fills the contours by this rule, as they wind in the file.
    pub fn fill_rule(self, fill_rule: FillRule) -> Self {
        Self { fill_rule: Some(fill_rule), ..self }
    }

    /// Reads only these layers of a DXF file, also if they are off, frozen or not plotted.
    pub fn layers(mut self, layers: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.dxf.layers = layers.into_iter().map(Into::into).collect();
        self
    }

    /// Joins loose ends in a DXF file that are at most this far apart, which may be zero. By default
    /// that is a 10,000th of the drawing's size, and what look like holding tabs stay open.
    pub fn gap(mut self, gap: f64) -> Self {
        self.dxf.gap = Some(gap);
        self
    }

    /// Sets the TEXT, MTEXT and ATTRIB of a DXF file as outlines, each on its own layer.
    #[cfg(feature = "text")]
    pub fn text(mut self, text: bool) -> Self {
        self.dxf.text = text;
        self
    }

    /// Looks straight at a flat DXF drawing that lies in a tilted plane, and not down on it.
    pub fn face_on(mut self, face_on: bool) -> Self {
        self.dxf.face_on = face_on;
        self
    }

    /// Replaces each run of short lines in a DXF file by the arcs, or else the spline, through their
    /// ends. A run turns by at most 25° from line to line, so a hexagon stays a hexagon.
    pub fn refit(mut self, refit: bool) -> Self {
        self.dxf.refit = refit;
        self
    }

    /// Leaves out the rectangle that goes round everything else in a DXF or SVG file.
    pub fn drop_frame(mut self, drop_frame: bool) -> Self {
        self.dxf.drop_frame = drop_frame;
        self
    }

    /// Says how many pixels of an SVG file make an inch, if its page states no true size. It is then
    /// read in millimetres. Browsers count 96, and Adobe Illustrator 72.
    pub fn svg_dpi(self, dpi: f64) -> Self {
        Self { svg_dpi: Some(dpi), ..self }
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

    /// The contours of a point file, not yet solved. Messages lack the file's name.
    #[cfg(feature = "editor")]
    pub(crate) fn points(&self, bytes: &[u8]) -> Result<points::PointFile> {
        self.points.read(bytes)
    }

    fn import(&self, bytes: Vec<u8>, file: &Path) -> Result<ShapeFile> {
        let kind = Kind::of(&bytes, file)?;
        let mut lost_paint = svg::LostPaint::default();
        let Imported { mut shapes, unit, mut warnings } = match kind {
            Kind::Dxf => dxf::read(
                &bytes,
                &self.dxf,
                self.points.table.given_encoding()?,
                self.points.smooth,
            )?,
            Kind::Svg => {
                let imported;
                (imported, lost_paint) = svg::read(&bytes, self.svg_dpi, self.dxf.drop_frame)?;
                imported
            }
            Kind::Points => {
                let points = self.points.read(&bytes)?;
                drop(bytes);
                points.solve(&self.points, self.fill_rule.is_none())?
            }
        };
        if let Some(rule) = self.fill_rule {
            shapes.iter_mut().for_each(|shape| shape.fill_rule = rule);
        }
        warnings.extend(self.idle_settings(kind));
        Ok(ShapeFile::new(Imported { shapes, unit, warnings }, lost_paint, file))
    }

    fn idle_settings(&self, kind: Kind) -> impl Iterator<Item = Warning> {
        let (points, smooths) = (kind == Kind::Points, self.points.smooth.is_some());
        let settings = [
            ("TableReader::columns", !self.points.table.columns.is_empty(), points),
            ("TableReader::delimiter", self.points.table.delimiter.is_some(), points),
            ("TableReader::decimal", self.points.table.decimal.is_some(), points),
            ("TableReader::sheet", self.points.table.sheet.is_some(), points),
            ("ShapeReader::layout", self.points.layout.is_some(), points),
            ("ShapeReader::split", self.points.split != Split::Auto, points),
            ("ShapeReader::closed", self.points.closed.is_some(), points),
            ("ShapeReader::corners", self.points.corners.is_some(), points),
            ("ShapeReader::smooth", smooths, kind != Kind::Svg),
            ("ShapeReader::sort", self.points.sort, points),
            ("ShapeReader::base_radius", self.points.base_radius.is_some(), points),
            (
                "ShapeReader::parameterization",
                self.points.parameterization.is_some(),
                points && !smooths,
            ),
            ("ShapeReader::ends", self.points.ends.is_some(), points && !smooths),
            ("ShapeReader::layers", !self.dxf.layers.is_empty(), kind == Kind::Dxf),
            ("ShapeReader::gap", self.dxf.gap.is_some(), kind == Kind::Dxf),
            ("ShapeReader::text", self.dxf.text, kind == Kind::Dxf),
            ("ShapeReader::face_on", self.dxf.face_on, kind == Kind::Dxf),
            ("ShapeReader::drop_frame", self.dxf.drop_frame, !points),
            ("ShapeReader::svg_dpi", self.svg_dpi.is_some(), kind == Kind::Svg),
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
        if decode::is_workbook(bytes) {
            return Ok(Self::Points);
        } else if decode::is_dxf(bytes) {
            return Ok(Self::Dxf);
        }
        decode::refuse_binary(bytes)?;
        Ok(if decode::is_svg(bytes) { Self::Svg } else { named })
    }
}
