//! Keeps large documents within a cap on the process's memory.
//!
//! An allocation that fails ends the process, and with it the check of every other file. So what a
//! document will need is estimated while it is read, and it is refused if that is not there.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use crate::ReadError;

/// A document is not charged for this many bytes, so no ordinary one is refused for another's sake.
const ALLOWANCE: usize = 64 << 20;
/// Kept back for allowances, and for files that are loaded or unpacked but not yet read.
const RESERVE: usize = 192 << 20;

/// Bytes of address space for each thing in a document. They lie above the peaks measured on
/// tables of the worst shapes: one column, a sum in every other cell, four cells a table.
#[derive(Clone, Copy, Debug)]
struct Costs {
    /// While it is read, on top of its cost in a table.
    source_cell: usize,
    text_byte: usize,
    cell: usize,
    row: usize,
    table: usize,
}

const TO_CHECK: Costs = Costs { source_cell: 400, text_byte: 3, cell: 400, row: 600, table: 2000 };
/// A workpaper has a sheet for each table and formulas for each sum, and is built in memory.
const TO_REPORT: Costs = Costs { text_byte: 10, cell: 2050, table: 110_000, ..TO_CHECK };

/// The memory that the documents of one run share. A clone draws on the same memory.
#[derive(Clone, Debug)]
pub struct Memory(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    cap: usize,
    costs: Costs,
    /// Measured when first needed, by when the threads have their stacks.
    room: OnceLock<usize>,
    charged: AtomicUsize,
}

impl Memory {
    /// The cap on this process's address space (`ulimit -v`), if it has one and runs on Linux.
    /// `with_reports` also keeps room to write every table out as HTML and as a workbook.
    pub fn of_process(with_reports: bool) -> Option<Self> {
        let cap = process_figure("limits", "Max address space")?;
        let costs = if with_reports { TO_REPORT } else { TO_CHECK };
        Some(Self(Arc::new(Shared { cap, costs, room: OnceLock::new(), charged: 0.into() })))
    }
}

/// The number that follows `name` in one of the kernel's files on this process.
fn process_figure(file: &str, name: &str) -> Option<usize> {
    let text = std::fs::read_to_string(format!("/proc/self/{file}")).ok()?;
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

/// One document's draw on the [`Memory`]. The default has no cap.
#[derive(Clone, Default)]
pub(crate) struct Account(Option<Arc<Drawn>>);

struct Drawn {
    from: Arc<Shared>,
    bytes: AtomicUsize,
}

impl Account {
    pub(crate) fn new(memory: Option<&Memory>) -> Self {
        Self(memory.map(|memory| Arc::new(Drawn { from: memory.0.clone(), bytes: 0.into() })))
    }

    /// Charges for a cell as a reader holds it.
    pub(crate) fn source_cell(&self, text: &str) -> Result<(), ReadError> {
        self.charge(|costs| costs.source_cell + text.len() * costs.text_byte)
    }

    pub(crate) fn table(&self, rows: usize, columns: usize) -> Result<(), ReadError> {
        self.charge(|costs| {
            rows.saturating_mul(costs.row + columns * costs.cell).saturating_add(costs.table)
        })
    }

    /// Says that the document was read, so that what it drew is not given back.
    pub(crate) fn keep(&self) {
        self.0.iter().for_each(|drawn| drawn.bytes.store(0, Relaxed));
    }

    fn charge(&self, cost: impl FnOnce(&Costs) -> usize) -> Result<(), ReadError> {
        let Some(drawn) = &self.0 else { return Ok(()) };
        let Shared { cap, costs, room, charged } = &*drawn.from;
        let cost = cost(costs).min(cap.saturating_add(ALLOWANCE));
        let before = drawn.bytes.fetch_add(cost, Relaxed);
        let beyond_allowance = (before + cost).saturating_sub(before.max(ALLOWANCE));
        if beyond_allowance == 0 {
            return Ok(());
        }
        let room = *room.get_or_init(|| {
            let used = process_figure("status", "VmSize:").unwrap_or(0) << 10;
            cap.saturating_sub(used + RESERVE)
        });
        if charged.fetch_add(beyond_allowance, Relaxed) + beyond_allowance > room {
            return Err(ReadError::TooLarge(format!(
                "the tables may need more memory than is left of the {} MiB that this process is \
                 allowed; raise that limit (ulimit -v), or check less at a time",
                cap >> 20
            )));
        }
        Ok(())
    }
}

impl Drop for Drawn {
    fn drop(&mut self) {
        self.from.charged.fetch_sub(self.bytes.get_mut().saturating_sub(ALLOWANCE), Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With room for `rows` rows of one column, beyond the allowance of one document.
    fn memory(rows: usize) -> Memory {
        let room = OnceLock::from(rows * (TO_CHECK.row + TO_CHECK.cell));
        Memory(Arc::new(Shared { cap: 2 << 30, costs: TO_CHECK, room, charged: 0.into() }))
    }

    #[test]
    fn documents_that_were_read_share_the_room_and_refused_ones_give_it_back() {
        let memory = memory(500_000);
        let read = |rows| {
            let account = Account::new(Some(&memory));
            account.table(rows, 1).map(|()| account.keep())
        };
        assert!(read(900_000).unwrap_err().to_string().contains("2048 MiB"));
        assert_eq!(read(500_000), Ok(()));
        assert!(read(500_000).is_err());
        assert_eq!(read(20_000), Ok(()));
    }

    #[test]
    fn every_text_reader_charges_for_its_cells() {
        let options = crate::ReadOptions { memory: Some(memory(0)), ..Default::default() };
        for (head, row) in
            [("", "a,10\n"), ("<table>", "<tr><td>a<td>10"), ("a|b\n--|--\n", "a|10\n")]
        {
            // Through `read`, this test would compile the PDF and Office readers a second time.
            let read = |rows| {
                let text = format!("{head}{}", row.repeat(rows));
                crate::detect::read_text(
                    &text,
                    &options,
                    &mut crate::grid::Collector::new(&options),
                )
            };
            assert!(read(100).is_ok());
            assert!(matches!(read(40_000), Err(ReadError::TooLarge(_))), "{row}");
        }
    }
}
