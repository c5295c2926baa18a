//! Excel's .xls, from version 5 on: a stream of [`Records`] in a compound file. Those of the whole
//! workbook come first, and say where each sheet's start.

use std::io::{Cursor, Read};

use encoding_rs::{Encoding, WINDOWS_1252};

use super::biff::Records;
use super::excel::{Strings, Styles};
use super::sheet::{Book, SHEETS, Sheet, UNPACKED, damaged};
use crate::error::{Error, Result};
use crate::limits::Limit;

const CELLS: Limit = Limit::new(8_000_000, "cells in a sheet of an .xls file");

// The types of records, by their names in the specification.
const BOF: u16 = 0x809;
const EOF: u16 = 0x0a;
const BOOL_ERR: u16 = 0x205;
const BOUND_SHEET: u16 = 0x85;
const CODE_PAGE: u16 = 0x42;
const DATE_1904: u16 = 0x22;
const FILE_PASS: u16 = 0x2f;
const FORMAT: u16 = 0x41e;
const FORMULA: u16 = 0x06;
const LABEL: u16 = 0x204;
const LABEL_SST: u16 = 0xfd;
const MUL_RK: u16 = 0xbd;
const NUMBER: u16 = 0x203;
const R_STRING: u16 = 0xd6;
const RK: u16 = 0x27e;
const SST: u16 = 0xfc;
const STRING: u16 = 0x207;
const XF: u16 = 0xe0;

pub(super) struct Xls {
    stream: Vec<u8>,
    code_page: Option<&'static Encoding>,
    /// Each sheet's name, whether it is hidden, and where it starts if it is one of cells.
    sheets: Vec<(String, bool, Option<usize>)>,
    strings: Strings,
    styles: Styles,
    /// How much of the stream may still be read. Several sheets can claim the same records.
    room: usize,
}

#[derive(Clone, Copy)]
enum Value {
    /// With its style.
    Number(f64, u16),
    /// By its number among the strings.
    Text(u32),
}

impl Xls {
    pub(super) fn new(bytes: &[u8]) -> Result<Self> {
        const EXCEL_5: u16 = 0x500;
        let stream = stream(bytes)?;
        let mut records = Records { body: &[], rest: &stream, code_page: None };
        if records.next()? != BOF {
            return Err(damaged("it is older than Excel 5"));
        }
        records.code_page = (records.word()? == EXCEL_5).then_some(WINDOWS_1252);
        let (mut sheets, mut strings, mut styles) =
            (Vec::new(), Strings::default(), Styles::default());
        loop {
            match records.next()? {
                FILE_PASS => return Err(locked()),
                CODE_PAGE if records.code_page.is_some() => {
                    let label = format!("windows-{}", records.word()?);
                    records.code_page = Encoding::for_label(label.as_bytes()).or(records.code_page);
                }
                DATE_1904 => styles.from_1904 = records.word()? == 1,
                FORMAT => {
                    let id = records.word()?;
                    let length = match records.code_page {
                        Some(_) => records.byte()?.into(),
                        None => records.word()?,
                    };
                    styles.define(id, &records.string(length)?);
                }
                XF => styles.formats.push((records.long()? >> 16) as u16),
                BOUND_SHEET => {
                    let (start, [state, kind, length]) = (records.long()?, records.bytes()?);
                    let start = (kind == 0).then_some(start as usize);
                    sheets.push((records.string(length)?, state & 3 != 0, start));
                    SHEETS.check(sheets.len() as f64)?;
                }
                SST => {
                    let _counts: [u8; 8] = records.bytes()?;
                    while records.has_more()? {
                        let length = records.word()?;
                        strings.push(&records.string(length)?);
                    }
                }
                EOF => break,
                _ => {}
            }
        }
        let (code_page, room) = (records.code_page, UNPACKED.most);
        Ok(Self { stream, code_page, sheets, strings, styles, room })
    }

