//! Where a job and its result lie in a core's address space: one definition for the gateware,
//! the twin and the host.
//!
//! Everything is in little-endian words of 8 bytes, apart from the dense engine's weights and
//! fields. The schedule grows down from the registers and the items grow up from them, so a job
//! is one run of bytes. Each register word and each field is shifted in, and so must be written
//! whole. docs/core.md draws the map.

/// Stages that a schedule may have. Stage `i` is the word `i + 1` below [`REGISTERS`].
pub const MAX_STAGES: usize = 61;
/// Written: three words that hold the [`register`]s.
pub const REGISTERS: u32 = ITEMS - 24;
/// Written: the amounts of a subset sum, or the first local fields of a QUBO.
pub const ITEMS: u32 = 1 << 16;
/// Written: the weights, in bands of [`BAND_ROWS`] rows, each band column by column. The core
/// stores each weight on both sides of the diagonal, so one triangle is enough.
pub const WEIGHTS: u32 = 1 << 23;
/// Rows in a band of weights.
pub const BAND_ROWS: usize = 8;

/// Read: two words that hold the [`report`].
pub const REPORT: u32 = STATE - 16;
/// Read: the best state.
pub const STATE: u32 = 1 << 16;
/// Read, in a core with several rings: their reports and states, interleaved. Ring `r` shows its
/// address `a` at `RINGS + a × stride + r`, where the stride is the next power of two of the rings.
pub const RINGS: u32 = 1 << 23;

/// Bits in the step and cycle counters.
pub const COUNTER_BITS: usize = 48;
/// The fewest amounts in a job. A state bit takes this many trials to get back to the lanes.
pub const MIN_AMOUNTS: usize = 4;
/// A dense engine's heat, and the size of any local field, stay below 2 to the power of the
/// weights' width plus this.
pub const HEAT_HEADROOM: usize = 11;

/// The numbers of a narrow core, and the list in which it takes its weights.
///
/// The list is written from [`WEIGHTS`] up and walks the lower triangle. A byte with a gap of zero
/// begins the next row, and clears it. Any other moves that many columns on, from just before
/// the first, and stores its weight there and across the diagonal. The first byte begins row 0.
pub mod narrow {
    /// The low bits of a byte of the list: a weight from -2 to 1. The gap is above them.
    pub const WEIGHT_BITS: usize = 2;
    /// Bits in a local field.
    pub const FIELD_BITS: usize = 16;
    /// Bits of a field that lie below a weight's lowest.
    pub const FIELD_FRACTION: usize = 2;
    /// Bits in the heat.
    pub const HEAT_BITS: usize = 19;
    /// Bits of the heat that lie below a field's lowest.
    pub const HEAT_FRACTION: usize = 8;
}

/// Bit offsets in the registers' words.
pub mod register {
    /// First word, 32 bits: the first random number. Not zero.
    pub const SEED: usize = 0;
    /// First word, 16 bits: the number of items.
    pub const SIZE: usize = 32;
    /// First word, 16 bits, subset sum: one more than the most parts.
    pub const ROOM: usize = 48;
    /// Second word, 48 bits: the number of the last step, counted from 0.
    pub const LAST_STEP: usize = 0;
    /// Second word, 8 bits, subset sum: the number of items modulo the lanes.
    pub const TURN: usize = 48;
    /// Third word, 64 bits: the run stops at an energy below this.
    pub const BAR: usize = 0;
}

/// Bit offsets in a stage's word.
pub mod stage {
    /// 16 bits, not zero: items (subset sum) or steps (dense) until the next stage.
    pub const DURATION: usize = 0;
    /// 16 bits, subset sum: only items below this index may be kicked.
    pub const LEVEL: usize = 16;
    /// 8 bits, subset sum: the chance, in 512ths, of kicking an item into the subset.
    pub const ADD_ODDS: usize = 32;
    /// 8 bits, subset sum: the chance, in 512ths, of kicking an item out.
    pub const DROP_ODDS: usize = 40;
    /// 1 bit, subset sum: drop every item and add none, which restarts the search.
    pub const CLEAR: usize = 48;
    /// 47 bits, dense: the step of the noise and of the escape offset.
    pub const HEAT: usize = 16;
    /// 1 bit: the schedule begins again after this stage.
    pub const LAST: usize = 63;
}

/// Bit offsets in an amount's word, above its magnitude.
pub mod amount {
    /// The item is padding and is never added.
    pub const INERT: usize = 62;
    /// The amount is negative.
    pub const NEGATIVE: usize = 63;
}

/// Bit offsets in the report's words.
pub mod report {
    /// First word, 48 bits: steps taken.
    pub const STEPS: usize = 0;
    /// First word, 16 bits, subset sum: bit `b` of the best state belongs to the item
    /// `ORIGIN + ORIGIN_LAG - b`, modulo the number of items.
    pub const ORIGIN: usize = 48;
    /// First word, 1 bit, narrow: each byte of the list of weights came once and in its turn.
    /// It can be read before a run.
    pub const LIST_IS_WHOLE: usize = 48;
    /// Items that the feed has moved on by the time that it notes the origin.
    pub const ORIGIN_LAG: usize = 3;
    /// Second word, 48 bits: clock cycles taken.
    pub const CYCLES: usize = 0;
    /// Second word, 1 bit: there is a best state.
    pub const FOUND: usize = 48;
}
