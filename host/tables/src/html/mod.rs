//! Reads the tables of HTML and XHTML, tag soup included.
//!
//! A `<table>` of several rows is read as it stands. What lies outside one is [`loose`]: the
//! [`strip`]s of producers who write a table for each row, and boxes that CSS puts in a [`row`] or
//! a [`frame`]. All of that becomes lines of [`piece`]s, which the [`flow`] cuts into tables.
//! Tables that are [`fragments`] of one statement go the same way.

mod css;
mod flow;
mod fragments;
mod frame;
mod loose;
mod page;
mod paragraph;
mod piece;
mod placement;
mod row;
mod sheet;
mod strip;
mod table;
mod tokens;

use crate::ReadError;
use crate::grid::Collector;
use css::Look;
use page::Page;
use paragraph::Paragraph;
use tokens::Token;

pub(crate) fn read(html: &str, collector: &mut Collector) -> Result<(), ReadError> {
    let mut page = Page::new(collector);
    tokens::tokenize(html, |token| page.take(token))?;
    page.finish()
}

/// The text of a fragment without tables, such as a Markdown cell.
pub(crate) fn text_of(fragment: &str) -> String {
    let mut paragraph = Paragraph::default();
    let mut look = Look::default();
    let read = tokens::tokenize(fragment, |token| {
        match token {
            Token::Start(tag) if tag.name == b"br" => paragraph.break_line(),
            Token::Start(tag) => look.raised |= tag.name == b"sup",
            Token::End(name) => look.raised &= name != b"sup",
            Token::Text(text) => paragraph.push(text, look),
            Token::StyleSheet(_) => {}
        }
        Ok(())
    });
    read.map_or_else(|_| fragment.to_owned(), |()| paragraph.finish())
}
