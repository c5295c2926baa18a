//! `fairline text`

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

use fairline::text::{self, Align, Direction, Layout, Typesetter};
use fairline::{Color, Font, Format, GlyphId, Style};

use crate::console::{self, Failure, Outcome};
use crate::draw::{DrawArgs, with};
use crate::font::{FontArgs, code_points};
use crate::masks::MaskArgs;
use crate::values::{self, choice};

const ALIGNMENTS: &[(&str, Align)] = &[
    ("start", Align::Start),
    ("left", Align::Left),
    ("center", Align::Center),
    ("centre", Align::Center),
    ("right", Align::Right),
    ("justify", Align::Justify),
];
const DIRECTIONS: &[(&str, Direction)] =
    &[("auto", Direction::Auto), ("ltr", Direction::LeftToRight), ("rtl", Direction::RightToLeft)];

const EXAMPLES: &str = "Examples:
  fairline text Fairline --size 96 -o fairline.png
  fairline text Bold --font fonts/Inter-roman.var.ttf --var wght=700 -o bold.svg
  fairline text \"Hello, wide world\" --wrap 300 --align center -o hello.png
  fairline text --font fonts/Cantarell-Regular.otf --all-glyphs glyphs";

/// The flags that the help lists first, in this order.
const COMMON: [&str; 13] = [
    "output",
    "font",
    "size",
    "weight",
    "style",
    "fill",
    "background",
    "stroke",
    "stroke_width",
    "file",
    "wrap",
    "align",
    "hinting",
];

/// A list of glyphs is refused here before it is expanded. No layout holds more.
const MOST_GLYPHS: usize = 2_000_000;

/// Puts the flags under three headings, so that the help fits two screens.
fn arranged(flag: clap::Arg) -> clap::Arg {
    match COMMON.iter().position(|&id| flag.get_id() == id) {
        _ if flag.is_positional() => flag,
        Some(place) => flag.help_heading(None).display_order(place),
        None if matches!(flag.get_help_heading(), Some("Drawing" | "Cutting")) => {
            flag.help_heading("Drawing and cutting")
        }
        None => flag.help_heading("Text and fonts"),
    }
}

/// Draw text, or the glyphs of a font
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_args(arranged))]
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
    /// Break lines to fit this many pixels
    #[arg(long, value_name = "PX", value_parser = values::positive, allow_hyphen_values = true, conflicts_with_all = ["glyphs", "all_glyphs"])]
    wrap: Option<f64>,
    /// start, left, center, right or justify
    #[arg(long, value_parser = choice(ALIGNMENTS), default_value = "start", hide_possible_values = true)]
    align: Align,
    /// Which way lines read: auto, ltr or rtl
    #[arg(long, value_name = "WAY", value_parser = choice(DIRECTIONS), default_value = "auto", hide_possible_values = true)]
    direction: Direction,
    /// From baseline to baseline, in ems [default: the font's]
    #[arg(long, value_name = "FACTOR", value_parser = values::positive, allow_hyphen_values = true)]
    line_height: Option<f64>,
    /// Pixels to add between letters
    #[arg(long, value_name = "PX", value_parser = values::number, allow_hyphen_values = true)]
    letter_spacing: Option<f64>,
    /// Put the stroke behind the fill, as round a caption
    #[arg(long)]
    stroke_behind: bool,
    /// Keep the open paths of an engraving font open
    #[arg(long)]
    single_line: bool,
    #[command(flatten)]
    fonts: FontArgs,
    #[command(flatten)]
    masks: MaskArgs,
    #[command(flatten)]
    draw: DrawArgs,
}

impl Args {
    fn style(&self) -> Style {
        self.draw.style().stroke_behind(self.stroke_behind)
    }

    /// Whether the output has no use for colours.
    fn wants_outlines(&self) -> bool {
        let format = self.draw.output.as_deref().and_then(|path| self.draw.format(path).ok());
        matches!(format, Some(Format::Dxf | Format::DxfR12 | Format::Csv))
            || self.draw.fill == Some(Color::TRANSPARENT)
    }
}

