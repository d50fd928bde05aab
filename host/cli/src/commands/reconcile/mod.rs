//! `hopsum reconcile`: matches two lists and writes the reconciliation.

mod reading;

use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, ensure};
use hopsum_api::{
    MatchOptions, MatchTolerance, RECONCILE_TIME_LIMIT, ReconcileOptions, Reconciliation, Signs,
};
use hopsum_report::printable;

use self::reading::Reading;
use crate::Verdict;
use crate::console::{stdout, tell, text_output};
use crate::draft::{Draft, output_target};
use crate::input::source_until;
use crate::options::{Common, Format, time_limit_help};
use crate::progress::StatusLine;

const EXAMPLES: &str = "\
Examples:
  hopsum reconcile bank.csv ledger.xlsx --xlsx reconciliation.xlsx
  hopsum reconcile payouts.csv sales.csv --days 7 --tolerance 2.9%+0.30
  hopsum reconcile bank.csv journal.csv --right-amount Gross --right-where Account=1200

A column is given by its heading, or by its number counted from 1.

Exit status:
  0  every line is in a sure match
  1  a line is open, or a match is only possible
  2  an error, or the run was interrupted";

/// Match a bank statement with a ledger, and list what is left open
///
/// Finds the columns and the signs itself, and matches one line or several with one or several. A
/// match is sure only if it is far too good to be luck.
#[derive(clap::Args)]
#[command(
    after_help = EXAMPLES,
    mut_arg("time_limit", time_limit_help("Time for one subset-sum problem", RECONCILE_TIME_LIMIT))
)]
pub struct Args {
    /// One list, such as the bank statement: a CSV file or a workbook; - is standard input
    left: PathBuf,
    /// The other list, such as the cash book or the open items
    right: PathBuf,
    /// The most days between a payment and a line that it settles
    #[arg(long, value_name = "N", default_value_t = MatchOptions::DEFAULT_DAYS)]
    days: u16,
    /// How far the sides of a match may differ, as by a fee: 15.00, 2.5% or 2.9%+0.30
    #[arg(long, value_name = "AMOUNT")]
    tolerance: Option<MatchTolerance>,
    /// How the signs of the two lists relate: same or opposite [default: worked out]
    #[arg(long, value_name = "HOW")]
    signs: Option<Signs>,
    /// Write the reconciliation as a workbook with formulas
    #[arg(long, value_name = "FILE")]
    xlsx: Option<PathBuf>,
    /// Also show by how many bits each match beats chance and its rivals
    #[arg(short, long)]
    verbose: bool,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(args: &Args) -> anyhow::Result<Verdict> {
    ensure!(
        args.left != Path::new("-") || args.left != args.right,
        "standard input cannot be both lists"
    );
    let target = args.xlsx.as_ref().map(|given| output_target(given, &[&args.left, &args.right]));
    let target = target.transpose()?;
    let result = reconcile(args)?;
    // Neither the workbook nor the printed results are lost because the other fails.
    let printed = if args.common.format == Format::Json {
        result.write_json(stdout())
    } else {
        let (out, mut options) = text_output();
        options.verbose = args.verbose;
        result.write_text(out, options)
    };
    result.warnings.iter().for_each(|warning| tell!("warning: {}", printable(warning)));
    if let Some((given, target)) = args.xlsx.as_ref().zip(target) {
        write_workbook(&result, &target)
            .with_context(|| format!("cannot write {}", given.display()))?;
    }
    printed.context("cannot write to standard output")?;
    ensure!(result.is_complete, "interrupted: open lines may still have a match");
    Ok(if result.is_settled() { Verdict::Clean } else { Verdict::Findings })
}

fn reconcile(args: &Args) -> anyhow::Result<Reconciliation> {
    let mut options = ReconcileOptions::default();
    [options.left, options.right] = args.reading.0.clone();
    options.matching.days = args.days;
    options.matching.tolerance = args.tolerance.unwrap_or_default();
    options.matching.signs = args.signs;
    let engine = args.common.backend.subset_solver()?;
    let mut run = args.common.run(RECONCILE_TIME_LIMIT);
    let _status = StatusLine::watch(&mut run, "reconcile");
    let source = |path: &Path| source_until(path, &run.cancel);
    let both = || {
        hopsum_api::reconcile(&source(&args.left)?, &source(&args.right)?, &options, &*engine, &run)
    };
    both().map_err(|error| anyhow!("{}", printable(&error.to_string())))
}

fn write_workbook(result: &Reconciliation, target: &Path) -> anyhow::Result<()> {
    let mut bytes = Vec::new();
    result.write_xlsx(&mut bytes)?;
    Ok(Draft::new(target, bytes)?.put_in_place()?)
}
