//! `hopsum.solve`

use std::num::NonZeroUsize;

use hopsum_api::solve::{Problem, ProblemOptions, SOLVE_TIME_LIMIT, SolveOptions, read_problems};
use hopsum_api::{Amount, Error};
use hopsum_ledger::NumberFormat;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::job::{Input, perform};
use crate::reading::Reading;
use crate::settings::Settings;

#[derive(FromPyObject)]
pub enum Amounts {
    Listed(Vec<String>),
    Ledger(Input, Reading),
}

type Load = Box<dyn FnOnce() -> Result<Problem, Error> + Send>;

/// The answer's JSON and its text.
#[pyfunction]
pub fn solve(
    py: Python<'_>,
    amounts: Amounts,
    target: String,
    mut settings: Settings,
) -> PyResult<(String, String)> {
    let (mut problem, mut options) = (ProblemOptions::default(), SolveOptions::default());
    problem.tolerance = settings.take("tolerance")?;
    problem.max_parts = settings.take("max_parts")?;
    options.all = settings.take("limit")?.map(NonZeroUsize::get);
    options.nearest = settings.switch("nearest")?;
    let load = match amounts {
        Amounts::Listed(amounts) => listed(&amounts, &target, problem)?,
        Amounts::Ledger(input, reading) => {
            (problem.target, problem.ledger) = (Some(target), reading.options()?);
            problem.is_plain = true;
            // With a target, a file that is read at all has one problem.
            Box::new(move || read_problems(&input.load()?, &problem)?.pop().ok_or(Error::Bug))
        }
    };
    let (engine, run) = settings.search(SOLVE_TIME_LIMIT)?;
    perform(py, run, move |run, warn| {
        let problem = load()?;
        problem.warnings.iter().for_each(|warning| warn(warning.to_string()));
        let answer =
            hopsum_api::solve::solve(&problem, &options, &*engine.subset_solver(warn)?, run)?;
        answer.outcome.warnings.iter().cloned().for_each(warn);
        Ok((answer.to_json(), answer.to_string()))
    })
}

fn listed(amounts: &[String], target: &str, options: ProblemOptions) -> PyResult<Load> {
    let amounts =
        amounts.iter().enumerate().map(|(i, it)| amount(it, &format_args!("amounts[{i}]")));
    let (amounts, target) = (amounts.collect::<PyResult<Vec<_>>>()?, amount(target, &"target")?);
    Ok(Box::new(move || {
        let tolerance = options.tolerance.map(|text| text.parse()).transpose()?.unwrap_or_default();
        let mut problem = Problem::of_amounts("amounts", &amounts, target, tolerance)?;
        if let Some(most) = options.max_parts {
            problem.sum = problem.sum.with_max_parts(most.get());
        }
        Ok(problem)
    }))
}

fn amount(text: &str, name: &dyn std::fmt::Display) -> PyResult<Amount> {
    let refused = |cause| PyValueError::new_err(format!("{name}: {text} {cause}"));
    NumberFormat::Point.parse(text).map_err(refused)
}
