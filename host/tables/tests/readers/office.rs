//! What Office files hold beside their own cells: pictures, merged files, encryption.

use std::io::{Cursor, Write};

use base64::Engine;
use hopsum_tables::{ReadError, ReadOptions};

use crate::{error, notices, read, read_with, rows, tables};

const STOCK: [&str; 3] = ["Timber|4310", "Nails|120", "Stock|4430"];
const STOCK_HTML: &str =
    "<table><tr><td class=a>Timber<td>4,310<tr><td>Nails<td>120<tr><td>Stock<td>4,430</table>";

/// An archive of named parts, and of links that are each a part, a kind and a target.
fn package(parts: &[(&str, &[u8])], links: &[[&str; 3]]) -> Vec<u8> {
    let listings = links.iter().map(|[from, kind, to]| {
        let link = format!(r#"<Relationship Id="link" Type="types/{kind}" Target="{to}"/>"#);
        (format!("_rels/{from}.rels"), format!("<Relationships>{link}</Relationships>").into())
    });
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in
        parts.iter().map(|(name, bytes)| (name.to_string(), bytes.to_vec())).chain(listings)
    {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(&bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A Word document, which may merge in a file of this name and content.
fn word(body: &str, name: &str, merged: &[u8]) -> Vec<u8> {
    let body = format!("<document><body>{body}</body></document>");
    let links = [["", "officeDocument", "main.xml"], ["main.xml", "aFChunk", "merged"]];
    package(&[("main.xml", body.as_bytes()), (name, merged)], &links)
}

fn merging(file: impl AsRef<[u8]>) -> Vec<u8> {
    word(r#"<altChunk r:id="link"/>"#, "merged", file.as_ref())
}

#[test]
fn word_pictures_are_listed_by_the_text_above_them_unless_they_are_tiny() {
    let picture = |side: u32| {
        format!(
            r#"<p><r><drawing><inline><extent cx="{side}" cy="{side}"/><blip/></inline></drawing></r></p>"#
        )
    };
    let text = |text| format!("<p><r><t>{text}</t></r></p>");
    let old_style = "<p><r><pict><shape><imagedata/></shape></pict></r></p>".to_owned();
    let body = [text("Logo"), picture(200_000), text("Loans"), picture(3_000_000), old_style];
    assert_eq!(
        notices(&read(word(&body.concat(), "unused", b""))),
        [r#"below "Loans": any figures within 2 pictures were not read"#]
    );
}

#[test]
fn workbook_pictures_are_listed_by_sheet() {
    let xlsx = package(
        &[
            ("book.xml", br#"<workbook><sheet name="Stock" r:id="link"/></workbook>"#),
            ("sheet.xml", b"<worksheet/>"),
            (
                "drawing.xml",
                br#"<wsDr><pic><ext cx="9" cy="9"/></pic><sp/><pic><ext uri=""/></pic></wsDr>"#,
            ),
        ],
        &[
            ["", "officeDocument", "book.xml"],
            ["book.xml", "worksheet", "sheet.xml"],
            ["sheet.xml", "drawing", "drawing.xml"],
        ],
    );
    let ods = |sheet: &str| {
        let content =
            format!(r#"<a><spreadsheet><table name="Stock">{sheet}</table></spreadsheet></a>"#);
        package(&[("content.xml", content.as_bytes())], &[])
    };
    let frames = r#"<frame width="9cm" height="4cm"><image/><image/></frame>
        <frame width="1cm" height="1cm"><image/></frame><frame><object/><image/></frame>"#;
    for file in [
        xlsx,
        ods(&format!("<shapes>{frames}</shapes>")),
        ods(&format!("<table-row><table-cell>{frames}</table-cell></table-row>")),
        include_bytes!("fixtures/built-in-password.xls").to_vec(),
    ] {
        assert_eq!(
            notices(&read(file)),
            ["sheet Stock: any figures within a picture were not read"]
        );
    }
}

#[test]
fn files_merged_into_a_word_document_are_read() {
    let web_archive = |coding: &str, body: &str| {
        format!(
            "MIME-Version: 1.0\r\nContent-Type: multipart/related; boundary=\"=_b\"\r\n\r\n--=_b\r\n\
             Content-Type: text/html\r\nContent-Transfer-Encoding: {coding}\r\n\r\n{body}\r\n--=_b--"
        )
    };
    let quoted = STOCK_HTML.replace('=', "=3D").replace("4,310", "4=2C3=\r\n10");
    let base64 = base64::engine::general_purpose::STANDARD.encode(STOCK_HTML);
    for file in [
        merging(STOCK_HTML),
        merging(merging(STOCK_HTML)),
        merging(web_archive("quoted-printable", &quoted)),
        merging(web_archive("base64", &base64)),
    ] {
        assert_eq!(tables(file), [STOCK]);
    }
}

#[test]
fn a_merged_file_that_is_not_read_is_named() {
    assert!(notices(&read(merging(r"{\rtf1 4,310}")))[0].starts_with("merged: an embedded file"));
    let missing = word(r#"<altChunk r:id="link"/>"#, "other", b"");
    assert_eq!(notices(&read(missing)), ["merged: a file that should be merged in is missing"]);
    assert!(
        error(merging(&merging(STOCK_HTML)[..90])).starts_with("merged: the file is truncated")
    );
    let deep = (0..9).fold(STOCK_HTML.into(), |inner: Vec<u8>, _| merging(inner));
    assert!(error(deep).contains("4 documents within one another"));
}

#[test]
fn an_xls_with_the_built_in_password_opens_unasked() {
    assert_eq!(tables(include_bytes!("fixtures/built-in-password.xls")), [STOCK]);
}

#[test]
fn an_xls_with_a_password_opens_with_that_one() {
    let file = include_bytes!("fixtures/password.xls");
    let opened = read_with(file, |options| options.password = Some("Bücher".to_owned()));
    assert_eq!(rows(&opened.tables[0]), STOCK);

    let mut options = ReadOptions::default();
    assert_eq!(hopsum_tables::read(file, "", &options), Err(ReadError::PasswordNeeded));
    options.password = Some("Bucher".to_owned());
    assert_eq!(hopsum_tables::read(file, "", &options), Err(ReadError::WrongPassword));
}
