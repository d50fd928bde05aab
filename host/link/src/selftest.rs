//! Bring-up in steps, each of which needs a little more of the board than the one before.

use std::time::{Duration, Instant};

use hopsum_solve::qubo::{Goal, Qubo, QuboSolver};
use hopsum_solve::subset::{SubsetSolver, SubsetSum};
use hopsum_solve::{Cancel, Run, SolveError};
use hopsum_twin::{Annealer, Core, Device, EngineKind, Twin};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::protocol::Identity;
use crate::{Driver, Line, LinkError};

const ROUND_TRIPS: u32 = 8;
/// A problem fills the core, unless the line would take longer than this to carry it.
const LOAD_SECONDS: usize = 3;
/// A run lasts a quarter of a second of the core's clock, or this many cycles if that is less.
const MAX_CYCLES: u32 = 1_000_000;

/// Tests the line, and has each core solve a problem exactly as its twin does and stop when told.
/// `passed` gets a line of text for each step.
///
/// # Errors
/// At the first step that fails, or once `cancel` is raised.
pub fn selftest<L: Line>(
    mut driver: Driver<L>,
    cancel: &Cancel,
    passed: &mut dyn FnMut(&str),
) -> Result<(), SolveError> {
    let identity = driver.identity().clone();
    passed("handshake: the ready LED is steady");
    let began = Instant::now();
    (0..ROUND_TRIPS).try_for_each(|_| driver.ping())?;
    passed(&format!("echo: {:.1?} for a round trip", began.elapsed() / ROUND_TRIPS));

    for &core in &identity.cores {
        let board = Annealer::new("fpga", driver.select(core.kind()));
        let (trial, name) = Trial::new(core, &identity)?;
        let mut run = Run::default();
        run.cancel = cancel.clone();
        run.time_limit = Duration::from_secs(60);
        run.effort = Some(u64::from((identity.clock_hz / 4).min(MAX_CYCLES)) * core.lanes() as u64);
        let result = trial.on(&board, &run)?;
        let expected = trial.on(&Annealer::new("twin", Twin::new(core)), &run)?;
        if cancel.is_cancelled() {
            return Err(LinkError::Interrupted.into());
        }
        if result != expected {
            return Err(LinkError::Mismatch.into());
        }
        passed(&format!(
            "{name}: the state, {} steps and {} cycles are the twin's",
            result.steps, result.cycles
        ));

        (run.effort, run.time_limit) = (None, Duration::ZERO);
        trial.on(&board, &run)?;
        passed("abort: a run without an end stops when told");
        driver = board.into_device();
    }
    Ok(())
}

/// A problem with full-width numbers, whose target cannot be reached.
enum Trial {
    Subset(SubsetSum),
    Dense(Qubo),
}

#[derive(PartialEq)]
struct Ending {
    best: Option<Vec<usize>>,
    steps: u64,
    cycles: u64,
}

impl Trial {
    fn new(core: Core, identity: &Identity) -> Result<(Self, String), SolveError> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let bytes = LOAD_SECONDS * identity.baud as usize / 10;
        let fitting = |size: usize| size.max(4).min(core.capacity());
        if core.kind() == EngineKind::Subset {
            let size = fitting(bytes / 8);
            // Even amounts never make an odd target.
            let limit = (1_i64 << (core.width() - 5)) / size as i64;
            let amounts = (0..size).map(|_| 2 * rng.random_range(-limit..=limit)).collect();
            let problem = SubsetSum::new(amounts, limit | 1)?;
            return Ok((Self::Subset(problem), format!("subset sum of {size} amounts")));
        }
        let size = fitting((2 * bytes / core.width().div_ceil(8)).isqrt());
        let limit = (1_i64 << (core.width() - 1)) - 1;
        let pairs = (0..size).flat_map(|i| (i..size).map(move |j| (i, j)));
        let terms = pairs.map(|(i, j)| (i, j, rng.random_range(-limit..=limit) as f64));
        let problem = Qubo::new(size, terms).map_err(|error| SolveError::Device(error.into()))?;
        Ok((Self::Dense(problem), format!("QUBO of {size} variables")))
    }

    fn on(&self, annealer: &Annealer<impl Device>, run: &Run) -> Result<Ending, SolveError> {
        let (best, steps, cycles) = match self {
            Self::Subset(problem) => {
                let outcome = SubsetSolver::solve(annealer, problem, run)?;
                (outcome.closest, outcome.steps, outcome.cycles)
            }
            Self::Dense(problem) => {
                let mut goal = Goal::default();
                goal.stop_at = Some(f64::MIN);
                let outcome = QuboSolver::solve(annealer, problem, &goal, run)?;
                let ones = (0..problem.variables()).filter(|&i| outcome.best().assignment[i]);
                (Some(ones.collect()), outcome.steps, outcome.cycles)
            }
        };
        Ok(Ending { best, steps: steps.unwrap_or(0), cycles: cycles.unwrap_or(0) })
    }
}
