//! Help in full, and a mistake in the arguments as one line like any other error.

use std::path::Path;
use std::process::ExitCode;

use clap::Command;
use clap::error::{ContextKind, Error, ErrorKind};

use crate::console::{self, Outcome};

/// Flags that other programs have, and the nearest here.
const HABITS: [(&str, &str); 5] = [
    ("--color", "fill"),
    ("--colour", "fill"),
    ("--bg", "background"),
    ("--size", "width"),
    ("--font-size", "size"),
];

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
    // What looks like a long flag was hardly meant as a value.
    let mut tips = paragraphs.flat_map(str::lines).filter(|line| !line.contains("'-- --"));
    let advice = hint.or_else(|| Some(tips.find_map(|t| t.trim().strip_prefix("tip: "))?.into()));
    let name = command.map_or(String::new(), |command| format!(" {}", command.get_name()));
    let advice = advice.unwrap_or_else(|| format!("see `fairline{name} --help`"));
    Err(format!("{cause}; {advice}").into())
}

/// What was probably meant by an argument that the subcommand does not take.
fn hint(stray: &str, command: &Command) -> Option<String> {
    let has = |flag| command.get_arguments().any(|known| known.get_long() == Some(flag));
    if stray.starts_with('-') {
        let (_, flag) = HABITS.iter().find(|&&(habit, flag)| habit == stray && has(flag))?;
        Some(format!("try --{flag}"))
    } else if has("output") && Path::new(stray).extension().is_some_and(|end| !end.is_empty()) {
        Some(format!("to write that file, use -o {stray}"))
    } else {
        (command.get_name() == "text").then(|| "put quotes round text that has spaces".into())
    }
}
