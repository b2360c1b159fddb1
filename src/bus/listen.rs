//! Listening, and taking note of what nobody asked for: late replies, junk, another master.

use std::time::Duration;

use tokio::time::Instant;

use super::fault::Fault;
use super::framer::{self, Event};
use super::options::Direction;
use super::state::Bus;
use crate::link::LinkError;
use crate::modbus::{Request, Slave, frame};

/// More than any late replies amount to: such a line has another talker.
const MOST_STALE_BYTES: usize = 16 * 1024;
const READ_REQUEST_LEN: usize = 8;

/// How a wait for silence went.
pub(super) struct Silence {
    pub was_reached: bool,
}

impl Bus {
    /// Listens for a while. What it hears is returned, and counts as overheard.
    pub async fn listen_for(&mut self, duration: Duration) -> Result<Vec<u8>, LinkError> {
        let mut heard = Vec::new();
        if self.has_transaction_ids() {
            return Ok(heard);
        }
        let deadline = Instant::now() + duration;
        while Instant::now() < deadline && heard.len() < MOST_STALE_BYTES {
            heard.extend(self.listen(deadline).await?);
        }
        self.overhear_all(&heard);
        Ok(heard)
    }

    /// Overhears what arrives until the line has been quiet for `gap`.
    pub(super) async fn wait_for_silence(
        &mut self,
        gap: Duration,
        timeout: Duration,
    ) -> Result<Silence, LinkError> {
        let give_up = Instant::now() + gap + timeout + self.line().time_of(frame::MAX_LEN);
        let mut heard = Vec::new();
        let was_reached = loop {
            let quiet_at = self.line.quiet_since + gap;
            let bytes = self.listen_exactly(quiet_at).await?;
            let now = Instant::now();
            if bytes.is_empty() && now >= quiet_at {
                break true;
            }
            heard.extend(bytes);
            if now > give_up || heard.len() > MOST_STALE_BYTES {
                break false;
            }
        };
        self.overhear_all(&heard);
        Ok(Silence { was_reached })
    }

    fn overhear_all(&mut self, bytes: &[u8]) {
        for event in framer::split(bytes) {
            self.overhear(&event);
        }
    }

    pub(super) fn overhear(&mut self, event: &Event) {
        match event {
            Event::Echo => {}
            Event::Frame(bytes) => self.overhear_frame(bytes),
            Event::Junk(bytes, damage) => self.overhear_junk(bytes, *damage),
        }
    }

    pub(super) fn overhear_frame(&mut self, bytes: &[u8]) {
        let slave = Slave(bytes[0]);
        self.overheard.add_slave(slave);
        let kind = if self.unanswered.settle(slave, frame::pdu(bytes)) {
            "late reply"
        } else {
            self.overheard.add_unasked(slave);
            "stray frame"
        };
        self.trace(Direction::Received, bytes, || {
            format!("slave {slave}: {kind}, ignored")
        });
    }

    pub(super) fn overhear_junk(&mut self, bytes: &[u8], damage: Option<Fault>) {
        self.overheard.add_junk(bytes);
        let mut meaning = match damage {
            Some(Fault::BadCrc) => "bad CRC",
            Some(_) => "incomplete frame",
            None => "junk, ignored",
        };
        for window in bytes.windows(READ_REQUEST_LEN) {
            if self.is_foreign_read(window) {
                self.has_other_master = true;
                meaning = "another master's request, ignored";
            }
        }
        self.trace(Direction::Received, bytes, || meaning.to_owned());
    }

    fn is_foreign_read(&self, bytes: &[u8]) -> bool {
        if !frame::is_intact(bytes) {
            return false;
        }
        let request = Request::parse(frame::pdu(bytes));
        // One of our own would be a delayed echo.
        matches!(request, Request::Read(_)) && !self.unanswered.contains(Slave(bytes[0]), &request)
    }
}
