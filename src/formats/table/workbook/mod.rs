//! A workbook's sheet to a table with tabs, whose lines are the sheet's rows.
//!
//! A few bytes of a workbook can stand for a great deal: a long text that a million cells share, a
//! row that is repeated a billion times, or one sheet under a thousand names. So only the saved
//! values of cells are read, as a stream, and each byte read or written counts towards a limit.

// Each imports only those above it.
mod sheet;

mod archive;
mod biff;
mod excel;
mod tags;

mod ods;
mod xls;
mod xlsx;

use crate::error::{Error, Result, Warning};
use crate::formats::decode::excerpt;
use crate::formats::wording::listed;
use sheet::{Book, Sheet, TEXT};

/// The text of the sheet that is `wanted`, or else of the first for which `is_table` holds, with a
/// warning if there was a choice. Numbers are written with the `decimal` mark.
pub(super) fn to_table(
    bytes: &[u8],
    wanted: Option<&str>,
    decimal: Option<char>,
    is_table: impl Fn(&str) -> bool,
) -> Result<(String, Option<Warning>)> {
    let mut book = open(bytes)?;
    let sheets = book.sheets();
    let names = || listed(sheets.iter().map(|(name, _)| excerpt(name)));
    let mut room = TEXT.most;
    let mut read = |at: usize| {
        let mut sheet = Sheet::new(decimal, room);
        book.read(at, &mut sheet)?;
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
        let text = match read(at) {
            // Once one is chosen, the others are read only to see if there was a choice.
            Err(_) if chosen.is_some() => {
                filled += 1;
                break;
            }
            text => text?,
        };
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
        return Ok(Box::new(xls::Xls::new(bytes)?));
    }
    let mut archive = archive::Archive::open(bytes)?;
    if archive.find("xl/workbook.bin").is_some() {
        Err(Error::unsupported("this is a binary workbook (.xlsb); save it as .xlsx or CSV"))
    } else if let Some(content) = archive.find("content.xml") {
        Ok(Box::new(ods::Ods::new(archive.text(content)?)?))
    } else {
        Ok(Box::new(xlsx::Xlsx::new(archive)?))
    }
}
