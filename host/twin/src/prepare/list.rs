//! A matrix as a narrow core's [list of weights](crate::layout::narrow).

use crate::layout::narrow::{FIELD_FRACTION, WEIGHT_BITS};

const NEXT_ROW: u8 = 0;
const MAX_GAP: usize = u8::MAX as usize >> WEIGHT_BITS;

/// One byte for each row and each weight that is not zero, and one for each long run of zeros.
/// `weights` are in the units of a field.
pub(super) fn encode(weights: &[Vec<i64>]) -> Vec<u8> {
    let entry = |gap: usize, weight: i64| {
        (gap << WEIGHT_BITS) as u8 | (weight >> FIELD_FRACTION).rem_euclid(1 << WEIGHT_BITS) as u8
    };
    let mut list = Vec::new();
    for (row, weights) in weights.iter().enumerate() {
        list.push(NEXT_ROW);
        let mut passed = 0;
        for (column, &weight) in (1..).zip(&weights[..row]).filter(|&(_, &weight)| weight != 0) {
            while column - passed > MAX_GAP {
                list.push(entry(MAX_GAP, 0));
                passed += MAX_GAP;
            }
            list.push(entry(column - passed, weight));
            passed = column;
        }
    }
    list
}
