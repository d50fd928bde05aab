//! The percentage beside an amount, as in "rose 12% to $1.2 billion", against the amount's row.

use hopsum_tables::{Amount, FigureKind, Sentence};

use super::statements::{Stated, Statement};
use super::{Link, mentioned, size, step};
use crate::layout::{Cue, Words};
use crate::ties::Weighed;
use crate::ties::catalog::Catalog;
use crate::weights::evidence::MARGIN;
use crate::weights::ties::TICK;
use crate::{Relation, Status, Tie, TieKind};

/// The percentage of "12% to $1.2 billion" is no more than this many bytes before its amount.
const LEADS: usize = 5;
/// That of "$1.2 billion, an increase of 12%" is no more than this many after.
const TRAILS: usize = 24;

/// `around` are the statements before and after the one whose amount has the `link`.
pub(super) fn tie(
    catalog: &Catalog<'_>,
    (at, sentence): (usize, &Sentence),
    around: [Option<&Statement<'_>>; 2],
    link: &Link<'_>,
) -> Option<Weighed> {
    let span = &link.stated.mention.span;
    let [before, after] = around.map(|statement| only_percentage(statement?));
    let leading =
        before.filter(|stated| span.start.saturating_sub(stated.mention.span.end) <= LEADS);
    let trailing =
        after.filter(|stated| stated.mention.span.start.saturating_sub(span.end) <= TRAILS);
    let stated = leading.or(trailing)?;

    let own = &catalog.printings[link.printing];
    let is_year_before = |&&other: &&usize| {
        let other = &catalog.printings[other];
        other.year.map(|year| year + 1) == own.year && own.year.is_some() && !other.figure.percent
    };
    let row = catalog.lines[own.lines[0]].members.iter();
    let earlier: Vec<usize> = row.filter(is_year_before).copied().collect();
    let (said, now) = (stated.mention.amount, catalog.amount(link.printing));
    let change = |other: usize| {
        let then = catalog.amount(other);
        let change = 100.0 * (size(now) / size(then) - 1.0);
        let play = 50.0 * (step(now) + step(then) * size(now) / size(then)) / size(then)
            + step(said) / 2.0;
        (other, change, (change.abs() - size(said)).abs() - play)
    };
    let (other, change, off) =
        earlier.iter().copied().map(change).min_by(|a, b| a.2.total_cmp(&b.2))?;
    // A second percentage is at constant rates, or the like, and either may be the one meant here.
    let is_alone = sentence.numbers.iter().filter(|n| n.kind == FigureKind::Percent).count() == 1;
    let is_plain = leading.is_some()
        && is_alone
        && earlier.len() == 1
        && Words::new(&sentence.text[stated.mention.span.end..span.start]).has(Cue::Reaching);
    let is_same_sign = (now < Amount::ZERO) == (catalog.amount(other) < Amount::ZERO);
    let is_broken = off > step(said) / 2.0 && is_plain;
    let sign = if (change < 0.0) == (said < Amount::ZERO) { 1 } else { -1 };
    let expected =
        Amount::new((change / step(said)).round() as i128 * i128::from(sign), said.scale());
    let tie = Tie {
        kind: TieKind::Ratio,
        status: Status::of_tie(off <= 0.0, expected == said),
        figures: vec![mentioned(at, stated), catalog.tied(link.printing), catalog.tied(other)],
        relation: Relation::Change,
        sign,
        power: 2,
        expected,
        evidence: TICK,
    };
    (is_same_sign && (off <= 0.0 || is_broken)).then_some(Weighed {
        tie,
        odds: MARGIN,
        culprit: Some(0),
    })
}

fn only_percentage<'s>(statement: &'s Statement<'s>) -> Option<&'s Stated<'s>> {
    let [only] = &statement.amounts[..] else { return None };
    (only.mention.kind == FigureKind::Percent).then_some(only)
}
