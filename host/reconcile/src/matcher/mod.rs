//! The matcher.
//!
//! Each open line in turn is an *anchor*, whose *parts* are sought in *pools* of the other list's
//! open lines: those that share a reference with it, those that share its name, and so on out to all
//! within the window of days. Anchor and parts make a *candidate*. Its evidence is the rarity of the
//! anchor's amount, and its price the choice of those parts from that pool. A *family* is one kind
//! of search from one kind of anchor; how often it succeeds in these two lists adjusts the price.
//!
//! A round lists candidates, weighs them and takes the sure ones. That shrinks the pools, and teaches
//! the usual days between the lists, so the next round can afford more.

mod books;
mod candidate;
mod fees;
mod lags;
mod links;
mod rarity;
mod rates;
mod search;
mod settle;
mod tokens;
mod weights;

use hopsum_ledger::Amount;
use hopsum_solve::subset::SubsetSolver;
use hopsum_solve::{Progress, Run, SolveError};

pub use self::books::Books;
use self::books::Id;
use self::candidate::{Candidate, Shape};
use self::lags::Lags;
use self::search::{Engine, Reach, Round};
use self::settle::{Contest, Taken};
use self::weights::PLAIN_BITS;
use crate::{Confidence, Match, Rival};

pub struct Matching {
    pub matches: Vec<Match>,
    pub warnings: Vec<String>,
    pub is_complete: bool,
}

const MAX_ROUNDS: usize = 12;
const MAX_ROUNDS_OF_PAIRING: usize = 40;
/// A round is rehearsed if it would multiply the matches by this.
const REHEARSED_FROM: usize = 20;
/// Before the last stage, a round is repeated only if it took one in so many of the open lines.
const WORTH_REPEATING: usize = 20;

pub fn run(books: &Books, solver: &dyn SubsetSolver, run: &Run) -> Result<Matching, SolveError> {
    let mut matcher = Matcher {
        books,
        run,
        engine: Engine::new(solver, run),
        is_open: books.lines.iter().map(|line| line.amount != 0).collect(),
        taken: Vec::new(),
    };
    let is_complete = matcher.match_all()?;
    let matches = matcher.taken.iter().map(|taken| describe(books, taken)).collect();
    Ok(Matching { matches, warnings: matcher.engine.warnings(), is_complete })
}

struct Matcher<'a> {
    books: &'a Books,
    run: &'a Run,
    engine: Engine<'a>,
    is_open: Vec<bool>,
    taken: Vec<Taken>,
}

impl Matcher<'_> {
    /// False if the run was cancelled.
    fn match_all(&mut self) -> Result<bool, SolveError> {
        let last = if self.books.tolerance.is_none() { Reach::ManyToMany } else { Reach::Fees };
        for reach in Reach::ALL.into_iter().filter(|&reach| reach <= last) {
            // These stages do not yet list the groups that may rival a common amount.
            let is_hasty = matches!(reach, Reach::LinkedSingles | Reach::AnySingles);
            let least_bits = if is_hasty { PLAIN_BITS } else { f64::NEG_INFINITY };
            for _ in 0..MAX_ROUNDS {
                let before = self.open_count();
                let Some(mut sure) = self.sure(reach, least_bits, &[])? else { return Ok(false) };
                // Common amounts lean on their dates, so the first of many are only a rehearsal.
                if !is_hasty && sure.len() >= REHEARSED_FROM * (1 + self.taken.len()) {
                    sure.iter()
                        .flat_map(|it| &it.candidate.lines)
                        .for_each(|&line| self.is_open[line] = true);
                    let Some(again) = self.sure(reach, least_bits, &sure)? else {
                        return Ok(false);
                    };
                    sure = again;
                }
                self.taken.extend(sure);
                let gain = before - self.open_count();
                if gain == 0 || (reach < last && gain * WORTH_REPEATING < before) {
                    break;
                }
            }
        }
        for _ in 0..MAX_ROUNDS_OF_PAIRING {
            let Some(candidates) = self.candidates(last, &[])? else { return Ok(false) };
            let possible = Contest::new(self.books, &candidates, &mut self.is_open).possible();
            // Only a few of a crowd of equal amounts are listed in one round.
            let is_crowded = possible
                .iter()
                .any(|it| it.candidate.crowd > 1.0 && it.candidate.shape == Shape::OneToOne);
            self.taken.extend(possible);
            if !is_crowded {
                break;
            }
        }
        Ok(true)
    }

    fn sure(
        &mut self,
        reach: Reach,
        least_bits: f64,
        rehearsed: &[Taken],
    ) -> Result<Option<Vec<Taken>>, SolveError> {
        let candidates = self.candidates(reach, rehearsed)?;
        Ok(candidates.map(|it| Contest::new(self.books, &it, &mut self.is_open).sure(least_bits)))
    }

    fn open_count(&self) -> usize {
        self.is_open.iter().filter(|&&is_open| is_open).count()
    }

    /// One round's candidates, weighed. None if the run is cancelled, as rivals may be missing.
    fn candidates(
        &mut self,
        reach: Reach,
        rehearsed: &[Taken],
    ) -> Result<Option<Vec<Candidate>>, SolveError> {
        let (lines, open) = (self.is_open.len(), self.open_count());
        let stage = format!("{} of {lines} lines matched; trying {}", lines - open, reach.name());
        self.run.report(Progress::Searching(&stage));
        let is_sure = |taken: &&Taken| taken.confidence == Confidence::Sure;
        let sure: Vec<&Candidate> =
            self.taken.iter().filter(is_sure).map(|it| &it.candidate).collect();
        let teachers: Vec<&Candidate> =
            rehearsed.iter().map(|it| &it.candidate).chain(sure.iter().copied()).collect();
        let lags = Lags::learn(self.books, &teachers);
        let round = Round::new(self.books, &self.is_open, &lags, reach);
        let mut candidates = round.search(&mut self.engine, &|| {
            self.run.report(Progress::Searching(&stage));
            self.run.cancel.is_cancelled()
        })?;
        if self.run.cancel.is_cancelled() {
            return Ok(None);
        }
        fees::charge(self.books, &sure, &mut candidates);
        rates::weigh(self.books, &self.is_open, &sure, &mut candidates);
        Ok(Some(candidates))
    }
}

fn describe(books: &Books, taken: &Taken) -> Match {
    let sides = |lines: &[Id]| {
        let [left, right] = [0, 1].map(|side| {
            let lines = lines.iter().map(|&id| &books.lines[id]).filter(|line| line.side == side);
            let mut entries: Vec<usize> = lines.map(|line| line.entry).collect();
            entries.sort_unstable();
            entries
        });
        Rival { left, right }
    };
    let Rival { left, right } = sides(&taken.candidate.lines);
    Match {
        confidence: taken.confidence,
        left,
        right,
        difference: Amount::new(taken.candidate.difference.into(), books.scale),
        basis: taken.candidate.pool.basis(),
        margin: taken.margin,
        rivals: taken.rivals.iter().map(|lines| sides(lines)).collect(),
        has_more_rivals: taken.has_more_rivals,
    }
}
