//! What a run of the checker gives: each input with its result, and how the run was made.

use hopsum_audit::Audit;
use hopsum_tables::Document;
use sha2::{Digest, Sha256};

use crate::summary::Tally;
use crate::view::{FindingView, TableView};

pub(crate) const VERSION: &str = env!("CARGO_PKG_VERSION");

/// A document and its audit.
#[derive(Clone, Debug)]
pub struct Checked {
    pub(crate) sha256: String,
    pub(crate) document: Document,
    pub(crate) audit: Audit,
}

impl Checked {
    /// Joins the `audit` of a `document` to the digest of the `bytes` that it was read from.
    pub fn new(bytes: &[u8], document: Document, audit: Audit) -> Self {
        Self { sha256: sha256(bytes), document, audit }
    }
}

pub(crate) fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The results of one run, ready to be written in any format.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(crate) options: Vec<(String, String)>,
    pub(crate) inputs: Vec<Input>,
    findings: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub path: String,
    pub result: Result<Checked, String>,
    /// The number of each finding of each table.
    numbers: Vec<Vec<usize>>,
    pub tally: Tally,
}

impl Report {
    /// Records an option of the run by its flag, without the dashes. A switch has the value `true`.
    pub fn record_option(&mut self, name: &str, value: impl ToString) {
        self.options.push((name.to_owned(), value.to_string()));
    }

    /// Adds an input: what was found in it, or why it could not be checked.
    pub fn add(&mut self, path: &str, result: Result<Checked, String>) {
        let numbers =
            result.as_ref().map(|it| numbered(&it.audit, self.findings)).unwrap_or_default();
        let mut tally = Tally::default();
        result.iter().flat_map(|checked| &checked.audit.tables).for_each(|table| tally.add(table));
        self.findings += tally.findings;
        self.inputs.push(Input { path: path.to_owned(), result, numbers, tally });
    }

    /// The number of findings in all inputs.
    pub fn finding_count(&self) -> usize {
        self.findings
    }

    /// The number of tables in all inputs.
    pub fn table_count(&self) -> usize {
        self.tally().tables
    }

    /// The inputs that could not be checked, each with the cause.
    pub fn failures(&self) -> impl Iterator<Item = (&str, &str)> {
        self.inputs
            .iter()
            .filter_map(|input| Some((input.path.as_str(), input.result.as_ref().err()?.as_str())))
    }

    /// The inputs that were read, but hold no table of figures.
    pub fn without_tables(&self) -> impl Iterator<Item = &str> {
        let is_empty = |input: &&Input| input.result.is_ok() && input.tally.tables == 0;
        self.inputs.iter().filter(is_empty).map(|input| input.path.as_str())
    }

    /// What the engine wants the user to know, each said once.
    pub fn warnings(&self) -> Vec<&str> {
        let checked = self.inputs.iter().flat_map(|input| &input.result);
        let mut warnings: Vec<_> =
            checked.flat_map(|checked| &checked.audit.warnings).map(String::as_str).collect();
        warnings.sort_unstable();
        warnings.dedup();
        warnings
    }

    pub(crate) fn tally(&self) -> Tally {
        let mut tally = Tally::default();
        let checked = self.inputs.iter().flat_map(|input| &input.result);
        checked.flat_map(|checked| &checked.audit.tables).for_each(|table| tally.add(table));
        tally
    }

    /// The options as they would be typed.
    pub(crate) fn options_line(&self) -> String {
        let typed = self.options.iter().map(|(name, value)| match value.as_str() {
            "true" => format!("--{name}"),
            _ => format!("--{name} {value}"),
        });
        typed.collect::<Vec<_>>().join(" ")
    }
}

impl Input {
    pub fn tables(&self) -> Vec<TableView<'_>> {
        let Ok(checked) = &self.result else { return Vec::new() };
        let tables = checked.audit.tables.iter().zip(&self.numbers);
        (tables.take(checked.document.tables.len()).enumerate())
            .map(|(index, (audit, numbers))| {
                TableView::new(&self.path, &checked.document, index, audit, numbers)
            })
            .collect()
    }
}

/// Numbers a document's findings, the surest first, on from those of the documents `before` it.
/// Those that are equally sure stay in reading order.
fn numbered(audit: &Audit, before: usize) -> Vec<Vec<usize>> {
    let mut numbers: Vec<_> = audit.tables.iter().map(|it| vec![0; it.findings.len()]).collect();
    let findings = audit.tables.iter().flat_map(|table| &table.findings);
    let mut ranked: Vec<_> = findings.zip(numbers.iter_mut().flatten()).collect();
    ranked.sort_by(|(a, _), (b, _)| b.odds.total_cmp(&a.odds));
    (before + 1..).zip(ranked).for_each(|(rank, (_, number))| *number = rank);
    numbers
}

/// The findings of these tables by their numbers, and so the surest first.
pub(crate) fn findings<'a>(tables: &'a [TableView<'a>]) -> Vec<FindingView<'a>> {
    let mut findings: Vec<_> = tables.iter().flat_map(TableView::findings).collect();
    findings.sort_by_key(|finding| finding.number);
    findings
}
