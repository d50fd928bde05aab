//! What `import` prints: the answer as `solve` or `qubo` would, and what the samples held.

use std::io::{self, Write};
use std::time::Duration;

use hopsum_api::solve::Answer;
use hopsum_solve::qubo::file::{Model, ModelReview, SumReview, Tally};
use hopsum_solve::subset::{Outcome, Status};
use serde::Serialize;

use crate::commands::export::source::Entry;
use crate::commands::qubo;
use crate::options::Format;

const BACKEND: &str = "import";

pub struct Report {
    format: Format,
    /// The title and counts of each subset-sum problem so far.
    table: Vec<(String, Counts, SumCounts)>,
}

#[derive(Serialize)]
struct Line<A: Serialize> {
    #[serde(flatten)]
    answer: A,
    #[serde(flatten)]
    counts: Counts,
    #[serde(flatten)]
    of_sum: Option<SumCounts>,
}

#[derive(Clone, Copy, Serialize)]
struct Counts {
    /// The answer is not a sample, but was reached from one by descent.
    repaired: bool,
    reads: u64,
    states: usize,
    lowest_states: usize,
}

#[derive(Clone, Copy, Serialize)]
struct SumCounts {
    lowest_solutions: usize,
    solutions: usize,
    repaired_solutions: usize,
    /// For a table's total: whether its own parts are among the solutions.
    #[serde(skip_serializing_if = "Option::is_none")]
    table_sum: Option<Found>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
enum Found {
    Sampled,
    Repaired,
    Missed,
}

impl Counts {
    fn new(tally: &Tally, repaired: bool) -> Self {
        Self {
            repaired,
            reads: tally.reads,
            states: tally.states,
            lowest_states: tally.lowest_states,
        }
    }

    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        if self.repaired {
            writeln!(
                out,
                "Repaired: this answer was not sampled, but reached from a sample by descent."
            )?;
        }
        let Self { reads, states, lowest_states, .. } = self;
        write!(out, "Reads: {reads}. Distinct states: {states}. Of lowest energy: {lowest_states}")
    }
}

impl Report {
    pub fn new(format: Format) -> Self {
        Self { format, table: Vec::new() }
    }

    pub fn model(
        &self,
        model: &Model,
        review: &ModelReview,
        elapsed: Duration,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let outcome = hopsum_solve::qubo::Outcome::new(BACKEND, [review.best.clone()]);
        let answer = qubo::answer::Answer::of(model, &outcome, elapsed);
        let counts = Counts::new(&review.tally, review.is_repaired);
        if self.format == Format::Json {
            return writeln!(
                out,
                "{}",
                serde_json::to_string(&Line { answer: answer.json(), counts, of_sum: None })?
            );
        }
        answer.print(self.format, out)?;
        counts.write(out)?;
        writeln!(out, ".")
    }

    /// Returns whether the problem is solved.
    pub fn sum(
        &mut self,
        entry: &Entry,
        review: &SumReview,
        elapsed: Duration,
        out: &mut impl Write,
    ) -> io::Result<bool> {
        let expected_in = |subsets: &[Vec<usize>]| {
            subsets.iter().find(|subset| entry.expected.contains(subset)).cloned()
        };
        let best_of =
            |subsets: &[Vec<usize>]| expected_in(subsets).or_else(|| subsets.first().cloned());
        let solution = best_of(&review.solutions).or_else(|| best_of(&review.repaired));
        let counts = Counts::new(&review.tally, solution.is_some() && review.solutions.is_empty());
        let found = match (expected_in(&review.solutions), expected_in(&review.repaired)) {
            (Some(_), _) => Found::Sampled,
            (None, Some(_)) => Found::Repaired,
            (None, None) => Found::Missed,
        };
        let of_sum = SumCounts {
            lowest_solutions: review.lowest_solutions,
            solutions: review.solutions.len(),
            repaired_solutions: review.repaired.len(),
            table_sum: (!entry.expected.is_empty()).then_some(found),
        };
        let closest = review.closest.clone().filter(|_| solution.is_none());
        let mut outcome = Outcome::new(BACKEND, solution.map_or(Status::NotFound, Status::Solved));
        outcome.closest = closest;
        let answer = Answer::new(entry.problem.clone(), outcome, elapsed);

        if self.format == Format::Json {
            writeln!(
                out,
                "{}",
                serde_json::to_string(&Line { answer: &answer, counts, of_sum: Some(of_sum) })?
            )?;
        } else {
            if !self.table.is_empty() {
                writeln!(out)?;
            }
            if entry.problem.is_list() {
                writeln!(out, "{}:", entry.problem.title())?;
            }
            write!(out, "{answer}")?;
            counts.write(out)?;
            writeln!(
                out,
                ", with {} true. True solutions in all: {}.",
                of_sum.lowest_solutions, of_sum.solutions
            )?;
            self.table.push((entry.problem.title(), counts, of_sum));
        }
        Ok(answer.is_solved())
    }

    /// Several problems end in a table like the paper's.
    pub fn finish(&self, out: &mut impl Write) -> io::Result<()> {
        if self.table.len() < 2 {
            return Ok(());
        }
        let width = self
            .table
            .iter()
            .map(|(title, ..)| title.chars().count())
            .fold("Problem".len(), usize::max);
        writeln!(out, "\n{:width$}  Lowest states  True  All solutions  Found", "Problem")?;
        for (title, counts, of_sum) in &self.table {
            let found = match of_sum.table_sum {
                Some(Found::Repaired) => "repaired",
                None if counts.repaired => "repaired",
                Some(Found::Sampled) => "yes",
                None if of_sum.solutions > 0 => "yes",
                _ => "no",
            };
            let SumCounts { lowest_solutions, solutions, .. } = of_sum;
            writeln!(
                out,
                "{title:width$}  {:13}  {lowest_solutions:4}  {solutions:13}  {found}",
                counts.lowest_states
            )?;
        }
        Ok(())
    }
}
