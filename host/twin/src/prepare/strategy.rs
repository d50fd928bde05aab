//! The rounds of a search for a subset.

use hopsum_solve::subset::{SubsetSum, matches_by_chance};

/// Steps in the first round: some milliseconds on a board, to outweigh the round trips.
const FIRST_ROUND_STEPS: u64 = 1 << 19;
/// A round with few parts should try about this many flips for each subset that it admits.
const FLIPS_PER_SUBSET: f64 = 4.0;
/// Such a round admits at most this share of the subsets. With more it would save little.
const FEW_SHARE: f64 = 0.01;
/// Once it admits that many, it is repeated only after this many doublings.
const FEW_INTERVAL: usize = 3;
/// A walk needs a part among about this many amounts, or it has no small ones to move.
const AMOUNTS_PER_PART: usize = 6;
/// A walk finds one subset among this many for each flip that it tries, or more.
const SUBSETS_PER_FLIP: f64 = 2.0;
/// The search gives up after this many sweeps for each subset that the problem admits.
const MAX_SWEEPS_PER_SUBSET: f64 = 1024.0;

/// How a round searches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    /// At zero temperature.
    Descent,
    /// See [`restarts`](super::restarts).
    Restarts,
    /// See [`walk`](super::walk).
    Walk,
}

/// One run of the core.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Round {
    pub steps: u64,
    pub max_parts: usize,
    pub style: Style,
}

/// Rounds of doubling length. Between them come rounds that admit only as many parts as they have
/// time to search well, since a sum of three amounts among hundreds is otherwise lost among the
/// larger subsets. Those go first if no subset is likely to fit by chance, and there are too many
/// for one round.
pub(super) fn rounds(problem: &SubsetSum, lanes: usize, is_cold: bool) -> Vec<Round> {
    let (count, max_parts) = (problem.amounts().len(), problem.max_parts());
    let up_to = subsets_up_to(count);
    let parts_within = |subsets: f64| up_to.partition_point(|&total| total <= subsets) - 1;
    let affordable = |steps: u64| parts_within(steps as f64 * lanes as f64 / FLIPS_PER_SUBSET);
    let is_rare = !is_cold
        && affordable(FIRST_ROUND_STEPS) < max_parts
        && matches_by_chance(problem, max_parts) < 1.0;
    let first_flips = FIRST_ROUND_STEPS as f64 * lanes as f64;
    let few_go_first = is_rare && up_to[max_parts] > SUBSETS_PER_FLIP * first_flips;
    let few_range = fewest_parts(problem)..=parts_within(FEW_SHARE * up_to[max_parts]);

    let mut rounds = Vec::new();
    for doublings in 0..28 {
        let round = |steps, max_parts| {
            let walks = (is_rare || doublings % 2 == 1) && count <= AMOUNTS_PER_PART * max_parts;
            Round { steps, max_parts, style: if walks { Style::Walk } else { Style::Restarts } }
        };
        let steps = FIRST_ROUND_STEPS << doublings;
        let few = if affordable(steps) < *few_range.end() {
            Some(round(steps, affordable(steps)))
        } else {
            (doublings % FEW_INTERVAL == 0).then(|| round(steps / 2, *few_range.end()))
        };
        let few = few.filter(|few| few_range.contains(&few.max_parts));
        let all = Some(round(steps, max_parts));
        rounds.extend(if few_go_first { [few, all] } else { [all, few] }.into_iter().flatten());
    }
    if is_cold {
        rounds = vec![Round { style: Style::Descent, ..rounds[0] }];
    }
    let sweep_steps = (count as f64 / lanes as f64).max(1.0);
    cut_short(rounds, (MAX_SWEEPS_PER_SUBSET * sweep_steps * up_to[max_parts]) as u64)
}

fn cut_short(mut rounds: Vec<Round>, mut steps_left: u64) -> Vec<Round> {
    rounds.retain_mut(|round| {
        round.steps = round.steps.min(steps_left);
        steps_left -= round.steps;
        round.steps > 0
    });
    rounds
}

/// No answer has fewer parts, as even the largest amounts would not reach the target.
fn fewest_parts(problem: &SubsetSum) -> usize {
    let sign = problem.target().signum();
    let mut towards: Vec<i64> = problem.amounts().iter().map(|&x| sign * x).collect();
    towards.sort_unstable();
    let mut missing = problem.target().abs() - problem.tolerance();
    let falls_short = |amount: &&i64| {
        missing -= **amount;
        missing > 0
    };
    1 + towards.iter().rev().take_while(falls_short).count()
}

/// For each `k` from 0 to `count`, the number of subsets with 1 to `k` parts.
fn subsets_up_to(count: usize) -> Vec<f64> {
    let mut totals = vec![0.0];
    let mut ways = 1.0;
    for parts in 1..=count {
        ways *= (count + 1 - parts) as f64 / parts as f64;
        totals.push(totals[parts - 1] + ways);
    }
    totals
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The most parts in the first rounds, for amounts from `base` up and a target near `parts` of them.
    fn first_parts(count: i64, base: i64, parts: i64, lanes: usize) -> Vec<usize> {
        let amounts = (0..count).map(|i| base + i * i * (base / 997 + 1)).collect();
        let problem = SubsetSum::new(amounts, parts * base + 1).unwrap();
        rounds(&problem, lanes, false).iter().map(|round| round.max_parts).take(5).collect()
    }

    #[test]
    fn small_problems_are_given_up_early() {
        let problem = SubsetSum::new(vec![2, 4, 6], 5).unwrap();
        let only = Round { steps: 7 * 1024, max_parts: 3, style: Style::Restarts };
        assert_eq!(rounds(&problem, 8, false), [only]);
        assert_eq!(rounds(&problem.with_max_parts(0), 8, false), []);
    }

    #[test]
    fn few_parts_go_first_only_where_answers_are_rare() {
        assert_eq!(first_parts(100, 1000, 20, 8), [100, 3, 100, 3, 100]);
        assert_eq!(first_parts(40, 1 << 50, 5, 8), [5, 40, 5, 40, 5]);
        assert_eq!(first_parts(22, 1 << 50, 4, 8)[..2], [22, 5]);
    }

    #[test]
    fn no_round_admits_too_few_parts_to_reach_the_target() {
        assert_eq!(first_parts(40, 1 << 50, 40, 8), [40; 5]);
    }

    #[test]
    fn few_parts_get_less_time_once_they_have_been_searched() {
        assert_eq!(first_parts(28, 1 << 50, 5, 104), [7, 28, 28, 28, 7]);
    }
}
