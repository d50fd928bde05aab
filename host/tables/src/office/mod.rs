//! Reads workbooks and Word documents.
//!
//! The workbook readers work on the files' own records, because an audit needs each cell's number
//! format in all three formats, and memory that follows the cells used and not the sheet's extent.

mod archive;
mod docx;
mod mask;
mod ods;
mod pictures;
mod stored;
mod workbook;
mod xls;
mod xlsx;
mod xml;

use std::fmt::Display;
use std::io::{Cursor, Read};

use crate::grid::Collector;
use crate::{Format, Notice, NoticeKind, ReadError, ReadOptions};
use archive::Archive;
use xml::Xml;

pub(crate) fn is_office(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

/// Reads a zip or compound file into `collector`, and says what it was.
pub(crate) fn read(
    bytes: &[u8],
    options: &ReadOptions,
    collector: &mut Collector,
) -> Result<Format, ReadError> {
    if bytes.starts_with(b"PK") {
        read_archive(&mut Archive::open(bytes)?, collector)
    } else {
        read_compound_file(bytes, options, collector)
    }
}

fn read_archive(archive: &mut Archive<'_>, collector: &mut Collector) -> Result<Format, ReadError> {
    let relations = archive.relations("")?;
    let Some(main) = relations.iter().find(|relation| relation.kind == "officeDocument") else {
        if !archive.has("content.xml") {
            return Err(unsupported("the archive is no workbook or Word document; unpack it"));
        }
        ods::read(archive, collector)?;
        return Ok(Format::Workbook);
    };
    if main.target.ends_with(".bin") {
        return Err(unsupported("a binary workbook (xlsb) is not read; save it as xlsx"));
    }
    let part = archive.part(&main.target)?;
    let (xml, root) = Xml::open(&part)?;
    match root.name() {
        "workbook" => xlsx::read(archive, xml, &root, collector).map(|()| Format::Workbook),
        "document" => docx::read(archive, xml, &root, collector).map(|()| Format::Word),
        _ => Err(unsupported("this kind of Office file is not read; save it as PDF")),
    }
}

fn read_compound_file(
    bytes: &[u8],
    options: &ReadOptions,
    collector: &mut Collector,
) -> Result<Format, ReadError> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    if !file.is_stream("Workbook") {
        let known = [
            ("EncryptedPackage", ENCRYPTED),
            ("WordDocument", "a Word 97-2003 document (doc) is not read; save it as docx"),
            ("Book", xls::TOO_OLD),
        ];
        let remedy = known.iter().find(|(stream, _)| file.is_stream(stream)).map(|known| known.1);
        return Err(unsupported(remedy.unwrap_or("the file is no workbook or Word document")));
    }
    // A stream cannot be longer than its file, unless its sectors are chained in a loop.
    let mut stream = file.open_stream("Workbook").map_err(damaged)?.take(bytes.len() as u64);
    let mut records = Vec::new();
    stream.read_to_end(&mut records).map_err(damaged)?;
    xls::read(&mut records, options.password.as_deref(), collector)?;
    Ok(Format::Workbook)
}

const ENCRYPTED: &str = "the file is encrypted, by a password or by protecting it from changes, \
                         in a way that --password does not open; save a copy without protection";

fn not_read_as_part(name: &str) -> Notice {
    let message = "an embedded file is not read; check it by itself, or save the document as PDF";
    Notice::new(NoticeKind::NotRead, name.to_owned(), message)
}

fn unsupported(remedy: &str) -> ReadError {
    ReadError::Unsupported(remedy.to_owned())
}

fn damaged(cause: impl Display) -> ReadError {
    ReadError::Damaged(format!("the file is truncated or damaged: {cause}"))
}
