//! The engines that search systematically, and can prove that no subset exists.

mod bitset;
mod join;
mod listing;
mod pieces;
mod plan;
mod reduced;
mod repeats;
mod shortcuts;
mod sweep;
mod table;

use bitset::Reach;
pub use listing::{Listing, list_answers, list_distinct_answers, list_shortest_answers};
use plan::{Coverage, Plan, Task};
use reduced::Reduced;
pub(super) use reduced::common_factor;
use table::Table;

use super::race::{Clock, Ending, race};
use super::{Outcome, Status, SubsetSolver, SubsetSum};
use crate::{Run, SolveError};

/// Complete search: meet in the middle, a bitset of reachable sums, and search by number of parts.
/// It does not use the seed.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Exact;

impl SubsetSolver for Exact {
    fn name(&self) -> &'static str {
        "exact"
    }

    fn propose(&self, problem: &SubsetSum, run: &Run) -> Result<Outcome, SolveError> {
        Ok(search(problem, run, false))
    }
}

/// The fastest way to an answer: [`Exact`], taking turns with two shortcuts for answers of many
/// parts. An outcome names `auto` as its backend if a shortcut found it, and otherwise `exact`.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Auto;

impl SubsetSolver for Auto {
    fn name(&self) -> &'static str {
        "auto"
    }

    fn propose(&self, problem: &SubsetSum, run: &Run) -> Result<Outcome, SolveError> {
        Ok(search(problem, run, true))
    }
}

/// Up to this many amounts, the complete search is too quick for a shortcut to matter.
const FEW_AMOUNTS: usize = 32;

fn search(problem: &SubsetSum, run: &Run, take_shortcuts: bool) -> Outcome {
    let clock = Clock::start(run);
    let exact = |status: Status| Outcome::new(Exact.name(), status);
    let shortcut = |subset: Vec<usize>| Outcome::new(Auto.name(), Status::Solved(subset));
    // This is also the one place where a zero matters.
    if let Some(single) = (0..problem.amounts().len()).find(|&i| problem.is_solution(&[i])) {
        return exact(Status::Solved(vec![single]));
    }
    if take_shortcuts
        && problem.amounts().len() > FEW_AMOUNTS
        && let Some(subset) = shortcuts::adjacent_run(problem)
    {
        return shortcut(subset);
    }
    let reduced = Reduced::new(problem);
    let (bytes, threads) = share_memory(run);
    let mut plan = Plan::new(&reduced, take_shortcuts, bytes, run.effort);
    let ending = race(&clock, threads, &mut plan, |task, table: &mut Table, stop| match task {
        Task::Class(sweep, class) => {
            clock.say(|| sweep.describe(class));
            sweep.find(&reduced, class, table, stop).map(Status::Solved).map(exact)
        }
        Task::Bitset(bitset) => match bitset.search(&reduced, stop) {
            Reach::Subset(mut members) => {
                reduced.answer(&mut members).map(Status::Solved).map(exact)
            }
            Reach::Unreachable => Some(exact(Status::Impossible)),
            Reach::Stopped => None,
        },
        Task::Window(window, number) => {
            clock.say(|| format!("answers of many parts, attempt {}", number + 1));
            window.attempt(&reduced, (run.seed, number), table, stop).map(shortcut)
        }
    });
    match (ending, plan.coverage) {
        (Ending::Won(outcome), _) => outcome,
        (Ending::Exhausted, Some(Coverage::Complete)) => exact(Status::Impossible),
        (Ending::Exhausted, Some(Coverage::OutOfMemory)) => Outcome {
            warnings: vec!["the searches that remain would pass the memory limit".to_owned()],
            ..exact(Status::NotFound)
        },
        _ => exact(Status::NotFound),
    }
}

/// Half the memory is for the searches' lists, and half for as many threads' tables as fit. The
/// first share must not depend on the thread count, or the answer would.
fn share_memory(run: &Run) -> (usize, usize) {
    let half = run.memory_limit / 2;
    (half, run.threads.get().min(half / join::SCRATCH_BYTES).max(1))
}
