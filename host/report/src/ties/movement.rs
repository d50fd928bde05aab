//! What a restatement moved: each line, and the net effect on the totals.

use std::collections::{BTreeMap, HashMap, HashSet};

use hopsum_audit::{Direction, Position, TieKind};
use hopsum_tables::Amount;

use super::{Site, TieFindingView, TieView, difference};
use crate::view::TableView;

/// Subtotals are followed up to this many levels, which also ends a ring of sums.
const MAX_LEVELS: usize = 32;

/// The differences of some lines, added as their table adds them. Subtotals are left out.
pub(crate) struct Net {
    pub label: String,
    pub amount: Amount,
    /// The amount in the table's notation.
    pub text: String,
    /// Each line's tie, and the sign with which it counts.
    pub terms: Vec<(usize, i8)>,
}

impl<'a> TieFindingView<'a> {
    /// The comparatives that have moved, column by column.
    pub fn moved(self) -> Vec<TieView<'a>> {
        let is_moved =
            |tie: &TieView<'_>| self.finding.is_restatement && tie.tie.kind == TieKind::Prior;
        let mut moved: Vec<_> = self.ties().filter(is_moved).collect();
        moved.sort_by_key(|&tie| cell(tie).map(|(_, at)| (at.column, at.row)));
        moved
    }

    /// The ties that are not lines of a movement.
    pub fn other_ties(self) -> impl Iterator<Item = TieView<'a>> {
        self.ties()
            .filter(move |tie| !self.finding.is_restatement || tie.tie.kind != TieKind::Prior)
    }

    /// One for each total that the moved lines lead up to, and for lines in no sum that offset.
    pub fn nets(self) -> Vec<Net> {
        let moved = self.moved();
        let Some((view, _)) = moved.first().copied().and_then(cell) else { return Vec::new() };
        let moved: Vec<_> = moved.into_iter().filter_map(|tie| Some((tie, cell(tie)?.1))).collect();
        let mut totals = totals_of_parts(view, Direction::Down);
        if !moved.iter().any(|(_, at)| totals.contains_key(at)) {
            totals = totals_of_parts(view, Direction::Across);
        }
        let above = |at: Position| {
            let step = |&(part, sign): &(Position, i8)| {
                totals.get(&part).map(|&(total, own)| (total, sign * own))
            };
            std::iter::successors(Some((at, 1)), step).skip(1).take(MAX_LEVELS)
        };
        let subtotals: HashSet<_> =
            moved.iter().flat_map(|line| above(line.1)).map(|it| it.0).collect();
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for &(tie, at) in moved.iter().filter(|line| !subtotals.contains(&line.1)) {
            // Amounts and figures per share have different decimals, and are not added.
            let (group, sign) = match above(at).last() {
                Some((total, sign)) => ((total.column, Ok(total)), sign),
                None => ((at.column, Err(tie.tie.expected.scale())), 1),
            };
            groups.entry(group).or_default().push((tie, at, sign));
        }
        // Nothing says that lines in no sum add up, unless an amount has gone from one to another.
        groups.retain(|(_, total), lines| {
            let rises = lines.iter().filter(|line| difference(line.0.tie) > Amount::ZERO).count();
            total.is_ok() || (1..lines.len()).contains(&rises)
        });
        let net = |total: Option<Position>, lines: Vec<(TieView<'_>, Position, i8)>| {
            let amount = lines.iter().try_fold(Amount::ZERO, |sum, &(tie, _, sign)| {
                sum.checked_add(if sign < 0 { -difference(tie.tie) } else { difference(tie.tie) })
            })?;
            let label = match total {
                Some(total) => format!("Net effect on {}", view.name(total)),
                None => {
                    let column = view.name_within(lines[0].1, Direction::Across);
                    format!("Net of {} lines [{column}]", lines.len())
                }
            };
            let terms = lines.iter().map(|&(tie, _, sign)| (tie.index, sign)).collect();
            Some(Net { label, amount, text: view.amount(amount), terms })
        };
        groups.into_iter().filter_map(|((_, total), lines)| net(total.ok(), lines)).collect()
    }
}

impl TieView<'_> {
    /// The old figure in the sign and scale of the new, the new one, and their difference.
    pub fn movement(self) -> [String; 3] {
        let new = self.figure(0);
        [self.expected(), new.printed(), new.like(difference(self.tie))]
    }
}

fn cell(tie: TieView<'_>) -> Option<(&TableView<'_>, Position)> {
    match tie.figure(0).site {
        Site::Cell(view, at) => Some((view, at)),
        _ => None,
    }
}

/// For each part, the first total that takes it, and its sign there.
fn totals_of_parts(
    view: &TableView<'_>,
    direction: Direction,
) -> HashMap<Position, (Position, i8)> {
    let sums =
        view.audit.sums.iter().filter(|sum| sum.direction == direction && sum.parts.len() > 1);
    let parts =
        sums.rev().flat_map(|sum| sum.parts.iter().map(|part| (part.cell, (sum.total, part.sign))));
    parts.collect()
}
