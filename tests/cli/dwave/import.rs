use serde_json::{Value, json};

use super::json_lines;
use crate::support::{Ran, Scratch, closed_pipe, hopsum, process, run};

/// The target 23 is made by [1, 2] and by [0, 3].
const AMOUNTS: &str = "12\n-7\n30\n11\n100\n";

/// Unpacked samples of those amounts, with their true energies.
fn sample_set(rows: &[[i8; 5]]) -> Value {
    let energy = |row: &[i8; 5]| {
        (row.iter().zip([12, -7, 30, 11, 100]).map(|(&z, x)| i64::from(z) * x).sum::<i64>() - 23)
            .pow(2)
    };
    json!({
        "type": "SampleSet",
        "version": {"sampleset_schema": "3.2.0"},
        "num_variables": 5,
        "num_rows": rows.len(),
        "sample_data": {"data": rows},
        "sample_packed": false,
        "vectors": {
            "energy": {"data": rows.iter().map(energy).collect::<Vec<_>>()},
            "num_occurrences": {"data": vec![2; rows.len()]},
        },
        "variable_labels": [0, 1, 2, 3, 4],
        "variable_type": "BINARY",
        "info": {},
    })
}

fn changed(mut set: Value, changes: Value) -> Value {
    set.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    set
}

fn import_for(target: &str, set: impl ToString, options: &[&str]) -> Ran {
    let scratch = Scratch::new();
    let mut command = hopsum();
    command
        .args(["import", "-", "--target", target, "--problem"])
        .arg(scratch.file("amounts.txt", AMOUNTS));
    run(command.args(options).write_stdin(set.to_string()))
}

fn import(set: impl ToString) -> Ran {
    import_for("23", set, &["--format", "json"])
}

#[test]
fn distinct_lowest_states_and_true_solutions_are_counted() {
    let set = sample_set(&[[1, 0, 0, 1, 0], [0, 1, 1, 0, 0], [0, 0, 1, 0, 0], [0, 1, 1, 0, 0]]);
    let ran = import(&set);
    let answer = ran.json();
    assert_eq!((ran.code, &*ran.stderr), (0, ""));
    let expected = json!({"status": "solved", "indices": [0, 3], "backend": "import", "repaired": false,
        "reads": 8, "states": 3, "lowest_states": 2, "lowest_solutions": 2, "solutions": 2});
    assert_eq!(changed(answer.clone(), expected), answer);
    assert!(import_for("23", &set, &[]).stdout.contains("Of lowest energy: 2, with 2 true"));
}

#[test]
fn packing_spins_and_the_order_of_labels_change_nothing() {
    for changes in [
        json!({"sample_packed": true, "sample_data": {"data": [[6]]}}),
        json!({"sample_packed": null, "sample_data": {"data": [[6]]}, "variable_type": "SPIN"}),
        json!({"sample_data": {"data": [[-1, 1, 1, -1, -1]]}, "variable_type": "SPIN"}),
        json!({"sample_data": {"data": [[true, false, false, false, true]]}, "variable_labels": [2, 4, 0, 3, 1]}),
        json!({"vectors": {"energy": {"data": [-529.0]}}}),
    ] {
        let ran = import(changed(sample_set(&[[0, 1, 1, 0, 0]]), changes.clone()));
        assert_eq!((&ran.json()["indices"], &*ran.stderr), (&json!([1, 2]), ""), "{changes}");
    }
}

#[test]
fn a_recorded_energy_of_zero_makes_no_solution() {
    let ran = import(changed(
        sample_set(&[[0, 0, 1, 0, 0]]),
        json!({"vectors": {"energy": {"data": [0]}}}),
    ));
    assert_eq!(
        (ran.code, &ran.json()["status"], &ran.json()["solutions"]),
        (1, &json!("not_found"), &json!(0))
    );
    assert!(ran.stderr.contains("may be for another problem"));
}

#[test]
fn a_near_miss_is_repaired_only_on_request_and_is_marked() {
    let set = sample_set(&[[0, 1, 1, 0, 1]]);
    let plain = import(&set);
    assert_eq!((plain.code, &plain.json()["nearest"]["indices"]), (1, &json!([1, 2, 4])));
    let ran = import_for("23", &set, &["--format", "json", "--repair"]);
    let answer = ran.json();
    let expected =
        json!({"indices": [1, 2], "repaired": true, "solutions": 0, "repaired_solutions": 1});
    assert_eq!((ran.code, changed(answer.clone(), expected)), (0, answer));
    assert!(import_for("23", &set, &["--repair"]).stdout.contains("Repaired"));
}

