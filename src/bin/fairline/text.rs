//! `fairline text`

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use fairline::text::{self, Align, Direction, Layout, Typesetter};
use fairline::{Font, GlyphId};

use crate::console::{self, Failure, Outcome};
use crate::draw::{DrawArgs, with};
use crate::font::{FontArgs, code_points};
use crate::values::{self, choice};

const ALIGNMENTS: &[(&str, Align)] = &[
    ("start", Align::Start),
    ("left", Align::Left),
    ("center", Align::Center),
    ("centre", Align::Center),
    ("right", Align::Right),
];
const DIRECTIONS: &[(&str, Direction)] =
    &[("auto", Direction::Auto), ("ltr", Direction::LeftToRight), ("rtl", Direction::RightToLeft)];

const EXAMPLES: &str = "Examples:
  fairline text Fairline --size 96 -o fairline.png
  fairline text Bold --font fonts/Inter-roman.var.ttf --var wght=700 -o bold.svg
  fairline text Waterfall --size 8,12,16,32,64 -o waterfall.png
  fairline text --font fonts/Cantarell-Regular.otf --all-glyphs glyphs";

/// Draw text, or the glyphs of a font
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("what").required(true))]
pub struct Args {
    /// The text; - reads it from standard input
    #[arg(group = "what", allow_negative_numbers = true)]
    text: Option<String>,
    /// Read the text from a file
    #[arg(long, group = "what")]
    file: Option<PathBuf>,
    /// Draw glyphs by id, name or code point, as in 36,40-45,Aacute,U+00DF
    #[arg(long, group = "what", value_name = "LIST", value_delimiter = ',')]
    glyphs: Vec<String>,
    /// Write a PNG of every glyph to a folder
    #[arg(long, group = "what", value_name = "FOLDER")]
    all_glyphs: Option<PathBuf>,
    /// Pixels per em; several make a waterfall
    #[arg(long, value_name = "PX,...", default_value = "64", value_parser = values::positive, value_delimiter = ',', allow_hyphen_values = true)]
    size: Vec<f64>,
    /// start (as lines read), left, center or right
    #[arg(long, value_parser = choice(ALIGNMENTS), default_value = "start", hide_possible_values = true)]
    align: Align,
    /// Which way lines read: auto, ltr or rtl
    #[arg(long, value_parser = choice(DIRECTIONS), default_value = "auto", hide_possible_values = true)]
    direction: Direction,
    /// From baseline to baseline, in ems [default: the font's]
    #[arg(long, value_name = "FACTOR", value_parser = values::positive, allow_hyphen_values = true)]
    line_height: Option<f64>,
    /// Pixels to add between letters
    #[arg(long, value_name = "PX", value_parser = values::number, allow_hyphen_values = true)]
    letter_spacing: Option<f64>,
    /// The palette of a colour font, or none for plain outlines
    #[arg(long, value_name = "N", default_value = "0", value_parser = palette, allow_hyphen_values = true)]
    palette: std::option::Option<u16>,
    #[command(flatten)]
    fonts: FontArgs,
    #[command(flatten)]
    draw: DrawArgs,
}

fn palette(text: &str) -> Result<Option<u16>, String> {
    let number = (text != "none").then(|| text.parse());
    number.transpose().map_err(|_| "it must be a number from 0, or none".into())
}

pub fn run(args: Args) -> Outcome {
    let piped = args.text.as_deref().map(Path::new).filter(|text| console::is_standard(text));
    let inputs = args.fonts.paths().chain(args.file.as_deref()).chain(piped);
    console::spare_inputs(inputs, &args.draw.output)?;
    let (fonts, typesetter) = args.fonts.open()?;
    let typesetter = with(typesetter, args.line_height, Typesetter::line_height);
    let typesetter = with(typesetter, args.letter_spacing, Typesetter::letter_spacing);
    let typesetter = with(typesetter, args.draw.fill_rule, Typesetter::fill_rule)
        .align(args.align)
        .direction(args.direction)
        .palette(args.palette);
    let layout = match (&args.all_glyphs, &args.file, args.text.as_deref()) {
        (Some(folder), ..) => return all_glyphs(&args, &fonts, typesetter, folder),
        (_, Some(file), _) => typesetter.waterfall(&read(file)?, &args.size)?,
        (.., Some("-")) => typesetter.waterfall(&read(Path::new("-"))?, &args.size)?,
        (.., Some(text)) => typesetter.waterfall(text, &args.size)?,
        (.., None) => {
            typesetter.glyph_row(&glyphs(only(&fonts, "--glyphs")?, &args.glyphs)?, &args.size)?
        }
    };
    args.draw.write(layout.drawing(args.draw.style()))?;
    layout.warnings().iter().for_each(console::warn);
    Ok(ExitCode::SUCCESS)
}

/// The text in a file, or on standard input for `-`.
pub fn read(path: &Path) -> Result<String, Failure> {
    if console::is_standard(path) {
        return text::read(std::io::stdin())
            .map_err(|error| format!("standard input: {error}").into());
    }
    Ok(text::open(path)?)
}

fn only<'a>(fonts: &'a [Font], flag: &str) -> Result<&'a Font, String> {
    match fonts {
        [font] => Ok(font),
        _ => Err(format!("{flag} takes one --font, not {}", fonts.len())),
    }
}

fn all_glyphs(args: &Args, fonts: &[Font], typesetter: Typesetter, folder: &Path) -> Outcome {
    let count = only(fonts, "--all-glyphs")?.glyph_count();
    let is_png = args.draw.format(Path::new("glyph.png"))? == fairline::Format::Png;
    let (&[size], None, true) = (&args.size[..], &args.draw.output, is_png) else {
        return Err("--all-glyphs writes PNG files at one --size, and takes no -o".into());
    };
    let draw = |layout: &Layout| args.draw.frame(layout.drawing(args.draw.style()));
    typesetter.size(size).save_glyphs(folder, draw)?.iter().for_each(console::warn);
    args.draw.warn_of_lost_ink();
    console::note(format!(
        "the font has {count} glyphs; their pictures are in {}",
        folder.display()
    ));
    Ok(ExitCode::SUCCESS)
}

/// The glyphs that a list of ids, names, characters and code points asks for.
fn glyphs(font: &Font, list: &[String]) -> Result<Vec<GlyphId>, String> {
    let mut glyphs = Vec::new();
    for item in list.iter().map(|item| item.trim()) {
        let (first, last) = item.split_once('-').unwrap_or((item, item));
        if let (Ok(first), Ok(last)) = (first.parse::<u16>(), last.parse::<u16>()) {
            glyphs.extend((first.min(last)..=first.max(last)).map(|id| GlyphId(id.into())));
        } else if let Some(glyph) = font.glyph_named(item) {
            glyphs.push(glyph);
        } else {
            let codes = code_points(item).filter(|_| item.to_uppercase().starts_with("U+"));
            let characters = codes.or(item.parse().ok().map(|one: char| one..=one));
            let characters = characters.ok_or_else(|| {
                format!("the font has no glyph {item:?}; `fairline font --glyphs` lists them")
            })?;
            for character in characters {
                let lacks =
                    || format!("the font lacks {character:?} (U+{:04X})", u32::from(character));
                glyphs.push(font.glyph(character).ok_or_else(lacks)?);
            }
        }
    }
    Ok(glyphs)
}
