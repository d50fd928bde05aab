mod ledgers;

use serde_json::{Value, json};

use crate::support::{Ran, Scratch, hopsum, run};

fn solve(input: impl Into<Vec<u8>>, options: &str) -> Ran {
    run(hopsum().arg("solve").args(options.split_whitespace()).write_stdin(input))
}

fn answer(input: impl Into<Vec<u8>>, options: &str) -> Value {
    solve(input, &format!("{options} --format json")).json()
}

/// So many wide amounts that annealing never finds the answer.
pub fn hard_list() -> String {
    let mut state = 1u64;
    let mut next = |_| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        format!("{}\n", (state ^ state >> 29) >> 9)
    };
    (0..70).map(&mut next).collect()
}
pub const HARD_TARGET: &str = "630000000000000001";

#[test]
fn a_csv_column_gives_rows_with_their_labels() {
    let ran = solve("", "examples/invoices.csv --column amount --target 7,412.35");
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    assert_eq!(ran.stdout.matches("Alder Joinery").count(), 4);
    assert!(ran.stdout.contains("line 7   -310.20  CN-0117"), "{}", ran.stdout);
    assert!(!ran.stdout.contains("coincidence"));
}

#[test]
fn lists_are_read_as_people_write_them() {
    let utf16 = "\u{feff}12.5\r\n-7\r\n30\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let lists: [Vec<u8>; 10] = [
        "12.5\n-7\n30".into(),
        "# a note\n\nAmount\n12.50\n\n(7)\n$30\n".into(),
        "12.5 -7 30".into(),
        "12.5, -7, 30\n".into(),
        "[12.5,-7,30]".into(),
        "Posten;Betrag\nA;12,5\nB;7-\nC;30\n".into(),
        "Ledger\n\nItem\tValue\nA\t12.5\nB\t−7\nC\t30\n".into(),
        "Rent  12.5\nRefund -7\nFlat 2  30\n".into(),
        b"Caf\xe9,12.5\nTh\xe9,-7\nEau,30\n".into(),
        utf16,
    ];
    for list in lists {
        let shown = String::from_utf8_lossy(&list).into_owned();
        assert_eq!(answer(list.clone(), "--target 23")["indices"], json!([1, 2]), "{shown}");
        assert_eq!(answer(list, "--target 5.5")["indices"], json!([0, 1]), "{shown}");
    }
}

#[test]
fn a_column_is_chosen_by_name_or_number_and_never_guessed() {
    let table = "Item,2025,2026\nA,5,1\nB,7,\nC,9,4\n";
    solve(table, "--target 5").assert_error(&["--column", "2 (\"2025\")"]);
    solve(table, "--target 5 --column Cost").assert_error(&["no column \"Cost\""]);
    assert_eq!(answer(table, "--target 5 --column 2025")["rows"][0]["line"], 2);
    let ran = solve(table, "--target 5 --column 2026 --format json");
    assert_eq!(ran.json()["rows"][1], json!({"line": 4, "label": "C, 9", "value": "4"}));
    assert!(ran.stderr.contains("line 3: no amount"), "{}", ran.stderr);
    assert!(solve(table, "--target 5 --column 2").stderr.contains("--column 2025"));
}

#[test]
fn a_first_row_is_never_dropped_without_a_word() {
    for first in ["about 12", "twelve", ""] {
        let ran = solve(format!("Item,Amount\nA,{first}\nB,5\nC,7\n"), "--target 12");
        assert!(ran.stderr.contains("warning: standard input: line 2"), "{first}: {}", ran.stderr);
    }
    assert_eq!(solve("Ledger\nItem,Amount\nB,5\nC,7\n", "--target 12").stderr, "");
}

#[test]
fn decimals_are_exact_and_the_empty_set_is_no_answer() {
    assert_eq!(answer("0.1 0.2 0.7", "--target 0.3")["indices"], json!([0, 1]));
    assert_eq!(answer("4 9 -4", "--target 0")["indices"], json!([0, 2]));
    assert_eq!(answer("4 0 9", "--target 0")["indices"], json!([1]));
    assert_eq!(answer("-4 -4 9", "--target -8")["indices"], json!([0, 1]));
    let ran = solve("4 9", "--target 0 --format json");
    assert_eq!((ran.code, &ran.json()["status"]), (1, &json!("impossible")));
}

