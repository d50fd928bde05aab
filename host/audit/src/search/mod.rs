//! Finds the structures in a view: which line is the total of which others.
//!
//! Lines are read in order, as a shift-reduce parser reads tokens. Each is tried as the total of
//! the lines before it, and an accepted total takes the place of its parts from then on. The view
//! is read three times, with ever odder shapes allowed, so that the plain ones are known first.

mod contest;
mod engine;
mod forest;
mod implied;
mod mend;
mod patterns;
mod question;
mod restate;
mod screen;
mod walk;

use hopsum_solve::Cancel;

use crate::footing::Term;
use crate::layout::View;
use crate::weights::evidence::MARGIN;
use crate::weights::prices;
use contest::Contest;
pub(crate) use engine::Engine;
pub(crate) use forest::Forest;

/// A total and its terms, to be checked in every track.
#[derive(Clone, Debug)]
pub(crate) struct Structure {
    pub total: usize,
    /// In the order of the lines.
    pub terms: Vec<Term>,
    /// What its shape costs, in bits.
    pub price: f64,
    /// The odds, in bits, that these lines form a sum, before any figure is looked at.
    pub prior: f64,
    /// The prior plus the evidence.
    pub score: f64,
    /// Whether it adds up in some track. If not, it stands on its label or on a typical slip.
    pub holds: bool,
    /// Whether the total is explained by a mistake in adding just these terms.
    pub is_misadded: bool,
}

impl Structure {
    pub fn is_whole_block(&self) -> bool {
        self.price < prices::WHOLE_BLOCK
    }

    /// A plain sum that holds is preferred to a broken one with about the same score.
    fn rank(&self) -> f64 {
        self.score + if self.holds && self.is_plain() { prices::BENEFIT_OF_DOUBT } else { 0.0 }
    }

    pub fn only_adds(&self) -> bool {
        self.terms.iter().all(|&(_, sign)| sign > 0)
    }

    pub fn is_plain(&self) -> bool {
        self.price <= prices::PLAIN
    }
}

/// Reads a view in the way that explains it best: with totals after their parts, or with some
/// before their parts and any others after. The latter gives two forests.
/// `tolerance` is at the grid's scale.
pub(crate) fn parse<'a>(view: View<'a>, tolerance: f64, cancel: &Cancel) -> Vec<Forest<'a>> {
    let simply = |view| read(Forest::new(view, tolerance), prices::SIMPLE, cancel);
    let plainly = |simple: Forest<'a>| read(simple.again(), prices::PLAIN, cancel);
    let fully = |plain: Forest<'a>| read(plain.again(), prices::REACH, cancel);
    let forward = plainly(simply(view));
    let mut upwards = forward.view.mirror();
    for (line, cues) in upwards.lines.iter_mut().rev().enumerate() {
        cues.has_parts_above = forward.is_explained(line);
    }
    let heads = simply(upwards);
    let rest = |heads: &Forest<'a>| plainly(simply(heads.free_view().mirror()));
    let is_better = heads.merit() > 0.0
        && heads.merit() + rest(&heads).merit() > forward.merit() + prices::TOTALS_FIRST;
    if !is_better {
        return vec![fully(forward)];
    }
    let heads = fully(plainly(heads));
    vec![fully(rest(&heads)), heads]
}

/// One pass over the lines, trying every shape up to a price of `reach` bits.
fn read<'a>(mut forest: Forest<'a>, reach: f64, cancel: &Cancel) -> Forest<'a> {
    let is_last_pass = reach > prices::PLAIN;
    // A total may close two breakdowns, one after the other.
    let breakdowns = if reach < prices::PLAIN { 1 } else { 2 };
    for line in (0..forest.view.lines.len()).take_while(|_| !cancel.is_cancelled()) {
        let is_idle = forest.view.is_nil(line) && !forest.view.lines[line].may_total_nil();
        for breakdown in (0..breakdowns).filter(|_| !is_idle) {
            let mut contest = Contest::new(&forest, line, breakdown);
            if contest.screen.probes.is_empty() {
                break;
            }
            patterns::offer_long_runs(&mut contest);
            patterns::offer_outline(&mut contest);
            patterns::offer_strides(&mut contest);
            if reach >= prices::PLAIN {
                patterns::offer_less_costs(&mut contest);
                patterns::offer_repeats(&mut contest);
                patterns::offer_differences(&mut contest);
            }
            walk::offer_nearby(&mut contest, reach);
            if is_last_pass && breakdown == 0 {
                patterns::offer_double_counts(&mut contest);
            }
            let Some(mut best) = contest.best else { break };
            if is_last_pass {
                best = restate::plainly(&forest, best);
            }
            // A failed sum must not take lines that a later sum, which holds, would want.
            let may_wait = !is_last_pass && !forest.view.lines[line].total && !best.holds
                || reach < prices::PLAIN && is_shaky(&forest, &best);
            if best.score < MARGIN || may_wait {
                forest.suspect(best);
                break;
            }

            let holds = best.holds;
            forest.accept(best);
            if !holds {
                break;
            }
        }
        if !is_idle && let Some(structure) = patterns::namesakes(&forest, line) {
            forest.accept(structure);
        }
        forest.shift(line);
    }
    forest
}

/// Whether an unmarked line seems to be a total only faintly, or not in every track.
fn is_shaky(forest: &Forest<'_>, best: &Structure) -> bool {
    !forest.view.mirrored
        && !forest.view.lines[best.total].hints_at_total()
        && (best.score < 2.0 * MARGIN || forest.weigh(best.total, &best.terms).misses > 0)
}
