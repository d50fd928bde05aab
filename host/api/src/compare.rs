//! Two drafts, and the figures that differ between them.

use hopsum_audit::{Options, audit};
use hopsum_report::{Checked, DraftReport};
use hopsum_solve::Run;
use hopsum_solve::subset::Auto;
use hopsum_tables::{Document, ReadError, ReadOptions};

use crate::{Error, Source};

/// Lists the figures that differ between two drafts, and where an old value still stands.
///
/// # Errors
/// If a draft cannot be read, or has no figures.
pub fn compare(old: &Source, new: &Source, options: &ReadOptions) -> Result<DraftReport, Error> {
    let (before, after) = rayon::join(|| figures(old, options), || figures(new, options));
    let (before, after) = (before?, after?);
    let audit = audit(&before, &Options::default(), &Auto::default(), &Run::default())?;
    let comparison = hopsum_audit::compare(&before, &after, &audit.ties);
    let both = [
        (old.name(), Checked::new(old.bytes(), before, audit)),
        (new.name(), Checked::unaudited(new.bytes(), after)),
    ];
    Ok(DraftReport::new(both, comparison))
}

fn figures(source: &Source, options: &ReadOptions) -> Result<Document, Error> {
    let document = source.document(options)?;
    if !document.tables.is_empty() || !document.sentences.is_empty() {
        return Ok(document);
    }
    let why = document.notices.first().map(|notice| format!(" ({notice})")).unwrap_or_default();
    let cause = ReadError::Unsupported(format!("no figures found, so nothing was compared{why}"));
    Err(Error::Read { name: source.name().to_owned(), cause })
}
