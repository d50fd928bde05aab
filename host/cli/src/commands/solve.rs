//! `hopsum solve`

use std::io::{self, IsTerminal};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, bail, ensure};
use hopsum_solve::subset::{self, Exact, Outcome, Status, SubsetSolver};
use hopsum_solve::{Run, SolveError};

use crate::Verdict;
use crate::answer::{Answer, is_probably_chance};
use crate::backend::Backend;
use crate::console::{stdout, tell};
use crate::options::{Common, time_limit_help};
use crate::problem_file::{Problem, ProblemArgs};
use crate::progress::StatusLine;

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(30);
/// How long the search goes on for the exit status alone, once nobody reads the answers.
const TIME_UNREAD: Duration = Duration::from_secs(1);
/// Partial sums to spend on finding a plainer answer than a likely coincidence.
const SECOND_LOOK: u64 = 300_000_000;

/// Find which amounts of a list make a total
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  hopsum solve examples/invoices.csv --column Amount --target 7,412.35
  hopsum solve examples/amounts.txt --target 1000 --all --max-parts 4
  echo 12 -7 30 | hopsum solve --target 24 --nearest
  hopsum solve examples/problems.jsonl --backend anneal --format json

Exit status: 0 all solved, 1 a problem has no solution or none was found, 2 an error.")]
#[command(mut_arg(
    "time_limit",
    time_limit_help("Longest search for one problem", DEFAULT_TIME_LIMIT)
))]
pub struct Args {
    /// A list of amounts, a CSV file or JSON Lines [default: standard input]
    file: Option<PathBuf>,
    #[command(flatten)]
    problem: ProblemArgs,
    /// Accept a sum that misses the target by at most this much
    #[arg(long, value_name = "AMOUNT", allow_hyphen_values = true)]
    tolerance: Option<String>,
    /// Use at most this many amounts
    #[arg(long, value_name = "N")]
    max_parts: Option<NonZeroUsize>,
    /// List the answers, fewest parts first
    #[arg(long)]
    all: bool,
    /// The most answers that --all lists
    #[arg(long, value_name = "N", default_value_t = 100, requires = "all",
          value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    limit: u32,
    /// If nothing makes the target, show the subset that comes closest
    #[arg(long)]
    nearest: bool,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args) -> anyhow::Result<Verdict> {
    let path = match &args.file {
        Some(path) => path,
        None if io::stdin().is_terminal() => bail!("name a file, or pipe the amounts in"),
        None => Path::new("-"),
    };
    ensure!(
        !args.all || args.searches_completely(),
        "--all needs a complete search in software: use --backend auto or exact, without --port"
    );
    let mut problems = args.problem.read(path, args.tolerance.as_deref())?;
    let solver = args.common.backend.subset_solver()?;
    let mut run = args.common.run(DEFAULT_TIME_LIMIT);
    let (mut verdict, mut unsearched) = (Verdict::Clean, 0);
    let (mut out, mut closed_at) = (stdout(), None);
    for problem in &mut problems {
        if out.is_closed() {
            let unread = closed_at.get_or_insert_with(Instant::now).elapsed();
            if verdict != Verdict::Clean || unread >= TIME_UNREAD {
                return Ok(verdict.max(Verdict::Findings));
            }
            run.time_limit = run.time_limit.min(TIME_UNREAD - unread);
        }
        if let Some(most) = args.max_parts {
            problem.sum = problem.sum.clone().with_max_parts(most.get());
        }
        let no_answer = Outcome::new(solver.name(), Status::NotFound);
        let mut answer = Answer::new(problem, no_answer, Duration::ZERO);
        if run.cancel.is_cancelled() {
            unsearched += 1;
        } else {
            let status_line = StatusLine::watch(&mut run, &problem.title());
            let searched = args.search(solver.as_ref(), problem, &run);
            drop(status_line);
            match searched {
                Ok(found) => answer = found,
                // The next problem may well fit.
                Err(SolveError::DoesNotFit(reason)) => {
                    tell!("error: {}: {reason}", problem.title());
                    (answer.error, verdict) = (Some(reason), Verdict::Failed);
                }
                Err(error) => return Err(error).context(problem.title()),
            }
        }
        for warning in &answer.outcome.warnings {
            tell!("warning: {}: {warning}", problem.title());
        }
        if answer.error.is_none() || !problem.is_list() {
            answer.print(args.common.format, &mut out)?;
        }
        if !answer.is_solved() {
            verdict = verdict.max(Verdict::Findings);
        }
    }
    match unsearched {
        0 if run.cancel.is_cancelled() => tell!("interrupted: this is what was found so far"),
        0 => {}
        _ => tell!("interrupted: the last {unsearched} problem(s) were not searched"),
    }
    Ok(verdict)
}

impl Args {
    fn searches_completely(&self) -> bool {
        let choice = &self.common.backend;
        choice.port.is_none() && matches!(choice.backend, Backend::Auto | Backend::Exact)
    }

    fn search<'a>(
        &self,
        solver: &dyn SubsetSolver,
        problem: &'a Problem,
        run: &Run,
    ) -> Result<Answer<'a>, SolveError> {
        let started = Instant::now();
        let until = |deadline: Duration| {
            let mut rest = run.clone();
            rest.time_limit = deadline.saturating_sub(started.elapsed());
            rest
        };
        // With --nearest, half the time is kept for it.
        let deadline = if self.nearest { run.time_limit / 2 } else { run.time_limit };
        let mut answer = if self.all {
            self.list(problem, &until(deadline))
        } else {
            Answer::new(problem, solver.solve(&problem.sum, &until(deadline))?, Duration::ZERO)
        };
        if let Status::Solved(indices) = &mut answer.outcome.status {
            if problem.is_list() && !self.all && self.searches_completely() {
                prefer_fewer_parts(problem, indices, until(run.time_limit));
            }
        } else if self.nearest {
            let hint = answer.outcome.closest.take();
            if let Some(found) =
                subset::nearest(solver, &problem.sum, hint, &until(run.time_limit))?
            {
                if problem.sum.is_solution(&found.indices) {
                    answer.outcome.status = Status::Solved(found.indices.clone());
                    answer
                        .listing
                        .iter_mut()
                        .for_each(|all| all.answers.push(found.indices.clone()));
                } else {
                    answer.outcome.closest = Some(found.indices);
                    answer.closest_is_proved = found.is_proved;
                }
            }
        }
        answer.elapsed = started.elapsed();
        Ok(answer)
    }

    fn list<'a>(&self, problem: &'a Problem, run: &Run) -> Answer<'a> {
        let listing = subset::list_answers(&problem.sum, self.limit as usize, run);
        let status = match listing.answers.first() {
            Some(first) => Status::Solved(first.clone()),
            None if listing.is_complete => Status::Impossible,
            None => Status::NotFound,
        };
        let outcome = Outcome::new(Exact::default().name(), status);
        Answer { listing: Some(listing), ..Answer::new(problem, outcome, Duration::ZERO) }
    }
}

/// Where many subsets fit, the one with the fewest parts is the one most likely meant.
fn prefer_fewer_parts(problem: &Problem, indices: &mut Vec<usize>, mut run: Run) {
    if indices.len() > 2 && is_probably_chance(problem, indices) {
        run.effort = Some(SECOND_LOOK);
        let plainer = problem.sum.clone().with_max_parts(indices.len() - 1);
        if let Some(fewer) = subset::list_answers(&plainer, 1, &run).answers.pop() {
            *indices = fewer;
        }
    }
}
