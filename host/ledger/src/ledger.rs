//! What reading a ledger gives.

use std::fmt;

use crate::grid::Grid;
use crate::{Amount, Currency, Date, DateOrder, NumberFormat, Side};

/// The entries of one file, and what was not taken as an entry.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ledger {
    /// The name that the file was read under.
    pub name: String,
    /// The worksheet that was read.
    pub sheet: Option<String>,
    /// Every column, in the file's order.
    pub columns: Vec<Column>,
    /// In the file's order. There is at least one.
    pub entries: Vec<Entry>,
    /// Every other row that holds anything, apart from the headings, in the file's order.
    pub left_out: Vec<LeftOut>,
    /// What the user should be told.
    pub warnings: Vec<Warning>,
    /// The decimal mark of the amounts.
    pub number_format: NumberFormat,
    /// The order of day and month, if the dates are in digits and one was needed.
    pub date_order: Option<DateOrder>,
    /// Whether the dates would also read in another order.
    pub date_order_is_guessed: bool,
    /// The side that counts as positive, where the file has debits and credits in place of signs.
    pub positive: Option<Side>,
    pub(crate) grid: Grid,
}

/// A row with an amount.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// The line on which the row starts, or the row of the sheet, from 1.
    pub line: usize,
    /// With its sign.
    pub amount: Amount,
    /// From the column whose role is [`Role::Date`].
    pub date: Option<Date>,
    /// From the amount's own mark, a column of currencies or the heading.
    pub currency: Option<Currency>,
    pub(crate) row: usize,
}

/// A column of the table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Column {
    /// Empty if there is none.
    pub heading: String,
    /// What the column seems to hold.
    pub role: Role,
}

/// What a column holds. Several may be references, names or descriptions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// The amounts.
    Amount,
    /// The debits, beside a column of credits.
    Debit,
    /// The credits, beside a column of debits.
    Credit,
    /// Whether the amount is a debit or a credit.
    Direction,
    /// A running balance.
    Balance,
    /// The entries' dates.
    Date,
    /// A further date, such as the value date or the due date.
    OtherDate,
    /// The amounts' currencies.
    Currency,
    /// The number of an invoice, a cheque or a voucher.
    Reference,
    /// The other party.
    Name,
    /// Free text, or text under an unknown heading.
    Description,
    /// Anything else: accounts, kinds, states, fees.
    Other,
}

/// A row that is no entry.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LeftOut {
    /// As for an [`Entry`].
    pub line: usize,
    /// Why it is left out.
    pub reason: Reason,
    /// What it has in the place of an entry's amount.
    pub amount: Option<Amount>,
    /// Its fields, joined by commas.
    pub text: String,
}

/// Why a row is no entry. It displays as a few words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// A title, a summary, a closing line or a row of another table.
    OutsideTable,
    /// A comment, or the headings once more.
    Heading,
    /// The row's amount is empty.
    NoAmount,
    /// A total of other rows.
    Total,
    /// An opening, closing or carried balance.
    Balance,
    /// A filter or the choice of a currency excludes it.
    Filtered,
}

/// Something about the reading that the user should know. It displays as `line 7: message`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The first line that it applies to, unless it is about the whole file.
    pub line: Option<usize>,
    /// What happened, and the option that changes it.
    pub message: String,
    /// The amounts may not be those that were meant, so nothing can be proved from them.
    pub is_doubt: bool,
}

impl Ledger {
    /// An entry's text in a column, counted from 0, without the space around it.
    pub fn field(&self, entry: &Entry, column: usize) -> &str {
        self.grid.row(entry.row).get(column)
    }

    /// An entry's fields that hold anything, each with its column.
    pub fn fields(&self, entry: &Entry) -> impl Iterator<Item = (&Column, &str)> {
        let fields = self.columns.iter().zip(self.grid.row(entry.row).fields());
        fields.filter(|(_, field)| !field.is_empty())
    }

    /// An entry's fields apart from its amount, joined by commas.
    pub fn label(&self, entry: &Entry) -> String {
        let others = self.fields(entry).filter(|(column, _)| {
            !matches!(column.role, Role::Amount | Role::Debit | Role::Credit)
        });
        others.map(|(_, field)| field).collect::<Vec<_>>().join(", ")
    }
}

impl Reason {
    /// The name in snake case, as reports give it.
    pub fn name(self) -> &'static str {
        match self {
            Self::OutsideTable => "outside_table",
            Self::Heading => "heading",
            Self::NoAmount => "no_amount",
            Self::Total => "total",
            Self::Balance => "balance",
            Self::Filtered => "filtered",
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OutsideTable => "outside the table",
            Self::Heading => "a heading or comment",
            Self::NoAmount => "no amount",
            Self::Total => "a total",
            Self::Balance => "a balance",
            Self::Filtered => "filtered out",
        })
    }
}

impl Warning {
    pub(crate) fn note(line: impl Into<Option<usize>>, message: String) -> Self {
        Self { line: line.into(), message, is_doubt: false }
    }

    /// A warning that is a doubt.
    pub fn doubt(line: impl Into<Option<usize>>, message: String) -> Self {
        Self { line: line.into(), message, is_doubt: true }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}
