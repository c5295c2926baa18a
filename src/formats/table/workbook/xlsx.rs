//! Excel's .xlsx: XML parts in a ZIP archive (ECMA-376, part 1, section 18).

use rustc_hash::FxHashMap;

use super::archive::{Archive, PARTS};
use super::excel::{Strings, Styles};
use super::sheet::{Book, Place, SHEETS, Sheet, cut, damaged};
use super::tags::{Tag, Tags};
use crate::error::{Error, Result};

pub(super) struct Xlsx<'a> {
    archive: Archive<'a>,
    sheets: Vec<Entry>,
    strings: Strings,
    styles: Styles,
}

struct Entry {
    name: String,
    is_hidden: bool,
    /// `None` if the workbook names a part that the archive lacks.
    part: Option<usize>,
}

impl<'a> Xlsx<'a> {
    pub(super) fn new(mut archive: Archive<'a>) -> Result<Self> {
        let mut path = "xl/workbook.xml".to_owned();
        relationships(&mut archive, "_rels/.rels", |_, link| {
            if link.attribute("Type").is_some_and(|kind| kind.ends_with("/officeDocument")) {
                path = link.attribute("Target").unwrap_or_default();
            }
        })?;
        let (folder, name) = path.rsplit_once('/').unwrap_or(("", &path));
        // Each link repeats the folder's name, so that must be short.
        let folder = cut(folder);
        let (sheets, strings, styles) = Default::default();
        let mut book = Self { archive, sheets, strings, styles };
        book.list_sheets(folder, name)?;
        if book.sheets.is_empty() {
            return Err(Error::unsupported(
                "this is a ZIP archive, but not a workbook; unpack it first",
            ));
        }
        book.read_styles(&format!("{folder}/styles.xml"))?;
        let xml = book.archive.text_of(&format!("{folder}/sharedStrings.xml"))?;
        let mut tags = Tags::new(&xml);
        while let Some(tag) = tags.next(None)? {
            if tag.is("si") {
                book.strings.push(&text(&mut tags, &tag)?);
            }
        }
        Ok(book)
    }

    fn list_sheets(&mut self, folder: &str, name: &str) -> Result<()> {
        let mut parts = FxHashMap::default();
        let links = format!("{folder}/_rels/{name}.rels");
        relationships(&mut self.archive, &links, |archive, link| {
            let target = link.attribute("Target").unwrap_or_default();
            let part = archive.find(&format!("{folder}/{target}")).or(archive.find(&target));
            parts.insert(link.attribute("Id"), part);
        })?;
        let xml = self.archive.text_of(&format!("{folder}/{name}"))?;
        let mut tags = Tags::new(&xml);
        while let Some(tag) = tags.next(None)? {
            if tag.is("workbookPr") {
                let said = tag.attribute("date1904");
                self.styles.from_1904 |= matches!(said.as_deref(), Some("1" | "true"));
            } else if tag.is("sheet")
                && let Some(&part) = parts.get(&tag.attribute("id"))
            {
                let name = tag.attribute("name").unwrap_or_default();
                let is_hidden = tag.attribute("state").is_some_and(|state| state != "visible");
                self.sheets.push(Entry { name, is_hidden, part });
                SHEETS.check(self.sheets.len() as f64)?;
            }
        }
        // Simple exporters write the sheets, and leave out the parts that list them.
        if self.sheets.is_empty() {
            let entry = |number: usize| {
                let part = self.archive.find(&format!("{folder}/worksheets/sheet{number}.xml"))?;
                Some(Entry { name: format!("Sheet{number}"), is_hidden: false, part: Some(part) })
            };
            self.sheets = (1..).map_while(entry).collect();
        }
        SHEETS.check(self.sheets.len() as f64).map(drop)
    }

