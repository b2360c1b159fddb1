//! One try over Modbus TCP.

use tokio::time::{Instant, sleep_until};

use super::engine;
use super::error::BusError;
use super::fault::{Fault, HeaderField, Outcome, WrongHeader};
use super::intrusion::Intrusion;
use super::mbap::{Message, Received};
use super::options::{Direction, Patience};
use super::state::Bus;
use crate::link::LinkError;
use crate::modbus::frame::Flow;
use crate::modbus::{Exception, Request, Slave, frame};

/// One try, and what has come back so far.
struct Attempt<'a> {
    sent: Message,
    request: &'a Request,
    reply: Option<Vec<u8>>,
    /// The most telling fault so far.
    fault: Fault,
    /// The reply has come, whole or not, so there is no more to wait for.
    is_over: bool,
    junk: Vec<Vec<u8>>,
    /// Replies under an id that was not waiting for one.
    strays: Vec<Message>,
}

impl Bus {
    pub(super) async fn exchange_with_gateway(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<Outcome, BusError> {
        let rtu = engine::encode(slave, request).await;
        if !patience.gap.is_zero() {
            sleep_until(self.line.quiet_since + patience.gap).await;
        }
        self.overhear_waiting()?;
        self.reconnect_if_closed().await?;
        self.clear_to_send(slave, request)?;
        let session = &mut self.connection()?.session;
        let sent = session.next_request(slave, frame::pdu(&rtu));
        let started = Instant::now();
        self.send(sent.bytes()).await?;
        self.trace(Direction::Sent, sent.bytes(), || {
            format!("slave {slave}: {request}")
        });
        if slave == Slave::BROADCAST {
            return Ok(Ok(Vec::new()));
        }

        let mut attempt = Attempt {
            sent,
            request,
            reply: None,
            fault: Fault::Silence,
            is_over: false,
            junk: Vec::new(),
            strays: Vec::new(),
        };
        let deadline = started + self.time_for_reply(request, patience.timeout);
        let collected = self.collect_messages(&mut attempt, deadline).await;
        if attempt.reply.is_none() || self.has_only_own_bytes_pending() {
            // Half a message would swallow the start of the next.
            self.judge_messages(&mut attempt, Flow::Paused)?;
        }
        self.account_for_others(&mut attempt);
        if let Some(reply) = attempt.reply {
            self.line.response_time = started.elapsed();
            return Ok(Ok(reply));
        }
        collected?;
        Ok(Err(attempt.fault))
    }

    async fn collect_messages(
        &mut self,
        attempt: &mut Attempt<'_>,
        deadline: Instant,
    ) -> Result<(), LinkError> {
        while !attempt.is_over && Instant::now() < deadline {
            let bytes = self.listen(deadline).await?;
            self.connection()?.session.push(&bytes);
            self.judge_messages(attempt, Flow::Arriving)?;
        }
        Ok(())
    }

    fn judge_messages(&mut self, attempt: &mut Attempt<'_>, flow: Flow) -> Result<(), LinkError> {
        while let Some(received) = self.connection()?.session.take_next(flow) {
            let fault = match received {
                Received::Message(message) if attempt.reply.is_none() => {
                    self.judge_message(message, attempt)?
                }
                Received::Misframed(bytes, wrong) => {
                    self.note_unusable(&bytes, &wrong.to_string());
                    attempt.is_over = true;
                    Fault::Header(wrong)
                }
                Received::Truncated(bytes) => {
                    self.note_unusable(&bytes, "incomplete message");
                    Fault::Truncated
                }
                Received::Junk(bytes) => {
                    self.trace_junk(&bytes);
                    attempt.junk.push(bytes);
                    continue;
                }
                Received::Message(message) => {
                    self.overhear_message(&message);
                    continue;
                }
            };
            attempt.fault = attempt.fault.max(fault);
        }
        Ok(())
    }

    /// The fault stands if no reply comes.
    fn judge_message(
        &mut self,
        message: Message,
        attempt: &mut Attempt<'_>,
    ) -> Result<Fault, LinkError> {
        let (id, unit, pdu) = (message.transaction(), message.unit(), message.pdu());
        let (sent_id, slave) = (attempt.sent.transaction(), attempt.sent.unit());
        let fits = attempt.request.owns(pdu);
        let session = &mut self.connection()?.session;
        if id != sent_id {
            if session.settle(id) {
                self.note_sender(&message);
                self.note_unusable(message.bytes(), &format!("slave {unit}: late reply"));
                return Ok(Fault::Late);
            }
            if !fits || unit != slave {
                self.overhear_message(&message);
                return Ok(Fault::OtherSlave(unit));
            }
            let wrong = WrongHeader::new(HeaderField::Transaction, id, sent_id);
            self.note_unusable(message.bytes(), &wrong.to_string());
            attempt.strays.push(message);
            return Ok(Fault::Header(wrong));
        }
        if unit != slave {
            let wrong = WrongHeader::new(HeaderField::Unit, unit.0.into(), slave.0.into());
            self.note_sender(&message);
            self.note_unusable(message.bytes(), &wrong.to_string());
            return Ok(Fault::Header(wrong));
        }
        session.settle(id);
        attempt.is_over = true;
        if !fits {
            let meaning = format!("slave {unit}: not for this request");
            self.note_unusable(message.bytes(), &meaning);
            return Ok(Fault::Mismatch);
        }
        self.trace(Direction::Received, message.bytes(), || {
            let meaning = self.exceptions(unit).describe_reply(attempt.request, pdu);
            format!("slave {unit}: {meaning}")
        });
        attempt.reply = Some(frame::build(unit, pdu));
        Ok(Fault::Silence)
    }

    /// What else came means one thing beside the reply, and another in its place.
    fn account_for_others(&mut self, attempt: &mut Attempt<'_>) {
        for junk in &attempt.junk {
            if attempt.reply.is_some() {
                self.gateway.own_bytes.add(junk);
            } else if !self.gateway.own_bytes.claim(junk) {
                self.others.overheard.last_unusable.clone_from(junk);
                attempt.fault = attempt.fault.max(Fault::NotModbusTcp);
            }
        }
        for stray in &attempt.strays {
            if self.has_sent(stray) {
                continue;
            }
            let intrusion = Intrusion::StrayReply(stray.unit());
            if attempt.reply.is_some() {
                self.announce(intrusion);
            } else {
                // The error names the id. It may still be another client's, which forbids a write.
                self.others.intrusions.record(intrusion);
            }
        }
    }

    fn has_only_own_bytes_pending(&mut self) -> bool {
        let Ok(connection) = self.connection() else {
            return false;
        };
        let pending = connection.session.pending().to_vec();
        self.gateway.own_bytes.recognises(&pending)
    }

    /// Takes note of what came while no reply was due.
    pub(super) fn overhear_messages(&mut self, bytes: &[u8]) {
        if let Ok(connection) = self.connection() {
            connection.session.push(bytes);
        }
        self.overhear_session(Flow::Arriving);
        if self.has_only_own_bytes_pending() {
            self.flush_session();
        }
    }

    /// Settles the bytes that are waiting for more.
    pub(super) fn flush_session(&mut self) {
        self.overhear_session(Flow::Paused);
    }

    fn overhear_session(&mut self, flow: Flow) {
        while let Ok(connection) = self.connection()
            && let Some(received) = connection.session.take_next(flow)
        {
            match received {
                Received::Message(message) => self.overhear_message(&message),
                Received::Misframed(bytes, wrong) => self.note_unusable(&bytes, &wrong.to_string()),
                Received::Truncated(bytes) => self.note_unusable(&bytes, "incomplete message"),
                Received::Junk(bytes) => {
                    self.trace_junk(&bytes);
                    self.gateway.own_bytes.add(&bytes);
                }
            }
        }
    }

    fn overhear_message(&mut self, message: &Message) {
        if !self.has_sent(message) {
            self.announce(Intrusion::StrayReply(message.unit()));
        }
        self.note_sender(message);
        let meaning = format!("slave {}: not for this request", message.unit());
        self.note_unusable(message.bytes(), &meaning);
    }

    fn has_sent(&mut self, message: &Message) -> bool {
        match self.connection() {
            Ok(connection) => connection.session.has_sent(message.transaction()),
            Err(_) => false,
        }
    }

    fn note_sender(&mut self, message: &Message) {
        let is_gateways_own = match message.pdu() {
            [0x80..=0xFF, code] => Exception(*code).is_from_gateway(),
            _ => false,
        };
        if !is_gateways_own {
            self.others.overheard.add_slave(message.unit());
        }
    }

    fn note_unusable(&mut self, bytes: &[u8], meaning: &str) {
        self.others.overheard.last_unusable = bytes.to_vec();
        self.trace(Direction::Received, bytes, || format!("{meaning}, ignored"));
    }

    fn trace_junk(&self, bytes: &[u8]) {
        self.trace(Direction::Received, bytes, || {
            "not Modbus TCP, ignored".to_owned()
        });
    }
}
