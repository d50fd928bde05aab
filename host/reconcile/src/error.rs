//! Why two lists could not be reconciled.

use hopsum_solve::SolveError;

/// Why two lists could not be reconciled.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReconcileError {
    /// The amounts are in more than one currency. The text names two, and where they stand.
    #[error("{0}, and two currencies cannot be added; choose one with --currency")]
    Currencies(String),
    /// The amounts cannot be added in 64 bits.
    #[error("{name}: line {line}: with {decimals} decimals, the amounts are too large to add")]
    TooLarge {
        /// The file's name.
        name: String,
        /// The line at which the sum passes the limit.
        line: usize,
        /// The most decimals that any amount has.
        decimals: u32,
    },
    /// The text of an option was refused.
    #[error("{0}")]
    Option(String),
    /// An engine or its device failed.
    #[error(transparent)]
    Engine(#[from] SolveError),
}
