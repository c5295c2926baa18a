//! The page of an SVG file: its unit and its size.

use kurbo::{Affine, Rect, Size};
use roxmltree::{Document, Node};

use super::lengths::{Axis, MEDIUM, Scales, fit, quantity, view_box};
use crate::drawing::Unit;
use crate::formats::wording::{counted, rounded};
use crate::outline::Shape;
use crate::xml::INKSCAPE;

/// What the root element says of the coordinates inside it.
pub(super) struct Page {
    /// From user units, y down, to drawing units, y up. The origin stays where it is.
    pub(super) map: Affine,
    pub(super) unit: Unit,
    pub(super) scales: Scales,
    /// In drawing units, if the file says.
    pub(super) area: Option<Rect>,
    has_true_size: bool,
}

impl Page {
    /// With `dpi`, a page that is measured in pixels is read in millimetres.
    pub(super) fn new(root: Node<'_, '_>, dpi: Option<f64>) -> Self {
        /// What browsers give a picture that has no size.
        const UNSIZED: Size = Size::new(300.0, 150.0);
        let plain = Scales { viewport: Size::ZERO, em: MEDIUM, rem: MEDIUM, page: Size::ZERO };
        let side = |name| plain.length(root.attribute(name)?, Axis::X).filter(|&side| side > 0.0);
        let (width, height, view) = (side("width"), side("height"), view_box(root));
        let pixels = match (view, width, height) {
            (Some(view), Some(width), Some(height)) => {
                let [x, _, _, y, ..] = fit(root, view, Size::new(width, height)).as_coeffs();
                [x, y]
            }
            (Some(view), Some(width), None) => [width / view.width(); 2],
            (Some(view), None, Some(height)) => [height / view.height(); 2],
            _ => [1.0; 2],
        };
        let stated =
            root.attribute(if width.is_some() { "width" } else { "height" }).and_then(quantity);
        let of_page = match stated.as_ref().map(|(_, unit)| &**unit) {
            Some("mm" | "pt" | "pc" | "q") => Some(Unit::Millimetre),
            Some("cm") => Some(Unit::Centimetre),
            Some("in") => Some(Unit::Inch),
            _ => None,
        };
        let pixel = dpi.filter(|_| of_page.is_none()).map(|dpi| Unit::Inch.millimetres() / dpi);
        let millimetres = pixels.map(|pixels| pixels * pixel.unwrap_or(Unit::Pixel.millimetres()));
        let unit = match of_page {
            Some(of_page) => drawing_unit(of_page, millimetres[0]),
            None => pixel.map_or(Unit::Pixel, |_| Unit::Millimetre),
        };
        let [x, y] = millimetres
            .map(|length| if is(unit, length) { 1.0 } else { length / unit.millimetres() });

        // Fairline moves a drawing that is far from the origin, and says from where.
        let moved = root.attribute("data-fairline-origin").unwrap_or_default();
        let origin = svgtypes::PointsParser::from(moved).next().unwrap_or_default();
        let map = Affine::translate((origin.0, -origin.1)).then_scale_non_uniform(x, -y);
        let own_size = Size::new(width.unwrap_or(UNSIZED.width), height.unwrap_or(UNSIZED.height));
        let size = view.map_or(own_size, |view| view.size());
        let area = view.or(width.zip(height).map(|size| Size::from(size).to_rect()));
        let scales = Scales {
            viewport: size,
            page: Size::new(size.width * pixels[0], size.height * pixels[1]),
            ..plain
        };
        let area = area.map(|area| map.transform_rect_bbox(area));
        Self { map, unit, scales, area, has_true_size: of_page.is_some() }
    }

    /// What is in doubt about the size of the shapes, and whether they are on the page.
    pub(super) fn notes(
        &self,
        document: &Document<'_>,
        shapes: &[Shape],
        dpi: Option<f64>,
    ) -> Vec<String> {
        let mut notes = Vec::new();
        let boxes = || shapes.iter().filter_map(Shape::bounds);
        if self.has_true_size && dpi.is_some() {
            notes.push(
                "`ShapeReader::svg_dpi` does not apply, since the page states its true size".into(),
            );
        } else if let Some((program, own)) = maker(document).filter(|_| self.unit == Unit::Pixel) {
            let width = boxes().reduce(|a, b| a.union(b)).unwrap_or_default().width();
            let [now, meant] =
                [96.0, own].map(|dpi| width * 25.4 / dpi).map(|mm| rounded(mm, 4, mm));
            notes.push(format!(
                "the drawing is {now} mm wide at 96 pixels to the inch, but {program} counts {own}, \
                 which makes it {meant} mm; `ShapeReader::svg_dpi({own})` reads it so"
            ));
        }
        if let Some(area) = self.area {
            let slack = 1e-3 * area.size().max_side();
            let outside =
                boxes().filter(|bounds| !area.inflate(slack, slack).contains_rect(*bounds)).count();
            let shapes = counted(outside, "shape reaches", "shapes reach");
            notes.extend((outside > 0).then(|| {
                format!("{shapes} outside the page, where a browser shows nothing; all is kept")
            }));
        }
        notes
    }
}

/// The program that made a file, and its pixels to the inch, if it is known not to count 96.
fn maker(document: &Document<'_>) -> Option<(&'static str, f64)> {
    let root = document.root_element();
    let nodes = document.root().children().chain(root.children().take(8));
    let mut comments = nodes.filter(Node::is_comment).filter_map(|node| node.text());
    if comments.any(|text| text.contains("Adobe Illustrator")) {
        return Some(("Adobe Illustrator", 72.0));
    }
    let version = root.attribute((INKSCAPE, "version"))?;
    (version.starts_with("0.") && version < "0.92").then_some(("Inkscape before 0.92", 90.0))
}

fn is(unit: Unit, millimetres: f64) -> bool {
    (millimetres / unit.millimetres() - 1.0).abs() < 1e-12
}

/// The user unit, if it is one that CAD programs know, and otherwise that of the page's size.
fn drawing_unit(of_page: Unit, millimetres: f64) -> Unit {
    use Unit::{Centimetre, Foot, Inch, Kilometre, Metre, Micrometre, Mil, Millimetre, Yard};
    let known = [Micrometre, Millimetre, Centimetre, Metre, Kilometre, Mil, Inch, Foot, Yard];
    known.into_iter().find(|&unit| is(unit, millimetres)).unwrap_or(of_page)
}
