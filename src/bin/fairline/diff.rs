//! `fairline diff`

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use fairline::compare::{Allowance, Batch, Entry, Region, Report, Status};

use crate::advice::with_flags;
use crate::console::{self, Failure, Outcome, has_extension};
use crate::draw::with;
use crate::values;

/// Past this many changes between two fonts, the worst would have scrolled far out of sight.
const LISTED_CHANGES: usize = 200;

const EXAMPLES: &str = "\
Exit status: 0 if they match, 1 if they differ, 2 after an error.

Examples:
  fairline diff expected.png actual.png -o diff.png
  fairline diff freetype.png ours.png --loose --ignore 0,0,200,20
  fairline diff old.ttf new.ttf --report report.html
  fairline diff expected/ actual/ --report report.html --junit junit.xml --shard 2/4
  fairline diff expected/ actual/ --accept --filter 'serif/*'";

/// Compare two images, two folders of images, or two fonts
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The reference: an image (PNG, JPEG, WebP, BMP, GIF, TIFF), a folder, a font, or - for standard input
    expected: PathBuf,
    /// The image, folder or font to check
    actual: PathBuf,
    #[command(flatten)]
    allowance: AllowanceArgs,
    #[command(flatten)]
    outputs: Outputs,

    /// Only the images whose path, name or folder matches; may be repeated
    #[arg(long, value_name = "GLOB", help_heading = "Folders")]
    filter: Vec<String>,
    /// Only the Ith of N shares of the images, counted from 1
    #[arg(long, value_name = "I/N", value_parser = shard, allow_hyphen_values = true, help_heading = "Folders")]
    shard: Option<(u32, u32)>,
    /// Make changed and new images the references
    #[arg(long, help_heading = "Accepting")]
    accept: bool,
    /// Also delete the references that have no image
    #[arg(long, requires = "accept", help_heading = "Accepting")]
    remove_orphans: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "What may differ (levels are of 255)")]
struct AllowanceArgs {
    /// Nothing: every bit counts, of 8 or 16
    #[arg(long, conflicts_with = "loose")]
    exact: bool,
    /// The anti-aliasing of another rasterizer: --flat 8 --edge 88 --drift 38
    #[arg(long)]
    loose: bool,
    /// Content that has moved this far, up to 32, and this much more background [default: 0]
    #[arg(long, value_name = "PX", value_parser = shift, allow_hyphen_values = true)]
    shift: Option<u32>,
    /// Any pixel, by this much [default: 2]
    #[arg(long, value_name = "LEVELS", value_parser = levels, allow_hyphen_values = true)]
    flat: Option<f64>,
    /// A pixel where both images have an edge, by this much [default: 16]
    #[arg(long, value_name = "LEVELS", value_parser = levels, allow_hyphen_values = true)]
    edge: Option<f64>,
    /// A stretch of edge, all one way, by this much on average [default: 4]
    #[arg(long, value_name = "LEVELS", value_parser = levels, allow_hyphen_values = true)]
    drift: Option<f64>,
    /// This many pixels, or a share such as 0.1%, by any amount [default: 0]
    #[arg(long, value_name = "PIXELS", value_parser = budget, allow_hyphen_values = true)]
    budget: Option<Budget>,
    /// Everything in this box, measured from the top left; may be repeated
    #[arg(long, value_name = "X,Y,W,H", value_parser = region, allow_hyphen_values = true)]
    ignore: Vec<Region>,
}

