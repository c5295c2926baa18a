//! Standard streams and exit codes. Nothing here panics on a closed pipe, as `println!` does.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::error::ErrorKind;

/// Any failure. It is printed as one line.
pub type Failure = Box<dyn std::error::Error>;

/// How a subcommand ended.
pub type Outcome = Result<ExitCode, Failure>;

const FAILED: u8 = 2;

pub fn exit_code(outcome: Outcome) -> ExitCode {
    outcome.unwrap_or_else(|failure| {
        say("error", failure);
        ExitCode::from(FAILED)
    })
}

/// Prints help in full, and a wrong value as one line like any other error.
pub fn usage(error: &clap::Error) -> ExitCode {
    if error.kind() == ErrorKind::ValueValidation {
        let text = error.render().to_string();
        let line = text.lines().next().unwrap_or_default();
        return exit_code(Err(line.trim_start_matches("error: ").into()));
    }
    let printed = error.print().is_ok();
    if printed && !error.use_stderr() { ExitCode::SUCCESS } else { ExitCode::from(FAILED) }
}

pub fn warn(message: impl Display) {
    say("warning", message);
}

pub fn note(message: impl Display) {
    say("note", message);
}

fn say(label: &str, message: impl Display) {
    // Messages quote users' files, which must not start a new line or drive the terminal.
    let mut line = format!("{label}: ");
    for character in message.to_string().chars() {
        if character.is_control() {
            line.extend(character.escape_default());
        } else {
            line.push(character);
        }
    }
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(io::stderr(), "{line}");
}

/// Whether a path is `-`, which stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Writes results to standard output.
pub fn print(content: impl FnOnce(&mut dyn Write) -> fairline::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let written = content(&mut out).and_then(|()| Ok(out.flush()?));
    written.or_else(|error| match error.kind() {
        // The reader, such as `head`, has all that it wants.
        fairline::ErrorKind::Io(io::ErrorKind::BrokenPipe) => Ok(()),
        fairline::ErrorKind::Io(_) => Err(format!("standard output: {error}").into()),
        _ => Err(error.into()),
    })
}

/// Writes to a file, whole or not at all, or to standard output for `-`.
pub fn write(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> fairline::Result<()>,
) -> Result<(), Failure> {
    if is_standard(path) { print(content) } else { Ok(fairline::write_file(path, content)?) }
}
