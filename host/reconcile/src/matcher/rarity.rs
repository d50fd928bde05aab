//! How unlikely an unrelated line is to have a given amount.
//!
//! That is about 3.3 bits a digit, but the lists themselves have the last word: an amount is common
//! if it is repeated, or if many amounts of its size are as round as it is.

use std::collections::HashMap;

/// The amounts on either hand that the density is taken from.
const NEIGHBOURS: usize = 8;
/// Amounts are taken to spread over no more than a factor of `e` to this power.
const WIDEST_SPREAD: f64 = 10.0;

/// The bits for each amount of each list.
pub fn of_each(amounts: &[Vec<i64>; 2]) -> [Vec<f64>; 2] {
    let spreads = [1, -1].map(|sign| amounts.each_ref().map(|list| Spread::new(list, sign)));
    let bits = |&amount: &i64| {
        let [left, right] = &spreads[usize::from(amount < 0)];
        -left.chance(amount.abs()).max(right.chance(amount.abs())).min(1.0).log2()
    };
    amounts.each_ref().map(|list| list.iter().map(bits).collect())
}

/// 1, 5, 10, 50, ..., as far as they divide `size`.
fn grains(size: i64) -> impl Iterator<Item = i64> {
    let all =
        (0..36).map(|step: u32| 10i64.pow(step / 2) * if step.is_multiple_of(2) { 1 } else { 5 });
    all.take_while(move |grain| size % grain == 0)
}

/// The sizes of one list's amounts of one sign.
struct Spread {
    lines: f64,
    repeats: HashMap<i64, u32>,
    /// For each grain, the distinct sizes that are multiples of it, ascending.
    multiples: Vec<Vec<i64>>,
}

impl Spread {
    fn new(amounts: &[i64], sign: i64) -> Self {
        let mut sizes: Vec<i64> = amounts.iter().map(|x| x * sign).filter(|&x| x > 0).collect();
        sizes.sort_unstable();
        let (mut repeats, mut multiples) = (HashMap::new(), Vec::<Vec<i64>>::new());
        for equal in sizes.chunk_by(|a, b| a == b) {
            if equal.len() > 1 {
                repeats.insert(equal[0], equal.len() as u32 - 1);
            }
            for (step, _) in grains(equal[0]).enumerate() {
                multiples.resize(multiples.len().max(step + 1), Vec::new());
                multiples[step].push(equal[0]);
            }
        }
        Self { lines: sizes.len() as f64, repeats, multiples }
    }

    /// One line of this size is left out, as it may be the very match that is being judged.
    fn chance(&self, size: i64) -> f64 {
        if size == 0 || self.lines == 0.0 {
            return f64::from(size == 0);
        }
        let repeated = self.repeats.get(&size).map_or(0.0, |&n| f64::from(n) / (self.lines - 1.0));
        let by_grain = grains(size).enumerate().map(|(step, grain)| {
            let unseen = if step == 0 { 1.0 } else { 2.0 / (self.lines + 1.0) } / WIDEST_SPREAD;
            let seen = self.multiples.get(step).map_or(0.0, |sizes| self.density(sizes, size));
            seen.max(unseen) * grain as f64 / size as f64
        });
        by_grain.fold(repeated, f64::max)
    }

    /// The share of all lines that `sizes` have near `size`, for each factor of `e`.
    fn density(&self, sizes: &[i64], size: i64) -> f64 {
        let (smaller, rest) = sizes.split_at(sizes.partition_point(|&other| other < size));
        let larger = rest.strip_prefix(&[size]).unwrap_or(rest);
        let smaller = &smaller[smaller.len().saturating_sub(NEIGHBOURS)..];
        let larger = &larger[..larger.len().min(NEIGHBOURS)];
        let (low, high) = (smaller.first().unwrap_or(&size), larger.last().unwrap_or(&size));
        let width = ((high - low + 1) as f64 / *low as f64).ln_1p();
        let count = (smaller.len() + larger.len()) as f64;
        // One or two that happen to be close, as after a fee, are no crowd.
        count / self.lines / width.max(1.0 - count / NEIGHBOURS as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_count_and_zeros_and_repeats_do_not() {
        let mut list: Vec<i64> = (1..400).map(|i| 10_007 + i * i * 13).collect();
        list.extend((1..40).map(|i| i * 10_000));
        list.extend([4_999; 100]);
        list.push(123_457);
        let [bits, _] = of_each(&[list.clone(), list.clone()]);
        let of = |amount| bits[list.iter().position(|&it| it == amount).unwrap()];
        assert!((16.0..20.0).contains(&of(123_457)), "{}", of(123_457));
        assert!((8.0..10.0).contains(&of(120_000)), "{}", of(120_000));
        assert!((2.0..3.0).contains(&of(4_999)), "{}", of(4_999));
    }
}
