//! A dump as the far end of a line: it answers as the controller did, and makes up no value.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use tokio::time::Instant;

use super::record::{Dump, Failure, Heard, singles};
use crate::input::Problem;
use crate::input::words::join;
use crate::link::{Line, Peer};
use crate::modbus::{Exception, Request, Span, frame, function};

/// How many requests a note names.
const MOST_NAMED: usize = 4;
/// Added to the replay's own delay to make a timeout.
const TIMEOUT_MARGIN: Duration = Duration::from_millis(100);

struct Output {
    due: Instant,
    frame: Vec<u8>,
}

pub struct Replay {
    dump: Arc<Dump>,
    /// The port, as it was typed.
    name: String,
    outputs: VecDeque<Output>,
    /// Requests that the dump has no answer to.
    unknown: Vec<Request>,
    has_refused_withheld: bool,
    /// Why the last request got no reply, unless the controller gave it none either.
    reason_for_silence: Option<Problem>,
}

impl Dump {
    fn replay_delay(&self) -> Duration {
        match self.response_times {
            Some(times) => times.shortest,
            None => Duration::ZERO,
        }
    }

    /// Nothing comes from a replay after this long.
    pub fn replay_timeout(&self) -> Duration {
        self.replay_delay() * 2 + TIMEOUT_MARGIN
    }
}

impl Replay {
    pub fn new(dump: Arc<Dump>, name: String) -> Self {
        Self {
            dump,
            name,
            outputs: VecDeque::new(),
            unknown: Vec::new(),
            has_refused_withheld: false,
            reason_for_silence: None,
        }
    }

    /// Where the replay has not done as the controller did.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if !self.unknown.is_empty() {
            let mut requests = join(self.unknown.iter().take(MOST_NAMED), ", ");
            if self.unknown.len() > MOST_NAMED {
                requests += " and more";
            }
            notes.push(format!(
                "Not in the dump, so the replay gave no reply: {requests}. That says nothing of \
                 the controller."
            ));
        }
        if self.has_refused_withheld {
            notes.push(
                "The dump leaves out serial numbers. The replay refused to read them, where the \
                 controller did not."
                    .to_owned(),
            );
        }
        notes
    }

    /// The reply's PDU. `None` if the dump does not say.
    fn look_up(&self, request: &Request) -> Option<Heard<Vec<u8>>> {
        match request {
            Request::Read(span) => self.read(*span),
            Request::Identify => self.dump.identity.clone(),
            Request::Loopback(_) => {
                let reply = request.acknowledgement()?;
                Some(self.dump.loopback?.map(|()| reply))
            }
            _ => None,
        }
    }

    /// A read fails as any shorter one within it did.
    fn read(&self, span: Span) -> Option<Heard<Vec<u8>>> {
        let mut failed_reads: Vec<_> = self.dump.failed_reads.iter().collect();
        failed_reads.retain(|(failed, _)| span.contains(**failed));
        if let Some((_, failure)) = failed_reads.iter().max_by_key(|(failed, _)| failed.count()) {
            return Some(Heard::Failed(**failure));
        }
        let mut words = Vec::new();
        let mut is_withheld = false;
        for address in singles(span) {
            match self.dump.addresses.get(&address) {
                Some(Heard::Failed(failure)) => return Some(Heard::Failed(*failure)),
                Some(Heard::Reply(word)) => words.push(*word),
                Some(Heard::Withheld) => is_withheld = true,
                None => {}
            }
        }
        if is_withheld {
            return Some(Heard::Withheld);
        }
        if words.len() < usize::from(span.count()) {
            return None;
        }
        let data = frame::pack(&words, span.table());
        let head = vec![span.table().read_function(), data.len() as u8];
        Some(Heard::Reply([head, data].concat()))
    }

    /// The frame that it sends, if any.
    fn answer(&mut self, request: &Request) -> Option<Vec<u8>> {
        let slave = self.dump.slave;
        let refusal = |code: Exception| {
            frame::build(
                slave,
                &[request.function() | function::EXCEPTION_FLAG, code.0],
            )
        };
        match self.look_up(request) {
            Some(Heard::Reply(pdu)) => Some(frame::build(slave, &pdu)),
            Some(Heard::Failed(Failure::Exception(code))) => Some(refusal(code)),
            Some(Heard::Failed(Failure::Silence)) => None,
            Some(Heard::Failed(Failure::Damaged)) => {
                let mut damaged = refusal(Exception(0));
                *damaged.last_mut()? ^= 0xFF;
                Some(damaged)
            }
            // A refusal makes the reader ask again for the points around it.
            Some(Heard::Withheld) => {
                self.has_refused_withheld = true;
                Some(refusal(Exception::ILLEGAL_ADDRESS))
            }
            None => {
                if self.unknown.len() <= MOST_NAMED && !self.unknown.contains(request) {
                    self.unknown.push(request.clone());
                }
                self.reason_for_silence = Some(Problem::new(
                    "the dump does not hold what was asked",
                    "Dump the controller again, with --range or --model to ask it for more.",
                ));
                None
            }
        }
    }
}

impl Peer for Replay {
    fn hear(&mut self, bytes: &[u8], line: Option<Line>, now: Instant) {
        self.reason_for_silence = None;
        if let (Some(own), Some(used)) = (self.dump.line, line)
            && (own.baud != used.baud || own.parity != used.parity)
        {
            self.reason_for_silence = Some(Problem::new(
                format!("the dump was made at {own}, and its replay answers only there"),
                "Leave out --baud and --parity.",
            ));
            return;
        }
        if !frame::is_intact(bytes) {
            return;
        }
        if bytes[0] != self.dump.slave.0 {
            self.reason_for_silence = Some(Problem::new(
                format!("the dump holds only slave {}", self.dump.slave),
                "Leave out --slave.",
            ));
            return;
        }
        if let Some(frame) = self.answer(&Request::parse(frame::pdu(bytes))) {
            let due = now + self.dump.replay_delay();
            self.outputs.push_back(Output { due, frame });
        }
    }

    fn next_output(&self) -> Option<Instant> {
        Some(self.outputs.front()?.due)
    }

    fn take_output(&mut self, now: Instant) -> Vec<u8> {
        let mut bytes = Vec::new();
        while let Some(output) = self.outputs.front()
            && output.due <= now
        {
            bytes.extend(&output.frame);
            self.outputs.pop_front();
        }
        bytes
    }

    fn name(&self) -> String {
        self.name.clone()
    }

    fn has_line_settings(&self) -> bool {
        self.dump.line.is_some()
    }

    fn reason_for_silence(&self) -> Option<Problem> {
        self.reason_for_silence.clone()
    }
}
