//! What the bus has learned about one slave.

use std::sync::Arc;
use std::time::Duration;

use tokio::time::Instant;

use super::fault::Outcome;
use super::pace::Pace;
use crate::map::exceptions::Exceptions;
use crate::modbus::{Request, Span};

/// Enough to choose a fence from.
const MOST_KEPT: usize = 8;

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
    /// The first answer since the last failed try or garbage. A second controller at its address
    /// has heard that request, which it may not have if it was still talking.
    pub first_clean_answer: Option<Instant>,
    /// Whether its last answer followed garbage that began with its address.
    pub followed_garbled_reply: bool,
    /// The shortest pause between a read and its reply, an adapter's delay included.
    pub turnaround: Option<Duration>,
    /// Its model's. `None` while that is not known.
    pub exceptions: Option<Arc<Exceptions>>,
    /// The latest reads that it answered with values, oldest first.
    pub readable: Vec<Span>,
    /// Fences that it ignored, though it answered the read behind them.
    pub ignored_fences: Vec<Request>,
    /// Reads in a row that needed a fence and found none.
    pub unfenced_reads: u32,
}

impl History {
    pub fn add_readable(&mut self, span: Span) {
        keep_latest(&mut self.readable, span);
    }

    pub fn add_ignored_fence(&mut self, fence: Request) {
        keep_latest(&mut self.ignored_fences, fence);
    }
}

fn keep_latest<T: PartialEq>(items: &mut Vec<T>, item: T) {
    items.retain(|known| *known != item);
    items.push(item);
    if items.len() > MOST_KEPT {
        items.remove(0);
    }
}
