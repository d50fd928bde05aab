//! The reconciliation for a terminal. What needs attention comes last, where it stays in sight.

use std::io::{self, Write};

use hopsum_ledger::{Amount, NumberFormat};
use hopsum_report::{TextOptions, printable};

use super::{INTERRUPTED, SIDES, counted};
use crate::{Confidence, Match, Reconciliation};

const BOLD: &str = "1";
const DIM: &str = "2";
const GREEN: &str = "1;32";
const YELLOW: &str = "1;33";

impl Reconciliation {
    /// Writes the matches, the open lines and the proof. `verbose` adds each match's margin.
    ///
    /// # Errors
    /// If the output fails.
    pub fn write_text(&self, mut out: impl Write, options: TextOptions) -> io::Result<()> {
        Page::new(self, &mut out, options).write()
    }
}

struct Page<'a> {
    of: &'a Reconciliation,
    out: &'a mut dyn Write,
    options: TextOptions,
    line_width: usize,
    date_width: usize,
    amount_width: usize,
}

impl<'a> Page<'a> {
    fn new(of: &'a Reconciliation, out: &'a mut dyn Write, options: TextOptions) -> Self {
        let entries = || {
            [0, 1]
                .into_iter()
                .flat_map(|side| (0..of.ledger(side).entries.len()).map(move |it| (side, it)))
        };
        let last_line =
            entries().map(|(side, entry)| of.entry(side, entry).line).max().unwrap_or(0);
        let has_dates = entries().any(|(side, entry)| of.entry(side, entry).date.is_some());
        let amounts = || entries().map(|(side, entry)| of.turned(side, entry));
        let widest = [amounts().min(), amounts().max()]
            .into_iter()
            .flatten()
            .map(|it| written(of, it).len());
        Self {
            line_width: last_line.to_string().len(),
            date_width: if has_dates { "2026-01-31  ".len() } else { 0 },
            amount_width: widest.max().unwrap_or(0),
            of,
            out,
            options,
        }
    }

    fn write(mut self) -> io::Result<()> {
        let of = self.of;
        for confidence in [Confidence::Sure, Confidence::Possible] {
            let matches = (1..).zip(&of.matches).filter(|(_, it)| it.confidence == confidence);
            for (number, it) in matches {
                self.matched(number, it)?;
            }
            if of.count(confidence) > 0 {
                self.line("", "")?;
            }
        }
        for side in [0, 1].into_iter().filter(|&side| !of.ledger(side).left_out.is_empty()) {
            self.line(BOLD, &format!("Left out of {}", of.ledger(side).name))?;
            for row in &of.ledger(side).left_out {
                self.line(
                    DIM,
                    &format!("{}{}: {}", self.place(side, row.line), row.reason, row.text),
                )?;
            }
            self.line("", "")?;
        }
        for side in [0, 1].into_iter().filter(|&side| !of.open[side].is_empty()) {
            self.line(YELLOW, &format!("Open in {}", of.ledger(side).name))?;
            of.open[side].iter().try_for_each(|&entry| self.entry(side, entry))?;
            self.line("", "")?;
        }
        for (heading, text) in of.record() {
            self.line("", &format!("{:<9}{text}", format!("{heading}:")))?;
        }
        self.line("", "")?;
        self.proof()?;
        self.line("", "")?;
        self.verdict()?;
        self.out.flush()
    }

    /// All text passes through here.
    fn line(&mut self, colour: &str, text: &str) -> io::Result<()> {
        let text = printable(text.trim_end());
        if self.options.colour && !colour.is_empty() {
            writeln!(self.out, "\x1b[{colour}m{text}\x1b[0m")
        } else {
            writeln!(self.out, "{text}")
        }
    }

    fn place(&self, side: usize, line: usize) -> String {
        format!("  {:<5} {line:>width$}  ", SIDES[side], width = self.line_width)
    }

    fn entry(&mut self, side: usize, index: usize) -> io::Result<()> {
        let entry = self.of.entry(side, index);
        let text = format!(
            "{}{:<date_width$}{:>amount_width$}  {}",
            self.place(side, entry.line),
            entry.date.map(|date| date.to_string()).unwrap_or_default(),
            written(self.of, self.of.turned(side, index)),
            self.of.details(side, index).replace(['\r', '\n', '\t'], " "),
            date_width = self.date_width,
            amount_width = self.amount_width,
        );
        self.line("", &text)
    }

    fn matched(&mut self, number: usize, it: &Match) -> io::Result<()> {
        let mut heading =
            format!("Match {number}: {}, by {}", it.confidence.name(), it.basis.name());
        if it.difference != Amount::ZERO {
            heading += &format!(", with a difference of {}", written(self.of, it.difference));
        }
        if self.options.verbose {
            heading += &format!(" (margin {:.1} bits)", it.margin);
        }
        let is_sure = it.confidence == Confidence::Sure;
        self.line(if is_sure { GREEN } else { YELLOW }, &heading)?;
        it.entries().try_for_each(|(side, entry)| self.entry(side, entry))?;
        if is_sure { Ok(()) } else { self.line(DIM, &format!("  {}", self.of.doubt(it))) }
    }

    fn proof(&mut self) -> io::Result<()> {
        let (of, proof) = (self.of, &self.of.proof);
        let lines = |count: usize| counted(count, "line", "lines");
        let differing = of.matches.iter().filter(|it| it.difference != Amount::ZERO).count();
        let rows = [
            ("", format!("Left total, {}", lines(of.ledger(0).entries.len())), proof.totals[0]),
            ("", format!("Right total, {}", lines(of.ledger(1).entries.len())), proof.totals[1]),
            (BOLD, "Difference".to_owned(), proof.difference),
            ("", format!("  Open on the left, {}", lines(of.open[0].len())), proof.open[0]),
            ("", format!("  Less open on the right, {}", lines(of.open[1].len())), -proof.open[1]),
            (
                "",
                format!("  Differences in {}", counted(differing, "match", "matches")),
                proof.within_matches,
            ),
            (BOLD, "Unexplained".to_owned(), proof.unexplained),
        ];
        let rows = rows.map(|(colour, label, amount)| (colour, label, written(of, amount)));
        let label_width = rows.iter().map(|row| row.1.len()).max().unwrap_or(0);
        let width = rows.iter().map(|row| row.2.len()).max().unwrap_or(0);
        rows.iter().try_for_each(|(colour, label, amount)| {
            self.line(colour, &format!("{label:<label_width$}  {amount:>width$}"))
        })
    }

    fn verdict(&mut self) -> io::Result<()> {
        let of = self.of;
        let verdict = format!(
            "{}, {} to confirm, {} open.",
            counted(of.count(Confidence::Sure), "sure match", "sure matches"),
            of.count(Confidence::Possible),
            counted(of.open[0].len() + of.open[1].len(), "line", "lines"),
        );
        self.line(if of.is_settled() { GREEN } else { YELLOW }, &verdict)?;
        if of.is_complete { Ok(()) } else { self.line(YELLOW, INTERRUPTED) }
    }
}

/// With grouped digits, and the left list's decimal mark.
fn written(of: &Reconciliation, amount: Amount) -> String {
    let is_comma = of.ledger(0).number_format == NumberFormat::Comma;
    let (decimal, group) = if is_comma { (",", '.') } else { (".", ',') };
    let plain = amount.to_string();
    let (mut at, mut text) = (plain.find('.').unwrap_or(plain.len()), plain.replace('.', decimal));
    while at > usize::from(amount < Amount::ZERO) + 3 {
        at -= 3;
        text.insert(at, group);
    }
    text
}
