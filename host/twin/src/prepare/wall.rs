//! Minima that large penalties wall in, so that every single flip out of them is dear.

/// The cheapest flips out of a minimum, whose differences show the scale of the objective.
const CHEAPEST: usize = 4;
/// A minimum is walled in if its cheapest flip costs this many times those differences.
const STEEPNESS: i64 = 4;

#[derive(Clone, Copy)]
pub(super) struct Wall {
    /// The cost of the cheapest flip.
    pub height: i64,
    /// The least difference between the cheapest flips. Penalties add alike to all of them.
    pub gap: i64,
}

impl Wall {
    /// The wall round the state whose flips have these costs, if there is one.
    pub fn around(costs: &[i64]) -> Option<Self> {
        let mut costs = costs.to_vec();
        costs.sort_unstable();
        costs.dedup();
        costs.truncate(CHEAPEST);
        let gap = costs.windows(2).map(|pair| pair[1] - pair[0]).min()?;
        (costs[0] > STEEPNESS * gap).then_some(Self { height: costs[0], gap })
    }
}

/// The two flips that together lower the energy most, if any do.
pub(super) fn best_pair(state: &[bool], costs: &[i64], weights: &[Vec<i64>]) -> Option<[usize; 2]> {
    let cost = |&[i, j]: &[usize; 2]| {
        costs[i] + costs[j] + if state[i] == state[j] { weights[i][j] } else { -weights[i][j] }
    };
    let pairs = (0..state.len()).flat_map(|i| (0..i).map(move |j| [i, j]));
    pairs.min_by_key(cost).filter(|pair| cost(pair) < 0)
}
