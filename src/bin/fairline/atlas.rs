//! `fairline atlas`

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::process::ExitCode;

use fairline::text::{AtlasBuilder, AtlasJson};
use fairline::{Font, MaskKind, MaskOptions};

use crate::console::{self, Outcome};
use crate::draw::with;
use crate::font::{FontArgs, code_points};
use crate::masks::MaskArgs;
use crate::values::{self, choice};

/// The extensions of an atlas's files.
const KINDS: [&str; 3] = ["png", "json", "fnt"];

const FIELDS: &[(&str, MaskKind)] = &[("sdf", MaskKind::Sdf), ("msdf", MaskKind::Msdf)];
const LAYOUTS: &[(&str, AtlasJson)] =
    &[("fairline", AtlasJson::Fairline), ("msdf-atlas-gen", AtlasJson::MsdfAtlasGen)];

const EXAMPLES: &str = "Examples:
  fairline atlas --size 32 -o sans
  fairline atlas --font fonts/Cantarell-Regular.otf --ranges U+20-7E,U+A0-FF --alpha -o ui
  fairline atlas --chars 0123456789 --size 16 --subpixels 4 -o digits
  fairline atlas --size 13 --hinting full --mono -o panel
  fairline atlas --field msdf --range 4 --json msdf-atlas-gen -o game";

/// Pack glyph masks into PNG pages, with metrics and kerning as JSON and BMFont
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Write NAME.png, NAME.json and NAME.fnt, and list them
    #[arg(short, long, value_name = "NAME", default_value = "atlas")]
    output: PathBuf,
    /// Pixels per em
    #[arg(long, value_name = "PX", default_value = "32", value_parser = values::positive, allow_hyphen_values = true)]
    size: f64,
    /// The characters to hold [default: printable ASCII]
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    chars: Option<String>,
    /// Hold these code points, as in U+20-7E,U+20AC
    #[arg(long, value_name = "LIST", value_parser = range, value_delimiter = ',')]
    ranges: Vec<RangeInclusive<char>>,
    /// Hold the characters of a text file; - is standard input
    #[arg(long)]
    file: Option<PathBuf>,
    /// Hold every character of the fonts
    #[arg(long)]
    all: bool,
    /// Hold distance fields, of one channel or of three that keep corners
    #[arg(long, value_parser = choice(FIELDS), conflicts_with_all = ["lcd", "mono", "gamma"])]
    field: Option<MaskKind>,
    /// The distance from level 0 to level 255 of a field [default: 4]
    #[arg(long, value_name = "PX", requires = "field", allow_hyphen_values = true)]
    range: Option<f64>,
    /// Hold a line of this width along each glyph's edge, for outlined text
    #[arg(long, value_name = "PX", value_parser = values::positive, allow_hyphen_values = true)]
    stroke: Option<f64>,
    /// The layout of NAME.json
    #[arg(long, value_name = "LAYOUT", value_parser = choice(LAYOUTS), default_value = "fairline")]
    json: AtlasJson,
    /// Blank pixels on each side of every glyph
    #[arg(long, value_name = "PX", default_value = "1", allow_hyphen_values = true)]
    padding: u32,
    /// The largest side of a page
    #[arg(long, value_name = "PX", default_value = "1024", allow_hyphen_values = true)]
    page_size: u32,
    /// Draw each glyph at this many positions across a pixel
    #[arg(long, value_name = "N", default_value = "1", allow_hyphen_values = true)]
    subpixels: u32,
    /// Make pages white with alpha, not grey
    #[arg(long)]
    alpha: bool,
    /// Leave the kerning pairs out
    #[arg(long)]
    no_kerning: bool,
    #[command(flatten)]
    fonts: FontArgs,
    #[command(flatten)]
    masks: MaskArgs,
}

fn range(text: &str) -> Result<RangeInclusive<char>, String> {
    code_points(text).ok_or_else(|| "it must be like U+20AC or U+20-7E".into())
}

/// Joins the ranges that overlap, so that no list stands for more characters than there are.
fn merged(mut ranges: Vec<RangeInclusive<char>>) -> Vec<RangeInclusive<char>> {
    ranges.sort_by_key(|range| *range.start());
    ranges.dedup_by(|next, kept| {
        let overlaps = next.start() <= kept.end();
        if overlaps {
            *kept = *kept.start()..=*kept.end().max(next.end());
        }
        overlaps
    });
    ranges
}

pub fn run(mut args: Args) -> Outcome {
    if console::is_standard(&args.output) {
        return Err("an atlas is several files, so it cannot go to standard output".into());
    }
    if console::names_folder(&args.output) {
        console::create_folder(&args.output)?;
    }
    if args.output.is_dir() {
        args.output.push("atlas");
    }
    let name = &args.output;
    let stem = if console::has_extension(name, &KINDS) { &name.with_extension("") } else { name };
    let outputs = KINDS.map(|kind| stem.with_added_extension(kind));
    console::spare_inputs(args.fonts.paths().chain(args.file.as_deref()), outputs)?;
    if args.chars.is_none() && args.file.is_none() && args.ranges.is_empty() && !args.all {
        args.ranges.push(' '..='~');
    }
    let (fonts, typesetter) = args.fonts.open()?;
    // The fonts' own characters need no other, though their emoji would prefer one in colour.
    let is_own = args.all && args.chars.is_none() && args.file.is_none() && args.ranges.is_empty();
    let typesetter = if is_own { typesetter.installed_fallback(false) } else { typesetter };
    let file = args.file.as_deref().map(crate::text::read).transpose()?;
    let typed = args.chars.iter().chain(&file).flat_map(|text| text.chars());
    let characters = typed
        .filter(|character| !matches!(character, '\n' | '\r' | '\t'))
        .chain(merged(args.ranges).into_iter().flatten())
        .chain(fonts.iter().filter(|_| args.all).flat_map(Font::characters));
    let options = with(args.masks.options(), args.field, MaskOptions::kind);
    let options =
        with(with(options, args.range, MaskOptions::range), args.stroke, MaskOptions::stroke);
    let atlas = AtlasBuilder::new(&typesetter.size(args.size).options(options))
        .json(args.json)
        .padding(args.padding)
        .page_size(args.page_size)
        .subpixels(args.subpixels)
        .alpha(args.alpha)
        .kerning(!args.no_kerning)
        .build(characters)?;
    let files = atlas.save(&args.output)?;
    atlas.warnings().iter().for_each(console::warn);
    args.fonts.note_fallback(&atlas.fonts(), false);
    console::print(|out| {
        Ok(files.iter().try_for_each(|file| writeln!(out, "{}", file.display()))?)
    })?;
    Ok(ExitCode::SUCCESS)
}
