//! How to anneal a QUBO: a shake hot enough to forget the state, geometric cooling, and a descent
//! at zero temperature.

use super::wall::Wall;
use crate::Core;
use crate::job::Stage;
use crate::layout::narrow::HEAT_FRACTION;

const COOLING_STAGES: usize = 12;
/// The first heat of the cooling, as a share of a field's swing between random states.
const HOT: f64 = 0.2;
/// The last heat is at most these shares of the first and of a small coefficient.
const COLD_OF_HOT: f64 = 0.15;
const COLD_OF_SMALL: f64 = 0.06;
/// The heat of a restart, as a multiple of the first heat.
const SHAKE: f64 = 8.0;
/// The most steps that the escape offset may need to climb a wall.
const LONGEST_CLIMB: f64 = 512.0;

/// All in the units of the heat.
pub(super) struct Cooling {
    /// The unit of a field.
    unit: f64,
    max_heat: u64,
    hot: f64,
    cold: f64,
    /// What it costs to leave a minimum, if penalties make that dear.
    wall: f64,
}

impl Cooling {
    pub fn new(core: Core, linear: &[i64], weights: &[Vec<i64>]) -> Self {
        let unit = if core.is_narrow() { f64::from(1 << HEAT_FRACTION) } else { 1.0 };
        let swing =
            |row: &Vec<i64>| row.iter().map(|&w| (w as f64).powi(2)).sum::<f64>().sqrt() / 2.0;
        let mean_swing = weights.iter().map(swing).sum::<f64>() / linear.len().max(1) as f64;
        // Apart, because large penalties among the weights would hide a small linear objective.
        let small = lower_quartile(linear.iter()).min(lower_quartile(weights.iter().flatten()));
        let hot = (HOT * mean_swing * unit).max(1.0);
        let cold = (COLD_OF_HOT * hot).min(COLD_OF_SMALL * small * unit).max(1.0);
        Self { unit, max_heat: (1 << core.heat_bits()) - 1, hot, cold, wall: 0.0 }
    }

    /// Cools down to the objective, which penalties hide in the last digits of the coefficients.
    pub fn allow_for(&mut self, wall: Wall) {
        self.wall = wall.height as f64 * self.unit;
        let gap = wall.gap as f64 * self.unit;
        self.cold = self.cold.min(gap).max(self.wall / LONGEST_CLIMB).min(self.hot);
    }

    pub fn stages(&self, variables: usize, length: usize) -> Vec<Stage> {
        let stage = |steps, heat: f64| Stage::heated(steps, (heat as u64).clamp(1, self.max_heat));
        let flips = (length * variables).div_ceil(COOLING_STAGES);
        let cooling = (0..COOLING_STAGES).map(|index| {
            let progress = index as f64 / (COOLING_STAGES - 1) as f64;
            let heat = self.hot * (self.cold / self.hot).powf(progress);
            // The escape offset climbs by one heat a step, so a cold stage needs more of them.
            stage(flips * (1 + (self.wall / heat) as usize), heat)
        });
        let shake = stage(variables / 2, SHAKE * self.hot);
        [shake].into_iter().chain(cooling).chain([Stage::cold(variables / 8)]).collect()
    }
}

/// Of the sizes that are not zero; infinite if there is none.
fn lower_quartile<'a>(values: impl Iterator<Item = &'a i64>) -> f64 {
    let mut sizes: Vec<i64> = values.map(|value| value.abs()).filter(|&size| size > 0).collect();
    match sizes.len() {
        0 => f64::INFINITY,
        count => *sizes.select_nth_unstable(count / 4).1 as f64,
    }
}
