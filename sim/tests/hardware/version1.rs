//! A board that was flashed from the first release keeps working.
//!
//! A recorded session holds today's gateware, and so its twin, to what that board does, and the host is
//! held to the frames and addresses that it knows.

use std::io;
use std::time::{Duration, Instant};

use hopsum_link::protocol::{Deframer, Incoming, Reply};
use hopsum_link::{Driver, Line};
use hopsum_sim::Gateware;
use hopsum_solve::Cancel;
use hopsum_twin::Core;

use crate::cases::{Case, annealer, assert_solves};
use crate::model::Model;

const RECORDED_CORES: [Core; 2] = [Core::subset(6, 256, 64), Core::dense(4, 256, 16)];

fn session() -> Vec<[Vec<u8>; 2]> {
    let bytes = |hex: &str| {
        let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
        Vec::from_iter((0..hex.len()).step_by(2).map(byte))
    };
    let lines = include_str!("version1.txt").lines().filter(|line| !line.starts_with('#'));
    Vec::from_iter(lines.map(bytes)).as_chunks().0.to_vec()
}

/// Sends a request, lets any run end, and returns the reply.
fn play(board: &mut dyn Line, request: &[u8], reply_len: usize) -> Vec<u8> {
    let mut reply = Vec::new();
    board.send(request).unwrap();
    (0..reply_len).for_each(|_| board.receive(&mut reply, Instant::now()).unwrap());
    board.pause(Duration::MAX).unwrap();
    reply
}

#[test]
fn the_gateware_repeats_the_recorded_session_byte_for_byte() {
    let mut board = Gateware::new(&RECORDED_CORES).into_cable();
    for [request, reply] in session() {
        assert_eq!(play(&mut board, &request, reply.len()), reply);
    }
}

/// The model, refusing whatever the first release did not know.
struct Released(Model, Deframer);

impl Line for Released {
    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        for incoming in bytes.iter().filter_map(|&byte| self.1.push(byte)) {
            let Incoming::Whole(request) = incoming else { panic!("{incoming:?}") };
            let end = request.address + u32::from(request.length);
            let is_known = matches!(
                (request.opcode, request.address, end),
                (1, 0, 32)
                    | (2, 0xFE00.., ..=0x1_0808)
                    | (2, 0x80_0000.., ..=0x82_0000)
                    | (3..=5, 0 | 1, 0 | 1)
                    | (6, 0xFFF0.., ..=0x1_0040)
            );
            assert!(is_known, "{request:?}");
        }
        self.0.send(bytes)
    }

    fn receive(&mut self, received: &mut Vec<u8>, deadline: Instant) -> io::Result<()> {
        self.0.receive(received, deadline)
    }

    fn pause(&mut self, at_most: Duration) -> io::Result<()> {
        self.0.pause(at_most)
    }
}

#[test]
fn the_host_solves_on_each_released_design_within_version_1() {
    let greeting = Reply::find(&session()[0][1], 1).unwrap().data;
    for (bytes, core) in [
        ([1, 6, 0, 1, 64], RECORDED_CORES[0]),
        ([2, 4, 0, 1, 16], RECORDED_CORES[1]),
        ([1, 7, 0, 1, 64], Core::subset(7, 256, 64)),
        ([2, 4, 64, 0, 16], Core::dense(4, 64, 16)),
        ([1, 16, 0, 1, 64], Core::subset(16, 256, 64)),
        ([2, 16, 0, 1, 16], Core::dense(16, 256, 16)),
    ] {
        let mut model = Model::new(core);
        model.identity = [&greeting[..13], &[1], &bytes, &[0; 13]].concat();
        let board = annealer(Driver::connect(Released(model, Deframer::default())).unwrap());
        assert_solves(&board, core);
        Case::random(core, core.capacity(), 1, 2000).assert_matches_twin(&board, core);
        hopsum_link::selftest(board.into_device(), &Cancel::default(), &mut |_| {}).unwrap();
    }
}
