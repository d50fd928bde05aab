use hopsum_tables::{Amount, NumberFormat, ReadOptions};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::delimited::gzip;
use crate::pdf_layout::sample;
use crate::{pdf_writer, tables};

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    }
}

/// A separator of thousands, a decimal mark and the pattern of a negative figure.
type Style = (&'static str, &'static str, &'static str);

fn styles() -> impl Strategy<Value = Style> {
    let marks = select(vec![(",", "."), (".", ","), (" ", ","), ("'", "."), ("", "."), ("", ",")]);
    (marks, select(vec!["-#", "(#)", "#-", "-$#", "($#)"]))
        .prop_map(|((a, b), minus)| (a, b, minus))
}

fn printed(cents: i64, (separator, point, minus): Style) -> String {
    let whole = (cents.abs() / 100).to_string();
    let groups: Vec<_> = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    let digits = format!("{}{point}{:02}", groups.join(separator), cents.abs() % 100);
    if cents < 0 { minus.replace('#', &digits) } else { digits }
}

/// One table, given as rows of the form `label|figure|figure`, in each format.
fn in_every_format(rows: &[String]) -> Vec<Vec<u8>> {
    let lines = |start: &str, between: &str, end: &str| -> String {
        rows.iter().map(|row| format!("{start}{}{end}\n", row.replace('|', between))).collect()
    };
    let html = format!("<table>{}</table>", lines("<tr><td>", "<td><td>", ""));
    let markdown = lines("|", "|", "|").replacen('\n', "\n|-|-|-|-|\n", 1);
    vec![
        lines("\"", "\",\"", "\"").into(),
        lines("", ";", "\r").into(),
        lines("", "\t", "").into(),
        markdown.into(),
        gzip(html.as_bytes()),
        html.into(),
        pdf_writer::pdf(&[pdf_writer::table(50.0, 700.0, &[250.0, 350.0, 450.0], rows)]),
    ]
}

fn survives(bytes: &[u8]) -> Result<(), TestCaseError> {
    match hopsum_tables::read(bytes, "input", &ReadOptions::default()) {
        Ok(document) => {
            for table in &document.tables {
                prop_assert!(
                    table.height() > 0 && table.rows().all(|row| row.len() == table.width())
                );
            }
        }
        // This is the message for a panic that was caught.
        Err(error) => prop_assert!(!error.to_string().contains("unknown way"), "{error}"),
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_printed_amount_reads_back(cents in -10i64.pow(17)..10i64.pow(17), shift in 0..17u32, style in styles()) {
        let cents = cents / 10i64.pow(shift);
        let text = printed(cents, style);
        let amount = NumberFormat::detect([&text]).format.parse(&text);
        prop_assert_eq!(amount, Ok(Amount::new(cents.into(), 2)));
    }

    #[test]
    fn no_digit_is_invented(text in "[-0-9.,' ()$€%−△²éx]{0,14}") {
        for format in [NumberFormat::Point, NumberFormat::Comma] {
            if let Ok(amount) = format.parse(&text) {
                let digits: String = text.chars().filter(char::is_ascii_digit).collect();
                prop_assert!(amount == Amount::ZERO || digits.contains(&amount.units().abs().to_string()));
            }
        }
    }

    #[test]
    fn a_soup_of_markup_never_panics(pieces in vec(select(vec![
        "<table>", "</table>", "<tr>", "<td>", "<td colspan=3>", "<td rowspan=2>", "<br>", "<sup>", "<pre>", "</pre>",
        "|", "\n|--|\n", "\n", "\"", ",", ";", "\t", "  ", "$", "(", ")", "%", "12", "1.234", "2024", "—", "é", "Total", "**",
    ]), 0..60)) {
        survives(pieces.concat().as_bytes())?;
    }

    #[test]
    fn a_soup_of_placed_boxes_never_panics(pieces in vec(select(vec![
        "<div style='position:absolute;top:9pt;left:300pt'>", "<p style='position:absolute;bottom:-5%;right:900%;width:-4in'>",
        "<div style='position:relative'>", "<div style='display:flex'>", "<span style='float:right;width:40%'>", "</div>", "</span>",
        "<table>", "</table>", "<col width=-9>", "<tr>", "<td width=200>", "<td colspan=3 align=right style='border-top:solid'>",
        "<br>", "<b>", "£", "(", "7", "1,234", "2024", "Total", "<style>@media x{", "}</style>",
    ]), 0..80)) {
        survives(format!("<html></p>{}", pieces.concat()).as_bytes())?;
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_format_gives_the_same_table(
        cents in vec(vec((-10i64.pow(11)..10i64.pow(11), 0..10u32), 3), 1..20),
        style in styles(),
    ) {
        let with = |show: &dyn Fn(i64) -> String| -> Vec<String> {
            let row = |row: &Vec<(i64, u32)>| row.iter().map(|&(n, shift)| format!("|{}", show(n / 10i64.pow(shift)))).collect::<String>();
            let body = cents.iter().map(|figures| format!("Item{}", row(figures)));
            ["Line|North|South|West".to_owned()].into_iter().chain(body).collect()
        };
        let expected = with(&|cents| Amount::new(cents.into(), 2).to_string());
        for file in in_every_format(&with(&|cents| printed(cents, style))) {
            prop_assert_eq!(tables(&file), [&expected[..]], "{}", String::from_utf8_lossy(&file));
        }
    }

    #[test]
    fn a_damaged_file_never_panics(changes in vec((any::<Index>(), any::<u8>()), 1..8), end in any::<Index>()) {
        let rows = ["Item|A|B|C", "Rent|1,200|(4)|5%", "Total|1,200|(4)|5%"].map(String::from);
        for mut file in in_every_format(&rows) {
            changes.iter().for_each(|(at, byte)| *at.get_mut(&mut file) = *byte);
            survives(&file)?;
            survives(&file[..end.index(file.len())])?;
        }
    }

    #[test]
    fn scattered_text_never_panics(pages in vec(vec((
        0f32..14.0, 0f32..400.0, 0u8..60,
        select(vec!["1,234", "7", "(5)", "$", ")", "—", "2024", "Total", "and so on to the end of it", "....", "1 234 5", "- 3 -"]),
    ), 0..80), 1..3)) {
        let page = |words: &Vec<(f32, f32, u8, &str)>| {
            let word = |&(size, x, line, text): &(f32, f32, u8, &str)| pdf_writer::sized(size, x, 780.0 - 4.0 * f32::from(line), text);
            words.iter().map(word).chain([sample(50.0, 90.0)]).collect()
        };
        survives(&pdf_writer::pdf(&pages.iter().map(page).collect::<Vec<_>>()))?;
    }
}
