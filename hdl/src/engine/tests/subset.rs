use std::sync::mpsc;
use std::time::Duration;

use hopsum_solve::subset::{Outcome, Status, SubsetSolver, SubsetSum};
use hopsum_twin::{Annealer, Core, Twin};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use super::bench::Bench;
use super::run;

const MAX_AMOUNT: i64 = 150_000_000_000_000;

fn amounts(rng: &mut Rng, count: usize, max: i64) -> Vec<i64> {
    (0..count).map(|_| rng.random_range(-max..=max)).collect()
}

/// Solves on the gateware, which keeps whatever its last job left, and on a fresh twin.
fn agreed(gateware: &Annealer<Bench>, core: Core, problem: &SubsetSum, seed: u64) -> Outcome {
    let run = run(seed, (1200 + seed) * core.lanes() as u64);
    let expected = Annealer::new("core", Twin::new(core)).solve(problem, &run).unwrap();
    assert_eq!(gateware.solve(problem, &run).unwrap(), expected, "{core:?}, {problem:?}");
    expected
}

#[test]
fn seeded_problems_take_the_twins_steps() {
    let mut rng = Rng::seed_from_u64(1);
    let (mut solved, mut missed) = (0, 0);
    for (lanes, width, problems) in [(2, 64, 8), (3, 32, 12), (5, 64, 4), (16, 32, 4), (30, 32, 1)]
    {
        let core = Core::subset(lanes, 24, width);
        let gateware = Annealer::new("core", Bench::new(core));
        let mut cycles = 0;
        for seed in 0..problems {
            let count = rng.random_range(1..=24);
            let max = if width == 64 { MAX_AMOUNT } else { 10_i64.pow(rng.random_range(0..7)) };
            let amounts = amounts(&mut rng, count, max);
            let target = amounts.iter().filter(|_| rng.random_bool(0.3)).sum();
            let problem = SubsetSum::new(amounts, target).unwrap();
            let problem = match seed % 3 {
                1 => problem.with_max_parts(rng.random_range(1..=4)),
                2 => problem.with_tolerance(max as u64 / 500).unwrap(),
                _ => problem,
            };
            let outcome = agreed(&gateware, core, &problem, seed);
            *if outcome.indices().is_some() { &mut solved } else { &mut missed } += 1;
            cycles += outcome.cycles.unwrap();
        }
        assert_eq!(gateware.into_device().busy_cycles, cycles, "the cycle counter");
    }
    assert!(solved >= 5 && missed >= 5, "{solved} solved and {missed} not");
}

#[test]
fn a_schedule_that_changes_with_nearly_every_amount_takes_the_twins_steps() {
    // So many amounts of 15 digits that an answer is rare, which calls for the walk.
    let core = Core::subset(3, 24, 64);
    let gateware = Annealer::new("core", Bench::new(core));
    for (seed, count) in [(5, 22), (6, 24)] {
        let amounts = amounts(&mut Rng::seed_from_u64(seed), count, MAX_AMOUNT);
        let problem = SubsetSum::new(amounts, MAX_AMOUNT).unwrap();
        assert!(agreed(&gateware, core, &problem, seed).closest.is_some());
    }
}

#[test]
fn extreme_amounts_do_not_overflow() {
    let core = Core::subset(2, 256, 64);
    let gateware = Annealer::new("core", Bench::new(core));
    let huge = (1 << 61) - 2;
    for (amounts, target, parts) in [
        (vec![MAX_AMOUNT; 256], 256 * MAX_AMOUNT, 256),
        (vec![-MAX_AMOUNT; 256], -255 * MAX_AMOUNT, 255),
        (vec![huge, 1], huge + 1, 2),
        (vec![-huge, -1, 1], -huge - 1, 2),
        (vec![huge, -huge, 2], 0, 2),
        (vec![0], 0, 1),
    ] {
        let outcome = agreed(&gateware, core, &SubsetSum::new(amounts, target).unwrap(), 0);
        assert_eq!(outcome.indices().map(<[_]>::len), Some(parts), "target {target}");
    }
    let farthest = SubsetSum::new(vec![huge + 2], -huge - 1).unwrap();
    assert_eq!(agreed(&gateware, core, &farthest, 0).closest, Some(vec![0]));
}

