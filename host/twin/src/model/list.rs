//! A narrow core's reading of its [list of weights](crate::layout::narrow).

use crate::layout::narrow::WEIGHT_BITS;

#[derive(Default)]
pub(super) struct List {
    pub is_whole: bool,
    next_offset: usize,
    row: usize,
    column: usize,
}

impl List {
    /// Takes one byte into a square matrix of signed bytes.
    pub fn take(&mut self, offset: usize, byte: u8, matrix: &mut [u8], capacity: usize) {
        self.is_whole = offset == 0 || self.is_whole && offset == self.next_offset;
        self.next_offset = offset + 1;
        let gap = usize::from(byte >> WEIGHT_BITS);
        if offset == 0 || gap == 0 {
            self.row = if offset == 0 { 0 } else { (self.row + 1) % capacity };
            self.column = capacity - 1;
            matrix[self.row * capacity..][..capacity].fill(0);
        } else {
            self.column = (self.column + gap) % capacity;
            let weight = ((byte as i8) << (8 - WEIGHT_BITS) >> (8 - WEIGHT_BITS)) as u8;
            matrix[self.row * capacity + self.column] = weight;
            matrix[self.column * capacity + self.row] = weight;
        }
    }
}
