//! A schedule that never restarts, for a rare sum of many parts.
//!
//! A kick to a large amount takes many sweeps to make good, and opens up a great many subsets that
//! differ in the small ones. So the small amounts are kicked all the time, and the large ones seldom.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

use crate::job::Stage;

/// The chance of a kick, in or out, for the amounts from each rank up. Rank 0 is the smallest.
const CHANCES: [(usize, f64); 4] = [(0, 0.5), (9, 0.16), (14, 0.04), (20, 0.008)];
/// The amounts are dealt into hands like cards, so that a sweep descends this many times.
const HANDS: usize = 3;
/// Some subsets are seldom reached in one order, so each round moves the amounts by up to this
/// many ranks.
const SHUFFLE: f64 = 3.5;

/// The ranks of the items in the order of the core's memory, and the stages of one sweep.
pub(super) fn schedule(count: usize, seed: u32) -> (Vec<usize>, Vec<Stage>) {
    let mut rng = SplitMix64::seed_from_u64(seed.into());
    let mut shuffled: Vec<(f64, usize)> =
        (0..count).map(|rank| (rank as f64 + SHUFFLE * rng.random::<f64>(), rank)).collect();
    shuffled.sort_by(|a, b| a.0.total_cmp(&b.0));

    let hand = |hand| (0..count).rev().skip(hand).step_by(HANDS);
    let sweep: Vec<usize> = (0..HANDS).flat_map(hand).collect();
    let band = |place: usize| CHANCES.partition_point(|&(lowest, _)| lowest <= place) - 1;
    let stages = sweep.chunk_by(|&a, &b| band(a) == band(b)).map(|places| {
        let (_, chance) = CHANCES[band(places[0])];
        Stage::kicking(places.len(), count, chance, chance)
    });
    // The core goes through its memory backwards. The starting residual takes the schedule's first
    // turn, which from then on falls to item 0.
    let rank_at = |item: usize| shuffled[sweep[(count - item) % count]].1;
    ((0..count).map(rank_at).collect(), stages.collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::stage;

    #[test]
    fn each_amount_has_one_turn_and_only_small_ones_are_kicked_often() {
        for count in [4, 25, 31, 1024] {
            let (ranks, stages) = schedule(count, 7);
            let odds = stages.iter().flat_map(|s| vec![s.field(stage::ADD_ODDS, 8); s.duration()]);
            let items = [0].into_iter().chain((1..count).rev());
            let mut turns: Vec<_> = items.map(|item| ranks[item]).zip(odds.clone()).collect();
            turns.sort_unstable();
            assert!(turns.iter().map(|turn| turn.0).eq(0..count) && odds.count() == count);
            assert!(turns.iter().take(5).all(|turn| turn.1 == 255), "{turns:?}");
            assert!(turns.iter().skip(24).all(|turn| turn.1 == 5), "{turns:?}");
        }
    }
}
