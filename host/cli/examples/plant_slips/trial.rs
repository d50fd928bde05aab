//! Audits a document as it is, and then once for each slip.

use hopsum_audit::{Audit, Finding, Options, Position, Spot, Status, Sum, Tie, audit};
use hopsum_solve::subset::Auto;
use hopsum_solve::{Run, SolveError};
use hopsum_tables::Document;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::slip::{self, Kind};

pub struct Trial {
    /// In the untouched document.
    pub findings: usize,
    pub outcomes: Vec<Outcome>,
}

/// What became of one slip.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub kind: Kind,
    pub was_checked: bool,
    pub is_caught: bool,
    pub is_traced: bool,
}

impl Trial {
    pub fn run(mut document: Document, slips: usize, seed: u64) -> Result<Self, SolveError> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let untouched = audited(&document)?;
        let mut figures = figures(&document);
        figures.shuffle(&mut rng);
        let mut outcomes = Vec::new();
        for (table, at) in figures.into_iter().take(slips) {
            let cell = document.tables[table].cell_mut(at.row, at.column);
            let right = cell.clone();
            let Some(kind) = slip::plant(cell, &mut rng) else { continue };
            // The whole document, since other tables help to tell which figure is wrong.
            let slipped = audited(&document)?;
            outcomes.push(Outcome::of(kind, table, at, &untouched, &slipped));
            *document.tables[table].cell_mut(at.row, at.column) = right;
        }
        let findings = untouched.tables.iter().map(|table| table.findings.len()).sum::<usize>()
            + untouched.tie_findings.len();
        Ok(Self { findings, outcomes })
    }
}

impl Outcome {
    fn of(kind: Kind, table: usize, at: Position, before: &Audit, after: &Audit) -> Self {
        let spot = Spot::Cell { table, cell: at };
        let in_sum = |sum: &Sum| sum.total == at || sum.parts.iter().any(|part| part.cell == at);
        let in_tie = |tie: &Tie| tie.figures.iter().any(|figure| figure.spot == spot);
        let (old_sums, sums) = (&before.tables[table].sums, &after.tables[table].sums);
        let sum_catches = |&index: &usize| {
            let (sum, mut broken) =
                (&sums[index], old_sums.iter().filter(|it| it.status == Status::Broken));
            in_sum(sum)
                && !broken.any(|old| (old.total, old.direction) == (sum.total, sum.direction))
        };
        let tie_catches = |&index: &usize| {
            let (tie, mut broken) =
                (&after.ties[index], before.ties.iter().filter(|it| it.status == Status::Broken));
            in_tie(tie) && !broken.any(|old| spots(old).eq(spots(tie)))
        };
        // The first suspect of each finding that catches the slip.
        let mut suspects = Vec::new();
        for (index, audit) in after.tables.iter().enumerate() {
            let catches = |it: &&Finding| {
                index == table && it.sums.iter().any(sum_catches) || it.ties.iter().any(tie_catches)
            };
            let first =
                |it: &Finding| Some(Spot::Cell { table: index, cell: it.suspects.first()?.cell });
            suspects.extend(audit.findings.iter().filter(catches).map(first));
        }
        let of_ties = after.tie_findings.iter().filter(|it| it.ties.iter().any(tie_catches));
        suspects.extend(of_ties.map(|it| Some(it.suspect.as_ref()?.figure.spot)));
        Self {
            kind,
            was_checked: old_sums.iter().any(|sum| sum.status != Status::Broken && in_sum(sum))
                || before.ties.iter().any(|tie| tie.status != Status::Broken && in_tie(tie)),
            is_caught: !suspects.is_empty(),
            is_traced: suspects.contains(&Some(spot)),
        }
    }
}

fn spots(tie: &Tie) -> impl Iterator<Item = Spot> {
    tie.figures.iter().map(|figure| figure.spot)
}

