//! `hopsum compare`: the figures that differ between two drafts.

use std::io::BufWriter;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use hopsum_audit::{Options, audit, compare};
use hopsum_report::{Checked, DraftReport, printable};
use hopsum_solve::Run;
use hopsum_solve::subset::Auto;
use hopsum_tables::{Document, ReadOptions};

use crate::Verdict;
use crate::console::{stdout, text_output};
use crate::input::load;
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
    let (options, names) =
        (args.reading.options(false), [&args.old, &args.new].map(|it| it.to_string_lossy()));
    let read =
        |path, name: &str| read(path, &options).with_context(|| printable(name).into_owned());
    let (old, new) = rayon::join(|| read(&args.old, &names[0]), || read(&args.new, &names[1]));
    let ((old_bytes, old), (new_bytes, new)) = (old?, new?);
    let audit = audit(&old, &Options::default(), &Auto::default(), &Run::default())?;
    let comparison = compare(&old, &new, &audit.ties);
    let verdict = if comparison.changes.is_empty() { Verdict::Clean } else { Verdict::Findings };

    let (old, new) = (Checked::new(&old_bytes, old, audit), Checked::unaudited(&new_bytes, new));
    let report = DraftReport::new([(&names[0], old), (&names[1], new)], comparison);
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

fn read(path: &Path, options: &ReadOptions) -> anyhow::Result<(Vec<u8>, Document)> {
    let bytes = load(path)?;
    let document = hopsum_tables::read(&bytes, &path.to_string_lossy(), options)?;
    let why: String =
        document.notices.first().map(|notice| format!(" ({notice})")).unwrap_or_default();
    ensure!(
        !document.tables.is_empty() || !document.sentences.is_empty(),
        "no figures found, so nothing was compared{}",
        printable(&why)
    );
    Ok((bytes, document))
}
