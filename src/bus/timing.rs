//! What a slave's answers have shown of its speed, and what its silences mean.

use std::time::Duration;

use super::history::Counters;
use super::state::Bus;
use crate::modbus::{Request, Slave};

/// A read's request, and its reply's address, function, byte count and CRC.
const READ_OVERHEAD: usize = 8 + 5;
/// Stands in for a slave's turnaround until it has answered a read.
const USUAL_TURNAROUND: Duration = Duration::from_millis(10);
/// A device that has just answered gets this many times as long for a request that it may ignore.
const RESPONSE_TIMES: u32 = 4;

impl Bus {
    /// How many bytes of values take as long as one more request to this slave. `None` behind a
    /// gateway, where the rate is unknown and each request also crosses a network.
    pub fn request_cost(&mut self, slave: Slave, request: &Request) -> Option<usize> {
        let line = self.known_line()?;
        let least_gap = line.silence(self.silence).max(self.patience().gap);
        let history = self.history(slave);
        let gap = least_gap.max(history.pace.gap_before(request));
        let pauses = gap + history.turnaround.unwrap_or(USUAL_TURNAROUND);
        Some(READ_OVERHEAD + pauses.div_duration_f64(line.time_of(1)) as usize)
    }

    /// Keeps the shortest, since a busy computer or a late reply only ever adds to it.
    pub(super) fn note_turnaround(&mut self, slave: Slave, characters: usize) {
        let on_line = self.line().time_of(characters);
        let measured = self.response_time().saturating_sub(on_line);
        let known = &mut self.history(slave).turnaround;
        *known = Some(measured.min(known.unwrap_or(measured)));
    }

    /// The timeout for a request that may well be ignored, once another has been answered.
    pub fn brief_timeout(&self, least: Duration) -> Duration {
        least.max(self.response_time() * RESPONSE_TIMES)
    }

    /// Whether a reply to an earlier try of this request may still come.
    pub fn awaits(&self, slave: Slave, request: &Request) -> bool {
        self.unanswered.contains(slave, request)
    }

    /// How often the slave has answered function 17, in time or late.
    pub fn identity_replies(&self, slave: Slave) -> u64 {
        self.unanswered.identity_replies(slave)
    }

    /// Takes tries out of the counters, where silence turned out to be the right answer.
    pub fn excuse_timeouts(&mut self, slave: Slave, count: u64) {
        let counters = &mut self.history(slave).counters;
        let count = count.min(counters.timeouts);
        counters.timeouts -= count;
        counters.requests -= count;
    }

    /// The same for all the timeouts since the slave's counters were `before`.
    pub fn excuse_timeouts_since(&mut self, slave: Slave, before: Counters) {
        let timeouts = self.counters(slave).timeouts;
        self.excuse_timeouts(slave, timeouts.saturating_sub(before.timeouts));
    }
}
