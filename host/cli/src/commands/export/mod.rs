//! `hopsum export`: problems as models for other samplers.

pub mod source;
mod totals;

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use hopsum_solve::qubo::file::{Export, Format, Vartype};

use self::source::{Entry, Source, SourceArgs};
use super::qubo::files::Output;
use crate::Verdict;
use crate::console::tell;

const EXAMPLES: &str = "\
Examples:
  hopsum export amounts.txt --target 1234.56 --to bqm-json -o model.json
  hopsum export examples/qubo/balance.csv --to bqm-json -o models
  hopsum export problems.jsonl --to coo --form ising -o models
  hopsum export G1.txt --to qubo -o G1.qubo

Variable i is labelled with the integer i. `hopsum import` reads the samples back.";

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum To {
    /// dimod's BinaryQuadraticModel as JSON; only this keeps the offset
    BqmJson,
    /// dimod's lines of "i j bias"
    Coo,
    /// qbsolv's .qubo
    Qubo,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Form {
    /// Over 0 and 1
    Qubo,
    /// Over -1 and 1
    Ising,
}

/// Write problems as models for D-Wave's Ocean and other samplers
///
/// FILE is a list of amounts with --target, JSON Lines, a model, or a document with tables.
/// JSON Lines give one model for each line, and a document gives one for each total.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The problem; - is standard input
    file: PathBuf,
    /// The format to write
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t = To::BqmJson)]
    to: To,
    /// The variables to write [default: a model's own, or else qubo]
    #[arg(long, value_enum)]
    form: Option<Form>,
    /// The file to write, or a folder for several models; - is standard output
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    source: SourceArgs,
}

pub fn run(args: &Args) -> anyhow::Result<Verdict> {
    ensure!(
        (args.to, args.form) != (To::Qubo, Some(Form::Ising)),
        "a .qubo file has no Ising form; use --to bqm-json or --to coo"
    );
    let (name, source) = args.source.read(&args.file)?;
    let names_folder =
        args.output.is_dir() || args.output.to_string_lossy().ends_with(std::path::is_separator);
    match source {
        Source::Model(model) => {
            let export = Export::of_model(&model, args.vartype(model.vartype()));
            args.write(&export.with_context(|| name.clone())?, &name, &args.output)?;
        }
        Source::Sums(entries) if entries.len() == 1 && !names_folder => {
            args.write_sum(&entries[0], &args.output)?
        }
        Source::Sums(entries) => return args.write_folder(&entries, &name),
    }
    Ok(Verdict::Clean)
}

impl Args {
    fn format(&self) -> (Format, &'static str) {
        match self.to {
            To::BqmJson => (Format::BqmJson, "json"),
            To::Coo => (Format::Coo, "coo"),
            To::Qubo => (Format::Qbsolv, "qubo"),
        }
    }

    fn vartype(&self, own: Vartype) -> Vartype {
        match self.form {
            Some(Form::Ising) => Vartype::Spin,
            None if self.to != To::Qubo => own,
            _ => Vartype::Binary,
        }
    }

    /// One problem that cannot be written does not stop the rest.
    fn write_folder(&self, entries: &[Entry], name: &str) -> anyhow::Result<Verdict> {
        let (folder, count) = (&self.output, entries.len());
        ensure!(
            folder != Path::new("-"),
            "{name} has {count} problems; name a folder with -o, or choose one with --only N"
        );
        std::fs::create_dir_all(folder).with_context(|| {
            format!("cannot make the folder {} for {count} model(s)", folder.display())
        })?;
        let mut verdict = Verdict::Clean;
        for entry in entries {
            let path = folder.join(entry.file_stem()).with_extension(self.format().1);
            if let Err(error) = self.write_sum(entry, &path) {
                tell!("error: {error:#}");
                verdict = Verdict::Failed;
            }
        }
        Ok(verdict)
    }

    fn write_sum(&self, entry: &Entry, path: &Path) -> anyhow::Result<()> {
        let title = entry.problem.title();
        let export = Export::of_sum(&entry.problem.sum, self.vartype(Vartype::Binary));
        self.write(&export.with_context(|| title.clone())?, &title, path)
    }

    fn write(&self, export: &Export, subject: &str, path: &Path) -> anyhow::Result<()> {
        let (format, output) = (self.format().0, Output::new(path, &self.file)?);
        output.write(|out| export.write(format, out))?;
        if let Output::File(path) = output {
            tell!("wrote {} ({} variables)", path.display(), export.variables());
        }
        for caveat in export.caveats(format) {
            tell!("{}: {subject}: {caveat}", if caveat.is_warning() { "warning" } else { "note" });
        }
        Ok(())
    }
}
