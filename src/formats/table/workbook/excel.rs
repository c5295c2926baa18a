//! Excel's .xlsx and .xls, through calamine.

use std::borrow::Cow;
use std::io::{Cursor, Read};

use calamine::{Data, DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xls, Xlsx};

use super::archive::{Archive, UNPACKED};
use super::{Book, Sheet, damaged};
use crate::error::{Error, Result};
use crate::limits::Limit;

/// calamine holds every sheet of an .xls file as a full rectangle of cells.
const OLD_CELLS: Limit =
    Limit::new(8_000_000, "cells in the sheets of an .xls file, empty ones included");

pub(super) fn new<'a>(bytes: &'a [u8], archive: &mut Archive) -> Result<Box<dyn Book + 'a>> {
    let book = match Xlsx::new(Cursor::new(Cow::Borrowed(bytes))) {
        Ok(book) if !book.sheets_metadata().is_empty() => book,
        // Simple exporters write the sheets, and leave out the parts that list them.
        failed => {
            let whole = archive.with(&index_of_sheets(archive))?;
            Xlsx::new(Cursor::new(Cow::Owned(whole)))
                .map_err(|error| damaged(failed.err().unwrap_or(error)))?
        }
    };
    Ok(Box::new(book))
}

/// The parts that list an archive's `sheet1.xml`, `sheet2.xml` and so on.
fn index_of_sheets(archive: &Archive) -> [(&'static str, String); 3] {
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: usize, kind: &str, target: &str| {
        format!(r#"<Relationship Id="r{id}" Type="{TYPES}/{kind}" Target="{target}"/>"#)
    };
    let path = |number: usize| format!("worksheets/sheet{number}.xml");
    let numbers = (1..).take_while(|&number| archive.has(&format!("xl/{}", path(number))));
    let (sheets, links): (String, String) = numbers
        .map(|n| {
            (
                format!(r#"<sheet name="Sheet{n}" sheetId="{n}" r:id="r{n}"/>"#),
                link(n, "worksheet", &path(n)),
            )
        })
        .unzip();
    let root = link(1, "officeDocument", "xl/workbook.xml");
    [
        ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
        (
            "xl/workbook.xml",
            format!(r#"<workbook xmlns:r="{TYPES}"><sheets>{sheets}</sheets></workbook>"#),
        ),
    ]
}

pub(super) fn old(bytes: &[u8]) -> Result<Box<dyn Book + '_>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.exists("EncryptedPackage") {
        return Err(Error::unsupported("this workbook has a password; save it without one"));
    }
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name));
    let name =
        name.ok_or_else(|| Error::unsupported("this is an Office file, but not a workbook"))?;
    let (stream, mut records) = (file.open_stream(name).map_err(damaged)?, Vec::new());
    UNPACKED.check(stream.len() as f64)?;
    stream.take(UNPACKED.most as u64).read_to_end(&mut records).map_err(damaged)?;
    OLD_CELLS.check(cells_in(&records))?;
    Ok(Box::new(Xls::new(Cursor::new(bytes)).map_err(damaged)?))
}

/// The sum, over the sheets in a stream of BIFF records, of the rows times the columns in use.
fn cells_in(mut records: &[u8]) -> f64 {
    const START_OF_SHEET: u16 = 0x809;
    const RUN_OF_NUMBERS: u16 = 0xbd;
    const CELLS: [u16; 8] = [0x06, RUN_OF_NUMBERS, 0xd6, 0xfd, 0x203, 0x204, 0x205, 0x27e];
    let word = |bytes: &[u8], at: usize| Some(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?));
    let (mut before, mut rows, mut columns) = (0.0, 0.0, 0.0);
    while let Some((kind, length)) = word(records, 0).zip(word(records, 2)) {
        let Some((body, rest)) = records[4..].split_at_checked(length.into()) else { break };
        if kind == START_OF_SHEET {
            (before, rows, columns) = (before + rows * columns, 0.0, 0.0);
        } else if let Some((row, column)) =
            word(body, 0).zip(word(body, 2)).filter(|_| CELLS.contains(&kind))
        {
            let width = if kind == RUN_OF_NUMBERS { length / 6 } else { 1 };
            rows = f64::max(rows, f64::from(row) + 1.0);
            columns = f64::max(columns, f64::from(column) + f64::from(width));
        }
        records = rest;
    }
    before + rows * columns
}

fn sheets(all: &[calamine::Sheet]) -> Vec<(String, bool)> {
    all.iter().map(|sheet| (sheet.name.clone(), sheet.visible != SheetVisible::Visible)).collect()
}

impl Book for Xlsx<Cursor<Cow<'_, [u8]>>> {
    fn sheets(&self) -> Vec<(String, bool)> {
        sheets(self.sheets_metadata())
    }

    fn read(&mut self, sheet: usize, out: &mut Sheet) -> Result<()> {
        let calamine::Sheet { name, typ, .. } = self.sheets_metadata()[sheet].clone();
        if typ != SheetType::WorkSheet {
            return Ok(());
        }
        let mut cells = self.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            let place = (row as usize, column as usize);
            match cell.get_value() {
                DataRef::SharedString(text) => out.words(place, text)?,
                other => write(out, place, &other.clone().into())?,
            }
        }
        Ok(())
    }
}

impl Book for Xls<Cursor<&[u8]>> {
    fn sheets(&self) -> Vec<(String, bool)> {
        sheets(self.sheets_metadata())
    }

    fn read(&mut self, sheet: usize, out: &mut Sheet) -> Result<()> {
        let name = self.sheets_metadata()[sheet].name.clone();
        let range = self.worksheet_range(&name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        let mut cells = range.used_cells();
        cells.try_for_each(|(row, column, cell)| {
            write(out, (top as usize + row, left as usize + column), cell)
        })
    }
}

fn write(out: &mut Sheet, place: (usize, usize), cell: &Data) -> Result<()> {
    match cell {
        Data::Float(number) => out.number(place, *number),
        Data::DateTime(moment) => out.words(place, &spelled(moment)),
        other => out.words(place, &other.to_string()),
    }
}

/// A date, a time of day or a duration, as ISO 8601 writes it.
fn spelled(moment: &ExcelDateTime) -> String {
    let days = moment.as_f64();
    if moment.is_duration() || days < 1.0 {
        let milliseconds = (days * 86_400e3).round();
        let (minutes, seconds) = ((milliseconds / 60e3).floor(), milliseconds % 60e3 / 1e3);
        return format!("{}:{:02}:{seconds:06.3}", (minutes / 60.0).floor(), minutes % 60.0);
    }
    match moment.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, 0) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, milli) => {
            format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{milli:03}")
        }
    }
}
