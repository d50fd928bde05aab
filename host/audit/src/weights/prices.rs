//! What each choice in a hypothesis costs, in bits.
//!
//! A price is minus the logarithm of how often tables make that choice. There are about 2^p
//! hypotheses at a price of p bits, so to demand p bits of evidence pays for trying them all.

use super::standing::{UNHINTED, UNMARKED};

/// Taking the next line with the sign of the one before.
pub(crate) const TAKE: f64 = 0.15;
/// A plain run pays for no more lines than this.
pub(crate) const SHORT_RUN: usize = 8;
/// Turning from adding to subtracting, or back.
pub(crate) const TURN: f64 = 2.5;
/// Subtracting one line, whose label names a cost, among others that are added.
pub(crate) const TURN_AT_COST: f64 = 2.0;
/// Adding a line after subtracting all that follows it: revenue less costs.
pub(crate) const MINUEND: f64 = 1.0;
/// Passing over an ordinary line, and over each further one.
pub(crate) const SKIP: [f64; 2] = [4.5, 1.2];
/// Passing over a line that may detail the one before it, or that the next one repeats.
pub(crate) const SKIP_DETAIL: f64 = 1.5;
/// Passing over a line of another sort than the total.
pub(crate) const SKIP_ALIEN: f64 = 0.2;
/// Taking such a line.
pub(crate) const TAKE_ALIEN: f64 = 4.0;
/// Taking only some of a subtotal's parts.
pub(crate) const OPEN: f64 = 4.5;
/// Stopping where a block starts, and stopping anywhere else.
pub(crate) const STOP: [f64; 2] = [0.3, 3.0];
/// Stopping at the opening balance that matches a closing one. A rebate.
pub(crate) const STOP_AT_OPENING: f64 = -2.0;
/// Subtracting every line.
pub(crate) const NEGATED: f64 = 4.0;
/// A total that already has one breakdown.
pub(crate) const SECOND_BREAKDOWN: f64 = 4.0;
/// A table whose totals come before their parts.
pub(crate) const TOTALS_FIRST: f64 = 3.5;
/// A block in which just the lines whose labels name costs are subtracted.
pub(crate) const LESS_COSTS: f64 = 0.3;
/// Every n-th line.
pub(crate) const STRIDE: f64 = 6.0;
/// The shape of an earlier sum, under the same labels and under others.
pub(crate) const REPEATED_SHAPE: [f64; 2] = [0.0, 5.0];
/// The lines that bear the total's own label.
pub(crate) const NAMESAKES: f64 = 3.0;
/// Parts that may lie anywhere, besides the price of choosing them.
pub(crate) const SCATTERED: f64 = 4.0;
/// A line that is known as an ordinary part, tried as a total.
pub(crate) const KNOWN_ITEM: f64 = 5.0;
/// One column less another, under a heading that says so and under any other.
pub(crate) const DIFFERENCE: [f64; 2] = [2.5, 5.0];
/// Adding a positive figure whose label says "less".
pub(crate) const DESPITE_LESS: f64 = 2.0;
/// Calling a sum broken when another plain reading of it holds.
pub(crate) const BENEFIT_OF_DOUBT: f64 = 4.0;
/// Shapes below this price are a block added up from its start.
pub(crate) const WHOLE_BLOCK: f64 = 2.0;
/// Shapes up to this price add a run of lines, and do nothing else.
pub(crate) const SIMPLE: f64 = 3.6;
/// Shapes up to this price are plain: a person would write them without a second thought.
pub(crate) const PLAIN: f64 = 7.0;
/// The highest price paid for a total's first breakdown.
pub(crate) const REACH: f64 = 16.0;
/// The same for a line whose label hints at no total.
pub(crate) const ITEM_REACH: f64 = 13.0;
/// The same for a second breakdown.
pub(crate) const SECOND_REACH: f64 = 11.0;
/// Unmarked lines are many and odd shapes are many, so such a pair pays this share on top.
const ODDNESS: f64 = 0.5;
/// A result, such as gross profit, as the last part of a total above it. The same figures read
/// downwards are an income statement.
pub(crate) const RESULT_AS_PART: f64 = 5.0;
/// A total that takes a subtotal as well as its parts, as a formula over a whole range does.
pub(crate) const DOUBLE_COUNT: f64 = 6.0;
/// A running balance: some 300 choices of column, signs and order, of which few tables have any.
pub(crate) const LEDGER: f64 = 14.0;
/// The same for lines with dates, under a heading that says "balance".
pub(crate) const LEDGER_BY_HEADING: f64 = 5.0;

/// The less likely a line is to be a total, the fewer shapes are tried for it.
pub(crate) fn reach(highest: f64, standing: f64) -> f64 {
    (highest + (standing - UNMARKED).min(0.0)).max(SIMPLE)
}

/// The extra price of a choice made this many terms from the total: the further back, the more
/// places there are to make it.
pub(crate) fn remoteness(terms: usize) -> f64 {
    (terms as f64 / 3.0).log2().max(0.0)
}

/// The prior of a shape. A mark on the total speaks for plain shapes, and hardly for odd ones.
pub(crate) fn prior(standing: f64, price: f64) -> f64 {
    let fading = (price / 10.0).clamp(0.0, 1.0);
    let oddness = ODDNESS * (price - SIMPLE).clamp(0.0, PLAIN);
    standing
        - price
        - fading * (standing + 2.5).max(0.0)
        - if standing <= UNHINTED { oddness } else { 0.0 }
}
