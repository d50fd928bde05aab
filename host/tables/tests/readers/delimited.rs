use std::io::Write;

use hopsum_tables::{Format, NumberFormat, ReadOptions, records};

use crate::{error, notices, read, read_with, rows, tables};

const CLEAN: &str =
    "Item,2025,2024\nCafé,\"1,200.50\",900.00\nRefund,(45.25),—\nTotal,\"1,155.25\",900.00\n";
const EXPECTED: [&str; 4] =
    ["Item|2025|2024", "Café|1200.50|900.00", "Refund|-45.25|-", "Total|1155.25|900.00"];

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

#[test]
fn every_encoding_gives_the_same_table() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{CLEAN}");
    let files: [Vec<u8>; 7] = [
        CLEAN.into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into(),
        gzip(CLEAN.as_bytes()),
    ];
    for file in files {
        assert_eq!(tables(file), [EXPECTED]);
    }
    let japanese = "科目,当期\n売上高,1200\n売上原価,△700\n売上総利益,500\n";
    assert_eq!(tables(encoding_rs::SHIFT_JIS.encode(japanese).0), tables(japanese));
}

#[test]
fn every_way_of_saving_gives_the_same_table() {
    let files = [
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', "\n\n"),
        CLEAN.replace('\n', ",,\n"),
        format!("Example plc\nin euros\n\n{CLEAN}"),
        "Item;2025;2024\nCafé;1.200,50;900,00\nRefund;45,25-;-\nTotal;1.155,25;900,00".into(),
        "sep=|\nItem|2025|2024\nCafé|1'200.50|900.00\nRefund|-45.25|-\nTotal|1'155.25|900.00".into(),
        "Item\t2025\t2024\nCafé\t1 200,50\t900,00\nRefund\t−45,25\t–\nTotal\t1 155,25\t900,00".into(),
        "Item,,2025,,2024\nCafé,$,1200.50,,900.00\nRefund,,(45.25,),—\nTotal,$,1155.25,,900.00".into(),
        "Item       2025    2024\nCafé   1,200.50  900.00\nRefund   (45.25)      —\nTotal  1,155.25  900.00".into(),
    ];
    for file in files {
        assert_eq!(tables(&file), [EXPECTED], "{file}");
    }
}

#[test]
fn a_file_may_hold_several_tables_with_places_in_the_file() {
    let document = read("Sales\n,Q1,Q2\nNorth,10,20\nSouth,30,40\n\nCosts\n,Q1,Q2\nRent,5,6\n");
    let titles: Vec<_> = document.tables.iter().map(|table| table.title.as_deref()).collect();
    assert_eq!(titles, [Some("Sales"), Some("Costs")]);
    assert_eq!(document.tables[1].locate(1, 2), "row 8, column 3");

    let side_by_side = tables("Cash,10,,Loans,25\nStock,20,,Equity,5\nAssets,30,,Funding,30\n");
    assert_eq!(side_by_side[1], ["Loans|25", "Equity|5", "Funding|30"]);
}

#[test]
fn an_unclear_decimal_mark_is_settled_by_sums_or_reported() {
    assert_eq!(tables("a;1.200\nb;800\nc;2.000\n")[0], ["a|1200", "b|800", "c|2000"]);

    let unclear = "a;1.200\nb;750\nc;3.100\n";
    assert!(notices(&read(unclear))[0].contains("--number-format"));
    let told = read_with(unclear, |options| options.number_format = Some(NumberFormat::Point));
    assert_eq!((&*rows(&told.tables[0])[0], told.notices.len()), ("a|1.200", 0));
}

#[test]
fn sums_that_hold_with_either_mark_do_not_outvote_one_that_tells() {
    let either = "a;1.200\nb;2.350\nc;3.550\n".repeat(4);
    let document = read(format!("{either}d;5.100\ne;-900\nf;4.200\n"));
    assert_eq!((&*rows(&document.tables[0])[14], document.notices.len()), ("f|4200", 0));
}

#[test]
fn a_full_width_dash_is_nil_and_not_the_sign_of_its_neighbour() {
    assert_eq!(tables("売上,520,－,520\n原価,310,－,－\n"), [["売上|520|-|520", "原価|310|-|-"]]);
}

