//! The options of `hopsum check`.

use std::path::{Path, PathBuf};

use anyhow::ensure;
use clap::ValueEnum;
use hopsum_report::Report;
use hopsum_tables::{Amount, NumberFormat, Pages, ReadOptions};

use super::DEFAULT_TIME_LIMIT;
use crate::options::{Common, Reading, time_limit_help};

const EXAMPLES: &str = "\
Examples:
  hopsum check annual-report.pdf
  hopsum check annual-report.pdf --pages 40-75 --pdf ticked.pdf
  hopsum check report-2025.pdf --prior report-2024.pdf
  hopsum check draft.docx notes.xlsx --html report.html --xlsx workpaper.xlsx
  hopsum check bilanz.csv --number-format 1.234,56 --strict
  hopsum check filings/*.html --format json > sums.json

Exit status:
  0  no findings
  1  a finding, or one file among several has no table
  2  an error, a wrong prior report, an interrupted run, or no table at all";

/// Flag sums that do not add up, and figures that disagree with each other
///
/// Reads PDF, HTML, Excel (xlsx, xls), OpenDocument (ods), Word (docx), Markdown and CSV.
/// The content decides the format.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg(
    "time_limit",
    time_limit_help("Longest search for the parts of one total", DEFAULT_TIME_LIMIT)
))]
pub struct Args {
    /// The documents to check; - is standard input
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,
    /// Also list every sum and tie that holds, and everything that was not checked
    #[arg(short, long)]
    pub verbose: bool,

    /// Write a self-contained page with the findings and the ticked tables
    #[arg(long, value_name = "OUT", help_heading = "Reports")]
    pub html: Option<PathBuf>,
    /// Write a workpaper in which each sum and tie is a live formula
    #[arg(long, value_name = "OUT", help_heading = "Reports")]
    pub xlsx: Option<PathBuf>,
    /// Write a copy of a PDF with tick marks and comments
    #[arg(long, value_name = "OUT", help_heading = "Reports")]
    pub pdf: Option<PathBuf>,

    /// Tie the comparatives to last year's report, which may be in any format
    #[arg(long, value_name = "FILE", help_heading = "Checking")]
    pub prior: Option<PathBuf>,
    /// Check no ties or ratios within the document
    #[arg(long, help_heading = "Checking")]
    no_ties: bool,
    /// Count a rounding difference as broken
    #[arg(long, conflicts_with = "tolerance", help_heading = "Checking")]
    strict: bool,
    /// Take a difference up to this size, in the printed unit, as rounding
    #[arg(long, value_name = "AMOUNT", value_parser = tolerance, help_heading = "Checking")]
    tolerance: Option<Amount>,
    /// Ignore the layout: try each figure against all the others, as the paper does
    #[arg(long, help_heading = "Checking")]
    layout_free: bool,

    /// The PDF pages to read, such as 3,10-20,41-
    #[arg(long, value_name = "LIST", help_heading = "Reading")]
    pages: Option<Pages>,
    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    pub common: Common,
}

fn tolerance(text: &str) -> Result<Amount, String> {
    let is_plain = text.chars().all(|c| c.is_ascii_digit() || c == '.');
    let amount = NumberFormat::default().parse(text).ok().filter(|_| is_plain);
    amount.ok_or_else(|| "expected an amount of 0 or more, such as 2 or 0.05".to_owned())
}

impl Args {
    /// Refuses files and options that do not go together.
    pub fn validate(&self) -> anyhow::Result<()> {
        let count = self.files.len();
        ensure!(self.pdf.is_none() || count == 1, "--pdf marks one file, but {count} were given");
        let Some(prior) = &self.prior else { return Ok(()) };
        ensure!(count == 1, "--prior goes with one file, but {count} were given");
        ensure!(
            prior != Path::new("-") || *prior != self.files[0],
            "standard input cannot be both the report and the prior report"
        );
        Ok(())
    }

    pub fn read_options(&self) -> ReadOptions {
        let mut options = self.reading.options(self.html.is_some() || self.xlsx.is_some());
        options.pages = self.pages.clone();
        options
    }

    pub fn audit_options(&self) -> hopsum_audit::Options {
        let mut options = hopsum_audit::Options::default();
        options.strict = self.strict;
        options.tolerance = self.tolerance;
        options.layout_free = self.layout_free;
        options.no_ties = self.no_ties;
        options
    }

    /// Records every option that can change a result. The password stays out.
    pub fn record(&self, report: &mut Report) {
        let (common, backend) = (&self.common, &self.common.backend);
        let options = [
            ("prior", text(self.prior.as_ref().map(|path| path.display()))),
            ("no-ties", text(self.no_ties.then_some(true))),
            ("strict", text(self.strict.then_some(true))),
            ("tolerance", text(self.tolerance)),
            ("layout-free", text(self.layout_free.then_some(true))),
            ("pages", text(self.pages.as_ref())),
            ("number-format", text(self.reading.number_format)),
            ("encoding", text(self.reading.encoding)),
            ("delimiter", text(self.reading.delimiter)),
            ("backend", backend.backend.to_possible_value().map(|v| v.get_name().to_owned())),
            ("port", text(backend.port.as_ref().map(|port| port.display()))),
            ("seed", text(Some(common.seed))),
            ("time-limit", text(common.time_limit.map(|limit| limit.as_secs_f64()))),
        ];
        for (name, value) in options {
            if let Some(value) = value {
                report.record_option(name, value);
            }
        }
    }
}

fn text(value: Option<impl ToString>) -> Option<String> {
    value.map(|value| value.to_string())
}
