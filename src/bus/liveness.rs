//! Whether a connection to a gateway still works.

use std::time::Duration;

use tokio::time::Instant;

use crate::link::LinkError;

/// A gateway that closes a new connection sooner than this, with no reply, does not want us.
pub const TURNED_AWAY: Duration = Duration::from_millis(50);

/// What the present socket, and those before it, have shown.
pub(super) struct Liveness {
    /// Why the socket can't be used any more.
    pub closed: Option<LinkError>,
    pub connected: Instant,
    pub last_reply: Option<Instant>,
    pub unanswered_tries: u32,
    /// Connections in a row that were closed at once.
    pub turned_away: u32,
}

impl Liveness {
    pub fn new() -> Self {
        Self {
            closed: None,
            connected: Instant::now(),
            last_reply: None,
            unanswered_tries: 0,
            turned_away: 0,
        }
    }

    pub fn note_closed(&mut self, error: &LinkError) {
        if self.closed.is_some() {
            return;
        }
        self.closed = Some(error.clone());
        if self.last_reply.is_none() && self.connected.elapsed() < TURNED_AWAY {
            self.turned_away += 1;
        } else {
            self.turned_away = 0;
        }
    }
}
