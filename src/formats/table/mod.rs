//! Tables of numbers, as people and programs write them.

mod delimiter;
mod grid;
pub(super) mod header;
mod json;
mod layout;
mod number;
mod records;
mod series;

use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
pub(super) use grid::{Grid, Places};

use super::decode;
use crate::error::{Error, Result, Warning};
use crate::files;

/// Reads tables of numbers.
///
/// It works out the encoding, delimiter, decimal mark, header and columns, passes over titles,
/// comments and notes, and also takes `(x, y)` pairs and JSON. Where a file can be read in two
/// ways it gives a [`Warning`] or an error that names the setting which settles it.
///
/// ```
/// use fairline::formats::TableReader;
///
/// let text = "Run 7\nTime [s];Lift [mm]\n0;0,5\n1;2,25\n";
/// let table = TableReader::new().read(text.as_bytes(), "run.csv")?;
/// assert_eq!(table.columns()[1].name(), "Lift [mm]");
/// assert_eq!(table.columns()[1].values(), [0.5, 2.25]);
/// # Ok::<(), fairline::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct TableReader {
    pub(super) columns: Vec<String>,
    pub(super) delimiter: Option<char>,
    pub(super) decimal: Option<char>,
    pub(super) sheet: Option<String>,
    encoding: Option<String>,
}

impl TableReader {
    /// A reader that works everything out from the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the columns, x first, each by its name or its number from 1.
    pub fn columns(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { columns: columns.into_iter().map(Into::into).collect(), ..self }
    }

    /// Says what separates cells. A space stands for any run of white space.
    pub fn delimiter(self, delimiter: char) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }

    /// Says whether the decimal mark is `.` or `,`. The other may then separate thousands.
    pub fn decimal(self, mark: char) -> Self {
        Self { decimal: Some(mark), ..self }
    }

    /// Names the encoding of a file without a byte-order mark, such as `windows-1251`.
    pub fn encoding(self, label: impl Into<String>) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Chooses a workbook's sheet, by its name or its number from 1. The default is the first that
    /// holds a table of numbers.
    pub fn sheet(self, sheet: impl Into<String>) -> Self {
        Self { sheet: Some(sheet.into()), ..self }
    }

    /// Reads a file.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Table> {
        self.table(&files::read(path.as_ref())?, path.as_ref())
    }

    /// Reads a stream to its end. Messages call it `name`.
    pub fn read(&self, source: impl Read, name: impl AsRef<Path>) -> Result<Table> {
        let bytes = files::read_from(source, 0).map_err(|error| error.in_file(&name))?;
        self.table(&bytes, name.as_ref())
    }

    fn table(&self, bytes: &[u8], file: &Path) -> Result<Table> {
        let series = |mut grid: Grid, _| {
            let chosen = self.choose(&mut grid)?;
            let mut columns = Vec::new();
            for (order, &column) in chosen.iter().enumerate() {
                grid.check_numbers(column)?;
                let name = match (grid.name(column), order, chosen.len()) {
                    ("", 0, _) => "x".into(),
                    ("", _, 2) => "y".into(),
                    ("", ..) => format!("y{order}"),
                    (name, ..) => name.into(),
                };
                columns.push(Column { name, values: grid.values[column].clone() });
            }
            let warnings = super::in_file(grid.warnings, file);
            Ok(Table { columns, places: grid.places, file: file.into(), warnings })
        };
        self.with_grid(bytes, series).map_err(|error| error.in_file(file))
    }

    pub(super) fn given_encoding(&self) -> Result<Option<&'static Encoding>> {
        self.encoding.as_deref().map(decode::encoding).transpose()
    }

    /// Hands `user` the rows of a file, and whether it is JSON.
    pub(super) fn with_grid<T>(
        &self,
        bytes: &[u8],
        user: impl FnOnce(Grid, bool) -> Result<T>,
    ) -> Result<T> {
        if let Some(mark) = self.decimal.filter(|mark| !matches!(mark, '.' | ',')) {
            return Err(Error::invalid(format!("the decimal mark is . or , and not {mark:?}")));
        }
        decode::refuse_binary(bytes)?;
        let (text, guessed) = decode::decode(bytes, self.given_encoding()?);
        if text.trim().is_empty() {
            return Err(Error::invalid("no points: the file is empty"));
        }
        let json = json::to_table(&text)?;
        let mut grid = match &json {
            Some(table) => Grid::parse(table, Some('\t'), self.decimal)?,
            None => Grid::parse(&text, self.delimiter, self.decimal)?,
        };
        if json.is_some() {
            grid.forget_lines();
            if self.delimiter.is_some() {
                grid.warn("`TableReader::delimiter` does not apply to JSON");
            }
        } else if let Some(column) = grid.columns().find(|&c| guessed && !grid.name(c).is_ascii()) {
            grid.warn(format!(
                "the name of {} is read as Windows-1252; `TableReader::encoding` names another code page",
                grid.label(column)
            ));
        }
        grid.warnings.extend(grid.layout.unmatched.take().filter(|_| self.columns.is_empty()));
        let ambiguity = grid.ambiguity.take();
        let read = user(grid, json.is_some())?;
        ambiguity.map_or(Ok(read), Err)
    }

    /// The x column, then each series.
    fn choose(&self, grid: &mut Grid) -> Result<Vec<usize>> {
        if self.columns.len() == 1 {
            return Err(Error::invalid(
                "`TableReader::columns` needs x and at least one more column",
            ));
        } else if !self.columns.is_empty() {
            return self.columns.iter().map(|name| grid.find(name)).collect();
        }
        series::choose(grid)
    }
}

/// One or more series over a common x, as a [`TableReader`] found them.
#[derive(Clone, Debug)]
pub struct Table {
    columns: Vec<Column>,
    places: Places,
    file: PathBuf,
    warnings: Vec<Warning>,
}

/// A named column of finite numbers.
#[derive(Clone, Debug)]
pub struct Column {
    name: String,
    values: Vec<f64>,
}

impl Table {
    /// The x column, then at least one series. Index columns and text are left out.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The line of the file, from 1, that a row is on. In JSON it is the row's number from 1.
    pub fn line(&self, row: usize) -> usize {
        self.places.line(row).unwrap_or(row + 1)
    }

    /// Adds the file's name to an error about these rows, and the line of its [`Error::index`].
    pub fn locate(&self, error: Error) -> Error {
        match error.index() {
            Some(row) => self.places.locate(error, row),
            None => error,
        }
        .in_file(&self.file)
    }

    /// What was guessed or left out.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl Column {
    /// The name in the header. Without one it is `x` and `y`, or `y1`, `y2` and so on.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A value for each row.
    pub fn values(&self) -> &[f64] {
        &self.values
    }
}
