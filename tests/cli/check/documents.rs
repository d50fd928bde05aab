//! Makes small documents in each format.

use std::io::{Cursor, Read, Write};

use lopdf::{Document, Object, Stream, dictionary};
use zip::write::SimpleFileOptions;

pub type Rows<'a> = &'a [[&'a str; 3]];

/// A workbook as LibreOffice saves it: the inventories, and a sheet of shares with an error cell.
pub fn saved(extension: &str) -> Vec<u8> {
    let folder = crate::support::repository().join("tests/cli/check/files");
    std::fs::read(folder.join(format!("saved.{extension}"))).unwrap()
}

pub fn zip(parts: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(name.as_ref(), SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn unzip(archive: &[u8]) -> Vec<(String, Vec<u8>)> {
    let mut archive = zip::ZipArchive::new(Cursor::new(archive)).unwrap();
    let count = archive.len();
    let member = |index| {
        let name = archive.name_for_index(index).unwrap().unwrap().into_owned();
        let mut content = Vec::new();
        archive.by_index(index).unwrap().read_to_end(&mut content).unwrap();
        (name, content)
    };
    (0..count).map(member).collect()
}

fn relations(links: &[(&str, &str)]) -> String {
    let link = |(kind, target): &(&str, &str)| {
        format!(r#"<Relationship Id="{kind}" Type="relationships/{kind}" Target="{target}"/>"#)
    };
    format!("<Relationships>{}</Relationships>", links.iter().map(link).collect::<String>())
}

/// One sheet, named Draft. Style 1 is a date. The workbook asks to be calculated.
pub fn xlsx(sheet: &str) -> Vec<u8> {
    let workbook = r#"<workbook><sheets><sheet name="Draft" r:id="worksheet"/></sheets>
        <calcPr fullCalcOnLoad="1"/></workbook>"#;
    let styles = r#"<styleSheet><cellXfs><xf/><xf numFmtId="14"/></cellXfs></styleSheet>"#;
    let links = relations(&[("worksheet", "/xl/sheet.xml"), ("styles", "styles.xml")]);
    zip(&[
        ("_rels/.rels", relations(&[("officeDocument", "xl/workbook.xml")]).as_str()),
        ("xl/workbook.xml", workbook),
        ("xl/_rels/workbook.xml.rels", &links),
        ("xl/styles.xml", styles),
        ("xl/sheet.xml", &format!("<worksheet>{sheet}</worksheet>")),
    ])
}

/// A text that starts with `<` is a cell's own XML.
pub fn xlsx_rows(rows: Rows<'_>) -> String {
    let cell = |text: &str| match text {
        _ if text.starts_with('<') => text.to_owned(),
        _ => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    format!("<sheetData>{}</sheetData>", table(rows, "<row>", "</row>", cell))
}

pub fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        r#"<office:document-content><office:body><office:spreadsheet>
        <table:table table:name="Draft">{rows}</table:table>
        </office:spreadsheet></office:body></office:document-content>"#
    );
    zip(&[("content.xml", content)])
}

pub fn docx(body: &str, links: &[(&str, &str)]) -> Vec<u8> {
    zip(&[
        ("_rels/.rels", relations(&[("officeDocument", "word/document.xml")])),
        ("word/_rels/document.xml.rels", relations(links)),
        ("word/document.xml", format!("<w:document><w:body>{body}</w:body></w:document>")),
    ])
}

pub fn word_run(text: &str) -> String {
    format!("<w:r><w:t>{text}</w:t></w:r>")
}

pub fn word_table(rows: Rows<'_>) -> String {
    let cell = |text: &str| format!("<w:tc><w:p>{}</w:p></w:tc>", word_run(text));
    format!("<w:tbl>{}</w:tbl>", table(rows, "<w:tr>", "</w:tr>", cell))
}

pub fn html(rows: Rows<'_>) -> String {
    format!("<table>{}</table>", table(rows, "<tr>", "</tr>", |text| format!("<td>{text}</td>")))
}

pub fn markdown(rows: Rows<'_>) -> String {
    table(rows, "|", "\n", |text| format!(" {text} |")).replacen('\n', "\n|--|--|--|\n", 1)
}

fn table(rows: Rows<'_>, open: &str, close: &str, cell: impl Fn(&str) -> String) -> String {
    rows.iter().map(|row| format!("{open}{}{close}", row.map(&cell).concat())).collect()
}

/// A page of 400 by 400 points that has a link already. A `turned` one has its text running up.
pub fn pdf(rows: Rows<'_>, turned: bool) -> Document {
    pdf_of_pages(&[rows], turned)
}

fn page_content(rows: Rows<'_>, turned: bool) -> String {
    const COURIER_WIDTH: usize = 6;
    let mut content = String::from(if turned { "0 1 -1 0 400 0 cm\n" } else { "" });
    for (row, texts) in rows.iter().enumerate() {
        for (text, right) in texts.iter().zip([None, Some(260), Some(350)]) {
            let x = right.map_or(40, |right| right - COURIER_WIDTH * text.chars().count());
            let text = text.replace('–', "\\226");
            content += &format!("BT /F 10 Tf {x} {} Td ({text}) Tj ET\n", 340 - 16 * row);
        }
    }
    content
}

pub fn pdf_of_pages(tables: &[Rows<'_>], turned: bool) -> Document {
    let mut document = Document::with_version("1.7");
    let numbers = |numbers: [i64; 4]| numbers.map(Object::from).to_vec();
    let font = dictionary! {
        "Type" => "Font", "Subtype" => "Type1", "BaseFont" => "Courier", "Encoding" => "WinAnsiEncoding",
    };
    let link = dictionary! { "Subtype" => "Link", "Rect" => numbers([0, 0, 1, 1]) };
    let pages = document.new_object_id();
    let mut kids = Vec::new();
    for rows in tables {
        let page = dictionary! {
            "Type" => "Page",
            "Parent" => pages,
            "MediaBox" => numbers([0, 0, 400, 400]),
            "Rotate" => if turned { 90 } else { 0 },
            "Resources" => dictionary! { "Font" => dictionary! { "F" => font.clone() } },
            "Contents" => document.add_object(Stream::new(dictionary! {}, page_content(rows, turned).into_bytes())),
            "Annots" => vec![document.add_object(link.clone()).into()],
        };
        kids.push(document.add_object(page).into());
    }
    document.set_object(
        pages,
        dictionary! { "Type" => "Pages", "Kids" => kids, "Count" => tables.len() as i64 },
    );
    let catalog = document.add_object(dictionary! { "Type" => "Catalog", "Pages" => pages });
    document.trailer.set("Root", catalog);
    document.trailer.set("ID", vec![Object::string_literal("0123456789abcdef"); 2]);
    document
}

pub fn bytes(mut document: Document) -> Vec<u8> {
    let mut bytes = Vec::new();
    document.save_to(&mut bytes).unwrap();
    bytes
}
