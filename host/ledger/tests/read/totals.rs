use hopsum_ledger::Reason;

use crate::{amounts, assert_amounts, assert_doubt, left_out, read, read_with, with};

#[test]
fn totals_are_left_out_with_a_warning_and_can_be_kept() {
    let text = "Invoice,Customer,Amount\nA-1,Ash,10\nA-2,Ash,25\nAsh Total,,35\nA-3,Elm,7\nElm Total,,7\nGrand Total,,42";
    let ledger = read(text);
    assert_eq!(
        (amounts(&ledger), left_out(&ledger, Reason::Total)),
        ("10 25 7".to_owned(), vec![4, 6, 7])
    );
    assert!(ledger.warnings[0].message.contains("3 such row(s) left out, unless --keep-totals"));
    assert_eq!(amounts(&read_with(text, &with(|it| it.keep_totals = true))), "10 25 35 7 7 42");
}

#[test]
fn a_total_is_known_by_its_word_or_by_its_sum() {
    for label in ["Summe", "Totaal", "Total général", "Yhteensä", "Итого", "合計"] {
        assert_amounts(&format!("Text;Amount\nA;10\nB;25\n{label};35"), "10 25");
        assert_doubt(
            &format!("Text;Amount\nA;10\nB;25\n{label};99"),
            "line 4: this is taken for a total",
        );
    }
    assert_amounts("Text,Amount\nA,10\nB,25\n,35", "10 25");
    assert_amounts(
        "Text,Amount\nTotal,15\nA,-10\nB,25\nTotal debits,10\nTotal credits,25",
        "-10 25",
    );
    let unknown = "Date,Text,Amount\n2026-03-02,A,10\n2026-03-03,B,25\n,Kokku,35";
    assert_eq!(amounts(&read(unknown)), "10 25");
    assert_doubt(unknown, "only because");
    assert_amounts(
        "Date,Text,Debit,Credit\n2026-03-02,A,10,\n2026-03-03,B,,25\n2026-03-31,Total,10,25",
        "-10 25",
    );
}

#[test]
fn an_entry_that_only_looks_like_a_total_stays() {
    assert_amounts("10\n25\n35", "10 25 35");
    assert_amounts("Text,Amount\nA,10\nB,25\nC,35", "10 25 35");
    assert_amounts(
        "Supplier,Amount\nAsh,10\nTotal Energies,60\nNew Balance,80\nSaldo fattura 12,9",
        "10 60 80 9",
    );
    let dated = "Date,Text,Amount\n2026-03-02,A,-10\n2026-03-03,TOTAL 4411,-60\n2026-03-04,Balance transfer,500";
    assert_amounts(dated, "-10 -60 500");
}

#[test]
fn balances_are_left_out_with_or_without_a_date() {
    for (opening, closing) in [
        ("Opening balance", "Closing balance"),
        ("Balance b/f", "Balance"),
        ("Anfangssaldo", "Endsaldo"),
        ("Ancien solde", "Solde au 31/03"),
        ("SALDO ANTERIOR", "SALDO DO DIA"),
    ] {
        for (first, last) in [("2026-03-01", "2026-03-31"), ("", "")] {
            let text = format!(
                "Date;Text;Amount\n{first};{opening};100\n2026-03-02;A;-10\n2026-03-03;B;25\n{last};{closing};115"
            );
            assert_amounts(&text, "-10 25");
            assert_eq!(left_out(&read(&text), Reason::Balance), [2, 5], "{text}");
        }
    }
}
