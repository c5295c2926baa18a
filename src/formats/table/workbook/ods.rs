//! OpenDocument spreadsheets.
//!
//! A few bytes of one can repeat a cell a billion times, and calamine would hold them all. So the
//! cells are streamed from the XML here.

use std::ops::Range;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::{Book, LONGEST_CELL, SHEETS, Sheet, damaged};
use crate::error::{Error, Result};

pub(super) struct Ods {
    content: String,
    /// Each sheet's name, and where its rows are in the content.
    sheets: Vec<(String, Range<usize>)>,
}

enum Value {
    Number(f64),
    Words(String),
}

impl Ods {
    pub(super) fn new(content: Vec<u8>) -> Result<Self> {
        let content = String::from_utf8(content).map_err(damaged)?;
        let (mut reader, mut sheets, mut is_spreadsheet) =
            (Reader::from_str(&content), Vec::new(), false);
        loop {
            match reader.read_event().map_err(damaged)? {
                Event::Start(tag) if tag.local_name().as_ref() == "spreadsheet" => {
                    is_spreadsheet = true
                }
                Event::Start(tag) if tag.local_name().as_ref() == "table" => {
                    let rows = reader.read_to_end(tag.name()).map_err(damaged)?;
                    let name = attribute(&tag, "name").unwrap_or_default();
                    sheets.push((name, rows.start as usize..rows.end as usize));
                    SHEETS.check(sheets.len() as f64)?;
                }
                Event::Eof if is_spreadsheet => return Ok(Self { content, sheets }),
                Event::Eof => {
                    return Err(Error::unsupported(
                        "this is an OpenDocument file, but not a spreadsheet",
                    ));
                }
                _ => {}
            }
        }
    }
}

impl Book for Ods {
    fn sheets(&self) -> Vec<(String, bool)> {
        self.sheets.iter().map(|(name, _)| (name.clone(), false)).collect()
    }

    fn read(&mut self, sheet: usize, out: &mut Sheet) -> Result<()> {
        let rows = self.content.get(self.sheets[sheet].1.clone());
        let mut reader = Reader::from_str(rows.ok_or_else(|| damaged("it has a byte-order mark"))?);
        reader.config_mut().expand_empty_elements = true;
        let (mut rows, mut columns) = (0..0_usize, 0..0_usize);
        let mut cells: Vec<(Range<usize>, Value)> = Vec::new();
        let after = |last: &Range<usize>, tag: &BytesStart, repeats: &str| {
            let count = attribute(tag, repeats).and_then(|count| count.parse().ok()).unwrap_or(1);
            last.end..last.end.saturating_add(usize::max(count, 1))
        };
        loop {
            match reader.read_event().map_err(damaged)? {
                Event::Start(tag) if tag.local_name().as_ref() == "table-row" => {
                    (rows, columns) = (after(&rows, &tag, "number-rows-repeated"), 0..0);
                }
                Event::Start(tag) if tag.local_name().as_ref().ends_with("table-cell") => {
                    columns = after(&columns, &tag, "number-columns-repeated");
                    cells.extend(value(&tag, &mut reader)?.map(|value| (columns.clone(), value)));
                }
                Event::End(tag)
                    if tag.local_name().as_ref() == "table-row" && !cells.is_empty() =>
                {
                    for row in rows.clone() {
                        for (columns, value) in &cells {
                            columns.clone().try_for_each(|column| match value {
                                Value::Number(number) => out.number((row, column), *number),
                                Value::Words(words) => out.words((row, column), words),
                            })?;
                        }
                    }
                    cells.clear();
                }
                Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag
        .attributes()
        .with_checks(false)
        .map_while(Result::ok)
        .find(|found| found.key.local_name().as_ref() == name)?;
    Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
}

/// The value of a cell that has just started, unless it is empty. The reader moves to its end.
fn value(cell: &BytesStart, reader: &mut Reader<&[u8]>) -> Result<Option<Value>> {
    let mut text = String::new();
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(tag) if matches!(tag.local_name().as_ref(), "annotation" | "frame") => {
                reader.read_to_end(tag.name()).map_err(damaged)?;
            }
            Event::Start(tag) if matches!(tag.local_name().as_ref(), "p" | "s") => text.push(' '),
            Event::Text(part) => text += &part,
            Event::GeneralRef(name) => {
                text += &quick_xml::escape::unescape(&format!("&{};", &*name)).unwrap_or_default()
            }
            Event::End(tag) if tag.name() == cell.name() => break,
            Event::Eof => return Err(damaged("a cell has no end")),
            _ => {}
        }
    }
    // A formula that failed has its error as text, and 0 as its value.
    let number = attribute(cell, "value").and_then(|value| value.parse().ok());
    if let Some(number) = number.filter(|_| !text.trim_start().starts_with('#')) {
        return Ok(Some(Value::Number(number)));
    }
    // A time is given as a duration: PT10H30M00S.
    let time = attribute(cell, "time-value")
        .map(|time| time.replace(['H', 'M'], ":").replace(['P', 'T', 'S'], ""));
    let words =
        attribute(cell, "date-value").or(time).or(attribute(cell, "boolean-value")).unwrap_or(text);
    let words: String = words.trim().chars().take(LONGEST_CELL).collect();
    Ok((!words.is_empty()).then_some(Value::Words(words)))
}
