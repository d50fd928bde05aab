//! Figures that should agree with others: in other tables, in the prose or in last year's report.

use std::fmt;

use hopsum_tables::Amount;

use super::{Position, Reason, Status};

/// A figure, and the figures that it should equal or follow from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tie {
    /// What is tied.
    pub kind: TieKind,
    /// Whether it holds. `Rounding` means within what the printed digits allow.
    pub status: Status,
    /// The figure that is checked, which is in the checked document, and then the others.
    pub figures: Vec<TiedFigure>,
    /// How the first figure follows from the others, before `sign` and `power`.
    pub relation: Relation,
    /// -1 if the first figure is printed with the other sign, and otherwise 1.
    pub sign: i8,
    /// The first figure is 10 to this power times the relation's result: 2 for a percentage, and
    /// -3 for billions that are tied to millions.
    pub power: i32,
    /// What the others make the first figure, in its own sign, scale and decimals.
    pub expected: Amount,
    /// The odds, in bits, that the figures are meant to agree.
    pub evidence: f64,
}

/// What a [`Tie`] ties.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum TieKind {
    /// Two printings of one fact in the document, in tables or in a sentence.
    Internal,
    /// A comparative, and its printing in the earlier report.
    Prior,
    /// A percentage, quotient or product, and the figures that it comes from.
    Ratio,
}

impl TieKind {
    /// The name in lower case, as reports give it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Internal => "internal",
            Self::Prior => "prior",
            Self::Ratio => "ratio",
        }
    }
}

/// How a [`Tie`]'s first figure follows from its second, `a`, and its third, `b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// `a`
    Equal,
    /// `a - b`
    Difference,
    /// `(a - b) / b`
    Change,
    /// `a / b`
    Quotient,
    /// `a * b`
    Product,
    /// `a` is a total quantity, and pairs of a quantity and its price follow: the sum of each
    /// signed quantity times the size of its price, over `a`.
    WeightedAverage,
}

/// One of the figures of a [`Tie`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TiedFigure {
    /// Where it is printed.
    pub spot: Spot,
    /// As printed, without its scale.
    pub value: Amount,
    /// -1 for a quantity that a weighted average subtracts, and otherwise 1.
    pub sign: i8,
}

/// Where a figure is printed. Indices count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Spot {
    /// In a table of the checked document.
    Cell {
        /// The index of the table.
        table: usize,
        /// The cell.
        cell: Position,
    },
    /// In a sentence of the checked document.
    Prose {
        /// The index of the sentence.
        sentence: usize,
        /// The index of the number in it.
        number: usize,
    },
    /// In a table of the earlier report.
    Prior {
        /// The index of the table there.
        table: usize,
        /// The cell.
        cell: Position,
    },
}

/// One mistake that breaks ties and no sum, or one table whose comparatives have moved.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TieFinding {
    /// The broken ties, as indices into [`Audit::ties`](super::Audit::ties). Never empty.
    pub ties: Vec<usize>,
    /// Whether several comparatives of one table differ from the earlier report, as after a
    /// restatement or a reclassification. There is then one tie for each, and no suspect.
    pub is_restatement: bool,
    /// The figure most likely wrong, if one stands out.
    pub suspect: Option<TieSuspect>,
    /// The odds, in bits, that this is a real mistake, as in [`Finding`](super::Finding).
    pub odds: f64,
}

/// The figure that may be the wrong one in a [`TieFinding`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TieSuspect {
    /// The figure, which is in the checked document.
    pub figure: TiedFigure,
    /// The figure that would mend the ties.
    pub expected: Amount,
    /// What points to it, strongest first. Never empty.
    pub reasons: Vec<Reason>,
}

/// Whether the file given as the earlier report is that. It displays as a clause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PriorMatch {
    /// Its figures are the comparatives.
    Earlier,
    /// It has the document's own figures. Nothing is tied to it.
    SamePeriod,
    /// Its comparatives are the document's own figures. Nothing is tied to it.
    Later,
    /// Too few of its figures are in the document. Nothing is tied to it.
    Unrelated,
}

impl PriorMatch {
    /// The name in snake case, as reports give it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Earlier => "earlier",
            Self::SamePeriod => "same_period",
            Self::Later => "later",
            Self::Unrelated => "unrelated",
        }
    }
}

impl fmt::Display for PriorMatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Earlier => "it is the earlier report",
            Self::SamePeriod => "it is a report for the same period",
            Self::Later => "it is a later report",
            Self::Unrelated => {
                "it shares too few figures, so it is of another entity or a distant period"
            }
        })
    }
}
