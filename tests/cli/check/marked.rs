//! `--pdf`, and passwords.

use std::process::Command;

use lopdf::{Document, EncryptionState, EncryptionVersion, LoadOptions, Permissions};

use super::documents::{bytes, pdf};
use super::{INVENTORIES, check, checked, report, text};
use crate::support::{Scratch, hopsum, run};

/// The kind and the text of each annotation.
pub fn annotations(file: &[u8], options: LoadOptions) -> (Vec<String>, Vec<String>) {
    let document = Document::load_mem_with_options(file, options).unwrap();
    let annotations = document.get_page_annotations(document.get_pages()[&1]).unwrap();
    let describe = |annotation: &lopdf::Dictionary| {
        let kind = annotation.get(b"Subtype").unwrap().as_name().unwrap();
        let text = annotation.get(b"Contents").and_then(lopdf::decode_text_string);
        (String::from_utf8_lossy(kind).into_owned(), text.unwrap_or_default())
    };
    annotations.into_iter().map(describe).unzip()
}

const KINDS: [&str; 8] = ["Link", "Ink", "Ink", "Ink", "Ink", "Highlight", "Text", "Text"];

#[test]
fn marks_are_appended_to_the_original() {
    let original = bytes(pdf(&INVENTORIES, false));
    let marked = report(&original, "--pdf", &["--strict"]);
    assert!(marked.starts_with(&original));
    let (kinds, texts) = annotations(&marked, LoadOptions::default());
    assert_eq!(kinds, KINDS);
    assert!(texts[1].ends_with("412.3 + 1,207.4 + 2,650.5 = 4,270.2"), "{}", texts[1]);
    assert!(texts[6].starts_with("Finding 1: Total inventories [2025] is 90.0 more"));
    assert!(texts[6].contains("expected 4,233.8"));
    assert!(texts[7].contains(text(&checked(original)["sha256"])) && texts[7].contains("--strict"));
}

#[test]
fn a_file_with_a_shifted_or_broken_index_is_marked_too() {
    let original = bytes(pdf(&INVENTORIES, false));
    let pointer = original.windows(9).rposition(|word| word == b"startxref").unwrap();
    let broken = [&original[..pointer], b"startxref\n7\n%%EOF\n"].concat();
    for file in [[b"\r\n\r\n", &original[..]].concat(), broken] {
        assert_eq!(annotations(&report(file, "--pdf", &[]), LoadOptions::default()).0, KINDS);
    }
}

#[test]
fn a_password_opens_the_input_and_still_guards_the_copy() {
    let mut document = pdf(&INVENTORIES, false);
    let state = EncryptionState::try_from(EncryptionVersion::V2 {
        document: &document,
        owner_password: "owner",
        user_password: "sesame",
        key_length: 128,
        permissions: Permissions::all(),
    });
    document.encrypt(&state.unwrap()).unwrap();
    let (scratch, locked) = (Scratch::new(), bytes(document));
    let file = scratch.file("locked.pdf", &locked);
    check(&file, &[]).assert_error(&["locked.pdf", "--password"]);
    check(&file, &["--password", "barley"]).assert_error(&["does not open"]);
    assert_eq!(run(hopsum().arg("check").arg(&file).env("HOPSUM_PASSWORD", "sesame")).code, 1);

    let marked = report(locked, "--pdf", &["--password", "sesame"]);
    assert!(!String::from_utf8_lossy(&marked).contains("Finding"));
    assert!(annotations(&marked, LoadOptions::with_password("sesame")).1[6].contains("Finding 1"));
}

#[test]
#[ignore = "needs pdftoppm"]
fn marks_are_drawn_beside_their_totals() {
    const SIDE: usize = 800;
    for turned in [false, true] {
        let scratch = Scratch::new();
        let marked =
            scratch.file("marked.pdf", report(bytes(pdf(&INVENTORIES, turned)), "--pdf", &[]));
        let output =
            Command::new("pdftoppm").args(["-r", "144"]).arg(marked).output().expect("pdftoppm");
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        let pixels = output.stdout[output.stdout.len() - 3 * SIDE * SIDE..].as_chunks::<3>().0;
        // The colours in ten points of a table's row, from `x` points on.
        let colours = |row: usize, x: usize| {
            let foot = 2 * (60 + 16 * row);
            (foot - 14..foot).flat_map(move |y| &pixels[y * SIDE + 2 * x..][..20])
        };
        let is_green = |&[r, g, _]: &[u8; 3]| g.saturating_sub(r) > 60;
        let is_red = |&[r, g, _]: &[u8; 3]| r.saturating_sub(g) > 100;
        let is_yellow = |&[_, g, b]: &[u8; 3]| g.saturating_sub(b) > 100;
        for row in 0..INVENTORIES.len() {
            let seen = [
                colours(row, 260).any(is_green),
                colours(row, 350).any(is_green),
                colours(row, 260).any(is_red) && colours(row, 362).any(is_red),
                colours(row, 240).any(is_yellow),
            ];
            assert_eq!(seen, [row == 4, row == 4 || row == 7, row == 7, row == 7], "row {row}");
        }
    }
}
