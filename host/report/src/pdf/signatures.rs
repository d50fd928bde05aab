//! What the marks do to a PDF's digital signatures. Whether those were valid is not examined.

use lopdf::{Dictionary, Document, Object};

/// Of the three levels of change that a signature can permit, only this one takes in annotations.
const ANNOTATING: i64 = 3;
/// The level of a certification that names none.
const FORM_FILLING: i64 = 2;

/// What to tell the user about a marked copy of `document`, if that is signed. A copy that is no
/// revision does not keep the bytes that were signed.
pub(super) fn warning(document: &Document, is_revision: bool) -> Option<&'static str> {
    let keeps = |level: i64| is_revision && level >= ANNOTATING;
    let certification = certification_level(document);
    if certification.is_some_and(|level| !keeps(level)) {
        return Some(
            "the marks void the document's certification, which is no longer valid in this copy; \
             keep the original",
        );
    }
    let strictest = signed_fields(document).map(|field| lock_level(document, field)).min();
    Some(if keeps(strictest.or(certification)?) {
        "the document's signature does not cover the marks, so viewers will say that this copy \
         was changed after signing"
    } else {
        "the marks void the document's signature, which is no longer valid in this copy; keep the \
         original"
    })
}

fn certification_level(document: &Document) -> Option<i64> {
    let permissions = child(document, document.catalog().ok()?, b"Perms")?;
    let signature = child(document, permissions, b"DocMDP")?;
    let references = signature.get_deref(b"Reference", document).and_then(Object::as_array);
    let stated = references.into_iter().flatten().find_map(|reference| {
        let reference = document.dereference(reference).ok()?.1.as_dict().ok()?;
        let method = reference.get_deref(b"TransformMethod", document).and_then(Object::as_name);
        let parameters = child(document, reference, b"TransformParams")?;
        level(document, parameters).filter(|_| method.is_ok_and(|name| name == b"DocMDP"))
    });
    Some(stated.unwrap_or(FORM_FILLING))
}

/// The form fields whose value is a signature. An empty one is only a place to sign.
fn signed_fields(document: &Document) -> impl Iterator<Item = &Dictionary> {
    let dictionaries = document.objects.values().filter_map(|object| object.as_dict().ok());
    dictionaries.filter(|field| child(document, field, b"V").is_some_and(|it| it.has(b"ByteRange")))
}

/// Any signer may lock the document against further changes.
fn lock_level(document: &Document, field: &Dictionary) -> i64 {
    child(document, field, b"Lock").and_then(|lock| level(document, lock)).unwrap_or(ANNOTATING)
}

fn level(document: &Document, parameters: &Dictionary) -> Option<i64> {
    parameters.get_deref(b"P", document).and_then(Object::as_i64).ok()
}

fn child<'a>(document: &'a Document, parent: &'a Dictionary, key: &[u8]) -> Option<&'a Dictionary> {
    parent.get_deref(key, document).and_then(Object::as_dict).ok()
}