pub fn run(args: Args) -> Outcome {
    let piped = args.text.as_deref().map(Path::new).filter(|text| console::is_standard(text));
    let inputs = args.fonts.paths().chain(args.file.as_deref()).chain(piped);
    console::spare_inputs(inputs, &args.draw.output)?;
    args.masks.check(&args.draw)?;
    let (fonts, typesetter) = args.fonts.open()?;
    let typesetter = with(typesetter, args.wrap, Typesetter::wrap);
    let typesetter = with(typesetter, args.line_height, Typesetter::line_height);
    let typesetter = with(typesetter, args.letter_spacing, Typesetter::letter_spacing);
    let typesetter = with(typesetter, args.draw.fill_rule, Typesetter::fill_rule)
        .options(args.masks.options())
        .align(args.align)
        .direction(args.direction)
        .single_line(args.single_line)
        .outlines_only(args.wants_outlines());
    let layout = match (&args.all_glyphs, &args.file, args.text.as_deref()) {
        (Some(folder), ..) => return all_glyphs(&args, &fonts, typesetter, folder),
        (_, Some(file), _) => typesetter.waterfall(&read(file)?, &args.size)?,
        (.., Some("-")) => typesetter.waterfall(&read(Path::new("-"))?, &args.size)?,
        (.., Some(text)) => typesetter.waterfall(text, &args.size)?,
        (.., None) => {
            typesetter.glyph_row(&glyphs(only(&fonts, "--glyphs")?, &args.glyphs)?, &args.size)?
        }
    };
    let advice = advice_on_width(&args, &layout);
    match (args.draw.write(layout.drawing(args.style())), advice) {
        (Err(error), Some(advice)) if is_limit(&error) => {
            return Err(format!("{error}; {advice}").into());
        }
        (written, advice) => written.map(|()| advice.iter().for_each(console::note))?,
    }
    layout.warnings().iter().for_each(console::warn);
    warn_of_bitmaps(&args, layout.has_bitmaps());
    if let Some(name) = args.text.as_deref().filter(|text| is_file_name(text)) {
        console::note(format!(
            "{name} is drawn as text; --file draws what a file holds, and --font uses it as the font"
        ));
    }
    let has_boxes = args.glyphs.is_empty() && layout.glyphs().iter().any(|own| own.glyph.0 == 0);
    args.fonts.note_fallback(&layout.fonts(), has_boxes);
    Ok(ExitCode::SUCCESS)
}

/// Whether a text names a file, and is not just a word that happens to.
fn is_file_name(text: &str) -> bool {
    Path::new(text).extension().is_some() && Path::new(text).is_file()
}

fn warn_of_bitmaps(args: &Args, has_bitmaps: bool) {
    if has_bitmaps && args.draw.stroke_color().is_some() {
        console::warn("some glyphs are colour bitmaps, which have no outline to stroke");
    }
}

fn is_limit(error: &Failure) -> bool {
    error.downcast_ref().map(fairline::Error::kind) == Some(fairline::ErrorKind::Limit)
}

/// Points to `--wrap` if a line is too long for a paragraph and too wide for a screen.
fn advice_on_width(args: &Args, layout: &Layout) -> Option<String> {
    const LONG_EMS: f64 = 100.0;
    const WIDE_PIXELS: f64 = 4000.0;
    let (width, size) = (layout.width(), args.size.iter().copied().fold(0.0, f64::max));
    let is_long = width > WIDE_PIXELS.max(LONG_EMS * size);
    (is_long && args.wrap.is_none() && args.glyphs.is_empty())
        .then(|| format!("a line is {width:.0} px wide; --wrap PX breaks it into lines"))
}

/// The text in a file, or on standard input for `-`.
pub fn read(path: &Path) -> Result<String, Failure> {
    let (name, decoded) = match console::is_standard(path) {
        true => ("standard input".into(), text::decode(std::io::stdin())),
        false => {
            let file = std::fs::File::open(path).map_err(fairline::Error::from);
            (path.display().to_string(), file.and_then(text::decode))
        }
    };
    let (text, guess) = decoded.map_err(|error| format!("{name}: {error}"))?;
    guess.iter().for_each(|guess| console::warn(format!("{name}: {guess}")));
    Ok(text)
}

fn only<'a>(fonts: &'a [Font], flag: &str) -> Result<&'a Font, String> {
    match fonts {
        [font] => Ok(font),
        _ => Err(format!("{flag} takes one --font, not {}", fonts.len())),
    }
}

fn all_glyphs(args: &Args, fonts: &[Font], typesetter: Typesetter, folder: &Path) -> Outcome {
    let count = only(fonts, "--all-glyphs")?.glyph_count();
    let is_png = args.draw.format(Path::new("glyph.png"))? == Format::Png;
    let (&[size], None, true) = (&args.size[..], &args.draw.output, is_png) else {
        return Err("--all-glyphs writes PNG files at one --size, and takes no -o".into());
    };
    if args.draw.cut.changes_geometry() {
        return Err("--all-glyphs cannot be resized or offset; --size sets the size".into());
    }
    let has_bitmaps = AtomicBool::new(false);
    let draw = |layout: &Layout| {
        has_bitmaps.fetch_or(layout.has_bitmaps(), Ordering::Relaxed);
        args.draw.frame(layout.drawing(args.style()))
    };
    typesetter.size(size).save_glyphs(folder, draw)?.iter().for_each(console::warn);
    warn_of_bitmaps(args, has_bitmaps.into_inner());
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
        if glyphs.len() > MOST_GLYPHS {
            return Err(format!("--glyphs is past the limit of {MOST_GLYPHS} glyphs"));
        }
    }
    Ok(glyphs)
}
