//! `hopsum._native`. It gives the command's own JSON and text, which the Python half makes into
//! typed results.

mod check;
mod error;
mod job;
mod qubo;
mod reading;
mod reconcile;
mod settings;
mod solve;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `hopsum` command, and gives its exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| hopsum_cli::run(arguments))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(check::check, module)?)?;
    module.add_function(wrap_pyfunction!(qubo::minimize, module)?)?;
    module.add_function(wrap_pyfunction!(reconcile::reconcile, module)?)?;
    module.add_function(wrap_pyfunction!(solve::solve, module)?)?;
    module.add_class::<check::Report>()?;
    module.add_class::<reconcile::Reconciliation>()
}
