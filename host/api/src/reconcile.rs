//! Two lists, and which of their lines belong together.

use std::time::Duration;

use hopsum_reconcile::{List, ReconcileError, Reconciliation};
use hopsum_solve::Run;
use hopsum_solve::subset::SubsetSolver;

use crate::{Error, Source};

/// A time limit that suits one of [`reconcile`]'s subset-sum problems. Its own limit on effort is
/// nearly always reached first.
pub const RECONCILE_TIME_LIMIT: Duration = Duration::from_secs(2);

/// How to read and match two lists. Start from [`ReconcileOptions::default`] and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReconcileOptions {
    /// How to read the left list.
    pub left: hopsum_ledger::Options,
    /// How to read the right list.
    pub right: hopsum_ledger::Options,
    /// The window of days, the tolerance and the signs.
    pub matching: hopsum_reconcile::Options,
}

/// Matches two lists, such as a bank statement and a ledger. A cancelled run gives the sure matches
/// that it has found so far.
///
/// # Errors
/// If a list cannot be read, the amounts cannot be added, or the engine fails.
pub fn reconcile(
    left: &Source,
    right: &Source,
    options: &ReconcileOptions,
    solver: &dyn SubsetSolver,
    run: &Run,
) -> Result<Reconciliation, Error> {
    let read = |source: &Source, options| {
        let ledger = hopsum_ledger::read(source.bytes(), source.name(), options)?;
        Ok::<_, Error>(List::new(source.bytes(), ledger))
    };
    let (left, right) = (read(left, &options.left)?, read(right, &options.right)?);
    Ok(hopsum_reconcile::reconcile(left, right, &options.matching, solver, run)?)
}

impl From<ReconcileError> for Error {
    fn from(error: ReconcileError) -> Self {
        match error {
            ReconcileError::Engine(cause) => Self::Engine(cause),
            ReconcileError::Option(text) => Self::Options(text),
            other => Self::Reconcile(other),
        }
    }
}
