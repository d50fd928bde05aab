use crate::pdf_writer::{assemble, figure, pdf, sized, stream, table, text};
use crate::{read, rows, tables};

pub(crate) const ROWS: [&str; 4] = ["|2025|2024", "Cash|1200|900", "Loans|-45|-", "Total|1155|900"];
const PROSE: [&str; 5] = [
    "Revenue rose by 12% to 1,234 million in",
    "the year, while costs were held at 980 and",
    "the margin of 2024 was kept, as the board",
    "had planned, so that all of the debt of 450",
    "could be repaid before the end of the year.",
];

pub(crate) fn sample(x: f32, y: f32) -> String {
    let printed = ["|2025|2024", "Cash|1,200|900", "Loans|(45)|—", "Total|1,155|900"];
    table(x, y, &[x + 160.0, x + 220.0], &printed)
}

pub(crate) fn prose(x: f32, top: f32) -> String {
    (0..).zip(PROSE).map(|(line, words)| text(x, top - 12.0 * line as f32, words)).collect()
}

/// Vertical rules at each of `xs` and horizontal ones at each of `ys`, which make a lattice.
pub(crate) fn lattice(xs: &[f32], ys: &[f32]) -> String {
    let (left, right, top, bottom) = (xs[0], xs[xs.len() - 1], ys[0], ys[ys.len() - 1]);
    let walls = xs.iter().map(|x| format!("{x} {top} m {x} {bottom} l S\n"));
    walls.chain(ys.iter().map(|y| format!("{left} {y} m {right} {y} l S\n"))).collect()
}

pub(crate) fn on_a_page(parts: &[String]) -> Vec<Vec<String>> {
    tables(pdf(&[parts.concat()]))
}

#[test]
fn a_table_has_its_title_rules_and_boxes() {
    let rule = "180 669 30 0.5 re f\n".to_owned();
    let page = [text(50.0, 725.0, "Net funds"), sample(50.0, 700.0), rule, prose(50.0, 620.0)];
    let document = read(pdf(&[page.concat()]));
    let [table] = &document.tables[..] else { panic!("{:?}", document.tables) };
    assert_eq!(rows(table), ROWS);
    assert_eq!((table.title.as_deref(), table.page), (Some("Net funds"), Some(1)));
    assert!(table.cell(3, 1).style.rule_above && !table.cell(3, 2).style.rule_above);
    let region = table.cell(3, 1).place.region.unwrap();
    let edges = [region.left, region.bottom, region.right, region.top].map(f32::round);
    assert_eq!(edges, [185.0, 656.0, 210.0, 666.0]);
}

#[test]
fn floating_signs_leaders_and_superscripts_leave_the_figures_alone() {
    let marks = [
        text(160.0, 686.0, "$"),
        text(212.0, 686.0, "$"),
        sized(6.0, 210.3, 661.5, "2"),
        sized(6.0, 270.3, 661.5, "(1)"),
        text(80.0, 672.0, &".".repeat(39)),
    ];
    assert_eq!(on_a_page(&[sample(50.0, 700.0), marks.concat()]), [ROWS]);
}

#[test]
fn wrapped_labels_join_their_figures_wherever_those_stand() {
    for figures_y in [700.0, 694.0, 688.0] {
        let found = on_a_page(&[
            table(50.0, 716.0, &[260.0], &["Cash|100"]),
            text(50.0, 700.0, "Amounts owed by group"),
            text(50.0, 688.0, "undertakings"),
            figure(260.0, figures_y, "250"),
            table(50.0, 672.0, &[260.0], &["Total|350"]),
        ]);
        assert_eq!(found, [["Cash|100", "Amounts owed by group undertakings|250", "Total|350"]]);
    }
}

#[test]
fn a_wrapped_heading_is_one_cell_and_an_underlined_one_spans_its_columns() {
    let headings = [
        text(210.0, 728.0, "Group") + "180 724 90 0.5 re f\n",
        table(50.0, 712.0, &[210.0, 270.0], &["|Fair|Book"]),
        table(50.0, 700.0, &[210.0, 270.0], &["|value|value", "Cash|1,200|900"]),
    ];
    let table = &read(pdf(&[headings.concat()])).tables[0];
    assert_eq!(rows(table), ["|Group|", "|Fair value|Book value", "Cash|1200|900"]);
    assert_eq!(table.cell(0, 1).span, 2);
}

