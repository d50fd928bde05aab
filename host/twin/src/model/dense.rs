//! The dense engine: each step tries every flip and takes at most one.

use super::Search;
use super::parts::{Random, Scheduler};
use crate::Core;
use crate::job::{Report, Settings, pack};
use crate::layout::{narrow, stage};

const STEPS_AT_A_TIME: usize = 256;
/// Cycles in a step besides one for each group of lanes and one for each round of the tournament.
const PIPELINE_CYCLES: u64 = 8;
/// Lanes in a tile of the narrow engine, among which one round of the tournament decides.
const TILE_LANES: usize = 4;

/// `None` if the job is not one that the gateware can run.
pub(super) fn start(
    core: Core,
    settings: Settings,
    fields: &[u8],
    weights: &[u8],
) -> Option<Box<dyn Search>> {
    let (size, bytes) = (settings.size, core.width().div_ceil(8));
    if !(1..=core.capacity()).contains(&size) || !size.is_multiple_of(core.lanes()) {
        return None;
    }
    let rows = weights.chunks(core.capacity() * bytes).take(size);
    let fraction = if core.is_narrow() { narrow::FIELD_FRACTION } else { 0 };
    Some(Box::new(Network {
        lanes: core.lanes(),
        is_narrow: core.is_narrow(),
        heat_bits: core.heat_bits(),
        weights: rows
            .flat_map(|row| row.chunks(bytes).take(size))
            .map(|w| (signed(w) << fraction) as _)
            .collect(),
        fields: fields.chunks(2 * bytes).take(size).map(signed).collect(),
        state: vec![false; size],
        best_state: vec![false; size],
        energy: 0,
        best: 0,
        first_group: 0,
        noise: 0,
        escape: 0,
        scheduler: Scheduler::new(settings.stages),
        random: Random(settings.seed),
        steps: 0,
        step_limit: settings.steps,
        bar: settings.bar,
    }))
}

fn signed(little_endian: &[u8]) -> i64 {
    let mut word = [0; 8];
    word[8 - little_endian.len()..].copy_from_slice(little_endian);
    i64::from_le_bytes(word) >> (64 - 8 * little_endian.len())
}

struct Network {
    lanes: usize,
    is_narrow: bool,
    heat_bits: usize,
    weights: Vec<i32>,
    /// What setting each variable adds to the energy.
    fields: Vec<i64>,
    state: Vec<bool>,
    best_state: Vec<bool>,
    energy: i64,
    best: i64,
    first_group: usize,
    noise: i64,
    escape: i64,
    scheduler: Scheduler,
    random: Random,
    steps: u64,
    step_limit: u64,
    bar: i64,
}

impl Network {
    fn groups(&self) -> usize {
        self.fields.len() / self.lanes
    }

    fn cost(&self, variable: usize) -> i64 {
        let field = self.fields[variable];
        if self.state[variable] { field.wrapping_neg() } else { field }
    }

    /// The lane that wins ties in the coming pass.
    fn favourite(&self) -> usize {
        let drawn = self.random.0 as usize >> 8;
        let lane =
            if self.is_narrow { drawn * TILE_LANES + (drawn >> 5) % TILE_LANES } else { drawn };
        lane % self.lanes
    }

    /// The first group with a flip that costs less than its allowance decides.
    fn choose(&mut self, heat: i64) -> Option<usize> {
        let favourite = self.favourite();
        let mut winner = None;
        // The noise takes two clocks longer to reach the narrow engine's lanes.
        let mut on_its_way = [self.noise; 2];
        for group in (self.first_group..self.groups()).chain(0..self.first_group) {
            let rise = if self.noise >> self.heat_bits == 0 { heat } else { 0 };
            self.noise = (self.noise + rise) * i64::from(self.random.draw() & 3 != 0);
            let allowance = if self.is_narrow {
                let [arrived, next] = on_its_way;
                on_its_way = [next, self.noise];
                -(-(arrived + self.escape) >> narrow::HEAT_FRACTION)
            } else {
                self.noise + self.escape
            };
            if winner.is_none() {
                winner = (0..self.lanes)
                    .map(|rank| group * self.lanes + (rank ^ favourite))
                    .find(|&variable| self.cost(variable) < allowance);
            }
        }
        winner
    }

    fn flip(&mut self, variable: usize) {
        self.energy = self.energy.wrapping_add(self.cost(variable));
        self.state[variable] ^= true;
        let size = self.fields.len();
        let terms = self.fields.iter_mut().zip(&self.weights[variable * size..]);
        if self.state[variable] {
            terms.for_each(|(field, &weight)| *field = field.wrapping_add(weight.into()));
        } else {
            terms.for_each(|(field, &weight)| *field = field.wrapping_sub(weight.into()));
        }
        self.first_group = (variable / self.lanes + 1) % self.groups();
        if self.energy < self.best {
            self.best = self.energy;
            self.best_state.clone_from(&self.state);
        }
    }

    /// Tells whether the run goes on. The flip that its last step chooses is not made.
    fn step(&mut self) -> bool {
        self.steps += 1;
        if self.best < self.bar || self.steps == self.step_limit {
            return false;
        }
        let heat = self.scheduler.stage().field(stage::HEAT, self.heat_bits) as i64;
        match self.choose(heat) {
            Some(variable) => {
                self.flip(variable);
                self.escape = 0;
            }
            None => self.escape = self.escape.wrapping_add(heat),
        }
        if self.scheduler.tick() {
            (self.noise, self.escape) = (0, 0);
        }
        true
    }
}

impl Search for Network {
    fn advance(&mut self) -> bool {
        (0..STEPS_AT_A_TIME).all(|_| self.step())
    }

    fn reports(&self) -> Vec<Report> {
        let rounds = self.lanes.ilog2() - u32::from(self.is_narrow);
        let step_cycles = self.groups() as u64 + u64::from(rounds) + PIPELINE_CYCLES;
        vec![Report {
            steps: self.steps,
            cycles: self.steps * step_cycles,
            origin: 0,
            state: Some(pack(&self.best_state, self.lanes.min(8))),
        }]
    }
}
