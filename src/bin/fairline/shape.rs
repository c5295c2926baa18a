//! `fairline shape`

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use fairline::formats::{PointLayout, ShapeReader, Split};
use fairline::{Corners, Drawing, Format, Parameterization, Resize, Unit};

use crate::console::{self, Failure, Outcome};
use crate::draw::{DrawArgs, with};
use crate::interp::{Ends, ends};
use crate::table::{STANDARD_INPUT, TableArgs};
use crate::values::{self, choice};

const EXAMPLES: &str = "Examples:
  fairline shape examples/data/cam.csv -o cam.png
  fairline shape examples/data/cam.csv --units mm --stats -o cam.dxf
  fairline shape examples/data/bracket.dxf --kerf 0.2 -o cut.dxf
  fairline shape examples/data/scan.csv --smooth 0.4 --show-knots -o scan.svg
  fairline shape examples/data/hook.csv --open --ends angles:30,-90 --resample 20";

const PARAMETERIZATIONS: &[(&str, Parameterization)] = &[
    ("chord", Parameterization::Chord),
    ("centripetal", Parameterization::Centripetal),
    ("uniform", Parameterization::Uniform),
];
const LAYOUTS: &[(&str, PointLayout)] = &[
    ("xy", PointLayout::Xy),
    ("airfoil", PointLayout::Airfoil),
    ("polar", PointLayout::Polar),
    ("polar-radians", PointLayout::PolarRadians),
];

/// Draw, measure or convert a table of points, an airfoil, a DXF file or an SVG file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The file, whatever its extension; - is standard input
    file: PathBuf,
    /// Leave the curve through the points open
    #[arg(long)]
    open: bool,
    /// auto, none, all, or the least turn in degrees [default: auto]
    #[arg(long, value_name = "RULE", allow_hyphen_values = true)]
    corners: Option<Corners>,
    /// chord, centripetal or uniform [default: chord]
    #[arg(long, value_name = "KIND", value_parser = choice(PARAMETERIZATIONS), hide_possible_values = true)]
    param: Option<Parameterization>,
    /// With --open: natural, not-a-knot, quadratic, angles:A,B or START,END
    #[arg(long, value_parser = ends)]
    ends: Option<Ends>,
    /// Pass within this distance of noisy points, with few knots
    #[arg(long, value_name = "DISTANCE", value_parser = values::positive, allow_hyphen_values = true)]
    smooth: Option<f64>,
    /// Give N points at equal distances on each contour; printed without -o
    #[arg(long, value_name = "N", allow_hyphen_values = true, conflicts_with_all = ["moved", "cut_once"])]
    resample: Option<usize>,
    /// Print bounds, area, length, least radius and corners
    #[arg(long)]
    stats: bool,
    /// Print those as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: ReadArgs,
    #[command(flatten)]
    draw: DrawArgs,
}

/// The flags that `shape` and `edit` share.
#[derive(clap::Args)]
pub struct ReadArgs {
    #[command(flatten)]
    table: TableArgs,
    /// What the columns are: xy, airfoil, polar or polar-radians
    #[arg(long, value_name = "KIND", value_parser = choice(LAYOUTS), hide_possible_values = true, help_heading = "Reading")]
    layout: Option<PointLayout>,
    /// What starts a new contour: blocks, none, or an id column
    #[arg(long, value_name = "BY", help_heading = "Reading")]
    split: Option<String>,
    /// Put points that are in no order in order along their outline
    #[arg(long, help_heading = "Reading")]
    sort: bool,
    /// Read a cam's angle and lift, over a base circle of this radius
    #[arg(long, value_name = "R", value_parser = values::positive, allow_hyphen_values = true, help_heading = "Reading")]
    base_radius: Option<f64>,
    /// Read only this DXF layer; may be repeated
    #[arg(long, value_name = "NAME", help_heading = "Reading")]
    layer: Vec<String>,
    /// Join loose ends in DXF that are at most this far apart
    #[arg(long, value_name = "DISTANCE", value_parser = values::number, allow_hyphen_values = true, help_heading = "Reading")]
    gap: Option<f64>,
    /// Draw a DXF file's TEXT and MTEXT
    #[arg(long, help_heading = "Reading")]
    text: bool,
    /// Leave out a sheet's frame: the rectangle round everything
    #[arg(long, help_heading = "Reading")]
    drop_frame: bool,
    /// Look straight at a DXF drawing in a tilted plane
    #[arg(long, help_heading = "Reading")]
    face_on: bool,
    /// An SVG file's pixels per inch, such as 72 for Illustrator [default: 96]
    #[arg(long, value_name = "N", value_parser = values::positive, allow_hyphen_values = true, help_heading = "Reading")]
    svg_dpi: Option<f64>,
}

