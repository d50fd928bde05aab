use hopsum_ledger::{Options, Side};

use crate::{amounts, assert_amounts, assert_doubt, assert_refused, read, read_with, with};

#[test]
fn debit_and_credit_columns_are_known_in_many_languages_and_either_order() {
    for pair in [
        "Debit;Credit",
        "Paid out;Paid in",
        "Money Out (GBP);Money In (GBP)",
        "Withdrawal Amt.;Deposit Amt.",
        "DebitAmount;CreditAmount",
        "Soll (EUR);Haben (EUR)",
        "Belastung;Gutschrift",
        "Débit euros;Crédit euros",
        "Debe;Haber",
        "Cargos;Abonos",
        "Dare;Avere",
        "Uscite;Entrate",
        "Débito;Crédito",
        "Af;Bij",
        "Uttag;Insättning",
        "Ut fra konto;Inn på konto",
        "Obciążenia;Uznania",
        "Má dáti;Dal",
        "BORÇ;ALACAK",
        "Расход;Приход",
        "Χρέωση;Πίστωση",
        "お引出し;お預入れ",
        "借方金额;贷方金额",
        "출금액;입금액",
    ] {
        let (out, into) = pair.split_once(';').unwrap();
        let rows = "2026-03-02;Rent;950,00;\n2026-03-03;Sale;;120,50";
        assert_amounts(&format!("When;What;{pair}\n{rows}"), "-950.00 120.50");
        assert_amounts(&format!("When;What;{into};{out}\n{rows}"), "950.00 -120.50");
    }
}

#[test]
fn two_columns_may_have_zeros_dashes_signs_and_reversals() {
    let head = "Date,Text,Debit,Credit,Balance\n";
    for (rows, expected) in [
        ("2026-03-02,A,9.50,0.00,90.50\n2026-03-03,B,0.00,2.25,92.75", "-9.50 2.25"),
        ("2026-03-02,A,9.50,-,90.50\n2026-03-03,B,-,2.25,92.75", "-9.50 2.25"),
        ("2026-03-02,A,-9.50,,90.50\n2026-03-03,B,,2.25,92.75", "-9.50 2.25"),
        ("2026-03-02,A,9.50,,\n2026-03-03,B,4.00,,\n2026-03-04,Undo B,-4.00,,", "-9.50 -4.00 4.00"),
        ("2026-03-02,A,,9.50,\n2026-03-03,B,1.00,4.00,", "9.50 3.00"),
    ] {
        assert_amounts(&format!("{head}{rows}"), expected);
    }
    let books = with(|it| it.positive = Some(Side::Debit));
    assert_eq!(amounts(&read_with("Item,Dr,Cr\nA,5,\nB,,7", &books)), "5 -7");
}

#[test]
fn beside_an_amount_debit_and_credit_may_be_accounts() {
    assert_amounts(
        "Datum;Soll;Haben;Betrag\n2.3.2026;6000;1020;950.00\n3.3.2026;1020;3200;12.50",
        "950.00 12.50",
    );
}

#[test]
fn a_column_gives_the_direction() {
    for (heading, out, into) in [
        ("Debit/Credit", "Debit", "Credit"),
        ("Af Bij", "Af", "Bij"),
        ("Soll/Haben-Kennzeichen", "S", "H"),
        ("Type", "DR", "CR"),
        ("CdtDbtInd", "DBIT", "CRDT"),
        ("Sens", "D", "C"),
        ("", "S", "H"),
        ("Direction", "OUT", "IN"),
        ("Sign", "-", "+"),
        ("Transaction Type", "debit", "credit"),
    ] {
        let text = format!(
            "Date;Text;Amount;{heading}\n2026-03-02;A;9,50;{out}\n2026-03-03;B;2,25;{into}"
        );
        assert_amounts(&text, "-9.50 2.25");
        // Signs that are there already are not applied again.
        assert_amounts(&text.replace("9,50", "-9,50"), "-9.50 2.25");
    }
    let unknown = "Text,Amount,D/C\nA,5,D\nB,7,C\nC,9,X";
    assert_refused(
        unknown,
        &Options::default(),
        "line 4, column 3: \"X\" does not say debit or credit",
    );
}

