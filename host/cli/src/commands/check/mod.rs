//! `hopsum check`: reads documents, audits their tables and reports.

mod args;
mod outputs;

use std::io::{self, BufWriter};
use std::sync::OnceLock;

use anyhow::Context;
use hopsum_api::{CHECK_TIME_LIMIT, CheckOptions, Report, Run, Source, SubsetSolver, check_each};
use hopsum_report::printable;

pub use self::args::Args;
use self::outputs::Outputs;
use crate::Verdict;
use crate::console::{stdout, tell, text_output};
use crate::input::source_until;
use crate::options::Format;
use crate::progress::StatusLine;

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let args = &args.with_wildcards_expanded()?;
    args.validate()?;
    let outputs = Outputs::plan(args)?;
    let mut options = args.options()?;
    let engine = args.common.backend.subset_solver()?;
    let mut run = args.common.run(CHECK_TIME_LIMIT);
    let (report, original) = check(args, &mut options, &*engine, &mut run)?;
    let is_interrupted = run.cancel.is_cancelled();
    // Neither the reports nor the printed results are lost because the other fails.
    let printed = print(&report, args).context("cannot write to standard output");
    warn(&report);
    if is_interrupted || report.failures().count() == args.files.len() {
        outputs.paths().for_each(|path| tell!("warning: {} was not written", path.display()));
        anyhow::ensure!(!is_interrupted, "interrupted: the results are incomplete");
    } else {
        let pdf = original.as_ref().map(Source::bytes).unwrap_or_default();
        outputs.write(&report, pdf, options.read.password.as_deref())?;
    }
    printed?;
    Ok(verdict(&report))
}

/// The report, and the file to mark if there is one: a pipe cannot be read again.
fn check(
    args: &Args,
    options: &mut CheckOptions,
    engine: &dyn SubsetSolver,
    run: &mut Run,
) -> anyhow::Result<(Report, Option<Source>)> {
    let names: Vec<_> = args.files.iter().map(|it| it.to_string_lossy().into_owned()).collect();
    let _line = StatusLine::watch(run, if let [name] = &names[..] { name } else { "checking" });
    let prior = args.prior.as_ref().map(|path| (path, source_until(path, &run.cancel)));
    options.prior = prior.as_ref().and_then(|(_, loaded)| loaded.as_ref().ok().cloned());
    let original = OnceLock::new();
    let load = |index: usize| {
        let source = source_until(&args.files[index], &run.cancel)?;
        if args.pdf.is_some() {
            original.get_or_init(|| source.clone());
        }
        Ok(source)
    };
    let mut report = check_each(&names, &load, options, engine, run)?;
    if let Some((path, Err(error))) = prior {
        report.record_missing_prior(&path.to_string_lossy(), &error.without_name());
    }
    args.record(&mut report);
    Ok((report, original.into_inner()))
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
    match report.lapsed_decision_count() {
        0 => {}
        count => tell!(
            "note: {count} decision(s) of the review fit no finding: those figures were mended or changed"
        ),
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
    } else if report.open_finding_count() > 0 || report.without_tables().next().is_some() {
        Verdict::Findings
    } else {
        Verdict::Clean
    }
}
