//! Opens a protected PDF with either of its passwords.
//!
//! Up to revision 4 of the encryption, hayro takes only the user's password, and only in ASCII.
//! lopdf takes the others too, but is slower, since it decrypts the whole file into a copy.

use hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use lopdf::{Document, LoadOptions};
use memchr::memmem;

pub(super) fn unlock(bytes: &[u8], password: &str) -> Result<Pdf, LoadPdfError> {
    Pdf::new_with_password(bytes.to_vec(), password).or_else(|error| match error {
        LoadPdfError::Decryption(DecryptionError::PasswordProtected) => {
            decrypted(bytes, password).map_or(Err(error), Pdf::new)
        }
        _ => Err(error),
    })
}

fn decrypted(bytes: &[u8], password: &str) -> Option<Vec<u8>> {
    let mut document = Document::load_mem_with_options(bytes, LoadOptions::with_password(password))
        .ok()
        .or_else(|| with_inline_settings(bytes, password))?;
    let mut copy = Vec::with_capacity(bytes.len());
    document.save_to(&mut copy).ok().map(|()| copy)
}

/// lopdf finds the encryption settings only as an object of their own, and some programs write them
/// into the trailer. Such a file is loaded as if it were plain, and decrypted once they are moved.
fn with_inline_settings(bytes: &[u8], password: &str) -> Option<Document> {
    // Under its own name, a stream of objects would be unpacked before it is decrypted, and lost.
    let disguised =
        renamed(renamed(bytes.to_vec(), b"/Encrypt", b"/Setting"), b"/ObjStm", b"/Packed");
    let mut document = Document::load_mem(&disguised).ok()?;
    let streams = document.objects.values_mut().filter_map(|object| object.as_stream_mut().ok());
    for packed in streams.filter(|stream| stream.dict.has_type(b"Packed")) {
        packed.dict.set("Type", "ObjStm");
    }
    let settings =
        document.trailer.remove(b"Setting").filter(|settings| settings.as_dict().is_ok())?;
    let reference = document.add_object(settings);
    document.trailer.set("Encrypt", reference);
    document.decrypt(password).ok().map(|()| document)
}

/// The names are of one length, so that every object keeps its place.
fn renamed<const N: usize>(mut bytes: Vec<u8>, from: &[u8; N], to: &[u8; N]) -> Vec<u8> {
    let ends_name = |&at: &usize| bytes.get(at + N).is_some_and(|next| !next.is_ascii_alphabetic());
    let places: Vec<usize> = memmem::find_iter(&bytes, from).filter(ends_name).collect();
    places.into_iter().for_each(|at| bytes[at..at + N].copy_from_slice(to));
    bytes
}
