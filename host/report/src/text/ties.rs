//! Ties in the terminal: each figure on a line, with its place under it.

use std::io::{self, Write};

use hopsum_audit::Spot;

use super::{BOLD, DIM, MAX_WORKINGS_SHOWN, Page, RED, YELLOW, aside, colour_of};
use crate::document::DocumentView;
use crate::marks::Tick;
use crate::ties::{Printing, TieFindingView, TieView};
use crate::working::Role;

const MAX_MOVED_SHOWN: usize = 24;

impl<W: Write> Page<W> {
    pub(super) fn tie_finding(&mut self, finding: TieFindingView<'_>) -> io::Result<()> {
        let is_restatement = finding.finding.is_restatement;
        let lead = if is_restatement { "restated: " } else { "differs: " };
        self.line(&[(RED, lead), (BOLD, &finding.headline())])?;
        self.whereabouts(&finding.document.input.path, finding.figure())?;
        if is_restatement {
            self.movement(finding)?;
        } else {
            self.tie_working(finding.first_tie(), finding.suspect_spot())?;
        }
        self.line(&[(BOLD, "  why: "), ("", finding.basis())])?;
        self.also(finding.other_ties().skip(usize::from(!is_restatement)), finding.suspect_spot())?;
        if let Some(suspect) = finding.suspect() {
            self.line(&[(YELLOW, "  suspect: "), ("", &suspect.sentence())])?;
        }
        Ok(())
    }

    fn whereabouts(&mut self, path: &str, figure: Printing<'_>) -> io::Result<()> {
        self.line(&[("", &format!("  {path}: {}", figure.place())), (DIM, &aside(figure.title()))])
    }

    /// The further ties that a finding breaks.
    pub(super) fn also<'a>(
        &mut self,
        ties: impl Iterator<Item = TieView<'a>>,
        suspect: Option<Spot>,
    ) -> io::Result<()> {
        for (index, tie) in ties.enumerate() {
            self.line(&[(BOLD, "  also differs: "), ("", &tie.headline())])?;
            if index < self.at_most(MAX_WORKINGS_SHOWN) {
                self.tie_working(tie, suspect)?;
            }
        }
        Ok(())
    }

    fn tie_working(&mut self, tie: TieView<'_>, suspect: Option<Spot>) -> io::Result<()> {
        let lines = tie.working();
        let width = lines.iter().map(|line| line.amount.chars().count()).max().unwrap_or(0);
        for line in lines {
            let text = format!("    {:1} {:>width$}  {}", line.operator, line.amount, line.label);
            let colour = if line.role == Role::Result { BOLD } else { "" };
            let is_suspect = line.cell.is_some_and(|figure| Some(figure.spot) == suspect);
            let note = is_suspect.then_some((YELLOW, "  <- suspect"));
            self.line(&Vec::from_iter([(colour, &*text)].into_iter().chain(note)))?;
            if let Some(figure) = line.cell.filter(|_| tie.is_spread()) {
                let place = figure.place() + &aside(figure.title());
                self.line(&[(DIM, &format!("        {:width$}  {place}", ""))])?;
            }
        }
        Ok(())
    }

    fn movement(&mut self, finding: TieFindingView<'_>) -> io::Result<()> {
        let moved = finding.moved();
        if let Some(earlier) = moved.first().map(|tie| tie.figure(1)) {
            let place = format!("  against the {}", earlier.place());
            self.line(&[("", &place), (DIM, &aside(earlier.title()))])?;
        }
        let shown = moved.len().min(self.at_most(MAX_MOVED_SHOWN));
        let mut rows = vec![(DIM, ["Prior", "Now", "Difference"].map(String::from), String::new())];
        rows.extend(moved[..shown].iter().map(|tie| ("", tie.movement(), tie.figure(0).name())));
        if moved.len() > shown {
            let more = format!("{} more; --verbose lists them", moved.len() - shown);
            rows.push(("", ["…"; 3].map(String::from), more));
        }
        let nets = finding.nets().into_iter();
        rows.extend(nets.map(|net| (BOLD, [String::new(), String::new(), net.text], net.label)));
        let widest = |at: usize| rows.iter().map(|row| row.1[at].chars().count()).max();
        let [a, b, c] = [0, 1, 2].map(|at| widest(at).unwrap_or(0));
        rows.iter().try_for_each(|(colour, [old, new, difference], label)| {
            let text = format!("    {old:>a$}  {new:>b$}  {difference:>c$}  {label}");
            self.line(&[(colour, text.trim_end())])
        })
    }

    pub(super) fn ties(&mut self, document: &DocumentView<'_>) -> io::Result<()> {
        if document.ties.is_empty() {
            return Ok(());
        }
        self.line(&[(BOLD, &format!("{}: Ties", document.input.path))])?;
        for tie in document.all_ties() {
            let (figure, status) = (tie.figure(0), tie.tie.status);
            let text = format!("{}, {}: {}", figure.reference(), figure.name(), figure.printed());
            self.line(&[
                (colour_of(Tick::of(status)), &format!("  {:9} ", status.name())),
                ("", &format!("{text} {}", tie.sentence(figure))),
            ])?;
        }
        self.line(&[])
    }
}
