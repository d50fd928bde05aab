//! The review as a small JSON file.

use serde::{Deserialize, Serialize};

use super::{Decision, Entry, Review};

const FORMAT_VERSION: u32 = 1;

/// Why a file is not a review. The caller adds the file's name.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReviewError {
    /// It is another kind of file, or is malformed.
    #[error("this is not a review file: {0}")]
    Damaged(String),
    /// It was saved by a later release.
    #[error(
        "the review has version {0}, and this hopsum reads version {FORMAT_VERSION}; update hopsum"
    )]
    Version(u32),
}

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

#[derive(Deserialize, Serialize)]
struct ReviewJson {
    version: u32,
    decisions: Vec<EntryJson>,
}

#[derive(Deserialize, Serialize)]
struct EntryJson {
    key: String,
    decision: String,
    #[serde(default)]
    note: String,
    #[serde(default)]
    headline: String,
}

impl Review {
    /// Reads a review file.
    ///
    /// # Errors
    /// If it is not one, is of a later version, or decides one finding twice.
    pub fn from_json(bytes: &[u8]) -> Result<Self, ReviewError> {
        let damaged = |error: serde_json::Error| ReviewError::Damaged(error.to_string());
        // Windows editors put a byte order mark first.
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let Versioned { version } = serde_json::from_slice(bytes).map_err(damaged)?;
        if version != FORMAT_VERSION {
            return Err(ReviewError::Version(version));
        }
        let file: ReviewJson = serde_json::from_slice(bytes).map_err(damaged)?;
        let mut review = Self::default();
        for EntryJson { key, decision, note, headline } in file.decisions {
            let entry = Entry { decision: named(&decision)?, note, headline };
            if review.entries.insert(key.parse()?, entry).is_some() {
                return Err(ReviewError::Damaged(format!("{key:?} is decided twice")));
            }
        }
        Ok(review)
    }

    /// The text of a review file.
    pub fn to_json(&self) -> String {
        let decisions = self.entries.iter().map(|(key, entry)| EntryJson {
            key: key.to_string(),
            decision: entry.decision.name().to_owned(),
            note: entry.note.clone(),
            headline: entry.headline.clone(),
        });
        let file = ReviewJson { version: FORMAT_VERSION, decisions: decisions.collect() };
        serde_json::to_string_pretty(&file).expect("texts and a number are always JSON") + "\n"
    }
}

fn named(name: &str) -> Result<Decision, ReviewError> {
    let all = [Decision::Open, Decision::Accepted, Decision::Confirmed];
    all.into_iter()
        .find(|decision| decision.name() == name)
        .ok_or_else(|| ReviewError::Damaged(format!("{name:?} is not accepted, confirmed or open")))
}
