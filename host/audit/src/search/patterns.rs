//! Hypotheses that reach further than the walk, because they are regular.

use super::contest::Contest;
use super::prices::SHORT_RUN;
use super::screen::{Screen, less};
use super::{Forest, Structure, prices};
use crate::Direction;
use crate::footing::Term;
use crate::weights::evidence::MARGIN;
use crate::weights::standing;

/// Regular shapes are sought among this many lines before the total.
const WINDOW: usize = 120;

/// All the free lines since the start of a block, however many.
pub(super) fn offer_long_runs(contest: &mut Contest<'_, '_>) {
    let forest = contest.forest;
    let cues = &forest.view.lines[contest.total];
    for start in forest.block_starts().filter(|start| forest.free.len() - start > SHORT_RUN) {
        let run = &forest.free[start..];
        let mut rest = contest.screen.target;
        for (rest, &nth) in rest.iter_mut().zip(&contest.screen.probes) {
            *rest -= forest.sum_from(start, nth);
        }
        // Weighing a run takes as long as the run is, so a near miss needs a reason.
        let near = rest[0].abs() < 0.5 * contest.screen.target[0].abs();
        let is_last = contest.total + 1 == forest.view.lines.len();
        let wanted = is_last || (cues.total && (near || run.len() < WINDOW));
        let price = prices::STOP[0] + prices::TAKE * SHORT_RUN as f64;
        let screening_price = if wanted { price } else { prices::PLAIN + 0.1 };
        if contest.promising(&rest, run.len(), screening_price) {
            contest.offer(&run.iter().map(|&line| (line, 1)).collect::<Vec<_>>(), price);
        }
    }
}

/// Read upwards: the free lines that are set as the total's parts, with and without its memos.
pub(super) fn offer_outline(contest: &mut Contest<'_, '_>) {
    let (forest, lines) = (contest.forest, &contest.forest.view.lines);
    let head = &lines[contest.total];
    if !forest.view.mirrored || !head.heads_rows() {
        return;
    }
    let under = forest.free.iter().rev().take_while(|&&line| head.heads(&lines[line]));
    let all: Vec<Term> = under.map(|&line| (line, 1)).collect();
    // A line whose own parts are not all shown has not taken their place.
    let mut outer: Vec<Term> = Vec::new();
    for &term in all.iter().filter(|term| !lines[term.0].memo) {
        if outer.last().is_none_or(|last| !lines[last.0].heads(&lines[term.0])) {
            outer.push(term);
        }
    }
    for terms in [&outer, &all].into_iter().take(1 + usize::from(outer != all)) {
        contest.offer_screened(terms, prices::STOP[0]);
    }
}

/// A labelled total that is its block plus one of the block's subtotals, or plus all of them.
pub(super) fn offer_double_counts(contest: &mut Contest<'_, '_>) {
    let (forest, total) = (contest.forest, contest.total);
    let is_sound = |best: &Structure| best.holds && contest.weigh(&best.terms).misses == 0;
    if !forest.view.lines[total].total || contest.best.as_ref().is_some_and(is_sound) {
        return;
    }
    for start in forest.block_starts().filter(|start| forest.free.len() - start <= WINDOW) {
        let block: Vec<Term> = forest.free[start..].iter().map(|&line| (line, 1)).collect();
        let subtotals: Vec<Term> =
            block.iter().copied().filter(|t| forest.is_explained(t.0)).collect();
        let all = Some(&subtotals[..]).filter(|all| all.len() > 1);
        for again in subtotals.chunks(1).chain(all).filter(|_| block.len() > 1) {
            let twice = [&block, again].concat();
            let rest = contest.screen.rest(&forest.view, &twice);
            if contest.screen.worth_of_holds(&rest, twice.len()) == 0.0 {
                continue;
            }
            let evidence = contest.weigh(&twice);
            let score = evidence.bits - prices::DOUBLE_COUNT;
            if evidence.holds > 0 && score >= MARGIN {
                let holds = contest.weigh(&block).holds > 0;
                let (terms, price) = (block, prices::STOP[0]);
                contest.best = Some(Structure {
                    total,
                    terms,
                    price,
                    prior: score,
                    score,
                    holds,
                    is_misadded: true,
                });
                return;
            }
        }
    }
}

