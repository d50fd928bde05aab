//! The scale in which a table prints what a sentence gives in millions or billions.

use std::collections::{BTreeMap, HashSet};

use hopsum_tables::{FigureKind, Mention};

use super::{Reading, size};
use crate::ties::catalog::Catalog;

/// The scales in which tables are printed, as powers of ten.
const SCALES: [i32; 4] = [0, 3, 6, 9];

/// The scales in which a table may print an amount.
pub(super) fn possible(mention: &Mention) -> impl Iterator<Item = i32> {
    let is_whole = mention.kind == FigureKind::Scaled || size(mention.amount) >= 1e5;
    let own = Some(mention.power).filter(|power| !SCALES.contains(power));
    SCALES.into_iter().take(if is_whole { SCALES.len() } else { 1 }).chain(own)
}

/// The scales of the tables, as the amounts that agree with them show.
#[derive(Default)]
pub(super) struct Scales {
    /// The commonest in the document. `None` if nothing is known yet, or nothing agrees.
    usual: Option<i32>,
    of_tables: HashSet<(usize, i32)>,
    pub is_learnt: bool,
}

impl Scales {
    pub fn learnt<'r>(
        catalog: &Catalog<'_>,
        readings: impl Iterator<Item = &'r Reading<'r>>,
    ) -> Self {
        let (mut counts, mut of_tables) = (BTreeMap::<i32, usize>::new(), HashSet::new());
        for reading in readings.filter(|reading| reading.is_sure()) {
            if reading.links[0].stated.mention.kind == FigureKind::Scaled {
                *counts.entry(reading.scale).or_default() += 1;
                of_tables
                    .insert((catalog.printings[reading.links[0].printing].table, reading.scale));
            }
        }
        let usual = counts.into_iter().max_by_key(|&(_, count)| count).map(|(scale, _)| scale);
        Self { usual, of_tables, is_learnt: true }
    }

    /// Whether an amount that differs may be set against a table in this scale.
    pub fn allows(&self, table: usize, scale: i32, mention: &Mention) -> bool {
        let is_likely = self.usual.is_none_or(|usual| usual == scale)
            || self.of_tables.contains(&(table, scale));
        self.is_learnt && if mention.kind == FigureKind::Scaled { is_likely } else { scale == 0 }
    }
}
