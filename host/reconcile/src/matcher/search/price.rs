//! The chance of one choice of parts from a pool. The chances of all choices add up to 1 at most.

/// The shares of the two ways to choose: any lines, or lines that follow each other.
const ANY: f64 = 0.75;
const IN_A_ROW: f64 = 0.25;

/// `weights` says how well each line's date fits, and `chosen` ascends. No choice has fewer than
/// `least` lines.
pub fn chance(weights: &[f64], chosen: &[usize], least: usize) -> f64 {
    let (n, k) = (weights.len() as f64, chosen.len());
    // Sizes from `least` up have chances of 1/2, 1/6, 1/12, ..., as far as the pool allows.
    let (step, sizes) = ((k + 1 - least) as f64, n + 1.0 - least as f64);
    let of_size = (sizes + 1.0) / sizes / (step * (step + 1.0));
    let among_size = chosen.iter().map(|&i| weights[i]).product::<f64>() / all_products(weights, k);
    let any = if among_size.is_finite() { of_size * among_size } else { 0.0 };
    let is_row = chosen[k - 1] - chosen[0] == k - 1;
    let in_a_row = if is_row { 2.0 / (sizes * (sizes + 1.0)) } else { 0.0 };
    let best_date = chosen.iter().map(|&i| weights[i]).fold(0.0, f64::max);
    (ANY * any + IN_A_ROW * in_a_row) * best_date.min(1.0)
}

/// The sum of the products of every `k` weights.
fn all_products(weights: &[f64], k: usize) -> f64 {
    let mut sums = vec![0.0; k + 1];
    sums[0] = 1.0;
    for weight in weights {
        (1..=k).rev().for_each(|size| sums[size] += weight * sums[size - 1]);
    }
    sums[k]
}

/// The most parts out of `n` for which there are no more than `2^bits` choices, and how many there are.
pub fn affordable(n: usize, bits: f64) -> (usize, f64) {
    let (mut of_size, mut all) = (1.0, 0.0);
    for k in 1..=n {
        of_size *= (n + 1 - k) as f64 / k as f64;
        if all + of_size > bits.exp2() {
            return (k - 1, all);
        }
        all += of_size;
    }
    (n, all)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chances_of_all_choices_add_up_to_one() {
        let weights = [1.0, 3.0, 1.5, 1.0, 2.0, 1.2, 1.0];
        for least in 1..=3 {
            let choices = (0u32..1 << 7).filter(|bits| bits.count_ones() as usize >= least);
            let choices =
                choices.map(|bits| (0..7).filter(|i| bits >> i & 1 == 1).collect::<Vec<_>>());
            let all: f64 = choices.map(|chosen| chance(&weights, &chosen, least)).sum();
            assert!((all - 1.0).abs() < 1e-9, "{all}");
        }
    }

    #[test]
    fn more_lines_afford_fewer_parts() {
        assert_eq!(affordable(10, 10.0), (10, 1023.0));
        assert_eq!(affordable(40, 10.0), (2, 820.0));
        assert_eq!(affordable(2000, 10.0).0, 0);
    }
}
