//! What came in place of a reply.

use crate::bus::{Fault, is_text};
use crate::input::Problem;
use crate::modbus::frame;

const MOST_SHOWN: usize = 24;
/// An exception is the shortest reply, and two that collide are no shorter.
const SHORTEST_REPLY: usize = 5;

/// A probe that brought something, but not its reply.
#[derive(Clone)]
pub(super) struct Damage {
    pub fault: Fault,
    pub problem: Problem,
    pub bytes: Vec<u8>,
}

impl Damage {
    /// Whether the bytes arrived as they were sent, so that the line settings are not in question.
    pub fn is_understood(&self) -> bool {
        matches!(
            self.fault,
            Fault::Header(_) | Fault::NotModbusTcp | Fault::Mismatch
        ) || self.has_swapped_crc()
    }

    pub fn has_swapped_crc(&self) -> bool {
        match &self.bytes[..] {
            [body @ .., low, high] => low != high && frame::crc(body) == [*high, *low],
            _ => false,
        }
    }

    /// Whether two replies sent at once could look like this.
    pub fn may_be_collision(&self) -> bool {
        let is_modbus_tcp = matches!(self.bytes[..], [_, _, 0, 0, 0, length, ..]
            if usize::from(length) + 6 == self.bytes.len());
        matches!(self.fault, Fault::BadCrc | Fault::Garbled)
            && self.bytes.len() >= SHORTEST_REPLY
            && !is_text(&self.bytes)
            && !is_modbus_tcp
            && !self.has_swapped_crc()
    }
}

/// In hex, and as quoted text too where they are text.
pub(super) fn show_bytes(bytes: &[u8]) -> String {
    let start = &bytes[..bytes.len().min(MOST_SHOWN)];
    let mut hex = frame::hex(start);
    if start.len() < bytes.len() {
        hex += &format!(" and {} more", bytes.len() - start.len());
    }
    if is_text(bytes) {
        return format!("\"{}\" ({hex})", start.escape_ascii());
    }
    hex
}
