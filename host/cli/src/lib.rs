//! The `hopsum` command: arguments, printing and progress.
//!
//! It is a library only so that the Python package can hold it. Programs use `hopsum-api`.

// These macros panic on a closed pipe; `console` does not.
#![deny(clippy::print_stdout, clippy::print_stderr)]

mod backend;
mod commands;
mod console;
mod draft;
mod input;
mod options;
mod problem_file;
mod progress;
mod wildcards;

use std::ffi::OsString;
use std::io::Write;

use clap::{Parser, Subcommand};

use crate::console::tell;

/// Finds the sums in financial reports and flags the broken ones.
#[derive(Parser)]
#[command(
    name = "hopsum",
    version,
    after_help = "\
Examples:
  hopsum check report.pdf --html report.html      re-add and tie out a report
  hopsum compare draft-3.docx draft-4.pdf         which figures have changed?
  hopsum reconcile bank.csv ledger.xlsx           match two lists
  hopsum solve invoices.csv --target 7,412.35     which amounts make this total?
  hopsum qubo problem.qubo                        minimise a QUBO
  hopsum board flash --board icebreaker           put the annealer on an FPGA

`hopsum COMMAND --help` has more.
Exit status: 0 nothing wrong, 1 a finding, a changed figure, an open item or a problem
without a solution, 2 an error."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(commands::check::Args),
    Compare(commands::compare::Args),
    Reconcile(Box<commands::reconcile::Args>),
    Solve(commands::solve::Args),
    Qubo(commands::qubo::Args),
    Export(commands::export::Args),
    Import(commands::import::Args),
    Board(commands::board::Args),
    Completions(commands::completions::Args),
}

/// How a command ended. The number is the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    /// Done, and nothing is wrong.
    Clean = 0,
    /// A broken sum, or a problem left without a solution.
    Findings = 1,
    /// An error that the command has already printed.
    Failed = 2,
}

/// Runs the command once, and gives its exit status. The first argument is the program's name.
pub fn run(arguments: Vec<OsString>) -> u8 {
    let result = match Cli::parse_from(arguments).command {
        Command::Check(args) => commands::check::run(args),
        Command::Compare(args) => commands::compare::run(&args),
        Command::Reconcile(args) => commands::reconcile::run(&args),
        Command::Solve(args) => commands::solve::run(&args),
        Command::Qubo(args) => commands::qubo::run(&args),
        Command::Export(args) => commands::export::run(&args),
        Command::Import(args) => commands::import::run(&args),
        Command::Board(args) => commands::board::run(&args),
        Command::Completions(args) => commands::completions::run(&args),
    };
    let verdict = result.unwrap_or_else(|error| {
        tell!("error: {error:#}");
        Verdict::Failed
    });
    // Python's exit would not do it.
    let _ = std::io::stdout().flush();
    verdict as u8
}