fn audited(document: &Document) -> Result<Audit, SolveError> {
    audit(document, &Options::default(), &Auto::default(), &Run::default())
}

/// Each figure that can take a slip, with the index of its table.
fn figures(document: &Document) -> Vec<(usize, Position)> {
    let mut figures = Vec::new();
    for (index, table) in document.tables.iter().enumerate() {
        for (row, cells) in table.rows().enumerate() {
            let columns = (0..cells.len()).filter(|&column| slip::can_slip(&cells[column]));
            figures.extend(columns.map(|column| (index, Position { row, column })));
        }
    }
    figures
}

#[cfg(test)]
mod tests {
    use hopsum_tables::{Format, Table};

    use super::*;

    const COSTS: [[&str; 4]; 5] = [
        ["", "North", "South", "Total"],
        ["Rent", "41,208", "37,655", "78,863"],
        ["Wages", "183,471", "96,092", "279,563"],
        ["Power", "12,936", "15,317", "28,253"],
        ["Total", "237,615", "149,064", "386,679"],
    ];

    fn document(rows: &[[&str; 4]]) -> Document {
        Document::new(Format::Csv, vec![Table::from_rows(rows)])
    }

    /// Checked, caught and traced, if `slipped` is said to differ from `right` at this cell.
    fn judged(right: &[[&str; 4]], slipped: &[[&str; 4]], row: usize, column: usize) -> [bool; 3] {
        let [before, after] = [right, slipped].map(|rows| audited(&document(rows)).unwrap());
        let at = Position { row, column };
        let outcome = Outcome::of(Kind::SwappedDigits, 0, at, &before, &after);
        [outcome.was_checked, outcome.is_caught, outcome.is_traced]
    }

    #[test]
    fn only_a_new_finding_on_the_cell_counts() {
        let mut slipped = COSTS;
        slipped[2][1] = "138,471";
        assert_eq!(judged(&COSTS, &slipped, 2, 1), [true, true, true]);
        assert_eq!(judged(&COSTS, &slipped, 1, 1), [true, true, false]);
        assert_eq!(judged(&COSTS, &slipped, 1, 2), [true, false, false]);
        assert_eq!(judged(&slipped, &slipped, 2, 1), [false, false, false]);
    }

    #[test]
    fn each_figure_gets_one_slip_at_most_and_is_put_back() {
        let trial = Trial::run(document(&COSTS), 100, 3).unwrap();
        assert_eq!((trial.findings, trial.outcomes.len()), (0, 12));
        // Were the slips left in, the table would soon have no sums. One may pass as rounding.
        assert!(trial.outcomes.iter().filter(|it| it.is_traced).count() >= 10);
    }

    #[test]
    fn a_broken_tie_catches_a_figure_that_is_in_no_sum() {
        let with_summary = |wages| {
            let summary = Table::from_rows(
                [COSTS[0], COSTS[1], ["Wages", wages, "96,092", "279,563"]]
                    .map(|row| row[..3].to_vec()),
            );
            audited(&Document::new(Format::Csv, vec![Table::from_rows(COSTS), summary])).unwrap()
        };
        let (at, before, after) =
            (Position { row: 2, column: 1 }, with_summary("183,471"), with_summary("138,471"));
        let outcome = Outcome::of(Kind::SwappedDigits, 1, at, &before, &after);
        assert!(outcome.was_checked && outcome.is_caught && outcome.is_traced);
        assert!(!Outcome::of(Kind::SwappedDigits, 1, at, &after, &after).is_caught);
    }

    #[test]
    fn a_slip_outside_any_sum_is_planted_and_missed() {
        let rows = [["Staff", "5,127", "", ""], ["Sites", "384", "", ""]];
        let outcomes = Trial::run(document(&rows), 100, 3).unwrap().outcomes;
        assert_eq!(outcomes.len(), 2);
        assert!(outcomes.iter().all(|it| !it.was_checked && !it.is_caught));
    }
}
