//! The answers of `interp`, as CSV.

use std::io::{self, Write};

use fairline::formats::TimeScale;
use fairline::spline::CubicSpline;

use super::x::X;

/// A column of the table, and its spline.
pub struct Series<'a> {
    pub name: &'a str,
    pub spline: CubicSpline,
}

/// A whole table of answers. It is computed before any is printed, so a failure prints nothing.
pub struct Report {
    header: Vec<String>,
    columns: Vec<Column>,
}

enum Column {
    Numbers(Vec<f64>),
    Times(Vec<f64>, TimeScale),
    /// For each row, the position of its word.
    Words(Vec<String>, Vec<usize>),
}

impl Report {
    fn empty() -> Self {
        Self { header: Vec::new(), columns: Vec::new() }
    }

    fn add(&mut self, name: &str, column: Column) {
        self.header.push(field(name));
        self.columns.push(column);
    }

    fn add_numbers(&mut self, name: &str, numbers: impl IntoIterator<Item = f64>) {
        self.add(name, Column::Numbers(numbers.into_iter().collect()));
    }

    fn add_x(&mut self, x: X, name: &str, places: impl IntoIterator<Item = f64>) {
        match x.scale {
            Some(scale) => self.add(name, Column::Times(places.into_iter().collect(), scale)),
            None => self.add_numbers(name, places),
        }
    }

    pub fn values(x: X, places: &[f64], all: &[Series], order: usize) -> fairline::Result<Self> {
        let mut report = Self::empty();
        report.add_x(x, x.name, places.iter().copied());
        for Series { name, spline } in all {
            report.add_numbers(&primed(name, order), spline.derivatives(places, order)?);
        }
        Ok(report)
    }

    /// A row for each span: local coefficients from the constant up, or powers of x from x³ down.
    pub fn coefficients(x: X, all: &[Series], powers: bool) -> Result<Self, String> {
        let (mut report, knots) = (Self::empty(), all[0].spline.knots());
        report.add_x(x, x.name, knots[..knots.len() - 1].iter().copied());
        report.add_x(x, &format!("{}_end", x.name), knots[1..].iter().copied());
        for Series { name, spline } in all {
            let (spans, terms): (Vec<_>, _) = if powers {
                let terms = [(3, "x^3"), (2, "x^2"), (1, "x^1"), (0, "x^0")];
                (spline.power_coefficients().collect(), terms)
            } else {
                (spline.coefficients().collect(), [(0, "a"), (1, "b"), (2, "c"), (3, "d")])
            };
            if !spans.as_flattened().iter().all(|term| term.is_finite()) {
                return Err(format!("the coefficients of {name:?} are too large; rescale x or y"));
            }
            for (power, term) in terms {
                let title = if all.len() > 1 { format!("{name}_{term}") } else { term.to_owned() };
                report.add_numbers(&title, spans.iter().map(|span| span[power]));
            }
        }
        Ok(report)
    }

    pub fn integral(x: X, [from, to]: [f64; 2], all: &[Series]) -> fairline::Result<Self> {
        let mut report = Self::empty();
        report.add_x(x, "from", [from]);
        report.add_x(x, "to", [to]);
        for Series { name, spline } in all {
            report.add_numbers(name, [spline.integral(from, to)?]);
        }
        Ok(report)
    }

    pub fn roots(x: X, all: &[Series]) -> Self {
        let (mut report, roots) = Self::of_each(all, CubicSpline::roots);
        report.add_x(x, x.name, roots);
        report
    }

    pub fn extrema(x: X, all: &[Series]) -> Self {
        let (mut report, extrema) = Self::of_each(all, CubicSpline::extrema);
        let kinds = extrema.iter().map(|extremum| usize::from(extremum.is_maximum)).collect();
        report.add("kind", Column::Words(vec!["min".into(), "max".into()], kinds));
        report.add_x(x, x.name, extrema.iter().map(|extremum| extremum.x));
        report.add_numbers("value", extrema.iter().map(|extremum| extremum.y));
        report
    }

    /// What is found in each series, and a report whose first column says in which.
    fn of_each<T>(all: &[Series], find: impl Fn(&CubicSpline) -> Vec<T>) -> (Self, Vec<T>) {
        let (mut found, mut owners) = (Vec::new(), Vec::new());
        for (index, series) in all.iter().enumerate() {
            found.append(&mut find(&series.spline));
            owners.resize(found.len(), index);
        }
        let mut report = Self::empty();
        report.add("series", Column::Words(all.iter().map(|s| field(s.name)).collect(), owners));
        (report, found)
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{}", self.header.join(","))?;
        let rows = match &self.columns[0] {
            Column::Numbers(numbers) | Column::Times(numbers, _) => numbers.len(),
            Column::Words(_, chosen) => chosen.len(),
        };
        for row in 0..rows {
            for (index, column) in self.columns.iter().enumerate() {
                match column {
                    Column::Numbers(numbers) => write_number(out, numbers[row])?,
                    Column::Times(times, scale) => {
                        out.write_all(scale.format(times[row]).as_bytes())?
                    }
                    Column::Words(words, chosen) => out.write_all(words[chosen[row]].as_bytes())?,
                }
                out.write_all(if index + 1 < self.columns.len() { b"," } else { b"\n" })?;
            }
        }
        Ok(())
    }
}

/// The name of a derivative, such as `y''`.
pub fn primed(name: &str, order: usize) -> String {
    format!("{name}{}", "'".repeat(order))
}

/// The shortest digits that read back as the same number.
fn write_number(out: &mut dyn Write, number: f64) -> io::Result<()> {
    if number == 0.0 {
        out.write_all(b"0")
    } else if (1e-5..1e16).contains(&number.abs()) {
        write!(out, "{number}")
    } else {
        write!(out, "{number:e}")
    }
}

/// Text as a CSV field. An apostrophe keeps a spreadsheet from taking it for a formula.
fn field(text: &str) -> String {
    let formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err();
    let text = if formula { format!("'{text}") } else { text.to_owned() };
    if text.contains([',', ';', '\t', '"', '\r', '\n']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
