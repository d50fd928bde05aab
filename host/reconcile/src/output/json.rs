//! The reconciliation as JSON. Outside scripts rely on these names.

use std::io::{self, Write};

use serde::Serialize;

use crate::{Confidence, Match, Reconciliation};

const VERSION: u32 = 1;

#[derive(Serialize)]
struct Whole<'a> {
    version: u32,
    hopsum: &'static str,
    complete: bool,
    backend: &'static str,
    days: u16,
    tolerance: String,
    signs: String,
    left: File<'a>,
    right: File<'a>,
    summary: Summary,
    matches: Vec<Matched>,
    unmatched: Sides<Vec<Row>>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct File<'a> {
    path: &'a str,
    sheet: Option<&'a str>,
    sha256: &'a str,
    entries: usize,
    left_out: Vec<LeftOut<'a>>,
}

#[derive(Serialize)]
struct LeftOut<'a> {
    line: usize,
    reason: &'static str,
    label: &'a str,
    value: Option<String>,
}

#[derive(Serialize)]
struct Summary {
    sure: usize,
    possible: usize,
    total: Sides<String>,
    difference: String,
    open: Sides<String>,
    within_matches: String,
    unexplained: String,
}

#[derive(Serialize)]
struct Sides<T> {
    left: T,
    right: T,
}

#[derive(Serialize)]
struct Matched {
    confidence: &'static str,
    left: Vec<Row>,
    right: Vec<Row>,
    difference: String,
    basis: &'static str,
    margin: f64,
    rivals: Vec<Sides<Vec<usize>>>,
    more_rivals: bool,
}

#[derive(Serialize)]
struct Row {
    line: usize,
    label: String,
    value: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    date: Option<String>,
}

impl<T> Sides<T> {
    fn each(of: impl Fn(usize) -> T) -> Self {
        Self { left: of(0), right: of(1) }
    }
}

impl Reconciliation {
    /// Writes one line of JSON.
    ///
    /// # Errors
    /// If the output fails.
    pub fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        self.json_to(&mut out)
    }

    fn json_to(&self, out: &mut dyn Write) -> io::Result<()> {
        let proof = &self.proof;
        let whole = Whole {
            version: VERSION,
            hopsum: env!("CARGO_PKG_VERSION"),
            complete: self.is_complete,
            backend: self.backend,
            days: self.options.days,
            tolerance: self.options.tolerance.to_string(),
            signs: self.signs.to_string(),
            left: self.file(0),
            right: self.file(1),
            summary: Summary {
                sure: self.count(Confidence::Sure),
                possible: self.count(Confidence::Possible),
                total: Sides::each(|side| proof.totals[side].to_string()),
                difference: proof.difference.to_string(),
                open: Sides::each(|side| proof.open[side].to_string()),
                within_matches: proof.within_matches.to_string(),
                unexplained: proof.unexplained.to_string(),
            },
            matches: self.matches.iter().map(|it| self.matched(it)).collect(),
            unmatched: Sides::each(|side| self.rows(side, &self.open[side])),
            warnings: &self.warnings,
        };
        let mut out = io::BufWriter::with_capacity(1 << 16, out);
        serde_json::to_writer(&mut out, &whole)?;
        writeln!(out)?;
        out.flush()
    }

    fn file(&self, side: usize) -> File<'_> {
        let ledger = self.ledger(side);
        let left_out = ledger.left_out.iter().map(|it| LeftOut {
            line: it.line,
            reason: it.reason.name(),
            label: &it.text,
            value: it.amount.map(|amount| amount.to_string()),
        });
        File {
            path: &ledger.name,
            sheet: ledger.sheet.as_deref(),
            sha256: &self.lists[side].sha256,
            entries: ledger.entries.len(),
            left_out: left_out.collect(),
        }
    }

    fn matched(&self, it: &Match) -> Matched {
        let lines = |side: usize, entries: &[usize]| {
            entries.iter().map(|&entry| self.entry(side, entry).line).collect()
        };
        let rivals = it
            .rivals
            .iter()
            .map(|it| Sides { left: lines(0, &it.left), right: lines(1, &it.right) });
        Matched {
            confidence: it.confidence.name(),
            left: self.rows(0, &it.left),
            right: self.rows(1, &it.right),
            difference: it.difference.to_string(),
            basis: it.basis.name(),
            margin: (it.margin * 10.0).floor() / 10.0,
            rivals: rivals.collect(),
            more_rivals: it.has_more_rivals,
        }
    }

    fn rows(&self, side: usize, entries: &[usize]) -> Vec<Row> {
        let row = |&entry: &usize| {
            let entry = self.entry(side, entry);
            Row {
                line: entry.line,
                label: self.ledger(side).label(entry),
                value: entry.amount.to_string(),
                date: entry.date.map(|date| date.to_string()),
            }
        };
        entries.iter().map(row).collect()
    }
}
