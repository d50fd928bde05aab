//! A quick test, in floating point and in a few tracks, of whether a hypothesis may add up.

use super::Forest;
use crate::footing::Term;
use crate::layout::{Figure, View};

/// The number of tracks that are probed, among those in which the total has the most digits.
const PROBES: usize = 4;

/// A number for each probe.
pub(super) type Probed = [f64; PROBES];

pub(super) struct Screen {
    /// The probes' places in the view's sample.
    pub probes: Vec<usize>,
    /// The total's figures, with infinity for a probe that is not in use.
    pub target: Probed,
    /// The number of tracks in which the total is an amount.
    pub amounts: usize,
    /// What rounding can add for each term.
    half_unit: Probed,
    tolerance: f64,
    /// For each track in which the total is an amount: the track, the total and `half_unit`.
    all_amounts: Vec<(usize, f64, f64)>,
    /// About the most evidence that each probe, and the tracks that it stands for, can give.
    worth: Probed,
}

impl Screen {
    pub fn new(forest: &Forest<'_>, total: usize) -> Self {
        let view = &forest.view;
        let (mut tracks, mut all_amounts) = (Vec::new(), Vec::new());
        for (nth, &track) in view.sample.iter().enumerate() {
            let Some(figure) = view.get(total, track) else { continue };
            let before = (total.saturating_sub(2)..total).filter_map(|line| view.get(line, track));
            let printed = || before.clone().chain([figure]).filter(|figure| figure.value != 0);
            let digits = printed().map(|f| f.approx.abs() / f.unit).fold(1.0, f64::max).log2();
            let own = if figure.dash { 0.0 } else { figure.slack() };
            let unit = printed().map(Figure::slack).fold(own, f64::max);
            let is_rate = figure.percent || view.tracks[track].rate;
            if !is_rate && figure.value != 0 {
                all_amounts.push((track, figure.approx, half_unit(unit, figure.approx)));
            }
            // Where figures repeat, as holdings of 100.0% do, any number of sums hold.
            let repeats =
                before.clone().count() == 2 && before.clone().all(|f| f.value == figure.value);
            let digits = if repeats && figure.value != 0 { 0.0 } else { digits };
            let rank = digits
                - if is_rate || figure.value == 0 || before.clone().next().is_none() {
                    12.0
                } else {
                    0.0
                };
            tracks.push((rank, nth, figure.approx, unit, digits + 4.0));
        }
        tracks.sort_by(|a, b| b.0.total_cmp(&a.0));
        // The largest tracks are often all subtotals, and may fail together.
        if let count @ 8.. = tracks.len() {
            tracks.swap(3, count / 2);
            tracks.swap(2, count / 3);
        }
        let mut screen = Self {
            probes: tracks.iter().take(PROBES).map(|track| track.1).collect(),
            target: [f64::INFINITY; PROBES],
            amounts: all_amounts.len(),
            all_amounts,
            half_unit: [0.0; PROBES],
            tolerance: forest.tolerance,
            worth: [0.0; PROBES],
        };
        for (at, &(_, _, value, unit, bits)) in tracks.iter().enumerate() {
            screen.worth[at % PROBES] += bits;
            if at < PROBES {
                screen.target[at] = value;
                screen.half_unit[at] = half_unit(unit, value);
            }
        }
        screen
    }

    /// A line's figures in the probes.
    pub fn probe(&self, view: &View<'_>, line: usize) -> Probed {
        let figure = |&nth: &usize| view.approx(line, view.sample[nth]);
        std::array::from_fn(|at| self.probes.get(at).map_or(0.0, figure))
    }

    /// The total less these terms.
    pub fn rest(&self, view: &View<'_>, terms: &[Term]) -> Probed {
        let take = |rest, &(line, sign): &Term| less(&rest, &self.probe(view, line), sign);
        terms.iter().fold(self.target, take)
    }

    /// Whether terms fail in so many tracks, against those that hold, that they are no sum.
    pub fn mostly_fails(&self, view: &View<'_>, terms: &[Term]) -> bool {
        let fails = |&&(track, total, half_unit): &&(usize, f64, f64)| {
            let sum: f64 =
                terms.iter().map(|&(line, s)| view.approx(line, track) * f64::from(s)).sum();
            (total - sum).abs() > (terms.len() as f64 + 2.0) * half_unit + self.tolerance
        };
        let failing = self.all_amounts.iter().filter(fails).count();
        failing > self.amounts - failing && (failing > 2 || failing == self.amounts)
    }

    /// The most evidence that any hypothesis can have.
    pub fn worth(&self) -> f64 {
        self.worth.iter().sum()
    }

    /// The same for one of `count` terms that leaves `rest`.
    #[inline]
    pub fn worth_of_holds(&self, rest: &Probed, count: usize) -> f64 {
        let mut worth = 0.0;
        for ((rest, half_unit), bits) in rest.iter().zip(self.half_unit).zip(self.worth) {
            let holds = rest.abs() <= (count as f64 + 2.0) * half_unit + self.tolerance;
            worth += if holds { bits } else { 0.0 };
        }
        worth
    }
}

#[inline]
pub(super) fn less(rest: &Probed, figures: &Probed, sign: i8) -> Probed {
    std::array::from_fn(|at| rest[at] - f64::from(sign) * figures[at])
}

fn half_unit(unit: f64, value: f64) -> f64 {
    // The second term covers the error of floating point on very long figures.
    unit / 2.0 + value.abs() * 1e-15
}
