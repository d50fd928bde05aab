//! Lines that stand together, which are likelier to be meant together.

use std::collections::{BTreeMap, HashMap};

use hopsum_solve::subset::SubsetSum;

/// Where each amount stands, for choosing among equal ones.
pub(super) struct Places<'a> {
    amounts: &'a [i64],
    of_amount: HashMap<i64, Vec<usize>>,
}

impl<'a> Places<'a> {
    pub fn of(sum: &'a SubsetSum) -> Self {
        let mut of_amount = HashMap::<i64, Vec<usize>>::new();
        for (i, &amount) in sum.amounts().iter().enumerate() {
            of_amount.entry(amount).or_default().push(i);
        }
        Self { amounts: sum.amounts(), of_amount }
    }

    /// How often the subset has each amount.
    fn counts(&self, indices: &[usize]) -> BTreeMap<i64, usize> {
        let mut counts = BTreeMap::new();
        indices.iter().for_each(|&i| *counts.entry(self.amounts[i]).or_default() += 1);
        counts
    }

    /// The number of subsets with the same amounts as this one, itself included.
    pub fn ways(&self, indices: &[usize]) -> u64 {
        let choices = |(amount, taken): (i64, usize)| {
            let all = self.of_amount[&amount].len();
            let step = |ways: u64, i: usize| {
                u64::try_from(u128::from(ways) * (all - i) as u128 / (i + 1) as u128).ok()
            };
            (0..taken.min(all - taken)).try_fold(1, step).unwrap_or(u64::MAX)
        };
        self.counts(indices).into_iter().map(choices).fold(1, u64::saturating_mul)
    }

    /// Of the subsets with the same amounts, the first of those that lie closest together.
    pub fn closest(&self, indices: &[usize]) -> Vec<usize> {
        let mut wanted = self.counts(indices);
        let mut all: Vec<usize> =
            wanted.keys().flat_map(|it| &self.of_amount[it]).copied().collect();
        all.sort_unstable();
        // A window slides over the candidates, as short as it can be while it has enough of each.
        let (mut held, mut missing) = (HashMap::<i64, usize>::new(), indices.len());
        let (mut start, mut best) = (0, &all[..]);
        for (end, &i) in all.iter().enumerate() {
            let count = held.entry(self.amounts[i]).or_default();
            *count += 1;
            missing -= usize::from(*count <= wanted[&self.amounts[i]]);
            while let Some(spare) = held.get_mut(&self.amounts[all[start]])
                && *spare > wanted[&self.amounts[all[start]]]
            {
                *spare -= 1;
                start += 1;
            }
            if missing == 0 && spread(&all[start..=end]) < spread(best) {
                best = &all[start..=end];
            }
        }
        let mut take = |i: usize| {
            let left = wanted.get_mut(&self.amounts[i]).filter(|left| **left > 0);
            left.map(|left| *left -= 1).is_some()
        };
        best.iter().copied().filter(|&i| take(i)).collect()
    }
}

/// The distance from a subset's first index to its last.
pub(super) fn spread(indices: &[usize]) -> usize {
    indices.last().zip(indices.first()).map_or(0, |(last, first)| last - first)
}

/// The shortest unbroken run of two amounts or more that makes the target, and about how many runs
/// would fit an unrelated total of its size.
pub(super) fn run(sum: &SubsetSum) -> Option<(Vec<usize>, f64)> {
    let indices: Vec<usize> = (0..sum.amounts().len()).filter(|&i| sum.amounts()[i] != 0).collect();
    let amounts: Vec<i64> = indices.iter().map(|&i| sum.amounts()[i]).collect();
    let mut before = vec![0i64];
    amounts.iter().for_each(|amount| before.push(before[before.len() - 1] + amount));
    let (target, tolerance) = (sum.target(), sum.tolerance());
    // For each sum so far, the last place that had it.
    let (mut last_at, mut shortest) = (BTreeMap::new(), None::<std::ops::Range<usize>>);
    for end in 2..before.len() {
        last_at.insert(before[end - 2], end - 2);
        let wanted = before[end] - target;
        let starts = last_at.range(wanted - tolerance..=wanted + tolerance).take(16);
        let found = starts.map(|(_, &start)| start..end).min_by_key(|it| it.len());
        shortest = shortest.into_iter().chain(found).min_by_key(|it| it.len());
    }
    let found = shortest.filter(|it| sum.is_solution(&indices[it.clone()]))?;

    let mut sizes: Vec<i64> = amounts.iter().map(|amount| amount.abs()).collect();
    let reach = (*sizes.select_nth_unstable(amounts.len() / 2).1).max(tolerance);
    // The runs that come near the target, read in either direction, show how dense their sums are.
    before.sort_unstable();
    let near = |&from: &i64| {
        let below = |bound: i64| before.partition_point(|&sum| sum - from - target.abs() < bound);
        below(reach + 1) - below(-reach)
    };
    let density = before.iter().map(near).sum::<usize>() as f64 / (2.0 * reach as f64 + 1.0);
    // Round amounts make round totals, which meet far more often.
    let is_round = |step: &i64| amounts[found.clone()].iter().all(|amount| amount % step == 0);
    let step = (0..18).map(|zeros| 10i64.pow(zeros)).take_while(is_round).last().unwrap_or(1);
    Some((indices[found].to_vec(), density * (step as f64).max(2.0 * tolerance as f64 + 1.0)))
}