#[test]
fn tolerance_and_a_bound_on_parts_apply() {
    let near = answer("10 20 45", "--target 30.01 --tolerance 0.01");
    assert_eq!((&near["indices"], &near["difference"]), (&json!([0, 1]), &json!("0.01")));
    assert_eq!(answer("10 20 45", "--target 30.02 --tolerance 0.01")["status"], "impossible");
    assert_eq!(answer("10 20 45", "--target 75 --max-parts 2")["status"], "impossible");
}

#[test]
fn all_lists_the_fewest_parts_first_up_to_a_limit() {
    let indices = |listed: &Value| {
        Value::from_iter(listed["answers"].as_array().unwrap().iter().map(|a| a["indices"].clone()))
    };
    let all = answer("1 2 3 4 6", "--target 6 --all");
    assert_eq!((indices(&all), &all["complete"]), (json!([[4], [1, 3], [0, 1, 2]]), &json!(true)));
    let two = answer("1 2 3 4 6", "--target 6 --all --limit 2");
    assert_eq!((indices(&two), &two["complete"]), (json!([[4], [1, 3]]), &json!(false)));
    solve("1 2", "--target 3 --all --backend anneal").assert_error(&["--all", "exact"]);
}

#[test]
fn nearest_shows_the_closest_subset_and_still_exits_1() {
    let ran = solve("12 -7 30", "--target 24 --nearest --format json");
    let nearest = &ran.json()["nearest"];
    assert_eq!((ran.code, &nearest["indices"]), (1, &json!([1, 2])));
    assert_eq!((&nearest["difference"], &nearest["proved"]), (&json!("1"), &json!(true)));
}

#[test]
fn a_likely_coincidence_is_called_one() {
    let many: String = (0..60).map(|i| format!("{}\n", 1000 + i * i * 7919 % 9000)).collect();
    assert!(solve(many, "--target 61234").stdout.contains("Probably a coincidence"));
}

#[test]
fn json_lines_get_one_line_each_in_order_on_every_software_engine() {
    let input = concat!(
        r#"{"name": "a", "group": "g", "numbers": [12, -7.0, 30], "target": 23.0, "ground_truth_solution": [0]}"#,
        "\n\n",
        r#"{"name": "b", "numbers": [9007199254740993, 9007199254740992, 5], "target": 9007199254740998}"#,
    );
    for backend in ["auto", "exact", "hopfield", "anneal"] {
        let ran = solve(input, &format!("--backend {backend} --format json"));
        let lines: Vec<Value> =
            ran.stdout.lines().map(|l| serde_json::from_str(l).unwrap()).collect();
        let seen = Value::from_iter(
            lines.iter().map(|l| json!([l["name"], l["group"], l["status"], l["indices"]])),
        );
        assert_eq!(seen, json!([["a", "g", "solved", [1, 2]], ["b", null, "solved", [0, 2]]]));
        assert!(ran.code == 0 && lines[0]["seconds"].is_f64() && lines[0]["backend"].is_string());
    }
    assert_eq!(answer("[\n {\"numbers\": [2, 3],\n  \"target\": 3}\n]", "")["indices"], json!([1]));
    assert_eq!(solve("", "examples/problems.jsonl").stdout.matches("solved").count(), 3);
}

#[test]
fn a_search_that_runs_out_of_time_says_not_found() {
    let ran = solve(
        hard_list(),
        &format!("--target {HARD_TARGET} --backend anneal --time-limit 0.05 --format json"),
    );
    assert_eq!((ran.code, &ran.json()["status"]), (1, &json!("not_found")));
}

