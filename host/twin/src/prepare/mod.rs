//! From a problem to a job, and from the job's report to an answer.

mod cooling;
mod dense;
mod list;
mod restarts;
mod scale;
mod strategy;
mod subset;
mod walk;
mod wall;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

pub(crate) use dense::DenseJob;
pub(crate) use subset::SubsetJob;

/// Seeds for the core's generator, which would never leave zero.
pub(crate) fn seeds(seed: u64) -> impl FnMut() -> u32 {
    let mut rng = SplitMix64::seed_from_u64(seed);
    move || rng.random::<u32>().max(1)
}
