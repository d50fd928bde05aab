//! Shares the work among the searches that could settle a problem.
//!
//! Nobody knows the number of parts, so the searches take turns. The turns follow estimated costs
//! and never a clock, which makes the answer the same on any machine and any number of threads.

use std::sync::Arc;

use super::bitset::Bitset;
use super::reduced::Reduced;
use super::shortcuts::Window;
use super::sweep::Sweep;

/// More parts than this, or more amounts, would never get through a single class.
pub const MOST_PARTS: usize = 32;
pub const MOST_AMOUNTS: usize = 80;
/// Sweeps by size that take turns at one time, in each direction.
const OPEN_SIZES: usize = 8;

pub enum Task {
    Class(Arc<Sweep>, u64),
    Bitset(Bitset),
    Window(Window, u64),
}

/// The searches in a family share its part of the time.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    FewParts,
    Complete,
    Windows,
    FewLeftOut,
}

impl Family {
    /// A family's part of the time is inverse to this.
    fn handicap(self) -> f64 {
        match self {
            Self::FewParts | Self::Complete => 1.0,
            Self::Windows => 2.0,
            Self::FewLeftOut => 4.0,
        }
    }
}

enum Method {
    Sweep(Arc<Sweep>),
    Bitset(Bitset),
    Window(Window),
}

struct Search {
    method: Method,
    family: Family,
    tasks: u64,
    issued: u64,
    setup_cost: f64,
    task_cost: f64,
    bytes: f64,
}

impl Search {
    fn sweep(family: Family, sweep: Sweep) -> Self {
        let estimate = sweep.estimate;
        Self {
            method: Method::Sweep(Arc::new(sweep)),
            family,
            tasks: estimate.classes,
            issued: 0,
            setup_cost: estimate.setup_cost,
            task_cost: estimate.class_cost,
            bytes: estimate.bytes,
        }
    }

    fn without_setup(
        method: Method,
        family: Family,
        tasks: u64,
        task_cost: f64,
        bytes: f64,
    ) -> Self {
        Self { method, family, tasks, issued: 0, setup_cost: 0.0, task_cost, bytes }
    }

    fn cost_of(&self, tasks: u64) -> f64 {
        if tasks == 0 { 0.0 } else { self.setup_cost + tasks as f64 * self.task_cost }
    }

    fn next_cost(&self) -> f64 {
        self.cost_of(self.issued + 1) - self.cost_of(self.issued)
    }
}

/// Why the tasks ran out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coverage {
    /// Between them they cover every subset.
    Complete,
    /// Every search that is left would pass the memory limit.
    OutOfMemory,
    OutOfEffort,
}

pub struct Plan<'a> {
    problem: &'a Reduced,
    searches: Vec<Search>,
    /// Numbers of parts that have no search yet, ascending.
    waiting: &'a [usize],
    /// Numbers of parts that are not yet searched to the end.
    unsettled: usize,
    spent: [f64; 4],
    free_bytes: f64,
    effort: f64,
    pub coverage: Option<Coverage>,
}

impl<'a> Plan<'a> {
    pub fn new(problem: &'a Reduced, windows: bool, bytes: usize, effort: Option<u64>) -> Self {
        let n = problem.amounts.len();
        let mut searches = Vec::new();
        // Under a tight bound on parts, this sweep would wade through answers that have too many.
        if n <= MOST_AMOUNTS && (!problem.is_bounded || 2 * problem.max_parts >= n) {
            searches.push(Search::sweep(Family::Complete, Sweep::every_subset(problem)));
        }
        let bitset = Bitset::plan(problem);
        let (method, cost) = (Method::Bitset(bitset), bitset.cost(n));
        searches.push(Search::without_setup(method, Family::Complete, 1, cost, bitset.bytes()));
        searches.retain(|search| search.bytes <= bytes as f64);
        searches.sort_by(|a, b| a.cost_of(a.tasks).total_cmp(&b.cost_of(b.tasks)));
        searches.truncate(1);
        if let Some(window) = windows.then(|| Window::plan(problem)).flatten() {
            let (method, cost) = (Method::Window(window), window.cost(problem));
            searches.push(Search::without_setup(method, Family::Windows, u64::MAX, cost, 0.0));
        }
        Self {
            problem,
            searches,
            waiting: &problem.sizes,
            unsettled: problem.sizes.len(),
            spent: [0.0; 4],
            free_bytes: bytes as f64,
            effort: effort.map_or(f64::INFINITY, |effort| effort as f64),
            coverage: problem.sizes.is_empty().then_some(Coverage::Complete),
        }
    }

