//! Hands totals that nearby lines do not explain to a subset-sum engine.

use std::collections::HashSet;
use std::sync::Mutex;

use hopsum_solve::subset::{Status, SubsetSolver};
use hopsum_solve::{Cancel, Run, SolveError};

use super::question::{Question, Scope};
use super::{Forest, Structure, prices};
use crate::layout::View;
use crate::weights::evidence::MARGIN;
use crate::weights::standing;
use crate::{Cause, CutShort, Position};

/// A total is tried against this many of the nearest lines.
const POOL: usize = 64;
/// The problems that one table may pose, unless the layout is ignored.
const ALLOWANCE: usize = 200;
/// A question has at most 2 to this power subsets: in one track, where only very long figures
/// can pay for so many; for a likely total in several tracks; and otherwise, or with subtraction.
const MAX_PRICE: [f64; 3] = [36.0, 22.0, 17.0];
/// The most figures that are each tried against all the others.
const LAYOUT_FREE_FIGURES: usize = 1_000;
/// The effort for a problem is a multiple of its number of subsets, up to this.
const MAX_EFFORT: f64 = 3e7;
/// The same for the last or a labelled total in a single track, which is well worth a second.
const MAX_EFFORT_FOR_A_TOTAL: f64 = 2e9;
/// In a longer view, only lines that hint at a total go to the engine.
const SHORT_VIEW: usize = 64;

/// The chosen engine at work on one table, and what it left undone.
pub(crate) struct Engine<'e> {
    solver: &'e dyn SubsetSolver,
    run: &'e Run,
    /// Tables take turns, since the engine may be one board, and has threads of its own.
    turn: &'e Mutex<()>,
    warnings: Vec<String>,
    cut_short: Vec<CutShort>,
    posed: usize,
}

impl<'e> Engine<'e> {
    pub fn new(solver: &'e dyn SubsetSolver, run: &'e Run, turn: &'e Mutex<()>) -> Self {
        Self { solver, run, turn, warnings: Vec::new(), cut_short: Vec::new(), posed: 0 }
    }

    pub fn cancel(&self) -> Cancel {
        self.run.cancel.clone()
    }

    /// The searches cut short, and the engine's warnings.
    pub fn finish(mut self) -> (Vec<CutShort>, Vec<String>) {
        if self.run.cancel.is_cancelled() {
            self.note(None, Cause::Cancelled);
        }
        (self.cut_short, self.warnings)
    }

    fn note(&mut self, total: Option<Position>, cause: Cause) {
        let entry = CutShort { total, cause };
        if !self.cut_short.contains(&entry) {
            self.cut_short.push(entry);
        }
    }

    /// Seeks parts, anywhere in the view, for the likely totals that are not `settled`.
    /// Returns whether it found any.
    pub fn explain(
        &mut self,
        forest: &mut Forest<'_>,
        settled: &HashSet<Position>,
    ) -> Result<bool, SolveError> {
        let (known, lines) = (forest.accepted.len(), forest.view.lines.len());
        let is_bare = lines <= SHORT_VIEW && forest.view.lines.iter().all(|cues| cues.key == 0);
        let totals = by_size(&forest.view);
        // Any sum can be solved for one of its parts, so subtraction comes last.
        let rounds = [false, true]
            .into_iter()
            .flat_map(|subtracts| totals.iter().map(move |&t| (t, subtracts)));
        for (total, subtracts) in rounds {
            let view = &forest.view;
            let open = view.figures(total).any(|f| f.value != 0 && !settled.contains(&f.cell));
            let likely = is_bare || view.lines[total].total || total + 1 == lines;
            let unclaimed =
                lines <= SHORT_VIEW && forest.accepted.is_empty() && view.handicap == 0.0;
            if forest.is_explained(total) || !open || !(likely || unclaimed) {
                continue;
            }
            if self.posed >= ALLOWANCE {
                self.note(None, Cause::Allowance);
                break;
            }
            let first = total.saturating_sub(POOL / 2).min(lines.saturating_sub(POOL + 1));
            let pool: Vec<usize> = (first..lines).take(POOL + 1).collect();
            let odds = standing::of(view, total).min(0.0) - prices::SCATTERED;
            let limit = match (view.tracks.len() == 1, likely) {
                _ if subtracts => MAX_PRICE[2],
                (true, _) => MAX_PRICE[0],
                (_, true) => MAX_PRICE[1],
                _ => MAX_PRICE[2],
            };
            let scope = Scope { odds, limit, subtracts };
            let mut questions = Question::all(view, total, &pool, scope, self.run.seed).into_iter();
            while let Some(question) = questions.next().filter(|_| !forest.is_explained(total)) {
                self.ask(forest, &question)?;
            }
        }
        Ok(forest.accepted.len() > known)
    }

