//! A subset sum as a job.

use hopsum_solve::SolveError;
use hopsum_solve::subset::SubsetSum;

use super::strategy::{Round, rounds, schedule};
use crate::job::{Report, Settings, Stage, unpack};
use crate::layout::report::ORIGIN_LAG;
use crate::layout::{MIN_AMOUNTS, amount};
use crate::{Core, EngineKind};

pub(crate) struct SubsetJob<'a> {
    problem: &'a SubsetSum,
    core: Core,
    /// The problem's indices, smallest amount first. The core goes through them backwards.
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
        let mut order: Vec<usize> = (0..amounts.len()).collect();
        order.sort_by_key(|&i| amounts[i].abs());
        Ok(Self { problem, core, order })
    }

    /// Items in the core, padding included.
    fn size(&self) -> usize {
        self.order.len().max(MIN_AMOUNTS)
    }

    pub fn state_bytes(&self) -> usize {
        self.size().div_ceil(8)
    }

    pub fn rounds(&self) -> Vec<Round> {
        rounds(self.order.len(), self.problem.max_parts(), self.core.lanes())
    }

    /// The words of the amounts and of the starting residual.
    pub fn items(&self) -> Vec<u8> {
        // The core starts from a residual of zero or more, so a positive target changes all signs.
        let sign = if self.problem.target() > 0 { -1 } else { 1 };
        let word = |x: i64| x.unsigned_abs() | u64::from(x < 0) << amount::NEGATIVE;
        let mut items: Vec<u64> = self.amounts().map(|x| word(sign * x)).collect();
        items.resize(self.size(), 1 << amount::INERT);
        items.push(self.problem.target().unsigned_abs());
        items.into_iter().flat_map(u64::to_le_bytes).collect()
    }

    fn amounts(&self) -> impl Iterator<Item = i64> {
        self.order.iter().map(|&i| self.problem.amounts()[i])
    }

    pub fn settings(&self, seed: u32, round: Round, is_cold: bool) -> Settings {
        let (size, lanes) = (self.size(), self.core.with_rings(1).lanes());
        let mut sizes: Vec<u64> = self.amounts().map(i64::unsigned_abs).collect();
        sizes.resize(size, u64::MAX);
        Settings {
            // Each ring changes the seed by its number, which must not leave zero.
            seed: seed.max(self.core.rings().next_power_of_two() as u32),
            size,
            room: round.max_parts + 1,
            turn: size % lanes,
            steps: round.steps,
            bar: 2 * self.problem.tolerance() + 1,
            stages: if is_cold { vec![Stage::cold(size)] } else { schedule(&sizes, lanes) },
        }
    }

    /// The ascending indices of the best subset.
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
