//! `--port`, with good boards and bad ones.

use std::fs::{self, Permissions};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::sync::mpsc::channel;
use std::time::Duration;

use hopsum_link::protocol::{DEFAULT_BAUD, VERSION};
use hopsum_link::{Driver, SerialLine};
use hopsum_sim::{Emulator, Gateware};
use hopsum_twin::{Core, Device};

use super::backends::Problems;
use super::terminals::{BINARY, Emulated, Greeter, Served, Watched};
use crate::support::{Scratch, hopsum, run};

#[test]
fn every_command_works_on_the_emulated_board() {
    let board = Emulated::new(&[]);
    Problems::new().assert_like_twin("fpga", &["--port", &board.port, "--time-limit", "300"]);
    let info =
        run(hopsum().args(["board", "info", "--format", "json", "--port", &board.port])).json();
    assert_eq!([&info["cores"][0]["engine"], &info["cores"][1]["engine"]], ["subset", "dense"]);
}

#[test]
fn the_selftest_passes_on_a_port() {
    let board = Served::new(Gateware::new(&[Core::subset(2, 4, 32)]).into_cable());
    let ran = run(hopsum().args(["board", "selftest", "--port", &board.port]));
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    assert!(ran.stdout.contains("are the twin's") && ran.stdout.ends_with("The board passed.\n"));
}

#[test]
fn auto_uses_the_board_and_falls_back_for_what_it_cannot_hold() {
    let (problems, board) = (Problems::new(), Emulated::new(&["--engine", "subset"]));
    let port = ["--port", &board.port];
    assert_eq!(problems.solve(&port).json()["backend"], "fpga");

    let ran =
        run(hopsum().args(["solve", "--target", "3"]).args(port).write_stdin("1\n".repeat(2000)));
    assert!(
        ran.code == 0 && ran.stderr.contains("in software: the problem has 2000"),
        "{}",
        ran.stderr
    );

    let ran = problems.qubo(&port);
    assert!(
        ran.json()["backend"] != "fpga" && ran.stderr.contains("no dense engine"),
        "{}",
        ran.stderr
    );
    let ran = problems.qubo(&["--backend", "fpga", "--port", &board.port]);
    ran.assert_error(&["no dense engine", "hopsum board flash --engine dense"]);
}

/// `fpga` fails with these words, and `auto` warns with them and solves in software.
#[track_caller]
fn assert_unusable(port: &str, words: &[&str]) {
    let problems = Problems::new();
    problems.solve(&["--backend", "fpga", "--port", port]).assert_error(words);
    let ran = problems.solve(&["--port", port]);
    assert!(ran.code == 0 && ran.json()["backend"] != "fpga", "{}", ran.stderr);
    assert!(ran.stderr.starts_with("warning: ") && ran.stderr.contains(words[0]), "{}", ran.stderr);
}

#[test]
fn a_missing_port_or_a_plain_file_gets_the_remedy() {
    let problems = Problems::new();
    let missing = problems.scratch.path("ttyUSB9");
    assert_unusable(missing.to_str().unwrap(), &["there is no port", "hopsum board list"]);
    assert_unusable(problems.amounts.to_str().unwrap(), &["as a serial port", "hopsum board list"]);
}

#[test]
fn a_busy_port_gets_the_remedy() {
    let board = Greeter::served(VERSION);
    let _holder = SerialLine::open(board.port.as_ref(), DEFAULT_BAUD).unwrap();
    assert_unusable(&board.port, &["is busy", "close the terminal program"]);
}

#[test]
fn another_protocol_version_gets_the_remedy() {
    let board = Greeter::served(VERSION + 1);
    assert_unusable(&board.port, &["protocol version 2", "hopsum board flash"]);
}

#[test]
fn unplugging_gets_the_remedy_or_a_fall_back() {
    // The core solves the first problem and would search for ever on the second.
    let lines = [3, 4].map(|target| format!(r#"{{"numbers": [1, 2], "target": {target}}}"#));
    let scratch = Scratch::new();
    let problems = scratch.file("two.jsonl", lines.join("\n"));
    for (backend, code, label) in [("fpga", 2, "error: "), ("auto", 1, "warning: ")] {
        let (board, mut command) = (Emulated::new(&["--engine", "subset"]), Command::new(BINARY));
        command.arg("solve").arg(&problems).args(["--format", "json", "--time-limit", "600"]);
        command.args(["--backend", backend, "--port", &board.port]);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        assert!(answers.next().unwrap().unwrap().contains(r#""backend":"fpga""#));
        drop(board);

        let output = child.wait_with_output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(code), "{message}");
        let is_remedy = |line: &str| line.starts_with(label) && line.contains("plug it in again");
        assert!(message.lines().any(is_remedy), "{message}");
        let is_proved = answers.any(|answer| answer.unwrap().contains("impossible"));
        assert_eq!(is_proved, backend == "auto");
    }
}

#[test]
fn a_silent_port_gets_the_remedy() {
    let unserved = Emulator::new().unwrap();
    let ran = run(hopsum().args(["board", "info", "--port"]).arg(unserved.path()));
    ran.assert_error(&["does not answer", "hopsum board flash"]);
}

#[test]
fn a_missing_permission_gets_the_remedy() {
    const NOBODY: u32 = 65534;
    let (problems, unserved) = (Problems::new(), Emulator::new().unwrap());
    fs::set_permissions(unserved.path(), Permissions::from_mode(0o000)).unwrap();
    let mut command = Command::new(BINARY);
    // The superuser may open anything, so another user runs a copy that is within their reach.
    if fs::metadata(&problems.amounts).unwrap().uid() == 0 {
        let copy = problems.scratch.path("hopsum");
        assert!(Command::new("cp").arg(BINARY).arg(&copy).status().unwrap().success());
        for path in [&copy, &problems.scratch.path("")] {
            fs::set_permissions(path, Permissions::from_mode(0o755)).unwrap();
        }
        command = Command::new(copy);
        command.uid(NOBODY).gid(NOBODY);
    }
    command.args(["board", "info", "--port"]).arg(unserved.path());
    let remedy = if cfg!(target_os = "linux") { "usermod -aG dialout" } else { "ls -l" };
    run(&mut command.into()).assert_error(&["no permission", remedy]);
}

#[test]
fn ctrl_c_stops_the_core() {
    let (started, has_started) = channel();
    let line = Gateware::new(&[Core::subset(2, 8, 64)]).into_cable();
    let (problems, board) = (Problems::new(), Served::new(Watched::new(line, started)));
    let mut command = Command::new(BINARY);
    command.arg("solve").arg(&problems.amounts).args(["--target", "1", "--time-limit", "600"]);
    command.args(["--backend", "fpga", "--format", "json", "--port", &board.port]);
    let child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    has_started.recv_timeout(Duration::from_secs(120)).unwrap();
    crate::support::interrupt(&child);

    let output = child.wait_with_output().unwrap();
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), answer["status"].as_str()), (Some(1), Some("not_found")));
    let mut driver =
        Driver::connect(SerialLine::open(board.port.as_ref(), DEFAULT_BAUD).unwrap()).unwrap();
    assert!(!driver.wait(Duration::ZERO).unwrap(), "the core still runs");
}