    fn open_sizes(&mut self) {
        let n = self.problem.amounts.len();
        let has_room = |searches: &[Search], family: Family| {
            searches.iter().filter(|search| search.family == family).count() < OPEN_SIZES
        };
        while let [size, rest @ ..] = self.waiting
            && *size <= MOST_PARTS.min(n / 2)
            && has_room(&self.searches, Family::FewParts)
        {
            self.searches
                .push(Search::sweep(Family::FewParts, Sweep::of_size(self.problem, *size)));
            self.waiting = rest;
        }
        while let [rest @ .., size] = self.waiting
            && *size > n / 2
            && n - size <= MOST_PARTS
            && has_room(&self.searches, Family::FewLeftOut)
        {
            self.searches
                .push(Search::sweep(Family::FewLeftOut, Sweep::of_size(self.problem, *size)));
            self.waiting = rest;
        }
    }

    /// In each family the search that has had least, and of those the one whose family has had least.
    fn whose_turn(&self) -> Option<usize> {
        let in_family = |family: Family| {
            let searches =
                self.searches.iter().enumerate().filter(move |(_, s)| s.family == family);
            // Later sizes get less: they are the less likely, and the less telling when they fit.
            let ranked = searches.zip(2..).filter_map(|((i, search), rank)| {
                let fits = search.issued > 0 || search.bytes <= self.free_bytes;
                fits.then(|| (i, search.cost_of(search.issued + 1) * f64::from(rank)))
            });
            let (i, _) = ranked.min_by(|a, b| a.1.total_cmp(&b.1))?;
            Some((
                i,
                (self.spent[family as usize] + self.searches[i].next_cost()) * family.handicap(),
            ))
        };
        let families = [Family::FewParts, Family::Complete, Family::Windows, Family::FewLeftOut];
        families
            .into_iter()
            .filter_map(in_family)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(i, _)| i)
    }

    fn retire(&mut self, position: usize) {
        let search = self.searches.remove(position);
        self.free_bytes += search.bytes;
        match (search.family, search.method) {
            (Family::Complete, Method::Sweep(_)) => self.unsettled = 0,
            (Family::FewParts | Family::FewLeftOut, _) => self.unsettled -= 1,
            // The bitset gives its own verdict.
            _ => {}
        }
        if self.unsettled == 0 {
            self.coverage = Some(Coverage::Complete);
        }
    }
}

impl Iterator for Plan<'_> {
    type Item = Task;

    fn next(&mut self) -> Option<Task> {
        if self.coverage.is_some() {
            return None;
        }
        self.open_sizes();
        let Some(position) = self.whose_turn() else {
            self.coverage = Some(Coverage::OutOfMemory);
            return None;
        };
        let search = &mut self.searches[position];
        self.spent[search.family as usize] += search.next_cost();
        if self.spent.iter().sum::<f64>() > self.effort {
            self.coverage = Some(Coverage::OutOfEffort);
            return None;
        }
        if search.issued == 0 {
            self.free_bytes -= search.bytes;
        }
        let task = match &search.method {
            Method::Sweep(sweep) => Task::Class(Arc::clone(sweep), search.issued),
            Method::Bitset(bitset) => Task::Bitset(*bitset),
            Method::Window(window) => Task::Window(*window, search.issued),
        };
        search.issued += 1;
        if search.issued == search.tasks {
            self.retire(position);
        }
        Some(task)
    }
}
