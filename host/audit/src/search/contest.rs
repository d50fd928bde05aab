//! Weighs the hypotheses offered for one total, and keeps the best.

use super::screen::{Probed, Screen};
use super::{Forest, Structure, mend, prices, restate};
use crate::evidence::{Evidence, Outcome};
use crate::footing::{Fit, Term};
use crate::layout::{Cues, Figure};
use crate::weights::evidence::{MARGIN, MISTAKE};
use crate::weights::mistakes::{ANY_AMOUNT, NEAR, NEAR_BLOCK_ODDS};
use crate::weights::standing;

/// After weighing this many hypotheses for a line, only plain ones are weighed: for one that
/// nothing marks as a total, and for any other.
const MAX_WEIGHED: [usize; 2] = [40, 400];
/// In a view of more lines than this, it is this many, and then only whole blocks.
const LONG_VIEW: (usize, usize) = (500, 8);
/// A line with a lower standing than this is a total only if some track holds.
const UNLIKELY: f64 = -6.5;
/// With fewer bits than this, no slip is telling enough to bear out an odd shape on its own.
const LONG_FIGURE: f64 = 28.0;
/// Structures that hold nowhere are forgotten below this score.
const HOPELESS: f64 = -9.0;

pub(super) struct Contest<'f, 'a> {
    pub forest: &'f Forest<'a>,
    pub total: usize,
    pub screen: Screen,
    /// Hypotheses up to this price are weighed even if they hold in no probe, because a mistake
    /// could leave no track that holds.
    pub near_misses: f64,
    /// No hypothesis above this price can win.
    pub ceiling: f64,
    /// Whether the line has a label, and nothing marks it as a total.
    pub is_item: bool,
    standing: f64,
    /// The total's known structure, if it fails in some track and so may be bettered.
    flawed: Option<&'f Structure>,
    weighed: usize,
    pub best: Option<Structure>,
}

impl<'f, 'a> Contest<'f, 'a> {
    /// For a total's first or second breakdown. One that an earlier pass found starts in the lead.
    pub fn new(forest: &'f Forest<'a>, total: usize, breakdown: usize) -> Self {
        let (view, screen) = (&forest.view, Screen::new(forest, total));
        let mut standing = standing::of(view, total);
        standing -= if breakdown > 0 { prices::SECOND_BREAKDOWN } else { 0.0 };
        standing -= if forest.is_known_item(total) { prices::KNOWN_ITEM } else { 0.0 };
        let cues = &view.lines[total];
        let few_tracks = if standing > 0.0 || cues.balance { 2 } else { 1 };
        let near_misses = match screen.amounts <= few_tracks {
            _ if breakdown > 0 || view.handicap > 1.0 || standing < UNLIKELY => f64::MIN,
            _ if view.mirrored && cues.has_parts_above => f64::MIN,
            true if view.lines.len() > LONG_VIEW.0 => prices::WHOLE_BLOCK,
            true if standing <= standing::UNHINTED && screen.worth() < LONG_FIGURE => {
                prices::SIMPLE
            }
            true => prices::PLAIN,
            false if cues.total || (view.mirrored && cues.heads_rows()) => prices::WHOLE_BLOCK,
            false => f64::MIN,
        };
        let affordable = screen.worth() + standing.min(0.0) - MARGIN;
        let is_item = standing <= standing::UNHINTED && cues.key != 0;
        let reach = if (is_item && screen.amounts == 0)
            || (view.mirrored && !cues.total && !cues.heads_rows())
        {
            prices::PLAIN
        } else if breakdown > 0 {
            prices::SECOND_REACH
        } else if is_item {
            prices::ITEM_REACH
        } else {
            prices::REACH
        };
        let ceiling = affordable.max(prices::PLAIN).min(prices::reach(reach, standing));
        let mut contest = Self {
            forest,
            total,
            screen,
            near_misses,
            ceiling,
            is_item,
            standing,
            flawed: None,
            weighed: 0,
            best: None,
        };
        if let Some(known) = forest.known(total, breakdown) {
            let folded = forest.plain_form(total, known.terms.clone()).filter(|t| t.len() > 1);
            let terms = folded.unwrap_or_else(|| known.terms.clone());
            let evidence = contest.weigh(&known.terms);
            contest.flawed = (evidence.misses > 0).then_some(known);
            contest.lead(Structure { terms, ..*known }, &evidence);
        }
        contest
    }

