//! Tries every way to add, subtract and pass over the lines before a total, up to a price.

use std::sync::LazyLock;

use super::contest::Contest;
use super::prices::{self, PLAIN, SHORT_RUN};
use super::screen::{Probed, less};
use crate::footing::Term;

/// The walk sees this many free lines. Longer sums are found as plain runs.
const FREE_LINES: usize = 40;
/// It may open the subtotals among this many nearest free lines.
const OPENED_LINES: usize = 8;
/// It opens subtotals of at most this many terms.
const OPENED_TERMS: usize = 12;

/// It gives up odd shapes after this many steps for one total, or fewer in a long view.
const FUEL: usize = 15_000;
/// The same for an item, where odd shapes are rare and the lines many.
const FUEL_FOR_AN_ITEM: usize = 2_000;
const FUEL_FOR_A_VIEW: usize = 15_000_000;

static REMOTENESS: LazyLock<[f64; FREE_LINES + 1]> =
    LazyLock::new(|| std::array::from_fn(prices::remoteness));

/// A line that the walk comes to, with the price of each choice there.
struct Step {
    line: usize,
    figures: Probed,
    /// The step after this line and all its parts.
    after: usize,
    /// All its figures are nil, so taking it changes nothing.
    nil: bool,
    /// The sign that its label asks for.
    asked: Option<i8>,
    cost: bool,
    take: f64,
    /// The price of passing over it, if that is less than usual.
    skip: f64,
    stop: f64,
}

#[derive(Clone, Copy)]
struct State {
    rest: Probed,
    price: f64,
    /// The sign that costs nothing to keep.
    sign: i8,
    added: bool,
    skipping: bool,
}

struct Walk<'c, 'f, 'a> {
    contest: &'c mut Contest<'f, 'a>,
    steps: Vec<Step>,
    terms: Vec<Term>,
    remoteness: &'static [f64],
    may_turn: bool,
    /// The steps that the walk may still take.
    fuel: usize,
    /// This round offers the hypotheses with a price above `from`, up to `to`.
    from: f64,
    to: f64,
}

pub(super) fn offer_nearby(contest: &mut Contest<'_, '_>, reach: f64) {
    let (forest, mut steps) = (contest.forest, Vec::new());
    let (may_turn, may_open, reach) = (reach >= PLAIN, reach > PLAIN, reach.min(contest.ceiling));
    for place in (0..forest.free.len()).rev().take(FREE_LINES) {
        let depth = if reach > prices::OPEN && may_open && forest.free.len() - place <= OPENED_LINES
        {
            2
        } else {
            0
        };
        let before = place.checked_sub(1).map(|place| forest.free[place]);
        push_steps(contest, forest.free[place], before, depth, &mut steps);
    }
    let start =
        State { rest: contest.screen.target, price: 0.0, sign: 1, added: false, skipping: false };
    let most = if contest.is_item { FUEL_FOR_AN_ITEM } else { FUEL };
    let mut walk = Walk {
        contest,
        steps,
        terms: Vec::new(),
        remoteness: &*REMOTENESS,
        may_turn,
        fuel: (FUEL_FOR_A_VIEW / forest.view.lines.len()).clamp(FUEL / 15, most),
        from: f64::MIN,
        to: 0.0,
    };
    for round in [2.0, PLAIN, 10.0, 12.0, 14.0, reach] {
        walk.to = round.min(reach).min(walk.contest.ceiling);
        if walk.to > walk.from {
            walk.visit(0, start);
            walk.from = walk.to;
        }
    }
}

/// Adds the step for a line, followed by those for its parts down to `depth` levels.
fn push_steps(
    contest: &Contest<'_, '_>,
    line: usize,
    before: Option<usize>,
    depth: usize,
    steps: &mut Vec<Step>,
) {
    let (forest, total) = (contest.forest, contest.total);
    let view = &forest.view;
    let pair = |&track: &usize| Some((view.get(line, track)?, view.get(total, track)?));
    if !view.sample.iter().any(|track| pair(track).is_some()) {
        return;
    }
    let cues = &view.lines[line];
    let alien = is_alien(contest, line);
    let details = before.is_some_and(|before| cues.indent > view.lines[before].indent);
    let repeated = (line + 1..total).take(3).any(|later| forest.copy_of[later] == Some(line));
    let is_total = |line: usize| forest.is_total(line) || view.lines[line].total;
    let starts_block = cues.opens_block
        || is_total(line)
        || details
        || before.is_none_or(|before| is_total(before) || is_alien(contest, before));
    let closing = &view.lines[total];
    let at = steps.len();
    steps.push(Step {
        line,
        figures: contest.screen.probe(view, line),
        after: 0,
        nil: view.sample.iter().filter_map(pair).all(|(figure, _)| figure.value == 0),
        asked: cues.less.then(|| if view.figures(line).any(|f| f.value < 0) { 1 } else { -1 }),
        cost: cues.cost,
        take: if alien { prices::TAKE_ALIEN } else { prices::TAKE },
        skip: match (alien, details || repeated || (is_total(line) && !forest.is_total(line))) {
            (true, _) => prices::SKIP_ALIEN,
            (_, true) => prices::SKIP_DETAIL,
            _ => f64::INFINITY,
        },
        stop: match (cues.balance && closing.balance, starts_block) {
            (true, _) => prices::STOP_AT_OPENING,
            (_, starts) => prices::STOP[usize::from(!starts)],
        },
    });
    let terms = forest.terms(line);
    if depth > 0 && terms.len() <= OPENED_TERMS {
        for (nth, &(part, _)) in terms.iter().enumerate().rev() {
            if forest.parent(part) == Some(line) {
                let before = nth.checked_sub(1).map(|nth| terms[nth].0);
                push_steps(contest, part, before, depth - 1, steps);
            }
        }
    }
    steps[at].after = steps.len();
}

