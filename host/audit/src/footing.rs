//! One sum in one track: its exact arithmetic, and how surprising that is.

use crate::layout::{Figure, View};
use crate::play::Play;
use crate::weights::evidence::REPEAT_BITS;

/// A line of a view, and 1 or -1.
pub(crate) type Term = (usize, i8);

/// Sums of more terms than this are not searched for pairs that cancel.
const FEW_TERMS: usize = 16;

/// How close a sum comes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    Exact,
    Rounding,
    Miss,
}

/// A total and its signed parts, added up.
#[derive(Clone)]
pub(crate) struct Footing<'a> {
    pub total: &'a Figure,
    pub parts: Vec<(&'a Figure, i8)>,
    /// The total minus the signed parts.
    pub difference: i128,
    /// Whether some term has no figure in this track.
    pub has_blanks: bool,
}

impl<'a> Footing<'a> {
    /// `None` if the track has no total, no parts or only zeros, or if the sum overflows.
    pub fn new(view: &View<'a>, track: usize, total: usize, terms: &[Term]) -> Option<Self> {
        let total = view.get(total, track)?;
        let mut parts = Vec::with_capacity(terms.len());
        parts.extend(terms.iter().filter_map(|&(line, sign)| Some((view.get(line, track)?, sign))));
        Some(Self { has_blanks: parts.len() < terms.len(), ..Self::of(total, parts)? })
    }

    /// The same for figures from anywhere in a table.
    pub fn of(total: &'a Figure, parts: Vec<(&'a Figure, i8)>) -> Option<Self> {
        let difference = difference(total, &parts)?;
        let footing = Self { total, has_blanks: false, parts, difference };
        (!footing.parts.is_empty() && footing.nonzero().next().is_some()).then_some(footing)
    }

    /// The total, then the parts.
    pub fn figures(&self) -> impl Iterator<Item = &'a Figure> {
        std::iter::once(self.total).chain(self.parts.iter().map(|&(part, _)| part))
    }

    pub fn nonzero(&self) -> impl Iterator<Item = &'a Figure> {
        self.figures().filter(|figure| figure.value != 0)
    }

    /// The step in which the sum's figures move: 100 if all of them end in two zeros.
    pub fn grain(&self) -> f64 {
        self.nonzero().map(|figure| figure.grain).fold(f64::INFINITY, f64::min)
    }

    pub fn decimals(&self) -> u32 {
        self.figures().map(|figure| figure.decimals).max().unwrap_or(0)
    }

    pub fn mixes_precisions(&self) -> bool {
        let decimals = self.decimals();
        self.nonzero().any(|figure| figure.decimals != decimals)
    }

    /// Whether percentages stand with amounts of another precision or size.
    pub fn mixes_kinds(&self) -> bool {
        let is_amount =
            |figure: &Figure| !figure.percent && figure.approx.abs() >= 1e5 * figure.unit;
        let is_only_percent =
            self.total.percent && self.parts.iter().all(|(part, _)| !part.percent);
        is_only_percent
            || self.nonzero().any(|figure| figure.percent) && self.nonzero().any(is_amount)
    }

    /// What rounding can do to the difference.
    pub fn play(&self) -> Play {
        Play::new(self.parts.iter().copied().chain([(self.total, -1)]))
    }

    /// `tolerance`, at the grid's scale, widens what counts as rounding.
    pub fn fit(&self, tolerance: f64) -> Fit {
        let difference = self.difference as f64;
        if self.difference == 0 {
            Fit::Exact
        } else if difference.abs() <= tolerance || self.play().allows(difference) {
            Fit::Rounding
        } else {
            Fit::Miss
        }
    }

    /// The number of parts that are not nil.
    pub fn addends(&self) -> usize {
        self.parts.iter().filter(|(part, _)| part.value != 0).count()
    }

    /// The signed parts and the negated total, which add up to nothing if the sum holds.
    fn signed(&self) -> Vec<f64> {
        let parts = self.parts.iter().map(|&(part, sign)| part.approx * f64::from(sign));
        parts.chain([-self.total.approx]).collect()
    }

    /// Whether the sum does no more than repeat a figure.
    pub fn is_repeat(&self) -> bool {
        let count = self.addends() + usize::from(self.total.value != 0);
        let sizes = || self.nonzero().map(|figure| figure.approx.abs());
        let has_twins =
            || sizes().enumerate().any(|(at, size)| sizes().take(at).any(|other| other == size));
        count < 3 || (count <= FEW_TERMS && has_twins() && largest(&mut self.signed())[2] == 0.0)
    }

    /// Bits against unrelated figures of these sizes adding up exactly.
    pub fn exact_bits(&self) -> f64 {
        let mut terms = self.signed();
        let bits = surprise(&mut terms, self.grain());
        // If as many figures are added as taken away, what they all have in common drops out.
        terms.retain(|&term| term != 0.0);
        if terms.len() < 4 || 2 * terms.iter().filter(|&&term| term > 0.0).count() != terms.len() {
            return bits;
        }
        let least = terms.iter().map(|term| term.abs()).fold(f64::INFINITY, f64::min);
        terms.iter_mut().for_each(|term| *term -= least.copysign(*term));
        bits.min(surprise(&mut terms, self.grain()) + 1.0)
    }

    /// The same sum with its total's sign, or one part's, turned, if it then holds.
    pub fn with_a_sign_turned(&self, tolerance: f64) -> Option<Self> {
        let turned = |parts: Vec<(&'a Figure, i8)>| {
            let difference = difference(self.total, &parts)?;
            Some(Self { parts, difference, ..*self }).filter(|sum| sum.fit(tolerance) != Fit::Miss)
        };
        let turn = |which: Option<usize>| {
            let sign =
                |at: usize, sign: i8| if which.is_none_or(|w| w == at) { -sign } else { sign };
            self.parts.iter().enumerate().map(|(at, &(part, s))| (part, sign(at, s))).collect()
        };
        let choices = (0..self.parts.len().min(FEW_TERMS)).map(Some);
        std::iter::once(None).chain(choices).find_map(|which| turned(turn(which)))
    }

    /// The chance that rounding leaves this very difference.
    pub fn rounding_chance(&self, tolerance: f64) -> f64 {
        let play = self.play();
        let spread = play.spread().max(tolerance / 2.0);
        let deviations = ((self.difference as f64 - play.mean) / spread).abs().min(3.0);
        (0.4 * self.grain() / spread * (-0.5 * deviations * deviations).exp()).min(0.5)
    }

    /// The chance that unrelated figures leave this very difference. Near misses are common,
    /// because a true total often has a small part that is not listed.
    pub fn miss_chance(&self) -> f64 {
        let size = self.nonzero().map(|figure| figure.approx.abs()).fold(0.0, f64::max);
        miss_chance(self.grain(), size, (self.difference as f64).abs())
    }

    /// How much likelier this miss is after a mistake than among unrelated figures. `chance` is
    /// that of a mistake leaving what is printed, added up over the figures.
    pub fn mistake_ratio(&self, chance: f64) -> f64 {
        let figures = self.figures().filter(|figure| !figure.dash).count();
        let ratio = chance / figures as f64 / self.miss_chance();
        // A figure that is nearly another one is no more telling than one that repeats it.
        if self.is_repeat() { ratio.min(2.0) } else { ratio }
    }

    /// Whether the total lies among its parts, as an average would.
    pub fn looks_averaged(&self) -> bool {
        let parts = || self.parts.iter().map(|(part, _)| part.approx).filter(|&part| part != 0.0);
        let total = self.total.approx;
        parts().count() > 1
            && self.parts.iter().all(|&(_, sign)| sign > 0)
            && parts().all(|part| part > 0.0)
            && parts().any(|part| part <= 1.1 * total)
            && parts().any(|part| part >= 0.9 * total)
    }

    /// Whether the total is between its least and its greatest part.
    pub fn lies_among_parts(&self) -> bool {
        let parts = || self.parts.iter().map(|(part, _)| part.value);
        parts().any(|part| part <= self.total.value) && parts().any(|part| part >= self.total.value)
    }

    /// Whether the parts come within half of the total.
    pub fn comes_near(&self) -> bool {
        self.addends() > 1 && (self.difference as f64).abs() < 0.5 * self.total.approx.abs()
    }

    /// The difference as a share of the larger of the total and its parts' sum.
    pub fn gap(&self) -> f64 {
        let (total, difference) = (self.total.approx, self.difference as f64);
        difference.abs() / total.abs().max((total - difference).abs()).max(f64::MIN_POSITIVE)
    }

    /// Whether no figure has more than three digits.
    pub fn is_short(&self) -> bool {
        self.figures().all(|figure| figure.approx.abs() < 1e3 * figure.unit)
    }

    /// Whether the total is printed as 100.
    pub fn totals_100(&self) -> bool {
        self.total.approx == 100.0 * self.total.unit * 10f64.powi(self.total.decimals as i32)
    }
}