#[test]
fn a_heading_may_hold_a_number_or_the_word_percent() {
    let printed = ["|Airbus||Percent", "|350|Total|change", "Owned|15|43|7"];
    let page = table(50.0, 700.0, &[200.0, 270.0, 340.0], &printed).replace("700 Td", "698 Td");
    assert_eq!(on_a_page(&[page]), [["|Airbus 350|Total|Percent change", "Owned|15|43|7"]]);
}

#[test]
fn a_label_may_end_in_a_number_or_touch_its_figure() {
    let found = on_a_page(&[table(
        50.0,
        700.0,
        &[213.0],
        &[
            "Cash|100",
            "Gain on sales, after tax of",
            "$6 million|250",
            "Trade and other receivables|12,000",
            "Total|12,350",
        ],
    )]);
    let wrapped = "Gain on sales, after tax of $6 million|250";
    assert_eq!(found, [["Cash|100", wrapped, "Trade and other receivables|12000", "Total|12350"]]);
}

#[test]
fn tight_columns_are_told_from_groups_of_digits() {
    let printed = ["Cash|111 200,5|222 300,5", "Loans|45,0|7,0", "Total|111 245,5|222 307,5"];
    let expected = ["Cash|111200.5|222300.5", "Loans|45.0|7.0", "Total|111245.5|222307.5"];
    assert_eq!(on_a_page(&[table(50.0, 700.0, &[200.0, 249.5], &printed)]), [expected]);
}

#[test]
fn turned_text_is_read_and_a_watermark_is_not() {
    let watermark = format!("q .7 .7 -.7 .7 200 200 cm {}Q\n", sized(40.0, 0.0, 0.0, "DRAFT 123"));
    for (turns, matrix) in [(1, "0 1 -1 0 600 0"), (2, "-1 0 0 -1 600 800"), (3, "0 -1 1 0 0 800")]
    {
        let page = format!("{watermark}{matrix} cm\n{}", sample(50.0, 400.0));
        let document = read(assemble(&[stream("", page.as_bytes())], "/Rotate 90", &[]));
        assert_eq!(rows(&document.tables[0]), ROWS);
        assert_eq!(document.tables[0].cell(1, 1).place.region.unwrap().quarter_turns, turns);
    }
}

#[test]
fn tables_side_by_side_or_beside_prose_are_parted() {
    assert_eq!(on_a_page(&[sample(40.0, 700.0), sample(320.0, 700.0)]), [ROWS, ROWS]);
    assert_eq!(on_a_page(&[sample(40.0, 700.0), sample(320.0, 693.0)]), [ROWS, ROWS]);
    assert_eq!(on_a_page(&[prose(40.0, 703.0), sample(320.0, 700.0)]), [ROWS]);
    assert_eq!(on_a_page(&[sample(40.0, 700.0), prose(320.0, 703.0)]), [ROWS]);
}

#[test]
fn a_column_of_remarks_does_not_part_a_table() {
    let printed =
        ["Bond A|10|Fixed|11", "Bond B|20|Fixed|21", "Bond C|30|Fixed|31", "Total|60||63"];
    assert_eq!(on_a_page(&[table(50.0, 700.0, &[200.0, 300.0, 400.0], &printed)]), [printed]);
}

#[test]
fn a_remark_may_follow_close_on_its_figure() {
    let figures = table(50.0, 700.0, &[200.0], &["Swaps|(305)", "Options|(6)", "Total|(311)"]);
    let remarks = table(203.0, 700.0, &[], &["Cost of sales", "Interest"]);
    let expected = ["Swaps|-305|Cost of sales", "Options|-6|Interest", "Total|-311|"];
    assert_eq!(on_a_page(&[figures, remarks]), [expected]);
}

#[test]
fn tables_above_one_another_are_parted() {
    assert_eq!(on_a_page(&[sample(50.0, 700.0), sample(50.0, 630.0)]), [ROWS, ROWS]);
}

