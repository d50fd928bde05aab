//! The records of a delimited text, and the choice of its delimiter.

use std::borrow::Cow;

use super::splitter::Splitter;
use crate::document::quoted;
use crate::{Delimiter, Notice, NoticeKind, ReadError, limits, number};

/// The delimiter is chosen on this many records.
const SAMPLE: usize = 500;
/// In order of preference when they do equally well.
const DELIMITERS: [u8; 4] = *b"\t;|,";

/// The records of a delimited text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Records<'a> {
    /// The delimiter, or `None` if each line is one field.
    pub delimiter: Option<Delimiter>,
    /// One record for each row, blank rows included.
    pub records: Vec<Record<'a>>,
    /// Set if a comma may part either fields or digits.
    pub notice: Option<Notice>,
}

/// One row of a delimited text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Record<'a> {
    /// The line on which the record starts, from 1.
    pub line: usize,
    /// The fields, unquoted but not trimmed.
    pub fields: Vec<Cow<'a, str>>,
}

impl Record<'_> {
    /// Whether no field holds anything.
    pub fn is_blank(&self) -> bool {
        self.fields.iter().all(|field| field.trim().is_empty())
    }
}

/// Splits a text at `delimiter`, or at the one that a `sep=` line names or that suits the figures.
pub fn records(text: &str, delimiter: Option<Delimiter>) -> Result<Records<'_>, ReadError> {
    let split = split(text, delimiter)?;
    let (delimiter, notice) = (split.delimiter(), split.notice());
    Ok(Records { delimiter, records: split.records().collect(), notice })
}

/// A text that is known to split without error. Its records are made anew for each use, because
/// together they would take many times the memory of the text.
#[derive(Clone, Copy)]
pub struct Split<'a>(Splitter<'a>);

/// Like [`records`], for a caller that takes one record at a time.
pub fn split(text: &str, delimiter: Option<Delimiter>) -> Result<Split<'_>, ReadError> {
    let (named, mut splitter) = match text.as_bytes() {
        &[b's', b'e', b'p', b'=', named, b'\r' | b'\n', ..] if named.is_ascii() => {
            let mut splitter = Splitter { rest: &text[5..], line: 1, delimiter: None };
            splitter.end_line();
            (Some(named), splitter)
        }
        _ => (None, Splitter { rest: text, line: 1, delimiter: None }),
    };
    let known = delimiter.map(|given| given.0).or(named);
    splitter.delimiter = known.or_else(|| choose_delimiter(splitter));
    let mut fields = 0;
    for record in splitter {
        fields += record?.fields.len();
        limits::check(fields, limits::MAX_FIELDS, "fields")?;
    }
    Ok(Split(splitter))
}

impl<'a> Split<'a> {
    /// The delimiter, or `None` if each line is one field.
    pub fn delimiter(self) -> Option<Delimiter> {
        self.0.delimiter.map(Delimiter)
    }

    /// One record for each row, blank rows included.
    pub fn records(self) -> impl Iterator<Item = Record<'a>> {
        self.0.map_while(Result::ok)
    }

    /// Set if a comma may part either fields or digits.
    pub fn notice(self) -> Option<Notice> {
        match self.0.delimiter {
            None => comma_in_every_line(self.records()),
            Some(b',') => split_figure(self.records()),
            Some(_) => None,
        }
    }
}

/// The delimiter that leaves the most text in fields that are numbers.
fn choose_delimiter<'a>(splitter: Splitter<'a>) -> Option<u8> {
    let sample = |delimiter: Option<u8>| -> Vec<Record<'a>> {
        let split: Result<Vec<_>, _> = Splitter { delimiter, ..splitter }.take(SAMPLE).collect();
        // A delimiter that meets an error may still be the right one, so quotes are then ignored.
        let mut records = split.unwrap_or_else(|_| {
            let fields = |line: &'a str| {
                line.split(char::from(delimiter.unwrap_or(b'\n')))
                    .take(SAMPLE)
                    .map(Cow::from)
                    .collect()
            };
            let lines = (1..).zip(super::lines(splitter.rest)).take(SAMPLE);
            lines.map(|(line, text)| Record { line, fields: fields(text) }).collect()
        });
        records.retain(|record| !record.is_blank());
        records
    };
    let score = |records: &[Record<'_>]| {
        let fields = records.iter().flat_map(|record| &record.fields);
        let numeric: usize =
            fields.filter(|field| number::is_numeric(field)).map(|field| field.trim().len()).sum();
        (numeric, records.iter().filter(|record| record.fields.len() > 1).count())
    };
    let mut best = (score(&sample(None)), None);
    for delimiter in DELIMITERS {
        let records = sample(Some(delimiter));
        let points = score(&records);
        // "100,200" is one number, unless it stands under two headings.
        let headed = best.1.is_none()
            && records.len() > 1
            && records[0].fields.len() > 1
            && records[0].fields.iter().all(|field| !field.starts_with(' '))
            && records[0]
                .fields
                .iter()
                .all(|field| !number::is_numeric(field) || number::is_year(field))
            && records.iter().all(|record| record.fields.len() == records[0].fields.len());
        if points.1 > 0 && (points > best.0 || headed) {
            best = (points, Some(delimiter));
        }
    }
    best.1
}

fn comma_in_every_line<'a>(records: impl Iterator<Item = Record<'a>>) -> Option<Notice> {
    let mut lines = records.filter(|record| !record.is_blank());
    let first = lines.next()?;
    let commas = |record: &Record<'_>| {
        let text = record.fields[0].trim();
        // A field that starts with a zero, or has a point, reads well only as part of one number.
        let could_be_fields =
            text.bytes().all(|b| b.is_ascii_digit() || b == b',') && !text.contains(",0");
        if could_be_fields { text.matches(',').count() } else { 0 }
    };
    (commas(&first) > 0 && lines.all(|record| commas(&record) == commas(&first))).then(|| {
        let message = format!(
            "{} was read as one number; --delimiter comma makes it columns",
            quoted(&first.fields[0])
        );
        Notice::new(NoticeKind::Ambiguous, format!("line {}", first.line), message)
    })
}

/// Finds a record that is wider than the headings because a figure such as 1,234 has no quotes.
fn split_figure<'a>(records: impl Iterator<Item = Record<'a>>) -> Option<Notice> {
    let is_group = |field: &str| field.bytes().take_while(u8::is_ascii_digit).count() == 3;
    let mut width = None;
    let wide =
        records.filter(|record| record.fields.len() > 1 && !record.is_blank()).find(|record| {
            if record
                .fields
                .iter()
                .all(|field| !number::is_numeric(field) || number::is_year(field))
            {
                width = width.max(Some(record.fields.len()));
            }
            let extra =
                record.fields.get(*width.get_or_insert(record.fields.len())..).unwrap_or_default();
            extra.iter().any(|field| !field.trim().is_empty())
                && record.fields.windows(2).any(|pair| {
                    pair[0].ends_with(|c: char| c.is_ascii_digit()) && is_group(&pair[1])
                })
        })?;
    let message =
        "the row has more fields than those above; a figure with a comma in it needs quotes";
    Some(Notice::new(NoticeKind::Ambiguous, format!("line {}", wide.line), message))
}