#[test]
fn a_models_samples_are_valued_and_repaired() {
    let scratch = Scratch::new();
    let model =
        scratch.file("model.coo", "# vartype=BINARY\n0 0 -1\n1 1 -2\n2 2 1\n3 3 1\n4 4 1\n");
    let set =
        changed(sample_set(&[[0, 1, 0, 0, 1]]), json!({"vectors": {"energy": {"data": [-1]}}}));
    for (options, value) in [(&[][..], -1), (&["--repair"], -3)] {
        let mut command = hopsum();
        command.args(["import", "-", "--format", "json", "--problem"]).arg(&model).args(options);
        let answer = run(command.write_stdin(set.to_string())).json();
        assert_eq!((&answer["value"], &answer["repaired"]), (&json!(value), &json!(value == -3)));
    }
}

#[test]
fn samples_for_another_problem_are_refused() {
    let set = sample_set(&[[0, 1, 1, 0, 0]]);
    for (changes, cause) in [
        (
            json!({"num_variables": 2, "variable_labels": [0, 1], "sample_data": {"data": [[0, 1]]}}),
            "2 variables, and it has 5",
        ),
        (json!({"variable_labels": [0, 1, 2, 3, "e"]}), "label 4"),
        (
            json!({"info": {"hopsum": {"version": 1, "fingerprint": "0123456789abcdef"}}}),
            "fingerprint",
        ),
    ] {
        import(changed(set.clone(), changes)).assert_error(&["another problem", cause]);
    }
    let sampled = changed(set, json!({"info": {"beta_range": [0.1, 4.0]}}));
    import_for("41", &sampled, &[]).assert_error(&["another problem", "energies"]);
    assert_eq!(import_for("41", &sampled, &["--ignore-energies"]).code, 1);
}

#[test]
fn a_set_without_a_solution_counts_though_nobody_reads_the_output() {
    let scratch = Scratch::new();
    let sets = [("hit.json", [0, 1, 1, 0, 0]), ("miss.json", [1, 0, 0, 0, 0])]
        .map(|(name, sample)| scratch.file(name, sample_set(&[sample]).to_string()));
    let mut command = process();
    command.arg("import").args(sets).args(["--target", "23", "--problem"]);
    let output = command.arg(scratch.file("amounts", AMOUNTS)).stdout(closed_pipe()).output();
    assert_eq!(output.unwrap().status.code(), Some(1));
}

#[test]
fn a_damaged_sample_set_gets_an_error_with_its_cause() {
    let set = sample_set(&[[0, 1, 1, 0, 0]]);
    let packed = |data: Value| json!({"sample_packed": true, "sample_data": {"data": data}});
    for (changes, cause) in [
        (json!({"version": {"sampleset_schema": "9.0.0"}}), "unknown schema"),
        (json!({"type": "BinaryQuadraticModel"}), "not a dimod SampleSet"),
        (json!({"num_rows": 1u64 << 50}), "sample_data has 1 entries"),
        (json!({"num_variables": 1u64 << 50}), "variable_labels has 5 entries"),
        (json!({"variable_labels": [0, 1, 2, 3, 3]}), "3 twice"),
        (json!({"sample_data": {"data": [[0, 1, 1, 0]]}}), "sample 1: it has 4 values"),
        (json!({"sample_data": {"data": [[0, 1, 1, 0, -1]]}}), "-1 is not a value of a BINARY"),
        (packed(json!([[6, 0]])), "2 words"),
        (packed(json!([[-6]])), "not a word"),
        (packed(json!([[38]])), "beyond its 5 variables"),
    ] {
        import(changed(set.clone(), changes)).assert_error(&["standard input", cause]);
    }
    import(sample_set(&[])).assert_error(&["empty"]);
    import(&set.to_string()[..90]).assert_error(&["truncated"]);
    import(set.to_string().replace("\"data\":[0]", "\"data\":[NaN]")).assert_error(&["NaN"]);
}

#[test]
fn each_of_several_sets_finds_its_problem_and_a_bad_one_stops_no_other() {
    let scratch = Scratch::new();
    let line =
        |name, target| json!({"name": name, "numbers": [12, -7, 30, 11, 100], "target": target});
    let problems =
        scratch.file("problems.jsonl", format!("{}\n{}\n", line("a", 41), line("b", 23)));
    let set = sample_set(&[[0, 1, 1, 0, 0]]);
    let info = run(hopsum().args(["export", "--only", "2"]).arg(&problems)).json()["info"].clone();
    scratch.file("002-b.json", set.to_string());
    scratch.file("marked.json", changed(set.clone(), json!({"info": info})).to_string());
    scratch.file("anonymous.json", set.to_string());
    let ran = run(hopsum()
        .args(["import", "--format", "json", "--problem"])
        .arg(&problems)
        .arg(scratch.path("")));
    ran.assert_error(&["anonymous.json", "--only", "1 of its 2 problems have no samples"]);
    let answers: Vec<_> =
        json_lines(&ran.stdout).iter().map(|line| json!([line["name"], line["indices"]])).collect();
    assert_eq!(answers, vec![json!(["b", [1, 2]]); 2]);
}
