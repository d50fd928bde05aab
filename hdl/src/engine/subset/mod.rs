//! The subset-sum engine: a ring of lanes round which replicas travel.
//!
//! A lane holds one amount while all the replicas pass through it, one a clock, and then takes
//! the next amount in its turn. Each lane has two stages, so there are twice as many replicas as
//! lanes. A residual only ever moves to the next lane, and one judge after the last lane sees
//! every replica once a lap.
//!
//! Times in this module count clocks from the rise of `running`. Item `k` of the stream is in
//! lane `k mod lanes`, and replica `q` enters that lane at time `2k + q + 5`.

mod feed;
mod judge;
mod lane;
mod recorder;
mod states;

use hopsum_twin::Core;
use rust_hdl::prelude::*;

use self::feed::Feed;
use self::judge::Judge;
use self::lane::Lane;
use self::recorder::Recorder;
use self::states::States;
use super::port::{BestState, EnginePort};

/// Holds an index or a count of items.
type Count = Bits<COUNT_BITS>;
const COUNT_BITS: usize = 12;

/// `W` is the width of a residual.
#[derive(LogicBlock, Default)]
pub(super) struct Subset<const W: usize> {
    pub clock: Signal<In, Clock>,
    pub port: EnginePort,
    pub best: Signal<Out, BestState>,
    feed: Feed<W>,
    lanes: Vec<Lane<W>>,
    states: States,
    judge: Judge<W>,
    recorder: Recorder,
    /// One of these is high at a time. Lane `i` loads at beat `2i`.
    beats: Vec<DFF<Bit>>,
    /// The last lane has an amount, and two clocks later its replicas are real.
    is_filled: DFF<Bit>,
    is_starting: DFF<Bit>,
    has_lapped: DFF<Bit>,
    size: Signal<Local, Count>,
    room: Signal<Local, Count>,
    written: Signal<Local, Bits<32>>,
}

impl<const W: usize> Subset<W> {
    pub fn new(core: Core) -> Self {
        Self {
            feed: Feed::new(core),
            lanes: (0..core.lanes()).map(|_| Lane::new()).collect(),
            states: States::new(core),
            judge: Judge::new(),
            recorder: Recorder::new(core),
            beats: vec![DFF::default(); 2 * core.lanes()],
            ..Self::default()
        }
    }

    /// The residual of the replica that is entering this lane.
    #[cfg(test)]
    pub fn residual_entering(&self, lane: usize) -> i64 {
        let lane = &self.lanes[lane];
        let mirrored = (lane.residual_in.val().to_u64() << (64 - W)) as i64 >> (64 - W);
        if lane.replica_in.val().mirror { !mirrored } else { mirrored }
    }
}

impl<const W: usize> Logic for Subset<W> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, feed, states, judge, recorder);
        dff_setup!(self, clock, is_filled, is_starting, has_lapped);
        self.size.next = self.port.size.val().get_bits::<COUNT_BITS>(0);
        self.room.next = self.port.room.val().get_bits::<COUNT_BITS>(0);

        self.feed.address.next = self.port.address.val();
        self.feed.data.next = self.port.data.val();
        self.feed.write.next = self.port.write_item.val();
        self.feed.running.next = self.port.running.val();
        self.feed.size.next = self.size.val();
        self.feed.stage.next = self.port.stage.val();
        self.feed.random.next = self.port.random.val();
        self.port.tick.next = self.feed.tick.val();
        self.port.draw.next = self.feed.tick.val();

        for i in 0..self.beats.len() {
            self.beats[i].clock.next = self.clock.val();
        }
        for i in 1..self.beats.len() {
            self.beats[i].d.next = self.beats[i - 1].q.val() && self.port.running.val();
        }
        // One pass, to name the last index; so below.
        for end in (self.beats.len() - 1)..self.beats.len() {
            self.beats[0].d.next = self.port.running.val()
                && (self.beats[end].q.val() || self.feed.first_is_coming.val());
            self.is_filled.d.next =
                self.port.running.val() && (self.is_filled.q.val() || self.beats[end - 1].q.val());
        }
        self.is_starting.d.next = !self.is_filled.q.val();
        self.has_lapped.d.next = !self.is_starting.q.val();

        self.states.running.next = self.port.running.val();
        self.states.size.next = self.size.val();
        self.states.turn.next = self.port.turn.val();
        self.written.next = 0.into();
        for i in 0..self.lanes.len() {
            self.lanes[i].clock.next = self.clock.val();
            self.lanes[i].running.next = self.port.running.val();
            self.lanes[i].load.next = self.beats[2 * i].q.val();
            self.lanes[i].amount.next = self.feed.amount.val();
            self.lanes[i].orders.next = self.feed.orders.val();
            self.lanes[i].coin.next = self.feed.coin.val();
            self.lanes[i].chosen.next = self.states.present.val().get_bit(i);
            self.lanes[i].restart.next = false;
            self.lanes[i].full_room.next = self.room.val();
            self.written.next = self.written.val().replace_bit(i, self.lanes[i].chosen_out.val());
        }
        self.states.written.next = self.written.val();
        for i in 1..self.lanes.len() {
            self.lanes[i].residual_in.next = self.lanes[i - 1].residual_out.val();
            self.lanes[i].replica_in.next = self.lanes[i - 1].replica_out.val();
            self.lanes[i - 1].next_chosen.next = self.states.upcoming.val().get_bit(i);
        }
        for last in (self.lanes.len() - 1)..self.lanes.len() {
            self.lanes[last].restart.next = self.is_starting.q.val();
            self.lanes[last].next_chosen.next = self.states.upcoming.val().get_bit(0);
            self.lanes[0].residual_in.next = self.lanes[last].residual_out.val();
            self.lanes[0].replica_in.next = self.lanes[last].replica_out.val();
            self.lanes[0].replica_in.next.settled = false;
            self.judge.residual.next = self.lanes[last].residual_out.val();
            self.judge.replica.next = self.lanes[last].replica_out.val();
        }

        self.judge.running.next = self.port.running.val();
        self.judge.searching.next = self.port.searching.val();
        self.judge.arrives.next = self.has_lapped.q.val();
        self.judge.full_room.next = self.room.val();
        self.judge.bar.next = bit_cast::<W, 64>(self.port.bar.val());
        self.port.step.next = self.judge.step.val();
        self.port.reached.next = self.judge.reached.val();

        self.recorder.launch.next = self.port.launch.val();
        self.recorder.record.next = self.judge.recorded.val();
        self.recorder.lap_begins.next = self.beats[3].q.val();
        self.recorder.index.next = self.feed.index.val();
        self.recorder.size.next = self.size.val();
        self.recorder.chosen.next = self.states.past.val();
        self.port.busy.next = self.recorder.busy.val();
        self.best.next = self.recorder.best.val();
    }
}