    fn read_styles(&mut self, part: &str) -> Result<()> {
        let xml = self.archive.text_of(part)?;
        let mut tags = Tags::new(&xml);
        while let Some(list) = tags.next(None)? {
            if !list.is("numFmts") && !list.is("cellXfs") {
                continue;
            }
            while let Some(tag) = tags.next(Some(&list))? {
                let id = tag.parsed("numFmtId").unwrap_or(0);
                if tag.is("numFmt") {
                    self.styles.define(id, &tag.attribute("formatCode").unwrap_or_default());
                } else if tag.is("xf") {
                    self.styles.formats.push(id);
                }
            }
        }
        Ok(())
    }

    fn write(&self, out: &mut Sheet, place: Place, cell: &Tag, text: &str) -> Result<()> {
        match (cell.attribute("t").as_deref(), text.parse()) {
            (Some("s"), _) => out.words(place, self.strings.get(text.parse().map_err(damaged)?)?),
            (Some("b"), _) => out.words(place, if text == "0" { "false" } else { "true" }),
            (None | Some("n"), Ok(number)) => {
                self.styles.write(out, place, cell.parsed("s").unwrap_or(0), number)
            }
            _ => out.words(place, text),
        }
    }
}

impl Book for Xlsx<'_> {
    fn sheets(&self) -> Vec<(String, bool)> {
        self.sheets.iter().map(|sheet| (sheet.name.clone(), sheet.is_hidden)).collect()
    }

    fn read(&mut self, sheet: usize, out: &mut Sheet) -> Result<()> {
        let part = self.sheets[sheet].part.ok_or_else(|| damaged("a sheet is missing"))?;
        let xml = self.archive.text(part)?;
        let mut tags = Tags::new(&xml);
        let data = loop {
            match tags.next(None)? {
                Some(tag) if tag.is("sheetData") => break tag,
                Some(_) => {}
                // A chart may have a sheet to itself.
                None => return Ok(()),
            }
        };
        // A row or cell that does not say where it is follows the last. Both count from 1 here.
        let (mut row, mut column) = (0_usize, 0_usize);
        while let Some(tag) = tags.next(Some(&data))? {
            if tag.is("row") {
                (row, column) = (tag.parsed("r").unwrap_or(row.saturating_add(1)), 0);
            } else if tag.is("c") {
                let named = tag.attribute("r").and_then(|name| reference(&name));
                (row, column) = named.unwrap_or((row, column.saturating_add(1)));
                let text = text(&mut tags, &tag)?;
                if !text.trim().is_empty() {
                    self.write(out, (row.saturating_sub(1), column - 1), &tag, text.trim())?;
                }
            }
        }
        Ok(())
    }
}

/// The text of a cell or a shared string, without formulas and guides to pronunciation.
fn text(tags: &mut Tags, of: &Tag) -> Result<String> {
    /// How Excel writes a carriage return, as in a header of two lines.
    const RETURN: &str = "_x000D_";
    Ok(tags.text(of, &["f", "rPh", "extLst"], &[])?.replace(RETURN, ""))
}

/// Hands each link in a part that lists them to `each`.
fn relationships(
    archive: &mut Archive,
    part: &str,
    mut each: impl FnMut(&Archive, &Tag),
) -> Result<()> {
    let xml = archive.text_of(part)?;
    let (mut tags, mut count) = (Tags::new(&xml), 0.0);
    while let Some(tag) = tags.next(None)? {
        if tag.is("Relationship") {
            count += 1.0;
            PARTS.check(count)?;
            each(archive, &tag);
        }
    }
    Ok(())
}

/// The row and column, from 1, of a name such as `AB12`.
fn reference(name: &str) -> Option<(usize, usize)> {
    let digits = name.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let letters = name[..name.len() - digits.len()].bytes();
    let column = letters.fold(0_usize, |column, letter| {
        column.saturating_mul(26).saturating_add((letter.to_ascii_uppercase() - b'A' + 1).into())
    });
    Some((digits.parse().ok()?, column)).filter(|_| column > 0)
}
