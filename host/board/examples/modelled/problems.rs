//! The input files.

use std::collections::BTreeMap;
use std::error::Error;
use std::fs;
use std::path::Path;

use hopsum_solve::qubo::file::{Model, ReadOptions};
use hopsum_solve::qubo::{Goal, Qubo};
use hopsum_solve::subset::SubsetSum;
use serde_json::Value;

pub enum Problem {
    Subset(SubsetSum),
    Qubo(Qubo, Goal),
}

/// Problems by group, in the order of the files.
pub type Groups = Vec<(String, Vec<Problem>)>;

/// Reads JSON Lines of subset sums, or a QUBO or graph to maximise whose best known value is in a
/// `best.json` beside it.
pub fn read(path: &Path, groups: &mut Groups) -> Result<(), Box<dyn Error>> {
    let mut add = |name: &str, problem| match groups.iter_mut().find(|(group, _)| group == name) {
        Some((_, problems)) => problems.push(problem),
        None => groups.push((name.to_owned(), vec![problem])),
    };
    let text = fs::read_to_string(path)?;
    if path.extension().is_some_and(|ending| ending == "jsonl") {
        for line in text.lines() {
            let line: Value = serde_json::from_str(line)?;
            let whole = |value: &Value| value.as_f64().map(|x| x as i64).ok_or("not a number");
            let amounts = line["numbers"].as_array().ok_or("no numbers")?.iter().map(whole);
            let problem =
                SubsetSum::new(amounts.collect::<Result<_, _>>()?, whole(&line["target"])?)?;
            add(line["group"].as_str().unwrap_or("all"), Problem::Subset(problem));
        }
        return Ok(());
    }
    let name = path.file_stem().unwrap_or_default().to_string_lossy();
    let best: BTreeMap<String, f64> =
        serde_json::from_str(&fs::read_to_string(path.with_file_name("best.json"))?)?;
    let (mut options, mut goal) = (ReadOptions::default(), Goal::default());
    options.maximize = true;
    let model = Model::read(&text, &options)?;
    goal.stop_at = Some(model.energy_to_reach(*best.get(&*name).ok_or("not in best.json")?));
    add(name.split('_').next().unwrap_or(&name), Problem::Qubo(model.to_qubo()?, goal));
    Ok(())
}
