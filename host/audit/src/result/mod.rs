//! What an audit gives: sums, findings and coverage.

mod ties;

use std::fmt;

use hopsum_tables::Amount;
pub use ties::{PriorMatch, Relation, Spot, Tie, TieFinding, TieKind, TieSuspect, TiedFigure};

/// The result for one document.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Audit {
    /// One entry for each of the document's tables, in the same order.
    pub tables: Vec<TableAudit>,
    /// What the engine wants the user to know, each said once.
    pub warnings: Vec<String>,
    /// The figures that agree with others, or should, in the order of their first figures.
    pub ties: Vec<Tie>,
    /// The mistakes that break no sum. A broken tie is in one of these or in one [`Finding`].
    pub tie_findings: Vec<TieFinding>,
    /// What the file given as the earlier report turned out to be, if one was given.
    pub prior: Option<PriorMatch>,
}

/// The result for one table.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TableAudit {
    /// Every sum, by the position of its total. A total may have several.
    pub sums: Vec<Sum>,
    /// One for each cell that seems wrong. Every broken sum is in exactly one finding.
    pub findings: Vec<Finding>,
    /// What was not checked.
    pub coverage: Coverage,
}

/// A cell of a table, counted from 0 as [`Table::cell`](hopsum_tables::Table::cell) does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The row.
    pub row: usize,
    /// The column.
    pub column: usize,
}

/// A total and the figures that make it, or should.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sum {
    /// Whether it adds up.
    pub status: Status,
    /// Where the parts lie.
    pub direction: Direction,
    /// The total's cell.
    pub total: Position,
    /// The total as printed. A dash is zero.
    pub value: Amount,
    /// The parts in reading order. Dashes are among them, and blanks are not.
    pub parts: Vec<Part>,
    /// The total minus the signed parts.
    pub difference: Amount,
    /// By how many bits the evidence for this structure outweighs the hypotheses tried.
    pub evidence: f64,
}

impl Sum {
    /// What the signed parts add up to.
    pub fn computed(&self) -> Amount {
        // The audit formed this very number, so it cannot overflow.
        self.value.checked_add(-self.difference).unwrap_or(self.value)
    }
}

/// One term of a [`Sum`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Part {
    /// The cell.
    pub cell: Position,
    /// The figure as printed. A dash is zero.
    pub value: Amount,
    /// 1 if the figure is added, -1 if it is subtracted.
    pub sign: i8,
}

/// Whether a sum adds up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// To the last digit.
    Exact,
    /// Within what rounding to the printed precision explains, or within the tolerance.
    Rounding,
    /// It does not.
    Broken,
}

impl Status {
    /// The name in lower case, as reports give it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Rounding => "rounding",
            Self::Broken => "broken",
        }
    }
}

/// Where a sum's parts lie, seen from its total.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Direction {
    /// In the same column.
    Down,
    /// In the same row.
    Across,
    /// In other rows and columns.
    Scattered,
}

impl Direction {
    /// The name in lower case, as reports give it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Down => "down",
            Self::Across => "across",
            Self::Scattered => "scattered",
        }
    }
}

/// One mistake, with all the sums that it breaks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// The broken sums, as indices into [`TableAudit::sums`]. Never empty.
    pub sums: Vec<usize>,
    /// The broken ties that have the same cause, as indices into [`Audit::ties`].
    pub ties: Vec<usize>,
    /// Why the first of the sums ought to add up.
    pub basis: Basis,
    /// The cells most likely wrong, best first. Empty if no cell stands out, as with rounding.
    pub suspects: Vec<Suspect>,
    /// The odds, in bits, that this is a real mistake: the higher, the surer. It is 0 for a
    /// rounding difference that the options do not allow.
    pub odds: f64,
}

/// Why a sum that fails ought to add up. It displays as a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// The same sum holds in this many other columns.
    OtherColumns(usize),
    /// The same sum holds in this many other rows.
    OtherRows(usize),
    /// The total is labelled or set as one.
    MarkedTotal,
    /// It misses by a typical slip.
    TypicalSlip,
    /// It misses by no more than rounding, which the options do not allow.
    Rounding,
    /// The total and its one part are two sides that must be equal, as in a balance sheet.
    Sides,
    /// The total stands in a column of running balances.
    RunningBalance,
}

