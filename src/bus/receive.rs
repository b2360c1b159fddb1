//! Picks a request's reply out of what comes back, or says why there is none.

use std::time::Duration;

use tokio::time::Instant;

use super::fault::{Fault, Outcome};
use super::framer::{Event, Framer, RequestCopy};
use super::intrusion::Intrusion;
use super::listen::Source;
use super::options::Direction;
use super::state::Bus;
use super::unanswered::Misfit;
use crate::link::LinkError;
use crate::modbus::{Request, Slave, frame};

/// A pause inside a reply that USB batching or a network can't explain.
const BETWEEN_BYTES: Duration = Duration::from_millis(150);
/// This many stray bytes are a transceiver turning around, not a garbled reply.
const TURNAROUND_BYTES: usize = 2;

/// One try, and what has come back so far.
struct Attempt<'a> {
    slave: Slave,
    request: &'a Request,
    sent: &'a [u8],
    reply: Option<Vec<u8>>,
    /// An exception that may be an earlier request's. It counts if nothing follows.
    doubtful: Option<Vec<u8>>,
    /// The most telling fault so far.
    fault: Fault,
    has_echo: bool,
    /// Whether the slave has sent a frame that no earlier request explains.
    has_misfit: bool,
    junk_bytes: usize,
}

impl Attempt<'_> {
    fn add_fault(&mut self, fault: Fault) {
        self.fault = self.fault.max(fault);
    }

    /// The slave has spoken, so there is no more to wait for than the rest of its bytes.
    fn has_spoilt_reply(&self) -> bool {
        self.fault >= Fault::Truncated
    }

    /// True of a single write and of the loopback.
    fn echo_looks_like_reply(&self) -> bool {
        self.request.is_answered_by(frame::pdu(self.sent))
    }
}

impl Bus {
    pub(super) async fn receive(
        &mut self,
        slave: Slave,
        request: &Request,
        sent: &[u8],
        timeout: Duration,
    ) -> Result<Outcome, LinkError> {
        let mut attempt = Attempt {
            slave,
            request,
            sent,
            reply: None,
            doubtful: None,
            fault: Fault::Silence,
            has_echo: false,
            has_misfit: false,
            junk_bytes: 0,
        };
        self.collect(&mut attempt, timeout).await?;
        self.infer_echo(&attempt, timeout);
        self.line.last_exchange = Instant::now();
        if let Some(reply) = attempt.reply {
            if attempt.has_misfit {
                // Alone it is a faulty reply. Beside the right one, it is one reply too many.
                self.others.intrusions.record(Intrusion::SecondReply(slave));
            }
            return Ok(Ok(reply));
        }
        if let Some(exception) = attempt.doubtful
            && attempt.fault.is_silence()
        {
            self.unanswered.forget(slave);
            return Ok(Ok(exception));
        }
        Ok(Err(attempt.fault))
    }

    /// Reads until the reply has come, or can no longer come.
    async fn collect(
        &mut self,
        attempt: &mut Attempt<'_>,
        timeout: Duration,
    ) -> Result<(), LinkError> {
        // While it is unknown whether the adapter echoes, a lone copy is never trusted.
        let copy = if attempt.echo_looks_like_reply() && self.line.echo == Some(false) {
            RequestCopy::IsReply
        } else {
            RequestCopy::IsEcho
        };
        let mut framer = Framer::new(attempt.sent, copy);
        let deadline = self.line.quiet_since + self.time_for_reply(attempt.request, timeout);
        let pause = BETWEEN_BYTES.max(timeout / 4) + self.line().time_of(4);
        // Past the deadline, only a frame that began in time may go on arriving.
        let mut bytes_in_time = 0;
        while attempt.reply.is_none() {
            let until = if framer.is_pending() || attempt.has_spoilt_reply() {
                self.line.quiet_since + pause
            } else {
                deadline
            };
            let bytes = match self.listen(until).await {
                Ok(bytes) => bytes,
                Err(error) => {
                    // The reply may be among the last bytes before a gateway hung up.
                    self.judge_all(framer.flush(), attempt);
                    if attempt.reply.is_some() {
                        return Ok(());
                    }
                    return Err(error);
                }
            };
            let now = Instant::now();
            if !bytes.is_empty() {
                if now <= deadline || framer.received() == 0 {
                    bytes_in_time = framer.received() + bytes.len();
                }
                self.judge_all(framer.push(&bytes), attempt);
                if now <= deadline || framer.judged() < bytes_in_time {
                    continue;
                }
            } else if now < until {
                continue;
            }
            self.judge_all(framer.flush(), attempt);
            if now >= deadline || attempt.has_spoilt_reply() {
                break;
            }
        }
        self.judge_all(framer.flush(), attempt);
        Ok(())
    }

