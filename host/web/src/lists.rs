//! `solve` and `reconcile`, for the second tab.

use hopsum_api::solve::{SOLVE_TIME_LIMIT, read_problems};
use hopsum_api::{Auto, RECONCILE_TIME_LIMIT, Reconciliation, TextOptions};
use serde_json::json;
use wasm_bindgen::prelude::*;

use crate::{Input, Refusal, observed_run, progress, settings};

/// As JSON: for each problem in the list, the command's text and JSON, and its warnings.
#[wasm_bindgen]
pub fn solve(list: Input, settings: &str) -> Result<String, Refusal> {
    let mut run = observed_run(SOLVE_TIME_LIMIT);
    let (reading, options) = settings::solve_options(settings, &mut run)?;
    let mut answers = Vec::new();
    for problem in read_problems(&list.0, &reading)? {
        progress(&problem.title());
        let answer = hopsum_api::solve::solve(&problem, &options, &Auto::default(), &run)?;
        let of_reading = problem.warnings.iter().map(ToString::to_string);
        let warnings: Vec<_> = of_reading.chain(answer.outcome.warnings.iter().cloned()).collect();
        answers.push(json!({
            "isSolved": answer.is_solved(),
            "text": answer.to_string(),
            "json": answer.to_json(),
            "warnings": warnings,
        }));
    }
    Ok(serde_json::Value::Array(answers).to_string())
}

/// Two lists that were matched.
#[wasm_bindgen]
pub struct Reconciled(Reconciliation);

#[wasm_bindgen]
impl Reconciled {
    /// Matches as the command does. `settings` is a JSON object of its flags and their values.
    #[wasm_bindgen(constructor)]
    pub fn new(left: Input, right: Input, settings: &str) -> Result<Self, Refusal> {
        let options = settings::reconcile_options(settings)?;
        let run = observed_run(RECONCILE_TIME_LIMIT);
        Ok(Self(hopsum_api::reconcile(&left.0, &right.0, &options, &Auto::default(), &run)?))
    }

    /// The result in the format with this file extension.
    pub fn write(&self, extension: &str) -> Result<Vec<u8>, Refusal> {
        let mut bytes = Vec::new();
        match extension {
            "xlsx" => self.0.write_xlsx(&mut bytes)?,
            "json" => self.0.write_json(&mut bytes)?,
            "txt" => self.0.write_text(&mut bytes, TextOptions::default())?,
            _ => return Err(format!("{extension} is not a format of reconciliations").into()),
        }
        Ok(bytes)
    }
}
