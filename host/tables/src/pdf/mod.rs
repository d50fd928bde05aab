//! Reads the tables of a PDF that has a text layer.
//!
//! [`page`] turns a page's drawing instructions into glyphs and rules, and [`layout`] rebuilds
//! tables from where those stand. Pages are read in parallel, and only their tables are kept.

mod coverage;
mod file;
mod layout;
mod page;
mod password;
mod streams;

use std::panic::{AssertUnwindSafe, catch_unwind};

use hayro_syntax::page::Page;
use rayon::prelude::*;

use crate::grid::Collector;
use crate::prose::Passage;
use crate::{ReadError, ReadOptions};
use coverage::Gap;
use layout::Block;
use page::Fonts;
use streams::Budget;

pub(crate) use file::is_pdf;

pub(crate) fn read(
    bytes: &[u8],
    options: &ReadOptions,
    collector: &mut Collector,
) -> Result<(), ReadError> {
    let pdf = guarded(|| file::open(bytes, options.password.as_deref()))?;
    let chosen = |number: &u32| options.pages.as_ref().is_none_or(|pages| pages.contains(*number));
    let pages: Vec<_> = (1..).zip(pdf.pages().iter()).filter(|(page, _)| chosen(page)).collect();
    let count = pdf.pages().len() as u32;
    if pages.is_empty() {
        let message = format!("--pages chooses no page; the file ends at page {count}");
        return Err(ReadError::BadOption(message));
    }

    // Each share loads its own fonts, so there are few shares.
    let share = pages.len().div_ceil(rayon::current_num_threads()).max(4);
    let budget = Budget::for_file(bytes.len());
    let shares: Vec<Result<Vec<_>, _>> = (pages.par_chunks(share))
        .map(|pages| {
            let mut fonts = Fonts::default();
            let read = |&(number, page): &(u32, _)| {
                guarded(|| read_page(number, page, &mut fonts, &budget))
                    .map_err(|error| on_page(error, number))
            };
            pages.iter().map(read).collect()
        })
        .collect();

    let mut gaps: Vec<_> = (1..=count).filter(|n| !chosen(n)).map(|n| (Gap::LeftOut, n)).collect();
    let mut blocks = Vec::new();
    for share in shares {
        for page in share? {
            gaps.extend(page.gap.map(|gap| (gap, page.number)));
            blocks.extend(page.blocks);
            page.passages.into_iter().for_each(|passage| collector.passage(passage));
        }
    }
    coverage::notices(gaps).for_each(|notice| collector.notice(notice));
    layout::collect(blocks, collector)
}

struct PageTables {
    number: u32,
    blocks: Vec<Block>,
    passages: Vec<Passage>,
    gap: Option<Gap>,
}

fn read_page<'a>(
    number: u32,
    page: &Page<'a>,
    fonts: &mut Fonts<'a>,
    budget: &Budget,
) -> Result<PageTables, ReadError> {
    let drawing = page::draw(page, fonts, budget)?;
    let mut passages = Vec::new();
    let blocks = layout::blocks(&drawing, number, &mut passages)?;
    Ok(PageTables { number, gap: Gap::of(&drawing, !blocks.is_empty()), blocks, passages })
}

/// Keeps a panic in the PDF library from ending the check of other files.
fn guarded<T>(work: impl FnOnce() -> Result<T, ReadError>) -> Result<T, ReadError> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        Err(ReadError::Damaged("the PDF is damaged in an unknown way".to_owned()))
    })
}

fn on_page(error: ReadError, page: u32) -> ReadError {
    let placed = |cause| format!("page {page}: {cause} (--pages can leave the page out)");
    match error {
        ReadError::Damaged(cause) => ReadError::Damaged(placed(cause)),
        ReadError::TooLarge(cause) => ReadError::TooLarge(placed(cause)),
        other => other,
    }
}
