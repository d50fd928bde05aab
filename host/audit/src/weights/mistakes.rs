//! Whether a failed sum is a mistake, and whose.

// The share of each kind among all mistakes.
pub(crate) const SWAPPED: f64 = 0.15;
pub(crate) const WRONG_DIGIT: f64 = 0.2;
pub(crate) const DROPPED: f64 = 0.12;
pub(crate) const EXTRA: f64 = 0.03;
pub(crate) const SHIFTED: f64 = 0.02;
pub(crate) const SIGN: f64 = 0.03;
pub(crate) const LEFT_OUT: f64 = 0.05;
pub(crate) const TWICE: f64 = 0.02;
/// The share of slips whose sum was one off already, by rounding, in one given direction.
pub(crate) const ALSO_ROUNDED: f64 = 0.1;
/// A figure left over from a draft, or wrong in any other way.
pub(crate) const STALE: f64 = 0.38;

/// The chance that a wrong figure is also in a sum that holds, having been carried into it.
pub(crate) const CARRIED: f64 = 0.03;
/// A printing under another label counts for this much at most in calling a sum broken: the
/// parts of one table are often the totals of another.
pub(crate) const LOOSE_ECHO: f64 = 2.0;
/// Where the shape is not in doubt, a miss of any size is at least this likely after a mistake,
/// compared with unrelated figures.
pub(crate) const ANY_AMOUNT: f64 = 0.6;
/// The share of true figures that a report prints more than once.
pub(crate) const REPEATED: f64 = 0.5;
/// The chance that a wrong figure is wrong in another place too.
pub(crate) const COPIED: f64 = 0.01;
/// How much rarer a coincidence is under the very same label.
pub(crate) const SAME_LABEL: f64 = 0.05;
/// Another printing is named as a reason if it makes a figure this many times likelier right.
pub(crate) const TELLING_ECHO: f64 = 4.0;
/// A cell is a suspect if its weight is at least this share of the first one's.
pub(crate) const SUSPECT_SHARE: f64 = 0.1;

/// Figures that miss by less than this share are near: few unrelated ones are, and most slips.
pub(crate) const NEAR: f64 = 0.1;
/// The same for three or more lines under a labelled total, which are seldom a selection.
pub(crate) const NEAR_A_LONG_BLOCK: f64 = 0.2;
/// The same for a line that may be no total at all. One list in a few hundred is so near by chance.
pub(crate) const VERY_NEAR: f64 = 0.001;
/// The odds that a marked total is meant to add up a whole block that comes near it.
pub(crate) const NEAR_BLOCK_ODDS: f64 = 8.5;
/// Bits for a failed subtotal that a later total passes over in favour of its parts.
pub(crate) const BRIDGED: f64 = 5.0;
/// A failed sum with higher odds than this has, in all likelihood, the right parts.
pub(crate) const LIKELY: f64 = 6.0;
/// The odds that a step of a running balance is meant to add up. Nothing else lets it move.
pub(crate) const LEDGER_ODDS: f64 = 12.0;
/// The odds that two totals labelled as sides, or equal in other columns, are meant to be equal.
pub(crate) const SIDES_ODDS: f64 = 10.0;
/// Bits against a miss of one step beyond rounding, in a table that rounds: figures that were
/// rounded twice, or forced to add up another way, leave that too.
pub(crate) const SLIGHT_MISS: f64 = 3.0;
/// Bits against a total that is far from what a page gives as its parts. More lines may be
/// overleaf, and a heading may stand over the wrong column.
pub(crate) const OTHER_PARTS: f64 = 3.0;

/// With this many bits for a table being exact, two steps off is no rounding. One step may be: a
/// preparer who forces sums to add up often leaves one that does not.
pub(crate) const EXACT_TABLE: f64 = 20.0;
/// With this many, cents are real cents, and one of them is missed too.
pub(crate) const EXACT_TO_THE_CENT: f64 = 40.0;
/// Rounding never leaves a long sum this many standard deviations out.
pub(crate) const FAR_OUT: f64 = 6.0;
/// Figures are rounded down if this many totals exceed their parts for each that falls short.
/// Rounding to the nearest does that once in 2 to this power documents, at most.
pub(crate) const ROUNDED_DOWN_SUMS: usize = 7;
