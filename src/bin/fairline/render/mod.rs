//! `fairline render`

mod batch;
mod faults;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use fairline::kurbo::Rect;
use fairline::render::SvgReader;
use fairline::{Color, Drawing, ErrorKind, Font, Format, Rasterizer};

use crate::console::{self, Failure, Outcome};
use crate::draw::{RASTERIZERS, with};
use crate::progress::write_with_progress;
use crate::usage::readers_of;
use crate::values::{self, choice};

const EXAMPLES: &str = "\
Nothing is fetched from a network. Linked images are read only from the SVG's own folder and below.

Examples:
  fairline render logo.svg -o logo.png
  fairline render poster.svgz --dpi 600 --background white -o poster.png
  fairline render icons/ --width 24 -o png/
  fairline render - --scale 2 -o - < logo.svg > logo.png";

/// Draw SVG pictures as a browser does
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// .svg or .svgz files, folders of them, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The PNG file, or - for standard output. For several files, the folder to put them in
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// The picture's width. With --height too, the page is centred in that box
    #[arg(long, value_name = "PX", value_parser = clap::value_parser!(u32).range(1..), allow_hyphen_values = true)]
    width: Option<u32>,
    /// The picture's height
    #[arg(long, value_name = "PX", value_parser = clap::value_parser!(u32).range(1..), allow_hyphen_values = true)]
    height: Option<u32>,
    /// So many times the page's own size [default: 1]
    #[arg(long, value_name = "S", value_parser = values::positive, allow_hyphen_values = true, conflicts_with_all = ["width", "height"])]
    scale: Option<f64>,
    /// Pixels per inch, for a PNG that prints at true size. The page's own size has 96
    #[arg(long, value_name = "N", value_parser = values::positive, allow_hyphen_values = true)]
    dpi: Option<f64>,
    /// A CSS colour, or none
    #[arg(long, value_name = "COLOUR", default_value = "none")]
    background: Color,
    /// The part to draw, in pixels of the page at its own size, from its top left corner
    #[arg(long, value_name = "X0,Y0,X1,Y1", value_parser = values::rect, allow_hyphen_values = true)]
    view: Option<Rect>,
    /// A font file for the text, before the installed fonts; may be repeated
    #[arg(long, value_name = "FILE")]
    font: Vec<PathBuf>,
    /// What computes coverage
    #[arg(long, value_parser = choice(RASTERIZERS), default_value = "exact")]
    raster: Rasterizer,
    /// Compress harder, and more slowly
    #[arg(long)]
    small_png: bool,
}

pub fn run(args: &Args) -> Outcome {
    let output = args
        .output
        .as_deref()
        .ok_or("nowhere to draw: name a file or a folder with -o, such as -o out.png")?;
    let mut reader = SvgReader::new();
    for path in &args.font {
        reader = reader.font(&Font::open(path)?);
    }
    faults::listen();
    let is_folder =
        !console::is_standard(output) && (console::names_folder(output) || output.is_dir());
    match &args.files[..] {
        [input] if !is_folder && !input.is_dir() => draw_one(args, &reader, input, output)?,
        _ if !is_folder
            && (console::is_standard(output) || console::has_extension(output, &["png"])) =>
        {
            return Err("several pictures need a folder, as in -o png/".into());
        }
        _ if !batch::run(args, &reader, output)? => return Ok(ExitCode::from(console::FAILED)),
        _ => {}
    }
    Ok(ExitCode::SUCCESS)
}

fn draw_one(args: &Args, reader: &SvgReader, input: &Path, output: &Path) -> Result<(), Failure> {
    if !matches!(Format::from_path(output), Ok(Format::Png)) {
        let output = output.display();
        return Err(format!(
            "{output}: this writes only PNG; `fairline shape` writes outlines in other formats"
        )
        .into());
    }
    console::spare_inputs(args.font.iter().map(|path| &**path).chain([input]), [output])?;
    let mut warnings = Vec::new();
    let drawing = args.drawing(reader, input, &mut warnings)?;
    write_with_progress(&drawing, Format::Png, output).map_err(|error| blame(input, error))?;
    warnings.iter().for_each(console::warn);
    Ok(())
}

impl Args {
    /// Reads a file, and frames it as the flags ask.
    fn drawing(
        &self,
        reader: &SvgReader,
        input: &Path,
        warnings: &mut Vec<String>,
    ) -> Result<Drawing, Failure> {
        let is_svg = console::has_extension(input, &["svg", "svgz"]);
        let svg = match console::is_standard(input) {
            true => {
                reader.read(std::io::stdin().lock()).map_err(|error| blame(input, error.into()))
            }
            false => reader.open(input).map_err(|error| match readers_of(input) {
                Some(readers) if error.kind() == ErrorKind::Invalid && !is_svg => {
                    format!("{error}; {readers}").into()
                }
                _ => error.into(),
            }),
        };
        let (faults, svg) = (faults::take(), svg?);
        let all = svg.warnings().iter().map(ToString::to_string).chain(faults);
        warnings.extend(all.map(|warning| format!("{}: {warning}", name(input))));

        let height = svg.size().height;
        let upright = |view: Rect| Rect::new(view.x0, height - view.y1, view.x1, height - view.y0);
        let mut drawing = with(svg.drawing(), self.view.map(upright), Drawing::view);
        drawing = with(drawing, self.scale, Drawing::scale);
        drawing = with(drawing, self.width, Drawing::width);
        drawing = with(drawing, self.height, Drawing::height);
        drawing = with(drawing, self.dpi, Drawing::dpi);
        Ok(drawing.background(self.background).rasterizer(self.raster).small_png(self.small_png))
    }
}

fn name(input: &Path) -> String {
    if console::is_standard(input) { "standard input".into() } else { input.display().to_string() }
}

/// Names the input in an error of the library's that is not about a file.
fn blame(input: &Path, failure: Failure) -> Failure {
    match failure.downcast_ref().map(fairline::Error::kind) {
        None | Some(ErrorKind::Io(_)) => failure,
        Some(_) => format!("{}: {failure}", name(input)).into(),
    }
}