    /// Whether a hypothesis of `count` terms, which leaves `rest`, is worth weighing.
    #[inline]
    pub fn promising(&self, rest: &Probed, count: usize, price: f64) -> bool {
        let worth = self.screen.worth_of_holds(rest, count);
        let may_win = worth + self.standing - price >= MARGIN || price < prices::WHOLE_BLOCK;
        (worth > 0.0 && may_win) || price <= self.near_misses
    }

    /// Offers these terms if they are worth weighing.
    pub fn offer_screened(&mut self, terms: &[Term], price: f64) {
        if self.promising(&self.screen.rest(&self.forest.view, terms), terms.len(), price) {
            self.offer(terms, price);
        }
    }

    pub fn weigh(&self, terms: &[Term]) -> Evidence<'a> {
        self.forest.weigh(self.total, terms)
    }

    pub fn offer(&mut self, terms: &[Term], price: f64) {
        let forest = self.forest;
        if price > self.ceiling || (terms.len() < 2 && !self.may_have_one_part(terms)) {
            return;
        }
        let lines = &forest.view.lines;
        let is_marked_head = |terms: &[Term]| {
            lines[self.total].total || terms.iter().all(|t| lines[self.total].heads(&lines[t.0]))
        };
        // Any sum that is read backwards takes its items from its total.
        if forest.view.mirrored && terms.iter().any(|term| term.1 < 0) && !is_marked_head(terms) {
            return;
        }
        self.weighed += 1;
        if forest.view.lines.len() > LONG_VIEW.0 && self.weighed > LONG_VIEW.1 {
            self.ceiling = self.ceiling.min(prices::WHOLE_BLOCK);
        } else if self.weighed > MAX_WEIGHED[usize::from(self.standing > standing::UNHINTED)] {
            self.ceiling = self.ceiling.min(prices::PLAIN);
        }
        if price > self.near_misses.max(prices::WHOLE_BLOCK)
            && self.screen.mostly_fails(&forest.view, terms)
        {
            return;
        }
        let evidence = self.weigh(terms);
        let Some(mut structure) = self.contender(terms, price, &evidence) else { return };
        if let Some(mended) = mend::without_unproven_choices(forest, self.total, terms, &evidence) {
            return self.offer(&mended, price);
        }
        // Items that the same total adds up are not each other's totals, whatever one track says.
        if !lines[self.total].hints_at_total() && forest.are_known_siblings(self.total, terms) {
            return;
        }
        let Some(plain) = forest.plain_form(self.total, terms.to_vec()) else { return };
        if plain.len() < terms.len() {
            let folded = self.weigh(&plain);
            if folded.misses > evidence.misses && plain.len() > 1 {
                // The parts of a subtotal add up where the subtotal does not: the shape is certain.
                structure.prior = structure.prior.max(structure.score.min(MARGIN));
            } else if plain.len() < 2 || self.contender(&plain, price, &folded).is_none() {
                return;
            }
        }
        if self.says_something_new(&plain, price, &evidence, terms) {
            self.lead(Structure { terms: plain, ..structure }, &evidence);
        }
    }

    /// Whether a person would write this sum, given those that are known. `plain` is `terms`
    /// with subtotals in the place of their parts.
    fn says_something_new(
        &self,
        plain: &[Term],
        price: f64,
        evidence: &Evidence<'_>,
        terms: &[Term],
    ) -> bool {
        let (forest, total) = (self.forest, self.total);
        let is_in_first_breakdown = |&(line, _): &Term| {
            forest.terms(total).binary_search_by_key(&line, |term| term.0).is_ok()
                && !forest.view.is_nil(line)
        };
        let subtracted = |terms: &[Term]| terms.iter().filter(|term| term.1 < 0).count();
        // An ordinary item is not worked out by adding some lines and subtracting others.
        let is_item = forest.is_known_item(total) && forest.view.lines[total].key != 0;
        let is_mixed = (1..plain.len() - 1).contains(&subtracted(plain));
        if (is_item && is_mixed)
            || plain.iter().any(is_in_first_breakdown)
            || forest.inverts_known_sum(total, plain)
        {
            return false;
        }
        // A reader checks the lines just above a total, even if their sum follows from others.
        let is_at_hand =
            price < prices::OPEN && terms.iter().all(|term| forest.parent(term.0).is_none());
        let revises =
            self.flawed.is_some_and(|known| subtracted(plain) <= subtracted(&known.terms));
        let is_simple = forest.known(total, 0).is_none() || subtracted(plain) < 2;
        (is_at_hand && is_simple)
            || (!self.is_variant(evidence) && (revises || !forest.implies(total, plain)))
    }

    /// A marked total may repeat the only line of its block.
    fn may_have_one_part(&self, terms: &[Term]) -> bool {
        let lines = &self.forest.view.lines;
        let (&[(line, 1)], total) = (terms, &lines[self.total]) else { return false };
        let before = line.checked_sub(1).map(|before| &lines[before]);
        let is_alone = match self.forest.view.mirrored && total.heads(&lines[line]) {
            true => self.forest.free.last() == Some(&line),
            false => {
                let follows_total = total.total && before.is_some_and(Cues::hints_at_total);
                line + 1 == self.total
                    && (lines[line].opens_block || follows_total)
                    && (total.total || total.set_off)
            }
        };
        is_alone && !lines[line].total
    }

    /// The hypothesis, without its terms, if it beats the best so far.
    fn contender(&self, terms: &[Term], price: f64, evidence: &Evidence<'_>) -> Option<Structure> {
        let (forest, total, outcomes) = (self.forest, self.total, &evidence.outcomes);
        let rebate = self.rebate(terms, price);
        let has_sum = outcomes.iter().any(|o| !o.is_exempt && o.footing.addends() > 1);
        // Tracks that only repeat a figure bear out nothing but the plainest sum of a marked total.
        let repeats = outcomes.iter().any(|outcome| outcome.fit == Fit::Exact)
            && (has_sum || evidence.misses == 0 || self.is_sure_repeat(terms, evidence));
        let holds = evidence.holds > 0 || (repeats && rebate.is_some());
        let rebate = rebate.filter(|_| match holds {
            true => evidence.misses < evidence.holds.max(1) || !self.has_key_figure(terms),
            false => self.should_add_up(terms, evidence),
        });
        let prior = prices::prior(self.standing, price) + rebate.unwrap_or(0.0)
            - if self.takes_in_a_result(terms) { prices::RESULT_AS_PART } else { 0.0 };
        let is_near = price < prices::WHOLE_BLOCK
            && (rebate.is_some() || terms.iter().all(|term| term.1 > 0) && self.is_block(terms))
            && forest.is_near_its_block(total, terms, evidence);
        let prior = if is_near { prior.max(NEAR_BLOCK_ODDS) } else { prior };
        let least = if is_near { (MISTAKE * ANY_AMOUNT).log2() } else { f64::MIN };
        let score = prior + evidence.bits.max(least);
        let structure =
            Structure { total, terms: Vec::new(), price, prior, score, holds, is_misadded: false };
        if self.best.as_ref().is_some_and(|best| structure.rank() <= best.rank()) {
            return None;
        }
        let stands = if holds {
            let is_nil = outcomes.iter().all(|o| o.fit == Fit::Miss || o.footing.total.value == 0);
            let may_be_nil = forest.view.lines[total].may_total_nil();
            score > MARGIN
                && !evidence.fails_often()
                && !evidence.holds_only_in_changes(&forest.view)
                && !evidence.is_faint()
                && (may_be_nil || !is_nil)
        } else {
            let innocent = |outcome| restate::has_innocent_reading(forest, total, terms, outcome);
            score > HOPELESS
                && price <= self.near_misses
                && has_sum
                && !outcomes.iter().any(innocent)
        };
        stands.then_some(structure)
    }

    /// Whether a total repeats the only line under a heading, in figures too long for chance.
    fn is_sure_repeat(&self, terms: &[Term], evidence: &Evidence<'_>) -> bool {
        let view = &self.forest.view;
        let is_long = |o: &Outcome<'_>| {
            o.fit == Fit::Exact && o.footing.total.approx.abs() >= 100.0 * o.footing.total.unit
        };
        let (total, &[(line, _)]) = (&view.lines[self.total], terms) else { return false };
        // Under another name it is another figure, as diluted shares are under basic ones.
        let is_its_total = match view.mirrored {
            true => total.heads(&view.lines[line]),
            false => view.lines[line].opens_block && (total.total || total.key == 0),
        };
        is_its_total
            && evidence.outcomes.iter().any(is_long)
            && evidence
                .outcomes
                .iter()
                .all(|o| o.fit != Fit::Miss || o.is_exempt || !o.footing.is_short())
    }

    /// Whether, read upwards, the farthest part looks like a total itself, and not like a part.
    fn takes_in_a_result(&self, terms: &[Term]) -> bool {
        let view = &self.forest.view;
        let is_result = |line: usize| {
            let cues = &view.lines[line];
            let is_set_off = cues.set_off && !self.forest.is_total(line);
            (cues.total || cues.result || cues.balance || is_set_off)
                && !view.lines[self.total].heads(cues)
        };
        view.mirrored && terms.iter().map(|term| term.0).min().is_some_and(is_result)
    }

    /// The rebate for a whole block, added as printed, under a line that is marked as its total.
    fn rebate(&self, terms: &[Term], price: f64) -> Option<f64> {
        let view = &self.forest.view;
        let rebate =
            standing::marked_block(view, terms.iter().map(|term| term.0).min()?, self.total);
        let as_printed = terms
            .iter()
            .all(|&(line, sign)| sign > 0 || view.lines[line].less || view.lines[line].cost);
        let is_marked = self.standing > -4.0 && self.standing + rebate > 1.0;
        (as_printed && is_marked && price < prices::WHOLE_BLOCK).then_some(rebate)
    }

    /// Whether the mark on a total outweighs its holding in no track.
    fn should_add_up(&self, terms: &[Term], evidence: &Evidence<'_>) -> bool {
        let (forest, lines) = (self.forest, &self.forest.view.lines);
        if !self.is_block(terms)
            && (!lines[self.total].only_total
                || evidence.misses > 1
                || terms.iter().any(|term| lines[term.0].memo))
        {
            return false;
        }
        let cues = &lines[self.total];
        let is_stray = |o: &Outcome<'_>| o.footing.is_short() && o.footing.gap() > NEAR;
        // The first line under a heading, or a short number on its own, may be anything.
        if !cues.total
            && !forest.view.mirrored
            && (cues.opens_block || (cues.key == 0 && evidence.outcomes.iter().all(is_stray)))
        {
            return false;
        }
        if lines[self.total].only_total {
            let is_near = |outcome: &Outcome<'_>| outcome.is_exempt || outcome.footing.comes_near();
            return evidence.misses == 1 || evidence.outcomes.iter().all(is_near);
        }
        let is_near = forest.is_near_its_block(self.total, terms, evidence);
        evidence.misses == 1 || is_near
    }

    /// Whether the lines look like a total's parts, and not like a selection or like groups that
    /// were not told from their lines.
    fn is_block(&self, terms: &[Term]) -> bool {
        let is_twin = |line: usize| line > 0 && self.forest.copy_of[line] == Some(line - 1);
        let twins =
            terms.iter().filter(|term| is_twin(term.0) && self.forest.view.tracks.len() > 1);
        twins.count() < 2
            && !self.has_key_figure(terms)
            && terms.iter().all(|term| !self.forest.view.lines[term.0].memo)
    }

    /// Totals whose parts are not shown make a list of key figures, and no block.
    fn has_key_figure(&self, terms: &[Term]) -> bool {
        terms
            .iter()
            .any(|&(line, _)| self.forest.view.lines[line].total && !self.forest.is_total(line))
    }

    /// Whether a hypothesis only garbles a known fact, and fails where the garbling shows.
    fn is_variant(&self, evidence: &Evidence<'_>) -> bool {
        let holding = || evidence.outcomes.iter().filter(|outcome| outcome.fit != Fit::Miss);
        let unproven = |part: &Figure| {
            let in_line = |other: &Figure| self.forest.view.same_line(part, other);
            !holding().any(|outcome| outcome.footing.nonzero().any(in_line))
        };
        let garbled = |Outcome { footing, .. }: &Outcome<'_>| {
            let gap = footing.difference.unsigned_abs();
            let spoils =
                |part: &Figure| [1, 2].iter().any(|n| n * part.value.unsigned_abs() == gap);
            gap != 0 && footing.figures().any(|figure| spoils(figure) && unproven(figure))
        };
        evidence.misses > 0
            && (self.forest.copy_of[self.total].is_some() || evidence.outcomes.iter().any(garbled))
    }

    fn lead(&mut self, structure: Structure, evidence: &Evidence<'_>) {
        if structure.holds && evidence.misses == 0 {
            let rounds = evidence.outcomes.iter().any(|outcome| outcome.fit == Fit::Rounding);
            let slack = if rounds || evidence.bits < 12.0 { 6.0 } else { 1.0 };
            self.ceiling = self.ceiling.min(structure.price.max(0.0) + slack);
        }
        self.best = Some(structure);
    }
}
