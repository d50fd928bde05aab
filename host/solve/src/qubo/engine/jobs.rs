//! Numbered jobs that run on any number of threads and are judged in order.
//!
//! A job depends only on the seed and its number, so the answer does not depend on the threads.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use web_time::Instant;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::qubo::Goal;
use crate::{Run, SolveError};

pub(super) type Random = Xoshiro256PlusPlus;

/// The limits of one search, shared by its threads.
pub(super) struct Watch<'a> {
    pub run: &'a Run,
    started: Instant,
    limit: Duration,
    decided: AtomicBool,
}

impl<'a> Watch<'a> {
    pub fn start(run: &'a Run) -> Self {
        Self {
            run,
            started: Instant::now(),
            limit: run.time_limit,
            decided: AtomicBool::new(false),
        }
    }

    /// A watch for the next stage of the same run.
    pub fn next_stage(&self) -> Self {
        Self { started: self.started, ..Self::start(self.run) }
    }

    /// A watch that leaves some time over, if the goal needs the runners-up to be looked for.
    pub fn sparing_time_for_neighbours(&self, goal: &Goal) -> Self {
        let spared = if goal.samples.get() > 1 { self.limit / 10 } else { Duration::ZERO };
        Self { limit: self.limit - spared, ..self.next_stage() }
    }

    pub fn time_left(&self) -> Duration {
        self.limit.saturating_sub(self.started.elapsed())
    }

    /// Earlier jobs have settled the answer: whatever is still running will be thrown away.
    pub fn is_decided(&self) -> bool {
        self.decided.load(Ordering::Relaxed)
    }

    pub fn is_over(&self) -> bool {
        self.is_decided() || self.run.cancel.is_cancelled() || self.time_left().is_zero()
    }

    pub fn random(&self, job: u64) -> Random {
        let seed = self.run.seed.wrapping_mul(0xD134_2543_DE82_EF95).rotate_left(32);
        Random::seed_from_u64(seed ^ job)
    }

    /// How many threads can each have `bytes` within the run's memory limit.
    pub fn threads_with(&self, bytes: usize) -> Result<usize, SolveError> {
        match self.run.memory_limit / bytes.max(1) {
            0 => Err(SolveError::DoesNotFit(format!(
                "the search needs {} MiB, and its memory limit is {} MiB",
                bytes.div_ceil(1 << 20),
                self.run.memory_limit >> 20
            ))),
            fitting => Ok(fitting.min(self.run.threads.get())),
        }
    }

    /// Runs jobs `0..jobs` until `judge` breaks or the run is over. Job 0 always runs.
    pub fn in_order<W: FnMut(u64) -> R, R: Send>(
        &self,
        threads: usize,
        jobs: u64,
        worker: impl Fn() -> W + Sync,
        judge: impl FnMut(R) -> ControlFlow<()> + Send,
    ) {
        let next = AtomicU64::new(0);
        let queue = Mutex::new((0, BTreeMap::new(), judge));
        let work = || {
            let mut worker = worker();
            loop {
                // Asked first, so that every number taken is also judged.
                let over = self.is_over();
                let take = |job| (job < jobs && (job == 0 || !over)).then_some(job + 1);
                let Ok(job) = next.fetch_update(Ordering::Relaxed, Ordering::Relaxed, take) else {
                    return;
                };
                let result = worker(job);
                let (turn, waiting, judge) =
                    &mut *queue.lock().unwrap_or_else(PoisonError::into_inner);
                waiting.insert(job, result);
                while !self.is_decided()
                    && let Some(result) = waiting.remove(turn)
                {
                    *turn += 1;
                    self.decided.store(judge(result).is_break(), Ordering::Relaxed);
                }
            }
        };
        std::thread::scope(|scope| {
            for _ in 1..jobs.min(threads as u64) {
                // A thread that the system refuses only makes the search slower.
                let _ = std::thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
    }
}