#[test]
fn a_unit_on_the_first_figure_leaves_it_as_printed() {
    assert_eq!(tables("土地,310百万円,95千株\n建物,75,12\n"), [["土地|310|95", "建物|75|12"]]);
}

#[test]
fn an_open_decimal_mark_follows_the_other_tables_or_a_heading_in_pounds() {
    let document = read("a;1.200\nb;800\nc;2.000\n\n;Cost\nd;3.150\ne;75\n");
    assert_eq!((&*rows(&document.tables[1])[1], document.notices.len()), ("d|3150", 0));
    assert_eq!(notices(&read(";£\nd;3,150\ne;75\n")), [""; 0]);
}

#[test]
fn a_list_of_notes_is_no_garbled_figure() {
    assert_eq!(notices(&read("a;4;910\nb;5, 12;320\nc;6;150\nd;7;275\n")), [""; 0]);
}

#[test]
fn a_sheet_laid_out_in_pages_is_one_table() {
    let page = |title: &str, body: &str, number: u32| {
        format!("Example plc\n{title}\n,Note,EUR\n{body}\n\nSee the notes,,{number}\n")
    };
    let first = page("Cash flow", "Sales,3,900", 4);
    let document = read(first.clone() + &page("Cash flow (continued)", "Wages,5,-350", 5));
    let table = &document.tables[0];
    assert_eq!(rows(table), ["|Note|EUR", "Sales|3|900", "Wages|5|-350"]);
    assert_eq!(table.locate(2, 2), "row 10, column 3");

    assert_eq!(tables(first + "\n" + &page("Balance sheet", "Stock,6,120", 5)).len(), 2);
}

#[test]
fn a_garbled_figure_is_reported() {
    let document = read("a,100\nb,2O0\nc,300\nd,400\n");
    assert_eq!(notices(&document), [r#"row 2, column 2: "2O0" is not a number, and is in no sum"#]);
}

#[test]
fn a_spreadsheet_error_is_reported() {
    for value in ["#REF!", "NaN"] {
        assert!(notices(&read(format!("{value}\n100\n200\n")))[0].contains(value));
    }
}

#[test]
fn note_numbers_do_not_decide_the_decimal_mark() {
    let lines: String = (1..=12).map(|note| format!("Posten;4.{note};500\n")).collect();
    assert_eq!(tables(format!("{lines}Summe;;6.000\n"))[0][12], "Summe||6000");
}

#[test]
fn records_know_their_lines() {
    let split = records("name;amount\n\"two\nlines\";1,5\n\nlast;2,5\n", None).unwrap();
    let lines: Vec<_> = split.records.iter().map(|record| record.line).collect();
    assert_eq!(lines, [1, 2, 4, 5]);
    assert_eq!(split.records[1].fields, ["two\nlines", "1,5"]);
}

#[test]
fn the_content_decides_the_format() {
    let read_as =
        |name, text: &str| hopsum_tables::read(text.as_bytes(), name, &ReadOptions::default());
    let html = "<table><tr><td>1<td>2</table>";
    assert_eq!(read_as("export.xls", html).unwrap().format, Format::Html);
    assert_eq!(read_as("report.pdf", CLEAN).unwrap().format, Format::Csv);
    assert!(read_as("report.pdf", "Not found").unwrap_err().to_string().contains(".pdf"));
}

#[test]
fn bad_files_are_refused_with_their_cause() {
    let packed = gzip(CLEAN.as_bytes());
    let cases: [(&[u8], &str); 6] = [
        (b"", "empty"),
        (b"a,1\nb,\"2\nc,3\n", "line 2: a quoted field is never closed"),
        (b"\x89PNG\r\n", "picture"),
        (&[1, 2, 3, 4, 5, 6, 7, 8], "binary"),
        (&packed[..packed.len() - 9], "truncated"),
        (&b"1,".repeat(20_000), "16384"),
    ];
    for (bytes, cause) in cases {
        assert!(error(bytes).contains(cause), "{}", error(bytes));
    }
}

#[test]
fn unpacking_stops_at_the_limit() {
    let bomb = gzip(&[b' '; 1 << 20]).repeat(300);
    assert_eq!(error(bomb), "the file unpacks to more than 256 MiB, which is the limit");
}
