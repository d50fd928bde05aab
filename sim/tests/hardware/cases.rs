//! Seeded problems, and their results on a device and on its twin.

use hopsum_link::{Driver, Line};
use hopsum_sim::{Cable, Gateware};
use hopsum_solve::qubo::{self, Goal, Qubo, QuboSolver};
use hopsum_solve::subset::{self, SubsetSolver, SubsetSum};
use hopsum_solve::{Run, SolveError};
use hopsum_twin::{Annealer, Core, Device, EngineKind, Twin};
use rand::{RngExt, SeedableRng};
pub use rand_xoshiro::Xoshiro256PlusPlus as Rng;

/// The largest amount that the subset-sum core is meant for: 1.5e14 in cents.
pub const MAX_AMOUNT: i64 = 15_000_000_000_000_000;

/// The least that is still a core, for tests of the line.
pub const TINY: Core = Core::subset(2, 8, 32);

pub fn rng(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

/// Both sides of a comparison get the same name, so that whole outcomes can be compared.
pub fn annealer<D: Device>(device: D) -> Annealer<D> {
    Annealer::new("core", device)
}

pub fn connect<L: Line>(line: L) -> Annealer<Driver<L>> {
    annealer(Driver::connect(line).unwrap())
}

pub fn simulated(core: Core) -> Annealer<Driver<Cable<Gateware>>> {
    connect(Gateware::new(&[core]).into_cable())
}

#[derive(Debug)]
pub enum Problem {
    Subset(SubsetSum),
    Dense(Qubo, Goal),
}

#[derive(Debug, PartialEq)]
pub enum Answer {
    Subset(subset::Outcome),
    Dense(qubo::Outcome),
}

/// A problem with a seed and a step limit, which together fix its answer.
#[derive(Debug)]
pub struct Case {
    pub problem: Problem,
    pub run: Run,
}

impl Case {
    /// `cycles` is roughly how long the core may search.
    pub fn new(problem: Problem, core: Core, seed: u64, cycles: u64) -> Self {
        let mut run = Run::default();
        run.seed = seed;
        run.effort = Some(cycles * core.lanes() as u64);
        run.time_limit = std::time::Duration::from_secs(3600);
        Self { problem, run }
    }

    /// Numbers of any size that the core takes; one case in three has only extreme ones.
    pub fn random(core: Core, size: usize, seed: u64, cycles: u64) -> Self {
        let rng = &mut rng(seed);
        let problem = if core.kind() == EngineKind::Subset {
            let largest = MAX_AMOUNT.min((1 << (core.width() - 2)) / (size as i64 + 8));
            let amounts = numbers(rng, size, largest, seed);
            let target =
                amounts.iter().filter(|_| rng.random_ratio(2, size.max(2) as u32)).sum::<i64>();
            let problem = SubsetSum::new(
                amounts,
                target.clamp(-4 * largest, 4 * largest) + rng.random_range(0..2),
            );
            let problem =
                problem.unwrap().with_tolerance([0, 0, 1, 1000][rng.random_range(0..4)]).unwrap();
            Problem::Subset(problem.with_max_parts(rng.random_range(1..=2 * size.max(1))))
        } else {
            let count = size * (size + 1) / 2;
            let weights = if core.is_narrow() {
                sparse_weights(rng, count, size)
            } else {
                numbers(rng, count, (1 << (core.width() - 1)) - 1, seed)
            };
            let mut goal = Goal::default();
            goal.stop_at =
                rng.random_ratio(1, 3).then(|| weights.iter().sum::<i64>().min(-1) as f64);
            Problem::Dense(full_qubo(size, weights), goal)
        };
        Self::new(problem, core, seed, cycles)
    }

    pub fn on(&self, annealer: &Annealer<impl Device>) -> Result<Answer, SolveError> {
        Ok(match &self.problem {
            Problem::Subset(problem) => {
                Answer::Subset(SubsetSolver::solve(annealer, problem, &self.run)?)
            }
            Problem::Dense(problem, goal) => {
                Answer::Dense(QuboSolver::solve(annealer, problem, goal, &self.run)?)
            }
        })
    }

    pub fn on_twin(&self, core: Core) -> Answer {
        self.on(&annealer(Twin::new(core))).unwrap()
    }

    /// Returns the answer, whose states, steps and cycles are the same on both.
    #[track_caller]
    pub fn assert_matches_twin(&self, annealer: &Annealer<impl Device>, core: Core) -> Answer {
        let answer =
            self.on(annealer).unwrap_or_else(|error| panic!("{error}: {core:?}, {:?}", self.run));
        assert_eq!(answer, self.on_twin(core), "{core:?}, {:?}", self.run);
        answer
    }
}

fn numbers(rng: &mut Rng, count: usize, largest: i64, seed: u64) -> Vec<i64> {
    let mut number = || match seed % 3 {
        0 => [-largest, -largest, largest, largest, largest - 1, -1, 0, 1][rng.random_range(0..8)],
        1 => rng.random_range(-largest..=largest),
        _ => rng.random_range(-largest..=largest) >> rng.random_range(0..=largest.ilog2()),
    };
    (0..count).map(|_| number()).collect()
}

/// A few in each row, so that a full core loads quickly.
fn sparse_weights(rng: &mut Rng, count: usize, size: usize) -> Vec<i64> {
    let share = (8.0 / size as f64).min(1.0);
    (0..count).map(|_| rng.random_range(-2..=1) * i64::from(rng.random_bool(share))).collect()
}

/// Fills the upper triangle, diagonal included, row by row.
pub fn full_qubo(size: usize, weights: impl IntoIterator<Item = i64>) -> Qubo {
    let pairs = (0..size).flat_map(|i| (i..size).map(move |j| (i, j)));
    Qubo::new(size, pairs.zip(weights).map(|((i, j), weight)| (i, j, weight as f64))).unwrap()
}

/// Has the core solve a small problem, and checks the answer without the twin as well as with it.
pub fn assert_solves(annealer: &Annealer<impl Device>, core: Core) {
    let rng = &mut rng(1);
    if core.kind() == EngineKind::Subset {
        let fourteen_digits = 10_i64.pow(13)..10_i64.pow(14);
        let amounts: Vec<i64> = [1, -1]
            .repeat(5)
            .iter()
            .map(|sign| sign * rng.random_range(fourteen_digits.clone()))
            .collect();
        let target = amounts[1] + amounts[4] + amounts[6] + amounts[9];
        let problem = Problem::Subset(SubsetSum::new(amounts, target).unwrap());
        let answer = Case::new(problem, core, 1, 100_000).assert_matches_twin(annealer, core);
        assert!(
            matches!(&answer, Answer::Subset(outcome) if outcome.indices() == Some(&[1, 4, 6, 9])),
            "{answer:?}"
        );
    } else {
        let weights = if core.is_narrow() { -2..=1 } else { -32767..=32767 };
        let problem = full_qubo(10, std::iter::repeat_with(|| rng.random_range(weights.clone())));
        let energy =
            |state: u32| problem.energy(&Vec::from_iter((0..10).map(|i| state >> i & 1 == 1)));
        let lowest = (0..1 << 10).map(energy).fold(0.0, f64::min);
        let mut goal = Goal::default();
        goal.stop_at = Some(lowest);
        let answer = Case::new(Problem::Dense(problem, goal), core, 1, 100_000)
            .assert_matches_twin(annealer, core);
        assert!(
            matches!(&answer, Answer::Dense(outcome) if outcome.best().energy == lowest),
            "{answer:?}"
        );
    }
}