#[derive(Clone, Copy)]
enum Budget {
    Pixels(u64),
    Percent(f64),
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output (- is standard output)")]
struct Outputs {
    /// Write a PNG of expected, difference and actual; for folders or fonts, a folder of them
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Write one HTML page with the images, a slider, blink and zoom
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Write JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Outcome {
    let Args { expected, actual, outputs, .. } = &args;
    let folders = actual.is_dir() && !console::is_standard(actual);
    outputs.check([expected, actual], folders)?;
    if args.accept && folders && !expected.exists() && !console::is_standard(expected) {
        console::create_folder(expected)?;
    }
    let batch = Batch::new(expected, actual).allowance(args.allowance.build()?);
    let batch = with(batch, args.shard, |batch, (number, count)| batch.shard(number, count));
    let mut report = args.filter.iter().fold(batch, Batch::filter).run()?;
    if args.accept && report.is_of_fonts() {
        return Err("--accept is for images: to accept a font, copy it over the old one".into());
    }
    report.warnings().iter().for_each(console::warn);

    // Accepting replaces what the pictures show. Whatever fails, the verdict is still told.
    let mut done = outputs.draw(&report, folders);
    if args.accept && done.is_ok() {
        report.accept();
        if args.remove_orphans {
            done = report.remove_orphans().map_err(Failure::from);
        }
    }
    // A closed pipe must not cost the file.
    let junit = |path: &PathBuf| write(path, |out| report.write_junit(out));
    done = done.and(outputs.junit.iter().try_for_each(junit));
    done.and(outputs.tell(&report, folders))?;

    let mut errors = report.entries().iter().filter(|entry| entry.status() == Status::Error);
    match (errors.next(), errors.count()) {
        (None, _) => Ok(ExitCode::from(u8::from(!report.is_match()))),
        (Some(only), 0) => Err(only.message().into()),
        (Some(first), more) => Err(format!("{} (and {more} more)", first.message()).into()),
    }
}

impl AllowanceArgs {
    fn build(&self) -> Result<Allowance, Failure> {
        if self.flat.zip(self.edge).is_some_and(|(flat, edge)| flat > edge) {
            return Err("--flat cannot be more than --edge".into());
        }
        let mut allowance = match (self.exact, self.loose) {
            (true, _) => Allowance::exact(),
            (_, true) => Allowance::loose(),
            _ => Allowance::default(),
        };
        allowance = with(allowance, self.flat, Allowance::flat);
        allowance = with(allowance, self.edge, Allowance::edge);
        allowance = with(allowance, self.drift, Allowance::drift);
        allowance = with(allowance, self.shift, Allowance::shift);
        allowance = with(allowance, self.budget, |allowance, budget| match budget {
            Budget::Pixels(pixels) => allowance.budget(pixels),
            Budget::Percent(percent) => allowance.budget_percent(percent),
        });
        Ok(self.ignore.iter().copied().fold(allowance, Allowance::ignore))
    }
}

impl Outputs {
    fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.output, &self.report, &self.junit].into_iter().flatten()
    }

    fn piped(&self) -> usize {
        self.paths().filter(|path| console::is_standard(path)).count()
    }

    fn check(&self, inputs: [&Path; 2], folders: bool) -> Result<(), Failure> {
        if self.piped() + usize::from(self.json) > 1 {
            return Err(
                "only one of --json, -o, --report and --junit can use standard output".into()
            );
        }
        let picture = self.output.as_ref();
        if folders && picture.is_some_and(|path| is_one_picture(path)) {
            return Err("two folders have many pictures: give -o a folder".into());
        }
        console::spare_inputs(inputs, self.paths())?;
        for (path, extensions, kind) in [
            (picture.filter(|_| !folders), &["png"][..], "the picture is a PNG file"),
            (self.report.as_ref(), &["html", "htm"], "the report is an .html file"),
            (self.junit.as_ref(), &["xml"], "the JUnit report is an .xml file"),
        ] {
            if let Some(path) =
                path.filter(|p| p.extension().is_some() && !has_extension(p, extensions))
            {
                return Err(format!("{}: {kind}", path.display()).into());
            }
        }
        Ok(())
    }

    fn draw(&self, report: &Report, folders: bool) -> Result<(), Failure> {
        if let Some(path) = &self.report {
            write(path, |out| report.write_html(out))?;
        }
        match (&self.output, report.comparison()) {
            (Some(path), _) if report.is_of_fonts() && !is_one_picture(path) => {
                Ok(report.write_pictures(path)?)
            }
            (Some(path), Some(pair)) => write(path, |out| pair.write_picture(out)),
            (Some(path), None) if folders => Ok(report.write_pictures(path)?),
            _ => Ok(()),
        }
    }

