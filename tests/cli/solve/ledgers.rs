//! `solve` and `export` on what banks and bookkeeping programs export.

use serde_json::{Value, json};

use super::{answer, solve};
use crate::check::documents::{saved, xlsx, xlsx_rows};
use crate::support::{hopsum, run};

fn lines(subset: &Value) -> Value {
    Value::from_iter(subset["rows"].as_array().unwrap().iter().map(|row| row["line"].clone()))
}

const STATEMENT: &str = "\
Account,12345678

Date,Text,Paid out,Paid in,Balance
,Opening balance,,,100.00
02/03/2026,Rent,950.17,,-850.17
03/03/2026,Sale,,1203.51,353.34
16/03/2026,Fuel,61.22,,292.12
,Total,1011.39,1203.51,";

#[test]
fn debits_and_credits_count_either_way_unless_a_side_is_chosen() {
    let net = answer(STATEMENT, "--target 253.34");
    assert_eq!((lines(&net), &net["positive"]), (json!([5, 6]), &json!("credit")));
    let spent = answer(STATEMENT, "--target 1011.39");
    assert_eq!((lines(&spent), &spent["positive"]), (json!([5, 7]), &json!("debit")));
    assert_eq!(spent["rows"][0]["value"], "950.17");
    let chosen = answer(STATEMENT, "--target 1011.39 --positive credit");
    assert_eq!(
        (&chosen["status"], lines(&chosen["opposite"])),
        (&json!("impossible"), json!([5, 7]))
    );
    assert_eq!(lines(&answer(STATEMENT, "--target 1011.40 --nearest")["nearest"]), json!([5, 7]));
}

#[test]
fn totals_are_left_out_unless_they_are_kept() {
    let items = "Item,Amount\nA,10\nB,25\nTotal,35";
    let ran = solve(items, "--target 45");
    assert!(
        ran.stdout.contains("This is proved") && ran.stderr.contains("line 4"),
        "{}",
        ran.stderr
    );
    assert_eq!(lines(&answer(items, "--target 45 --keep-totals")), json!([2, 4]));
}

#[test]
fn nothing_is_proved_from_a_reading_in_doubt() {
    for (file, target) in [
        ("Text;Betrag\nA;1.200\nB;3.400", "4600"),
        ("Type,Amount\nInvoice,50\nCredit note,20", "30"),
        ("Amount\n33.333333\n10.00", "43.33"),
        ("700\n500", "1.200"),
    ] {
        let options = format!("--target {target}");
        let text = solve(file, &options).stdout;
        assert!(text.contains("in doubt") && !text.contains("proved"), "{file}: {text}");
        let json = answer(file, &options);
        assert_eq!(
            (&json["status"], &json["impossible_as_read"]),
            (&json!("not_found"), &json!(true))
        );
    }
}

#[test]
fn currencies_are_never_added_in_silence() {
    let mixed = "Amount\n$12.00\n€3.50\n$3.50";
    let ran = solve("Amount\n$12.00\n€3.50", "--target 15.50");
    assert!(ran.stdout.contains("adds $ and EUR") && ran.stderr.contains("several currencies"));
    let ran = solve(mixed, "--target 15.50 --currency USD --format json");
    assert_eq!((lines(&ran.json()), &*ran.stderr), (json!([2, 4]), ""));
}

#[test]
fn a_workbook_is_read_by_its_stored_numbers() {
    let day = r#"<c s="1"><v>46095</v></c>"#;
    let rows = [
        ["Offene Posten", "", ""],
        ["Datum", "Text", "Betrag"],
        [day, "Miete", "<c><v>1234.0999999999767</v></c>"],
        [day, "Strom", "1.000,25"],
        [day, "Zins", "<c><v>1.125</v></c>"],
    ];
    let book = xlsx(&xlsx_rows(&rows));
    let found = answer(book.clone(), "--target 2235,475 --where Datum>=2026-03-14");
    assert_eq!(lines(&found), json!([3, 4, 5]));
    solve(book, "--target 1 --sheet Other").assert_error(&["no sheet \"Other\""]);
    for extension in ["xlsx", "xls", "ods"] {
        solve(saved(extension), "--target 1").assert_error(&["--sheet", "\"Note 7\""]);
        let shares = answer(saved(extension), "--target 7393 --sheet shares --column 2");
        assert_eq!(shares["status"], "solved", "{extension}");
    }
}

#[test]
fn a_percentage_is_a_share_of_the_target() {
    assert_eq!(answer("98.00 103.00", "--target 100 --tolerance 2%")["indices"], json!([0]));
    assert_eq!(answer("97.99 103.00", "--target 100 --tolerance 2%")["status"], "impossible");
    assert_eq!(answer("-98.5 7", "--target -100 --tolerance 1,5%")["indices"], json!([0]));
}

#[test]
fn neighbours_are_preferred_and_rivals_are_counted() {
    let list = "41375 900 23120 7815 41375 23120 60000 4495";
    let found = answer(list, "--target 64495");
    assert_eq!((&found["indices"], &found["others_as_short"]), (&json!([4, 5]), &json!(4)));
    assert!(solve(list, "--target 64495").stdout.contains("4 more answers are as short"));
    let all = answer(list, "--target 64495 --all");
    let listed =
        all["answers"].as_array().unwrap().iter().map(|it| json!([it["indices"], it["ways"]]));
    assert_eq!(Value::from_iter(listed), json!([[[4, 5], 4], [[6, 7], 1]]));
}

#[test]
fn a_run_of_lines_goes_before_a_shorter_coincidence() {
    let amounts: Vec<u64> = (1..=80u64).map(|i| 1000 + i * i * i * 7919 % 89_989).collect();
    let target: u64 = amounts[30..41].iter().sum();
    let list: String = amounts.iter().map(|amount| format!("{amount}\n")).collect();
    let found = answer(list, &format!("--target {target}"));
    assert_eq!(found["indices"], Value::from_iter(30..41));
    assert_eq!(found["probably_coincidence"], false);
}

#[test]
fn comments_in_json_lines_are_passed_over_and_counted() {
    let good = r#"{"numbers": [1], "target": 1}"#;
    assert_eq!(answer(format!("// saved today\n{good}"), "")["name"], "line 2");
    solve(format!("# note\n{good}\n{{"), "").assert_error(&["line 3"]);
}

#[test]
fn export_reads_ledgers_as_solve_does() {
    let options = ["export", "-", "--target", "253.34", "--where", "Text!=Fuel"];
    let model = run(hopsum().args(options).write_stdin(STATEMENT)).json();
    assert_eq!(model["num_variables"], 2);
}
