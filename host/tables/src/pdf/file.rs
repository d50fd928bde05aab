//! Opens a PDF, and refuses one that is not whole. The library would read what is left of it.

use hayro_syntax::object::{Dict, Stream};
use hayro_syntax::reader::{Reader, ReaderContext, ReaderExt};
use hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use memchr::memmem;

use super::{password, streams};
use crate::ReadError;

/// Whether the bytes start as a PDF does. Viewers allow a kilobyte of other data first.
pub(crate) fn is_pdf(bytes: &[u8]) -> bool {
    memmem::find(&bytes[..bytes.len().min(1024)], b"%PDF-")
        .is_some_and(|at| at == 0 || memmem::find(bytes, b"endobj").is_some())
}

pub(super) fn open(bytes: &[u8], password: Option<&str>) -> Result<Pdf, ReadError> {
    let damaged = |cause: &str| ReadError::Damaged(format!("the PDF is {cause}"));
    let end = memmem::rfind(bytes, b"%%EOF").or_else(|| memmem::rfind(bytes, b"startxref"));
    if end.is_none_or(|end| memmem::find(&bytes[end..], b" obj").is_some()) {
        return Err(damaged("truncated: its end is missing"));
    }
    check_structure_streams(bytes)?;
    // One password serves a batch of files, of which some open without it.
    let loaded = Pdf::new(bytes.to_vec())
        .or_else(|error| password.map_or(Err(error), |password| password::unlock(bytes, password)));
    let pdf = loaded.map_err(|error| match error {
        LoadPdfError::Decryption(DecryptionError::PasswordProtected) => {
            password.map_or(ReadError::PasswordNeeded, |_| ReadError::WrongPassword)
        }
        LoadPdfError::Decryption(DecryptionError::UnsupportedAlgorithm) => ReadError::Unsupported(
            "the PDF is encrypted in a way that is not read; save a copy without protection".into(),
        ),
        LoadPdfError::Decryption(_) => damaged("damaged: its encryption settings are invalid"),
        LoadPdfError::Invalid => damaged("damaged: its pages cannot be found"),
    })?;
    match (pdf.pages().len(), stated_pages(&pdf)) {
        (0, _) => Err(damaged("damaged: it has no pages")),
        (_, None) => Err(damaged("damaged: its list of pages is lost")),
        (found, Some(stated)) if found < stated => {
            Err(damaged(&format!("damaged: {found} of its {stated} pages can be found")))
        }
        _ => Ok(pdf),
    }
}

fn stated_pages(pdf: &Pdf) -> Option<usize> {
    let catalog: Dict<'_> = pdf.xref().get(pdf.xref().root_id())?;
    Some(catalog.get::<Dict<'_>>("Pages")?.get("Count").unwrap_or(0))
}

/// The library unpacks object and cross-reference streams without a limit, so they are tried first.
fn check_structure_streams(bytes: &[u8]) -> Result<(), ReadError> {
    /// How far into its dictionary a stream's type may stand.
    const REACH: usize = 4096;
    let mut read_to = 0;
    let mut types: Vec<usize> =
        memmem::find_iter(bytes, b"/ObjStm").chain(memmem::find_iter(bytes, b"/XRef")).collect();
    types.sort_unstable();
    for at in types {
        let from = at.saturating_sub(REACH).max(read_to).min(at);
        let Some(start) = memmem::rfind(&bytes[from..at], b"obj") else { continue };
        let mut reader = Reader::new(&bytes[from + start + 3..]);
        reader.skip_white_spaces_and_comments();
        let stream = reader.read_with_context::<Stream<'_>>(&ReaderContext::dummy());
        read_to = at.max(from + start + reader.offset());
        stream.as_ref().map(streams::check_size).transpose()?;
    }
    Ok(())
}
