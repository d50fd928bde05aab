//! HTML whose tables are not one `<table>` each.

use crate::{notices, read, rows, tables};

const STOCK: [[&str; 3]; 4] = [
    ["", "2025", "2024"],
    ["Timber", "4,310", "3,875"],
    ["Write-down", "(95)", "-"],
    ["Stock", "4,215", "3,875"],
];
const READ: [&str; 4] = ["|2025|2024", "Timber|4310|3875", "Write-down|-95|-", "Stock|4215|3875"];

fn page(style: &str, row: impl Fn(usize, [&str; 3]) -> String) -> String {
    let body: String = STOCK.iter().enumerate().map(|(at, cells)| row(at, *cells)).collect();
    format!("<html><style>{style}</style><body>{body}</body></html>")
}

/// A table of one row, from each cell's width in percent and its text. All but labels are flush right.
fn strip(cells: &[(u32, &str)]) -> String {
    let cell = |(width, text): &(u32, &str)| {
        let side =
            if text.contains(char::is_alphabetic) || *text == ")" { "left" } else { "right" };
        format!(r#"<td style="width:{width}%;text-align:{side}">{text}</td>"#)
    };
    format!("<table><tr>{}</tr></table>", cells.iter().map(cell).collect::<String>())
}

#[test]
fn tables_of_one_row_make_one_table() {
    let bare = page("", |_, [a, b, c]| format!("<table><tr><td>{a}<td>{b}<td>{c}</table>"));
    assert_eq!(tables(bare), [READ]);
    let nested =
        page("", |_, [a, b, c]| format!("<tr><td>{}", strip(&[(60, a), (20, b), (20, c)])));
    assert_eq!(tables(format!("<table>{nested}</table>")), [READ]);
}

#[test]
fn widths_line_up_rows_that_differ_in_their_cells() {
    let rule = r#"<table><col width="50%"><col width="10%"><col width="40%">
        <tr><td><td style="border-top:1px solid"><td></table>"#;
    let document = read(
        [
            "<h2>Net assets</h2>",
            &strip(&[(40, "Plant"), (5, "2"), (35, "7,120"), (20, "")]),
            &strip(&[(100, "Current assets")]),
            &strip(&[(40, "Debtors"), (5, "3"), (15, "1,460"), (40, "")]),
            &strip(&[(48, "Provision"), (12, "(85"), (2, ")"), (38, "")]),
            rule,
            &strip(&[(60, "1,375"), (40, "")]),
            &strip(&[(80, "8,495"), (20, "")]),
        ]
        .concat(),
    );
    let table = &document.tables[0];
    let expected = [
        "Plant|2||7120",
        "Current assets|||",
        "Debtors|3|1460|",
        "Provision||-85|",
        "||1375|",
        "|||8495",
    ];
    assert_eq!(rows(table), expected);
    assert_eq!(table.title.as_deref(), Some("Net assets"));
    assert!(table.cell(4, 2).style.rule_above);
}

#[test]
fn prose_a_numbered_note_or_new_headings_end_a_table_of_rows() {
    let stock = STOCK.map(|[a, b, c]| strip(&[(60, a), (20, b), (20, c)]));
    let (headed, body) = (stock.concat(), stock[1..].concat());
    let prose =
        "<p>Stock is held at the lower of its cost and of what it would fetch if it were sold.</p>";
    for between in [prose.to_owned(), strip(&[(5, "4."), (95, "Other stock")]), stock[0].clone()] {
        let found = tables(format!("{headed}{between}{body}"));
        assert_eq!((found.len(), &found[0]), (2, &READ.map(str::to_owned).to_vec()), "{between}");
    }
}

#[test]
fn tables_without_headings_carry_on_the_one_above_in_the_same_columns() {
    let [headings, timber, write_down, stock] =
        STOCK.map(|[a, b, c]| strip(&[(60, a), (20, b), (20, c)]));
    let joined =
        |upper: &str, lower: &str| format!("{upper}{lower}").replace("</table><table>", "");
    let (upper, lower) = (joined(&headings, &timber), joined(&write_down, &stock));
    let document = read(format!("<h2>Stock</h2>{upper}<p>Less</p>{lower}"));
    assert_eq!(rows(&document.tables[0]), [READ[0], READ[1], "Less||", READ[2], READ[3]]);
    assert_eq!(document.tables[0].title.as_deref(), Some("Stock"));

    for other in
        [upper.clone(), lower.replace("width:60%", "width:30%"), lower.replace("width", "top")]
    {
        assert_eq!(tables(format!("{upper}{other}")).len(), 2, "{other}");
    }
}

#[test]
fn the_number_of_the_page_is_in_no_table() {
    let by_row = STOCK.map(|[a, b, c]| strip(&[(60, a), (20, b), (20, c)])).concat();
    let whole = by_row.replace("</table><table>", "");
    let centred =
        r#"<div style="position:absolute;bottom:0;width:100%;text-align:center">41</div>"#;
    let named = strip(&[(80, "Annual report"), (20, "41")]);
    for page in [format!("{by_row}{centred}"), format!("{whole}{centred}"), whole + &named] {
        assert_eq!(tables(&page), [READ], "{page}");
    }
}

#[test]
fn a_table_that_lays_out_numbered_notes_is_cut_at_each() {
    let note = |number: u32, title: &str| {
        format!(
            "<tr><th>{number}<th>{title}<th>2025<tr><td><td>Trade<td>610<tr><td><td>Other<td>45"
        )
    };
    let document = read(format!("<table>{}{}</table>", note(4, "Debtors"), note(5, "Creditors")));
    assert_eq!(rows(&document.tables[1]), ["|2025", "Trade|610", "Other|45"]);
    assert_eq!(document.tables[1].title.as_deref(), Some("Creditors"));
}

#[test]
fn lists_laid_out_as_tables_hold_no_figures() {
    let items = ["(1)", "(2)", "3", "-"].map(|mark| strip(&[(5, mark), (95, "Not audited")]));
    assert!(read(items.concat()).tables.is_empty());
}

#[test]
fn boxes_at_coordinates_make_a_table_in_any_order() {
    let style = "/* boxes */ div { position: absolute } .n { width: 50pt; text-align: right }";
    let placed = page(style, |at, [a, b, c]| {
        let top = 100 + 13 * at;
        format!(
            r#"<div class="n" style="top:{top}pt;left:380pt"><table><tr><td>{c}</table></div>
            <div style="top:{}pt;left:30pt">{a}</div>
            <div class="n" style="top:{top}pt;left:300pt">{b}<div style="display:none">1</div></div>"#,
            top + 1
        )
    });
    assert_eq!(tables(placed), [READ]);
}

#[test]
fn coordinates_count_from_the_page_or_the_row_that_holds_the_box() {
    let style = "@media screen { .r { position: relative } } @media print { .r { display: none } }
        span { position: absolute; top: 0; width: 1in }";
    let by_row = page(style, |_, [a, b, c]| {
        format!(
            r#"<p class="r"><span>{a}</span><span style="left:4in">{b}</span><span style="right:0">{c}</span>"#
        )
    });
    assert_eq!(tables(by_row), [READ]);
}

#[test]
fn a_box_may_hold_a_whole_column_or_a_single_word() {
    let place = |top: u32, left: u32, text: &str| {
        format!(r#"<div style="position:absolute;top:{top}pt;left:{left}pt">{text}</div>"#)
    };
    let columns = place(0, 20, "Timber<br><br>Nails") + &place(0, 300, "4,310<br>95<br>120");
    assert_eq!(tables(columns), [["Timber|4310", "|95", "Nails|120"]]);
    let words = [
        (0, 20, "Raw"),
        (0, 38, "timber"),
        (0, 300, "4"),
        (0, 308, "310"),
        (12, 20, "Nails"),
        (12, 308, "120"),
    ];
    let words = words.map(|(top, left, text)| place(top, left, text)).concat();
    assert_eq!(tables(words), [["Raw timber|4310", "Nails|120"]]);
}

#[test]
fn figures_beside_the_last_line_of_a_label_are_in_its_row() {
    let html = r#"<style>div { position: absolute; width: 100pt }</style>
        <div style="top:0;left:0">Owed to suppliers within a year</div><div style="top:12pt;left:300pt">640</div>
        <div style="top:24pt;left:0">Tax</div><div style="top:24pt;left:300pt">215</div>"#;
    assert_eq!(tables(html), [["Owed to suppliers within a year|640", "Tax|215"]]);
}

#[test]
fn boxes_side_by_side_make_rows() {
    for style in [
        "span { display: table-cell }",
        "span { float: left; width: 30% }",
        "span { display: inline-block; width: 200px }",
        "div { display: flex }",
    ] {
        let row = |_, [a, b, c]: [&str; 3]| {
            format!("<div><span>{a}</span><span>{b}</span><span>{c}</span></div>")
        };
        assert_eq!(tables(page(style, row)), [READ], "{style}");
    }
    let tabbed = page("i { position: absolute }", |_, [a, b, c]| {
        format!(r#"<p>{a}<i style="left:300pt">{b}</i><i style="left:400pt">{c}</i></p>"#)
    });
    assert_eq!(tables(tabbed), [READ]);
}

#[test]
fn figures_in_scaled_boxes_are_listed_as_not_read() {
    let style = "div { position: absolute; transform: scale(0.25) }";
    let document = read(page(style, |at, cells| {
        format!(r#"<div style="top:{at}em">{}</div>"#, cells.join(" "))
    }));
    assert!(document.tables.is_empty());
    assert!(notices(&document)[0].contains("print the page to PDF"));
}
