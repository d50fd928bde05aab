//! What reconciling gives. Lines are indices into a [`Ledger`]'s entries.

use hopsum_ledger::{Amount, Ledger};
use sha2::{Digest, Sha256};

use crate::{Options, Signs};

/// One of the two lists.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct List {
    /// What was read.
    pub ledger: Ledger,
    /// The file's digest, in hexadecimal.
    pub sha256: String,
}

impl List {
    /// The list that was read from `bytes`.
    pub fn new(bytes: &[u8], ledger: Ledger) -> Self {
        let sha256 = Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect();
        Self { ledger, sha256 }
    }
}

/// Two lists, matched. Each entry is in one match or is open. Pairs hold left, then right.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reconciliation {
    /// What was matched.
    pub lists: [List; 2],
    /// How their signs relate.
    pub signs: Signs,
    /// The sure matches, then the possible ones, each by its first left line.
    pub matches: Vec<Match>,
    /// The entries that are in no match.
    pub open: [Vec<usize>; 2],
    /// How the open entries explain the difference between the totals.
    pub proof: Proof,
    /// False if the run was cancelled, so that open entries may have a match.
    pub is_complete: bool,
    /// What the user should be told, of reading the files and of the search.
    pub warnings: Vec<String>,
    pub(crate) options: Options,
    pub(crate) backend: &'static str,
}

impl Reconciliation {
    /// Whether every entry is in a sure match.
    pub fn is_settled(&self) -> bool {
        self.open.iter().all(Vec::is_empty) && self.count(Confidence::Possible) == 0
    }

    /// The number of matches of one kind.
    pub fn count(&self, confidence: Confidence) -> usize {
        self.matches.iter().filter(|it| it.confidence == confidence).count()
    }
}

/// Lines of both lists that have the same sum.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Match {
    /// Whether it can be relied on.
    pub confidence: Confidence,
    /// The left list's entries, ascending.
    pub left: Vec<usize>,
    /// The right list's entries, ascending.
    pub right: Vec<usize>,
    /// The left sum minus the right one, in the left list's signs.
    pub difference: Amount,
    /// What speaks for it, besides amounts and dates.
    pub basis: Basis,
    /// Its evidence less its price and its rivals, in bits. From 3 up, it is sure.
    pub margin: f64,
    /// The best few of the rivals of a possible match.
    pub rivals: Vec<Rival>,
    /// Whether there are more rivals than those.
    pub has_more_rivals: bool,
}

/// Another match for some of a match's lines.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rival {
    /// The left list's entries, ascending.
    pub left: Vec<usize>,
    /// The right list's entries, ascending.
    pub right: Vec<usize>,
}

/// Whether a match can be relied on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Confidence {
    /// Far too good to be luck, and well ahead of its rivals.
    Sure,
    /// The best reading of its lines, for a person to confirm.
    Possible,
}

impl Confidence {
    /// `sure` or `possible`.
    pub fn name(self) -> &'static str {
        if self == Self::Sure { "sure" } else { "possible" }
    }
}

/// What speaks for a match, besides amounts and dates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// Both sides quote a reference.
    Reference,
    /// Both sides have a name, or a part of one.
    Name,
    /// The parts all belong to one party, whom the other side does not name.
    Party,
    /// The parts are all that one day, or a few days in a row, has left open.
    Batch,
    /// The parts follow each other in their file.
    Neighbours,
    /// Nothing.
    Amount,
}

impl Basis {
    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Reference => "reference",
            Self::Name => "name",
            Self::Party => "party",
            Self::Batch => "batch",
            Self::Neighbours => "neighbours",
            Self::Amount => "amount",
        }
    }
}

/// The figures of the reconciliation, all in the left list's signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// The sum of each list.
    pub totals: [Amount; 2],
    /// The left total minus the right one.
    pub difference: Amount,
    /// The sum of each list's open entries.
    pub open: [Amount; 2],
    /// The sum of the differences within matches.
    pub within_matches: Amount,
    /// `difference - (open[0] - open[1] + within_matches)`, which is zero.
    pub unexplained: Amount,
}
