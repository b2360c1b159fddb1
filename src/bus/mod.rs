//! One transaction at a time on a line: silence, echo, framing, checks and retries.
//!
//! tokio-modbus encodes each request and decodes one clean reply (`engine`). Everything between
//! the two is ours: `exchange` sends and listens, `framer` finds frames among echo and junk,
//! `unanswered` keeps late replies from posing as fresh ones (`handover` does so across
//! processes), and `pace` spaces requests out.

pub mod engine;
mod error;
mod exchange;
mod framer;
mod gateway;
mod handover;
mod listen;
mod pace;
mod unanswered;

use std::collections::BTreeMap;
use std::time::Duration;

use tokio::time::{Instant, sleep};

pub use error::{BusError, Fault};

use crate::link::{Line, Link, LinkError, Port, Turn};
use crate::modbus::{Exception, Request, Slave, frame};
use handover::Handover;
use pace::Pace;
use unanswered::Unanswered;

/// How long a module that says "not ready" is given, and how often it is asked meanwhile.
const NOT_READY_PATIENCE: Duration = Duration::from_secs(2);
const NOT_READY_PAUSE: Duration = Duration::from_millis(200);

/// How long one call waits, and how often it asks.
#[derive(Debug, Clone, Copy)]
pub struct Patience {
    /// Time to a reply's first byte.
    pub timeout: Duration,
    /// Extra tries of a read. A write is sent once.
    pub retries: u8,
    /// The least silence before a request.
    pub gap: Duration,
}

impl Patience {
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    pub fn with_retries(self, retries: u8) -> Self {
        Self { retries, ..self }
    }

