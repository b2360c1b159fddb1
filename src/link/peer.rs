//! A line that exists only in memory.

use tokio::time::Instant;

use super::line::Line;

/// The line's far end.
pub trait Peer: Send {
    fn hear(&mut self, bytes: &[u8], line: Option<Line>, now: Instant);
    /// When it next has bytes to deliver.
    fn next_output(&self) -> Option<Instant>;
    fn take_output(&mut self, now: Instant) -> Vec<u8>;
}