/// Whether a line is of another sort than the total: a memo, a percentage or a per-share figure.
fn is_alien(contest: &Contest<'_, '_>, line: usize) -> bool {
    let view = &contest.forest.view;
    let (cues, total_cues) = (&view.lines[line], &view.lines[contest.total]);
    let tracks = contest.screen.probes.iter().map(|&nth| view.sample[nth]);
    let pairs =
        tracks.filter_map(|track| view.get(line, track).zip(view.get(contest.total, track)));
    let mut pairs = pairs.filter(|(own, total)| !own.dash && !total.dash).peekable();
    let unlike = pairs.peek().is_some()
        && pairs.all(|(own, total)| match own.decimals == total.decimals {
            true => own.percent && !total.percent && !total_cues.rate,
            false => own.percent != total.percent || cues.rate != total_cues.rate,
        });
    unlike
        || (cues.memo && !total_cues.memo)
        || (view.mirrored && cues.change && !total_cues.change)
}

impl Walk<'_, '_, '_> {
    fn visit(&mut self, mut at: usize, mut state: State) {
        let remote = self.remoteness[self.terms.len().min(FREE_LINES)];
        while at < self.steps.len()
            && self.fuel > 0
            && state.price <= self.to.min(self.contest.ceiling)
        {
            let Step { after, nil, asked, cost, take, skip, .. } = self.steps[at];
            if nil {
                return self.take(at, state.sign, State { skipping: false, ..state });
            }
            for sign in [state.sign, -state.sign] {
                let turn = match asked {
                    Some(asked) if asked != sign => prices::DESPITE_LESS,
                    None if sign > state.sign && !state.added => prices::MINUEND,
                    None if sign != state.sign && !self.may_turn => continue,
                    None if sign < state.sign && cost && state.added => {
                        prices::TURN_AT_COST + remote
                    }
                    None if sign != state.sign => prices::TURN + remote,
                    _ => 0.0,
                };
                let take = if self.terms.len() < SHORT_RUN || state.price > prices::WHOLE_BLOCK {
                    take
                } else {
                    take - prices::TAKE
                };
                let price = state.price + take + turn;
                if price <= self.to {
                    let rest = less(&state.rest, &self.steps[at].figures, sign);
                    let added = state.added || sign > 0;
                    let kept = if asked.is_some() || (cost && added && sign < state.sign) {
                        1
                    } else {
                        sign
                    };
                    self.take(at, sign, State { rest, price, sign: kept, added, skipping: false });
                }
            }
            if after > at + 1 {
                let price = state.price + prices::OPEN + remote;
                self.visit(at + 1, State { price, skipping: true, ..state });
            }
            state.price +=
                skip.min(if state.skipping { prices::SKIP[1] } else { prices::SKIP[0] + remote });
            state.skipping |= skip > prices::SKIP_ALIEN;
            at = after;
        }
    }

    fn take(&mut self, at: usize, sign: i8, state: State) {
        let Step { line, after, stop, .. } = self.steps[at];
        if self.fuel == 0 {
            return;
        }
        self.fuel -= 1;
        self.terms.push((line, sign));
        let price = state.price + if state.added { 0.0 } else { prices::NEGATED };
        // A rebate must not move a hypothesis into a round that is over.
        let due = price + stop.max(0.0);
        if due > self.from
            && due <= self.to
            && self.contest.promising(&state.rest, self.terms.len(), price + stop)
        {
            self.contest.offer(&self.terms, price + stop);
        }
        self.visit(after, state);
        self.terms.pop();
    }
}
