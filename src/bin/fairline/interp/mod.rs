//! `fairline interp`

mod chart;
mod ends;
mod report;
mod x;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use fairline::Format;
use fairline::formats::Table;
use fairline::spline::{CubicSpline, Extrapolation, Solver};

use crate::console::{self, Failure, Outcome};
use crate::draw::with;
use crate::table::TableArgs;
use crate::values::{self, choice};
use chart::ChartArgs;
pub use ends::{Ends, ends};
use report::{Report, Series};
use x::X;

const SOLVERS: &[(&str, Solver)] = &[("banded", Solver::Banded), ("gauss", Solver::Gauss)];
const EXTRAPOLATIONS: &[(&str, Extrapolation)] = &[
    ("extend", Extrapolation::Extend),
    ("clamp", Extrapolation::Clamp),
    ("wrap", Extrapolation::Wrap),
    ("refuse", Extrapolation::Refuse),
];
const FORMATS: &[(&str, Format)] =
    &[("csv", Format::Csv), ("png", Format::Png), ("svg", Format::Svg)];

const DEFAULT_SAMPLES: usize = 101;
/// The most values, over all series, that are interpolated and that are printed. Together they
/// then fit in well under 2 GB.
const MOST_GIVEN: usize = 10_000_000;
const MOST_PRINTED: usize = 20_000_000;

const EXAMPLES: &str = "\
Examples:
  fairline interp examples/data/spring.csv --at 0.5,1.25
  fairline interp examples/data/spring.csv --ends slopes:0,0 --coefficients
  fairline interp examples/data/spring.csv --ends angle:30,natural --samples 50 --derivative 1
  fairline interp examples/data/spring.csv --monotone -o chart.png";

/// Interpolate the columns of a table with cubic splines, and chart them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A table or workbook: increasing x or dates, then a column for each series; - is standard input
    file: PathBuf,
    /// natural, not-a-knot, quadratic, periodic, slopes:A,B, angles:A,B, seconds:A,B (second
    /// derivatives), or each end on its own, as in slope:0,natural [default: natural]
    #[arg(long, value_parser = ends, allow_hyphen_values = true)]
    ends: Option<Ends>,
    /// Never overshoot the points (PCHIP)
    #[arg(long, conflicts_with_all = ["ends", "solver"])]
    monotone: bool,
    /// gauss is a second opinion, up to 500 points
    #[arg(long, value_parser = choice(SOLVERS), default_value = "banded")]
    solver: Solver,
    /// Outside the data: extend, clamp, wrap or refuse [default: extend; wrap if periodic]
    #[arg(long, value_name = "HOW", value_parser = choice(EXTRAPOLATIONS), hide_possible_values = true)]
    extrapolate: Option<Extrapolation>,
    /// Print and chart this derivative in place of the values
    #[arg(long, value_name = "1|2|3", value_parser = clap::value_parser!(u8).range(0..=3), allow_hyphen_values = true,
        conflicts_with_all = ["coefficients", "powers", "integral", "roots", "extrema"])]
    derivative: Option<u8>,
    /// Draw a .png or .svg chart, or write the answers to a .csv file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format, where the file's name does not tell
    #[arg(long, value_parser = choice(FORMATS), requires = "output")]
    format: Option<Format>,
    #[command(flatten)]
    query: Query,
    #[command(flatten)]
    chart: ChartArgs,
    #[command(flatten)]
    table: TableArgs,
    /// Read 01/02/2024 as the first of February
    #[arg(long, help_heading = "Reading")]
    day_first: bool,
    /// Read it as the second of January
    #[arg(long, conflicts_with = "day_first", help_heading = "Reading")]
    month_first: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "What to print")]
