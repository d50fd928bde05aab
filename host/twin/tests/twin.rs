//! The twin behind the solver traits, and the host's handling of a device.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use hopsum_solve::qubo::{self, Goal, Qubo, QuboSolver};
use hopsum_solve::subset::{self, Status, SubsetSolver, SubsetSum};
use hopsum_solve::{Progress, Run, Simd, SolveError};
use hopsum_twin::{Annealer, Core, Cores, Device, Twin, TwinSolver, layout};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

const BOARDS: [Cores; 3] = [Cores::ICEBREAKER, Cores::HX8K, Cores::ULX3S];

fn run(effort: u64) -> Run {
    let mut run = Run::default();
    (run.effort, run.time_limit) = (Some(effort), Duration::MAX);
    run
}

fn planted(seed: u64, count: usize, parts: usize, amount: fn(&mut Rng) -> i64) -> SubsetSum {
    let mut rng = Rng::seed_from_u64(seed);
    let amounts: Vec<i64> = (0..count).map(|_| amount(&mut rng)).collect();
    let target = amounts.sample(&mut rng, parts).sum();
    SubsetSum::new(amounts, target).unwrap()
}

/// Even amounts and an odd target.
fn hopeless(count: i64) -> SubsetSum {
    SubsetSum::new((1..=count).map(|i| 2 * i * i).collect(), 1001).unwrap()
}

fn random_qubo(seed: u64, variables: usize, coefficient: fn(&mut Rng) -> f64) -> Qubo {
    let mut rng = Rng::seed_from_u64(seed);
    let pairs = (0..variables).flat_map(|i| (0..=i).map(move |j| (i, j)));
    Qubo::new(variables, pairs.map(|(i, j)| (i, j, coefficient(&mut rng)))).unwrap()
}

fn subset_on(cores: Cores, problem: &SubsetSum, run: &Run) -> Result<subset::Outcome, SolveError> {
    SubsetSolver::solve(&TwinSolver::new(cores), problem, run)
}

fn qubo_on(cores: Cores, problem: &Qubo, goal: &Goal) -> Result<qubo::Outcome, SolveError> {
    QuboSolver::solve(&TwinSolver::new(cores), problem, goal, &run(1 << 24))
}

fn optimum(problem: &Qubo) -> f64 {
    qubo::Exact::default().solve(problem, &Goal::default(), &Run::default()).unwrap().best().energy
}

#[test]
fn every_board_solves_alike_wide_and_sparse_amounts() {
    let problems = [
        planted(1, 32, 8, |rng| rng.random_range(-1_000_000..=1_000_000)),
        planted(2, 256, 8, |rng| rng.random_range(-1_000_000..=1_000_000)),
        planted(3, 128, 40, |rng| 2_f64.powf(rng.random_range(8.0..44.0)) as i64),
        planted(4, 60, 3, |rng| rng.random_range(-150_000_000_000_000..=150_000_000_000_000)),
    ];
    for (cores, problem) in BOARDS.iter().flat_map(|cores| problems.iter().map(move |p| (cores, p)))
    {
        let outcome = subset_on(*cores, problem, &run(300_000_000)).unwrap();
        assert!(outcome.indices().is_some(), "{cores:?}, {problem:?}");
    }
}

#[test]
fn a_rare_sum_of_many_parts_takes_fewer_flips_than_there_are_subsets() {
    let mut flips = 0;
    for seed in 0..8 {
        let problem = planted(seed, 26, 13, |rng| 2_f64.powf(rng.random_range(36.0..46.0)) as i64);
        let outcome = subset_on(Cores::HX8K, &problem, &run(1 << 27)).unwrap();
        assert!(outcome.indices().is_some(), "seed {seed}");
        flips += outcome.steps.unwrap() * Cores::HX8K.subset.lanes() as u64;
    }
    assert!(flips / 8 < 1 << 24, "{flips} flips");
}

