//! The rust-hdl design gives the twin's states, steps and cycles.

use std::time::Duration;

use hopsum_link::Driver;
use hopsum_sim::Gateware;
use hopsum_solve::Progress;
use hopsum_solve::qubo::Goal;
use hopsum_solve::subset::SubsetSum;
use hopsum_twin::{Core, Cores, Device, EngineKind};

use crate::cases::{
    Answer, Case, MAX_AMOUNT, Problem, TINY, annealer, assert_solves, full_qubo, simulated,
};

#[test]
fn the_gateware_solves_a_subset_sum_of_14_digit_amounts() {
    assert_solves(&simulated(Cores::SMALL.subset), Cores::SMALL.subset);
}

#[test]
fn the_gateware_solves_a_qubo() {
    assert_solves(&simulated(Cores::SMALL.dense), Cores::SMALL.dense);
}

/// One design runs them all in turn, so that anything left over from a run would show.
fn assert_random_cases_match(core: Core, sizes: &[usize]) {
    let gateware = simulated(core);
    for (seed, &size) in (0..).zip(sizes) {
        Case::random(core, size, seed, 800).assert_matches_twin(&gateware, core);
    }
}

#[test]
fn random_subset_sums_match_the_twin() {
    assert_random_cases_match(Core::subset(2, 16, 64), &[16, 1, 7, 5, 0, 12]);
    assert_random_cases_match(Core::subset(3, 9, 32), &[9, 4]);
}

#[test]
fn random_qubos_match_the_twin() {
    assert_random_cases_match(Core::dense(2, 32, 16), &[8, 1, 5, 7]);
    assert_random_cases_match(Core::dense(4, 32, 32), &[8]);
}

#[test]
fn the_largest_amounts_of_one_sign_match_the_twin() {
    let core = Core::subset(2, 8, 64);
    let gateware = simulated(core);
    for amount in [MAX_AMOUNT, -MAX_AMOUNT] {
        let problem = SubsetSum::new(vec![amount; 8], 8 * amount - 1).unwrap().with_tolerance(1);
        let answer = Case::new(Problem::Subset(problem.unwrap()), core, 0, 800)
            .assert_matches_twin(&gateware, core);
        assert!(
            matches!(answer, Answer::Subset(outcome) if outcome.indices().is_some_and(|all| all.len() == 8))
        );
    }
}

#[test]
fn the_most_negative_weights_match_the_twin() {
    let core = Core::dense(2, 32, 16);
    let problem = Problem::Dense(full_qubo(8, [-32767; 36]), Goal::default());
    let answer = Case::new(problem, core, 0, 400).assert_matches_twin(&simulated(core), core);
    assert!(matches!(answer, Answer::Dense(outcome) if outcome.best().assignment == [true; 8]));
}

#[test]
fn two_cores_share_one_line() {
    let cores = [TINY, Core::dense(2, 32, 16)];
    let mut driver = Driver::connect(Gateware::new(&cores).into_cable()).unwrap();
    for (kind, core) in [(EngineKind::Dense, cores[1]), (EngineKind::Subset, cores[0])] {
        let selected = annealer(driver.select(kind));
        Case::random(core, 4, 1, 200).assert_matches_twin(&selected, core);
        driver = selected.into_device();
    }
}

#[test]
fn several_rings_match_the_twin_and_stop_together() {
    assert_random_cases_match(Core::subset(2, 16, 32).with_rings(3), &[12, 3, 9]);
    let core = Core::subset(3, 10, 64).with_rings(2);
    assert_solves(&simulated(core), core);
}

#[test]
fn rings_share_a_line_with_a_narrow_core_in_either_slot() {
    let (rings, narrow) = (TINY.with_rings(2), Core::narrow(8, 32));
    for cores in [[rings, narrow], [narrow, rings]] {
        let mut driver = Driver::connect(Gateware::new(&cores).into_cable()).unwrap();
        for core in cores {
            let selected = annealer(driver.select(core.kind()));
            Case::random(core, 4, 1, 50).assert_matches_twin(&selected, core);
            driver = selected.into_device();
        }
    }
}

#[test]
fn cancelling_stops_the_core_and_keeps_its_best_state() {
    let never = SubsetSum::new(vec![2, 4, 8, 16, 32], 21).unwrap();
    let mut case = Case::new(Problem::Subset(never), TINY, 0, 1 << 40);
    let cancel = case.run.cancel.clone();
    case.run.observe(move |progress| {
        if matches!(progress, Progress::Searching(_)) {
            cancel.cancel();
        }
    });
    let gateware = simulated(TINY);
    let answer = case.on(&gateware).unwrap();
    assert!(
        matches!(&answer, Answer::Subset(o) if o.closest.is_some() && o.steps > Some(0)),
        "{answer:?}"
    );
    assert!(!gateware.into_device().wait(Duration::ZERO).unwrap());
}
