//! No result is lost to a closed or full output, and no wait for input outlasts Ctrl-C.

use std::fs;
use std::process::{Command, Stdio};

use crate::support::{Scratch, closed_pipe, process, repository};

const SOLVABLE: &str = "{\"numbers\": [4, 9], \"target\": 13}\n";
const UNSOLVABLE: &str = "{\"numbers\": [4, 9], \"target\": 12}\n";

/// The binary in a folder with `broken.csv`, `model.qubo` and `amounts.txt`.
fn hopsum_in(scratch: &Scratch, arguments: &str) -> Command {
    for (name, example) in
        [("broken.csv", "balance-sheet.csv"), ("model.qubo", "qubo/knapsack.qubo")]
    {
        scratch.file(name, fs::read(repository().join("examples").join(example)).unwrap());
    }
    scratch.file("amounts.txt", "4\n9\n");
    let mut command = process();
    command.current_dir(scratch.path("")).args(arguments.split(' '));
    command
}

#[test]
fn closed_outputs_change_neither_the_status_nor_the_files() {
    for (arguments, code, file) in [
        ("check broken.csv missing.csv --html out", 2, Some("out")),
        ("check broken.csv --format json --xlsx out", 1, Some("out")),
        ("qubo model.qubo --stop-at -1e9 --time-limit 0.1 --sampleset out", 0, Some("out")),
        ("export two.jsonl --to coo -o out/", 0, Some("out/002-line-2.coo")),
        ("export amounts.txt --target 13", 0, None),
        ("solve amounts.txt --target 13", 0, None),
        ("solve amounts.txt --target 12", 1, None),
        ("solve missing.txt --target 12", 2, None),
        ("board info --board ulx3s", 0, None),
        ("completions bash", 0, None),
    ] {
        let scratch = Scratch::new();
        scratch.file("two.jsonl", SOLVABLE.repeat(2));
        let mut command = hopsum_in(&scratch, arguments);
        let status = command.stdout(closed_pipe()).stderr(closed_pipe()).status().unwrap();
        assert_eq!(status.code(), Some(code), "{arguments}");
        assert!(file.is_none_or(|file| scratch.path(file).is_file()), "{arguments}");
    }
}

#[test]
fn solve_succeeds_unread_only_if_every_problem_is_solved() {
    let numbers = crate::solve::hard_list().trim().replace('\n', ",");
    let hard = format!(r#"{{"numbers": [{numbers}], "target": {}}}"#, crate::solve::HARD_TARGET);
    for (last, engine, code) in
        [(SOLVABLE, "auto", 0), (UNSOLVABLE, "auto", 1), (&hard, "anneal", 1)]
    {
        let scratch = Scratch::new();
        scratch.file("problems.jsonl", SOLVABLE.repeat(2) + last);
        let mut command = hopsum_in(&scratch, "solve problems.jsonl --time-limit 1e6 --backend");
        let output = command.arg(engine).stdout(closed_pipe()).output().unwrap();
        assert_eq!((output.status.code(), output.stderr.len()), (Some(code), 0), "{last}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_output_is_an_error_that_costs_no_file() {
    for arguments in ["check broken.csv --html out", "qubo model.qubo --sampleset out"] {
        let (scratch, full) = (Scratch::new(), fs::File::create("/dev/full").unwrap());
        let output = hopsum_in(&scratch, arguments).stdout(full).output().unwrap();
        assert_eq!(output.status.code(), Some(2), "{arguments}");
        assert!(scratch.path("out").is_file(), "{arguments}");
    }
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_whole_and_a_link_to_it_is_kept() {
    for command in
        ["check broken.csv --html", "export model.qubo -o", "qubo model.qubo --sampleset"]
    {
        let scratch = Scratch::new();
        let mut held_open = fs::File::open(scratch.file("old", "earlier")).unwrap();
        std::os::unix::fs::symlink("old", scratch.path("link")).unwrap();
        hopsum_in(&scratch, &format!("{command} link")).output().unwrap();
        assert_eq!(std::io::read_to_string(&mut held_open).unwrap(), "earlier", "{command}");
        assert!(scratch.path("link").is_symlink(), "{command}");
        assert!(fs::read(scratch.path("old")).unwrap().len() > 100, "{command}");
    }
}

#[cfg(unix)]
#[test]
fn one_ctrl_c_ends_a_wait_for_input() {
    use std::io::Write;

    for input in ["-", "/dev/stdin"] {
        let scratch = Scratch::new();
        let mut command = hopsum_in(&scratch, &format!("check {input} --html out"));
        command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut held_open = child.stdin.take().unwrap();
        // More than a pipe holds, so hopsum is reading by the time that this returns.
        held_open.write_all(&vec![b'\n'; 4 << 20]).unwrap();
        crate::support::interrupt(&child);
        let output = child.wait_with_output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(2), "{message}");
        assert!(message.contains("interrupted while it waited"), "{message}");
        assert!(!scratch.path("out").exists());
    }
}
