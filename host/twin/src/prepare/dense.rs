//! A QUBO as jobs: one load of weights, and a short load for each round of annealing.

use hopsum_solve::SolveError;
use hopsum_solve::qubo::Qubo;

use super::cooling::Cooling;
use super::list;
use super::scale::{Scale, max_linear};
use super::wall::{Wall, best_pair};
use crate::job::{Load, Report, Settings, Stage, unpack};
use crate::layout::{BAND_ROWS, WEIGHTS};
use crate::{Core, EngineKind};

pub(crate) struct DenseJob<'a> {
    problem: &'a Qubo,
    core: Core,
    scale: Scale,
    /// Padded to whole groups of lanes, with variables that it never pays to set.
    linear: Vec<i64>,
    weights: Vec<Vec<i64>>,
}

impl<'a> DenseJob<'a> {
    pub fn new(problem: &'a Qubo, core: Core) -> Result<Self, SolveError> {
        core.admit(EngineKind::Dense, problem.variables())?;
        let scale = if core.is_narrow() {
            Scale::narrow(problem)?
        } else {
            Scale::new(problem, core.width())
        };
        let size = problem.variables().max(1).next_multiple_of(core.lanes());
        let mut linear: Vec<i64> = problem.linear().iter().map(|&c| scale.apply(c)).collect();
        linear.resize(size, max_linear(core.width()));
        let mut weights = vec![vec![0; size]; size];
        for (i, j, weight) in problem.couplings() {
            weights[i][j] = scale.apply(weight);
            weights[j][i] = weights[i][j];
        }
        Ok(Self { problem, core, scale, linear, weights })
    }

    pub fn warning(&self) -> Option<String> {
        self.scale.warning(self.core.width())
    }

    /// Flips tried in one step.
    pub fn size(&self) -> usize {
        self.linear.len()
    }

    pub fn state_bytes(&self) -> usize {
        self.size() / self.core.lanes().min(8)
    }

    /// The lower triangle, as a list or a band to a load.
    pub fn weight_loads(&self) -> Vec<Load> {
        if self.core.is_narrow() {
            return vec![Load { address: WEIGHTS, bytes: list::encode(&self.weights) }];
        }
        let bytes = self.core.width() / 8;
        let band = |top: usize| {
            let rows = top..top + BAND_ROWS;
            let columns = self.weights.iter().take(rows.end);
            let weights = columns.flat_map(|column| rows.clone().map(|row| column.get(row)));
            Load {
                address: WEIGHTS + (top * self.core.capacity() * bytes) as u32,
                bytes: weights.flat_map(|w| low_bytes(*w.unwrap_or(&0), bytes)).collect(),
            }
        };
        (0..self.size()).step_by(BAND_ROWS).map(band).collect()
    }

    pub fn load(&self, seed: u32, steps: u64, bar: i64, stages: Vec<Stage>) -> Load {
        let settings = Settings { seed, size: self.size(), room: 0, turn: 0, steps, bar, stages };
        let bytes = 2 * self.core.width().div_ceil(8);
        settings.load(self.linear.iter().flat_map(|&field| low_bytes(field, bytes)))
    }

    /// A bar that every state with a true energy of `stop_at` or less is below.
    pub fn bar(&self, stop_at: Option<f64>) -> i64 {
        // Beyond every energy, and within the core's energy register.
        let far = (max_linear(self.core.width()) << 12) as f64;
        let bound = stop_at.map(|energy| self.scale.bound(energy - self.problem.offset()));
        bound.filter(|bound| !bound.is_nan()).unwrap_or(-far).clamp(-far, far) as i64 + 1
    }

    pub fn assignment(&self, report: &Report) -> Option<Vec<bool>> {
        let bits = unpack(report.state.as_ref()?, self.core.lanes().min(8));
        Some(bits.take(self.problem.variables()).collect())
    }

    /// The energy as the core sees it.
    pub fn scaled_energy(&self, assignment: &[bool]) -> i64 {
        let set = || (0..assignment.len()).filter(|&i| assignment[i]);
        let pairs =
            |i: usize| set().take_while(|&j| j < i).map(|j| self.weights[i][j]).sum::<i64>();
        set().map(|i| self.linear[i] + pairs(i)).sum()
    }

    /// The schedule of one anneal of about `length` flips for each variable. `best` is the best
    /// state so far.
    pub fn schedule(&self, length: usize, best: Option<&[bool]>) -> Vec<Stage> {
        let variables = self.problem.variables();
        let mut cooling = Cooling::new(self.core, &self.linear[..variables], &self.weights);
        if let Some(wall) = best.and_then(|best| Wall::around(&self.flip_costs(best))) {
            cooling.allow_for(wall);
        }
        cooling.stages(variables, length)
    }

    /// Descends from a walled-in state by pairs of flips, and leaves any other as it is. The core
    /// comes down from a wall by whichever flip it meets first, and so misses small gains.
    pub fn tunnel(&self, mut state: Vec<bool>) -> Vec<bool> {
        let mut costs = self.flip_costs(&state);
        if Wall::around(&costs).is_none() {
            return state;
        }
        for _ in 0..state.len() {
            let Some(pair) = best_pair(&state, &costs, &self.weights) else { break };
            pair.into_iter().for_each(|i| state[i] ^= true);
            costs = self.flip_costs(&state);
        }
        state
    }

    fn flip_costs(&self, state: &[bool]) -> Vec<i64> {
        let cost = |(i, &is_set): (usize, &bool)| {
            let coupled = self.weights[i].iter().zip(state).filter(|&(_, &is_set)| is_set);
            let field = self.linear[i] + coupled.map(|(weight, _)| weight).sum::<i64>();
            if is_set { -field } else { field }
        };
        state.iter().enumerate().map(cost).collect()
    }
}

fn low_bytes(value: i64, count: usize) -> impl Iterator<Item = u8> {
    value.to_le_bytes().into_iter().take(count)
}
