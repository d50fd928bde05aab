//! `hopsum check`: reads documents, audits their tables and reports.

mod args;
mod batch;
mod outputs;

use std::io::{self, BufWriter};
use std::sync::OnceLock;
use std::time::Duration;

use anyhow::Context;
use hopsum_report::{Report, printable};

pub use self::args::Args;
use self::batch::Batch;
use self::outputs::Outputs;
use crate::Verdict;
use crate::console::{stdout, tell, text_output};
use crate::options::Format;

/// For one subset-sum problem. The audit's own limit on effort is nearly always reached first.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(2);

pub fn run(args: &Args) -> anyhow::Result<Verdict> {
    args.validate()?;
    let outputs = Outputs::plan(args)?;
    let engine = args.common.backend.subset_solver()?;
    let run = args.common.run(DEFAULT_TIME_LIMIT);
    let batch = Batch {
        read: args.read_options(),
        audit: args.audit_options(),
        prior: args.prior.as_deref(),
        engine: &*engine,
        kept: args.pdf.is_some().then(OnceLock::new),
    };
    let results = batch.check_all(&args.files, &run)?;
    let is_interrupted = run.cancel.is_cancelled();

    let mut report = Report::default();
    args.record(&mut report);
    for (path, result) in args.files.iter().zip(results) {
        report.add(&path.to_string_lossy(), result);
    }
    // Neither the reports nor the printed results are lost because the other fails.
    let printed = print(&report, args).context("cannot write to standard output");
    warn(&report);
    if is_interrupted || report.failures().count() == args.files.len() {
        outputs.paths().for_each(|path| tell!("warning: {} was not written", path.display()));
        anyhow::ensure!(!is_interrupted, "interrupted: the results are incomplete");
    } else {
        let original = batch.kept.and_then(OnceLock::into_inner).unwrap_or_default();
        outputs.write(&report, &original, batch.read.password.as_deref())?;
    }
    printed?;
    Ok(verdict(&report))
}

fn print(report: &Report, args: &Args) -> io::Result<()> {
    if args.common.format == Format::Json {
        return report.write_json(BufWriter::with_capacity(1 << 16, stdout()));
    }
    let (out, mut options) = text_output();
    options.verbose = args.verbose;
    report.write_text(out, options)
}

fn warn(report: &Report) {
    for warning in report.warnings() {
        tell!("warning: {}", printable(warning));
    }
    let level = if report.table_count() == 0 { "error" } else { "warning" };
    for path in report.without_tables() {
        tell!("{level}: {}: no tables found, so nothing was checked", printable(path));
    }
    for (path, cause) in report.failures() {
        tell!("error: {}: {}", printable(path), printable(cause));
    }
    for fault in report.prior_faults() {
        tell!("error: {}", printable(&fault));
    }
}

fn verdict(report: &Report) -> Verdict {
    let has_failed = report.failures().next().is_some() || report.prior_faults().next().is_some();
    if has_failed || report.table_count() == 0 {
        Verdict::Failed
    } else if report.finding_count() > 0 || report.without_tables().next().is_some() {
        Verdict::Findings
    } else {
        Verdict::Clean
    }
}
