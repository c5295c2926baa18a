//! The tags of a DXF file that is being written, and the sections round its entities.

use std::fmt::Display;
use std::io::{self, Write};

use kurbo::{Point, Rect};

use crate::drawing::Unit;
use crate::formats::csv::Number;
use crate::formats::dxf::units;

// The handles of what is referred to before it is written. The rest are numbered from `FIRST_FREE`.
const MODEL_SPACE: usize = 1;
const PAPER_SPACE: usize = 2;
const ROOT: usize = 3;
const GROUPS: usize = 4;
const PLOT_STYLES: usize = 5;
const PLAIN_PLOT_STYLE: usize = 6;
const FIRST_FREE: usize = 0x10;

/// More handles than the tables and blocks of an empty drawing take.
const OF_TABLES: usize = 0x100;

/// A table gives its size in 16 bits, and only as a hint.
const MOST_COUNTED: usize = i16::MAX as usize;

const SPACES: [(usize, &str); 2] = [(MODEL_SPACE, "*Model_Space"), (PAPER_SPACE, "*Paper_Space")];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Version {
    R12,
    R2000,
    R2007,
}

pub(super) struct Writer<'a> {
    out: &'a mut dyn Write,
    pub(super) version: Version,
    next_handle: usize,
}

impl<'a> Writer<'a> {
    pub(super) fn new(out: &'a mut dyn Write, version: Version) -> Self {
        Self { out, version, next_handle: FIRST_FREE }
    }

    pub(super) fn tag(&mut self, code: impl Display, value: impl Display) -> io::Result<()> {
        writeln!(self.out, "{code:>3}\n{value}")
    }

    /// Writes tags given as `code=value|code=value`.
    pub(super) fn tags(&mut self, tags: &str) -> io::Result<()> {
        let mut pairs = tags.split('|').filter_map(|tag| tag.split_once('='));
        pairs.try_for_each(|(code, value)| self.tag(code, value))
    }

    pub(super) fn point(&mut self, code: u16, point: Point) -> io::Result<()> {
        self.tag(code, Number(point.x))?;
        self.tag(code + 10, Number(point.y))
    }

    pub(super) fn point_in_space(&mut self, code: u16, point: Point) -> io::Result<()> {
        self.point(code, point)?;
        self.tag(code + 20, 0)
    }

    fn handle(&mut self) -> usize {
        self.next_handle += 1;
        self.next_handle - 1
    }

    /// `handles` is at least the number of entities, layers and line types.
    pub(super) fn header(
        &mut self,
        unit: Option<Unit>,
        bounds: Rect,
        handles: usize,
    ) -> io::Result<()> {
        let version = ["AC1009", "AC1015", "AC1021"][self.version as usize];
        self.tags(&format!(
            "0=SECTION|2=HEADER|9=$ACADVER|1={version}|9=$DWGCODEPAGE|3=ANSI_1252"
        ))?;
        let Rect { x0, y0, x1, y1 } = bounds;
        for (name, corner) in [("$EXTMIN", (x0, y0)), ("$EXTMAX", (x1, y1))] {
            self.tag(9, name)?;
            self.point_in_space(10, corner.into())?;
        }
        if self.version == Version::R12 {
            return self.tags("0=ENDSEC");
        }
        let unused = OF_TABLES + handles;
        use Unit::{Foot, Inch, Mil, Mile, SurveyFoot, Yard};
        let imperial = matches!(unit, Some(Mil | Inch | Foot | SurveyFoot | Yard | Mile));
        let (unit, metric) = (units::code(unit), u8::from(!imperial));
        self.tags(&format!("9=$INSUNITS|70={unit}|9=$MEASUREMENT|70={metric}"))?;
        self.tags(&format!("9=$HANDSEED|5={unused:X}|0=ENDSEC|0=SECTION|2=CLASSES|0=ENDSEC"))
    }

    /// The tables and records without which AutoCAD refuses a file. It opens on `view`.
    pub(super) fn tables(
        &mut self,
        view: Rect,
        line_types: &[String],
        layers: &[String],
    ) -> io::Result<()> {
        if self.version == Version::R12 {
            self.tags("0=SECTION|2=TABLES")?;
            for (name, records) in [("LTYPE", line_types), ("LAYER", layers)] {
                self.tags(&format!("0=TABLE|2={name}|70={}", records.len().min(MOST_COUNTED)))?;
                records.iter().try_for_each(|record| self.tags(&format!("0={name}|{record}")))?;
                self.tags("0=ENDTAB")?;
            }
            return self.tags("0=ENDSEC");
        }
        let [x, y, height, aspect] =
            [view.center().x, view.center().y, view.height(), view.width() / view.height()]
                .map(Number);
        let viewport = format!(
            "2=*Active|70=0|10=0|20=0|11=1|21=1|12={x}|22={y}|16=0|26=0|36=1|40={height}|41={aspect}"
        );
        let layers: Vec<String> =
            layers.iter().map(|layer| format!("{layer}|370=-3|390={PLAIN_PLOT_STYLE:X}")).collect();
        let style = "2=Standard|70=0|40=0|41=1|50=0|71=0|42=2.5|3=txt|4=";
        self.tags("0=SECTION|2=TABLES")?;
        self.table("VPORT", "Viewport", &[viewport])?;
        self.table("LTYPE", "Linetype", line_types)?;
        self.table("LAYER", "Layer", &layers)?;
        self.table("STYLE", "TextStyle", &[style.into()])?;
        self.table("VIEW", "View", &[])?;
        self.table("UCS", "UCS", &[])?;
        self.table("APPID", "RegApp", &["2=ACAD|70=0".into()])?;
        self.table("DIMSTYLE", "DimStyle", &["2=Standard|70=0".into()])?;
        self.table("BLOCK_RECORD", "Block", &SPACES.map(|(_, name)| format!("2={name}")))?;
        self.tags("0=ENDSEC")?;
        self.blocks()
    }

    fn table(&mut self, name: &str, class: &str, records: &[String]) -> io::Result<()> {
        let (table, count) = (self.handle(), records.len().min(MOST_COUNTED));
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
            self.owned("BLOCK", owner, "8=0", "AcDbBlockBegin")?;
            self.tags(&format!("2={name}|70=0|10=0|20=0|30=0|3={name}|1="))?;
            self.owned("ENDBLK", owner, "8=0", "AcDbBlockEnd")?;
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

    /// Starts an entity of model space. `layer` holds the tags of its layer and look.
    pub(super) fn entity(&mut self, kind: &str, layer: &str, class: &str) -> io::Result<()> {
        self.owned(kind, MODEL_SPACE, layer, class)
    }

    fn owned(&mut self, kind: &str, owner: usize, layer: &str, class: &str) -> io::Result<()> {
        self.tag(0, kind)?;
        if self.version != Version::R12 {
            let handle = self.handle();
            self.tags(&format!("5={handle:X}|330={owner:X}|100=AcDbEntity"))?;
        }
        self.tags(layer)?;
        self.class(class)
    }

    pub(super) fn class(&mut self, class: &str) -> io::Result<()> {
        if self.version == Version::R12 { Ok(()) } else { self.tag(100, class) }
    }

    /// Ends the entities, and the file.
    pub(super) fn end(&mut self) -> io::Result<()> {
        self.tags("0=ENDSEC")?;
        if self.version != Version::R12 {
            self.objects()?;
        }
        self.tags("0=EOF")
    }
}
