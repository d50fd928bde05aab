//! The answer to a subset-sum problem.

mod json;
mod text;

use std::collections::BTreeSet;
use std::time::Duration;

use hopsum_ledger::{Currency, Side};
use hopsum_solve::subset::{self, Listing, Outcome};

use super::Problem;

/// From this many matches by chance, a match is probably one of them.
pub(super) const PROBABLY_CHANCE: f64 = 0.5;
pub(super) const POSSIBLY_CHANCE: f64 = 0.05;

/// What was found. It displays as the command's text, and serialises as the command's JSON.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// The problem, with the signs that the answer gives its amounts.
    pub problem: Problem,
    /// Already re-checked. Without a solution, its `closest` subset is shown.
    pub outcome: Outcome,
    /// The time of the search.
    pub elapsed: Duration,
    /// A complete search showed that no subset comes closer than `outcome.closest`.
    pub closest_is_proved: bool,
    /// If all answers were asked for. Those that differ only in equal amounts are listed once.
    pub listing: Option<Listing>,
    /// Why the engine could not take the problem, for a caller that goes on to the next.
    pub error: Option<String>,
    /// The side that counts as positive, where the search chose it.
    pub(super) positive: Option<Side>,
    pub(super) rivals: Option<Rivals>,
    /// Set if the answer was chosen as a run of lines: how many runs would fit by chance.
    pub(super) run_chance: Option<f64>,
    /// Without a solution, a subset that makes minus the target.
    pub(super) opposite: Option<Vec<usize>>,
    /// The search was complete, but the reading of the file is in doubt.
    pub(super) is_impossible_as_read: bool,
}

/// The other answers with as few parts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rivals {
    pub count: u64,
    /// Otherwise there may be more.
    pub is_exact: bool,
}

impl Answer {
    /// An answer that was found in some other way. `outcome` must be re-checked.
    pub fn new(problem: Problem, outcome: Outcome, elapsed: Duration) -> Self {
        Self {
            problem,
            outcome,
            elapsed,
            closest_is_proved: false,
            listing: None,
            error: None,
            positive: None,
            rivals: None,
            run_chance: None,
            opposite: None,
            is_impossible_as_read: false,
        }
    }

    /// Whether a subset makes the target.
    pub fn is_solved(&self) -> bool {
        self.outcome.indices().is_some()
    }

    /// About how many subsets as plain as the solution would fit an unrelated total of its size.
    pub fn matches_by_chance(&self) -> Option<f64> {
        let parts = self.outcome.indices()?.len();
        Some(self.run_chance.unwrap_or_else(|| subset::matches_by_chance(&self.problem.sum, parts)))
    }

    /// The command's JSON, on one line.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("an answer has only strings and numbers")
    }

    pub(super) fn with_positive(self, side: Side) -> Self {
        Self { positive: Some(side), ..self }
    }

    /// The currencies of a subset, if they are not all one.
    fn mixed_currencies(&self, indices: &[usize]) -> Vec<&'static str> {
        let all: BTreeSet<Currency> =
            indices.iter().filter_map(|&i| self.problem.rows.get(i)?.currency).collect();
        let is_mixed = all.iter().any(|a| all.iter().any(|b| !a.may_be(*b)));
        all.iter().filter(|_| is_mixed).map(|currency| currency.as_str()).collect()
    }
}
