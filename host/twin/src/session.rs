//! One problem's time on a device, within the limits of its run.

use std::time::{Duration, Instant};

use hopsum_solve::{Progress, Run, SolveError};

use crate::Device;
use crate::job::{Load, MAX_STEPS, Report};
use crate::layout::{REPORT, RINGS, WEIGHTS, report};

/// Bytes between looks at the cancel flag while loading.
const LOAD_PIECE: usize = 16_384;
/// Tries at a list of weights.
const LIST_TRIES: usize = 6;
/// Time between looks at the cancel flag while searching.
const POLL: Duration = Duration::from_millis(20);
/// Waits after which a core that was told to stop counts as stuck.
const STOP_POLLS: usize = 3000;

pub(crate) struct Session<'a> {
    pub device: &'a mut dyn Device,
    pub run: &'a Run,
    /// Totals over the searches so far.
    pub steps: u64,
    pub cycles: u64,
    /// When the first search began.
    began: Option<Instant>,
}

impl<'a> Session<'a> {
    pub fn new(device: &'a mut dyn Device, run: &'a Run) -> Self {
        Self { device, run, steps: 0, cycles: 0, began: None }
    }

    fn time_left(&self) -> Duration {
        self.run.time_limit.saturating_sub(self.began.map_or(Duration::ZERO, |at| at.elapsed()))
    }

    pub fn is_over(&self) -> bool {
        self.run.cancel.is_cancelled() || self.time_left().is_zero()
    }

    /// Steps that the run's effort still pays for.
    pub fn steps_left(&self, flips_per_step: usize) -> u64 {
        let steps = self.run.effort.unwrap_or(u64::MAX).div_ceil(flips_per_step as u64);
        steps.min(MAX_STEPS).saturating_sub(self.steps)
    }

    /// Tells whether everything was loaded, which it is unless the run is cancelled.
    pub fn load(&mut self, loads: &[Load]) -> Result<bool, SolveError> {
        let has_list =
            self.device.core().is_narrow() && loads.iter().any(|load| load.address == WEIGHTS);
        for _ in 0..LIST_TRIES {
            let is_sent = self.send(loads)?;
            if !is_sent || !has_list || self.list_is_whole()? {
                return Ok(is_sent);
            }
        }
        let cause = "the weights were damaged on the line at every try; use a shorter cable, \
                     without a hub";
        Err(SolveError::Device(cause.into()))
    }

    /// A damaged byte of a list can land anywhere, so sending its frame again does not undo it.
    fn list_is_whole(&mut self) -> Result<bool, SolveError> {
        let mut byte = [0];
        self.device.read(REPORT + report::LIST_IS_WHOLE as u32 / 8, &mut byte)?;
        Ok(byte == [1])
    }

    fn send(&mut self, loads: &[Load]) -> Result<bool, SolveError> {
        let total = loads.iter().map(|load| load.bytes.len() as u64).sum();
        let mut sent = 0;
        for Load { address, bytes } in loads {
            for (address, piece) in (*address..).step_by(LOAD_PIECE).zip(bytes.chunks(LOAD_PIECE)) {
                if self.run.cancel.is_cancelled() {
                    return Ok(false);
                }
                self.device.write(address, piece)?;
                sent += piece.len() as u64;
                if self.began.is_none() {
                    self.run.report(Progress::Loading { sent, total });
                }
            }
        }
        Ok(true)
    }

    /// Runs the loaded job until it ends, time is up or the run is cancelled. Returns each
    /// ring's report.
    pub fn search(&mut self, state_bytes: usize) -> Result<Vec<Report>, SolveError> {
        self.device.start()?;
        self.began.get_or_insert_with(Instant::now);
        self.run.report(Progress::Searching("annealing"));
        while self.device.wait(self.time_left().min(POLL))? {
            if self.is_over() {
                self.stop()?;
                break;
            }
        }
        let reports = self.read_reports(state_bytes)?;
        self.steps += reports.iter().map(|report| report.steps).max().unwrap_or(0);
        self.cycles += reports.iter().map(|report| report.cycles).max().unwrap_or(0);
        Ok(reports)
    }

    fn read_reports(&mut self, state_bytes: usize) -> Result<Vec<Report>, SolveError> {
        let rings = self.device.core().rings();
        let stride = rings.next_power_of_two();
        let address = if rings > 1 { RINGS + REPORT * stride as u32 } else { REPORT };
        let mut bytes = vec![0; (Report::HEAD + state_bytes) * stride];
        self.device.read(address, &mut bytes)?;
        let of_ring = |ring| Vec::from_iter(bytes[ring..].iter().step_by(stride).copied());
        Ok((0..rings).map(|ring| Report::from_bytes(&of_ring(ring))).collect())
    }

    fn stop(&mut self) -> Result<(), SolveError> {
        self.device.abort()?;
        for _ in 0..STOP_POLLS {
            if !self.device.wait(POLL)? {
                return Ok(());
            }
        }
        Err(SolveError::Device("the core does not stop; load its bitstream again".into()))
    }
}
