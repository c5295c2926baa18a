//! DXF out: R2000, the oldest version that has SPLINE and LWPOLYLINE and that every program reads.

use std::fmt::Display;
use std::io::{self, Write};

use kurbo::{Point, Rect, Vec2};

use super::bspline::BSpline;
use super::units;
use crate::drawing::{Crop, Drawing, Unit};
use crate::error::Result;
use crate::formats::csv::Number;
use crate::outline::{Curve, Span};

/// A SPLINE counts its knots in 16 bits, so a longer curve becomes several.
const MOST_SPANS: usize = 10_000;

// The handles of what is referred to before it is written. The rest are numbered from `FIRST_FREE`.
const MODEL_SPACE: usize = 1;
const PAPER_SPACE: usize = 2;
const ROOT: usize = 3;
const GROUPS: usize = 4;
const PLOT_STYLES: usize = 5;
const PLAIN_PLOT_STYLE: usize = 6;
const FIRST_FREE: usize = 0x10;
const FIRST_ENTITY: usize = 0x100;

const SPACES: [(usize, &str); 2] = [(MODEL_SPACE, "*Model_Space"), (PAPER_SPACE, "*Paper_Space")];

pub(crate) fn write(drawing: &Drawing, out: &mut dyn Write) -> Result<()> {
    let export = drawing.export(Crop::Cut)?;
    if drawing.polyline {
        export.check_segments()?;
    }
    let boxes = export.curves().map(|(curve, offset)| curve.bounds() + offset);
    let bounds = boxes.reduce(|a, b| a.union(b)).unwrap_or_default();
    let most_entities = export.curves().map(|(curve, _)| curve.span_count().div_ceil(MOST_SPANS));

    let mut file = Writer { out, next_handle: FIRST_FREE };
    file.header(drawing.unit, bounds, FIRST_ENTITY + most_entities.sum::<usize>())?;
    file.tables(export.frame.view())?;
    file.blocks()?;
    file.next_handle = FIRST_ENTITY;
    file.tags("0=SECTION|2=ENTITIES")?;
    for (curve, offset) in export.curves() {
        if drawing.polyline || curve.spans().all(|span| span.is_line()) {
            file.polyline(&export.segments(curve, offset)?, curve.is_closed())?;
        } else {
            file.splines(curve, offset)?;
        }
    }
    file.tags("0=ENDSEC")?;
    file.objects()?;
    Ok(file.tags("0=EOF")?)
}

struct Writer<'a> {
    out: &'a mut dyn Write,
    next_handle: usize,
}

