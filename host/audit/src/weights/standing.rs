//! The odds that a line is a total, from its label, its look and its place.

use crate::layout::View;

/// The standing of a line of which nothing is known: about one line in twelve is a total.
pub(crate) const UNMARKED: f64 = -3.5;
/// A standing up to this has no hint behind it.
pub(crate) const UNHINTED: f64 = -2.6;
/// The label says "total".
const SAYS_TOTAL: f64 = 5.0;
/// Read upwards, the lines before it are set as its parts: indented, numbered or not bold.
const HEADS_ROWS: f64 = 3.0;
/// Set off, and without a label.
const NO_LABEL: f64 = 2.0;
/// The label names a result or a balance, as many items' labels do too.
const SAYS_RESULT: f64 = 1.5;
/// Ruled off or bold.
const SET_OFF: f64 = 2.5;
/// The last line before a heading.
const CLOSES_BLOCK: f64 = 1.5;
/// Against a rate, which is seldom a sum.
const RATE: f64 = 2.0;
/// Against an unmarked line above its parts.
const UPSIDE_DOWN: f64 = 2.0;
/// In a longer table than this, each line is that much less likely to be a total.
const USUAL_LINES: f64 = 32.0;
/// Hints come together, so they add up to no more than this.
const ALL_HINTS: f64 = 7.0;
/// The rebate for the whole block over a line that can be nothing but its total.
const SURE_BLOCK: f64 = 7.5;
/// The same where the line may be something else.
const LIKELY_BLOCK: f64 = 4.0;

/// In bits, before any figure is looked at.
pub(crate) fn of(view: &View<'_>, line: usize) -> f64 {
    let cues = &view.lines[line];
    let bonus = |cue: bool, bits: f64| if cue { bits } else { 0.0 };
    let heads = view.mirrored && cues.heads_rows();
    let label = bonus(cues.total, SAYS_TOTAL)
        .max(bonus(heads, HEADS_ROWS))
        .max(bonus(cues.set_off && cues.key == 0, NO_LABEL))
        .max(bonus(cues.result || cues.balance, SAYS_RESULT));
    let look = bonus(cues.set_off && (cues.total || !heads), SET_OFF)
        + bonus(cues.closes_block, CLOSES_BLOCK);
    let is_last = line + 1 == view.lines.len();
    let crowd = (view.lines.len() as f64 / USUAL_LINES).log2().max(0.0);
    let against = bonus(!is_last && !cues.total, crowd)
        + bonus(cues.rate && !cues.total && !cues.change, RATE)
        + bonus(view.mirrored && !cues.total && !heads, UPSIDE_DOWN);
    (label + look - against).min(ALL_HINTS) + UNMARKED - view.handicap
}

/// The rebate for a whole block, from `first` on, under a line that is marked as its total.
pub(crate) fn marked_block(view: &View<'_>, first: usize, line: usize) -> f64 {
    let cues = &view.lines[line];
    let heads_block = cues.only_total || cues.heads(&view.lines[first]);
    match (cues.total, cues.set_off) {
        _ if (view.mirrored && !heads_block) || view.handicap > 1.0 => 0.0,
        (true, _) => SURE_BLOCK,
        _ if view.mirrored => LIKELY_BLOCK,
        (_, true) if cues.key == 0 => SURE_BLOCK,
        _ if cues.balance && view.lines[first].balance && line > first + 2 => SURE_BLOCK,
        (_, true) => LIKELY_BLOCK,
        _ if cues.result && cues.closes_block => LIKELY_BLOCK,
        _ => 0.0,
    }
}