#[test]
fn the_instruction_set_changes_nothing() {
    let problem = planted(5, 40, 9, |rng| rng.random_range(-1 << 50..1 << 50)).with_max_parts(12);
    for lanes in [2, 7, 16, 30] {
        let cores = Cores::new(Core::subset(lanes, 64, 64), Cores::SMALL.dense);
        let mut portable = run(100_000);
        portable.simd = Simd::Portable;
        let expected = subset_on(cores, &problem, &portable).unwrap();
        assert_eq!(subset_on(cores, &problem, &run(100_000)).unwrap(), expected);
    }
}

#[test]
fn effort_counts_flips_and_a_miss_comes_with_the_closest_subset() {
    let (problem, lanes) = (hopeless(30), Cores::HX8K.subset.lanes() as u64);
    let outcome = subset_on(Cores::HX8K, &problem, &run(5000 * lanes)).unwrap();
    assert_eq!((outcome.status, outcome.steps), (Status::NotFound, Some(5000)));
    assert_eq!(problem.residual(&outcome.closest.unwrap()).map(i64::abs), Some(1));
}

#[test]
fn the_empty_subset_is_no_answer_and_tiny_problems_end_by_themselves() {
    for (amounts, status) in [
        (vec![], Status::NotFound),
        (vec![5, 6], Status::NotFound),
        (vec![5, -8, 3], Status::Solved(vec![0, 1, 2])),
    ] {
        let problem = SubsetSum::new(amounts, 0).unwrap();
        assert_eq!(subset_on(Cores::ULX3S, &problem, &run(u64::MAX)).unwrap().status, status);
    }
}

#[test]
fn a_cancel_during_the_search_ends_it() {
    let mut run = run(u64::MAX);
    let cancel = run.cancel.clone();
    run.observe(move |progress| {
        if matches!(progress, Progress::Searching(_)) {
            cancel.cancel();
        }
    });
    let outcome = subset_on(Cores::ULX3S, &hopeless(200), &run).unwrap();
    assert!(outcome.closest.is_some() && outcome.steps <= Some(1 << 19), "{outcome:?}");
}

#[test]
fn a_dense_load_sends_one_triangle_reports_progress_and_can_be_cancelled() {
    let (mut run, seen) = (run(1), Arc::new(Mutex::new(Vec::new())));
    let (cancel, record) = (run.cancel.clone(), seen.clone());
    run.observe(move |progress| {
        if let Progress::Loading { sent, total } = progress {
            record.lock().unwrap().push((sent, total));
            if 2 * sent > total {
                cancel.cancel();
            }
        }
    });
    let problem = random_qubo(6, 256, |rng| rng.random_range(-99..=99).into());
    let solver = TwinSolver::new(Cores::ICEBREAKER);
    let outcome = QuboSolver::solve(&solver, &problem, &Goal::default(), &run).unwrap();
    let (sent, total) = *seen.lock().unwrap().last().unwrap();
    assert!(sent < total && outcome.steps == Some(0));
    assert!(total as f64 <= 1.05 * (256.0 * 257.0), "{total} bytes");
}

#[test]
fn qubos_reach_their_optimum_with_or_without_a_target() {
    for (seed, cores) in (0..).zip(BOARDS) {
        for variables in [0, 1, 7, 18] {
            let problem = random_qubo(seed, variables, |rng| rng.random_range(-1..=1).into());
            let problem = problem.with_offset(2.5).unwrap();
            let mut goal = Goal::default();
            let free = qubo_on(cores, &problem, &goal).unwrap();
            goal.stop_at = Some(optimum(&problem));
            let aimed = qubo_on(cores, &problem, &goal).unwrap();
            assert_eq!([Some(free.best().energy), Some(aimed.best().energy)], [goal.stop_at; 2]);
            assert!(aimed.steps < free.steps, "the target did not stop the search");
        }
    }
}