    fn tell(&self, report: &Report, folders: bool) -> Result<(), Failure> {
        if self.json {
            return console::print(|out| report.write_json(out));
        }
        let lines = lines(report, folders);
        if self.piped() > 0 {
            lines.iter().for_each(console::note);
            return Ok(());
        }
        console::print(|out| lines.iter().try_for_each(|line| Ok(writeln!(out, "{line}")?)))
    }
}

fn is_one_picture(path: &Path) -> bool {
    console::is_standard(path) || has_extension(path, &["png"])
}

/// Writes an output, and makes its folder if need be.
fn write(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> fairline::Result<()>,
) -> Result<(), Failure> {
    path.parent().into_iter().try_for_each(console::create_folder)?;
    console::write(path, content)
}

/// For folders and fonts, what is not the same, and the counts. For two images, the verdict.
fn lines(report: &Report, folders: bool) -> Vec<String> {
    let entries = report.entries().iter();
    let advised = |line: String, entry: &Entry| match entry.advice() {
        Some(advice) => format!("{line}; {}", with_flags(&advice)),
        None => line,
    };
    if report.is_of_fonts() && !report.is_match() {
        let mut kinds = BTreeMap::<String, usize>::new();
        for entry in entries.clone().skip(LISTED_CHANGES) {
            let name = entry.name().to_string_lossy();
            *kinds.entry(name.split(' ').next().unwrap_or_default().into()).or_default() += 1;
        }
        let kinds = Vec::from_iter(kinds.iter().map(|(kind, count)| format!("{kind} {count}")));
        let more = (!kinds.is_empty())
            .then(|| format!("and more, which --json and --report list: {}", kinds.join(", ")));
        let worst = entries.take(LISTED_CHANGES).map(ToString::to_string);
        worst.chain(more).chain([report.to_string()]).collect()
    } else if folders {
        let notable = entries.filter(|entry| entry.status() != Status::Same || entry.ignored() > 0);
        notable.map(|entry| advised(entry.to_string(), entry)).chain([report.to_string()]).collect()
    } else {
        let judged = entries.filter(|entry| entry.status() != Status::Error);
        judged
            .map(|entry| advised(format!("{}: {}", entry.status(), entry.message()), entry))
            .collect()
    }
}

fn levels(text: &str) -> Result<f64, String> {
    let levels = Some(values::number(text)?).filter(|levels| (0.0..=255.0).contains(levels));
    levels.ok_or_else(|| "it must be from 0 to 255".into())
}

fn shift(text: &str) -> Result<u32, String> {
    let pixels = text.parse().ok().filter(|&pixels| pixels <= 32);
    pixels.ok_or_else(|| "it needs a whole number of pixels, from 0 to the limit of 32".into())
}

fn budget(text: &str) -> Result<Budget, String> {
    let is_share = |percent: &f64| (0.0..=100.0).contains(percent);
    let budget = match text.strip_suffix('%') {
        Some(percent) => percent.trim().parse().ok().filter(is_share).map(Budget::Percent),
        None => text.parse().ok().map(Budget::Pixels),
    };
    budget.ok_or_else(|| "it needs a whole number of pixels, or a share from 0% to 100%".into())
}

/// `X,Y,W,H`
fn region(text: &str) -> Result<Region, String> {
    let numbers = values::numbers::<4>(text)?;
    let [x, y, width, height] = numbers.map(|number| number as u32);
    let whole = numbers.iter().all(|number| *number >= 0.0 && number.fract() == 0.0);
    if whole && width > 0 && height > 0 {
        Ok(Region::new(x, y, width, height))
    } else {
        Err("it needs whole numbers from 0, and a width and height of at least 1".into())
    }
}

/// `I/N`
fn shard(text: &str) -> Result<(u32, u32), String> {
    let parts = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
    let shard = parts.filter(|(number, count)| (1..=*count).contains(number));
    shard.ok_or_else(|| "it needs I/N with I from 1 to N, such as 2/4".into())
}
