//! The solver traits, over a [`Device`].

use std::sync::{Mutex, PoisonError};

use hopsum_solve::qubo::{self, Goal, Qubo, QuboSolver};
use hopsum_solve::subset::{self, Status, SubsetSolver, SubsetSum};
use hopsum_solve::{Run, SolveError};

use crate::job::Stage;
use crate::prepare::{DenseJob, SubsetJob, seeds};
use crate::session::Session;
use crate::{Core, Cores, Device, Twin};

/// Anneals in one round of a QUBO search.
const ANNEALS: u64 = 2;
/// Without a target, a QUBO search ends when this many rounds have found the same best energy.
const CONFIRMATIONS: usize = 4;
/// Each round anneals for longer, up to this round.
const LONGEST_ROUND: usize = 12;

/// Above this many variables, anneals start longer and double from round to round.
const LARGE: usize = 256;

/// Flips for each variable in one anneal of this round.
fn anneal_length(round: usize, variables: usize) -> usize {
    if variables > LARGE {
        16 << round.min(LONGEST_ROUND / 2)
    } else {
        2 * (1 + round.min(LONGEST_ROUND))
    }
}

/// Solves subset sums and QUBOs on a device, one at a time.
///
/// The time limit counts from the end of the first load. [`Run::effort`] limits the flips tried,
/// and a run that it or the target ends is the same on every device with the same [`Core`].
pub struct Annealer<D> {
    name: &'static str,
    device: Mutex<D>,
    is_cold: bool,
}

impl<D: Device> Annealer<D> {
    /// `name` is what outcomes give as their backend.
    pub fn new(name: &'static str, device: D) -> Self {
        Self { name, device: Mutex::new(device), is_cold: false }
    }

    /// Runs the core as a plain Hopfield network, which descends from the empty state.
    #[must_use]
    pub fn at_zero_temperature(self) -> Self {
        Self { is_cold: true, ..self }
    }

