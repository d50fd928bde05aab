use std::sync::mpsc;
use std::time::Duration;

use hopsum_solve::qubo::{Goal, Outcome, Qubo, QuboSolver};
use hopsum_twin::{Annealer, Core, Twin};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use super::bench::Bench;
use super::run;

pub(super) fn qubo(variables: usize, mut coefficient: impl FnMut(usize, usize) -> i64) -> Qubo {
    let pairs = (0..variables).flat_map(|i| (0..=i).map(move |j| (i, j)));
    Qubo::new(variables, pairs.map(|(i, j)| (i, j, coefficient(i, j) as f64))).unwrap()
}

fn random_qubo(seed: u64, variables: usize, max: i64) -> Qubo {
    let mut rng = Rng::seed_from_u64(seed);
    qubo(variables, |_, _| rng.random_range(-max..=max))
}

/// Solves on the gateware, which keeps whatever its last job left, and on a fresh twin.
pub(super) fn agreed(
    gateware: &Annealer<Bench>,
    core: Core,
    problem: &Qubo,
    goal: &Goal,
) -> Outcome {
    let size = problem.variables().next_multiple_of(core.lanes()) as u64;
    let run = run(size, 250 * size);
    let expected = Annealer::new("core", Twin::new(core)).solve(problem, goal, &run).unwrap();
    assert_eq!(gateware.solve(problem, goal, &run).unwrap(), expected, "{core:?}, {problem:?}");
    expected
}

#[test]
fn seeded_problems_take_the_twins_steps() {
    let mut goal = Goal::default();
    goal.samples = 4.try_into().unwrap();
    for (lanes, width, sizes) in
        [(2, 16, &[21, 1, 6][..]), (4, 32, &[17, 3]), (8, 16, &[32, 9]), (32, 16, &[20])]
    {
        let core = Core::dense(lanes, 32, width);
        let gateware = Annealer::new("core", Bench::new(core));
        let mut cycles = 0;
        for &size in sizes {
            let problem = random_qubo(size as u64, size, (1 << (width - 1)) - 1);
            cycles += agreed(&gateware, core, &problem, &goal).cycles.unwrap();
        }
        assert_eq!(gateware.into_device().busy_cycles, cycles, "the cycle counter");
    }
}

#[test]
fn extreme_weights_do_not_overflow_and_the_target_stops_the_run() {
    for width in [16, 32] {
        let core = Core::dense(4, 32, width);
        let gateware = Annealer::new("core", Bench::new(core));
        let (weight, linear) = (1_i64 << (width - 1), 1_i64 << (width + 9));
        for (weight, linear) in [(-weight, -linear), (weight - 1, -linear)] {
            let problem = qubo(16, |i, j| if i == j { linear } else { weight });
            let mut goal = Goal::default();
            goal.stop_at = Some(problem.energy(&[true; 16]));
            let outcome = agreed(&gateware, core, &problem, &goal);
            assert_eq!(outcome.best().assignment, [true; 16]);
            assert!(outcome.steps < Some(250) && outcome.warnings.is_empty(), "{outcome:?}");
        }
    }
}

/// The outcome, and each energy that the core's own register held.
fn watch(problem: &Qubo, is_cold: bool) -> (Outcome, Vec<i64>) {
    let (sender, receiver) = mpsc::channel();
    let bench = Bench::watched(Core::dense(4, 32, 16), move |engine| {
        sender.send(engine.dense16[0].energy()).unwrap();
    });
    let annealer = Annealer::new("core", bench);
    let annealer = if is_cold { annealer.at_zero_temperature() } else { annealer };
    let outcome = annealer.solve(problem, &Goal::default(), &run(0, 24 * 100)).unwrap();
    (outcome, receiver.try_iter().collect())
}

#[test]
fn at_zero_temperature_the_energy_never_rises() {
    // Weights this large are not scaled, so the core's energies are the problem's.
    let problem = random_qubo(5, 24, 32767);
    let (outcome, energies) = watch(&problem, true);
    assert!(energies.is_sorted_by(|a, b| b <= a), "{energies:?}");
    let best = outcome.best();
    assert_eq!(best.energy, *energies.last().unwrap() as f64);
    for variable in 0..problem.variables() {
        let mut neighbour = best.assignment.clone();
        neighbour[variable] ^= true;
        assert!(problem.energy(&neighbour) >= best.energy, "not a local minimum");
    }
    assert!(!watch(&problem, false).1.is_sorted_by(|a, b| b <= a));
}

#[test]
fn an_abort_leaves_a_whole_state() {
    let (core, problem) = (Core::dense(2, 32, 16), qubo(8, |_, _| -1));
    let mut at_once = run(0, u64::MAX);
    at_once.time_limit = Duration::ZERO;
    let gateware = Annealer::new("core", Bench::new(core));
    let aborted = gateware.solve(&problem, &Goal::default(), &at_once).unwrap();
    // The pass under way is finished but not counted, and has applied one flip for each step.
    let set = aborted.best().assignment.iter().filter(|&&is_set| is_set).count();
    assert_eq!((aborted.steps, set), (Some(1), 1));
}
