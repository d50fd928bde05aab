//! `--pdf` puts its notes upright, at their rows and on the page, however that is turned or cut.

use std::process::Command;

use lopdf::{Document, Object};

use super::documents::{bytes, pdf};
use super::{INVENTORIES, report};
use crate::support::Scratch;

const SIDE: f32 = 400.0;
/// For each quarter turn of the page, the matrix that keeps its table upright.
const MATRICES: [&str; 4] =
    ["1 0 0 1 0 0", "0 1 -1 0 400 0", "-1 0 0 -1 400 400", "0 -1 1 0 0 400"];

/// A box as it is shown, from the top left, in the coordinates of a page with these turns.
fn on_page([left, top, right, bottom]: [f32; 4], turns: usize) -> [f32; 4] {
    let turn = |[x0, y0, x1, y1]: [f32; 4], _| [SIDE - y1, x0, SIDE - y0, x1];
    (0..turns).fold([left, SIDE - bottom, right, SIDE - top], turn)
}

/// The marked inventories on a page that shows the part `visible`. The page inherits its turn.
fn marked(turns: usize, visible: [f32; 4]) -> Vec<u8> {
    let mut document = pdf(&INVENTORIES, false);
    let id = document.get_pages()[&1];
    let content = document.get_object_mut(document.get_page_contents(id)[0]).unwrap();
    let content = content.as_stream_mut().unwrap();
    content.set_content([MATRICES[turns].as_bytes(), b" cm\n", &content.content].concat());
    let page = document.get_dictionary_mut(id).unwrap();
    page.set("CropBox", on_page(visible, turns).map(Object::from).to_vec());
    page.remove(b"Rotate");
    let parent = page.get(b"Parent").and_then(Object::as_reference).unwrap();
    document.get_dictionary_mut(parent).unwrap().set("Rotate", [0, 90, 180, -90][turns]);
    report(bytes(document), "--pdf", &[])
}

/// What is visible, and where the finding's note belongs. Its row runs from 40 to 350.
const CUTS: [([f32; 4], [f32; 4]); 3] = [
    ([0.0, 0.0, 400.0, 400.0], [352.0, 160.0, 380.0, 178.0]),
    ([10.0, 20.0, 360.0, 300.0], [10.0, 160.0, 40.0, 178.0]),
    ([36.0, 20.0, 360.0, 300.0], [345.0, 160.0, 360.1, 178.0]),
];

#[test]
fn notes_lie_in_the_room_that_the_page_has() {
    for (turns, (visible, beside_row)) in (0..4).flat_map(|turns| CUTS.map(|cut| (turns, cut))) {
        let document = Document::load_mem(&marked(turns, visible)).unwrap();
        let annotations = document.get_page_annotations(document.get_pages()[&1]).unwrap();
        let corner = [visible[0], visible[1], visible[0] + 50.0, visible[1] + 20.0];
        for (note, place) in annotations.iter().rev().zip([corner, beside_row]) {
            let edges = note.get(b"Rect").and_then(Object::as_array).unwrap();
            let edges: Vec<_> = edges.iter().flat_map(Object::as_float).collect();
            let [x0, y0, x1, y1] = on_page(place, turns);
            let is_within = x0 <= edges[0] && y0 <= edges[1] && edges[2] <= x1 && edges[3] <= y1;
            assert!(is_within, "{turns} turns: {edges:?} is not in {place:?}");
            let kind = note.get(b"Subtype").and_then(Object::as_name).unwrap();
            assert_eq!(kind, if turns == 0 { &b"Text"[..] } else { b"Stamp" });
        }
    }
}

#[test]
#[ignore = "needs pdftoppm"]
fn a_turned_page_looks_like_an_upright_one() {
    let picture = |turns| {
        let scratch = Scratch::new();
        let file = scratch.file("marked.pdf", marked(turns, CUTS[0].0));
        Command::new("pdftoppm").args(["-r", "288"]).arg(file).output().expect("pdftoppm").stdout
    };
    let upright = picture(0);
    assert!(upright.len() > 1_000_000);
    for turns in 1..4 {
        let unlike =
            picture(turns).iter().zip(&upright).filter(|(a, b)| a.abs_diff(**b) > 200).count();
        // Edges may fall on other pixels. The smaller note alone covers over a thousand.
        assert!(unlike < 1000, "{turns} turns: {unlike} values differ");
    }
}
