//! A schedule that starts afresh again and again, for sums that have few parts or many answers.

use crate::job::Stage;
use crate::layout::MAX_STAGES;

/// The chance of kicking a chosen amount out. Real sums have few parts, so it is as high as the
/// core allows, and the chances of kicking one in are lower.
const DROP: f64 = 0.5;
/// Chances of kicking an amount in while every amount is warm, each with its number of sweeps.
const STIRRING: [(f64, usize); 3] = [(0.04, 24), (0.12, 24), (0.35, 8)];
/// The chance of kicking an amount in while cooling.
const COOLING_ADD: f64 = 0.12;
/// Fewer amounts than this are not worth a stage of their own.
const MIN_LEVEL: usize = 12;

/// One restart: clear the state, stir all the amounts, and then cool.
///
/// The temperature is a rank, not a size: amounts below a stage's level are kicked, and the rest
/// only descend. Cooling is worth its time only while it leaves much smaller amounts warm.
/// `sizes` ascend.
pub(super) fn schedule(sizes: &[u64], lanes: usize) -> Vec<Stage> {
    let count = sizes.len();
    let mut stages = vec![Stage::clearing(count + 1)];
    stages.extend(STIRRING.map(|(add, sweeps)| Stage::kicking(sweeps * count, count, add, DROP)));
    let mut warmest = sizes[count - 1];
    let levels = std::iter::successors(Some(count), |level| Some(level * 3 / 4));
    for level in levels.take_while(|&level| level >= MIN_LEVEL).take(MAX_STAGES / 2) {
        if sizes[level - 1] < warmest / 4 {
            warmest = sizes[level - 1];
            let sweeps = 4 * count / level;
            stages.push(Stage::kicking(sweeps * count, level, COOLING_ADD, DROP));
        }
    }
    // A restart begins with a lap, so that it wipes out nothing that the judge has not seen.
    let items: usize = stages.iter().map(|stage| stage.duration()).sum();
    stages.push(Stage::cold((items + count).next_multiple_of(lanes) - items));
    stages
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_amounts_of_many_magnitudes_are_cooled() {
        let alike: Vec<u64> = (1000..1064).collect();
        let spread: Vec<u64> = (0..60).map(|bits| 1 << bits).collect();
        assert_eq!(schedule(&alike, 5).len(), STIRRING.len() + 2);
        assert!(schedule(&spread, 5).len() >= STIRRING.len() + 6);
    }

    #[test]
    fn a_restart_is_a_whole_number_of_laps() {
        for (count, lanes) in [(4, 16), (17, 5), (256, 6), (1024, 30)] {
            let sizes: Vec<u64> = (0..count).map(|rank: u64| rank.pow(5)).collect();
            let items: usize = schedule(&sizes, lanes).iter().map(|stage| stage.duration()).sum();
            assert_eq!(items % lanes, 0);
        }
    }
}