/// The nearest free lines, less those whose labels name costs.
pub(super) fn offer_less_costs(contest: &mut Contest<'_, '_>) {
    let (forest, view) = (contest.forest, &contest.forest.view);
    if !(view.lines[contest.total].result || view.lines[contest.total].balance) {
        return;
    }
    let mut terms: Vec<Term> = Vec::new();
    for &line in forest.free.iter().rev().take(2 * SHORT_RUN) {
        let cues = &view.lines[line];
        let is_start = cues.opens_block || cues.balance || forest.is_total(line);
        terms.push((line, 1));
        if is_start && terms.iter().any(|term| term.1 < 0) {
            contest.offer_screened(&terms, prices::LESS_COSTS);
        }
        if (cues.cost || cues.less) && view.figures(line).all(|figure| figure.value >= 0) {
            terms.pop();
            terms.push((line, -1));
        }
    }
}

/// Every n-th line, as where two years stand side by side under each heading.
pub(super) fn offer_strides(contest: &mut Contest<'_, '_>) {
    let (forest, total) = (contest.forest, contest.total);
    let affordable = contest.ceiling > prices::STRIDE;
    let mut terms: Vec<Term> = Vec::new();
    for stride in (2..=8).filter(|_| affordable) {
        terms.clear();
        let mut rest = contest.screen.target;
        for line in (0..total).rev().skip(stride - 1).step_by(stride).take(24) {
            terms.push((line, 1));
            rest = less(&rest, &contest.screen.probe(&forest.view, line), 1);
            let price = prices::STRIDE + prices::STOP[usize::from(line >= stride)];
            if contest.promising(&rest, terms.len(), price.max(prices::PLAIN + 0.1)) {
                contest.offer(&terms, price);
            }
        }
    }
}

/// The shapes of recent sums, moved down to this total.
pub(super) fn offer_repeats(contest: &mut Contest<'_, '_>) {
    let (forest, total) = (contest.forest, contest.total);
    let lines = &forest.view.lines;
    for earlier in forest.accepted.iter().rev().take(8).filter(|s| s.holds) {
        let last = earlier.terms.last().map_or(0, |term| term.0);
        if last > earlier.total || earlier.total == total || earlier.terms.len() > WINDOW {
            continue;
        }
        let moved = |&(line, sign): &Term| (line + total - earlier.total, sign);
        let terms: Vec<Term> = earlier.terms.iter().map(moved).collect();
        let same = |a: usize, b: usize| lines[a].key != 0 && lines[a].key == lines[b].key;
        let alike = same(total, earlier.total)
            && terms.iter().zip(&earlier.terms).all(|(new, old)| same(new.0, old.0));
        let price = prices::REPEATED_SHAPE[usize::from(!alike)];
        contest.offer_screened(&terms, price);
    }
}

/// One column less another, as a column of changes is.
pub(super) fn offer_differences(contest: &mut Contest<'_, '_>) {
    let (view, total) = (&contest.forest.view, contest.total);
    if view.direction != Direction::Across {
        return;
    }
    let price = prices::DIFFERENCE[usize::from(!view.lines[total].change)];
    let near_misses = std::mem::replace(&mut contest.near_misses, f64::MIN);
    for later in total.saturating_sub(8)..total {
        for earlier in later.saturating_sub(3)..later {
            for (sign, extra) in [(1, 0.0), (-1, 0.5)] {
                contest.offer_screened(&[(earlier, sign), (later, -sign)], price + extra);
            }
        }
    }
    contest.near_misses = near_misses;
}

/// The total of the earlier lines that bear the same label, as with segments and their group.
/// It may follow from other sums, but a reader would check it all the same.
pub(super) fn namesakes(forest: &Forest<'_>, total: usize) -> Option<Structure> {
    let view = &forest.view;
    let key = view.lines[total].key;
    let named = (0..total).rev().take(WINDOW).filter(|&l| key != 0 && view.lines[l].key == key);
    let mut terms: Vec<Term> = named.take(24).map(|line| (line, 1)).collect();
    terms.reverse();
    let screen = (terms.len() > 1).then(|| Screen::new(forest, total))?;
    let prior = prices::prior(standing::of(view, total), prices::NAMESAKES);
    (0..terms.len() - 1).map(|first| &terms[first..]).find_map(|terms| {
        let known = |s: &Structure| s.total == total && s.terms == terms;
        let adjacent = terms[0].0 + terms.len() == total || terms[0].0 + 1 == terms[1].0;
        if adjacent || screen.worth_of_holds(&screen.rest(view, terms), terms.len()) == 0.0 {
            return None;
        }
        let evidence = forest.weigh(total, terms);
        let score = prior + evidence.bits - prices::STOP[1];
        let new = !forest.accepted.iter().rev().take(2).any(known);
        (evidence.holds > 0 && score >= MARGIN && new).then(|| Structure {
            total,
            terms: terms.to_vec(),
            price: prices::NAMESAKES,
            prior,
            score,
            holds: true,
            is_misadded: false,
        })
    })
}
