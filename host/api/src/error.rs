//! Why a job could not be done.

use hopsum_solve::SolveError;
use hopsum_tables::ReadError;

/// Why a job could not be done. Its text is complete: it names the file, the place and the cause.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system would not give a file's content.
    #[error("{name}: {}", self.without_name())]
    File {
        /// The file's name.
        name: String,
        /// `open` or `read`.
        step: &'static str,
        /// What the system said.
        cause: std::io::Error,
    },
    /// A file's content was refused.
    #[error("{name}: {cause}")]
    Read {
        /// The file's name.
        name: String,
        /// Where, and why.
        cause: ReadError,
    },
    /// A ledger was refused.
    #[error(transparent)]
    Ledger(#[from] hopsum_ledger::LedgerError),
    /// The amounts of two lists cannot be added.
    #[error(transparent)]
    Reconcile(hopsum_reconcile::ReconcileError),
    /// A subset-sum problem cannot be stated.
    #[error("{name}: {cause}")]
    Problem {
        /// The name of its file.
        name: String,
        /// Where, and why.
        cause: String,
    },
    /// The options do not go together, or name something that is not there.
    #[error("{0}")]
    Options(String),
    /// An engine or its device failed.
    #[error(transparent)]
    Engine(#[from] SolveError),
    /// The run was cancelled before a file was read.
    #[error("the run was interrupted while it waited for this file")]
    Interrupted,
    /// The work on one file panicked.
    #[error("hopsum failed on this file, which is a bug in hopsum")]
    Bug,
}

impl Error {
    /// The text without the file's name, for where that is already said.
    pub fn without_name(&self) -> String {
        match self {
            Self::File { step, cause, .. } if is_in_use(cause) => {
                format!("cannot {step} the file: another program has it open; close it there")
            }
            Self::File { step, cause, .. } => format!("cannot {step} the file: {cause}"),
            Self::Read { cause, .. } => cause.to_string(),
            Self::Ledger(error) => error.cause.to_string(),
            Self::Problem { cause, .. } => cause.clone(),
            _ => self.to_string(),
        }
    }
}

/// Windows' sharing and lock violations.
fn is_in_use(error: &std::io::Error) -> bool {
    cfg!(windows) && matches!(error.raw_os_error(), Some(32 | 33))
}
