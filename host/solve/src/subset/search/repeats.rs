//! Amounts that occur several times, so that many subsets are one answer.

use std::collections::{BTreeMap, BinaryHeap};

use super::reduced::Reduced;
use crate::subset::SubsetSum;
use crate::subset::race::Clock;

/// Up to this many choices of how often to take each amount are simply tried.
const FEW_CHOICES: f64 = (1 << 22) as f64;

pub struct Repeats {
    /// Each amount that can be a part, with its indices in ascending order.
    groups: Vec<(i64, Vec<usize>)>,
    /// For each index, the one before it that has the same amount.
    earlier: Vec<Option<usize>>,
}

impl Repeats {
    /// `None` if no amount that can be a part occurs twice.
    pub fn of(problem: &SubsetSum, reduced: &Reduced) -> Option<Self> {
        let mut groups = BTreeMap::<i64, Vec<usize>>::new();
        let mut earlier = vec![None; problem.amounts().len()];
        for &i in &reduced.origins {
            let group = groups.entry(problem.amounts()[i]).or_default();
            earlier[i] = group.last().copied();
            group.push(i);
        }
        let mut groups = Vec::from_iter(groups);
        groups.sort_by_key(|(_, indices)| indices.len());
        (groups.len() < reduced.origins.len()).then_some(Self { groups, earlier })
    }

    /// Whether the ascending indices take the first copies of each amount.
    pub fn takes_the_first(&self, indices: &[usize]) -> bool {
        let mut before = indices.iter().filter_map(|&i| self.earlier[i]);
        before.all(|i| indices.binary_search(&i).is_ok())
    }

    /// The `most` answers with the fewest parts, by counting through how often each amount is taken.
    /// `None` if the choices are too many, or time runs out.
    pub fn count_through(
        &self,
        problem: &SubsetSum,
        most: usize,
        clock: &Clock<'_>,
    ) -> Option<Vec<Vec<usize>>> {
        // The count of the commonest amount follows from the others.
        let ((commonest, copies), others) = self.groups.split_last()?;
        let bound = |indices: &[usize]| indices.len().min(problem.max_parts());
        let choices: f64 = others.iter().map(|(_, indices)| (bound(indices) + 1) as f64).product();
        if choices > FEW_CHOICES {
            return None;
        }
        let (mut counts, mut sum, mut parts) = (vec![0; others.len()], 0, 0);
        let mut best = BinaryHeap::<(usize, Vec<usize>)>::new();
        for turn in 0u64.. {
            if turn % 4096 == 0 && clock.is_over() {
                return None;
            }
            let middle = (problem.target() - sum) * commonest.signum();
            let least = -(problem.tolerance() - middle).div_euclid(commonest.abs());
            let greatest = (middle + problem.tolerance()).div_euclid(commonest.abs());
            for count in least.max(i64::from(parts == 0))..=greatest.min(copies.len() as i64) {
                let size = parts + count as usize;
                let is_beaten = best.len() >= most && best.peek().is_some_and(|it| it.0 <= size);
                if is_beaten || size > problem.max_parts() {
                    break;
                }
                best.push((size, [&counts[..], &[count as usize]].concat()));
                if best.len() > most {
                    best.pop();
                }
            }
            let Some(next) = (0..others.len()).find(|&at| counts[at] < bound(&others[at].1)) else {
                break;
            };
            for (count, (amount, _)) in counts.iter_mut().zip(&others[..next]) {
                (sum, parts, *count) = (sum - *count as i64 * amount, parts - *count, 0);
            }
            (sum, parts, counts[next]) = (sum + others[next].0, parts + 1, counts[next] + 1);
        }
        let subset = |(_, counts): (usize, Vec<usize>)| {
            let taken = self.groups.iter().zip(counts).flat_map(|((_, all), count)| &all[..count]);
            let mut indices: Vec<usize> = taken.copied().collect();
            indices.sort_unstable();
            indices
        };
        Some(best.into_iter().map(subset).collect())
    }
}
