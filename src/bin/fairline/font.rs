//! `fairline font`, and the flags that choose fonts.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use fairline::text::Typesetter;
use fairline::{Axis, Font, GlyphId, OutlineMode};
use unicode_script::UnicodeScript;

use crate::console::{self, Failure, Outcome};
use crate::draw::with;
use crate::values::{self, choice};

const STYLES: &[(&str, bool)] = &[("normal", false), ("italic", true), ("oblique", true)];
const FALLBACKS: &[(&str, bool)] = &[("installed", true), ("none", false)];
const OUTLINES: &[(&str, OutlineMode)] = &[
    ("spline", OutlineMode::Spline),
    ("exact", OutlineMode::Exact),
    ("points", OutlineMode::Points),
];
const WEIGHTS: [&str; 9] =
    ["thin", "extralight", "light", "regular", "medium", "semibold", "bold", "extrabold", "black"];

const EXAMPLES: &str = "Examples:
  fairline font fonts/Inter-roman.var.ttf
  fairline font fonts/Cantarell-Regular.otf --glyphs
  fairline font --installed";

/// Print a font's faces, axes, metrics and coverage
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A font file or installed family [default: the built-in DejaVu Sans]
    #[arg(value_name = "FILE|FAMILY")]
    font: Option<String>,
    /// List each glyph's id, name, advance and code points instead, with tabs between
    #[arg(long)]
    glyphs: bool,
    /// List the installed families instead
    #[arg(long, exclusive = true)]
    installed: bool,
    #[command(flatten)]
    choice: FaceArgs,
}

/// The flags that pick a face and set its axes. Each applies to every font that can take it.
#[derive(clap::Args, Default)]
pub struct FaceArgs {
    /// A face of a collection, from 0 or by name
    #[arg(long, value_name = "INDEX|NAME")]
    face: Option<String>,
    /// From 1 to 1000, or a name such as bold
    #[arg(long, value_parser = weight, allow_hyphen_values = true)]
    weight: Option<f64>,
    /// Upright or slanted
    #[arg(long, value_parser = choice(STYLES))]
    style: Option<bool>,
    /// A named instance of a variable font
    #[arg(long, value_name = "NAME")]
    instance: Option<String>,
    /// The axes of a variable font, as in wght=700,wdth=80
    #[arg(long, value_name = "AXIS=VALUE,...", value_parser = setting, value_delimiter = ',')]
    var: Vec<(String, f64)>,
}

/// The flags that `text` and `atlas` share.
#[derive(clap::Args)]
#[command(next_help_heading = "Fonts")]
pub struct FontArgs {
    /// A file or family; repeat for fallbacks [default: DejaVu Sans]
    #[arg(long, value_name = "FILE|FAMILY")]
    font: Vec<String>,
    /// For missing characters: installed or none [default: none with --font]
    #[arg(long, value_name = "WHAT", value_parser = choice(FALLBACKS), hide_possible_values = true)]
    fallback: Option<bool>,
    #[command(flatten)]
    choice: FaceArgs,
    /// OpenType features, as in smcp,-liga,salt=2
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    features: Vec<String>,
    /// The language whose letterforms to use, as in tr
    #[arg(long, value_name = "TAG")]
    language: Option<String>,
    /// A colour font's palette, or none for plain outlines
    #[arg(long, value_name = "N", default_value = "0", value_parser = palette, allow_hyphen_values = true)]
    palette: std::option::Option<u16>,
    /// A glyph's curve: spline, exact or points
    #[arg(long, value_parser = choice(OUTLINES), default_value = "spline", hide_possible_values = true)]
    outline: OutlineMode,
}

impl FontArgs {
    /// The fonts' files, for those that are not named by family.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.font.iter().map(Path::new)
    }

    /// The fonts, at least one, and a typesetter for them.
    pub fn open(&self) -> Result<(Vec<Font>, Typesetter), Failure> {
        let fonts = self.choice.open(&self.font)?;
        let typesetter = with(typesetter(&fonts), self.language.as_deref(), Typesetter::language);
        let typesetter =
            typesetter.installed_fallback(self.fallback.unwrap_or(self.font.is_empty()));
        Ok((
            fonts,
            typesetter
                .features(&self.features.join(","))
                .outline(self.outline)
                .palette(self.palette),
        ))
    }

    /// Names the installed fonts among those that a job `used`, or else says that some might help.
    pub fn note_fallback(&self, used: &[Font], lacks_characters: bool) {
        let (named, found) = used.split_at(self.font.len().max(1));
        if !found.is_empty() {
            let names = |fonts: &[Font]| Vec::from_iter(fonts.iter().map(Font::name)).join(", ");
            console::note(format!(
                "installed fonts stand in for {}: {}; --fallback none forbids that",
                names(named),
                names(found)
            ));
        } else if lacks_characters && self.fallback.is_none() && !self.font.is_empty() {
            console::note("--fallback installed looks for missing characters in installed fonts");
        }
    }
}

