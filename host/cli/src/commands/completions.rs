//! `hopsum completions`

use std::io::Write;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::console::stdout;
use crate::{Cli, Verdict};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hopsum completions bash > ~/.local/share/bash-completion/completions/hopsum
  hopsum completions fish > ~/.config/fish/completions/hopsum.fish")]
pub struct Args {
    shell: Shell,
}

pub fn run(args: &Args) -> anyhow::Result<Verdict> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "hopsum", &mut script);
    stdout().write_all(&script)?;
    Ok(Verdict::Clean)
}