#[group(skip)]
struct Query {
    /// Values at these x
    #[arg(
        long,
        group = "query",
        value_name = "X,X,...",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    at: Vec<String>,
    /// Values at N evenly spaced x, from the first to the last [default: 101]
    #[arg(long, group = "query", value_name = "N", value_parser = samples, allow_hyphen_values = true)]
    samples: Option<usize>,
    /// For each span, a + b·t + c·t² + d·t³, where t is x less the span's start
    #[arg(long, group = "query")]
    coefficients: bool,
    /// The coefficients in powers of x, from x³ down
    #[arg(long, conflicts_with_all = ["at", "samples", "integral", "roots", "extrema"])]
    powers: bool,
    /// The integral from A to B
    #[arg(long, group = "query", value_name = "A,B", allow_hyphen_values = true)]
    integral: Option<String>,
    /// Where each series is zero
    #[arg(long, group = "query")]
    roots: bool,
    /// Local maxima and minima
    #[arg(long, group = "query")]
    extrema: bool,
}

pub fn run(args: Args) -> Outcome {
    let (answers_to, chart_to) = args.destinations()?;
    let fonts = args.chart.font.iter().map(Path::new);
    console::spare_inputs(fonts.chain([&*args.file]), &args.output)?;
    let day_first = (args.day_first || args.month_first).then_some(args.day_first);
    let table = args.table.read(&args.file, day_first)?;
    let (x, all) = (X::of(&table.columns()[0]), args.solve(&table)?);
    let Query { coefficients, powers, integral, .. } = &args.query;
    if let Some(unit) =
        x.unit().filter(|_| args.order() > 0 || *coefficients || *powers || integral.is_some())
    {
        console::note(format!("{:?} is counted in {unit}", x.name));
    }
    let report = answers_to.map(|path| args.report(x, &all).map(|report| (path, report)));
    let report = report.transpose()?;
    if let Some((path, format)) = chart_to {
        let (drawing, warnings) = args.chart.of(x, &all, args.order())?.draw()?;
        warnings.iter().for_each(console::warn);
        console::write(path, |out| drawing.write(format, out))?;
    }
    if let Some((path, report)) = report {
        console::write(path, |out| Ok(report.write(out)?))?;
    }
    Ok(ExitCode::SUCCESS)
}