#[test]
fn bad_input_names_the_file_the_place_and_the_cause() {
    let scratch = Scratch::new();
    let good = r#"{"numbers": [1], "target": 1}"#;
    let cases: [(String, &[&str]); 11] = [
        ("5\n12x4\n7\n".into(), &["line 2", "\"12x4\" is not a number"]),
        ("1O5\n5\n7\n".into(), &["line 1", "not a number"]),
        ("#REF!\n5\n7\n".into(), &["line 1", "not a number"]),
        ("5\n3 million\n7\n".into(), &["line 2", "3 million"]),
        ("Item,Amount\nA,5\nB,oops\nC,7\n".into(), &["line 3, column 2", "oops"]),
        ("Item,Amount\nA,5\nB,1,200\nC,7\n".into(), &["line 3", "quotes"]),
        ("999999999999999999\n".repeat(6), &["line 5", "overflow"]),
        ("\n\n".into(), &["no amounts"]),
        (format!("{good}\n{{\"numbers\": [1, 2"), &["line 2, column", "EOF"]),
        (format!("{good}\n{{\"numbers\": [1]}}"), &["line 2", "target"]),
        (format!("{good}\n{{\"numbers\": [1, \"x\"], \"target\": 1}}"), &["line 2", "numbers[1]"]),
    ];
    for (content, words) in cases {
        let mut command = hopsum();
        command.arg("solve").arg(scratch.file("input.txt", &content));
        if !content.starts_with('{') {
            command.args(["--target", "12"]);
        }
        let ran = run(&mut command);
        ran.assert_error(&[words, &["input.txt"]].concat());
        assert_eq!(ran.stdout, "");
    }
    solve("1 2", "").assert_error(&["--target"]);
    solve("1 2", "--target many").assert_error(&["--target \"many\" is not a number"]);
    solve("1 2", "--target 3 --tolerance -1").assert_error(&["negative"]);
    solve("", "missing.txt --target 3").assert_error(&["missing.txt"]);
}

#[test]
fn labels_cannot_steer_the_terminal() {
    let ran = solve("\u{1b}[2JRent,5\nFuel,7\n", "--target 5");
    assert!(ran.stdout.contains("Rent") && !ran.stdout.contains('\u{1b}'), "{}", ran.stderr);
}

#[cfg(unix)]
#[test]
fn ctrl_c_prints_what_was_found_so_far() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let easy = r#"{"numbers": [1], "target": 1}"#;
    let numbers = hard_list().trim().replace('\n', ",");
    let hard = format!(r#"{{"numbers": [{numbers}], "target": {HARD_TARGET}}}"#);
    let scratch = Scratch::new();
    let mut child = Command::new(env!("CARGO_BIN_EXE_hopsum"))
        .arg("solve")
        .arg(scratch.file("problems.jsonl", [easy, &hard, easy].join("\n")))
        .args(["--backend", "anneal", "--time-limit", "600", "--format", "json"])
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut statuses =
        lines.map(|l| serde_json::from_str::<Value>(&l.unwrap()).unwrap()["status"].take());
    // The first answer shows that the handler is in place.
    assert_eq!(statuses.next().unwrap(), "solved");
    crate::support::interrupt(&child);
    assert_eq!(Vec::from_iter(statuses), ["not_found", "not_found"]);
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn help_has_examples_and_completions_name_the_options() {
    for command in ["", "check", "solve", "qubo", "export", "import", "board"] {
        let help = run(hopsum().args(command.split_whitespace()).arg("--help"));
        assert!(help.stdout.contains("Example"), "hopsum {command} --help");
    }
    assert!(run(hopsum().args(["completions", "bash"])).stdout.contains("--max-parts"));
}

#[test]
fn help_gives_each_command_its_own_time_limit() {
    for (command, seconds) in [("check", 2), ("solve", 30), ("qubo", 10)] {
        let help = run(hopsum().args([command, "--help"])).stdout;
        let option = help.split_once("--time-limit <SECONDS>").unwrap().1;
        let default = option.split_once("[default: ").unwrap().1;
        assert!(default.starts_with(&format!("{seconds}]")), "{command}: {option}");
    }
}
