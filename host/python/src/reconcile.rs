//! `hopsum.reconcile`

use hopsum_api::{MatchOptions, RECONCILE_TIME_LIMIT, ReconcileOptions, TextOptions};
use pyo3::prelude::*;

use crate::error::unwritten;
use crate::job::{Input, perform, written};
use crate::reading::Reading;
use crate::settings::Settings;

#[pyclass(frozen, module = "hopsum._native")]
pub struct Reconciliation(hopsum_api::Reconciliation);

#[pyfunction]
pub fn reconcile(
    py: Python<'_>,
    left: (Input, Reading),
    right: (Input, Reading),
    mut settings: Settings,
) -> PyResult<Reconciliation> {
    let mut options = ReconcileOptions::default();
    (options.left, options.right) = (left.1.options()?, right.1.options()?);
    options.matching.days = settings.take("days")?.unwrap_or(MatchOptions::DEFAULT_DAYS);
    options.matching.tolerance = settings.take("tolerance")?.unwrap_or_default();
    options.matching.signs = settings.take("signs")?;
    let ((engine, run), left, right) = (settings.search(RECONCILE_TIME_LIMIT)?, left.0, right.0);
    perform(py, run, move |run, warn| {
        let (left, right, solver) = (left.load()?, right.load()?, engine.subset_solver(warn)?);
        let result = hopsum_api::reconcile(&left, &right, &options, &*solver, run)?;
        result.warnings.iter().cloned().for_each(warn);
        Ok(Reconciliation(result))
    })
}

#[pymethods]
impl Reconciliation {
    fn json(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        Ok(py.detach(|| written(|out| self.0.write_json(out)))?)
    }

    fn text(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        Ok(py.detach(|| written(|out| self.0.write_text(out, TextOptions::default())))?)
    }

    fn xlsx(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        py.detach(|| written(|out| self.0.write_xlsx(out))).map_err(unwritten)
    }

    fn is_settled(&self) -> bool {
        self.0.is_settled()
    }
}
