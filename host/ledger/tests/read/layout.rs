use hopsum_ledger::{Options, Reason, Role};

use crate::{
    amounts, assert_amounts, assert_doubt, assert_refused, left_out, read, read_with, with,
};

const STATEMENT: &str = "\
Kontonummer:;DE00 1234 5678;
Von:;01.03.2026;
Kontostand vom 31.03.2026:;1.092,75 EUR;

Buchungstag;Wertstellung;Auftraggeber / Begünstigter;Verwendungszweck;Kontonummer;Betrag (EUR);Kundenreferenz;Saldo
02.03.2026;02.03.2026;Esche GmbH;\"Miete
März\";4711;-9,50;R-17;90,50
03.03.2026;04.03.2026;Ulme KG;Verkauf;815;1.002,25;88012;1.092,75

Dispolimit;;;;;500,00
Alle Angaben ohne Gewähr
";

#[test]
fn the_table_is_found_between_a_summary_and_closing_lines() {
    use Role::*;
    assert_amounts(STATEMENT, "-9.50 1002.25");
    let ledger = read(STATEMENT);
    let roles = Vec::from_iter(ledger.columns.iter().map(|column| column.role));
    assert_eq!(roles, [Date, OtherDate, Name, Description, Other, Amount, Reference, Balance]);
    assert_eq!(Vec::from_iter(ledger.entries.iter().map(|entry| entry.line)), [6, 8]);
    assert_eq!(left_out(&ledger, Reason::OutsideTable), [1, 2, 3, 10, 11]);
}

#[test]
fn a_summary_with_its_own_headings_is_not_the_table() {
    let text = "Description,,Amount\nOpening,,50.00\nIn,,2.25\nOut,,-9.50\n\nDate,Description,Amount\n2026-03-02,A,-9.50\n2026-03-03,B,2.25";
    assert_amounts(text, "-9.50 2.25");
    for column in ["3", "amount"] {
        assert_eq!(
            amounts(&read_with(text, &with(|it| it.amount = Some(column.into())))),
            "-9.50 2.25"
        );
    }
}

#[test]
fn headings_may_repeat_or_take_two_rows() {
    assert_amounts("Date,Amount\n2026-03-02,5\nPage 2\nDate,Amount\n2026-03-03,7", "5 7");
    assert_amounts("Date,Text,Amount,\n,,Debit,Credit\n2026-03-02,A,5,\n2026-03-03,B,,7", "-5 7");
    for unit in ["EUR", "$", "-"] {
        assert_amounts(&format!("Date,Text,Amount\n,,{unit}\n2026-03-02,A,5"), "5");
    }
}

#[test]
fn entries_that_may_lie_outside_the_table_are_a_doubt() {
    let table = "Date,Text,Amount\n2026-03-02,A,5\n2026-03-03,B,7\n";
    assert_doubt(&format!("{table}\nDate,Payee,Card,Amount\n2026-03-04,C,Visa,9"), "line 5");
    assert_doubt(&format!("2026-03-01,Z,3\n{table}"), "line 1");
    assert_doubt(&format!("{table}2026-03-04,9.50,"), "line 4");
    assert_doubt("Text;Amount\nA;5\nB;12;7\nC;9", "line 3");
}

#[test]
fn columns_without_known_headings_are_told_by_their_arithmetic() {
    let signed =
        "02/03/2026,-9.50,Rent,90.50\n13/03/2026,+2.25,Sale,92.75\n14/03/2026,-1.00,Fee,91.75";
    assert_amounts(signed, "-9.50 2.25 -1.00");
    assert_amounts(&format!("Konts,123\n\nDiena,Cik,Kas,Atlikums\n{signed}"), "-9.50 2.25 -1.00");
    let newest_first =
        "03/14/2026,Fee,,1.00,91.75\n03/13/2026,Sale,2.25,,92.75\n03/02/2026,Rent,,9.50,90.50";
    assert_amounts(newest_first, "-1.00 2.25 -9.50");
    assert_refused(
        "2026-03-02,5.50,1.25\n2026-03-03,7.50,2.25",
        &Options::default(),
        "several columns",
    );
}

#[test]
fn numbers_that_are_no_amounts_are_passed_over() {
    assert_amounts(
        "Invoice,Account,Amount,VAT amount,Days\n1001,4000,5,1.00,30\n1002,4000,7,1.40,60",
        "5 7",
    );
    assert_amounts(
        "Date,Check Number,Credit card no,Amount\n20260302,101,4444,5\n20260303,102,4444,7",
        "5 7",
    );
    assert_amounts("Customer,Balance\nAsh,5\nElm,7", "5 7");
    assert_refused(
        "Item,Gross,Net\nA,6,5\nB,8,7",
        &Options::default(),
        "2 (\"Gross\"), 3 (\"Net\")",
    );
    assert_doubt("Item,Amount,Settled\nA,6.00,5.00\nB,8.00,7.00", "not 3 (\"Settled\")");
}

