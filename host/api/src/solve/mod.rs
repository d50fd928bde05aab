//! Which of these amounts make this total?
//!
//! ```
//! use hopsum_api::solve::{ProblemOptions, SolveOptions, read_problems, solve};
//! use hopsum_api::{Auto, Run, Source};
//!
//! let source = Source::new("open.csv", "Invoice,Amount\nA-1,120.50\nA-2,75.00\nA-3,19.99\n");
//! let mut options = ProblemOptions::default();
//! options.target = Some("140.49".to_owned());
//! for problem in read_problems(&source, &options)? {
//!     let answer = solve(&problem, &SolveOptions::default(), &Auto::default(), &Run::default())?;
//!     assert_eq!(answer.outcome.indices(), Some(&[0, 2][..]));
//!     println!("{answer}");
//! }
//! # Ok::<(), hopsum_api::Error>(())
//! ```

mod answer;
mod choice;
mod json_lines;
mod list;
mod neighbours;
mod problem;
mod read;
mod search;

pub use answer::Answer;
pub use hopsum_ledger::Options as LedgerOptions;
pub use json_lines::{decimal, is_json};
pub use problem::{Problem, Row, Tolerance};
pub use read::{ProblemOptions, read_problems};
pub use search::{SOLVE_TIME_LIMIT, SolveOptions, solve};
