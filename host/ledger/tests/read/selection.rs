use hopsum_ledger::{Filter, Reason};

use crate::{amounts, assert_refused, doubts, left_out, read_with, with};

const ITEMS: &str = "\
Date,Customer,Status,Amount,Currency
28/02/2026,Ash Joinery,Open,10,EUR
01/03/2026,Elm Farm,Paid,25,EUR
15/03/2026,ash joinery,Paid,7,GBP
,Total,,42,";

#[test]
fn filters_compare_text_dates_and_numbers() {
    for (filters, expected) in [
        (&["customer=Ash Joinery"][..], "10 7"),
        (&["Status != paid"], "10"),
        (&["2~farm|mill"], "25"),
        (&["Customer!~ash"], "25"),
        (&["Date>=2026-03-01"], "25 7"),
        (&["Date<01/03/2026"], "10"),
        (&["Amount>7", "Status=Paid"], "25"),
    ] {
        let options =
            with(|it| it.filters = filters.iter().map(|text| text.parse().unwrap()).collect());
        assert_eq!(amounts(&read_with(ITEMS, &options)), expected, "{filters:?}");
    }
    assert!("Customer".parse::<Filter>().is_err());
    for (filter, words) in [
        ("Payee=Ash", "no column \"Payee\""),
        ("Status=Lost", "no row passes"),
        ("Status>5", "line 2"),
    ] {
        assert_refused(ITEMS, &with(|it| it.filters = vec![filter.parse().unwrap()]), words);
    }
}

#[test]
fn one_currency_can_be_chosen() {
    let euros = read_with(ITEMS, &with(|it| it.currency = "€".parse().ok()));
    assert_eq!((amounts(&euros), doubts(&euros)), ("10 25".to_owned(), String::new()));
    assert_eq!(left_out(&euros, Reason::Filtered), [4]);
}
