//! Tells totals and balances from entries, by their words and by adding up.
//!
//! Words alone would drop a payment to "Total Energies", and sums alone an invoice that happens to
//! equal the two before it.

use crate::grid::Row;
use crate::words::{self, Cue, Cues};
use crate::{Amount, Reason};

/// What a row's texts say.
pub(crate) fn cues(row: Row<'_>) -> Cues {
    row.filled().map(words::of_field).fold(Cues::default(), Cues::with)
}

pub(crate) fn is_named(cues: Cues) -> bool {
    cues.has_any(&[Cue::Total, Cue::PlainTotal, Cue::Balance, Cue::PlainBalance])
}

/// What is known of a row apart from its amount.
#[derive(Clone, Copy)]
pub(crate) struct Signs {
    pub cues: Cues,
    /// It has a date, as the table's entries do.
    pub is_dated: bool,
    /// It lacks the date, or any label at all, that nearly every entry has.
    pub is_bare: bool,
}

/// Follows the sums down a table.
#[derive(Default)]
pub(crate) struct Sums {
    /// The sum of the entries so far.
    now: Amount,
    entries: usize,
    /// `now` and `entries` at the last few totals or breaks, where a later total may have begun.
    marks: Vec<(Amount, usize)>,
    /// The last balance, less the entries before it.
    opening: Option<Amount>,
    /// The sum of the positive entries.
    incoming: Amount,
    /// The line and amount of each total that the entries above it do not make.
    unproved: Vec<(usize, Amount)>,
}

/// Totals of totals reach back over at most this many others, or else to the top.
const REACH: usize = 64;

impl Sums {
    /// Why the row is no entry, if it is none. An entry is added to the sums.
    pub fn judge(&mut self, line: usize, amount: Amount, signs: Signs) -> Option<Reason> {
        let Signs { cues, is_dated, is_bare } = signs;
        let is_sum = |least| self.is_sum(amount, least);
        let carried = self.opening.and_then(|opening| opening.checked_add(self.now));
        let is_carried = carried == Some(amount) && self.entries > 0;
        let reason = if cues.has(Cue::PlainBalance)
            || cues.has(Cue::Balance) && (is_bare || is_carried || is_sum(2))
            || is_bare && is_carried
        {
            Some(Reason::Balance)
        } else if cues.has(Cue::PlainTotal) && !is_dated
            || cues.has_any(&[Cue::Total, Cue::PlainTotal])
                && (is_bare || is_sum(1 + usize::from(is_dated)))
            || is_bare && is_sum(2)
        {
            Some(Reason::Total)
        } else {
            None
        };
        match reason {
            Some(Reason::Balance) => self.opening = amount.checked_add(-self.now),
            Some(_) if self.is_sum(amount, 1) || amount == Amount::ZERO => {}
            Some(_) => self.unproved.push((line, amount)),
            None => {
                self.incoming =
                    self.incoming.checked_add(amount.max(Amount::ZERO)).unwrap_or_default();
                self.now = self.now.checked_add(amount).unwrap_or_default();
                self.entries += 1;
                return None;
            }
        }
        self.mark();
        reason
    }

    /// The line of a total that is not the sum of all entries either, nor of those of one sign.
    pub fn first_unproved(&self) -> Option<usize> {
        let outgoing = self.now.checked_add(-self.incoming).unwrap_or_default();
        let is_overall = |it: Amount| [self.now, self.incoming, outgoing].contains(&it);
        let mut unproved = self.unproved.iter();
        unproved.find(|&&(_, it)| !is_overall(it) && !is_overall(-it)).map(|&(line, _)| line)
    }

    /// Notes a place at which a total may begin.
    pub fn mark(&mut self) {
        if self.marks.last().is_none_or(|&(_, entries)| entries < self.entries) {
            self.marks.push((self.now, self.entries));
        }
    }

    /// Whether `amount`, of either sign, is the sum of `least` or more entries up to here.
    fn is_sum(&self, amount: Amount, least: usize) -> bool {
        let mut starts = self.marks.iter().rev().take(REACH).chain(&[(Amount::ZERO, 0)]);
        amount != Amount::ZERO
            && starts.any(|&(before, entries)| {
                let sum = self.now.checked_add(-before);
                self.entries - entries >= least && (sum == Some(amount) || sum == Some(-amount))
            })
    }
}