    fn judge_all(&mut self, events: Vec<Event>, attempt: &mut Attempt<'_>) {
        for event in events {
            self.judge(event, attempt);
        }
    }

    fn judge(&mut self, mut event: Event, attempt: &mut Attempt<'_>) {
        // An earlier request's echo, just heard, may have shown that this one's is still to come.
        let awaits_echo = self.line.echo == Some(true) && !attempt.has_echo;
        if awaits_echo && matches!(&event, Event::Frame(bytes) if bytes == attempt.sent) {
            event = Event::Echo;
        }
        match event {
            Event::Echo => {
                self.trace(Direction::Received, attempt.sent, || "echo".to_owned());
                attempt.has_echo = true;
                attempt.add_fault(Fault::OnlyEcho);
            }
            _ if attempt.reply.is_some() => {
                self.overhear(&event);
            }
            Event::Junk(bytes, damage) => {
                if self.overhear_junk(&bytes, damage) == Source::Gateway {
                    return;
                }
                attempt.junk_bytes += bytes.len();
                if let Some(damage) = damage {
                    attempt.add_fault(damage);
                } else if attempt.junk_bytes > TURNAROUND_BYTES {
                    attempt.add_fault(Fault::Garbled);
                }
            }
            Event::Frame(bytes) if bytes[0] != attempt.slave.0 => {
                self.overhear_frame(&bytes);
                attempt.add_fault(Fault::OtherSlave(Slave(bytes[0])));
            }
            Event::Frame(bytes) => self.judge_slaves_frame(bytes, attempt),
        }
    }

    /// An intact frame from the slave that was asked.
    fn judge_slaves_frame(&mut self, bytes: Vec<u8>, attempt: &mut Attempt<'_>) {
        let slave = attempt.slave;
        let request = attempt.request;
        let pdu = frame::pdu(&bytes);
        let is_exception = request.exception_in(pdu).is_some();
        let is_doubtful = is_exception && self.unanswered.may_be_stale(slave, pdu);
        let was_awaited = self.unanswered.settle(slave, pdu);
        if request.owns(pdu) {
            self.trace(Direction::Received, &bytes, || {
                let meaning = self.exceptions(slave).describe_reply(request, pdu);
                format!("slave {slave}: {meaning}")
            });
            if is_doubtful {
                attempt.doubtful = Some(bytes);
            } else {
                attempt.reply = Some(bytes);
                self.note_answer(slave);
                self.line.leftovers = Default::default();
            }
        } else if was_awaited {
            self.trace(Direction::Received, &bytes, || {
                format!("slave {slave}: late reply, ignored")
            });
            attempt.add_fault(Fault::Late);
        } else {
            self.trace(Direction::Received, &bytes, || {
                format!("slave {slave}: does not match the request")
            });
            if self.unanswered.explain_misfit(slave, pdu) != Misfit::OfEarlierRequest {
                attempt.has_misfit = true;
            }
            self.others.overheard.last_unusable = bytes;
            attempt.add_fault(Fault::Mismatch);
        }
    }

    fn infer_echo(&mut self, attempt: &Attempt<'_>, timeout: Duration) {
        if attempt.has_echo {
            // What the line shows outranks --echo off.
            if !attempt.echo_looks_like_reply() {
                self.line.echo = Some(true);
            }
            return;
        }
        let may_be_garbled_echo = attempt.junk_bytes >= frame::MIN_LEN;
        let had_time_to_echo = attempt.reply.is_some() || timeout >= BETWEEN_BYTES;
        if self.line.echo.is_none() && had_time_to_echo && !may_be_garbled_echo {
            self.line.echo = Some(false);
        }
    }
}
