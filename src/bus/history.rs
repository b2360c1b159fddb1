//! What the bus has learned about one slave.

use super::fault::Outcome;
use super::pace::Pace;

/// One slave's transactions so far.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Counters {
    pub requests: u64,
    pub replies: u64,
    pub timeouts: u64,
    /// Replies with a bad CRC, cut short, or otherwise unusable.
    pub damaged: u64,
}

impl Counters {
    pub(super) fn count(&mut self, outcome: &Outcome) {
        self.requests += 1;
        match outcome {
            Ok(_) => self.replies += 1,
            Err(fault) if fault.is_silence() => self.timeouts += 1,
            Err(_) => self.damaged += 1,
        }
    }
}

#[derive(Default)]
pub struct History {
    pub counters: Counters,
    pub pace: Pace,
}
