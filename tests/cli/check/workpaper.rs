//! `--xlsx`. The tests recompute its formulas from the cells that they refer to.

use std::collections::BTreeMap;

use super::documents::unzip;
use super::{checked, inventories_csv, report, text};

/// The sheets are Findings, Not checked, Tables, Record, and then the first table.
const FIRST_TABLE: &str = "xl/worksheets/sheet5.xml";

pub fn part(workbook: &[u8], name: &str) -> String {
    let (_, content) = unzip(workbook).into_iter().find(|part| part.0 == name).unwrap();
    String::from_utf8(content).unwrap()
}

fn between<'a>(text: &'a str, open: &str, close: &str) -> Option<&'a str> {
    Some(text.split_once(open)?.1.split_once(close)?.0)
}

/// The numeric cells by their column's letter and their row: a formula, if any, and a value.
struct Sheet(BTreeMap<(char, u32), (Option<String>, f64)>);

fn key(address: &str) -> (char, u32) {
    (address.chars().next().unwrap(), address[1..].parse().unwrap())
}

impl Sheet {
    fn new(xml: &str) -> Self {
        let cell = |xml: &str| {
            let value = between(xml, "<v>", "</v>")?.parse().ok()?;
            let formula = between(xml, "<f>", "</f>").map(str::to_owned);
            (!xml.contains("t=\"s\""))
                .then(|| (key(xml.split('"').next().unwrap()), (formula, value)))
        };
        Self(xml.split("<c r=\"").skip(1).filter_map(cell).collect())
    }

    fn value(&self, at: (char, u32)) -> f64 {
        let (formula, stored) = &self.0[&at];
        formula.as_ref().map_or(*stored, |formula| self.evaluate(formula))
    }

    fn evaluate(&self, formula: &str) -> f64 {
        if let Some(arguments) = between(formula, "ROUND(", ")") {
            let (inner, decimals) = arguments.split_once(',').unwrap();
            let factor = 10f64.powi(decimals.parse().unwrap());
            return (self.evaluate(inner) * factor).round() / factor;
        }
        let term = |term: &str| {
            let size = match between(term, "SUM(", ")").and_then(|range| range.split_once(':')) {
                None => self.value(key(term.trim_start_matches('-'))),
                Some((first, last)) => {
                    let ((left, top), (right, bottom)) = (key(first), key(last));
                    let within = |at: &&(char, u32)| {
                        (left..=right).contains(&at.0) && (top..=bottom).contains(&at.1)
                    };
                    self.0.keys().filter(within).map(|&at| self.value(at)).sum()
                }
            };
            if term.starts_with('-') { -size } else { size }
        };
        formula.replace('-', "+-").split('+').filter(|term| !term.is_empty()).map(term).sum()
    }

    fn differences(&self) -> Vec<f64> {
        let is_difference = |cell: &(Option<String>, f64)| {
            cell.0.as_ref().is_some_and(|formula| formula.starts_with("ROUND"))
        };
        self.0.iter().filter(|it| is_difference(it.1)).map(|it| self.value(*it.0)).collect()
    }
}

const SEGMENTS: &str = "\
,North,South,Total
Revenue,8127,5914,14041
Cost of sales,3308,2677,5985
Gross profit,4819,3237,8056
Wages,1211,1046,2257
Rent,467,392,859
Operating profit,3141,1799,4940
";

#[test]
fn each_formula_recomputes_to_its_stored_value() {
    for csv in [SEGMENTS, &inventories_csv()] {
        let sheet = Sheet::new(&part(&report(csv, "--xlsx", &[]), FIRST_TABLE));
        for (&at, (formula, stored)) in &sheet.0 {
            assert!((sheet.value(at) - stored).abs() < 1e-9, "{at:?}: {formula:?} is not {stored}");
        }
        let sums = super::list(&checked(csv)["tables"][0]["sums"]).to_vec();
        let reported: Vec<f64> =
            sums.iter().map(|it| text(&it["difference"]).parse().unwrap()).collect();
        assert!(reported.len() >= 4);
        assert_eq!(sheet.differences(), reported);
    }
}

#[test]
fn mending_the_suspect_clears_the_difference() {
    let workbook = report(inventories_csv(), "--xlsx", &[]);
    let mut sheet = Sheet::new(&part(&workbook, FIRST_TABLE));
    assert_eq!(sheet.differences(), [0.0, 0.0, 90.0, 0.0]);
    assert_eq!(sheet.0.insert(('B', 11), (None, 4233.8)), Some((None, 4323.8)));
    assert_eq!(sheet.differences(), [0.0; 4]);
    assert!(
        part(&workbook, "xl/worksheets/sheet1.xml").contains("<f>'Table 1'!D16</f><v>90.0</v>")
    );
}

#[test]
fn text_from_a_document_stays_text_and_the_run_is_recorded() {
    let csv = inventories_csv().replace("Allowance", "=WEBSERVICE(A1)");
    let workbook = report(&csv, "--xlsx", &["--strict"]);
    let texts = part(&workbook, "xl/sharedStrings.xml");
    for words in ["<t>=WEBSERVICE(A1)</t>", text(&checked(&csv)["sha256"]), "--strict"] {
        assert!(texts.contains(words), "no {words:?}");
    }
    assert!(!part(&workbook, FIRST_TABLE).contains("WEBSERVICE"));
}
