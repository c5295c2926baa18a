//! The report as JSON. `docs/regression-testing.md` describes the fields.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::Value;

use super::{Report, Source};
use crate::compare::comparison::{Summary, rounded};
use crate::compare::entry::{Entry, Status, text};
use crate::compare::grid::Cluster;
use crate::compare::region::Region;
use crate::compare::remedy::Setting;
use crate::error::Result;

const VERSION: u32 = 1;

impl Report {
    /// Writes every entry as JSON.
    pub fn write_json(&self, mut out: impl Write) -> Result<()> {
        let document = Document::new(self, &self.entries, usize::MAX);
        serde_json::to_writer_pretty(&mut out, &document).map_err(io::Error::from)?;
        Ok(writeln!(out)?)
    }
}

#[derive(Serialize)]
pub(in crate::compare) struct Document<'a> {
    version: u32,
    expected: String,
    actual: String,
    passed: bool,
    #[serde(serialize_with = "counts")]
    counts: &'a Report,
    images: Vec<Image>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    skipped: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
}

impl<'a> Document<'a> {
    /// Lists these entries, each with at most `most_regions` boxes.
    pub(in crate::compare) fn new(
        report: &'a Report,
        entries: impl IntoIterator<Item = &'a Entry>,
        most_regions: usize,
    ) -> Self {
        let image = |entry: &Entry| Image {
            name: text(&entry.name),
            status: entry.status.to_string(),
            message: entry.message(),
            measures: entry.summary.as_ref().map(|summary| Measures::new(summary, most_regions)),
            failure: entry.remedy.as_ref().map(|remedy| Failure {
                failed: remedy.failed.clone(),
                passes_with: remedy
                    .ways
                    .iter()
                    .map(|way| way.iter().map(setting).collect())
                    .collect(),
            }),
        };
        Self {
            version: VERSION,
            expected: text(&report.expected),
            actual: text(&report.actual),
            passed: report.is_match(),
            counts: report,
            images: entries.into_iter().map(image).collect(),
            skipped: match &report.source {
                Source::Folders(folders) => &folders.skipped,
                _ => &[],
            },
            warnings: report.warnings.iter().map(ToString::to_string).collect(),
        }
    }
}

fn setting(&(name, value): &Setting) -> (&'static str, Value) {
    (name, value.map_or(Value::Bool(true), Value::from))
}

fn counts<S: Serializer>(report: &&Report, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(Status::ALL.map(|status| (status.to_string(), report.count(status))))
}

#[derive(Serialize)]
struct Image {
    name: String,
    status: String,
    message: String,
    #[serde(flatten)]
    measures: Option<Measures>,
    #[serde(flatten)]
    failure: Option<Failure>,
}

#[derive(Serialize)]
struct Failure {
    failed: Vec<&'static str>,
    passes_with: Vec<BTreeMap<&'static str, Value>>,
}

#[derive(Serialize)]
struct Measures {
    expected: Size,
    actual: Size,
    pixels: u64,
    largest: f64,
    tolerated: u64,
    ignored: u64,
    regions: Vec<Spot>,
}

impl Measures {
    fn new(summary: &Summary, most_regions: usize) -> Self {
        let [expected, actual] = summary.sizes.map(|(width, height)| Size { width, height });
        let spot = |&Cluster { region: Region { x, y, width, height }, pixels, largest }| Spot {
            x,
            y,
            width,
            height,
            pixels,
            largest: rounded(largest),
        };
        Self {
            expected,
            actual,
            pixels: summary.pixels(),
            largest: rounded(summary.largest()),
            tolerated: summary.tolerated,
            ignored: summary.ignored,
            regions: summary.clusters.iter().take(most_regions).map(spot).collect(),
        }
    }
}

#[derive(Serialize)]
struct Size {
    width: u32,
    height: u32,
}

#[derive(Serialize)]
struct Spot {
    x: u32,
    y: u32,
    width: u32,
    height: u32,
    pixels: u64,
    largest: f64,
}