/// The chance that figures of this size, in steps of `grain`, are just this far apart.
pub(crate) fn miss_chance(grain: f64, size: f64, gap: f64) -> f64 {
    (grain * (0.25 / size.max(gap) + 0.02 / gap)).min(0.5)
}

fn difference(total: &Figure, parts: &[(&Figure, i8)]) -> Option<i128> {
    let take = |rest: i128, &(part, sign): &(&Figure, i8)| {
        if sign > 0 { rest.checked_sub(part.value) } else { rest.checked_add(part.value) }
    };
    parts.iter().try_fold(total.value, take)
}

/// The sizes of the three largest terms, once pairs that cancel are set to zero.
fn largest(terms: &mut [f64]) -> [f64; 3] {
    if terms.len() <= FEW_TERMS {
        for at in 0..terms.len() {
            if let Some(other) = (0..at).find(|&other| terms[other] == -terms[at]) {
                (terms[at], terms[other]) = (0.0, 0.0);
            }
        }
    }
    terms
        .iter()
        .map(|term| term.abs())
        .fold([0.0; 3], |[a, b, c], size| [a.max(size), b.max(a.min(size)), c.max(b.min(size))])
}

/// Bits against unrelated terms of these sizes, in steps of `grain`, adding up to nothing.
pub(crate) fn surprise(terms: &mut [f64], grain: f64) -> f64 {
    let size = terms.iter().map(|term| term.abs()).fold(0.0, f64::max);
    let [first, _, third] = largest(terms);
    if third == 0.0 {
        return ((size / grain).log2() + 1.0).clamp(0.0, REPEAT_BITS);
    }
    // Large figures often agree in their leading digits for other reasons, so the digits above
    // the third largest figure count for less.
    let leading = (first / third).log2();
    (third / grain).log2().max(0.0) + 1.5 + leading.min(3.0 + 0.35 * leading)
}