    /// Gives the device back.
    pub fn into_device(self) -> D {
        self.device.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    fn with_session<T>(&self, run: &Run, work: impl FnOnce(&mut Session<'_>) -> T) -> T {
        // Every job is loaded afresh, so a panic in another thread has spoilt nothing.
        let mut device = self.device.lock().unwrap_or_else(PoisonError::into_inner);
        work(&mut Session::new(&mut *device, run))
    }

    fn search_subset(
        &self,
        session: &mut Session<'_>,
        problem: &SubsetSum,
    ) -> Result<Option<Vec<usize>>, SolveError> {
        let core = session.device.core();
        let mut job = SubsetJob::new(problem, core)?;
        let miss = |subset: &Vec<usize>| problem.residual(subset).map(i64::abs);
        let (mut next_seed, mut best) = (seeds(session.run.seed), None);
        for mut round in job.rounds(self.is_cold) {
            round.steps = round.steps.min(session.steps_left(core.lanes())).max(1);
            if !session.load(&[job.load(next_seed(), round)])? {
                break;
            }
            let reports = session.search(job.state_bytes())?;
            let subsets = reports.iter().filter_map(|report| job.subset(report));
            let subset = subsets.filter(|subset| miss(subset).is_some()).min_by_key(miss);
            if subset.as_ref().is_some_and(|subset| problem.is_solution(subset)) {
                return Ok(subset);
            }
            // A core that stops early, and unasked, claims to have a solution.
            if reports.iter().any(|report| report.steps < round.steps) && !session.is_over() {
                return Err(SolveError::WrongAnswer { backend: self.name });
            }
            best = best.into_iter().chain(subset).min_by_key(miss);
            if session.is_over() || session.steps_left(core.lanes()) == 0 {
                break;
            }
        }
        Ok(best)
    }

    /// Anneals in rounds, and returns the best assignments.
    fn search_qubo(
        &self,
        session: &mut Session<'_>,
        job: &DenseJob<'_>,
        problem: &Qubo,
        goal: &Goal,
    ) -> Result<Vec<Vec<bool>>, SolveError> {
        let wrong = || SolveError::WrongAnswer { backend: self.name };
        let empty = vec![false; problem.variables()];
        let mut found = vec![(problem.energy(&empty), empty)];
        let (mut loads, mut bar) = (job.weight_loads(), job.bar(goal.stop_at));
        let (mut next_seed, mut confirmations) = (seeds(session.run.seed), 0);
        for round in 0.. {
            let stages = if self.is_cold {
                vec![Stage::cold(Stage::MAX_DURATION.min(job.size().pow(2)))]
            } else {
                job.schedule(anneal_length(round, job.size()), (round > 0).then(|| &found[0].1[..]))
            };
            let steps = ANNEALS * stages.iter().map(|stage| stage.duration() as u64).sum::<u64>();
            let steps = steps.min(session.steps_left(job.size())).max(1);
            loads.push(job.load(next_seed(), steps, bar, stages));
            if !session.load(&std::mem::take(&mut loads))? {
                break;
            }
            let report = &session.search(job.state_bytes())?[0];
            let assignment = job.assignment(report).ok_or_else(wrong)?;
            let scaled = job.scaled_energy(&assignment);
            if report.steps < steps && scaled >= bar && !session.is_over() {
                return Err(wrong());
            }
            // Rounded weights may stop the core short of the goal; then it has to do better.
            bar = bar.min(scaled);
            let assignment = if self.is_cold { assignment } else { job.tunnel(assignment) };
            let energy = problem.energy(&assignment);
            confirmations = if energy < found[0].0 { 0 } else { confirmations };
            confirmations += usize::from(energy <= found[0].0);
            if found.iter().all(|(_, other)| *other != assignment) {
                found.insert(found.partition_point(|(e, _)| *e <= energy), (energy, assignment));
                found.truncate(goal.samples.get());
            }
            let is_done = match goal.stop_at {
                Some(_) => goal.is_reached(found[0].0),
                None => confirmations == CONFIRMATIONS || round == 4 * LONGEST_ROUND,
            };
            if is_done || self.is_cold || session.is_over() || session.steps_left(job.size()) == 0 {
                break;
            }
        }
        Ok(found.into_iter().map(|(_, assignment)| assignment).collect())
    }
}

impl<D: Device> SubsetSolver for Annealer<D> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn propose(&self, problem: &SubsetSum, run: &Run) -> Result<subset::Outcome, SolveError> {
        self.with_session(run, |session| {
            let mut outcome = subset::Outcome::new(self.name, Status::NotFound);
            match self.search_subset(session, problem)? {
                Some(best) if problem.is_solution(&best) => outcome.status = Status::Solved(best),
                closest => outcome.closest = closest,
            }
            (outcome.steps, outcome.cycles) = (Some(session.steps), Some(session.cycles));
            Ok(outcome)
        })
    }
}

impl<D: Device> QuboSolver for Annealer<D> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn propose(&self, problem: &Qubo, goal: &Goal, run: &Run) -> Result<qubo::Outcome, SolveError> {
        self.with_session(run, |session| {
            let job = DenseJob::new(problem, session.device.core())?;
            let assignments = self.search_qubo(session, &job, problem, goal)?;
            let mut outcome = qubo::Outcome::new(self.name, assignments);
            (outcome.steps, outcome.cycles) = (Some(session.steps), Some(session.cycles));
            outcome.warnings.extend(job.warning());
            Ok(outcome)
        })
    }
}

/// The `twin` backend: an [`Annealer`] on a fresh [`Twin`] for each problem, so that threads do
/// not wait for each other.
#[derive(Clone, Copy, Debug)]
pub struct TwinSolver(Cores);

impl TwinSolver {
    const NAME: &str = "twin";

    /// The twin of these cores.
    pub fn new(cores: Cores) -> Self {
        Self(cores)
    }

    fn annealer(core: Core, run: &Run) -> Annealer<Twin> {
        Annealer::new(Self::NAME, Twin::new(core).with_simd(run.simd))
    }
}

impl SubsetSolver for TwinSolver {
    fn name(&self) -> &'static str {
        Self::NAME
    }

    fn propose(&self, problem: &SubsetSum, run: &Run) -> Result<subset::Outcome, SolveError> {
        SubsetSolver::propose(&Self::annealer(self.0.subset, run), problem, run)
    }
}

impl QuboSolver for TwinSolver {
    fn name(&self) -> &'static str {
        Self::NAME
    }

    fn propose(&self, problem: &Qubo, goal: &Goal, run: &Run) -> Result<qubo::Outcome, SolveError> {
        QuboSolver::propose(
            &Self::annealer(self.0.for_qubo(problem.variables()), run),
            problem,
            goal,
            run,
        )
    }
}
