//! Tells the earlier report from a file that was given in its place.

use std::collections::{BTreeMap, HashSet};

use super::Weighed;
use super::catalog::Catalog;
use crate::weights::ties::{RELATED, SAME_PERIOD};
use crate::{PriorMatch, Spot, Status};

/// Shorter figures are in any report.
const TELLING: u64 = 100;

/// `ties` are those that the document would have with the file.
pub(super) fn recognise(catalog: &Catalog<'_>, ties: &[Weighed]) -> PriorMatch {
    let printings = |of_prior: bool| {
        let all =
            catalog.printings.iter().filter(move |p| (p.table >= catalog.own_tables) == of_prior);
        all.filter(|printing| printing.units >= TELLING)
    };
    let holding =
        ties.iter().map(|weighed| &weighed.tie).filter(|tie| tie.status != Status::Broken);
    let tied: HashSet<Spot> = holding.map(|tie| tie.figures[0].spot).collect();
    let fewer = printings(false).count().min(printings(true).count());
    if (tied.len() as f64) < (RELATED * fewer as f64).max(1.0) {
        return PriorMatch::Unrelated;
    }
    // A report's own year is the latest that many of its figures stand under.
    let year = |of_prior: bool| {
        let mut counts: BTreeMap<u16, usize> = BTreeMap::new();
        printings(of_prior)
            .filter_map(|p| p.year)
            .for_each(|year| *counts.entry(year).or_default() += 1);
        let most = counts.values().copied().max()?;
        counts.into_iter().rfind(|&(_, count)| 3 * count >= most).map(|(year, _)| year)
    };
    let theirs: HashSet<u64> = printings(true).map(|printing| printing.units).collect();
    let shared = printings(false).filter(|printing| theirs.contains(&printing.units)).count();
    let share = shared as f64 / printings(false).count().max(1) as f64;
    match year(false).zip(year(true)) {
        Some((own, other)) if other > own => PriorMatch::Later,
        Some((own, other)) if other < own => PriorMatch::Earlier,
        _ if share >= SAME_PERIOD => PriorMatch::SamePeriod,
        _ => PriorMatch::Earlier,
    }
}
