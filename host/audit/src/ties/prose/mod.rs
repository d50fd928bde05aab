//! Ties the amounts in sentences to the tables.
//!
//! A list of amounts is set against each row that its words name or that has one of its figures.
//! The row that explains it best is taken, and an amount that is only near its figure is broken.

mod changes;
mod doubt;
mod scales;
mod statements;
mod subjects;

use hopsum_tables::{Amount, FigureKind, Sentence};
use rayon::prelude::*;

use super::Weighed;
use super::catalog::Catalog;
use super::equal::{rounded, shifted};
use crate::layout::Cue;
use crate::weights::evidence::MARGIN;
use crate::weights::prose::{
    BESIDE_TABLE, LONG_TEXT, NEAR, NEAR_BITS, OF_SUBJECT, QUOTE, SHORT_TEXT,
};
use crate::weights::ties::SAME_YEAR;
use crate::{Relation, Spot, Status, Tie, TieKind, TiedFigure};
use scales::Scales;
use statements::{Stated, Statement};
use subjects::{Naming, Subjects};

/// At most this many rows are tried for having one amount, in each scale.
const MAX_EQUALS: usize = 24;
/// A list is set against this many figures of a row.
const MAX_ROW: usize = 40;

/// An amount of a sentence, and the figure of a row that it is set against.
#[derive(Clone, Copy)]
struct Link<'s> {
    stated: &'s Stated<'s>,
    printing: usize,
    agrees: bool,
    bits: f64,
}

/// A list of amounts, read as one row in one scale.
struct Reading<'s> {
    links: Vec<Link<'s>>,
    scale: i32,
    naming: Naming,
    /// Whether the row's table stands right before or after the sentence.
    is_beside: bool,
    /// The odds, in bits, that the list quotes the row.
    odds: f64,
}

impl Reading<'_> {
    fn is_sure(&self) -> bool {
        self.odds >= QUOTE
    }
}

pub(super) fn ties(catalog: &Catalog<'_>, sentences: &[Sentence]) -> Vec<Weighed> {
    let own =
        (0..catalog.printings.len()).filter(|&at| !catalog.is_prior(at) && !sentences.is_empty());
    let mut sizes: Vec<(f64, usize)> = own.map(|at| (size(catalog.amount(at)), at)).collect();
    sizes.sort_by(|a, b| a.0.total_cmp(&b.0));
    let statements: Vec<Vec<Statement<'_>>> = sentences.iter().map(statements::of).collect();
    let count = statements.iter().map(Vec::len).sum::<usize>().max(1);
    let brevity = (LONG_TEXT / count as f64).log2().clamp(0.0, SHORT_TEXT);
    let search = Search { catalog, subjects: Subjects::new(catalog, sentences), sizes, brevity };
    let read_all = |scales: &Scales| -> Vec<Vec<Option<Reading<'_>>>> {
        let all = sentences.par_iter().zip(&statements);
        all.map(|(sentence, own)| {
            own.iter().map(|s| search.best_reading(sentence, s, scales)).collect()
        })
        .collect()
    };
    let scales = Scales::learnt(catalog, read_all(&Scales::default()).iter().flatten().flatten());
    let mut ties = Vec::new();
    for (at, readings) in read_all(&scales).iter().enumerate() {
        ties.extend(search.ties((at, &sentences[at]), &statements[at], readings));
    }
    ties
}

fn size(amount: Amount) -> f64 {
    amount.units().unsigned_abs() as f64 * step(amount)
}

/// The digits of an amount without the zeros that end a round one.
fn significant(amount: Amount) -> u128 {
    let mut units = amount.units().unsigned_abs().max(1);
    while units.is_multiple_of(10) && (amount.scale() == 0 || units > 100) {
        units /= 10;
    }
    units
}

fn step(amount: Amount) -> f64 {
    10f64.powi(-(amount.scale() as i32))
}

fn mentioned(sentence: usize, stated: &Stated<'_>) -> TiedFigure {
    TiedFigure {
        spot: Spot::Prose { sentence, number: stated.number },
        value: stated.mention.amount,
        sign: 1,
    }
}

struct Search<'c, 'a> {
    catalog: &'c Catalog<'a>,
    subjects: Subjects<'c, 'a>,
    /// The document's printings, by their size as printed.
    sizes: Vec<(f64, usize)>,
    /// Bits for a mistake, from the text having few amounts that could be near a row by chance.
    brevity: f64,
}