/// A typesetter for one or more fonts, tried in order.
pub fn typesetter(fonts: &[Font]) -> Typesetter {
    fonts[1..].iter().fold(Typesetter::new(&fonts[0]), Typesetter::fallback)
}

impl FaceArgs {
    pub fn open(&self, names: &[String]) -> Result<Vec<Font>, Failure> {
        let mut fonts = names.iter().map(|name| self.find(name)).collect::<Result<Vec<_>, _>>()?;
        if fonts.is_empty() {
            fonts.push(Font::builtin());
        }
        if let Some(face) = &self.face {
            let pick =
                |font: &Font| face.parse().map_or_else(|_| font.face_named(face), |i| font.face(i));
            apply(&mut fonts, pick)?;
        }
        if let Some(instance) = &self.instance {
            apply(&mut fonts, |font| font.instance(instance))?;
        }
        if self.weight.is_some() || self.style.is_some() {
            let italic = self.style == Some(true);
            apply(&mut fonts, |font| font.styled(self.weight.unwrap_or(font.weight()), italic))?;
            self.warn_of_style(&fonts[0]);
        }
        for (tag, value) in &self.var {
            apply(&mut fonts, |font| font.variation(tag, *value))?;
            let axes = fonts.iter().flat_map(Font::axes);
            for Axis { min, max, value: set, .. } in
                axes.filter(|a| a.tag == *tag && a.value != *value)
            {
                let [min, max, set] = [min, max, set].map(|number| number as f32);
                console::warn(format!(
                    "{tag} runs from {min} to {max}, so it is {set}, not {value}"
                ));
            }
        }
        Ok(fonts)
    }

    fn find(&self, name: &str) -> fairline::Result<Font> {
        const KINDS: [&str; 10] =
            ["ttf", "otf", "ttc", "otc", "woff", "woff2", "pfb", "pfa", "t1", "otb"];
        let path = Path::new(name);
        let is_path =
            name.contains(std::path::is_separator) || console::has_extension(path, &KINDS);
        if is_path || path.is_file() {
            return Font::open(path);
        }
        let font = Font::installed(name, self.weight.unwrap_or(400.0), self.style == Some(true))?;
        if !Font::is_installed(name) {
            console::note(format!("on this system, {name:?} stands for {}", font.name()));
        }
        Ok(font)
    }

    fn warn_of_style(&self, font: &Font) {
        let (name, own) = (font.name(), font.weight());
        if let Some(weight) = self.weight.filter(|&weight| weight != own) {
            let advice =
                if weight > own { "; --embolden 0.04 makes it bold artificially" } else { "" };
            console::warn(format!("{name} has the weight {own}, not {weight}{advice}"));
        }
        // Some faces tell their slant only by name.
        let leans =
            font.is_italic() || ["Italic", "Oblique"].iter().any(|own| font.name().contains(own));
        match self.style.filter(|&italic| italic != leans) {
            Some(true) => {
                console::warn(format!("{name} is not italic; --slant 12 leans it artificially"))
            }
            Some(false) => console::warn(format!("{name} is not upright")),
            None => {}
        }
    }
}

/// Changes each font that can be changed. It fails only if none can.
fn apply(
    fonts: &mut [Font],
    change: impl Fn(&Font) -> fairline::Result<Font>,
) -> Result<(), Failure> {
    let refusals = fonts.iter_mut().filter_map(|font| change(font).map(|new| *font = new).err());
    let refusals: Vec<_> = refusals.map(|error| error.to_string()).collect();
    if refusals.len() == fonts.len() { Err(refusals.join("; ").into()) } else { Ok(()) }
}

fn weight(text: &str) -> Result<f64, String> {
    let name = text.to_lowercase().replace([' ', '-'], "").replace("normal", "regular");
    let named = WEIGHTS.iter().position(|known| *known == name).map(|i| 100.0 * (i + 1) as f64);
    let weight = named.or(text.parse().ok()).filter(|weight| (1.0..=1000.0).contains(weight));
    weight.ok_or_else(|| format!("it must be from 1 to 1000, or one of {}", WEIGHTS.join(", ")))
}

fn palette(text: &str) -> Result<Option<u16>, String> {
    let number = (text != "none").then(|| text.parse());
    number.transpose().map_err(|_| "it must be a number from 0, or none".into())
}

fn setting(text: &str) -> Result<(String, f64), String> {
    let (tag, value) = text.split_once(['=', ':']).ok_or("it must be like wght=700")?;
    Ok((tag.trim().into(), values::number(value)?))
}

