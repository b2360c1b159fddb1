//! A line that exists only in memory.

use std::sync::{Mutex, MutexGuard, PoisonError};

use tokio::time::Instant;

use super::line::Line;
use crate::input::Problem;

/// The line's far end.
pub trait Peer: Send {
    fn hear(&mut self, bytes: &[u8], line: Option<Line>, now: Instant);
    /// When it next has bytes to deliver.
    fn next_output(&self) -> Option<Instant>;
    fn take_output(&mut self, now: Instant) -> Vec<u8>;

    /// What messages call the port.
    fn name(&self) -> String {
        "sim".to_owned()
    }

    /// False if it stands for a gateway.
    fn has_line_settings(&self) -> bool {
        true
    }

    /// Why the last request got no reply, where that is no fault of a line or a device.
    fn reason_for_silence(&self) -> Option<Problem> {
        None
    }
}

pub(super) fn lock(peer: &Mutex<dyn Peer>) -> MutexGuard<'_, dyn Peer + 'static> {
    peer.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
thread_local! {
    pub(super) static GATEWAY: std::cell::Cell<Option<std::sync::Arc<Mutex<dyn Peer>>>> =
        const { std::cell::Cell::new(None) };
}

/// This thread's next connection to a gateway goes to the peer, since no socket keeps to a paused
/// clock.
#[cfg(test)]
pub fn stand_in_for_gateway(peer: std::sync::Arc<Mutex<dyn Peer>>) {
    GATEWAY.set(Some(peer));
}
