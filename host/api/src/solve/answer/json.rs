//! An answer as one line of JSON. Outside scripts rely on these names.

use hopsum_ledger::Side;
use hopsum_solve::subset::Status;
use serde::{Serialize, Serializer};

use super::{Answer, PROBABLY_CHANCE};
use crate::solve::neighbours::Places;

#[derive(Serialize)]
struct Line<'a> {
    name: &'a str,
    group: Option<&'a str>,
    status: &'static str,
    #[serde(flatten)]
    solution: Subset<'a>,
    #[serde(flatten)]
    chance: Option<Chance>,
    #[serde(flatten)]
    rivals: Option<Rivals>,
    #[serde(skip_serializing_if = "Option::is_none")]
    positive: Option<&'static str>,
    backend: &'static str,
    seconds: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cycles: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nearest: Option<Subset<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    opposite: Option<Subset<'a>>,
    #[serde(flatten)]
    listing: Option<Listing<'a>>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    impossible_as_read: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
}

#[derive(Default, Serialize)]
struct Subset<'a> {
    indices: &'a [usize],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    rows: Vec<Row<'a>>,
    /// The target minus the sum.
    #[serde(skip_serializing_if = "Option::is_none")]
    difference: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    mixed_currencies: Vec<&'static str>,
    /// In a listing.
    #[serde(skip_serializing_if = "Option::is_none")]
    ways: Option<u64>,
    /// Of the nearest subset.
    #[serde(skip_serializing_if = "Option::is_none")]
    proved: Option<bool>,
}

#[derive(Serialize)]
struct Row<'a> {
    line: usize,
    label: &'a str,
    value: String,
}

#[derive(Serialize)]
struct Chance {
    matches_by_chance: f64,
    probably_coincidence: bool,
}

#[derive(Serialize)]
struct Rivals {
    others_as_short: u64,
    others_counted: bool,
}

#[derive(Serialize)]
struct Listing<'a> {
    answers: Vec<Subset<'a>>,
    complete: bool,
}

impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Line::of(self).serialize(serializer)
    }
}

impl<'a> Line<'a> {
    fn of(answer: &'a Answer) -> Self {
        let Answer { problem, outcome, .. } = answer;
        let subset = |indices: &'a [usize]| Subset::of(answer, indices);
        Self {
            name: &problem.name,
            group: problem.group.as_deref(),
            status: match outcome.status {
                Status::Solved(_) => "solved",
                Status::Impossible => "impossible",
                _ => "not_found",
            },
            solution: outcome.indices().map(subset).unwrap_or_default(),
            chance: answer.matches_by_chance().map(|matches| Chance {
                // The estimate is good to a small factor, so more digits would mislead.
                matches_by_chance: f64::min(
                    format!("{matches:.1e}").parse().unwrap_or(matches),
                    f64::MAX,
                ),
                probably_coincidence: matches >= PROBABLY_CHANCE,
            }),
            rivals: (answer.rivals)
                .map(|it| Rivals { others_as_short: it.count, others_counted: it.is_exact }),
            positive: answer.positive.map(Side::name),
            backend: outcome.backend,
            seconds: answer.elapsed.as_secs_f64(),
            steps: outcome.steps,
            cycles: outcome.cycles,
            nearest: (outcome.closest.as_deref())
                .map(|it| Subset { proved: Some(answer.closest_is_proved), ..subset(it) }),
            opposite: answer
                .opposite
                .as_deref()
                .map(|it| Subset { difference: None, ..subset(it) }),
            listing: answer.listing.as_ref().map(|listing| {
                let places = Places::of(&problem.sum);
                let listed =
                    |it: &'a Vec<usize>| Subset { ways: Some(places.ways(it)), ..subset(it) };
                Listing {
                    answers: listing.answers.iter().map(listed).collect(),
                    complete: listing.is_complete,
                }
            }),
            impossible_as_read: answer.is_impossible_as_read,
            warnings: problem.warnings.iter().map(ToString::to_string).collect(),
            error: answer.error.as_deref(),
        }
    }
}

impl<'a> Subset<'a> {
    fn of(answer: &'a Answer, indices: &'a [usize]) -> Self {
        let problem = &answer.problem;
        let row = |&i: &usize| {
            let row = problem.rows.get(i)?;
            let value = problem.amount(problem.sum.amounts()[i]).to_string();
            Some(Row { line: row.line, label: &row.label, value })
        };
        let difference = problem.amount(problem.sum.target() - problem.total(indices));
        Self {
            indices,
            rows: indices.iter().filter_map(row).collect(),
            difference: Some(difference.to_string()),
            mixed_currencies: answer.mixed_currencies(indices),
            ..Self::default()
        }
    }
}
