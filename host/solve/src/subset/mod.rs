//! Subset sum: which of these amounts make this total?
//!
//! ```
//! use hopsum_solve::Run;
//! use hopsum_solve::subset::{Auto, SubsetSolver, SubsetSum};
//!
//! let problem = SubsetSum::new(vec![12, -7, 30], 23)?;
//! let outcome = Auto::default().solve(&problem, &Run::default())?;
//! assert_eq!(outcome.indices(), Some(&[1, 2][..]));
//! # Ok::<(), hopsum_solve::SolveError>(())
//! ```

mod chance;
mod nearest;
mod problem;
mod race;
mod replicas;
mod search;
mod solver;

pub use chance::matches_by_chance;
pub use nearest::{Nearest, nearest};
pub use problem::SubsetSum;
pub use replicas::{Anneal, Hopfield, descend};
pub use search::{
    Auto, Exact, Listing, list_answers, list_distinct_answers, list_shortest_answers,
};
pub use solver::{Outcome, Status, SubsetSolver};
