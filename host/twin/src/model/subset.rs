//! A ring of the subset-sum engine. The gateware moves replicas through a ring of lanes; here they stand
//! side by side in vectors and the amounts move past them, which comes to the same.

use hopsum_solve::Simd;

use super::parts::{Random, Scheduler};
use super::trial::{Item, Orders, Replicas, Row, mask};
use crate::Core;
use crate::job::{Report, Settings, field, pack, words};
use crate::layout::report::ORIGIN_LAG;
use crate::layout::{amount, stage};

const LAPS_AT_A_TIME: usize = 512;
/// Cycles in a run besides its steps and its first lap.
const PIPELINE_CYCLES: u64 = 8;
/// Items by which the coins in the lanes are ahead of the feed.
const COIN_LEAD: usize = 2;

/// Orders residuals by size: 0, -1, 1, -2, 2 and so on.
fn zigzag(residual: i64) -> i64 {
    (residual << 1) ^ (residual >> 63)
}

/// `R` is at least the number of replicas, which is twice the lanes. The rest are never judged.
pub(super) struct Ring<const R: usize> {
    lanes: usize,
    has_avx2: bool,
    replicas: Replicas<R>,
    items: Vec<Item<R>>,
    /// The item that was tried last; at first, the slot that holds the starting residual.
    index: usize,
    scheduler: Scheduler,
    random: Random,
    /// The same numbers, drawn early enough to fill `coins`.
    early_random: Random,
    coins: u64,
    /// The room of the empty subset.
    max_parts: i64,
    step_limit: u64,
    bar: i64,
    best: i64,
    steps: u64,
    records: Vec<Record>,
}

/// A state that was the best so far.
struct Record {
    step: u64,
    /// The step by which it has been copied out of the ring.
    copied_by: u64,
    origin: usize,
    state: Vec<u8>,
}

impl<const R: usize> Ring<R> {
    pub fn new(core: Core, settings: Settings, items: &[u8], simd: Simd) -> Self {
        let item = |word| Item {
            size: field(word, 0, core.width() - 2) as i64,
            negative: mask(field(word, amount::NEGATIVE, 1) == 1),
            is_inert: field(word, amount::INERT, 1) == 1,
            chosen: Row([0; R]),
        };
        let mut items: Vec<_> = words(items).map(item).take(settings.size + 1).collect();
        let (start, max_parts) = (items.remove(settings.size).size, settings.room as i64 - 1);
        let mut ring = Self {
            lanes: core.lanes(),
            has_avx2: simd.avx2(),
            replicas: Replicas {
                residual: Row([start; R]),
                room: Row([max_parts; R]),
                settled: Row([0; R]),
            },
            items,
            index: settings.size,
            scheduler: Scheduler::new(settings.stages),
            random: Random(settings.seed),
            early_random: Random(settings.seed),
            coins: 0,
            max_parts,
            step_limit: settings.steps,
            bar: settings.bar,
            best: i64::MAX,
            steps: 0,
            records: Vec::new(),
        };
        (1..COIN_LEAD + ring.lanes).for_each(|_| ring.toss_coins());
        // The starting residual goes in like an item, and takes its turn like one.
        ring.next_orders(false);
        ring
    }

    #[inline(always)]
    fn toss_coins(&mut self) {
        let pair = u64::from(self.early_random.draw() & 3);
        self.coins = self.coins >> 2 | pair << (2 * self.lanes - 2);
    }

    #[inline(always)]
    fn next_orders(&mut self, is_inert: bool) -> Orders {
        self.toss_coins();
        let (setting, random) = (self.scheduler.stage(), u64::from(self.random.draw()));
        self.scheduler.tick();
        let is_warm = (self.index as u64) < setting.field(stage::LEVEL, 16);
        let kicks = |odds, byte| {
            self.coins & mask(is_warm & (field(random, byte, 8) < setting.field(odds, 8))) as u64
        };
        let clears = setting.field(stage::CLEAR, 1) == 1;
        Orders {
            may_add: mask(!clears && !is_inert),
            force: mask(clears),
            kick_in: kicks(stage::ADD_ODDS, 8),
            kick_out: kicks(stage::DROP_ODDS, 16),
        }
    }

