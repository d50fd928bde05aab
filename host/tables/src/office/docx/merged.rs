//! Reads the files that a Word document merges in when it is opened (`altChunk`).

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::grid::Collector;
use crate::office::archive::Archive;
use crate::office::{not_read_as_part, read_archive};
use crate::text::aligned;
use crate::{ReadError, decode, html};

/// What RTF and the forms of Word's own XML have near their start.
const NOT_HTML: [&str; 4] = ["{\\rtf", "<pkg:package", "<w:document", "<w:worddocument xmlns"];

pub(super) fn read(
    archive: &mut Archive<'_>,
    name: &str,
    collector: &mut Collector,
) -> Result<(), ReadError> {
    let bytes = archive.bytes(name)?;
    let read = if bytes.starts_with(b"PK") {
        archive.within(&bytes, |inner| read_archive(inner, collector).map(drop))
    } else {
        read_text(&bytes, name, collector)
    };
    match read {
        Err(ReadError::Unsupported(_)) => {
            collector.notice(not_read_as_part(name));
            Ok(())
        }
        Err(ReadError::Damaged(cause)) => Err(ReadError::Damaged(format!("{name}: {cause}"))),
        other => other,
    }
}

fn read_text(bytes: &[u8], name: &str, collector: &mut Collector) -> Result<(), ReadError> {
    let text = decode(bytes, None)?;
    let head = text.chars().take(2000).collect::<String>().to_ascii_lowercase();
    let unsupported = || ReadError::Unsupported(String::new());
    if !head.trim_start().starts_with('<') && head.contains("mime-version:") {
        let page = page_of_web_archive(&text).ok_or_else(unsupported)?;
        html::read(&decode(&page, None)?, collector)
    } else if NOT_HTML.iter().any(|mark| head.contains(mark)) {
        Err(unsupported())
    } else if name.ends_with(".txt") {
        aligned::read(&text, collector)
    } else {
        html::read(&text, collector)
    }
}

/// The first HTML part of a web archive (MHT), with its transfer coding undone.
fn page_of_web_archive(archive: &str) -> Option<Vec<u8>> {
    let archive = archive.replace("\r\n", "\n");
    let lower = archive.to_ascii_lowercase();
    let boundary = lower.find("boundary=").and_then(|at| {
        let value = archive[at + "boundary=".len()..].trim_start_matches('"');
        Some(format!("\n--{}", value.split(['"', ';', '\n']).next()?))
    });
    let mut parts = archive.split(boundary.as_deref().unwrap_or("\0"));
    parts.find_map(|part| {
        let (headers, body) = part.split_once("\n\n")?;
        let headers = headers.to_ascii_lowercase().replace(' ', "");
        if !headers.contains("content-type:text/html") {
            None
        } else if headers.contains("encoding:base64") {
            STANDARD.decode(body.split_whitespace().collect::<String>()).ok()
        } else if headers.contains("encoding:quoted-printable") {
            Some(unquoted(body))
        } else {
            Some(body.into())
        }
    })
}

/// Undoes quoted-printable. A `=` that starts no escape stays, as some writers leave it bare.
fn unquoted(body: &str) -> Vec<u8> {
    let mut pieces = body.split('=');
    let mut bytes = Vec::from(pieces.next().unwrap_or(""));
    for piece in pieces {
        let escaped = piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        let (byte, rest) = match (piece.strip_prefix('\n'), escaped) {
            (Some(rest), _) => (None, rest),
            (_, Some(byte)) => (Some(byte), &piece[2..]),
            _ => (Some(b'='), piece),
        };
        bytes.extend(byte.into_iter().chain(rest.bytes()));
    }
    bytes
}
