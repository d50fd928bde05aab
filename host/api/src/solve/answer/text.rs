//! An answer for people to read.

use std::fmt::{self, Formatter};

use hopsum_report::printable;
use hopsum_solve::subset::{Listing, Status};

use super::{Answer, POSSIBLY_CHANCE, PROBABLY_CHANCE, Rivals};
use crate::solve::neighbours::Places;

/// The rows of a list's answer, and otherwise one line. Each line ends with a line break.
impl fmt::Display for Answer {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if self.problem.is_list() { self.rows(out) } else { self.line(out) }
    }
}

impl Answer {
    fn rows(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self { problem, outcome, .. } = self;
        let (n, target) = (problem.sum.amounts().len(), problem.amount(problem.sum.target()));
        let goal = match problem.sum.tolerance() {
            0 => target.to_string(),
            tolerance => format!("{target} within {}", problem.amount(tolerance)),
        };
        let subset = match problem.sum.max_parts() {
            most if most < n => format!("subset of at most {most} of the {n} amounts"),
            _ => format!("subset of the {n} amounts"),
        };
        match (&outcome.status, &self.listing) {
            (Status::Solved(_), Some(listing)) => self.listed(listing, out)?,
            (Status::Solved(indices), None) => {
                let verb = if indices.len() == 1 { "makes" } else { "make" };
                writeln!(out, "{} of the {n} amounts {verb} {goal}:", indices.len())?;
                self.table(indices, problem.sum.target(), out)?;
            }
            (Status::Impossible, _) => writeln!(out, "No {subset} makes {goal}. This is proved.")?,
            _ if self.is_impossible_as_read => {
                writeln!(
                    out,
                    "No {subset}, as they were read, makes {goal}. The reading is in doubt:"
                )?;
                for doubt in problem.warnings.iter().filter(|warning| warning.is_doubt) {
                    writeln!(out, "  {}", printable(&doubt.to_string()))?;
                }
            }
            _ => writeln!(out, "No {subset} was found that makes {goal}. One may still exist.")?,
        }
        if let Some(opposite) = &self.opposite {
            writeln!(out, "With the other sign, these make {}:", -target)?;
            self.table(opposite, -problem.sum.target(), out)?;
        }
        if let Some(closest) = &outcome.closest {
            writeln!(out, "The {}:", self.closest_title())?;
            self.table(closest, problem.sum.target(), out)?;
        }
        if let Some(side) = self.positive.filter(|_| self.is_solved() || outcome.closest.is_some())
        {
            writeln!(out, "Here {}s count as positive; --positive chooses.", side.name())?;
        }
        if let Some(Rivals { count: count @ 1.., is_exact }) = self.rivals {
            let least = if is_exact { "" } else { "At least " };
            let more = if count == 1 { "answer is" } else { "answers are" };
            writeln!(out, "{least}{count} more {more} as short; --all lists them.")?;
        }
        self.chance(out)?;
        writeln!(out, "({})", self.effort())
    }

    fn listed(&self, listing: &Listing, out: &mut Formatter<'_>) -> fmt::Result {
        let places = Places::of(&self.problem.sum);
        for (number, indices) in (1..).zip(&listing.answers) {
            match places.ways(indices) {
                1 => writeln!(out, "Answer {number}:")?,
                u64::MAX => {
                    writeln!(out, "Answer {number}, in very many ways among equal amounts:")?
                }
                ways => writeln!(out, "Answer {number}, in {ways} ways among equal amounts:")?,
            }
            self.table(indices, self.problem.sum.target(), out)?;
            writeln!(out)?;
        }
        writeln!(out, "{}.", extent(listing))
    }

