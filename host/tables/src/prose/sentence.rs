//! The prose of a document, as far as it has numbers.

use std::ops::Range;

use crate::{Amount, FigureKind, Region};

/// A sentence outside the tables that has at least one number.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Sentence {
    /// The text, with white space folded.
    pub text: String,
    /// The PDF page on which it starts, from 1.
    pub page: Option<u32>,
    /// The number of the document's tables that come before it.
    pub tables_before: usize,
    /// Its numbers, in order.
    pub numbers: Vec<Mention>,
}

/// A number in a [`Sentence`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mention {
    /// Its bytes in the sentence's text, with its currency, percent sign or word of scale.
    pub span: Range<usize>,
    /// As printed: 1.2 for `$1.2 billion`.
    pub amount: Amount,
    /// The mark printed with it.
    pub kind: FigureKind,
    /// The power of ten that its word of scale stands for, and otherwise 0.
    pub power: i32,
    /// In a PDF, the box around it.
    pub region: Option<Region>,
}