    /// The same, with no second try.
    pub fn once(self) -> Self {
        self.with_retries(0)
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Options {
    /// What the user chose. A caller that needs another passes its own.
    pub patience: Patience,
    /// How long to wait for a busy port.
    pub wait: Duration,
    /// Whether the adapter hears itself, if the user says.
    pub echo: Option<bool>,
    pub read_only: bool,
}

impl Default for Options {
    fn default() -> Self {
        let patience = Patience {
            timeout: Duration::from_secs(1),
            retries: 2,
            gap: Duration::ZERO,
        };
        Self {
            patience,
            wait: Duration::from_secs(5),
            echo: None,
            read_only: false,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Sent,
    Received,
}

/// Told of all bytes on the line, with their meaning.
pub type Tracer = fn(Direction, &[u8], &str);

/// One slave's transactions so far.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Counters {
    pub requests: u64,
    pub replies: u64,
    pub timeouts: u64,
    /// Replies with a bad CRC, cut short, or otherwise unusable.
    pub damaged: u64,
}

/// What was on the line besides echoes and the replies that were asked for.
#[derive(Debug, Default)]
pub struct Overheard {
    /// The addresses in intact frames.
    pub slaves: Vec<Slave>,
    /// Those among them that sent a reply which nobody was waiting for.
    pub unasked: Vec<Slave>,
    pub junk: usize,
    /// The junk that is not 00 or FF, which a transceiver makes as it turns around.
    pub garbage: usize,
}

#[derive(Debug, Clone)]
pub struct Reply {
    pub pdu: Vec<u8>,
    /// The values of a read.
    pub words: Vec<u16>,
}

pub struct Bus {
    options: Options,
    pub tracer: Option<Tracer>,
    /// Characters of silence between frames.
    pub silence: f64,
    port: Port,
    line: Line,
    link: Option<Link>,
    handover: Option<Handover>,
    echo: Option<bool>,
    quiet_since: Instant,
    response_time: Duration,
    unanswered: Unanswered,
    paces: BTreeMap<Slave, Pace>,
    counters: BTreeMap<Slave, Counters>,
    overheard: Overheard,
    has_other_master: bool,
    gateway: gateway::Session,
}

impl Bus {
    pub fn new(port: Port, line: Line, options: Options) -> Self {
        Self {
            options,
            tracer: None,
            // Enough for every known controller, until one is identified.
            silence: 4.0,
            port,
            line,
            link: None,
            handover: None,
            echo: options.echo,
            quiet_since: Instant::now(),
            response_time: Duration::ZERO,
            unanswered: Unanswered::default(),
            paces: BTreeMap::new(),
            counters: BTreeMap::new(),
            overheard: Overheard::default(),
            has_other_master: false,
            gateway: gateway::Session::default(),
        }
    }

    pub async fn open(&mut self, turn: Turn) -> Result<(), LinkError> {
        if self.link.is_none() {
            self.link = Some(Link::open(&self.port, self.line, self.options.wait, turn).await?);
            self.quiet_since = Instant::now();
            self.gateway = gateway::Session::default();
            self.handover = Handover::of(&self.port);
            if let Some(debts) = self.handover.as_mut().and_then(Handover::take) {
                self.unanswered.inherit(debts);
            }
        }
        Ok(())
    }

    /// Lets other programs have the port.
    pub fn close(&mut self) {
        if let (Some(_), Some(handover)) = (&self.link, &self.handover) {
            handover.leave(&self.unanswered.debts());
        }
        self.link = None;
    }

    /// The patience that the user chose.
    pub fn patience(&self) -> Patience {
        self.options.patience
    }

    /// Refuses every write from now on.
    pub fn forbid_writes(&mut self) {
        self.options.read_only = true;
    }

    pub fn port(&self) -> &Port {
        &self.port
    }

    pub fn line(&self) -> Line {
        self.line
    }

    /// `None` behind a gateway, whose settings kmb doesn't know.
    pub fn known_line(&self) -> Option<Line> {
        self.port.has_line_settings().then_some(self.line)
    }

    /// ` at 38400 8N1` for a message, or nothing behind a gateway.
    pub fn at_line(&self) -> String {
        self.known_line()
            .map(|line| format!(" at {line}"))
            .unwrap_or_default()
    }

    pub fn set_line(&mut self, line: Line) -> Result<(), LinkError> {
        if line != self.line {
            self.line = line;
            self.quiet_since = self.quiet_since.max(Instant::now());
            let result = self
                .link
                .as_mut()
                .map_or(Ok(()), |link| link.set_line(line));
            self.watch_link(result)?;
        }
        Ok(())
    }

    /// Whether the adapter hears itself, once that is known.
    pub fn echo(&self) -> Option<bool> {
        self.echo
    }

    /// From the start of the last answered request to the end of its reply.
    pub fn response_time(&self) -> Duration {
        self.response_time
    }

    pub fn counters(&self, slave: Slave) -> Counters {
        self.counters.get(&slave).copied().unwrap_or_default()
    }

    /// Drops the wider gap that a slave may have earned, for a caller that is measuring it.
    pub fn forget_pace(&mut self, slave: Slave) {
        self.paces.remove(&slave);
    }

    /// Whether a request that we did not send has been heard.
    pub fn has_other_master(&self) -> bool {
        self.has_other_master
    }

    pub fn take_overheard(&mut self) -> Overheard {
        std::mem::take(&mut self.overheard)
    }

    pub async fn call(&mut self, slave: Slave, request: &Request) -> Result<Reply, BusError> {
        self.call_with(slave, request, self.options.patience).await
    }

    pub async fn call_with(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<Reply, BusError> {
        if request.writes() && self.options.read_only {
            return Err(BusError::ReadOnly);
        }
        if !self.has_transaction_ids() {
            self.learn_echo(slave, request, patience).await?;
            if let Some(fence) = self.unanswered.fence(slave, request) {
                // An exception is an answer too, and does as well.
                if let Err(error @ (BusError::NoReply { .. } | BusError::Link(_))) =
                    self.persist(slave, &fence, patience).await
                {
                    return Err(error);
                }
            }
        }
        self.persist(slave, request, patience).await
    }

    /// Asks once whether anything is at an address. An exception says yes as well as a value does,
    /// and so does a late reply to an earlier probe.
    pub async fn probe(
        &mut self,
        slave: Slave,
        patience: Patience,
    ) -> Result<Option<Exception>, BusError> {
        let request = Request::probe();
        self.unanswered.begin_probe();
        let exception = match self.exchange(slave, &request, patience).await? {
            Ok(reply) => request.exception_in(frame::pdu(&reply)),
            Err(fault) => return Err(self.no_reply(slave, vec![fault], patience.timeout)),
        };
        match exception {
            Some(exception) if exception.is_from_gateway() => {
                Err(BusError::exception(slave, &request, exception))
            }
            other => Ok(other),
        }
    }

    /// Where an echo would look like the reply, finds out with a read whether there is one.
    async fn learn_echo(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<(), LinkError> {
        let is_unknown = self.echo.is_none() && slave != Slave::BROADCAST;
        if is_unknown
            && (request.writes()
                || request.is_answered_by(frame::pdu(&engine::encode(slave, request).await)))
        {
            self.unanswered.begin_probe();
            // Only the echo matters, not whether anything answers.
            let _ = self.exchange(slave, &Request::probe(), patience).await?;
        }
        Ok(())
    }

    async fn persist(
        &mut self,
        slave: Slave,
        request: &Request,
        patience: Patience,
    ) -> Result<Reply, BusError> {
        let is_repeatable = !request.writes();
        let ready_by = Instant::now() + NOT_READY_PATIENCE;
        let mut faults = Vec::new();
        self.unanswered.begin_call();
        loop {
            let fault = match self.exchange(slave, request, patience).await? {
                Err(fault) => fault,
                Ok(_) if slave == Slave::BROADCAST => {
                    return Ok(Reply {
                        pdu: Vec::new(),
                        words: Vec::new(),
                    });
                }
                Ok(reply) => match request.exception_in(frame::pdu(&reply)) {
                    Some(Exception::NOT_READY | Exception::BUSY)
                        if is_repeatable && patience.retries > 0 && Instant::now() < ready_by =>
                    {
                        sleep(NOT_READY_PAUSE).await;
                        continue;
                    }
                    Some(exception) => return Err(BusError::exception(slave, request, exception)),
                    None => match engine::decode(slave, request, &reply).await {
                        Some(words) => {
                            return Ok(Reply {
                                pdu: frame::pdu(&reply).to_vec(),
                                words,
                            });
                        }
                        None => Fault::Mismatch,
                    },
                },
            };
            faults.push(fault);
            if !is_repeatable || faults.len() > usize::from(patience.retries) {
                return Err(self.no_reply(slave, faults, patience.timeout));
            }
        }
    }

    fn no_reply(&self, slave: Slave, faults: Vec<Fault>, timeout: Duration) -> BusError {
        let lines = self.known_line().into_iter().collect();
        BusError::NoReply {
            slave,
            faults,
            timeout,
            lines,
            other_framing: self.port.other_framing(),
        }
    }

    /// Modbus TCP numbers its transactions, so it has neither echo nor stale replies to fear.
    fn has_transaction_ids(&self) -> bool {
        matches!(self.port, Port::ModbusTcp(_))
    }

    fn link(&mut self) -> Result<&mut Link, LinkError> {
        self.link.as_mut().ok_or_else(|| LinkError::Unplugged {
            port: self.port.to_string(),
        })
    }

    /// Drops a link that has failed. What is plugged in next may be another adapter.
    fn watch_link<T>(&mut self, result: Result<T, LinkError>) -> Result<T, LinkError> {
        if result.is_err() {
            self.link = None;
            self.echo = self.options.echo;
        }
        result
    }

    fn trace(&self, direction: Direction, bytes: &[u8], meaning: impl FnOnce() -> String) {
        if let Some(tracer) = self.tracer {
            tracer(direction, bytes, &meaning());
        }
    }
}

impl Drop for Bus {
    fn drop(&mut self) {
        self.close();
    }
}

#[cfg(test)]
mod tests;
