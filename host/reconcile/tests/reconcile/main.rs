//! The matcher on lists of many shapes.

mod cases;
mod shapes;
mod trade;

use hopsum_reconcile::{List, Options, ReconcileError, Reconciliation, reconcile};
use hopsum_solve::Run;
use hopsum_solve::subset::{Auto, SubsetSolver};

/// Reconciles two files, and checks what must hold for any two.
fn attempt(
    files: [&str; 2],
    options: &Options,
    solver: &dyn SubsetSolver,
    run: &Run,
) -> Result<Reconciliation, ReconcileError> {
    let [left, right] = [("left.csv", files[0]), ("right.csv", files[1])].map(|(name, file)| {
        List::new(
            file.as_bytes(),
            hopsum_ledger::read(file.as_bytes(), name, &Default::default()).unwrap(),
        )
    });
    let result = reconcile(left, right, options, solver, run)?;
    for side in 0..2 {
        let matched = result.matches.iter().flat_map(|it| [&it.left, &it.right][side]);
        let mut entries: Vec<usize> = matched.chain(&result.open[side]).copied().collect();
        entries.sort_unstable();
        assert!(entries.into_iter().eq(0..result.lists[side].ledger.entries.len()));
    }
    assert_eq!(result.proof.unexplained.units(), 0);
    if options.tolerance == Default::default() {
        assert!(result.matches.iter().all(|it| it.difference.units() == 0));
    }
    Ok(result)
}

fn matched_with(files: [&str; 2], options: &Options) -> Reconciliation {
    attempt(files, options, &Auto::default(), &Run::default()).unwrap()
}

fn matched(left: &str, right: &str) -> Reconciliation {
    matched_with([left, right], &Options::default())
}
