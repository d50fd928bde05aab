//! The problems of a file: one of a list or a ledger, or one for each line of JSON Lines.

use std::num::NonZeroUsize;

use super::{LedgerOptions, Problem, json_lines, list};
use crate::{Error, Source};

/// What a file does not say about its problem. Start from the default and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ProblemOptions {
    /// The total to reach, written as the file writes amounts or plainly. JSON Lines take none.
    pub target: Option<String>,
    /// How far a sum may miss it: an amount, or a share of the target such as `2%`.
    pub tolerance: Option<String>,
    /// A program wrote those two, with a decimal point whatever the file has.
    pub is_plain: bool,
    /// The most amounts that an answer may have.
    pub max_parts: Option<NonZeroUsize>,
    /// How to read a list or a ledger.
    pub ledger: LedgerOptions,
}

/// Reads every problem in `source`. Show the user each one's [`warnings`](Problem::warnings).
///
/// # Errors
/// If the file, a row or an option cannot be read, or the sums could overflow.
pub fn read_problems(source: &Source, options: &ProblemOptions) -> Result<Vec<Problem>, Error> {
    // What is not text may still be a workbook.
    let text = hopsum_tables::decode(source.bytes(), options.ledger.encoding).unwrap_or_default();
    let mut problems = if json_lines::is_json(&text) {
        let refused = |cause| Error::Problem { name: source.name().to_owned(), cause };
        json_lines::read(&text, options).map_err(refused)?
    } else {
        drop(text);
        vec![list::read(source, options)?]
    };
    if let Some(most) = options.max_parts {
        problems.iter_mut().for_each(|it| it.sum = it.sum.clone().with_max_parts(most.get()));
    }
    Ok(problems)
}
