//! Puts subset-sum problems to the chosen engine.

use std::collections::{BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::num::NonZeroUsize;

use hopsum_solve::subset::{Status, SubsetSolver, SubsetSum, list_answers};
use hopsum_solve::{Run, SolveError};

const ANSWERS_LISTED: usize = 12;
/// An engine's effort for each subset, and its bounds.
const EFFORT: f64 = 64.0;
const LEAST_EFFORT: f64 = 3e4;
const MOST_EFFORT: f64 = 3e7;

#[derive(Hash)]
pub struct Question {
    pub amounts: Vec<i64>,
    pub target: i64,
    pub slack: i64,
    pub max_parts: usize,
}

#[derive(Clone, Default)]
pub struct Answers {
    /// Ascending indices, the fewest parts first.
    pub subsets: Vec<Vec<usize>>,
    pub has_more: bool,
}

pub struct Engine<'a> {
    solver: &'a dyn SubsetSolver,
    run: &'a Run,
    /// By the question's digest, since later rounds ask many again.
    known: HashMap<u64, Answers>,
    given_up: usize,
    said: BTreeSet<String>,
}

impl<'a> Engine<'a> {
    pub fn new(solver: &'a dyn SubsetSolver, run: &'a Run) -> Self {
        Self { solver, run, known: HashMap::new(), given_up: 0, said: BTreeSet::new() }
    }

    /// If the engine finds an answer among about so many `subsets`, a complete search lists its
    /// rivals. No other kind could show that it has none.
    pub fn ask(&mut self, question: Question, subsets: f64) -> Result<Answers, SolveError> {
        let Question { amounts, target, slack, .. } = &question;
        let sum_of = |sign: i64| amounts.iter().filter(|it| it.signum() == sign).sum::<i64>();
        let is_in_reach = (sum_of(-1) - slack..=sum_of(1) + slack).contains(target);
        if !is_in_reach || self.run.cancel.is_cancelled() {
            return Ok(Answers::default());
        }
        let mut hasher = DefaultHasher::new();
        question.hash(&mut hasher);
        if let Some(answers) = self.known.get(&hasher.finish()) {
            return Ok(answers.clone());
        }
        let answers = self.search(question, subsets)?;
        self.known.insert(hasher.finish(), answers.clone());
        Ok(answers)
    }

    fn search(&mut self, question: Question, subsets: f64) -> Result<Answers, SolveError> {
        let Question { amounts, target, slack, max_parts } = question;
        let problem = SubsetSum::new(amounts, target)?
            .with_tolerance(slack as u64)?
            .with_max_parts(max_parts);
        let mut run = self.run.clone();
        // The problems are small, and the line of progress is the matcher's.
        run.threads = NonZeroUsize::MIN;
        run.observe(|_| {});
        run.effort =
            run.effort.or(Some((subsets * EFFORT).clamp(LEAST_EFFORT, MOST_EFFORT) as u64));
        let status = match self.solver.solve(&problem, &run) {
            Ok(outcome) => {
                self.said.extend(outcome.warnings);
                outcome.status
            }
            Err(SolveError::DoesNotFit(_)) => Status::NotFound,
            Err(error) => return Err(error),
        };
        let Status::Solved(answer) = status else {
            self.given_up +=
                usize::from(status != Status::Impossible && !run.cancel.is_cancelled());
            return Ok(Answers::default());
        };
        run.effort = Some(MOST_EFFORT as u64);
        let mut listing = list_answers(&problem, ANSWERS_LISTED, &run);
        if !listing.answers.contains(&answer) {
            listing.answers.push(answer);
        }
        Ok(Answers { subsets: listing.answers, has_more: !listing.is_complete })
    }

    pub fn warnings(self) -> Vec<String> {
        let (name, count) = (self.solver.name(), self.given_up);
        let given_up = (count > 0).then(|| {
            format!("`{name}` left {count} of its searches without an answer or a proof, so open lines may still have a match")
        });
        self.said.into_iter().chain(given_up).collect()
    }
}
