//! `twin` and `sim`, and what needs no port.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::support::{Ran, Scratch, hopsum, run};

/// A small problem for each command that takes `--backend`.
pub struct Problems {
    pub scratch: Scratch,
    pub amounts: PathBuf,
    qubo: PathBuf,
    table: PathBuf,
}

impl Problems {
    pub fn new() -> Self {
        let scratch = Scratch::new();
        let amounts = "912345678901.23\n-487654321098.76\n135791357913.57\n246802468024.68\n777000111222.33\n";
        let qubo = "p qubo 0 3 3 2\n0 0 -5\n1 1 -4\n2 2 -3\n0 1 7\n1 2 -1\n";
        let table = "48213907\n68528066\n20314159\n";
        Self {
            amounts: scratch.file("amounts.txt", amounts),
            qubo: scratch.file("three.qubo", qubo),
            table: scratch.file("column.csv", table),
            scratch,
        }
    }

    pub fn solve(&self, options: &[&str]) -> Ran {
        let target = ["--target", "536148258148.25", "--format", "json"];
        run(hopsum().arg("solve").arg(&self.amounts).args(target).args(options))
    }

    pub fn qubo(&self, options: &[&str]) -> Ran {
        run(hopsum()
            .arg("qubo")
            .arg(&self.qubo)
            .args(["--stop-at=-8", "--format", "json"])
            .args(options))
    }

    pub fn check(&self, options: &[&str]) -> Ran {
        // Without the layout, the engine has to find every sum.
        let fixed = ["--layout-free", "--format", "json"];
        run(hopsum().arg("check").arg(&self.table).args(fixed).args(options))
    }

    /// `solve`, `qubo` and `check` give the right answers, and the twin's, with these options.
    #[track_caller]
    pub fn assert_like_twin(&self, backend: &str, options: &[&str]) {
        let (twin, options) = (["--backend", "twin"], [&["--backend", backend], options].concat());
        let (solved, expected) = (self.solve(&options).json(), self.solve(&twin).json());
        assert_eq!((&solved["backend"], &solved["indices"]), (&json!(backend), &json!([1, 3, 4])));
        assert!(solved["steps"].is_u64() && solved["steps"] == expected["steps"], "{solved}");

        let (lowest, expected) = (self.qubo(&options).json(), self.qubo(&twin).json());
        assert_eq!((&lowest["backend"], lowest["value"].as_f64()), (&json!(backend), Some(-8.0)));
        assert_eq!(
            (&lowest["assignment"], &lowest["steps"]),
            (&expected["assignment"], &expected["steps"])
        );

        let sums = |ran: Ran| ran.json()["documents"][0]["tables"][0]["sums"].clone();
        let found = sums(self.check(&options));
        assert_eq!(found[0]["total"]["value"], "68528066", "{found}");
        assert_eq!(found, sums(self.check(&twin)));
    }
}

#[test]
fn every_command_works_on_the_simulated_gateware() {
    Problems::new().assert_like_twin("sim", &["--time-limit", "300"]);
}

#[test]
fn the_simulation_writes_a_trace() {
    let problems = Problems::new();
    let trace = problems.scratch.path("run.vcd");
    // Tracing is slow, so the problem is one that is refused after the handshake.
    let solve = ["solve", "--target", "3", "--backend", "sim", "--trace"];
    run(hopsum().args(solve).arg(&trace).write_stdin("1\n".repeat(2000))).assert_error(&["2000"]);
    let text = std::fs::read_to_string(trace).unwrap();
    let (header, changes) = text.split_once("$enddefinitions").unwrap();
    let tx = header.lines().find(|line| line.ends_with(" tx $end")).unwrap();
    let start_bit = format!("0{}", tx.split_whitespace().nth(3).unwrap());
    assert!(changes.lines().filter(|line| *line == start_bit).count() > 50);

    let nowhere = problems.scratch.path("missing/run.vcd");
    let ran = problems.solve(&["--backend", "sim", "--trace", nowhere.to_str().unwrap()]);
    ran.assert_error(&["cannot write the trace", "run.vcd"]);
}

#[test]
fn a_problem_too_big_for_the_core_gets_the_remedy() {
    for backend in ["twin", "sim"] {
        let solve = ["solve", "--target", "3", "--backend", backend];
        let ran = run(hopsum().args(solve).write_stdin("1\n".repeat(2000)));
        ran.assert_error(&["2000 amounts", "--backend auto"]);
    }
}

#[test]
fn options_that_would_do_nothing_are_refused() {
    let problems = Problems::new();
    let port = problems.scratch.path("port");
    problems.solve(&["--backend", "fpga"]).assert_error(&["needs --port", "hopsum board list"]);
    problems
        .solve(&["--backend", "twin", "--port", port.to_str().unwrap()])
        .assert_error(&["--port goes with"]);
    problems.solve(&["--board", "hx8k"]).assert_error(&["--board goes with"]);
    problems.solve(&["--backend", "twin", "--trace", "x.vcd"]).assert_error(&["--trace goes with"]);
    problems
        .solve(&["--backend", "twin", "--board", "de10"])
        .assert_error(&["icebreaker, hx8k, ulx3s"]);
}

#[test]
fn the_boards_are_listed_with_their_cores() {
    let listed = run(hopsum().args(["board", "list", "--format", "json"])).json();
    let names: Vec<&Value> =
        listed["boards"].as_array().unwrap().iter().map(|b| &b["name"]).collect();
    assert_eq!(names, ["icebreaker", "hx8k", "ulx3s", "ulx3s-12f", "ulx3s-25f", "ulx3s-45f"]);
    let info = run(hopsum().args(["board", "info", "--board", "ulx3s"]));
    assert!(info.stdout.contains("subset engine: 256 amounts"), "{}", info.stdout);
    assert!(run(hopsum().args(["board", "list"])).stdout.contains(&info.stdout));
    run(hopsum().args(["board", "info"])).assert_error(&["--port", "--board"]);
}