impl fmt::Display for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OtherColumns(1) => f.write_str("the same sum holds in another column"),
            Self::OtherColumns(n) => write!(f, "the same sum holds in {n} other columns"),
            Self::OtherRows(1) => f.write_str("the same sum holds in another row"),
            Self::OtherRows(n) => write!(f, "the same sum holds in {n} other rows"),
            Self::MarkedTotal => f.write_str("the figure is marked as a total"),
            Self::Sides => f.write_str("the two sides must be equal"),
            Self::RunningBalance => f.write_str("the column is headed as a running balance"),
            Self::TypicalSlip => f.write_str("the sum misses by a typical slip"),
            Self::Rounding => f.write_str("it may be rounding, but that is not allowed for"),
        }
    }
}

/// A cell that may be the wrong one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Suspect {
    /// The cell.
    pub cell: Position,
    /// The figure as printed.
    pub value: Amount,
    /// The figure that would mend the finding's sums.
    pub expected: Amount,
    /// What points to this cell, strongest first. Never empty.
    pub reasons: Vec<Reason>,
}

/// What points to a [`Suspect`]. It displays as a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// The expected figure mends this many sums at once.
    MendsSums(usize),
    /// The expected figure agrees with this many tied figures.
    MendsTies(usize),
    /// The figure that it is tied to is confirmed by a sum or another tie.
    TwinIsConfirmed,
    /// The expected figure is printed elsewhere in the document.
    PrintedElsewhere {
        /// The index of the table that has it.
        table: usize,
        /// Its cell there.
        cell: Position,
    },
    /// Two neighbouring digits are swapped.
    SwappedDigits,
    /// One digit is wrong.
    WrongDigit,
    /// A digit is missing.
    DroppedDigit,
    /// There is a digit too many.
    ExtraDigit,
    /// The decimal point is in the wrong place.
    ShiftedPoint,
    /// The sign is wrong.
    WrongSign,
    /// The suspect is a total that leaves out this part.
    LeftOut(Position),
    /// The suspect is a total that counts this part twice.
    CountedTwice(Position),
    /// The suspect is a total that takes this part with the wrong sign.
    WrongWay(Position),
    /// Only that the expected figure would mend the sum.
    Mends,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::MendsSums(n) => return write!(f, "this one change mends {n} sums"),
            Self::MendsTies(1) => "the expected figure mends a tie",
            Self::MendsTies(n) => return write!(f, "the expected figure mends {n} ties"),
            Self::TwinIsConfirmed => "the other figure is confirmed",
            Self::PrintedElsewhere { .. } => "the expected figure is printed elsewhere",
            Self::SwappedDigits => "two digits are swapped",
            Self::WrongDigit => "one digit differs",
            Self::DroppedDigit => "a digit is missing",
            Self::ExtraDigit => "there is a digit too many",
            Self::ShiftedPoint => "the decimal point has moved",
            Self::WrongSign => "the sign is wrong",
            Self::LeftOut(_) => "the total leaves out a line",
            Self::CountedTwice(_) => "the total counts a line twice",
            Self::WrongWay(_) => "the total takes a line with the wrong sign",
            Self::Mends => "this change would mend the sum",
        })
    }
}

/// What the audit of a table did not check.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Coverage {
    /// The number of figures, without dashes and without years, notes and other numbers that are no amounts.
    pub figures: usize,
    /// The figures that are in no sum, in reading order.
    pub unchecked: Vec<Position>,
    /// The figures that look like totals, and for which no parts were found.
    pub unexplained: Vec<Position>,
    /// The searches that ended before they were complete.
    pub cut_short: Vec<CutShort>,
}

/// A search that ended before it was complete.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CutShort {
    /// The total whose parts were sought, or `None` if the rest of the table is meant.
    pub total: Option<Position>,
    /// Why it ended.
    pub cause: Cause,
}

/// Why a search ended early. It displays as a clause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The engine reached its limit of effort or time.
    GaveUp,
    /// The problem is beyond the engine, for the reason given.
    DoesNotFit(String),
    /// The table used up its allowance of work.
    Allowance,
    /// The run was cancelled.
    Cancelled,
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::GaveUp => f.write_str("the engine reached its limit"),
            Self::DoesNotFit(why) => write!(f, "the engine refused the problem: {why}"),
            Self::Allowance => f.write_str("the table used up its allowance of searches"),
            Self::Cancelled => f.write_str("the run was interrupted"),
        }
    }
}
