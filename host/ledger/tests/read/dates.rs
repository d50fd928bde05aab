use hopsum_ledger::{Date, DateOrder, Ledger, Options};

use crate::{assert_refused, read, read_with, with};

fn file(dates: &[&str]) -> String {
    dates.iter().fold("Date;Amount".to_owned(), |text, date| format!("{text}\n{date};5.50"))
}

fn dates(ledger: &Ledger) -> String {
    let day = |date: Option<Date>| date.map_or("none".to_owned(), |date| date.to_string());
    Vec::from_iter(ledger.entries.iter().map(|entry| day(entry.date))).join(" ")
}

#[test]
fn the_usual_spellings_are_read() {
    for date in [
        "2026-03-14",
        "2026/3/14",
        "2026-03-14T09:30:00+01:00",
        "2026-03-14 09:30",
        "14.03.2026",
        "14.3.26",
        "14/03/2026",
        "3/14/2026 9:30 PM",
        "03/14/26",
        "14-03-2026",
        "20260314",
        "14032026",
        "46095",
        "46095.5",
        "14 Mar 2026",
        "14-MAR-26",
        "14MAR2026",
        "March 14, 2026",
        "Sat, 14 Mar 2026",
        "14th March 2026",
        "14. März 2026",
        "14 mars 2026",
        "14 de marzo de 2026",
        "14 mrt 2026",
        "14 марта 2026 г.",
        "2026年3月14日",
        "2026. 03. 14.",
        "2026년 3월 14일",
        "14. 3. 2026",
    ] {
        let ledger = read(&file(&[date]));
        assert_eq!(
            (dates(&ledger), &ledger.warnings),
            ("2026-03-14".to_owned(), &vec![]),
            "{date}"
        );
    }
}

#[test]
fn one_date_settles_the_order_for_its_column() {
    assert_eq!(dates(&read(&file(&["03/04/2026", "13/04/2026"]))), "2026-04-03 2026-04-13");
    assert_eq!(dates(&read(&file(&["03/04/2026", "03/13/2026"]))), "2026-03-04 2026-03-13");
    assert_eq!(
        dates(&read(&file(&["26-03-02", "26-03-09", "26-03-20"]))),
        "2026-03-02 2026-03-09 2026-03-20"
    );
    assert_refused(&file(&["13/04/2026", "04/14/2026"]), &Options::default(), "line 3");
}

#[test]
fn an_unclear_order_is_guessed_from_the_spacing_and_said() {
    let text = file(&["04/01/2026", "04/02/2026", "04/06/2026"]);
    let guessed = read(&text);
    assert_eq!(dates(&guessed), "2026-04-01 2026-04-02 2026-04-06");
    assert!(guessed.date_order_is_guessed && guessed.warnings[0].message.contains("--date-order"));
    let told = read_with(&text, &with(|it| it.date_order = Some(DateOrder::DayFirst)));
    assert_eq!(
        (dates(&told), told.warnings),
        ("2026-01-04 2026-02-04 2026-06-04".to_owned(), vec![])
    );
}

#[test]
fn a_wrong_date_is_an_error_unless_dates_are_not_used() {
    let text = file(&["2026-02-27", "2026-02-30", "2026-03-01"]);
    assert_refused(&text, &Options::default(), "line 3, column 1: \"2026-02-30\" is not a date");
    assert_eq!(read_with(&text, &with(|it| it.ignore_dates = true)).entries.len(), 3);
    let pending = read(&file(&["Pending", "2026-03-01", "2026-03-02"]));
    assert_eq!(dates(&pending), "none 2026-03-01 2026-03-02");
    assert_eq!(pending.warnings[0].line, Some(2));
}

#[test]
fn the_date_of_booking_goes_before_other_dates() {
    assert_eq!(dates(&read("Valuta;Buchungstag;Betrag\n01.03.2026;02.03.2026;5,50")), "2026-03-02");
}

#[test]
fn days_are_counted_through_leap_years() {
    let days = |year, month, day| Date::new(year, month, day).unwrap().days();
    assert_eq!((days(1970, 1, 1), days(2000, 3, 1), days(2026, 3, 14)), (0, 11_017, 20_526));
    assert_eq!(Date::new(2100, 2, 29), None);
}
