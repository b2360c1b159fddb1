//! One try: wait for silence, send, and listen for the reply.

use std::time::Duration;

use tokio::time::{Instant, sleep_until};

use super::Patience;
use super::framer::{Copy, Event, Framer};
use super::{Bus, Direction, Fault, engine};
use crate::link::LinkError;
use crate::modbus::{Request, Slave, frame};

/// A pause inside a reply that USB batching or a network can't explain.
const BETWEEN_BYTES: Duration = Duration::from_millis(150);
/// The time that slaves get to act on a broadcast (serial line specification, section 2.4.1).
const BROADCAST_TURNAROUND: Duration = Duration::from_millis(100);
/// More than any late replies amount to: such a line has another talker.
pub(super) const MOST_STALE_BYTES: usize = 16 * 1024;

/// An intact reply or exception that belongs to the request, or why there is none.
pub type Outcome = Result<Vec<u8>, Fault>;

/// What one try has heard so far.
struct Hearing<'a> {
    slave: Slave,
    request: &'a Request,
    sent: &'a [u8],
    reply: Option<Vec<u8>>,
    /// An exception that may be an earlier request's. It counts if nothing follows.
    doubtful: Option<Vec<u8>>,
    fault: Fault,
    echoed: bool,
    junk: usize,
}

impl Bus {
    pub(super) async fn exchange(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<Outcome, LinkError> {
        let result = if self.has_transaction_ids() {
            self.exchange_with_gateway(slave, request, patience).await
        } else {
            self.exchange_on_line(slave, request, patience).await
        };
        let outcome = self.watch_link(result)?;
        let counters = self.counters.entry(slave).or_default();
        counters.requests += 1;
        match &outcome {
            Ok(_) => counters.replies += 1,
            Err(fault) if fault.is_silence() => counters.timeouts += 1,
            Err(_) => counters.damaged += 1,
        }
        Ok(outcome)
    }

    async fn exchange_on_line(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<Outcome, LinkError> {
        let timeout = patience.timeout;
        let sent = engine::encode(slave, request).await;
        let least_gap = self.line.silence(self.silence).max(patience.gap);
        let gap = least_gap.max(self.paces.entry(slave).or_default().gap(request.writes()));
        if !self.wait_for_silence(gap, timeout).await? {
            return Ok(Err(Fault::LineBusy));
        }
        let started = Instant::now();
        self.link()?.write(&sent).await?;
        self.quiet_since = Instant::now() + self.line.time_of(sent.len());
        self.trace(Direction::Sent, &sent, || {
            format!("slave {slave}: {request}")
        });
        if slave == Slave::BROADCAST {
            sleep_until(self.quiet_since + BROADCAST_TURNAROUND).await;
            return Ok(Ok(Vec::new()));
        }
        self.unanswered.note(slave, request, timeout);
        let hearing = Hearing {
            slave,
            request,
            sent: &sent,
            reply: None,
            doubtful: None,
            fault: Fault::Silence,
            echoed: false,
            junk: 0,
        };
        let outcome = self.receive(hearing, timeout).await?;
        let pace = self.paces.entry(slave).or_default();
        match &outcome {
            Ok(_) => {
                pace.answered(started, least_gap);
                self.response_time = self.quiet_since.duration_since(started);
            }
            // Silence is a normal answer to a function that the device lacks.
            Err(fault) if fault.is_silence() && matches!(request, Request::Read(_)) => {
                pace.ignored(started)
            }
            Err(_) => {}
        }
        Ok(outcome)
    }

    /// Discards what arrives until the line has been quiet for `gap`. False if it never is.
    async fn wait_for_silence(
        &mut self,
        gap: Duration,
        timeout: Duration,
    ) -> Result<bool, LinkError> {
        let give_up = Instant::now() + gap + timeout + self.line.time_of(frame::MAX_LEN);
        let mut stale = Vec::new();
        let is_quiet = loop {
            let quiet_at = self.quiet_since + gap;
            let bytes = self.link()?.read_exactly_until(quiet_at).await?;
            let now = Instant::now();
            if bytes.is_empty() && now >= quiet_at {
                break true;
            } else if !bytes.is_empty() {
                self.quiet_since = now;
                stale.extend(bytes);
            }
            if now > give_up || stale.len() > MOST_STALE_BYTES {
                break false;
            }
        };
        self.overhear_all(&stale);
        Ok(is_quiet)
    }

    async fn receive(
        &mut self,
        mut hearing: Hearing<'_>,
        timeout: Duration,
    ) -> Result<Outcome, LinkError> {
        let mirrors = hearing.request.is_answered_by(frame::pdu(hearing.sent));
        // While it is unknown whether the adapter echoes, a lone copy is never trusted.
        let mut framer = Framer::new(
            hearing.sent,
            if mirrors && self.echo == Some(false) {
                Copy::IsReply
            } else {
                Copy::IsEcho
            },
        );
        let deadline = self.quiet_since + timeout;
        let pause = BETWEEN_BYTES.max(timeout / 4) + self.line.time_of(4);
        // Past the deadline, only a frame that began in time may go on arriving.
        let mut in_time = 0;
        while hearing.reply.is_none() {
            let is_damaged = hearing.fault >= Fault::Truncated;
            let until = if framer.is_pending() || is_damaged {
                self.quiet_since + pause
            } else {
                deadline
            };
            let bytes = self.link()?.read(until).await?;
            let now = Instant::now();
            if !bytes.is_empty() {
                self.quiet_since = now;
                if now <= deadline || framer.received() == 0 {
                    in_time = framer.received() + bytes.len();
                }
                framer
                    .push(&bytes)
                    .into_iter()
                    .for_each(|event| self.judge(event, &mut hearing));
                if now <= deadline || framer.judged() < in_time {
                    continue;
                }
            } else if now < until {
                continue;
            }
            framer
                .flush()
                .into_iter()
                .for_each(|event| self.judge(event, &mut hearing));
            if now >= deadline || hearing.fault >= Fault::Truncated {
                break;
            }
        }
        framer
            .flush()
            .into_iter()
            .for_each(|event| self.judge(event, &mut hearing));
        Ok(self.conclude(hearing, mirrors, timeout))
    }

    fn judge(&mut self, event: Event, hearing: &mut Hearing<'_>) {
        let fault = match event {
            event if hearing.reply.is_some() && event != Event::Echo => {
                return self.overhear(&event);
            }
            Event::Echo => {
                self.trace(Direction::Received, hearing.sent, || "echo".to_owned());
                hearing.echoed = true;
                Fault::OnlyEcho
            }
            Event::Junk(ref bytes, damage) => {
                hearing.junk += bytes.len();
                self.overhear(&event);
                // A stray 00 or FF is the transceiver turning around, not a reply.
                damage.unwrap_or(if hearing.junk > 2 {
                    Fault::Garbled
                } else {
                    Fault::Silence
                })
            }
            Event::Frame(ref bytes) if bytes[0] != hearing.slave.0 => {
                self.overhear(&event);
                Fault::OtherSlave(Slave(bytes[0]))
            }
            Event::Frame(bytes) => return self.judge_own_frame(bytes, hearing),
        };
        hearing.fault = hearing.fault.max(fault);
    }

    fn judge_own_frame(&mut self, bytes: Vec<u8>, hearing: &mut Hearing<'_>) {
        let (slave, request, pdu) = (hearing.slave, hearing.request, frame::pdu(&bytes));
        let is_doubtful =
            request.exception_in(pdu).is_some() && self.unanswered.may_be_stale(slave, pdu);
        let was_owed = self.unanswered.settle(slave, pdu);
        if request.owns(pdu) {
            self.trace(Direction::Received, &bytes, || {
                format!("slave {slave}: {}", request.describe_reply(pdu))
            });
            *(if is_doubtful {
                &mut hearing.doubtful
            } else {
                &mut hearing.reply
            }) = Some(bytes);
        } else {
            let (fault, meaning) = if was_owed {
                (Fault::Late, "late reply, ignored")
            } else {
                (Fault::Mismatch, "does not match the request")
            };
            self.trace(Direction::Received, &bytes, || {
                format!("slave {slave}: {meaning}")
            });
            hearing.fault = hearing.fault.max(fault);
        }
    }

    fn conclude(&mut self, hearing: Hearing<'_>, mirrors: bool, timeout: Duration) -> Outcome {
        if !mirrors && hearing.echoed {
            // What the line shows outranks --echo off.
            self.echo = Some(true);
        } else if !hearing.echoed
            && hearing.junk < frame::MIN_LEN
            && (hearing.reply.is_some() || timeout >= BETWEEN_BYTES)
        {
            self.echo.get_or_insert(false);
        }
        if hearing.reply.is_none() && hearing.doubtful.is_some() && hearing.fault.is_silence() {
            self.unanswered.forget(hearing.slave);
            return hearing.doubtful.ok_or(hearing.fault);
        }
        hearing.reply.ok_or(hearing.fault)
    }
}
