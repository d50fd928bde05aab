//! Audits a document as it is, and then once for each slip.

use hopsum_audit::{Audit, Finding, Options, Position, Status, Sum, TableAudit, audit};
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
    pub was_in_sum: bool,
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
            outcomes.push(Outcome::of(kind, at, &untouched.tables[table], &slipped.tables[table]));
            *document.tables[table].cell_mut(at.row, at.column) = right;
        }
        let findings = untouched.tables.iter().map(|table| table.findings.len()).sum();
        Ok(Self { findings, outcomes })
    }
}

impl Outcome {
    fn of(kind: Kind, at: Position, before: &TableAudit, after: &TableAudit) -> Self {
        let has_slip = |sum: &Sum| sum.total == at || sum.parts.iter().any(|part| part.cell == at);
        let was_broken = |sum: &Sum| {
            let mut broken = before.sums.iter().filter(|old| old.status == Status::Broken);
            broken.any(|old| (old.total, old.direction) == (sum.total, sum.direction))
        };
        let catches = |finding: &&Finding| {
            let mut sums = finding.sums.iter().map(|&index| &after.sums[index]);
            sums.any(|sum| has_slip(sum) && !was_broken(sum))
        };
        let mut catching = after.findings.iter().filter(catches).peekable();
        Self {
            kind,
            was_in_sum: before.sums.iter().any(|sum| sum.status != Status::Broken && has_slip(sum)),
            is_caught: catching.peek().is_some(),
            is_traced: catching.any(|it| it.suspects.first().is_some_and(|first| first.cell == at)),
        }
    }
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

    /// In a sum, caught and traced, if `slipped` is said to differ from `right` at this cell.
    fn judged(right: &[[&str; 4]], slipped: &[[&str; 4]], row: usize, column: usize) -> [bool; 3] {
        let [before, after] = [right, slipped].map(|rows| audited(&document(rows)).unwrap());
        let at = Position { row, column };
        let outcome = Outcome::of(Kind::SwappedDigits, at, &before.tables[0], &after.tables[0]);
        [outcome.was_in_sum, outcome.is_caught, outcome.is_traced]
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
    fn a_slip_outside_any_sum_is_planted_and_missed() {
        let rows = [["Staff", "5,127", "", ""], ["Sites", "384", "", ""]];
        let outcomes = Trial::run(document(&rows), 100, 3).unwrap().outcomes;
        assert_eq!(outcomes.len(), 2);
        assert!(outcomes.iter().all(|it| !it.was_in_sum && !it.is_caught));
    }
}
