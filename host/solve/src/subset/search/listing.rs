//! Lists the answers to a problem, fewest parts first.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Mutex;

use super::plan::{MOST_AMOUNTS, MOST_PARTS};
use super::reduced::Reduced;
use super::repeats::Repeats;
use super::share_memory;
use super::sweep::Sweep;
use super::table::Table;
use crate::Run;
use crate::subset::SubsetSum;
use crate::subset::race::{Clock, Ending, lock, race};

/// The result of [`list_answers`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listing {
    /// Subsets by ascending index, each re-added, with the fewest parts first.
    pub answers: Vec<Vec<usize>>,
    /// There is no other answer.
    pub is_complete: bool,
}

/// One sweep over all subsets beats one for each size, unless answers are more than this.
const FEW_ANSWERS: usize = 1 << 16;

/// Lists up to `limit` answers by complete search, within the run's limits.
///
/// An amount of zero is listed only on its own, since it could be added to any answer.
pub fn list_answers(problem: &SubsetSum, limit: usize, run: &Run) -> Listing {
    list(problem, limit, run, Wanted::Every)
}

/// Like [`list_answers`], but of answers that differ only in which of several equal amounts they
/// take, lists the one that takes the first.
pub fn list_distinct_answers(problem: &SubsetSum, limit: usize, run: &Run) -> Listing {
    list(problem, limit, run, Wanted::Distinct)
}

/// Like [`list_distinct_answers`], but only those with the fewest parts. The listing is complete if
/// no other answer is as short.
pub fn list_shortest_answers(problem: &SubsetSum, limit: usize, run: &Run) -> Listing {
    list(problem, limit, run, Wanted::Shortest)
}

#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Every,
    Distinct,
    Shortest,
}

fn list(problem: &SubsetSum, limit: usize, run: &Run, wanted: Wanted) -> Listing {
    let reduced = Reduced::new(problem);
    let repeats = (wanted != Wanted::Every).then(|| Repeats::of(problem, &reduced)).flatten();
    let effort = run.effort.map_or(f64::INFINITY, |effort| effort as f64);
    let mut lister = Lister { repeats: repeats.as_ref(), clock: Clock::start(run), effort };
    let zeros = (0..problem.amounts().len()).filter(|&i| problem.amounts()[i] == 0);
    let zeros = zeros.take(if wanted == Wanted::Every { usize::MAX } else { 1 });
    let mut answers: Vec<Vec<usize>> =
        zeros.map(|i| vec![i]).filter(|zero| problem.is_solution(zero)).collect();
    let mut is_complete = true;
    let counted = repeats
        .as_ref()
        .and_then(|repeats| repeats.count_through(problem, limit.saturating_add(1), &lister.clock));
    match counted {
        Some(found) => answers.extend(found),
        None => is_complete = lister.by_size(&reduced, &mut answers, limit, wanted),
    }
    answers.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    if wanted == Wanted::Shortest {
        let fewest = answers.first().map_or(0, Vec::len);
        answers.retain(|answer| answer.len() == fewest);
    }
    is_complete &= answers.len() <= limit && answers.iter().all(|a| problem.is_solution(a));
    answers.retain(|answer| problem.is_solution(answer));
    answers.truncate(limit);
    Listing { answers, is_complete }
}

struct Lister<'a> {
    /// Set if equal amounts are to be listed once.
    repeats: Option<&'a Repeats>,
    clock: Clock<'a>,
    effort: f64,
}

/// Passing over a repeated answer takes about as long as forming this many partial sums.
const REPEAT_COST: f64 = 50.0;

impl Lister<'_> {
    /// Adds the answers of one size after another, and says whether it came to the end.
    fn by_size(
        &mut self,
        all: &Reduced,
        answers: &mut Vec<Vec<usize>>,
        limit: usize,
        wanted: Wanted,
    ) -> bool {
        let mut every = (all.amounts.len() <= MOST_AMOUNTS).then(|| Sweep::every_subset(all));
        for &size in &all.sizes {
            if wanted == Wanted::Shortest && answers.first().is_some_and(|it| it.len() < size) {
                return true;
            }
            // An answer has no use for more copies of an amount than it has parts.
            let fewer = self.repeats.map(|_| all.with_copies(size));
            let reduced = fewer.as_ref().unwrap_or(all);
            let n = reduced.amounts.len();
            if answers.len() >= limit || size.min(n - size) > MOST_PARTS || self.clock.is_over() {
                return false;
            }
            let sweep = Sweep::of_size(reduced, size);
            let cost = sweep.estimate.total_cost();
            if let Some(every) = every.take_if(|every| every.estimate.total_cost() <= 2.0 * cost) {
                let (found, ended) = self.collect(all, &every, FEW_ANSWERS);
                if found.len() < FEW_ANSWERS && (ended || self.clock.is_over()) {
                    answers.extend(found.into_iter().filter(|answer| answer.len() >= size));
                    return ended;
                }
            }
            // One more than is wanted tells a full list from a complete one.
            let most = (limit - answers.len()).saturating_add(1);
            let (found, ended) = self.collect(reduced, &sweep, most);
            answers.extend(found);
            if !ended {
                return false;
            }
        }
        true
    }

    /// The sweep's first answers, `most` at most, and whether it ran to its end.
    fn collect(
        &mut self,
        problem: &Reduced,
        sweep: &Sweep,
        most: usize,
    ) -> (Vec<Vec<usize>>, bool) {
        let (bytes, threads) = share_memory(self.clock.run);
        let estimate = sweep.estimate;
        let affordable = (self.effort - estimate.setup_cost) / estimate.class_cost;
        let classes = estimate.classes.min(affordable as u64);
        if estimate.bytes > bytes as f64 {
            return (Vec::new(), false);
        }
        self.effort -= estimate.setup_cost + classes as f64 * estimate.class_cost;
        let patience = (self.effort / REPEAT_COST / classes as f64).max(1000.0);
        let by_class: Mutex<BTreeMap<u64, Vec<Vec<usize>>>> = Mutex::default();
        let ending = race(&self.clock, threads, 0..classes, |class, table: &mut Table, stop| {
            self.clock.say(|| sweep.describe(class));
            let (mut found, mut passed_over) = (Vec::new(), 0.0);
            sweep.list(problem, class, table, stop, |answer| {
                if self.repeats.is_none_or(|repeats| repeats.takes_the_first(&answer)) {
                    found.push(answer);
                } else {
                    passed_over += 1.0;
                }
                let goes_on = found.len() < most && passed_over < patience;
                if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            if found.is_empty() && passed_over < patience {
                return None;
            }
            let mut by_class = lock(&by_class);
            by_class.insert(class, found);
            // Earlier classes still run to their end, so the first `most` never depend on timing.
            let so_far: usize = by_class.range(..=class).map(|(_, found)| found.len()).sum();
            (so_far >= most || passed_over >= patience).then_some(class)
        });
        let mut by_class = std::mem::take(&mut *lock(&by_class));
        if let Ending::Won(last) = ending {
            by_class.retain(|&class, _| class <= last);
        }
        let found: Vec<Vec<usize>> = by_class.into_values().flatten().take(most).collect();
        let ended = matches!(ending, Ending::Exhausted) && classes == estimate.classes;
        let is_all = ended && found.len() < most;
        (found, is_all)
    }
}