impl Search<'_, '_> {
    fn ties(
        &self,
        (at, sentence): (usize, &Sentence),
        statements: &[Statement<'_>],
        readings: &[Option<Reading<'_>>],
    ) -> Vec<Weighed> {
        let mut ties = Vec::new();
        for (nth, reading) in readings.iter().enumerate() {
            let Some(reading) = reading else { continue };
            let around = [nth.checked_sub(1), Some(nth + 1)].map(|nth| statements.get(nth?));
            let change = match &reading.links[..] {
                [link] => changes::tie(self.catalog, (at, sentence), around, link),
                _ => None,
            };
            let change_holds = change.as_ref().is_some_and(|c| c.tie.status != Status::Broken);
            let mut is_read = false;
            for link in &reading.links {
                let odds = match link.agrees {
                    true => 0.0,
                    false => {
                        doubt::odds(self.catalog, &statements[nth], reading, link, change_holds)
                            + self.brevity
                    }
                };
                if reading.is_sure() && link.agrees || odds >= MARGIN {
                    ties.push(self.tie(at, link, reading, odds));
                    is_read = link.agrees || change_holds;
                }
            }
            ties.extend(change.filter(|_| is_read));
        }
        ties
    }

    fn between(&self, low: f64, high: f64) -> &[(f64, usize)] {
        let place = |size: f64| self.sizes.partition_point(|entry| entry.0 < size);
        &self.sizes[place(low)..place(high).max(place(low))]
    }

    fn best_reading<'s>(
        &self,
        sentence: &Sentence,
        statement: &'s Statement<'s>,
        known: &Scales,
    ) -> Option<Reading<'s>> {
        let subject = self.subjects.subject(&statement.before, &statement.after);
        let mut rows: Vec<usize> =
            self.subjects.rows(&subject).filter(|_| known.is_learnt).collect();
        for Stated { mention, .. } in &statement.amounts {
            for scale in scales::possible(mention) {
                let factor = 10f64.powi(mention.power - scale);
                let (size, half) =
                    (size(mention.amount) * factor, step(mention.amount) * factor / 2.0);
                let equals = self.between(size - half, size + half).iter().take(MAX_EQUALS);
                rows.extend(equals.map(|&(_, at)| self.catalog.printings[at].lines[0]));
            }
        }
        rows.sort_unstable();
        rows.dedup();
        let scales: Vec<i32> = scales::possible(statement.amounts[0].mention).collect();
        let choices = (self.catalog.lines.len() as f64 / 4.0).log2();
        let read = |(row, scale)| {
            let links = self.links(statement, row, scale, known);
            let table = self.catalog.printings[links.first()?.printing].table;
            let naming = self.subjects.naming(&subject, row);
            let is_beside = table + 1 == sentence.tables_before || table == sentence.tables_before;
            let odds = links.iter().map(|link| link.bits).sum::<f64>()
                + naming.bits
                + OF_SUBJECT * (naming.of_subject - 0.5)
                - choices
                + if is_beside { BESIDE_TABLE } else { 0.0 }
                - NEAR_BITS * (statement.amounts.len() - links.len()) as f64;
            Some(Reading { links, scale, naming, is_beside, odds })
        };
        let readings =
            rows.into_iter().flat_map(|row| scales.iter().map(move |&scale| (row, scale)));
        // Of equals this is the last: a closing balance, and not the opening one of its year.
        readings.filter_map(read).max_by(|a, b| a.odds.total_cmp(&b.odds))
    }

