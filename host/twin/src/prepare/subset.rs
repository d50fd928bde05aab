//! A subset sum as a job.

use hopsum_solve::SolveError;
use hopsum_solve::subset::SubsetSum;

use super::strategy::{Round, Style, rounds};
use super::{restarts, walk};
use crate::job::{Load, Report, Settings, Stage, unpack};
use crate::layout::report::ORIGIN_LAG;
use crate::layout::{MIN_AMOUNTS, amount};
use crate::{Core, EngineKind};

pub(crate) struct SubsetJob<'a> {
    problem: &'a SubsetSum,
    core: Core,
    /// The problem's indices, smallest amount first.
    by_size: Vec<usize>,
    /// The same as they were last loaded. The core goes through them backwards.
    order: Vec<usize>,
}

impl<'a> SubsetJob<'a> {
    pub fn new(problem: &'a SubsetSum, core: Core) -> Result<Self, SolveError> {
        let amounts = problem.amounts();
        core.admit(EngineKind::Subset, amounts.len())?;
        let sizes = amounts.iter().map(|x| x.abs()).sum::<i64>();
        let reach = sizes + problem.target().abs() + problem.tolerance();
        let limit = 1_i64 << (core.width() - 2);
        if reach >= limit {
            return Err(SolveError::DoesNotFit(format!(
                "the amounts and the target add up to {reach} of their smallest unit and the \
                 core's sums end below {limit}; use `--backend auto`, or a core with 64-bit sums"
            )));
        }
        let mut by_size: Vec<usize> = (0..amounts.len()).collect();
        by_size.sort_by_key(|&i| amounts[i].abs());
        Ok(Self { problem, core, by_size, order: Vec::new() })
    }

    /// Items in the core, padding included.
    fn size(&self) -> usize {
        self.by_size.len().max(MIN_AMOUNTS)
    }

    pub fn state_bytes(&self) -> usize {
        self.size().div_ceil(8)
    }

    pub fn rounds(&self, is_cold: bool) -> Vec<Round> {
        rounds(self.problem, self.core.lanes(), is_cold)
    }

    /// The round's settings, and the amounts unless the last round had them in the same order.
    pub fn load(&mut self, seed: u32, round: Round) -> Load {
        let (size, lanes) = (self.size(), self.core.with_rings(1).lanes());
        let (order, stages) = match round.style {
            Style::Descent => (self.by_size.clone(), vec![Stage::cold(size)]),
            Style::Restarts => (self.by_size.clone(), restarts::schedule(&self.sizes(), lanes)),
            Style::Walk => {
                let (ranks, stages) = walk::schedule(self.by_size.len(), seed);
                (ranks.into_iter().map(|rank| self.by_size[rank]).collect(), stages)
            }
        };
        let settings = Settings {
            // Each ring changes the seed by its number, which must not leave zero.
            seed: seed.max(self.core.rings().next_power_of_two() as u32),
            size,
            room: round.max_parts + 1,
            turn: size % lanes,
            steps: round.steps,
            bar: 2 * self.problem.tolerance() + 1,
            stages,
        };
        let is_loaded = self.order == order;
        self.order = order;
        settings.load(if is_loaded { Vec::new() } else { self.items() })
    }

    /// The words of the amounts and of the starting residual.
    fn items(&self) -> Vec<u8> {
        // The core starts from a residual of zero or more, so a positive target changes all signs.
        let sign = if self.problem.target() > 0 { -1 } else { 1 };
        let word = |x: i64| x.unsigned_abs() | u64::from(x < 0) << amount::NEGATIVE;
        let amounts = self.order.iter().map(|&i| self.problem.amounts()[i]);
        let mut items: Vec<u64> = amounts.map(|x| word(sign * x)).collect();
        items.resize(self.size(), 1 << amount::INERT);
        items.push(self.problem.target().unsigned_abs());
        items.into_iter().flat_map(u64::to_le_bytes).collect()
    }

    /// Ascending, with the padding above the amounts.
    fn sizes(&self) -> Vec<u64> {
        let sizes = self.by_size.iter().map(|&i| self.problem.amounts()[i].unsigned_abs());
        sizes.chain(std::iter::repeat(u64::MAX)).take(self.size()).collect()
    }

    /// The ascending indices of the last round's best subset.
    pub fn subset(&self, report: &Report) -> Option<Vec<usize>> {
        let size = self.size();
        let bits = unpack(report.state.as_ref()?, 8).take(size).enumerate();
        let items =
            bits.filter(|&(_, bit)| bit).map(|(b, _)| report.origin + ORIGIN_LAG + size - b);
        let mut subset: Vec<usize> =
            items.map(|item| self.order.get(item % size).copied()).collect::<Option<_>>()?;
        subset.sort_unstable();
        Some(subset)
    }
}
