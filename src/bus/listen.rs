//! Listening, and taking note of what nobody asked for: late replies, junk, another master.

use std::time::Duration;

use tokio::time::Instant;

use super::fault::Fault;
use super::framer::{self, Event};
use super::intrusion::Intrusion;
use super::leftovers::Hidden;
use super::options::Direction;
use super::own_bytes::OwnPacket;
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

/// Where bytes that make no frame came from.
#[derive(PartialEq, Eq)]
pub(super) enum Source {
    Line,
    Gateway,
}

impl Bus {
    /// Listens for a while, and counts what it hears as overheard. Returns what came off the line,
    /// which a Modbus TCP gateway never shows.
    pub async fn listen_for(&mut self, duration: Duration) -> Result<Vec<u8>, LinkError> {
        self.discard_backlog()?;
        let deadline = Instant::now() + duration;
        let mut pieces = Vec::new();
        let mut count = 0;
        while Instant::now() < deadline && count < MOST_STALE_BYTES {
            let result = self.listen(deadline).await;
            let bytes = self.outlast_close(result).await?;
            count += bytes.len();
            if self.has_transaction_ids() {
                self.overhear_messages(&bytes);
            }
            pieces.push(bytes);
        }
        if self.has_transaction_ids() {
            return Ok(Vec::new());
        }
        Ok(self.overhear_pieces(&pieces))
    }

    /// Overhears what arrives until the line has been quiet for `gap`.
    pub(super) async fn wait_for_silence(
        &mut self,
        gap: Duration,
        timeout: Duration,
    ) -> Result<Silence, LinkError> {
        let give_up = Instant::now() + gap + timeout + self.line().time_of(frame::MAX_LEN);
        let mut pieces = Vec::new();
        let mut count = 0;
        let was_reached = loop {
            let quiet_since = self.line.quiet_since;
            let result = self.listen_exactly(quiet_since + gap).await;
            let bytes = self.outlast_close(result).await?;
            let now = Instant::now();
            if bytes.is_empty() && now >= quiet_since + gap {
                break true;
            }
            if count == 0 && self.is_gateways_own(&bytes) {
                // A heartbeat is not on the line.
                self.line.quiet_since = quiet_since;
            } else {
                count += bytes.len();
            }
            pieces.push(bytes);
            if now > give_up || count > MOST_STALE_BYTES {
                break false;
            }
        };
        self.overhear_pieces(&pieces);
        Ok(Silence { was_reached })
    }

    /// Overhears what has already arrived, without waiting.
    pub(super) fn overhear_waiting(&mut self) -> Result<(), LinkError> {
        let heard = self.take_waiting()?;
        if self.has_transaction_ids() {
            self.overhear_messages(&heard);
        } else {
            self.overhear_pieces(&[heard]);
        }
        Ok(())
    }

    /// Whether these bytes are known to be a gateway's heartbeat or registration packet.
    pub fn is_gateways_own(&self, bytes: &[u8]) -> bool {
        self.port.is_gateway() && self.gateway.own_bytes.recognises(bytes)
    }

    pub fn gateway_packets(&self) -> Vec<OwnPacket> {
        self.gateway.own_bytes.seen()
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

    /// Returns all but a gateway's own bytes.
    fn overhear_pieces(&mut self, pieces: &[Vec<u8>]) -> Vec<u8> {
        if self.port.is_gateway() {
            self.gateway.own_bytes.note_idle(pieces);
        }
        let mut from_line = Vec::new();
        for event in framer::split(&pieces.concat()) {
            if self.overhear(&event) == Source::Line
                && let Event::Frame(bytes) | Event::Junk(bytes, _) = event
            {
                from_line.extend(bytes);
            }
        }
        from_line
    }

    pub(super) fn overhear(&mut self, event: &Event) -> Source {
        match event {
            Event::Echo => {}
            Event::Frame(bytes) => self.overhear_frame(bytes),
            Event::Junk(bytes, damage) => return self.overhear_junk(bytes, *damage),
        }
        Source::Line
    }

    pub(super) fn overhear_frame(&mut self, bytes: &[u8]) {
        let slave = Slave(bytes[0]);
        self.others.overheard.last_unusable = bytes.to_vec();
        let kind = self.account_for_reply(bytes);
        self.trace(Direction::Received, bytes, || {
            format!("slave {slave}: {kind}, ignored")
        });
    }

    /// Settles the request that a reply is late for, or else records an intrusion. Says which.
    fn account_for_reply(&mut self, bytes: &[u8]) -> &'static str {
        let slave = Slave(bytes[0]);
        self.others.overheard.add_slave(slave);
        let pdu = frame::pdu(bytes);
        if self.unanswered.settle(slave, pdu)
            || self.unanswered.explain_misfit(slave, pdu) != Misfit::Unexplained
        {
            self.line.leftovers.add_late_reply();
            return "late reply";
        }
        self.others.overheard.add_unasked(slave);
        let was_asked = match self.connection() {
            Ok(connection) => connection.asked.contains(&slave),
            Err(_) => true,
        };
        if was_asked {
            self.others.intrusions.record(Intrusion::SecondReply(slave));
        } else {
            self.announce(Intrusion::StrayReply(slave));
        }
        "stray frame"
    }

    pub(super) fn overhear_junk(&mut self, bytes: &[u8], damage: Option<Fault>) -> Source {
        let hidden_frames = self.line.leftovers.add_junk(bytes);
        let may_be_own = self.port.is_gateway() && hidden_frames.is_empty();
        // What begins like the reply is a damaged reply, unless it is known already.
        let may_be_reply = damage.is_some() && !self.is_gateways_own(bytes);
        if may_be_own && !may_be_reply && self.gateway.own_bytes.claim(bytes) {
            self.line.leftovers.excuse_last(bytes.len());
            self.trace(Direction::Received, bytes, || {
                "the gateway's own bytes, ignored".to_owned()
            });
            return Source::Gateway;
        }
        self.others.overheard.add_junk(bytes);
        let mut meaning = match damage {
            Some(Fault::BadCrc) => "bad CRC",
            Some(_) => "incomplete frame",
            None => "junk, ignored",
        };
        for hidden in hidden_frames {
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
                    self.others
                        .intrusions
                        .record(Intrusion::Request(Slave(request[0])));
                    meaning = "another master's request, ignored";
                }
            }
        }
        self.trace(Direction::Received, bytes, || meaning.to_owned());
        Source::Line
    }

    fn is_delayed_echo(&self, bytes: &[u8]) -> bool {
        let request = Request::parse(frame::pdu(bytes));
        self.line.last_broadcast == bytes || self.unanswered.contains(Slave(bytes[0]), &request)
    }
}