/// `U+0041`, or a range as in `U+0041-U+005A` or `U+41-5A`.
pub fn code_points(text: &str) -> Option<std::ops::RangeInclusive<char>> {
    let bare = |text: &str| text.trim().to_uppercase().replacen("U+", "", 1);
    let one = |text| char::from_u32(u32::from_str_radix(&bare(text), 16).ok()?);
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    Some(one(first)?..=one(last)?).filter(|range| !range.is_empty())
}

pub fn run(args: Args) -> Outcome {
    if args.installed {
        let families = Font::installed_families();
        console::print(|out| Ok(families.iter().try_for_each(|name| writeln!(out, "{name}"))?))?;
    } else {
        let font = &args.choice.open(args.font.as_slice())?[0];
        console::print(|out| {
            Ok(if args.glyphs { glyphs(font, out) } else { summary(font, out) }?)
        })?;
    }
    Ok(ExitCode::SUCCESS)
}

fn glyphs(font: &Font, out: &mut dyn Write) -> io::Result<()> {
    let mut codes = vec![Vec::new(); font.glyph_count() as usize];
    for character in font.characters() {
        let GlyphId(id) = font.glyph(character).unwrap_or_default();
        codes[id as usize].push(format!("U+{:04X}", u32::from(character)));
    }
    writeln!(out, "id\tname\tadvance\tcode points")?;
    for (id, codes) in (0..).zip(codes) {
        let (name, advance) = (font.glyph_name(GlyphId(id)), font.advance(GlyphId(id)) as f32);
        writeln!(out, "{id}\t{}\t{advance}\t{}", name.unwrap_or_default(), codes.join(" "))?;
    }
    Ok(())
}

fn summary(font: &Font, out: &mut dyn Write) -> io::Result<()> {
    let mut field = |label: &str, lines: Vec<String>| {
        let labels = [label].into_iter().chain(std::iter::repeat(""));
        labels.zip(lines).try_for_each(|(label, line)| writeln!(out, "{label:<14}{line}"))
    };
    let (faces, metrics, characters) = (font.faces(), font.metrics(), font.characters());
    let style = if font.is_italic() { "italic" } else { "upright" };
    field("name", vec![font.name()])?;
    field("family", vec![format!("{}, weight {}, {style}", font.family(), font.weight())])?;
    field("outlines", vec![font.format().into()])?;
    field("faces", faces.iter().enumerate().map(|(i, name)| format!("{i}  {name}")).collect())?;
    field("axes", font.axes().iter().map(describe_axis).collect())?;
    field("instances", wrapped(font.instances()))?;
    for (label, value) in [
        ("units per em", Some(font.units_per_em())),
        ("ascent", Some(metrics.ascent)),
        ("descent", Some(metrics.descent)),
        ("line gap", Some(metrics.line_gap)),
        ("cap height", metrics.cap_height),
        ("x height", metrics.x_height),
        ("palettes", Some(font.palette_count().into()).filter(|&count| count > 0.0)),
        ("glyphs", Some(font.glyph_count().into())),
        ("characters", Some(characters.len() as f64)),
    ] {
        field(label, value.iter().map(f64::to_string).collect())?;
    }
    field("scripts", wrapped(scripts(&characters)))?;
    field("ranges", wrapped(ranges(&characters)))?;
    field("features", wrapped(font.features()))
}

fn describe_axis(axis: &Axis) -> String {
    let [min, max, default, value] =
        [axis.min, axis.max, axis.default, axis.value].map(|n| n as f32);
    let set = if value == default { String::new() } else { format!(", set to {value}") };
    format!("{}  {min} to {max}, default {default}{set} ({})", axis.tag, axis.name)
}

/// How many characters each script has, the best covered first.
fn scripts(characters: &[char]) -> Vec<String> {
    let mut counts = BTreeMap::<_, usize>::new();
    characters.iter().for_each(|c| *counts.entry(c.script().full_name()).or_default() += 1);
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    counts.iter().map(|(name, count)| format!("{} {count}", name.replace('_', " "))).collect()
}

fn ranges(characters: &[char]) -> Vec<String> {
    const MOST: usize = 24;
    let codes: Vec<u32> = characters.iter().map(|&character| character.into()).collect();
    let ranges = codes.chunk_by(|a, b| a + 1 == *b).map(|range| match range {
        [first, .., last] => format!("U+{first:04X}-{last:04X}"),
        _ => format!("U+{:04X}", range[0]),
    });
    let more = ranges.clone().count().saturating_sub(MOST);
    ranges.take(MOST).chain((more > 0).then(|| format!("and {more} more (see --glyphs)"))).collect()
}

/// A list with commas, in lines that fit beside their label.
fn wrapped(items: Vec<String>) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() < 82 => *line += &format!(", {item}"),
            last => {
                last.into_iter().for_each(|line| line.push(','));
                lines.push(item);
            }
        }
    }
    lines
}