    /// The paper's method: each figure against the others in its column, then against all.
    pub fn each_against_all<'a>(
        &mut self,
        view: View<'a>,
        tolerance: f64,
    ) -> Result<Forest<'a>, SolveError> {
        let mut forest = Forest::new(view, tolerance);
        let all: Vec<usize> = (0..forest.view.lines.len()).collect();
        if all.len() > LAYOUT_FREE_FIGURES {
            let why = format!("without its layout, a table may have {LAYOUT_FREE_FIGURES} figures");
            self.note(None, Cause::DoesNotFit(why));
        }
        let fits = (3..=LAYOUT_FREE_FIGURES).contains(&all.len());
        for total in by_size(&forest.view).into_iter().filter(|_| fits) {
            let column = |line: usize| forest.view.get(line, 0).map(|figure| figure.cell.column);
            let mut pools = vec![all.clone(), all.clone()];
            pools[0].retain(|&line| column(line) == column(total));
            pools.dedup();
            for pool in pools {
                if !forest.is_explained(total)
                    && let Some(question) = Question::plain(&forest.view, total, &pool)
                {
                    self.ask(&mut forest, &question)?;
                }
            }
            if self.run.cancel.is_cancelled() {
                break;
            }
        }
        Ok(forest)
    }

    /// Poses a problem, and accepts the answer if its evidence pays for the search.
    fn ask(&mut self, forest: &mut Forest<'_>, question: &Question) -> Result<(), SolveError> {
        if self.run.cancel.is_cancelled() {
            return Ok(());
        }
        let (view, total) = (&forest.view, question.total);
        let cell = view.figures(total).next().map(|figure| figure.cell);
        let mut run = self.run.clone();
        let is_likely =
            view.tracks.len() == 1 && (view.lines[total].total || total + 1 == view.lines.len());
        let most = if is_likely { MAX_EFFORT_FOR_A_TOTAL } else { MAX_EFFORT };
        run.effort = run.effort.or(Some((question.price + 10.0).exp2().min(most) as u64));
        self.posed += 1;
        let solve = |problem| {
            let _turn = self.turn.lock();
            self.solver.solve(&problem, &run)
        };
        let outcome = match question.problem().and_then(solve) {
            Ok(outcome) => outcome,
            Err(error @ (SolveError::DoesNotFit(_) | SolveError::Overflow)) => {
                self.note(cell, Cause::DoesNotFit(error.to_string()));
                return Ok(());
            }
            Err(error) => return Err(error),
        };
        self.warnings.extend_from_slice(&outcome.warnings);
        if outcome.status == Status::NotFound {
            self.note(cell, Cause::GaveUp);
        }
        let terms = outcome.indices().map(|indices| question.terms(indices));
        let Some(terms) = terms.and_then(|terms| forest.plain_form(total, terms)) else {
            return Ok(());
        };
        let evidence = forest.weigh(total, &terms);
        let prior = question.prior(terms.len());
        let score = prior + evidence.bits;
        // All but one line of a failed sum is that sum's mistake, and no better reading of it.
        let is_slip = forest.terms(total).len().abs_diff(terms.len()) < 2 && forest.is_total(total);
        if evidence.holds > 0 && !is_slip && score >= MARGIN && !forest.implies(total, &terms) {
            forest.accept(Structure {
                total,
                terms,
                price: question.price,
                prior,
                score,
                holds: true,
                is_misadded: false,
            });
        }
        Ok(())
    }
}

/// The lines, smallest first, so that subtotals are known before the totals that hold them.
fn by_size(view: &View<'_>) -> Vec<usize> {
    let size = |line| view.figures(line).map(|f| f.value.unsigned_abs()).max().unwrap_or(0);
    let mut lines: Vec<usize> = (0..view.lines.len()).collect();
    lines.sort_by_cached_key(|&line| size(line));
    lines
}
