//! Seeded faults on the line. Each run ends in the twin's answer or a clear error, and the same
//! board works again afterwards.

use std::collections::BTreeMap;
use std::io;
use std::ops::Range;
use std::time::{Duration, Instant};

use hopsum_link::{Driver, Line, LinkError};
use hopsum_sim::{Gateware, Pins};
use hopsum_solve::SolveError;
use hopsum_solve::subset::SubsetSum;
use hopsum_twin::Core;
use rand::RngExt;

use crate::cases::{Answer, Case, Problem, Rng, TINY, annealer, rng};
use crate::model::{Board, Model};

/// Uses of the line after which a run counts as hung.
const CALL_LIMIT: u32 = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Fault {
    Flip,
    Lose,
    Repeat,
    Insert,
    Silence,
    Reset,
    Unplug,
}

const FAULTS: [Fault; 7] = {
    use Fault::{Flip, Insert, Lose, Repeat, Reset, Silence, Unplug};
    [Flip, Lose, Repeat, Insert, Silence, Reset, Unplug]
};

struct Faulty<'a, B> {
    board: &'a mut B,
    fault: Fault,
    /// The bytes at risk, counted over both directions, and the chance that each is struck.
    window: Range<u64>,
    chance: f64,
    rng: Rng,
    passed: u64,
    strikes: u32,
    calls: u32,
}

impl<'a, B: Board> Faulty<'a, B> {
    /// A fault that begins within the first `bytes`: once, as a burst, or as lasting noise.
    fn new(board: &'a mut B, fault: Fault, bytes: u64, seed: u64) -> Self {
        let mut rng = rng(seed);
        let start = rng.random_range(0..bytes);
        let (length, chance) = match (fault, rng.random_range(0..3)) {
            (Fault::Reset | Fault::Unplug, _) => (1, 1.0),
            (Fault::Silence, 0) => (u64::MAX - start, 1.0),
            (Fault::Silence, _) => (rng.random_range(15..60), 1.0),
            (_, 0) => (1, 1.0),
            (_, 1) => (rng.random_range(2..40), 0.5),
            _ => (u64::MAX - start, rng.random_range(0.001..0.03)),
        };
        Self {
            board,
            fault,
            window: start..start + length,
            chance,
            rng,
            passed: 0,
            strikes: 0,
            calls: 0,
        }
    }

    fn enter(&mut self) -> io::Result<()> {
        self.calls += 1;
        assert!(self.calls < CALL_LIMIT, "the driver hangs");
        let is_unplugged = self.fault == Fault::Unplug && self.strikes > 0;
        if is_unplugged { Err(io::ErrorKind::BrokenPipe.into()) } else { Ok(()) }
    }

    /// What arrives in place of `byte`.
    fn carry(&mut self, byte: u8) -> io::Result<Vec<u8>> {
        let is_struck = self.window.contains(&self.passed)
            && (self.passed == self.window.start || self.rng.random_bool(self.chance));
        self.passed += 1;
        self.strikes += u32::from(is_struck);
        Ok(match self.fault {
            _ if !is_struck => vec![byte],
            Fault::Flip => vec![byte ^ 1 << self.rng.random_range(0..8)],
            Fault::Lose | Fault::Silence => vec![],
            Fault::Repeat => vec![byte, byte],
            Fault::Insert => vec![self.rng.random(), byte],
            Fault::Reset => {
                self.board.reset();
                vec![]
            }
            Fault::Unplug => return Err(io::ErrorKind::BrokenPipe.into()),
        })
    }
}

impl<B: Board> Line for Faulty<'_, B> {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.enter()?;
        bytes
            .iter()
            .try_for_each(|&byte| self.carry(byte).and_then(|bytes| self.board.send(&bytes)))
    }

    fn receive(&mut self, received: &mut Vec<u8>, deadline: Instant) -> io::Result<()> {
        let before = received.len();
        while received.len() == before {
            self.enter()?;
            let mut sent = Vec::new();
            self.board.receive(&mut sent, deadline)?;
            if sent.is_empty() {
                break;
            }
            for byte in sent {
                received.extend(self.carry(byte)?);
            }
        }
        Ok(())
    }

    // No time passes, so that a seed always gives the same run.
    fn pause(&mut self, _at_most: Duration) -> io::Result<()> {
        self.enter()?;
        self.board.pause(Duration::ZERO)
    }
}

fn solve(line: impl Line, case: &Case) -> Result<Answer, SolveError> {
    case.on(&annealer(Driver::connect(line)?))
}

/// The bytes that pass in a run without a fault.
fn clean_bytes(board: &mut impl Board, case: &Case) -> u64 {
    let mut line = Faulty { window: 0..0, ..Faulty::new(board, Fault::Flip, 1, 0) };
    solve(&mut line, case).unwrap();
    line.passed
}

