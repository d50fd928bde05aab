//! What a reviewer would pencil beside each cell of a table.

use std::collections::BTreeMap;

use hopsum_audit::{Position, Status, Sum, Suspect};
use hopsum_tables::{Cell, Content};

use crate::report::findings;
use crate::view::TableView;

#[derive(Default)]
pub(crate) struct Mark<'a> {
    /// The sums whose total this cell is.
    pub sums: Vec<&'a Sum>,
    /// The number of the surest finding that this cell is a total of, or the first suspect in.
    pub finding: Option<usize>,
    pub suspect: Option<&'a Suspect>,
    pub is_unexplained: bool,
}

/// The sign beside a total, the gravest last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Tick {
    Exact,
    Rounding,
    Unexplained,
    Broken,
}

impl Tick {
    pub const ALL: [Self; 4] = [Self::Exact, Self::Rounding, Self::Broken, Self::Unexplained];

    pub fn of(status: Status) -> Self {
        match status {
            Status::Exact => Self::Exact,
            Status::Rounding => Self::Rounding,
            Status::Broken => Self::Broken,
        }
    }

    pub fn symbol(self) -> &'static str {
        ["✓", "≈", "?", "✗"][self as usize]
    }

    pub fn name(self) -> &'static str {
        ["exact", "rounding", "unexplained", "broken"][self as usize]
    }

    pub fn meaning(self) -> &'static str {
        ["adds up", "adds up within rounding", "likely total, no parts found", "does not add up"]
            [self as usize]
    }

    /// As 0xRRGGBB.
    pub fn colour(self) -> u32 {
        [0x14_75_3c, 0x94_5a_00, 0x4b_55_c4, 0xc2_1f_1f][self as usize]
    }

    /// `✓ adds up; ≈ ...`
    pub fn legend() -> String {
        Self::ALL.map(|tick| format!("{} {}", tick.symbol(), tick.meaning())).join("; ")
    }
}

impl Mark<'_> {
    pub fn tick(&self) -> Option<Tick> {
        let gravest = self.sums.iter().map(|sum| Tick::of(sum.status)).max();
        gravest.or(self.is_unexplained.then_some(Tick::Unexplained))
    }
}

impl TableView<'_> {
    pub fn marks(&self) -> BTreeMap<Position, Mark<'_>> {
        let mut marks = BTreeMap::<_, Mark<'_>>::new();
        for sum in &self.audit.sums {
            marks.entry(sum.total).or_default().sums.push(sum);
        }
        for &at in &self.audit.coverage.unexplained {
            marks.entry(at).or_default().is_unexplained = true;
        }
        for finding in findings(std::slice::from_ref(self)) {
            for sum in finding.sums() {
                marks.entry(sum.total).or_default().finding.get_or_insert(finding.number);
            }
            if let Some(suspect) = finding.suspects().first() {
                let mark = marks.entry(suspect.cell).or_default();
                mark.finding.get_or_insert(finding.number);
                mark.suspect.get_or_insert(suspect);
            }
        }
        marks
    }

    /// The number of rows above the first figure that the audit took for an amount.
    pub fn heading_rows(&self) -> usize {
        let in_sums =
            self.audit.sums.iter().flat_map(|sum| {
                sum.parts.first().map(|part| part.cell).into_iter().chain([sum.total])
            });
        let amounts = in_sums.chain(self.audit.coverage.unchecked.first().copied());
        // Of a table that was not audited, only the rows above any figure but a year are sure.
        let is_amount = |cell: &Cell| {
            cell.amount().is_some() && !(cell.text.len() == 4 && cell.text.starts_with("20"))
        };
        let unaudited = || self.table.rows().position(|row| row.iter().any(is_amount));
        let first = amounts.map(|at| at.row).min().or_else(unaudited);
        let above = self.table.rows().take(first.unwrap_or(0));
        above.take_while(|row| row.iter().all(|cell| cell.content != Content::Nil)).count()
    }

    /// For each column, the least indent of its labels, which is no indent at all.
    pub fn margins(&self) -> Vec<u16> {
        let least = |column: usize| {
            let labels =
                self.table.rows().map(|row| &row[column]).filter(|cell| !cell.text.is_empty());
            labels.map(|cell| cell.style.indent).min().unwrap_or(0)
        };
        (0..self.table.width()).map(least).collect()
    }
}
