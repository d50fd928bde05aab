//! Whether a load worked. openFPGALoader exits with 0 after several kinds of failure, so what it
//! printed decides.

use super::Memory;
use crate::tool::Finished;
use crate::{BOARDS, Board, BoardError};

pub(super) fn judge(finished: Finished, board: &Board, memory: Memory) -> Result<(), BoardError> {
    let lines = finished.output.split(['\n', '\r']).map(without_colour);
    let lines = Vec::from_iter(lines.filter(|line| !line.is_empty()));
    let line_with = |text| lines.iter().find(|line| line.contains(text));
    if let Some(line) = line_with("unable to open ftdi device") {
        return Err(if line.contains("device not found") {
            BoardError::NotAttached(board.title)
        } else {
            BoardError::NoAccess(line.clone())
        });
    }
    if let Some(found) = line_with("hardware requires").and_then(|line| board_in(line)) {
        return Err(BoardError::WrongChip { found: found.title, name: found.name });
    }
    let complaints = complaints(&lines);
    match complaints.first() {
        None => finished.success().map(drop),
        Some(first) if first.contains("CDONE") => {
            Err(BoardError::NotConfigured(match (memory, board.default_memory) {
                (Memory::Sram, Memory::Flash) => "leave out --sram",
                (Memory::Sram, Memory::Sram) => "use --persist or set them for SRAM",
                (Memory::Flash, Memory::Flash) => "set them for flash, or use --sram",
                (Memory::Flash, Memory::Sram) => "leave out --persist or set them for flash",
            }))
        }
        Some(_) => Err(finished.failure(complaints[..complaints.len().min(3)].join("; "))),
    }
}

/// The board whose FPGA has the code that ends this line.
fn board_in(line: &str) -> Option<&'static Board> {
    let idcode = u32::from_str_radix(line.rsplit_once("0x")?.1, 16).ok()?;
    BOARDS.iter().find(|board| board.idcode == Some(idcode))
}

/// The lines that tell of a failure, the cause first.
fn complaints(lines: &[String]) -> Vec<String> {
    let is_complaint = |line: &str| {
        let line = line.to_lowercase();
        let signs =
            ["fail", "error", "mismatch", "hardware requires", "verification not supported"];
        signs.iter().any(|sign| line.contains(sign))
    };
    let with_subject = |(index, line): (usize, &String)| {
        // These say that something failed, and the line before says what.
        let is_bare = line.eq_ignore_ascii_case("fail") || line.ends_with("std::exception");
        match lines[..index].last() {
            Some(before) if is_bare && is_complaint(before) => None,
            Some(before) if is_bare => Some(format!("{before}: {line}")),
            _ => is_complaint(line).then(|| line.clone()),
        }
    };
    lines.iter().enumerate().filter_map(with_subject).collect()
}

fn without_colour(line: &str) -> String {
    let mut parts = line.split('\x1b');
    let first = parts.next().unwrap_or_default();
    let rest = parts.map(|part| part.split_once('m').map_or(part, |(_, text)| text));
    String::from_iter([first].into_iter().chain(rest)).trim().to_owned()
}
