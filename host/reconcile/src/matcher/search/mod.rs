//! Lists one round's candidates.

mod bundles;
mod engine;
mod groups;
mod price;
mod singles;

use std::collections::BTreeMap;
use std::rc::Rc;

use hopsum_solve::SolveError;

pub use self::engine::Engine;
use super::books::{Books, Id, LEFT, RIGHT, Window};
use super::candidate::{Candidate, Pool};
use super::lags::Lags;
use super::links::Clue;
use super::weights::PLAIN_BITS;

/// How far a round searches. Each stage includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    LinkedSingles,
    LinkedGroups,
    Batches,
    AnySingles,
    AnyGroups,
    ManyToMany,
    Fees,
}

impl Reach {
    pub const ALL: [Self; 7] = [
        Self::LinkedSingles,
        Self::LinkedGroups,
        Self::Batches,
        Self::AnySingles,
        Self::AnyGroups,
        Self::ManyToMany,
        Self::Fees,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::LinkedSingles => "references and names",
            Self::LinkedGroups => "groups by reference and name",
            Self::Batches => "batches",
            Self::AnySingles => "equal amounts",
            Self::AnyGroups => "other groups",
            Self::ManyToMany => "many to many",
            Self::Fees => "differences",
        }
    }
}

/// The anchors between two looks at whether to stop.
const ANCHORS_AT_A_TIME: usize = 64;

/// What is open at the start of a round. Pairs are by side, and lists of lines ascend.
pub struct Round<'a> {
    books: &'a Books,
    is_open: &'a [bool],
    lags: &'a Lags,
    reach: Reach,
    open: [Vec<Id>; 2],
    /// Those that share nothing with the other side.
    unlinked: [Vec<Id>; 2],
    by_party: [BTreeMap<usize, Vec<Id>>; 2],
}

impl<'a> Round<'a> {
    pub fn new(books: &'a Books, is_open: &'a [bool], lags: &'a Lags, reach: Reach) -> Self {
        let open = [LEFT, RIGHT]
            .map(|side| books.side(side).filter(|&id| is_open[id]).collect::<Vec<_>>());
        let is_unlinked = |&id: &Id| books.links.clue(id) == Clue::Nothing;
        let unlinked =
            open.each_ref().map(|open| open.iter().copied().filter(is_unlinked).collect());
        let by_party = open.each_ref().map(|open| {
            let mut by_party: BTreeMap<usize, Vec<Id>> = BTreeMap::new();
            for (party, id) in open.iter().filter_map(|&id| Some((books.links.party[id]?, id))) {
                by_party.entry(party).or_default().push(id);
            }
            by_party
        });
        Self { books, is_open, lags, reach, open, unlinked, by_party }
    }

    /// The candidates, in order of their anchors. It ends early once `should_stop` says so.
    pub fn search(
        &self,
        engine: &mut Engine<'_>,
        should_stop: &dyn Fn() -> bool,
    ) -> Result<Vec<Candidate>, SolveError> {
        let mut found = self.singles(should_stop);
        let mut is_spoken_for = vec![false; self.is_open.len()];
        for single in found.iter().filter(|it| it.difference == 0 && it.bits >= PLAIN_BITS) {
            single.lines.iter().for_each(|&line| is_spoken_for[line] = true);
        }
        for side in [LEFT, RIGHT].into_iter().filter(|_| self.reach >= Reach::LinkedGroups) {
            let anchors: Vec<Id> =
                self.open[side].iter().copied().filter(|&id| !is_spoken_for[id]).collect();
            for anchors in anchors.chunks(ANCHORS_AT_A_TIME).take_while(|_| !should_stop()) {
                anchors.iter().try_for_each(|&anchor| self.groups(anchor, engine, &mut found))?;
            }
            if self.reach >= Reach::Batches && !should_stop() {
                self.bundles(&anchors, 1 - side, engine, &mut found)?;
            }
        }
        // Several searches may find the same lines.
        found.sort_by(|a, b| a.lines.cmp(&b.lines).then(b.bits.total_cmp(&a.bits)));
        found.dedup_by(|a, b| a.lines == b.lines);
        found.sort_by_key(|it| it.anchor);
        Ok(found)
    }

    /// The open lines that an anchor's text leads to, narrowest pool first. Pools may overlap.
    fn linked_pools(&self, anchor: Id) -> [(Pool, Vec<Id>); 3] {
        let (links, window) = (&self.books.links, self.books.window(anchor, &self.lags.allowed));
        let namesakes = &links.namesakes[anchor];
        [
            (Pool::Cited, self.union(&links.cited[anchor], &window)),
            (Pool::Name, self.union(std::slice::from_ref(&namesakes.closest), &window)),
            (Pool::Word, self.union(&namesakes.by_word, &window)),
        ]
    }

    fn union(&self, lists: &[Rc<[Id]>], window: &Window) -> Vec<Id> {
        let all = lists.iter().flat_map(|list| window.of(list));
        let mut lines: Vec<Id> = all.filter(|&id| self.is_open[id]).collect();
        lines.sort_unstable();
        lines.dedup();
        lines
    }

    fn weight(&self, anchor: Id, part: Id) -> f64 {
        self.lags.weight(self.books, anchor, part)
    }

    /// How far the parts of `anchor` may miss it in this round.
    fn slack(&self, anchor: Id) -> i64 {
        let Books { tolerance, lines, scale, .. } = self.books;
        if self.reach == Reach::Fees { tolerance.reach(lines[anchor].amount, *scale) } else { 0 }
    }
}
