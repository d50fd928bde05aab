//! The page's options, under the names of the command's flags.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::str::FromStr;
use std::time::Duration;

use hopsum_api::solve::{ProblemOptions, SolveOptions};
use hopsum_api::{Amount, CheckOptions, LedgerOptions, ReconcileOptions, Run};
use hopsum_tables::NumberFormat;

use crate::Refusal;

/// As the command's `--limit`.
const MAX_ANSWERS: usize = 100;

/// One field of a form that was filled in.
struct Field {
    name: String,
    text: String,
}

impl Field {
    /// From a JSON object of texts.
    fn all(json: &str) -> Result<Vec<Self>, Refusal> {
        let fields: BTreeMap<String, String> = serde_json::from_str(json)?;
        Ok(fields.into_iter().map(|(name, text)| Self { name, text }).collect())
    }

    fn parsed<T: FromStr<Err: Display>>(&self) -> Result<T, Refusal> {
        self.text.parse().map_err(|cause| self.refused(&cause))
    }

    fn refused(&self, cause: &dyn Display) -> Refusal {
        format!("{}: {cause}", self.name).into()
    }
}

pub(crate) fn check_options(json: &str) -> Result<CheckOptions, Refusal> {
    let mut options = CheckOptions::default();
    let CheckOptions { read, audit, .. } = &mut options;
    for field in Field::all(json)? {
        match field.name.as_str() {
            "strict" => audit.strict = true,
            "no-ties" => audit.no_ties = true,
            "tolerance" => audit.tolerance = Some(rounding(&field)?),
            "pages" => read.pages = Some(field.parsed()?),
            "number-format" => read.number_format = Some(field.parsed()?),
            "encoding" => read.encoding = Some(field.parsed()?),
            "delimiter" => read.delimiter = Some(field.parsed()?),
            "password" => read.password = Some(field.text),
            _ => return Err(field.refused(&"there is no such option")),
        }
    }
    Ok(options)
}

fn rounding(field: &Field) -> Result<Amount, Refusal> {
    let amount = NumberFormat::default().parse(&field.text).ok().filter(|&it| it >= Amount::ZERO);
    amount.ok_or_else(|| field.refused(&"expected an amount of 0 or more"))
}

pub(crate) fn solve_options(
    json: &str,
    run: &mut Run,
) -> Result<(ProblemOptions, SolveOptions), Refusal> {
    let (mut problem, mut options) = (ProblemOptions::default(), SolveOptions::default());
    for field in Field::all(json)? {
        match field.name.as_str() {
            "target" => problem.target = Some(field.text),
            "tolerance" => problem.tolerance = Some(field.text),
            "max-parts" => problem.max_parts = Some(field.parsed()?),
            "all" => options.all = Some(MAX_ANSWERS),
            "nearest" => options.nearest = true,
            "time-limit" => run.time_limit = Duration::from_secs(field.parsed::<u32>()?.into()),
            name => set_reading(&mut problem.ledger, name, &field)?,
        }
    }
    Ok((problem, options))
}

pub(crate) fn reconcile_options(json: &str) -> Result<ReconcileOptions, Refusal> {
    let mut options = ReconcileOptions::default();
    let ReconcileOptions { left, right, matching, .. } = &mut options;
    for field in Field::all(json)? {
        match (field.name.as_str(), field.name.split_once('-')) {
            ("days", _) => matching.days = field.parsed()?,
            ("tolerance", _) => matching.tolerance = field.parsed()?,
            ("signs", _) => matching.signs = Some(field.parsed()?),
            (_, Some(("left", name))) => set_reading(left, name, &field)?,
            (_, Some(("right", name))) => set_reading(right, name, &field)?,
            (for_both, _) => {
                set_reading(left, for_both, &field)?;
                set_reading(right, for_both, &field)?;
            }
        }
    }
    Ok(options)
}

fn set_reading(options: &mut LedgerOptions, name: &str, field: &Field) -> Result<(), Refusal> {
    let text = Some(field.text.clone());
    match name {
        "amount" | "column" => options.amount = text,
        "debit" => options.debit = text,
        "credit" => options.credit = text,
        "direction" => options.direction = text,
        "date" => options.date = text,
        "reference" => options.reference = text,
        "name" => options.name = text,
        "description" => options.description = text,
        "sheet" => options.sheet = text,
        "where" => options.filters.push(field.parsed()?),
        "positive" => options.positive = Some(field.parsed()?),
        "currency" => options.currency = Some(field.parsed()?),
        "keep-totals" => options.keep_totals = true,
        "date-order" => options.date_order = Some(field.parsed()?),
        "number-format" => options.number_format = Some(field.parsed()?),
        "delimiter" => options.delimiter = Some(field.parsed()?),
        "encoding" => options.encoding = Some(field.parsed()?),
        _ => return Err(field.refused(&"there is no such option")),
    }
    Ok(())
}
