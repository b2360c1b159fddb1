//! Listening, and taking note of what nobody asked for: late replies, junk, another master.

use std::time::Duration;

use tokio::time::Instant;

use super::exchange::MOST_STALE_BYTES;
use super::framer::{Copy, Event, Framer};
use super::{Bus, Direction, Fault};
use crate::link::LinkError;
use crate::modbus::{Request, Slave, frame};

const READ_REQUEST_LEN: usize = 8;

impl Bus {
    /// Listens without sending. Returns the first bytes to arrive, or none by the deadline.
    pub async fn listen(&mut self, deadline: Instant) -> Result<Vec<u8>, LinkError> {
        let result = self.link()?.read(deadline).await;
        let bytes = self.watch_link(result)?;
        if !bytes.is_empty() {
            self.quiet_since = Instant::now();
        }
        Ok(bytes)
    }

    /// Listens for a while. What it hears is returned, and counts as overheard.
    pub async fn listen_for(&mut self, duration: Duration) -> Result<Vec<u8>, LinkError> {
        let deadline = Instant::now() + duration;
        let mut heard = Vec::new();
        while Instant::now() < deadline
            && heard.len() < MOST_STALE_BYTES
            && !self.has_transaction_ids()
        {
            heard.extend(self.listen(deadline).await?);
        }
        self.overhear_all(&heard);
        Ok(heard)
    }

    pub(super) fn overhear_all(&mut self, bytes: &[u8]) {
        let mut framer = Framer::new(&[], Copy::IsReply);
        for event in [framer.push(bytes), framer.flush()].concat() {
            self.overhear(&event);
        }
    }

    pub(super) fn overhear(&mut self, event: &Event) {
        match event {
            Event::Echo => {}
            Event::Frame(bytes) => {
                let slave = Slave(bytes[0]);
                let was_owed = self.unanswered.settle(slave, frame::pdu(bytes));
                if !was_owed && !self.overheard.unasked.contains(&slave) {
                    self.overheard.unasked.push(slave);
                }
                let kind = if was_owed {
                    "late reply"
                } else {
                    "stray frame"
                };
                self.trace(Direction::Received, bytes, || {
                    format!("slave {slave}: {kind}, ignored")
                });
                self.overhear_slave(slave);
            }
            Event::Junk(bytes, damage) => {
                let has_request = bytes
                    .windows(READ_REQUEST_LEN)
                    .any(|bytes| self.is_anothers_read(bytes));
                self.has_other_master |= has_request;
                let meaning = match damage {
                    _ if has_request => "another master's request, ignored",
                    Some(Fault::BadCrc) => "bad CRC",
                    Some(_) => "incomplete frame",
                    None => "junk, ignored",
                };
                self.trace(Direction::Received, bytes, || meaning.to_owned());
                self.overheard.junk += bytes.len();
                self.overheard.garbage += bytes
                    .iter()
                    .filter(|byte| !matches!(byte, 0x00 | 0xFF))
                    .count();
            }
        }
    }

    /// One of our own would be a delayed echo.
    fn is_anothers_read(&self, bytes: &[u8]) -> bool {
        frame::is_intact(bytes)
            && matches!(Request::parse(frame::pdu(bytes)), read @ Request::Read(_) if !self.unanswered.contains(Slave(bytes[0]), &read))
    }

    pub(super) fn overhear_slave(&mut self, slave: Slave) {
        if !self.overheard.slaves.contains(&slave) {
            self.overheard.slaves.push(slave);
        }
    }
}
