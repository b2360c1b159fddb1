//! How long to wait for the first sign of a reply.
//!
//! The timeout is the time to a reply's first byte. But packing serial servers and gateways
//! deliver a reply only once it is whole, and at 1200 baud that is up to 2.3 s later.

use std::time::Duration;

use super::options::Options;
use super::state::Bus;
use crate::modbus::{Request, frame};

/// Every timeout allows for this much already, since a USB adapter delays any reply so long.
const ADAPTER_LATENCY: Duration = Duration::from_millis(16);
/// Eleven bits at 1200 baud.
const SLOWEST_CHARACTER: Duration = Duration::from_micros(9167);
/// For the slave and the network, on top of the frames' time on the slowest line.
const SLOW_LINE_MARGIN: Duration = Duration::from_millis(500);
/// Address, function, byte count and CRC.
const READ_OVERHEAD: usize = 5;
/// A read's request, and the reply to a write or a loopback.
const SHORT_FRAME: usize = 8;
/// A function 17 reply has no set length. This is more than any known controller's.
const IDENTITY_FRAME: usize = 100;

impl Bus {
    pub(super) fn time_for_reply(&self, request: &Request, timeout: Duration) -> Duration {
        let length = reply_length(request);
        let on_line = self.line().time_of(length);
        let time = timeout + on_line.saturating_sub(ADAPTER_LATENCY);
        let is_shortened = timeout < Options::default().patience.timeout;
        if is_shortened && *request == Request::probe() {
            // A search sends hundreds, and half of its window is meant for the reply's length.
            return timeout.max(on_line + timeout / 2);
        }
        // Whoever shortens the timeout knows that the line is fast, or gives its --baud.
        if self.port.has_line_settings() || is_shortened {
            return time;
        }
        // A gateway's line may be as slow as any, until a reply has shown that it is not.
        let character = SLOWEST_CHARACTER.min(self.line.character_at_most);
        let characters = (request_length(request) + length) as u32;
        time.max(character * characters + SLOW_LINE_MARGIN)
    }

    /// Learns how slow the line can be, from the time that a try took to bring a reply.
    pub(super) fn note_speed(&mut self, reply: &[u8], took: Duration) {
        if let Some(character) = took.checked_div(reply.len() as u32) {
            self.line.character_at_most = self.line.character_at_most.min(character);
        }
    }
}

fn request_length(request: &Request) -> usize {
    match request {
        Request::WriteMany(_, words) => frame::MAX_LEN.min(SHORT_FRAME + 1 + 2 * words.len()),
        _ => SHORT_FRAME,
    }
}

fn reply_length(request: &Request) -> usize {
    match request {
        Request::Read(span) if span.table().holds_bits() => {
            READ_OVERHEAD + usize::from(span.count()).div_ceil(8)
        }
        Request::Read(span) => READ_OVERHEAD + 2 * usize::from(span.count()),
        Request::Identify => IDENTITY_FRAME,
        Request::Other(..) => frame::MAX_LEN,
        _ => SHORT_FRAME,
    }
}
