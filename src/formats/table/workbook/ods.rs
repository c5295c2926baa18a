//! OpenDocument spreadsheets, in which a row or a cell may stand for any number of equal ones.

use std::ops::Range;

use super::sheet::{Book, SHEETS, Sheet, cut, damaged};
use super::tags::{Tag, Tags};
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
    pub(super) fn new(content: String) -> Result<Self> {
        let (mut tags, mut sheets, mut is_spreadsheet) = (Tags::new(&content), Vec::new(), false);
        while let Some(tag) = tags.next(None)? {
            is_spreadsheet |= tag.is("spreadsheet");
            if tag.is("table") {
                let rows = tags.0.read_to_end(tag.0.name()).map_err(damaged)?;
                let name = tag.attribute("name").unwrap_or_default();
                sheets.push((name, rows.start as usize..rows.end as usize));
                SHEETS.check(sheets.len() as f64)?;
            }
        }
        if !is_spreadsheet {
            return Err(Error::unsupported("this is an OpenDocument file, but not a spreadsheet"));
        }
        Ok(Self { content, sheets })
    }
}

impl Book for Ods {
    fn sheets(&self) -> Vec<(String, bool)> {
        self.sheets.iter().map(|(name, _)| (name.clone(), false)).collect()
    }

    fn read(&mut self, sheet: usize, out: &mut Sheet) -> Result<()> {
        let xml = self.content.get(self.sheets[sheet].1.clone());
        let mut tags = Tags::new(xml.ok_or_else(|| damaged("it has two byte-order marks"))?);
        let after = |last: &Range<usize>, tag: &Tag, repeats: &str| {
            last.end..last.end.saturating_add(tag.parsed(repeats).unwrap_or(1).max(1))
        };
        let (mut rows, mut filled) = (0..0, 0.0);
        while let Some(row) = tags.next(None)? {
            if !row.is("table-row") {
                continue;
            }
            rows = after(&rows, &row, "number-rows-repeated");
            let (mut columns, mut cells) = (0..0, Vec::new());
            while let Some(cell) = tags.next(Some(&row))? {
                if !cell.is("table-cell") && !cell.is("covered-table-cell") {
                    continue;
                }
                columns = after(&columns, &cell, "number-columns-repeated");
                if let Some(value) = value(&cell, &mut tags)? {
                    filled += rows.len() as f64 * columns.len() as f64;
                    Sheet::check((rows.end - 1, columns.end - 1), filled)?;
                    cells.push((columns.clone(), value));
                }
            }
            for row in rows.clone().take_while(|_| !cells.is_empty()) {
                for (columns, value) in &cells {
                    columns.clone().try_for_each(|column| match value {
                        Value::Number(number) => out.number((row, column), *number),
                        Value::Words(words) => out.words((row, column), words),
                    })?;
                }
            }
        }
        Ok(())
    }
}

/// The value of a cell that has just started, unless it is empty. The tags move to its end.
fn value(cell: &Tag, tags: &mut Tags) -> Result<Option<Value>> {
    let text = tags.text(cell, &["annotation", "frame"], &["p", "s"])?;
    // A formula that failed has its error as text, and 0 as its value.
    if let Some(number) = cell.parsed("value").filter(|_| !text.trim_start().starts_with('#')) {
        return Ok(Some(Value::Number(number)));
    }
    // A time is given as a duration: PT10H30M00S.
    let time = cell.attribute("time-value");
    let time = time.map(|time| time.replace(['H', 'M'], ":").replace(['P', 'T', 'S'], ""));
    let words = cell.attribute("date-value").or(time).or(cell.attribute("boolean-value"));
    let words = cut(words.as_ref().unwrap_or(&text));
    Ok((!words.is_empty()).then(|| Value::Words(words.into())))
}
