//! What makes one cell in a PDF: signs, brackets, wrapped figures, ruled rows and numbered labels.

use crate::pdf_layout::{lattice, on_a_page};
use crate::pdf_writer::{figure, pdf, table, text};
use crate::tables;

fn dashes(x: f32, ys: &[f32]) -> String {
    ys.iter().map(|&y| text(x, y, "-")).collect()
}

#[test]
fn a_minus_may_stand_at_the_far_left_of_its_cell() {
    let printed =
        ["|2025|2024", "Loss|7,310.20|640.00", "Debtors|9,000.00|85.10", "Net|1,689.80|554.90"];
    let page = [
        table(50.0, 700.0, &[250.0, 350.0], &printed),
        dashes(170.0, &[686.0]),
        dashes(270.0, &[686.0, 658.0]),
    ];
    let expected =
        ["|2025|2024", "Loss|-7310.20|-640.00", "Debtors|9000.00|85.10", "Net|1689.80|-554.90"];
    assert_eq!(on_a_page(&page), [expected]);
}

#[test]
fn a_dash_in_a_column_is_nil() {
    let over_a_figure = ["Land|-|500", "Plant|30|200", "Vans||10", "Total|30|710"];
    let under_a_heading = ["|Sold|Held", "Land|-|500", "Plant||200", "Total||700"];
    let throughout = ["Land|-|500", "Plant|-|200", "Vans|-|10", "Total|-|710"];
    for printed in [over_a_figure, under_a_heading, throughout] {
        assert_eq!(on_a_page(&[table(50.0, 700.0, &[200.0, 260.0], &printed)]), [printed]);
    }
}

#[test]
fn brackets_that_meet_between_columns_go_to_their_figures() {
    for (between, right) in [("4,100)(", 206.7), ("4,100) (", 209.5)] {
        let page = [
            table(50.0, 700.0, &[200.0, 270.0], &["Cost|9,000|60", "Wear", "Net|4,900|53"]),
            text(140.0, 686.0, "("),
            figure(right, 686.0, between),
            figure(273.3, 686.0, "7)"),
        ];
        assert_eq!(on_a_page(&page), [["Cost|9000|60", "Wear|-4100|-7", "Net|4900|53"]]);
    }
    let touching = table(50.0, 700.0, &[203.3, 235.0], &["Wear|(4,100)|(2,500)", "Sold|(10)|(20)"]);
    assert_eq!(on_a_page(&[touching]), [["Wear|-4100|-2500", "Sold|-10|-20"]]);
}

#[test]
fn a_clipped_closing_bracket_still_makes_a_negative() {
    let page = table(50.0, 700.0, &[200.0], &["Issued|9,000", "Lapsed|(1,500", "Left|7,500"]);
    assert_eq!(on_a_page(&[page]), [["Issued|9000", "Lapsed|-1500", "Left|7500"]]);
}

#[test]
fn a_wrapped_figure_is_one_wherever_its_label_stands() {
    for (head, tail) in [("761,204,775.", "30"), ("761,204,7", "75.30"), ("761,204", ",775.30")] {
        for label_y in [684.0, 678.0, 672.0] {
            let page = [
                table(50.0, 700.0, &[250.0], &["Land|1,000.00"]),
                text(50.0, label_y, "Plant"),
                figure(250.0, 684.0, head) + &figure(250.0, 672.0, tail),
                table(50.0, 656.0, &[250.0], &["Vans|20.00"]),
            ];
            assert_eq!(on_a_page(&page), [["Land|1000.00", "Plant|761204775.30", "Vans|20.00"]]);
        }
    }
}

#[test]
fn a_small_figure_under_a_long_one_is_a_row() {
    let page = table(50.0, 700.0, &[250.0], &["Land|61,204,775.3", "Vans|4", "Total|61,204,779.3"]);
    assert_eq!(on_a_page(&[page]), [["Land|61204775.3", "Vans|4", "Total|61204779.3"]]);
}