/// Tells whether the run ended in an answer.
fn fault_run(board: &mut impl Board, core: Core, size: usize, fault: Fault, seed: u64) -> bool {
    let case = Case::random(core, size, seed, 10 * size as u64);
    let (expected, context) = (case.on_twin(core), format!("{fault:?}, seed {seed}"));
    let bytes = clean_bytes(board, &case);
    // Another problem goes in between, so that a lost load would show.
    solve(&mut *board, &Case::random(core, size, !seed, 1)).unwrap();
    let mut line = Faulty::new(board, fault, bytes, seed);
    let result = solve(&mut line, &case);
    assert!(line.strikes > 0, "nothing happened: {context}");
    match &result {
        Ok(answer) => assert_eq!(*answer, expected, "{context}"),
        Err(SolveError::Device(error)) => {
            let is_true_cause = match error.downcast_ref() {
                Some(LinkError::Reset) => fault == Fault::Reset,
                Some(LinkError::Disconnected(_)) => fault == Fault::Unplug,
                // Each try at a frame must have been struck.
                Some(LinkError::Silent | LinkError::Garbled) => line.strikes >= 6,
                _ => false,
            };
            assert!(is_true_cause, "{error}: {context}");
        }
        Err(error) => panic!("{error}: {context}"),
    }
    if result.is_err() {
        assert_eq!(solve(board, &case).unwrap(), expected, "no recovery: {context}");
    }
    result.is_ok()
}

#[test]
fn a_thousand_fault_runs_end_in_the_right_answer_or_a_clear_error() {
    let cores = [(Core::subset(4, 64, 64), 40), (Core::dense(4, 32, 16), 20), (TINY, 5)];
    let mut tally = BTreeMap::<Fault, [u32; 2]>::new();
    for seed in 0..1000 {
        let (fault, (core, size)) = (FAULTS[seed % 7], cores[seed / 7 % 3]);
        let is_answered = fault_run(&mut Model::new(core), core, size, fault, seed as u64);
        tally.entry(fault).or_default()[usize::from(!is_answered)] += 1;
    }
    println!("answers and errors: {tally:?}");
    for fault in [Fault::Flip, Fault::Lose, Fault::Repeat, Fault::Insert] {
        assert!(tally[&fault][0] > 4 * tally[&fault][1], "retries rarely help: {tally:?}");
    }
    assert_eq!(tally[&Fault::Unplug][0], 0);
}

fn each_fault_on_the_gateware(core: Core, first_seed: u64) {
    let mut cable = Gateware::new(&[core]).into_cable();
    for (seed, fault) in (first_seed..).zip(FAULTS) {
        fault_run(&mut cable, core, 4, fault, seed);
    }
}

#[test]
fn a_damaged_list_of_weights_is_sent_again_whole() {
    let core = Core::narrow(8, 256);
    let case = Case::random(core, 200, 1, 2000);
    let (expected, mut board) = (case.on_twin(core), Model::new(core));
    let bytes = clean_bytes(&mut board, &case);
    for byte in (0..bytes).step_by(37) {
        let fault = Faulty::new(&mut board, Fault::Flip, 1, byte);
        let line = Faulty { window: byte..byte + 1, ..fault };
        assert_eq!(solve(line, &case).unwrap(), expected, "byte {byte}");
    }
}

#[test]
fn the_subset_gateware_survives_each_fault() {
    each_fault_on_the_gateware(TINY, 1000);
}

#[test]
fn the_dense_gateware_survives_each_fault() {
    each_fault_on_the_gateware(Core::dense(2, 32, 16), 2000);
}

#[test]
fn the_gateware_recovers_from_a_reset_or_a_lost_host_in_mid_run() {
    let never = |cycles| {
        let problem = SubsetSum::new(vec![2, 4, 8, 16], 21).unwrap();
        Case::new(Problem::Subset(problem), TINY, 0, cycles)
    };
    let mut cable = Gateware::new(&[TINY]).into_cable();
    let polling = clean_bytes(&mut cable, &never(1));
    for (fault, words, is_left_running) in
        [(Fault::Reset, "was reset", false), (Fault::Unplug, "lost the board", true)]
    {
        let line = Faulty { window: polling..polling + 1, ..Faulty::new(&mut cable, fault, 1, 0) };
        let message = solve(line, &never(1 << 40)).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
        assert_eq!(cable.pins().run(&[true]).unwrap()[0].busy, is_left_running);
        assert_eq!(solve(&mut cable, &never(50)).unwrap(), never(50).on_twin(TINY));
    }
}
