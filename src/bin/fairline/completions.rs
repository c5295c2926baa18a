//! `fairline completions`.

use std::process::ExitCode;

use clap_complete::{Generator, Shell};

use crate::console::{self, Outcome};

const EXAMPLES: &str = "\
Examples:
  fairline completions bash > ~/.local/share/bash-completion/completions/fairline
  fairline completions zsh > ~/.zfunc/_fairline
  fairline completions fish > ~/.config/fish/completions/fairline.fish";

/// Print a script that completes subcommands and flags in a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    shell: Shell,
}

pub fn run(args: &Args, mut command: clap::Command) -> Outcome {
    command.set_bin_name("fairline");
    command.build();
    // Some of the generators panic on a failed write, so they write to memory.
    let mut script = Vec::new();
    args.shell.try_generate(&command, &mut script)?;
    console::print(|out| Ok(out.write_all(&script)?))?;
    Ok(ExitCode::SUCCESS)
}
