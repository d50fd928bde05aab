//! When two figures are one fact, and when their difference is a mistake.

/// Equal figures are tied when the odds against a coincidence reach this. It is higher than for a
/// sum, because a tick on two unrelated figures cannot be seen to be wrong.
pub(crate) const TICK: f64 = 9.0;
/// Even a short document is taken to have 2 to this power figures of each size.
pub(crate) const LEAST_CROWD: f64 = 3.0;
/// The most bits from equal labels: about one line in a report has a given label.
pub(crate) const LABEL: f64 = 8.0;
/// Labels that share less than this of their words' weight say nothing.
pub(crate) const LEAST_LIKENESS: f64 = 0.3;
/// Labels that share this much name the same thing.
pub(crate) const SAME_NAME: f64 = 0.8;
/// Figures that are equal only after rounding to another scale: there are several to try.
pub(crate) const OTHER_SCALE: f64 = 4.0;
/// Equal figures in places that correspond, in lines that are known to be the same.
pub(crate) const IN_PLACE: f64 = 4.0;
/// Against equal figures of two columns, in rows whose labels have little in common.
pub(crate) const STRANGERS: f64 = 4.0;
/// Equal figures under the same year.
pub(crate) const SAME_YEAR: f64 = 1.0;

// What makes two places in a pair of lines correspond. These are points, not bits.
/// The points that it takes.
pub(crate) const CORRESPONDS: f64 = 3.0;
/// The same year, where the figures that agree have another.
pub(crate) const BY_YEAR: f64 = 3.0;
/// The same label, scaled by the likeness.
pub(crate) const BY_LABEL: f64 = 4.0;
/// Each of up to two other figures that agree across the pair.
pub(crate) const BY_CROSSING: f64 = 2.0;
/// Each neighbour that agrees with the other's neighbour. An end of the line counts as one.
pub(crate) const BY_NEIGHBOUR: f64 = 1.5;

// The odds, in bits, that corresponding figures differ by mistake, and are not two facts. Lines
// that agree in one year often differ in the next, when a small item comes between them.
/// The odds that it takes to raise an alarm.
pub(crate) const ALARM: f64 = 4.4;
/// Lines of one name whose other figures have this many bits raise it whatever else is known.
pub(crate) const PLAIN_FACT: f64 = 11.0;
/// One late change moves fewer figures of a column than this: a line and its subtotals.
pub(crate) const MANY_DIFFERING: usize = 6;
/// With one, two, and three or more other figures that agree.
pub(crate) const AGREEING: [f64; 3] = [0.0, 3.5, 4.0];
/// Their lines have the same name.
pub(crate) const NAMED_ALIKE: f64 = 3.0;
/// Their lines have names with next to nothing in common.
pub(crate) const NAMED_APART: f64 = -2.0;
/// Their columns have other headings, and their years do not single them out.
pub(crate) const HEADED_APART: f64 = -3.0;
/// They are rates, which two plans or loans often share in some years and not in others.
pub(crate) const RATES: f64 = -2.5;
/// Both their rows and their columns agree elsewhere.
pub(crate) const BOTH_WAYS: f64 = 1.5;
/// For each other pair that differs in the same lines.
pub(crate) const ALSO_DIFFERING: f64 = -3.0;
/// Each figure is confirmed by a sum or a tie of its own.
pub(crate) const BOTH_CONFIRMED: f64 = -4.0;
/// Their difference is printed beside one of them, as a reconciling item would be.
pub(crate) const RECONCILED: f64 = -8.0;
/// The least and the most that the size and kind of the difference can say.
pub(crate) const BY_DIFFERENCE: (f64, f64) = (-2.0, 7.0);
/// The other figure is just what a broken sum lacks.
pub(crate) const MENDS_A_SUM: f64 = 12.0;
/// A comparative should be a copy, so a difference from the earlier report needs less excuse.
pub(crate) const COMPARATIVE: f64 = 4.0;

/// Columns of two reports whose equal figures have this many bits are for the same period.
pub(crate) const SAME_COLUMN: f64 = 20.0;
/// A file shares at least this much of a document's figures if it is of the same period.
pub(crate) const SAME_PERIOD: f64 = 0.85;
/// An earlier report ties at least this share of them.
pub(crate) const RELATED: f64 = 0.03;

/// A ratio between lines, besides the price of choosing them.
pub(crate) const RATIO: f64 = 3.0;
/// More for a quotient or a product, which may take any two lines, where a change takes neighbours.
pub(crate) const ANY_TWO_LINES: f64 = 2.0;
/// The price where nothing marks the line as a percentage, a rate or a change.
pub(crate) const UNMARKED_RATIO: f64 = 10.0;
/// A ratio that fails is a mistake only if it holds this many times as often.
pub(crate) const HOLDS_TO_A_MISS: usize = 2;
/// Bits for a weighted average being meant to hold, from the others of the document, and again
/// from those of its column. One in five does not, as after a change in the terms of a plan.
pub(crate) const AVERAGES_HOLD: f64 = 2.0;