    fn chance(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Some((matches, indices)) = self.matches_by_chance().zip(self.outcome.indices()) else {
            return Ok(());
        };
        let (parts, odds) = (indices.len(), matches.recip());
        if self.run_chance.is_some() {
            writeln!(
                out,
                "Other subsets may fit by chance, but these lines stand together: about 1 in \
                 {odds:.0} totals of this size has such a run."
            )
        } else if matches >= PROBABLY_CHANCE {
            let count = if matches < 1e4 {
                format!("{:.0}", matches.ceil())
            } else {
                format!("{matches:.0e}")
            };
            writeln!(
                out,
                "Probably a coincidence: about {count} subset(s) of up to {parts} amounts would fit \
                 any total of this size."
            )
        } else if matches >= POSSIBLY_CHANCE {
            writeln!(
                out,
                "Possibly a coincidence: about 1 in {odds:.0} totals of this size has a match of up \
                 to {parts} amounts."
            )
        } else {
            Ok(())
        }
    }

    fn table(&self, indices: &[usize], target: i64, out: &mut Formatter<'_>) -> fmt::Result {
        let problem = &self.problem;
        let part = |&i: &usize| {
            let row = &problem.rows[i];
            let label = row.label.split_whitespace().collect::<Vec<_>>().join(" ");
            (format!("line {}", row.line), problem.sum.amounts()[i], printable(&label).into_owned())
        };
        let mut lines: Vec<(String, i64, String)> = indices.iter().map(part).collect();
        let sum = problem.total(indices);
        let mixed = match self.mixed_currencies(indices).join(" and ") {
            none if none.is_empty() => none,
            currencies => format!("adds {currencies} as if they were one currency"),
        };
        lines.push(("sum".to_owned(), sum, mixed));
        match target - sum {
            0 => {}
            short @ 1.. => lines.push(("short by".to_owned(), short, String::new())),
            over => lines.push(("over by".to_owned(), -over, String::new())),
        }
        let places = lines.iter().map(|line| line.0.len()).max().unwrap_or(0);
        let width =
            lines.iter().map(|line| problem.amount(line.1).to_string().len()).max().unwrap_or(0);
        lines.iter().try_for_each(|(place, units, label)| {
            let line = format!("  {place:places$}  {:>width$}  {label}", problem.amount(*units));
            writeln!(out, "{}", line.trim_end())
        })
    }

    /// One line for a problem of JSON Lines.
    fn line(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self { problem, outcome, .. } = self;
        write!(out, "{}: ", problem.title())?;
        match (&outcome.status, &self.listing) {
            (Status::Solved(_), Some(listing)) => {
                write!(out, "solved, indices {:?}; {}", listing.answers, extent(listing))?;
            }
            (Status::Solved(indices), None) => write!(out, "solved, indices {indices:?}")?,
            (Status::Impossible, _) => write!(out, "impossible")?,
            _ => write!(out, "not found")?,
        }
        if self.matches_by_chance().is_some_and(|matches| matches >= PROBABLY_CHANCE) {
            write!(out, "; probably a coincidence")?;
        }
        if let Some(closest) = &outcome.closest {
            let miss = problem.amount((problem.sum.target() - problem.total(closest)).abs());
            write!(out, "; {} {closest:?}, off by {miss}", self.closest_title())?;
        }
        writeln!(out, " ({})", self.effort())
    }

    fn closest_title(&self) -> &'static str {
        if self.closest_is_proved { "nearest" } else { "nearest found" }
    }

    fn effort(&self) -> String {
        let steps = self.outcome.steps.map(|steps| format!(", {steps} steps")).unwrap_or_default();
        format!("{}{steps}, {:.1?}", self.outcome.backend, self.elapsed)
    }
}

fn extent(listing: &Listing) -> String {
    match (listing.answers.len(), listing.is_complete) {
        (1, true) => "1 answer, and there is no other".to_owned(),
        (count, true) => format!("{count} answers, and there is no other"),
        (1, false) => "1 answer, and there may be more".to_owned(),
        (count, false) => format!("{count} answers, fewest parts first, and there may be more"),
    }
}
