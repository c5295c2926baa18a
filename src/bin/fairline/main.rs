//! The `fairline` command: arguments and printing. The work is the library's.

mod advice;
mod atlas;
mod completions;
mod console;
mod cut;
mod diff;
mod draw;
#[cfg(feature = "editor")]
mod edit;
mod font;
mod interp;
mod masks;
mod progress;
mod render;
mod shape;
mod table;
mod text;
mod usage;
mod values;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use console::Outcome;

const EXAMPLES: &str = "\
Examples:
  fairline text Fairline --size 96 -o fairline.png
  fairline shape cam.csv -o cam.dxf
  fairline render logo.svg --width 512 -o logo.png
  fairline diff expected.png actual.png -o diff.png";

/// Draws glyphs and CAD shapes through cubic splines, and compares images
#[derive(Parser)]
#[command(name = "fairline", version, max_term_width = 100, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Text(text::Args),
    Shape(shape::Args),
    Render(render::Args),
    Interp(interp::Args),
    Atlas(atlas::Args),
    Font(font::Args),
    Diff(diff::Args),
    #[cfg(feature = "editor")]
    Edit(edit::Args),
    Completions(completions::Args),
}

fn main() -> ExitCode {
    console::exit_code(match Cli::try_parse() {
        Ok(cli) => run(cli.command),
        Err(error) => usage::tell(&error, &Cli::command()),
    })
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Text(args) => text::run(args),
        Command::Shape(args) => shape::run(args),
        Command::Render(args) => render::run(&args),
        Command::Interp(args) => interp::run(args),
        Command::Atlas(args) => atlas::run(args),
        Command::Font(args) => font::run(args),
        Command::Diff(args) => diff::run(args),
        #[cfg(feature = "editor")]
        Command::Edit(args) => edit::run(args),
        Command::Completions(args) => completions::run(&args, Cli::command()),
    }
}