pub fn run(args: Args) -> Outcome {
    let (measures, output) = (args.stats || args.json, args.draw.output.as_deref());
    let prints_points = args.resample.is_some() && output.is_none();
    if measures && (prints_points || output.is_some_and(console::is_standard)) {
        return Err("the measurements go to standard output, so name a file with -o".into());
    } else if output.is_none() && !measures && !prints_points {
        return Err("nothing to do: name a file with -o, such as -o out.png, or use --stats".into());
    }
    console::spare_inputs([&args.file], output)?;
    let format = output.map(|path| args.draw.format(path)).transpose()?;
    let format = format.or(prints_points.then_some(Format::Csv));

    let reader = args.reader()?;
    let mut file = if console::is_standard(&args.file) {
        reader.read(io::stdin().lock(), STANDARD_INPUT)
    } else {
        reader.open(&args.file)
    }?;
    format
        .map_or_else(|| file.warnings().to_vec(), |f| file.warnings_for(f))
        .iter()
        .for_each(console::warn);
    let unit = args.unit(file.unit());
    let mut prepared = args.draw.prepare(file.drawing(args.draw.style()), format)?;
    let stats = measures.then(|| prepared.drawing.stats()).transpose()?;
    if let Some(count) = args.resample {
        // The points are resized by as much as the curves were.
        let width = |drawing: &Drawing| drawing.stats().map(|stats| stats.bounds.size().max_side());
        let own = file.drawing(args.draw.style());
        let factor = args
            .draw
            .cut
            .changes_geometry()
            .then(|| Ok::<_, Failure>(width(&prepared.drawing)? / width(&own)?));
        file = file.resample(count)?;
        let points = args.draw.frame(file.drawing(args.draw.style()));
        prepared.drawing =
            with(points.resize(Resize::Factor(factor.unwrap_or(Ok(1.0))?))?, unit, Drawing::unit);
    }
    if prints_points {
        console::print(|out| prepared.drawing.write(Format::Csv, out))?;
    } else if output.is_some() {
        args.draw.save(prepared)?;
        if unit == Some(Unit::Pixel) && matches!(format, Some(Format::Dxf | Format::DxfR12)) {
            console::note(
                "the drawing is in pixels, which DXF cannot state; --to-units mm converts it",
            );
        }
    }
    if let Some(stats) = stats {
        console::print(|out| {
            if args.json { stats.write_json(unit, out) } else { stats.write_text(unit, out) }
        })?;
    }
    Ok(ExitCode::SUCCESS)
}

impl ReadArgs {
    pub fn reader(&self) -> ShapeReader {
        let split = match self.split.as_deref() {
            None | Some("auto") => Split::Auto,
            Some("none") => Split::None,
            Some("blocks") => Split::Blocks,
            Some(column) => Split::Column(column.into()),
        };
        let reader = ShapeReader::new().table(self.table.reader()).split(split).layers(&self.layer);
        let reader = with(reader.sort(self.sort), self.base_radius, ShapeReader::base_radius);
        let reader = reader.text(self.text).drop_frame(self.drop_frame).face_on(self.face_on);
        let reader = with(reader, self.svg_dpi, ShapeReader::svg_dpi);
        with(with(reader, self.layout, ShapeReader::layout), self.gap, ShapeReader::gap)
    }
}

impl Args {
    /// The unit of the output, given the file's own. It warns where the size may not be what was meant.
    fn unit(&self, own: Option<Unit>) -> Option<Unit> {
        let (given, wanted) = (self.draw.units, self.draw.cut.to_units);
        let is_sized = self.draw.cut.resize.is_some_and(|size| !matches!(size, Resize::Factor(_)));
        match (own, given, wanted) {
            _ if is_sized => {}
            (Some(own), Some(given), _) if own != given => console::warn(format!(
                "the file's unit is {own}, and --units {given} changes its true size; --to-units {given} converts it"
            )),
            (None, None, Some(wanted)) if wanted != Unit::Millimetre => {
                console::warn(
                    "the file states no unit, so it is converted from mm; --units gives another",
                );
            }
            _ => {}
        }
        wanted.or(given).or(own)
    }

    fn reader(&self) -> Result<ShapeReader, Failure> {
        let mut reader = self.reading.reader().refit(self.draw.cut.arcs);
        reader = with(reader, self.open.then_some(false), ShapeReader::closed);
        reader = with(reader, self.corners, ShapeReader::corners);
        reader = with(reader, self.param, ShapeReader::parameterization);
        reader = with(reader, self.smooth, ShapeReader::smooth);
        reader = with(reader, self.draw.fill_rule, ShapeReader::fill_rule);
        match (self.ends, self.open) {
            (None, _) | (Some(Ends::Periodic), false) => Ok(reader),
            (Some(ends), _) => Ok(ends.of_curve().map(|[start, end]| reader.ends(start, end))?),
        }
    }
}
