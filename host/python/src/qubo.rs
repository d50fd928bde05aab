//! What `hopsum.dimod` samples with.

use std::num::NonZeroUsize;

use hopsum_api::{Error, Run};
use hopsum_solve::qubo::{Goal, Qubo};
use pyo3::prelude::*;

use crate::job::perform;
use crate::settings::Settings;

/// A term as NumPy packs it: two indices as `<u4`, and a coefficient as `<f8`.
const TERM_BYTES: usize = 16;

/// The best distinct assignments at a byte a variable, their number, the engine's name, and
/// whether the first is proved to be the best.
type Samples = (Vec<u8>, usize, &'static str, bool);

#[pyfunction]
pub fn minimize(
    py: Python<'_>,
    variables: usize,
    terms: Vec<u8>,
    mut settings: Settings,
) -> PyResult<Samples> {
    let mut goal = Goal::default();
    goal.samples = settings.take("samples")?.unwrap_or(NonZeroUsize::MIN);
    goal.stop_at = settings.take("stop_at")?;
    let effort = settings.take("effort")?;
    let (engine, mut run) = settings.search(Run::default().time_limit)?;
    run.effort = effort;
    perform(py, run, move |run, warn| {
        let problem = Qubo::new(variables, terms.as_chunks().0.iter().map(term))
            .map_err(|cause| Error::Options(cause.to_string()))?;
        let outcome = engine.qubo_solver(warn)?.solve(&problem, &goal, run)?;
        outcome.warnings.into_iter().for_each(warn);
        let values = outcome.samples.iter().flat_map(|it| &it.assignment).map(|&set| u8::from(set));
        Ok((values.collect(), outcome.samples.len(), outcome.backend, outcome.optimal))
    })
}

fn term(bytes: &[u8; TERM_BYTES]) -> (usize, usize, f64) {
    let bits = u128::from_le_bytes(*bytes);
    (bits as u32 as usize, (bits >> 32) as u32 as usize, f64::from_bits((bits >> 64) as u64))
}
