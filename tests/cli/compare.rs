//! `hopsum compare`.

use serde_json::Value;

use crate::support::{Ran, Scratch, assert_text, example, hopsum, run};

fn compare(old: &str, new: &str, options: &[&str]) -> Ran {
    let scratch = Scratch::new();
    run(hopsum()
        .arg("compare")
        .arg(scratch.file("old", old))
        .arg(scratch.file("new", new))
        .args(options))
}

/// Each change as `old>new`, and then the values that still stand.
fn changes(old: &str, new: &str) -> Vec<String> {
    let ran = compare(old, new, &["--format", "json"]);
    let value = |figure: &Value| figure["value"].as_str().unwrap_or_default().to_owned();
    let describe = |change: &Value| {
        let stale = change["stale"].as_array().unwrap().iter().map(|it| format!(" {}", value(it)));
        format!("{}>{}{}", value(&change["old"]), value(&change["new"]), stale.collect::<String>())
    };
    let changes: Vec<_> = ran.json()["changes"].as_array().unwrap().iter().map(describe).collect();
    assert_eq!(ran.code, i32::from(!changes.is_empty()), "{}", ran.stderr);
    changes
}

/// A Markdown table from rows such as `Rent|1,200|1,150`.
fn table(title: &str, rows: &[&str]) -> String {
    let lines: Vec<_> = rows.iter().map(|row| format!("|{row}|\n")).collect();
    let rule = "|---".repeat(rows[0].split('|').count());
    format!("## {title}\n\n{}{rule}|\n{}\n", lines[0], lines[1..].concat())
}

const COSTS: [&str; 5] = [
    " |2025|2024",
    "Rent|41,208|37,655",
    "Wages|183,471|176,092",
    "Power|12,936|15,317",
    "Other|2,114|–",
];
const STAFF: [&str; 3] = [" |2025|2024", "Sales|127|119", "Works|384|371"];

#[test]
fn the_text_lists_changes_and_then_old_values() {
    let drafts = ["examples/report-2025-draft.md", "examples/report-2025.md"];
    let ran = run(hopsum().arg("compare").args(drafts));
    assert_eq!(ran.code, 1);
    assert_text("compare", &ran.stdout);
}

#[test]
fn order_names_and_format_are_no_change() {
    let old = table("Costs", &COSTS) + &table("Staff", &STAFF);
    let costs = [
        " |2024|2025",
        "Energy|15,317|12,936",
        "Other|–|2,114",
        "Rent|37,655|41,208",
        "Pay|176,092|183,471",
    ];
    assert_eq!(changes(&old, &(table("People", &STAFF) + &table("Expenses", &costs))), [""; 0]);
    let split = table("Costs", &COSTS[..3]) + &table("Continued", &[COSTS[0], COSTS[3], COSTS[4]]);
    assert_eq!(changes(&table("Costs", &COSTS), &split), [""; 0]);
    let csv = COSTS.map(|row| row.replace(',', "").replace('|', ",") + "\n").concat();
    assert!(
        compare(&table("Costs", &COSTS), &csv, &[])
            .stdout
            .ends_with("No figure differs. 7 figures are the same.\n")
    );
}

#[test]
fn a_change_is_told_from_lines_that_come_and_go() {
    let costs = [
        COSTS[0],
        "Insurance|5,530|4,871",
        "Staff costs|183,741|176,092",
        COSTS[1],
        "Other|2,114|650",
    ];
    assert_eq!(
        changes(&table("Costs", &COSTS), &table("Costs", &costs)),
        [">5530", ">4871", "183471>183741", "0>650", "12936>", "15317>"]
    );
}

#[test]
fn figures_that_change_places_or_signs_have_changed() {
    let costs = [COSTS[0], "Rent|37,655|41,208", COSTS[2], "Power|(12,936)|15,317", COSTS[4]];
    assert_eq!(
        changes(&table("Costs", &COSTS), &table("Costs", &costs)),
        ["41208>37655", "37655>41208", "12936>-12936"]
    );
}

#[test]
fn a_changed_row_is_found_in_the_second_piece_of_a_table() {
    let split =
        table("Costs", &COSTS[..3]) + &table("More", &[COSTS[0], COSTS[3], "Other|2,411|–"]);
    assert_eq!(changes(&table("Costs", &COSTS), &split), ["2114>2411"]);
}

#[test]
fn amounts_without_labels_are_paired_by_their_neighbours() {
    let (old, new) =
        ("412.30\n77.15\n1207.40\n950.00\n", "18.20\n412.30\n77.15\n1270.40\n950.00\n");
    assert_eq!(changes(old, new), [">18.20", "1207.40>1270.40"]);
}

#[test]
fn sentences_may_be_reworded_and_moved() {
    let page = |text: &str| format!("{text}\n\n{}", table("Staff", &STAFF));
    let old = page(
        "Orders rose from €5.1 million to €7.3 million in 2025. We opened 14 shops. Debt is €1.2 billion.",
    );
    let new = page(
        "Debt is €1.2 million. New orders grew from €5.1 million to €7.9 million in 2025. The fine was €40,000.",
    );
    assert_eq!(changes(&old, &new), ["1.2>1.2", "7.3>7.9", ">40000", "14>"]);
}

#[test]
fn an_old_value_stands_in_any_scale_unless_it_is_still_true() {
    let draft = |wages: &str| {
        let costs = table("Costs", &COSTS).replace("183,471", wages);
        let key_figures =
            table("Key figures", &[" |2025|2024", "Wages|183.5|176.1", "Shops|18|17"]);
        format!("Wages for the year came to €183 million in all.\n\n{costs}{key_figures}")
    };
    assert_eq!(changes(&draft("183,471"), &draft("188,471")), ["183471>188471 183.5 183"]);
    assert_eq!(changes(&draft("183,471"), &draft("183,171")), ["183471>183171 183.5"]);
}

#[test]
fn a_short_figure_or_another_year_is_no_old_value() {
    let draft = |sales: &str, capital: &str| {
        let equity = table(
            "Equity",
            &[" |2025|2024", &format!("Capital|{capital}|25,375"), "Reserves|27|8,214"],
        );
        table("Staff", &STAFF).replace("127", sales) + &equity
    };
    assert_eq!(changes(&draft("27", "25,375"), &draft("31", "26,375")), ["27>31", "25375>26375"]);
}

#[test]
fn many_tables_with_the_same_labels_keep_their_partners() {
    let tables = |order: &mut dyn Iterator<Item = usize>, changed: usize| -> String {
        let one = |n: usize| {
            let rent = 10_001 + 37 * n + usize::from(n == changed);
            table(
                "Costs",
                &[" |2025", &format!("Rent|{rent}"), &format!("Wages|{}", 70_003 + 53 * n)],
            )
        };
        order.map(one).collect()
    };
    assert_eq!(
        changes(&tables(&mut (0..300), 300), &tables(&mut (0..300).rev(), 100)),
        ["13701>13702"]
    );
}

#[test]
fn a_draft_that_cannot_be_compared_is_named() {
    let draft = example("report-2025.md");
    compare(&draft, "<html><p>No figures.</p></html>", &[]).assert_error(&["new: no figures"]);
    run(hopsum().args(["compare", "none.pdf", "examples/notes.html"])).assert_error(&["none.pdf"]);
    run(hopsum().args(["compare", "-", "-"])).assert_error(&["standard input"]);
}
