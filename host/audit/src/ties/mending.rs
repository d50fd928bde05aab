//! Ties for the figures of broken sums: the value that would mend a sum is printed elsewhere.

use super::Weighed;
use super::equal::Search;
use super::index::Anchor;
use crate::weights::evidence::MARGIN;
use crate::weights::ties::MENDS_A_SUM;
use crate::{Basis, Sum, TableAudit, TieKind, slips};

/// A figure of fewer last digits than this is printed somewhere whatever it is.
const TELLING: u64 = 10;

/// At most one broken tie for each finding, from the figure that it shows to be the wrong one.
pub(super) fn ties(
    search: &Search<'_, '_>,
    audits: &[TableAudit],
    is_tied: &[bool],
) -> Vec<Weighed> {
    let mut ties = Vec::new();
    for (table, audit) in audits.iter().enumerate() {
        for finding in audit.findings.iter().filter(|finding| finding.basis != Basis::Rounding) {
            let sums: Vec<&Sum> = finding.sums.iter().map(|&sum| &audit.sums[sum]).collect();
            let offers = offers(search, table, &sums, is_tied);
            let best = offers.into_iter().max_by(|a, b| a.1.total_cmp(&b.1));
            ties.extend(best.filter(|offer| offer.1 >= MARGIN).map(|(pair, bits)| Weighed {
                tie: search.tie(pair, bits, false),
                odds: bits + MENDS_A_SUM,
                culprit: Some(0),
            }));
        }
    }
    ties
}

fn offers(
    search: &Search<'_, '_>,
    table: usize,
    sums: &[&Sum],
    is_tied: &[bool],
) -> Vec<(Anchor, f64)> {
    let (catalog, sum) = (search.catalog, sums[0]);
    let grid = catalog.grids[table];
    let Some(difference) = sum.difference.units_at(grid.scale) else { return Vec::new() };
    let terms = sum.parts.iter().map(|part| (part.cell, part.sign)).chain([(sum.total, -1)]);
    let is_in = |other: &&Sum, cell| {
        other.total == cell || other.parts.binary_search_by_key(&cell, |p| p.cell).is_ok()
    };
    let in_all = terms.filter(|&(cell, _)| sums.iter().all(|other| is_in(other, cell)));
    let figures: Vec<(usize, i8)> =
        in_all.filter_map(|(cell, sign)| Some((catalog.at(table, cell)?, sign))).collect();
    let mut offers = Vec::new();
    for &(first, sign) in figures.iter().filter(|figure| !is_tied[figure.0]) {
        let own = &catalog.printings[first];
        let expected = own.figure.value.saturating_add(difference.saturating_mul(sign.into()));
        let slip = slips::bits(own.figure, expected).max(0.0) / 2.0;
        let units = (expected as f64 / own.figure.unit).abs().round() as u64;
        // The sum may have been one off by rounding before.
        for (units, price) in
            [(units, 0.0), (units.saturating_add(1), MARGIN), (units.saturating_sub(1), MARGIN)]
        {
            for second in
                search.index.equals(units, first).filter(|_| units >= TELLING && units != own.units)
            {
                let (other, pair) =
                    (&catalog.printings[second], Anchor { first, second, power: 0 });
                let is_elsewhere =
                    other.table != table && other.figure.decimals == own.figure.decimals;
                if !is_elsewhere || catalog.years_clash(first, second) {
                    continue;
                }
                let in_lines = |(one, two): (usize, usize)| {
                    let (a, b) = (own.lines[one], other.lines[two]);
                    let lines = if search.kind == TieKind::Internal && a < b {
                        (b, a, 0)
                    } else {
                        (a, b, 0)
                    };
                    search.alignments.bits_between(lines)
                };
                let lines =
                    [(0, 0), (1, 1), (0, 1), (1, 0)].map(in_lines).into_iter().fold(0.0, f64::max);
                let crowd = search.index.crowd(units);
                let context = (search.bits_of_names(pair) + lines / 2.0).min(crowd + MARGIN);
                let choices = (figures.len() as f64).log2();
                offers.push((pair, other.bits() - crowd + context + slip - choices - price));
            }
        }
    }
    offers
}
