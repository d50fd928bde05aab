//! The stated limits. Each lies well above real use, and is checked before the work that it bounds.

use crate::ReadError;

/// The largest file that [`read`](crate::read) takes, in bytes.
pub const MAX_FILE_BYTES: u64 = 512 << 20;
/// What a gzip file, or one stream of a PDF, may unpack to.
pub(crate) const MAX_UNPACKED: usize = 256 << 20;
/// Cells in all the tables of a document, blanks included.
pub(crate) const MAX_CELLS: usize = 5_000_000;
/// Fields of a delimited text, empty ones included.
pub(crate) const MAX_FIELDS: usize = 20_000_000;
pub(crate) const MAX_COLUMNS: usize = 16_384;
/// On one page, and in one line, of a PDF.
pub(crate) const MAX_PAGE_CHARACTERS: usize = 1_000_000;
pub(crate) const MAX_LINE_CELLS: usize = 1000;
/// Tables within tables, and forms within the forms of a PDF.
pub(crate) const MAX_NESTING: usize = 64;
/// In HTML, where tags are often left open.
pub(crate) const MAX_OPEN_ELEMENTS: usize = 1_000_000;
/// Word documents merged into one another.
pub(crate) const MAX_MERGED_DEPTH: usize = 4;

/// Refuses `count` of `what` if that is more than `limit`.
pub(crate) fn check(count: usize, limit: usize, what: &str) -> Result<(), ReadError> {
    if count > limit {
        return Err(ReadError::TooLarge(format!("more than {limit} {what}, which is the limit")));
    }
    Ok(())
}

/// Refuses more bytes than `limit`. `subject` starts the sentence: "the file has".
pub(crate) fn check_bytes(bytes: usize, limit: usize, subject: &str) -> Result<(), ReadError> {
    if bytes > limit {
        let message = format!("{subject} more than {} MiB, which is the limit", limit >> 20);
        return Err(ReadError::TooLarge(message));
    }
    Ok(())
}
