//! `hopsum compare`: the figures that differ between two drafts.

use std::io::BufWriter;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, ensure};
use hopsum_report::printable;

use crate::Verdict;
use crate::console::{stdout, text_output};
use crate::input::source;
use crate::options::{Format, Reading};

const EXAMPLES: &str = "\
Examples:
  hopsum compare draft-3.docx draft-4.docx
  hopsum compare approved.docx printers-proof.pdf --format json

Exit status:
  0  no figure differs
  1  a figure was changed, added or removed
  2  an error, or a draft without figures";

/// List the figures that differ between two drafts, and where an old value still stands
///
/// Compares tables and sentences. The drafts may be in any two formats that `check` reads.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The earlier draft; - is standard input
    old: PathBuf,
    /// The later draft
    new: PathBuf,
    /// How to print the results
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: &Args) -> anyhow::Result<Verdict> {
    ensure!(
        args.old != Path::new("-") || args.old != args.new,
        "standard input cannot be both drafts"
    );
    let options = args.reading.options(false);
    let compare = || hopsum_api::compare(&source(&args.old)?, &source(&args.new)?, &options);
    let report = compare().map_err(|error| anyhow!("{}", printable(&error.to_string())))?;
    let verdict = if report.change_count() == 0 { Verdict::Clean } else { Verdict::Findings };
    let printed = match args.format {
        Format::Json => report.write_json(BufWriter::new(stdout())),
        Format::Text => {
            let (out, options) = text_output();
            report.write_text(out, options)
        }
    };
    printed.context("cannot write to standard output")?;
    Ok(verdict)
}
