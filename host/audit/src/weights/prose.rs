//! When a sentence quotes a row, and when it quotes it wrongly.

/// The odds, in bits, that it takes to tick an amount as a quotation of a row.
pub(crate) const QUOTE: f64 = 8.0;
/// The sentence stands right before or after the table.
pub(crate) const BESIDE_TABLE: f64 = 2.0;
/// An amount is near a figure if their logarithms are no further apart than this.
pub(crate) const NEAR: f64 = 0.4;
/// Bits against an unrelated amount being that near, in a given scale.
pub(crate) const NEAR_BITS: f64 = 2.5;
/// A word carries this many bits fewer than its rarity in the prose, so the commonest carry none.
pub(crate) const COMMON_WORD: f64 = 1.0;
/// The most bits that one word carries.
pub(crate) const RARE_WORD: f64 = 6.0;
/// From a subject that has only other words to one that has only the row's.
pub(crate) const OF_SUBJECT: f64 = 4.0;

// The odds, in bits, that an amount which is only near its row's figure is a mistake. Most such
// amounts are about a part of the row, or about its neighbour.
/// Before anything is known.
pub(crate) const AT_FIRST: f64 = -7.5;
/// The subject has the row's label, by its share, and the label has the subject, likewise.
pub(crate) const SHARED_WORDS: [f64; 2] = [2.4, 1.8];
/// The subject has all of the label.
pub(crate) const WHOLE_LABEL: f64 = 1.7;
/// Another amount of the list agrees with the row.
pub(crate) const ANCHORED: f64 = 3.0;
/// For each of up to two further amounts of the list that agree with the row.
pub(crate) const ALSO_AGREES: f64 = 2.0;
/// Another is near the row too, but differs: that says little, as another item's would too.
pub(crate) const ALSO_DIFFERS: f64 = 0.5;
/// Some amount of the list is near none.
pub(crate) const ONE_IS_FAR: f64 = -1.0;
/// The sentence names the figure's year.
pub(crate) const DATED: f64 = 3.0;
/// For each doubling of the row's figures of that year.
pub(crate) const AMBIGUOUS: f64 = -1.0;
/// For each bit of the words between the label and the amount, and of those beyond either.
pub(crate) const OTHER_WORDS: f64 = -0.2;
/// The words say that the amount is a change or a part.
pub(crate) const INDIRECT: f64 = -2.3;
/// The two differ by less than this share, as two definitions of one item do.
pub(crate) const SLIGHT: (f64, f64) = (0.035, -4.0);
/// The two have the same digits in another order.
pub(crate) const SWAPPED: f64 = 2.0;
/// The odds above suit a text with this many lists of amounts, or more. Each halving adds a bit,
/// since it halves the amounts that are near a row by chance.
pub(crate) const LONG_TEXT: f64 = 128.0;
/// The most that a short text adds.
pub(crate) const SHORT_TEXT: f64 = 5.0;
