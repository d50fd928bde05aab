//! Bank statements and ledgers.

use crate::support::{check, correction};

const MOVEMENTS: [i64; 8] = [41_250, -9_735, 128_006, -56_412, -7_390, 23_118, 66_045, -18_274];

/// How a statement is laid out.
#[derive(Clone, Copy, Debug)]
struct Form {
    /// The signs of the amounts in each column, or 0 for a column of both.
    columns: &'static [i64],
    newest_first: bool,
    /// A balance is printed after every so many lines.
    every: usize,
}

fn statement(form: Form, slip: i64) -> String {
    let money = |cents: i64| format!("{:.2}", cents as f64 / 100.0);
    let mut balance = 512_345;
    let mut rows =
        vec![format!("2026-05-01|Opening{}|{}", "|".repeat(form.columns.len()), money(balance))];
    for (nth, amount) in MOVEMENTS.into_iter().enumerate() {
        balance += amount;
        let printed = amount + if nth == 2 { slip } else { 0 };
        let cell = |&sign: &i64| match sign {
            0 => money(printed),
            _ if sign == printed.signum() => money(printed.abs()),
            _ => String::new(),
        };
        let cells: Vec<_> = form.columns.iter().map(cell).collect();
        let shown = if (nth + 1) % form.every == 0 { money(balance) } else { String::new() };
        rows.push(format!("2026-05-0{}|Payment|{}|{shown}", nth + 2, cells.join("|")));
    }
    if form.newest_first {
        rows.reverse();
    }
    rows.join("\n")
}

#[test]
fn every_form_of_statement_holds_and_shows_its_slip() {
    for columns in [&[0][..], &[1, -1], &[-1, 1]] {
        for (newest_first, every) in [(false, 1), (true, 1), (false, 2), (true, 2)] {
            let form = Form { columns, newest_first, every };
            let audit = check(&statement(form, 0));
            assert_eq!((audit.sums.len(), audit.findings.len()), (8 / every, 0), "{form:?}");
            assert_eq!(
                correction(&check(&statement(form, 54_000))),
                "1820.06 -> 1280.06",
                "{form:?}"
            );
        }
    }
}

#[test]
fn a_statement_with_only_its_first_and_last_balance() {
    let table = statement(Form { columns: &[1, -1], newest_first: false, every: 8 }, 54_000);
    assert_eq!(
        correction(&check(&format!("Date|Text|In|Out|Balance\n{table}"))),
        "1820.06 -> 1280.06"
    );
}

#[test]
fn the_next_account_starts_afresh() {
    let one = statement(Form { columns: &[1, -1], newest_first: false, every: 1 }, 0);
    let audit = check(&format!("Date|Text|In|Out|Balance\n{one}\n{one}"));
    assert_eq!((audit.sums.len(), audit.findings.len()), (16, 0));
}