#[test]
fn scaling_warns_exactly_when_it_loses_precision() {
    type Coefficient = fn(&mut Rng) -> f64;
    let cases: [(Coefficient, bool); 6] = [
        (|rng| rng.random_range(-32768..=32767).into(), false),
        (|rng| f64::from(rng.random_range(-999..=999)) * 3e9, false),
        (|rng| f64::from(rng.random_range(-9999..=9999)) / 100.0, false),
        (|rng| rng.random_range(-99_999..=99_999).into(), true),
        (|rng| rng.random_range(-1e-200..1e-200), true),
        (|rng| rng.random_range(-1e280..1e280), true),
    ];
    for (case, (coefficient, is_lossy)) in cases.into_iter().enumerate() {
        let problem = random_qubo(7, 14, coefficient);
        let mut goal = Goal::default();
        goal.stop_at = Some(optimum(&problem));
        let outcome = qubo_on(Cores::HX8K, &problem, &goal).unwrap();
        assert_eq!(Some(outcome.best().energy), goal.stop_at, "case {case}");
        assert_eq!(outcome.warnings.concat().contains("precision lost"), is_lossy, "case {case}");
    }
}

#[test]
fn a_problem_that_does_not_fit_is_refused_with_the_remedy() {
    let narrow = Cores::new(Core::subset(2, 8, 32), Cores::SMALL.subset);
    let wide = SubsetSum::new(vec![1 << 30], 1).unwrap();
    let large = random_qubo(8, 65, |_| 1.0);
    for (error, words) in [
        (
            subset_on(Cores::HX8K, &hopeless(257), &run(1)).err(),
            "257 amounts and the core holds 256",
        ),
        (subset_on(narrow, &wide, &run(1)).err(), "a core with 64-bit sums"),
        (
            qubo_on(Cores::HX8K, &large, &Goal::default()).err(),
            "65 variables and the core holds 64",
        ),
        (qubo_on(narrow, &large, &Goal::default()).err(), "--engine dense"),
    ] {
        let Some(SolveError::DoesNotFit(message)) = error else { panic!("{error:?} for {words}") };
        assert!(message.contains(words) && message.contains("--backend auto"), "{message}");
    }
}

/// A twin whose best state reads back inverted.
struct Faulty(Twin);

impl Device for Faulty {
    fn core(&self) -> Core {
        self.0.core()
    }

    fn write(&mut self, address: u32, bytes: &[u8]) -> Result<(), SolveError> {
        self.0.write(address, bytes)
    }

    fn read(&mut self, address: u32, bytes: &mut [u8]) -> Result<(), SolveError> {
        self.0.read(address, bytes)?;
        bytes[(layout::STATE - address) as usize..].iter_mut().for_each(|byte| *byte = !*byte);
        Ok(())
    }

    fn start(&mut self) -> Result<(), SolveError> {
        self.0.start()
    }

    fn wait(&mut self, at_most: Duration) -> Result<bool, SolveError> {
        self.0.wait(at_most)
    }

    fn abort(&mut self) -> Result<(), SolveError> {
        self.0.abort()
    }
}

#[test]
fn a_false_claim_of_success_is_an_error() {
    let faulty = |core| Annealer::new("faulty", Faulty(Twin::new(core)));
    let sum = SubsetSum::new(vec![12, -7, 30, 100], 23).unwrap();
    let error = SubsetSolver::solve(&faulty(Cores::HX8K.subset), &sum, &run(1 << 20)).unwrap_err();
    assert!(matches!(error, SolveError::WrongAnswer { backend: "faulty" }), "{error}");

    let (problem, mut goal) = (random_qubo(9, 8, |_| -1.0), Goal::default());
    goal.stop_at = Some(optimum(&problem));
    let error = QuboSolver::solve(&faulty(Cores::HX8K.dense), &problem, &goal, &run(1 << 20));
    assert!(matches!(error, Err(SolveError::WrongAnswer { .. })), "{error:?}");
}

#[test]
fn the_twin_refuses_to_start_without_a_job() {
    let error = Twin::new(Cores::SMALL.subset).start().unwrap_err();
    assert!(error.to_string().contains("no valid job"), "{error}");
}
