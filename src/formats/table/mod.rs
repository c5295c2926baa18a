//! Tables of numbers, as people and programs write them.

mod columns;
pub(crate) mod dates;
mod delimiter;
mod form;
mod grid;
pub(super) mod header;
mod json;
mod labelled;
mod layout;
mod number;
mod records;
mod series;
mod source;
mod timeline;
mod units;
mod wkt;
mod workbook;

use std::io::Read;
use std::path::{Path, PathBuf};

pub use dates::TimeScale;
use encoding_rs::Encoding;
pub(super) use form::Form;
pub(super) use grid::{Grid, Places};

use super::decode;
use crate::error::{Error, Result, Warning};
use crate::files;

/// Reads tables of numbers.
///
/// It works out the encoding, delimiter, decimal mark, header and columns, passes over titles,
/// comments and notes, and also takes `(x, y)` pairs, JSON and workbooks (.xlsx, .xls and .ods).
/// Dates and times may be x. Where a file can be read in two ways it gives a [`Warning`] or an
/// error that names the setting which settles it.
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
    day_first: Option<bool>,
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

    /// Says whether `01/02/2024` is the first of February. It is needed only where the dates do not
    /// show it.
    pub fn day_first(self, day_first: bool) -> Self {
        Self { day_first: Some(day_first), ..self }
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
        let series = |mut grid: Grid| {
            let (chosen, time_scale) = series::choose(&mut grid, self)?;
            let mut columns = Vec::new();
            for (order, &column) in chosen.iter().enumerate() {
                grid.check_numbers(column)?;
                let name = match (grid.name(column), order, chosen.len()) {
                    ("", 0, _) => "x".into(),
                    ("", _, 2) => "y".into(),
                    ("", ..) => format!("y{order}"),
                    (name, ..) => name.into(),
                };
                let time_scale = time_scale.filter(|_| order == 0);
                columns.push(Column { name, values: grid.values[column].clone(), time_scale });
            }
            let warnings = super::in_file(grid.warnings, file);
            Ok(Table { columns, places: grid.places, file: file.into(), warnings })
        };
        self.with_grid(bytes, true, series).map_err(|error| error.in_file(file))
    }

    pub(super) fn given_encoding(&self) -> Result<Option<&'static Encoding>> {
        self.encoding.as_deref().map(decode::encoding).transpose()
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
    time_scale: Option<TimeScale>,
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

    /// What the values stand for, if the file has dates or times here. Only x can.
    pub fn time_scale(&self) -> Option<TimeScale> {
        self.time_scale
    }
}