impl Writer<'_> {
    fn tag(&mut self, code: impl Display, value: impl Display) -> io::Result<()> {
        writeln!(self.out, "{code:>3}\n{value}")
    }

    /// Writes tags given as `code=value|code=value`.
    fn tags(&mut self, tags: &str) -> io::Result<()> {
        let mut pairs = tags.split('|').filter_map(|tag| tag.split_once('='));
        pairs.try_for_each(|(code, value)| self.tag(code, value))
    }

    fn point(&mut self, code: u16, point: Point) -> io::Result<()> {
        self.tag(code, Number(point.x))?;
        self.tag(code + 10, Number(point.y))
    }

    fn handle(&mut self) -> usize {
        self.next_handle += 1;
        self.next_handle - 1
    }

    fn header(&mut self, unit: Option<Unit>, bounds: Rect, unused: usize) -> io::Result<()> {
        self.tags("0=SECTION|2=HEADER|9=$ACADVER|1=AC1015|9=$DWGCODEPAGE|3=ANSI_1252")?;
        let Rect { x0, y0, x1, y1 } = bounds;
        for (name, corner) in [("$EXTMIN", (x0, y0)), ("$EXTMAX", (x1, y1))] {
            self.tag(9, name)?;
            self.point(10, corner.into())?;
            self.tag(30, 0)?;
        }
        use Unit::{Foot, Inch, Mil, Mile, SurveyFoot, Yard};
        let imperial = matches!(unit, Some(Mil | Inch | Foot | SurveyFoot | Yard | Mile));
        let (unit, metric) = (units::code(unit), u8::from(!imperial));
        self.tags(&format!("9=$INSUNITS|70={unit}|9=$MEASUREMENT|70={metric}"))?;
        self.tags(&format!("9=$HANDSEED|5={unused:X}|0=ENDSEC|0=SECTION|2=CLASSES|0=ENDSEC"))
    }

    /// The tables and records without which AutoCAD refuses a file. It opens on `view`.
    fn tables(&mut self, view: Rect) -> io::Result<()> {
        let [x, y, height, aspect] =
            [view.center().x, view.center().y, view.height(), view.width() / view.height()]
                .map(Number);
        let viewport = format!(
            "2=*Active|70=0|10=0|20=0|11=1|21=1|12={x}|22={y}|16=0|26=0|36=1|40={height}|41={aspect}"
        );
        let line_types = ["ByBlock", "ByLayer", "Continuous"]
            .map(|name| format!("2={name}|70=0|3=|72=65|73=0|40=0"));
        let layer = format!("2=0|70=0|62=7|6=Continuous|370=-3|390={PLAIN_PLOT_STYLE:X}");
        let style = "2=Standard|70=0|40=0|41=1|50=0|71=0|42=2.5|3=txt|4=";
        self.tags("0=SECTION|2=TABLES")?;
        self.table("VPORT", "Viewport", &[viewport])?;
        self.table("LTYPE", "Linetype", &line_types)?;
        self.table("LAYER", "Layer", &[layer])?;
        self.table("STYLE", "TextStyle", &[style.into()])?;
        self.table("VIEW", "View", &[])?;
        self.table("UCS", "UCS", &[])?;
        self.table("APPID", "RegApp", &["2=ACAD|70=0".into()])?;
        self.table("DIMSTYLE", "DimStyle", &["2=Standard|70=0".into()])?;
        self.table("BLOCK_RECORD", "Block", &SPACES.map(|(_, name)| format!("2={name}")))?;
        self.tags("0=ENDSEC")
    }

    fn table(&mut self, name: &str, class: &str, records: &[String]) -> io::Result<()> {
        let (table, count) = (self.handle(), records.len());
        self.tags(&format!("0=TABLE|2={name}|5={table:X}|330=0|100=AcDbSymbolTable|70={count}"))?;
        let handle_code = if name == "DIMSTYLE" { 105 } else { 5 };
        if name == "DIMSTYLE" {
            self.tags("100=AcDbDimStyleTable")?;
        }
        for (index, record) in records.iter().enumerate() {
            let handle = if name == "BLOCK_RECORD" { SPACES[index].0 } else { self.handle() };
            self.tags(&format!("0={name}|{handle_code}={handle:X}|330={table:X}"))?;
            self.tags(&format!("100=AcDbSymbolTableRecord|100=AcDb{class}TableRecord|{record}"))?;
        }
        self.tags("0=ENDTAB")
    }

    fn blocks(&mut self) -> io::Result<()> {
        self.tags("0=SECTION|2=BLOCKS")?;
        for (owner, name) in SPACES {
            self.entity("BLOCK", owner, "AcDbBlockBegin")?;
            self.tags(&format!("2={name}|70=0|10=0|20=0|30=0|3={name}|1="))?;
            self.entity("ENDBLK", owner, "AcDbBlockEnd")?;
        }
        self.tags("0=ENDSEC")
    }

    fn objects(&mut self) -> io::Result<()> {
        let dictionary = "100=AcDbDictionary|281=1";
        self.tags(&format!(
            "0=SECTION|2=OBJECTS|0=DICTIONARY|5={ROOT:X}|330=0|{dictionary}\
             |3=ACAD_GROUP|350={GROUPS:X}|3=ACAD_PLOTSTYLENAME|350={PLOT_STYLES:X}\
             |0=DICTIONARY|5={GROUPS:X}|330={ROOT:X}|{dictionary}\
             |0=ACDBDICTIONARYWDFLT|5={PLOT_STYLES:X}|330={ROOT:X}|{dictionary}\
             |3=Normal|350={PLAIN_PLOT_STYLE:X}\
             |100=AcDbDictionaryWithDefault|340={PLAIN_PLOT_STYLE:X}\
             |0=ACDBPLACEHOLDER|5={PLAIN_PLOT_STYLE:X}|330={PLOT_STYLES:X}|0=ENDSEC"
        ))
    }

    fn entity(&mut self, kind: &str, owner: usize, class: &str) -> io::Result<()> {
        let handle = self.handle();
        self.tags(&format!("0={kind}|5={handle:X}|330={owner:X}|100=AcDbEntity|8=0|100={class}"))
    }

    fn polyline(&mut self, points: &[Point], closed: bool) -> io::Result<()> {
        let points = &points[..points.len() - usize::from(closed)];
        self.entity("LWPOLYLINE", MODEL_SPACE, "AcDbPolyline")?;
        self.tag(90, points.len())?;
        self.tag(70, u8::from(closed))?;
        points.iter().try_for_each(|&point| self.point(10, point))
    }

    /// A ring ends on its first control point, but is not flagged as closed: some readers answer
    /// that flag by wrapping the control points round, which changes the curve.
    fn splines(&mut self, curve: &Curve, offset: Vec2) -> io::Result<()> {
        for first in (0..curve.span_count()).step_by(MOST_SPANS) {
            let spans = first..curve.span_count().min(first + MOST_SPANS);
            let spans: Vec<Span> = spans.map(|index| curve.span(index)).collect();
            let BSpline { knots, points } = BSpline::new(&spans);
            self.entity("SPLINE", MODEL_SPACE, "AcDbSpline")?;
            self.tags("210=0|220=0|230=1|70=8|71=3")?;
            self.tags(&format!("72={}|73={}|74=0|42=1e-10|43=1e-10", knots.len(), points.len()))?;
            knots.into_iter().try_for_each(|knot| self.tag(40, Number(knot)))?;
            for point in points {
                self.point(10, point + offset)?;
                self.tag(30, 0)?;
            }
        }
        Ok(())
    }
}
