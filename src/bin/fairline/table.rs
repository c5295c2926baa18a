//! The flags for reading a table, which `shape` and `interp` share.

use std::io;
use std::path::Path;

use fairline::formats::{Table, TableReader};

use crate::console::{self, Failure};
use crate::draw::with;

/// What messages call the file `-`.
pub const STANDARD_INPUT: &str = "standard input";

#[derive(clap::Args)]
#[command(next_help_heading = "Reading")]
pub struct TableArgs {
    /// The columns to use, by name or by number from 1
    #[arg(long, value_name = "X,Y,...", value_delimiter = ',')]
    columns: Vec<String>,
    /// The workbook's sheet, by name or by number from 1
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// What separates cells: comma, semicolon, tab, space or one character
    #[arg(long, value_name = "CHAR", value_parser = character)]
    delimiter: Option<char>,
    /// The decimal mark: point or comma
    #[arg(long, value_name = "MARK", value_parser = character)]
    decimal: Option<char>,
    /// The file's encoding, such as windows-1251
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

impl TableArgs {
    pub fn reader(&self) -> TableReader {
        let reader = TableReader::new().columns(&self.columns);
        let reader = with(reader, self.delimiter, TableReader::delimiter);
        let reader = with(reader, self.sheet.as_ref(), TableReader::sheet);
        let reader = with(reader, self.decimal, TableReader::decimal);
        with(reader, self.encoding.as_ref(), TableReader::encoding)
    }

    /// Reads a file, or standard input for `-`, and prints the warnings.
    pub fn read(&self, path: &Path, day_first: Option<bool>) -> Result<Table, Failure> {
        let reader = with(self.reader(), day_first, TableReader::day_first);
        let table = if console::is_standard(path) {
            reader.read(io::stdin().lock(), STANDARD_INPUT)
        } else {
            reader.open(path)
        }?;
        table.warnings().iter().for_each(console::warn);
        Ok(table)
    }
}

fn character(text: &str) -> Result<char, &'static str> {
    match text {
        "comma" => Ok(','),
        "point" | "dot" => Ok('.'),
        "semicolon" => Ok(';'),
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().or(Err("give one character, or comma, point, semicolon, tab or space")),
    }
}
