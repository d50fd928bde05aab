//! Percentages, quotients and products: lines that follow from two others in every track.

pub(super) mod averages;
mod interval;

use std::collections::HashSet;

use hopsum_tables::Amount;
use interval::Interval;

use super::Weighed;
use crate::layout::{Figure, Grid, View};
use crate::weights::evidence::MARGIN;
use crate::weights::ties::{ANY_TWO_LINES, HOLDS_TO_A_MISS, RATIO, UNMARKED_RATIO};
use crate::{Direction, Position, Relation, Spot, Status, TableAudit, Tie, TieKind, TiedFigure};

/// A line's operands are sought among this many lines before it, and this many after.
const BEFORE: usize = 32;
const AFTER: usize = 4;
/// The same for a line that nothing marks as a ratio.
const BESIDE: usize = 3;
/// A rule is proposed from each of this many tracks, so that one slip hides none.
const PROBES: usize = 2;
/// In a longer view than this, only marked lines are tried.
const LONG_VIEW: usize = 60;

/// How a line follows from others, in each track.
#[derive(Clone, Copy, Debug)]
struct Rule {
    relation: Relation,
    lines: [usize; 2],
    /// For shares of a total: the track that has the divisor of them all.
    base: Option<usize>,
    power: i32,
    /// Whether the operands are exact, as the quantities and prices of an invoice are.
    is_exact: bool,
}

/// A rule in one track: the result and its two operands.
struct Case<'a> {
    figures: [&'a Figure; 3],
    /// By how many of the result's last digits it lies outside the interval.
    off: f64,
    /// The width of the interval, likewise.
    width: f64,
    /// Bits against an unrelated figure lying inside.
    bits: f64,
}

/// The ratios of the document's n-th table.
pub(super) fn ties(table: usize, grid: &Grid, audit: &TableAudit) -> Vec<Weighed> {
    let totals: HashSet<Position> =
        audit.sums.iter().filter(|sum| sum.parts.len() > 1).map(|sum| sum.total).collect();
    let holding = audit.sums.iter().filter(|sum| sum.status != Status::Broken);
    let footed: HashSet<Position> =
        holding.flat_map(|sum| sum.parts.iter().map(|p| p.cell).chain([sum.total])).collect();
    let (mut ties, mut done) = (Vec::new(), HashSet::new());
    for view in [View::across(grid), View::down(grid)] {
        let search = Search { view: &view, one: 10f64.powi(grid.scale as i32), totals: &totals };
        let rules = (0..view.lines.len()).filter_map(|line| Some((line, search.best_rule(line)?)));
        let mut rules: Vec<_> = rules.collect();
        // A product is also a quotient. The better reading of the three lines comes first.
        rules.sort_by(|a, b| b.1.1.total_cmp(&a.1.1));
        for (line, (rule, score)) in rules {
            let cases: Vec<Case<'_>> = search.cases(line, rule, 0..view.tracks.len()).collect();
            let held = cases.iter().filter(|case| case.off == 0.0).count();
            for case in &cases {
                let mut cells = case.figures.map(|figure| figure.cell);
                let confirmed = cells.map(|cell| footed.contains(&cell));
                let odds = odds_of_mistake(case, rule, held, cases.len() - held).min(score);
                cells.sort_unstable();
                if (case.off == 0.0 || odds >= MARGIN) && done.insert(cells) {
                    let culprit = (confirmed == [false, true, true]).then_some(0);
                    ties.push(Weighed { tie: tie(table, grid, case, rule, score), odds, culprit });
                }
            }
        }
    }
    ties
}

/// A ratio that is a little off is often worked out from figures that the table does not show.
fn odds_of_mistake(case: &Case<'_>, rule: Rule, held: usize, missed: usize) -> f64 {
    let is_no_share =
        rule.base.is_some() && case.figures[1].value.abs() > case.figures[2].value.abs();
    let is_slight = case.off <= 1.0 || (case.bits < MARGIN && case.off < case.width) || is_no_share;
    // Earnings per share may be off by a few per cent, for a dividend that is shown elsewhere.
    let is_far = case.off * case.figures[0].unit > 0.025 * case.figures[0].approx.abs();
    let is_quotient = rule.relation == Relation::Quotient && !case.figures[0].percent;
    let enough =
        if is_quotient && !is_far { 2 * HOLDS_TO_A_MISS } else { HOLDS_TO_A_MISS * missed };
    match is_slight || held < enough * missed || missed > 2 {
        true => 0.0,
        false => MARGIN + (held as f64 / missed.max(1) as f64).log2(),
    }
}