#[test]
fn a_ruled_row_is_one_row_however_its_cells_wrap() {
    let page = [
        lattice(&[45.0, 130.0, 190.0, 250.0], &[712.0, 660.0, 560.0, 530.0]),
        table(50.0, 700.0, &[], &["Land and", "Buildings Held", "For Sale"]),
        table(0.0, 693.0, &[187.0], &["|8,204,775.3", "|0"]),
        figure(247.0, 686.0, "12.00"),
        table(50.0, 574.0, &[247.0], &["Vans|3.00"]),
        table(50.0, 548.0, &[187.0], &["Loans|-", "|204,775.30"]),
    ];
    let expected =
        ["Land and Buildings Held For Sale|8204775.30|12.00", "Vans||3.00", "Loans|-204775.30|"];
    assert_eq!(on_a_page(&page), [expected]);
}

#[test]
fn an_aside_under_a_figure_is_no_part_of_its_row() {
    let page = [
        lattice(&[45.0, 130.0, 190.0, 250.0, 310.0], &[712.0, 680.0, 660.0]),
        table(50.0, 693.0, &[187.0, 247.0, 307.0], &["Mill|400||470"]),
        table(0.0, 700.0, &[247.0], &["|70", "|(9,500)"]),
        table(50.0, 666.0, &[187.0, 247.0, 307.0], &["Yard|5|6|11"]),
    ];
    assert_eq!(on_a_page(&page), [["Mill|400|70|470", "||(9,500)|", "Yard|5|6|11"]]);
}

#[test]
fn rules_around_a_group_of_rows_leave_them_apart() {
    let printed = ["Land|120|-", "Vans|300|450", "Total|420|450"];
    let rules = lattice(&[45.0, 175.0, 205.0, 235.0], &[712.0, 682.0, 668.0]);
    assert_eq!(on_a_page(&[rules, table(50.0, 700.0, &[200.0, 230.0], &printed)]), [printed]);
}

#[test]
fn a_figure_may_wrap_over_the_end_of_a_page() {
    let part = |top: f32, rows: &[&str]| {
        lattice(&[45.0, 130.0, 190.0], &[top + 11.0, top - 3.0, top - 17.0])
            + &table(50.0, top, &[187.0], rows)
    };
    let first = part(80.0, &["Land|100.00", "Plant and|8,204,775."]) + &figure(187.0, 30.0, "7");
    let second = part(740.0, &["vans|30", "Stock|5.00"]);
    assert_eq!(
        tables(pdf(&[first, second])),
        [["Land|100.00", "Plant and vans|8204775.30", "Stock|5.00"]]
    );
}

#[test]
fn a_label_keeps_its_number_but_not_an_amount() {
    let page = |before: &[&str]| {
        let rest = table(90.0, 700.0, &[250.0], &["Sales|900", "Rent|40", "Fees|7", "Total|947"]);
        on_a_page(&[table(50.0, 700.0, &[], before), rest])
    };
    assert_eq!(page(&["1", "2", "3", ""]), [["1 Sales|900", "2 Rent|40", "3 Fees|7", "Total|947"]]);
    assert_eq!(
        page(&["a)", "b)", "c)", ""]),
        [["a) Sales|900", "b) Rent|40", "c) Fees|7", "Total|947"]]
    );
    let last_year = page(&["810", "135", "120", "1,065"]);
    assert_eq!(last_year, [["810|Sales|900", "135|Rent|40", "120|Fees|7", "1065|Total|947"]]);
}

#[test]
fn a_second_language_after_the_figures_wraps_with_the_first() {
    let left =
        ["Kas|1,200|1,900", "Piutang dari|3,450|2,100", "pihak ketiga", "Jumlah|4,650|4,000"];
    let right = ["Cash", "Amounts due from", "third parties", "Total"];
    let page = [table(50.0, 700.0, &[200.0, 260.0], &left), table(265.0, 700.0, &[], &right)];
    let wrapped = "Piutang dari pihak ketiga|3450|2100|Amounts due from third parties";
    assert_eq!(on_a_page(&page), [["Kas|1200|1900|Cash", wrapped, "Jumlah|4650|4000|Total"]]);
}