    /// The cells of the sheet that starts at a place in the stream, each with its row and column.
    fn cells(&mut self, start: usize) -> Result<Vec<((u16, u16), Value)>> {
        let rest = self.stream.get(start..).unwrap_or_default();
        let mut records = Records { body: &[], rest, code_page: self.code_page };
        let mut text = |text: &str| Value::Text(self.strings.push(text));
        // A chart within the sheet has records of its own, between another BOF and EOF.
        let (mut cells, mut depth, mut formula) = (Vec::new(), 0, None);
        loop {
            match records.next()? {
                BOF => depth += 1,
                EOF if depth <= 1 => break,
                EOF => depth -= 1,
                _ if depth > 1 => {}
                STRING => {
                    let length = records.word()?;
                    let value = text(&records.string(length)?);
                    cells.extend(formula.take().map(|place| (place, value)));
                }
                MUL_RK => {
                    let (row, first) = (records.word()?, records.word()?);
                    for column in (first..=u16::MAX).take(records.body.len() / 6) {
                        let style = records.word()?;
                        cells.push(((row, column), Value::Number(rk(records.long()?), style)));
                    }
                }
                kind @ (NUMBER | RK | LABEL | R_STRING | LABEL_SST | BOOL_ERR | FORMULA) => {
                    let (place, style) = ((records.word()?, records.word()?), records.word()?);
                    let value = match kind {
                        NUMBER => Value::Number(f64::from_le_bytes(records.bytes()?), style),
                        RK => Value::Number(rk(records.long()?), style),
                        LABEL_SST => Value::Text(records.long()?),
                        BOOL_ERR => text(spelled(records.byte()?, records.byte()? != 0)),
                        // A result that is not a number has the bits of a NaN.
                        FORMULA => match records.bytes::<8>()? {
                            [kind @ (1 | 2), _, code, .., 0xff, 0xff] => {
                                text(spelled(code, kind == 2))
                            }
                            [.., 0xff, 0xff] => {
                                formula = Some(place);
                                continue;
                            }
                            number => Value::Number(f64::from_le_bytes(number), style),
                        },
                        _ => {
                            let length = records.word()?;
                            text(&records.string(length)?)
                        }
                    };
                    cells.push((place, value));
                }
                _ => {}
            }
            CELLS.check(cells.len() as f64).map_err(|_| CELLS.exceeded())?;
        }
        let read = rest.len() - records.rest.len();
        self.room = self.room.checked_sub(read).ok_or_else(|| UNPACKED.exceeded())?;
        Ok(cells)
    }
}

impl Book for Xls {
    fn sheets(&self) -> Vec<(String, bool)> {
        self.sheets.iter().map(|(name, is_hidden, _)| (name.clone(), *is_hidden)).collect()
    }

    fn read(&mut self, sheet: usize, out: &mut Sheet) -> Result<()> {
        let Some(start) = self.sheets[sheet].2 else { return Ok(()) };
        // Cells may come in any order, and the last value for one holds.
        let mut cells = self.cells(start)?;
        cells.sort_by_key(|cell| cell.0);
        for same in cells.chunk_by(|a, b| a.0 == b.0) {
            let ((row, column), value) = same[same.len() - 1];
            let place = (row.into(), column.into());
            match value {
                Value::Number(number, style) => self.styles.write(out, place, style.into(), number),
                Value::Text(number) => out.words(place, self.strings.get(number)?),
            }?;
        }
        Ok(())
    }
}

fn locked() -> Error {
    Error::unsupported("this workbook has a password; save it without one")
}

/// The workbook's records, out of the compound file.
fn stream(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if file.exists("EncryptedPackage") {
        return Err(locked());
    }
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name));
    let name =
        name.ok_or_else(|| Error::unsupported("this is an Office file, but not a workbook"))?;
    let (mut stream, mut records) = (file.open_stream(name).map_err(damaged)?, Vec::new());
    UNPACKED.check(stream.len() as f64)?;
    stream.read_to_end(&mut records).map_err(damaged)?;
    Ok(records)
}

/// A number in 30 bits: an integer or the top of an `f64`, perhaps in hundredths (section 2.5.217).
fn rk(bits: u32) -> f64 {
    let number = match bits & 2 {
        0 => f64::from_bits(u64::from(bits & !3) << 32),
        _ => f64::from(bits.cast_signed() >> 2),
    };
    if bits & 1 == 0 { number } else { number / 100.0 }
}

/// A truth value, or the error of a formula.
fn spelled(code: u8, is_error: bool) -> &'static str {
    match (is_error, code) {
        (false, 0) => "false",
        (false, _) => "true",
        (true, 0x00) => "#NULL!",
        (true, 0x07) => "#DIV/0!",
        (true, 0x0f) => "#VALUE!",
        (true, 0x17) => "#REF!",
        (true, 0x1d) => "#NAME?",
        (true, 0x24) => "#NUM!",
        (true, _) => "#N/A",
    }
}
