//! Settings for what a ledger does not say about itself.

use std::str::FromStr;

use crate::{Currency, DateOrder, Delimiter, Encoding, Filter, NumberFormat, OptionError};

/// How to read a ledger. Whatever is `None` is decided from the content.
///
/// A column is given by its heading, in any case, or by its number counted from 1.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The column of amounts.
    pub amount: Option<String>,
    /// The column of debits. It needs `credit`.
    pub debit: Option<String>,
    /// The column of credits. It needs `debit`.
    pub credit: Option<String>,
    /// The column that says whether an amount is a debit or a credit, or `none`.
    pub direction: Option<String>,
    /// The column of dates.
    pub date: Option<String>,
    /// The column of references.
    pub reference: Option<String>,
    /// The column that names the other party.
    pub name: Option<String>,
    /// The column of free text.
    pub description: Option<String>,
    /// The worksheet: its name, or its number counted from 1.
    pub sheet: Option<String>,
    /// The order of day, month and year.
    pub date_order: Option<DateOrder>,
    /// The side that counts as positive in a file of debits and credits. By default, credits do.
    pub positive: Option<Side>,
    /// Takes total and balance rows as entries.
    pub keep_totals: bool,
    /// Takes only the entries in this currency.
    pub currency: Option<Currency>,
    /// Takes only the entries that pass all of these.
    pub filters: Vec<Filter>,
    /// Gives the entries no dates, so that a wrong one is no error unless a filter needs it.
    pub ignore_dates: bool,
    /// An amount as the user writes it, which may settle the decimal mark if the file does not.
    pub sample_amount: Option<String>,
    /// The decimal mark.
    pub number_format: Option<NumberFormat>,
    /// The mark between fields.
    pub delimiter: Option<Delimiter>,
    /// The character encoding.
    pub encoding: Option<Encoding>,
}

/// A side of an account. It parses from `debit` or `credit`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// On a bank statement, money that goes out.
    Debit,
    /// On a bank statement, money that comes in.
    Credit,
}

impl Side {
    /// `debit` or `credit`.
    pub fn name(self) -> &'static str {
        if self == Self::Debit { "debit" } else { "credit" }
    }

    /// The opposite side.
    pub fn other(self) -> Self {
        if self == Self::Debit { Self::Credit } else { Self::Debit }
    }
}

impl FromStr for Side {
    type Err = OptionError;

    fn from_str(name: &str) -> Result<Self, OptionError> {
        match name {
            "debit" | "debits" => Ok(Self::Debit),
            "credit" | "credits" => Ok(Self::Credit),
            _ => Err(OptionError(format!("{name:?} is not debit or credit"))),
        }
    }
}
