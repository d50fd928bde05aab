//! Models each board's time to solution.
//!
//! `cargo run --release -p hopsum-board --example modelled -- OPTIONS SECONDS FILE...`
//!
//! The options are `--board B` for one board alone, and `--seed N`.
//!
//! A board's time is the twin's cycle count over the board's clock, plus the time of every frame
//! on the line. Its search is limited to the flips that it would try in SECONDS, so the figures
//! are the same on every machine. Each cell is the median of a group, followed by the number
//! solved unless that is all. The last two are the group's total time, and the time until the
//! search starts if each round trip also waits for a USB bridge.

mod problems;

use std::error::Error;
use std::time::Duration;

use hopsum_board::{BOARDS, Board};
use hopsum_link::protocol::{CHECK_LEN, REPLY_HEADER_LEN, REQUEST_HEADER_LEN};
use hopsum_solve::qubo::QuboSolver;
use hopsum_solve::subset::SubsetSolver;
use hopsum_solve::{Run, SolveError};
use hopsum_twin::{Annealer, Core, Device, Twin};

use self::problems::{Groups, Problem};

/// A request and its reply without their data: headers, checks, delimiters and stuffing.
const FRAME_BYTES: usize = REQUEST_HEADER_LEN + REPLY_HEADER_LEN + 3 * CHECK_LEN + 3;
const BITS_PER_BYTE: f64 = 10.0;
/// An FTDI bridge's latency, unless the user lowers it.
const LATENCY_MS: f64 = 16.0;

/// A twin that counts what a driver would put on the line.
struct Metered {
    twin: Twin,
    bytes: usize,
    round_trips: usize,
    /// Both, up to the reply to the first start.
    loading: Option<(usize, usize)>,
}

impl Metered {
    fn frame(&mut self, data: usize) {
        self.bytes += FRAME_BYTES + data + data / 254;
        self.round_trips += 1;
    }
}

impl Device for Metered {
    fn core(&self) -> Core {
        self.twin.core()
    }

    fn write(&mut self, address: u32, bytes: &[u8]) -> Result<(), SolveError> {
        self.frame(bytes.len());
        self.twin.write(address, bytes)
    }

    fn read(&mut self, address: u32, bytes: &mut [u8]) -> Result<(), SolveError> {
        self.frame(bytes.len());
        self.twin.read(address, bytes)
    }

    /// Pays for the start and for the one poll that finds the run over.
    fn start(&mut self) -> Result<(), SolveError> {
        self.frame(0);
        self.loading.get_or_insert((self.bytes, self.round_trips));
        self.frame(0);
        self.twin.start()
    }

    fn wait(&mut self, at_most: Duration) -> Result<bool, SolveError> {
        self.twin.wait(at_most)
    }

    fn abort(&mut self) -> Result<(), SolveError> {
        self.twin.abort()
    }
}

/// Whether the board solves the problem, its cycles, its milliseconds, its round trips and the
/// milliseconds of its load with latency.
fn model(
    board: &Board,
    problem: &Problem,
    seconds: f64,
    seed: u64,
) -> Result<(bool, [f64; 4]), Box<dyn Error>> {
    let core = match problem {
        Problem::Subset(_) => board.cores()?.subset,
        Problem::Qubo(qubo, _) => board.cores()?.for_qubo(qubo.variables()),
    };
    let bitstream = board.bitstreams.iter().find(|bitstream| bitstream.cores.contains(&core));
    let clock = f64::from(bitstream.ok_or("no bitstream holds the core")?.clock_hz);
    let mut run = Run::default();
    (run.time_limit, run.seed) = (Duration::MAX, seed);
    run.effort = Some((seconds * clock) as u64 * core.lanes() as u64);
    let annealer = Annealer::new(
        "twin",
        Metered { twin: Twin::new(core), bytes: 0, round_trips: 0, loading: None },
    );
    let (is_solved, cycles) = match problem {
        Problem::Subset(sum) => {
            let outcome = SubsetSolver::solve(&annealer, sum, &run)?;
            (outcome.indices().is_some(), outcome.cycles)
        }
        Problem::Qubo(qubo, goal) => {
            let outcome = QuboSolver::solve(&annealer, qubo, goal, &run)?;
            (goal.is_reached(outcome.best().energy), outcome.cycles)
        }
    };
    let cycles = cycles.ok_or("the twin counted no cycles")? as f64;
    let line = annealer.into_device();
    let wire_ms = |bytes: usize| 1e3 * bytes as f64 * BITS_PER_BYTE / f64::from(board.baud);
    let (load_bytes, load_trips) = line.loading.unwrap_or_default();
    let load_ms = wire_ms(load_bytes) + LATENCY_MS * load_trips as f64;
    let ms = 1e3 * cycles / clock + wire_ms(line.bytes);
    // A dense core's pipeline drains after each pass, so its flips may outlast the limit.
    let is_in_time = cycles <= seconds * clock;
    Ok((is_solved && is_in_time, [cycles, ms, line.round_trips as f64, load_ms]))
}

/// The median, to two significant digits.
fn median(values: impl Iterator<Item = f64>) -> String {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    format!("{:.1e}", values[values.len() / 2]).parse::<f64>().unwrap_or(f64::NAN).to_string()
}

fn tally(results: impl ExactSizeIterator<Item = bool>) -> String {
    let (all, solved) = (results.len(), results.filter(|&is_solved| is_solved).count());
    if solved == all { String::new() } else { format!(" ({solved}/{all})") }
}

fn print_table(
    boards: &[Board],
    groups: &Groups,
    seconds: f64,
    seed: u64,
) -> Result<(), Box<dyn Error>> {
    let headings = boards
        .iter()
        .map(|board| format!(" {} cycles | ms | round trips | total ms | load ms |", board.name));
    println!("| group |{}", headings.collect::<String>());
    for (group, problems) in groups {
        print!("| {group} |");
        for board in boards {
            let results = problems.iter().map(|problem| model(board, problem, seconds, seed));
            let results = match results.collect::<Result<Vec<_>, _>>() {
                Err(error) if matches!(error.downcast_ref(), Some(SolveError::DoesNotFit(_))) => {
                    print!(" too big | | | | |");
                    continue;
                }
                results => results?,
            };
            let [cycles, ms, trips, load] =
                [0, 1, 2, 3].map(|i| median(results.iter().map(|r| r.1[i])));
            let (total, solved) =
                (results.iter().map(|r| r.1[1]).sum::<f64>(), tally(results.iter().map(|r| r.0)));
            print!(" {cycles} | {ms}{solved} | {trips} | {total:.0} | {load} |");
        }
        println!();
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (mut boards, mut seed, mut arguments) = (BOARDS, 0, &arguments[..]);
    while let [option, value, rest @ ..] = arguments {
        match option.as_str() {
            "--board" => boards = std::slice::from_ref(Board::named(value).ok_or("no such board")?),
            "--seed" => seed = value.parse()?,
            _ => break,
        }
        arguments = rest;
    }
    let (seconds, files) =
        arguments.split_first().ok_or("usage: modelled [--board B] [--seed N] SECONDS FILE...")?;
    let mut groups = Groups::new();
    for file in files {
        problems::read(file.as_ref(), &mut groups).map_err(|error| format!("{file}: {error}"))?;
    }
    print_table(boards, &groups, seconds.parse()?, seed)?;
    Ok(())
}
