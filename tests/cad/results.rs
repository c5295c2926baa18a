//! Reading what the command measures, and the DXF files that it writes.

use crate::common::{Sandbox, project};
use crate::support::*;

/// A folder that holds one of the files in `cases`, under its own name.
pub fn case(name: &str) -> Sandbox {
    holding(name, std::fs::read(project(&format!("tests/cad/cases/{name}"))).unwrap())
}

/// A closed polyline along the sides of a box, with any further tags.
pub fn rectangle([x0, y0, x1, y1]: [f64; 4], more: &str) -> String {
    format!(
        " 0=LWPOLYLINE {more} 70=1 10={x0} 20={y0} 10={x1} 20={y0} 10={x1} 20={y1} 10={x0} 20={y1} "
    )
}

/// What `--json` says of a file.
#[derive(Debug)]
pub struct Measured {
    pub area: f64,
    pub length: f64,
    pub bounds: [f64; 4],
    pub open: u64,
    pub said: String,
}

#[track_caller]
pub fn measure(sandbox: &Sandbox, line: &str) -> Measured {
    let run = sandbox.ok(&words(&format!("shape {line} --json")));
    let json: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    let [area, length] = ["area", "length"].map(|name| json[name].as_f64().unwrap());
    let bounds = [0, 1, 2, 3].map(|side| json["bounds"][side].as_f64().unwrap());
    Measured {
        area,
        length,
        bounds,
        open: json["open_contours"].as_u64().unwrap(),
        said: run.stderr,
    }
}

#[track_caller]
pub fn measured(content: impl AsRef<[u8]>, flags: &str) -> Measured {
    measure(&holding("in", content), &format!("in {flags}"))
}

#[track_caller]
pub fn measured_case(name: &str, flags: &str) -> Measured {
    measure(&case(name), &format!("{name} {flags}"))
}

impl Measured {
    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert!(self.said.contains(words), "{:?} lacks {words:?}", self.said);
        self
    }

    #[track_caller]
    pub fn has_area(&self, area: f64) -> &Self {
        within(1e-6 * area.max(1.0), [self.area], [area]);
        self
    }
}

/// A record of a DXF file: its kind, and its other tags.
#[derive(Debug)]
pub struct Record(pub String, pub Vec<(u16, String)>);

impl Record {
    pub fn text(&self, code: u16) -> &str {
        self.1.iter().find(|tag| tag.0 == code).map_or("", |tag| &tag.1)
    }

    pub fn numbers(&self, code: u16) -> Vec<f64> {
        self.1.iter().filter(|tag| tag.0 == code).map(|tag| tag.1.parse().unwrap()).collect()
    }
}

/// The DXF file that a command line writes.
pub struct Written {
    pub tables: Vec<Record>,
    pub entities: Vec<Record>,
    pub text: String,
}

#[track_caller]
pub fn written_dxf(sandbox: &Sandbox, line: &str) -> Written {
    let text = sandbox.ok(&words(&format!("{line} -o - --format dxf"))).stdout;
    let mut tables = Vec::<Record>::new();
    for tag in text.lines().collect::<Vec<_>>().chunks(2) {
        match tag[0].trim().parse().unwrap() {
            0 => tables.push(Record(tag[1].into(), Vec::new())),
            code => tables.last_mut().unwrap().1.push((code, tag[1].into())),
        }
    }
    let first = tables.iter().position(|record| record.text(2) == "ENTITIES").unwrap() + 1;
    let entities = tables.split_off(first).into_iter().take_while(|record| record.0 != "ENDSEC");
    Written { entities: entities.collect(), tables, text }
}

impl Written {
    /// Each entity as `KIND:LAYER`.
    pub fn summary(&self) -> String {
        let each = self.entities.iter().map(|entity| format!("{}:{}", entity.0, entity.text(8)));
        each.collect::<Vec<_>>().join(" ")
    }

    pub fn record(&self, kind: &str, name: &str) -> &Record {
        self.tables.iter().find(|record| record.0 == kind && record.text(2) == name).unwrap()
    }
}
