//! What a reviewer made of the findings, in a form that outlasts a draft.

mod file;
mod key;

use std::collections::BTreeMap;

pub use file::ReviewError;
pub(crate) use key::Key;

use crate::Report;
use crate::document::DocumentView;
use crate::report::Input;

/// A reviewer's word on one finding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decision {
    /// Not decided yet.
    #[default]
    Open,
    /// The figures may stay as they are. The finding no longer fails a run.
    Accepted,
    /// It is a mistake, and is to be mended.
    Confirmed,
}

impl Decision {
    /// As in the review file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Open => "open",
            Self::Accepted => "accepted",
            Self::Confirmed => "confirmed",
        }
    }
}

/// Decisions and notes, each under the key of its finding.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Review {
    entries: BTreeMap<Key, Entry>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub decision: Decision,
    pub note: String,
    /// Only for a person who reads the file.
    headline: String,
}

/// A finding in a few words, with the reviewer's word on it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListedFinding {
    /// From 1, within the report.
    pub number: usize,
    /// Names the finding in a [`Review`]. It is made of its figures, and not of its place.
    pub key: String,
    /// The name of its document.
    pub path: String,
    /// Where it is in that document.
    pub place: String,
    /// What is wrong.
    pub headline: String,
    /// [`Decision::Open`], unless a review was applied.
    pub decision: Decision,
    /// The reviewer's note, or nothing.
    pub note: String,
}

impl Review {
    /// Records a decision on a finding, in place of any under its key.
    ///
    /// # Errors
    /// If the finding's key is not one that a report gave.
    pub fn decide(
        &mut self,
        finding: &ListedFinding,
        decision: Decision,
        note: &str,
    ) -> Result<(), ReviewError> {
        let entry = Entry { decision, note: note.to_owned(), headline: finding.headline.clone() };
        self.entries.insert(finding.key.parse()?, entry);
        Ok(())
    }

    /// The entry made for this very finding, or else for the one finding with its figures.
    fn entry_for(&self, finding: Key) -> Option<(&Key, &Entry)> {
        let only = |fits: fn(Key, Key) -> bool| {
            let mut fitting = self.entries.iter().filter(|(key, _)| fits(**key, finding));
            fitting.next().filter(|_| fitting.next().is_none())
        };
        (self.entries.get_key_value(&finding))
            .or_else(|| only(Key::has_same_lines))
            .or_else(|| only(Key::is_relabelled))
    }
}

impl Entry {
    /// `Accepted: agreed with the client`
    pub fn sentence(&self) -> String {
        let word = match self.decision {
            Decision::Open => "Still open",
            Decision::Accepted => "Accepted",
            Decision::Confirmed => "Confirmed",
        };
        if self.note.is_empty() { word.to_owned() } else { format!("{word}: {}", self.note) }
    }
}

impl Report {
    /// Gives each finding its decision and note, in place of those of an earlier review.
    pub fn apply_review(&mut self, review: &Review) {
        let mut unused = review.entries.clone();
        for input in &mut self.inputs {
            let keys = DocumentView::new(input).keys();
            let found = keys.into_iter().filter_map(|(number, key)| {
                let (used, entry) = review.entry_for(key)?;
                unused.remove(used);
                Some((number, entry.clone()))
            });
            input.reviewed = found.collect();
            input.tally.accepted = input.accepted_count();
        }
        self.lapsed_decisions = unused.len();
    }

    /// The findings of all inputs, by their numbers.
    pub fn findings(&self) -> Vec<ListedFinding> {
        let mut listed = Vec::new();
        for input in &self.inputs {
            let document = DocumentView::new(input);
            let keys = document.keys();
            listed.extend(document.findings().into_iter().map(|finding| {
                let (number, entry) = (finding.number(), input.reviewed.get(&finding.number()));
                ListedFinding {
                    number,
                    key: keys[&number].to_string(),
                    path: input.path.clone(),
                    place: finding.place(),
                    headline: finding.headline(),
                    decision: entry.map(|it| it.decision).unwrap_or_default(),
                    note: entry.map(|it| it.note.clone()).unwrap_or_default(),
                }
            }));
        }
        listed
    }

    /// The number of findings that no review has accepted.
    pub fn open_finding_count(&self) -> usize {
        self.finding_count() - self.inputs.iter().map(Input::accepted_count).sum::<usize>()
    }

    /// The number of the review's decisions that fit no finding: the figures were mended or changed.
    pub fn lapsed_decision_count(&self) -> usize {
        self.lapsed_decisions
    }
}

impl Input {
    pub fn is_accepted(&self, number: usize) -> bool {
        self.reviewed.get(&number).is_some_and(|entry| entry.decision == Decision::Accepted)
    }

    pub fn accepted_count(&self) -> usize {
        self.reviewed.keys().filter(|&&number| self.is_accepted(number)).count()
    }

    /// The reviewer's word on a finding.
    pub fn review_of(&self, number: usize) -> Option<String> {
        self.reviewed.get(&number).map(Entry::sentence)
    }
}
