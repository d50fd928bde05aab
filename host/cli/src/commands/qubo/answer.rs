//! The answer to a model, as `qubo` and `import` print it. Outside scripts rely on the JSON names.

use std::fmt;
use std::io::{self, Write};
use std::time::Duration;

use hopsum_report::printable;
use hopsum_solve::qubo::Outcome;
use hopsum_solve::qubo::file::{Model, Vartype};
use serde::Serialize;

use crate::options::Format;

/// Text is broken into lines of about this many characters.
const WIDTH: usize = 80;

pub struct Answer<'a> {
    model: &'a Model,
    outcome: &'a Outcome,
    elapsed: Duration,
    /// Best first.
    pub assignments: Vec<&'a [bool]>,
    pub lists_samples: bool,
    /// With `--stop-at`.
    pub reached: Option<bool>,
}

/// A whole value keeps every digit, even beyond those of a float.
#[derive(Serialize)]
#[serde(untagged)]
enum Value {
    Whole(i128),
    Real(f64),
}

#[derive(Serialize)]
struct Sample {
    value: Value,
    assignment: Vec<i8>,
}

#[derive(Serialize)]
struct Line<'a> {
    value: Value,
    assignment: Vec<i8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    labels: Option<&'a [serde_json::Value]>,
    vartype: &'static str,
    backend: &'static str,
    seconds: f64,
    optimal: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    reached: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cycles: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    samples: Option<Vec<Sample>>,
}

impl<'a> Answer<'a> {
    pub fn of(model: &'a Model, outcome: &'a Outcome, elapsed: Duration) -> Self {
        // The engine ranked them in its own form of the model, which may round differently.
        let sign = if model.maximizes() { -1.0 } else { 1.0 };
        let ranked = outcome
            .samples
            .iter()
            .map(|sample| (sign * model.value(&sample.assignment), &sample.assignment[..]));
        let mut ranked: Vec<_> = ranked.collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let assignments = ranked.into_iter().map(|(_, assignment)| assignment).collect();
        Self { model, outcome, elapsed, assignments, lists_samples: false, reached: None }
    }

    pub fn print(&self, format: Format, out: &mut impl Write) -> io::Result<()> {
        match format {
            Format::Json => writeln!(out, "{}", serde_json::to_string(&self.json())?),
            Format::Text => self.text(out),
        }
    }

    /// The fields of the JSON line. A command with more to say flattens them into its own.
    pub fn json(&self) -> impl Serialize {
        let Sample { value, assignment } = self.sample(self.assignments[0]);
        Line {
            value,
            assignment,
            labels: self.model.labels(),
            vartype: self.model.vartype().name(),
            backend: self.outcome.backend,
            seconds: self.elapsed.as_secs_f64(),
            optimal: self.outcome.optimal,
            reached: self.reached,
            steps: self.outcome.steps,
            cycles: self.outcome.cycles,
            samples: self
                .lists_samples
                .then(|| self.assignments.iter().map(|a| self.sample(a)).collect()),
        }
    }

    fn value(&self, assignment: &[bool]) -> Value {
        self.model
            .whole_value(assignment)
            .map_or_else(|| Value::Real(self.model.value(assignment)), Value::Whole)
    }

    fn sample(&self, assignment: &[bool]) -> Sample {
        let values = assignment.iter().map(|&set| self.model.vartype().value(set));
        Sample { value: self.value(assignment), assignment: values.collect() }
    }

    fn text(&self, out: &mut impl Write) -> io::Result<()> {
        let (best, noun) = match (self.model.is_max_cut(), self.model.maximizes()) {
            (true, _) => ("Largest", "cut"),
            (false, true) => ("Highest", "value"),
            (false, false) => ("Lowest", "value"),
        };
        for (rank, assignment) in (1..).zip(&self.assignments) {
            let value = self.value(assignment);
            match rank {
                1 if self.outcome.optimal => {
                    writeln!(out, "{best} {noun}: {value}. This is proved.")?
                }
                1 => writeln!(out, "{best} {noun} found: {value}")?,
                _ => writeln!(out, "Sample {rank}, {noun} {value}")?,
            }
            self.write_assignment(assignment, out)?;
        }
        let Outcome { backend, steps, .. } = self.outcome;
        let steps = steps.map(|steps| format!(", {steps} steps")).unwrap_or_default();
        writeln!(
            out,
            "({} variables, {backend}{steps}, {:.1?})",
            self.model.variables(),
            self.elapsed
        )
    }

    /// Labelled variables as `label=value`, and others as a digit or a sign each, in tens.
    fn write_assignment(&self, assignment: &[bool], out: &mut impl Write) -> io::Result<()> {
        let vartype = self.model.vartype();
        let marks = if vartype == Vartype::Spin { ['-', '+'] } else { ['0', '1'] };
        let named = |(label, &set): (&serde_json::Value, &bool)| {
            let name = label.as_str().map_or_else(|| label.to_string(), str::to_owned);
            format!("{}={}", printable(&name), vartype.value(set))
        };
        let ten = |sets: &[bool]| sets.iter().map(|&set| marks[usize::from(set)]).collect();
        let words: Vec<String> = match self.model.labels() {
            Some(labels) => labels.iter().zip(assignment).map(named).collect(),
            None => assignment.chunks(10).map(ten).collect(),
        };
        let mut line = String::new();
        for word in words {
            if !line.is_empty() && line.len() + word.len() >= WIDTH {
                writeln!(out, " {}", std::mem::take(&mut line))?;
            }
            line.extend([" ", &word]);
        }
        writeln!(out, " {line}")
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(value) => write!(f, "{value}"),
            Self::Real(value) => write!(f, "{value:?}"),
        }
    }
}
