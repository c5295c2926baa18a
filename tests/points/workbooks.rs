//! Workbooks: .xlsx, .xls and .ods.

use std::io::{Cursor, Write};

use fairline::formats::{ShapeReader, TableReader};
use fairline::{ErrorKind, Unit};

use crate::common::Random;
use crate::{
    assert_is_the_ellipse, assert_says, curves, read, read_with, refusal, sample, warnings,
};

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let stored =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(*name, stored).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// An .xlsx file in which so many sheets have the same rows.
fn xlsx(sheets: usize, rows: &str, strings: &str, styles: &str) -> Vec<u8> {
    let link = r#"<Relationship Id="a" Target="/xl/Rows.xml"/>"#;
    zipped(&[
        ("xl/workbook.xml", &r#"<x:sheet name="S" r:id="a"/>"#.repeat(sheets)),
        ("xl/_rels/workbook.xml.rels", link),
        ("xl/rows.xml", &format!("\u{feff}<x:sheetData>{rows}</x:sheetData>")),
        ("xl/sharedStrings.xml", strings),
        ("xl/styles.xml", styles),
    ])
}

fn ods(rows: &str) -> Vec<u8> {
    zipped(&[("content.xml", &format!("<spreadsheet><table>{rows}</table></spreadsheet>"))])
}

/// A record of an .xls file: its type, some 16-bit fields, and the rest.
fn record(kind: u16, words: &[u16], rest: &[u8]) -> Vec<u8> {
    let head = [kind, (2 * words.len() + rest.len()) as u16];
    head.iter().chain(words).flat_map(|word| word.to_le_bytes()).chain(rest.to_vec()).collect()
}

/// The records of a workbook in which so many sheets have the same cells.
fn biff(sheets: usize, globals: &[u8], cells: &[u8]) -> Vec<u8> {
    let (start, end) = (record(0x809, &[0x600], &[]), record(0x0a, &[], &[]));
    let head = |at: usize| {
        let sheet = record(0x85, &[at as u16, (at >> 16) as u16, 0], b"\x01\0S");
        [&start, globals, &sheet.repeat(sheets), &end].concat()
    };
    [&head(head(0).len()), &start, cells, &end].concat()
}

fn xls(records: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(records).unwrap();
    file.into_inner().into_inner()
}

/// A cell of each kind, in no order, as [MS-XLS] gives them.
fn records_of_each_kind() -> Vec<u8> {
    // The second string goes on in another record, in which its characters are wider.
    let strings =
        [record(0xfc, &[0; 4], b"\x01\0\0x\x03\0\0a"), record(0x3c, &[], b"\x01\xb5\0m\0")];
    let cells = [
        record(0x203, &[3, 0, 0], &7.5_f64.to_le_bytes()),
        record(0x06, &[3, 1, 0], &(-0.1_f64).to_le_bytes()),
        record(0xfd, &[0, 0, 0, 0, 0], &[]),
        record(0xfd, &[0, 1, 0, 1, 0], &[]),
        // The integer −2, and 125 hundredths.
        record(0xbd, &[1, 0, 0, 0xfffa, 0xffff, 0, 125 << 2 | 3, 0, 1], &[]),
        // The top of the `f64` 1, and a formula whose result is text.
        record(0x27e, &[2, 0, 0, 0, 0x3ff0], &[]),
        record(0x06, &[2, 1, 0, 0, 0, 0, 0xffff], &[]),
        record(0x207, &[1], b"\x009"),
        // A chart's own numbers.
        record(0x809, &[0x600], &[]),
        record(0x203, &[3, 0, 0], &99_f64.to_le_bytes()),
        record(0x0a, &[], &[]),
    ];
    biff(1, &strings.concat(), &cells.concat())
}

#[test]
fn a_workbook_gives_its_first_table_or_the_sheet_that_is_named() {
    let bare = read(sample("points.xlsx"));
    assert_is_the_ellipse(&bare);
    assert_eq!(warnings(&bare), "");

    for name in ["book.xlsx", "book.xls", "book.ods"] {
        let sheet = |sheet: &str| TableReader::new().sheet(sheet);
        let file = read(sample(name));
        assert_eq!(
            (file.stats().unwrap().area, file.unit()),
            (710.0, Some(Unit::Millimetre)),
            "{name}"
        );
        assert_says(&warnings(&file), &["sheet \"Plate & bore\" is read", "TableReader::sheet"]);
        for wanted in ["plate & bore", "2"] {
            let chosen = read_with(ShapeReader::new().table(sheet(wanted)), sample(name));
            assert_eq!((curves(&chosen), warnings(&chosen)), (curves(&file), String::new()));
        }
        assert_says(
            &refusal(ShapeReader::new().table(sheet("6")), sample(name)),
            &["\"Notes\"", "1 to 5"],
        );

        for (wanted, last) in
            [("Days", "2024-03-01"), ("Log", "2024-02-29T01:00:00"), ("Clock", "11:30:00")]
        {
            let table = sheet(wanted).read(sample(name).as_slice(), name).unwrap();
            let [x, y] = table.columns() else { panic!("{table:?}") };
            assert_eq!(
                (x.time_scale().unwrap().format(x.values()[1]), y.values()),
                (last.into(), &[1.0, 5.0][..])
            );
            assert_eq!(table.line(1), 3);
        }
    }
}

#[test]
fn a_workbook_that_is_damaged_or_too_large_is_refused() {
    let cells = r#"<table-cell number-columns-repeated="999999999"/><table-cell value="1"/>"#;
    let far = format!("<spreadsheet><table><table-row>{cells}</table-row></table></spreadsheet>");
    let mut large = zipped(&[("content.xml", "<spreadsheet/>")]);
    let entry = large.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    large[entry + 27] = 0x40;
    for bytes in [zipped(&[("content.xml", &far)]), large] {
        assert_eq!(
            ShapeReader::new().read(bytes.as_slice(), "in").unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
    assert_says(&refusal(ShapeReader::new(), zipped(&[("a.txt", "1,2")])), &["not a workbook"]);
    for name in ["book.xlsx", "book.xls", "book.ods"] {
        assert_says(&refusal(ShapeReader::new(), &sample(name)[..700]), &["cannot be read"]);
    }
}

#[test]
fn a_workbook_that_trips_its_parser_is_an_error() {
    let error = TableReader::new().read(&sample("damaged.xls")[..], "in.xls").unwrap_err();
    assert!(error.to_string().contains("the workbook cannot be read"), "{error}");
}

#[test]
fn each_kind_of_cell_gives_its_saved_value() {
    let strings =
        "<si><t>x_x000D_</t></si><si><r><t>a</t></r><r><t>&#181;m</t></r><rPh><t>?</t></rPh></si>";
    let rows = r#"<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>
        <row><c><v>-2</v></c><c t="n"><f>5/4</f><v>1.25</v></c><c s="0"/></row>
        <row><c r="A3"><v>1</v></c><c t="inlineStr"><is><t>9</t></is></c></row>
        <row r="4"><c><v>7.5</v></c><c r="B4" t="str"><v>-1E-1</v></c></row>"#;
    for bytes in [xls(&records_of_each_kind()), xlsx(1, rows, strings, "")] {
        let table = TableReader::new().read(bytes.as_slice(), "in").unwrap();
        let [x, y] = table.columns() else { panic!("{table:?}") };
        assert_eq!((x.name(), x.values()), ("x", &[-2.0, 1.0, 7.5][..]));
        assert_eq!((y.name(), y.values()), ("aµm", &[1.25, 9.0, -0.1][..]));
    }
}

#[test]
fn days_count_from_1900_or_1904() {
    let date = record(0xe0, &[0, 14], &[]);
    let cell =
        |row, column, number: f64| record(0x203, &[row, column, column], &number.to_le_bytes());
    let cells = [cell(0, 0, 59.0), cell(0, 1, 1.0), cell(1, 0, 39_448.0), cell(1, 1, 2.0)].concat();
    for (mode, wanted) in [(0, ["1900-02-28", "2008-01-01"]), (1, ["1904-02-29", "2012-01-02"])] {
        let bytes = xls(&biff(1, &[record(0x22, &[mode], &[]), date.clone()].concat(), &cells));
        let table = TableReader::new().read(bytes.as_slice(), "in").unwrap();
        let x = &table.columns()[0];
        assert_eq!([0, 1].map(|row| x.time_scale().unwrap().format(x.values()[row])), wanted);
    }
}

#[test]
fn damaged_records_give_a_table_or_one_line_of_error() {
    let (sound, mut random) = (records_of_each_kind(), Random(1));
    for end in 0..sound.len() {
        assert_says(&refusal(ShapeReader::new(), xls(&sound[..end])), &["cannot be read"]);
        let mut damaged = sound.clone();
        damaged[end] = random.between(0.0, 256.0) as u8;
        if let Err(error) = TableReader::new().read(xls(&damaged).as_slice(), "in") {
            assert_eq!(error.to_string().lines().count(), 1);
        }
    }
}

#[test]
fn what_cells_and_styles_share_is_not_copied_for_each() {
    const LONG: usize = 60_000;
    let long = "a".repeat(LONG);
    let string = record(0xfc, &[0, 0, 0, 0, LONG as u16], &[&[0], long.as_bytes()].concat());
    let cells: Vec<u8> = (0..1000).flat_map(|row| record(0xfd, &[row, 0, 0, 0, 0], &[])).collect();
    let rows = r#"<row><c t="s"><v>0</v></c></row>"#.repeat(1000);
    let styles = format!(
        r#"<fonts><font><name val="{long}"/></font></fonts><cellXfs>{}</cellXfs>"#,
        r#"<xf fontId="0"/>"#.repeat(1000)
    );
    let new = xlsx(1, &rows, &format!("<si><t>{long}</t></si>"), &styles);
    for bytes in [xls(&biff(1, &string, &cells)), new] {
        let used = allocation_counter::measure(|| {
            assert_says(&refusal(ShapeReader::new(), &bytes), &["no points"]);
        });
        assert!(used.bytes_max < 50 * LONG as u64, "{used:?}");
    }
}

#[test]
fn what_a_small_workbook_repeats_counts_towards_its_limits() {
    let repeated = |rows: u32, columns: u32| {
        let cell = format!(r#"<table-cell value="1" number-columns-repeated="{columns}"/>"#);
        ods(&format!(r#"<table-row number-rows-repeated="{rows}">{cell}</table-row>"#))
    };
    let unknown = record(0x7777, &[0; 30_000], &[]).repeat(3);
    let run = record(0xbd, &[0; 2 + 3 * 10_000 + 1], &[]);
    let names: Vec<String> = (0..10_001).map(|part| part.to_string()).collect();
    for (bytes, what) in [
        (repeated(999_999_999, 2), "rows in a sheet"),
        (repeated(1_000_000, 16_000), "cells in a table"),
        (xlsx(1, r#"<row><c r="ZZZZ1"><v>1</v></c></row>"#, "", ""), "columns in a table"),
        (xlsx(1000, &" ".repeat(150_000), "", ""), "unpacked"),
        (xls(&biff(1000, &[], &unknown)), "unpacked"),
        (xlsx(1001, "", "", ""), "sheets"),
        (xls(&biff(1001, &[], &[])), "sheets"),
        (xls(&biff(1, &[], &run.repeat(801))), "cells in a sheet"),
        (zipped(&Vec::from_iter(names.iter().map(|name| (name.as_str(), "")))), "parts"),
    ] {
        let error = ShapeReader::new().read(bytes.as_slice(), "in").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        assert_says(&error.to_string(), &[what]);
    }
}