/// Where the answers go, and where the chart goes in which format.
type Destinations<'a> = (Option<&'a Path>, Option<(&'a Path, Format)>);

impl Args {
    fn order(&self) -> usize {
        self.derivative.unwrap_or(0).into()
    }

    fn destinations(&self) -> Result<Destinations<'_>, Failure> {
        let standard = Path::new("-");
        let path = self.output.as_deref().unwrap_or(standard);
        let format = match self.format {
            None if path == standard => Some(Format::Csv),
            None => Format::from_path(path).ok(),
            given => given,
        };
        match format {
            Some(Format::Csv) if self.chart != ChartArgs::default() => {
                Err("the chart's flags need a chart: add -o chart.png or -o chart.svg".into())
            }
            Some(Format::Csv) => Ok((Some(path), None)),
            Some(Format::Png | Format::Svg) if path == standard && self.query.is_given() => {
                Err("the chart and the answers cannot both go to standard output".into())
            }
            Some(format @ (Format::Png | Format::Svg)) => {
                Ok((self.query.is_given().then_some(standard), Some((path, format))))
            }
            _ => Err(format!("{}: `interp` writes .png, .svg and .csv", path.display()).into()),
        }
    }

    fn solve<'a>(&self, table: &'a Table) -> Result<Vec<Series<'a>>, Failure> {
        let (x, series) = (table.columns()[0].values(), &table.columns()[1..]);
        check_size(x.len(), series.len(), MOST_GIVEN, "values to interpolate")?;
        let mut all = Vec::with_capacity(series.len());
        for column in series {
            let builder = CubicSpline::through(x, column.values()).solver(self.solver);
            let builder = match self.ends {
                Some(Ends::Open([start, end])) => builder.ends(start, end),
                Some(Ends::Periodic) => builder.periodic(),
                None if self.monotone => builder.monotone(),
                None => builder,
            };
            let solved = with(builder, self.extrapolate, |b, how| b.extrapolation(how)).solve();
            let spline = solved.map_err(|error| match table.locate(error) {
                error if !x.is_sorted_by(|a, b| a < b) => format!(
                    "{error}. x is column {:?}: --columns chooses another, and `fairline shape` \
                     draws points that are an outline or a path",
                    table.columns()[0].name()
                ),
                error if all.is_empty() => error.to_string(),
                error => format!("{error} (column {:?})", column.name()),
            })?;
            all.push(Series { name: column.name(), spline });
        }
        Ok(all)
    }

    fn report(&self, x: X, all: &[Series]) -> Result<Report, Failure> {
        let (query, knots) = (&self.query, all[0].spline.knots());
        let range = [knots[0], knots[knots.len() - 1]];
        if query.coefficients || query.powers {
            check_size(knots.len() - 1, 4 * all.len(), MOST_PRINTED, "values to print")?;
            if query.powers && knots.windows(2).any(|x| x[0].abs() > 1e3 * (x[1] - x[0])) {
                console::warn("this far from x = 0, powers of x cancel and lose 9 or more digits");
            }
            return Ok(Report::coefficients(x, all, query.powers)?);
        } else if query.roots {
            return Ok(Report::roots(x, all));
        } else if query.extrema {
            return Ok(Report::extrema(x, all));
        } else if let Some(limits) = &query.integral {
            let limits =
                x.parse("--integral", &Vec::from_iter(limits.split(',').map(String::from)))?;
            let &[from, to] = limits.as_slice() else {
                return Err("--integral needs 2 numbers or dates with commas between".into());
            };
            let report = Report::integral(x, [from, to], all)?;
            self.warn_outside(x, &limits, range);
            return Ok(report);
        }
        let places = query.places(x, range, all.len())?;
        let report = Report::values(x, &places, all, self.order())?;
        self.warn_outside(x, &places, range);
        Ok(report)
    }

    /// Says so if the answer rests on an extrapolation that nobody chose.
    fn warn_outside(&self, x: X, asked: &[f64], [first, last]: [f64; 2]) {
        let chosen = self.extrapolate.is_some() || matches!(self.ends, Some(Ends::Periodic));
        if let Some(&outside) = asked.iter().find(|x| !chosen && !(first..=last).contains(*x)) {
            let [x, first, last] = [outside, first, last].map(|value| x.format(value));
            console::warn(format!(
                "x = {x} is outside the data ({first} to {last}), so the end span is \
                 extended; --extrapolate chooses"
            ));
        }
    }
}

impl Query {
    fn is_given(&self) -> bool {
        let Self { at, samples, coefficients, powers, integral, roots, extrema } = self;
        let switch = *coefficients || *powers || *roots || *extrema;
        switch || !at.is_empty() || samples.is_some() || integral.is_some()
    }

    /// The x at which values are wanted.
    fn places(&self, x: X, [first, last]: [f64; 2], series: usize) -> Result<Vec<f64>, String> {
        let samples = self.samples.unwrap_or(DEFAULT_SAMPLES);
        let count = if self.at.is_empty() { samples } else { self.at.len() };
        check_size(count, series, MOST_PRINTED, "values to print")?;
        if !self.at.is_empty() {
            return x.parse("--at", &self.at);
        }
        let place = |i: usize| first + (last - first) * i as f64 / (count - 1) as f64;
        Ok((0..count - 1).map(place).chain([last]).collect())
    }
}

fn check_size(rows: usize, columns: usize, most: usize, what: &str) -> Result<(), String> {
    if rows.saturating_mul(columns) > most {
        return Err(format!("{rows} rows of {columns} are past the limit of {most} {what}"));
    }
    Ok(())
}

fn samples(text: &str) -> Result<usize, String> {
    match values::number(text)? {
        count if count < 2.0 || count.fract() != 0.0 => {
            Err("it must be a whole number, 2 or more".into())
        }
        count if count > MOST_PRINTED as f64 => {
            Err(format!("it is past the limit of {MOST_PRINTED} values to print"))
        }
        count => Ok(count as usize),
    }
}
