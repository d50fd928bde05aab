//! The software twin.

mod dense;
mod list;
mod parts;
mod rings;
mod subset;
mod trial;

use std::time::{Duration, Instant};

use hopsum_solve::{Simd, SolveError};

use self::list::List;
use crate::job::{Report, Settings};
use crate::layout::{BAND_ROWS, ITEMS, REPORT, RINGS, WEIGHTS, report};
use crate::{Core, Device, EngineKind};

/// A run of one of the engines.
trait Search: Send {
    /// Takes a few milliseconds at most of steps, and tells whether the run goes on.
    fn advance(&mut self) -> bool;

    /// One for each ring.
    fn reports(&self) -> Vec<Report>;
}

/// A core in software. From the same job it takes the same steps as the gateware, and reports the
/// same state, step count and cycle count.
pub struct Twin {
    core: Core,
    simd: Simd,
    /// The schedule, the registers and the items.
    job: Vec<u8>,
    /// The whole matrix, row by row, with whole bytes for a weight.
    weights: Vec<u8>,
    list: List,
    search: Option<Box<dyn Search>>,
    results: Vec<Vec<u8>>,
}

impl Twin {
    /// An idle core with these parameters.
    pub fn new(core: Core) -> Self {
        let weights = match core.kind() {
            EngineKind::Subset => 0,
            EngineKind::Dense => core.capacity().pow(2) * core.width().div_ceil(8),
        };
        Self {
            core,
            simd: Simd::Detect,
            job: vec![0; Settings::BYTES + 8 * (core.capacity() + 1)],
            weights: vec![0; weights],
            list: List::default(),
            search: None,
            results: Vec::new(),
        }
    }

    pub(crate) fn with_simd(self, simd: Simd) -> Self {
        Self { simd, ..self }
    }

    fn write_weight(&mut self, offset: usize, byte: u8) -> Option<()> {
        if self.core.is_narrow() {
            self.list.take(offset, byte, &mut self.weights, self.core.capacity());
            return Some(());
        }
        let (size, capacity) = (self.core.width() / 8, self.core.capacity());
        let (weight, part) = (offset / size, offset % size);
        let column = weight / BAND_ROWS % capacity;
        let row = weight / BAND_ROWS / capacity * BAND_ROWS + weight % BAND_ROWS;
        *self.weights.get_mut((row * capacity + column) * size + part)? = byte;
        *self.weights.get_mut((column * capacity + row) * size + part)? = byte;
        Some(())
    }

    fn write_job(&mut self, address: usize, byte: u8) -> Option<()> {
        *self.job.get_mut((address + Settings::BYTES).checked_sub(ITEMS as usize)?)? = byte;
        Some(())
    }

    fn result_byte(&self, address: usize) -> Option<u8> {
        let stride = self.core.rings().next_power_of_two();
        let place = if stride > 1 { address.checked_sub(RINGS as usize)? } else { address };
        let offset = (place / stride).checked_sub(REPORT as usize)?;
        if self.core.is_narrow() && offset == report::LIST_IS_WHOLE / 8 {
            return Some(self.list.is_whole.into());
        }
        self.results.get(place % stride)?.get(offset).copied()
    }

    fn search(&self) -> Option<Box<dyn Search>> {
        let (settings, items) = self.job.split_first_chunk()?;
        let settings = Settings::from_bytes(settings)?;
        match self.core.kind() {
            EngineKind::Subset => rings::start(self.core, settings, items, self.simd),
            EngineKind::Dense => dense::start(self.core, settings, items, &self.weights),
        }
    }
}

impl Device for Twin {
    fn core(&self) -> Core {
        self.core
    }

    fn write(&mut self, address: u32, bytes: &[u8]) -> Result<(), SolveError> {
        for (address, &byte) in (address as usize..).zip(bytes) {
            let stored = match address.checked_sub(WEIGHTS as usize) {
                Some(offset) => self.write_weight(offset, byte),
                None => self.write_job(address, byte),
            };
            stored.ok_or_else(|| misuse(format!("the core has no address {address:#08x}")))?;
        }
        Ok(())
    }

    fn read(&mut self, address: u32, bytes: &mut [u8]) -> Result<(), SolveError> {
        for (address, byte) in (address as usize..).zip(bytes) {
            *byte = self.result_byte(address).unwrap_or(0);
        }
        Ok(())
    }

    fn start(&mut self) -> Result<(), SolveError> {
        let search = self.search().ok_or_else(|| misuse("the core holds no valid job".into()))?;
        self.search = Some(search);
        Ok(())
    }

    fn wait(&mut self, at_most: Duration) -> Result<bool, SolveError> {
        let began = Instant::now();
        while self.search.as_mut().is_some_and(|search| search.advance()) {
            if began.elapsed() >= at_most {
                return Ok(true);
            }
        }
        self.abort().map(|()| false)
    }

    fn abort(&mut self) -> Result<(), SolveError> {
        if let Some(search) = self.search.take() {
            self.results = search.reports().iter().map(Report::to_bytes).collect();
        }
        Ok(())
    }
}

fn misuse(message: String) -> SolveError {
    SolveError::Device(message.into())
}
