//! Standard streams and exit codes. Nothing here panics on a closed pipe, as `println!` does.

use std::collections::HashSet;
use std::fmt::Display;
use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

/// Any failure. It is printed as one line.
pub type Failure = Box<dyn std::error::Error>;

/// How a subcommand ended.
pub type Outcome = Result<ExitCode, Failure>;

pub const FAILED: u8 = 2;

pub fn exit_code(outcome: Outcome) -> ExitCode {
    outcome.unwrap_or_else(|failure| {
        error(failure);
        ExitCode::from(FAILED)
    })
}

pub fn error(message: impl Display) {
    say("error", message);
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
    for character in crate::advice::with_flags(&message.to_string()).chars() {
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

/// Whether a path ends as only a folder's does.
pub fn names_folder(path: &Path) -> bool {
    path.to_string_lossy().ends_with(std::path::is_separator)
}

/// Whether a path has one of these extensions, in any case.
pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|e| found.eq_ignore_ascii_case(e)))
}

pub fn create_folder(path: &Path) -> Result<(), Failure> {
    fs::create_dir_all(path).map_err(|error| format!("{}: {error}", path.display()).into())
}

/// Refuses an output that is one of the inputs, by whatever name.
pub fn spare_inputs(
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    outputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), Failure> {
    // Standard input may be redirected from a file, to which Linux has this link.
    let real = |path: &Path| identity(if is_standard(path) { "/dev/stdin".as_ref() } else { path });
    let inputs: HashSet<_> = inputs.into_iter().filter_map(|path| real(path.as_ref())).collect();
    for output in outputs {
        let path = output.as_ref();
        if !is_standard(path) && path.is_file() && real(path).is_some_and(|p| inputs.contains(&p)) {
            let path = path.display();
            return Err(format!("{path}: it is an input, so it is not overwritten").into());
        }
    }
    Ok(())
}

/// What all the names of one file share, hard links too.
#[cfg(unix)]
fn identity(path: &Path) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().map(|found| (found.dev(), found.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<std::path::PathBuf> {
    fs::canonicalize(path).ok()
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
    if is_standard(path) {
        print(content)
    } else if names_folder(path) {
        Err(format!("{}: this names a folder; add a name for the file", path.display()).into())
    } else {
        Ok(fairline::write_file(path, content)?)
    }
}