#[test]
fn the_tolerance_is_exact_on_both_sides() {
    let core = Core::subset(2, 4, 64);
    let gateware = Annealer::new("core", Bench::new(core));
    for (miss, is_solved) in [(-8, false), (-7, true), (7, true), (8, false)] {
        let problem = SubsetSum::new(vec![MAX_AMOUNT, 900, -50], MAX_AMOUNT - 50 + miss).unwrap();
        let outcome = agreed(&gateware, core, &problem.with_tolerance(7).unwrap(), 0);
        assert_eq!(outcome.status == Status::Solved(vec![0, 2]), is_solved, "missing by {miss}");
        assert_eq!(outcome.closest == Some(vec![0, 2]), !is_solved);
    }
}

/// The residuals of one replica after each trial, from those that enter the lanes in each clock.
fn trail(clocks: &[Vec<i64>], replica: usize) -> Vec<i64> {
    let entries = clocks.iter().skip(5 + replica).step_by(2).enumerate().skip(1);
    entries.map(|(item, lanes)| lanes[item % lanes.len()]).collect()
}

fn watch(problem: &SubsetSum, is_cold: bool) -> (Outcome, Vec<Vec<i64>>) {
    let (sender, receiver) = mpsc::channel();
    let bench = Bench::watched(Core::subset(3, 32, 64), move |engine| {
        let lanes = (0..3).map(|lane| engine.subset64[0].residual_entering(lane));
        sender.send(lanes.collect()).unwrap();
    });
    let annealer = Annealer::new("core", bench);
    let annealer = if is_cold { annealer.at_zero_temperature() } else { annealer };
    (annealer.solve(problem, &run(3, 3 * 900)).unwrap(), receiver.try_iter().collect())
}

#[test]
fn at_zero_temperature_the_energy_never_rises() {
    let mut rng = Rng::seed_from_u64(2);
    for max in [20, MAX_AMOUNT] {
        let amounts = amounts(&mut rng, 32, max).iter().map(|x| 2 * x).collect();
        let problem = SubsetSum::new(amounts, 6 * max + 1).unwrap();
        let descent = trail(&watch(&problem, true).1, 0);
        assert_eq!(descent[0].abs(), problem.target());
        assert!(descent.is_sorted_by(|a, b| b.abs() <= a.abs()), "{descent:?}");
        assert!(descent.last().unwrap().abs() < max);
        assert!(!trail(&watch(&problem, false).1, 0).is_sorted_by(|a, b| b.abs() <= a.abs()));
    }
}

#[test]
fn the_result_is_the_best_state_that_any_replica_was_in() {
    let problem =
        SubsetSum::new(amounts(&mut Rng::seed_from_u64(3), 20, MAX_AMOUNT), 3 * MAX_AMOUNT);
    let problem = problem.unwrap();
    let (outcome, clocks) = watch(&problem, false);
    let trials = outcome.steps.unwrap() as usize / 2;
    let visited = (0..6).flat_map(|replica| trail(&clocks, replica).into_iter().take(trials));
    let reported = problem.residual(&outcome.closest.unwrap()).unwrap();
    assert_eq!(Some(reported.abs()), visited.map(i64::abs).min());
}

#[test]
fn an_abort_leaves_the_best_state_up_to_its_step() {
    let core = Core::subset(2, 32, 64);
    let problem = SubsetSum::new(amounts(&mut Rng::seed_from_u64(4), 32, MAX_AMOUNT), 1).unwrap();
    let mut at_once = run(0, u64::MAX);
    at_once.time_limit = Duration::ZERO;
    let aborted = Annealer::new("core", Bench::new(core)).solve(&problem, &at_once).unwrap();
    let as_long = run(0, 2 * aborted.steps.unwrap());
    let expected = Annealer::new("core", Twin::new(core)).solve(&problem, &as_long).unwrap();
    assert_eq!((aborted.closest, aborted.steps), (expected.closest, expected.steps));
}
