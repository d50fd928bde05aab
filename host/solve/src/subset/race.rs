//! Runs numbered tasks on several threads with the result that one thread would give.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use web_time::Instant;

use crate::{Progress, Run};

/// Most problems are over sooner than a thread starts.
const ALONE_FOR: Duration = Duration::from_micros(500);
const REPORT_EVERY_MS: u64 = 100;

/// A run's limits, counted from one moment.
pub(super) struct Clock<'a> {
    pub run: &'a Run,
    started: Instant,
    reported_ms: AtomicU64,
}

impl<'a> Clock<'a> {
    pub fn start(run: &'a Run) -> Self {
        Self { run, started: Instant::now(), reported_ms: AtomicU64::new(0) }
    }

    pub fn is_over(&self) -> bool {
        self.run.cancel.is_cancelled() || self.started.elapsed() >= self.run.time_limit
    }

    pub fn remaining(&self) -> Duration {
        self.run.time_limit.saturating_sub(self.started.elapsed())
    }

    /// Reports progress, a few times a second at most.
    pub fn say(&self, stage: impl FnOnce() -> String) {
        let now = self.started.elapsed().as_millis() as u64;
        if now >= self.reported_ms.load(Relaxed) + REPORT_EVERY_MS {
            self.reported_ms.store(now, Relaxed);
            self.run.report(Progress::Searching(&stage()));
        }
    }
}

/// Lets a long task ask whether it is still wanted.
pub(super) struct Stop<'a> {
    clock: &'a Clock<'a>,
    task: u64,
    winner: &'a AtomicU64,
    interrupted: &'a AtomicBool,
}

impl Stop<'_> {
    pub fn requested(&self) -> bool {
        if self.clock.is_over() {
            self.interrupted.store(true, Relaxed);
            return true;
        }
        self.winner.load(Relaxed) < self.task
    }
}

pub(super) enum Ending<R> {
    /// The result of the earliest task that had one.
    Won(R),
    /// Every task ran to its end without a result.
    Exhausted,
    /// Time ran out, or the user cancelled.
    Interrupted,
}

/// Runs `work` on each task until one gives a result. Each thread has its own scratch `S`.
pub(super) fn race<T, S: Default, R: Send>(
    clock: &Clock<'_>,
    threads: usize,
    tasks: impl Iterator<Item = T> + Send,
    work: impl Fn(T, &mut S, &Stop<'_>) -> Option<R> + Sync,
) -> Ending<R> {
    let queue = Mutex::new((0..).zip(tasks).fuse());
    let (winner, interrupted) = (AtomicU64::new(u64::MAX), AtomicBool::new(false));
    let result = Mutex::new(None);
    let run_next = |scratch: &mut S| -> bool {
        if winner.load(Relaxed) != u64::MAX {
            return false;
        }
        let Some((number, task)) = lock(&queue).next() else { return false };
        let stop = Stop { clock, task: number, winner: &winner, interrupted: &interrupted };
        if stop.requested() {
            return false;
        }
        if let Some(found) = work(task, scratch, &stop) {
            let mut result = lock(&result);
            if number < winner.fetch_min(number, Relaxed) {
                *result = Some(found);
            }
        }
        true
    };
    let run_all = |mut scratch: S| while run_next(&mut scratch) {};

    let (mut scratch, started) = (S::default(), Instant::now());
    while run_next(&mut scratch) {
        if threads > 1 && started.elapsed() >= ALONE_FOR && winner.load(Relaxed) == u64::MAX {
            std::thread::scope(|scope| {
                for _ in 1..threads {
                    // A thread that cannot start only makes the run slower.
                    let _ =
                        std::thread::Builder::new().spawn_scoped(scope, || run_all(S::default()));
                }
                run_all(scratch);
            });
            break;
        }
    }
    match lock(&result).take() {
        Some(found) => Ending::Won(found),
        None if interrupted.load(Relaxed) => Ending::Interrupted,
        None => Ending::Exhausted,
    }
}

/// A panic in a worker reaches the caller through the scope, so poisoning adds nothing.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_earliest_task_wins_even_if_it_ends_last() {
        let run = Run::default();
        let ending = race(&Clock::start(&run), 4, 0..100u64, |task, _: &mut (), _| {
            std::thread::sleep(Duration::from_millis(if task == 3 { 40 } else { 1 }));
            (task >= 3).then_some(task)
        });
        assert!(matches!(ending, Ending::Won(3)));
    }

    #[test]
    fn a_last_task_that_is_cut_short_is_not_exhaustion() {
        let run = Run::default();
        let ending = race(&Clock::start(&run), 1, 0..1, |_, _: &mut (), stop| {
            run.cancel.cancel();
            (!stop.requested()).then_some(())
        });
        assert!(matches!(ending, Ending::Interrupted));
    }
}
