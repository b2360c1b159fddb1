//! Listening, and taking note of what nobody asked for: late replies, junk, another master.

use std::time::Duration;

use tokio::time::Instant;

use super::fault::Fault;
use super::framer::{self, Event};
use super::intrusion::Intrusion;
use super::leftovers::Hidden;
use super::options::Direction;
use super::state::Bus;
use super::unanswered::Misfit;
use crate::link::LinkError;
use crate::modbus::{Request, Slave, frame};

/// More than any late replies amount to: such a line has another talker.
const MOST_STALE_BYTES: usize = 16 * 1024;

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
        self.discard_backlog()?;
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

    /// Overhears what has already arrived, without waiting.
    pub(super) fn overhear_waiting(&mut self) -> Result<(), LinkError> {
        if self.has_transaction_ids() {
            return Ok(());
        }
        let heard = self.take_waiting()?;
        self.overhear_all(&heard);
        Ok(())
    }

    /// What lay in the port when it was opened may be hours old, and says nothing about the line.
    /// It can only be a late reply to the port's last user.
    pub(super) fn discard_backlog(&mut self) -> Result<(), LinkError> {
        let backlog = std::mem::take(&mut self.connection()?.backlog);
        if backlog.is_empty() {
            return Ok(());
        }
        for event in framer::split(&backlog) {
            if let Event::Frame(bytes) = event {
                self.unanswered.settle(Slave(bytes[0]), frame::pdu(&bytes));
            }
        }
        self.trace(Direction::Received, &backlog, || {
            "from before the port was opened, ignored".to_owned()
        });
        Ok(())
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
        let kind = self.account_for_reply(bytes);
        self.trace(Direction::Received, bytes, || {
            format!("slave {slave}: {kind}, ignored")
        });
    }

    /// Settles the request that a reply is late for, or else records an intrusion. Says which.
    fn account_for_reply(&mut self, bytes: &[u8]) -> &'static str {
        let slave = Slave(bytes[0]);
        self.overheard.add_slave(slave);
        let pdu = frame::pdu(bytes);
        if self.unanswered.settle(slave, pdu)
            || self.unanswered.explain_misfit(slave, pdu) != Misfit::Unexplained
        {
            self.line.leftovers.add_late_reply();
            return "late reply";
        }
        self.overheard.add_unasked(slave);
        let was_asked = match self.connection() {
            Ok(connection) => connection.asked.contains(&slave),
            Err(_) => true,
        };
        if was_asked {
            self.intrusions.record(Intrusion::SecondReply(slave));
        } else {
            self.announce(Intrusion::StrayReply(slave));
        }
        "stray frame"
    }

    pub(super) fn overhear_junk(&mut self, bytes: &[u8], damage: Option<Fault>) {
        self.overheard.add_junk(bytes);
        let mut meaning = match damage {
            Some(Fault::BadCrc) => "bad CRC",
            Some(_) => "incomplete frame",
            None => "junk, ignored",
        };
        for hidden in self.line.leftovers.add_junk(bytes) {
            match hidden {
                Hidden::Reply(reply) => {
                    self.account_for_reply(&reply);
                    meaning = "the end of a late or stray frame, ignored";
                }
                Hidden::Request(request) if self.is_delayed_echo(&request) => {
                    self.line.echo = Some(true);
                    meaning = "late echo";
                }
                Hidden::Request(request) => {
                    self.intrusions
                        .record(Intrusion::Request(Slave(request[0])));
                    meaning = "another master's request, ignored";
                }
            }
        }
        self.trace(Direction::Received, bytes, || meaning.to_owned());
    }

    fn is_delayed_echo(&self, bytes: &[u8]) -> bool {
        let request = Request::parse(frame::pdu(bytes));
        self.line.last_broadcast == bytes || self.unanswered.contains(Slave(bytes[0]), &request)
    }
}
