//! QUBOs that need the narrow core, and QUBOs with large penalties.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use hopsum_solve::qubo::{Exact, Goal, Outcome, Qubo, QuboSolver};
use hopsum_solve::{Progress, Run, SolveError};
use hopsum_twin::{Cores, TwinSolver};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

/// The outcome, and the bytes of the first load.
fn solve(problem: &Qubo, stop_at: f64, effort: u64) -> (Result<Outcome, SolveError>, u64) {
    let (mut run, mut goal) = (Run::default(), Goal::default());
    (run.effort, run.time_limit, goal.stop_at) = (Some(effort), Duration::MAX, Some(stop_at));
    let loaded = Arc::new(Mutex::new(0));
    let seen = loaded.clone();
    run.observe(move |progress| {
        if let Progress::Loading { sent, .. } = progress {
            *seen.lock().unwrap() = sent;
        }
    });
    let outcome = TwinSolver::new(Cores::ULX3S).solve(problem, &goal, &run);
    (outcome, *loaded.lock().unwrap())
}

#[test]
fn a_sparse_graph_of_1024_vertices_loads_as_a_short_list_and_is_cut() {
    // Every edge joins an even vertex to an odd one, so the best cut has them all.
    let (mut rng, mut edges) = (Rng::seed_from_u64(1), BTreeSet::new());
    while edges.len() < 10_000 {
        edges.insert((2 * rng.random_range(0..512), 2 * rng.random_range(0..512) + 1));
    }
    let terms = edges.iter().flat_map(|&(i, j)| [(i, j, 2.0), (i, i, -1.0), (j, j, -1.0)]);
    let (outcome, bytes) = solve(&Qubo::new(1024, terms).unwrap(), -10_000.0, 1 << 27);
    let outcome = outcome.unwrap();
    assert!(outcome.best().energy == -10_000.0 && outcome.warnings.is_empty());
    assert!(bytes < 18_000, "{bytes} bytes");
}

#[test]
fn what_the_narrow_core_cannot_hold_is_refused_before_it_is_sent() {
    for (variables, terms, words) in [
        (300, [(0, 1, 1.0), (1, 2, 3.0)], "couplings that are -2, -1 or 1 times"),
        (300, [(0, 1, 1.0), (1, 1, 2049.0)], "linear terms of up to 2048"),
        (1025, [(0, 1, 1.0), (1, 2, 1.0)], "1025 variables and the core holds 1024"),
    ] {
        let (outcome, bytes) = solve(&Qubo::new(variables, terms).unwrap(), 0.0, 1);
        let Err(SolveError::DoesNotFit(message)) = outcome else { panic!("{outcome:?}") };
        assert!(message.contains(words) && bytes == 0, "{message}");
    }
}

#[test]
fn large_penalties_do_not_hide_the_objective() {
    // Exactly 8 of 24, at small costs for each pair.
    for seed in 0..4 {
        let mut rng = Rng::seed_from_u64(seed);
        let pairs = (0..24).flat_map(|i| (0..=i).map(move |j| (i, j)));
        let terms = pairs.map(|(i, j)| {
            let penalty = if i == j { -15 * 2000 } else { 2 * 2000 };
            (i, j, f64::from(penalty + rng.random_range(0..40)))
        });
        let problem = Qubo::new(24, terms).unwrap();
        let exact = Exact::default().solve(&problem, &Goal::default(), &Run::default()).unwrap();
        let outcome = solve(&problem, exact.best().energy, 1 << 25).0.unwrap();
        assert_eq!(outcome.best().energy, exact.best().energy, "seed {seed}");
    }
}

#[test]
fn the_cheapest_of_each_one_hot_group_is_found_under_any_penalty() {
    for (seed, penalty) in [(0, 200), (1, 2000), (2, 16_000)] {
        let mut rng = Rng::seed_from_u64(seed);
        let costs: Vec<i32> = (0..100).map(|_| rng.random_range(0..100)).collect();
        let singles = (0..100).map(|i| (i, i, f64::from(costs[i] - penalty)));
        let pairs = (0..100).flat_map(|i| (i - i % 5..i).map(move |j| (i, j, 2 * penalty)));
        let terms = singles.chain(pairs.map(|(i, j, weight)| (i, j, f64::from(weight))));
        let best: i32 = costs.chunks(5).map(|group| group.iter().min().unwrap() - penalty).sum();
        let outcome = solve(&Qubo::new(100, terms).unwrap(), best.into(), 1 << 22).0.unwrap();
        assert_eq!(outcome.best().energy, f64::from(best), "penalty {penalty}");
    }
}