#[test]
fn a_mark_beside_the_figure_gives_the_direction() {
    for (out, into) in [
        ("9.50 DR", "1,002.25 CR"),
        ("9.50Dr.", "1002.25Cr"),
        ("9.50 (Dr)", "1002.25 (Cr)"),
        ("DR 9.50", "CR 1002.25"),
        ("9,50 S", "1.002,25 H"),
        ("9,50 D", "1 002,25 C"),
        ("EUR 9,50 Af", "EUR 1002,25 Bij"),
        ("9,50 € S", "1002,25 € H"),
        // Where one side alone is marked, it is the exception.
        ("9.50 CR", "1002.25"),
        ("9.50 DR", "1002.25"),
    ] {
        assert_amounts(&format!("Text;Amount\nA;{out}\nB;{into}"), "-9.50 1002.25");
    }
    assert_refused("Amount\n5 CR\n7 DR\n9", &Options::default(), "line 4");
}

#[test]
fn signs_that_the_file_gives_in_another_way_are_a_doubt() {
    assert_doubt("Type,Amount\nInvoice,5\nCredit note,7\nInvoice,9", "line 3");
    let rows = "Date,Amount,Balance\n2026-03-02,5.00,105.00\n2026-03-03,7.00,98.00\n2026-03-04,9.00,107.00";
    assert_doubt(rows, "rises and falls");
    assert_amounts(&rows.replace("7.00,98", "-7.00,98"), "5.00 -7.00 9.00");
}

#[test]
fn float_residue_is_removed_and_real_decimals_stay() {
    let list = "5.569999999999709\n2.8421709430404007e-14\n1.13687E-13\n-0.30000000000000004\n1234567.1200000001\n0.00000001\n1.23456789";
    assert_amounts(list, "5.57 0 0 -0.3 1234567.12 0.00000001 1.23456789");
    assert_amounts("1e-12\n2e-12", "0.000000000001 0.000000000002");
}

#[test]
fn currencies_come_from_the_figure_a_column_or_the_heading() {
    let currencies = |text: &str| {
        Vec::from_iter(read(text).entries.iter().map(|it| it.currency.map_or("", |it| it.as_str())))
            .join(" ")
    };
    let marked = "Amount\n-€5.50\n($7.25)\nUS$ 9\n12 kr.\nKWD 1.250\n(3 EUR)\nRs. 1200/-\n$.50";
    assert_eq!(currencies(marked), "EUR $ USD kr KWD EUR Rs $");
    assert_eq!(amounts(&read(marked)), "-5.50 -7.25 9 12 1.250 -3 1200 0.50");
    assert_eq!(currencies("Amount,Currency\n5,usd\n$7,CAD"), "USD CAD");
    assert_eq!(currencies("Text,Amount (CHF)\nA,5"), "CHF");
    assert_doubt(
        "Amount,Ccy\n5,EUR\n7,GBP\n9,EUR",
        "line 3: the amounts are in several currencies (2 in EUR, 1 in GBP)",
    );
    assert_amounts("Amount\n$5\nUSD 7\n9", "5 7 9");
    assert_amounts(
        "Amount,Currency,Original amount,Original currency\n5,EUR,6,USD\n7,EUR,6,GBP",
        "5 7",
    );
}

#[test]
fn the_decimal_mark_is_one_for_the_file_and_a_guess_is_a_doubt() {
    assert_amounts("Text;Betrag;Saldo\nA;1.200;1.250,50\nB;3.400;4.650,50", "1200 3400");
    assert_doubt("Text;Betrag\nA;1.200\nB;3.400", "--number-format");
    assert_refused("Text;Amount\nA;1.50\nB;2.50\nC;3,50", &Options::default(), "line 4");
}
