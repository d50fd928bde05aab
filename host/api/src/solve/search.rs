//! The searches that one answer takes, and how they share the time.

use std::time::Duration;

use hopsum_ledger::Side;
use hopsum_solve::subset::{self, Exact, Outcome, Status, SubsetSolver};
use hopsum_solve::{Run, SolveError};
use web_time::Instant;

use super::answer::POSSIBLY_CHANCE;
use super::choice::{self, GLANCE};
use super::neighbours::Places;
use super::{Answer, Problem};
use crate::Error;

/// The time that the command gives one problem, unless it is told otherwise.
pub const SOLVE_TIME_LIMIT: Duration = Duration::from_secs(30);

/// What to look for. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SolveOptions {
    /// Lists up to this many answers, fewest parts first. It needs the `auto` or `exact` engine.
    pub all: Option<usize>,
    /// If nothing makes the target, finds the subset that comes closest.
    pub nearest: bool,
}

/// Answers one problem within the run's time limit. A cancelled run gives what it has.
///
/// With `auto` or `exact`, a list's answer has the fewest parts that a brief search finds, on lines
/// that stand together. Other engines give the first answer that they find.
///
/// # Errors
/// If the problem does not fit the engine, its device fails, or it cannot list answers.
pub fn solve(
    problem: &Problem,
    options: &SolveOptions,
    solver: &dyn SubsetSolver,
    run: &Run,
) -> Result<Answer, Error> {
    let is_complete = matches!(solver.name(), "auto" | "exact");
    if options.all.is_some() && !is_complete {
        let rule = "--all needs a complete search in software: use --backend auto or exact, without --port";
        return Err(Error::Options(rule.to_owned()));
    }
    let search = Search { options, solver, run, is_complete, started: Instant::now() };
    // With `nearest`, half the time is kept for it.
    let deadline = if options.nearest { run.time_limit / 2 } else { run.time_limit };
    let mut answer = match problem.assumed_positive {
        Some(side) => search.either_way(problem, side, deadline)?,
        None => search.once(problem.clone(), deadline)?,
    };
    if !answer.is_solved() && options.nearest {
        search.nearest(&mut answer)?;
    }
    if answer.outcome.status == Status::Impossible && problem.is_list() {
        if problem.assumed_positive.is_none() && is_complete {
            answer.opposite = search.opposite(problem)?;
        }
        // A proof about amounts that may be misread proves nothing about the file.
        if problem.warnings.iter().any(|warning| warning.is_doubt) {
            (answer.outcome.status, answer.is_impossible_as_read) = (Status::NotFound, true);
            answer.closest_is_proved = false;
        }
    }
    answer.elapsed = search.started.elapsed();
    Ok(answer)
}

struct Search<'a> {
    options: &'a SolveOptions,
    solver: &'a dyn SubsetSolver,
    run: &'a Run,
    is_complete: bool,
    started: Instant,
}

impl Search<'_> {
    fn until(&self, deadline: Duration) -> Run {
        let mut rest = self.run.clone();
        rest.time_limit = deadline.saturating_sub(self.started.elapsed());
        rest
    }

    fn once(&self, problem: Problem, deadline: Duration) -> Result<Answer, SolveError> {
        if let Some(limit) = self.options.all {
            return Ok(list(problem, limit, &self.until(deadline)));
        }
        let outcome = self.solver.solve(&problem.sum, &self.until(deadline))?;
        let mut answer = Answer::new(problem, outcome, Duration::ZERO);
        if answer.problem.is_list() && self.is_complete {
            choice::choose(&mut answer, self.until(self.run.time_limit));
        }
        Ok(answer)
    }

    /// A file of debits and credits does not say which of them a target counts as positive.
    fn either_way(
        &self,
        problem: &Problem,
        usual: Side,
        deadline: Duration,
    ) -> Result<Answer, SolveError> {
        let mut first = self.once(problem.clone(), deadline / 2)?;
        let doubt = |answer: &Answer| answer.matches_by_chance().unwrap_or(f64::INFINITY);
        if doubt(&first) < POSSIBLY_CHANCE || self.run.cancel.is_cancelled() {
            return Ok(first.with_positive(usual));
        }
        // Once there is an answer, a better one is worth only a little more time.
        let brief = 4 * self.started.elapsed() + Duration::from_secs(1);
        let deadline = if first.is_solved() { deadline.min(brief) } else { deadline };
        let second = self.once(problem.turned()?, deadline)?;
        let parts = |answer: &Answer| answer.outcome.indices().map_or(usize::MAX, <[usize]>::len);
        let is_better = parts(&second) < parts(&first) || doubt(&second) < POSSIBLY_CHANCE;
        if is_better {
            return Ok(second.with_positive(usual.other()));
        }
        if !first.is_solved() && second.outcome.status != Status::Impossible {
            first.outcome.status = Status::NotFound;
        }
        Ok(first.with_positive(usual))
    }

    fn nearest(&self, answer: &mut Answer) -> Result<(), SolveError> {
        let (hint, limit) = (answer.outcome.closest.take(), self.run.time_limit);
        let other_side = answer.positive.filter(|_| answer.problem.assumed_positive.is_some());
        let share = if other_side.is_some() { limit / 4 * 3 } else { limit };
        let first = subset::nearest(self.solver, &answer.problem.sum, hint, &self.until(share))?;
        let Some(mut found) = first else { return Ok(()) };
        if let Some(side) = other_side {
            let turned = answer.problem.turned()?;
            if let Some(other) =
                subset::nearest(self.solver, &turned.sum, None, &self.until(limit))?
            {
                let is_proved = found.is_proved && other.is_proved;
                if other.residual.abs() < found.residual.abs() {
                    (found, answer.problem, answer.positive) = (other, turned, Some(side.other()));
                }
                found.is_proved = is_proved;
            }
        }
        if answer.problem.sum.is_solution(&found.indices) {
            answer.outcome.status = Status::Solved(found.indices.clone());
            answer.listing.iter_mut().for_each(|all| all.answers.push(found.indices.clone()));
        } else {
            (answer.outcome.closest, answer.closest_is_proved) =
                (Some(found.indices), found.is_proved);
        }
        Ok(())
    }

    /// A subset that makes the target with the other sign, as payments do on a bank statement.
    fn opposite(&self, problem: &Problem) -> Result<Option<Vec<usize>>, SolveError> {
        let mut run = self.until(self.run.time_limit);
        run.effort = Some(GLANCE);
        let sum = problem.turned()?.sum;
        let found = subset::list_shortest_answers(&sum, 1, &run).answers.pop();
        Ok(found.map(|found| Places::of(&sum).closest(&found)))
    }
}

fn list(problem: Problem, limit: usize, run: &Run) -> Answer {
    let mut listing = subset::list_distinct_answers(&problem.sum, limit, run);
    if problem.is_list() {
        let places = Places::of(&problem.sum);
        listing.answers.iter_mut().for_each(|answer| *answer = places.closest(answer));
        listing.answers.sort_by_key(|answer| (answer.len(), super::neighbours::spread(answer)));
    }
    let status = match listing.answers.first() {
        Some(first) => Status::Solved(first.clone()),
        None if listing.is_complete => Status::Impossible,
        None => Status::NotFound,
    };
    let mut answer =
        Answer::new(problem, Outcome::new(Exact::default().name(), status), Duration::ZERO);
    answer.listing = Some(listing);
    answer
}
