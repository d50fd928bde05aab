use std::io::Write;

use hopsum_tables::{ReadError, ReadOptions};

use crate::pdf_layout::sample;
use crate::pdf_writer::{assemble, pdf, stream};
use crate::{error, notices, read, read_with, rows, tables};

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn packed_page(data: &[u8]) -> Vec<u8> {
    assemble(&[stream("/Filter /FlateDecode", data)], "", &[])
}

fn replaced(file: Vec<u8>, from: &str, to: &str) -> Vec<u8> {
    let text = String::from_utf8(file).unwrap();
    assert!(text.contains(from));
    text.replacen(from, to, 1).into()
}

#[test]
fn pages_can_be_chosen() {
    let file = pdf(&vec![sample(50.0, 700.0); 5]);
    let document = read_with(&file, |options| options.pages = Some("2,5-".parse().unwrap()));
    assert_eq!(
        document.tables.iter().map(|table| table.page).collect::<Vec<_>>(),
        [Some(2), Some(5)]
    );
    assert_eq!(notices(&document), ["pages 1, 3-4: left out by --pages"]);

    let mut options = ReadOptions::default();
    options.pages = Some("9".parse().unwrap());
    let refusal = hopsum_tables::read(&file, "a.pdf", &options).unwrap_err();
    assert!(refusal.to_string().contains("ends at page 5"));
}

#[test]
fn scanned_empty_and_recognised_pages_are_listed() {
    let scan = "q 600 0 0 800 0 0 cm /X4 Do Q\n";
    let pages = [scan.to_owned(), String::new(), format!("{scan}3 Tr {}", sample(50.0, 700.0))];
    let picture = stream("/Subtype /Image /Width 1 /Height 1 /BitsPerComponent 8", b"x");
    let document = read(assemble(&pages.map(|page| stream("", page.as_bytes())), "", &[picture]));
    let said = notices(&document);
    assert!(said[0].starts_with("page 1: scanned") && said[1].starts_with("page 2: empty"));
    assert!(said[2].starts_with("page 3: the text comes from OCR"));
    assert_eq!(document.tables.len(), 1);
}

/// The fixtures are one small page, encrypted by qpdf with the password "sesame".
#[test]
fn a_password_opens_a_protected_file() {
    let files: [&[u8]; 2] =
        [include_bytes!("fixtures/rc4.pdf"), include_bytes!("fixtures/aes256.pdf")];
    for file in files {
        let open = |password: Option<&str>| {
            let mut options = ReadOptions::default();
            options.password = password.map(str::to_owned);
            hopsum_tables::read(file, "a.pdf", &options)
        };
        assert_eq!(open(None), Err(ReadError::PasswordNeeded));
        assert_eq!(open(Some("guess")), Err(ReadError::WrongPassword));
        assert_eq!(
            rows(&open(Some("sesame")).unwrap().tables[0]),
            ["Cash|100", "Stock|250", "Total|350"]
        );
    }
}

/// The same page, encrypted by qpdf and by MuPDF, which writes the settings into the trailer.
#[test]
fn an_older_file_opens_with_an_accented_password_or_the_owners() {
    let files: [&[u8]; 2] =
        [include_bytes!("fixtures/aes128.pdf"), include_bytes!("fixtures/aes128-inline.pdf")];
    for file in files {
        let open = |password: &str| {
            let mut options = ReadOptions::default();
            options.password = Some(password.to_owned());
            hopsum_tables::read(file, "a.pdf", &options).map(|document| rows(&document.tables[0]))
        };
        assert_eq!(open("clôture").unwrap(), ["Cash|100", "Stock|250", "Total|350"]);
        assert_eq!(open("keeper"), open("clôture"));
        assert_eq!(open("cloture"), Err(ReadError::WrongPassword));
    }
}

#[test]
fn a_truncated_file_is_refused_wherever_it_ends() {
    let file = pdf(&[sample(50.0, 700.0)]);
    for length in (5..file.len() - 25).step_by(37) {
        assert!(error(&file[..length]).contains("truncated"), "{length}");
    }
}

#[test]
fn lost_pages_and_content_are_refused() {
    let file = pdf(&vec![sample(50.0, 700.0); 2]);
    assert!(error(replaced(file.clone(), "6 0 obj", "       ")).contains("1 of its 2 pages"));
    assert!(
        error(replaced(file, "7 0 obj", "       ")).starts_with("page 2: the content is missing")
    );
    let mut data = deflated(sample(50.0, 700.0).as_bytes());
    data[2..12].fill(0xff);
    assert!(error(packed_page(&data)).starts_with("page 1: the content is damaged"));
}

#[test]
fn lesser_damage_is_read_and_reported() {
    let page = sample(50.0, 700.0);
    let mut wrong_checksum = deflated(page.as_bytes());
    *wrong_checksum.last_mut().unwrap() ^= 1;
    let files = [
        packed_page(&wrong_checksum),
        pdf(&[format!("{page} ) BT")]),
        pdf(&[format!("{page} BT /Lost 9 Tf (1) Tj ET")]),
        pdf(&[format!("{page} {}", "[".repeat(100_000))]),
    ];
    for file in files {
        let document = read(file);
        assert_eq!(document.tables.len(), 1);
        assert!(notices(&document)[0].starts_with("page 1: damaged"));
    }
}

#[test]
fn a_wrong_index_and_leading_junk_do_no_harm() {
    let file = pdf(&[sample(50.0, 700.0)]);
    assert_eq!(tables([b"Content-Type: application/pdf\n\n", &file[..]].concat()), tables(file));
}

#[test]
fn runaway_content_meets_a_limit() {
    let form = |content: &str| stream("/Subtype /Form", content.as_bytes());
    let page = [stream("", b"/X4 Do")];
    assert!(error(assemble(&page, "", &[form("/X4 Do")])).contains("forms within one another"));

    let mut forms: Vec<_> = (5..15).map(|next| form(&format!("/X{next} Do ").repeat(10))).collect();
    forms.push(form(&" ".repeat(100_000)));
    assert!(error(assemble(&page, "", &forms)).contains("drawing instructions"));

    assert!(error(pdf(&["q ".repeat(20_000)])).contains("saved graphics states"));
    let crowded = format!(
        "BT /F 1 Tf 9 9 Td -.556 Tc {} ET",
        format!("({}) Tj ", "1".repeat(1000)).repeat(1001)
    );
    assert!(error(pdf(&[crowded])).contains("characters on a page"));
}

#[test]
fn a_stream_unpacks_no_further_than_the_limit() {
    let bomb = deflated(&deflated(&vec![b' '; 257 << 20]));
    let filters = "/Filter [/FlateDecode /FlateDecode]";
    let as_content = assemble(&[stream(filters, &bomb)], "", &[]);
    let as_objects =
        assemble(&[stream("", b"")], "", &[stream(&format!("/Type /ObjStm {filters}"), &bomb)]);
    for file in [as_content, as_objects] {
        assert!(error(file).contains("unpacks to more than 256 MiB"));
    }
}