    #[inline(always)]
    fn laps(&mut self, try_flip: impl Fn(&mut Replicas<R>, &mut Item<R>, Orders)) -> bool {
        let mut replicas = self.replicas;
        for _ in 0..LAPS_AT_A_TIME {
            replicas.settled = Row([0; R]);
            for _ in usize::from(self.steps == 0)..self.lanes {
                self.index = self.index.checked_sub(1).unwrap_or(self.items.len() - 1);
                let orders = self.next_orders(self.items[self.index].is_inert);
                try_flip(&mut replicas, &mut self.items[self.index], orders);
            }
            let lap_steps = 2 * self.lanes as u64;
            let has_record = (0..R).fold(false, |any, q| {
                any | (zigzag(replicas.residual.0[q]) < self.best)
                    & (replicas.room.0[q] != self.max_parts)
            });
            if !has_record && self.steps + lap_steps < self.step_limit {
                self.steps += lap_steps;
            } else if !self.judge(replicas) {
                return false;
            }
        }
        self.replicas = replicas;
        true
    }

    /// Looks at each replica in turn, one step each, and tells whether the run goes on.
    #[cold]
    fn judge(&mut self, replicas: Replicas<R>) -> bool {
        for q in 0..2 * self.lanes {
            self.steps += 1;
            let miss = zigzag(replicas.residual.0[q]);
            if miss < self.best && replicas.room.0[q] != self.max_parts {
                self.best = miss;
                self.copy_state(q);
            }
            if self.best < self.bar || self.steps == self.step_limit {
                return false;
            }
        }
        true
    }

    fn copy_state(&mut self, replica: usize) {
        let size = self.items.len();
        let coming = |ahead: usize| (self.index + 2 * size - 1 - ahead) % size;
        let mut bits: Vec<_> =
            (0..size).map(|b| self.items[coming(b)].chosen.0[replica] != 0).collect();
        bits.resize((size + 1).next_multiple_of(8), false);
        self.records.push(Record {
            step: self.steps,
            copied_by: self.steps + 2 * bits.len() as u64 + 1,
            origin: coming(ORIGIN_LAG),
            state: pack(&bits, 8),
        });
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn laps_with_avx2(&mut self) -> bool {
        self.laps(|replicas, item, orders| replicas.try_flip_with_avx2(item, orders))
    }

    /// Takes some laps, up to `last_step`, and tells whether the run goes on.
    #[allow(unsafe_code)]
    pub fn advance(&mut self, last_step: u64) -> bool {
        if self.steps >= last_step {
            return false;
        }
        self.step_limit = last_step;
        match self.has_avx2 {
            // SAFETY: `Simd::avx2` is true only on a processor that has AVX2.
            #[cfg(target_arch = "x86_64")]
            true => unsafe { self.laps_with_avx2() },
            _ => self.laps(Replicas::try_flip),
        }
    }

    /// The step at which a ring that went on would be when this one, having ended, falls idle.
    pub fn idle_from(&self) -> u64 {
        self.records.last().map_or(0, |record| record.copied_by).max(self.steps)
    }

    /// The result, had the ring been stopped at `last_step`.
    pub fn report(&self, last_step: u64) -> Report {
        let steps = self.steps.min(last_step);
        let best = self.records.iter().rfind(|record| record.step <= steps);
        let latency = 2 * self.lanes as u64 + PIPELINE_CYCLES;
        Report {
            steps,
            cycles: best.map_or(0, |best| best.copied_by).max(steps) + latency,
            origin: best.map_or(0, |best| best.origin),
            state: best.map(|best| best.state.clone()),
        }
    }
}
