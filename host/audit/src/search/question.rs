//! States the search for a total's parts as a subset-sum problem.

use hopsum_solve::SolveError;
use hopsum_solve::subset::SubsetSum;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::footing::Term;
use crate::layout::View;
use crate::weights::evidence::MARGIN;

/// At most this many tracks are combined.
const MAX_TRACKS: usize = 6;

/// How widely a total's parts are sought.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    /// The odds, in bits, that the line is a total of scattered parts.
    pub odds: f64,
    /// A question has at most 2 to this power subsets.
    pub limit: f64,
    /// Whether each line is offered with both signs.
    pub subtracts: bool,
}

/// Which of these terms make this total?
pub(super) struct Question {
    pub total: usize,
    /// The logarithm of the number of subsets that may answer it.
    pub price: f64,
    odds: f64,
    terms: Vec<Term>,
    amounts: Vec<i128>,
    target: i128,
    max_parts: usize,
}

impl Question {
    /// The questions that a total's digits can pay for: in all its tracks at once, and then in some
    /// of them, so that one mistake hides nothing.
    pub fn all(
        view: &View<'_>,
        total: usize,
        pool: &[usize],
        scope: Scope,
        seed: u64,
    ) -> Vec<Self> {
        let is_amount = |&track: &usize| {
            !view.tracks[track].rate
                && view.get(total, track).is_some_and(|f| f.value != 0 && !f.percent)
        };
        let tracks: Vec<usize> =
            view.sample.iter().copied().filter(is_amount).take(MAX_TRACKS).collect();
        let mut choices = vec![tracks.clone()];
        match tracks[..] {
            _ if scope.subtracts => {}
            [] | [_] => {}
            [a, b, c] => choices.extend([vec![a, b], vec![b, c], vec![a, c]]),
            _ => choices.extend(tracks.chunks(tracks.len().div_ceil(2)).map(<[_]>::to_vec)),
        }
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let ask = |tracks: &Vec<usize>| {
            Self::new(view, total, pool, &weights(view, pool, tracks, &mut rng), scope)
        };
        choices.iter().filter_map(ask).collect()
    }

    /// The paper's question, in a view of one track.
    pub fn plain(view: &View<'_>, total: usize, pool: &[usize]) -> Option<Self> {
        Self::new(
            view,
            total,
            pool,
            &[(0, 1)],
            Scope { odds: 0.0, limit: f64::INFINITY, subtracts: false },
        )
    }

    /// `None` if any answer could be a coincidence.
    fn new(
        view: &View<'_>,
        total: usize,
        pool: &[usize],
        weights: &[(usize, i128)],
        Scope { odds, limit, subtracts }: Scope,
    ) -> Option<Self> {
        let signs: &[i8] = if subtracts { &[1, -1] } else { &[1] };
        let tracks = || weights.iter().map(|&(track, _)| track);
        let combined = |line: usize| -> i128 {
            weights.iter().filter_map(|&(track, w)| Some(view.get(line, track)?.value * w)).sum()
        };
        let target = combined(total);
        // Where nothing is negative, no part is larger than its total.
        let only_adds =
            |&track: &usize| !subtracts && pool.iter().all(|&l| view.approx(l, track) >= 0.0);
        let bounded: Vec<usize> = tracks().filter(only_adds).collect();
        let fits = |line| {
            bounded.iter().all(|&track| view.approx(line, track) <= view.approx(total, track))
        };
        let lines = pool.iter().copied().filter(|&line| fits(line));
        let lines = lines.filter(|&line| ![0, target, -target].contains(&combined(line)));
        let terms: Vec<Term> =
            lines.flat_map(|line| signs.iter().map(move |&s| (line, s))).collect();

        let figures = tracks().filter_map(|track| view.get(total, track)).filter(|f| f.value != 0);
        let digits: f64 = figures.map(|figure| (figure.approx.abs() / figure.unit).log2()).sum();
        let affordable = (digits + odds - MARGIN).min(limit);
        let prices = (1..).zip(prices(terms.len())).take_while(|&(_, price)| price <= affordable);
        let (max_parts, price) = prices.last().filter(|&(parts, _)| parts > 1)?;
        let amounts = terms.iter().map(|&(line, sign)| combined(line) * i128::from(sign)).collect();
        Some(Self { total, price, odds, terms, amounts, target, max_parts })
    }

    pub fn problem(&self) -> Result<SubsetSum, SolveError> {
        let narrow = |amount: i128| i64::try_from(amount).map_err(|_| SolveError::Overflow);
        let amounts =
            self.amounts.iter().map(|&amount| narrow(amount)).collect::<Result<_, _>>()?;
        Ok(SubsetSum::new(amounts, narrow(self.target)?)?.with_max_parts(self.max_parts))
    }

    /// The terms of an answer, without lines that it both adds and subtracts.
    pub fn terms(&self, indices: &[usize]) -> Vec<Term> {
        let terms: Vec<Term> = indices.iter().map(|&at| self.terms[at]).collect();
        terms.iter().copied().filter(|&(line, sign)| !terms.contains(&(line, -sign))).collect()
    }

    /// The odds, in bits, of one answer with this many parts.
    pub fn prior(&self, parts: usize) -> f64 {
        self.odds - prices(self.terms.len()).take(parts).last().unwrap_or(self.price)
    }
}

/// The logarithms of the numbers of subsets with up to 1, 2, 3... of `count` terms.
fn prices(count: usize) -> impl Iterator<Item = f64> {
    (0..count).scan((1.0, 0.0), move |(exactly, up_to): &mut (f64, f64), parts| {
        *exactly *= (count - parts) as f64 / (parts + 1) as f64;
        *up_to += *exactly;
        Some(up_to.log2())
    })
}

/// A random weight for each track, as large as the engines' 62 bits allow. A subset that makes the
/// weighted total then almost surely makes the total in every track.
fn weights(
    view: &View<'_>,
    pool: &[usize],
    tracks: &[usize],
    rng: &mut Xoshiro256PlusPlus,
) -> Vec<(usize, i128)> {
    let size =
        |&track: &usize| pool.iter().map(|&line| view.approx(line, track).abs()).sum::<f64>();
    let room = 2f64.powi(59) / tracks.iter().map(size).sum::<f64>();
    let largest = if tracks.len() > 1 { room.clamp(1.0, 65536.0) as u32 } else { 1 };
    tracks.iter().map(|&track| (track, rng.random_range(1..=largest).into())).collect()
}