    /// Each amount with the row's figure that it equals, or else that it comes nearest.
    fn links<'s>(
        &self,
        statement: &'s Statement<'s>,
        row: usize,
        scale: i32,
        known: &Scales,
    ) -> Vec<Link<'s>> {
        let members = self.catalog.lines[row].members.iter().take(MAX_ROW);
        let pairs = statement
            .amounts
            .iter()
            .flat_map(|stated| members.clone().map(move |&at| (stated, at)));
        let mut offers: Vec<Link<'s>> =
            pairs.filter_map(|(stated, at)| self.link(stated, at, scale)).collect();
        offers.retain(|link| {
            link.agrees
                || known.allows(
                    self.catalog.printings[link.printing].table,
                    scale,
                    link.stated.mention,
                )
        });
        offers.sort_by(|a, b| b.bits.total_cmp(&a.bits));
        let mut links: Vec<Link<'s>> = Vec::new();
        for offer in offers {
            if links.iter().all(|link| {
                link.printing != offer.printing && link.stated.number != offer.stated.number
            }) {
                links.push(offer);
            }
        }
        links
    }

    fn link<'s>(&self, stated: &'s Stated<'s>, printing: usize, scale: i32) -> Option<Link<'s>> {
        let (mention, own) = (stated.mention, &self.catalog.printings[printing]);
        let unit = 10f64.powi(scale - mention.power - own.figure.decimals as i32);
        let (said, printed) = (size(mention.amount), own.units as f64 * unit);
        let is_percent = mention.kind == FigureKind::Percent;
        let years = stated.year.zip(own.year).map(|(said, printed)| said == printed);
        // A figure in a tight table may be read as part of a sentence too.
        let is_itself =
            || mention.region.is_some_and(|region| self.catalog.overlaps(printing, region));
        if is_percent != own.figure.percent
            || printed > 2.0 * said
            || said > 2.0 * printed
            || is_itself()
        {
            return None;
        }
        let grid = self.catalog.grids[own.table];
        let is_price = own.figure.decimals == 2
            && (grid.rows[own.figure.cell.row].rate || grid.columns[own.figure.cell.column].rate);
        let declared = [(Cue::Thousands, 3), (Cue::Millions, 6)]
            .into_iter()
            .filter(|&(cue, _)| grid.title.has(cue));
        let is_other_scale =
            declared.clone().next().is_some() && declared.clone().all(|(_, power)| power != scale);
        if is_other_scale && mention.kind == FigureKind::Scaled
            || is_price && scale != mention.power
            || is_price && mention.kind == FigureKind::Scaled
        {
            return None;
        }
        let coarser = step(mention.amount).max(unit);
        // A figure that was rounded once may round the other way the second time.
        let finer = if coarser > 2.0 * step(mention.amount).min(unit) {
            step(mention.amount).min(unit)
        } else {
            0.0
        };
        let agrees = (said - printed).abs() <= (coarser + finer) / 2.0 && printed >= 10.0 * unit;
        let by_year = years.map_or(0.0, |is_same| if is_same { SAME_YEAR } else { -QUOTE / 2.0 });
        let gap = (said / printed).ln().abs();
        let bits = match agrees {
            true => (significant(mention.amount) as f64).min(said / coarser).log2() + 1.0,
            false if gap > NEAR || is_percent || years == Some(false) || said < 10.0 * coarser => {
                return None;
            }
            // Without a date the latest year is meant, even if an earlier figure is nearer.
            false if stated.year.is_none() && self.has_later_year(printing) => {
                NEAR_BITS - gap - NEAR
            }
            false => NEAR_BITS - gap,
        };
        Some(Link { stated, printing, agrees, bits: bits + by_year })
    }

    fn has_later_year(&self, printing: usize) -> bool {
        let own = &self.catalog.printings[printing];
        let row = self.catalog.lines[own.lines[0]].members.iter().take(MAX_ROW);
        own.year.is_some() && row.map(|&at| self.catalog.printings[at].year).max() > Some(own.year)
    }

    fn tie(&self, sentence: usize, link: &Link<'_>, reading: &Reading<'_>, odds: f64) -> Weighed {
        let (said, twin) = (mentioned(sentence, link.stated), self.catalog.tied(link.printing));
        let sign = if (said.value < Amount::ZERO) == (twin.value < Amount::ZERO) { 1 } else { -1 };
        let power = reading.scale - link.stated.mention.power;
        let exact = shifted(if sign > 0 { twin.value } else { -twin.value }, power);
        let tie = Tie {
            kind: TieKind::Internal,
            status: Status::of_tie(link.agrees, exact == said.value),
            figures: vec![said, twin],
            relation: Relation::Equal,
            sign,
            power,
            expected: rounded(exact, said.value.scale()),
            evidence: reading.odds,
        };
        Weighed { tie, odds, culprit: self.catalog.printings[link.printing].is_footed.then_some(0) }
    }
}
