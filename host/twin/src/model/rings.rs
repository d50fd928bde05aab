//! The rings of a subset-sum core. They differ in their seeds, and the first to end stops the rest.

use hopsum_solve::Simd;

use super::Search;
use super::subset::Ring;
use crate::Core;
use crate::job::{Report, Settings};
use crate::layout::MIN_AMOUNTS;

/// Steps that the other rings take after the cycle in which one has fallen idle.
const STOP_DELAY: u64 = 5;

/// `None` if the job is not one that the gateware can run.
pub(super) fn start(
    core: Core,
    settings: Settings,
    items: &[u8],
    simd: Simd,
) -> Option<Box<dyn Search>> {
    let lanes = core.with_rings(1).lanes();
    let is_valid = (MIN_AMOUNTS..=core.capacity()).contains(&settings.size)
        && settings.turn == settings.size % lanes;
    let new = match 2 * lanes {
        ..=12 => Rings::<12>::boxed,
        13..=16 => Rings::<16>::boxed,
        17..=32 => Rings::<32>::boxed,
        33..=52 => Rings::<52>::boxed,
        _ => Rings::<60>::boxed,
    };
    is_valid.then(|| new(core, &settings, items, simd))
}

struct Rings<const R: usize> {
    /// Each with whether it has ended.
    rings: Vec<(Ring<R>, bool)>,
    /// The rings take turns here, so one may run past this step before it is known.
    last_step: u64,
}

impl<const R: usize> Rings<R> {
    fn boxed(core: Core, settings: &Settings, items: &[u8], simd: Simd) -> Box<dyn Search> {
        let ring = |number: u32| {
            let settings = Settings { seed: settings.seed ^ number, ..settings.clone() };
            (Ring::new(core.with_rings(1), settings, items, simd), false)
        };
        let rings = (0..core.rings() as u32).map(ring).collect();
        Box::new(Self { rings, last_step: settings.steps })
    }
}

impl<const R: usize> Search for Rings<R> {
    fn advance(&mut self) -> bool {
        for (ring, has_ended) in self.rings.iter_mut().filter(|(_, has_ended)| !has_ended) {
            *has_ended = !ring.advance(self.last_step);
            if *has_ended {
                self.last_step = self.last_step.min(ring.idle_from() + STOP_DELAY);
            }
        }
        self.rings.iter().any(|(_, has_ended)| !has_ended)
    }

    fn reports(&self) -> Vec<Report> {
        self.rings.iter().map(|(ring, _)| ring.report(self.last_step)).collect()
    }
}
