//! A board on a serial port as a solver, with or without software to fall back on.

use std::sync::{Mutex, PoisonError};

use hopsum_link::{Driver, Monitor, SerialLine};
use hopsum_solve::qubo::{self, Goal, Qubo, QuboSolver};
use hopsum_solve::subset::{self, SubsetSolver, SubsetSum};
use hopsum_solve::{Run, SolveError};
use hopsum_twin::Annealer;

const NAME: &str = "fpga";

type Board = Annealer<Driver<SerialLine>>;

pub struct Attached<S> {
    /// Dropped at its first failure if there is software, as each failure costs seconds.
    board: Mutex<Option<Board>>,
    monitor: Monitor,
    software: Option<S>,
}

impl<S> Attached<S> {
    pub fn new(driver: Driver<SerialLine>, software: Option<S>) -> Self {
        let monitor = driver.monitor();
        Self { board: Mutex::new(Some(Annealer::new(NAME, driver))), monitor, software }
    }

    /// An outcome, and what the user should be told about how it came.
    fn route<T>(
        &self,
        on_board: impl FnOnce(&Board) -> Result<T, SolveError>,
        in_software: impl FnOnce(&S) -> Result<T, SolveError>,
    ) -> Result<(T, Option<String>), SolveError> {
        let mut board = self.board.lock().unwrap_or_else(PoisonError::into_inner);
        let before = self.monitor.traffic();
        let (software, warning) = match (board.as_ref().map(on_board), &self.software) {
            (Some(Ok(outcome)), _) => {
                return Ok((outcome, self.monitor.traffic().trouble_since(before)));
            }
            (Some(Err(error)), None) => return Err(error),
            (Some(Err(SolveError::DoesNotFit(refusal))), Some(software)) => {
                // The remedy after the semicolon is to do just this.
                let reason = refusal.split(';').next().unwrap_or_default();
                (software, Some(format!("solving in software: {reason}")))
            }
            (Some(Err(error)), Some(software)) => {
                *board = None;
                (software, Some(format!("solving in software from here on: {error}")))
            }
            (None, Some(software)) => (software, None),
            (None, None) => unreachable!("the board is only dropped for software"),
        };
        drop(board);
        Ok((in_software(software)?, warning))
    }
}

impl<S: SubsetSolver> SubsetSolver for Attached<S> {
    fn name(&self) -> &'static str {
        NAME
    }

    fn propose(&self, problem: &SubsetSum, run: &Run) -> Result<subset::Outcome, SolveError> {
        let (mut outcome, warning) = self.route(
            |board| SubsetSolver::solve(board, problem, run),
            |software| software.propose(problem, run),
        )?;
        outcome.warnings.extend(warning);
        Ok(outcome)
    }
}

impl<S: QuboSolver> QuboSolver for Attached<S> {
    fn name(&self) -> &'static str {
        NAME
    }

    fn propose(&self, problem: &Qubo, goal: &Goal, run: &Run) -> Result<qubo::Outcome, SolveError> {
        let (mut outcome, warning) = self.route(
            |board| QuboSolver::solve(board, problem, goal, run),
            |software| software.propose(problem, goal, run),
        )?;
        outcome.warnings.extend(warning);
        Ok(outcome)
    }
}
