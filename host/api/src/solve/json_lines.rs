//! The format of the paper's authors: one problem on each line.

use hopsum_ledger::{excerpt, without_residue};
use hopsum_tables::{Amount, NumberFormat};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::problem::in_integers;
use super::{Problem, ProblemOptions, Tolerance};
use crate::Error;

/// `ground_truth_solution` and `config` have no field here, so no engine can see them.
#[derive(Deserialize)]
#[serde(expecting = "an object with \"numbers\" and \"target\"")]
struct Line<'a> {
    name: Option<serde_json::Value>,
    group: Option<serde_json::Value>,
    #[serde(borrow)]
    numbers: Vec<&'a RawValue>,
    #[serde(borrow)]
    target: &'a RawValue,
}

/// Whether a text holds problems in JSON, and not a list.
pub fn is_json(text: &str) -> bool {
    let lines = text.lines().filter(|line| !is_comment(line));
    lines.flat_map(str::chars).find(|&c| c != '[' && !c.is_whitespace()) == Some('{')
}

fn is_comment(line: &str) -> bool {
    ["//", "#"].iter().any(|mark| line.trim_start().starts_with(mark))
}

pub(super) fn read(text: &str, options: &ProblemOptions) -> Result<Vec<Problem>, String> {
    if options.target.is_some() {
        return Err("JSON Lines bring their own targets; leave out --target".to_owned());
    }
    let ledger = &options.ledger;
    let about_tables = [
        ("--column", ledger.amount.is_some()),
        ("--debit and --credit", ledger.debit.is_some() || ledger.credit.is_some()),
        ("--direction", ledger.direction.is_some()),
        ("--positive", ledger.positive.is_some()),
        ("--sheet", ledger.sheet.is_some()),
        ("--currency", ledger.currency.is_some()),
        ("--where", !ledger.filters.is_empty()),
    ];
    if let Some((option, _)) = about_tables.iter().find(|(_, is_given)| *is_given) {
        return Err(format!("JSON Lines have no columns; leave out {option}"));
    }
    let tolerance = options.tolerance.as_deref().map(|it| Tolerance::read(it, NumberFormat::Point));
    let tolerance = tolerance.transpose()?.unwrap_or_default();
    // A comment becomes an empty line, so that the others keep their numbers.
    let lines: Vec<&str> =
        text.lines().map(|line| if is_comment(line) { "" } else { line }).collect();
    let whole = lines.join("\n");
    if whole.trim_start().starts_with('[') {
        let entries: Vec<Line<'_>> = serde_json::from_str(&whole).map_err(|it| it.to_string())?;
        let read = |(number, entry)| problem(entry, &format!("entry {number}"), tolerance);
        return (1..).zip(entries).map(read).collect();
    }
    // One problem may be spread over many lines, as a JSON formatter leaves it.
    if let Ok(only) = serde_json::from_str(&whole) {
        let number = 1 + lines.iter().take_while(|line| line.trim().is_empty()).count();
        return Ok(vec![problem(only, &format!("line {number}"), tolerance)?]);
    }
    let lines = (1..).zip(lines).filter(|(_, line)| !line.trim().is_empty());
    lines
        .map(|(number, line)| {
            let parsed = serde_json::from_str(line).map_err(|error| {
                let message = error.to_string();
                let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
                format!("line {number}, column {}: {cause}", error.column())
            })?;
            problem(parsed, &format!("line {number}"), tolerance)
        })
        .collect()
}

fn problem(line: Line<'_>, entry: &str, tolerance: Tolerance) -> Result<Problem, String> {
    let place = |i: usize| format!("numbers[{i}]");
    let amounts = (line.numbers.iter().enumerate())
        .map(|(i, raw)| {
            exact(raw.get())
                .map(without_residue)
                .map_err(|cause| format!("{entry}: {}: {cause}", place(i)))
        })
        .collect::<Result<Vec<_>, _>>()?;
    let target = exact(line.target.get())
        .map(without_residue)
        .map_err(|cause| format!("{entry}: target: {cause}"))?;
    let (sum, scale) = in_integers(&amounts, target, tolerance, &place)
        .map_err(|cause| format!("{entry}: {cause}"))?;
    let text = |value: serde_json::Value| match value {
        serde_json::Value::String(text) => text,
        other => other.to_string(),
    };
    let name = line.name.map_or_else(|| entry.to_owned(), text);
    Ok(Problem { group: line.group.map(text), ..Problem::new(name, sum, scale, Vec::new()) })
}

/// A JSON number from its digits, since a float would round amounts above 2^53.
fn exact(json: &str) -> Result<Amount, String> {
    if !json.starts_with(|c: char| c == '-' || c.is_ascii_digit()) {
        let kind = if json.starts_with('"') { "text, " } else { "" };
        return Err(format!("{} is {kind}not a number", excerpt(json.trim_matches('"'))));
    }
    let (mantissa, exponent) = json.split_once(['e', 'E']).unwrap_or((json, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let decimals = decimals.trim_end_matches('0');
    let value = || {
        let mut units: i128 = whole.parse().ok()?;
        if !decimals.is_empty() {
            units = format!("{whole}{decimals}").parse().ok()?;
        }
        let scale = i32::try_from(decimals.len()).ok()?.checked_sub(exponent.parse().ok()?)?;
        match u32::try_from(scale) {
            Ok(scale) => (scale <= 18).then_some(Amount::new(units, scale)),
            Err(_) => {
                Some(Amount::new(units.checked_mul(10i128.checked_pow(scale.unsigned_abs())?)?, 0))
            }
        }
    };
    value().ok_or_else(|| format!("{} has too many digits, and would overflow", excerpt(json)))
}

/// An amount as programs write it, such as `-12.50` or `1.5e+16`, with the decimals that it has.
///
/// # Errors
/// If it is no such number, or has too many digits.
pub fn decimal(text: &str) -> Result<Amount, Error> {
    let text = text.trim();
    match text.parse::<f64>() {
        // What is left of a float that should be zero.
        Ok(value) if value != 0.0 && value.abs() < 1e-12 && text.len() > 16 => Ok(Amount::ZERO),
        Ok(_) => exact(text).map_err(Error::Options).map(|amount| {
            let written = text.rsplit_once('.').map_or(0, |(_, decimals)| decimals.len() as u32);
            let units =
                amount.units_at(written).filter(|_| written <= 8 && !text.contains(['e', 'E']));
            units.map_or(amount, |units| Amount::new(units, written))
        }),
        Err(_) => Err(Error::Options(format!("{} is not a number", excerpt(text)))),
    }
}

#[cfg(test)]
mod tests {
    use super::{decimal, exact};

    #[test]
    fn a_decimal_keeps_its_zeros() {
        for (text, value) in
            [("-12.50", "-12.50"), ("1E+3", "1000"), ("2.8421709430404007e-14", "0")]
        {
            assert_eq!(decimal(text).unwrap().to_string(), value);
        }
        assert!(["NaN", "inf", "1,5", ""].iter().all(|text| decimal(text).is_err()));
    }

    #[test]
    fn numbers_keep_every_digit() {
        for (json, value) in [
            ("1071779171233.0", "1071779171233"),
            ("9007199254740993", "9007199254740993"),
            ("-0.050", "-0.05"),
            ("1.5e+16", "15000000000000000"),
            ("25E-3", "0.025"),
        ] {
            assert_eq!(exact(json).unwrap().to_string(), value);
        }
        for json in ["1e400", "1e-400", "1e-2147483648", "null", "\"12\"", "[1]"] {
            assert!(exact(json).is_err(), "{json}");
        }
    }
}
