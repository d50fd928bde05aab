//! How many days usually lie between the two lists, as the sure matches show.

use std::ops::RangeInclusive;

use super::books::{Books, Id};
use super::candidate::{Candidate, Shape};

/// What is assumed at first counts as this many matches: the nearer the likelier, halved at this lag.
const ASSUMED_MATCHES: f64 = 4.0;
const ASSUMED_DAYS: f64 = 14.0;
/// The weight of a lag that is unknown.
const UNDATED: f64 = 1.0;
/// Lags beyond the last that has this weight are unusual.
const USUAL: f64 = 0.1;

pub struct Lags {
    /// For each lag in the window; about 1 for a typical one.
    weights: Vec<f64>,
    pub allowed: RangeInclusive<i32>,
    pub usual: RangeInclusive<i32>,
    pub commonest: i32,
}

impl Lags {
    pub fn learn(books: &Books, sure: &[&Candidate]) -> Self {
        let (days, length) = (books.days, 2 * books.days as usize + 1);
        let mut counts = vec![0.0f64; length];
        for candidate in sure.iter().filter(|it| it.shape != Shape::ManyToMany) {
            let share = 1.0 / (candidate.lines.len() - 1) as f64;
            for lag in candidate.parts().filter_map(|part| books.lag(candidate.anchor, part)) {
                counts[(lag + days) as usize] += share;
            }
        }
        let lag_at = |index: usize| index as i32 - days;
        let assumed = |index: usize| 1.0 / (1.0 + f64::from(lag_at(index).abs()) / ASSUMED_DAYS);
        let scale = ASSUMED_MATCHES / (0..length).map(assumed).sum::<f64>();
        let mut weights: Vec<f64> = (0..length).map(|index| scale * assumed(index)).collect();
        for (index, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0.0) {
            // A lag that is long, or seldom seen, speaks for its neighbours too.
            let blur =
                ((2.0 + f64::from(lag_at(index).abs()) / 2.0) / count.max(1.0).sqrt()) as usize;
            let near = &mut weights[index.saturating_sub(blur)..(index + blur + 1).min(length)];
            let each = count / near.len() as f64;
            near.iter_mut().for_each(|weight| *weight += each);
        }
        let typical = weights.iter().map(|it| it * it).sum::<f64>() / weights.iter().sum::<f64>();
        weights.iter_mut().for_each(|weight| *weight /= typical);
        let is_usual = |weight: &f64| *weight >= USUAL;
        let (first, last) = (weights.iter().position(is_usual), weights.iter().rposition(is_usual));
        let commonest = (0..length).max_by(|&a, &b| weights[a].total_cmp(&weights[b]));
        Self {
            allowed: -days..=days,
            usual: first.map_or(-days, lag_at)..=last.map_or(days, lag_at),
            commonest: commonest.map_or(0, lag_at),
            weights,
        }
    }

    /// How well the dates of two lines of different sides fit. Nil outside the window.
    pub fn weight(&self, books: &Books, one: Id, other: Id) -> f64 {
        books.lag(one, other).map_or(UNDATED, |lag| {
            self.weights.get((lag + books.days) as usize).copied().unwrap_or(0.0)
        })
    }
}
