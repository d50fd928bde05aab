//! Pairs things of the old draft with things of the new, the surest way first, through indices.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

/// A feature of more things than this proposes none of them, which keeps the work linear.
const MAX_SHARERS: usize = 16;
/// Of the things proposed, so many are compared in full.
const MAX_CANDIDATES: usize = 4;

/// What a thing is known by, each with its weight.
pub(super) type Features = BTreeMap<u64, u32>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Old,
    New,
}

/// Things of the old draft and of the new, by their indices.
pub(super) type Among<'a> = [&'a [usize]; 2];

/// Each thing has at most one partner, and keeps the first that it is given.
pub(super) struct Matching {
    forward: Vec<Option<usize>>,
    backward: Vec<Option<usize>>,
}

impl Side {
    pub fn of<T>(self, old: T, new: T) -> T {
        if self == Self::Old { old } else { new }
    }
}

impl Matching {
    pub fn new(old: usize, new: usize) -> Self {
        Self { forward: vec![None; old], backward: vec![None; new] }
    }

    pub fn new_of(&self, old: usize) -> Option<usize> {
        self.forward[old]
    }

    pub fn old_of(&self, new: usize) -> Option<usize> {
        self.backward[new]
    }

    /// The same for both partners.
    pub fn pair_of(&self, side: Side, at: usize) -> Option<usize> {
        match side {
            Side::Old => self.forward[at],
            Side::New => self.backward[at].map(|_| at),
        }
    }

    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.forward.iter().enumerate().filter_map(|(old, &new)| Some((old, new?)))
    }

    pub fn join(&mut self, old: usize, new: usize) {
        if self.forward[old].is_none() && self.backward[new].is_none() {
            (self.forward[old], self.backward[new]) = (Some(new), Some(old));
        }
    }

    /// Those that have no partner yet.
    pub fn free(&self, [old, new]: Among<'_>) -> [Vec<usize>; 2] {
        let free = |side, all: &[usize]| {
            all.iter().copied().filter(|&at| self.pair_of(side, at).is_none()).collect()
        };
        [free(Side::Old, old), free(Side::New, new)]
    }

    /// Pairs the things that have one key, in their order.
    pub fn by_key<K: Hash + Eq>(
        &mut self,
        among: Among<'_>,
        key: impl Fn(Side, usize) -> Option<K>,
    ) {
        for [old, new] in self.groups(among, key) {
            old.into_iter().zip(new).for_each(|(old, new)| self.join(old, new));
        }
    }

    /// Pairs the things that have a key to themselves.
    pub fn by_unique_key<K: Hash + Eq>(
        &mut self,
        among: Among<'_>,
        key: impl Fn(Side, usize) -> Option<K>,
    ) {
        for [old, new] in self.groups(among, key) {
            if let (&[old], &[new]) = (&old[..], &new[..]) {
                self.join(old, new);
            }
        }
    }

    fn groups<K: Hash + Eq>(
        &self,
        among: Among<'_>,
        key: impl Fn(Side, usize) -> Option<K>,
    ) -> Vec<[Vec<usize>; 2]> {
        let mut groups: HashMap<K, [Vec<usize>; 2]> = HashMap::new();
        for (side, free) in [Side::Old, Side::New].into_iter().zip(self.free(among)) {
            for (at, key) in free.into_iter().filter_map(|at| Some((at, key(side, at)?))) {
                groups.entry(key).or_default()[side as usize].push(at);
            }
        }
        groups.into_values().collect()
    }

    /// Pairs the things that have at `least` this share of their features in common, best first.
    pub fn by_likeness(
        &mut self,
        among: Among<'_>,
        least: f64,
        features: impl Fn(Side, usize) -> Features,
    ) {
        let [old, new] = self.free(among);
        if old.is_empty() {
            return;
        }
        let theirs: Vec<_> = new.iter().map(|&at| features(Side::New, at)).collect();
        let mut sharers: HashMap<u64, Vec<usize>> = HashMap::new();
        for (nth, features) in theirs.iter().enumerate() {
            features.keys().for_each(|&feature| sharers.entry(feature).or_default().push(nth));
        }
        let mut offers = Vec::new();
        for at in old {
            let (own, mut votes) = (features(Side::Old, at), HashMap::<usize, u32>::new());
            for (feature, weight) in &own {
                let few = sharers.get(feature).filter(|all| all.len() <= MAX_SHARERS);
                few.into_iter().flatten().for_each(|&nth| *votes.entry(nth).or_default() += weight);
            }
            let mut votes: Vec<_> = votes.into_iter().collect();
            votes.sort_unstable_by_key(|&(nth, votes)| (Reverse(votes), nth));
            let best = votes.into_iter().take(MAX_CANDIDATES);
            offers.extend(best.map(|(nth, _)| (likeness(&own, &theirs[nth]), at, new[nth])));
        }
        offers.retain(|offer| offer.0 >= least);
        offers.sort_by(|a, b| b.0.total_cmp(&a.0));
        offers.into_iter().for_each(|(_, old, new)| self.join(old, new));
    }
}

/// From 0 to 1.
fn likeness(a: &Features, b: &Features) -> f64 {
    let weight = |(_, &weight): (&u64, &u32)| f64::from(weight);
    let shared: f64 = a.iter().filter(|it| b.contains_key(it.0)).map(weight).sum();
    2.0 * shared / a.iter().chain(b).map(weight).sum::<f64>()
}