#[test]
fn a_row_that_cannot_be_read_is_an_error_with_its_line() {
    let table = "Date,Text,Amount\n2026-03-02,A,5.00\n";
    for row in [
        "2026-03-03,B,oops",
        ",B,n/a",
        "2026-03-03,B,#REF!",
        "2026-03-03,B,7,50",
        "2026-03-03,B, Ltd,7.50",
        "2026-03-03,B",
        "2026-03-03,B,5k",
    ] {
        assert_refused(&format!("{table}{row}"), &Options::default(), "file: line 3");
        assert_refused(
            &format!("{table}{row}\n2026-03-04,C,9.00"),
            &Options::default(),
            "file: line 3",
        );
    }
    assert_refused("Invoice,Amount\n1001,5 quid\n1002,7 quid", &Options::default(), "line 2");
    assert_refused(":20:X\n:60F:C260301EUR100,00\n:61:260302D9,50", &Options::default(), "MT940");
}

#[test]
fn a_web_page_is_read_as_a_sheet() {
    let page = "<html><table><tr><td>Account<td>4711</table><table><tr><th>Date<th>Amount\
                <tr><td>02.03.2026<td>-9,50<tr><td>03.03.2026<td>1.002,25</table>";
    assert_amounts(page, "-9.50 1002.25");
}

#[test]
fn no_mangled_file_panics_or_loses_a_row() {
    let pieces = ["", ";", "\n", "-", "€", " CR", "Summe", "9", ",", "(", "é", "\n\n", "e-9", " "];
    let places = Vec::from_iter(STATEMENT.char_indices().map(|(at, _)| at));
    let mut read_well = 0;
    for (turn, pair) in places.windows(2).enumerate() {
        for piece in pieces.iter().cycle().skip(turn).take(4) {
            let text = [&STATEMENT[..pair[0]], piece, &STATEMENT[pair[1]..]].concat();
            let Ok(ledger) = hopsum_ledger::read(text.as_bytes(), "file", &Options::default())
            else {
                continue;
            };
            let records = hopsum_tables::records(&text, None).unwrap().records;
            let rows = records.iter().filter(|record| !record.is_blank()).count();
            let headings = rows - ledger.entries.len() - ledger.left_out.len();
            assert!(headings <= 2, "{text}");
            read_well += 1;
        }
    }
    assert!(read_well > 1000, "{read_well}");
}

#[test]
fn what_only_resembles_a_known_shape_is_not_taken_for_it() {
    assert_amounts("Invoice,Text,Amount\nINV-1,Deposit,\nINV-2,Rent,5\nINV-3,Fuel,7", "5 7");
    assert_amounts("Sale,Amount,Card\nA,5,Debit\nB,7,Credit", "5 7");
    assert_doubt("Invoice,Amount,Payments,Credits\nA,50.00,20.00,\nB,70.00,,5.00", "column 2");
    assert_doubt("Rent  -9.50  90.50\nSale  2.25  92.75", "several figures");
    let shifted = "Text,Amount,Note\nA,5.00,\nB,1,200.00,\nC,7.00,";
    assert_refused(shifted, &Options::default(), "line 3");
}

#[test]
fn a_full_row_below_the_end_is_still_an_entry() {
    assert_amounts("Item,Date,Amount\nA,2026-03-02,10\nB,2026-03-03,20\n\nC,soon,40", "10 20 40");
    assert_refused("Item,Amount\nA,10\nTotal,10\n\nB,oops", &Options::default(), "line 5");
    assert_amounts("Date,Amount\n****,****\n2026-03-02,10\n****,****", "10");
}

#[test]
fn debits_and_credits_are_held_to_their_balance_and_go_before_a_breakdown() {
    let head = "Date,Debit,Credit,Balance\n2026-03-02,,9.00,109.00\n";
    assert_doubt(
        &format!("{head}2026-03-03,-2.00,,111.00\n2026-03-04,,5.00,116.00"),
        "does not follow",
    );
    let parts =
        "Date,Debit,Credit,Part amount\n2026-03-02,4.50,,\n2026-03-03,,9.00,\n,,,7.00\n,,,2.00";
    assert_eq!(amounts(&read(parts)), "-4.50 9.00");
    assert_doubt(parts, "not 4");
}
