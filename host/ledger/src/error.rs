//! Why a ledger or an option was refused.

use hopsum_tables::{AmountError, ReadError};

/// Why a ledger could not be read. It displays as `name: line 7, column 3: cause`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{name}: {cause}")]
#[non_exhaustive]
pub struct LedgerError {
    /// The name of the file.
    pub name: String,
    /// The place and the cause.
    pub cause: Cause,
}

/// What is wrong with a ledger.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The file is damaged, too large, or of a kind that is not read.
    #[error(transparent)]
    File(#[from] ReadError),
    /// No row is an entry.
    #[error("no amounts found{0}")]
    NoAmounts(String),
    /// It is not clear which column or sheet is meant. The text lists them.
    #[error("{0}")]
    Ambiguous(String),
    /// An option does not fit the file.
    #[error("{0}")]
    BadOption(String),
    /// A row cannot be read.
    #[error("line {line}{}: {problem}", .column.map(|n| format!(", column {n}")).unwrap_or_default())]
    Row {
        /// From 1.
        line: usize,
        /// From 1, if the row has several.
        column: Option<usize>,
        /// What is wrong there.
        problem: String,
    },
}

impl Cause {
    pub(crate) fn in_field(row: crate::grid::Row<'_>, column: usize, problem: &str) -> Self {
        let problem = format!("{} {problem}", excerpt(row.get(column)));
        Self::Row { line: row.line(), column: (row.len() > 1).then_some(column + 1), problem }
    }

    pub(crate) fn not_an_amount(
        row: crate::grid::Row<'_>,
        column: usize,
        why: AmountError,
    ) -> Self {
        Self::in_field(row, column, &why.to_string())
    }
}

/// Why the text of an option was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct OptionError(pub(crate) String);

/// The start of a text from a file, quoted for a message.
pub fn excerpt(text: &str) -> String {
    let start: String = text.trim().chars().take(40).collect();
    format!("{start:?}{}", if start.len() < text.trim().len() { "..." } else { "" })
}
