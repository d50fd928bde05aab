//! The readers, through their public interface.

mod amounts;
mod delimited;
mod loose_html;
mod markup;
mod office;
mod pdf_bounds;
mod pdf_cells;
mod pdf_files;
mod pdf_layout;
mod pdf_writer;
mod properties;

use hopsum_tables::{Content, Document, ReadOptions, Table};

fn read(bytes: impl AsRef<[u8]>) -> Document {
    read_with(bytes, |_| {})
}

fn read_with(bytes: impl AsRef<[u8]>, set: impl FnOnce(&mut ReadOptions)) -> Document {
    let mut options = ReadOptions::default();
    set(&mut options);
    hopsum_tables::read(bytes.as_ref(), "input", &options).unwrap()
}

fn error(bytes: impl AsRef<[u8]>) -> String {
    hopsum_tables::read(bytes.as_ref(), "input", &ReadOptions::default()).unwrap_err().to_string()
}

/// Each row as `label|value|value`, with figures as plain decimals and nil as `-`.
fn rows(table: &Table) -> Vec<String> {
    let show = |cell: &hopsum_tables::Cell| match cell.content {
        Content::Figure(figure) => figure.amount.to_string(),
        Content::Nil => "-".to_owned(),
        _ => cell.text.clone(),
    };
    table.rows().map(|row| row.iter().map(show).collect::<Vec<_>>().join("|")).collect()
}

fn tables(bytes: impl AsRef<[u8]>) -> Vec<Vec<String>> {
    read(bytes).tables.iter().map(rows).collect()
}

fn notices(document: &Document) -> Vec<String> {
    document.notices.iter().map(ToString::to_string).collect()
}