#[test]
fn a_table_runs_on_over_pages_unless_a_new_title_comes() {
    let page = |number: &str, body: String| {
        [
            text(50.0, 780.0, "Example plc"),
            body,
            table(50.0, 20.0, &[270.0], &[format!("Annual report|{number}")]),
        ]
        .concat()
    };
    let first = page("7", table(50.0, 120.0, &[210.0, 270.0], &["|2025|2024", "Cash|1,200|900"]));
    let rest = ["|2025|2024", "Loans|(45)|—", "Total|1,155|900"];
    for (margin, skipped) in [(50.0, 0), (50.0, 1), (80.0, 1)] {
        let second = table(margin, 730.0, &[margin + 160.0, margin + 220.0], &rest[skipped..]);
        let document = read(pdf(&[first.clone(), page("8", second)]));
        assert_eq!(document.tables.iter().map(rows).collect::<Vec<_>>(), [ROWS]);
        assert_eq!(document.tables[0].locate(3, 1), "page 2, row 4, column 2");
    }
    let titled = text(50.0, 755.0, "Borrowings") + &table(50.0, 730.0, &[210.0, 270.0], &rest);
    assert_eq!(tables(pdf(&[first, page("8", titled)])).len(), 2);
}

#[test]
fn a_small_figure_at_the_foot_of_a_page_is_no_page_number() {
    let printed = ["Cash|1,000", "Stock|200", "Loans|7"];
    let spaced =
        (0..).zip(printed).map(|(n, row)| table(50.0, 100.0 - 30.0 * n as f32, &[250.0], &[row]));
    assert_eq!(on_a_page(&spaced.collect::<Vec<_>>()), [["Cash|1000", "Stock|200", "Loans|7"]]);
}

#[test]
fn prose_lists_and_chart_scales_make_no_table() {
    let list = table(50.0, 500.0, &[], &["(1)", "(2)"])
        + &table(75.0, 500.0, &[], &["Restated.", "Unaudited."]);
    let scale = table(50.0, 300.0, &[80.0], &["|80", "|60", "|40", "|20"]);
    assert!(on_a_page(&[prose(50.0, 700.0), list, scale]).is_empty());
}

#[test]
fn only_what_shows_on_paper_is_read() {
    let stray = table(50.0, 644.0, &[210.0], &["Hidden|77"]);
    for hiding in ["1 g", "3 Tr", "0 0 9 9 re W n", "1 0 0 1 900 0 cm"] {
        assert_eq!(on_a_page(&[sample(50.0, 700.0), format!("{hiding}\n{stray}")]), [ROWS]);
    }
    let white_on_dark = format!("40 650 300 70 re f 1 g\n{}", sample(50.0, 700.0));
    assert_eq!(on_a_page(&[white_on_dark]), [ROWS]);
    assert_eq!(on_a_page(&[sample(50.0, 700.0), sample(50.3, 700.0)]), [ROWS]);
}

#[test]
fn forms_and_filled_fields_are_read() {
    let form = |content: String| stream("/Subtype /Form /BBox [0 0 300 100]", content.as_bytes());
    let page = stream("", b"1 0 0 1 50 600 cm /X4 Do");
    let field = "/Annots [<< /Subtype /Widget /Rect [50 600 350 700] /AP << /N 5 0 R >> >>]";
    let parts = [
        form(table(0.0, 80.0, &[], &["Wages", "Tips"])),
        form(table(0.0, 80.0, &[150.0], &["|10", "|20"])),
    ];
    assert_eq!(tables(assemble(&[page], field, &parts)), [["Wages|10", "Tips|20"]]);
}

#[test]
fn a_field_without_a_look_shows_its_value() {
    let field = |y: u32, entries: &str| {
        format!("<< /Subtype /Widget /Rect [150 {y} 210 {}] {entries} >>", y + 13)
    };
    let fields = [
        field(697, "/V (1,040) /Q 2"),
        field(683, "/V <FEFF00320035> /Q 2 /AP << /N 4 0 R >>"),
        field(669, "/Parent << /V (1,065) /Q 2 /DA (/F 9 Tf) >>"),
        field(655, "/V (1234) /Ff 8192"),
        field(641, "/V (77) /F 2"),
    ];
    let labels = table(50.0, 700.0, &[], &["Wages", "Tips", "Total"]);
    let empty_look = stream("/Subtype /Form /BBox [0 0 60 13]", b"");
    let annotations = format!("/Annots [{}]", fields.concat());
    let file = assemble(&[stream("", labels.as_bytes())], &annotations, &[empty_look]);
    assert_eq!(tables(file), [["Wages|1040", "Tips|25", "Total|1065"]]);
}
