//! A checked report, and all that the page asks of it afterwards.

use hopsum_api::{Auto, CHECK_TIME_LIMIT, Error, ReadError, Report, Review, Source};
use hopsum_report::ViewerPart;
use serde_json::json;
use wasm_bindgen::prelude::*;

use crate::{Input, Refusal, observed_run, settings};

/// A report, with what it takes to mark a copy.
#[wasm_bindgen]
pub struct Checked {
    report: Report,
    source: Source,
    password: Option<String>,
}

/// A file to download.
#[wasm_bindgen(getter_with_clone)]
pub struct Written {
    /// Its content.
    pub bytes: Vec<u8>,
    /// What the user must be told about it.
    pub warnings: Vec<String>,
}

#[wasm_bindgen]
impl Checked {
    /// Checks as the command does. `settings` is a JSON object of its flags and their values.
    #[wasm_bindgen(constructor)]
    pub fn new(report: Input, prior: Option<Input>, settings: &str) -> Result<Self, Refusal> {
        let mut options = settings::check_options(settings)?;
        options.prior = prior.map(|prior| prior.0);
        let (source, run) = (report.0, observed_run(CHECK_TIME_LIMIT));
        let report =
            hopsum_api::check(&source, &options, &Auto::default(), &run).map_err(refusal)?;
        Ok(Self { report, source, password: options.read.password })
    }

    /// One of the pieces that the page is made of, without the reviewer's words.
    pub fn part(&mut self, name: &str) -> Result<String, Refusal> {
        self.report.apply_review(&Review::default());
        Ok(self.report.viewer_part(match name {
            "findings" => ViewerPart::Findings,
            "tables" => ViewerPart::Tables,
            "marks" => ViewerPart::Marks,
            "prior-tables" => ViewerPart::PriorTables,
            "prior-marks" => ViewerPart::PriorMarks,
            _ => return Err(format!("{name} is not a part of the page").into()),
        }))
    }

    /// As JSON: what a review file says of each finding, under the key that it has in this draft.
    pub fn decisions(&mut self, review: &str) -> Result<String, Refusal> {
        self.report.apply_review(&Review::from_json(review.as_bytes())?);
        let decisions = self.report.findings().into_iter().map(|it| {
            json!({"key": it.key, "decision": it.decision.name(), "note": it.note, "headline": it.headline})
        });
        Ok(serde_json::Value::Array(decisions.collect()).to_string())
    }

    /// The report in the format with this file extension, with the notes of a review file.
    pub fn write(&mut self, extension: &str, review: &str) -> Result<Written, Refusal> {
        self.report.apply_review(&Review::from_json(review.as_bytes())?);
        let (report, mut bytes, mut warnings) = (&self.report, Vec::new(), Vec::new());
        match extension {
            "pdf" => {
                let (original, password) = (self.source.bytes(), self.password.as_deref());
                warnings = report.write_pdf_with_warnings(original, password, &mut bytes)?;
            }
            "xlsx" => report.write_xlsx(&mut bytes)?,
            "html" => report.write_html(&mut bytes)?,
            "json" => report.write_json(&mut bytes)?,
            _ => return Err(format!("{extension} is not a format of reports").into()),
        }
        Ok(Written { bytes, warnings })
    }
}

/// Refuses what is no review file, and gives a review file back with every field filled in.
#[wasm_bindgen(js_name = readReview)]
pub fn read_review(file: Input) -> Result<String, Refusal> {
    let review = Review::from_json(file.0.bytes());
    Ok(review.map_err(|cause| format!("{}: {cause}", file.0.name()))?.to_json())
}

fn refusal(error: Error) -> Refusal {
    let message = match &error {
        // The library's own words name a flag of the command.
        Error::Read { name, cause: ReadError::PasswordNeeded } => {
            format!("{name} is protected by a password")
        }
        Error::Read { cause: ReadError::WrongPassword, .. } => error.to_string(),
        _ => return error.into(),
    };
    Refusal { message, wants_password: true }
}
