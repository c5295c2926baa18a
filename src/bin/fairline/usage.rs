//! Help in full, and a mistake in the arguments as one line like any other error.

use std::path::Path;
use std::process::ExitCode;

use clap::Command;
use clap::error::{ContextKind, Error, ErrorKind};

use crate::console::{self, Outcome};

/// Flags that other programs have, and the nearest here.
const HABITS: [(&str, &str); 7] = [
    ("--color", "fill"),
    ("--colour", "fill"),
    ("--bold", "weight bold"),
    ("--italic", "style italic"),
    ("--bg", "background"),
    ("--size", "width"),
    ("--font-size", "size"),
];

const FONTS: [&str; 7] = ["ttf", "otf", "ttc", "otc", "woff", "woff2", "pfb"];

/// The extensions of the other files that users have, and the subcommands that read them.
const READERS: [(&[&str], &[&str]); 4] = [
    (&["svg", "svgz"], &["render", "shape"]),
    (&["dxf", "dat", "wkt", "json", "geojson"], &["shape"]),
    (&["csv", "tsv", "txt", "xlsx", "xls", "ods"], &["shape", "interp"]),
    (&["png", "jpg", "jpeg", "webp", "bmp", "gif", "tif", "tiff"], &["diff"]),
];

/// Names the subcommands that read a file of this kind.
pub fn readers_of(path: &Path) -> Option<String> {
    let mut readers = READERS.into_iter().chain([(&FONTS[..], &["font"][..])]);
    let (_, names) = readers.find(|(extensions, _)| console::has_extension(path, extensions))?;
    let lines = Vec::from_iter(names.iter().map(|name| format!("`fairline {name}`")));
    Some(format!("such a file is read by {}", lines.join(" or ")))
}

pub fn tell(error: &Error, program: &Command) -> Outcome {
    if !error.use_stderr() {
        error.print()?;
        return Ok(ExitCode::SUCCESS);
    } else if error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
        error.print()?;
        return Ok(ExitCode::from(console::FAILED));
    }
    let command = std::env::args_os().nth(1).and_then(|name| program.find_subcommand(name));
    let text = error.render().to_string();
    let mut paragraphs = text.trim_start_matches("error: ").split("\n\n");
    let cause = paragraphs.next().unwrap_or_default().lines().map(str::trim);
    let cause = cause.collect::<Vec<_>>().join(" ");
    if error.kind() == ErrorKind::ValueValidation {
        return Err(cause.into());
    }
    let stray =
        error.get(ContextKind::InvalidArg).filter(|_| error.kind() == ErrorKind::UnknownArgument);
    let hint = stray.zip(command).and_then(|(stray, command)| hint(&stray.to_string(), command));
    let file = error.get(ContextKind::InvalidSubcommand);
    let hint = hint.or_else(|| readers_of(file?.to_string().as_ref()));
    // What looks like a flag was hardly meant as a value, unless it is a text with one hyphen.
    let is_text = command.is_some_and(|command| command.get_name() == "text");
    let as_value = if is_text { "'-- --" } else { "'-- -" };
    let mut tips = paragraphs.flat_map(str::lines).filter(|line| !line.contains(as_value));
    let advice = hint.or_else(|| Some(tips.find_map(|t| t.trim().strip_prefix("tip: "))?.into()));
    let name = command.map_or(String::new(), |command| format!(" {}", command.get_name()));
    let advice = advice.unwrap_or_else(|| format!("see `fairline{name} --help`"));
    Err(format!("{cause}; {advice}").into())
}

/// What was probably meant by an argument that the subcommand does not take.
fn hint(stray: &str, command: &Command) -> Option<String> {
    let has =
        |flag: &str| command.get_arguments().any(|own| own.get_long() == flag.split(' ').next());
    let (path, name) = (Path::new(stray), command.get_name());
    let is_file = path.extension().is_some_and(|end| !end.is_empty());
    let has_output = std::env::args_os().any(|own| {
        own.to_str().is_some_and(|own| own.starts_with("-o") || own.starts_with("--output"))
    });
    if let Some(letters) = stray.strip_prefix('-') {
        let habit = HABITS.iter().find(|&&(habit, flag)| habit == stray && has(flag));
        let shown = command.get_arguments().filter(|known| !known.is_hide_set());
        let longs = shown.filter_map(|known| known.get_long());
        let spelled_out = longs.filter(|long| name != "text" && long.starts_with(letters));
        let flags = habit.map(|habit| habit.1).into_iter().chain(spelled_out);
        let flags = Vec::from_iter(flags.map(|flag| format!("--{flag}")));
        (!flags.is_empty()).then(|| format!("try {}", flags.join(" or ")))
    } else if has("font") && console::has_extension(path, &FONTS) {
        Some(format!("to use that font, give --font {stray}"))
    } else if is_file && has("output") && !has_output && !path.exists() {
        // Advising this for a file that exists would cost the user that file.
        Some(format!("to write that file, use -o {stray}"))
    } else if is_file && path.exists() && has("file") {
        Some(format!("to draw the text in that file, give --file {stray}"))
    } else {
        match name {
            "text" => Some("put quotes round text that has spaces".into()),
            "diff" => Some("it compares two files or two folders".into()),
            _ => (is_file && command.get_positionals().next().is_some())
                .then(|| format!("`fairline {name}` reads one file at a time")),
        }
    }
}
