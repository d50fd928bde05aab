//! What only Windows does differently. Elsewhere these tests run `hopsum.exe` under Wine.

use std::io::Read;
use std::process::{Child, Command, Stdio};

use crate::support::{Ran, Scratch, example, hopsum, run, wine};

const FOLDER: &str = "Jahresabschlüsse [2025] – entwurf";

fn scratch_with(names: &[&str]) -> Scratch {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path(FOLDER)).unwrap();
    for name in names {
        scratch.file(&format!("{FOLDER}/{name}"), example("balance-sheet.csv"));
    }
    scratch
}

fn check(scratch: &Scratch, arguments: &[&str]) -> Ran {
    assert!(
        cfg!(windows) || std::env::var_os("HOPSUM_EXE").is_some(),
        "run scripts/test-windows.sh"
    );
    run(hopsum().current_dir(scratch.path("")).arg("check").args(arguments))
}

fn paths(ran: &Ran) -> Vec<String> {
    let json = ran.json();
    let documents = json["documents"].as_array().unwrap().iter();
    documents.map(|it| it["path"].as_str().unwrap().replace(FOLDER, "")).collect()
}

/// A program that has the file open for writing, as Excel has, until it is dropped.
struct Holder(Child);

impl Holder {
    fn of(scratch: &Scratch, name: &str) -> Self {
        let mut shell = if cfg!(windows) { Command::new("cmd") } else { wine("cmd") };
        scratch.file("hold.bat", "@echo held>&2\r\n@set /p line=\r\n");
        shell.current_dir(scratch.path("")).args(["/c", "call", "hold.bat", ">>", name]);
        let mut child = shell.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut word = [0; 4];
        child.stderr.as_mut().unwrap().read_exact(&mut word).unwrap();
        assert_eq!(&word, b"held");
        Self(child)
    }
}

impl Drop for Holder {
    fn drop(&mut self) {
        drop(self.0.stdin.take());
        self.0.wait().unwrap();
    }
}

#[test]
#[cfg_attr(not(windows), ignore = "needs Wine: scripts/test-windows.sh runs it")]
fn paths_may_have_spaces_accents_and_backslashes() {
    let scratch = scratch_with(&["Bilan été 決算.csv"]);
    let (input, output) =
        (format!(r"{FOLDER}\Bilan été 決算.csv"), format!(r"{FOLDER}\Prüfung 1.xlsx"));
    let ran = check(&scratch, &[&input, "--xlsx", &output]);
    assert_eq!(ran.code, 1, "{}", ran.stderr);
    assert!(ran.stdout.contains(&format!("{input}: row 11")), "{}", ran.stdout);
    assert!(std::fs::read(scratch.path(&output.replace('\\', "/"))).unwrap().starts_with(b"PK"));
    check(&scratch, &[&input, "--html", &input.to_uppercase()]).assert_error(&["it is an input"]);
}

#[test]
#[cfg_attr(not(windows), ignore = "needs Wine: scripts/test-windows.sh runs it")]
fn wildcards_are_expanded_whatever_the_case() {
    let scratch = scratch_with(&["a 1.csv", "B 2.CSV", "notes.txt", "~$a 1.csv"]);
    let ran = check(&scratch, &[&format!(r"{FOLDER}\*.csv"), "--format", "json"]);
    assert_eq!(paths(&ran), [r"\B 2.CSV", r"\a 1.csv"]);
    assert!(ran.stderr.contains("~$a 1.csv only marks a file as open"), "{}", ran.stderr);
    assert_eq!(paths(&check(&scratch, &[r"Jahres*\? 1.csv", "--format", "json"])), [r"\a 1.csv"]);
    check(&scratch, &[r"Jahres*\*.csv", "*.pdf"]).assert_error(&["*.pdf: no file matches"]);
    check(&scratch, &[r"Jahres*\*", "--html", &format!(r"{FOLDER}\notes.txt")])
        .assert_error(&["it is an input"]);
}

#[test]
#[cfg_attr(not(windows), ignore = "needs Wine: scripts/test-windows.sh runs it")]
fn a_report_that_is_open_elsewhere_is_checked() {
    let scratch = Scratch::new();
    scratch.file("open.csv", example("balance-sheet.csv"));
    let _holder = Holder::of(&scratch, "open.csv");
    let ran = check(&scratch, &["open.csv", "--html", "page.html"]);
    assert_eq!(ran.code, 1, "{}", ran.stderr);
}

#[test]
#[cfg_attr(not(windows), ignore = "needs Wine: scripts/test-windows.sh runs it")]
fn a_workpaper_that_is_open_elsewhere_is_left_as_it_is() {
    let scratch = Scratch::new();
    scratch.file("accounts.csv", example("balance-sheet.csv"));
    let workpaper = scratch.file("open.xlsx", "my notes");
    let arguments = ["accounts.csv", "--html", "page.html", "--xlsx", "open.xlsx"];
    let holder = Holder::of(&scratch, "open.xlsx");
    let ran = check(&scratch, &arguments);
    ran.assert_error(&["open.xlsx", "another program has it open"]);
    assert!(ran.stdout.contains("broken: "));
    assert_eq!(std::fs::read(&workpaper).unwrap(), b"my notes");
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 3, "a report was left behind");

    drop(holder);
    assert_eq!(check(&scratch, &arguments).code, 1);
    assert!(std::fs::read(&workpaper).unwrap().starts_with(b"PK"));
}
