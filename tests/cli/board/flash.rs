//! `board flash` against stand-ins that print what openFPGALoader prints, before and after its
//! version 1.0.

use std::process::Command;

use hopsum_board::BOARDS;
use hopsum_sim::Gateware;
use hopsum_twin::Core;

use super::terminals::{Greeter, Served};
use super::toolchain::Bench;
use crate::support::Ran;

const HEADING: &str = "Bus device vid:pid       probe type      manufacturer serial    product";
const FIRST: &str =
    "001 008    0x0403:0x6010 FTDI2232        1BitSquared  ib1     iCEBreaker V1.0e";
const SECOND: &str = "003 012    0x0403:0x6010 FTDI2232        Lattice      none    Lattice FTUSB";
const LOCKED: &str =
    "Error: can not open device with vid:vid = 0x0403:0x6010. Error code -3 Access denied";
const ULX3S: &str = "001 009    0x0403:0x6015 ft231X          FER-RADIONA  K00001  ULX3S FPGA 12K";

/// A loader that sees these adapters, and otherwise prints `output` and exits with `status`.
fn bench(adapters: &[&str], output: &str, status: u8) -> Bench {
    let (bench, adapters) = (Bench::new(), adapters.join("\n"));
    let scan = format!("[ $1 = --scan-usb ] && printf '{HEADING}\n{adapters}\n' && exit");
    bench.tool("openFPGALoader", &format!("{scan}\nprintf \"{output}\n\"; exit {status}"));
    bench.0.file("design.bin", "bits");
    bench
}

#[track_caller]
fn assert_not_loaded(ran: &Ran, words: &[&str]) {
    ran.assert_error(words);
    assert!(!ran.stdout.contains("Loaded"), "{}", ran.stdout);
}

#[test]
fn a_load_that_fails_is_an_error_with_its_cause() {
    let cases: [(&str, u8, &[&str]); 9] = [
        ("unable to open ftdi device: -3 (device not found)", 1, &["is attached", "plug it in"]),
        ("unable to open ftdi device: -4 (usb_open() failed)", 1, &["cannot be opened"]),
        ("Wait for CDONE FAIL", 0, &["did not take", "--sram"]),
        ("Wait for CDONE\nFail", 0, &["did not take"]),
        ("\\033[94mWait for CDONE\\033[0m\n\\033[31mFail\\033[0m", 0, &["did not take"]),
        (
            "Verifying write (May take time)\nFail\nVerification failed at 4096\nWait for CDONE DONE",
            0,
            &["Verification failed at 4096", "flash.log"],
        ),
        ("Parse file FAIL", 0, &["Parse file FAIL"]),
        ("TDO is stuck at 0\nError: Failed to program FPGA: std::exception", 1, &["TDO is stuck"]),
        ("Killed", 137, &["openFPGALoader failed: Killed"]),
    ];
    for (output, status, words) in cases {
        let ran =
            bench(&[], output, status).board("flash --board icebreaker --bitstream design.bin");
        assert_not_loaded(&ran, words);
        assert_eq!(ran.stdout, "");
    }
}

#[test]
fn a_wrong_chip_size_names_the_right_board() {
    for (idcode, words) in [
        ("21111043", "`--board ulx3s-12f`"),
        ("41111043", "`--board ulx3s-25f`"),
        ("41112043", "`--board ulx3s-45f`"),
        ("41113043", "`--board ulx3s`"),
        ("ffffffff", "hardware requires 0xffffffff"),
    ] {
        let output = format!(
            "Parse file: DONE\nmismatch between target's idcode and bitstream idcode\n\tbitstream \
             has 0x01113043 hardware requires 0x{idcode}\nError: Failed to program FPGA: std::exception"
        );
        let ran = bench(&[], &output, 1).board("flash --board ulx3s --bitstream design.bin");
        assert_not_loaded(&ran, &[words]);
        assert!(!ran.stderr.contains("std::exception"), "{}", ran.stderr);
    }
}

#[test]
fn among_several_adapters_the_user_chooses() {
    let two = bench(&[FIRST, ULX3S, SECOND], "Done", 0);
    let words = ["1:8 (1BitSquared", "3:12 (Lattice", "--adapter"];
    assert_not_loaded(&two.board("flash --board icebreaker"), &words);
    assert_not_loaded(&two.board("flash --board icebreaker --adapter 1:9"), &["no adapter", "1:8"]);
    assert!(two.loads().is_empty() && two.calls("yosys").is_empty());

    let ran = two.board("flash --board icebreaker --adapter 003:012");
    assert!(ran.code == 0 && two.loads()[0].contains("--busdev-num 3:12 "), "{}", ran.stderr);
    let locked = bench(&[LOCKED, FIRST], "Done", 0).board("flash --board hx8k");
    assert_not_loaded(&locked, &["cannot be opened", "--adapter"]);
}

#[test]
fn only_a_board_that_passes_its_selftest_counts_as_loaded() {
    let bench = bench(&[FIRST], "Verifying write (May take time)\nDone\nWait for CDONE\nDone", 0);
    let board = Served::new(Gateware::new(&[Core::subset(2, 4, 32)]).into_cable());
    let flash = |options| bench.board(&format!("flash --board icebreaker {options}"));

    let ran = flash(format!("--bitstream design.bin --port {}", board.port));
    for text in ["flash and verified", "are the twin's", "Loaded"] {
        assert!(ran.stdout.contains(text), "{}{}", ran.stdout, ran.stderr);
    }
    assert!(ran.code == 0 && ran.stderr.contains("cannot load its SRAM"), "{}", ran.stderr);

    assert_not_loaded(&flash(format!("--port {}", board.port)), &["another design"]);
    let other = Greeter::served(9);
    assert_not_loaded(&flash(format!("--port {}", other.port)), &["does not confirm", "version 9"]);
}

#[test]
fn without_a_port_the_load_is_said_to_be_unconfirmed() {
    let ran = bench(&[], "Done", 0).board("flash --board ulx3s-12f");
    assert!(ran.code == 0 && ran.stderr.contains("not confirmed"), "{}", ran.stderr);
    assert!(ran.stdout.ends_with("Written to the FPGA's SRAM.\n"), "{}", ran.stdout);
}

#[test]
#[ignore = "needs openFPGALoader"]
fn the_loaders_arguments_are_in_its_help_and_board_list() {
    let real = |option| {
        String::from_utf8(Command::new("openFPGALoader").arg(option).output().unwrap().stdout)
            .unwrap()
    };
    let bench = bench(&[FIRST, SECOND, ULX3S, &ULX3S.replace("009", "010")], "Done", 0);
    for board in BOARDS {
        let adapter = if board.name.starts_with("ulx3s") { "1:9" } else { "1:8" };
        for memory in ["--sram", "--persist"] {
            let options = format!("{memory} --adapter {adapter} --bitstream design.bin");
            assert_eq!(bench.board(&format!("flash --board {} {options}", board.name)).code, 0);
        }
    }
    assert_eq!(bench.loads().len(), 2 * BOARDS.len());
    let (help, known_boards) = (real("--help"), real("--list-boards"));
    for call in bench.calls("openFPGALoader") {
        for option in call.split(' ').filter(|word| word.starts_with("--")) {
            assert!(help.split_whitespace().any(|word| word == option), "{option}");
        }
    }
    for load in bench.loads() {
        let name = load.split(' ').nth(1);
        assert!(known_boards.lines().any(|line| line.split(' ').next() == name), "{load}");
    }
}