fn tie(table: usize, grid: &Grid, case: &Case<'_>, rule: Rule, evidence: f64) -> Tie {
    let figure = |f: &Figure| TiedFigure {
        spot: Spot::Cell { table, cell: f.cell },
        value: grid.printed(f),
        sign: 1,
    };
    let [own, a, b] = case.figures;
    let one = 10f64.powi(grid.scale as i32);
    let result = match rule.relation {
        Relation::Change => a.approx / b.approx - 1.0,
        Relation::Product => a.approx / one * b.approx / one,
        _ => a.approx / b.approx,
    } * 10f64.powi(rule.power + own.decimals as i32);
    let sign = if result * own.approx < 0.0 { -1 } else { 1 };
    let expected = Amount::new(result.round() as i128 * i128::from(sign), own.decimals);
    let status = Status::of_tie(case.off == 0.0, expected == grid.printed(own));
    let (relation, power, figures) = (rule.relation, rule.power, case.figures.map(figure).to_vec());
    Tie { kind: TieKind::Ratio, status, figures, relation, sign, power, expected, evidence }
}

struct Search<'s, 'a> {
    view: &'s View<'a>,
    /// The worth of 1 at the grid's scale.
    one: f64,
    totals: &'s HashSet<Position>,
}

impl<'a> Search<'_, 'a> {
    fn case(&self, line: usize, rule: Rule, track: usize) -> Option<Case<'a>> {
        let get = |line, track| self.view.get(line, track).filter(|figure| figure.value != 0);
        let own = self.view.get(line, track).filter(|figure| !figure.dash)?;
        let [a, b] = [get(rule.lines[0], track)?, get(rule.lines[1], rule.base.unwrap_or(track))?];
        // A change of sign, or of a percentage, is given in many ways. So is a whole of itself.
        let is_open = rule.relation == Relation::Change && a.value.signum() != b.value.signum();
        let is_of_changes =
            self.view.tracks[track].change && self.view.direction == Direction::Down;
        let is_of_rates =
            rule.relation == Relation::Change && self.view.tracks[track].rate && a.decimals == 1;
        if is_open
            || is_of_rates
            || is_of_changes
            || a.cell == b.cell
            || a.percent
            || (b.percent && rule.relation != Relation::Product)
        {
            return None;
        }
        let [printed, one, other] = [own, a, b].map(|figure| Interval::of(figure, self.one));
        let [one, other] =
            [one, other].map(|size| if rule.is_exact { size.middle() } else { size });
        let allowed = Interval::between(rule.relation, one, other).times(10f64.powi(rule.power));
        // A column in another currency may have another scale too.
        if allowed.distance(printed) > 0.0
            && [1e-3, 1e3].iter().any(|&factor| allowed.times(factor).distance(printed) == 0.0)
        {
            return None;
        }
        let range = printed.high + 2.0 * printed.width();
        let bits = (range / (allowed.width() + printed.width())).log2().max(0.0);
        let is_copy = a.value.abs() == b.value.abs()
            || [a, b].iter().any(|f| f.value.abs() == own.value.abs());
        let bits = if is_copy { 0.0 } else { bits };
        Some(Case {
            figures: [own, a, b],
            off: allowed.distance(printed) * self.one / own.unit,
            width: allowed.width() * self.one / own.unit,
            bits,
        })
    }

    fn cases(
        &self,
        line: usize,
        rule: Rule,
        tracks: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = Case<'a>> {
        tracks.filter_map(move |track| self.case(line, rule, track))
    }

    /// The rule that explains a line best, and by how many bits it beats the rules tried.
    fn best_rule(&self, line: usize) -> Option<(Rule, f64)> {
        let (view, cues) = (self.view, &self.view.lines[line]);
        let figures = || view.figures(line).filter(|figure| figure.value != 0);
        let is_percent = 2 * figures().filter(|figure| figure.percent).count() > figures().count();
        let is_marked = is_percent || cues.rate || cues.change;
        let is_across = view.direction == Direction::Across;
        let is_added =
            figures().filter(|f| self.totals.contains(&f.cell)).count() * 2 > figures().count();
        if !is_marked && (!is_across || is_added || view.lines.len() > LONG_VIEW) {
            return None;
        }
        let (before, after) = if is_marked { (BEFORE, AFTER) } else { (BESIDE, 0) };
        let near = line.saturating_sub(before)..view.lines.len().min(line + after + 1);
        let is_amount = |&other: &usize| {
            other != line && view.figures(other).any(|f| !f.percent && f.value != 0)
        };
        let amounts: Vec<usize> = near.clone().filter(is_amount).collect();
        let mut rules = Vec::new();
        for &a in &amounts {
            for b in near.clone().filter(|&b| b != a && b != line) {
                let mut offer = |relation, powers: &[i32]| {
                    rules.extend(powers.iter().map(|&power| Rule {
                        relation,
                        lines: [a, b],
                        base: None,
                        power,
                        is_exact: false,
                    }));
                };
                if (is_across || is_percent) && a.abs_diff(b) <= BESIDE {
                    offer(Relation::Change, &[2]);
                }
                if is_percent || (is_across && !is_marked) {
                    offer(Relation::Quotient, &[2]);
                } else if cues.rate && figures().any(|figure| figure.decimals > 0) {
                    offer(Relation::Quotient, &[0, 2, 3, -3, 6]);
                }
                if is_across && !is_percent && a.max(b) < line && line - a.min(b) <= BESIDE {
                    let is_share = view.figures(b).any(|figure| figure.percent);
                    offer(
                        Relation::Product,
                        if is_share {
                            &[-2]
                        } else if a < b {
                            &[0, -3]
                        } else {
                            &[]
                        },
                    );
                }
            }
            if a.abs_diff(line) <= BESIDE && is_across && !cues.change {
                let bases = self.bases(line).into_iter().map(Some);
                rules.extend(bases.map(|base| Rule {
                    relation: Relation::Quotient,
                    lines: [a, a],
                    base,
                    power: 2,
                    is_exact: false,
                }));
            }
        }
        let products = rules.iter().filter(|rule| rule.relation == Relation::Product);
        let exact: Vec<Rule> = products.map(|&rule| Rule { is_exact: true, ..rule }).collect();
        rules.extend(exact);
        let mut probes: Vec<usize> =
            view.sample.iter().copied().filter(|&track| view.approx(line, track) != 0.0).collect();
        probes.sort_by(|&a, &b| view.approx(line, b).abs().total_cmp(&view.approx(line, a).abs()));
        let probes = [probes.len() / 2, probes.len() / 4, 0].map(|nth| probes.get(nth).copied());
        let probes: Vec<usize> = probes
            .into_iter()
            .flatten()
            .chain(view.sample.last().copied())
            .take(PROBES + 2)
            .collect();
        let price = |rule: &Rule| {
            let far = |other: usize| (other.abs_diff(line) as f64).log2() + 1.0;
            (if is_marked { RATIO } else { UNMARKED_RATIO })
                + far(rule.lines[0])
                + far(rule.lines[1])
                + if rule.power.abs() > 2 { MARGIN } else { 0.0 }
                + if rule.relation == Relation::Change || rule.base.is_some() {
                    0.0
                } else {
                    ANY_TWO_LINES
                }
        };
        let promising = rules.into_iter().filter(|&rule| {
            self.cases(line, rule, probes.iter().copied())
                .any(|case| case.off == 0.0 && case.bits > 1.0)
        });
        let scored =
            promising.filter_map(|rule| Some((rule, self.evidence(line, rule)? - price(&rule))));
        scored.filter(|scored| scored.1 >= MARGIN).max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The tracks that the others may be shares of: those at 100, and else the first and last.
    fn bases(&self, line: usize) -> Vec<usize> {
        let tracks = 0..self.view.tracks.len();
        let wholes =
            tracks.clone().filter(|&track| self.view.approx(line, track) == 100.0 * self.one);
        wholes.take(2).chain(tracks.clone().take(1)).chain(tracks.last()).collect()
    }

    /// `None` if the rule fails in more than a few tracks.
    fn evidence(&self, line: usize, rule: Rule) -> Option<f64> {
        let (mut bits, mut missed, mut seen) = (0.0, 0, Vec::new());
        for case in self.cases(line, rule, self.view.sample.iter().copied()) {
            if case.off > 0.0 {
                missed += 1;
            } else if !seen.contains(&case.figures[0].value) {
                seen.push(case.figures[0].value);
                bits += case.bits;
            }
        }
        (2 * missed <= seen.len()).then_some(bits - MARGIN * missed as f64)
    }
}
