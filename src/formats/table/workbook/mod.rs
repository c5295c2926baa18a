//! A workbook's sheet to a table with tabs, whose lines are the sheet's rows.

mod archive;
mod excel;
mod ods;

use std::fmt::Write;

use crate::error::{Error, Result, Warning, guarded};
use crate::formats::decode::excerpt;
use crate::formats::wording::listed;
use crate::limits::Limit;

const SHEETS: Limit = Limit::new(1000, "sheets in a workbook");
const TEXT: Limit = Limit::new(128 << 20, "bytes of text in a workbook's sheets");
/// No number or name is longer than this, in characters.
const LONGEST_CELL: usize = 200;

/// What a reader of one format offers.
trait Book {
    /// The name of each sheet, and whether it is hidden.
    fn sheets(&self) -> Vec<(String, bool)>;

    /// Hands the cells of the sheet with this number from 0 to `out`, row by row.
    fn read(&mut self, sheet: usize, out: &mut Sheet) -> Result<()>;
}

/// The text of the sheet that is `wanted`, or else of the first for which `is_table` holds, with a
/// warning if there was a choice. Numbers are written with the `decimal` mark.
pub(super) fn to_table(
    bytes: &[u8],
    wanted: Option<&str>,
    decimal: Option<char>,
    is_table: impl Fn(&str) -> bool,
) -> Result<(String, Option<Warning>)> {
    // calamine panics on some damaged files.
    let mut book = guarded("calamine", || open(bytes)).map_err(damaged)??;
    let sheets = book.sheets();
    SHEETS.check(sheets.len() as f64)?;
    let names = || listed(sheets.iter().map(|(name, _)| excerpt(name)));
    let mut room = TEXT.most;
    let mut read = |at: usize| {
        let mut sheet = Sheet { text: String::new(), place: (0, 0), decimal, room };
        guarded("calamine", || book.read(at, &mut sheet)).map_err(damaged)??;
        room = room.saturating_sub(sheet.text.len());
        Ok::<_, Error>(sheet.text)
    };

    if let Some(wanted) = wanted.map(str::trim) {
        let named = |same: &dyn Fn(&str) -> bool| sheets.iter().position(|(name, _)| same(name));
        let at = named(&|name| name == wanted)
            .or_else(|| named(&|name| name.trim().to_lowercase() == wanted.to_lowercase()))
            .or_else(|| {
                wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < sheets.len())
            })
            .ok_or_else(|| {
                let (names, count) = (names(), sheets.len());
                Error::invalid(format!(
                    "no sheet {wanted:?}; `TableReader::sheet` takes {names} or 1 to {count}"
                ))
            })?;
        return Ok((read(at)?, None));
    }

    let mut order: Vec<usize> = (0..sheets.len()).collect();
    order.sort_by_key(|&at| sheets[at].1);
    let (mut chosen, mut first, mut filled) = (None, None, 0);
    for at in order {
        let text = read(at)?;
        filled += usize::from(!text.is_empty());
        if chosen.is_none() && is_table(&text) {
            chosen = Some((at, text));
        } else if first.is_none() && !text.is_empty() {
            first = Some((at, text));
        }
        if chosen.is_some() && filled > 1 {
            break;
        }
    }
    let (at, text) =
        chosen.or(first).ok_or_else(|| Error::invalid("no points: every sheet is empty"))?;
    let (name, names) = (excerpt(&sheets[at].0), names());
    let told = format!("sheet {name} is read; `TableReader::sheet` chooses among {names}");
    Ok((text, (filled > 1).then(|| Warning::new(told))))
}

fn open(bytes: &[u8]) -> Result<Box<dyn Book + '_>> {
    if !bytes.starts_with(b"PK") {
        return excel::old(bytes);
    }
    let mut archive = archive::Archive::open(bytes)?;
    if archive.has("xl/workbook.bin") {
        Err(Error::unsupported("this is a binary workbook (.xlsb); save it as .xlsx or CSV"))
    } else if archive.has("content.xml") {
        Ok(Box::new(ods::Ods::new(archive.part("content.xml")?)?))
    } else if archive.names().any(|name| name.contains("worksheets/")) {
        excel::new(bytes, &mut archive)
    } else {
        Err(Error::unsupported("this is a ZIP archive, but not a workbook; unpack it first"))
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    let cause: String = cause.to_string().chars().take(LONGEST_CELL).collect();
    let cause = cause.replace(char::is_control, " ");
    Error::invalid(format!("the workbook cannot be read ({cause}); save the sheet as CSV"))
}

/// A sheet's text, as it is written.
struct Sheet {
    text: String,
    /// The row and column, from 0, that the text has reached.
    place: (usize, usize),
    decimal: Option<char>,
    /// How long the text may become.
    room: usize,
}

impl Sheet {
    fn number(&mut self, place: (usize, usize), number: f64) -> Result<()> {
        self.move_to(place)?;
        if self.decimal == Some(',') {
            self.text += &format!("{number:?}").replace('.', ",");
        } else {
            _ = write!(self.text, "{number:?}");
        }
        // A whole number may be an id or a column's name.
        if self.text.ends_with(".0") {
            self.text.truncate(self.text.len() - 2);
        }
        Ok(())
    }

    fn words(&mut self, place: (usize, usize), text: &str) -> Result<()> {
        if !text.trim().is_empty() {
            self.move_to(place)?;
            let plain = |c: char| if c.is_control() || c == '"' { ' ' } else { c };
            self.text.extend(text.chars().take(LONGEST_CELL).map(plain));
        }
        Ok(())
    }

    fn move_to(&mut self, (row, column): (usize, usize)) -> Result<()> {
        if !self.text.is_empty() && (row, column) <= self.place {
            return Err(damaged("its cells are out of order").at_line(row.saturating_add(1)));
        }
        let lines = row - self.place.0;
        let tabs = if lines > 0 { column } else { column - self.place.1 };
        if self.text.len().saturating_add(lines).saturating_add(tabs) > self.room {
            return Err(TEXT.exceeded());
        }
        self.text.extend(std::iter::repeat_n('\n', lines).chain(std::iter::repeat_n('\t', tabs)));
        self.place = (row, column);
        Ok(())
    }
}
