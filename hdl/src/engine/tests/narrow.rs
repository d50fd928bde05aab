use hopsum_solve::qubo::Goal;
use hopsum_twin::layout::{REPORT, WEIGHTS, report};
use hopsum_twin::{Annealer, Core, Device, Twin};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

use super::bench::Bench;
use super::dense::{agreed, qubo};

#[test]
fn seeded_problems_take_the_twins_steps() {
    let mut rng = Rng::seed_from_u64(1);
    let mut goal = Goal::default();
    goal.samples = 4.try_into().unwrap();
    // A sparse problem follows a full one, whose weights must not show through.
    for (core, problems) in [
        (Core::narrow(8, 256), &[(18, 1.0), (70, 0.01), (1, 1.0)][..]),
        (Core::narrow(16, 32), &[(32, 0.1)]),
    ] {
        let gateware = Annealer::new("core", Bench::new(core));
        let mut cycles = 0;
        for &(size, density) in problems {
            let problem = qubo(size, |i, j| match rng.random_bool(density) {
                _ if i == j => rng.random_range(-9..=9),
                _ if (i, j) == (size - 1, size - 2) => 4,
                is_coupled => 4 * rng.random_range(-2..=1) * i64::from(is_coupled),
            });
            cycles += agreed(&gateware, core, &problem, &goal).cycles.unwrap();
        }
        assert_eq!(gateware.into_device().busy_cycles, cycles, "the cycle counter");
    }
}

#[test]
fn extreme_terms_do_not_overflow_and_the_target_stops_the_run() {
    let core = Core::narrow(8, 32);
    let gateware = Annealer::new("core", Bench::new(core));
    let problem = qubo(8, |i, j| if i == j { -2048 } else { [1, -2][j % 2] });
    let mut goal = Goal::default();
    goal.stop_at = Some(problem.energy(&[true; 8]));
    let outcome = agreed(&gateware, core, &problem, &goal);
    assert_eq!(outcome.best().assignment, [true; 8]);
    assert!(outcome.steps < Some(250) && outcome.warnings.is_empty(), "{outcome:?}");
}

#[test]
fn a_repeated_or_missing_byte_spoils_the_list_until_it_begins_again() {
    let core = Core::narrow(8, 32);
    let devices: [&mut dyn Device; 2] = [&mut Bench::new(core), &mut Twin::new(core)];
    for device in devices {
        for (offset, is_whole) in [(0, 1), (2, 1), (3, 0), (5, 0), (0, 1), (3, 0)] {
            let mut flag = [9];
            device.write(WEIGHTS + offset, &[0, 5]).unwrap();
            device.read(REPORT + report::LIST_IS_WHOLE as u32 / 8, &mut flag).unwrap();
            assert_eq!(flag, [is_whole], "after offset {offset}");
        }
    }
}
